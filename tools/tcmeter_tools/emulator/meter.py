"""The whole emulated meter as its user meets it: a screen, four keys and a USB port."""

import argparse
import subprocess
import sys
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Unpack

from tcmeter.storage import documents, settings
from tcmeter.ui.fonts import SMALL
from tcmeter_tools.device import program
from tcmeter_tools.emulator import filesystem
from tcmeter_tools.emulator.pico import EmulationError, Pico
from tcmeter_tools.emulator.wiring import Chips, Wiring
from tcmeter_tools.errors import UserError
from tcmeter_tools.sim.board_loader import install_framebuf
from tcmeter_tools.sim.chips.oled import Oled

_WHERE = "download one from micropython.org/download/RPI_PICO and name it with UF2=path"


def parse_arguments(description: str | None, parts: list[str]) -> tuple[Path, list[str]]:
    """The image, and which parts to run."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--image", type=Path, help="MicroPython for the Pico, as a .uf2 file")
    parser.add_argument("--only", nargs="+", choices=parts, default=parts)
    arguments = parser.parse_args()
    if arguments.image is None:
        raise UserError(f"this needs a MicroPython image for the Pico: {_WHERE}")
    if not arguments.image.expanduser().is_file():
        raise UserError(f"there is no image {arguments.image}: {_WHERE}")
    return arguments.image.expanduser(), arguments.only


def run_main(main: Callable[[], int]) -> None:
    try:
        sys.exit(main())
    except (UserError, EmulationError) as error:
        print(error, file=sys.stderr)
        sys.exit(2 if isinstance(error, UserError) else 1)


def expect(holds: object, what: str) -> None:
    if not holds:
        raise EmulationError(f"expected {what}")


class EmulatedMeter:
    """It starts as a Pico with MicroPython and nothing else."""

    def __init__(self, image: Path) -> None:
        self.pico = Pico(image)
        self.wiring = Wiring(self.pico)
        self._frame: tuple[object, list[bytes]] = (None, [])
        self.pico.run(0.3)

    def preload(self, lines: bool = True) -> None:
        """Put the program into the flash from outside, which takes no emulation."""
        filesystem.write_files(self.pico, program.build("pico", "armv6m", lines))

    def power_on(
        self, values: Mapping[str, object] | None = None, **rig_options: Unpack[Chips]
    ) -> None:
        """Start with these settings, if any are given, and these chips."""
        if values is not None:
            data = documents.encode("settings", settings.VERSION, {"values": values})
            filesystem.write_files(self.pico, {"/data/" + settings.FILE_NAME: data})
        self.wiring.power_on(**rig_options)

    @property
    def display(self) -> Oled:
        assert self.wiring.rig.display
        return self.wiring.rig.display

    def pixels(self) -> list[bytes]:
        rig = self.wiring.rig
        state = (rig, self.display.data_bytes, self.display.on)
        if state != self._frame[0]:
            self._frame = (state, rig.pixels())
        return self._frame[1]

    def wait_for_text(self, text: str, font: bytes = SMALL, limit_s: float = 3) -> float:
        """Run until the OLED shows the text as CPython draws it, light or dark. Gives the time."""
        patterns = _patterns(text, font)
        looked_at = None

        def shown() -> bool:
            nonlocal looked_at
            fresh, looked_at = self.pixels() is not looked_at, self.pixels()
            return fresh and any(_contains(looked_at, pattern) for pattern in patterns)

        return self.pico.run_until(shown, f"{text!r} on the screen", limit_s)

    def tap(self, key: str) -> None:
        """Press a key, and give the meter as long as it needs."""
        self.wiring.set_key(key, True)
        self.pico.run(0.03)
        self.wiring.set_key(key, False)
        self.pico.run_asleep(0.07)

    def query(self, line: str) -> str:
        self.pico.usb.received.clear()
        self.pico.usb.send(line.encode() + b"\n")
        return self.pico.read_until(b"\n").decode()

    def start_tool(self, module: str, *words: str) -> subprocess.Popen[str]:
        return subprocess.Popen(
            [sys.executable, "-m", module, *words],
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )

    def run_tool(self, module: str, *words: str) -> str:
        """Run a host program that uses the port, and return its output. It must succeed."""
        with self.start_tool(module, *words) as process:
            try:
                output, _ = self.pico.serve(process.communicate)
            finally:
                process.kill()
        expect(process.returncode == 0, f"{module} to succeed, but it said: {output[-500:]}")
        return output

    def tcmeter(self, *words: str) -> str:
        return self.run_tool("tcmeter_tools", *words, "--port", self.pico.usb.port)


def _patterns(text: str, font: bytes) -> list[list[bytes]]:
    install_framebuf()
    from tcmeter.ui.canvas import HEIGHT, WIDTH, Canvas

    canvas = Canvas()
    canvas.text(text, 0, 0, font)
    pixel = canvas.frame.pixel
    xs, ys = zip(*((x, y) for x in range(WIDTH) for y in range(HEIGHT) if pixel(x, y)), strict=True)
    columns = range(min(xs), max(xs) + 1)
    rows = [bytes(pixel(x, y) for x in columns) for y in range(min(ys), max(ys) + 1)]
    return [rows, [bytes(1 - pixel for pixel in row) for row in rows]]


def _contains(pixels: list[bytes], pattern: list[bytes]) -> bool:
    return any(
        all(pixels[y + down].startswith(row, x) for down, row in enumerate(pattern))
        for y in range(len(pixels) - len(pattern) + 1)
        if pattern[0] in pixels[y]
        for x in range(len(pixels[y]))
    )
