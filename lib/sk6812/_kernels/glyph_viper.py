# mypy: disable-error-code="no-untyped-def"
"""Private. Viper twin of glyph.py. It checks no bounds."""

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .viper_types import ptr8

# Generated from _kernels/glyph.py by `python -m sk6812_tools.kernels`. Do not edit.


@micropython.viper
def paint(
    buffer: ptr8,
    glyph: ptr8,
    ink: ptr8,
    channels: int,
    width: int,
    height: int,
    x: int,
    y: int,
    scale: int,
):
    left = x + (glyph[1] - 128) * scale
    top = y + glyph[2] * scale
    right = left + glyph[3] * scale
    stride = glyph[4] + 7 >> 3
    for across in range(left if left > 0 else 0, right if right < width else width):
        column = 5 + (across - left) // scale * stride
        for part in range(stride):
            bits = glyph[column + part]
            down = top + 8 * part * scale
            while bits:
                end = down + scale
                if bits & 1:
                    while down < end:
                        if down >= 0 and down < height:
                            at = (down * width + across) * channels
                            buffer[at] = ink[0]
                            buffer[at + 1] = ink[1]
                            buffer[at + 2] = ink[2]
                            if channels == 4:
                                buffer[at + 3] = ink[3]
                        down += 1
                down = end
                bits >>= 1


# End of the generated part.
