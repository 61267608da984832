import sys

from board import Hardware
from tcmeter.boot import run

if sys.modules.pop("rp2", None):  # left in RAM by that port's own start-up
    del globals()["rp2"]
run(Hardware())
