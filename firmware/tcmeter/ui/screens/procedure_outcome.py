"""The result of a whole run."""

from tcmeter.procedures import FAIL, FAR_OFF
from tcmeter.storage import runs
from tcmeter.thermometry.units import decimal
from tcmeter.ui import keys
from tcmeter.ui.dialog import confirm
from tcmeter.ui.menu import Menu
from tcmeter.ui.screens.procedure_result import (
    Result,
    describe_point,
    explain,
    signed,
    verdict_word,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tcmeter.interfaces import KeyActions, Row
    from tcmeter.procedures.run import Run
    from tcmeter.procedures.shapes import Point
    from tcmeter.ui.interface import Interface


def _point_row(ui: "Interface", run: "Run", point: "Point") -> "Row":
    """Made now, so that the run does not have to stay in RAM."""
    title, rows, word, why = describe_point(run, point)
    label = decimal(point["nominal_mc"]) + ": " + signed(point["deviation_mc"], "")
    return label, word, lambda: ui.push(Result(ui, title, rows, word, why, {}))


def whole(ui: "Interface", run: "Run", erasable: bool = False) -> Result:
    facts, number = run.facts, run.number
    judged = run.judgement()
    listed = [_point_row(ui, run, point) for point in facts["points"]]

    def list_points() -> None:
        ui.push(Menu(ui, "Deviations, °C", lambda: listed))

    def erase() -> None:
        try:
            ui.meter.hardware.disk.remove(runs.file_name(number))
        except OSError:
            ui.warn("The record could not be erased.")
        ui.pop()

    def ask_to_erase() -> None:
        text = "Erase the record of run %d for good?" % number
        confirm(ui, "Erase", text, erase)

    actions: KeyActions = {keys.UP: ("LIST", list_points)}
    if erasable and not run.open:
        actions[keys.OK] = ("ERASE", ask_to_erase)
    failed = len([each for each in judged["points"] if each["verdict"] == FAIL])
    far_off = len([each for each in judged["findings"] if each.name == FAR_OFF])
    rows = [
        ("Type " + facts["type"], "class " + facts["class"] if facts["class"] else ""),
        (
            "%d/%d points" % (len(facts["points"]), len(facts["planned_mc"])),
            "%d out" % failed if failed else "%d far off" % far_off if far_off else "",
        ),
    ]
    why, span_mc = explain(judged["findings"]), judged["conformity_mc"]
    if span_mc:
        ends = run.rules.tolerance.section, decimal(span_mc[0]), decimal(span_mc[1])
        why += "[%s] Conformity is stated from %s to %s °C." % ends
    title = "Run %d: %s" % (run.number, run.name.upper())
    return Result(
        ui, title, rows, "OPEN" if run.open else verdict_word(judged["outcome"]), why, actions
    )
