"""Private. The limits of Worldsemi's parts, in the form of `_datasheets`, which loads this."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def parts() -> "tuple[dict[str, Any], ...]":
    # What the maker's present sheets share.
    present = {
        "t0h_ns": (220, 380),
        "t0l_ns": (580, 1000),
        "t1h_ns": (580, 1000),
        "t1l_ns": (580, 1000),
        "period_ns": (1250, 2000),
        "supply_v": (3.7, 5.3),
    }
    return (
        # The sheet of 2012.
        {
            "names": "WS2812",
            "t0h_ns": (200, 500),  # 0.35 us, plus or minus 0.15
            "t0l_ns": (650, 950),  # 0.8 us
            "t1h_ns": (550, 850),  # 0.7 us
            "t1l_ns": (450, 750),  # 0.6 us
            "period_ns": (650, 1850),
            "prefers_any": True,
        },
        # The sheet of May 2013.
        {
            "names": "WS2812B",
            "t0h_ns": (250, 550),  # 0.4 us, plus or minus 0.15
            "t0l_ns": (700, 1000),  # 0.85 us
            "t1h_ns": (650, 950),  # 0.8 us
            "t1l_ns": (300, 600),  # 0.45 us
            "period_ns": (650, 1850),
            "prefers_any": True,
        },
        # V6.1, which gives no period.
        dict(present, names="WS2812B-V5", channel_ma=(12.0,) * 4, idle_ma=0.6, vih_v=3.15),
        # Where V2.1 and the high-speed mode of the first sheet overlap.
        {
            "names": "WS2811",
            "order": "RGB",
            "t0h_ns": (220, 380),
            "t0l_ns": (850, 1000),
            "t1h_ns": (580, 750),
            "t1l_ns": (580, 800),
            "period_ns": (1250, 2000),
            "channel_ma": (18.5,) * 4,
            "idle_ma": 0.3,
            "supply_v": (3.5, 5.7),
        },
        # The first sheet's low-speed mode, in the order of MicroPython's `NeoPixel(timing=0)`.
        {
            "names": "WS2811-400kHz",
            "t0h_ns": (350, 650),  # 0.5 us, plus or minus 0.15
            "t0l_ns": (1850, 2150),  # 2.0 us
            "t1h_ns": (1050, 1350),  # 1.2 us
            "t1l_ns": (1150, 1450),  # 1.3 us
            "period_ns": (2200, 2800),  # The sums of those.
            "reset_us": 50,
            "channel_ma": (18.5,) * 4,
        },
        # WS2813B-V5/W V6.0, with the longer reset and the higher current of the sheet of 2016.
        dict(present, names="WS2813", reset_us=300, channel_ma=(18.0,) * 4, idle_ma=0.6),
        # V1.4 of each.
        dict(present, names="WS2814", order="RGBW", channel_ma=(17.5,) * 4),
        dict(present, names="WS2814A", order="WRGB", channel_ma=(17.5,) * 4),
        # V0.3. Its W1 is the warm die in WLED and NeoPixelBus.
        dict(
            present,
            names="WS2805",
            order="RGBWC",
            channel_ma=(14.0,) * 4,
            idle_ma=0.6,
            supply_v=(3.5, 5.7),
        ),
        # WS2815B V2.2, with the higher currents of WS2815 V1.0.
        {
            "names": "WS2815",
            "t0h_ns": (220, 380),
            "t0l_ns": (900, 5000),
            "t1h_ns": (580, 840),
            "t1l_ns": (600, 5000),
            "period_ns": (1250, 5840),
            "channel_ma": (15.0,) * 4,
            "idle_ma": 2.1,
            "supply_v": (9.5, 13.5),
        },
    )
