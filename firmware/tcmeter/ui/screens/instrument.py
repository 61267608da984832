"""Checking another instrument: which one, against what limit, and the checks that are stored."""

from tcmeter.storage import checks
from tcmeter.ui import wording
from tcmeter.ui.menu import Menu
from tcmeter.ui.setting_rows import choice_row

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tcmeter.interfaces import Action, Row
    from tcmeter.ui.interface import Interface


class _Stored:
    """Menu rows, newest first, made only as they are shown."""

    def __init__(self, ui: "Interface") -> None:
        self._ui = ui
        self._numbers = ui.meter.hardware.disk.numbers("check")

    def __len__(self) -> int:
        return len(self._numbers)

    def __getitem__(self, index: int) -> "Row":
        ui, number = self._ui, self._numbers[-1 - index]

        def view() -> None:
            from tcmeter.ui.screens.instrument_result import ResultScreen

            check = checks.load(ui.meter.hardware.disk, number, ui.meter.damaged)
            if check:
                ui.push(ResultScreen(ui, check))

        return "Check %d" % number, "", view


def create(ui: "Interface") -> Menu:
    meter, disk = ui.meter, ui.meter.hardware.disk
    numbers = disk.numbers("check")
    last = checks.load(disk, numbers[-1], meter.damaged) if numbers else None
    # The name starts empty: one that was left over would put a check down to another instrument.
    name, limit_mc = "", last["limit_mc"] if last else 0

    def ask_limit(then: "Action | None" = None) -> None:
        from tcmeter.ui.editor import ask_temperature

        def done(typed_mc: int) -> None:
            nonlocal limit_mc
            limit_mc = typed_mc
            if then:
                then()

        ask_temperature(ui, "Limit, ±", limit_mc or 1000, 50, checks.LARGEST_LIMIT_MC, done, True)

    def ask_name() -> None:
        from tcmeter.ui import editor

        def done(typed: str) -> None:
            nonlocal name
            name = typed

        start = name or (last["instrument"] if last else "")
        editor.ask_name(
            ui, "Instrument", start[: checks.LONGEST_NAME], checks.LONGEST_NAME, [], done
        )

    def compare() -> None:
        from tcmeter.ui.screens.instrument_compare import CompareScreen

        ui.push(CompareScreen(ui, name, limit_mc))

    def rows() -> "list[Row]":
        unit = meter.settings["unit"]
        limit = wording.temperature(limit_mc, unit, True, "±") + wording.UNIT_SIGNS[unit]
        return [
            ("Compare", "", compare if limit_mc else lambda: ask_limit(compare)),
            ("Limit", limit if limit_mc else "--", ask_limit),
            ("Name", ui.canvas.fit(name or "None", 84), ask_name),
            choice_row(ui, "Rule", "rule", wording.RULE_LABELS),
            ("Stored checks", "", lambda: ui.push(Menu(ui, "Stored checks", lambda: _Stored(ui)))),
        ]

    return Menu(ui, "Instrument", rows)
