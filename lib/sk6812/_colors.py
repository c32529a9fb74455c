"""Private. Turns what users write for colors and palettes into the bytes that kernels read.

It stands outside `color`, so that an effect reaches it with one import, and loads none of the rest.
"""

from . import _kernels
from ._base.checks import in_range

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any, TypeAlias

    from ._pixels import Pixels

    Color = int | str | Sequence[float]
    Colors: TypeAlias = "str | Palette | Sequence[Color]"

_built_in: "dict[str, Palette]" = {}  # Those that have been asked for, by name.
_SEQUENCES = list, tuple  # Written in `table`, the tuple would be allocated in every call.
_int, _len, _tuple = int, len, tuple  # A board finds a global 5 us sooner than a built-in name.


def parse(color: "Color") -> "tuple[int, ...]":
    """`color` as (r, g, b), or as (r, g, b, w) if it has a white value.

    `color` is a CSS name, "#ff8800", "255,136,0", "2700K", 0xWWRRGGBB, or 3 or 4 values from 0 to
    255.
    """
    # The usual colors come first, as `blend` parses two for every pixel.
    if color.__class__ is _int and not color >> 24:
        return color >> 16, color >> 8 & 255, color & 255
    if color.__class__ is _tuple and 3 <= _len(color) <= 4:
        for value in color:
            if value.__class__ is not _int or value >> 8:
                break
        else:
            return color
    if isinstance(color, str):
        from ._base.color_text import parse_text

        return parse_text(color)
    if isinstance(color, int) and not isinstance(color, bool):
        if color < 0 or color >> 32:
            raise ValueError(f"color {color} out of range; use 0 to 0xFFFFFFFF")
        rgb = (color >> 16 & 255, color >> 8 & 255, color & 255)
        return rgb + (color >> 24,) if color >> 24 else rgb
    if not isinstance(color, (tuple, list, bytes, bytearray)):
        raise TypeError(f"{color!r} is no color; use a name, (r, g, b) or 0xRRGGBB")
    if not 3 <= len(color) <= 4:
        raise ValueError(f"color has {len(color)} values; use 3 or 4")
    return tuple(map(_byte, color))


def _byte(value: float) -> int:
    return int(in_range("color value", value, 0, 255))


def _rgbw(values: "tuple[int, ...]") -> bytearray:
    return bytearray((values + (0,))[:4])


def check_several(colors: "Sequence[Any]") -> None:
    """Refuses a tuple like (255, 0, 0), which read as three colors is blue, black and black."""
    could_be_one = isinstance(colors, tuple) and 3 <= len(colors) <= 4
    if could_be_one and all(isinstance(color, int) and color < 256 for color in colors):
        raise ValueError(f"{colors} is one color; give a list of colors")


def _check_white(channels: int, white: int) -> None:
    if white and channels == 3:
        raise ValueError("a color has a white value, but this strip is RGB; leave it out")


class Palette:
    """A gradient of 256 colors, which takes 1 KB. `palette[i]` is one of them.

    - `colors`: a list of 1 to 256 colors that it runs through.
    - `positions`: where each lies, rising from 0.0 to 1.0. By default they are evenly spaced. Two
      at one position make a hard edge.
    """

    def __init__(self, colors: "Sequence[Color]", positions: "Sequence[float] | None" = None):
        if not isinstance(colors, (list, tuple)):
            raise TypeError("a palette takes a list of colors")
        if not 1 <= len(colors) <= 256:
            raise ValueError(f"a palette takes 1 to 256 colors, not {len(colors)}")
        check_several(colors)
        if positions is None:
            # Round in integers, because a board's 32-bit floats would round otherwise than a PC's.
            gaps = max(len(colors) - 1, 1)
            entries = [(510 * i + gaps) // (2 * gaps) for i in range(len(colors))]
        elif isinstance(positions, (int, float)):
            raise TypeError("positions must be a list, with one for each color")
        else:
            entries = [int(255 * in_range("position", place, 0, 1) + 0.5) for place in positions]
        if len(entries) != len(colors) or entries != sorted(entries):
            raise ValueError("positions must rise, one for each color")
        self._table = bytearray(1024)  # R, G, B and W for each entry.
        self._white = 0  # Not 0 if any color has a white value.
        ramp = _kernels.load("gradient").ramp
        at, before = 0, _rgbw(parse(colors[0]))
        for entry, color in zip(entries + [255], list(colors) + [colors[-1]]):
            after = _rgbw(parse(color))
            # Two colors at one entry make a hard edge, where the later one gets the entry.
            ramp(self._table, (before if entry > at else after) + after, 4, at, entry - at)
            at, before = entry, after
            self._white |= after[3]

    def __len__(self) -> int:
        return 256

    def __iter__(self) -> "Any":
        return (self[index] for index in range(256))

    def __getitem__(self, index: int) -> int:
        """Color `index`, which wraps around at 256, as 0xWWRRGGBB, so that no tuple is built."""
        try:
            table, at = self._table, (index & 255) << 2
        except TypeError:
            raise TypeError("a palette's index must be a whole number, from 0 to 255")
        return table[at + 3] << 24 | table[at] << 16 | table[at + 1] << 8 | table[at + 2]


def palette_names() -> "list[str]":
    """The names of the built-in palettes."""
    from ._palettes import PALETTES

    return [line[: line.find(" ")] for line in PALETTES.split("\n") if line]


def palette(source: "Colors") -> Palette:
    """The `Palette` for `source`: a built-in name, a list of colors, or a `Palette`.

    A built-in palette is made once, and then shared.
    """
    if isinstance(source, Palette):
        return source
    if not isinstance(source, str):
        return Palette(source)
    name = source
    if name not in _built_in:
        name = name.strip().lower().replace(" ", "").replace("_", "").replace("-", "")
    if name not in _built_in:
        from ._palettes import PALETTES

        start = PALETTES.find(f"\n{name} ")
        if start < 0:
            raise ValueError(
                f"no palette is called '{source[:40]}'; color.palette_names() lists them"
            )
        stops = PALETTES[start : PALETTES.find("\n", start + 1)].split()[1:]
        _built_in[name] = Palette([int(stop, 16) for stop in stops])
    return _built_in[name]


def forget_palettes() -> None:
    """Frees each built-in palette that nothing else holds. It is made again when next asked for."""
    _built_in.clear()


def ink(strip: "Pixels", color: "Any") -> bytearray:
    """`color` as four bytes: R, G, B and W. It refuses a white value if `strip` is RGB."""
    values = _rgbw(parse(color))
    _check_white(getattr(strip, "channels", 4), values[3])
    return values


def inks(strip: "Pixels", colors: "Any") -> "list[bytearray]":
    """The `ink` of each of 1 to 16 `colors`."""
    if not isinstance(colors, (list, tuple)):
        raise TypeError("colors must be a list, such as ['red', 'blue']")
    if not 1 <= len(colors) <= 16:
        raise ValueError(f"colors takes 1 to 16 colors, not {len(colors)}")
    check_several(colors)
    return [ink(strip, color) for color in colors]


def table(strip: "Pixels", source: "Any") -> bytearray:
    """The palette for `source` as 256 entries of four bytes: R, G, B and W.

    It refuses white values if `strip` is RGB. The table may be shared, so do not change it.
    """
    # `Palette` would load its kernel and read text itself, but too deep for the second core.
    _kernels.load("gradient")
    if isinstance(source, _SEQUENCES):
        check_several(source)
        source = list(source)
        for i, color in enumerate(source):
            if isinstance(color, str):
                source[i] = parse(color)
    found = palette(source)
    _check_white(getattr(strip, "channels", 4), found._white)
    return found._table
