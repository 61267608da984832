"""The stack of screens, the keys that go to the top one, and messages over it."""

from tcmeter.compat import const
from tcmeter.display import Display
from tcmeter.ui import keys, wording
from tcmeter.ui.canvas import HINTS_Y, ROW_HEIGHT, WIDTH, Canvas
from tcmeter.ui.screens.live import LiveScreen

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tcmeter.interfaces import Action, Parts
    from tcmeter.ui.screen import Screen

_REFRESH_MS = const(330)
_SAVING_REFRESH_MS = const(400)  # on cells, drawing is a third of the work
_NOTICE_MS = const(1500)
_WARNING_HINTS = ("", "", "", "OK")


class Interface:
    def __init__(self, meter: "Parts") -> None:
        self.meter = meter
        self.canvas = Canvas()
        hardware = meter.hardware
        self.display = Display(
            hardware.open_display_bus, self.canvas.buffer, meter.settings["display"]
        )
        self._keys = keys.Keys(hardware.keys, hardware.clock)
        self._live = LiveScreen(self)
        self.screens: list[Screen] = [self._live]
        self.warnings: list[str] = []
        self.notice = ""
        self.next_action: Action | None = None  # for the next pass, and so after a sweep
        self._notice_ms = 0
        self._refresh_ms = 0
        self._stale = True
        self._pressed_on: Screen | None = None
        self._drawn_status = ""
        self._drawn_alarms = 0
        self._drawn_hints: tuple[str, ...] = ()

    def push(self, screen: "Screen") -> None:
        screen.keeps = self.screens[-1].keeps + screen.keeps
        self.screens.append(screen)
        self._uncover()

    def pop(self) -> None:
        self.screens.pop().close()
        self._uncover()

    def home(self) -> None:
        while len(self.screens) > 1:
            self.screens.pop().close()
        self._uncover()

    def unwind(self) -> None:
        """Down to the nearest anchor, without the cost of showing it or any screen on the way."""
        while len(self.screens) > 1 and not self.screens[-1].anchor:
            self.screens.pop().close()

    def notify(self, text: str) -> None:
        """A message that goes by itself, and does not take a key press."""
        self.notice, self._notice_ms, self._stale = text, _NOTICE_MS, True

    def warn(self, text: str) -> None:
        """A message of up to two lines that stays until a key is pressed."""
        if text not in self.warnings:
            self.warnings.append(text)
            self._stale = True

    def tick(self, brightness: int) -> None:
        """Call each second."""
        self._light(brightness)
        if self.display.check(self.meter.settings["display"]):
            self.notify("The display was lost")

    def poll(self, elapsed_ms: int) -> None:
        if self.next_action:
            action, self.next_action = self.next_action, None
            action()
        event = self._keys.poll(elapsed_ms)
        if event != keys.NONE:
            self.handle(event)
        elif self.notice:
            self._notice_ms -= elapsed_ms
            if self._notice_ms <= 0:
                self.notice, self._stale = "", True
        self._refresh_ms -= elapsed_ms
        if (
            (
                self._stale
                or len(self.meter.alarms.pending) != self._drawn_alarms
                or self.screens[-1].live
                and (self._refresh_ms <= 0 or self.meter.channels[0].status != self._drawn_status)
            )
            and self.display.brightness
            and not self.next_action
        ):
            self._draw()

    def press(self, key: int, held: bool) -> None:
        """From afar: what the key would do, if it were pressed or held until it first repeats."""
        self.handle(key)
        if held:
            self.handle(key + keys.HELD)

    def _uncover(self) -> None:
        self._stale = True
        self.screens[-1].shown()

    def handle(self, event: int) -> None:
        self.meter.wake()
        self._stale = True
        screen = self.screens[-1]
        if event < keys.HELD:
            self.notice = ""
            self._pressed_on = None
            if not self.display.brightness:
                pass  # this press only lights the display
            elif self.warnings:
                self.warnings.pop(0)
            else:
                self._pressed_on = screen
                self._acknowledge(event)
                if event == keys.BACK:
                    screen.back()
                else:
                    screen.press(event)
        elif event == keys.BACK + keys.HELD:
            if self._pressed_on is self._live:
                self._live.switch_off()
            self._pressed_on = None
            self.home()
        elif event != keys.OK + keys.HELD and screen.repeats and screen is self._pressed_on:
            screen.press(event - keys.HELD)
        if self._pressed_on not in self.screens:
            self._pressed_on = None  # so that a closed screen's code can leave RAM
        self._light(self.meter.power.brightness(False))

    def _acknowledge(self, key: int) -> None:
        """Light its hint at once: to load a screen or save a step can take most of a second."""
        if self._drawn_hints and self._drawn_hints[key]:
            self.canvas.hint(key, self._drawn_hints[key], 0)
            self._drawn_hints = ()
            self.display.show()

    def _light(self, brightness: int) -> None:
        if brightness and not self.display.brightness:
            self._draw()  # first, or an old reading would show
        self.display.set_brightness(brightness)

    def _draw(self) -> None:
        canvas, screen = self.canvas, self.screens[-1]
        self._stale = False
        self._refresh_ms = _SAVING_REFRESH_MS if self.meter.power.saving else _REFRESH_MS
        self._drawn_status = self.meter.channels[0].status
        canvas.frame.fill_rect(0, 0, WIDTH, HINTS_Y - 2, 0)
        screen.draw(canvas)
        alarms = self.meter.alarms.pending
        self._drawn_alarms = len(alarms)
        # The live screen has its own place for it. If a warning covers that, the title takes turns.
        if alarms and (screen is not self._live or self.warnings and self.meter.time.uptime_s & 1):
            canvas.banner(wording.alarm(*alarms[0]))
        hints = _WARNING_HINTS if self.warnings else screen.hints
        if hints != self._drawn_hints:
            self._drawn_hints = hints
            canvas.hints(hints)
        if self.warnings or self.notice:
            self._draw_message(self.warnings[0] if self.warnings else self.notice)
        self.display.show()

    def _draw_message(self, text: str) -> None:
        canvas = self.canvas
        lines = canvas.wrap(text, WIDTH - 2)
        # Two lines leave the live reading in view.
        top = HINTS_Y - 2 - max(2, min(4, len(lines))) * (ROW_HEIGHT - 2) - 1
        canvas.frame.fill_rect(0, top, WIDTH, HINTS_Y - 2 - top, 1)
        y = top + (6 if len(lines) == 1 else 1)
        for line in lines[:4]:
            canvas.text(line, (WIDTH - canvas.width(line)) // 2, y, ink=0)
            y += ROW_HEIGHT - 2
