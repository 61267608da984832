"""A new run: the procedure, the probe, the reference and the points."""

from tcmeter import procedures
from tcmeter.compat import const
from tcmeter.procedures import plan
from tcmeter.thermometry.tolerance import class_range_mc
from tcmeter.ui import wording
from tcmeter.ui.menu import Menu, choose

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import Literal, TypeAlias

    from tcmeter.interfaces import Memory, Row
    from tcmeter.procedures.shapes import RunSetUp
    from tcmeter.ui.interface import Interface

    Choice: TypeAlias = Literal["type", "class", "rule", "standard", "reference"]
    Number: TypeAlias = Literal["low_mc", "high_mc", "immersion_mm"]
    Key: TypeAlias = Literal[Choice, Number]
    Start: TypeAlias = Callable[[RunSetUp, dict[str, int]], None]  # the second: answers to offer

_MOST_POINTS = const(12)  # so that the record stays within what the meter can load


def _degrees(t_mc: int) -> str:
    return wording.fixed(t_mc, 3, 3 if t_mc % 1000 else 0) + " °C"


class SetUp:
    def __init__(self, ui: "Interface", name: str, memory: "Memory | None", start: "Start") -> None:
        self.ui = ui
        self.rules = rules = procedures.load(name)
        letters, letter = plan.types(rules), ui.meter.settings["type1"]
        self.facts: RunSetUp = {
            "procedure": name,
            "type": letter if letter in letters else letters[0],
            "class": None,
            "rule": "simple",
            "standard": False,
            "low_mc": 0,
            "high_mc": 0,
            "immersion_mm": 300,
            "reference": "channel2" if len(ui.meter.channels) > 1 else "typed",
            "planned_mc": [],
        }
        self._follow("type")
        self._start = lambda: start(self.facts, memory[1] if memory else {})
        # Another type on T1 means another kind of probe; and the rules file may have changed.
        if memory and (memory[0]["procedure"], memory[0]["type"]) == (name, self.facts["type"]):
            last = memory[0]
            if last["class"] in [self.facts["class"]] + plan.classes(rules, last["type"]):
                self.facts.update(last)

    def rows(self) -> "list[Row]":
        rules, facts = self.rules, self.facts
        classes: list[tuple[str | None, str]] = [(None, "None")] if rules.calibration else []
        classes += [(name, name) for name in plan.classes(rules, facts["type"])]
        found = [
            self._choice("Type", "type", [(letter, letter) for letter in plan.types(rules)]),
            self._choice("Class", "class", classes),
        ]
        if rules.calibration and facts["class"]:
            found.append(self._choice("Rule", "rule", wording.RULE_LABELS))
        if rules.standard_points:
            found.append(self._choice("Is a standard", "standard", ((False, "No"), (True, "Yes"))))
        low_mc, high_mc = plan.range_mc(rules, facts["type"])
        return found + [
            self._number("Range from", "low_mc", low_mc, facts["high_mc"] - 1000),
            self._number("Range to", "high_mc", facts["low_mc"] + 1000, high_mc),
            self._number("Immersed", "immersion_mm", 1, 9999),
            self._choice("Reference", "reference", (("channel2", "T2"), ("typed", "Typed"))),
            (
                "Points",
                str(len(facts["planned_mc"])),
                lambda: self.ui.push(Menu(self.ui, "Points", self._point_rows)),
            ),
            ("Start", "", self._check),
        ]

    def _set(self, key: "Key", value: object) -> None:
        if self.facts[key] != value:
            self.facts[key] = value  # type: ignore[typeddict-item]  # a row offers its own kind
            self._follow(key)

    def _follow(self, key: "Key") -> None:
        rules, facts = self.rules, self.facts
        letter = facts["type"]
        if key in ("type", "class"):
            classes = plan.classes(rules, letter)
            if facts["class"] not in classes:
                facts["class"] = None if rules.calibration else classes[0]
            if not facts["class"]:
                facts["rule"] = "simple"
            # A table of points is for the whole range, whatever the class.
            if key == "type" or not rules.table_points:
                span = plan.range_mc(rules, letter)
                name = facts["class"] or classes[0]
                judged = class_range_mc(letter, name, rules.tolerance.scheme)
                if judged and not rules.table_points:
                    span = max(span[0], judged[0]), min(span[1], judged[1])
                facts["low_mc"], facts["high_mc"] = span
        if key not in ("rule", "reference"):
            facts["planned_mc"] = plan.propose_mc(rules, facts)

    def _choice(self, label: str, key: "Choice", options: "Sequence[tuple[object, str]]") -> "Row":
        current = self.facts[key]

        def ask() -> None:
            choose(self.ui, label, options, current, lambda value: self._set(key, value))

        return label, dict(options)[current], ask

    def _number(self, label: str, key: "Number", lowest: int, highest: int) -> "Row":
        value = self.facts[key] or 0
        scale, unit = (1, "mm") if key == "immersion_mm" else (1000, "°C")

        def ask() -> None:
            from tcmeter.ui.editor import ask_number, ask_thousandths

            edit = ask_number if scale == 1 else ask_thousandths
            edit(self.ui, label, value, lowest, highest, lambda new: self._set(key, new), unit)

        return label, "%d %s" % (value // scale, unit), ask

    def _point_rows(self) -> "list[Row]":
        def row(t_mc: "int | None") -> "Row":
            return "Add a point" if t_mc is None else _degrees(t_mc), "", lambda: self._edit(t_mc)

        found = [row(t_mc) for t_mc in self.facts["planned_mc"]]
        return found + [row(None)] if len(found) < _MOST_POINTS else found

    def _edit(self, old_mc: "int | None") -> None:
        facts = self.facts
        low_mc, top_mc = facts["low_mc"], plan.short_top_mc(self.rules, facts)
        high_mc = facts["high_mc"] if top_mc is None else max(low_mc, top_mc)

        def replace(new_mc: "int | None") -> None:
            kept_mc = [t_mc for t_mc in facts["planned_mc"] if t_mc not in (old_mc, new_mc)]
            facts["planned_mc"] = sorted(kept_mc if new_mc is None else kept_mc + [new_mc])

        def act(remove: bool) -> None:
            if remove:
                replace(None)
            else:
                from tcmeter.ui.editor import ask_thousandths

                ask_thousandths(self.ui, "Point", old_mc or 0, low_mc, high_mc, replace, "°C")

        if old_mc is None:
            act(False)
        else:
            choose(self.ui, _degrees(old_mc), ((False, "Change"), (True, "Remove")), None, act)

    def _check(self) -> None:
        """Hours of work must not start on a plan that cannot pass."""
        from tcmeter.procedures.judge import check_plan
        from tcmeter.storage import probes
        from tcmeter.ui.dialog import Page
        from tcmeter.ui.screens.date import Reminder

        ui, facts = self.ui, self.facts
        settings, span_mc = ui.meter.settings, None
        if facts["reference"] == "channel2":
            for probe in probes.load(ui.meter.hardware.disk, ui.meter.damaged):
                if (probe.name, probe.letter) == (settings["probe2"], settings["type2"]):
                    span_mc = procedures.certified_mc(probe.points)
        for finding in check_plan(self.rules, facts, span_mc):
            ui.push(Page(ui, "Section " + finding.section, finding.text + "."))
            return
        text = "Connect the type %s probe to T1" % facts["type"]
        if facts["reference"] == "channel2":
            name = settings["probe2"] or "not corrected"
            text += " and the type %s standard (%s) to T2" % (settings["type2"], name)
        ui.push(Reminder(ui, self.rules.title, text + ".", self._start, "START"))


def create(ui: "Interface", memory: "Memory | None", start: "Start") -> Menu:
    def pick(name: str) -> None:
        set_up = SetUp(ui, name, memory, start)
        menu = Menu(ui, set_up.rules.title, set_up.rows)
        menu.keeps = (set_up.rules.__module__,)  # or the run would load a second copy
        ui.screens.pop()
        ui.push(menu)

    def row(name: str) -> "Row":
        return procedures.load(name).title, "", lambda: pick(name)

    rows = [row(name) for name in procedures.names()]
    return Menu(ui, "New run", lambda: rows)
