"""Private. The one owner of a strip's frame, from `show()` until the backend has it."""

from .. import _backends, _platform

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .._backends import Backend
    from . import Output


class Sender:
    """Makes each frame with the output's pass, and starts it on the backend.

    There are four ways of sending: `show`, `send_requested`, `send_dimmed` and `obey_switch`.
    `Together` does what `show` does for several at once, with `set_grouped` and `make_frame`.

    On MicroPython a timer or pin callback can interrupt any of them at any branch, and use the
    same strip. It runs to its end before the interrupted call goes on, so it cannot wait for a
    lock. Instead, while `sending` is true, it leaves a note for the call that it interrupted:

        a callback calls  and sets            so the interrupted call
        ----------------  ------------------  ------------------------------------------------
        show()            frame_requested,    makes its frame again, from the newest pixels.
                          outdated
        wait(), deinit()  outdated, once it   makes its frame again, as the callback has
        after show()      has sent the frame  written to the wire buffer.
        off(), on()       switch_requested    switches the supply once its frame has started.
        deinit(), Strip() backend.wire: None  starts nothing more, and raises ValueError.

    `wait()` and `deinit()` cannot leave the frame to the interrupted call, because the callback
    may go on to sleep or reset. While `sending` is false, each call simply does its work.

    `sending` is reset in `try` and again in `except`, as Ctrl-C can skip a `finally` by striking
    on its first line. The methods on the way from `show` keep their locals and stack within 11
    words, because MicroPython takes a larger frame from the heap, which costs up to 0.4 ms.
    """

    def __init__(
        self, strip: "Any", pixels: bytearray, output: "Output", backend: "Backend"
    ) -> None:
        self.strip, self.pixels, self.output, self.backend = strip, pixels, output, backend
        self.sending = False
        self.grouped = False  # `sending` is true because `Together` is showing this strip.
        self.frame_requested = False  # A callback called `show()`, and its frame is not yet made.
        self.outdated = False  # A callback called `show()` or wrote to the wire: send again.
        self.switch_requested = False  # `on()` or `off()` was called, and is yet to be obeyed.
        self.switch: "Any" = None  # The power pin, if there is one.
        self.powered = True  # While false, frames are made but not started.
        output.attach(self)

    def show(self) -> None:
        """Sends the pixels as they are now."""
        if self.sending:
            self.frame_requested = self.outdated = True
            return
        second_try = False
        while True:
            try:
                self.sending = True
                self.make_frame()
                if self.powered:
                    self.backend.start()
                self.sending = False
            except BaseException:
                self.sending = False
                self.catch_up()
                raise
            if self.switch_requested:
                self.catch_up()
            if not self.outdated:
                return
            if second_try:  # A quick timer would keep us in this loop for ever.
                return self._show_later()
            second_try = True

    def make_frame(self) -> None:
        """Turns the pixels into the bytes of the backend's wire buffer."""
        wire = self.backend.wire
        if wire is None:
            self.catch_up()  # Raises, as the strip is closed.
        self.backend.wait_for_wire()
        self.frame_requested = self.outdated = False
        self.output.current.render(wire, self.pixels)
        if self.outdated and _platform.implementation == "micropython":
            self._make_frame_undisturbed(wire)

    def _make_frame_undisturbed(self, wire: bytearray) -> None:
        """A callback drew during the pass, so `wire` may hold parts of two pictures."""
        from machine import disable_irq, enable_irq

        state = disable_irq()
        try:
            self.frame_requested = self.outdated = False
            self.output.current.render(wire, self.pixels)
        finally:
            enable_irq(state)

    def _show_later(self) -> None:
        """Queues the frame as a callback of our own, which other callbacks cannot interrupt."""
        if _platform.implementation == "micropython":
            from micropython import schedule  # type: ignore[attr-defined]

            try:
                schedule(Sender.show_if_outdated, self)
            except RuntimeError:
                pass  # The queue is full. `wait()` still sends the frame.

    def show_if_outdated(self) -> None:
        """Sends the frame that a callback asked for while this sender was otherwise engaged."""
        if self.outdated and self.is_open():
            self.strip.show()  # A subclass may have its own.

    def wait(self) -> None:
        if self.frame_requested:
            self.send_requested()
        self.backend.wait()

    def close(self) -> None:
        if self.frame_requested:
            self.send_requested()
        _backends.release(self.backend)

    def send_requested(self) -> None:
        """Sends the requested frame now, even from a callback that has interrupted a send."""
        if not self.is_open():
            return
        if not self.sending:
            return self.strip.show()
        from .._base.clock import sleep_ms

        # The interrupted call may have started a frame and not yet noted the time, so the backend
        # may end its wait too soon. It may also have armed DMA, which it must now not trigger.
        self.backend.wait()
        sleep_ms(self.output.variant.reset_us // 1000 + 1)
        _backends.note_disturbance()
        try:
            self.make_frame()
            if self.powered:
                self.backend.start()
        finally:
            self.outdated = True

    def send_dimmed(self, share: int) -> None:
        """Sends the last frame again, held to `share` of a supply that another strip needs."""
        in_group, backend, wire = self.sending, self.backend, self.backend.wire
        if not in_group:
            self.frame_requested = self.outdated = False
        try:
            self.sending = True
            if wire is not None:
                backend.wait_for_wire()
                current: Any = self.output.current
                if current.limit:  # Unless a callback has just taken the strip off the supply.
                    current.dim(wire, share)
                if self.powered:
                    backend.start()
            self.sending = in_group
        except BaseException as error:
            self.sending = in_group
            # If a callback has closed this strip, that is no error of the strip being shown.
            if self.is_open() or not isinstance(error, Exception):
                raise
        finally:
            if not in_group:
                self.obey_switch()
        if not in_group:
            self.show_if_outdated()

    def obey_switch(self) -> None:
        """Follows the power pin, if it was told to change. Power brings back the last frame."""
        while self.switch_requested:
            try:
                self.sending, self.switch_requested = True, False
                self.powered = False  # Data into an unpowered LED would feed it through its input.
                self.backend.wait()
                self.powered = self.switch.settle()
                if self.powered and self.is_open():
                    self.backend.start()
                self.sending = False
            except BaseException:
                self.sending = False
                self.catch_up()
                raise

    def switch_when_free(self) -> None:
        """Obeys the power pin now, unless we have interrupted a send, which then will."""
        if not self.sending:
            self.frame_requested = self.outdated = False
            self.obey_switch()
            self.show_if_outdated()

    def set_grouped(self, grouped: bool) -> None:
        self.sending = self.grouped = grouped

    def catch_up(self) -> None:
        """After a send: follows the power pin, and raises if a callback has closed the strip."""
        self.obey_switch()
        if not self.is_open():
            from .._base.errors import closed

            raise closed()

    def is_open(self) -> bool:
        return self.backend.wire is not None

    def deserves_more_current(self) -> bool:
        """Whether the last frame was dimmed for a shared supply that has more to give by now."""
        limit = self.output.current.limit
        return limit is not None and limit.is_dimmed_too_much()
