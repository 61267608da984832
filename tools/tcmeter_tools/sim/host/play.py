"""`tcmeter sim --play`: the simulator's operator performs a whole procedure with the keys."""

import datetime

from tcmeter import procedures
from tcmeter.measure.probe import Probe
from tcmeter.procedures import plan
from tcmeter.storage import probes, runs
from tcmeter_tools.errors import UserError
from tcmeter_tools.sim.furnace_operator import Operator
from tcmeter_tools.sim.simulation import Simulation

STANDARD = "SIM-STD"
_STANDARDS_UNCERTAINTY_MC = 300


def play(simulation: Simulation, name: str) -> tuple[str, int]:
    """Gives the name of the record's file, and the number of key presses that it took."""
    operator = Operator(simulation)
    operator.wait(1)
    meter = simulation.meter
    rules, letter = procedures.load(name), meter.settings["type1"]
    if letter not in plan.types(rules):
        raise UserError(f"{name} does not cover type {letter}: choose another with --type")
    operator.clear_screen()
    operator.open_procedures()
    if operator.menu.rows[0][0] != "New run":
        raise UserError("a run is still open on this meter: finish or abandon it first")
    operator.press("back", "back")
    meter.time.set_wall_time(list(datetime.datetime.now().timetuple()[:6]))
    _plug_in_standard(simulation)
    operator.actions.clear()
    earlier = meter.hardware.disk.numbers("run")
    try:
        operator.set_up(rules.title, {"Reference": "T2"})
        operator.work()
    except (RuntimeError, ValueError) as error:
        shown = " ".join((*meter.ui.warnings, operator.text)).strip()
        trouble = getattr(meter.run, "trouble", "")
        raise UserError(f"the run stopped at {operator.title!r}: {trouble or shown or error}")
    finally:
        meter.close()
    number = max(set(meter.hardware.disk.numbers("run")) - set(earlier))
    return runs.file_name(number), sum(action[0] == "key" for action in operator.actions)


def _plug_in_standard(simulation: Simulation) -> None:
    """Probe 2 follows its reference function exactly, and gets a certificate that says so."""
    meter = simulation.meter
    disk, thermocouple = meter.hardware.disk, meter.channels[0].setup.thermocouple
    held = [probe for probe in probes.load(disk, meter.damaged) if probe.name != STANDARD]
    if len(held) >= probes.MOST_PROBES:
        raise UserError(f"the meter has no room for the standard {STANDARD}: erase a probe")
    points = [[thermocouple.lowest_mc, 0], [thermocouple.highest_mc, 0]]
    standard = Probe(STANDARD, thermocouple.letter, points, _STANDARDS_UNCERTAINTY_MC)
    probes.save(disk, [*held, standard])
    meter.settings.set("channels", 2)
    meter.settings.set("type2", standard.letter)
    meter.settings.set("probe2", STANDARD)
    meter.configuration.load_probes()
