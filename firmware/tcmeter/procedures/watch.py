"""The part of a run that goes on behind any screen: soak, hold and readings.

It is all that a waiting run keeps in RAM. Its times are not stored, so after a power cut they
start again: nobody knows what the furnace did meanwhile.
"""

from tcmeter.compat import const
from tcmeter.measure.stability import Stability
from tcmeter.measure.status import DISTURBED
from tcmeter.procedures import ICE_BATH_MC, certified_mc, reaches

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tcmeter.interfaces import Action, Order, Parts, Phase, Tell
    from tcmeter.measure.channel import Channel
    from tcmeter.procedures.shapes import (
        ChannelReadings,
        Hold,
        Purpose,
        ReadingSet,
        SetupDescription,
    )

_STEADY_S = const(60)
_READING_S = const(4)  # a reading is the mean of the conversions in this time
_LONGEST_GAP_S = const(10)  # a fault that lasts longer starts the soak or the hold again
_LONGEST_DOUBT_S = const(3)  # readings that are doubted for less are only left out


class Watch:
    """`meter.run` for as long as the run is open.

    `phase` goes from "idle" to "waiting", "reading", "taken" (not yet stored) and "stored".
    """

    def __init__(self, meter: "Parts", number: int, warn: "Tell") -> None:
        self.meter = meter
        self.number = number
        self.phase: Phase = "idle"
        self.uncertainty_mc = 0  # the last that the operator gave
        self.offered: dict[str, int] = {}  # answers of the last run that may still hold
        self.observer: Action | None = None  # called when the step needs the operator
        self._warn = warn
        self._taken: ReadingSet | None = None
        self._hold: Hold | None = None
        self.columns: list[list[int]] = []
        self._setups: list[SetupDescription] = []
        self._since_s = self._lowest_mc = self._highest_mc = 0  # of the unbroken stay
        self._listener = self._hear
        meter.instrument.listeners.append(self._listener)

    def close(self) -> None:
        self.meter.instrument.listeners.remove(self._listener)

    def begin(self, order: "Order", typed_mc: "int | None" = None) -> None:
        """Start a step (`next_order`). A hold with a typed reference needs the temperature now."""
        self.order = order
        self._taken = self._hold = None
        self._good_s = [self.meter.time.uptime_s] * 2
        self._typed_mc = typed_mc
        self._offset_mc: int | None = None
        self._count = 1 if order["typed"] else 2
        self.trouble = "Measuring"  # why the step cannot go on
        self._restart()

    def soaked(self) -> bool:
        return self.inside and not self.trouble and self.waited_s >= self.order["wait_s"]

    def steady(self) -> bool:
        return all(self._steady)

    def read(self) -> None:
        """Take the readings now, if the soak is over."""
        if self.phase == "waiting" and self.soaked() and self.order["purpose"] != "hold":
            self.phase = "reading"
            self.columns = [[] for _ in range(4 * self._count)]
            self._sources = [channel.cold_junction_source for channel in self.meter.channels]
            self._uncertainties_mc, self._lags_mc = [0, 0], [0, 0]
            self._open_reading()

    def needs_reference(self) -> bool:
        """Whether the readings wait for the operator to type what the reference read."""
        return self._taken is not None and not self._taken["reference_mc"]

    def store(self, typed_mc: "int | None" = None) -> None:
        """Raises OSError or ValueError as `Run` does, and can then be tried again."""
        from tcmeter.procedures.run import load

        if self._taken and typed_mc is not None:
            self._taken["reference_mc"] = [typed_mc]
        run = load(self.meter, self.number)
        if self._taken:
            run.add_set(self._taken, self._setups)
        elif self._hold:
            run.add_hold(self._hold)
        self.phase, self._taken, self._hold = "stored", None, None
        self.columns, self._setups = [], []

    def tick(self) -> None:
        if self.phase not in ("waiting", "reading"):
            return
        now_s, purpose = self.meter.time.uptime_s, self.order["purpose"]
        if self._revision != self.meter.instrument.revision:
            self._restart()
        elif self.trouble:
            if now_s - self._seen_s > _LONGEST_GAP_S:
                self._restart()
        elif not self.inside:
            pass
        elif self.phase == "waiting":
            # The second in which it came inside is not counted, being only part of one.
            self.waited_s = max(0, self._seen_s - self._since_s - 1)
            if purpose == "hold":
                if self.soaked():
                    low_mc, high_mc = self._lowest_mc, self._highest_mc
                    self._hold = {
                        "held_s": self.waited_s,
                        "lowest_mc": low_mc,
                        "highest_mc": high_mc,
                    }
                    self._end()
            elif self.steady() and not self.order["typed"]:
                self.read()
        elif purpose != "hold" and now_s - self._opened_s >= _READING_S and all(self._counts):
            for index, column in enumerate(self.columns):
                count = self._counts[index // 4]
                column.append(self._firsts[index] + (self._sums[index] + count // 2) // count)
            self._open_reading()
            if len(self.columns[0]) == self.order["readings"]:
                self._describe(purpose)
                self._end()

    def _restart(self) -> None:
        settings = self.meter.settings
        band_mc, time_s = settings["stable_band_mc"], max(_STEADY_S, settings["stable_s"])
        self._windows = [Stability(band_mc, time_s) for _ in range(self._count)]
        self._steady = [False] * self._count
        self._heard_ms = [self.meter.hardware.clock.ticks_ms()] * self._count
        self._revision = self.meter.instrument.revision
        self._seen_s = self.meter.time.uptime_s
        self.phase, self.inside, self.waited_s = "waiting", False, 0

    def _find_trouble(self) -> str:
        meter, order = self.meter, self.order
        channels = meter.channels
        if len(channels) < self._count:
            return "Switch T2 on"
        if meter.settings["type1"] != order["type"]:
            return "T1 has the wrong type"
        if meter.settings["filter"]:
            return "Switch the filter off"  # it would hide the readings' spread
        for index in range(self._count):
            channel = channels[index]
            doubted = meter.time.uptime_s - self._good_s[index] <= _LONGEST_DOUBT_S
            if channel.t_mc is None and not (doubted and channel.status == DISTURBED):
                return "No reading"
        if order["ice"] and channels[0].cold_junction_source != "fixed":
            return "Ice bath: fix the CJ"
        if order["ice"] and abs(channels[0].cold_junction_mc or 0) > ICE_BATH_MC:
            return "Ice bath: CJ is not 0"
        if not order["typed"]:
            if meter.configuration.probes_lost[1]:
                return "T2's probe is lost"
            probe = channels[1].setup.probe
            if probe and not reaches(certified_mc(probe.points), order["nominal_mc"]):
                return "Outside T2's span"
        return ""

    def _hear(self, channel: "Channel") -> None:
        index, meter = channel.number - 1, self.meter
        if self.phase not in ("waiting", "reading") or index >= self._count:
            return
        if self._revision != meter.instrument.revision:
            self._restart()
        self.trouble = self._find_trouble()
        # The probe is judged as it is, without the corrections of an earlier certificate.
        t_mc = channel.t_mc if index else channel.uncorrected_mc
        if t_mc is not None:
            self._good_s[index] = meter.time.uptime_s
        elif not self.trouble:
            return
        clock = meter.hardware.clock
        now_ms = clock.ticks_ms()
        elapsed_ms, self._heard_ms[index] = clock.ticks_diff(now_ms, self._heard_ms[index]), now_ms
        self._steady[index] = self._windows[index].add(None if self.trouble else t_mc, elapsed_ms)
        if self.trouble or t_mc is None:
            self.phase = "waiting"
            return
        if index == self._count - 1:
            self._follow(t_mc)
        if self.phase != "reading":
            return
        if channel.cold_junction_source != self._sources[index]:
            self.phase = "waiting"
            return
        if not self._counts[index]:
            u_mc = channel.uncertainty_mc() or 0
            self._uncertainties_mc[index] = max(self._uncertainties_mc[index], u_mc)
            self._lags_mc[index] = max(self._lags_mc[index], channel.lag_mc)
        values = (channel.raw_nv, channel.emf_nv, channel.cold_junction_mc, channel.t_mc)
        for column in range(4):
            value, at = values[column] or 0, 4 * index + column
            if not self._counts[index]:
                self._firsts[at] = value  # differences from it keep the sums small
            self._sums[at] += value - self._firsts[at]
        self._counts[index] += 1

    def _follow(self, t_mc: int) -> None:
        """Take in the furnace's temperature. With a typed reference, the probe shows its moves."""
        nominal_mc, near_mc = self.order["nominal_mc"], self.order["near_mc"]
        if self.order["typed"]:
            if self._typed_mc is None:
                # Where the furnace is will only be typed later: it must stay near one place.
                near_mc //= 2
                if not self.inside:
                    self._offset_mc = nominal_mc - t_mc
            elif self._offset_mc is None:
                self._offset_mc = self._typed_mc - t_mc
            t_mc += self._offset_mc or 0
        self._seen_s = self.meter.time.uptime_s
        if abs(t_mc - nominal_mc) > near_mc:
            self.phase, self.inside, self.waited_s = "waiting", False, 0
        elif not self.inside:
            self.inside, self._since_s = True, self._seen_s
            self._lowest_mc = self._highest_mc = t_mc
        else:
            self._lowest_mc = min(self._lowest_mc, t_mc)
            self._highest_mc = max(self._highest_mc, t_mc)

    def _open_reading(self) -> None:
        self._firsts, self._sums, self._counts = [0] * 8, [0] * 8, [0] * self._count
        self._opened_s = self.meter.time.uptime_s

    def _describe(self, purpose: "Purpose") -> None:
        order = self.order
        self._setups = [channel.setup.describe() for channel in self.meter.channels[: self._count]]
        self._taken = {
            "purpose": purpose,
            "nominal_mc": order["nominal_mc"],
            "time": None,
            "soak_s": self.waited_s,
            "uncertainty_mc": order["uncertainty_mc"],
            "probe": self._describe_channel(0),
            "standard": None if order["typed"] else self._describe_channel(1),
            "reference_mc": [] if order["typed"] else self.columns[7],
        }

    def _describe_channel(self, index: int) -> "ChannelReadings":
        return {
            "setup": 0,  # `Run.add_set` knows
            "cold_junction_source": self._sources[index],
            "meter_uncertainty_mc": self._uncertainties_mc[index],
            "lag_mc": self._lags_mc[index],
            "raw_nv": self.columns[4 * index],
            "emf_nv": self.columns[4 * index + 1],
            "cold_junction_mc": self.columns[4 * index + 2],
        }

    def _end(self) -> None:
        self.phase = "taken"
        if not self.needs_reference():
            try:
                self.store()
            except (OSError, ValueError, MemoryError):
                pass  # the run's screen tries again, and says what is wrong
        if self.observer:
            self.observer()
        else:
            self._warn("Run %d needs you: Menu, Procedure" % self.number)
