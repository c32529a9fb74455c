"""What each part's datasheet demands, as data."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# Pulses that meet all five datasheets, with the usual order and the most current of a 5 V part.
# `_datasheets` has each part's own limits.
_ANY = {
    "order": "GRB",
    "t0h_ns": (200, 400),
    "t0l_ns": (800, 1050),
    "t1h_ns": (650, 750),
    "t1l_ns": (450, 750),
    "period_ns": (1200, 1850),
    "reset_us": 280,  # Longer than any SK6812 needs, to suit newer WS2812B chips too.
    "channel_ma": (20.0, 20.0, 20.0, 20.0),
    "idle_ma": 1.0,
    "supply_v": (3.7, 5.5),
    "vih_v": 3.5,
    "white_k": (1900, 3000, 6500),
}


class Variant:
    """The limits of a part of your own, called `name`. What is not given is as for `any`.

    Each keyword in `limits` becomes an attribute:

    - `t0h_ns`, `t0l_ns`, `t1h_ns`, `t1l_ns`: how long a zero and a one are high and low, as
      `(least, most)`. `None` leaves the top open.
    - `period_ns`: the same for a whole bit.
    - `reset_us`: a reset must last longer than this.
    - `order`: the dies on the wire, such as "GRB".
    - `channel_ma`: the current of R, G, B and W at full level.
    - `idle_ma`: the current of a dark pixel.
    - `supply_v`: the `(least, most)` supply.
    - `vih_v`: the least voltage that the part reads as high.
    - `white_k`: the kelvin of the amber, warm and cool die, where it has several whites. Without
      an amber die, or with one of 1900 K, give two.
    """

    # Another variant, whose pulses this one gets wherever its own limits allow them.
    _preferred: "Variant | None" = None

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
        white_k: tuple[float, float, float]

    def __init__(self, name: str, **limits: "Any") -> None:
        from ._base.variant_checks import checked_limits

        _describe(self, name, checked_limits(name, limits, _ANY, check_order))

    def __repr__(self) -> str:
        return f"<Variant {self.name}>"


def _describe(variant: Variant, name: str, limits: "dict[str, Any]") -> Variant:
    variant.name = name
    for field in _ANY:
        setattr(variant, field, limits.get(field, _ANY[field]))
    if "prefers_any" in limits:
        variant._preferred = get("any")
    return variant


def names() -> "list[str]":
    """The names of the built-in variants."""
    from ._datasheets import names

    return names()


def get(variant: "Any") -> Variant:
    """The built-in `variant` of that name, in any letter case and with or without hyphens.

    A `Variant` is returned as it is.
    """
    if hasattr(variant, "t0h_ns"):
        return variant
    name, limits = "any", _ANY
    if variant != name:
        from ._datasheets import find

        name, limits = find(variant)
    # Not `Variant(...)`, which would load the checks that a user's own limits need.
    return _describe(object.__new__(Variant), name, limits)


def check_order(order: "Any") -> "Any":
    """Returns `order` in capitals, and its runs as tuples, if `Strip` takes it."""
    if isinstance(order, str) and "".join(sorted(order.upper())) in ("BGR", "BGRW"):
        return order.upper()
    from ._base.orders import checked

    return checked(order)
