"""The one flat folder that holds everything the meter stores."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from tcmeter.interfaces import File, FileSystem


class Disk:
    def __init__(
        self, os: "FileSystem", open_file: "Callable[[str, str], File]", folder: str
    ) -> None:
        self._os = os
        self._open = open_file
        self._prefix = folder + "/"
        self._folder = folder
        try:
            os.mkdir(folder)
        except OSError:
            pass  # it exists; if the disk is full instead, the first write says so

    def open(self, name: str, mode: str) -> "File":
        return self._open(self._prefix + name, mode)

    def names(self) -> list[str]:
        try:
            return self._os.listdir(self._folder)
        except OSError:
            return []

    def numbers(self, kind: str, ending: str = ".rec") -> list[int]:
        """Of the files called kindNNNN, rising. With no ending, damaged ones count too."""
        names = [name for name in self.names() if name.startswith(kind) and name.endswith(ending)]
        digits = [name[len(kind) : len(kind) + 4] for name in names]
        return sorted(int(each, 10) for each in digits if each.isdigit())

    def size(self, name: str) -> int:
        """The file's length in bytes, or -1 if there is no such file."""
        try:
            return self._os.stat(self._prefix + name)[6]
        except OSError:
            return -1

    def remove(self, name: str) -> None:
        self._os.remove(self._prefix + name)

    def rename(self, old: str, new: str) -> None:
        """Replaces `new` if it exists. On littlefs that is a single step, even in a power cut."""
        self._os.rename(self._prefix + old, self._prefix + new)

    def free_bytes(self) -> int:
        """Walks the whole file system, so it is too slow to ask at every write."""
        figures = self._os.statvfs(self._folder)
        return figures[1] * figures[4]
