"""What the zipped formats share: the limits on a zip, and a member of settings."""

import configparser
import struct
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import BinaryIO

from . import limits
from .limits import CaptureError

BLOCK_BYTES = 1 << 20
_MOST_SETTINGS_BYTES = 1 << 16
# zipfile lets each of these through for some kind of damage.
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    struct.error,
    EOFError,
    OSError,
    OverflowError,
    RuntimeError,
    ValueError,
)


@contextmanager
def open_archive(file: BinaryIO) -> Iterator[zipfile.ZipFile]:
    """Damage that shows while the zip is read becomes a `CaptureError`."""
    try:
        with zipfile.ZipFile(file) as archive:
            _refuse_bombs(archive)
            yield archive
    except _DAMAGE:
        raise CaptureError("the zip is cut short or damaged; save the capture again") from None


def _refuse_bombs(archive: zipfile.ZipFile) -> None:
    """zipfile reads no more of a deflated member than the size it declares."""
    members = archive.infolist()
    size = sum(member.file_size for member in members)
    if size > limits.MOST_BYTES:
        raise CaptureError(
            f"it expands to {size >> 20:,} MiB, past the limit of {limits.MOST_BYTES >> 20} MiB; "
            "record a shorter one"
        )
    if {member.compress_type for member in members} - {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}:
        raise CaptureError("the zip uses a compression that sigrok and DSView do not write")


def read_settings(archive: zipfile.ZipFile, name: str, section: str) -> dict[str, str]:
    """One section of the INI file `name`."""
    with archive.open(name) as member:
        text = member.read(_MOST_SETTINGS_BYTES).decode("utf-8-sig", "replace")
    parser = configparser.ConfigParser(interpolation=None, strict=False)
    try:
        # DSView indents some keys, which would read as more of the value above.
        parser.read_file(line.strip() for line in text.split("\n"))
        return dict(parser[section])
    except (configparser.Error, KeyError):
        raise CaptureError(f"its {name} is damaged; save the capture again") from None
