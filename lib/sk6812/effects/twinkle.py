"""`Twinkle`: pixels that glow up and die away."""

from .. import _kernels, _platform
from .._pixels import Pixels
from ._controls import Option
from ._effect import DAY_MS, Effect, random_table, share

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..color import Color, Colors
    from ._controls import Options

if _platform.implementation == "circuitpython":
    from ._glows_circuitpython import MOST_PIXELS, Glows

__all__ = ["Twinkle"]

_twinkle = _kernels.load("points").twinkle


class Twinkle(Effect):
    """Pixels that glow up and die away, each in its own time.

    - `strip`: a `Strip`, a `Parallel` or a layout to draw on.
    - `palette`: the colors that the pixels pick from. Give a name, a list of colors or a `Palette`.
    - `background`: the color behind.
    - `density`: the share of pixels that are lit, from 0.0 to 1.0.
    - `period_ms`: about the time of one glow, from 20 ms to a day.
    - `seed`: any whole number. The same seed gives the same picture.
    """

    _PEAK = 90  # The age, of 256, at which a pixel is brightest.

    palette = Option("palette", "palette", "party")
    background = Option("background", "color", 0)
    density = Option("density", "number", 0.6, 0, 1, share)
    period_ms = Option("period_ms", "whole", 2000, 20, DAY_MS)
    seed = Option("seed", "whole", 0, convert=random_table)

    def __init__(
        self,
        strip: Pixels,
        *,
        palette: "Colors" = "party",
        background: "Color" = 0,
        density: float = 0.6,
        period_ms: int = 2000,
        seed: int = 0,
    ) -> None:
        super().__init__(
            strip,
            palette=palette,
            background=background,
            density=density,
            period_ms=period_ms,
            seed=seed,
        )

    def _fit_shape(self) -> None:
        keeps_glows = _platform.implementation == "circuitpython" and self._count <= MOST_PIXELS
        self._twinkle_kernel = Glows(_twinkle).twinkle if keeps_glows else _twinkle

    def _take_options(self, options: "Options") -> None:
        self._table, self._background = self._palette_of(options), options["background"]
        self._chance, self._random = options["density"], options["seed"]

    def _palette_of(self, options: "Options") -> bytearray:
        return options["palette"]

    def _paint(self, buffer: bytearray, cycle: int, phase: int) -> None:
        background, channels = self._background, self._channels
        _kernels.copy(buffer, 0, background, 0, channels)
        _kernels.repeat(buffer, channels, self._size)
        self._twinkle_kernel(
            buffer,
            self._random,
            self._table,
            background,
            channels,
            self._count,
            cycle << 8 | phase >> 8,
            self._chance,
            self._PEAK,
        )
