"""What a procedure calls for on one probe: its questions, points and tests."""

from tcmeter.thermometry.decision import CLASSES
from tcmeter.thermometry.thermocouple import TYPES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tcmeter.interfaces import T
    from tcmeter.procedures import Procedure, Question
    from tcmeter.procedures.shapes import Condition, Facts, SetUp, Span

_COMMONEST = "KNJTERS"


def for_type(table: "dict[str, T]", letter: str) -> "T | None":
    """The entry whose key holds the type's letter."""
    for letters in table:
        if letter in letters:
            return table[letters]
    return None


def types(rules: "Procedure") -> list[str]:
    """In the order of the menu: the commonest first, and then any other that there is."""
    letters = list(_COMMONEST) + [letter for letter in TYPES if letter not in _COMMONEST]
    return [letter for letter in letters if for_type(rules.ranges.ranges_c, letter)]


def classes(rules: "Procedure", letter: str) -> list[str]:
    return [name for name in CLASSES[rules.tolerance.scheme] if rules.class_mc(letter, name)]


def range_mc(rules: "Procedure", letter: str) -> "Span":
    """The widest working range that the procedure covers."""
    low_c, high_c = for_type(rules.ranges.ranges_c, letter) or (0, 0)
    return low_c * 1000, high_c * 1000


def judged_range_mc(rules: "Procedure", set_up: "SetUp") -> "Span":
    """The part of the working range in which the class sets a limit. Its ends may cross."""
    low_mc, high_mc = set_up["low_mc"], set_up["high_mc"]
    span = rules.class_mc(set_up["type"], set_up["class"])
    return (max(low_mc, span[0]), min(high_mc, span[1])) if span else (low_mc, high_mc)


def within(value: int, low: "int | None", high: "int | None") -> bool:
    return (low is None or low <= value) and (high is None or value <= high)


def meets(value: object, wanted: "Condition") -> bool:
    if isinstance(wanted, tuple):
        return isinstance(value, int) and within(value, *wanted)
    return value in tuple(wanted) if isinstance(wanted, str) else value == wanted


def questions(rules: "Procedure", facts: "Facts") -> "list[Question]":
    """The questions that apply, in order. An answer can bring further ones after it."""
    known = dict(facts)
    known["conformity"] = facts["class"] is not None
    found = []
    for question in rules.questions:
        if all(meets(known.get(name), wanted) for name, wanted in question.when.items()):
            found.append(question)
            known[question.name] = facts["answers"].get(question.name)
    return found


def limits(question: "Question", set_up: "SetUp") -> "list[int | None]":
    origin = set_up[question.origin] if question.origin else 0
    return [None if limit is None else limit + origin for limit in question.limits]


def short_top_mc(rules: "Procedure", set_up: "SetUp") -> "int | None":
    """The highest point allowed for a short probe, or None if the probe is not one."""
    if rules.short_points:
        for longest_mm, highest_c in rules.short_points.highest_c:
            if (set_up["immersion_mm"] or 0) <= longest_mm:
                return min(set_up["high_mc"], highest_c * 1000)
    return None


def table_mc(rules: "Procedure", set_up: "SetUp") -> list[int]:
    """The points of the procedure's table that lie in the working range, without extra ones."""
    listed = for_type(rules.table_points.points_c, set_up["type"]) if rules.table_points else None
    points_mc = [t_c * 1000 for t_c in listed[0]] if listed else []
    return sorted(t_mc for t_mc in points_mc if set_up["low_mc"] <= t_mc <= set_up["high_mc"])


def propose_mc(rules: "Procedure", set_up: "SetUp") -> list[int]:
    """Points that satisfy the procedure, lowest first; none if it cannot be satisfied."""
    low_mc, high_mc = judged_range_mc(rules, set_up)
    count = max(rules.points.fewest, 3)
    top_mc = short_top_mc(rules, set_up)
    if rules.short_points and top_mc is not None:
        low_mc, high_mc, count = set_up["low_mc"], top_mc, rules.short_points.fewest
    elif rules.table_points:
        points_mc = table_mc(rules, set_up)
        if len(points_mc) >= count:
            return points_mc
        count = rules.table_points.fewest
    elif rules.standard_points and set_up["standard"]:
        low_mc, high_mc, count = set_up["low_mc"], set_up["high_mc"], rules.standard_points.fewest
    if high_mc <= low_mc:
        return []
    step_mc = (high_mc - low_mc) // (count - 1)
    grain_mc = 1000 if step_mc >= 10_000 else 1
    inner_mc = [low_mc + step_mc * index + grain_mc // 2 for index in range(1, count - 1)]
    return [low_mc] + [t_mc - t_mc % grain_mc for t_mc in inner_mc] + [high_mc]


def hold_mc(rules: "Procedure", set_up: "SetUp") -> int:
    """Where a stability test holds the probe."""
    highest_c = for_type(rules.stability.highest_c, set_up["type"]) if rules.stability else None
    return min(set_up["high_mc"], (highest_c or 9999) * 1000)


def stability_mc(
    rules: "Procedure", facts: "Facts", points_mc: list[int]
) -> "tuple[int, int, int] | None":
    """(where to measure, lowest and highest temperature of the hold), or None if no test is due."""
    if not rules.stability or facts["answers"].get(rules.stability_waived_by or ""):
        return None
    held_mc, (below_mc, above_mc) = hold_mc(rules, facts), rules.stability.window_mc
    at_mc = max(points_mc) if rules.stability_at_highest_point and points_mc else held_mc
    return at_mc, held_mc - below_mc, held_mc + above_mc
