"""A session with a board at its raw REPL, through mpremote. The meter is stopped meanwhile."""

import ast
import base64
import contextlib
import datetime
import hashlib
import io
from collections.abc import Callable, Iterator
from typing import TypeVar

from mpremote.transport import TransportError, TransportExecError
from mpremote.transport_serial import SerialTransport

from tcmeter_tools.device.ports import find_port, open_port
from tcmeter_tools.errors import UserError

Progress = Callable[[int], object]  # called with the number of bytes just moved

T = TypeVar("T")

OLDEST_MICROPYTHON = (1, 24)
UPLOAD_PATH = "/upload.tmp"

_GREETING_S = 4.0  # long enough for the meter to close its log, or for an ESP32 to boot
_GREETINGS = 3
_SILENCE_S = 30.0
_WRITE_CHUNK_BYTES = 3072
_READ_CHUNK_BYTES = 8192

# Defined on the board once a session. The soft reset at its end removes them.
_HELPERS = """\
import binascii, hashlib, os, sys
def _digest(path):
    digest = hashlib.sha256()
    with open(path, 'rb') as file:
        while piece := file.read(1024):
            digest.update(piece)
    return digest.digest()
def _walk(folder):
    try:
        entries = list(os.ilistdir(folder))
    except OSError:
        return
    for entry in entries:
        path = folder.rstrip('/') + '/' + entry[0]
        if entry[1] == 0x4000:
            yield path, None
            yield from _walk(path)
        else:
            yield path, entry[3]
def _make_folders(path):
    for end in range(1, len(path)):
        if path[end] == '/':
            try:
                os.mkdir(path[:end])
            except OSError:
                pass
def _remove(path):
    try:
        mode = os.stat(path)[0]
    except OSError:
        return
    (os.rmdir if mode & 0x4000 else os.remove)(path)
"""


class Board:
    """Made by `connect`. Paths are absolute, and every failure is a `UserError`."""

    def __init__(self, transport: SerialTransport, port: str) -> None:
        self.port = port
        self._transport = transport
        self.run("import sys")
        name, version, self.machine, self.mpy_format = self._literal(
            "(sys.implementation.name, tuple(sys.implementation.version[:3]),"
            " getattr(sys.implementation, '_machine', ''), getattr(sys.implementation, '_mpy', 0))",
            tuple,
        )
        self.version = ".".join(map(str, version))
        if name != "micropython" or version < OLDEST_MICROPYTHON:
            found = "MicroPython" if name == "micropython" else name
            raise UserError(
                f"{port} runs {found} {self.version}: install MicroPython "
                f"{'.'.join(map(str, OLDEST_MICROPYTHON))} or later from micropython.org/download"
            )
        self.run(_HELPERS)

    def run(self, code: str) -> str:
        """Run MicroPython statements, and return what they print."""
        with self._reporting():
            self._transport.exec_raw_no_follow(code)
            return self._finish()

    def evaluate(self, expression: str) -> object:
        """The value of an expression whose repr is a Python literal, other than None."""
        return self._literal(expression, object)

    def _literal(self, expression: str, kind: type[T]) -> T:
        answer = self.run(f"print(repr({expression}))")
        try:
            value = ast.literal_eval(answer.strip())
        except (SyntaxError, ValueError):
            value = None
        if value is None or not isinstance(value, kind):
            raise UserError(f"{self.port} gave a garbled answer: try again")
        return value

    def walk(self, folder: str) -> dict[str, int | None]:
        """Every path under a folder, with its size, or None for a folder. Empty if absent."""
        return dict(self._literal(f"list(_walk({folder!r}))", list))

    def list_files(self, folder: str) -> dict[str, int]:
        """The names and sizes of the files directly in a folder. Empty if it is absent."""
        prefix = folder.rstrip("/") + "/"
        entries = {path.removeprefix(prefix): size for path, size in self.walk(folder).items()}
        return {
            name: size
            for name, size in sorted(entries.items())
            if size is not None and "/" not in name
        }

    def holds(self, path: str, data: bytes) -> bool:
        """Whether this file, which must exist, has exactly these bytes (by SHA-256)."""
        return self._literal(f"_digest({path!r})", bytes) == hashlib.sha256(data).digest()

    def read_file(self, path: str, progress: Progress | None = None) -> bytes:
        """The file's bytes, verified."""
        size = int(self.run(f"_file = open({path!r}, 'rb')\nprint(os.stat({path!r})[6])"))
        data = bytearray()
        while len(data) < size:
            count = min(_READ_CHUNK_BYTES, size - len(data))
            with self._reporting():
                # mpremote's own read takes a byte at a time, which is minutes for a full log.
                self._transport.exec_raw_no_follow(f"sys.stdout.buffer.write(_file.read({count}))")
                data += self._transport.serial.read(count)
                self._finish()
            if progress:
                progress(count)
        self.run("_file.close()")
        if not self.holds(path, bytes(data)):
            raise UserError(f"{path} was damaged on its way from {self.port}: try again")
        return bytes(data)

    def write_file(self, path: str, data: bytes, progress: Progress | None = None) -> None:
        """Make or replace a file, and its folders. The old one stays until the new is verified."""
        try:
            self.run(f"_file = open({UPLOAD_PATH!r}, 'wb')")
            for start in range(0, len(data), _WRITE_CHUNK_BYTES):
                chunk = data[start : start + _WRITE_CHUNK_BYTES]
                self.run(f"_file.write(binascii.a2b_base64({base64.b64encode(chunk)!r}))")
                if progress:
                    progress(len(chunk))
            self.run("_file.close()")
            if not self.holds(UPLOAD_PATH, data):
                raise UserError(f"{path} was damaged on its way to {self.port}: try again")
            self.run(f"_make_folders({path!r})\nos.rename({UPLOAD_PATH!r}, {path!r})")
        except UserError as error:
            if not isinstance(error, _LostError):
                self.remove(UPLOAD_PATH)
            raise

    def remove(self, path: str) -> None:
        """Remove a file or an empty folder, if it is there."""
        self.run(f"_remove({path!r})")

    def free_bytes(self) -> int:
        figures = self._literal("tuple(os.statvfs('/'))", tuple)
        return int(figures[1] * figures[4])

    def heap_bytes(self) -> int:
        self.run("import gc")
        return self._literal("gc.mem_free() + gc.mem_alloc()", int)

    def serial_number(self) -> str:
        self.run("import machine")
        return self._literal("machine.unique_id()", bytes).hex().upper()

    def set_clock(self, now: datetime.datetime) -> None:
        """Set the real-time clock to the fields of `now`. It knows nothing of time zones."""
        fields = (now.year, now.month, now.day, now.weekday(), now.hour, now.minute, now.second, 0)
        self.run(f"import machine\nmachine.RTC().datetime({fields})")

    def _finish(self) -> str:
        output, error_output = self._transport.follow(_SILENCE_S)
        if error_output:
            raise TransportExecError(output, error_output.decode(errors="replace"))
        return str(output.decode(errors="replace"))

    @contextlib.contextmanager
    def _reporting(self) -> Iterator[None]:
        try:
            yield
        except TransportExecError as error:
            cause = error.error_output.strip().splitlines()[-1]
            if cause == "OSError: 28" or "ENOSPC" in cause:
                raise UserError(
                    f"the flash of the board on {self.port} is full: pull and delete its logs"
                ) from None
            raise UserError(f"the board on {self.port} reported {cause}") from None
        except (TransportError, OSError):
            raise _LostError(f"lost the board on {self.port}: plug it in and try again") from None


class _LostError(UserError):
    """The board cannot be asked anything more."""


@contextlib.contextmanager
def connect(port: str | None = None) -> Iterator[Board]:
    """Stop the meter on `port`, or on the only board there is; start it again afterwards."""
    port = port or find_port()
    transport = open_port(port)
    try:
        transport.serial.write_timeout = _SILENCE_S
        _enter_raw_repl(transport, port)
        yield Board(transport, port)
    finally:
        with contextlib.suppress(OSError):
            if transport.in_raw_repl:
                _restart(transport)
        with contextlib.suppress(OSError):
            transport.close()  # drops RTS before DTR, the order that does not reset an ESP32
        transport.serial.close()


def _enter_raw_repl(transport: SerialTransport, port: str) -> None:
    """Opening the port may reset an ESP32, which then misses the first Ctrl-C: so repeat it."""
    for _ in range(_GREETINGS):
        # On failure mpremote prints whatever it heard.
        with (
            contextlib.suppress(TransportError, OSError),
            contextlib.redirect_stdout(io.StringIO()),
        ):
            transport.serial.timeout = _GREETING_S
            transport.enter_raw_repl(timeout_overall=_GREETING_S)
            transport.serial.timeout = _SILENCE_S
            return
    raise UserError(
        f"no answer from MicroPython on {port}: is it installed? "
        "If so, switch the meter on with its back key held"
    )


def _restart(transport: SerialTransport) -> None:
    """A soft reset, since a hard one would clear the Pico's clock and drop its USB port."""
    transport.serial.write(b"\x03")  # ends a command that an interrupt left half sent
    transport.serial.timeout = _GREETING_S
    transport.exit_raw_repl()  # main.py runs only after a reset from the ordinary REPL
    transport.read_until(1, b">>> ", timeout_overall=_GREETING_S)
    transport.serial.write(b"\x04")
    transport.read_until(1, b"soft reboot\r\n", timeout_overall=_GREETING_S)
