"""What each part's datasheet demands, as data."""

# The two newer sheets give a low no limit but that it stays under 20 us inside a frame.
_LONGEST_LOW_NS = 20_000

# (least, most) ns for T0H, T0L, T1H, T1L and the period.
_OLDER = ((150, 450), (750, 1050), (450, 750), (450, 750), (650, 1850))
_P8 = ((200, 400), (800, None), (620, 1000), (200, None), (1200, None))
_HV = ((200, 400), (800, None), (650, 1000), (200, None), (1200, None))
_OLDER_AND_P8 = ((200, 400), (800, 1050), (620, 750), (450, 750), (1200, 1850))
_ALL_FIVE = ((200, 400), (800, 1050), (650, 750), (450, 750), (1200, 1850))

# Electrical figures: uA for R, G, B and W at full level, idle uA, least and most supply mV,
# and the least mV of a logic high. docs/variants.md gives the source of each.
_UNKNOWN_PART = (20000, 20000, 20000, 20000, 1000, 3700, 5500, 3500)
_OLDER_PART = (12300, 12300, 12300, 16500, 1000, 3500, 5500, 3400)

_PARTS = (
    ("any", "GRB", _ALL_FIVE, 280, _UNKNOWN_PART),
    ("SK6812", "GRB", _OLDER, 80, _OLDER_PART),
    ("SK6812MINI", "GRB", _OLDER, 80, _OLDER_PART),
    ("SK6812B-3535", "GRB", _OLDER, 80, _OLDER_PART),
    ("SK6812RGBWP8-BW-A", "RGBW", _P8, 200, (8000, 8000, 8000, 16500, 290, 3700, 5500, 3500)),
    ("SK6812MINI-KA-HV", "RGB", _HV, 200, (9000, 9000, 9000, 16500, 210, 9000, 14000, 2300)),
    ("SK6812RGBW", "GRBW", _OLDER_AND_P8, 200, (10900, 8100, 8000, 16500, 290, 3700, 5500, 3500)),
    ("SK6812MINI-E", "GRB", _ALL_FIVE, 280, (12000, 12000, 12000, 16500, 1000, 3700, 5500, 3500)),
    ("WS2812", "GRB", _ALL_FIVE, 280, _UNKNOWN_PART),
    ("WS2812B", "GRB", _ALL_FIVE, 280, _UNKNOWN_PART),
)


def check_order(order: str) -> str:
    """Returns `order` in capitals, if it is an arrangement of RGB or RGBW."""
    if not isinstance(order, str):
        raise TypeError("order must be text, such as 'GRB'")
    if "".join(sorted(order.upper())) not in ("BGR", "BGRW"):
        raise ValueError(f"order '{order}' must arrange RGB or RGBW, such as 'GRB'")
    return order.upper()


def _window(name: str, limits: "tuple[int, int | None]", open_end: int) -> "tuple[int, int]":
    if isinstance(limits, (tuple, list)) and len(limits) == 2:
        least, most = limits[0], open_end if limits[1] is None else limits[1]
        if isinstance(least, int) and isinstance(most, int) and 0 < least <= most:
            return least, most
    raise ValueError(f"{name} must be (least, most) in whole ns, not {limits}")


class Variant:
    """One part's limits. Pulses are `(least, most)` in ns; `None` leaves the top open.

    A reset must last longer than `reset_us`. `channel_ma` is the current of R, G, B and W
    at full level, and `vih_v` the least voltage that the part reads as high.
    """

    def __init__(
        self,
        name: str,
        *,
        t0h_ns: "tuple[int, int | None]",
        t0l_ns: "tuple[int, int | None]",
        t1h_ns: "tuple[int, int | None]",
        t1l_ns: "tuple[int, int | None]",
        period_ns: "tuple[int, int | None]" = (1200, None),
        reset_us: int = 280,
        order: str = "GRB",
        channel_ma: "tuple[float, ...]" = (20, 20, 20, 20),
        idle_ma: float = 1,
        supply_v: "tuple[float, float]" = (3.7, 5.5),
        vih_v: float = 3.5,
    ) -> None:
        self.name = name
        self.t0h_ns = _window("t0h_ns", t0h_ns, _LONGEST_LOW_NS)
        self.t0l_ns = _window("t0l_ns", t0l_ns, _LONGEST_LOW_NS)
        self.t1h_ns = _window("t1h_ns", t1h_ns, _LONGEST_LOW_NS)
        self.t1l_ns = _window("t1l_ns", t1l_ns, _LONGEST_LOW_NS)
        self.period_ns = _window("period_ns", period_ns, 2 * _LONGEST_LOW_NS)
        if not (isinstance(reset_us, int) and 0 < reset_us <= 100_000):
            raise ValueError(f"reset_us {reset_us} out of range; use a whole 1 to 100000")
        if len(channel_ma) not in (3, 4) or min(channel_ma) <= 0 or idle_ma < 0:
            raise ValueError("channel_ma needs 3 or 4 currents above 0, and idle_ma 0 or more")
        self.reset_us = reset_us
        self.order = check_order(order)
        self.channel_ma = (tuple(channel_ma) + (max(channel_ma),))[:4]
        self.idle_ma = idle_ma
        self.supply_v = supply_v
        self.vih_v = vih_v

    def __repr__(self) -> str:
        return f"<Variant {self.name}>"


def names() -> "list[str]":
    """The names of the built-in variants."""
    return [part[0] for part in _PARTS]


def _key(name: str) -> str:
    return name.upper().replace("-", "")


def get(variant: "str | Variant") -> Variant:
    """The variant of that name, in any letter case and with or without hyphens."""
    if isinstance(variant, Variant):
        return variant
    if not isinstance(variant, str):
        raise TypeError("variant must be a name or a Variant")
    key = _key(variant)
    for name, order, pulses, reset_us, milli in _PARTS:
        if _key(name) == key:
            figures = [value / 1000 for value in milli]
            return Variant(
                name,
                t0h_ns=pulses[0],
                t0l_ns=pulses[1],
                t1h_ns=pulses[2],
                t1l_ns=pulses[3],
                period_ns=pulses[4],
                reset_us=reset_us,
                order=order,
                channel_ma=tuple(figures[:4]),
                idle_ma=figures[4],
                supply_v=(figures[5], figures[6]),
                vih_v=figures[7],
            )
    raise ValueError(f"unknown variant '{variant}'; use one of " + ", ".join(names()))
