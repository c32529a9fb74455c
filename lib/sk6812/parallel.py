"""Many lines at once: `Parallel` for lanes that act as one strip, `Together` for separate ones."""

import gc

from . import _backends, _kernels, _platform
from ._output.lanes import LaneOutput, group_lanes
from ._pixels import Pixels
from .strip import Strip

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence
    from typing import Any


__all__ = ["Parallel", "Together"]


def _lane_modules() -> "tuple[Any, Any]":
    """This board's backend for lanes, and the module that spreads a frame for it."""
    if _platform.chip() == "pc":
        from ._base.errors import no_leds

        raise no_leds()
    if not _platform.chip().startswith("rp2"):
        raise OSError("Parallel needs the PIO of an RP2040 or RP2350; use a Strip for each pin")
    # The buffers need most of the heap, in two pieces. Collecting often makes small objects fill
    # the gaps that there are, where they would else cut the free space in two.
    gc.collect()
    if _platform.implementation == "micropython":
        threshold = gc.threshold()  # type: ignore[attr-defined]
        try:
            gc.threshold(1024)  # type: ignore[attr-defined]
            from ._backends import rp2_lanes
            from ._output import lanes_micropython
        finally:
            gc.threshold(threshold)  # type: ignore[attr-defined]
        return rp2_lanes, lanes_micropython
    from ._backends import circuitpython_lanes
    from ._output import lanes_circuitpython

    return circuitpython_lanes, lanes_circuitpython


def _check_lanes(lanes: int, most: int) -> None:
    if not isinstance(lanes, int):
        raise TypeError("lanes must be a whole number")
    if not 1 <= lanes <= most:
        raise ValueError(f"{lanes} lanes are out of range; use 1 to {most}")


class Parallel(Strip):
    """`lanes` neighboring pins from `first_pin` up, as one strip, lane after lane.

    `count` is the length of every lane, or a list with one length for each. The `options` are
    those of `Strip`, but `order` is one arrangement of RGB or RGBW.
    """

    _output: LaneOutput
    __setitem__ = _kernels.set_pixel  # As in `Strip`.

    def __init__(
        self, first_pin: "Any", lanes: int, count: "int | Sequence[int]", **options: "Any"
    ) -> None:
        wiring, _ = _lane_modules()
        _check_lanes(lanes, wiring.MAX_LANES)
        first = wiring.gpio_number(_platform.resolve_pin(first_pin))
        self._open(range(first, first + lanes), count, options)

    @classmethod
    def on_pins(
        cls, pins: "Iterable[Any]", count: "int | Sequence[int]", **options: "Any"
    ) -> "Parallel":
        """A lane on each of `pins`, in that order. Each gap between them costs a state machine.

        `count` and `options` are as for `Parallel`.
        """
        parallel = object.__new__(cls)
        parallel._open(pins, count, options)
        return parallel

    @property
    def lengths(self) -> "tuple[int, ...]":
        """The number of pixels on each lane."""
        return self._lengths

    def _open(self, pins: "Iterable[Any]", count: "Any", options: "dict[str, Any]") -> None:
        wiring, spreading = _lane_modules()
        pins = [_platform.resolve_pin(pin) for pin in pins]
        gpios = [wiring.gpio_number(pin) for pin in pins]
        _check_lanes(len(gpios), wiring.MAX_LANES)
        if str(options.get("backend") or "pio").lower() != "pio":
            raise ValueError("Parallel has only the backend 'pio'")
        self._lengths = self._checked_lengths(count, len(gpios))
        self._groups = group_lanes(gpios, self._lengths, wiring.WIDTH)
        total = sum(self._lengths)
        threshold = gc.threshold() if hasattr(gc, "threshold") else None
        while True:
            gc.collect()
            self._copies = 2  # Of the frame, beside the wire buffer: the pixels, and a scratch one.
            try:
                return super().__init__(pins[0], total, **options)
            except MemoryError:
                channels = len(self._order)
            finally:
                if threshold is not None:  # `_make_output` may have changed it.
                    gc.threshold(threshold)  # type: ignore[attr-defined]
            self._buffer = self._output = self._frame_sender = None  # type: ignore[assignment]
            size = self._copies * total * channels + spreading.heap_bytes(self._groups, channels)
            _close_old_strips(pins, total, size)

    def _checked_lengths(self, count: "Any", lanes: int) -> "tuple[int, ...]":
        lengths = tuple(count) if isinstance(count, (tuple, list)) else (count,) * lanes
        if len(lengths) != lanes:
            raise ValueError(
                f"count has {len(lengths)} lengths; give one for each of {lanes} lanes"
            )
        for length in lengths:
            self._check_count(length)
        if sum(lengths) > 65535:
            raise ValueError(f"the lanes hold {sum(lengths)} pixels in all; use at most 65535")
        return lengths

    def _make_output(self, count: int) -> LaneOutput:
        if "R" not in self._order or len(self._order) > 4:
            raise ValueError("lanes take one order of RGB or RGBW; use a Strip for each pin")
        # The pass keeps the channels as they are, because the spreader reorders them.
        output = LaneOutput(self._variant, "RGBW"[: len(self._order)], count)
        if _platform.implementation == "micropython":
            from ._output.lanes_micropython import heap_bytes

            size = 2 * output.wire_size + heap_bytes(self._groups, len(self._order))
            output.is_large = size > (gc.mem_free() + gc.mem_alloc()) // 2  # type: ignore[attr-defined]
        if output.is_large:
            # What the options load would else lie scattered among its garbage. On a Pico, that
            # takes 8 KB from the long run that the buffers need.
            gc.threshold(4096)  # type: ignore[attr-defined]
        return output

    def _make_buffers(self, pin: "Any", count: int, backend: "str | None", invert: bool) -> "Any":
        """As in `Strip`, with a backend for the pins of all `_groups`."""
        wiring, spreading = _lane_modules()
        groups, channels = self._groups, len(self._order)
        color_pass = self._output.current
        # This loads any further code now, while there is room to compile it.
        if color_pass.bytewise or self._output.direct_class(color_pass):
            self._copies = 1
        gc.collect()
        Pixels.__init__(self, count, channels)
        machines = [(each.gpio, len(each.lengths), max(each.lengths) * channels) for each in groups]
        gc.collect()
        lanes = wiring.Backend(machines, self._variant)
        if invert is not False:
            from ._backends.inverted import turn_over

            turn_over(lanes, invert)
        order = bytes(map("RGBW".index, self._order))
        self._output.spread_with(spreading.Spreader(groups, order, lanes))
        return lanes


def _close_old_strips(pins: "list[Any]", count: int, size: int) -> None:
    """Closes the old strips on `pins` if `size` bytes may then fit. Else it raises."""
    gc.collect()
    olds = [old for old in _backends.opened if any(pin in old.pins for pin in pins)]
    wires = [old.wire for old in olds]
    held = sum(sum(map(len, wire)) if isinstance(wire, list) else len(wire) for wire in wires)
    # With its pixels and their scratch copy, a strip holds up to three times its wire buffer.
    if not olds or size > gc.mem_free() + 3 * held:  # type: ignore[attr-defined]
        from ._base.errors import no_memory

        raise no_memory(count, size)
    for old in olds:
        _backends.release(old)


def _start_in_turn(backends: "list[Any]") -> None:
    for backend in backends:
        backend.wait()
    for backend in backends:
        backend.start()


class Together:
    """Shows separate `strips` as one: all frames are made first, and then started.

    With PIO on MicroPython they start within a bit's time. Elsewhere they follow each other.
    """

    def __init__(self, *strips: Strip) -> None:
        if not strips or not all(isinstance(strip, Strip) for strip in strips):
            raise TypeError("give one or more strips, as in Together(left, right)")
        if len({id(strip) for strip in strips}) != len(strips):
            raise ValueError("a strip is given twice; give each once")
        self._senders = [strip._frame_sender for strip in strips]
        self._backends = [sender.backend for sender in self._senders]
        self._start: Any = _start_in_turn
        if all(hasattr(backend, "feeders") for backend in self._backends):
            from ._backends.rp2_lanes import start_together

            self._start = start_together

    def show(self) -> None:
        """As `Strip.show`, for every strip."""
        senders, all_powered = self._senders, True
        for sender in senders:
            if sender.sending:  # We are in a callback, so each strip sees to its own frame.
                for each in senders:
                    each.strip.show()
                return
        try:
            for sender in senders:
                sender.set_grouped(True)
                all_powered = all_powered and sender.powered
            for sender in senders:
                sender.make_frame()
            self._start(self._backends if all_powered else self._powered_backends())
            self._leave()  # Not in a `finally`, where Ctrl-C could cut it short.
        except BaseException:
            self._leave()
            self._catch_up(0)
            raise
        for sender in senders:  # Do what callbacks have asked for meanwhile.
            if sender.switch_requested:
                sender.catch_up()
            if sender.outdated:
                sender.strip.show()

    def _powered_backends(self) -> "list[Any]":
        return [sender.backend for sender in self._senders if sender.powered]

    def _leave(self) -> None:
        for sender in self._senders:
            sender.set_grouped(False)

    def _catch_up(self, first: int) -> None:
        """Lets every strip from `first` on catch up, even though a closed one raises."""
        if first < len(self._senders):
            try:
                self._senders[first].catch_up()
            finally:
                self._catch_up(first + 1)

    @property
    def busy(self) -> bool:
        """True until every strip's frame has latched."""
        for backend in self._backends:  # noqa: SIM110 (a generator would allocate)
            if backend.busy():
                return True
        return False

    def wait(self) -> None:
        """Blocks until every strip's frame has latched."""
        for sender in self._senders:
            sender.strip.wait()
