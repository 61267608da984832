"""Checking another instrument: from the keys to the stored file and its report."""

import math
from pathlib import Path

import pytest
from pypdf import PdfReader

from support.command_line import tcmeter
from support.layout import LayoutWatch
from support.meters import select, shown, type_in
from tcmeter.measure.probe import Probe
from tcmeter.storage import checks, probes
from tcmeter_tools.sim.simulation import Simulation
from tcmeter_tools.sim.standins.files import MemoryFiles

FIXTURE = Path(__file__).parents[2] / "fixtures" / "check0001.rec"
STANDARD = Probe("STD", "K", [[0, 0], [400_000, -800]], 400)  # adds -0.5 at 250 °C


def comparing(limit="02.00", t_c=250, files=None, **settings):
    settings = {"probe1": "STD", "stable_s": 2} | settings
    meter = Simulation(ideal=True, settings=settings, files=files, keep_readings=False)
    probes.save(meter.hardware.disk, [STANDARD])
    meter.rig.probes[0].t_c = t_c
    meter.run(1)
    select(meter, "Check an instrument", "Compare")
    type_in(meter, limit)
    return meter


def enter(meter, reading):
    meter.press("ok")
    type_in(meter, reading)


def stored(meter, number=1):
    return checks.load(meter.hardware.disk, number, [])


def report(path):
    (page,) = PdfReader(path).pages
    return " ".join(page.extract_text().split())


@pytest.mark.parametrize(
    ("reading", "rule", "difference", "verdict"),
    [
        ("+0250.00", "four_outcome", "+0.50", "PASS"),
        ("+0247.50", "simple", "-2.00", "PASS"),
        ("+0247.49", "simple", "-2.01", "FAIL"),
        ("+0251.40", "four_outcome", "+1.90", "COND PASS"),
        ("+0251.40", "guard_band", "+1.90", "FAIL"),
        ("+0251.60", "four_outcome", "+2.10", "COND FAIL"),
    ],
)
def test_the_corrected_probe_is_the_reference(reading, rule, difference, verdict):
    meter = comparing(rule=rule)
    enter(meter, reading)
    lines = shown(meter).splitlines()
    assert "249.50°C" in lines[2] and lines[3].startswith("Δ" + difference) and lines[4] == verdict
    u_c = math.hypot(meter.meter.channels[0].uncertainty_mc() / 1000, 0.4)
    assert u_c <= float(lines[3].partition("±")[2]) <= u_c + 0.011


def test_fahrenheit_from_the_keys_to_the_report(tmp_path):
    meter = comparing("05.00", unit="F")  # 249.5 °C is 481.1 °F
    meter.meter.time.set_wall_time([2026, 3, 4, 9, 30, 0])
    meter.press("back")
    select(meter, "Name")
    type_in(meter, "F2 ")
    select(meter, "Compare")
    enter(meter, "+0490.00")
    assert "Δ+8.90" in shown(meter) and "FAIL" in shown(meter)
    (tmp_path / "check0001.rec").write_bytes(meter.files.contents["check0001.rec"])
    for _ in range(2):  # the second time changes nothing
        status, out, err = tcmeter("pull", tmp_path / "out", "--from", tmp_path)
        assert (status, err, "check0001.pdf" in out) == (0, "", True)
    text = report(tmp_path / "out" / "check0001.pdf")
    for part in ("F2", "2026-03-04 09:30", "490.00 481.10 +8.90", "±5.00", "outside the limit"):
        assert part in text
    assert "read 482.00 °F" in text and "adds −0.90 °F" in text and "SIMULATED" in text
    assert "°C" not in text


@pytest.mark.parametrize(
    ("settings", "change", "state"),
    [
        ({}, {"open": True}, "OPEN"),
        ({}, {"ramp_k_per_s": 0.5}, "SETTLING"),
        ({}, {"t_c": 450}, "OUT OF SPAN"),
        ({"probe1": "GONE"}, {}, "PROBE LOST"),
        ({"probe1": None}, {"t_c": 1350}, "NO CLASS"),
    ],
)
def test_a_probe_that_cannot_be_relied_on_takes_no_reading(settings, change, state):
    meter = comparing(**settings)
    for name, value in change.items():
        setattr(meter.rig.probes[0], name, value)
    meter.keys("wait:6 ok*8")
    assert state in shown(meter) and not stored(meter)


@pytest.mark.parametrize("change", [{"t_c": 251}, {"open": True}])
def test_a_probe_that_changes_during_the_typing_spoils_the_reading(change):
    meter = comparing()
    meter.press("ok")
    for name, value in change.items():
        setattr(meter.rig.probes[0], name, value)
    meter.keys("wait:6 ok*7")  # by now it is stable again, elsewhere
    assert "has changed" in shown(meter) and not stored(meter)


def test_without_a_certificate_the_probes_tolerance_joins_u():
    meter = comparing(probe1=None, t_c=1000)
    enter(meter, "+1000.00")
    assert stored(meter)["probe_uncertainty_mc"] == pytest.approx(2 * 7500 / math.sqrt(3), abs=3)
    assert "COND PASS" in shown(meter)


def test_the_limit_is_remembered_and_erasing_asks(monkeypatch):
    layout = LayoutWatch(monkeypatch)
    meter = comparing("50.00")
    enter(meter, "-0270.00")
    meter.restart()
    select(meter, "Check an instrument", "Compare")
    meter.run(3)
    enter(meter, "+2315.00")
    assert stored(meter, 2)["limit_mc"] == 50_000
    meter.press("ok")
    select(meter, "Stored checks", "Check 1")
    meter.keys("down ok ok")
    assert stored(meter)
    meter.press("up")
    assert meter.hardware.disk.numbers("check") == [2] and not layout.faults | layout.shortened


def test_a_full_memory_gives_no_verdict():
    meter = comparing(files=MemoryFiles(7 * 4096))
    while meter.files.free_blocks():
        meter.files.contents[f"filler{meter.files.free_blocks()}"] = bytearray(1)
    enter(meter, "+0250.00")
    assert "not saved" in shown(meter) and "PASS" not in shown(meter)


def test_a_damaged_check_is_kept_aside_with_its_number():
    files = MemoryFiles()
    files.contents["check0007.rec"] = bytearray(b"nonsense")
    meter = Simulation(ideal=True, files=files, settings={"stable_s": 2})
    meter.keys("wait:1 ok up ok wait:2")
    assert "check0007.rec" in shown(meter)
    meter.keys("ok ok ok*4 ok ok*7")
    assert files.contents["check0007.rec.bad1"] == b"nonsense" and stored(meter, 8)


def test_version_1_still_gives_its_report_and_can_be_deleted(tmp_path):
    (tmp_path / FIXTURE.name).write_bytes(FIXTURE.read_bytes())
    assert tcmeter("pull", tmp_path / "out", "--from", tmp_path, "--delete").err == ""
    assert "251.00 249.50 +1.50" in report(tmp_path / "out" / "check0001.pdf")
    assert not (tmp_path / FIXTURE.name).exists()
