"""Opens a capture, and tells its format from its content."""

import codecs
import io
import re
from collections.abc import Iterator
from itertools import chain, islice
from pathlib import Path
from typing import BinaryIO

from ..errors import InputError
from . import dsview, limits, scope, scope_columns, sigrok, table, vcd
from .archives import open_archive
from .columns import HEAD_LINES
from .limits import CaptureError
from .timebase import Capture

_VCD_START = re.compile(r"^\s*\$(date|version|comment|timescale|scope|var)\b", re.MULTILINE)


def read_capture(
    path: str | Path, channel: str | None = None, sample_rate_hz: float | None = None
) -> Capture:
    """Reads one channel of the file at `path`.

    That is a sigrok .sr, a DSView .dsl, a VCD, or the CSV of a logic analyzer or an oscilloscope.
    `channel` is needed only where several carry data. `sample_rate_hz` replaces the rate that the
    file states or implies. A bad file raises `InputError`.
    """
    path = Path(path)
    if sample_rate_hz is not None and not sample_rate_hz >= limits.LEAST_RATE_HZ:
        raise ValueError(f"sample_rate_hz {sample_rate_hz} out of range; use 1 or more")
    try:
        size = path.stat().st_size
        if not path.is_file():
            raise CaptureError(f"this is no file; give {limits.FORMATS}")
        if size > limits.MOST_BYTES:
            raise CaptureError(f"it is over {limits.MOST_BYTES >> 20} MiB; record a shorter one")
        with path.open("rb") as file:
            return _read(file, channel, sample_rate_hz)
    except CaptureError as error:
        raise InputError(f"{path}: {error}") from None
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None


def _read(file: BinaryIO, channel: str | None, rate_hz: float | None) -> Capture:
    head = file.read(4096)
    file.seek(0)
    if not head:
        raise CaptureError("the file is empty")
    if head.startswith(b"PK\x03\x04"):
        return _read_zip(file, channel, rate_hz)
    if head.startswith(b"<SALEAE>"):
        raise CaptureError("this is Saleae's binary export; export the raw data as CSV")
    encoding = _encoding(head)
    start = head.decode(encoding, "replace")
    if "\0" in start:
        raise CaptureError(limits.FOREIGN)
    with io.TextIOWrapper(file, encoding, "replace") as text:
        if _VCD_START.search(start):
            return vcd.read(_lines(text), channel, rate_hz)
        return _read_csv(text, channel, rate_hz)


def _read_zip(file: BinaryIO, channel: str | None, rate_hz: float | None) -> Capture:
    with open_archive(file) as archive:
        names = archive.namelist()
        if "meta.json" in names:
            raise CaptureError("this is a Saleae session; in Logic 2, export the raw data as CSV")
        if "metadata" in names:
            return sigrok.read(archive, channel, rate_hz)
        if "header" in names:
            return dsview.read(archive, channel, rate_hz)
    raise CaptureError(f"this zip is no sigrok session or DSView capture; give {limits.FORMATS}")


def _read_csv(text: io.TextIOBase, channel: str | None, rate_hz: float | None) -> Capture:
    """Reads it as logic, and failing that as volts. An idle line may be all zeros in either."""
    try:
        return table.read(_lines(text), channel, rate_hz)
    except CaptureError as error:
        logic_error = error
    layout = scope_columns.find_layout(list(islice(_lines(text), HEAD_LINES)))
    if layout is None:
        raise logic_error
    try:
        capture = scope.read(_lines(text), layout, channel, rate_hz)
    except CaptureError as error:
        raise (error if layout.is_sure else logic_error) from None
    if capture.volts and (capture.volts.low_v, capture.volts.high_v) == (0, 1):
        raise logic_error  # It is logic after all, with a bad row.
    return capture


def _encoding(head: bytes) -> str:
    if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    try:
        codecs.getincrementaldecoder("utf-8")().decode(head)
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8-sig"


def _lines(text: io.TextIOBase) -> Iterator[str]:
    """From the start of the file, wherever reading has got to."""
    text.seek(0)
    return chain.from_iterable(_line_blocks(text))


def _line_blocks(text: io.TextIOBase) -> Iterator[list[str]]:
    """Lines in blocks, so that neither a long file nor a long line is ever held whole."""
    rest = ""
    while block := text.read(1 << 16):
        *lines, rest = (rest + block).split("\n")
        if len(rest) > limits.MOST_LINE_CHARACTERS:
            raise CaptureError(f"a line has over {limits.MOST_LINE_CHARACTERS:,} characters")
        yield lines
    yield [rest.rstrip("\x1a")]  # DOS programs end a file with Ctrl-Z.
