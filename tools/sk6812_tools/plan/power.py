"""Current, supply size and the places to feed a strip."""

from bisect import bisect_left
from dataclasses import dataclass
from math import ceil, inf

from sk6812.variants import Variant

HEADROOM = 0.2
DROP_SHARE = 0.1
MOST_RAIL_MA = 3000


@dataclass(frozen=True)
class Wiring:
    """The strip as a conductor. `ohms_per_meter` is both rails together.

    The default is two copper tracks of 2.5 mm by 35 µm, as on a common 10 mm strip.
    """

    pixels_per_meter: float = 60
    ohms_per_meter: float = 0.4

    def __post_init__(self) -> None:
        if not 0.01 <= self.pixels_per_meter <= 10_000:
            raise ValueError(f"{self.pixels_per_meter:g} pixels a meter; use 0.01 to 10000")
        if not 0 < self.ohms_per_meter <= 1000:
            raise ValueError(f"{self.ohms_per_meter:g} ohms a meter; use over 0, up to 1000")


def supply_volts(variant: Variant) -> float:
    """The first common supply that the part accepts."""
    least, most = variant.supply_v
    return next((volts for volts in (5, 12, 24, 3.3) if least <= volts <= most), (least + most) / 2)


def allowed_drop_volts(variant: Variant) -> float:
    volts = supply_volts(variant)
    return min(DROP_SHARE * volts, volts - variant.supply_v[0])


def supply_amps(load_ma: float) -> float:
    """With headroom, rounded up to half an amp."""
    return ceil(round(load_ma * (1 + HEADROOM) / 500, 6)) / 2


def pixel_ma(variant: Variant, dies: str) -> float:
    """The most that a pixel with those dies draws above idle."""
    # Two whites share the light of W. With three, a color and W may each light one in full.
    whites = 2 if "A" in dies else dies.count("W")
    return sum(variant.channel_ma[:3]) * ("R" in dies) + variant.channel_ma[3] * whites


def feed_pixels(
    count: int, variant: Variant, color_ma: float, wiring: Wiring, max_ma: float | None
) -> list[int]:
    """Where to connect the supply along one line: at its start, then evenly up to its end.

    `color_ma` is the `pixel_ma` of its pixels.
    """
    ohms_per_pixel = wiring.ohms_per_meter / wiring.pixels_per_meter
    most_lit = inf if max_ma is None else max(max_ma - count * variant.idle_ma, 0) / color_ma

    def too_long(run: int) -> bool:
        # Under a current limit, the worst picture lights the pixels furthest from the feed.
        lit = min(run, most_lit)
        load_ma = lit * color_ma + run * variant.idle_ma
        steps_ma = color_ma * lit * (2 * run - lit + 1) / 2 + variant.idle_ma * run * (run + 1) / 2
        drop_volts = steps_ma / 1000 * ohms_per_pixel
        return load_ma > MOST_RAIL_MA or drop_volts > allowed_drop_volts(variant)

    reach = max(bisect_left(range(1, count + 1), True, key=too_long), 1)
    if reach == count:
        return [0]
    # Between two feeds, each serves half.
    spans = ceil(count / (2 * reach))
    return [min(round(count * span / spans), count - 1) for span in range(spans + 1)]
