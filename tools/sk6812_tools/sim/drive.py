"""The board's files. Writes go to a folder apart; reads try that, then the script's folder."""

import errno
import io
import posixpath
import shutil
import tempfile
from pathlib import Path
from typing import IO, Any
from weakref import WeakSet

from ..paths import LIBRARY
from . import drive_folder
from .posix import os_error


def _is_record(relative: str) -> bool:
    return relative.lower().partition("/")[0] == drive_folder.RECORD_NAME


class Drive:
    """Paths are the board's. `folder` is never changed, so a run can be repeated."""

    def __init__(self) -> None:
        self.folder: Path | None = None
        self.directory = "/"
        self.secrets: dict[str, bytes] = {}  # Files to read that are kept off the host's disk.
        self.media: dict[str, bytes] = {}  # The profile's converted files, by their paths.
        self._writes: Path | None = None
        self._scratch: tempfile.TemporaryDirectory[str] | None = None  # Made at the first write.
        self._removed: set[str] = set()  # What the board no longer sees of `folder`.
        self._open_files: WeakSet[IO[Any]] = WeakSet()

    def keep_writes_in(self, lasting: Path, scripts: Path | None) -> None:
        """Goes on from what earlier runs left in `lasting`. `scripts` is what `folder` will be."""
        self._writes = drive_folder.prepare(lasting, scripts)
        self._removed = drive_folder.read_removals(self._writes)

    def close(self) -> None:
        for file in list(self._open_files):
            file.close()
        if self._scratch:
            self._scratch.cleanup()
            self._scratch = self._writes = None

    def _relative(self, path: str) -> str:
        if not isinstance(path, str):
            raise TypeError(f"can't convert '{type(path).__name__}' object to str implicitly")
        if "\\" in path or ":" in path:  # On Windows these would lead out of the folder.
            raise os_error(errno.EINVAL)
        return posixpath.normpath(posixpath.join(self.directory, path)).lstrip("/")

    def places(self, path: str) -> list[Path]:
        """Where the host has that file or folder: first among the writes, then in `folder`."""
        try:
            relative = self._relative(path)
        except OSError:
            return []
        written = self._writes / relative if self._writes and not _is_record(relative) else None
        return [each for each in (written, self._original(relative)) if each and each.exists()]

    def _original(self, relative: str) -> Path | None:
        """The place in `folder`, unless it was removed or is where the writes are kept."""
        if not self.folder or any(f"{relative}/".startswith(f"{gone}/") for gone in self._removed):
            return None
        place = self.folder / relative
        return None if self._writes and place.is_relative_to(self._writes) else place

    def find(self, path: str) -> Path:
        if self._relative(path) == "" and not self.folder:
            return self._writable(path)
        if places := self.places(path):
            return places[0]
        raise os_error(errno.ENOENT)

    def _writable(self, path: str) -> Path:
        relative = self._relative(path)
        if relative and not self.find("/" + posixpath.dirname(relative)).is_dir():
            raise os_error(errno.ENOTDIR)
        if self._writes is None:
            self._scratch = tempfile.TemporaryDirectory(
                prefix="sk6812-", ignore_cleanup_errors=True
            )
            self._writes = Path(self._scratch.name).resolve()
        target = self._writes / relative
        # A link in a folder of the user's could lead anywhere, to the script's own files too.
        if _is_record(relative) or not target.resolve().is_relative_to(self._writes):
            raise os_error(errno.EACCES)
        target.parent.mkdir(parents=True, exist_ok=True)
        return target

    def open(self, file: str, mode: str = "r", *_: Any, **__: Any) -> IO[Any]:
        """The board's `open`. Text is UTF-8, and its line ends stay as they are."""
        if mode == "rb" and file in self.secrets:
            return io.BytesIO(self.secrets[file])
        if mode == "rb" and self.media and self._relative(file) in self.media:
            return io.BytesIO(self.media[self._relative(file)])
        if mode == "rb" and isinstance(file, str) and Path(file).parent == LIBRARY / "lamp":
            return Path(file).open("rb")  # The lamp finds its page beside its modules.
        if self.places(file) and self.find(file).is_dir():
            raise os_error(errno.EISDIR)
        if not set(mode) & set("wax+"):
            target = self.find(file)
        else:
            target = self._writable(file)
            if "w" not in mode and not target.exists() and ("r" in mode or self.places(file)):
                shutil.copyfile(self.find(file), target)
        if "b" in mode:
            opened = target.open(mode, buffering=-1 if mode == "rb" else 0)
        else:
            opened = target.open(mode, encoding="utf-8", newline="\n")
        self._open_files.add(opened)
        return opened

    def listdir(self, path: str = "") -> list[str]:
        if not self.find(path).is_dir():
            raise os_error(errno.ENOTDIR)
        folders = [place for place in self.places(path) if place.is_dir()]
        names = {child.name for folder in folders for child in folder.iterdir()}
        return sorted(name for name in names if self.places(posixpath.join(path, name)))

    def mkdir(self, path: str) -> None:
        if self.places(path):
            raise os_error(errno.EEXIST)
        self._writable(path).mkdir()

    def chdir(self, path: str) -> None:
        if not self.find(path).is_dir():
            raise os_error(errno.ENOENT)
        self.directory = "/" + self._relative(path)

    def remove(self, path: str) -> None:
        if not self._relative(path):
            raise os_error(errno.EINVAL)
        if self.find(path).is_dir() and self.listdir(path):
            raise os_error(errno.ENOTEMPTY)
        target = self._writable(path)
        if target.is_dir():
            shutil.rmtree(target)
        else:
            target.unlink(missing_ok=True)
        if self.places(path):  # What is left is the script's own, which can only be hidden.
            self._removed.add(self._relative(path))
            if self._writes and not self._scratch:
                drive_folder.write_removals(self._writes, self._removed)

    def rename(self, old: str, new: str) -> None:
        source = self.find(old)
        if self._relative(old) == self._relative(new):
            return
        if f"{self._relative(new)}/".startswith(f"{self._relative(old)}/".lstrip("/")):
            raise os_error(errno.EINVAL)
        if source.is_dir():
            self.mkdir(new)
            for name in self.listdir(old):
                self.rename(posixpath.join(old, name), posixpath.join(new, name))
        else:
            shutil.copyfile(source, self._writable(new))
        self.remove(old)
