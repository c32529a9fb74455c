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
P8 = Sheet((200, 400), (800, 20_000), (620, 1000), (200, 20_000), (1200, inf), 200)
HV = Sheet((200, 400), (800, 20_000), (650, 1000), (200, 20_000), (1200, inf), 200)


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
    "SK6812MINI-E": _ANY,
    "WS2812": _ANY,
    "WS2812B": _ANY,
}

# Apart from the others, whose tests count on bits at 800 kHz.
SLOW_NAME = "WS2811-400kHz"
SLOW = Promise(
    "GRB", (Sheet((350, 650), (1850, 2150), (1050, 1350), (1150, 1450), (2200, 2800), 50),), 120, 50
)
