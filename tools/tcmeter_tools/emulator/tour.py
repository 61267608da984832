"""A walk through every screen with the real keys, noting each delay and the heap."""

from collections.abc import Iterator
from typing import NamedTuple

from tcmeter.procedures import record
from tcmeter_tools.emulator.meter import expect
from tcmeter_tools.emulator.watched import Delay, WatchedMeter
from tcmeter_tools.locations import BOARD_PACKAGE
from tcmeter_tools.sim.furnace_operator import Operator
from tcmeter_tools.sim.simulation import Simulation

SETTINGS = {"channels": 2, "logging": True}

# A step is a key, or the start of the label of a menu's row: move to that row and press OK.
_KEYS = ("back", "down", "up", "ok")
EVERYDAY = (
    "up, back, down, down, down, down, down, down, "
    "ok, Check a probe, up, up, back, ok, back, back, "
    "Inputs, T1 type, back, back, "
    "Log, Save one, Stored logs, Log 1, ok, back, back, back, Memory, back, back, "
    "Alarms, T1 high, back, back, "
    "Probes, New probe, back, back, "
    "Settings, back, "
    "Meter, Self-test, ok, back, back, Trim, T1 mV, ok, back, back, About, back, "
    "Date, up, back, back, "
    "Check an instrument, Compare, ok, ok, ok, ok, ok, ok, ok, ok, ok, ok, ok, ok, ok, "
    "Stored checks, Check 1, down, back, back, back, back"
)
PROCEDURE = (
    "ok, Procedure, Resume run, ok, back, Abandon run, up, up, ok, back, back, back, "
    "New run, WR, Points, back, Start, ok, up, up"
)
RESUME_AND_END = "ok, Procedure, Resume run, back, Abandon run, up"
_EXAMPLE_RUN = BOARD_PACKAGE.parent / "examples" / "run0001.rec"


class Stop(NamedTuple):
    place: str
    delay: Delay
    heap_bytes: int
    gap_bytes: int


def run_in_progress() -> dict[str, bytes]:
    """The file that PROCEDURE needs: the example run, short of its last point."""
    return _short_of_its_end(_EXAMPLE_RUN.read_bytes())


def long_run(added_points: int) -> dict[str, bytes]:
    """The file of a `kp` run with more points than the three proposed, short of its last set."""
    simulation = Simulation(ideal=True, settings=SETTINGS, keep_readings=False)
    operator = Operator(simulation)
    operator.set_up("KP", start=False)
    operator.pick("Points")
    for index in range(added_points):
        operator.pick("Add a point")
        operator.type_number(110 + 70 * index)
    operator.press("back")
    operator.pick("Start")
    operator.press("ok")
    operator.work()
    with simulation.files.open("/data/" + _EXAMPLE_RUN.name, "rb") as file:
        return _short_of_its_end(file.read())


def _short_of_its_end(data: bytes) -> dict[str, bytes]:
    run = record.decode(data)
    run["outcome"] = None
    run["sets"].pop()
    return {"/data/" + _EXAMPLE_RUN.name: record.encode(run)}


def walk(meter: WatchedMeter, steps: str) -> Iterator[Stop]:
    """A stop for each key pressed. The heap is measured only at the end of each step."""
    report, label = meter.report(), "Live"
    for step in steps.split(", "):
        keys = [step]
        if step not in _KEYS:
            label = step
            rows = [row for row, each in enumerate(report.labels) if each.startswith(label)]
            expect(rows, f"{label!r} among {report.labels}")
            down, up = (sign * (rows[0] - report.row) % len(report.labels) for sign in (1, -1))
            keys = ["down" if down < up else "up"] * min(down, up) + ["ok"]
        delays = [meter.press(key) for key in keys]
        report = meter.report()
        place = label if label == step else f"{label}, {step}"
        yield from (Stop(place, delay, report.after_bytes, report.gap_bytes) for delay in delays)
