"""What the check screen judges against."""

from tcmeter.thermometry.decision import CLASSES
from tcmeter.ui.menu import Menu, choose
from tcmeter.ui.setting_rows import choice_row, temperature_row
from tcmeter.ui.wording import RULE_LABELS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tcmeter.interfaces import Row
    from tcmeter.ui.interface import Interface


def create(ui: "Interface") -> Menu:
    settings = ui.meter.settings

    def set_scheme(scheme: str) -> None:
        settings.set("scheme", scheme)
        if settings["class"] not in CLASSES[scheme]:
            settings.set("class", CLASSES[scheme][0])

    def ask_scheme() -> None:
        options = [(one, one.upper()) for one in sorted(CLASSES)]
        choose(ui, "Scheme", options, settings["scheme"], set_scheme)

    def set_reference(source: str) -> None:
        settings.set("reference", source)
        if source == "channel2":
            settings.set("channels", 2)

    def ask_reference() -> None:
        options = (("typed", "Typed"), ("channel2", "T2"))
        choose(ui, "Reference", options, settings["reference"], set_reference)

    def rows() -> "list[Row]":
        typed = settings["reference"] == "typed"
        found: list[Row] = [
            choice_row(ui, "Class", "class", [(one, one) for one in CLASSES[settings["scheme"]]]),
            ("Scheme", settings["scheme"].upper(), ask_scheme),
            choice_row(ui, "Rule", "rule", RULE_LABELS),
            ("Reference", "Typed" if typed else "T2", ask_reference),
        ]
        if typed:
            found.append(temperature_row(ui, "Typed value", "reference_mc"))
            found.append(temperature_row(ui, "Its U, k=2", "reference_uncertainty_mc", True))
        else:
            probe = ui.meter.channels[-1].setup.probe
            found.append(
                ("T2's U by", "Certificate" if probe and probe.uncertainty_mc else "Class", None)
            )
        return found

    return Menu(ui, "Tolerance", rows)
