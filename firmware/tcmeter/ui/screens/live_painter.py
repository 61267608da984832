"""Draws the live screen."""

from tcmeter.compat import const
from tcmeter.measure.difference import difference_uncertainty_mc
from tcmeter.ui import wording
from tcmeter.ui.canvas import WIDTH
from tcmeter.ui.fonts import LARGE, MEDIUM

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from tcmeter.interfaces import Parts
    from tcmeter.measure.reading import Reading
    from tcmeter.ui.canvas import Canvas

_NAMES = ("T1", "T2")
_BOTH = const(2)


class Painter:
    def __init__(self, meter: "Parts") -> None:
        self.meter = meter
        self.settings = meter.settings
        self._texts: dict[str, tuple[int, str, str]] = {}

    def draw(self, canvas: "Canvas", view: int, held: "list[Reading]") -> None:
        self.view, self._held = view, held
        readings: Sequence[Reading] = held or self.meter.channels
        if view == _BOTH:
            self._draw_both(canvas, readings)
        else:
            self._draw_one(canvas, readings[view])

    def _draw_one(self, canvas: "Canvas", reading: "Reading") -> None:
        unit, setup = self.settings["unit"], reading.setup
        x = canvas.text(_NAMES[self.view], 0, 1) + 3
        x = canvas.text(setup.thermocouple.letter, x, 1) + 3
        end = self._draw_state(canvas)
        if setup.probe:
            x = canvas.badge("COR", x, 1)
            if end - x > 24:
                canvas.text(canvas.fit(setup.probe.name, end - x), x, 1)

        if reading.t_mc is None:
            name, advice = wording.FAULTS[reading.status]
            canvas.centre(name, 11, MEDIUM)
            canvas.centre(advice, 27)
        else:
            canvas.right(wording.temperature(reading.t_mc, unit), 110, 10, LARGE)
            canvas.right(wording.UNIT_SIGNS[unit], WIDTH, 10, MEDIUM)
            canvas.right(self._uncertainty(reading.uncertainty_mc() or 0), WIDTH, 38)
        self._draw_note(canvas, reading)

        if reading.cold_junction_mc is not None:
            source = reading.cold_junction_source
            name = "FIX" if source == "fixed" else "ADC" if source == setup.converter else "CJ"
            x = canvas.text(name, 0, 47) + 3
            canvas.text(self._kept("cj", reading.cold_junction_mc), x, 47)
        if reading.emf_nv is not None:
            x = canvas.right("mV", WIDTH, 47) - 2
            canvas.right(wording.fixed(reading.emf_nv, 6, 3), x, 47)

    def _draw_both(self, canvas: "Canvas", readings: "Sequence[Reading]") -> None:
        unit = self.settings["unit"]
        first_mc, second_mc = readings[0].t_mc, readings[1].t_mc
        difference_mc = None if first_mc is None or second_mc is None else first_mc - second_mc
        self._draw_state(canvas)
        note = self._note(readings[0], readings[1])
        if note:
            canvas.badge(note, 0, 1)
        for index in range(3):
            y = 10 + 15 * index
            if index == _BOTH:
                u_mc = difference_uncertainty_mc(readings[0], readings[1])
                canvas.text("T1-T2", 0, y + 4 if u_mc is None else y - 1)
                if u_mc is not None:
                    canvas.text(self._uncertainty(u_mc), 0, y + 7)
                text = wording.temperature(difference_mc, unit, True)
            else:
                reading = readings[index]
                x = canvas.text(_NAMES[index], 0, y + 4) + 3
                x = canvas.text(reading.setup.thermocouple.letter, x, y + 4) + 2
                if reading.setup.probe:
                    canvas.badge("COR", x, y + 4)
                if reading.t_mc is None:
                    canvas.right(wording.FAULTS[reading.status][0], WIDTH, y, MEDIUM)
                    continue
                text = wording.temperature(reading.t_mc, unit)
            canvas.right(text, 114, y, MEDIUM)
            canvas.right(wording.UNIT_SIGNS[unit], WIDTH, y + 7)

    def _draw_state(self, canvas: "Canvas") -> int:
        """The top right corner. Returns the x at which it starts."""
        power, frame = self.meter.power, canvas.frame
        if power.on_usb:
            x = canvas.right("USB", WIDTH, 1) - 3
        elif power.battery_mv is None:
            x = WIDTH
        else:
            x = WIDTH - 16
            frame.rect(WIDTH - 13, 1, 12, 7, 1)
            frame.vline(WIDTH - 1, 3, 3, 1)
            if not power.low:
                frame.fill_rect(WIDTH - 11, 3, (power.percent() * 8 + 99) // 100, 3, 1)
        if self._held:
            x -= 27
            canvas.badge("HOLD", x, 1)
            x -= 3
        elif self.settings["logging"] or self.meter.run:
            x = canvas.right("LOG" if self.settings["logging"] else "RUN", x, 1) - 3
        return x

    def _draw_note(self, canvas: "Canvas", reading: "Reading") -> None:
        note = self._note(reading, reading)
        if note:
            canvas.badge(note, 0, 38)
        elif not self._held and self.meter.channels[self.view].stable:
            canvas.text("STABLE", 0, 38)

    def _note(self, first: "Reading", second: "Reading") -> str:
        alarms = self.meter.alarms.pending
        if alarms:
            return wording.alarm(*alarms[0])
        caution = self._caution(first) or (self._caution(second) if second is not first else "")
        unseen = self._unseen_trouble()
        return unseen if unseen and (not caution or self.meter.time.uptime_s & 2) else caution

    def _unseen_trouble(self) -> str:
        """A fault or an alarm on the other channel, or behind a held reading."""
        for channel in self.meter.channels:
            hidden = self._held or self.view not in (channel.number - 1, _BOTH)
            cause = self.meter.alarms.cause(channel.number)
            if hidden and (cause or channel.t_mc is None):
                fault = wording.FAULTS[channel.status][0] if channel.t_mc is None else ""
                return "T%d %s" % (channel.number, fault or str(cause).upper())
        return ""

    def _caution(self, reading: "Reading") -> str:
        """What the user must know about this reading. Several take turns."""
        meter, index = self.meter, reading.number - 1
        lost = meter.instrument.sensor_lost()
        cause = meter.alarms.cause(reading.number)
        flags = (
            bool(cause)
            | (lost and not meter.instrument.sensor.bus_stuck) << 1
            | (lost and meter.instrument.sensor.bus_stuck) << 2
            | reading.outside_span() << 3
            | meter.configuration.probes_lost[index] << 4
            | meter.configuration.trim_lost() << 5
            | (reading.t_mc is not None and reading.scatter_nv != 0) << 6
            | (reading.t_mc is not None and reading.lag_mc != 0) << 7
            | reading.setup.trim_outdated << 8
        )
        if not flags:
            return ""
        notes = (
            "%s %s" % (_NAMES[index], str(cause).upper()),
            "NO CJ SENSOR",
            "CJ BUS STUCK",
            "OUT OF SPAN",
            "PROBE LOST",
            "TRIM LOST",
            "NOISY",
            "CJ MOVING",
            "TRIM AGAIN",
        )
        due = [notes[bit] for bit in range(len(notes)) if flags >> bit & 1]
        return due[meter.time.uptime_s % len(due)]

    def _uncertainty(self, u_mc: int) -> str:
        return self._kept("u", u_mc + -u_mc % 10)

    def _kept(self, what: str, value_mc: int) -> str:
        """Text for a value that seldom changes, made again only when it does."""
        unit = self.settings["unit"]
        kept = self._texts.get(what)
        if not kept or kept[0] != value_mc or kept[1] != unit:
            if what == "u":
                text = wording.uncertainty(value_mc, unit)
            else:
                text = wording.temperature(value_mc, unit) + wording.UNIT_SIGNS[unit]
            kept = self._texts[what] = (value_mc, unit, text)
        return kept[2]
