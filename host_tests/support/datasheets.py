"""Limits copied from the datasheets, independently of `sk6812.variants`."""

from dataclasses import dataclass
from math import inf


@dataclass(frozen=True)
class Sheet:
    t0h: tuple
    t0l: tuple
    t1h: tuple
    t1l: tuple
    period: tuple
    reset_us: int


OLDER = Sheet((150, 450), (750, 1050), (450, 750), (450, 750), (650, 1850), 80)
# The table of "SK6812 White" ends T1L at 350 ns, but its notes allow any low under 15 us.
WHITE = Sheet((200, 350), (550, 15_000), (550, 1200), (200, 15_000), (900, inf), 80)
WWA_REV_03 = Sheet((200, 400), (800, 20_000), (580, 1000), (200, 20_000), (1200, inf), 80)
P8 = Sheet((200, 400), (800, 20_000), (620, 1000), (200, 20_000), (1200, inf), 200)
HV = Sheet((200, 400), (800, 20_000), (650, 1000), (200, 20_000), (1200, inf), 200)
MINI_E = Sheet((200, 400), (800, 20_000), (580, 1000), (200, 20_000), (1200, inf), 80)


def _about(tolerance_ns, *widths_ns):
    return [(width - tolerance_ns, width + tolerance_ns) for width in widths_ns]


# Worldsemi's. The first WS2811 sheet halves its low-speed times for the high speed.
WS2811_SLOW = Sheet(*_about(150, 500, 2000, 1200, 1300), (2200, 2800), 50)
WS2811_FAST = Sheet(*_about(150, 250, 1000, 600, 650), (0, inf), 50)
WS2812 = Sheet(*_about(150, 350, 800, 700, 600), (650, 1850), 50)
WS2812B = Sheet(*_about(150, 400, 850, 800, 450), (650, 1850), 50)
# WS2811 V2.1, WS2813B-V5/W V6.0, WS2814 and WS2814A V1.4, and WS2805 V0.3.
WS_PRESENT = Sheet((220, 380), (580, 1000), (580, 1000), (580, 1000), (1250, inf), 280)
WS2812B_V5 = Sheet((220, 380), (580, 1000), (580, 1000), (580, 1000), (0, inf), 280)
WS2815B = Sheet((220, 380), (900, 5000), (580, 840), (600, 5000), (1250, inf), 280)


@dataclass(frozen=True)
class Promise:
    """What a variant must do: its default order, sheets, margin at 125 MHz and least reset."""

    order: str
    sheets: tuple
    margin_ns: int
    reset_us: int

    def margin(self, t0h, t0l, t1h, t1l):
        """The least distance of these pulses from a limit of any of the sheets."""
        return min(
            min(width - least, most - width)
            for sheet in self.sheets
            for width, (least, most) in zip(
                (t0h, t0l, t1h, t1l), (sheet.t0h, sheet.t0l, sheet.t1h, sheet.t1l), strict=True
            )
        )

    def allows(self, t0h, t0l, t1h, t1l):
        """Whether these pulses, and their periods, are inside every sheet."""
        return self.margin(t0h, t0l, t1h, t1l) > -0.01 and all(
            sheet.period[0] - 0.01 < period < sheet.period[1] + 0.01
            for sheet in self.sheets
            for period in (t0h + t0l, t1h + t1l)
        )


_ANY = Promise("GRB", (OLDER, P8, HV), 40, 280)
_OLDER = Promise("GRB", (OLDER,), 100, 80)
VARIANTS = {
    "any": _ANY,
    "SK6812": _OLDER,
    "SK6812MINI": _OLDER,
    "SK6812B-3535": _OLDER,
    "SK6812RGBWP8-BW-A": Promise("RGBW", (P8,), 80, 200),
    "SK6812MINI-KA-HV": Promise("RGB", (HV,), 80, 200),
    "SK6812RGBW": Promise("GRBW", (OLDER, P8), 40, 200),
}

# Apart from the others, whose tests count on bits at 800 kHz.
SLOW_NAME = "WS2811-400kHz"
SLOW = Promise("GRB", (WS2811_SLOW,), 120, 50)

# Packages whose own sheets were not at hand.
NO_SHEET = (
    "SK6812SIDE",
    "SK6812SIDE-A",
    "SK6812MINI-HS",
    "SK6812-EC20",
    "SK6812D-EC3210R",
    "SK6805-EC15",
    "SK6805-2427",
)
# Release 0.1.0 gave these the limits of `any`. They keep its reset, and its pulses where legal.
ONCE_ANY = {
    "SK6812MINI-E": Promise("GRB", (MINI_E,), 80, 280),
    "WS2812": Promise("GRB", (WS2812,), 20, 280),
    "WS2812B": Promise("GRB", (WS2812B,), 30, 280),
}
# `VARIANTS` are the SK6812s that the backends' tests try. These are all the parts.
EVERY_VARIANT = {
    **VARIANTS,
    **dict.fromkeys(NO_SHEET, _ANY),
    **ONCE_ANY,
    SLOW_NAME: SLOW,
    "WS2811": Promise("RGB", (WS2811_FAST, WS_PRESENT), 40, 280),
    "WS2812B-V5": Promise("GRB", (WS2812B_V5, WS_PRESENT), 40, 280),
    "WS2813": Promise("GRB", (WS_PRESENT,), 40, 300),
    "WS2814": Promise("RGBW", (WS_PRESENT,), 40, 280),
    "WS2814A": Promise("WRGB", (WS_PRESENT,), 40, 280),
    "WS2805": Promise("RGBWC", (WS_PRESENT,), 40, 280),
    "SK6812W": Promise("WWW", (WHITE, OLDER), 60, 80),
    "SK6812WWA": Promise("CAW", (OLDER, WWA_REV_03), 60, 80),  # Rev. 01 has the older table.
    "WS2815": Promise("GRB", (WS2815B,), 40, 280),
}
