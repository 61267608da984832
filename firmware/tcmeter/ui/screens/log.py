"""Starting and stopping the log, and the list of stored logs."""

from tcmeter.storage import log_format
from tcmeter.ui import wording
from tcmeter.ui.dialog import Page
from tcmeter.ui.menu import Menu
from tcmeter.ui.setting_rows import seconds_row, switch_row

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tcmeter.interfaces import Row
    from tcmeter.ui.interface import Interface


class _Stored:
    """Menu rows, newest first, made only as they are shown."""

    def __init__(self, ui: "Interface") -> None:
        self._ui = ui
        self._numbers = log_format.numbers(ui.meter.hardware.disk.names())

    def __len__(self) -> int:
        return len(self._numbers)

    def __getitem__(self, index: int) -> "Row":
        number = self._numbers[-1 - index]

        def view() -> None:
            from tcmeter.ui.screens.log_viewer import LogViewer

            self._ui.push(LogViewer(self._ui, number))

        return "Log %d" % number, "", view


def create(ui: "Interface") -> Menu:
    meter, settings = ui.meter, ui.meter.settings

    def show_room() -> None:
        room_bytes = meter.hardware.disk.free_bytes() - log_format.RESERVE_BYTES
        records = max(0, room_bytes) // log_format.record_bytes(len(meter.channels))
        lasting = wording.duration(records * settings["log_interval_s"])
        text = "Room for about %d records: %s at this interval." % (records, lasting)
        ui.push(Page(ui, "Memory", text))

    def save() -> None:
        ui.notify(meter.logbook.save(meter.channels, meter.time.moment()))

    def rows() -> "list[Row]":
        on = settings["logging"]
        return [
            ("Stop log" if on else "Start log", "", lambda: meter.logbook.set_logging(not on)),
            seconds_row(ui, "Interval", "log_interval_s"),
            ("Save one reading", "", save),
            ("Stored logs", "", lambda: ui.push(Menu(ui, "Stored logs", lambda: _Stored(ui)))),
            ("Memory", "", show_room),
            switch_row(ui, "Rest between", "log_rest"),
        ]

    return Menu(ui, "Log", rows)
