"""Modules leave RAM only on MicroPython, so this runs in its unix port."""

import pytest

from support.unix_port import on_micropython

SCRIPT = """
import sys
import tcmeter.thermometry.units
from tcmeter.modules import Sweeper

sweeper = Sweeper()
import tcmeter.thermometry.decision, tcmeter.thermometry.tolerance

for kept in (("tcmeter.thermometry.decision",), ()):
    sweeper.sweep(kept)
    names = ("units", "decision", "tolerance")
    print(*[name for name in names if "tcmeter.thermometry." + name in sys.modules])
    print(*[name for name in names if hasattr(tcmeter.thermometry, name)])

import micropython

micropython.heap_lock()  # a sweep with nothing to do, as on most passes, must make no garbage
sweeper.sweep(())
micropython.heap_unlock()
"""


def test_a_sweep_forgets_all_but_what_is_resident_or_kept(tmp_path):
    (tmp_path / "sweep.py").write_text(SCRIPT)
    left = on_micropython(tmp_path / "sweep.py").splitlines()
    assert left == ["units decision"] * 2 + ["units"] * 2


SHORT_SCRIPT = """
import gc, sys
import tcmeter.thermometry.units
from tcmeter.modules import Sweeper, make_room

DECISION = "tcmeter.thermometry.decision"
sweeper = Sweeper()
import tcmeter.thermometry.decision

ballast = None
gc.collect()
while gc.mem_free() > int(sys.argv[1]):
    ballast = ballast, bytearray(1000)
sweeper.sweep((DECISION,))
make_room(DECISION)
print(DECISION in sys.modules)
import tcmeter.timekeeping  # as many modules as at the last sweep, if one has gone

sweeper.sweep((DECISION,))
print("tcmeter.timekeeping" in sys.modules)
"""


@pytest.mark.parametrize(("free_bytes", "stays"), [(90_000, True), (45_000, False)])
def test_room_is_made_only_when_ram_is_short(tmp_path, free_bytes, stays):
    (tmp_path / "short.py").write_text(SHORT_SCRIPT)
    left = on_micropython(tmp_path / "short.py", free_bytes, heap="300K").split()
    assert left == [str(stays), "False"]
