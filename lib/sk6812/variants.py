"""What each part's datasheet demands, as data."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


# This takes a third of the RAM that tuples would, and a board splits bytes far sooner than text.
# docs/variants.md gives each figure's source.
# Columns: names; order; least and most ns for T0H, T0L, T1H, T1L and the period; reset us;
# mA for R, G, B, W and at idle; least and most supply V; least V of a high.
# The two newer sheets give a low no upper limit but that it stays under 20 us inside a frame.
_PARTS = b"""\
any,WS2812,WS2812B GRB 200 400 800 1050 650 750 450 750 1200 1850 280 20 20 20 20 1 3.7 5.5 3.5
SK6812,SK6812MINI,SK6812B-3535 GRB 150 450 750 1050 450 750 450 750 650 1850 80 \
12.3 12.3 12.3 16.5 1 3.5 5.5 3.4
SK6812RGBWP8-BW-A RGBW 200 400 800 20000 620 1000 200 20000 1200 40000 200 \
8 8 8 16.5 .29 3.7 5.5 3.5
SK6812MINI-KA-HV RGB 200 400 800 20000 650 1000 200 20000 1200 40000 200 9 9 9 16.5 .21 9 14 2.3
SK6812RGBW GRBW 200 400 800 1050 620 750 450 750 1200 1850 200 10.9 8.1 8 16.5 .29 3.7 5.5 3.5
SK6812MINI-E GRB 200 400 800 1050 650 750 450 750 1200 1850 280 12 12 12 16.5 1 3.7 5.5 3.5"""


class Variant:
    """One part's limits. What is not given is as for `any`.

    `t0h_ns`, `t0l_ns`, `t1h_ns`, `t1l_ns` and `period_ns` are `(least, most)`, where `None`
    leaves the top open. A reset must last longer than `reset_us`. `channel_ma` is the current
    of R, G, B and W at full level, and `vih_v` the least voltage that the part reads as high.
    """

    if TYPE_CHECKING:
        name: str
        order: str
        t0h_ns: tuple[int, int]
        t0l_ns: tuple[int, int]
        t1h_ns: tuple[int, int]
        t1l_ns: tuple[int, int]
        period_ns: tuple[int, int]
        reset_us: int
        channel_ma: tuple[float, ...]
        idle_ma: float
        supply_v: tuple[float, ...]
        vih_v: float

    def __init__(self, name: str, **limits: "Any") -> None:
        from .custom import define

        define(self, name, limits)

    def __repr__(self) -> str:
        return f"<Variant {self.name}>"


def names() -> "list[str]":
    """The names of the built-in variants."""
    return [name for line in _PARTS.decode().split("\n") for name in line.split()[0].split(",")]


def get(variant: "Any") -> Variant:
    """The variant of that name, in any letter case and with or without hyphens."""
    if hasattr(variant, "t0h_ns"):
        return variant
    wanted = str(variant).encode().upper().replace(b"-", b"")
    for line in _PARTS.split(b"\n"):
        row: Any = line.split()
        for name in row[0].split(b","):
            if name.upper().replace(b"-", b"") == wanted:
                part = object.__new__(Variant)
                part.name, part.order = name.decode(), row[1].decode()
                row = tuple(map(int, row[2:13])) + tuple(map(float, row[13:]))
                part.t0h_ns, part.t0l_ns, part.t1h_ns = row[:2], row[2:4], row[4:6]
                part.t1l_ns, part.period_ns, part.reset_us = row[6:8], row[8:10], row[10]
                part.channel_ma, part.idle_ma = row[11:15], row[15]
                part.supply_v, part.vih_v = row[16:18], row[18]
                return part
    from .errors import bad_variant

    raise bad_variant(variant)


def check_order(order: str) -> str:
    """Returns `order` in capitals, if it is an arrangement of RGB or RGBW."""
    if not isinstance(order, str) or "".join(sorted(order.upper())) not in ("BGR", "BGRW"):
        from .errors import bad_order

        raise bad_order(order)
    return order.upper()
