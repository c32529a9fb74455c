"""How a board takes whole numbers: it refuses floats, and drops the bits that do not fit."""

import operator
import struct
from typing import Any

_THIRTY_TWO_BITS = str.maketrans("lLP", "iII")


def board_format(format: str | bytes) -> str:
    """The host's format for one of a board's `struct` or `array`, where a long has 32 bits."""
    text = format.decode() if isinstance(format, bytes) else format
    return text.translate(_THIRTY_TWO_BITS)


def whole(value: Any) -> int:
    """`value` if it is an int, or 0 for a stub. Anything else raises the firmware's TypeError."""
    try:
        return operator.index(value)
    except TypeError:
        raise TypeError(f"can't convert {type(value).__name__} to int") from None


def wrapped(typecode: str, value: Any) -> Any:
    """An int cut down to the size of a `struct` type. Other values pass unchanged."""
    if typecode in "efd" or not isinstance(value, int):
        return value
    span = 1 << 8 * struct.calcsize(typecode)
    lowest = -span // 2 if typecode.islower() else 0
    return (value - lowest) % span + lowest
