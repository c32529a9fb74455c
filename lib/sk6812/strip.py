"""`Strip`: a row of LEDs on one pin."""

from . import _backends, _kernels, _platform, variants
from ._output import Adjustable, Output
from ._output.sender import Sender

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    from ._backends import Backend
    from .timing import Timing


class Strip(Adjustable):
    """`count` LEDs on `pin`. Set pixels as in a list, then call `show()`.

    - `pin`: a GPIO number, the platform's own pin object, or an SPI bus.
    - `count`: 1 to 65535 pixels.
    - `variant`: the part, by name or as a `Variant`. It sets the pulses and the default order.
    - `order`: the dies on the wire, in any arrangement of "RGB" or "RGBW". For other whites it is
      "W", "WWW", or an arrangement of "WCA" or "RGBWC", with W warm, C cool and A amber. For pixels
      that differ it is up to 64 runs, as in `[("GRB", 1), ("GRBW", 29)]`. You always give colors as
      R, G, B, W, and `channels` is 4 if there is any white die, else 3.
    - `backend`: "pio", "bitstream", "spi" or "neopixel_write", in place of the board's best.
    - `power_pin`: a pin that switches the strip's supply. It is turned on at once, and keeps its
      level after `deinit()`.
    - `power_active_high`: whether a high level on that pin means on.
    - `invert`: the pin idles high and pulses low, for a level shifter of one transistor.

    `brightness`, `gamma`, `max_ma` and the further `options` are the settable attributes of those
    names. They take effect at the next `show()`, and change no pixel.
    """

    def __init__(
        self,
        pin: "Any",
        count: int,
        *,
        variant: "str | variants.Variant" = "any",
        order: "str | Sequence[tuple[str, int]] | None" = None,
        brightness: float = 1.0,
        gamma: float = 1.0,
        max_ma: "Any" = None,
        backend: "str | None" = None,
        power_pin: "Any" = None,
        power_active_high: bool = True,
        invert: bool = False,
        **options: "Any",
    ) -> None:
        self._check_count(count)
        self._variant = variants.get(variant)
        self._order: "Any" = variants.check_order(self._variant.order if order is None else order)
        options = dict(brightness=brightness, gamma=gamma, max_ma=max_ma, **options)
        try:
            self._output = self._make_output(count)
            self._output.configure(options)
            chosen = self._make_buffers(pin, count, backend, invert)
        except MemoryError:
            import gc

            # Free the pixels first, or the error's text would be loaded into the middle of the
            # free heap, and leave no long run for a second try.
            self._buffer = bytearray()
            gc.collect()
            from ._base.errors import no_memory
            from ._base.orders import buffer_bytes, runs_of

            raise no_memory(count, buffer_bytes(runs_of(self._order, count)))
        self._frame_sender = Sender(self, self._buffer, self._output, chosen)
        # The hardware is claimed last, so that a bad argument leaves an old strip on the pin alone.
        if power_pin is None:
            _backends.claim(chosen)
        else:
            from ._output.switch import attach

            attach(self._frame_sender, power_pin, power_active_high)
        if _platform.on_leds:
            _platform.on_leds(chosen.pins, self._variant, self._order, True, invert)

    @staticmethod
    def _check_count(count: "Any") -> None:
        if not (isinstance(count, int) and 0 < count <= 65535):
            from ._base.errors import bad_count

            raise bad_count(count)

    def _make_output(self, count: int) -> Output:
        if "R" in self._order and len(self._order) < 5:
            return Output(self._variant, self._order, count)
        from ._output import options, run  # noqa: F401 (innermost first, to spare the stack)
        from ._output.mixed import MixedOutput

        return MixedOutput(self._variant, self._order, count)

    def _make_buffers(
        self, pin: "Any", count: int, backend: "str | None", invert: bool
    ) -> "Backend":
        """Makes the pixels, and returns a backend that is not yet open."""
        super().__init__(count, len(self._output.order))
        return _backends.create(backend, pin, self._output.wire_size, self._variant, invert)

    __setitem__ = _kernels.set_pixel  # Named again, as inheriting it adds a tenth to a store.

    @property
    def variant(self) -> variants.Variant:
        """The part whose limits the pulses meet."""
        return self._variant

    @property
    def order(self) -> "Any":
        """The order of the dies on the wire: text, or a tuple of runs."""
        return self._order

    @property
    def timing(self) -> "Timing":
        """The pulses that the pin makes, and their margin."""
        return self._frame_sender.backend.timing

    @property
    def current_ma(self) -> float:
        """An estimate of what the LEDs draw when they show the present pixels."""
        from ._output.limit import estimate_ma

        return estimate_ma(self._output, self._buffer)

    @property
    def busy(self) -> bool:
        """True until the last frame's reset time has passed on the wire."""
        return self._frame_sender.backend.busy()

    def show(self) -> None:
        """Starts this frame once the last one has latched.

        On PIO it then returns, and later writes never change the frame in flight. Other backends
        block until it is sent.
        """
        self._frame_sender.show()

    def write(self) -> None:
        """The same as `show()`."""
        self.show()

    def wait(self) -> None:
        """Blocks until the last frame has latched. Call it before a sleep, reset or new clock."""
        self._frame_sender.wait()

    def off(self) -> None:
        """Finishes the frame, holds data idle and cuts the supply. `show()` then sends nothing.

        It needs a `power_pin`. Strips on one power pin go off and on together.
        """
        from ._output.switch import set_power

        set_power(self._frame_sender, False)

    def on(self) -> None:
        """Restores the supply, waits 10 ms, and sends the last frame that was shown."""
        from ._output.switch import set_power

        set_power(self._frame_sender, True)

    def deinit(self) -> None:
        """Finishes the frame and frees the hardware. The LEDs stay lit.

        The pin stays at its idle level, but for CircuitPython on chips other than the RP2040 and
        RP2350. It is safe to call twice, and `with` calls it at the end.
        """
        self._frame_sender.close()

    def __enter__(self) -> "Strip":
        return self

    def __exit__(self, *_: object) -> None:
        self.deinit()

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self._count} {self._order} {self._variant.name}>"
