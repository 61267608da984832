"""High and low limits of each channel."""

from tcmeter.storage.settings import HIGH_LIMITS, LOW_LIMITS
from tcmeter.ui.menu import Menu, choose
from tcmeter.ui.setting_rows import temperature_row

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tcmeter.interfaces import LimitSetting, Row
    from tcmeter.ui.interface import Interface


def _row(ui: "Interface", label: str, name: "LimitSetting") -> "Row":
    _, value, ask = temperature_row(ui, label, name)

    def chosen(keep: bool) -> None:
        if keep:
            ask()
        else:
            ui.meter.settings.set(name, None)

    if ui.meter.settings[name] is None:
        return label, value, ask
    options = ((True, "Change"), (False, "Switch off"))
    return label, value, lambda: choose(ui, label, options, None, chosen)


def create(ui: "Interface") -> Menu:
    def rows() -> "list[Row]":
        return [
            _row(ui, "T%d %s" % (index + 1, side), names[index])
            for index in range(len(ui.meter.channels))
            for side, names in (("high", HIGH_LIMITS), ("low", LOW_LIMITS))
        ]

    return Menu(ui, "Alarms", rows)
