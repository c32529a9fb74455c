"""Reads `--shape`: how the LEDs are really arranged, whatever a script believes."""

import os
import re
from pathlib import Path
from typing import Any, NamedTuple

from sk6812.host import Pixels, build_layout

from .._library import host_library
from ..errors import InputError
from ..profiles.map_layouts import read_map_file
from ..profiles.placement import Placement, placement_of
from ..profiles.values import Where, show
from .shapes import Shape

SHAPE_HELP = (
    "How the LEDs are really arranged: strip, ring, a map file, or a matrix such as 16x8 or "
    "32x8-serpentine-vertical. Default: as the layouts say."
)

_MOST_CELLS = 65_536
_NUMBER = "([0-9]{1,9})"
_SIZE = re.compile(rf"(?:matrix[\s:,=-]*)?{_NUMBER}\s*[x×*]\s*{_NUMBER}")
_SEPARATORS = " \t:,-"
_FLAG = re.compile(r"(tile[\s_-]*)?(serpentine|zigzag|vertical)(?:\s*=\s*(true|false))?")
_ORIGIN = re.compile(r"""(?:origin[\s=:-]*)?["']?(top|bottom)[\s_-]*(left|right)["']?""")
_ROTATE = re.compile(rf"rotate[\s=:-]*{_NUMBER}")
_TILE = re.compile(rf"tile[\s=:(-]*{_NUMBER}\s*[x×*,]\s*{_NUMBER}\)?")
_WORDS = (
    "serpentine, vertical, a corner such as bottom-left, rotate=90, tile=8x8, tile-serpentine "
    "or tile-vertical"
)
_MAP_KEY = re.compile(r",\s*(up|width|part)\s*=", re.IGNORECASE)


class Wiring(NamedTuple):
    """A `shape`, and the number on the wire of each of its LEDs; None if it has them all in turn.

    `doubts` are what the user should know of how a file was read.
    """

    shape: Shape
    leds: tuple[int, ...] | None = None
    doubts: tuple[str, ...] = ()

    @property
    def led_count(self) -> int:
        """How long a wire it needs; 0 for a shape that fits any."""
        return max(self.leds) + 1 if self.leds else self.shape.count(0)


def read_wiring(text: str) -> Wiring:
    """As `parse_shape`, or else the map in the file that `text` names."""
    try:
        return Wiring(parse_shape(text))
    except InputError:
        name, *keys = [text] if os.path.isfile(text) else _MAP_KEY.split(text)
        if not os.path.isfile(name) and not re.search(r"[./\\]", name):
            raise
    return _read_map(Path(name), list(zip(map(str.lower, keys[::2]), keys[1::2], strict=True)))


def parse_shape(shape: str | Shape) -> Shape:
    """Reads "strip", "ring", or "16x8" and then any options of `Matrix`, in any letter case."""
    if isinstance(shape, Shape):
        return shape
    text = shape.strip().lower()
    if text in ("strip", "ring"):
        return Shape("ring" if text == "ring" else "strip")
    size = _SIZE.match(text)
    if not size:
        raise InputError(
            f"unknown shape {show(shape)}; use strip, ring, a map file, or a matrix such as 16x8 "
            "or 16x8-serpentine"
        )
    width, height = int(size[1]), int(size[2])
    options = _matrix_options(text[size.end() :])
    if not 0 < width * height <= _MOST_CELLS:
        raise InputError(f"cannot draw {width}x{height}; use 1 to {_MOST_CELLS:,} LEDs")
    if options.keys() <= {"serpentine"}:
        return Shape("matrix", width, height, **options)
    options |= {"width": width, "height": height}
    with Where("--shape").checking():
        return Shape.of_placement(_build("matrix", options, width * height))


def _matrix_options(text: str) -> dict[str, Any]:
    options: dict[str, Any] = {}
    while text := text.lstrip(_SEPARATORS):
        value: object
        if word := _FLAG.match(text):
            key = "tile_" * bool(word[1]) + word[2].replace("zigzag", "serpentine")
            value = word[3] != "false"
        elif word := _ORIGIN.match(text):
            key, value = "origin", f"{word[1]}-{word[2]}"
        elif word := _ROTATE.match(text):
            key, value = "rotate", int(word[1])
        elif word := _TILE.match(text):
            key, value = "tile", (int(word[1]), int(word[2]))
        else:
            raise InputError(f"--shape: unknown wiring {show(text)}; use {_WORDS}")
        if key in options:
            raise InputError(f"--shape: {key} is given twice; use it once")
        options[key], text = value, text[word.end() :]
    return options


@host_library()
def _read_map(path: Path, keys: list[tuple[str, str]]) -> Wiring:
    """Reads it as a profile would, with the `keys` of its layout."""
    where = Where("--shape")
    if not os.path.isfile(path):
        raise where.error(f"there is no file {show(str(path))}; use a map's path, or a shape")
    fields: dict[str, Any] = dict(keys, file=path.name)
    fields["part"] = [value for key, value in keys if key == "part"]
    file = read_map_file(fields, path.parent, where)
    count = len(file.map.points) if file.map.leds is None else int(file.map.leds.max()) + 1
    placement = _build(*file.stored(path.name, count, where), count)
    leds = tuple(led for _, led in placement.leds)
    in_turn = leds == tuple(range(count))
    return Wiring(Shape.of_placement(placement), None if in_turn else leds, tuple(where.warnings))


@host_library()
def _build(kind: str, options: dict[str, Any], count: int) -> Placement:
    """Lets the library lay out `count` LEDs, so that a word means here what it does on a board."""
    layout = build_layout(kind, "", options, lambda _: Pixels(count, 3))
    placement = placement_of(layout, lambda _: [(0, count)])
    assert placement  # A matrix or a map has a shape, and at least one LED.
    return placement
