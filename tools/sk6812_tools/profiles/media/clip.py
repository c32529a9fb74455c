"""Reads the effect "clip", and converts the file that it names for the LEDs that it plays on."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from sk6812.host import LONGEST_MS, check_effect_option

from ...clips.files import convert
from ...clips.format import SUFFIX, Kind, describe
from ...clips.limits import Budget
from ...clips.model import FITS, Options
from ...clips.target import Target
from ...errors import InputError
from .. import values
from ..built_in import BuiltIn, read_option
from ..model import Profile
from ..named_files import find_file
from ..values import Where, show

# Only for advice. A file that is played is told by what it holds.
_MEDIA_NAME = re.compile(r"\.(fseq|eseq|xsq|clip|gif|a?png|jpe?g|webp|bmp|tiff?)\s*$", re.I)

_CONVERSION_KEYS: dict[str, Callable[[object, Where], Any]] = {
    "fit": lambda value, where: values.choice(value, where, FITS, "fit"),
    "start_channel": lambda value, where: values.integer(value, where, 1),
    "channels": lambda value, where: values.integer(value, where, 3, 4),
    "wire_order": values.flag,
    "from_ms": lambda value, where: values.integer(value, where, 0, LONGEST_MS),
    "to_ms": lambda value, where: values.integer(value, where, 1, LONGEST_MS),
}


@dataclass(frozen=True)
class Timing:
    """How a clip moves. `frame_times_ms` has each time that a frame lasts; a still has none."""

    length_ms: int
    frame_times_ms: frozenset[int]
    is_sequence: bool


def is_media_name(value: object) -> bool:
    """Whether `value` looks like the name of a sequence, a picture or a clip."""
    return isinstance(value, str) and bool(_MEDIA_NAME.search(value))


def clip_entry(file: object) -> str:
    """The effect that plays `file`, as a profile writes it."""
    return f'{{ name = "clip", file = {show(file)} }}'


def target_of(profile: Profile, pixels: Any) -> Target:
    """`pixels` as a target. A map's file says which LED is which, as the sequence's model did."""
    for name, _, _, options in profile.sections.get("layouts", ()):
        if profile.layouts[name] is pixels and "leds" in options:
            return Target(pixels, np.frombuffer(options["leds"], "<u2"))
    return Target(pixels)


class Clips:
    """The clips that a table of a profile names, each converted once and all within one budget.

    `timings` has them by their paths on the board. That of a `board_file` is None.
    """

    def __init__(self, profile: Profile) -> None:
        self._profile, self._budget = profile, Budget()
        self._targets: dict[int, Target] = {}
        self._paths: dict[object, str] = {}
        self.timings: dict[str, Timing | None] = {}

    def bring(self, written: str, options: Options, pixels: Any, where: Where) -> str:
        """Has the user's file converted for `pixels`, and returns the clip's path on the board."""
        source = find_file(written, self._profile.path.parent, where)
        if id(pixels) not in self._targets:  # The target keeps `pixels`, and so its id, alive.
            self._targets[id(pixels)] = target_of(self._profile, pixels)
        target = self._targets[id(pixels)]
        key = source.resolve(), options, target.signature
        if key not in self._paths:
            self._paths[key] = self._convert(source, options, target, where)
        return self._paths[key]

    def _convert(self, source: Path, options: Options, target: Target, where: Where) -> str:
        try:
            clip = convert(source, target, options, self._budget)
        except InputError as error:
            raise where.error(_about(source, str(error))) from None
        for doubt in clip.doubts:
            where.warn(_about(source, doubt))
        path = self._profile.add_media(source, SUFFIX, clip.data)
        header = describe(clip.data)
        is_sequence = header.kind is Kind.SEQUENCE
        self.timings[path] = Timing(header.length_ms, clip.frame_times_ms, is_sequence)
        return path


def _about(source: Path, message: str) -> str:
    return f"{show(source.name)}: {message.replace('`', '')}"


def _board_path(value: object, where: Where) -> str:
    path = values.text(value, where)
    if not path.lower().endswith(SUFFIX) or not path.isprintable() or "\\" in path:
        raise where.error(
            f'{show(path)} is no path of a clip on a board, such as "/sd/show{SUFFIX}"; '
            "sk6812 convert makes one"
        )
    return path


class ClipReader(BuiltIn):
    """Beside the effect's own options, it takes those of the conversion."""

    def __init__(self, name: str, clips: Clips) -> None:
        super().__init__(name, "clip")
        self._clips = clips

    def keys(self, written: Iterable[str]) -> list[str]:
        return [*super().keys(written), "board_file", *_CONVERSION_KEYS]

    def read(self, fields: dict[str, Any], pixels: Any, where: Where) -> dict[str, Any]:
        # The effect itself is not made, as it would open a file that is not on this PC.
        options = {}
        for option in self._effect.options():
            if option.name in fields and option.name != "file":
                place = where / option.name
                options[option.name] = value = read_option(option.kind, fields[option.name], place)
                with place.checking():
                    check_effect_option(option, pixels, value)
        if "board_file" in fields:
            return {"file": self._on_board(fields, where), **options}
        path = self._converted(fields, pixels, where)
        timing = self._clips.timings[path]
        if timing and timing.frame_times_ms and options.get("start_ms", 0) >= timing.length_ms:
            raise (where / "start_ms").error(f"the clip lasts {timing.length_ms:,} ms; use less")
        return {"file": path, **options}

    def _on_board(self, fields: dict[str, Any], where: Where) -> str:
        if "file" in fields:
            raise (where / "file").error("cannot stand beside board_file; remove one of them")
        for key in _CONVERSION_KEYS:
            if key in fields:
                raise (where / key).error(
                    "a board_file is already converted; give this to sk6812 convert"
                )
        path = _board_path(fields["board_file"], where / "board_file")
        self._clips.timings.setdefault(path, None)
        return path

    def _converted(self, fields: dict[str, Any], pixels: Any, where: Where) -> str:
        if "file" not in fields:
            raise where.error(f"a clip needs a file; write {clip_entry('show.fseq')}")
        if isinstance(fields["file"], list):
            first = next(filter(is_media_name, fields["file"]), "show.fseq")
            raise (where / "file").error(
                f"a clip has one file; list one for each, as in effects = [{clip_entry(first)}]"
            )
        choices = {
            key: read(fields[key], where / key)
            for key, read in _CONVERSION_KEYS.items()
            if key in fields
        }
        place = where / "file"
        written = values.text(fields["file"], place)
        return self._clips.bring(written, Options(**choices), pixels, place)
