"""The live reading, which is always at the bottom of the stack."""

from tcmeter.ui import keys
from tcmeter.ui.screen import Screen

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tcmeter.interfaces import Moment
    from tcmeter.measure.reading import Reading
    from tcmeter.ui.canvas import Canvas
    from tcmeter.ui.interface import Interface
    from tcmeter.ui.screens.live_painter import Painter

_LIVE_HINTS = ("OFF", "VIEW", "HOLD", "MENU")
_HELD_HINTS = ("LIVE", "SAVE", "LIVE", "MENU")


class LiveScreen(Screen):
    live = True

    def __init__(self, ui: "Interface") -> None:
        super().__init__(ui)
        self.view = 0  # a channel's index, or 2 for both
        self._held: list[Reading] = []
        self._held_revision = 0
        self._held_moment: Moment = (0, None, 0)
        self._back_used = False
        self._painter: Painter | None = None

    def shown(self) -> None:
        if not self._painter:
            from tcmeter.ui.screens.live_painter import Painter

            self._painter = Painter(self.meter)

    def press(self, key: int) -> None:
        meter = self.meter
        if key == keys.OK:
            from tcmeter.ui.screens import main_menu

            self._held, self._painter = [], None  # its code leaves RAM while the menus are open
            self.ui.push(main_menu.create(self.ui))
        elif key == keys.UP:
            self._held = [] if self._held else [channel.copy() for channel in meter.channels]
            self._held_revision = meter.instrument.revision
            self._held_moment = meter.time.moment()
        elif self._held:
            self.ui.notify(meter.logbook.save(self._held, self._held_moment))
        elif self.view < 2 and len(meter.channels) > 1:
            self.view += 1
        else:
            from tcmeter.ui.screens.statistics import StatisticsScreen

            self.view = 0
            self.ui.push(StatisticsScreen(self.ui))

    def back(self) -> None:
        alarms = self.meter.alarms
        self._back_used = bool(alarms.pending or self._held)
        if alarms.pending:
            alarms.acknowledge()
        elif self._held:
            self._held = []
        else:
            self.ui.notify("Hold to switch off")

    def switch_off(self) -> None:
        if self._back_used:
            return
        if self.settings["logging"] or self.meter.run:
            self.ui.notify(
                "Stop the log first" if self.settings["logging"] else "A run is going on"
            )
        else:
            self.meter.switch_off()

    def draw(self, canvas: "Canvas") -> None:
        meter = self.meter
        if self._held_revision != meter.instrument.revision and self._held:
            self._held = []
        if len(meter.channels) < 2:
            self.view = 0
        self.hints = _HELD_HINTS if self._held else _LIVE_HINTS
        if meter.alarms.pending:
            self.hints = ("ACK",) + self.hints[1:]
        if self._painter:
            self._painter.draw(canvas, self.view, self._held)
