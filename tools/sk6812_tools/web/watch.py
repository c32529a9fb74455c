"""Which files a run depends on, and whether one has been saved since.

Files are polled by name. That works alike on every system and on network drives, and sees the
editor that saves by renaming a new file over the old one.
"""

import os
import stat
import sys
import sysconfig
from collections.abc import Callable, Hashable
from typing import Any

from .. import paths
from .messages import FileEvent, FileRead, FileWritten, FolderListed

_MOST_FILES = 2000
_INSTALLED = (
    *(sysconfig.get_path(name) for name in ("stdlib", "platstdlib", "purelib", "platlib")),
    os.path.dirname(paths.__file__),
    str(paths.LIBRARY),
)

Stamp = Hashable


def stamp(path: str) -> Stamp:
    """A value that changes when a file is saved or a folder gains a module. None without either."""
    try:
        status = os.stat(path)
        if stat.S_ISDIR(status.st_mode):
            return frozenset(filter(_may_be_a_module, os.listdir(path)))
    except (OSError, ValueError):
        return None
    if not stat.S_ISREG(status.st_mode):
        return None
    return status.st_mtime_ns, status.st_size, status.st_ino


def _may_be_a_module(name: str) -> bool:
    return name.removesuffix(".py").isidentifier() and name != "__pycache__"


class Watcher:
    """Remembers each file as it was when a run read it."""

    def __init__(self) -> None:
        self._stamps: dict[str, Stamp] = {}
        self._last_changes: dict[str, Stamp] = {}

    def add(self, path: str, as_read: Stamp) -> None:
        if len(self._stamps) < _MOST_FILES:
            self._stamps.setdefault(path, as_read)

    def drop(self, path: str) -> None:
        self._stamps.pop(path, None)

    def saved(self) -> str | None:
        """A file that has changed, once two calls in a row find the same: the editor has finished.

        One that is missing does not count until it is back.
        """
        now = {path: stamp(path) for path in self._stamps}
        changes = {path: new for path, new in now.items() if new not in (None, self._stamps[path])}
        before, self._last_changes = self._last_changes, changes
        return next((path for path, new in changes.items() if before.get(path) == new), None)


def trace_files(tell: Callable[[FileEvent], object], scratch: str) -> None:
    """From now on, tells of each of the user's files and folders that this process opens.

    That finds modules, even those that do not compile, and whatever a profile names, with no help
    from the code that reads them. A file that the process has written is its own from then on.
    """
    ignored = tuple(os.path.join(folder, "") for folder in (*_INSTALLED, scratch))
    read: set[str] = set()
    written: set[str] = set()

    def note(name: Any, writes: bool) -> None:
        path = os.path.abspath(os.fsdecode(name))
        if path in written or path.startswith(ignored) or path.endswith(".pyc"):
            return
        if writes:
            written.add(path)
            tell(FileWritten(path))
        elif path not in read and not os.path.isdir(path):
            read.add(path)
            tell(FileRead(path, stamp(path)))

    def note_folder(name: Any) -> None:
        path = os.path.abspath(os.fsdecode(name))
        if path not in read and not os.path.join(path, "").startswith(ignored):
            read.add(path)
            tell(FolderListed(path))

    def hear(event: str, arguments: tuple[Any, ...]) -> None:
        if event == "open" and not isinstance(arguments[0], int):
            name, _, flags = arguments
            note(name, writes=bool(flags & (os.O_WRONLY | os.O_RDWR)))
        elif event == "os.rename":
            note(arguments[1], writes=True)
        elif event == "os.listdir" and isinstance(arguments[0], str | os.PathLike):
            note_folder(arguments[0])

    sys.addaudithook(hear)
