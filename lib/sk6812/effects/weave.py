from ._colors import table
from ._effect import whole
from ._line import Line
from ._motion import swing

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..color import Color, Colors
    from ..pixels import Pixels


class Weave(Line):
    """Dots that swing like pendulums of different lengths, and fall in and out of step."""

    def __init__(
        self,
        strip: "Pixels",
        *,
        palette: "Colors" = "rainbow",
        background: "Color" = 0,
        count: int = 4,
        period_ms: int = 16000,
    ) -> None:
        super().__init__(strip, period_ms, background, False)
        self._table = table(strip, palette)
        self._dots = whole("count", count, 1, 16)

    def _light(self, buffer: bytearray, cycle: int, phase: int) -> None:
        for dot in range(self._dots):
            turn = (phase + 8192) * (4 + dot)
            entry = (dot << 8) // self._dots << 2
            self._dot(buffer, self._table, entry, swing(turn), swing(turn - 3000))
