"""Private. The output of a strip that is not one run of plain RGB or RGBW.

Each run has a pass of its own. The options and the power limit belong to the whole strip.
"""

from .._base import orders
from . import Output
from .options import Extras
from .run import NoWhite, Run, RunsPass

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..variants import Variant


def _make_run(variant: "Variant", dies: str, count: int, channels: int) -> Run:
    if "R" in dies and len(dies) == channels:
        return Run(variant, dies, count, dies)
    if "W" not in dies:
        return NoWhite(variant, dies, count)
    from .whites import TwoWhites, WhitesOnly

    return (TwoWhites if "R" in dies else WhitesOnly)(variant, dies, count)


class _MixedExtras(Extras):
    def build(self, brightness: float, curve: "Any") -> RunsPass:
        options, parts = self._output.options, []
        limit = self._limit = self._limit_for(options["max_ma"])
        for run in self._output.runs:
            parts.append(run.prepare(options, curve))
        if not limit:
            return RunsPass(parts)
        from .run_limit import LimitedRuns

        return LimitedRuns(parts, limit)


class MixedOutput(Output):
    """Its own `order` is that of the strip's pixels, RGB or RGBW."""

    def __init__(self, variant: "Variant", order: "Any", count: int) -> None:
        runs = orders.runs_of(order, count)
        channels = orders.channels_of(runs)
        super().__init__(variant, "RGBW"[:channels], count)
        self.wire_size = orders.wire_size(runs)
        self.runs = []
        for dies, length in runs:
            self.runs.append(_make_run(variant, dies, length, channels))
        self._extras = _MixedExtras(self, False)

    def attach(self, sender: "Any") -> None:
        self.sender = sender
        pixels, wire = memoryview(sender.pixels), memoryview(sender.backend.wire)
        for run in self.runs:
            pixel_bytes, wire_bytes = run.count * len(self.order), run.count * len(run.dies)
            run.use_buffers(pixels[:pixel_bytes], wire[:wire_bytes])
            pixels, wire = pixels[pixel_bytes:], wire[wire_bytes:]
