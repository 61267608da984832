"""Keeps the OLED showing the frame, and finds it again after it has been lost."""

from tcmeter.drivers.oled import ADDRESSES, OLED

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from tcmeter.interfaces import I2C


class Display:
    """Nothing here raises: a meter without its display still measures, logs and answers."""

    def __init__(self, open_bus: "Callable[[], I2C]", frame: bytearray, controller: str) -> None:
        self._open_bus = open_bus
        self._frame = frame
        self.controller = controller
        self.brightness = 160
        self.oled: OLED | None = None
        self._lost = False

    def show(self) -> None:
        if self.oled:
            try:
                self.oled.show()
            except OSError:
                self._lose()
        elif not self._lost:
            self._find()

    def set_brightness(self, level: int) -> None:
        if level != self.brightness:
            self.brightness = level
            try:
                if self.oled:
                    self.oled.set_brightness(level)
            except OSError:
                self._lose()

    def check(self, controller: str) -> bool:
        """Call each second. Returns True when a lost display has come back."""
        if self.oled and controller == self.controller:
            try:
                self.oled.check()
                return False
            except OSError:
                self._lose()
        self.controller = controller
        was_lost = self._lost
        self._find()
        return was_lost and not self._lost

    def _lose(self) -> None:
        self.oled = None
        self._lost = True

    def _find(self) -> None:
        self._lose()
        for address in ADDRESSES:
            try:
                oled = OLED(self._open_bus(), address, self.controller, self._frame)
                oled.set_brightness(self.brightness)
            except OSError:
                continue
            self.oled, self._lost = oled, False
            return
