"""What the operator is told and asked before a step of a run, and after its readings."""

from tcmeter.ui import keys, wording
from tcmeter.ui.dialog import Prompt

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from tcmeter.interfaces import Action, KeyActions, Order
    from tcmeter.procedures.watch import Watch
    from tcmeter.ui.interface import Interface
    from tcmeter.ui.screens.procedure_guide import Guide


def _ask_celsius(
    ui: "Interface",
    title: str,
    t_mc: int,
    lowest_mc: int,
    highest_mc: int,
    done: "Callable[[int], None]",
) -> None:
    from tcmeter.ui.editor import ask_thousandths

    ask_thousandths(ui, title, t_mc, lowest_mc, highest_mc, done, "°C", 2)


def _ask_reference(ui: "Interface", order: "Order", done: "Callable[[int], None]") -> None:
    _ask_celsius(ui, "Reference reads", order["nominal_mc"], -273_000, 2_399_990, done)


def announce(ui: "Interface", guide: "Guide", watch: "Watch", order: "Order") -> None:
    purpose = order["purpose"]
    needs_u = purpose != "hold" and order["needs_uncertainty"]
    u_mc = watch.uncertainty_mc  # what the operator typed holds, unless the meter sees more
    if needs_u and not order["typed"]:
        from tcmeter.procedures.proposal import uncertainty_mc

        u_mc = max(u_mc, uncertainty_mc(ui.meter.channels, order["nominal_mc"]))

    def begin(typed_mc: "int | None" = None) -> None:
        watch.begin(order, typed_mc)
        ui.unwind()
        guide.show_watch(watch)

    def with_uncertainty(typed_mc: int) -> None:
        order["uncertainty_mc"] = watch.uncertainty_mc = typed_mc
        begin()

    def ask_uncertainty() -> None:
        _ask_celsius(ui, "Lab's uncertainty U", u_mc, 10, 99_990, with_uncertainty)

    def go() -> None:
        if purpose == "hold" and order["typed"]:
            _ask_reference(ui, order, begin)
        elif needs_u and not u_mc:
            ask_uncertainty()
        else:
            begin()

    def skip() -> None:
        guide.ask_to_finish(order["title"], "End the run without the homogeneity test?")

    actions: KeyActions = {keys.OK: ("NEXT", go)}
    if purpose == "withdrawn":
        actions[keys.DOWN] = ("SKIP", skip)
    prompt = Prompt(ui, order["title"], order["instruction"], actions)
    if needs_u and u_mc:
        order["uncertainty_mc"] = u_mc
        prompt.corner = "U" + wording.uncertainty(u_mc, "C")
        actions[keys.UP], prompt.repeats = ("SET U", ask_uncertainty), False
    ui.push(prompt)


def complete(ui: "Interface", guide: "Guide", watch: "Watch") -> None:
    def store(typed_mc: "int | None" = None) -> None:
        guide.attempt(lambda: watch.store(typed_mc))
        if watch.phase == "stored":
            guide.proceed()

    action: tuple[str, Action]
    if watch.needs_reference():
        text = "What did the reference read during the readings?"
        action = ("ENTER", lambda: _ask_reference(ui, watch.order, store))
    else:
        text, action = "The step is done, but could not be saved.", ("RETRY", store)
    ui.push(Prompt(ui, watch.order["title"], text, {keys.OK: action}))
