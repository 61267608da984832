import json
from pathlib import Path

import pytest

from support.meters import CONVERTERS
from support.unix_port import on_micropython

SCRIPT = Path(__file__).with_name("endurance.py")


@pytest.mark.parametrize("adc", CONVERTERS)
def test_logging_through_faults_keys_and_the_wrap_of_the_clock(adc, soak):
    hours, interval_s = (30 * 24, 600) if soak else (0.03, 10)
    report = json.loads(on_micropython(SCRIPT, adc, hours, interval_s, heap="2M", timeout_s=7200))
    print(report)
    assert (report["wrong"], report["lost"], report["resets"], report["logs"]) == (0, 0, [], [1])
    assert not report["violations"]
    assert report["faults"] >= hours * 3600 / interval_s - 3 and report["visits"] >= 5
    assert report["readings"] > 5 * report["faults"]
    # In the short run a sample may find a menu open.
    assert max(report["heap"][4:]) - max(report["heap"][:4]) < (1024 if soak else 16_384)
