"""A list to choose from."""

from tcmeter.ui import keys, wording
from tcmeter.ui.canvas import ROWS
from tcmeter.ui.screen import Screen

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from tcmeter.interfaces import Action, Rows, T
    from tcmeter.ui.canvas import Canvas
    from tcmeter.ui.interface import Interface


class Menu(Screen):
    """`build()` gives the rows, (label, value, action), each time the menu comes to the top."""

    hints = ("BACK", "▼", "▲", "OK")
    live = True
    repeats = True

    def __init__(
        self, ui: "Interface", title: str, build: "Callable[[], Rows]", row: int = 0
    ) -> None:
        super().__init__(ui)
        self.title = title
        self._build = build
        self.rows: Rows = []
        self.row = row

    def shown(self) -> None:
        self.rows = self._build()
        self.row = max(0, min(self.row, len(self.rows) - 1))

    def draw(self, canvas: "Canvas") -> None:
        count = len(self.rows)
        channel = self.meter.channels[0]
        # A fault is named here too, however deep in the menus the user is.
        fault = wording.FAULTS[channel.status][0] if channel.t_mc is None else ""
        canvas.title(self.title, fault or ("%d/%d" % (self.row + 1, count) if count > ROWS else ""))
        first = max(0, min(self.row - 2, count - ROWS))
        for index in range(first, min(count, first + ROWS)):
            label, value, _ = self.rows[index]
            canvas.row(index - first, label, value, index == self.row)
        if not count:
            canvas.row(0, "None yet")

    def press(self, key: int) -> None:
        if not len(self.rows):
            return
        if key != keys.OK:
            self.row = (self.row + (1 if key == keys.DOWN else -1)) % len(self.rows)
            return
        action = self.rows[self.row][2]
        if action:
            action()
            if self.ui.screens[-1] is self:
                self.shown()


def choose(
    ui: "Interface",
    title: str,
    options: "Sequence[tuple[T, str]]",
    current: "T | None",
    done: "Callable[[T], object]",
) -> None:
    """Pick one of (value, label), starting from the current value."""

    def picker(value: "T") -> "Action":
        def pick() -> None:
            ui.pop()
            done(value)
            ui.screens[-1].shown()

        return pick

    rows = [(label, "*" if value == current else "", picker(value)) for value, label in options]
    marked = [row for row in range(len(rows)) if rows[row][1]]
    ui.push(Menu(ui, title, lambda: rows, marked[0] if marked else 0))
