"""Unit, filtering, stability, tolerance class and power saving."""

from tcmeter.storage.settings import DECLARED
from tcmeter.ui.menu import Menu
from tcmeter.ui.setting_rows import choice_row, seconds_row, switch_row, temperature_row
from tcmeter.ui.wording import UNIT_SIGNS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tcmeter.interfaces import NumberSetting, Row
    from tcmeter.ui.interface import Interface


def create(ui: "Interface") -> Menu:
    settings = ui.meter.settings

    def counted(label: str, name: "NumberSetting", unit: str, zero: str = "Never") -> "Row":
        options = [(one, "%s %s" % (one, unit) if one else zero) for one in DECLARED[name][1]]
        return choice_row(ui, label, name, options)

    def open_tolerance() -> None:
        from tcmeter.ui.screens import tolerance

        ui.push(tolerance.create(ui))

    def rows() -> "list[Row]":
        displays = [(one, str(one).upper()) for one in DECLARED["display"][1]]
        return [
            choice_row(ui, "Unit", "unit", [(one, UNIT_SIGNS[one]) for one in "CFK"]),
            counted("Mains", "mains", "Hz", "Auto"),
            ("Tolerance", settings["scheme"].upper()[:4], open_tolerance),
            switch_row(ui, "Filter", "filter"),
            temperature_row(ui, "Stable band", "stable_band_mc", True),
            seconds_row(ui, "Stable for", "stable_s"),
            counted("Dim after", "dim_s", "s"),
            counted("Off after", "off_min", "min"),
            choice_row(ui, "Display", "display", displays),
            switch_row(ui, "Sleep on cells", "sleep"),
        ]

    return Menu(ui, "Settings", rows)
