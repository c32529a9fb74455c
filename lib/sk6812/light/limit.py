"""Private. The power limit. A load is a current above idle, in units of 1/128 mA.

That unit keeps the load of 65535 pixels a small int. Loads round up and budgets down.
"""

from . import number
from .stage import loops, new_job

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array
    from collections.abc import Sequence
    from typing import Any

    from ..output import Output

UNITS_PER_MA = 128
_WHOLE = 1 << 22  # The scale that changes nothing.
_CHUNK_PIXELS = 256  # A multiple of the dither's 16, so that chunks join up.


def check_budget(max_ma: "Any", idle_ma: float) -> None:
    """Raises unless `max_ma` is a current that covers `idle_ma`."""
    number("max_ma", max_ma, 0, 1_000_000, " mA, or None")
    if max_ma < idle_ma * 0.999999:  # A board's floats have six digits.
        raise ValueError(f"max_ma {max_ma} is below the idle current; use {idle_ma:g} or more")


class Limit:
    """One strip's use of a budget: a number, or a `Supply`.

    `demand` is the last frame's load before limiting, and `claim` the most that it draws.
    """

    def __init__(self, output: "Output", budget: "Any") -> None:
        self.output, self.budget = output, budget
        self.idle_ma = output.variant.idle_ma * output.count
        self.idle = int(self.idle_ma * UNITS_PER_MA) + 1
        currents = output.variant.channel_ma[: len(output.order)]
        # The load of 1024 steps.
        self._weights = tuple(int(ma * UNITS_PER_MA * 1024 / 255) + 1 for ma in currents)
        self.demand = self.claim = self.last_claim = 0
        self.held_to: int | None = None
        self._supply: Any = None
        self._room = 0
        if hasattr(budget, "_allot"):
            budget._join(self)
            self._supply = budget
        else:
            self._room = max(int((budget - self.idle_ma) * UNITS_PER_MA), 0)

    def _weigh(self, sums: "Sequence[int]") -> int:
        whole, part = 0, 1023
        at = 12 + len(self._weights)
        while at > 12:  # A `for` would make the frame too large for MicroPython's stack.
            at -= 1
            weight = self._weights[at - 12]
            whole += (sums[at] >> 10) * weight
            part += (sums[at] & 1023) * weight
        return whole + (part >> 10)

    def apply(self, wire: bytearray, stage: "Any") -> None:
        demand = self._weigh(stage.job)
        room = self._supply._allot(self, demand) if self._supply else self._room
        if demand > room:
            self._shrink(wire, stage, demand, room)

    def is_short(self) -> bool:
        """Whether the last frame had over 1/16 less than the supply would give it now."""
        share = self._supply._fair(self, self.demand) if self._supply else 0
        return self.claim < share - (share >> 4)

    def resend(self, wire: bytearray, stage: "Any") -> bool:
        """If the supply has asked for it, dims the last frame, which `wire` still holds."""
        room = self.held_to
        if room is None:
            return False
        self.held_to = None
        if room < self.claim:
            stage.job[0] = len(wire)
            self._shrink(wire, stage, self.claim, room)
            self.last_claim, self.claim = max(self.last_claim, self.claim), room
        return True

    def _shrink(self, wire: bytearray, stage: "Any", demand: int, room: int) -> None:
        job = stage.job
        if stage.lit:
            stage.lit.count_lit(wire, job)
            least = self._weigh(job)
            if least <= room:
                job[16] = _scale(room - least, demand - least)
                stage.lit.shrink_lit(wire, job)
                return
        job[16] = _scale(room, demand)
        stage.shrink(wire)

    def limited(self, sums: "list[int]", counts: "list[int] | None") -> "list[int]":
        """What the sums of a frame become. `counts` are those of its lit bytes, if they stay."""
        supply = self._supply
        demand = self._weigh(sums)
        room = supply._foresee(self, demand) if supply else self._room
        if demand <= room:
            return sums
        if not counts or self._weigh(counts) > room:
            counts = [0] * 16
        least = self._weigh(counts)
        scale = _scale(room - least, demand - least)
        return [kept + ((total - kept) * scale >> 22) for total, kept in zip(sums, counts)]


def portion(amount: int, part: int, whole: int) -> int:
    """`amount * part // whole` for a `part` below `whole`, without a long int."""
    if (whole | amount) >> 30:  # Only with a user's own variant, of a very high current.
        return amount * part // whole
    return loops.portion(amount, part, whole)


def _scale(room: int, demand: int) -> int:
    return portion(_WHOLE, room, demand) if room < demand else _WHOLE - 1


def estimate_ma(output: "Output", pixels: bytearray) -> float:
    """The current of the frame that `pixels` would make. It changes nothing."""
    stage, channels = output.stage, len(output.order)
    job: array[int] = stage.job[:] if stage else new_job(output.order)
    lit = stage and stage.lit
    sums, counts = [0] * 16, [0] * 16
    step = _CHUNK_PIXELS * channels
    scratch = memoryview(bytearray(min(step, len(pixels))))
    for start in range(0, len(pixels), step):
        chunk = memoryview(pixels)[start : start + step]
        if stage:
            stage.convert(scratch, chunk, job)
        else:
            job[0] = len(chunk)
            (output.fast.render if output.fast else output.look_up)(scratch, chunk)  # type: ignore[arg-type]
            loops.add_up(scratch, job)
        for at in range(12, 16):
            sums[at] += job[at]
        if lit:
            lit.count_lit(scratch, job)
            for at in range(12, 16):
                counts[at] += job[at]
    if stage and stage.limit:
        sums = stage.limit.limited(sums, counts if lit else None)
    currents = output.variant.channel_ma
    lit_ma = sum(sums[12 + c] * currents[c] for c in range(channels)) / 255
    return output.variant.idle_ma * output.count + lit_ma
