"""Private. Lays a run of one layer's pixels over those below."""

from .._platform import const

_ADD = const(1)  # The modes count as in effects/layers.py. 0 is "cover".
_MASK = const(2)


def lay(
    below: bytearray,
    layer: bytearray,
    coverage: bytearray,
    key: bytearray,
    channels: int,
    to: int,
    start: int,
    count: int,
    mode: int,
    weight: int,
    has_coverage: int,
    has_key: int,
) -> None:
    """Lays `count` pixels of `layer`, from `start` on, over those of `below` from pixel `to` on.

    A pixel of the color `key` is clear. `coverage` has each pixel's alpha, by which its color has
    already been multiplied. `weight` is the opacity of the whole layer, of 256.
    """
    to = (to - start) * channels  # From a byte of `layer` to the byte below it.
    for pixel in range(start, start + count):
        at = pixel * channels
        is_clear = 0
        if has_key and layer[at] == key[0] and layer[at + 1] == key[1] and layer[at + 2] == key[2]:
            is_clear = 1 if channels == 3 or layer[at + 3] == key[3] else 0
        # Every mode gives `keep` / 256 of the color below, and `give` / 256 of the layer's.
        if mode == _MASK:
            hidden = 255
            if not is_clear:
                for channel in range(channels):
                    if 255 - layer[at + channel] < hidden:
                        hidden = 255 - layer[at + channel]
            give = 0
        elif is_clear:
            continue
        else:
            hidden = 0 if mode == _ADD else coverage[pixel] if has_coverage else 255
            give = weight
        keep = 256 - ((hidden + (hidden >> 7)) * weight >> 8)  # `hidden` is of 255, not 256.
        end = at + channels
        while at < end:
            value = below[at + to] * keep + layer[at] * give + 128 >> 8
            below[at + to] = value if value < 255 else 255
            at += 1
