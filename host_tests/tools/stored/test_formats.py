"""docs/formats.md and tables.md are true, and what release 1.0 pulled can still be read."""

import re
import zlib
from pathlib import Path

import pytest

from support.command_line import tcmeter
from support.stored_files import log_bytes
from tcmeter.measure.reading import Setup
from tcmeter.measure.status import STATUSES
from tcmeter.storage import checks, failures, log_format, probes, settings, trim
from tcmeter.storage.runs import VERSION as RECORD_VERSION
from tcmeter_tools.device import boards
from tcmeter_tools.files.tables import Column, Table
from tcmeter_tools.stored import certificates
from tcmeter_tools.stored.charts import read_chart
from tcmeter_tools.stored.logs import Log
from tcmeter_tools.stored.probe_tables import read_probes

ROOT = Path(__file__).parents[3]
PULLED = ROOT / "host_tests" / "fixtures" / "pulled"
MANUAL = (ROOT / "docs" / "formats.md").read_text("utf-8")


def test_a_record_has_the_documented_bytes():
    data = log_bytes([[0, 0], [-5_000, "open"]], [Setup("K", "ads1220", 32)] * 2)
    cold_junction = 23_000 + 64_000
    record = b"\1\0\0" + (-5_000 * 8 + 2).to_bytes(4, "little", signed=True)  # from the TMP117
    record += cold_junction.to_bytes(4, "little")
    record += (-0x8000000 * 8 + 2).to_bytes(4, "little", signed=True)
    record += (63 << 26 | 1 << 20 | cold_junction).to_bytes(4, "little")
    assert data[-21:] == record + (zlib.crc32(record) & 0xFFFF).to_bytes(2, "little")
    sources = Setup("K", "ads1220", 32).sources
    assert f"| Status | `{'` | `'.join(STATUSES)}` |" in MANUAL
    assert f"| Source | `fixed` | The converter | `{'` | `'.join(sources[2:])}` |" in MANUAL


@pytest.mark.parametrize(
    ("name", "version"),
    [
        ("settings", settings.VERSION),
        ("trim", trim.VERSION),
        ("probes", probes.VERSION),
        ("failure", failures.VERSION),
        ("log", log_format.VERSION),
        ("check", checks.VERSION),
        ("run", RECORD_VERSION),
        ("certificate", certificates.VERSION),
    ],
)
def test_every_version_of_every_format_has_a_sample(name, version):
    heading = re.compile(rb'"format": "tcmeter-%s",\s+"version": (\d+)' % name.encode())
    found = [heading.search(path.read_bytes()) for path in PULLED.parent.rglob("*.*")]
    assert {int(each[1]) for each in found if each} == set(range(1, version + 1))


def test_the_pins_file_of_version_1_opens_whole():
    text = (PULLED.parent / "meter-2" / "pins.txt").read_text("utf-8")
    pins, reference = boards.pins_file.parse(text, boards.pin_map("pico"))
    assert (pins["cs1"], pins["buzzer"], "drdy1" in pins) == (13, 27, False)
    assert reference == (2_500_000, 500, 6) and boards.pins_file.VERSION == 1


def test_every_setting_is_documented():
    section = MANUAL.partition("### settings.doc")[2].partition("###")[0]
    first_cells = "".join(re.findall(r"^\|([^|]*)", section, re.MULTILINE))
    assert set(re.findall(r"`(\w+)`", first_cells)) == set(settings.DECLARED)


def test_the_manuals_two_tables_are_the_same(tmp_path):
    examples = re.findall(r"```text\n(.*?)```", (ROOT / "docs/tables.md").read_text("utf-8"), re.S)
    assert len(examples) == 2
    for example in examples:
        (tmp_path / "table").write_text(example, "utf-8")
        table = Table(tmp_path / "table", [Column("reference_c"), Column("emf_uv")])
        assert [tuple(row.values()) for row in table] == [(-40.5, -1545), (1200, 48838.5)]


def test_a_pulled_log_still_opens_and_no_column_has_gone(tmp_path):
    first, second = read_chart(PULLED / "log0001.csv").traces
    assert first.runs() == [[(15, 249.89), (16, 249.888), (17, 249.895)]]
    assert (first.gaps(), second.gaps()) == ([(18, 20)], [])
    (tmp_path / "log.bin").write_bytes(log_bytes([], [Setup("K", "ads1220", 32)] * 2))
    Log(tmp_path / "log.bin").write_csv(tmp_path / "log.csv")
    then, now = (
        path.read_text("utf-8-sig").splitlines()[0].split(",")
        for path in (PULLED / "log0001.csv", tmp_path / "log.csv")
    )
    assert set(then) <= set(now)


def test_pulled_probes_can_still_be_sent(tmp_path):
    assert tcmeter("send", "--probes", PULLED / "probes.csv", "--to", tmp_path).status == 0
    _, standard = probes.parse((tmp_path / "probes.doc").read_bytes())
    assert standard.points == [[419_500, 200], [660_300, 300], [1_084_600, 500]]


def test_a_table_of_probes_names_what_it_left_out(tmp_path, capsys):
    path = tmp_path / "probes.csv"
    path.write_text("probe,type,reading_f,correction_f,Unc (K),Due\nA,K,212,1.8,0.3,May\n")
    (probe,) = read_probes(path)
    assert (probe.points, probe.uncertainty_mc) == ([[100_000, 1000]], 300)
    assert "columns left out: 'Due'" in capsys.readouterr().err
