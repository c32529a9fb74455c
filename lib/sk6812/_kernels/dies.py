"""Private. The loops for pixels whose dies are not simply the channels of their color."""

from .._platform import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array
    from typing import TypeAlias

    Halfwords: TypeAlias = "array[int]"

_LAST_ROW = const(255)
_WHITE_ROW = const(256)


def rearrange(target: bytearray, source: bytearray, plan: "Halfwords", count: int) -> None:
    """Makes `count` pixels of one width from as many of another.

    `plan` begins with the widths of a target and a source pixel. For each byte of a target pixel
    it then has three numbers: the source's byte, and a factor and a bias, both in 1/256.
    """
    width = plan[0]
    stride = plan[1]
    end = count * width
    for place in range(width):
        at = plan[3 * place + 2]
        factor = plan[3 * place + 3]
        bias = plan[3 * place + 4]
        i = place
        while i < end:
            target[i] = source[at] * factor + bias >> 8
            i += width
            at += stride


def mix_whites(dies: bytearray, pixels: bytearray, shares: bytearray, count: int) -> None:
    """Makes the values of three white dies from each of `count` RGBW pixels.

    `shares` has rows of three, each of 255. A color's row is its *coolness*, 100 * (G + B) / R, up
    to 255, and its level is its largest value. Row 256 is for W. A die takes the more of the two.
    """
    for pixel in range(count):
        red = pixels[4 * pixel]
        green = pixels[4 * pixel + 1]
        blue = pixels[4 * pixel + 2]
        white = pixels[4 * pixel + 3]
        level = red if red > green else green
        level = level if level > blue else blue
        row = _LAST_ROW
        if 100 * (green + blue) < _LAST_ROW * red:
            row = 100 * (green + blue) // red
        for die in range(3):
            value = shares[3 * row + die] * level
            own = shares[3 * _WHITE_ROW + die] * white
            dies[3 * pixel + die] = (value if value > own else own) + 255 >> 8
