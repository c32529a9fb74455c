"""How much of a drive files take. That is far more than their bytes, where files are small."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from posixpath import split

_POINTER_BYTES = 4
# littlefs's tags, the place of the data, and the time that MicroPython stores with each file.
_LITTLEFS_ENTRY_BYTES = 28
_FAT_ENTRY_BYTES, _FAT_ENTRY_LETTERS = 32, 13


def kb(size: int) -> str:
    return f"{-(-size // 1024):,} KB"


def _blocks(size: int, block_bytes: int) -> int:
    return -(-size // block_bytes)


@dataclass(frozen=True)
class Littlefs:
    """MicroPython's usual file system. A file of up to `inline_bytes` lives in its folder."""

    block_bytes: int
    inline_bytes: int

    @classmethod
    def on(cls, chip: str, block_bytes: int = 4096) -> "Littlefs":
        """The limit follows from the size of a write, which the RP2 port sets higher."""
        return cls(block_bytes, 512 if chip.startswith("rp2") else 128)

    @property
    def own_bytes(self) -> int:
        """What the file system may take for itself. It adds a pair of blocks as the top wears."""
        return 2 * self.block_bytes

    def file_bytes(self, size: int) -> int:
        if size <= self.inline_bytes:
            return 0
        blocks, left = 1, size - self.block_bytes
        while left > 0:
            # Block n starts with a pointer for each power of two that divides n.
            left -= self.block_bytes - _POINTER_BYTES * (blocks & -blocks).bit_length()
            blocks += 1
        return blocks * self.block_bytes

    def entry_bytes(self, name: str, size: int) -> int:
        inline = size if size <= self.inline_bytes else 0
        return _LITTLEFS_ENTRY_BYTES + len(name.encode()) + inline

    def folder_bytes(self, entry_bytes: int) -> int:
        """A folder is pairs of blocks. One that is over half full splits into two."""
        splits = entry_bytes > self.block_bytes // 2
        pairs = _blocks(entry_bytes, self.block_bytes // 4) if splits else 1
        return pairs * 2 * self.block_bytes


@dataclass(frozen=True)
class Fat:
    """CircuitPython's file system, and that of a few MicroPython ports. A block is a cluster."""

    block_bytes: int
    own_bytes = 0

    def file_bytes(self, size: int) -> int:
        return _blocks(size, self.block_bytes) * self.block_bytes

    def entry_bytes(self, name: str, size: int) -> int:
        return _FAT_ENTRY_BYTES * (1 + _blocks(len(name), _FAT_ENTRY_LETTERS))

    def folder_bytes(self, entry_bytes: int) -> int:
        return self.file_bytes(entry_bytes + 2 * _FAT_ENTRY_BYTES)  # With "." and "..".


FileSystem = Littlefs | Fat
CIRCUITPY = Fat(1024)


def folders_bytes(system: FileSystem, sizes: Mapping[str, int]) -> Counter[str]:
    """The room of each folder that these files need, without that of the files. The top is ""."""
    entries: Counter[str] = Counter({"": 0})
    for path, size in sizes.items():
        while path:
            folder, name = split(path)
            is_new = folder not in entries
            entries[folder] += system.entry_bytes(name, size)
            path, size = folder if is_new else "", 0
    return Counter({folder: system.folder_bytes(size) for folder, size in entries.items()})


def taken_bytes(system: FileSystem, files: Mapping[str, bytes]) -> int:
    """The room that `files` take on a blank drive, at most."""
    sizes = {path: len(data) for path, data in files.items()}
    folders = folders_bytes(system, sizes).total()
    return system.own_bytes + folders + sum(map(system.file_bytes, sizes.values()))
