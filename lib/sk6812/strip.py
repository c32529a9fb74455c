"""`Strip`: a row of LEDs on one pin."""

from . import backends, variants
from .output import Output
from .pixels import Pixels, check_count

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .timing import Timing


def _option(name: str) -> "Any":
    return property(
        lambda strip: strip._output.get(name), lambda strip, value: strip._output.set(name, value)
    )


class Strip(Pixels):
    """`count` LEDs on `pin`. Set pixels as in a list, then call `show()`."""

    def __init__(
        self,
        pin: "Any",
        count: int,
        *,
        variant: "str | variants.Variant" = "any",
        order: "str | None" = None,
        brightness: float = 1.0,
        gamma: float = 1.0,
        backend: "str | None" = None,
        power_pin: "Any" = None,
        power_active_high: bool = True,
        **options: "Any",
    ) -> None:
        check_count(count)
        self._variant = variant = variants.get(variant)
        self._order = order = variants.check_order(variant.order if order is None else order)
        options["brightness"], options["gamma"] = brightness, gamma
        self._switch = None
        if power_pin is not None:
            from .switch import Switch

            self._switch = Switch(power_pin, power_active_high)
        self._powered = True
        # [inside show(), a callback asked for another frame]. A list is quicker to set than
        # the attributes of a class that has properties.
        self._showing = [False, False]
        try:
            self._output = Output(variant, order, count, options)
            super().__init__(count, len(order))
            self._backend = self._create_backend(backend, pin, count * len(order))
        except MemoryError:
            self._buffer = bytearray()
            needed = self._bytes_needed(count, len(order))
            raise MemoryError(f"{count} pixels need {needed} bytes of heap; use fewer")
        if self._switch and self._switch.pin in self._backend.pins:
            raise ValueError("power_pin is also a data pin; use another")
        backends.claim(self._backend)
        if self._switch:
            try:
                self._switch.set(True)
            except BaseException:
                self.deinit()
                raise

    def _create_backend(self, name: "str | None", pin: "Any", size: int) -> "Any":
        return backends.create(name, pin, size, self._variant)

    def _bytes_needed(self, count: int, channels: int) -> int:
        return 2 * count * channels

    brightness = _option("brightness")
    gamma = _option("gamma")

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
    def busy(self) -> bool:
        """True until the last frame's reset time has passed on the wire."""
        return self._backend.busy()

    def wait(self) -> None:
        """Blocks until the last frame has latched."""
        self._backend.wait()

    def show(self) -> None:
        """Starts this frame once the last one has latched. On PIO it then returns."""
        showing = self._showing
        if showing[0]:
            showing[1] = True  # From a callback: the call that it interrupted sends the frame.
            return
        try:
            showing[0] = True
            self._send(showing)
            if showing[1]:
                self._send(showing)  # Only once, or a quick timer would keep us here for ever.
        finally:
            showing[0] = False

    write = show

    def _send(self, showing: "list[bool]") -> None:
        backend = self._live_backend()
        backend.wait_for_wire()
        showing[1] = False
        self._render(backend)
        if showing[1]:
            self._render_undisturbed(backend)
        if self._powered:
            backend.start()

    def _live_backend(self) -> "Any":
        if self._backend.wire is None:
            raise ValueError("this strip was deinitialized or replaced; create a new one")
        return self._backend

    def _render(self, backend: "Any") -> None:
        self._output.render(backend.wire, self._buffer)

    def _render_undisturbed(self, backend: "Any") -> None:
        """A callback drew during the pass, so the wire buffer may hold parts of two pictures."""
        import machine

        state = machine.disable_irq()
        try:
            self._showing[1] = False
            self._render(backend)
        finally:
            machine.enable_irq(state)

    def off(self) -> None:
        """Finishes the frame, holds data low and cuts the supply. `show()` then sends nothing."""
        self._set_power(False)

    def on(self) -> None:
        """Restores the supply, and sends the last frame that was shown."""
        self._set_power(True)
        self._backend.start()

    def _set_power(self, powered: bool) -> None:
        if not self._switch:
            raise ValueError("this strip has no power_pin; give one to Strip()")
        self._powered = False  # Data into an unpowered LED would feed it through its input.
        self._live_backend().wait()
        self._switch.set(powered)
        self._powered = powered

    def deinit(self) -> None:
        """Finishes the frame, leaves the pin low and frees the hardware. The LEDs stay lit."""
        backends.release(self._backend)

    def __enter__(self) -> "Strip":
        return self

    def __exit__(self, *exception: object) -> None:
        self.deinit()

    def __repr__(self) -> str:
        return (
            f"<{type(self).__name__} of {self._count} {self._order} pixels, {self._variant.name}>"
        )
