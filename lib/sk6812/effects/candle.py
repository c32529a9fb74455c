from ._clouds import Clouds, cell_step

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..color import Colors
    from ..pixels import Pixels


class Candle(Clouds):
    """Warm light that flickers, and now and then gutters in a draft."""

    def __init__(
        self,
        strip: "Pixels",
        *,
        palette: "Colors" = "candle",
        size: int = 6,
        period_ms: int = 350,
        seed: int = 0,
    ) -> None:
        super().__init__(strip, palette, period_ms, seed)
        step = cell_step(size)
        self._layers = (0, 5, step, step, 256), (0, 29, step // 2, step // 2, 110)

    def _paint(self, buffer: bytearray, cycle: int, phase: int) -> None:
        self._shade(buffer, cycle, phase)
        # A draft deepens the flicker, and eases from one strength to the next in four periods.
        before, after = self._random[cycle >> 2 & 255], self._random[(cycle >> 2) + 1 & 255]
        draft = before + ((after - before) * ((cycle & 3) << 6 | phase >> 10) >> 8)
        gain = 270 + (draft * draft >> 8)
        self._colorize(buffer, gain, 230 - (gain * 180 >> 8))
