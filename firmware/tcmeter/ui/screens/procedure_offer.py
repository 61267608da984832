"""Offers at start-up to resume a run, over the live screen, whose VIEW and MENU go on working."""

from tcmeter.storage import runs
from tcmeter.ui import keys
from tcmeter.ui.dialog import Prompt

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tcmeter.interfaces import KeyActions
    from tcmeter.ui.interface import Interface


def offer_to_resume(ui: "Interface") -> None:
    def pass_on(key: int) -> None:
        ui.pop()
        ui.screens[-1].press(key)

    def accept() -> None:
        from tcmeter.ui.screens.procedure import create

        pass_on(keys.OK)
        ui.push(create(ui))

    number = ui.meter.settings["open_run"]
    if ui.meter.hardware.disk.size(runs.file_name(number)) >= 0:
        actions: KeyActions = {
            keys.DOWN: ("VIEW", lambda: pass_on(keys.DOWN)),
            keys.UP: ("YES", accept),
            keys.OK: ("MENU", lambda: pass_on(keys.OK)),
        }
        text = "The meter stopped before its end. Every finished step is stored."
        ui.push(Prompt(ui, "Resume run %d?" % number, text, actions))
