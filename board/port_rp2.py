"""What the RP2040 and RP2350 do their own way: buses, watchdog, battery and sleep."""

import time

import machine

TYPE_CHECKING = False
if TYPE_CHECKING:
    from board.sleep_rp2 import Sleep
    from tcmeter.interfaces import KeyPin

_CLEAR = 0x3000  # added to an address, it clears the bits written (RP2040 datasheet, 2.1.2)
_WATCHDOG_ENABLE = 1 << 30
_SCRATCH0 = 0x0C  # survives a watchdog reset, but not a power cut
_ARMED = 0x7C3E7E4
_USB_FRAME = 0x50110048  # a host advances this count each millisecond


def sleep_class() -> "type[Sleep]":
    """Loaded only on cells."""
    from board.sleep_rp2 import Sleep

    return Sleep


class Port:
    def __init__(self, description: str, battery: int | None, usb: "machine.Pin | None") -> None:
        self._is_rp2040 = description.endswith("RP2040")
        self._watchdog = 0x40058000 if self._is_rp2040 else 0x400D8000
        self._battery = battery
        self._usb = usb
        self._sleep: Sleep | None = None
        self._usb_frame = -1
        self._unplugged = False  # at some time since it was switched off
        # machine.reset() also works through the watchdog, so the reset cause alone would mislead.
        self.hung = (
            machine.reset_cause() == machine.WDT_RESET
            and machine.mem32[self._watchdog + _SCRATCH0] == _ARMED
        )

    def battery_pin_mv(self) -> int:
        # A radio takes GP29 back as its clock whenever it is spoken to, and leaves it discharged.
        converter = machine.ADC(machine.Pin(self._battery))
        time.sleep_us(100)
        return converter.read_u16() * 3300 >> 16

    def spi_block(self, sck: int) -> int:
        return sck >> 3 & 1

    def i2c(
        self, sda_gpio: int, scl: machine.Pin, sda: machine.Pin, hz: int, timeout_us: int
    ) -> machine.I2C:
        return machine.I2C(sda_gpio >> 1 & 1, scl=scl, sda=sda, freq=hz, timeout=timeout_us)

    def arm_watchdog(self, timeout_ms: int) -> machine.WDT:
        machine.mem32[self._watchdog + _SCRATCH0] = _ARMED
        return machine.WDT(timeout=timeout_ms)

    def release_watchdog(self) -> None:
        """Every way out of the loop comes here, so USB is given back too."""
        machine.mem32[self._watchdog + _CLEAR] = _WATCHDOG_ENABLE
        machine.mem32[self._watchdog + _SCRATCH0] = 0
        self._stop_saving()

    def restart(self) -> None:
        machine.reset()

    def sleep_ms(self, length_ms: int, saving: bool) -> None:
        """With `saving`, most clocks stop, and the board is off USB until a call without it."""
        if not saving:
            self._stop_saving()
        elif self._sleep:
            self._sleep.sleep_ms(length_ms)
            return
        elif length_ms > 2:
            # Never leave a host that is talking: on some boards the USB sense is not wired.
            before, self._usb_frame = self._usb_frame, machine.mem32[_USB_FRAME]
            if before == self._usb_frame:
                self._sleep = sleep_class()(self._is_rp2040)
        time.sleep_ms(length_ms)

    def switch_off(self, wake_key: "KeyPin") -> None:
        """Sleep until the key is pressed or USB is plugged in, then restart."""
        # Stock MicroPython cannot wake this chip from a pin, so look between short sleeps.
        # On a port that a host has already configured, Ctrl-C still arrives.
        while wake_key.value():
            if self._usb and not self._usb.value():
                self._unplugged = True
            elif self._unplugged:
                break
            machine.lightsleep(100)
        machine.reset()

    def _stop_saving(self) -> None:
        if self._sleep:
            self._sleep.close()
            self._sleep = None
