"""The power fails in the middle of, and after, every write and erase, on real littlefs."""

from pathlib import Path

import pytest

from support.flash_chip import LittleFiles
from support.meters import stored_logs
from tcmeter.measure.probe import Probe
from tcmeter.procedures import record
from tcmeter.storage import checks, documents, probes
from tcmeter.storage.disk import Disk
from tcmeter.storage.settings import Settings
from tcmeter.storage.trim import Trim
from tcmeter_tools.sim.furnace_operator import Operator
from tcmeter_tools.sim.simulation import Simulation

FIXTURES = Path(__file__).parents[2] / "fixtures"


def disk_of(files):
    return Disk(files, files.open, "/data")


def store_settings(disk, turn):
    settings = Settings(disk, [])
    settings.set("stable_s", 10 + turn)
    settings.set("reference_mc", 10 + turn)
    settings.save()


def load_settings(disk, damaged):
    settings = Settings(disk, damaged)
    return {settings["stable_s"] - 10, settings["reference_mc"] - 10}


def store_trim(disk, turn):
    Trim(disk, "1", []).replace({"ads1220/1/32": [turn, turn, turn + 1, turn, 0]})


def load_trim(disk, damaged):
    zero_nv, span_ppm, source_ppm, batch, _ = Trim(disk, "1", damaged).voltage("ads1220", 1, 32)
    return {zero_nv, span_ppm, source_ppm - 1, batch}


def store_probes(disk, turn):
    points = [[t_mc, turn] for t_mc in range(12)]
    probes.save(disk, [Probe(name, "S", points) for name in "ABCDEFGH"])


def load_probes(disk, damaged):
    return {point[1] for probe in probes.load(disk, damaged) for point in probe.points}


def store_check(disk, turn):
    sample = FIXTURES / "check0001.rec"
    checks.save(disk, checks.decode(sample.read_bytes()) | {"number": turn + 1})


def load_check(disk, damaged):
    whole = [checks.load(disk, number, damaged) for number in disk.numbers("check")]
    return {whole[-1]["number"] - 1}


@pytest.mark.parametrize(
    ("store", "load"),
    [
        (store_settings, load_settings),
        (store_trim, load_trim),
        (store_probes, load_probes),
        (store_check, load_check),
    ],
)
def test_a_document_is_the_old_or_the_new(store, load, soak):
    files = LittleFiles(blocks=48 if store is store_check else 24)  # each check is a new file
    store(disk_of(files), 0)
    turns = [0]
    files.start_journal(lambda: turns[-1])
    for turn in range(1, 30 if soak else 10):  # littlefs compacts its directory on the way
        turns.append(turn)
        store(disk_of(files), turn)
    cuts = 0
    for turn, survivor in files.power_cuts():
        damaged = []
        assert load(disk_of(survivor), damaged) in ({turn - 1}, {turn})
        assert not damaged
        store(disk_of(survivor), 99)
        assert load(disk_of(survivor), damaged) == {99}
        cuts += 1
    assert cuts > 50


@pytest.mark.parametrize("interval_s", [1, 7])
def test_a_log_loses_at_most_its_last_ten_seconds(interval_s, soak):
    files = LittleFiles(blocks=32)
    settings = {"logging": True, "channels": 2, "log_interval_s": interval_s}
    meter = Simulation(ideal=True, files=files, settings=settings)
    files.start_journal(lambda: meter.seconds)
    meter.run(250 if interval_s == 1 or soak else 80)  # the first crosses into a second block
    cuts = 0
    for cut_s, survivor in files.power_cuts():
        rows = [row for _, rows in stored_logs(disk_of(survivor)) for row in rows]
        assert [elapsed_s for elapsed_s, _ in rows] == [
            *range(0, len(rows) * interval_s, interval_s)
        ]
        first_lost_s = 1 + len(rows) * interval_s  # the log began one second after the start
        assert cut_s - first_lost_s <= 10
        cuts += 1
    assert cuts > 30


@pytest.mark.soak
def test_the_first_write_over_files_of_version_1_loses_neither_version():
    files = LittleFiles(blocks=24)
    disk = disk_of(files)
    for name in ("settings.doc", "trim.doc"):
        documents.save(disk, name, (FIXTURES / "meter-1" / name).read_bytes())
    serial = Simulation().hardware.serial_number
    settings, trim = Settings(disk, []), Trim(disk, serial, [])
    old_settings, old_trim = dict(settings), trim.current
    assert old_settings["unit"] == "F" and old_trim
    files.start_journal(lambda: None)
    settings.set("sleep", False)
    settings.save()
    trim.replace({"ads1220/2/32": [-400, 30, 50, 1, 2_500_000]})
    seen = set()
    for _, survivor in files.power_cuts():
        damaged = []
        found = Trim(disk_of(survivor), serial, damaged)
        stored = Settings(disk_of(survivor), damaged)
        assert stored in (old_settings, settings) and not damaged
        assert found.current == old_trim or found.previous == old_trim
        seen.add((stored["sleep"], found.current == trim.current))
    assert seen == {(True, False), (False, False), (False, True)}


@pytest.mark.soak
def test_the_reading_of_an_alarm_is_whole_or_absent_and_stored_within_three_seconds():
    files = LittleFiles(blocks=32)
    meter = Simulation(ideal=True, files=files, settings={"alarm_high1_mc": 300_000})
    meter.run(2)
    files.start_journal(lambda: meter.seconds)
    excursions = []
    for t_c in (310, 320, 330):
        excursions.append((meter.seconds, t_c))
        meter.rig.probes[0].t_c = t_c
        meter.run(4)
        meter.rig.probes[0].t_c = 250
        meter.meter.alarms.acknowledge()
        meter.run(6)
    for cut_s, survivor in files.power_cuts():
        saved = [row[0] for _, rows in stored_logs(disk_of(survivor)) for _, row in rows]
        begun = [("ok", pytest.approx(t_c * 1000, abs=50)) for s, t_c in excursions if s < cut_s]
        assert saved in (begun, begun[:-1])
        assert cut_s - excursions[len(begun) - 1][0] < 3
    assert len(saved) == 3


@pytest.mark.soak
def test_a_run_loses_no_finished_step_and_an_open_one_can_be_resumed():
    files = LittleFiles(blocks=32)
    meter = Simulation(ideal=True, files=files, settings={"channels": 2})
    meter.run(1)
    files.start_journal(lambda: None)
    operator = Operator(meter)
    operator.set_up("WR")
    operator.work()
    meter.run(1)
    states = []
    for _, survivor in files.power_cuts():
        disk, damaged = disk_of(survivor), []
        run = documents.load(disk, "run0001.rec", record.decode, damaged)
        open_run = Settings(disk, damaged)["open_run"]
        assert not damaged and (run or not (states or open_run))
        if not run:
            continue
        state = (bool(run["outcome"]), len(run["sets"]), len(run["answers_milli"]))
        if states[-1:] == [(state, open_run)]:
            continue
        assert not states or state >= states[-1][0]
        states.append((state, open_run))
        after = Operator(Simulation(ideal=True, files=survivor))
        after.simulation.run(0.5)
        assert (after.title == "Resume run 1?") == bool(open_run)
        assert open_run or run["outcome"] or not run["answers_milli"]
        after.clear_screen()
        after.open_procedures()
        assert after.screen.rows[0][0] == ("New run" if run["outcome"] else "Resume run 1")
    assert len(states) > 10 and states[-1][0][0] and not states[-1][1]
