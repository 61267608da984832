"""Imports the real board/ package on top of the stand-ins."""

import sys

from tcmeter_tools.sim.standins.clock import Clock
from tcmeter_tools.sim.standins.console import Console
from tcmeter_tools.sim.standins.machine import Machine, Reset
from tcmeter_tools.sim.standins.pins import Layout

_ON_CPYTHON = sys.implementation.name != "micropython"
if _ON_CPYTHON:
    from tcmeter_tools.device.boards import BOARDS, PINS_FILE, pin_map, pins_file
else:
    from board import BOARDS, PINS_FILE, pin_map, pins_file

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import ModuleType

    from board.hardware import Hardware
    from tcmeter_tools.sim.standins.files import Files

PLATFORMS = {name: pin_map(name).port for name in BOARDS}
_NEED_MACHINE = {"rp2": ("sleep_rp2", "port_rp2"), "esp32": ("port_esp32",)}


def install_framebuf() -> "ModuleType | None":
    """Make `import framebuf` work. Gives the stand-in, or None where the real one is used."""
    if not _ON_CPYTHON:
        return None
    from tcmeter_tools.sim.standins import framebuf

    sys.modules["framebuf"] = framebuf
    return framebuf


def load_board(
    name: str, machine: Machine, clock: Clock, console: Console, files: "Files"
) -> "_Board":
    """Private copies of the files that use `machine`, so that many simulations can exist at once.

    Their `machine` and `esp32` are the stand-ins from the start. The modules that the host has
    too are swapped in each copy's own namespace, so the rest of the process never sees them.
    """
    console.describe("%s with %s" % BOARDS[name][:2])
    powered = _WhileRunning(files, machine)
    swapped = {"os": powered, "sys": console, "select": console, "time": clock}
    swapped["open"] = lambda path, mode: powered.open(path, mode)  # type: ignore[operator]
    copies: dict[str, object] = {"machine": machine, "esp32": machine.esp32}
    swapped["sleep_class"] = lambda: copies["board.sleep_rp2"].Sleep  # type: ignore[attr-defined]
    for each in _NEED_MACHINE[PLATFORMS[name]] + ("hardware",):
        with _Lent(copies):
            __import__("board." + each)
            copies["board." + each] = module = sys.modules.pop("board." + each)
        for attribute, standin in swapped.items():
            setattr(module, attribute, standin)
    return _Board(name, files, copies, module)


class _Lent:
    """While it is open, `import` finds these modules."""

    def __init__(self, modules: "dict[str, object]") -> None:
        self._modules = dict(modules)

    def __enter__(self) -> None:
        self._displaced = {name: sys.modules[name] for name in self._modules if name in sys.modules}
        sys.modules.update(self._modules)  # type: ignore[arg-type]

    def __exit__(self, *error: object) -> None:
        for name in self._modules:
            del sys.modules[name]
        sys.modules.update(self._displaced)


class _WhileRunning:
    """A reset unwinds the firmware as an exception, whose `finally` must not reach the files."""

    def __init__(self, files: "Files", machine: Machine) -> None:
        self._files = files
        self._machine = machine

    def __getattr__(self, name: str) -> object:
        if self._machine.resetting:
            raise Reset(self._machine.resetting)
        return getattr(self._files, name)


class _Board:
    def __init__(
        self, name: str, files: "Files", copies: "dict[str, object]", hardware: "ModuleType"
    ) -> None:
        self._name = name
        self._files = files
        self._copies = copies
        self._hardware = hardware

    @property
    def pin_map(self) -> Layout:
        """The board is wired as its pins file says, if it has a good one."""
        board = pin_map(self._name)
        try:
            with self._files.open("/data/" + PINS_FILE, "rb") as file:
                pins, _ = pins_file.parse(file.read().decode(), board)
        except (OSError, ValueError):
            pins = board.pins
        return Layout(BOARDS[self._name][1], board, pins)

    def build(self) -> "Hardware":
        """What main.py does. `Hardware` imports its port as it is built, and must find our copy."""
        with _Lent(self._copies):
            hardware: Hardware = self._hardware.Hardware()
        hardware.simulated = True
        return hardware
