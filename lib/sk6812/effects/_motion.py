"""Curves and chance in small integers, which are the same on every platform."""

from ._effect import within

_sine = bytearray()
_shuffled = -1, _sine  # The last seed and its table, which the next effect will likely share.


def swing(phase: int) -> int:
    """From 0 up to 65535 and back as `phase` runs to 65536, within 1% of a cosine."""
    rise = (~phase if phase & 0x8000 else phase) >> 3 & 4095
    return (rise * rise >> 8) * (12288 - 2 * rise) >> 12


def along(fraction: int, length: int) -> int:
    """`fraction` / 65536 of `length` pixels, in 1/256 of a pixel, with no large product."""
    return (fraction >> 8) * length + ((fraction & 255) * length >> 8)


def share(name: str, value: float) -> int:
    """An option from 0.0 to 1.0, in 256ths."""
    return int(within(name, value, 0, 1) * 256 + 0.5)


def sine_table() -> bytearray:
    """One turn of `swing` in 256 bytes."""
    global _sine
    _sine = _sine or bytearray(swing(i << 8) >> 8 for i in range(256))
    return _sine


def random_table(seed: int) -> bytearray:
    """The bytes 0 to 255, in an order that `seed` decides."""
    global _shuffled
    if not isinstance(seed, int):
        raise TypeError("seed must be a whole number")
    state = seed % 65521
    if _shuffled[0] != state:
        table = bytearray(range(256))
        key = state
        for i in range(255, 0, -1):
            state = (state * 3989 + 1) % 65521
            j = (state ^ state >> 7) % (i + 1)
            table[i], table[j] = table[j], table[i]
        _shuffled = key, table
    return _shuffled[1]
