import copy
import io
import json
import zlib
from pathlib import Path

import pytest
from scipy.optimize import brentq

from support.runs import on_host
from tcmeter import Thermocouple
from tcmeter.procedures import record
from tcmeter.storage import documents, runs
from tcmeter_tools.sim.probe import reference_emf_uv

FIXTURES = Path(__file__).parents[2] / "fixtures"
SAMPLE = (FIXTURES / "run0001.rec").read_bytes()


def test_a_version_1_record_still_opens():
    """It is of a simulated probe that read high by t² / 150000."""
    run = record.decode(SAMPLE)
    deviations_mc = [point["deviation_mc"] for point in record.facts(run)["points"]]
    assert deviations_mc == pytest.approx([t * t / 150 for t in (200, 400, 600, 800)], abs=10)
    assert on_host(run)["outcome"] == run["outcome"] == "fail"


def test_a_version_2_record_opens():
    """It is of a simulated probe that read 0.8 K high, on a meter that was warming up."""
    run = record.decode((FIXTURES / "run0002.rec").read_bytes())
    deviations_mc = [point["deviation_mc"] for point in record.facts(run)["points"]]
    assert deviations_mc == pytest.approx([800] * 4, abs=200)
    assert run["version"] == 2 and run["sets"][0]["probe"]["lag_mc"] > 0
    assert on_host(run)["outcome"] == run["outcome"] == "pass"


def test_an_edited_or_newer_record_is_refused():
    with pytest.raises(ValueError, match="checksum"):
        record.decode(SAMPLE.replace(b'"fail"', b'"pass"'))
    with pytest.raises(ValueError, match="newer"):
        record.decode(documents.encode("run", 3, record.decode(SAMPLE) | {"version": 3}))


@pytest.mark.parametrize("count", [0, 1, 2, 3, 16])
def test_the_meter_reads_a_set_at_a_time_what_any_json_reader_sees(count):
    run = json.loads(SAMPLE.splitlines()[0]) | {"version": 2, "serial": 'a\t"b"]}'}
    run["sets"] = (run["sets"] * 4)[:count]
    data = record.encode(run)
    line, checksum = data.splitlines()
    assert json.loads(line) == run == runs.read(io.BytesIO(data))
    assert int(checksum, 16) == zlib.crc32(line)
    assert max(map(len, data.split(b"\t"))) < 2000


@pytest.mark.parametrize("name", ["run0001.rec", "run0002.rec"])
def test_the_meter_reads_a_record_without_tabs(name):
    data = (FIXTURES / name).read_bytes()
    assert b"\t" not in data
    assert runs.read(io.BytesIO(data)) == json.loads(data.splitlines()[0])


def test_the_meter_refuses_any_damage_to_its_record():
    data = record.encode(record.decode(SAMPLE))
    for at in range(len(data) - 1):
        for other in (b"", b"\t", b"\n", bytes([data[at] ^ 1])):
            if other != data[at : at + 1]:
                with pytest.raises(ValueError):
                    runs.read(io.BytesIO(data[:at] + other + data[at + 1 :]))
        with pytest.raises(ValueError):
            runs.read(io.BytesIO(data[:at]))


def places(value, path=()):
    keys = value if isinstance(value, dict) else range(bool(value)) if type(value) is list else ()
    for key in keys:
        yield (*path, key)
        yield from places(value[key], (*path, key))


@pytest.mark.parametrize("wrong", [None, True, -1, 10**12, 1.5, "x", [], {}, [[]]])
def test_no_wrong_value_gets_past_as_anything_but_a_value_error(wrong):
    sound, refused = json.loads(SAMPLE.splitlines()[0]), 0
    for *path, last in places(sound):
        holder = spoilt = copy.deepcopy(sound)
        for key in path:
            holder = holder[key]
        holder[last] = wrong
        try:
            on_host(record.decode(documents.encode("run", 1, spoilt)))
        except ValueError:
            refused += 1
    assert refused > 30


@pytest.mark.parametrize(
    "letter, nominal_c, furnace_c, error_c",
    [("K", 600, 619, 3), ("R", 300, 281, -1), ("T", -200, -190, 2.5), ("B", 900, 900, 0.1)],
)
def test_reduction_to_the_point_agrees_with_the_reference_functions(
    letter, nominal_c, furnace_c, error_c
):
    emf_uv = reference_emf_uv(letter, furnace_c + error_c)
    moved_uv = emf_uv + reference_emf_uv(letter, nominal_c) - reference_emf_uv(letter, furnace_c)
    true_c = brentq(lambda t: reference_emf_uv(letter, t) - moved_uv, nominal_c - 9, nominal_c + 9)
    figures = round(emf_uv * 1000), furnace_c * 1000, nominal_c * 1000
    deviation_mc = record.deviation_mc(Thermocouple(letter), *figures)
    assert deviation_mc == pytest.approx((true_c - nominal_c) * 1000, abs=3)


def test_a_point_at_the_very_end_of_the_types_range():
    emf_nv = round(reference_emf_uv("T", 402.5) * 1000)
    deviation_mc = record.deviation_mc(Thermocouple("T"), emf_nv, 400_500, 400_000)
    assert deviation_mc == pytest.approx(2_000, abs=5)


def test_spreads_are_highest_minus_lowest():
    run = record.decode(SAMPLE)
    taken = run["sets"][1]
    taken["probe"]["emf_nv"] = [15_000_000] * 7 + [15_042_241]  # type K: 42.241 µV/K at 400 °C
    taken["reference_mc"] = [399_900, 400_200] * 4
    point = record.facts(run)["points"][1]
    assert point["spread_mc"] == pytest.approx(1000, abs=1)
    assert (point["reference_spread_mc"], point["reference_mc"]) == (300, 400_050)
