"""A run's next step: what the operator is told, and what `Watch.begin` needs."""

from tcmeter.compat import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tcmeter.interfaces import Order, Step
    from tcmeter.procedures.run import Run

_READINGS = const(8)
_WORDING: "dict[Step, tuple[str, str]]" = {
    "point": ("", "Set the furnace to %d °C."),
    "before": ("Stability 1/3", "Set the furnace to %d °C, for readings before the hold."),
    "hold": ("Stability 2/3", "Bring the furnace to %d °C, then go on. It is held there"),
    "after": ("Stability 3/3", "Set the furnace to %d °C, for readings after the hold."),
    "withdrawn": ("Homogeneity", "Stay at %d °C. Withdraw the probe, but not the standard,"),
}


def next_order(run: "Run") -> "Order":
    rules = run.rules
    purpose, nominal_mc = run.steps()[run.done]
    near_mc, wait_s = rules.near_mc, rules.soak.seconds if rules.soak else 0
    title, instruction = _WORDING[purpose]
    instruction %= (nominal_mc + 500) // 1000
    if rules.stability and purpose == "hold":
        near_mc, wait_s = sum(rules.stability.window_mc) // 2, rules.stability.seconds
        instruction += " for %d min." % (wait_s // 60)
    elif rules.homogeneity and purpose == "withdrawn":
        instruction += " by %d mm." % rules.homogeneity.withdrawal_mm
    count = len(run.facts["points"]) + 1, len(run.facts["planned_mc"])
    return {
        "title": title or "Point %d/%d" % count,
        "instruction": instruction,
        "purpose": purpose,
        "nominal_mc": nominal_mc,
        "near_mc": near_mc,
        "wait_s": wait_s,
        "readings": max(_READINGS, rules.readings.fewest + 1 & ~1 if rules.readings else 0),
        "type": run.facts["type"],
        "typed": run.typed,
        "ice": bool(run.facts["answers"].get(rules.ice_bath_question or "")),
        "needs_uncertainty": bool(rules.spread) or run.facts["rule"] != "simple",
        "uncertainty_mc": None,
    }
