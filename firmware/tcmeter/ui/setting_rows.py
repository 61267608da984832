"""The menu rows that change a setting."""

from tcmeter.storage.settings import DECLARED
from tcmeter.ui import wording
from tcmeter.ui.menu import choose

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from tcmeter.interfaces import Action, LimitSetting, NumberSetting, Row, Setting, SwitchSetting
    from tcmeter.ui.interface import Interface


def choice_row(
    ui: "Interface", label: str, name: "Setting", options: "Sequence[tuple[object, str]]"
) -> "Row":
    settings = ui.meter.settings

    def ask() -> None:
        choose(ui, label, options, settings[name], lambda value: settings.set(name, value))

    return label, dict(options).get(settings[name], "?"), ask


def switch_row(ui: "Interface", label: str, name: "SwitchSetting") -> "Row":
    on = ui.meter.settings[name]
    return label, "On" if on else "Off", lambda: ui.meter.settings.set(name, not on)


def _ends(name: "Setting") -> tuple[int, int]:
    allowed = DECLARED[name][1]
    assert isinstance(allowed, range)
    return allowed[0], allowed[-1]


def seconds_row(ui: "Interface", label: str, name: "NumberSetting") -> "Row":
    settings = ui.meter.settings

    def ask() -> None:
        from tcmeter.ui.editor import ask_number

        least, most = _ends(name)
        ask_number(ui, label, settings[name], least, most, lambda s: settings.set(name, s), "s")

    return label, "%d s" % settings[name], ask


def temperature_row(
    ui: "Interface", label: str, name: "NumberSetting | LimitSetting", difference: bool = False
) -> "tuple[str, str, Action]":
    settings = ui.meter.settings
    t_mc, unit = settings[name], settings["unit"]

    def ask() -> None:
        from tcmeter.ui.editor import ask_temperature

        low, high = _ends(name)
        ask_temperature(
            ui, label, t_mc or 0, low, high, lambda t: settings.set(name, t), difference
        )

    shown = wording.temperature(t_mc, unit, difference) + wording.UNIT_SIGNS[unit]
    return label, "Off" if t_mc is None else shown, ask
