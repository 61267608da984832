"""Shortening the names must change nothing that the firmware does."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from support.unix_port import on_cpython
from tcmeter_tools.device import program, short_names
from tcmeter_tools.emulator import cells
from tcmeter_tools.errors import UserError
from tcmeter_tools.stored.meter import OnBoard

ROOT = Path(__file__).parents[3]
NOT_CODE = shutil.ignore_patterns("__pycache__", "pcb", "case", "docs")
SCRIPTS = {
    "session.py": ROOT / "host_tests/tools/sim/scripts/session.py",
    "whole_run.py": ROOT / "host_tests/firmware/procedures/scripts/whole_run.py",
}


@pytest.fixture(scope="module")
def firmware():
    return program.split_names(
        {path: file.read_bytes() for path, file in program.sources().items()}
    )


@pytest.fixture(scope="module")
def short(firmware):
    return short_names.choose(*firmware)


def test_names_that_meet_stay_apart_and_those_in_strings_stay():
    texts = {
        "base": b"class First:\n    def left_side(self): return 1\n",
        "child": b"class Second(First):\n    def right_side(self): return 2\n",
        "apart": b"def far_away(by_name): return getattr(by_name, 'looked_up')\nlooked_up = 1\n",
    }
    short = short_names.choose(texts, ["First"])
    assert short.keys() == {"Second", "left_side", "right_side", "far_away", "by_name"}
    assert short["left_side"] != short["right_side"]
    assert len(set(short.values())) == 3


@pytest.mark.parametrize(
    "text", ['"{what}!".format(what=what)', '"%(what)s!" % dict(what=what)', 'f"{what}!"']
)
def test_a_name_inside_a_format_stays(text):
    source = f"def words(what):\n    return {text}\nsaid = words('hot')\n".encode()
    names = {}
    exec(short_names.shorten({"rules": source}, ["said"])["rules"], names)
    assert names["said"] == "hot!" and "words" not in names


def test_lines_keep_their_numbers_and_most_names_are_shared(firmware, short):
    texts, kept = firmware
    assert len(set(short.values())) < len(short) / 4
    assert not short.keys() & {"temperature_mc", "cold_junction_mc", "OutOfRange", "tolerance_mc"}
    for path, text in short_names.shorten(texts, kept).items():
        assert text.count(b"\n") == texts[path].count(b"\n")


def test_what_the_host_runs_on_a_board_uses_no_shortened_name(short):
    statements = []
    board = SimpleNamespace(run=statements.append, evaluate=statements.append, port="")
    with pytest.raises(UserError, match="does not answer"):
        OnBoard(board).converter()
    # Imports, attributes and keywords. The statements' own variables may be called anything.
    named = set(re.findall(r"(?:import |\.|dict\()(\w+)", "\n".join([*statements, cells._MAIN])))
    assert {"FrontEnd", "detect", "off_min"} <= named
    assert not named & short.keys()


def test_no_name_of_micropythons_own_is_shortened(firmware, short):
    stubs = [
        path
        for path in Path(sys.prefix).glob("stubs/*/**/*.pyi")
        if path.stem in {"builtins", "framebuf", "gc", "io", "machine", "struct", "time", "array"}
        or path.parent.name in {"sys", "os", "json"}
    ]
    if not stubs:
        pytest.skip("`make types` installs the stubs")
    text = "".join(path.read_text(encoding="utf-8") for path in stubs)
    theirs = set(re.findall(r"^\s*(?:def|class) (\w+)|^\s*([A-Z_]+):", text, re.M))
    attributes = {name for text in firmware[0].values() for name in re.findall(rb"\.(\w+)", text)}
    shortened = short.keys() & set(map(bytes.decode, attributes))
    assert shortened and shortened & {name for pair in theirs for name in pair} == set()


@pytest.mark.parametrize(
    ("script", "words"),
    [("session.py", ["ads1220", "tmp117", "ssd1306", "pico"]), ("whole_run.py", [])],
)
def test_the_shortened_firmware_does_the_same(firmware, tmp_path, script, words):
    """The simulator reaches inside the firmware, so it is shortened along with it."""
    texts, kept = firmware
    texts = {path.removeprefix("/lib/"): text for path, text in texts.items()}
    for path in (ROOT / "tools/tcmeter_tools/sim").glob("*.py"):
        texts[path.relative_to(ROOT / "tools").as_posix()] = path.read_bytes()
    texts[script] = SCRIPTS[script].read_bytes()
    kept = kept | {"gc"}  # which the script imports, and also replaces
    for path in (ROOT / "tools/tcmeter_tools/sim").glob("*/*.py"):
        kept = kept | short_names.words(path.read_bytes())
    for folder in ("tools/tcmeter_tools", "board"):
        shutil.copytree(ROOT / folder, tmp_path / Path(folder).name, ignore=NOT_CODE)
    for path, text in short_names.shorten(texts, kept).items():
        (tmp_path / path).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / path).write_bytes(text)
    done = subprocess.run(
        [sys.executable, tmp_path / script, *words],
        env=os.environ | {"PYTHONPATH": str(tmp_path)},
        capture_output=True,
        encoding="utf-8",
    )
    assert done.returncode == 0, done.stderr
    assert done.stdout == on_cpython(SCRIPTS[script], *words)
