import functools
import json
import platform
import re
import subprocess
import sys
from pathlib import Path

import pytest

from support.fake_board import ESP32, FakeBoard
from support.unix_port import on_micropython
from tcmeter_tools.cli import main
from tcmeter_tools.device import program, short_names
from tcmeter_tools.errors import UserError

ROOT = Path(__file__).parents[3]
PACK = "/lib/tcmeter/modules.pack"
USER_FILES = {
    "/data/trim": b"trim",
    "/data/log1": bytes(5000),
    "/lib/other.py": b"",
    "/boot.py": b"",
}
IMPORTS_FROM_PACK = """
import sys
sys.path[:] = [sys.argv[1]]
from tcmeter import Thermocouple
print(Thermocouple("K").temperature_mc(9_234_088, 23_000))
import tcmeter.self_test, tcmeter.ui.screens.self_test  # one name in two folders
print(tcmeter.ui.screens.__path__, hasattr(tcmeter.ui.screens.self_test, "Menu"))
print(hasattr(tcmeter.self_test, "Menu"))
import tcmeter.procedures
print(",".join(tcmeter.procedures.names()))  # it lists its folder
try:
    import tcmeter.ui.scree
except ImportError:
    print("absent")
sys.modules.clear()
import tcmeter
print("again")
"""
compile_once = functools.cache(program.compile_source)
choose = short_names.choose
choose_once = functools.cache(lambda texts, kept: choose(dict(texts), kept))


@pytest.fixture(autouse=True)
def quick_compiler(monkeypatch):
    monkeypatch.setattr(program, "compile_source", compile_once)
    monkeypatch.setattr(
        short_names,
        "choose",
        lambda texts, kept: choose_once(tuple(texts.items()), frozenset(kept)),
    )


@pytest.fixture
def fake(tmp_path):
    with FakeBoard(tmp_path) as board:
        for path, data in USER_FILES.items():
            board.put(path, data)
        yield board


def flash(fake, *words):
    return main(["flash", "--port", fake.port, *words])


def program_in_checkout():
    """Found without the code under test."""
    files = {"/main.py": ROOT / "firmware/main.py"}
    files |= {f"/lib/board/{path.name}": path for path in ROOT.glob("board/*.py")}
    for path in ROOT.glob("firmware/tcmeter/**/*.py"):
        files[f"/lib/{path.relative_to(ROOT / 'firmware').as_posix()}"] = path
    return files


def compiled_names(*board_files):
    names = {path for path in program_in_checkout() if not path.startswith("/lib/board/")}
    names |= {
        f"/lib/board/{name}.py" for name in ("__init__", "hardware", "pins_file", *board_files)
    }
    names.add("/lib/tcmeter/packed.py")
    return {path if path == "/main.py" else path[:-2] + "mpy" for path in names}


RP2 = ("pico", "port_rp2", "sleep_rp2")
PICO_NAMES = compiled_names(*RP2)


def unpacked(fake):
    """The board's files, with the pack's in place of the pack."""
    files = fake.files()
    length, _, rest = files.pop(PACK).partition(b"\n")
    index, contents = rest[: int(length)], rest[int(length) :]
    for name, start, size in re.findall(r"(\S+) (\d+) (\d+)", index.decode()):
        files["/lib/tcmeter" + name] = contents[int(start) :][: int(size)]
    return files


def native_architectures(fake):
    """From the third byte of each .mpy header (MicroPython's docs, "The .mpy file format")."""
    return {data[2] >> 2 for path, data in unpacked(fake).items() if path.endswith(".mpy")} - {0}


def test_installs_on_a_pico_and_keeps_user_files(fake):
    assert flash(fake) == 0
    assert unpacked(fake).keys() == PICO_NAMES | USER_FILES.keys()
    assert USER_FILES.items() <= fake.files().items()
    assert native_architectures(fake) == {4}
    assert fake.running


# The names are from each board's mpconfigboard.h, and the numbers from py/persistentcode.h.
@pytest.mark.parametrize(
    ("machine", "architecture", "board_files"),
    [
        ("Raspberry Pi Pico W with RP2040", 4, (*RP2, "pico_w")),
        ("Raspberry Pi Pico2 with RP2350", 7, (*RP2, "pico2")),
        ("Raspberry Pi Pico 2 W with RP2350", 7, (*RP2, "pico_w", "pico2_w")),
        (ESP32, 10, ("esp32", "port_esp32")),
        ("Generic ESP32 module with SPIRAM with ESP32", 10, ("esp32", "port_esp32")),
        ("Generic ESP32S3 module with Octal-SPIRAM with ESP32S3", 10, ("esp32_s3", "port_esp32")),
    ],
)
def test_each_board_is_detected_and_compiled_for(tmp_path, machine, architecture, board_files):
    with FakeBoard(tmp_path, machine, mpy_format=0x306 | architecture << 10) as fake:
        assert flash(fake) == 0
    assert unpacked(fake).keys() == compiled_names(*board_files)
    assert native_architectures(fake) == {architecture}


def test_a_small_heap_gets_a_smaller_program_and_is_told_so(fake, capsys):
    assert flash(fake) == 0
    assert "line numbers" not in capsys.readouterr().out
    whole = len(fake.files()[PACK])
    fake.heap_bytes = 165_000
    assert flash(fake) == 0
    assert "leaving out line numbers" in capsys.readouterr().out
    assert len(fake.files()[PACK]) < whole - 5000


def test_type_imports_and_interfaces_stay_on_the_host():
    files = program.build("pico", None)
    assert not [path for path in program.sources() if path.endswith(".pyi")]
    assert not [path for path, data in files.items() if b"TYPE_CHECKING" in data]


def test_a_syntax_error_is_named():
    with pytest.raises(UserError, match="broken.py"):
        compile_once(b"def (", "broken.py", "armv6m")


@pytest.mark.parametrize("mpy_format", [0x1307, 0x1206, 0x0306, 0])
def test_mpy_cross_matches_only_its_own_format(mpy_format):
    assert program.matching_architecture(mpy_format) is None


def test_source_is_installed_where_bytecode_cannot_match(tmp_path, capsys):
    with FakeBoard(tmp_path, mpy_format=0x1307) as fake:
        fake.put("/lib/board/pico.mpy", b"old")
        assert flash(fake) == 0
    assert "source files" in capsys.readouterr().out
    assert fake.files()["/lib/board/pico.py"] == (ROOT / "board/pico.py").read_bytes()
    assert not [path for path in unpacked(fake) if path.endswith(".mpy")]


@pytest.mark.parametrize("architecture", [None, "x64"])
def test_micropython_imports_from_the_pack(tmp_path, architecture):
    if architecture and platform.machine() != "x86_64":
        pytest.skip("mpy-cross has no native emitter for this host")
    for path, data in program.build("pico", architecture).items():
        (tmp_path / path[1:]).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / path[1:]).write_bytes(data)
    (tmp_path / "script.py").write_text(IMPORTS_FROM_PACK)
    assert on_micropython(tmp_path / "script.py", tmp_path / "lib").split() == [
        "250000",
        "/pack/ui/screens",
        "True",
        "False",
        ",".join(sorted(path.stem[6:] for path in ROOT.glob("firmware/*/procedures/rules_*.py"))),
        "absent",
        "again",
    ]


def test_again_copies_only_what_differs_and_removes_stale_files(fake, capsys):
    flash(fake)
    installed = fake.files()
    assert flash(fake) == 0
    assert " 0 copied, 0 removed" in capsys.readouterr().out

    fake.put("/lib/board/pico.py", b"# would shadow pico.mpy")
    fake.put("/lib/tcmeter/gone/screen.mpy", b"")
    fake.put("/lib/board/pico.mpy", installed["/lib/board/pico.mpy"][::-1])
    assert flash(fake) == 0
    assert " 2 copied, 3 removed" in capsys.readouterr().out  # main.py is always among them
    assert fake.files() == installed


def test_interrupted_flash_starts_no_mixed_program_and_is_mended(tmp_path):
    with FakeBoard(tmp_path) as fake:
        fake.put("/main.py", b"import tcmeter")
        fake.before_command = lambda code: len(fake.commands) == 43 and fake.unplug()
        assert flash(fake) == 2
    assert fake.files() and "/main.py" not in fake.files()
    with FakeBoard(tmp_path) as fake:
        assert flash(fake) == 0
    assert fake.files() == program.build("pico", "armv6m")


def test_another_programs_main_is_kept(fake):
    fake.put("/main.py", b"blink()")
    fake.put("/main.py.old1", b"earlier()")
    assert flash(fake) == 0
    assert fake.files()["/main.py.old1"] == b"earlier()"
    assert fake.files()["/main.py.old2"] == b"blink()"


@pytest.mark.parametrize(
    ("machine", "words", "message"),
    [
        ("Raspberry Pi Pico2 with RP2350", ["--board", "pico"], "does not suit"),
        ("ESP32C3 module with ESP32C3", [], "one of these chips"),
        ("Raspberry Pi Pico2 with RP2350-RISCV", [], "one of these chips"),
        ("Some Clone with RP2040", [], "add --board pico"),
        (ESP32, ["--board", "pico"], "does not suit"),
    ],
)
def test_unsuitable_board_is_left_alone(tmp_path, capsys, machine, words, message):
    with FakeBoard(tmp_path, machine) as fake:
        assert flash(fake, *words) == 2
    assert message in capsys.readouterr().err
    assert fake.files() == {}


def test_board_option_vouches_for_a_clone(tmp_path):
    with FakeBoard(tmp_path, "Some Clone with RP2040") as fake:
        assert flash(fake, "--board", "pico") == 0
    assert unpacked(fake).keys() == PICO_NAMES


def test_a_pins_file_is_installed_and_survives_an_upgrade(fake, tmp_path_factory, capsys):
    pins = tmp_path_factory.mktemp("pins") / "mine.txt"
    pins.write_bytes("version = 1\r\ncs1 = GP1  # grün\r\n".encode("utf-16"))
    assert flash(fake, "--pins", str(pins)) == 0
    fake.put(PACK, b"an older release")
    assert flash(fake) == 0
    assert fake.files()["/data/pins.txt"] == "version = 1\ncs1 = GP1  # grün\n".encode()
    assert "Keeping the board's own wiring" in capsys.readouterr().out


def test_a_wrong_pins_file_changes_nothing(fake, tmp_path_factory, capsys):
    pins = tmp_path_factory.mktemp("pins") / "mine.txt"
    pins.write_text("version = 1\nsck = 11\n")
    assert flash(fake, "--pins", str(pins)) == 2
    assert "sck cannot be GPIO 11" in capsys.readouterr().err
    assert fake.files() == USER_FILES


def test_a_bad_pins_file_on_the_board_is_reported(fake, capsys):
    fake.put("/data/pins.txt", b"\xff\xfe")
    assert flash(fake) == 0
    assert "until --pins replaces it" in capsys.readouterr().err


def test_too_little_room_changes_nothing(fake, capsys):
    fake.free_bytes = 40_000
    assert flash(fake) == 2
    assert "KB more free flash" in capsys.readouterr().err
    assert fake.files() == USER_FILES


def test_a_module_that_would_hide_ours_is_named(fake, capsys):
    fake.put("/board.py", b"")
    assert flash(fake) == 2
    assert "/board.py on the board" in capsys.readouterr().err


def test_package_json_lists_exactly_the_program():
    urls = json.loads((ROOT / "package.json").read_text())["urls"]
    listed = {("/lib/" + path).replace("/lib/../", "/"): ROOT / source for path, source in urls}
    assert listed == program_in_checkout(), "run `make package`"
    assert urls[-1][0] == "../main.py"  # so that half an installation does not start


def test_mip_installs_from_the_local_path(tmp_path):
    with FakeBoard(tmp_path) as fake:
        subprocess.run(
            [sys.executable, "-m", "mpremote", "connect", fake.port]
            + ["mip", "install", str(ROOT / "package.json")],
            check=True,
            capture_output=True,
        )
    assert fake.files() == {path: file.read_bytes() for path, file in program_in_checkout().items()}
