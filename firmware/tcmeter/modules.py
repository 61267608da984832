"""Code that is only needed for a while is imported where it is used, and does not stay in RAM."""

import gc
import sys

from tcmeter.compat import ON_MICROPYTHON, const

# SCPI's families of commands come and go, and the port must know their refusals as its own.
_SHARED = ("tcmeter.remote", "tcmeter.remote.syntax")
_GAP_WORDS = const(250)
_MOST_HOLES = const(2000)
# Left to collect only when the heap is full, MicroPython scatters what lasts all over it, and then
# has no gap for a file or a record. So it must collect while this much is still untouched.
_RESERVE_BYTES = const(36_000)
_LEAST_BYTES = const(4_000)  # between two collections
_SHORT_BYTES = const(50_000)  # with less than this free, speed gives way to room

_short = False
_swept_count = 0


class Sweeper:
    """What is loaded when this is made stays for good."""

    def __init__(self) -> None:
        self._resident = tuple(sys.modules) + _SHARED
        self._kept: tuple[str, ...] = ()

    def sweep(self, kept: tuple[str, ...]) -> None:
        """Forget the rest, but for these.

        Each is freed as soon as nothing refers to what it defines.
        """
        global _swept_count
        if len(sys.modules) == _swept_count and kept == self._kept or not ON_MICROPYTHON:
            return
        names = []  # no comprehension: its closure would be allocated on every pass of the loop
        for name in sys.modules:
            if name not in self._resident and name not in kept and name.startswith("tcmeter."):
                names.append(name)
        for name in sorted(names, reverse=True):  # a package would hold on to its modules
            _forget(name)
        _swept_count, self._kept = len(sys.modules), kept
        collect()


def ram_is_short() -> bool:
    """As the last collection found it."""
    return _short


def make_room(*names: str) -> None:
    """If RAM is short, forget these without waiting for the sweep, even if a screen keeps them."""
    global _swept_count
    for name in names:
        if _short and name in sys.modules:
            _forget(name)
            _swept_count = 0


def _forget(name: str) -> None:
    package, _, child = name.rpartition(".")
    if getattr(sys.modules.get(package), child, None) is sys.modules.pop(name):
        delattr(sys.modules[package], child)


def collect() -> None:
    """Collect the garbage, and fill the small holes that it leaves with more.

    MicroPython looks for room from the first hole on, for every call of a large function too.
    Stepping over holes each time would take longer than most of the work.
    """
    global _short
    if not ON_MICROPYTHON:
        return
    gc.collect()
    free_bytes = gc.mem_free()
    _short, spare_bytes = free_bytes < _SHORT_BYTES, free_bytes - _RESERVE_BYTES
    # As the reserve runs out, collections come closer by degrees: one key may need dozens.
    gc.threshold(max(spare_bytes, free_bytes // 2 - 2 * _LEAST_BYTES, _LEAST_BYTES))
    if _short:
        return  # there may be no gap to find
    gap = id((None,) * _GAP_WORDS)  # an address
    for hole in range(min(_MOST_HOLES, spare_bytes // 32)):
        if id((hole,)) > gap:
            break
