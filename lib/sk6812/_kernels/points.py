"""Private. The loops of effects that light some pixels, and leave a background in the others.

A `table` holds colors of four bytes: R, G, B and W. `random` holds the bytes 0 to 255 in a shuffled
order, and serves as a hash. A `lot` is a byte drawn from it.
"""


def burst(
    buffer: bytearray,
    tables: bytearray,
    table: bytearray,
    entry: int,
    channels: int,
    width: int,
    height: int,
    x: int,
    y: int,
    radius: int,
    level: int,
    key: int,
    sparks: int,
) -> None:
    """Draws a ring of `sparks` about `x`, `y`, at `level` / 256 of the colors from `entry` on.

    It only ever raises a byte. Dim sparks glitter. `x`, `y` and `radius` are in 1/256 of a pixel.
    `tables` is 256 random bytes and then 256 of a sine, and `key` picks the pattern.
    """
    corners = 4 if height > 1 else 2
    for spark in range(sparks):
        lot = tables[spark + key & 255]
        angle = (spark << 8) // sparks + key
        reach = radius * (100 + (lot * 5 >> 3)) >> 8
        across = x + (reach * (tables[256 + (angle & 255)] - 128) >> 7)
        down = y + (reach * (tables[256 + (angle + 64 & 255)] - 128) >> 7) if height > 1 else 0
        light = level
        if level < 160 and radius > 0:
            light += level * ((tables[lot + (level >> 3) & 255] & 128) - 64) >> 7
        color = (entry + (lot & 31) & 255) << 2 if radius > 0 else entry << 2
        for corner in range(corners):
            column = (across >> 8) + (corner & 1)
            row = (down >> 8) + (corner >> 1)
            if column >= 0 and column < width and row >= 0 and row < height:
                # Share the spark among four pixels. The share falls with the distance squared,
                # because after gamma a linear share would dim a spark that is between pixels.
                off_x = across - (column << 8)
                off_y = down - (row << 8)
                part = (256 - (off_x * off_x >> 8)) * (256 - (off_y * off_y >> 8)) * light >> 16
                at = (row * width + column) * channels
                for channel in range(channels):
                    value = table[color + channel] * part >> 8
                    if value > buffer[at + channel]:
                        buffer[at + channel] = value


def twinkle(
    buffer: bytearray,
    random: bytearray,
    table: bytearray,
    background: bytearray,
    channels: int,
    count: int,
    clock: int,
    chance: int,
    peak: int,
) -> None:
    """Lets each pixel rise from `background` to a color of `table` and sink again, on its own.

    A pixel's cycle takes about 256 of `clock`. It is lit in `chance` of 256 cycles, and is
    brightest `peak` / 256 of the way through. Other pixels are left as they are.
    """
    rise = 65536 // peak
    fall = 65536 // (256 - peak)
    at = 0
    for pixel in range(count):
        key = random[random[pixel >> 8] + pixel & 255]
        time = (clock * (6 + (key & 3)) >> 3) + random[key]
        lot = random[random[(time >> 8) + pixel & 255] + key & 255]
        if lot < chance:
            age = time & 255
            light = age * rise >> 8 if age < peak else (256 - age) * fall >> 8
            entry = random[lot + key & 255] << 2
            for channel in range(channels):
                value = background[channel]
                buffer[at + channel] = value + ((table[entry + channel] - value) * light >> 8)
        at += channels


def text(
    buffer: bytearray,
    columns: bytearray,
    masks: bytearray,
    table: bytearray,
    channels: int,
    width: int,
    height: int,
    first: int,
    total: int,
    scale: int,
) -> None:
    """Draws `total` columns of a font, each `scale` pixels wide, colored along `table`.

    A byte of `columns` has a bit for each row of the font. `masks` has, for each row of pixels, the
    bits that light it. The matrix's left edge is `first` pixels into the text.
    """
    for x in range(width):
        column = (first + x) // scale
        if column >= 0 and column < total:
            bits = columns[column]
            entry = column * 24 & 1020
            for y in range(height):
                if bits & masks[y]:
                    at = (y * width + x) * channels
                    for channel in range(channels):
                        buffer[at + channel] = table[entry + channel]
