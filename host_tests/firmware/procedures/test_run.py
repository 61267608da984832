"""Runs on the simulated meter, driven by its four keys."""

import random
from pathlib import Path

import pytest

from support import screen
from support.runs import bench, on_host, resume, stored, watching
from support.unix_port import on_cpython, on_micropython
from support.work import found
from tcmeter import procedures
from tcmeter.measure.probe import Probe
from tcmeter.procedures import judge, record
from tcmeter.storage import runs
from tcmeter_tools.sim.probe import reference_emf_uv

QUICK_KP = {"metal_sheath": False, "compared_with_last": True, "change_since_last_c": 0.2}
SMALL_RANGE = {"Range from": 0, "Range to": 400}


def shown(operator):
    return screen.text(operator.simulation.pixels())


def deviations_c(run):
    return [point["deviation_mc"] / 1000 for point in record.facts(run)["points"]]


def test_only_the_standard_is_corrected():
    operator = bench(
        lambda t_c: 0.5,
        stored_probes=[
            Probe("OLD", "K", [[0, -500], [900_000, -500]]),
            Probe("STD", "S", [[0, 2_000], [900_000, 2_000]]),
        ],
        settings={"type2": "S", "probe1": "OLD", "probe2": "STD"},
    )
    operator.furnace_offset_c = 3
    operator.simulation.send("SYST:DATE 2026,3,4;TIME 9,30,0\n")
    operator.set_up("WR")
    operator.work()
    run = stored(operator)
    assert deviations_c(run) == pytest.approx([0.5 - 2] * 4, abs=0.03)
    assert [setup["probe"]["name"] for setup in run["setups"]] == ["OLD", "STD"]
    assert (run["simulated"], run["started"][:15]) == (True, "2026-03-04T09:3")
    terminals_c = operator.simulation.rig.board_c
    true_uv = reference_emf_uv("K", 203.5) - reference_emf_uv("K", terminals_c)
    assert run["sets"][0]["probe"]["raw_nv"] == pytest.approx([true_uv * 1000] * 8, abs=100)
    assert operator.simulation.meter.run is None


def test_a_power_cut_after_every_step_loses_nothing():
    operator = bench(lambda t_c: t_c / 1000)
    operator.set_up("WR")
    contents, cuts = operator.simulation.files.contents, 0
    while True:
        before = bytes(contents["run0001.rec"])
        operator.work(lambda before=before: contents["run0001.rec"] != before)
        if stored(operator)["outcome"]:
            break
        resume(operator)
        cuts += 1
        if operator.title.startswith("Run"):
            break
    run = stored(operator)
    assert (run["outcome"], run["resumed"], cuts) == ("pass", 16, 16)  # 12 answers and 4 points
    assert deviations_c(run) == pytest.approx([0.2, 0.4, 0.6, 0.8], abs=0.01)
    assert run["started"] is None and run["sets"][0]["time"] is None


def test_a_power_cut_while_saving_keeps_the_step_before():
    class Cut(BaseException):
        pass

    def cut(blocks):
        raise Cut

    operator = bench()
    files = operator.simulation.files
    operator.set_up("WR")
    watching(operator, "Point 2/4")
    spend, files.spend = files.spend, cut
    with pytest.raises(Cut):
        operator.work()
    files.spend = spend
    resume(operator)
    assert operator.title == "Point 2/4"
    assert len(stored(operator)["sets"]) == 1


@pytest.mark.parametrize("upset", ["power", "furnace", "fault", "setting"])
def test_a_broken_soak_starts_again(upset):
    operator = bench(answers=QUICK_KP)
    simulation = operator.simulation
    operator.set_up("KP", SMALL_RANGE)
    watching(operator, "Point 1/3")
    operator.wait(1100)
    assert "Soak 0:01:" in shown(operator)
    if upset == "power":
        resume(operator)
        watching(operator, "Point 1/3")
    elif upset == "furnace":
        operator.set_furnace(20.5)
        operator.wait(2)
        assert "Needs -20 to 20 °C" in shown(operator)
        operator.set_furnace(0)
    elif upset == "fault":
        simulation.rig.set_fault("open")
        operator.wait(13)
        assert "OPEN" in shown(operator)
        simulation.rig.set_fault("open", False)
        operator.wait(2)
    else:
        simulation.meter.settings.set("mains", 60)
    operator.wait(200)
    operator.press("ok")  # it must not cut the soak short
    assert "Soak 0:16:" in shown(operator)
    assert stored(operator)["sets"] == []


def test_a_fault_during_the_readings_discards_them_but_not_the_soak():
    operator = bench(answers=QUICK_KP)
    operator.set_up("KP", SMALL_RANGE)
    watch = watching(operator, "Point 1/3")
    operator.work(lambda: watch.phase == "reading")
    operator.simulation.rig.set_fault("overvoltage")
    operator.wait(2)
    operator.simulation.rig.set_fault("overvoltage", False)
    operator.wait(3)
    assert "Settling" in shown(operator)
    operator.work(lambda: operator.title.startswith("At"))
    assert deviations_c(stored(operator)) == pytest.approx([0], abs=0.01)


def test_a_whole_calibration_measures_drift_and_inhomogeneity():
    operator = bench(answers={"metal_sheath": False})
    operator.set_up("KP", SMALL_RANGE)
    watching(operator, "Stability 2/3")
    assert operator.furnace_c == 390
    operator.error_c = lambda t_c: 0.7
    operator.work(lambda: operator.title == "Homogeneity")
    operator.error_c = lambda t_c: 1.0
    operator.work()
    run = stored(operator)
    facts = record.facts(run)
    assert facts["stability"]["change_mc"] == pytest.approx(700, abs=10)
    assert 7200 <= facts["stability"]["held_s"] < 7300
    step_uv = reference_emf_uv("K", 401) - reference_emf_uv("K", 400.7)
    assert facts["homogeneity_nv"] == pytest.approx(step_uv * 1000, abs=100)
    assert [point["uncertainty_mc"] for point in facts["points"]] == [1500] * 3
    assert run["outcome"] == on_host(run)["outcome"] == "calibrated"
    assert "CALIBRATED" in shown(operator)
    assert operator.simulation.drawn_outside == []


def test_a_typed_reference_and_a_probe_that_drifts_in_the_hold():
    operator = bench(answers={"metal_sheath": False}, settings={"channels": 1}, adc="max31856")
    operator.furnace_offset_c = -4
    operator.set_up("MUS", {"Type": "J", "Range to": 300})
    operator.simulation.rig.probes[0].type = "J"
    watching(operator, "Stability 2/3")
    operator.wait(3000)
    resume(operator)
    watching(operator, "Stability 2/3")
    operator.wait(30)
    assert "Hold 1:59:" in shown(operator)
    operator.error_c = lambda t_c: 0.6  # a third of 1.5 is allowed
    operator.work()
    run = stored(operator)
    assert run["hold"]["lowest_mc"] == pytest.approx(296_000, abs=50)
    assert (run["sets"][0]["reference_mc"], run["sets"][0]["standard"]) == ([296_000], None)
    assert deviations_c(run) == pytest.approx([0.6] * 3, abs=0.05)
    assert (run["outcome"], found(on_host(run), "stability")) == ("fail", [("fail", "13")])


def test_the_run_goes_on_behind_the_live_screen_and_keeps_the_meter_on():
    operator = bench(answers=QUICK_KP, settings={"off_min": 5})
    operator.simulation.usb = False
    operator.set_up("KP", SMALL_RANGE)
    watching(operator, "Point 1/3")
    operator.simulation.keys("back:1")
    operator.wait(1300)
    for _ in range(3):
        operator.wait(15)
    assert len(stored(operator)["sets"]) == 1
    assert operator.simulation.meter.ui.warnings == ["Run 1 needs you: Menu, Procedure"]
    operator.press("ok")
    operator.open_procedures()
    operator.pick("Continue")
    assert "RECORDED" in shown(operator)
    assert stored(operator)["resumed"] == 0


def test_an_unsteady_furnace_is_waited_for_and_its_readings_can_be_repeated():
    operator = bench()
    operator.set_up("WR")
    watch = watching(operator, "Point 1/4")
    for probe in operator.simulation.rig.probes:
        probe.t_c = lambda seconds: 195 + seconds / 30
    operator.wait(120)
    assert watch.phase == "waiting"
    operator.press("ok")
    operator.work(lambda: operator.title == "At 200 °C")
    assert "INVALID" in shown(operator) and "PASS" not in shown(operator)
    operator.press("up", "up")
    operator.work()
    run = stored(operator)
    assert (run["outcome"], run["repeated"], len(run["sets"])) == ("pass", 1, 4)


@pytest.mark.parametrize(
    "answers, outcome", [({"undamaged": False}, "fail"), ({"room_c": 25.1}, "invalid")]
)
def test_a_bad_answer_ends_a_verification(answers, outcome):
    operator = bench(answers=answers)
    operator.set_up("WR")
    operator.work()
    assert stored(operator)["outcome"] == outcome
    assert outcome.upper() in shown(operator)


def test_a_slip_in_an_answer_can_be_taken_back():
    operator = bench()
    operator.set_up("WR")
    operator.press("up", "down", "ok", "ok", "back", "back")  # no; but OK, OK does not keep it
    assert stored(operator)["answers_milli"] == {"matches_description": True}
    operator.press("back")
    operator.pick("Undo")
    operator.press("up")
    assert stored(operator)["answers_milli"] == {}


def test_abandoning_and_erasing_need_a_confirmation():
    operator = bench()
    operator.set_up("WR")
    watching(operator, "Point 2/4")
    operator.press("back")
    operator.pick("Abandon")
    operator.press("ok", "back")
    assert stored(operator)["outcome"] is None
    operator.press("ok", "up")
    assert stored(operator)["outcome"] == "incomplete"
    assert operator.simulation.meter.run is None
    operator.press("back")
    operator.pick("Records")
    operator.pick("Run 1")
    assert "INCOMPLETE" in shown(operator) and "1/4 points" in shown(operator)
    operator.press("up", "ok")
    assert "PASS" in shown(operator)
    operator.press("back", "back", "ok", "ok")
    assert "run0001.rec" in operator.simulation.files.contents
    operator.press("up")
    assert "run0001.rec" not in operator.simulation.files.contents


def test_points_can_be_adjusted_but_not_below_the_rules():
    operator = bench()
    operator.set_up("WR", start=False)
    for label in ("Points", "400", "Remove"):
        operator.pick(label)
    operator.press("back")
    operator.pick("Start")
    assert operator.title == "Section 8.1"
    operator.press("back")
    operator.pick("Points")
    operator.pick("Add")
    operator.type_number(-40)
    operator.press("back")
    operator.pick("Start")
    assert operator.title == "Section 8.1"  # an extra point replaces none
    operator.press("back")
    operator.pick("Points")
    operator.pick("Add")
    operator.type_number(400)
    operator.press("back")
    operator.pick("Start")
    operator.press("ok")
    assert stored(operator)["planned_mc"] == [-40_000, 200_000, 400_000, 600_000, 800_000]


@pytest.mark.parametrize("top_mc, starts", [(780_000, True), (779_999, False)])
def test_a_plan_beyond_the_standards_certificate_is_refused_before_the_work(top_mc, starts):
    standard = Probe("STD", "K", [[0, 0], [top_mc, 0]])
    operator = bench(stored_probes=[standard], settings={"probe2": "STD"})
    operator.set_up("WR", start=False)
    operator.pick("Start")
    assert (operator.screen.hints[3] == "START") == starts
    assert ("certified only from 0" in operator.text) != starts


@pytest.mark.parametrize(
    "name, value, trouble",
    [
        ("type1", "J", "T1 has the wrong type"),
        ("channels", 1, "Switch T2 on"),
        ("filter", True, "Switch the filter off"),
        ("probe2", "GONE", "T2's probe is lost"),
        ("probe2", "COOL", "Outside T2's span"),
        ("cold_junction", "auto", "Ice bath: fix the CJ"),
        ("fixed_cold_junction_mc", 501, "Ice bath: CJ is not 0"),
    ],
)
def test_no_readings_are_taken_with_a_wrong_set_up(name, value, trouble):
    operator = bench(
        answers={"ice_bath": True, "ice_thermometer_c": 0.01},
        stored_probes=[Probe("COOL", "K", [[0, 0], [179_999, 0]])],
        settings={"cold_junction": "fixed"},
    )
    operator.simulation.rig.board_c = 0
    operator.set_up("WR")
    watching(operator, "Point 1/4")
    operator.simulation.meter.settings.set(name, value)
    operator.wait(120)
    operator.press("ok")
    assert trouble in shown(operator)
    assert stored(operator)["sets"] == []


def test_readings_that_a_full_disk_refuses_are_kept_until_there_is_room():
    operator = bench()
    files = operator.simulation.files
    operator.set_up("WR")
    watching(operator, "Point 1/4")
    files.contents["ballast"] = bytearray(files.free_blocks() * 4096)
    operator.work(lambda: "could not be saved" in operator.text)
    operator.press("ok")
    assert "Memory is full" in operator.simulation.meter.ui.warnings[0]
    del files.contents["ballast"]
    operator.press("ok", "ok")
    assert len(stored(operator)["sets"]) == 1


@pytest.mark.parametrize("seed", range(4))
def test_a_run_ends_the_same_however_often_ram_or_flash_runs_out(seed, monkeypatch):
    chance, operator, warned = random.Random(seed), bench(lambda t_c: 0.5), []
    meter = operator.simulation.meter

    def failing(function, errors):
        def call(*arguments):
            if chance.random() < 0.3:
                raise chance.choice(errors)
            return function(*arguments)

        return call

    def dismiss():
        warned.extend(meter.ui.warnings)
        meter.ui.warnings.clear()

    operator.set_up("WR")
    operator.on_screen = dismiss
    watching(operator, "Point 1/4")
    monkeypatch.setattr(runs, "pieces", failing(runs.pieces, [MemoryError, OSError]))
    monkeypatch.setattr(runs, "read", failing(runs.read, [MemoryError]))
    monkeypatch.setattr(judge, "judge", failing(judge.judge, [MemoryError]))
    operator.work()
    run = stored(operator)
    assert (run["outcome"], run["resumed"], run["repeated"]) == ("pass", 0, 0)
    assert deviations_c(run) == pytest.approx([0.5] * 4, abs=0.02)
    assert any("RAM" in text for text in warned) and meter.run is None


@pytest.mark.parametrize("going_on", [False, True])
def test_a_run_that_cannot_be_abandoned_on_a_full_disk_stays_as_it_was(going_on):
    operator = bench()
    simulation = operator.simulation
    operator.set_up("WR")
    if going_on:
        operator.press("back")
    else:
        simulation.restart()
        operator.open_procedures()
    simulation.files.contents["ballast"] = bytearray(simulation.files.free_blocks() * 4096)
    operator.pick("Abandon")
    operator.press("up")
    meter = simulation.meter
    assert "Memory is full" in meter.ui.warnings[0] and stored(operator)["outcome"] is None
    assert (meter.run is not None, meter.settings["open_run"]) == (going_on, 1)
    assert operator.menu.rows[0][0] == ("Continue run 1" if going_on else "Resume run 1")


def test_a_failed_abandon_leaves_the_step_going_on():
    operator = bench()
    operator.set_up("WR")
    watch, files = watching(operator, "Point 1/4"), operator.simulation.files
    files.contents["ballast"] = bytearray(files.free_blocks() * 4096)
    operator.press("back")
    operator.pick("Abandon")
    operator.press("up")
    assert operator.simulation.meter.run is watch and watch.phase == "waiting"


def test_a_record_too_large_for_the_ram_is_kept_and_the_menu_still_opens(monkeypatch):
    def read(file):
        raise MemoryError

    operator = bench()
    operator.set_up("WR")
    monkeypatch.setattr(runs, "read", read)
    resume(operator)
    assert operator.simulation.meter.ui.warnings == ["Too little RAM for that. Nothing is lost."]
    assert operator.menu.rows[0][0] == "Resume run 1" and stored(operator)["resumed"] == 0


def test_a_record_that_is_whole_but_senseless_is_kept_aside():
    operator = bench()
    operator.set_up("WR")
    contents = operator.simulation.files.contents
    contents["run0001.rec"] = bytearray(record.encode(stored(operator) | {"low_mc": "cold"}))
    operator.press("up")
    assert "run0001.rec.bad1" in contents and operator.simulation.meter.run is None


def test_a_record_damaged_in_a_run_is_kept_aside_and_the_run_ends():
    operator = bench()
    simulation = operator.simulation
    operator.set_up("WR")
    simulation.files.contents["run0001.rec"][20] ^= 1
    operator.press("up")
    assert "run0001.rec.bad1" in simulation.files.contents
    assert simulation.meter.run is None
    while simulation.meter.ui.warnings or simulation.meter.damaged:
        operator.press("back")
        operator.wait(1)
    simulation.keys("back:1")
    operator.set_up("WR")
    assert stored(operator, 2)["number"] == 2


def test_every_question_fits_on_the_screen():
    canvas = bench().simulation.meter.ui.canvas
    for name in procedures.names():
        for question in procedures.load(name).questions:
            assert len(canvas.wrap(question.text + "?")) <= 4, question.name


@pytest.mark.parametrize("ram", ["ample", "short"])
def test_micropython_gives_the_same_verdict_and_readings(ram):
    script = Path(__file__).with_name("scripts") / "whole_run.py"
    results = []
    for printed in (on_micropython(script, ram), on_cpython(script)):
        word, data = printed.split("\n", 1)
        results.append((word, record.decode(data.encode())))
    assert results[0] == results[1]
    word, run = results[0]
    assert (word, on_host(run)["outcome"]) == ("FAIL", "fail")
    assert [each["verdict"] for each in on_host(run)["points"]][::3] == ["pass", "fail"]
