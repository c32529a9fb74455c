"""Private. The loop of effects that move a light with a tail along a line, such as `Comet`.

A `table` has four bytes for each color: R, G, B and W.
"""


def streak(
    buffer: bytearray,
    table: bytearray,
    entry: int,
    channels: int,
    count: int,
    head: int,
    tail: int,
    backward: int,
    grain: int,
) -> None:
    """Draws a point of light with a fading tail, in the color that starts at `table[entry]`.

    It only ever raises a byte, so streaks can cross. `head` is a place along the `count` pixels,
    and `tail` a length over 0, both in 1/256 of a pixel. `backward` counts pixels from the far end.
    A `grain` of 0 gives a smooth tail, and each from 1 to 32767 a different crumbling one.
    """
    red = table[entry]
    green = table[entry + 1]
    blue = table[entry + 2]
    white = table[entry + 3] if channels == 4 else 0
    fall = (1 << 29) // tail
    pixel = head + 255 >> 8
    if pixel >= count:
        pixel = count - 1
    behind = head - (pixel << 8)
    at = (count - 1 - pixel if backward else pixel) * channels
    stride = channels if backward else 0 - channels
    while pixel >= 0 and behind < tail:
        if behind < 0:
            light = 256 + behind
        elif grain:
            # Hash the pixel's number into a byte, by which it fades early.
            speck = pixel * 0x1F35 + grain & 0x7FFF
            speck = (speck ^ speck >> 6) * 0x2C1B & 0x7FFF
            speck = (speck ^ speck >> 7) * 0x1A95 >> 7 & 255
            faded = behind * fall >> 21
            light = 256 - faded - (speck * faded >> 7)
        else:
            light = 256 - (behind * fall >> 21)
            light = light * (light + 512) * 85 >> 16
        if light > 0:  # Without viper, a loop over the channels would double the time.
            value = red * light + 128 >> 8
            if value > buffer[at]:
                buffer[at] = value
            value = green * light + 128 >> 8
            if value > buffer[at + 1]:
                buffer[at + 1] = value
            value = blue * light + 128 >> 8
            if value > buffer[at + 2]:
                buffer[at + 2] = value
            if white:
                value = white * light + 128 >> 8
                if value > buffer[at + 3]:
                    buffer[at + 3] = value
        pixel -= 1
        behind += 256
        at += stride
