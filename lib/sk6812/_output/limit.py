"""Private. The power limit, and the estimate of a frame's current.

A *load* is a current above idle, in units of 1/128 mA. That unit keeps the load of 65535 pixels a
small int, which needs no heap. Loads round up and budgets down.
"""

from .. import _kernels
from .._base.checks import number
from .._kernels.job import SCALE, SIZE, SUMS, new_job

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array
    from collections.abc import Sequence
    from typing import Any

loops = _kernels.load("light")

UNITS_PER_MA = 128
_SCALE_BITS = 22
_ONE = 1 << _SCALE_BITS  # A scale of 1, as the kernels take it.
_CHUNK_PIXELS = 256  # A multiple of the dither's 16, so that chunks join up.


def check_budget(max_ma: "Any", idle_ma: float) -> None:
    """Raises unless `max_ma` is a current that covers `idle_ma`."""
    number("max_ma", max_ma, 0, 1_000_000, " mA, or None")
    check_idle(max_ma, idle_ma)


def check_idle(max_ma: float, idle_ma: float) -> None:
    if max_ma < idle_ma * 0.999999:  # A board's floats have six digits.
        raise ValueError(f"max_ma {max_ma} is below the idle current; use {idle_ma:g} or more")


def pool_of(max_ma: "Any") -> "Any":
    """The `Pool` behind a `Supply`, or None for any other value of `max_ma`."""
    return getattr(max_ma, "_current_pool", None)


class Limit:
    """How the strip of `output` uses `budget`, which is a number or a `Supply`.

    With a `Supply`, it must then `join` the pool. In its methods, `stage` is the pass, whose
    `job` holds the frame's sums.
    """

    def __init__(self, output: "Any", budget: "Any") -> None:
        self.output, self.budget = output, budget
        self.idle_ma = output.variant.idle_ma * output.count
        self.idle = int(self.idle_ma * UNITS_PER_MA) + 1
        currents = output.variant.channel_ma[: len(output.order)]
        # For each channel, the load of 1024 steps.
        self._weights = [int(ma * UNITS_PER_MA * 1024 / 255) + 1 for ma in currents]
        # If every load is a small int, skip a call: a shared supply takes much of a thread's stack.
        is_small = max(self._weights) * (output.count + 4) < 1 << 29
        self._portion = loops.portion if is_small else portion
        # A pool keeps these three loads up to date.
        self.demand = 0  # What the last frame would draw with no limit.
        self.claim = 0  # The most that it does draw.
        self.last_claim = 0  # The same for the frame before, which shines until that one latches.
        self._pool = pool_of(budget)
        self._room = 0  # The load that a budget of our own allows.
        if not self._pool:
            self._room = max(int((budget - self.idle_ma) * UNITS_PER_MA), 0)

    def _weigh(self, job: "Sequence[int]") -> int:
        """The load of the sums in `job`. Each is split at 1024, to keep the products small."""
        whole, part = 0, 1023
        channel = len(self._weights)
        while channel:  # With a `for`, this call's frame would come from the heap: see `Sender`.
            channel -= 1
            whole += (job[SUMS + channel] >> 10) * self._weights[channel]
            part += (job[SUMS + channel] & 1023) * self._weights[channel]
        return whole + (part >> 10)

    def apply(self, wire: bytearray, stage: "Any") -> None:
        """Dims the frame that `stage` has just made, if it would draw too much."""
        demand = self._weigh(stage.job)
        room = self._pool.allot(self, demand) if self._pool else self._room
        if demand > room:
            self.shrink(wire, stage, demand, room)

    def is_dimmed_too_much(self) -> bool:
        """Whether the last frame had over 1/16 less than the pool would give it now."""
        share = self._pool.fair_share(self, self.demand) if self._pool else 0
        return self.claim < share - (share >> 4)

    def shrink(self, wire: bytearray, stage: "Any", demand: int, room: int) -> None:
        """Dims the frame in `wire` from a load of `demand` to the lower one of `room`."""
        if stage.lit:  # Keep each lit byte at one step or more, if the budget has room for that.
            stage.lit.count_lit(wire, stage.job)
            least = self._weigh(stage.job)
            if least <= room:
                room, demand = room - least, demand - least
                stage.job[SCALE] = self._portion(_ONE, room, demand)
                stage.lit.shrink_lit(wire, stage.job)
                return
        stage.job[SCALE] = self._portion(_ONE, room, demand)
        stage.kernels.shrink(wire, stage.job)

    def predict(self, sums: "list[int]", counts: "list[int]") -> "list[int]":
        """What `apply` would make of `sums`. With `keep_lit`, `counts` has the lit bytes.

        All three lists are laid out as a job.
        """
        demand = self._weigh(sums)
        room = self._pool.predict(self, demand) if self._pool else self._room
        if demand <= room:
            return sums
        if self._weigh(counts) > room:
            counts = [0] * len(sums)
        least = self._weigh(counts)
        scale = portion(_ONE, room - least, demand - least)
        return [kept + ((total - kept) * scale >> _SCALE_BITS) for total, kept in zip(sums, counts)]


def portion(amount: int, part: int, whole: int) -> int:
    """`amount * part // whole` for a `part` below `whole`, without a long int."""
    if (whole | amount) >> 30:  # Only with a user's own variant, of a very high current.
        return amount * part // whole
    return loops.portion(amount, part, whole)


def estimate_ma(output: "Any", pixels: bytearray) -> float:
    """The current of the frame that `output` would make of `pixels`. It changes nothing."""
    # A `LanePass` only rearranges bytes, so the estimate comes from the pass inside it.
    current = getattr(output.current, "inner", output.current)
    whole = [(current, output.order, pixels, False)]
    sums, counts = [0] * (SUMS + 4), [0] * (SUMS + 4)
    for color_pass, order, source, is_white in (
        current.pieces() if hasattr(current, "pieces") else whole
    ):
        bytewise = color_pass.bytewise
        job: array[int] = new_job(order) if bytewise else color_pass.job[:]
        step = _CHUNK_PIXELS * len(order)  # There may be no room for a whole frame.
        scratch = memoryview(bytearray(min(step, len(source))))
        for start in range(0, len(source), step):
            chunk = memoryview(source)[start : start + step]
            if bytewise:
                job[SIZE] = len(chunk)
                color_pass.render(scratch, chunk)
                loops.add_up(scratch, job)
            else:
                color_pass.convert(scratch, chunk, job)
            add_sums(sums, job, is_white)
            if not bytewise and color_pass.lit:
                loops.count_lit(scratch, job)
                add_sums(counts, job, is_white)
    if current.limit:
        sums = current.limit.predict(sums, counts)
    currents = output.variant.channel_ma
    lit_ma = sum(sums[SUMS + channel] * currents[channel] for channel in range(len(output.order)))
    return output.variant.idle_ma * output.count + lit_ma / 255


def add_sums(totals: "Any", job: "array[int]", is_white: bool) -> None:
    """If the job's channels are white dies, each draws the current of W."""
    for at in range(SUMS, SUMS + 4):
        totals[SUMS + 3 if is_white else at] += job[at]
