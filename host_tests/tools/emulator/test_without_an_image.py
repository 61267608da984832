"""What can be held true of `make emulate` and `make bench` with no MicroPython image."""

import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from tcmeter.ui import screens
from tcmeter_tools.emulator import bench, check, tour
from tcmeter_tools.emulator.meter import run_main
from tcmeter_tools.emulator.watched import Delay
from tcmeter_tools.sim.simulation import Simulation


@pytest.mark.parametrize("main", [check.main, bench.main])
@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([], "micropython.org/download/RPI_PICO"),
        (["--image", "absent.uf2"], "there is no image absent.uf2"),
        (["--image", "page.uf2"], "is not a UF2 image"),
        (["--image", "empty.uf2"], "is not a UF2 image"),
    ],
)
def test_a_missing_or_wrong_image_gets_one_line(
    main, words, message, tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    Path("page.uf2").write_text("<html>" * 200)
    Path("empty.uf2").touch()
    monkeypatch.setattr(sys, "argv", ["program", *words])
    with pytest.raises(SystemExit, match="2"):
        run_main(main)
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line


@pytest.mark.parametrize(
    ("value", "at_least", "status"), [(6, True, 0), (5.9, True, 1), (6, False, 0), (6.1, False, 1)]
)
def test_bench_fails_on_a_limit_and_never_on_a_goal(value, at_least, status, monkeypatch, capsys):
    def conversion(_image):
        yield bench.Figure("Rate", value, "", 6, goal=100 if at_least else 0, at_least=at_least)

    monkeypatch.setattr(bench, "conversion", conversion)
    monkeypatch.setattr(bench, "parse_arguments", lambda *_: (None, ["conversion"]))
    assert bench.main() == status
    assert ("MISSED" in capsys.readouterr().out) == bool(status)


class SimulatedMeter:
    """Stands in for the emulated one, and notes whose screens come to the top."""

    def __init__(self, files):
        self.simulation = Simulation(settings=tour.SETTINGS)
        for path, data in files.items():
            with self.simulation.files.open(path, "wb") as file:
                file.write(data)
        self.simulation.run(1)
        self.modules = set()

    def press(self, key):
        self.simulation.press(key)
        return Delay(0, 0)

    def report(self):
        screen = self.simulation.meter.ui.screens[-1]
        self.modules |= {type(screen).__module__, getattr(screen, "_build", screen).__module__}
        self.modules |= {act.__module__ for _, act in getattr(screen, "actions", {}).values()}
        self.modules.add(getattr(screen, "_done", screen).__module__)
        self.modules |= {row[2].__module__ for row in getattr(screen, "rows", ()) if row[2]}
        self.modules.add(type(getattr(screen, "_painter", screen)).__module__)
        labels = [row[0] for row in getattr(screen, "rows", ())]
        return SimpleNamespace(
            labels=labels, row=getattr(screen, "row", 0), after_bytes=0, gap_bytes=0
        )


def test_the_tours_reach_every_screen():
    reached = {"procedure_offer"}  # no key leads to it: it comes at start-up
    for steps, files in ((tour.EVERYDAY, {}), (tour.PROCEDURE, tour.run_in_progress())):
        meter = SimulatedMeter(files)
        list(tour.walk(meter, steps))
        reached |= {name.rpartition(".")[2] for name in meter.modules}
    assert {path.stem for path in Path(screens.__path__[0]).glob("[a-z]*.py")} - reached == set()
