"""Private. The power limit across the runs of a strip."""

from .._kernels.job import SCALE, SIZE, SUMS, new_job
from .limit import add_sums
from .run import RunsPass
from .stage import Stage, loops

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .run import Parts


class LimitedRuns(RunsPass):
    """To the limit it looks like one `Stage`: it has a `job`, and `kernels` that visit each run."""

    def __init__(self, parts: "Parts", limit: "Any") -> None:
        super().__init__(parts)
        self.limit, self.job, self.kernels = limit, new_job(b""), self
        self.lit = self if any(color_pass.lit for _, color_pass, _ in parts) else None
        for run, color_pass, _ in parts:  # `dim` may come before the first frame of these passes.
            color_pass.job[SIZE] = run.count * len(run.order)

    def _make_levels(self) -> None:
        RunsPass._make_levels(self)  # super() would allocate.
        self._total_up()

    def _total_up(self) -> None:
        for at in range(SUMS, SUMS + 4):
            self.job[at] = 0
        for run, color_pass, _ in self.parts:
            add_sums(self.job, color_pass.job, run.is_white)

    def count_lit(self, wire: bytearray, job: "Any") -> None:
        for run, color_pass, _ in self.parts:
            loops.count_lit(run.levels, color_pass.job)
        self._total_up()

    def shrink(self, wire: bytearray, job: "Any") -> None:
        self._scale(loops.shrink)

    def shrink_lit(self, wire: bytearray, job: "Any") -> None:
        self._scale(loops.shrink_lit)

    def _scale(self, kernel: "Any") -> None:
        for run, color_pass, _ in self.parts:
            color_pass.job[SCALE] = self.job[SCALE]
            kernel(run.levels, color_pass.job)

    def dim(self, wire: bytearray, share: int) -> None:
        self._dim_levels(wire, share)
        self._spread()

    _dim_levels: "Any" = Stage.dim
