"""Leads the operator through a run, one screen at a time, each on top of the procedures' menu."""

from tcmeter.modules import ram_is_short
from tcmeter.ui import keys
from tcmeter.ui.dialog import confirm

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from tcmeter.interfaces import Action, KeyActions
    from tcmeter.procedures.run import Run
    from tcmeter.procedures.shapes import RunSetUp
    from tcmeter.procedures.watch import Watch
    from tcmeter.ui.interface import Interface


class Guide:
    """The run and its rules are loaded for one call only: no screen may keep them."""

    def __init__(self, ui: "Interface", number: int = 0) -> None:
        self._ui = ui
        self._meter = ui.meter
        self._number = number

    def start(self, set_up: "RunSetUp", offered: dict[str, int]) -> None:
        def act() -> None:
            from tcmeter.procedures import watch  # noqa: F401 (what lasts is best loaded first)
            from tcmeter.procedures.run import start

            run = start(self._meter, set_up)
            self._number = run.number
            self._ui.unwind()  # whatever fails next, START must not make a second run
            self._meter.run_began = run.number, self._meter.time.uptime_s
            self._watch(run).offered = offered
            self._show(run)

        self.attempt(act)

    def proceed(self, change: "Callable[[Run], None] | None" = None, resume: bool = True) -> None:
        """Show what the run needs next, after the change if there is one."""

        def act() -> None:
            run = self._load()
            if resume and not self._meter.run:
                run.resume()
                self._watch(run)
            if change:
                change(run)
                if self._meter.run:
                    self._meter.run.phase = "idle"
            self._show(run)

        self.attempt(act)

    def move_on(self) -> None:
        if self._meter.run:
            self._meter.run.phase = "idle"
        self.proceed()

    def undo(self) -> None:
        if self._meter.run and self._meter.run.phase not in ("idle", "stored"):
            confirm(self._ui, "Undo", "Stop the step in progress?", self.move_on)
        else:
            text = "Discard the last answer, hold or set of readings?"
            confirm(self._ui, "Undo", text, lambda: self.proceed(lambda run: run.undo()))

    def abandon(self) -> None:
        text = "End run %d now? It is judged as it stands, and cannot be resumed." % self._number
        self.ask_to_finish("Abandon", text)

    def review(self) -> None:
        self.attempt(lambda: self._show_outcome(self._load(), True))

    def ready_the_judge(self) -> None:
        """Load it now, for the screen on top: the key that needs it has much else to do."""
        if not ram_is_short():
            from tcmeter.procedures import judge, run  # noqa: F401
            from tcmeter.ui.screens import procedure_outcome, procedure_result

            screens = procedure_outcome.__name__, procedure_result.__name__
            self._ui.screens[-1].keeps += run.JUDGE + screens

    def ask_to_finish(self, title: str, text: str) -> None:
        confirm(self._ui, title, text, lambda: self.proceed(self._finish, False))
        self.ready_the_judge()

    def show_watch(self, watch: "Watch") -> None:
        from tcmeter.ui.screens.procedure_watch import WatchScreen

        self._ui.push(WatchScreen(self._ui, watch, self._take_over))

    def _take_over(self) -> None:
        self._ui.unwind()  # so that a failure leaves the menu, and not a step that has ended
        self.proceed()

    def _load(self) -> "Run":
        from tcmeter.procedures.run import load

        return load(self._meter, self._number)

    def attempt(self, action: "Action") -> None:
        ui, meter = self._ui, self._meter
        try:
            action()
            return
        except OSError:
            ui.warn("Memory is full. The step is not saved.")
        except MemoryError:
            ui.warn("Too little RAM for that. Nothing is lost.")
        except ValueError as error:
            ui.warn("Run unusable: %s" % error)
            ui.unwind()
            if meter.run and meter.run.number not in meter.hardware.disk.numbers("run"):
                self._release()
        ui.screens[-1].shown()

    def _watch(self, run: "Run") -> "Watch":
        from tcmeter.procedures.watch import Watch

        settings = self._meter.settings
        settings.set("type1", run.facts["type"])
        settings.set("filter", False)
        if not run.typed:
            settings.set("channels", 2)
        settings.set("open_run", run.number)
        self._meter.run = watch = Watch(self._meter, run.number, self._ui.warn)
        return watch

    def _release(self) -> None:
        self._meter.settings.set("open_run", 0)
        if self._meter.run:
            self._meter.run.close()
            self._meter.run = None

    def _show(self, run: "Run") -> None:
        ui, watch = self._ui, self._meter.run
        ui.unwind()
        if not run.open or not watch:
            self._release()
            self._show_outcome(run, False)
        elif watch.phase in ("waiting", "reading"):
            self.show_watch(watch)
        elif watch.phase == "taken":
            from tcmeter.ui.screens.procedure_step import complete

            complete(ui, self, watch)
        elif watch.phase == "stored" and watch.order["purpose"] != "hold":
            from tcmeter.ui.screens.procedure_result import last_set

            actions: KeyActions = {keys.UP: ("REDO", self.undo), keys.OK: ("NEXT", self.move_on)}
            ui.push(last_set(ui, run, actions))
        elif question := run.question():
            from tcmeter.ui.screens.procedure_question import ask

            ending = question.section in run.rules.ending
            ask(ui, question, run.facts, ending, watch.offered.get(question.name), self._answer)
        elif run.done < len(run.steps()):
            from tcmeter.procedures.order import next_order
            from tcmeter.ui.screens.procedure_step import announce

            announce(ui, self, watch, next_order(run))
        else:
            watch = None
            self._finish(run)
            self._show(run)

    def _show_outcome(self, run: "Run", erasable: bool) -> None:
        run.judgement()  # first, so that the whole judge can leave before the screen's code comes
        from tcmeter.ui.screens.procedure_outcome import whole

        self._ui.push(whole(self._ui, run, erasable))

    def _finish(self, run: "Run") -> None:
        idle = self._meter.run is not None and self._meter.run.phase in ("idle", "stored")
        if idle:  # it holds nothing that the record lacks, and the judge needs its room
            self._release()
        self._ui.unwind()
        try:
            run.finish()
        except (OSError, MemoryError):
            if idle:
                self._watch(run)
            raise

    def _answer(self, name: str, answer: int, last: bool) -> None:
        self.proceed(lambda run: run.answer(name, answer, last))
