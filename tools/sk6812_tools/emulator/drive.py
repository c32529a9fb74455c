"""The board's drive as bytes of flash: littlefs for MicroPython, FAT for CircuitPython."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ..errors import InputError, require
from .image import Image

_LARGEST_FLASH_BYTES = 4 << 20
_LITTLEFS_BLOCK_BYTES = 4096
_FAT_SECTOR_BYTES = 512


def read_tree(source: Path, prefix: str = "") -> dict[str, bytes]:
    """The files under the folder `source`, keyed by their path on a board, below `prefix`.

    Hidden files and `__pycache__` are left out.
    """
    files: dict[str, bytes] = {}
    room = _LARGEST_FLASH_BYTES
    for name, path in _visible_files(source, prefix.strip("/")):
        room -= path.stat().st_size
        if room < 0:
            raise InputError(f"{source} holds more than a board's 4 MB of flash; copy less")
        files[name] = path.read_bytes()
    return files


def _visible_files(folder: Path, prefix: str) -> Iterator[tuple[str, Path]]:
    for path in sorted(folder.iterdir()):
        if path.name.startswith(".") or path.name == "__pycache__":
            continue
        name = f"{prefix}/{path.name}" if prefix else path.name
        if path.is_dir():
            yield from _visible_files(path, name)
        elif path.is_file():
            yield name, path


def build_drive(image: Image, files: Mapping[str, bytes | str]) -> bytes:
    """A freshly formatted drive for `image` that holds `files`."""
    storage = bytearray(b"\xff" * (image.model.flash_bytes - image.drive_offset))
    with _mounted(image, storage, erase=True) as volume:
        for name, content in files.items():
            data = content.encode() if isinstance(content, str) else content
            if not volume.write("/" + name.lstrip("/"), data):
                raise InputError(
                    f"cannot put {name} on the board: its drive of {len(storage) >> 10} KB "
                    "is full, or does not allow that name"
                )
    return bytes(storage)


def read_drive(image: Image, storage: bytes) -> dict[str, bytes]:
    """Every file on the drive in `storage`, keyed by its path without the leading slash."""
    with _mounted(image, bytearray(storage), erase=False) as volume:
        paths = [
            f"{folder.rstrip('/')}/{name}"
            for folder, _, names in volume.filesystem.walk("/")
            for name in names
        ]
        return {path.lstrip("/"): volume.read(path) for path in sorted(paths)}


class _Littlefs:
    def __init__(self, storage: bytearray, erase: bool) -> None:
        self._littlefs = littlefs = require("littlefs", "emulate")
        context = littlefs.UserContext(len(storage))
        context.buffer = storage
        self.filesystem: Any = littlefs.LittleFS(
            context,
            mount=False,
            block_size=_LITTLEFS_BLOCK_BYTES,
            block_count=len(storage) // _LITTLEFS_BLOCK_BYTES,
            prog_size=256,
        )
        if erase:
            self.filesystem.format()

    def write(self, path: str, data: bytes) -> bool:
        try:
            if folder := path.rpartition("/")[0]:
                self.filesystem.makedirs(folder, exist_ok=True)
            with self.filesystem.open(path, "wb") as file:
                file.write(data)
        except (self._littlefs.LittleFSError, OSError):
            return False
        return True

    def read(self, path: str) -> bytes:
        with self.filesystem.open(path, "rb") as file:
            return file.read()


class _Fat:
    def __init__(self, storage: bytearray, erase: bool) -> None:
        fatfs = require("fatfs", "emulate")
        self._failure = fatfs.FatFSException
        disk = fatfs.RamDisk(storage, sector_size=_FAT_SECTOR_BYTES)
        self.filesystem: Any = fatfs.create_extended_partition(disk)
        if erase:
            self.filesystem.mkfs()

    def write(self, path: str, data: bytes) -> bool:
        if not path.isascii():
            raise InputError(f"cannot put {path[1:]} on a CircuitPython drive; use an ASCII name")
        try:
            self.filesystem.makedirs(path.rpartition("/")[0], exist_ok=True)
            self.filesystem.write_file(path, data)
        except (self._failure, OSError):
            return False
        # FatFs reports a full drive only by writing less.
        return self.filesystem.stat(path)["size"] == len(data)

    def read(self, path: str) -> bytes:
        return bytes(self.filesystem.read_file(path))


@contextmanager
def _mounted(image: Image, storage: bytearray, erase: bool) -> Iterator[_Littlefs | _Fat]:
    volume = (_Fat if image.implementation == "CircuitPython" else _Littlefs)(storage, erase)
    volume.filesystem.mount()
    try:
        yield volume
    finally:
        volume.filesystem.unmount()
