"""Private. Reads framebuf's and displayio's pictures, where there is no `framebuf` to do so."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

# In the order of framebuf's numbers for them.
FORMATS = "MONO_VLSB", "RGB565", "GS4_HMSB", "MONO_HLSB", "MONO_HMSB", "GS2_HMSB", "GS8"
_BITS = 1, 16, 4, 1, 1, 2, 8


class Packed:
    """A picture in the bytes of `data`. As with a `displayio.Bitmap`, `[x, y]` is a pixel's value.

    A row takes the room of `stride` pixels.
    """

    def __init__(self, data: "Any", width: int, height: int, format: int, stride: int) -> None:
        if not (0 < width <= stride <= 0xFFFF and 0 < height <= 0xFFFF):
            raise ValueError("a picture's width and height run from 1 to 65535, within its stride")
        if not 0 <= format < len(FORMATS):
            raise ValueError("invalid format; use one of framebuf's, from 0 to 6")
        self.data, self.width, self.height, self.bits = data, width, height, _BITS[format]
        self._is_vertical = FORMATS[format] == "MONO_VLSB"
        self._left_is_high = FORMATS[format] in ("MONO_HLSB", "GS4_HMSB")
        per_byte = 1 if self._is_vertical else max(8 // self.bits, 1)
        self._stride = -(-stride // per_byte) * per_byte  # Each row begins a byte.
        size = self.place(width - 1, height - 1)[0] + max(self.bits // 8, 1)
        if len(data) < size:
            raise ValueError(f"a picture of {width} by {height} needs {size} bytes in that format")

    def place(self, x: int, y: int) -> "tuple[int, int]":
        """A pixel's byte, and its lowest bit there."""
        if self._is_vertical:
            return (y >> 3) * self._stride + x, y & 7
        bit = (y * self._stride + x) * self.bits
        return bit >> 3, 8 - self.bits - (bit & 7) if self._left_is_high else bit & 7

    def __getitem__(self, place: "tuple[int, int]") -> int:
        at, shift = self.place(*place)
        if self.bits == 16:
            return self.data[at] | self.data[at + 1] << 8
        return self.data[at] >> shift & (1 << self.bits) - 1


def picture_of(name: str, given: "Any") -> "Any":
    """A `Packed` for (buffer, width, height, format[, stride]). A `Bitmap` stands as it is."""
    if type(given).__name__ == "Bitmap":
        return given
    is_parts = isinstance(given, (tuple, list)) and 4 <= len(given) <= 5
    if is_parts and all(isinstance(number, int) for number in given[1:]):
        data, width, height, format = given[:4]
        if not isinstance(data, (bytes, bytearray)):
            data = bytes(memoryview(data))
        return Packed(data, width, height, format, given[4] if len(given) > 4 else width)
    kinds = "a Canvas, a matrix, a Bitmap" if name == "image" else "a displayio.Palette"
    raise TypeError(
        f"{name} must be {kinds} or (buffer, width, height, format), not {type(given).__name__}"
    )


def _rgb(value: int) -> int:
    """0xRRGGBB for an RGB565 value, with each channel rounded to the nearest."""
    red = ((value >> 11 & 31) * 255 + 15) // 31
    green = ((value >> 5 & 63) * 255 + 31) // 63
    blue = ((value & 31) * 255 + 15) // 31
    return red << 16 | green << 8 | blue


def colors_of(palette: "Any", key: int) -> "Callable[[int], int | None]":
    """A function from a picture's value to 0xRRGGBB, or to None for a pixel that is left out.

    As in framebuf, `key` is compared with what the palette gives.
    """
    if palette is None:
        return lambda value: None if value == key else _rgb(value)
    if hasattr(palette, "is_transparent"):
        colors = [
            None if palette.is_transparent(i) or palette[i] == key else palette[i]
            for i in range(len(palette))
        ]
    else:
        row = picture_of("palette", palette)
        colors = [None if row[i, 0] == key else _rgb(row[i, 0]) for i in range(row.width)]

    def color_of(value: int) -> "int | None":
        if value >= len(colors):
            raise ValueError(f"the image has the value {value}; the palette needs a color for it")
        return colors[value]

    return color_of
