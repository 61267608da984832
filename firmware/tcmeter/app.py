"""Makes the parts, hands each what it uses, and gives each its turn in the one loop."""

from tcmeter.alarms import Alarms
from tcmeter.compat import const
from tcmeter.configuration import Configuration
from tcmeter.logbook import Logbook
from tcmeter.measure.instrument import Instrument
from tcmeter.modules import Sweeper, collect
from tcmeter.power import Power
from tcmeter.storage.settings import Settings
from tcmeter.storage.trim import Trim
from tcmeter.timekeeping import Timekeeper

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tcmeter.interfaces import Hardware, Moment, Setting
    from tcmeter.measure.reading import Reading
    from tcmeter.procedures.watch import Watch
    from tcmeter.remote.port import Port

# Keys and the serial port are looked at this often. Each sleep costs processor time, and this is
# half of an ADS1220 conversion.
_LONGEST_SLEEP_MS = const(26)
_DARK_SLEEP_MS = const(250)
_SHORTEST_RESTING_INTERVAL_S = const(10)
_WAKE_AHEAD_S = const(2)
_COLLECT_S = const(20)


class Meter:
    def __init__(self, hardware: "Hardware") -> None:
        start_up = Sweeper()
        self.hardware = hardware
        self.time = time = Timekeeper(hardware.clock, hardware.rtc)
        self.damaged: list[str] = []  # files kept aside, until they have been reported
        self.settings = settings = Settings(hardware.disk, self.damaged)
        trim = Trim(hardware.disk, hardware.serial_number, self.damaged)
        self.instrument = instrument = Instrument(hardware, settings, trim)
        self.channels = instrument.channels
        self.listeners = instrument.listeners
        self.configuration = Configuration(instrument, settings, trim, hardware.disk, self.damaged)
        self.power = Power(hardware, settings)
        self.alarms = Alarms(settings, self.channels, hardware.buzzer, self._note_alarm)
        self.listeners.append(self.alarms.judge)
        settings.changed = self._follow
        # A procedure under way. The meter then stays on, and SCPI cannot change the set-up.
        self.run: Watch | None = None
        self.run_began = (0, 0)  # the number of the last to begin since the start, and its uptime
        self._remote: Port | None = None
        self._alarming: list[tuple[list[Reading], Moment]] = []  # not yet stored
        self._ticked_s = 0

        start_up.sweep(())  # the other converter's code, and what read the stored files
        # Imported only now, so that the converter is at work while the screen's code loads.
        from tcmeter.ui.interface import Interface

        self.ui = ui = Interface(self)
        self.logbook = Logbook(hardware, instrument, settings, time, ui.warn)
        self._sweeper = Sweeper()
        ui.home()
        if settings["open_run"]:
            from tcmeter.ui.screens.procedure_offer import offer_to_resume

            offer_to_resume(ui)
        if settings["logging"]:
            ui.notify("Logging goes on")
        if self.configuration.trim_lost():
            ui.warn("The trim is lost. Trim the meter again.")

    def step(self) -> None:
        """One pass of the loop, ending in a sleep until the next thing is due."""
        clock = self.hardware.clock
        elapsed_ms = self.time.advance()
        due_ms = clock.ticks_add(clock.ticks_ms(), self.instrument.poll(elapsed_ms))
        self.ui.poll(elapsed_ms)
        self._poll_remote(elapsed_ms)
        self._sweeper.sweep(self.ui.screens[-1].keeps)  # before the files below need the room
        if self.time.uptime_s != self._ticked_s:
            self.instrument.statistics_age_s += self.time.uptime_s - self._ticked_s
            self._ticked_s = self.time.uptime_s
            self._tick()
        if self.settings.unsaved:
            self._save_settings()
        # A dark display means that nobody is there, and a key's edge is latched meanwhile.
        longest_ms = _LONGEST_SLEEP_MS if self.ui.display.brightness else _DARK_SLEEP_MS
        sleep_ms = max(1, min(longest_ms, clock.ticks_diff(due_ms, clock.ticks_ms())))
        self.hardware.port.sleep_ms(sleep_ms, self.power.saving)

    def wake(self) -> None:
        """Someone is using the meter."""
        self.power.idle_s = 0
        self.instrument.rest(False)
        if self.settings["log_cut_short"]:
            self.settings.set("log_cut_short", False)

    def close(self) -> None:
        """Write out what is still in RAM. A log that is on goes on at the next start."""
        self.alarms.silence()
        if self.settings.unsaved:
            self._save_settings()
        self.logbook.close()  # if memory is full, the next start finds that out, and says so

    def switch_off(self) -> None:
        self.close()
        self.instrument.rest(True)
        self.ui.display.set_brightness(0)
        self.hardware.port.release_watchdog()
        self.hardware.port.switch_off(self.hardware.keys[-1])

    def _follow(self, name: "Setting") -> None:
        self.configuration.follow(name)
        self.alarms.follow_settings()

    def _note_alarm(self) -> None:
        self._alarming.append(([channel.copy() for channel in self.channels], self.time.moment()))

    def _save_settings(self) -> None:
        try:
            self.settings.save()
        except OSError:
            self.ui.warn("Memory is full. Settings not saved.")

    def _poll_remote(self, elapsed_ms: int) -> None:
        if self._remote:
            self._remote.poll(elapsed_ms)
            return
        byte = self.hardware.serial.read_byte()
        if byte > 32:  # mpremote's control characters are no reason to load the parser
            from tcmeter.remote.port import Port

            self._remote = Port(self, self.ui, byte)

    def _tick(self) -> None:
        settings, power, ui = self.settings, self.power, self.ui
        self.logbook.tick()
        self.alarms.tick()
        while self._alarming:
            self.logbook.save(*self._alarming.pop(0))
        if self.run:
            self.run.tick()
        if self._ticked_s % settings["trend_step_s"] == 0:
            for channel in self.channels:
                channel.extend_trend()
        if self._ticked_s % _COLLECT_S == 0:
            collect()
        while self.damaged:
            ui.warn("Damaged, kept aside: " + self.damaged.pop())
        if self.alarms.pending:
            power.idle_s = 0
        was_low = power.low
        power.tick()
        if power.low and not was_low:
            ui.warn("The battery is low.")
        watched = self.alarms.watching or self.run is not None
        ui.tick(power.brightness(not watched))

        unattended = power.unattended() and not watched
        if unattended and not settings["logging"] and "key_ok" in self.hardware.pins:
            self.switch_off()
        self.instrument.rest(
            unattended
            and settings["logging"]
            and settings["log_rest"]
            and settings["log_interval_s"] >= _SHORTEST_RESTING_INTERVAL_S
            and self.logbook.recorder().seconds_to_next() > _WAKE_AHEAD_S
        )
