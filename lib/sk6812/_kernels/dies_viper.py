# mypy: disable-error-code="no-untyped-def"
"""Private. The viper twins of dies.py. They check no bounds."""

import micropython

from .._platform import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .viper_types import ptr8, ptr16

# Generated from _kernels/dies.py by `python -m sk6812_tools.kernels`. Do not edit.
_LAST_ROW = const(255)
_WHITE_ROW = const(256)


@micropython.viper
def rearrange(target: ptr8, source: ptr8, plan: ptr16, count: int):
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


@micropython.viper
def mix_whites(dies: ptr8, pixels: ptr8, shares: ptr8, count: int):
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


# End of the generated part.
