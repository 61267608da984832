"""Logs for days with random faults and key presses, and prints what went wrong, as JSON.

Arguments: converter, hours, log interval in seconds. Runs on CPython and on MicroPython.
"""

import gc
import json
import os
import sys

from tcmeter import ui
from tcmeter.storage import log_format
from tcmeter.storage.log_reader import LogReader
from tcmeter_tools.sim.chance import Chance
from tcmeter_tools.sim.rig import FAULTS
from tcmeter_tools.sim.simulation import Simulation

TRUE_MC = (250_000, 100_000)
ALLOWED_MC = 50  # the chips are ideal
VISITS = ("down*4", "ok down*7 ok ok", "ok ok wait:3", "up wait:2 up", "ok down ok")
HEAP_SAMPLES = 8

adc, seconds, interval_s = sys.argv[1], int(float(sys.argv[2]) * 3600), int(sys.argv[3])
chance = Chance(7)
settings = {"channels": 2, "logging": True, "log_interval_s": interval_s}
settings.update({"log_rest": True, "off_min": 5})
simulation = Simulation(
    adc=adc,
    ideal=True,
    settings=settings,
    keep_readings=False,
    start_ticks_ms=2**30 - min(seconds * 500, 3_600_000),
)
simulation.usb = False
report = {"readings": 0, "faults": 0, "visits": 0, "wrong": 0, "heap": [0] * HEAP_SAMPLES}


def is_wrong(channel, status, t_mc):
    return abs(t_mc - TRUE_MC[channel - 1]) > ALLOWED_MC if status == "ok" else t_mc is not None


def judge(reading):
    report["readings"] += 1
    report["wrong"] += is_wrong(reading.channel, reading.status, reading.t_mc)


def upset():
    """A fault that starts or ends about when the next record is measured."""
    name = FAULTS[chance.bits() % len(FAULTS)]
    start_s = chance.bits() % 4000 / 1000
    simulation.after(start_s, simulation.rig.set_fault, name)
    simulation.after(
        start_s + 0.3 + chance.bits() % 3000 / 1000, simulation.rig.set_fault, name, False
    )
    report["faults"] += 1


def visit():
    # The first press may only light the display or clear a message.
    script = "back wait:1 back back " + VISITS[report["visits"] % len(VISITS)] + " back:1"
    simulation.schedule_keys(script, simulation.seconds + chance.bits() % 1000 / 100)
    report["visits"] += 1


def sample_heap():
    """Less the log, which the simulated flash keeps on the same heap."""
    if hasattr(gc, "mem_alloc"):
        contents = simulation.files.contents
        for name in contents:
            contents[name] = bytearray(contents[name])  # drops the room that it keeps for growth
        gc.collect()
        used = gc.mem_alloc() - sum(len(data) for data in contents.values())
        report["heap"][min(HEAP_SAMPLES - 1, int(simulation.seconds * HEAP_SAMPLES / seconds))] = (
            used
        )


def learn_names(folder):
    """MicroPython keeps each name for good, in pools that double: that is no leak."""
    for name in os.listdir(folder):
        if name.endswith(".py"):
            with open(folder + name, "rb") as file:
                compile(file.read(), name, "exec")


learn_names(ui.__file__.replace("__init__.py", "screens/"))
simulation.listeners.append(judge)
simulation.at(interval_s - 2, simulation.every, interval_s, upset)
simulation.every(min(seconds / 6, 86_400 / 3), visit)
simulation.at(0.9 * seconds / HEAP_SAMPLES, sample_heap)
simulation.at(0.9 * seconds / HEAP_SAMPLES, simulation.every, seconds / HEAP_SAMPLES, sample_heap)
simulation.boot(seconds)

disk = simulation.hardware.disk
report["logs"] = log_format.numbers(disk.names())
report["resets"] = simulation.resets
report["violations"] = simulation.rig.violations
report["lost"] = 0
with disk.open("log0001.bin", "rb") as file:
    reader = LogReader(file, disk.size("log0001.bin"))
    for index in range(reader.count):
        report["lost"] += reader.read(file, index) != index * interval_s
        for one in reader.readings:
            report["wrong"] += is_wrong(one.number, one.status, one.t_mc)
            report["lost"] += one.status == "waiting"
report["lost"] += max(0, (seconds - 3) // interval_s + 1 - reader.count)
print(json.dumps(report))
