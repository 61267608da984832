"""No wrong temperature is given as ok; each fault is named, and clears with its cause."""

import itertools
import math
import random

import pytest

from support.meters import CONVERTERS, running, shown
from tcmeter_tools.sim.simulation import Simulation

each_converter = pytest.mark.parametrize("adc", CONVERTERS)


def wrong_readings(simulation, t_mc=250_000, channel=1):
    return [
        one
        for one in simulation.readings
        if one.channel == channel
        and (abs(one.t_mc - t_mc) > 40 if one.status == "ok" else one.t_mc is not None)
    ]


@each_converter
@pytest.mark.parametrize(
    ("fault", "status", "name"),
    [
        ("open", "open", "OPEN"),
        ("overvoltage", "input_fault", "INPUT"),
        ("miso-low", "no_adc", "NO ADC"),
        ("miso-high", "no_adc", "NO ADC"),
        ("adc-frozen", "no_adc", "NO ADC"),
        ("cj-missing", "ok", "NO CJ SENSOR"),
        ("i2c-stuck", "ok", "CJ BUS STUCK"),
    ],
)
@pytest.mark.parametrize("from_s", [0, 1], ids=["from the start", "while measuring"])
def test_a_fault_is_named_within_two_seconds_and_clears(adc, fault, status, name, from_s):
    meter = Simulation(adc=adc, ideal=True)
    meter.run(from_s)
    meter.rig.set_fault(fault)
    meter.run(2)
    assert name in shown(meter)
    count = len(meter.readings)
    meter.run(2)
    assert len(meter.readings) >= count + 4
    assert {one.status for one in meter.readings[count:]} == {status}
    meter.rig.set_fault(fault, False)
    meter.run(2)
    assert name not in shown(meter)
    assert meter.readings[-1].status == "ok"
    assert meter.readings[-1].cold_junction_source == "tmp117"
    assert not wrong_readings(meter)
    assert not meter.rig.violations


@each_converter
@pytest.mark.parametrize("fault", ["open", "overvoltage", "miso-low", "miso-high", "adc-reset"])
@pytest.mark.parametrize("open_test_first", [True, False])
def test_no_instant_of_a_fault_or_its_end_gives_a_wrong_reading(adc, fault, open_test_first):
    meter = Simulation(adc=adc, seed=3)
    meter.rig.converters[0].open_test_first = open_test_first
    meter.run(1)
    right_mc = meter.readings[-1].t_mc
    for turn in range(30):
        meter.after(turn * 0.0071, meter.rig.set_fault, fault)
        meter.after(0.42 + turn * 0.0137, meter.rig.set_fault, fault, False)
        meter.run(2)
        assert meter.readings[-1].status == "ok"
    assert max(abs(one.t_mc - right_mc) for one in meter.readings if one.status == "ok") < 250


@each_converter
@pytest.mark.parametrize("letter", "KS")
def test_a_loose_contact_between_two_tests_stays_within_the_uncertainty(adc, letter):
    meter = Simulation(adc=adc, seed=1, settings={"type1": letter})
    meter.run(2)
    right, chance = meter.readings[-1], random.Random(1)
    for _ in range(60):
        meter.rig.set_fault("open")
        meter.after(chance.uniform(0.005, 0.11), meter.rig.set_fault, "open", False)
        meter.run(chance.uniform(1, 1.2))
    meter.run(1)
    worst_mc = max(abs(one.t_mc - right.t_mc) for one in meter.readings if one.status == "ok")
    assert worst_mc < min(400, meter.meter.channels[0].uncertainty_mc())


@each_converter
def test_a_restless_signal_is_not_taken_for_one_glitch_after_another(adc):
    meter = Simulation(adc=adc, ideal=True)
    meter.rig.probes[0].t_c = lambda seconds: 250 + 5 * math.sin(seconds * 16.5)
    meter.run(10)
    assert max(later.ms - one.ms for one, later in itertools.pairwise(meter.readings)) < 600


@each_converter
def test_a_ready_line_stuck_low_does_not_repeat_an_old_result(adc):
    meter = running(adc)
    meter.rig.drdy_level = lambda slot: 0
    meter.run(1)
    assert meter.readings[-1].status == "no_adc"


def test_an_earthed_tip_is_an_input_fault_on_the_ads1220():  # a MAX31856 cannot see it
    meter = running()
    meter.rig.probes[0].grounded = True
    meter.run(1)
    assert meter.readings[-1].status == "input_fault"
    assert not wrong_readings(meter)


@pytest.mark.parametrize("floating_level", [0, 1])
def test_an_absent_converter_is_not_a_steady_zero(floating_level):
    meter = Simulation(adc=None)
    meter.rig.floating_level = floating_level
    meter.run(2)
    assert {one.status for one in meter.readings} == {"no_adc"}


def test_a_max31856_whose_open_inputs_float_out_of_range_still_reports_a_fault():
    meter = Simulation(adc="max31856")
    meter.rig.converters[0].open_probe_trips_overvoltage = True
    meter.rig.set_fault("open")
    meter.run(2)
    assert {one.status for one in meter.readings} == {"input_fault"}


@each_converter
@pytest.mark.parametrize(
    ("emf_uv", "status"),
    [
        (54_000, "over_range"),
        (70_000, "over_range"),
        (200_000, "over_range"),
        (-7_400, "under_range"),
        (-200_000, "under_range"),
    ],
)
def test_an_emf_beyond_the_type_or_the_converter_is_out_of_range(adc, emf_uv, status):
    meter = Simulation(adc=adc, ideal=True)
    meter.rig.probes[0].emf_uv = emf_uv
    meter.run(2)
    assert {one.status for one in meter.readings} == {status}


@each_converter
def test_reversed_leads_on_a_hot_probe_are_suggested(adc):
    meter = running(adc)
    meter.rig.probes[0].reversed = True
    meter.run(1.5)
    assert "Reversed?" in shown(meter)


@each_converter
@pytest.mark.parametrize("board_c", [-41, 126])
def test_terminals_out_of_range_are_a_cold_junction_fault(adc, board_c):
    meter = Simulation(adc=adc, ideal=True)
    meter.rig.board_c = board_c
    meter.run(2)
    assert {one.status for one in meter.readings} == {"cj_fault"}
    assert "CJ FAULT" in shown(meter)


@each_converter
def test_measuring_goes_on_without_the_display_which_then_comes_back(adc):
    meter = running(adc)
    meter.rig.set_fault("oled-missing")
    count = len(meter.readings)
    meter.run(3)
    assert len(meter.readings) - count >= 12
    meter.rig.set_fault("oled-missing", False)
    meter.run(1.2)
    assert "display was lost" in shown(meter)
    assert "250.00" in shown(meter)


@each_converter
@pytest.mark.parametrize("broken", [0, 1])
def test_one_open_channel_does_not_disturb_the_other(adc, broken):
    meter = running(adc, channels=2, type2="T")
    meter.rig.probes[broken].open = True
    meter.run(4)
    other = [one for one in meter.readings if one.channel == 2 - broken]
    assert {one.status for one in other} == {"ok"}
    assert len(other) > 12
    assert not wrong_readings(meter) + wrong_readings(meter, 100_000, 2)
    assert meter.meter.channels[broken].status == "open"
    assert not meter.rig.violations


def test_a_second_max31856_that_is_not_fitted_is_reported_on_its_channel_alone():
    meter = Simulation(adc="max31856", settings={"channels": 2}, second_adc=False)
    meter.run(2)
    assert {(one.channel, one.status) for one in meter.readings} == {(1, "ok"), (2, "no_adc")}
    assert "T2 NO ADC" in shown(meter)


def test_a_brief_overvoltage_within_one_conversion_of_the_max31856_is_reported():
    meter = running("max31856", seconds=1.02)
    meter.rig.set_fault("overvoltage")
    meter.run(0.01)
    meter.rig.set_fault("overvoltage", False)
    meter.run(1)
    assert "input_fault" in {one.status for one in meter.readings}


@each_converter
def test_a_clipped_emf_is_not_taken_for_a_temperature_that_the_type_can_have(adc):
    meter = Simulation(adc=adc, ideal=True, settings={"type1": "E"})
    meter.rig.board_c = -40  # 78.125 mV, the MAX31856's limit, is then 994 °C
    meter.rig.probes[0].emf_uv = 140_000
    meter.run(2)
    assert {one.status for one in meter.readings} == {"over_range"}


@each_converter
@pytest.mark.parametrize("open_test_first", [True, False])
def test_swapping_probes_gives_no_blend_of_the_two(adc, open_test_first):
    meter = Simulation(adc=adc, ideal=True)
    meter.rig.converters[0].open_test_first = open_test_first
    delays_s = []

    def plug_in(reading):  # so long after the start of a conversion
        if delays_s:
            meter.after(delays_s.pop(), meter.rig.set_fault, "open", False)

    meter.listeners.append(plug_in)
    for turn in range(20):
        meter.rig.set_fault("open")
        meter.rig.probes[0].t_c = 250 + turn % 2 * 100
        meter.run(0.5)
        delays_s.append(turn**2 / 2000)
        meter.run(1.4)
    good_c = {round(one.t_mc / 1000, 1) for one in meter.readings if one.status == "ok"}
    assert good_c == {250, 350}


@pytest.mark.parametrize("spike_uv", [-5, 5])
def test_a_disturbance_that_is_equal_in_both_chopped_conversions_is_dropped(spike_uv):
    meter = Simulation(ideal=True)
    probe = meter.rig.probes[0]
    probe.emf_uv = 1000
    meter.run(3)
    spikes_uv = [spike_uv]

    def spike(reading):  # from one reading until the next pair is over
        if spikes_uv:
            probe.emf_uv = 1000 + spikes_uv.pop()
            meter.after(0.13, setattr, probe, "emf_uv", 1000)

    meter.listeners.append(spike)
    meter.run(1)
    assert not spikes_uv
    assert {one.emf_nv and round(one.emf_nv, -2) for one in meter.readings} == {1_000_000, None}


@each_converter
def test_a_brown_out_inside_any_frame_leaves_no_wrong_reading(adc, effort):
    """The chip takes the rest of the frame for commands, and may even drive the probe."""
    meter = Simulation(adc=adc, second_adc=True, ideal=True, settings={"channels": 2, "off_min": 0})
    chance, rig, chip_select = random.Random(5), meter.rig, meter.rig.chip_select
    left, inside = 0, []

    def brown_out():
        inside.append(bool(rig._selected))
        rig.set_fault("adc-reset")

    def count_frames(slot, level):
        nonlocal left
        chip_select(slot, level)
        left -= not level
        if left == 0 and not level:
            meter.after(chance.randint(1, 110) / 1e6, brown_out)

    rig.chip_select = count_frames
    for _ in range(25 * effort):
        left, count = chance.randint(1, 24), len(meter.readings)
        meter.run(3)
        assert meter.readings[count:][-1].status == "ok"
    assert sum(inside) > len(inside) / 4
    assert not wrong_readings(meter) + wrong_readings(meter, 100_000, 2)
    assert not rig.violations
