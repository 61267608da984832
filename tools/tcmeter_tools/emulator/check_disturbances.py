"""The emulated Pico beside a furnace."""

import io

from tcmeter.storage.log_reader import LogReader
from tcmeter.ui.fonts import LARGE, MEDIUM
from tcmeter_tools.emulator import filesystem
from tcmeter_tools.emulator.meter import EmulatedMeter, expect

_PROBE_MC = 970_500
_REFERENCE = (2_500_000, 500, 6)
_PINS = b"version = 1\nreference_uv = %d\nreference_ppm = %d\nreference_ppm_per_k = %d\n"


def furnace(meter: EmulatedMeter) -> None:
    """Both converters through hum, common mode, a loose contact, pick-up and a warming meter"""
    filesystem.write_files(meter.pico, {"/data/pins.txt": _PINS % _REFERENCE})
    for number, adc in enumerate(("ads1220", "max31856"), 1):
        _disturb(meter, adc)
        _check_log(filesystem.read_files(meter.pico)[f"/data/log{number:04d}.bin"])


def _disturb(meter: EmulatedMeter, adc: str) -> None:
    pico, wiring = meter.pico, meter.wiring
    meter.power_on({"logging": True}, adc=adc, ideal=True)
    rig, probe = wiring.rig, wiring.rig.probes[0]
    rig.fit_reference(_REFERENCE)
    probe.t_c = _PROBE_MC / 1000
    probe.hum_uv, probe.hum_hz, probe.common_ua, probe.common_hz = 5000, 60, 50, 60
    meter.wait_for_text("970.", LARGE, limit_s=4)

    for fault, length_s in (("open", 0.02), ("open", 0.11), ("overvoltage", 0.005)) * 2:
        wiring.set_fault(fault)
        pico.run(length_s)
        wiring.set_fault(fault, False)
        pico.run(0.07)
    pico.run(1.5)
    answer = meter.query("READ?")
    expect(abs(float(answer) - probe.t_c) < 0.03, f"{probe.t_c} C after the burst, not {answer}")

    probe.noise_uv = 100
    meter.wait_for_text("DISTURBED", MEDIUM)
    meter.wait_for_text("NOISY", limit_s=8)
    # By 0.1 K a second: `move_from` in mid-run would be a jump, which no terminal can make.
    for _ in range(50):
        rig.board_c += 0.01
        pico.run(0.1)
    meter.wait_for_text("CJ MOVING", limit_s=1)  # 6 s from the ramp's start
    pico.run(2)
    pico.enter_raw_repl(soft_reset=False)  # which closes the log
    expect(not rig.violations, f"no breach of a datasheet: {rig.violations}")


def _check_log(data: bytes) -> None:
    file = io.BytesIO(data)
    reader = LogReader(file, len(data))
    (reading,) = reader.readings
    widened = False
    for index in range(reader.count):
        expect(reader.read(file, index) is not None, "sound records")
        if reading.t_mc is not None:
            error_mc = abs(reading.t_mc - _PROBE_MC)
            limit_mc = (reading.uncertainty_mc() or 0) if reading.scatter_nv else 1000
            expect(error_mc <= limit_mc, f"record {index} within {limit_mc} mK, not {error_mc}")
            widened = widened or bool(reading.scatter_nv and reading.lag_mc)
    expect(widened, "a record with both scatter and lag")
