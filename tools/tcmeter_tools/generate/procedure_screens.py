"""The manual's pictures of a procedure's run, for the sheets of screens.py."""

from collections.abc import Iterator

from tcmeter.measure.probe import Probe
from tcmeter.storage import probes
from tcmeter_tools.sim.furnace_operator import Operator
from tcmeter_tools.sim.simulation import Simulation


def running() -> Iterator[tuple[str, Simulation]]:
    meter = Simulation(settings={"channels": 2, "type2": "N", "probe2": "STD-1"}, seed=1)
    probes.save(meter.hardware.disk, [Probe("STD-1", "N", [[0, 20], [1_000_000, 90]], 400)])
    operator = Operator(meter, lambda t_c: t_c * t_c / 150_000)
    operator.set_up("KP", {"Class": "1", "Range from": 0, "Range to": 800}, start=False)
    yield "Setting up", meter
    operator.pick("Points")
    yield "The proposed points", meter
    operator.press("back")
    operator.pick("Start")
    operator.press("ok")
    yield "A question", meter
    operator.press("up", "up", "ok")
    operator.type_number(29)
    yield "An answer that breaks a rule", meter
    operator.press("back")
    operator.work(lambda: operator.title == "Stability 2/3")
    yield "The stability test", meter
    operator.work(lambda: operator.title == "Point 2/3")
    yield "A step, with the proposed U", meter
    operator.work(lambda: operator.title == "Point 2/3" and not operator.text)
    operator.wait(500)
    yield "Soaking", meter
    operator.work(
        lambda: (run := meter.meter.run) and run.phase == "reading" and len(run.columns[0]) == 5
    )
    yield "Readings", meter
    operator.work(lambda: operator.title == "At 400 °C")
    yield "A point", meter
    operator.work(lambda: operator.title == "Homogeneity")
    yield "The homogeneity test", meter
    operator.work()
    yield "The whole", meter
    operator.press("down")
    yield "Why", meter
    operator.press("back", "up")
    yield "Every point", meter
    operator.clear_screen()
    operator.set_up("KP", start=False)
    yield "The next run starts from the last", meter
    operator.pick("Start")
    operator.press("ok", "up", "up")
    yield "The room, offered again", meter
    meter.restart()
    meter.run(1)
    yield "After a power cut", meter
