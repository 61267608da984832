"""Waits until the probe on T1 can be relied on, then takes the other instrument's reading."""

from tcmeter import __version__
from tcmeter.measure.standard import own_uncertainty_mc
from tcmeter.storage import checks
from tcmeter.storage.settings import TEMPERATURES_MC
from tcmeter.thermometry.units import divide_rounded, from_unit, to_unit
from tcmeter.ui import keys, wording
from tcmeter.ui.fonts import MEDIUM
from tcmeter.ui.screen import Screen

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tcmeter.interfaces import Check
    from tcmeter.ui.canvas import Canvas
    from tcmeter.ui.interface import Interface


class CompareScreen(Screen):
    live = True

    def __init__(self, ui: "Interface", name: str, limit_mc: int) -> None:
        super().__init__(ui)
        self._name = name
        self._limit_mc = limit_mc

    def _obstacle(self) -> "tuple[str, str] | None":
        """Why the probe cannot serve now, and what to do about that."""
        probe = self.meter.channels[0]
        if probe.t_mc is None:
            return wording.FAULTS[probe.status]
        if self.meter.configuration.probes_lost[0]:
            return "PROBE LOST", "See Menu, Inputs"
        if probe.outside_span():
            return "OUT OF SPAN", "Beyond its certificate"
        if own_uncertainty_mc(probe.setup, probe.t_mc, self.settings["scheme"]) is None:
            return "NO CLASS", "It needs a certificate"
        return None if probe.stable else ("SETTLING", "Wait for the probe")

    def draw(self, canvas: "Canvas") -> None:
        probe, obstacle = self.meter.channels[0], self._obstacle()
        certificate = probe.setup.probe
        canvas.title(certificate.name if certificate else "Uncorrected probe")
        reading = wording.brief(probe.status, probe.t_mc, self.settings["unit"])
        canvas.row(0, "T1 " + probe.setup.thermocouple.letter, reading)
        state, advice = obstacle or ("STABLE", "Read the instrument")
        canvas.centre(state, 25, MEDIUM)
        canvas.centre(advice, 44)
        self.hints = ("BACK", "", "", "" if obstacle else "ENTER")

    def press(self, key: int) -> None:
        t_mc, unit = self.meter.channels[0].t_mc, self.settings["unit"]
        if key == keys.OK and t_mc is not None and not self._obstacle():
            from tcmeter.ui.editor import ask_temperature

            # Only the leading digits are offered, so that the probe does not suggest the answer.
            near_mc = from_unit(divide_rounded(to_unit(t_mc, unit), 10_000) * 10_000, unit)
            ask_temperature(
                self.ui,
                "The instrument reads",
                near_mc,
                TEMPERATURES_MC[0],
                TEMPERATURES_MC[-1],
                lambda indicated_mc: self._store(indicated_mc, t_mc),
            )

    def _store(self, indicated_mc: int, before_mc: int) -> None:
        """The instrument was read some time since `before_mc`, so the probe must have stayed."""
        from tcmeter.ui.screens.instrument_result import ResultScreen

        meter, settings, ui = self.meter, self.settings, self.ui
        probe, hardware = meter.channels[0], meter.hardware
        t_mc = probe.t_mc
        if t_mc is None or self._obstacle() or abs(t_mc - before_mc) > settings["stable_band_mc"]:
            ui.warn("The probe has changed. Read it again.")
            return
        number = max([0] + hardware.disk.numbers("check", "")) + 1  # damaged ones keep theirs too
        if number > 9999:
            ui.warn("Not saved: check 9999 is the last.")
            return
        check: Check = {
            "number": number,
            "serial": hardware.serial_number,
            "firmware": __version__,
            "simulated": hardware.simulated,
            "wall_time": meter.time.wall_time(),
            "instrument": self._name,
            "unit": settings["unit"],
            "indicated_mc": indicated_mc,
            "limit_mc": self._limit_mc,
            "rule": settings["rule"],
            "reference_mc": t_mc,
            "meter_uncertainty_mc": probe.uncertainty_mc() or 0,
            "probe_uncertainty_mc": own_uncertainty_mc(probe.setup, t_mc, settings["scheme"]) or 0,
            "scheme": settings["scheme"],
            "stable_band_mc": settings["stable_band_mc"],
            "stable_s": settings["stable_s"],
            "setup": probe.setup.describe(),
            "raw_nv": probe.raw_nv or 0,
            "raw_cold_junction_mc": probe.raw_cold_junction_mc or 0,
            "cold_junction_source": probe.cold_junction_source,
        }
        try:
            checks.save(hardware.disk, check)
        except OSError:
            ui.warn("Memory is full. The check is not saved.")
            return
        ui.pop()
        ui.push(ResultScreen(ui, check))
