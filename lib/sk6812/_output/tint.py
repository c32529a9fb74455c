"""Private. Correction, white point and white extraction, as shares of linear light."""

from .._base.blackbody import linear_rgb
from .._base.checks import fraction, number

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# What sellers of strips mean by these words.
DIES = {"warm": 3000, "neutral": 4500, "cool": 6500}
_MODES = ("none", "exact", "brightest")


def _correction(value: "Any", channels: int) -> "tuple[float, ...] | None":
    if value is None:
        return None
    if isinstance(value, str) and len(value) == 7 and value[0] == "#":
        digits = value[1:].lower()
        if all(digit in "0123456789abcdef" for digit in digits):
            value = int(digits, 16)
    # Up to 255, an int is more likely a mistaken factor than a pure blue, so it is refused.
    if isinstance(value, int) and 255 < value <= 0xFFFFFF:
        return tuple((value >> shift & 255) / 255 for shift in (16, 8, 0))
    if not isinstance(value, (tuple, list)) or not 3 <= len(value) <= channels:
        kind = ValueError if isinstance(value, (tuple, list, str, int)) else TypeError
        raise kind(f"correction {value!r} must be a factor for each channel, or 0xRRGGBB")
    for factor in value:
        fraction("correction", factor)
    return tuple(value)


def _white_die(value: "Any", _: int) -> "Any":
    if isinstance(value, (tuple, list)) and len(value) == 3:
        for share in value:
            number("white_die", share, 0.01, 4)
        return tuple(value)
    if isinstance(value, (int, float)):
        return number("white_die", value, 2000, 15000, " kelvin")
    if isinstance(value, str) and value.lower() in DIES:
        return value.lower()
    kind = ValueError if isinstance(value, (tuple, list, str)) else TypeError
    raise kind(f"unknown white_die {value!r}; use 'warm', 'neutral', 'cool', kelvin or (r, g, b)")


def _white_point(value: "Any", _: int) -> "Any":
    return None if value is None else number("white_point", value, 1000, 15000, " kelvin")


def _white(value: "Any", channels: int) -> str:
    if value is None:
        return "none"
    if not (isinstance(value, str) and value.lower() in _MODES):
        kind = ValueError if isinstance(value, str) else TypeError
        raise kind(f"unknown white {value!r}; use 'none', 'exact' or 'brightest'")
    if channels == 3 and value.lower() != "none":
        raise ValueError("white needs a strip with a white channel, such as order='GRBW'")
    return value.lower()


# Each takes a value and the strip's channels, and returns the value as the option keeps it.
CHECKS: "dict[str, Any]" = {
    "correction": _correction,
    "white": _white,
    "white_die": _white_die,
    "white_point": _white_point,
}


def shares_of(options: "dict[str, Any]") -> "tuple[list[float], Any, Any]":
    """The gains of R, G, B and W, and two lists for R, G and B if white is extracted.

    The first is how much W a channel's light allows, and the second how much of that channel a
    step of W replaces.
    """
    trim = ((options["correction"] or (1, 1, 1)) + (1,))[:4]
    point = linear_rgb(options["white_point"]) if options["white_point"] else [1.0] * 3
    gains = [trim[c] * point[c] for c in range(3)] + [trim[3]]
    if options["white"] == "none" or trim[3] < 1 / 255:
        return gains, None, None
    die = options["white_die"]
    if not isinstance(die, tuple):
        die = linear_rgb(DIES.get(die, die))
    needs = die
    if options["white"] == "brightest":
        # The die's neutral part comes on top, and only its tint is taken from R, G and B.
        neutral = min(die[c] / point[c] for c in range(3) if point[c])
        die = [max(die[c] - neutral * point[c], 0) for c in range(3)]
        needs = [max(die[c], point[c]) for c in range(3)]
    allows = [point[c] / needs[c] * trim[3] for c in range(3)]
    return gains, allows, [die[c] * trim[c] / trim[3] for c in range(3)]
