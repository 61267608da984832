"""Small files that are replaced whole: a line of JSON, then a line with its CRC-32."""

import json
from binascii import crc32

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Mapping

    from tcmeter.interfaces import Buffer, Readable, T
    from tcmeter.storage.disk import Disk

LONGEST_BYTES = 32_768
DRAFT_NAME = "new.tmp"  # left behind by a write that was cut short


def encode(kind: str, version: int, content: "Mapping[str, object]") -> bytes:
    line = as_json(kind, version, content)
    return line + ending(crc32(line))


def as_json(kind: str, version: int, content: "Mapping[str, object]") -> bytes:
    document: dict[str, object] = {"format": "tcmeter-" + kind, "version": version}
    document.update(content)
    return json.dumps(document).encode()


def ending(checksum: int) -> bytes:
    return ("\n%08x\n" % checksum).encode()


def decode(data: bytes, kind: str, newest_version: int) -> dict[str, object]:
    """The document, "version" included. Raises ValueError, naming the cause."""
    return from_json(checked(data, 0), kind, newest_version)


def checked(data: bytes, checksum: int) -> bytes:
    """The line of JSON, or the rest of it after bytes that had this checksum."""
    end = data.find(b"\n")
    line = data[:end].rstrip()
    if data[end:].split()[-1:] != ending(crc32(line, checksum)).split():
        raise ValueError("its checksum is wrong")
    return line


def from_json(line: bytes, kind: str, newest_version: int) -> dict[str, object]:
    document = json.loads(line)
    if not isinstance(document, dict) or document.get("format") != "tcmeter-" + kind:
        raise ValueError("it is not a %s file" % kind)
    if whole(document.get("version"), 1, 1_000_000) > newest_version:
        raise ValueError("it is from a newer release")
    return document


def whole(value: object, lowest: int, highest: int) -> int:
    """`value`, if it is an integer in the range: a checksum does not prove that a file is sane."""
    if type(value) is not int or not lowest <= value <= highest:
        raise ValueError("%r is not a whole number from %d to %d" % (value, lowest, highest))
    return value


def save(disk: "Disk", name: str, data: "bytes | Iterable[Buffer]") -> None:
    """After a power cut the file is the old one or the new one. Raises OSError if full."""
    with disk.open(DRAFT_NAME, "wb") as file:
        for piece in (data,) if isinstance(data, bytes) else data:
            file.write(piece)
    disk.rename(DRAFT_NAME, name)


def load(disk: "Disk", name: str, parse: "Callable[[bytes], T]", damaged: list[str]) -> "T | None":
    return load_file(disk, name, lambda file: parse(file.read(disk.size(name))), damaged)


def load_file(
    disk: "Disk", name: str, parse: "Callable[[Readable], T]", damaged: list[str]
) -> "T | None":
    """What `parse` makes of the file, or None if it is absent, or damaged and so set aside."""
    size = disk.size(name)
    if size < 0:
        return None
    try:
        if size <= LONGEST_BYTES:
            with disk.open(name, "rb") as file:
                return parse(file)
    except (OSError, ValueError, RuntimeError):  # RuntimeError: JSON nested too deeply
        pass
    set_aside(disk, name, damaged)
    return None


def set_aside(disk: "Disk", name: str, damaged: list[str]) -> None:
    """As NAME.bad1 (or 2, ...). Its name is added to `damaged`."""
    damaged.append(name)
    number = 1
    while disk.size("%s.bad%d" % (name, number)) >= 0:
        number += 1
    try:
        disk.rename(name, "%s.bad%d" % (name, number))
    except OSError:
        pass  # it stays where it is, and is reported again at the next start
