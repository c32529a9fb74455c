"""Private. The limits of the named parts. `variants` loads this when a strip names one.

What an entry omits is as for the variant `any`. docs/variants.md has the currents' sources.
"""

from ._platform import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# The two newer sheets set no maximum for a low, but one of 20 us may be read as a reset.
_OPEN_NS = const(20_000)


def _parts() -> "tuple[dict[str, Any], ...]":
    """This is a function, so that the dicts take heap only during a look-up."""
    return (
        {"names": "any WS2812 WS2812B"},  # No sheet of the WS2812s was at hand.
        # The three older sheets, whose tables agree.
        {
            "names": "SK6812 SK6812MINI SK6812B-3535",
            "order": "GRB",
            "t0h_ns": (150, 450),  # 0.3 us, plus or minus 0.15
            "t0l_ns": (750, 1050),  # 0.9 us
            "t1h_ns": (450, 750),  # 0.6 us
            "t1l_ns": (450, 750),  # 0.6 us
            "period_ns": (650, 1850),  # 1.25 us, plus or minus 0.6
            "reset_us": 80,
            "channel_ma": (12.3, 12.3, 12.3, 16.5),
            "idle_ma": 1.0,
            "supply_v": (3.5, 5.5),
            "vih_v": 3.4,
        },
        {
            "names": "SK6812RGBWP8-BW-A",
            "order": "RGBW",
            "t0h_ns": (200, 400),
            "t0l_ns": (800, _OPEN_NS),
            "t1h_ns": (620, 1000),
            "t1l_ns": (200, _OPEN_NS),
            "period_ns": (1200, 2 * _OPEN_NS),
            "reset_us": 200,
            "channel_ma": (8.0, 8.0, 8.0, 16.5),
            "idle_ma": 0.29,
            "supply_v": (3.7, 5.5),
            "vih_v": 3.5,
        },
        {
            "names": "SK6812MINI-KA-HV",
            "order": "RGB",
            "t0h_ns": (200, 400),
            "t0l_ns": (800, _OPEN_NS),
            "t1h_ns": (650, 1000),
            "t1l_ns": (200, _OPEN_NS),
            "period_ns": (1200, 2 * _OPEN_NS),
            "reset_us": 200,
            "channel_ma": (9.0, 9.0, 9.0, 16.5),
            "idle_ma": 0.21,
            "supply_v": (9.0, 14.0),
            "vih_v": 2.3,
        },
        # The usual RGBW strip may hold either generation of chip. This is where the older sheets
        # and the P8's overlap.
        {
            "names": "SK6812RGBW",
            "order": "GRBW",
            "t1h_ns": (620, 750),
            "reset_us": 200,
            "channel_ma": (10.9, 8.1, 8.0, 16.5),
            "idle_ma": 0.29,
        },
        # Its sheet was not at hand.
        {"names": "SK6812MINI-E", "channel_ma": (12.0, 12.0, 12.0, 16.5)},
        # The low-speed mode of a driver chip, as others quote its sheet. The LEDs are separate, so
        # the order is up to the strip's maker.
        {
            "names": "WS2811-400kHz",
            "t0h_ns": (350, 650),  # 0.5 us, plus or minus 0.15
            "t0l_ns": (1850, 2150),  # 2.0 us
            "t1h_ns": (1050, 1350),  # 1.2 us
            "t1l_ns": (1150, 1450),  # 1.3 us
            "period_ns": (2200, 2800),  # The sums of those.
            "reset_us": 50,
        },
    )


def names() -> "list[str]":
    return [name for part in _parts() for name in part["names"].split()]


def find(wanted: object) -> "tuple[str, dict[str, Any]]":
    """The proper name and the entry of a part, whatever the letter case and hyphens."""
    key = str(wanted).upper().replace("-", "")
    for part in _parts():
        for name in part["names"].split():
            if name.upper().replace("-", "") == key:
                return name, part
    from ._base.errors import bad_variant

    raise bad_variant(wanted, names())
