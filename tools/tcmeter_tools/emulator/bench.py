"""`make bench`: the meter's figures on a real MicroPython image, with limits and goals."""

from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import NamedTuple

from tcmeter.ui.fonts import LARGE
from tcmeter_tools.emulator import bench_conversion, bench_crowded, cells, filesystem, tour
from tcmeter_tools.emulator.meter import EmulatedMeter, parse_arguments, run_main
from tcmeter_tools.emulator.watched import WatchedMeter

_READINGS_A_SECOND = {"ads1220": 6, "max31856": 4}
_SETTLING_S = 1.5
_WINDOW_S = 10
_GARBAGE_WINDOW_S = 4
_FIRST_MS = (100, 30)  # the limit and the goal
_FINISHED_MS = (400, 100)
_CROWDED_KB = (160, 140)


class Figure(NamedTuple):
    name: str
    value: float
    unit: str
    limit: float | None = None  # missing it fails the run
    goal: float | None = None  # only shown
    note: str = ""
    at_least: bool = False

    def meets(self, bound: float | None) -> bool:
        return bound is None or (self.value >= bound if self.at_least else self.value <= bound)

    def __str__(self) -> str:
        line = f"{self.name:44}{self.value:7.1f} {self.unit:3}"
        for bound, words in ((self.limit, ("MISSED", "ok")), (self.goal, ("not yet", "met"))):
            sign = ">=" if self.at_least else "<="
            line += f"{'' if bound is None else f'{sign} {bound} {words[self.meets(bound)]}':16}"
        return (line + self.note).rstrip()


def conversion(image: Path) -> Iterator[Figure]:
    found = bench_conversion.measure(image)
    times = f"{found.integer_us:.1f} us against {found.float_us:.0f} us"
    speed = found.float_us / found.integer_us
    yield Figure("temperature_mc against floats", speed, "x", 15, 25, times, at_least=True)
    floats = f"floats: {found.float_bytes:.0f} B"
    yield Figure("temperature_mc, allocated a call", found.integer_bytes, "B", 0, note=floats)
    yield Figure("Results unlike CPython's", found.different, "", 0, note=f"of {found.compared}")


def live(image: Path) -> Iterator[Figure]:
    for adc, least in _READINGS_A_SECOND.items():
        name = adc.upper()
        plain = EmulatedMeter(image)
        plain.preload()
        plain.power_on({}, adc=adc, ideal=True)
        start_s = plain.wait_for_text("250.0", LARGE)
        yield Figure(f"{name}: power-on to first reading", start_s * 1000, "ms", 2000, 1000)

        meter = WatchedMeter(image)
        pico = meter.pico
        meter.start({}, adc=adc)  # with noise, so that the digits keep changing
        pico.run(_SETTLING_S)
        before, busy_s = meter.report(), pico.busy_seconds
        pico.run(_WINDOW_S)
        busy_s, middle = pico.busy_seconds - busy_s, meter.report(keep_garbage=True)
        pico.run(_GARBAGE_WINDOW_S)
        after = meter.report()
        readings = middle.readings - before.readings
        garbage = (after.before_bytes - middle.after_bytes) / (after.readings - middle.readings)
        yield Figure(f"{name}: readings a second", readings / _WINDOW_S, "", least, at_least=True)
        yield Figure(f"{name}: processor busy", 100 * busy_s / _WINDOW_S, "%", 20, 8)
        yield Figure(f"{name}: garbage a reading", garbage, "B", 256)
        yield Figure(f"{name}: heap, live screen", after.after_bytes / 1024, "KB", 110, 90)


def screens(image: Path) -> Iterator[Figure]:
    yield from _tour("Everyday screens", image, tour.EVERYDAY, {})
    meter = WatchedMeter(image)
    meter.start(tour.SETTINGS)
    meter.pico.run(_SETTLING_S)
    delay = meter.press("ok", at_erase=True)
    yield Figure(
        "As the log is written: key to first change", delay.first_s * 1000, "ms", *_FIRST_MS
    )
    yield Figure("As the log is written: key to the menu", delay.last_s * 1000, "ms", *_FINISHED_MS)


def procedure(image: Path) -> Iterator[Figure]:
    yield from _tour("Procedure screens", image, tour.PROCEDURE, tour.run_in_progress())
    # Only shown: a key that stores a step rewrites the whole record, however long that is.
    for added in (0, 9):
        slowest = max(_walk(image, tour.RESUME_AND_END, tour.long_run(added)), key=_finished_s)
        name, note = f"kp run of {3 + added} points: key to finished screen", f"at {slowest.place}"
        yield Figure(name, _finished_s(slowest) * 1000, "ms", None, _FINISHED_MS[0], note)


def crowded(image: Path) -> Iterator[Figure]:
    cause = ""
    for heap_kb in _CROWDED_KB:
        cause = cause or bench_crowded.failure(image, heap_kb)  # less room cannot help
        limit, goal = (None, 0) if heap_kb == _CROWDED_KB[1] else (0, None)
        name = f"Everything at once in {heap_kb} KB: failures"
        yield Figure(name, bool(cause), "", limit, goal, cause or "completes")


def battery(image: Path) -> Iterator[Figure]:
    for lit, least_h in ((True, 130), (False, 300)):
        duty = cells.duty(image, lit)
        name = f"Life on cells, display {'on' if duty.lit else 'dark'}"
        note = f"asleep {duty.asleep:.1%}, at 12 MHz {duty.slow:.1%}"
        yield Figure(name, duty.life_h(), "h", least_h, note=note, at_least=True)


def _finished_s(stop: tour.Stop) -> float:
    return stop.delay.last_s


def _walk(image: Path, steps: str, files: dict[str, bytes]) -> list[tour.Stop]:
    meter = WatchedMeter(image)
    filesystem.write_files(meter.pico, files)
    meter.start(tour.SETTINGS)
    meter.pico.run(_SETTLING_S)
    return list(tour.walk(meter, steps))


def _tour(name: str, image: Path, steps: str, files: dict[str, bytes]) -> Iterator[Figure]:
    stops = _walk(image, steps, files)
    for part, (label, bounds) in enumerate(
        (("first change", _FIRST_MS), ("finished screen", _FINISHED_MS))
    ):
        times_ms = [stop.delay[part] * 1000 for stop in stops]
        late = sum(each > bounds[1] for each in times_ms)
        note = f"at {stops[times_ms.index(max(times_ms))].place}; "
        note += f"median {median(times_ms):.0f} ms; {late} of {len(stops)} over the goal"
        yield Figure(f"{name}: key to {label}", max(times_ms), "ms", *bounds, note)
    fullest = max(stops, key=lambda stop: stop.heap_bytes)
    yield Figure(f"{name}: heap", fullest.heap_bytes / 1024, "KB", note=f"at {fullest.place}")
    gap_kb = min(stop.gap_bytes for stop in stops) / 1024
    yield Figure(f"{name}: largest free piece", gap_kb, "KB", note="at least")


def main() -> int:
    parts = {
        part.__name__: part for part in (conversion, live, screens, procedure, crowded, battery)
    }
    image, names = parse_arguments(__doc__, list(parts))
    print(f"{'Figure':44}{'Measured':11}{'Limit':16}Goal")
    missed = 0
    for name in names:
        for figure in parts[name](image):
            print(figure, flush=True)
            missed += not figure.meets(figure.limit)
    print(f"{missed} missed" if missed else "Every limit holds")
    return int(missed > 0)


if __name__ == "__main__":
    run_main(main)
