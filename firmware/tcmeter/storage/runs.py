"""The file of a run's record. What it holds is in procedures/record.py.

A board's heap has no gap for the text of a long record. So the sets of readings come last, with a
tab, which JSON ignores, on each side of every set; and the text is handled a set at a time.
"""

import json
from binascii import crc32

from tcmeter.compat import const
from tcmeter.storage import documents

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Mapping

    from tcmeter.interfaces import Buffer, Readable

VERSION = 2
_CHUNK_BYTES = const(256)


def file_name(number: int) -> str:
    return "run%04d.rec" % number


def pieces(record: "Mapping[str, object]") -> "Iterator[Buffer]":
    """The file's bytes."""
    head = dict(record)
    head["version"] = VERSION  # a run that an earlier release began may now have newer sets
    sets: list[object] = head.pop("sets")  # type: ignore[assignment]
    piece: Buffer = memoryview(documents.as_json("run", VERSION, head))[:-1]
    checksum = crc32(piece)
    yield piece
    for piece in _sets(sets):
        checksum = crc32(piece, checksum)
        yield piece
    yield documents.ending(checksum)


def _sets(sets: list[object]) -> "Iterator[bytes]":
    yield b', "sets": [\t'
    for index in range(len(sets)):
        yield json.dumps(sets[index]).encode()
        yield b"\t,\t" if index + 1 < len(sets) else b"\t"
    yield b"]}"


def read(file: "Readable") -> dict[str, object]:
    """As `documents.decode`, which is what a file without tabs comes to."""
    ends = []
    at = 0
    while chunk := file.read(_CHUNK_BYTES):
        for part in chunk.split(b"\t"):
            at += len(part) + 1
            ends.append(at)
        at = ends.pop() - 1
    file.seek(0)
    if not ends:
        return documents.decode(file.read(at), "run", VERSION)
    piece = file.read(ends[0])
    checksum = crc32(piece)
    record = documents.from_json(piece + b"]}", "run", VERSION)
    record["sets"] = sets = []
    for index in range(1, len(ends)):
        piece = file.read(ends[index] - ends[index - 1])
        checksum = crc32(piece, checksum)
        if index % 2:  # the others are commas
            sets.append(json.loads(piece))
    documents.checked(file.read(at - ends[-1]), checksum)
    return record
