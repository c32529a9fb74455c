"""`sk6812 convert`: makes a clip of a sequence or a picture, or a font of a BDF file."""

import os
import re
import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from sk6812.draw import Canvas
from sk6812.host import Pixels

from .. import fonts
from ..clips.files import convert
from ..clips.format import MAX_PIXELS, SUFFIX, Kind, describe
from ..clips.limits import Budget
from ..clips.model import Converted, Options
from ..clips.target import Target
from ..errors import InputError
from ..output.files import cannot_write, writing
from ..output.text import one_line
from ..profiles import load_profile, values
from ..profiles.media.clip import target_of
from ..profiles.sections.layouts import shapes

_ANY_CHANNELS = 4  # LEDs that are known only by their number may have white.
_SIZE = re.compile(r"\s*(\d{1,9})\s*[x×*]\s*(\d{1,9})\s*", re.IGNORECASE)
# Gzip, in which X11 ships BDF; and TrueType, OpenType and PCF, for which the reader has advice.
_FONT_MAGICS = (b"\x1f\x8b", b"\0\x01\0\0", b"OTTO", b"\x01fcp")


class Fit(StrEnum):
    CONTAIN = "contain"
    COVER = "cover"
    STRETCH = "stretch"


def _about(path: Path, message: str) -> str:
    """`message` with its options spelled as flags."""
    flags = re.sub(r"`(\w+)`", lambda found: "--" + found[1].replace("_", "-"), message)
    return one_line(f"{path}: {flags}")


def _matrix(size: str) -> Target:
    found = _SIZE.fullmatch(size)
    width, height = map(int, found.groups()) if found else (0, 0)
    if not 1 <= width * height <= MAX_PIXELS:
        raise InputError(
            f"--size {values.show(size)} is no size of 1 to {MAX_PIXELS:,} pixels; "
            "give the width and the height, as in 32x8"
        )
    return Target(Canvas(Pixels(1, _ANY_CHANNELS), width=width, height=height))


def _in_profile(path: Path, name: str | None) -> Target:
    profile = load_profile(path, only_shapes=True)
    every, where = shapes(profile), values.Where("--target")
    if name is not None:
        return target_of(profile, every[values.choice(name, where, every, "strip or layout")])
    choices = list(profile.layouts or profile.strips or every)
    if len(choices) > 1:
        raise where.error(f"missing; say which it is for: {', '.join(map(values.show, choices))}")
    return target_of(profile, every[choices[0]])


def _target(
    size: str | None, pixels: int | None, profile: Path | None, name: str | None
) -> Target | None:
    if sum(choice is not None for choice in (size, pixels, profile)) > 1:
        raise InputError("--size, --pixels and --profile each say what the LEDs are; give one")
    if profile is not None:
        return _in_profile(profile, name)
    if name is not None:
        raise InputError("--target names a strip or layout of a profile; add --profile")
    if size is not None:
        return _matrix(size)
    return None if pixels is None else Target(Pixels(pixels, _ANY_CHANNELS))


def _is_font(path: Path) -> bool:
    if not path.is_file():
        raise InputError(one_line(f"{path}: no such file; name a sequence, a picture or a font"))
    with path.open("rb") as file:
        start = file.read(256)
    letters = re.sub(rb"[^A-Z]", b"", start.upper())  # The same in every encoding.
    return start.startswith(_FONT_MAGICS) or letters.startswith((b"STARTFONT", b"COMMENT"))


def _is_folder(out: str | None) -> bool:
    """A slash at the end names a folder, even a new one. A `Path` would drop that slash."""
    return out is not None and (out.endswith(("/", os.sep)) or Path(out).is_dir())


def _output(out: str | None, source: Path, suffix: str, profile: Path | None) -> Path:
    name = Path(source.name.removesuffix(".gz") or "font").with_suffix(suffix).name
    path = source.with_name(name) if out is None else Path(out, name if _is_folder(out) else "")
    for given in filter(None, (source, profile)):
        if path.exists() and path.samefile(given):
            raise InputError(one_line(f"{path} is an input; name another output with --out"))
    return path


def _summary(clip: Converted) -> str:
    header = describe(clip.data)
    shape = f"{header.width} by {header.height}" if header.height > 1 else f"{header.width:,}"
    colors = "RGBW"[: header.channels] + " pixels" + " with transparency" * header.has_alpha
    if header.kind is Kind.STILL:
        return f"a still of {shape} {colors}"
    frames = "1 frame" if header.frames == 1 else f"{header.frames:,} frames"
    return f"{shape} {colors}, {frames} in {header.length_ms / 1000:g} s"


def _write(path: Path, data: bytes, summary: str, *, make_folder: bool) -> None:
    if make_folder:
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
        except FileExistsError:
            raise InputError(one_line(f"{path.parent} is a file; name another folder")) from None
        except OSError as error:
            raise cannot_write(path, error) from None
    with writing(path) as file:
        file.write(data)
    print(one_line(f"Wrote {path}: {summary}, {len(data):,} bytes."))


def command(
    file: Annotated[
        Path, typer.Argument(help="An .fseq sequence, an animation, a picture or a BDF font.")
    ],
    out: Annotated[
        str | None,
        typer.Option(
            "--out",
            "-o",
            metavar="PATH",
            help="The file or folder to write. End a new folder with /. By default, beside FILE.",
        ),
    ] = None,
    size: Annotated[
        str | None, typer.Option(metavar="WxH", help="The matrix's size, such as 16x16.")
    ] = None,
    pixels: Annotated[
        int | None, typer.Option(min=1, max=MAX_PIXELS, help="The strip's length.")
    ] = None,
    profile: Annotated[
        Path | None, typer.Option(help="A profile whose layout or strip it is for.")
    ] = None,
    target: Annotated[
        str | None, typer.Option(metavar="NAME", help="Which of the profile's, if it has several.")
    ] = None,
    fit: Annotated[
        Fit | None, typer.Option(case_sensitive=False, help="How a picture fills the matrix.")
    ] = None,
    start_channel: Annotated[
        int | None, typer.Option(min=1, help="A sequence's first channel to use, from 1.")
    ] = None,
    channels: Annotated[
        int | None, typer.Option(min=3, max=4, help="A sequence's channels for each pixel.")
    ] = None,
    wire_order: Annotated[
        bool | None,
        typer.Option(
            "--wire-order/--no-wire-order",
            help="Whether a sequence follows the wire of the profile's matrix, or its rows.",
        ),
    ] = None,
    from_ms: Annotated[int | None, typer.Option(min=0, help="Leave out what comes before.")] = None,
    to_ms: Annotated[int | None, typer.Option(min=1, help="Leave out what comes after.")] = None,
    characters: Annotated[
        str | None, typer.Option(help="The only characters of a font to keep.")
    ] = None,
) -> None:
    """Convert a sequence or a picture to a clip, or a BDF font to a font, for a board."""
    options = Options(fit and fit.value, start_channel, channels, wire_order, from_ms, to_ms)
    if _is_font(file):
        if options != Options() or (size, pixels, profile, target) != (None,) * 4:
            raise InputError("a font takes only --characters and --out; remove the other options")
        path = _output(out, file, fonts.SUFFIX, None)
        _write(path, fonts.convert_bdf(file, characters), "a font", make_folder=_is_folder(out))
        return
    if characters is not None:
        raise InputError(one_line(f"--characters is for a BDF font, and {file} is none; remove it"))
    leds = _target(size, pixels, profile, target)
    path = _output(out, file, SUFFIX, profile)
    try:
        clip = convert(file, leds, options, Budget())
    except InputError as error:
        raise InputError(_about(file, str(error))) from None
    for doubt in clip.doubts:
        print(f"warning: {_about(file, doubt)}", file=sys.stderr)
    _write(path, clip.data, _summary(clip), make_folder=_is_folder(out))
