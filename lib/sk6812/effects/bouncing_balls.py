from ._colors import table
from ._effect import whole
from ._line import Line
from ._motion import random_table

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..color import Color, Colors
    from ..pixels import Pixels


def _height(age: int) -> int:
    """From 0 to 65535, for a ball that keeps 13/16 of its speed in each bounce."""
    flight, peak = 13000, 4095
    while age >= flight:
        age -= flight
        flight, peak = flight * 13 >> 4, peak * 169 >> 8
        if not peak:
            return 0
    part = (age << 14) // flight
    return (part * (16384 - part) >> 10) * peak >> 12


class BouncingBalls(Line):
    """Balls thrown up from pixel 0, which bounce ever lower until they are thrown again."""

    def __init__(
        self,
        strip: "Pixels",
        *,
        palette: "Colors" = "rainbow",
        background: "Color" = 0,
        count: int = 3,
        period_ms: int = 8000,
        reverse: bool = False,
        seed: int = 0,
    ) -> None:
        super().__init__(strip, period_ms, background, reverse)
        self._table, self._random = table(strip, palette), random_table(seed)
        self._balls = whole("count", count, 1, 16)

    def _light(self, buffer: bytearray, cycle: int, phase: int) -> None:
        clock, balls = (cycle & 15) << 16 | phase, self._balls
        for ball in range(balls):
            lot = self._random[ball]
            age = (clock * (14 + (lot & 3)) >> 4) + (ball << 16) // balls + (lot << 4) & 0xFFFF
            entry = (ball << 8) // balls << 2
            self._dot(buffer, self._table, entry, _height(age), _height(max(age - 400, 0)))
