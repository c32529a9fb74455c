"""Private. What lanes need on every platform: their grouping, and the pass that spreads them."""

from .. import _kernels
from . import Output

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Group:
    """The lanes of one state machine, on neighboring pins from `gpio` up."""

    def __init__(self, gpio: int) -> None:
        self.gpio = gpio
        self.starts: list[int] = []  # Each lane's first pixel in the strip.
        self.lengths: list[int] = []


def group_lanes(gpios: "list[int]", lengths: "tuple[int, ...]", width: int) -> "list[Group]":
    """Groups of up to `width` lanes. The one with the longest lane comes first."""
    groups: list[Group] = []
    last = -2
    for gpio, lane in sorted((gpio, lane) for lane, gpio in enumerate(gpios)):
        if gpio == last:
            raise ValueError(f"GPIO {last} is given twice; use a pin for one lane")
        if gpio != last + 1 or len(groups[-1].lengths) == width:
            groups.append(Group(gpio))
        groups[-1].starts.append(sum(lengths[:lane]))
        groups[-1].lengths.append(lengths[lane])
        last = gpio
    return sorted(groups, key=lambda group: (-max(group.lengths), group.gpio))


class Spreader:
    """Interleaves the bits of a group's lanes, as its state machine sends them side by side.

    It also puts the channels in the wire's `order`, which costs it less than it would a pass.
    There is no room for two frames, so it writes the next just behind where `backend` reads.
    """

    def __init__(self, groups: "list[Group]", order: bytes, backend: "Any") -> None:
        self._groups, self._order, self._backend = groups, order, backend

    def spread(self, wire: "Any", source: bytearray, color_pass: "Any") -> None:
        """Fills `wire` from `source`, through a bytewise `color_pass` or as it is for None."""
        raise NotImplementedError


class LaneOutput(Output):
    """An `Output` whose every pass ends in a spreader, once `spread_with` has named it."""

    is_large = False  # The heap is tight, so a `DirectPass` is worth its extra time.

    def direct_class(self, inner: "Any") -> "Any":
        """`DirectPass`, if that is wanted and can do the work of `inner`. Else None."""
        if not self.is_large or inner.bytewise or inner.mixes_channels:
            return None
        try:
            _kernels.load("direct")  # Inside the import, it would be too deep for the second core.
            from .lanes_direct_micropython import DirectPass
        except ImportError:  # The larger packages for mip have no room for it.
            self.is_large = False
            return None
        return DirectPass

    def spread_with(self, spreader: Spreader) -> None:
        self._spreader = spreader
        self.current = self._wrap(self.current, None, "")

    def _build(self, name: str) -> "Any":
        return self._wrap(super()._build(name), self.current, name)

    def _wrap(self, inner: "Any", last: "Any", name: str) -> "Any":
        """The pass that spreads `inner`, in place of `last`, as the option `name` has changed."""
        spreader, direct_class = self._spreader, self.direct_class(inner)
        if direct_class:
            return direct_class(inner, spreader)
        if inner.bytewise:
            return LanePass(inner, spreader, None)
        try:
            new = LanePass(inner, spreader, (last and last.scratch) or bytearray(self.wire_size))
        except MemoryError:
            raise MemoryError(f"{name} needs {self.wire_size} more bytes of heap; use fewer pixels")
        if last and last.direct:
            new.direct = type(last.direct)(inner, spreader)
        return new


class LanePass:
    """Runs the pass `inner`, and spreads its bytes over the lanes.

    A bytewise pass runs as part of the spreading. Any other needs the whole frame first, and
    makes that in `scratch`.
    """

    def __init__(self, inner: "Any", spreader: Spreader, scratch: "bytearray | None") -> None:
        self.inner, self._spreader, self.scratch = inner, spreader, scratch
        self.limit, self.bytewise = inner.limit, inner.bytewise
        # A `DirectPass` to dim the last frame, for as long as that is in the wire alone.
        self.direct: Any = None

    def render(self, wire: "Any", pixels: bytearray) -> None:
        if self.scratch:
            self.inner.render(self.scratch, pixels)
            self.direct = None
            self._spreader.spread(wire, self.scratch, None)
        else:
            self._spreader.spread(wire, pixels, self.inner)

    def dim(self, wire: "Any", share: int) -> None:
        if self.direct:
            return self.direct.dim(wire, share)
        scratch: Any = self.scratch  # A pass with a limit is never bytewise.
        self.inner.dim(scratch, share)
        self._spreader.spread(wire, scratch, None)
