"""Converts a file to a clip, and tells its format by what it holds, whatever it is called."""

from pathlib import Path
from typing import BinaryIO

from . import fseq, limits
from .format import MAGIC, Kind, decode, describe
from .from_sequence import convert_sequence
from .limits import Budget, check_size
from .model import Converted, ConvertError, Options
from .target import Target

# What people have in hand in place of a sequence, by how it begins.
_NEAR_MISSES = {
    b"<?xm": "it is XML; for an xLights .xsq, render and save it, and use the .fseq that makes",
    b"ESEQ": "it is one model's effect (.eseq); export the model as an .fseq",
    b"PK\x03\x04": "it is a zip archive; unpack it, and use the file inside",
    b"": "it is empty; use an .fseq file or a picture",
}


def _contents(file: BinaryIO, most: int, remedy: str) -> bytes:
    check_size(file.seek(0, 2), most, remedy)
    file.seek(0)
    return file.read(most)


def _checked_clip(data: bytes, target: Target | None, budget: Budget) -> Converted:
    header = describe(data)
    if target and header.channels > target.pixels.channels:
        raise ConvertError("it has white, and these LEDs have none; name its source instead")
    budget.spend_on_clip(header.frames, header.width * header.height)
    times_ms = frozenset(duration_ms for _, duration_ms in decode(data))
    doubts = []
    if target and not target.suits(header.width, header.height):
        doubts.append(
            f"it was made for {header.width} by {header.height} pixels, and not "
            f"{target.size[0]} by {target.size[1]}; name its source, to have that fitted"
        )
    return Converted(data, frozenset() if header.kind is Kind.STILL else times_ms, tuple(doubts))


def _convert(file: BinaryIO, target: Target | None, options: Options, budget: Budget) -> Converted:
    magic = file.read(len(MAGIC))
    if magic in _NEAR_MISSES:
        raise ConvertError(_NEAR_MISSES[magic])
    if magic in fseq.MAGICS:
        return convert_sequence(file, target, options, budget)
    if magic == MAGIC:
        options.allow_only((), "a clip that is already converted")
        remedy = "put it on an SD card, and name it there with board_file"
        return _checked_clip(_contents(file, limits.LARGEST_CLIP_BYTES, remedy), target, budget)
    from .from_picture import convert_picture  # Only pictures wait for Pillow to load.

    remedy = "use a smaller picture, or an .fseq file"
    data = _contents(file, limits.LARGEST_PICTURE_BYTES, remedy)
    return convert_picture(data, target, options, budget)


def convert(path: Path, target: Target | None, options: Options, budget: Budget) -> Converted:
    """The clip of a sequence, an animation or a still. One that is a clip already is checked.

    Raises an `InputError` that does not name the file.
    """
    budget.spend(limits.FILES, 1)
    try:
        with path.open("rb") as file:
            return _convert(file, target, options, budget)
    except OSError as error:
        raise ConvertError(f"cannot read it: {error.strerror}") from None
