"""Many lines at once: `Parallel` for lanes that act as one strip, `Together` for separate ones."""

import gc

from . import backends, variants
from .strip import Strip

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence
    from typing import Any

    # The GPIO number, first pixel and length of each lane on one state machine.
    Group = list[tuple[int, int, int]]

__all__ = ["Parallel", "Together"]


def _platform() -> "Any":
    """The module with this board's backend for lanes."""
    implementation, chip, _ = backends.identify()
    if not chip.startswith("rp2"):
        if chip == "pc":
            backends.resolve_pin(0)  # Raises, and points to the simulator.
        raise OSError("Parallel needs the PIO of an RP2040 or RP2350; use a Strip for each pin")
    # The buffers need most of the heap in two pieces. Collecting before each step makes small
    # objects fill the gaps that there are, and not cut the free space.
    gc.collect()
    name = "rp2" if implementation == "micropython" else "circuitpython"
    return __import__(f"{backends.__name__}.{name}_lanes", None, None, ("",))


def _check_lanes(lanes: int, most: int) -> None:
    if not isinstance(lanes, int):
        raise TypeError("lanes must be a whole number")
    if not 1 <= lanes <= most:
        raise ValueError(f"{lanes} lanes are out of range; use 1 to {most}")


def _lengths(count: "Any", lanes: int) -> "tuple[int, ...]":
    lengths = tuple(count) if isinstance(count, (tuple, list)) else (count,) * lanes
    if len(lengths) != lanes:
        raise ValueError(f"count has {len(lengths)} lengths; give one for each of {lanes} lanes")
    for length in lengths:
        if not (isinstance(length, int) and 0 < length <= 65535):
            from .errors import bad_count

            raise bad_count(length)
    if sum(lengths) > 65535:
        raise ValueError(f"the lanes hold {sum(lengths)} pixels in all; use at most 65535")
    return lengths


def _groups(gpios: "list[int]", lengths: "tuple[int, ...]", width: int) -> "list[Group]":
    """A machine drives only neighboring pins."""
    groups: list[Group] = []
    last = -2
    for lane in sorted((gpio, sum(lengths[:i]), lengths[i]) for i, gpio in enumerate(gpios)):
        if lane[0] == last:
            raise ValueError(f"GPIO {last} is given twice; use a pin for one lane")
        if lane[0] != last + 1 or len(groups[-1]) == width:
            groups.append([])
        groups[-1].append(lane)
        last = lane[0]
    return groups


class _LaneOutput:
    """Stands in for the strip's output stage, whose result the backend spreads over lanes."""

    def __init__(self, output: "Any", backend: "Any", size: int) -> None:
        self._output, self._backend, self._size = output, backend, size
        self._scratch: bytearray | None = None
        self.render = backend.render
        self._configure()

    def __getattr__(self, name: str) -> "Any":
        return getattr(self._output, name)

    def _configure(self) -> None:
        output, levels = self._output, None
        while levels is not output.levels:  # Again, if a callback has changed an option meanwhile.
            levels = output.levels
            self._scratch = scratch = output.stage and (self._scratch or bytearray(self._size))
            self._backend.configure(output, scratch)

    def set(self, name: str, value: "Any") -> None:
        old = self._output.get(name)
        self._output.set(name, value)
        try:
            self._configure()
        except MemoryError:
            self._output.set(name, old)
            raise MemoryError(f"{name} needs {self._size} more bytes of heap; use fewer pixels")


class Parallel(Strip):
    """`lanes` neighboring pins from `first_pin` up, as one strip, lane after lane.

    `count` is the length of every lane, or a list with one length for each. The options are
    those of `Strip`.
    """

    __setitem__ = Strip.__setitem__  # An inherited method takes longer to find.

    def __init__(
        self, first_pin: "Any", lanes: int, count: "int | Sequence[int]", **options: "Any"
    ) -> None:
        platform = _platform()
        _check_lanes(lanes, platform.MAX_LANES)
        first = platform.gpio_number(backends.resolve_pin(first_pin))
        self._open(range(first, first + lanes), count, options)

    @classmethod
    def on_pins(
        cls, pins: "Iterable[Any]", count: "int | Sequence[int]", **options: "Any"
    ) -> "Parallel":
        """A lane on each of `pins`, in that order. Each gap between them costs a machine."""
        parallel = object.__new__(cls)
        parallel._open(pins, count, options)
        return parallel

    def _open(self, pins: "Iterable[Any]", count: "Any", options: "dict[str, Any]") -> None:
        platform = _platform()
        gpios = [platform.gpio_number(backends.resolve_pin(pin)) for pin in pins]
        _check_lanes(len(gpios), platform.MAX_LANES)
        if str(options.get("backend") or "pio").lower() != "pio":
            raise ValueError("Parallel has only the backend 'pio'")
        self._lengths = _lengths(count, len(gpios))
        groups = _groups(gpios, self._lengths, platform.WIDTH)
        total = sum(self._lengths)
        order = options.get("order")
        if order is None:
            order = variants.get(options.get("variant", "any")).order
        order = variants.check_order(order)
        # The backend reorders the channels more cheaply than the output stage would.
        settings: Any = dict(options, order="RGBW"[: len(order)])
        gc.collect()
        try:
            super().__init__((platform, groups, order), total, **settings)
            self._order = order
            return
        except MemoryError:
            scratch = not hasattr(self, "_output") or self._output.stage is not None
        self._buffer = self._output = self._backend = None  # type: ignore[assignment]
        gc.collect()  # Or these imports would cut the free space in two.
        from .backends.replacing import evict
        from .errors import no_memory

        channels = len(order)
        size = (2 if scratch else 1) * total * channels + platform.wire_bytes(groups, channels)
        if not evict([backends.resolve_pin(gpio) for gpio in gpios], size):
            raise no_memory(total, size)
        self._open(gpios, count, options)

    def _create(self, name: "Any", pin: "Any", size: int, variant: variants.Variant) -> "Any":
        platform, groups, order = pin
        gc.collect()
        backend = platform.Backend(groups, bytes(map("RGBW".index, order)), variant)
        self._output = _LaneOutput(self._output, backend, size)  # type: ignore[assignment]
        return backend

    @property
    def lengths(self) -> "tuple[int, ...]":
        """The number of pixels on each lane."""
        return self._lengths


def _start_in_turn(members: "list[Any]") -> None:
    for i in range(len(members)):
        members[i].wait()
    for i in range(len(members)):
        members[i].start()


class Together:
    """Shows separate strips as one: all frames are made first, and then started.

    With PIO on MicroPython they start within a bit's time. Elsewhere they follow each other.
    """

    def __init__(self, *strips: Strip) -> None:
        if not strips or not all(isinstance(strip, Strip) for strip in strips):
            raise TypeError("give one or more strips, as in Together(left, right)")
        if len({id(strip) for strip in strips}) != len(strips):
            raise ValueError("a strip is given twice; give each once")
        self._strips = strips
        self._members = [strip._backend for strip in strips]
        self._start: Any = _start_in_turn
        if all(hasattr(backend, "_feeders") for backend in self._members):
            self._start = _platform().start_together

    def show(self) -> None:
        """As `Strip.show`, for every strip."""
        strips = self._strips
        places = len(strips)
        for i in range(places):
            if strips[i]._showing[0]:  # From a callback: each strip sees to its own frame.
                for j in range(places):
                    strips[j].show()
                return
        try:
            powered = True
            for i in range(places):
                strips[i]._showing[0] = 2  # Tells a shared supply that no show() is cut.
                powered = powered and strips[i]._powered
            for i in range(places):
                strips[i]._send(False)
            self._start(self._members if powered else self._powered_members())
            self._let_go()  # Not in a `finally`, where Ctrl-C could cut the loop short.
        except BaseException:
            self._let_go()
            self._catch_up(0)
            raise
        for i in range(places):
            if strips[i]._showing[2]:
                strips[i]._catch_up()
            if strips[i]._showing[1]:
                strips[i].show()

    def _let_go(self) -> None:
        strips = self._strips
        for i in range(len(strips)):
            strips[i]._showing[0] = False

    def _catch_up(self, first: int) -> None:
        """Gives every strip its turn, though a closed one raises."""
        if first < len(self._strips):
            try:
                self._strips[first]._catch_up()
            finally:
                self._catch_up(first + 1)

    def _powered_members(self) -> "list[Any]":
        return [strip._backend for strip in self._strips if strip._powered]

    @property
    def busy(self) -> bool:
        """True until every strip's frame has latched."""
        for i in range(len(self._members)):  # noqa: SIM110 (a generator would allocate)
            if self._members[i].busy():
                return True
        return False

    def wait(self) -> None:
        for i in range(len(self._strips)):
            self._strips[i].wait()
