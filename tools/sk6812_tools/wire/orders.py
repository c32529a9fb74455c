"""Which of a frame's bytes belong to which pixel, and to which of its dies."""

import re
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from sk6812.host import check_order

Colors = NDArray[np.uint8]
Runs = tuple[tuple[str, int], ...]
Order = str | Runs
GivenOrder = str | Sequence[tuple[str, int]]

DIES = "RGBWCA"
"""The columns of `Colors`: red, green, blue, white or warm white, cool white and amber."""
ORDER_HELP = "such as GRBW, or runs such as GRB:1,GRBW:29"

_RUN = re.compile(r"\s*([A-Za-z]+)\s*:\s*([0-9]{1,9})\s*")


def read_order(order: GivenOrder) -> Order:
    """Checks an order as `Strip` takes it, or runs as a command does: "GRB:1,GRBW:29"."""
    if not (isinstance(order, str) and ":" in order):
        return check_order(order)
    runs = [_RUN.fullmatch(text) for text in order.split(",")]
    if not all(runs):
        raise ValueError(f"cannot read the order {order[:60]!r}; write runs as GRB:1,GRBW:29")
    return check_order([(run[1], int(run[2])) for run in runs if run])


def format_order(order: Order) -> str:
    """The text that `read_order` takes."""
    return order if isinstance(order, str) else ",".join(f"{dies}:{n}" for dies, n in order)


class Framing:
    """The pixels of a chain with that `order`. Past the last run, more of its kind follow."""

    def __init__(self, order: GivenOrder) -> None:
        self.order = read_order(order)
        self.runs: Runs = ((self.order, 1),) if isinstance(self.order, str) else self.order
        last_die = max(DIES.index(die) for dies, _ in self.runs for die in dies)
        self.columns = DIES[: last_die + 1]

    @property
    def plain_kind(self) -> str:
        """The text "RGB" or "RGBW" if every pixel has just those dies, and else empty."""
        is_plain = isinstance(self.order, str) and sorted(self.order) == sorted(self.columns)
        return self.columns if is_plain and len(self.columns) < 5 else ""

    def _spans(self, count: int) -> Iterator[tuple[str, int]]:
        """The runs of the first `count` pixels."""
        for dies, length in self.runs[:-1]:
            yield dies, min(length, count)
            count -= min(length, count)
        yield self.runs[-1][0], count

    def bits(self, count: int) -> int:
        """How many make the first `count` pixels."""
        return sum(8 * len(dies) * length for dies, length in self._spans(count))

    def pixels(self, bits: int) -> int:
        """How many whole pixels the first `bits` make. That is also the pixel of the next bit."""
        count = 0
        for dies, length in self.runs[:-1]:
            if bits < 8 * len(dies) * length:
                return count + bits // (8 * len(dies))
            bits -= 8 * len(dies) * length
            count += length
        return count + bits // (8 * len(self.runs[-1][0]))

    def is_whole(self, bits: int) -> bool:
        """Whether a frame of `bits` ends where a pixel does."""
        return self.bits(self.pixels(bits)) == bits

    def having(self, die: str, count: int) -> NDArray[np.bool_]:
        """Which of the first `count` pixels have that die."""
        kinds, lengths = zip(*self._spans(count), strict=True)
        return np.repeat([die in dies for dies in kinds], lengths)

    def to_colors(self, data: bytes) -> Colors:
        """A row for each whole pixel in `data`, with the level of each die in `columns`.

        A die that a pixel lacks is 0, and the three of "WWW" give their mean.
        """
        colors = np.zeros((self.pixels(8 * len(data)), len(self.columns)), np.uint8)
        wire, rows = np.frombuffer(data, np.uint8), colors
        for dies, length in self._spans(len(colors)):
            levels = wire[: len(dies) * length].reshape(length, len(dies))
            if dies == "WWW":
                rows[:length, DIES.index("W")] = levels.mean(axis=1).round()
            else:
                rows[:length, [DIES.index(die) for die in dies]] = levels
            wire, rows = wire[levels.size :], rows[length:]
        return colors
