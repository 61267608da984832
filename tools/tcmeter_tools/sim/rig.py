"""The chip models, wired as on the board. All that they need is a microsecond clock.

Nothing runs in the background: each call first brings the chips up to the clock's time.
Converter slots are 0 (cs1, drdy1) and 1 (cs2, drdy2). The I2C buses are "sensor" and "display".
"""

from tcmeter_tools.sim.chance import Chance
from tcmeter_tools.sim.chips.ads1220 import Ads1220
from tcmeter_tools.sim.chips.max31856 import Max31856
from tcmeter_tools.sim.chips.mcp9808 import Mcp9808
from tcmeter_tools.sim.chips.oled import HEIGHT, WIDTH
from tcmeter_tools.sim.chips.sh1106 import Sh1106
from tcmeter_tools.sim.chips.ssd1306 import Ssd1306
from tcmeter_tools.sim.chips.surroundings import Surroundings
from tcmeter_tools.sim.chips.tmp117 import Tmp117
from tcmeter_tools.sim.probe import Probe

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from tcmeter_tools.sim.chips.interfaces import Converter, I2CChip
    from tcmeter_tools.sim.chips.oled import Oled

CONVERTERS: "dict[str, type[Converter]]" = {"ads1220": Ads1220, "max31856": Max31856}
FAULTS = (
    "open",  # probe 1
    "overvoltage",  # probe 1
    "miso-low",
    "miso-high",
    "adc-frozen",  # registers answer, but no conversion ends
    "adc-reset",  # a single brown-out, at the moment it is switched on
    "cj-missing",
    "oled-missing",
    "i2c-stuck",  # the sensor's bus
)
_SENSORS: "dict[str, Callable[[Surroundings, Chance, int], I2CChip]]" = {
    "tmp117": Tmp117,
    "mcp9808": Mcp9808,
}
_DISPLAYS: "dict[str, type[Oled]]" = {"ssd1306": Ssd1306, "sh1106": Sh1106}
_FASTEST_I2C_HZ = 400_000
_PROBE_OHM = 20.0


class Rig:
    def __init__(
        self,
        now_us: "Callable[[], int]",
        *,
        adc: str | None = "ads1220",
        second_adc: bool = False,
        sensor: str | None = "tmp117",
        display: str | None = "ssd1306",
        ideal: bool = False,
        worst_case: bool = False,
        seed: int = 0,
    ) -> None:
        """None leaves a chip out. `second_adc` fits another one-channel chip, for probe 2."""
        if adc is not None and adc not in CONVERTERS:
            raise ValueError("no converter is called %r" % adc)
        self._now_us = now_us
        self._surroundings = around = Surroundings(now_us)
        self.violations = around.violations  # what the firmware did that a chip forbids
        self.faults: set[str] = set()
        self.floating_level = 0  # what an undriven MISO or DRDY reads
        self.converters: list[Converter] = []
        self.sensor: I2CChip | None = None
        self.display: Oled | None = None
        self.probes = [Probe(self.update), Probe(self.update)]
        for probe, t_c in zip(self.probes, (250.0, 100.0)):
            probe.t_c = t_c
            probe.resistance_ohm = 0.0 if ideal else _PROBE_OHM

        chances = [Chance(seed * 4 + part, ideal, worst_case) for part in range(4)]
        if adc:
            model = CONVERTERS[adc]
            for slot in range(2 // model.CHANNELS if second_adc else 1):
                probes = self.probes[slot : slot + model.CHANNELS]
                self.converters.append(model(around, chances[slot], probes, now_us()))
        if sensor:
            self.sensor = _SENSORS[sensor](around, chances[2], now_us())
        if display:
            self.display = _DISPLAYS[display](around, chances[3])
        self._selected: list[Converter] = []
        self._spi_hz, self._spi_mode = 1_000_000, 1
        self._last_sent = self._last_received = 0

    # The world around the board.

    @property
    def board_c(self) -> float:
        """The temperature of every chip, and of the terminals unless the meter was moved."""
        return self._surroundings.board_c

    @board_c.setter
    def board_c(self, t_c: float) -> None:
        self.update()
        self._surroundings.room_c, self._surroundings.moved_from_c = t_c, None

    def move_from(self, t_c: float) -> None:
        """The meter is at this temperature at time zero, and nears `board_c` as it was."""
        self._surroundings.moved_from_c = t_c

    def fit_reference(self, reference: tuple[int, int, int] | None) -> None:
        """The external reference that the board declares, where a converter has pins for it."""
        for converter in self.converters:
            if reference and isinstance(converter, Ads1220) and not converter.external_reference:
                converter.fit_reference(*reference)

    def set_fault(self, name: str, on: bool = True) -> None:
        if name not in FAULTS:
            raise ValueError("no fault is called %r" % name)
        self.update()
        ends = name in self.faults and not on
        if on and name != "adc-reset":
            self.faults.add(name)
        else:
            self.faults.discard(name)
        self._surroundings.excused = "miso-low" in self.faults or "miso-high" in self.faults
        if name in ("open", "overvoltage"):
            setattr(self.probes[0], name, on)
        for converter in self.converters:
            converter.frozen = "adc-frozen" in self.faults
            if on and name == "adc-reset":
                converter.power_on()
                if converter in self._selected:
                    self._surroundings.garble()
        # A chip that is plugged in again has lost its settings.
        returning = {"cj-missing": self.sensor, "oled-missing": self.display}.get(name)
        if ends and returning:
            returning.power_on()

    def power_cycle(self) -> None:
        self.update()
        self._selected = []
        for chip in self.converters + [self.sensor, self.display]:
            if chip:
                chip.power_on()

    def update(self) -> None:
        """Call this before changing an attribute of a chip in the middle of a run."""
        now_us = self._now_us()
        for converter in self.converters:
            converter.update(now_us)
        if self.sensor:
            self.sensor.update(now_us)

    def pixels(self) -> list[bytes]:
        """What the eye sees: `pixels()[y][x]` is 1 where the panel is lit."""
        if self.display is None or "oled-missing" in self.faults:
            return [bytes(WIDTH)] * HEIGHT
        return self.display.pixels()

    # SPI.

    def configure_spi(self, hz: int, polarity: int, phase: int) -> None:
        self._spi_hz, self._spi_mode = hz, polarity * 2 + phase

    def chip_select(self, slot: int, level: int) -> None:
        if slot >= len(self.converters):
            return
        chip = self.converters[slot]
        if (chip in self._selected) == (not level):
            return
        chip.update(self._now_us())
        chip.select(not level)
        if level:
            self._selected.remove(chip)
        else:
            self._selected.append(chip)
            self._last_sent = self._last_received = 0

    def spi_byte(self, byte: int) -> int:
        return self.spi_transfer(bytes([byte]))[0]

    def spi_transfer(self, data: bytes) -> bytes:
        floating = 0xFF * self.floating_level
        received = bytearray([floating] * len(data))
        if len(self._selected) > 1:
            self._surroundings.violate("SPI: two chips are selected")
        for chip in self._selected:
            chip.update(self._now_us())
            if self._spi_mode in chip.SPI_MODES and self._spi_hz <= chip.FASTEST_HZ:
                exchange = chip.exchange
                for index, byte in enumerate(data):
                    answer = exchange(byte)
                    if answer is not None:
                        received[index] = answer
            else:
                received = bytearray(self._slip(chip, byte, floating) for byte in data)
        if "miso-low" in self.faults:
            return bytes(len(data))
        if "miso-high" in self.faults:
            return b"\xff" * len(data)
        return bytes(received)

    def _slip(self, chip: "Converter", byte: int, floating: int) -> int:
        """On the wrong edge, or too fast, each side takes every bit one clock late."""
        self._surroundings.violate(
            "%s: SPI mode %d at %d Hz" % (chip.NAME, self._spi_mode, self._spi_hz)
        )
        answer = chip.exchange((self._last_sent << 8 | byte) >> 1 & 0xFF)
        answer = floating if answer is None else answer
        late = (self._last_received << 8 | answer) >> 1 & 0xFF
        self._last_sent, self._last_received = byte, answer
        return late

    def drdy_level(self, slot: int) -> int:
        if slot >= len(self.converters):
            return self.floating_level
        chip = self.converters[slot]
        due_us = chip.next_result_us()
        if due_us is not None and due_us <= self._now_us():
            chip.update(self._now_us())
        return 0 if chip.ready else 1

    def next_drdy_change_us(self, slot: int) -> int | None:
        """When DRDY will fall if left alone, or None. Ask again after SPI traffic or a fault."""
        if slot >= len(self.converters) or not self.drdy_level(slot):
            return None
        return self.converters[slot].next_result_us()

    # I2C, a whole transfer at a time.

    def configure_i2c(self, bus: str, hz: int) -> None:
        if hz > _FASTEST_I2C_HZ:
            self._surroundings.violate("I2C: the %s bus runs at %d Hz" % (bus, hz))

    def i2c_stuck(self, bus: str) -> bool:
        """Whether SDA is held low."""
        return bus == "sensor" and "i2c-stuck" in self.faults

    def i2c_acknowledges(self, bus: str, address: int) -> bool:
        return self._addressed(bus, address) is not None

    def i2c_write(self, bus: str, address: int, data: bytes) -> bool:
        """False if nothing acknowledged."""
        chip = self._addressed(bus, address)
        if chip:
            chip.write(data)
        return chip is not None

    def i2c_read(self, bus: str, address: int, count: int) -> bytes | None:
        """None if nothing acknowledged. Asking for more bytes than are used does no harm,
        except that it moves an SH1106's column on.
        """
        chip = self._addressed(bus, address)
        return chip.read(count) if chip else None

    def _addressed(self, bus: str, address: int) -> "I2CChip | None":
        chip, fault = (
            (self.sensor, "cj-missing") if bus == "sensor" else (self.display, "oled-missing")
        )
        if not chip or chip.address != address or fault in self.faults or self.i2c_stuck(bus):
            return None
        chip.update(self._now_us())
        return chip
