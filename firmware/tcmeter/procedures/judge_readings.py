"""Judges one point or one test. The meter does so after each step, without the whole judge."""

from tcmeter.procedures import FAIL, FAR_OFF, INCOMPLETE, INVALID, NOTE, plan, reaches
from tcmeter.procedures.shapes import Finding
from tcmeter.thermometry.decision import verdict
from tcmeter.thermometry.tolerance import widest_mc
from tcmeter.thermometry.units import decimal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator

    from tcmeter.procedures import Procedure
    from tcmeter.procedures.shapes import Facts, Kind, Point, PointResult, SetUp, Span


def _degrees(t_mc: int) -> str:
    return decimal(t_mc) + " °C"


def span_text(low_mc: int, high_mc: int) -> str:
    return "%s to %s" % (decimal(low_mc), _degrees(high_mc))


def found_at(t_mc: int, found: "Iterable[Finding]", word: str = "At") -> list[Finding]:
    where = "%s %s: " % (word, _degrees(t_mc))
    return [Finding(kind, section, name, where + text) for kind, section, name, text in found]


def _nearest_limit_mc(rules: "Procedure", set_up: "SetUp", t_mc: int) -> "int | None":
    """The probe's tolerance, or beyond its class that at the nearer end."""
    letter, name = set_up["type"], set_up["class"]
    span = rules.class_mc(letter, name)
    return rules.limit_mc(letter, name, max(span[0], min(t_mc, span[1]))) if span else None


def _limit_mc(rules: "Procedure", set_up: "SetUp", point: "Point") -> "int | None":
    """Where it was measured. A furnace past the class, for a point within it, is at its end."""
    letter, name, at_mc = set_up["type"], set_up["class"], point["reference_mc"]
    if rules.limit_mc(letter, name, point["nominal_mc"]) is None:
        return rules.limit_mc(letter, name, at_mc)
    return _nearest_limit_mc(rules, set_up, at_mc)


def judge_point(
    rules: "Procedure", facts: "Facts", point: "Point", word: str = "At"
) -> "tuple[PointResult, list[Finding]]":
    deviation_mc, at_mc = point["deviation_mc"], point["reference_mc"]
    uncertainty_mc, rule, section = (
        point.get("uncertainty_mc"),
        facts.get("rule", "simple"),
        rules.tolerance.section,
    )
    limit_mc = _limit_mc(rules, facts, point)
    result = verdict(deviation_mc, limit_mc, uncertainty_mc or 0, rule)
    found = list(check_readings(rules, facts, point))
    text = "deviation %s, " % _degrees(deviation_mc)
    if facts["class"] is None:
        pass
    elif limit_mc is None:
        found.append(Finding(NOTE, section, "no_limit", "class %s sets no limit" % facts["class"]))
        loosest_mc = widest_mc(facts["type"], at_mc, rules.tolerance.scheme)
        whose = "any class allows there" if loosest_mc else "the class allows at its nearest end"
        loosest_mc = loosest_mc or _nearest_limit_mc(rules, facts, at_mc) or 0
        if abs(deviation_mc) > loosest_mc:
            text += "more than the %s that %s" % (_degrees(loosest_mc), whose)
            found.append(Finding(NOTE, section, FAR_OFF, text))
    elif uncertainty_mc is None and rule != "simple":
        found.append(Finding(INCOMPLETE, section, "uncertainty", "the decision rule needs U"))
    elif result == FAIL:
        text += "tolerance " + _degrees(limit_mc)
        if rule != "simple":
            text += ", U " + _degrees(uncertainty_mc or 0)
        found.append(Finding(FAIL, section, "deviation", text))
    return {"tolerance_mc": limit_mc, "verdict": result}, found_at(point["nominal_mc"], found, word)


def check_test(rules: "Procedure", facts: "Facts", point: "Point") -> list[Finding]:
    """Readings for a test. A verification cannot overlook that they are outside the class."""
    if rules.calibration or point.get("withdrawn"):
        return found_at(point["nominal_mc"], check_readings(rules, facts, point), "Test at")
    found = judge_point(rules, facts, point, "Test at")[1]
    return [each for each in found if each.name != "no_limit"]


def check_readings(rules: "Procedure", facts: "Facts", point: "Point") -> "Iterator[Finding]":
    """Whether one set of readings was taken as the rules demand."""
    nominal_mc, at_mc = point["nominal_mc"], point["reference_mc"]
    section, top_mc = rules.points.section, plan.short_top_mc(rules, facts)
    if rules.short_points and top_mc is not None:
        section = rules.short_points.section
    if not facts["low_mc"] <= nominal_mc <= facts["high_mc"]:
        yield Finding(INVALID, section, "point_range", "outside the working range")
    elif top_mc is not None and nominal_mc > top_mc:
        yield Finding(INVALID, section, "point_range", "too hot for so short a probe")
    off_mc, text = abs(at_mc - nominal_mc), "the reference read %s, " % _degrees(at_mc)
    points_mc = facts.get("planned_mc") or [each["nominal_mc"] for each in facts["points"]]
    if off_mc > rules.near_mc:
        yield Finding(INVALID, section, "nominal", text + "over %s away" % _degrees(rules.near_mc))
    # One setting of the furnace must not stand for several points.
    elif any(t_mc != nominal_mc and abs(at_mc - t_mc) <= off_mc for t_mc in points_mc):
        yield Finding(INVALID, section, "nominal", text + "too near another point")
    yield from check_standard(section, point.get("certified_mc"), at_mc)
    probe_mc, reference_mc = point.get("spread_mc", 0), point.get("reference_spread_mc")
    limit_mc, spread_mc = _limit_mc(rules, facts, point), max(probe_mc, reference_mc or 0)
    # The mean of readings that never settled can lie within the tolerance by chance.
    if not rules.spread and limit_mc is not None and spread_mc > limit_mc:
        text = "spread %s, over the tolerance" % _degrees(spread_mc)
        yield Finding(INVALID, section, "spread", text)
    apart_mc = point.get("disagreement_mc", 0)
    # The difference is part of U, but simple acceptance takes no notice of that.
    if (
        facts.get("rule", "simple") == "simple"
        and limit_mc
        and abs(abs(point["deviation_mc"]) - limit_mc) < apart_mc
    ):
        text = "the standards differ by %s, which could turn the verdict" % _degrees(apart_mc)
        yield Finding(INVALID, section, "standard", text)
    if rules.soak:
        section, least_s = rules.soak
        if point["soak_s"] is None:
            yield Finding(INCOMPLETE, section, "soak", "soak time not recorded")
        elif point["soak_s"] < least_s:
            yield Finding(INVALID, section, "soak", "soaked for less than %d min" % (least_s // 60))
    if rules.readings:
        (section, fewest), count = rules.readings, point["readings"]
        if count < fewest or count % 2:
            text = "the number of readings is %d, must be even and at least %d" % (count, fewest)
            yield Finding(INCOMPLETE, section, "readings", text)
    if rules.spread:
        section, (numerator, denominator) = rules.spread
        uncertainty_mc = point.get("uncertainty_mc")
        if uncertainty_mc is None:
            yield Finding(INCOMPLETE, section, "spread", "uncertainty not recorded")
        elif spread_mc * denominator >= uncertainty_mc * numerator:
            shown = _degrees(spread_mc), numerator, denominator, _degrees(uncertainty_mc)
            text = "spread %s, must be under %d/%d of U = %s" % shown
            yield Finding(INVALID, section, "spread", text)
    if rules.steadiness:
        section, (numerator, denominator) = rules.steadiness
        moved_mc = probe_mc if reference_mc is None else reference_mc
        if limit_mc is not None and moved_mc * denominator > limit_mc * numerator:
            shown = _degrees(moved_mc), numerator, denominator, _degrees(limit_mc)
            text = "furnace moved %s, over %d/%d of %s" % shown
            yield Finding(INVALID, section, "steadiness", text)


def check_standard(section: str, span_mc: "Span | None", t_mc: int) -> "Iterator[Finding]":
    if span_mc and not reaches(span_mc, t_mc):
        text = "the standard is certified only from " + span_text(*span_mc)
        yield Finding(INVALID, section, "standard", text)


def _changed(set_up: "SetUp") -> "Kind":
    """A probe that changes too much fails only if it is judged. Its budget has the change."""
    return NOTE if set_up["class"] is None else FAIL


def check_stability(rules: "Procedure", facts: "Facts") -> "Iterator[Finding]":
    points_mc = [point["nominal_mc"] for point in facts["points"]]
    due = plan.stability_mc(rules, facts, points_mc + facts.get("planned_mc", []))
    if not rules.stability or not due:
        return
    at_mc, lowest_mc, highest_mc = due
    test = facts.get("stability")
    # A calibration may hold a probe where its document says, even above the working range.
    named_c = plan.for_type(rules.stability.highest_c, facts["type"])
    if rules.calibration and named_c and test and test["lowest_mc"] > highest_mc:
        below_mc, above_mc = rules.stability.window_mc
        if test["lowest_mc"] >= named_c * 1000 - below_mc:
            lowest_mc, highest_mc = named_c * 1000 - below_mc, named_c * 1000 + above_mc
    kind: Kind = INVALID
    text = ""
    if not test:
        kind, text = INCOMPLETE, "not recorded"
    elif test["nominal_mc"] != at_mc:
        text = "must be measured at " + _degrees(at_mc)
    elif not all(reaches(point.get("certified_mc"), at_mc) for point in facts["points"]):
        text = "measured beyond the standard's certificate"
    elif test["held_s"] < rules.stability.seconds:
        text = "held for less than %d min" % (rules.stability.seconds // 60)
    elif test["lowest_mc"] < lowest_mc or test["highest_mc"] > highest_mc:
        text = "must be held at " + span_text(lowest_mc, highest_mc)
    else:
        change_mc = abs(test["change_mc"])
        kind, changed = _changed(facts), "changed by %s, " % _degrees(change_mc)
        if rules.stability_under_mc and change_mc >= rules.stability_under_mc:
            text = changed + "must be under " + _degrees(rules.stability_under_mc)
        elif rules.stability_share:
            numerator, denominator = rules.stability_share
            limit_mc = _nearest_limit_mc(rules, facts, at_mc)
            if limit_mc is not None and change_mc * denominator > limit_mc * numerator:
                text = changed + "over %d/%d of %s" % (numerator, denominator, _degrees(limit_mc))
    if text:
        yield Finding(kind, rules.stability.section, "stability", "Stability test: " + text)


def check_homogeneity(rules: "Procedure", facts: "Facts") -> "Iterator[Finding]":
    if not rules.homogeneity:
        return
    section, _, limits_nv, (class_name, share) = rules.homogeneity
    change_nv, limit_nv = facts.get("homogeneity_nv"), plan.for_type(limits_nv, facts["type"])
    if change_nv is None:
        text = "Homogeneity not measured: budget %d %% of the class %s tolerance"
        yield Finding(NOTE, section, "homogeneity", text % (100 * share[0] // share[1], class_name))
    elif limit_nv and abs(change_nv) > limit_nv:
        text = "Homogeneity test: changed by %s µV, must be at most %s µV"
        text %= decimal(abs(change_nv)), decimal(limit_nv)
        yield Finding(_changed(facts), section, "homogeneity", text)
