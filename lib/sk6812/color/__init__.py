"""Colors and gradient palettes.

A color may be given in any form that `parse` takes, and comes back as (r, g, b) or (r, g, b, w).
The values are as for a screen, so they look right on a strip with `gamma=2.2`.
"""

from .._base.checks import in_range
from .._colors import Palette, palette, palette_names, parse

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._colors import Color as Color
    from .._colors import Colors as Colors

__all__ = [
    "Palette",
    "blend",
    "hsv",
    "kelvin",
    "palette",
    "palette_names",
    "parse",
    "to_hex",
    "to_hsv",
]


def to_hex(color: "Color") -> str:
    """`color` as the text "#rrggbb", or "#wwrrggbb" if it has four values."""
    values = parse(color)
    return "#" + "".join(f"{value:02x}" for value in values[3:] + values[:3])


def hsv(hue: float, saturation: float = 1.0, value: float = 1.0) -> "tuple[int, ...]":
    """The (r, g, b) of a color on the color wheel.

    - `hue`: in degrees, with red at 0, green at 120 and blue at 240. It wraps around.
    - `saturation`: from 0.0, which is gray, to 1.0.
    - `value`: from 0.0, which is black, to 1.0.
    """
    sector = in_range("hue", hue, -1e9, 1e9) % 360 / 60
    most = 255 * in_range("value", value, 0, 1)
    depth = most * in_range("saturation", saturation, 0, 1)
    # Every channel dips by `depth` along the same curve, each a third of the wheel after the last.
    # Of the six sectors, it sinks in one, stays down for two, rises in one and stays up for two.
    rgb = []
    for ahead in (5, 3, 1):
        turn = (sector + ahead) % 6
        dip = turn if turn < 1 else 1 if turn < 3 else 4 - turn if turn < 4 else 0
        rgb.append(int(most - depth * dip + 0.5))
    return tuple(rgb)


def kelvin(temperature: float, linear: bool = False) -> "tuple[int, ...]":
    """The (r, g, b) of a black body.

    - `temperature`: from 1000 to 15000 K.
    - `linear`: leaves out the sRGB curve, for a strip with no gamma.
    """
    from .._base.blackbody import linear_rgb, to_srgb

    lights = linear_rgb(in_range("kelvin", temperature, 1000, 15000))
    if not linear:
        lights = list(map(to_srgb, lights))
    return tuple(int(255 * light + 0.5) for light in lights)


def to_hsv(color: "Color") -> "tuple[float, float, float]":
    """The (hue, saturation, value) of `color`, as `hsv` takes them. A white value is ignored."""
    red, green, blue = parse(color)[:3]
    most = max(red, green, blue)
    depth = most - min(red, green, blue)
    if not depth:
        return 0.0, 0.0, most / 255
    if most == red:
        sector = (green - blue) / depth
    else:
        sector = (blue - red) / depth + 2 if most == green else (red - green) / depth + 4
    return sector % 6 * 60, depth / most, most / 255


def blend(first: "Color", second: "Color", amount: float = 0.5) -> "tuple[int, ...]":
    """A mix of two colors: `first` at an `amount` of 0.0, and `second` at 1.0."""
    in_range("amount", amount, 0, 1)
    start, end = parse(first), parse(second)
    pairs = zip(start + (0,), end + (0,))
    mixed = tuple(int(one + (other - one) * amount + 0.5) for one, other in pairs)
    return mixed[: max(len(start), len(end))]
