"""Is the probe on T1 within its class? Deviation, limit, a bar and the verdict."""

from tcmeter.compat import const
from tcmeter.measure.arithmetic import square_root
from tcmeter.measure.difference import difference_uncertainty_mc
from tcmeter.measure.standard import own_uncertainty_mc
from tcmeter.thermometry.tolerance import CLASSES, assess, best_class
from tcmeter.thermometry.units import to_unit
from tcmeter.ui import keys, wording
from tcmeter.ui.canvas import WIDTH
from tcmeter.ui.fonts import MEDIUM
from tcmeter.ui.screen import Screen
from tcmeter.ui.setting_rows import temperature_row

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tcmeter.ui.canvas import Canvas

_MIDDLE = const(63)
_LIMIT_PIXELS = const(36)
_REACH_PIXELS = const(61)
_BAR_Y = const(31)


class CheckScreen(Screen):
    live = True

    def shown(self) -> None:
        settings = self.settings
        if settings["class"] not in CLASSES[settings["scheme"]]:
            settings.set("class", CLASSES[settings["scheme"]][0])
        self.hints = ("BACK", "CLASS", "REF" if settings["reference"] == "typed" else "", "SETUP")

    def press(self, key: int) -> None:
        settings = self.settings
        if key == keys.DOWN:
            classes = CLASSES[settings["scheme"]]
            settings.set("class", classes[classes.index(settings["class"]) + 1 - len(classes)])
        elif key == keys.OK:
            from tcmeter.ui.screens import tolerance

            self.ui.push(tolerance.create(self.ui))
        elif settings["reference"] == "typed":
            temperature_row(self.ui, "Reference", "reference_mc")[2]()

    def draw(self, canvas: "Canvas") -> None:
        settings, channels = self.settings, self.meter.channels
        probe, unit, scheme = channels[0], settings["unit"], settings["scheme"]
        letter = probe.setup.thermocouple.letter
        standard = None
        reference_mc: int | None = settings["reference_mc"]
        if settings["reference"] == "channel2":
            standard = channels[1] if len(channels) > 1 else None
            reference_mc = standard.t_mc if standard else None
        canvas.title(
            "%s %s %s" % (letter, scheme.upper(), settings["class"][:4]),
            wording.temperature(reference_mc, unit) + wording.UNIT_SIGNS[unit],
        )
        if probe.uncorrected_mc is None or reference_mc is None:
            faulty = probe if probe.t_mc is None else standard
            name, advice = wording.FAULTS[faulty.status] if faulty else ("OFF", "See Menu, Inputs")
            canvas.centre(("T1 " if faulty is probe else "T2 ") + name, 18, MEDIUM)
            canvas.centre(advice, 38)
            return

        # The probe is judged as it is, without the corrections of an earlier certificate.
        deviation_mc = probe.uncorrected_mc - reference_mc
        meter_mc = (
            difference_uncertainty_mc(probe, standard) if standard else probe.uncertainty_mc()
        )
        own_mc: int | None = settings["reference_uncertainty_mc"]
        if standard:
            own_mc = own_uncertainty_mc(standard.setup, reference_mc, scheme)
        u_mc = square_root((meter_mc or 0) ** 2 + (own_mc or 0) ** 2)
        limit_mc, result = assess(
            letter, settings["class"], reference_mc, deviation_mc, scheme, u_mc, settings["rule"]
        )

        canvas.text("Δ" + wording.temperature(deviation_mc, unit, True, "+"), 0, 11)
        if own_mc is not None:
            canvas.right("U" + wording.uncertainty(u_mc, unit), WIDTH, 11)
        if limit_mc is not None:
            canvas.text("Limit " + wording.fixed(to_unit(limit_mc, unit, True), 3, 2, "±"), 0, 20)
            self._draw_bar(canvas, deviation_mc, limit_mc, u_mc)
        if probe.stability.moving() or standard and not (probe.stable and standard.stable):
            outcome = "SETTLING"
        elif standard and standard.outside_span():
            outcome = "OUT OF SPAN"
        elif self.meter.configuration.probes_lost[1] and standard:
            outcome = "PROBE LOST"
        elif own_mc is None:
            outcome = "T2 NO CLASS"
        else:
            outcome = wording.VERDICTS[result]
            best = best_class(letter, reference_mc, deviation_mc, scheme, u_mc, settings["rule"])
            if best:
                canvas.right("Best " + best[:4], WIDTH, 20)
        if self.meter.instrument.sensor_lost() and self.meter.time.uptime_s % 2:
            canvas.badge("NO CJ SENSOR", 28, 43)
        else:
            canvas.centre(outcome, 40, MEDIUM)

    def _draw_bar(self, canvas: "Canvas", deviation_mc: int, limit_mc: int, u_mc: int) -> None:
        """A box for the tolerance, a mark for the deviation, and a thick line for its doubt."""

        def place(value_mc: int) -> int:
            pixels = min(_REACH_PIXELS, abs(value_mc) * _LIMIT_PIXELS // limit_mc)
            return _MIDDLE + (pixels if value_mc > 0 else -pixels)

        frame = canvas.frame
        frame.rect(_MIDDLE - _LIMIT_PIXELS, _BAR_Y, 2 * _LIMIT_PIXELS + 1, 7, 1)
        frame.vline(_MIDDLE, _BAR_Y - 1, 9, 1)
        left, right = place(deviation_mc - u_mc), place(deviation_mc + u_mc)
        frame.hline(left, _BAR_Y + 3, right - left + 1, 1)
        frame.fill_rect(place(deviation_mc) - 1, _BAR_Y + 1, 3, 5, 1)
