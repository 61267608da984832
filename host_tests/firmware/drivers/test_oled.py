import pytest

from support.meters import running, shown
from tcmeter_tools.sim.simulation import Simulation


def picture(display, setting="auto", **panel):
    meter = Simulation(display=display, ideal=True, settings={"display": setting})
    vars(meter.rig.display).update(panel)
    meter.run(1)
    assert not meter.rig.violations
    return meter.pixels()


@pytest.mark.parametrize("status_bits", [3, 6, 8])
def test_both_controllers_show_the_same_picture_whatever_their_status_byte(status_bits):
    assert picture("sh1106", status_bits=status_bits) == picture("ssd1306", status_bits=status_bits)


def test_a_panel_wired_from_column_zero_has_a_setting():
    assert picture("sh1106", "sh1106-0", first_column=0) == picture("ssd1306")


def test_the_second_address_is_found():
    assert picture("ssd1306", address=0x3D) == picture("ssd1306")


def test_only_pages_that_changed_are_sent():
    meter = running(seconds=12)
    before = meter.rig.display.data_bytes
    meter.run(3)
    assert meter.rig.display.data_bytes == before
    meter.battery_mv -= 300  # its icon lies in the top page alone
    meter.run(15)
    assert meter.rig.display.data_bytes - before in (128, 256, 384)  # it loses up to three steps


@pytest.mark.parametrize("display", ["ssd1306", "sh1106"])
def test_a_display_that_browned_out_is_started_again(display):
    meter = Simulation(display=display, ideal=True)
    meter.run(1)
    meter.rig.display.power_on()
    meter.run(2)
    assert "250.00" in shown(meter)


@pytest.mark.parametrize("display", ["ssd1306", "sh1106"])
@pytest.mark.parametrize("idle_s", [59, 310], ids=["about to dim", "dark"])
def test_a_display_that_reset_unseen_is_set_up_before_it_is_lit(display, idle_s):
    def picture_after(reset):
        meter = Simulation(display=display, ideal=True, settings={"logging": True, "off_min": 5})
        meter.usb = False
        meter.run(1)
        meter.meter.power.idle_s = idle_s - 2
        meter.run(2.2)
        if reset:
            meter.rig.display.power_on()
        meter.run(1)
        meter.keys("up wait:2")
        assert not meter.rig.violations
        return meter.pixels()

    assert picture_after(True) == picture_after(False)
