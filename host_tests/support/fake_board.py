"""A board on a pseudo-terminal that speaks MicroPython's raw REPL, with a folder for its flash.

CPython runs the code that it is sent, so the real mpremote transport works against it:

    with FakeBoard(tmp_path / "flash") as board:
        main(["flash", "--port", board.port])
"""

import builtins
import errno
import io
import os
import select
import threading
import tty
from types import SimpleNamespace

PICO = "Raspberry Pi Pico with RP2040"
ESP32 = "Generic ESP32 module with ESP32"
ARMV6M_FORMAT = 0x1306  # sys.implementation._mpy of MicroPython 1.28 on a Pico

_RAW_PROMPT = b"raw REPL; CTRL-B to exit\r\n>"
_PROMPT = b"\r\nMicroPython\r\n>>> "
_WINDOW = 0x7FFF


class FakeBoard:
    def __init__(self, root, machine=PICO, version=(1, 28, 0), mpy_format=ARMV6M_FORMAT):
        root.mkdir(parents=True, exist_ok=True)
        self.root = root
        self.implementation = SimpleNamespace(
            name="micropython", version=(*version, ""), _machine=machine, _mpy=mpy_format
        )
        self.running = True  # main.py, which ignores everything but Ctrl-C
        self.clock = None  # the tuple last given to RTC.datetime
        self.free_bytes = 1_400_000
        self.heap_bytes = 230_000
        self.deaf_to = 0  # how many Ctrl-Cs to miss, as while booting
        self.before_command = lambda code: None  # may raise, to fail that command
        self.mangle = lambda data: data  # applied to file contents as they cross the wire
        self.commands = []
        self._state = self._at_prompt
        self._code = bytearray()
        self._globals = {}
        self._output = io.BytesIO()

    def __enter__(self):
        self._master, self._slave = os.openpty()
        tty.setraw(self._slave)
        self.port = os.ttyname(self._slave)
        self._stop = threading.Event()
        self._thread = threading.Thread(target=self._serve, daemon=True)
        self._thread.start()
        return self

    def __exit__(self, *_):
        self._stop.set()
        self._thread.join()
        os.close(self._slave)

    def unplug(self):
        self._stop.set()

    def files(self):
        return {
            "/" + path.relative_to(self.root).as_posix(): path.read_bytes()
            for path in self.root.rglob("*")
            if path.is_file()
        }

    def put(self, path, data):
        self._path(path).parent.mkdir(parents=True, exist_ok=True)
        self._path(path).write_bytes(data)

    def _serve(self):
        while not self._stop.is_set():
            if select.select([self._master], [], [], 0.02)[0]:
                for byte in os.read(self._master, 65536):
                    self._take(byte)
        os.close(self._master)

    def _send(self, data):
        while data and not self._stop.is_set():
            data = data[os.write(self._master, data) :]

    def _take(self, byte):
        if not self.running:
            self._state(byte)
        elif byte == 3 and self.deaf_to:
            self.deaf_to -= 1
        elif byte == 3:
            self.running = False
            self._send(b"KeyboardInterrupt:" + _PROMPT)

    def _at_prompt(self, byte):
        if byte == 1:
            self._state = self._at_raw_prompt
            self._send(_RAW_PROMPT)
        elif byte == 4:
            self.running = self._path("/main.py").exists()
            self._send(b"MPY: soft reboot\r\n")

    def _at_raw_prompt(self, byte):
        if byte > 4:
            self._code.append(byte)
            return
        code, self._code = bytes(self._code), bytearray()
        if byte == 1 and code == b"\x05A":
            self._state = self._pasting
            self._send(b"R\x01" + _WINDOW.to_bytes(2, "little"))
        elif byte == 1:
            self._send(_RAW_PROMPT)
        elif byte == 2:
            self._state = self._at_prompt
            self._send(_PROMPT)
        elif byte == 4 and code:
            self._send(b"OK" + self._execute(code))
        elif byte == 4:
            self._globals = {}
            self._send(b"OK\r\nMPY: soft reboot\r\n" + _RAW_PROMPT)

    def _pasting(self, byte):
        if byte not in (3, 4):
            self._code.append(byte)
            return
        code, self._code = bytes(self._code), bytearray()
        self._state = self._at_raw_prompt
        self._send(b"\x04" + self._execute(code if byte == 4 else b"raise KeyboardInterrupt"))

    def _execute(self, code):
        self._output = io.BytesIO()
        self._globals["__builtins__"] = vars(builtins) | {
            "__import__": self._import,
            "open": lambda path, mode="r": self._path(path).open(mode),
            "print": self._print,
        }
        failure = ""
        try:
            self.commands.append(code.decode())
            self.before_command(code.decode())
            exec(code, self._globals)
        except OSError as error:
            failure = f"OSError: [Errno {error.errno}] {errno.errorcode[error.errno]}"
        except BaseException as error:
            failure = f"{type(error).__name__}: {error}"
        traceback = failure and f"Traceback (most recent call last):\r\n{failure}\r\n"
        return self._output.getvalue() + b"\x04" + traceback.encode() + b"\x04>"

    def _print(self, *values, end="\n"):
        self._output.write((" ".join(map(str, values)) + end).replace("\n", "\r\n").encode())

    def _path(self, path):
        return self.root / os.path.normpath("/" + path).lstrip("/")

    def _import(self, name, *_):
        at = self._path
        if name == "os":
            return SimpleNamespace(
                ilistdir=lambda folder: [
                    (path.name, path.stat().st_mode & 0xC000, 0, path.stat().st_size)
                    for path in at(folder).iterdir()
                ],
                stat=lambda path: tuple(at(path).stat()),
                statvfs=lambda _: (4096, 4096, 352, *[self.free_bytes // 4096] * 2),
                mkdir=lambda path: at(path).mkdir(),
                rmdir=lambda path: at(path).rmdir(),
                remove=lambda path: at(path).unlink(),
                rename=lambda old, new: at(old).replace(at(new)),
            )
        if name == "sys":
            binary = SimpleNamespace(write=lambda data: self._output.write(self.mangle(data)))
            return SimpleNamespace(
                implementation=self.implementation,
                path=["", ".frozen", "/lib"],
                stdout=SimpleNamespace(buffer=binary),
            )
        if name == "machine":
            clock = SimpleNamespace(datetime=lambda fields: setattr(self, "clock", fields))
            return SimpleNamespace(RTC=lambda: clock, unique_id=lambda: b"\xe6\x60\x01\x02")
        if name == "gc":
            return SimpleNamespace(mem_free=lambda: self.heap_bytes - 5000, mem_alloc=lambda: 5000)
        if name == "binascii":
            decode = __import__(name).a2b_base64
            return SimpleNamespace(a2b_base64=lambda text: self.mangle(decode(text)))
        if name == "hashlib":
            return __import__(name)
        raise ImportError(f"no module named '{name}'")
