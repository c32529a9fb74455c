"""`Strip`: a row of LEDs on one pin."""

from . import backends, variants
from .output import Output
from .pixels import Pixels

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .timing import Timing


class _Option:
    """A setting that the output stage keeps. Half the size of a property."""

    def __init__(self, name: str) -> None:
        self.name = name

    def __get__(self, strip: "Any", _: object = None) -> "Any":
        return self if strip is None else strip._output.get(self.name)

    def __set__(self, strip: "Any", value: "Any") -> None:
        strip._output.set(self.name, value)


class Strip(Pixels):
    """`count` LEDs on `pin`. Set pixels as in a list, then call `show()`.

    The further options are the settable attributes below, from `level` on.
    """

    brightness = _Option("brightness")
    gamma = _Option("gamma")
    level = _Option("level")
    max_ma = _Option("max_ma")
    white = _Option("white")
    white_die = _Option("white_die")
    correction = _Option("correction")
    white_point = _Option("white_point")
    dither = _Option("dither")
    keep_lit = _Option("keep_lit")

    def __init__(
        self,
        pin: "Any",
        count: int,
        *,
        variant: "str | variants.Variant" = "any",
        order: "str | None" = None,
        brightness: float = 1.0,
        gamma: float = 1.0,
        max_ma: "Any" = None,
        backend: "str | None" = None,
        power_pin: "Any" = None,
        power_active_high: bool = True,
        **options: "Any",
    ) -> None:
        if not (isinstance(count, int) and 0 < count <= 65535):
            from .errors import bad_count

            raise bad_count(count)
        self._variant = variant = variants.get(variant)
        self._order = order = variants.check_order(variant.order if order is None else order)
        options["brightness"], options["gamma"] = brightness, gamma
        if max_ma is not None:
            options["max_ma"] = max_ma
        self._switch: "Any" = None
        self._powered = True
        # [inside show(), a callback asked for another frame, what its off() or on() left to do].
        # A list is quicker to set than the attributes of a class that has descriptors.
        self._showing: list[Any] = [False, False, None]
        size = count * len(order)
        try:
            self._output = Output(variant, order, count, options, self)
            super().__init__(count, len(order))
            self._backend = self._create(backend, pin, size, variant)
        except MemoryError:
            import gc

            self._buffer = bytearray()
            gc.collect()  # Or the message would cut the free space in two.
            from .errors import no_memory

            raise no_memory(count, 2 * size)
        if power_pin is None:
            backends.claim(self._backend)
        else:
            from .switch import attach

            attach(self, power_pin, power_active_high)

    _create = staticmethod(backends.create)
    __setitem__ = Pixels.__setitem__  # An inherited method takes 3 us longer to find.

    @property
    def variant(self) -> variants.Variant:
        return self._variant

    @property
    def order(self) -> str:
        """The order of the channels on the wire."""
        return self._order

    @property
    def timing(self) -> "Timing":
        """The pulses that the pin makes, and their margin."""
        return self._backend.timing

    @property
    def current_ma(self) -> float:
        """An estimate of what the LEDs draw when they show the present pixels."""
        return self._output.current_ma(self._buffer)

    @property
    def busy(self) -> bool:
        """True until the last frame's reset time has passed on the wire."""
        return self._backend.busy()

    def wait(self) -> None:
        """Blocks until the last frame has latched."""
        if self._showing[1]:
            self._rescue(True)
        self._backend.wait()

    def show(self) -> None:
        """Starts this frame once the last one has latched. On PIO it then returns."""
        # Each function on this path keeps its locals and stack within 11 words, and this one has
        # none to spare. MicroPython borrows any more from the heap, in up to 0.4 ms.
        if self._showing[0]:
            self._showing[1] = True  # From a callback: the call that it cut sends the frame.
            return
        last = False
        while True:
            try:
                self._showing[0] = True
                self._send(self._powered)
                self._showing[0] = False
            except BaseException:
                self._showing[0] = False
                self._catch_up()
                raise
            if self._showing[2]:
                self._catch_up()
            if not self._showing[1]:
                return
            if last:  # Or a quick timer would keep us here for ever.
                return self._rescue(False)
            last = True

    def write(self) -> None:
        """The same as `show()`."""
        self.show()

    def _rescue(self, now: bool) -> None:
        from .interrupted import send

        send(self, now)

    def _catch_up(self) -> None:
        """Switches the supply if a callback has asked for it, and raises if the strip is closed."""
        if self._showing[2]:
            self._showing[2](self)
        if self._backend.wire is None:
            from .errors import closed

            raise closed()

    def _send(self, start: bool) -> None:
        showing, backend = self._showing, self._backend
        wire = backend.wire
        if wire is None:
            self._catch_up()
        backend.wait_for_wire()
        showing[1] = False
        self._output.render(wire, self._buffer)
        if showing[1] and backends.identify()[0] == "micropython":
            self._render_undisturbed(wire)
        if start:
            backend.start()

    def _render_undisturbed(self, wire: bytearray) -> None:
        """A callback drew during the pass, so `wire` may hold parts of two pictures."""
        from machine import disable_irq, enable_irq

        state = disable_irq()
        try:
            self._showing[1] = False
            self._output.render(wire, self._buffer)
        finally:
            enable_irq(state)

    def off(self) -> None:
        """Finishes the frame, holds data low and cuts the supply. `show()` then sends nothing."""
        from .switch import set_power

        set_power(self, False)

    def on(self) -> None:
        """Restores the supply, and sends the last frame that was shown."""
        from .switch import set_power

        set_power(self, True)

    def deinit(self) -> None:
        """Finishes the frame, leaves the pin low and frees the hardware. The LEDs stay lit."""
        if self._showing[1]:
            self._rescue(True)
        backends.release(self._backend)

    def __enter__(self) -> "Strip":
        return self

    def __exit__(self, *_: object) -> None:
        self.deinit()

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self._count} {self._order} {self._variant.name}>"
