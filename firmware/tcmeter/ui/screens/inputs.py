"""What is plugged in: types, probes, and where the cold junction's temperature comes from."""

from tcmeter.storage.settings import PROBES, TYPES_IN_USE
from tcmeter.thermometry.thermocouple import TYPES
from tcmeter.ui.menu import Menu, choose
from tcmeter.ui.setting_rows import choice_row, temperature_row

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tcmeter.interfaces import Row
    from tcmeter.measure.probe import Probe
    from tcmeter.ui.interface import Interface

_SOURCES = (("auto", "Sensor"), ("converter", "ADC"), ("fixed", "Fixed"))


def _channel_rows(ui: "Interface", number: int) -> "list[Row]":
    meter, setting, letter = ui.meter, PROBES[number - 1], TYPES_IN_USE[number - 1]

    def use(probe: "Probe | None") -> None:
        if probe:
            meter.settings.set(letter, probe.letter)
        meter.settings.set(setting, probe.name if probe else None)

    def ask_probe() -> None:
        from tcmeter.storage.probes import load

        probes = load(meter.hardware.disk, meter.damaged)
        options: list[tuple[Probe | None, str]] = [(None, "None")]
        options += [(probe, probe.name + ", " + probe.letter) for probe in probes]
        current = [probe for probe in probes if probe.name == meter.settings[setting]]
        choose(ui, "T%d probe" % number, options, current[0] if current else None, use)

    return [
        choice_row(ui, "T%d type" % number, letter, [(one, one) for one in TYPES]),
        ("T%d probe" % number, ui.canvas.fit(meter.settings[setting] or "None", 72), ask_probe),
    ]


def create(ui: "Interface") -> Menu:
    def rows() -> "list[Row]":
        settings = ui.meter.settings
        two = settings["channels"] == 2
        found = _channel_rows(ui, 1)
        found.append(("T2", "On" if two else "Off", lambda: settings.set("channels", 2 - two)))
        if two:
            found += _channel_rows(ui, 2)
        found.append(choice_row(ui, "Cold junction", "cold_junction", _SOURCES))
        if settings["cold_junction"] == "fixed":
            found.append(temperature_row(ui, "Fixed at", "fixed_cold_junction_mc"))
        return found

    return Menu(ui, "Inputs", rows)
