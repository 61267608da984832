"""The procedures' menu: start, go on with or abandon a run, and look at stored records."""

import gc

from tcmeter.compat import ON_MICROPYTHON, const
from tcmeter.modules import ram_is_short
from tcmeter.ui.menu import Menu

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tcmeter.interfaces import Memory, Parts, Row
    from tcmeter.procedures.shapes import RunSetUp
    from tcmeter.ui.interface import Interface
    from tcmeter.ui.screens.procedure_guide import Guide

_HEAP_BYTES = const(176 * 1024)  # room for the longest run: docs/performance.md
_SHARED = (
    "tcmeter.procedures",
    "tcmeter.procedures.plan",
    "tcmeter.procedures.record",
    "tcmeter.procedures.run",
    "tcmeter.procedures.shapes",
    "tcmeter.storage.runs",
    "tcmeter.thermometry.tolerance",
    "tcmeter.ui.screens.procedure_guide",
)


def _newest(meter: "Parts", numbers: list[int]) -> "tuple[int, Memory | None]":
    """Its number if it is open, or else 0 and what the next run may take from it."""
    if meter.run or not numbers:
        return meter.run.number if meter.run else 0, None
    try:
        from tcmeter.procedures.memory import recall
        from tcmeter.procedures.run import load

        run = load(meter, numbers[-1])
        return (run.number, None) if run.open and run.rules else (0, recall(meter, run))
    except ValueError:  # damaged, and now kept aside; or `rules` found its procedure missing
        numbers[:] = meter.hardware.disk.numbers("run")
        return 0, None
    except MemoryError:  # a key that needs the record says so
        return meter.settings["open_run"], None


def create(ui: "Interface") -> Menu:
    meter = ui.meter
    memory: Memory | None = None

    def guide(number: int) -> "Guide":
        from tcmeter.ui.screens.procedure_guide import Guide

        return Guide(ui, number)

    def start(set_up: "RunSetUp", offered: dict[str, int]) -> None:
        if not ram_is_short():
            guide(0).start(set_up, offered)
            return
        # Loaded in among the set-up's code, the run's would leave no gap for a file when that goes.
        ui.unwind()
        ui.next_action = lambda: guide(0).start(set_up, offered)

    def new_run() -> None:
        from tcmeter.ui.screens import procedure_setup

        ui.push(procedure_setup.create(ui, memory, start))
        if ON_MICROPYTHON and gc.mem_free() + gc.mem_alloc() < _HEAP_BYTES:
            ui.warn("This board has little RAM. A long run may stop it.")

    def record_row(number: int) -> "Row":
        state = "Open" if number == meter.settings["open_run"] else ""
        return "Run %d" % number, state, lambda: guide(number).review()

    def record_rows() -> "list[Row]":
        return [record_row(number) for number in meter.hardware.disk.numbers("run")[::-1]]

    def open_records() -> None:
        ui.push(Menu(ui, "Records", record_rows))
        guide(0).ready_the_judge()

    def rows() -> "list[Row]":
        nonlocal memory
        numbers = meter.hardware.disk.numbers("run")
        number, memory = _newest(meter, numbers)
        meter.settings.set("open_run", number)
        records = ("Records", str(len(numbers)), open_records)
        if not number:
            return [("New run", "", new_run), records]
        opened = guide(number)  # loaded now, since to resume has much else to do
        label = "Continue run %d" if meter.run else "Resume run %d"
        return [
            (label % number, "", opened.proceed),
            ("Undo last step", "", opened.undo),
            ("Abandon run", "", opened.abandon),
            records,
        ]

    menu = Menu(ui, "Procedure", rows)
    menu.anchor = True  # each screen of a run takes the place of the last, on top of this
    menu.keeps = _SHARED
    return menu
