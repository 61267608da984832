"""SSD1306 and SH1106 128 x 64 displays on I2C, in the page mode that both have."""

from tcmeter.compat import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tcmeter.interfaces import I2C

ADDRESSES = (0x3C, 0x3D)
# Most SH1106 panels show RAM columns 2 to 129; a few start at 0, which cannot be probed.
CONTROLLERS = ("auto", "ssd1306", "sh1106", "sh1106-0")

_WIDTH = const(128)
_PAGES = const(8)
_PREFIX_BYTES = const(7)
_STATUS_OFF = const(0x40)
# Start line 0; turned by 180°; 64 rows; no offset; alternate rows; show RAM; not inverted.
_COMMON_START = b"\x40\xa1\xc8\xa8\x3f\xd3\x00\xda\x12\xa4\xa6"
# Page mode; clock; pre-charge; VCOM; charge pump on. An SH1106 lacks the first and the last.
_SSD1306_START = b"\x20\x02\xd5\x80\xd9\xf1\xdb\x30\x8d\x14"


class OLED:
    """Every method raises OSError if the display does not answer."""

    def __init__(self, i2c: "I2C", address: int, controller: str, frame: bytearray) -> None:
        self._i2c = i2c
        self._address = address
        self._command(b"\xae")  # off
        if controller == "auto":
            controller = "sh1106" if self._reads_back() else "ssd1306"
        self.name = controller
        column = 2 if controller == "sh1106" else 0
        # One transfer a page, well inside the bus time-out: its address, then its pixels.
        # The packets also remember what the display holds.
        self._packets = [
            bytearray((0x80, 0xB0 + page, 0x80, column, 0x80, 0x10, 0x40)) + bytes(_WIDTH)
            for page in range(_PAGES)
        ]
        self._shown = [memoryview(packet)[_PREFIX_BYTES:] for packet in self._packets]
        view = memoryview(frame)
        self._wanted = [view[page * _WIDTH : (page + 1) * _WIDTH] for page in range(_PAGES)]
        self._status = bytearray(1)
        self._status_is_true = False

    def show(self, whole: bool = False) -> None:
        """Send the pages of the frame that have changed."""
        for page in range(_PAGES):
            if whole or self._shown[page] != self._wanted[page]:
                self._shown[page][:] = self._wanted[page]
                self._i2c.writeto(self._address, self._packets[page])

    def set_brightness(self, level: int) -> None:
        """1 to 255, or 0 for off.

        A dip in its supply goes unseen while it is off, so it is set up and filled each time.
        """
        if level:
            self._command(_COMMON_START + (_SSD1306_START if self.name == "ssd1306" else b""))
            self.show(True)
        self._command(bytes((0x81, level, 0xAF)) if level else b"\xae")
        try:
            self._status_is_true = level > 0 and not self._reports_off()
        except OSError:
            self._status_is_true = False  # some modules cannot be read

    def check(self) -> None:
        """Also raises OSError if a dip in its supply has switched the display off."""
        if not self._status_is_true:
            self._i2c.writeto(self._address, b"\x00\xe3")  # no operation
        elif self._reports_off():
            raise OSError("display has reset")

    def _reports_off(self) -> bool:
        self._i2c.writeto(self._address, b"\x00")
        self._i2c.readfrom_into(self._address, self._status)
        return bool(self._status[0] & _STATUS_OFF)

    def _reads_back(self) -> bool:
        """Only an SH1106 gives its RAM back over I2C. The status bytes of the two overlap."""
        corner = b"\x80\xb0\x80\x00\x80\x10\x40"
        self._i2c.writeto(self._address, corner + b"\xa5\x3c")
        self._i2c.writeto(self._address, corner)
        answer = bytearray(3)  # the first byte is a dummy
        try:
            self._i2c.readfrom_into(self._address, answer)
        except OSError:
            return False
        self._i2c.writeto(self._address, corner + b"\x00\x00")
        return answer[1:] == b"\xa5\x3c"

    def _command(self, commands: bytes) -> None:
        self._i2c.writeto(self._address, b"\x00" + commands)
