"""The one judge of a piece of work, on the meter and on the host. shapes.pyi describes its data."""

from tcmeter.procedures import FAIL, INCOMPLETE, INVALID, NOTE, plan
from tcmeter.procedures.answers import check_answer
from tcmeter.procedures.judge_readings import (
    check_homogeneity,
    check_stability,
    check_standard,
    check_test,
    found_at,
    judge_point,
    span_text,
)
from tcmeter.procedures.shapes import Finding
from tcmeter.thermometry.decision import worst
from tcmeter.thermometry.units import decimal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from tcmeter.procedures import Procedure
    from tcmeter.procedures.shapes import (
        Facts,
        Judgement,
        Outcome,
        PointResult,
        SetUp,
        Span,
    )


def judge(rules: "Procedure", facts: "Facts") -> "Judgement":
    """A failure stands only if all the work before it was sound. Work that is invalid or
    incomplete never passes.
    """
    findings = list(_set_up(rules, facts))
    results: list[PointResult] = []
    points_mc = [point["nominal_mc"] for point in facts["points"]]
    if findings:  # the other rules have no meaning
        results = [{"tolerance_mc": None, "verdict": "no_limit"} for _ in points_mc]
    else:
        for question in plan.questions(rules, facts):
            findings.extend(check_answer(question, facts))
        for point in facts["points"]:
            result, found = judge_point(rules, facts, point)
            results.append(result)
            findings.extend(found)
        for point in facts.get("test_points", ()):
            findings.extend(check_test(rules, facts, point))
        findings.extend(check_stability(rules, facts))
        findings.extend(check_homogeneity(rules, facts))
        missed = [Finding(INCOMPLETE, rules.points.section, "planned", "not measured")]
        for t_mc in facts.get("planned_mc", ()):
            if t_mc not in points_mc:
                findings.extend(found_at(t_mc, missed))
        findings.extend(check_points(rules, facts, points_mc))

    # A calibration must be whole even if the probe proves not to conform.
    faults = [each for each in findings if each.kind != NOTE and not _only_conformity(rules, each)]
    outcome: Outcome = "calibrated"
    if not faults:
        if any(each.kind == FAIL for each in findings):
            outcome = FAIL
        elif facts["class"]:
            outcome = worst([result["verdict"] for result in results])
    elif faults[0].kind == FAIL:
        outcome = FAIL
        if faults[0].section in rules.ending:
            findings = [each for each in findings if each.kind != INCOMPLETE]
    else:
        outcome = INVALID if any(each.kind == INVALID for each in faults) else INCOMPLETE
    return {
        "outcome": outcome,
        "points": results,
        "findings": findings,
        "unfit": outcome == FAIL and bool(faults),
        "conformity_mc": _claim_mc(rules, facts, points_mc) if outcome.endswith("pass") else None,
    }


def _only_conformity(rules: "Procedure", finding: Finding) -> bool:
    of_stability = rules.stability is not None and finding.section == rules.stability.section
    tested = of_stability or finding.name in ("deviation", "homogeneity")
    return rules.calibration and finding.kind == FAIL and tested


def _claim_mc(rules: "Procedure", set_up: "SetUp", points_mc: list[int]) -> "Span":
    """Points that are neither prescribed nor spread speak only for their own span."""
    judged_mc = plan.judged_range_mc(rules, set_up)
    prescribed = rules.table_points or plan.short_top_mc(rules, set_up) is not None
    if prescribed or _spans_half(points_mc, *judged_mc):
        return judged_mc
    points_mc = _between(points_mc, *judged_mc)
    return points_mc[0], points_mc[-1]


def _between(points_mc: list[int], low_mc: int, high_mc: int) -> list[int]:
    """Rising. A point that is repeated counts once."""
    return sorted({t_mc for t_mc in points_mc if low_mc <= t_mc <= high_mc})


def _spans_half(points_mc: list[int], low_mc: int, high_mc: int) -> bool:
    points_mc = _between(points_mc, low_mc, high_mc)
    return len(points_mc) >= 3 and 2 * (points_mc[-1] - points_mc[0]) >= high_mc - low_mc


def _set_up(rules: "Procedure", set_up: "SetUp") -> "Iterator[Finding]":
    letter, class_name, section = set_up["type"], set_up["class"], rules.ranges.section
    if letter not in plan.types(rules):
        yield Finding(INVALID, section, "type", "Type %s is not covered" % letter)
        return
    low_mc, high_mc = plan.range_mc(rules, letter)
    if not low_mc <= set_up["low_mc"] < set_up["high_mc"] <= high_mc:
        text = "Working range must lie within " + span_text(low_mc, high_mc)
        yield Finding(INVALID, section, "range", text)
    section = rules.tolerance.section
    if class_name is None:
        if not rules.calibration:
            yield Finding(INCOMPLETE, section, "class", "Class: not recorded")
    elif not rules.class_mc(letter, class_name):
        yield Finding(INVALID, section, "class", "Type %s has no class %s" % (letter, class_name))
    if set_up.get("rule", "simple") != "simple" and not rules.calibration:
        yield Finding(INVALID, section, "rule", "The decision rule must be simple acceptance")
    if rules.short_points and set_up["immersion_mm"] is None:
        text = "Immersed length: not recorded"
        yield Finding(INCOMPLETE, rules.short_points.section, "immersion", text)


def check_plan(
    rules: "Procedure", set_up: "SetUp", certified_mc: "Span | None"
) -> "Iterator[Finding]":
    """What would keep even a perfect probe from passing, against a standard with this span."""
    points_mc = set_up["planned_mc"]
    yield from check_points(rules, set_up, points_mc)
    # A test that an answer may yet replace is no reason to refuse.
    if rules.stability and not rules.stability_waived_by:
        points_mc = points_mc + [plan.hold_mc(rules, set_up)]
    for t_mc in points_mc:
        yield from found_at(t_mc, check_standard(rules.points.section, certified_mc, t_mc))


def check_points(rules: "Procedure", set_up: "SetUp", points_mc: list[int]) -> "Iterator[Finding]":
    """Whether these points are enough."""
    low_mc, high_mc = set_up["low_mc"], set_up["high_mc"]
    points_mc = _between(points_mc, low_mc, high_mc)
    first_mc, last_mc = plan.judged_range_mc(rules, set_up)
    spread = _spans_half(points_mc, first_mc, last_mc)
    half = ", spanning at least half of " + span_text(first_mc, last_mc)
    section, fewest = rules.points
    enough, how = len(points_mc) >= fewest, ""
    top_mc = plan.short_top_mc(rules, set_up)
    if rules.short_points and top_mc is not None:
        section, fewest, _ = rules.short_points
        if top_mc <= low_mc:
            yield Finding(INVALID, section, "points", "The probe is too short for its range")
            return
        enough = _even(_between(points_mc, low_mc, top_mc), fewest, low_mc, top_mc, 0)
        how = ", evenly spread from " + span_text(low_mc, top_mc)
    elif rules.table_points:
        table_mc, count = plan.table_mc(rules, set_up), rules.table_points.fewest
        enough = len([t_mc for t_mc in points_mc if t_mc in table_mc]) >= fewest
        how = " from the table (%s °C)" % ", ".join(decimal(t_mc) for t_mc in table_mc)
        if len(table_mc) < fewest:
            enough = spread and _even(points_mc, count, first_mc, last_mc, None)
            fewest, how = count, " equally spaced" + half
        elif (low_mc, high_mc) != plan.range_mc(rules, set_up["type"]):
            # Points that replace a table which fits the range must cover the range too.
            enough = enough or (spread and _even(points_mc, count, first_mc, last_mc, 1))
            how += ", or %d equally spaced over the range" % count
    elif rules.standard_points and set_up["standard"]:
        section, fewest = rules.standard_points
        enough = _even(points_mc, fewest, low_mc, high_mc, 1)
        how = ", evenly spread over the range"
    elif fewest >= 3 and not rules.calibration:
        enough, how = enough and spread, half
    if first_mc <= last_mc and not enough:
        yield Finding(INCOMPLETE, section, "points", "Points: at least %d%s" % (fewest, how))
    elif not _between(points_mc, first_mc, last_mc):
        text = "The class sets no limit at any point"
        yield Finding(INCOMPLETE, rules.tolerance.section, "no_limit", text)


def _even(
    points_mc: list[int], fewest: int, low_mc: int, high_mc: int, reach: "int | None"
) -> bool:
    """Whether `fewest` or more of the points are each within a tenth of a step of even spacing,
    span half of the range, and stop at most `reach` steps inside each of its ends. Further
    points do no harm.
    """
    for start, first_mc in enumerate(points_mc):
        leap_mc = 0
        for end in range(start + 1, len(points_mc)):
            leap_mc = max(leap_mc, points_mc[end] - points_mc[end - 1])
            span_mc = points_mc[end] - first_mc
            gap_mc = max(first_mc - low_mc, high_mc - points_mc[end])
            if 2 * span_mc < high_mc - low_mc:
                continue
            for steps in range(fewest - 1, end - start + 1):
                step_mc = span_mc // steps
                if reach is not None and gap_mc > reach * step_mc:
                    break
                if leap_mc > step_mc + step_mc // 5 + 1:  # no shorter step can bridge it
                    break
                places_mc = (first_mc + span_mc * index // steps for index in range(1, steps))
                if all(any(abs(t - at) <= step_mc // 10 for t in points_mc) for at in places_mc):
                    return True
    return False
