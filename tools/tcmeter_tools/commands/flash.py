"""`tcmeter flash`: install the firmware on a board that runs MicroPython."""

import argparse

from tcmeter import __version__
from tcmeter_tools.device import boards, install, own_pins, program
from tcmeter_tools.device.connection import connect
from tcmeter_tools.device.ports import find_port
from tcmeter_tools.errors import tell
from tcmeter_tools.progress import bar


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", help="serial port (default: that of the only board plugged in)")
    parser.add_argument(
        "--board",
        choices=boards.BOARDS,
        help="pin map to install (default: that of the board found)",
    )
    own_pins.add_option(parser)


def run(arguments: argparse.Namespace) -> int:
    with connect(arguments.port or find_port(arguments.board)) as board:
        name = install.identify(board, arguments.board)
        print(f"{board.port}: {board.machine}, MicroPython {board.version}")
        pins = {own_pins.PATH: own_pins.checked(arguments.pins, name)} if arguments.pins else {}
        if not pins and boards.PINS_FILE in board.list_files("/data"):
            _report_kept_pins(board.read_file(own_pins.PATH), name)
        architecture = program.matching_architecture(board.mpy_format)
        roomy = board.heap_bytes() >= program.ROOMY_BYTES
        if architecture is None:
            print("mpy-cross cannot compile for it: installing source files, which start slowly")
        elif not roomy:
            print("It has little RAM: leaving out line numbers, so tracebacks will say line 1")
        files = program.build(name, architecture, lines=roomy) | pins
        changes = install.compare(board, files)
        if changes.keep_main_as:
            print(f"Keeping the board's own main.py as {changes.keep_main_as}")
        with bar() as progress:
            task = progress.add_task("Copying", total=sum(map(len, changes.to_write.values())))
            install.apply(board, changes, lambda count: progress.advance(task, count))
        free_kb = board.free_bytes() // 1024
    print(
        f"Installed tcmeter {__version__}: {len(files)} files verified, "
        f"{len(changes.to_write)} copied, {len(changes.to_remove)} removed; {free_kb} KB free"
    )
    return 0


def _report_kept_pins(data: bytes, board: str) -> None:
    print(f"Keeping the board's own wiring, {own_pins.PATH}")
    if cause := own_pins.fault(data, board):
        tell([f"the meter will not start until --pins replaces it: {cause}"])
