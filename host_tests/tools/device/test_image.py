"""`tcmeter image`, on small images laid out as the UF2 specification and the Pico SDK have them."""

import random
import struct

import pytest

from tcmeter_tools.cli import main
from tcmeter_tools.device import drive, program, uf2
from tcmeter_tools.errors import UserError

FLASH = 0x10000000
RP2040, ANY_CHIP, RP2350_ARM, RP2350_RISCV = 0xE48BFF56, 0xE48BFF57, 0xE48BFF59, 0xE48BFF5A
DRIVE_START, DRIVE_BYTES = 1200 * 1024, 848 * 1024  # a Pico W's


def block(address, number, count, family, page, flags=0x2000):
    heading = struct.pack("<8I", 0x0A324655, 0x9E5D5157, flags, address, 256, number, count, family)
    return heading + page.ljust(476, b"\0") + struct.pack("<I", 0x0AB16F30)


def stock(machine="Raspberry Pi Pico W with RP2040", version="v1.28.0", family=RP2040):
    flash = bytearray(random.Random(0).randbytes(19 * 256))  # not a whole number of sectors
    for offset, data in {
        0x1D4: struct.pack("<5I", 0x7188EBF2, FLASH + 0x400, FLASH + 0x408, 0, 0xE71AA390),
        0x400: struct.pack("<2I", FLASH + 0x410, FLASH + 0x420),
        0x410: struct.pack("<H2s2I", 6, b"RP", 0x11A9BC3A, FLASH + 0x500),
        0x420: struct.pack("<H2s3I", 7, b"MP", FLASH + 0x520, FLASH + DRIVE_START, DRIVE_BYTES),
        0x500: version.encode() + b"\0",
        0x520: b"MicroPython\0",
        0x540: machine.encode() + b"\0",
    }.items():
        flash[offset : offset + len(data)] = data
    return b"".join(
        block(FLASH + 256 * n, n, 19, family, flash[256 * n :][:256]) for n in range(19)
    )


@pytest.fixture
def make(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(program, "compile_source", lambda text, name, arch, lines: arch.encode())

    def make(data, *words):
        (tmp_path / "stock.uf2").write_bytes(data)
        status = main(["image", "stock.uf2", "--output", "meter.uf2", *words])
        assert (status == 0) == (tmp_path / "meter.uf2").exists()
        return status == 0 and (tmp_path / "meter.uf2").read_bytes()

    return make


def pages(data):
    return {each[3]: each[8][:256] for each in struct.iter_unpack("<8I476sI", data)}


def files(data):
    kept = [page for address, page in pages(data).items() if address >= FLASH + DRIVE_START]
    return drive.read_files(bytearray(b"".join(kept)))


def test_one_run_of_whole_sectors_holds_micropython_and_the_meter(make, tmp_path, capsys):
    (tmp_path / "pins.txt").write_text("version = 1\n")
    joined = make(stock(), "--pins", "pins.txt")
    count = len(joined) // 512
    numbering = [each[5:8] for each in struct.iter_unpack("<8I476sI", joined)]
    assert numbering == [(number, count, RP2040) for number in range(count)]
    assert [address - FLASH for address in pages(joined)] == [
        *range(0, 8192, 256),
        *range(DRIVE_START, DRIVE_START + DRIVE_BYTES, 256),  # all, so that no old file shows
    ]
    assert pages(stock()).items() <= pages(joined).items()
    wanted = program.build("pico_w", "armv6m") | {"/data/pins.txt": b"version = 1\n"}
    assert files(joined) == wanted
    said = capsys.readouterr().out
    assert "Pico W" in said and "trim" in said and "tcmeter flash" in said


def test_a_pico_2_keeps_its_first_block_and_gets_its_own_code(make):
    first = block(0x10FFFF00, 0, 2, ANY_CHIP, b"\xef" * 256, flags=0xA000)
    joined = make(first + stock("Raspberry Pi Pico2 with RP2350", family=RP2350_ARM))
    assert joined.startswith(first)
    assert files(joined[512:])["/lib/board/pico2.mpy"] == b"armv7emsp"


def test_a_micropython_newer_than_the_compiler_gets_source(make, capsys):
    assert "/lib/board/pico_w.py" in files(make(stock(version="v2.0.0")))
    assert "source files" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "is not a UF2 image"),
        (b"<html>" * 200, "is not a UF2 image"),
        (stock()[:-100], "is cut short"),
        (stock()[:-512], "is cut short"),
        (stock()[:-4] + bytes(4), "is damaged"),
        (stock()[:-512] + block(FLASH + 256 * 17, 18, 19, RP2040, b""), "is damaged"),
        (stock(family=RP2350_RISCV), "Arm cores"),
        (stock() + stock(family=RP2350_ARM), "more than one image"),
        (stock().replace(b"MicroPython", b"Other thing"), "is not MicroPython"),
        (stock(version="v1.22.2"), "is MicroPython 1.22, older than 1.24"),
        (stock("Some Clone with RP2040"), "no pin map"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_an_image_that_cannot_be_identified_is_refused(make, capsys, data, cause):
    assert not make(data)
    assert cause in capsys.readouterr().err


def test_its_own_output_is_no_input_and_its_input_no_output(make, capsys):
    make(stock())
    assert main(["image", "meter.uf2", "--output", "again.uf2"]) == 2
    assert main(["image", "stock.uf2", "--output", "./stock.uf2"]) == 2
    said = capsys.readouterr().err
    assert "already holds a file system" in said and "one of the inputs" in said


def test_damage_to_what_describes_an_image_gives_no_traceback(make, monkeypatch):
    monkeypatch.setattr(program, "build", lambda *_: {})
    monkeypatch.setattr(drive, "write_files", lambda *_: None)
    for offset in (12, 15, 16, 24, 512 + 32 + 0xDB, 512 + 32 + 0xDF, *range(2083, 2128, 4)):
        for value in (0, 0xFF):
            data = bytearray(stock())
            data[offset] = value
            with open("stock.uf2", "wb") as file:
                file.write(data)
            assert main(["image", "stock.uf2", "--output", "meter.uf2"]) in (0, 2)


def test_a_fuzzed_image_is_refused_or_passed_on_unchanged(tmp_path, effort):
    chance, sound, taken = random.Random(1), stock(), 0
    heads = [512 * n + offset for n in (0, 7, 18) for offset in range(8, 32, 4)]
    described = [512 + 32 + 0xD8, 512 + 32 + 0xDC, *range(2080, 2128, 4)] * 2
    words = (0, 1, 255, 4096, 2**31, 2**32 - 1, FLASH, FLASH + 0x1300, FLASH + 2**20, ANY_CHIP)
    for _ in range(100 * effort):
        data = bytearray(sound)
        for _ in range(chance.randint(1, 2)):
            struct.pack_into("<I", data, chance.choice(heads + described), chance.choice(words))
        (tmp_path / "stock.uf2").write_bytes(data)
        try:
            image = uf2.read(tmp_path / "stock.uf2")
        except UserError as error:
            assert "stock.uf2" in str(error)
            continue
        assert pages(data).items() <= pages(uf2.join(image, b"")).items()
        assert len(pages(data)) == 19  # no page has taken another's place
        taken += 1
    assert 0 < taken < 100 * effort
