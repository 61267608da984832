"""A `wr` run with a power cut in it. Prints the verdict on the screen, and then the record.

With the word `short`, the meter finds its RAM short all along.
"""

import gc
import sys

from tcmeter import modules
from tcmeter_tools.sim.furnace_operator import Operator
from tcmeter_tools.sim.simulation import Simulation


class ShortHeap:
    collect = staticmethod(gc.collect)
    mem_free = staticmethod(lambda: 20_000)
    threshold = staticmethod(lambda count: None)


if "short" in sys.argv:
    modules.gc = ShortHeap
simulation = Simulation(ideal=True, settings={"channels": 2})
operator = Operator(simulation, lambda t_c: t_c * t_c / 150_000)
operator.set_up("WR")
operator.work(lambda: operator.title == "Point 3/4")
simulation.restart()
operator.open_procedures()
operator.pick("Resume")
operator.work()
assert modules.ram_is_short() == ("short" in sys.argv)
print(operator.screen.word)
print(bytes(simulation.files.contents["run0001.rec"]).decode())
