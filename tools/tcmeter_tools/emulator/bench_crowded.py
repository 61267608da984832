"""Two channels, a log, SCPI and a whole procedure at once, in a heap cut to a given size.

The simulator's operator works a run on CPython. Its keys and temperatures are then replayed
on the emulated Pico, which has no agent: nothing collects its garbage but the firmware.
"""

import functools
import re
from pathlib import Path

from tcmeter.procedures import record
from tcmeter.ui.fonts import LARGE
from tcmeter_tools.device import program
from tcmeter_tools.emulator import filesystem
from tcmeter_tools.emulator.meter import EmulatedMeter, expect
from tcmeter_tools.emulator.pico import EmulationError
from tcmeter_tools.sim.furnace_operator import Operator
from tcmeter_tools.sim.simulation import Simulation

_SETTINGS = {"channels": 2, "logging": True}
_RECORD = "run0001.rec"
_MAIN = """\
import gc
ballast = bytearray(gc.mem_free() + gc.mem_alloc() - {} * 1024)
"""
_KEYS_A_QUERY = 10
_LEAP_S = 6  # within the watchdog's time-out
_BETWEEN_LEAPS_S = 0.4  # of sleep: time for a reading of each channel
_MOST_LEAPS = 100


@functools.cache
def _script() -> tuple[Operator, object]:
    """The operator after its work, and the outcome that it reached."""
    simulation = Simulation(ideal=True, settings=_SETTINGS, keep_readings=False)
    operator = Operator(simulation)
    operator.set_up("WR")
    operator.work()
    with simulation.files.open("/data/" + _RECORD, "rb") as file:
        return operator, record.decode(file.read())["outcome"]


def failure(image: Path, heap_kb: int) -> str:
    """Why the run did not complete; empty if it did."""
    meter = EmulatedMeter(image)
    meter.preload(lines=heap_kb * 1024 >= program.ROOMY_BYTES)
    main = _MAIN.format(heap_kb).encode() + program.sources()[program.MAIN].read_bytes()
    filesystem.write_files(meter.pico, {program.MAIN: main})
    try:
        _replay(meter)
    except EmulationError as error:
        said = meter.pico.usb.received.decode(errors="replace")
        crash = re.search(r"File [^\n]*\s+\w*Error[^\r]*", said)
        cause = " ".join(crash[0].split()) if crash else str(error)
        return f"{meter.pico.seconds:.0f} s in: {cause}"
    finally:
        meter.pico.usb.close()
    return ""


def _replay(meter: EmulatedMeter) -> None:
    operator, outcome = _script()
    meter.power_on(_SETTINGS, ideal=True)
    meter.wait_for_text("2", LARGE)
    before = ""
    for count, action in enumerate(operator.actions):
        if action[0] == "key":
            meter.tap(action[1])
        elif action[0] == "probes":
            meter.wiring.rig.probes[0].t_c, meter.wiring.rig.probes[1].t_c = action[1:]
        elif before != "wait":
            _await_step(meter)
        before = action[0]
        if count % _KEYS_A_QUERY == 0 and action[0] == "key":
            _query(meter)
        _expect_running(meter)
    expect(meter.query("LOG:STAT?") == "1", "the log to be running still")
    stored = _stored(meter)
    expect(stored and record.decode(stored)["outcome"] == outcome, f"a run that ends {outcome}")


def _await_step(meter: EmulatedMeter) -> None:
    """Until its readings are stored. Most of the time is leapt over, as the operator does."""
    before = _stored(meter)
    for _ in range(_MOST_LEAPS):
        meter.pico.run_asleep(_BETWEEN_LEAPS_S)
        _query(meter)
        if _stored(meter) != before:
            meter.pico.run_asleep(_BETWEEN_LEAPS_S)
            return
        meter.pico.run_asleep(0)
        meter.pico.clock.tick(_LEAP_S * 1e9)
    raise EmulationError("a step never ended")


def _query(meter: EmulatedMeter) -> None:
    _expect_running(meter)
    answer = meter.query("FETC? (@1,2);*OPC?")
    if not answer.endswith(";1"):
        meter.pico.run(0.5)  # for the rest of a traceback
        raise EmulationError(f"SCPI answered {answer!r}")


def _expect_running(meter: EmulatedMeter) -> None:
    if meter.pico.usb.received or meter.pico.resets:
        meter.pico.run(0.5)
        raise EmulationError("the meter stopped")


def _stored(meter: EmulatedMeter) -> bytes | None:
    return filesystem.read_files(meter.pico, "/data/").get("/data/" + _RECORD)
