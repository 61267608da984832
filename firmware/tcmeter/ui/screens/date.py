"""Setting the date and the time from the keys."""

from tcmeter.timekeeping import FIRST_REAL_YEAR, is_date
from tcmeter.ui import keys, wording
from tcmeter.ui.dialog import Page

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tcmeter.interfaces import Action
    from tcmeter.ui.canvas import Canvas
    from tcmeter.ui.interface import Interface

_DIGITS = "0123456789"


class Reminder(Page):
    """A page that asks for the date while there is none. Its own action skips the question."""

    repeats = False

    def draw(self, canvas: "Canvas") -> None:
        title, asking = self.title, not self.meter.time.wall_time()
        self.title = "Set the date first?" if asking else title
        super().draw(canvas)
        self.title = title
        if asking:
            self.hints = self.hints[:2] + ("DATE",) + self.hints[3:]

    def press(self, key: int) -> None:
        if key == keys.UP and not self.meter.time.wall_time():
            ask(self.ui)
        else:
            super().press(key)


def ask(ui: "Interface") -> None:
    """Nothing changes until both are typed: the meter never makes up half."""
    from tcmeter.ui.editor import Editor

    time = ui.meter.time
    date_text, time_text = wording.date(time.wall_time() or [FIRST_REAL_YEAR, 1, 1, 12, 0]).split()

    def accept_date(typed: str) -> "Action":
        date = [int(part, 10) for part in ("20" + typed).split("-")]
        if not is_date(date[0], date[1], date[2]):
            raise ValueError("No such date" if date[0] >= FIRST_REAL_YEAR else "That year is past")

        def accept_time(typed: str) -> "Action":
            hour, minute = [int(part, 10) for part in typed.split(".")]
            if hour > 23:
                raise ValueError("No such time")
            return lambda: time.set_wall_time(date + [hour, minute, 0])

        wheels = ["012", _DIGITS, ".", "012345", _DIGITS]
        shown = time_text.replace(":", ".")  # the editor's font has no colon
        return lambda: ui.push(Editor(ui, "Time", shown, wheels, "hour.minute", accept_time))

    wheels = [_DIGITS, _DIGITS, "-", "01", _DIGITS, "-", "0123", _DIGITS]
    ui.push(Editor(ui, "Date", date_text[2:], wheels, "year-month-day", accept_date))
