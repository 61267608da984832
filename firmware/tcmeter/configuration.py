"""Keeps the instrument set up as the settings, the trim and the stored probes say."""

from tcmeter.storage.settings import PROBES, TYPES_IN_USE
from tcmeter.storage.trim import FILE_NAME as TRIM_FILE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tcmeter.interfaces import Setting
    from tcmeter.measure.instrument import Instrument
    from tcmeter.measure.probe import Probe
    from tcmeter.storage.disk import Disk
    from tcmeter.storage.settings import Settings
    from tcmeter.storage.trim import Trim


class Configuration:
    def __init__(
        self,
        instrument: "Instrument",
        settings: "Settings",
        trim: "Trim",
        disk: "Disk",
        damaged: list[str],
    ) -> None:
        self._instrument = instrument
        self._settings = settings
        self._disk = disk
        self._damaged = damaged
        self.trim = trim
        self.load_probes()

    def follow(self, name: "Setting") -> None:
        """Act on a setting that has changed."""
        if name in TYPES_IN_USE and self._settings[PROBES[name == "type2"]] is not None:
            self._settings.set(PROBES[name == "type2"], None)  # its corrections are of another type
        elif name in TYPES_IN_USE or name in PROBES:
            self.load_probes()
        elif name not in ("open_run", "logging"):  # set at key presses that have much else to do
            self.apply()

    def load_probes(self) -> None:
        settings = self._settings
        names = [settings[name] for name in PROBES]
        self._probes: list[Probe | None] = [None, None]
        if any(names):
            from tcmeter.storage.probes import load

            for probe in load(self._disk, self._damaged):
                for index in range(2):
                    if probe.name == names[index] and probe.letter == settings[TYPES_IN_USE[index]]:
                        self._probes[index] = probe
        self.probes_lost = [bool(name and not probe) for name, probe in zip(names, self._probes)]
        self.apply()

    def apply(self) -> None:
        self._instrument.configure(self._probes)
        if self.trim.found or TRIM_FILE in self._damaged:
            self._settings.set("trimmed", True)

    def trim_lost(self) -> bool:
        """True at every start, until the meter is trimmed again or told to go without."""
        return self._settings["trimmed"] and not self.trim.found
