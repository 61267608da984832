"""The files that make up the meter's program, and their compiled form for a given board."""

import itertools
import re
import subprocess
import tempfile
from collections.abc import Iterable
from pathlib import Path

import mpy_cross

from tcmeter_tools.device import short_names
from tcmeter_tools.device.boards import BOARDS, pin_map
from tcmeter_tools.errors import UserError
from tcmeter_tools.locations import BOARD_PACKAGE, FIRMWARE_PACKAGE, MAIN_FILE

MAIN = "/main.py"
ROOMY_BYTES = 176 * 1024  # in a smaller heap, a procedure needs the room that line numbers take
_FIRMWARE = "/lib/tcmeter"
PACKAGES = {_FIRMWARE: FIRMWARE_PACKAGE, "/lib/board": BOARD_PACKAGE}

# By the number in bits 10 to 13 of sys.implementation._mpy (MicroPython, py/persistentcode.h).
_ARCHITECTURES = {4: "armv6m", 7: "armv7emsp", 10: "xtensawin"}
# What `from tcmeter import ...` offers at the REPL.
_LIBRARY = ("/thermometry/thermocouple.py", "/thermometry/tolerance.py")
# On the board: by `tcmeter send --trim`, and by the benchmark.
_ASKED_BY_THE_HOST = {"FrontEnd", "detect", "handle", "listeners", "rows", "row"}
_PAGE_BYTES = 512  # as in packed.py, which CPython cannot import
# Put before the package's first line, so that line numbers hold.
_OPEN_PACK = b"from tcmeter.packed import FOLDER as __path__; "


def sources(board: str | None = None) -> dict[str, Path]:
    """Each source file by its path on the board, main.py last. With no board, those of all."""
    paths = [*sorted(FIRMWARE_PACKAGE.rglob("*.py")), *sorted(BOARD_PACKAGE.glob("*.py"))]
    unwanted = set().union(*map(_own_files, BOARDS)) - _own_files(board) if board else set()
    files = {
        f"{folder}/{path.relative_to(package).as_posix()}": path
        for folder, package in PACKAGES.items()
        for path in paths
        if path.is_relative_to(package) and path not in unwanted
    }
    return files | {MAIN: MAIN_FILE}


def _own_files(board: str) -> set[Path]:
    """A board's pin map, those that it builds on, and the files of its port."""
    found = pin_map(board)
    names = {board, *(each.__module__.removeprefix("board.") for each in found.__mro__)}
    return {
        path
        for path in BOARD_PACKAGE.glob("*.py")
        if path.stem in names or path.stem.endswith(f"_{found.port}")
    }


def matching_architecture(mpy_format: int) -> str | None:
    """What to compile for, given sys.implementation._mpy; None if mpy-cross cannot match it."""
    emitted = re.search(r"mpy v(\d+)\.(\d+)", _run_compiler("--version").stdout)
    if emitted and tuple(map(int, emitted.groups())) == (mpy_format & 0xFF, mpy_format >> 8 & 3):
        return _ARCHITECTURES.get(mpy_format >> 10 & 0xF)
    return None


def compiles_for(version: tuple[int, int]) -> bool:
    """Whether mpy-cross suits a release. Every one from 1.23 to its own reads version 6.3."""
    own = re.search(r"v(\d+)\.(\d+).*mpy v6\.3", _run_compiler("--version").stdout)
    return bool(own and version <= (int(own[1]), int(own[2])))


def build(board: str, architecture: str | None, lines: bool = True) -> dict[str, bytes]:
    """The contents of each file by its path on the board: source if there is no architecture.

    The tcmeter package goes into one pack (see packed.py), but for the two files that open it.
    Without `lines`, tracebacks have no line numbers, which saves heap.
    """
    texts = {path: _without_types(source.read_bytes()) for path, source in sources(board).items()}
    texts |= short_names.shorten(*split_names(texts))
    main = texts.pop(MAIN)  # MicroPython starts only a main.py
    texts[f"{_FIRMWARE}/packed.py"] = Path(__file__).with_name("packed.py").read_bytes()
    texts[f"{_FIRMWARE}/__init__.py"] = _OPEN_PACK + texts[f"{_FIRMWARE}/__init__.py"]
    others = "|".join(name for name in BOARDS if name != board)
    listing = "/lib/board/__init__.py"
    texts[listing] = re.sub(rf'(?m)^    "({others})": \(.*\),'.encode(), b"", texts[listing])
    files, modules = {}, {}
    for path, data in texts.items():
        name = path.removeprefix(_FIRMWARE)
        loose = name in (path, "/__init__.py", "/packed.py")
        if architecture:
            module = path.removeprefix("/lib/")[:-3].removesuffix("/__init__").replace("/", ".")
            data = compile_source(short_names.share_strings(data), module, architecture, lines)
            path, name = (each.removesuffix(".py") + ".mpy" for each in (path, name))
        if loose:
            files[path] = data
        else:
            modules[name] = data
    return files | {f"{_FIRMWARE}/modules.pack": _pack(modules), MAIN: main}


def split_names(texts: dict[str, bytes]) -> tuple[dict[str, bytes], set[str]]:
    """The modules whose names may be shortened, and the names that are known outside them."""
    own = {path: text for path, text in texts.items() if path != MAIN}
    known = set(_ASKED_BY_THE_HOST)
    for path, text in texts.items():
        if not path.startswith(_FIRMWARE) or path.endswith(_LIBRARY):
            known |= {word for word in short_names.words(text) if word[0] != "_"}
    return own, known


def _without_types(text: bytes) -> bytes:
    """The compiler drops the body of `if False:`, and so its names. Line numbers hold."""
    text = re.sub(rb"(?m)^TYPE_CHECKING = False(?=\r?$)", b"", text)
    text = re.sub(rb"(?m)^from tcmeter.compat import const(?=\r?$)", b"", text)  # built in
    return re.sub(rb"(?m)^if TYPE_CHECKING:", b"if False:", text)


def compile_source(text: bytes, name: str, architecture: str, lines: bool = True) -> bytes:
    """`name` appears in tracebacks. It stays in RAM, where a module's name already is."""
    with tempfile.TemporaryDirectory() as folder:
        source, output = Path(folder, "in.py"), Path(folder, "out.mpy")
        source.write_bytes(text)
        options = f"-march={architecture}", "-O0" if lines else "-O3"
        result = _run_compiler(*options, "-s", name, "-o", str(output), str(source))
        if result.returncode:
            raise UserError(f"mpy-cross cannot compile {name}: {result.stderr.strip()}")
        return output.read_bytes()


def _pack(modules: dict[str, bytes]) -> bytes:
    lines = [f"{folder}.\n" for folder in sorted(folders_of(modules))]
    start = 0
    for name, data in modules.items():
        lines.append(f"{name} {start} {len(data)}\n")
        start += len(data)
    for count in itertools.count(1):
        pages = ["\n"] * count
        for line in lines:
            stem = "\n" + line.partition(".")[0] + "."
            pages[sum(stem.encode()) % count] += line
        if max(map(len, pages)) <= _PAGE_BYTES:
            break
    index = "".join(page.ljust(_PAGE_BYTES, "\n") for page in pages).encode()
    return b"%d\n" % len(index) + index + b"".join(modules.values())


def folders_of(paths: Iterable[str]) -> set[str]:
    return {path[:end] for path in paths for end in range(1, len(path)) if path[end] == "/"}


def _run_compiler(*words: str) -> subprocess.CompletedProcess[str]:
    process = mpy_cross.run(*words, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
    output, error_output = process.communicate()
    return subprocess.CompletedProcess(words, process.returncode, output, error_output)
