"""Private. The loop that draws one character of a font."""


def paint(
    buffer: bytearray,
    glyph: bytearray,
    ink: bytearray,
    channels: int,
    width: int,
    height: int,
    x: int,
    y: int,
    scale: int,
) -> None:
    """Gives the color `ink` to the lit pixels of `glyph`, each a square of `scale`.

    The pen is at `x`, and the line's top at `y`. What falls outside `width` by `height` is left
    out. `glyph` is a whole record of a `.font` file.
    """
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
