"""Private. A run: neighboring pixels of a strip that have the same dies, in the same order."""

from array import array

from .. import _kernels
from . import Output
from .options import Extras

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from ..variants import Variant

    Parts = list[tuple["Run", Any, Any]]  # What `Run.prepare` returns, for each run.


class _NoLimit:
    """Makes a run's pass add up its bytes, and leaves the dimming to the strip's own limit."""

    def apply(self, wire: object, stage: object) -> None:
        pass


class _RunExtras(Extras):
    def _limit_for(self, budget: "Any") -> "Any":
        return None if budget is None else _NoLimit()


class Run(Output):
    """`count` pixels with those `dies`. Its pass is that of a plain strip with `order`.

        pixels --gather--> source --the pass--> levels --spread--> wire

    `pixels` and `wire` are the run's parts of the strip's buffers. A subclass whose dies need a
    step before or after the pass makes a `source` or `levels` of its own.
    """

    is_white = False  # Whether the pass's R, G and B stand for white dies.

    def __init__(self, variant: "Variant", dies: str, count: int, order: str) -> None:
        super().__init__(variant, order, count)
        self.dies = dies
        self.source: "Any" = None
        self.levels: "Any" = None
        self._extras = _RunExtras(self, self._ulab is not None)

    def use_buffers(self, pixels: memoryview, wire: memoryview) -> None:
        self.pixels, self.wire = pixels, wire
        self.source, self.levels = self.source or pixels, self.levels or wire

    def prepare(self, options: "dict[str, Any]", curve: "Any") -> "tuple[Run, Any, Any]":
        """For the strip's `options`: this run, its pass, and the `recipe` of its other steps."""
        self.options = dict(options)
        recipe = self.adapt(self.options)
        return self, self._extras.build(options["brightness"], curve), recipe

    def adapt(self, options: "dict[str, Any]") -> "Any":
        """Changes `options` to those of the run's pass, and returns the recipe."""

    def gather(self, recipe: "Any") -> None:
        """Fills `source`."""

    def spread(self, recipe: "Any") -> None:
        """Fills `wire`."""


class NoWhite(Run):
    """RGB pixels in a strip that has a white channel. They show no W, and lose no light to it."""

    def __init__(self, variant: "Variant", dies: str, count: int) -> None:
        super().__init__(variant, dies, count, dies)
        self.source = bytearray(3 * count)
        self._loops = _kernels.load("dies")
        self._plan = array("H", (3, 4) + (0, 256, 0) + (1, 256, 0) + (2, 256, 0))

    def adapt(self, options: "dict[str, Any]") -> "Any":
        options["white"] = "none"

    def gather(self, recipe: "Any") -> None:
        self._loops.rearrange(self.source, self.pixels, self._plan, self.count)


class RunsPass:
    """Takes each run through its steps. The runs know their parts of `wire` and `pixels`."""

    bytewise = False
    limit: "Any" = None

    def __init__(self, parts: "Parts") -> None:
        self.parts = parts

    def render(self, wire: bytearray, pixels: bytearray) -> None:
        self._make_levels()
        if self.limit:
            self.limit.apply(wire, self)
        self._spread()

    def _make_levels(self) -> None:
        for run, color_pass, recipe in self.parts:
            run.gather(recipe)
            color_pass.render(run.levels, run.source)

    def _spread(self) -> None:
        for run, _, recipe in self.parts:
            run.spread(recipe)

    def pieces(self) -> "Iterator[tuple[Any, bytes, Any, bool]]":
        """For an estimate of the current: each run's pass, order, source and `is_white`."""
        for run, color_pass, recipe in self.parts:
            run.gather(recipe)
            yield color_pass, run.order, run.source, run.is_white
