"""Copies of the example jobs, for tests to change one thing in."""

import shutil
from pathlib import Path

import pytest

from tcmeter.procedures import record
from tcmeter.storage import documents, runs
from tcmeter_tools.calibration.certify import report_of_file
from tcmeter_tools.errors import UserError

EXAMPLES = Path(__file__).parents[2] / "examples"


def copy_job(folder, name, *changes, table=None, run=None):
    """Each change is (old, new). `table` is the new text of the table, `run` a new record."""
    text = (EXAMPLES / f"{name}.toml").read_text("utf-8")
    for old, new in changes:
        assert old in text
        text = text.replace(old, new, 1)
    readings = "run0001.rec" if "record =" in text else f"{name}.csv"
    shutil.copy(EXAMPLES / readings, folder)
    if table is not None:
        (folder / readings).write_text(table, "utf-8")
    if run is not None:
        (folder / readings).write_bytes(documents.encode("run", runs.VERSION, run))
    (folder / "job.toml").write_text(text, "utf-8")
    return folder / "job.toml"


def reported(folder, name, *changes, **readings):
    return report_of_file(copy_job(folder, name, *changes, **readings))


def evaluated(folder, name, *changes, **readings):
    return reported(folder, name, *changes, **readings).evaluation


def refused(folder, name, *changes, **readings):
    with pytest.raises(UserError) as caught:
        evaluated(folder, name, *changes, **readings)
    return str(caught.value)


def example_run():
    return record.decode((EXAMPLES / "run0001.rec").read_bytes())


def contributions(point):
    return {line.input.name: abs(line.contribution_uv) for line in point.budget.lines}
