import sys

from board import Hardware
from tcmeter.boot import run

# That port's own start-up leaves it in RAM.
sys.modules.pop("rp2", None)
globals().pop("rp2", None)
run(Hardware())
