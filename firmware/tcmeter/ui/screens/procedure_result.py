"""The result of one set of readings."""

from tcmeter.procedures import FAR_OFF, NOTE
from tcmeter.thermometry.units import decimal
from tcmeter.ui import keys, wording
from tcmeter.ui.dialog import Page
from tcmeter.ui.fonts import MEDIUM
from tcmeter.ui.screen import Screen

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tcmeter.interfaces import KeyActions
    from tcmeter.procedures.run import Run
    from tcmeter.procedures.shapes import Finding, Point
    from tcmeter.ui.canvas import Canvas
    from tcmeter.ui.interface import Interface


class Result(Screen):
    """Two rows of figures over a verdict, with the findings behind a key."""

    keeps = ("tcmeter.procedures.judge_readings", __name__)

    def __init__(
        self,
        ui: "Interface",
        title: str,
        rows: list[tuple[str, str]],
        word: str,
        why: str,
        actions: "KeyActions",
    ) -> None:
        super().__init__(ui)
        self.title, self.figures, self.word, self.actions = title, rows, word, actions
        if why:
            actions[keys.DOWN] = ("WHY", lambda: ui.push(Page(ui, "Findings", why.strip())))
        self.hints = ("BACK",) + tuple(
            actions[key][0] if key in actions else "" for key in (1, 2, 3)
        )

    def draw(self, canvas: "Canvas") -> None:
        canvas.title(self.title)
        for row, (label, value) in enumerate(self.figures):
            canvas.row(row, label, value)
        canvas.centre(self.word, 37, MEDIUM)

    def press(self, key: int) -> None:
        if key in self.actions:
            self.actions[key][1]()


def verdict_word(outcome: str) -> str:
    return wording.VERDICTS.get(outcome, outcome.upper())


def signed(thousandths: int, unit: str = " °C") -> str:
    return wording.fixed(thousandths, 3, 2, "+") + unit


def explain(findings: "list[Finding]") -> str:
    """Notes come last."""
    return "".join(
        "[%s] %s.\n" % (each.section, each.text)
        for note in (False, True)
        for each in findings
        if (each.kind == NOTE) == note
    )


def _summary(findings: "list[Finding]", otherwise: str) -> str:
    """A verdict on readings that broke the rules would mislead."""
    kinds = [each.kind for each in findings if each.kind != NOTE]
    return verdict_word(kinds[0] if kinds else otherwise)


def describe_point(run: "Run", point: "Point") -> tuple[str, list[tuple[str, str]], str, str]:
    from tcmeter.procedures.judge_readings import judge_point

    result, findings = judge_point(run.rules, run.facts, point)
    limit_mc = result["tolerance_mc"]
    rows = [("Deviation", signed(point["deviation_mc"]))]
    if limit_mc is not None:
        rows.append(("Tolerance", wording.fixed(limit_mc, 3, 2, "±") + " °C"))
    word = _summary(findings, result["verdict"] if run.facts["class"] else "recorded")
    if word == verdict_word("no_limit") and any(each.name == FAR_OFF for each in findings):
        word = "FAR OFF"
    return "At %s °C" % decimal(point["nominal_mc"]), rows, word, explain(findings)


def last_set(ui: "Interface", run: "Run", actions: "KeyActions") -> Screen:
    rules, facts = run.rules, run.facts
    purpose = run.steps()[run.done - 1][0]
    if purpose == "point":
        title, rows, word, why = describe_point(run, facts["points"][-1])
        return Result(ui, title, rows, word, why, actions)
    from tcmeter.procedures.judge_readings import check_homogeneity, check_stability, check_test

    point = facts["test_points"][-1]
    title, rows = "Stability test", [("Deviation", signed(point["deviation_mc"]))]
    findings = check_test(rules, facts, point)
    if purpose == "after":
        rows.append(("Change", signed(facts["stability"]["change_mc"])))
        findings.extend(check_stability(rules, facts))
    elif purpose == "withdrawn":
        title = "Homogeneity test"
        rows.append(("Change", signed(facts["homogeneity_nv"], " µV")))
        findings.extend(check_homogeneity(rules, facts))
    word = _summary(findings, "recorded" if purpose == "before" or findings else "pass")
    return Result(ui, title, rows, word, explain(findings), actions)
