"""The record of a run, /data/runNNNN.rec, and the facts that it holds.

storage/runs.py reads and writes the file. _RECORD below is its layout.
"""

from tcmeter.measure.reading import shared_thermocouple
from tcmeter.procedures import certified_mc
from tcmeter.storage import documents, runs
from tcmeter.thermometry.decision import RULES
from tcmeter.thermometry.thermocouple import TYPES, Thermocouple

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tcmeter.procedures.shapes import Facts, Point, Record

# A layout is a type, a range of integers, a set of choices, a dict of layouts, or a list:
# [layout] for any number of them, [None, layout] for one that may be null.
_T = (-273_150, 2_400_000)
_EMF = (-200_000_000, 200_000_000)
_COUNT = (0, 999_999_999)
_TEXT = [None, str]
_CHANNEL = {
    "setup": _COUNT,  # an index into "setups"
    "cold_junction_source": str,
    "meter_uncertainty_mc": [None, _COUNT],  # the meter's own, k = 2
    # One entry a reading, in each list:
    "raw_nv": [_EMF],  # before the meter's trim
    "emf_nv": [_EMF],  # at the terminals, trimmed, with no probe correction
    "cold_junction_mc": [(-40_000, 125_000)],
}
_SET = {
    # "before" and "after" are the stability test; "withdrawn" is the homogeneity test, and is
    # compared with the point of the same temperature.
    "purpose": {"point", "before", "after", "withdrawn"},
    "nominal_mc": _T,
    "time": _TEXT,
    "soak_s": _COUNT,
    "uncertainty_mc": [None, _COUNT],  # expanded, as typed by the operator
    "probe": _CHANNEL,
    "standard": [None, _CHANNEL],
    "reference_mc": [_T],  # channel 2's corrected readings, or the one that was typed
}
_RECORD = {
    "number": (1, 9999),
    "serial": str,
    "firmware": str,
    "simulated": bool,
    "started": _TEXT,  # "2026-01-31T09:30:00"; null unless the clock was set
    "ended": _TEXT,
    "outcome": _TEXT,  # the meter's; null while the run is open
    "procedure": str,
    "type": set(TYPES),
    "class": _TEXT,
    "rule": set(RULES),
    "standard": bool,
    "low_mc": _T,
    "high_mc": _T,
    "immersion_mm": _COUNT,
    "reference": {"channel2", "typed"},
    "planned_mc": [_T],
    "answers_milli": dict,  # true, false, or thousandths of the unit that ends the name
    "setups": [{"probe": [None, {"points": [[_T]]}]}],  # each channel's setup.describe()
    "sets": [_SET],
    "hold": [None, {"held_s": _COUNT, "lowest_mc": _T, "highest_mc": _T}],
    "resumed": _COUNT,  # how often the run was taken up again after the meter had been off
    "repeated": _COUNT,  # how many sets the operator discarded
}


def encode(record: "Record") -> bytes:
    return b"".join(runs.pieces(record))


def decode(data: bytes) -> "Record":
    """The record in a file's bytes. Raises ValueError, naming the cause."""
    return checked(documents.decode(data, "run", runs.VERSION))


def checked(document: dict[str, object]) -> "Record":
    record: Record = document  # type: ignore[assignment]
    _check(record, _RECORD, "record")
    for name, answer in record["answers_milli"].items():
        if type(answer) is not bool:
            _check(answer, (-_COUNT[1], _COUNT[1]), name)
    for taken in record["sets"]:
        standard = taken["standard"]
        count = len(taken["probe"]["emf_nv"])
        sound = count > 0 and len(taken["reference_mc"]) == (count if standard else 1)
        for channel in (taken["probe"], standard or taken["probe"]):
            _check(channel.get("lag_mc", 0), (0, 125_000), "lag_mc")  # version 1 has none
            sound = sound and channel["setup"] < len(record["setups"])
            for column in (channel["raw_nv"], channel["emf_nv"], channel["cold_junction_mc"]):
                sound = sound and len(column) == count
        if not sound:
            raise ValueError("a set of readings is not whole")
    return record


def _check(value: object, layout: object, name: str) -> None:
    if isinstance(layout, list) and layout[0] is None:
        if value is not None:
            _check(value, layout[1], name)
    elif isinstance(layout, list) and isinstance(value, list):
        items = value
        if isinstance(layout[0], tuple) and set(map(type, value)) == {int}:
            items = [min(value), max(value)]  # most of a record, and a board is slow at calls
        for item in items:
            _check(item, layout[0], name)
    elif isinstance(layout, dict) and isinstance(value, dict):
        for key in layout:
            _check(value.get(key, ()), layout[key], key)
    elif not (
        type(value) is layout
        or (isinstance(layout, set) and type(value) is str and value in layout)
        or (isinstance(layout, tuple) and type(value) is int and layout[0] <= value <= layout[1])
    ):
        raise ValueError("its %s is missing or wrong" % name)


def mean(values: list[int]) -> int:
    first = values[0]  # differences from it keep the sum small
    return first + (2 * sum(value - first for value in values) + len(values)) // (2 * len(values))


def _divide_mc(emf_nv: int, seebeck_nv_per_k: int) -> int:
    whole, rest = divmod(emf_nv, seebeck_nv_per_k)
    return whole * 1000 + (rest * 1000 + seebeck_nv_per_k // 2) // seebeck_nv_per_k


def nearest_mc(thermocouple: Thermocouple, t_mc: int) -> int:
    """The temperature, or the end of the type's range that it is beyond."""
    return max(thermocouple.lowest_mc, min(t_mc, thermocouple.highest_mc))


def excess_nv(thermocouple: Thermocouple, emf_nv: int, reference_mc: int) -> int:
    """How far a probe's EMF (reference junction at 0 °C) is above the reference function's."""
    inside_mc = nearest_mc(thermocouple, reference_mc)
    beyond_nv = 0
    if inside_mc != reference_mc:  # a furnace set to the very end of the type's range
        beyond_nv = thermocouple.seebeck_nv_per_k(inside_mc) * (reference_mc - inside_mc) // 1000
    return emf_nv - thermocouple.emf_nv(inside_mc) - beyond_nv


def deviation_mc(
    thermocouple: Thermocouple, emf_nv: int, reference_mc: int, nominal_mc: int
) -> int:
    """Probe minus reference, had the furnace been at `nominal_mc`.

    The EMF (reference junction at 0 °C) is moved by the mean Seebeck coefficient between the two
    temperatures. Raises OutOfRange if the point is outside the type's range.
    """
    above_nv = excess_nv(thermocouple, emf_nv, reference_mc)
    try:
        return thermocouple.temperature_mc(thermocouple.emf_nv(nominal_mc) + above_nv) - nominal_mc
    except ValueError:  # the probe reads past the end of the type's range
        return _divide_mc(above_nv, _slope(thermocouple, nominal_mc))


def _slope(thermocouple: Thermocouple, t_mc: int) -> int:
    return max(thermocouple.seebeck_nv_per_k(t_mc), 1)  # type B's is not positive below 21 °C


def facts(record: "Record") -> "Facts":
    """The judge's facts. The probe's own corrections play no part.

    "points" are in the order of the record's sets of that purpose. Raises ValueError for a
    nominal temperature that the type does not have.
    """
    found: Facts = {
        "type": record["type"],
        "class": record["class"],
        "rule": record["rule"],
        "standard": record["standard"],
        "low_mc": record["low_mc"],
        "high_mc": record["high_mc"],
        "immersion_mm": record["immersion_mm"],
        "planned_mc": record["planned_mc"],
        "answers": record["answers_milli"],
        "points": [],
        "test_points": [],
    }
    thermocouple = shared_thermocouple(record["type"])
    last = {}
    for taken in record["sets"]:
        probe, standard = taken["probe"], taken["standard"]
        emfs_nv = referred_nv(thermocouple, probe["emf_nv"], probe["cold_junction_mc"])
        point = reduce(thermocouple, taken["nominal_mc"], emfs_nv, taken["reference_mc"])
        point["soak_s"], point["uncertainty_mc"] = taken["soak_s"], taken["uncertainty_mc"]
        if standard:
            certificate = record["setups"][standard["setup"]]["probe"]
            point["certified_mc"] = certified_mc(certificate["points"] if certificate else [])
        else:
            point["reference_spread_mc"] = None  # one typed value shows none
        point["withdrawn"] = taken["purpose"] == "withdrawn"
        last[taken["purpose"]] = point
        (found["points"] if taken["purpose"] == "point" else found["test_points"]).append(point)
    before, hold, after = last.get("before"), record["hold"], last.get("after")
    if before and hold and after and before["nominal_mc"] == after["nominal_mc"]:
        found["stability"] = {
            "nominal_mc": after["nominal_mc"],
            "change_mc": after["deviation_mc"] - before["deviation_mc"],
            "held_s": hold["held_s"],
            "lowest_mc": hold["lowest_mc"],
            "highest_mc": hold["highest_mc"],
        }
    withdrawn = last.get("withdrawn")
    for point in found["points"]:
        if withdrawn and point["nominal_mc"] == withdrawn["nominal_mc"]:
            immersed_nv, withdrawn_nv = (
                excess_nv(thermocouple, each["emf_nv"], each["reference_mc"])
                for each in (point, withdrawn)
            )
            found["homogeneity_nv"] = withdrawn_nv - immersed_nv
    return found


def referred_nv(
    thermocouple: Thermocouple, emfs_nv: list[int], cold_junctions_mc: list[int]
) -> list[int]:
    """Each EMF, had the reference junction been at 0 °C."""
    readings = zip(emfs_nv, cold_junctions_mc)
    return [emf_nv + thermocouple.cold_junction_emf_nv(t_mc) for emf_nv, t_mc in readings]


def reduce(
    thermocouple: Thermocouple, nominal_mc: int, emfs_nv: list[int], references_mc: list[int]
) -> "Point":
    """What the readings alone give. The EMFs are referred to 0 °C."""
    emf_nv, reference_mc = mean(emfs_nv), mean(references_mc)
    inside_mc = nearest_mc(thermocouple, reference_mc)
    return {
        "nominal_mc": nominal_mc,
        "reference_mc": reference_mc,
        "emf_nv": emf_nv,
        "deviation_mc": deviation_mc(thermocouple, emf_nv, reference_mc, inside_mc),
        "readings": len(emfs_nv),
        "spread_mc": _divide_mc(max(emfs_nv) - min(emfs_nv), _slope(thermocouple, nominal_mc)),
        "reference_spread_mc": max(references_mc) - min(references_mc),
        "soak_s": None,
        "uncertainty_mc": None,
    }
