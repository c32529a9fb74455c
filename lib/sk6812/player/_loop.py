"""Private. Frames at a steady rate: in a loop, in an asyncio task, or a step at a time."""

from .._base.checks import whole
from .._base.clock import WRAP, sleep_ms, ticks_ms

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Coroutine
    from typing import Any

LONGEST_MS = 86_400_000


class Loop:
    """Decides when a frame is due, has a subclass draw it in `_advance`, and shows `strips`."""

    timekeeper: "Any" = None
    """A `Timekeeper` that is polled before each frame, or None. `open_player` sets it."""

    def __init__(self, strips: "tuple[Any, ...]", fps: int) -> None:
        self._strips = strips
        self.fps = fps
        self._frame_ms = self._due_ms = ticks_ms()
        self._unshown = False  # A frame has been drawn, and waits for the strips.
        self._stopped = False
        self._left_ms = -1  # How long this run goes on; negative if it has no end.
        self._first = True  # The next frame is the first of a run, and so is due at once.

    @property
    def fps(self) -> int:
        """Frames a second, from 1 to 1000.

        If frames are late, some are dropped and effects keep time.
        """
        return self._fps

    @fps.setter
    def fps(self, fps: int) -> None:
        self._fps = whole("fps", fps, 1, 1000)
        self._spare = 0

    def _advance(self, elapsed_ms: int) -> None:
        """Draws the picture that is `elapsed_ms` later than the last."""
        raise NotImplementedError

    def _wait_ms(self, now_ms: int) -> int:
        """The time until the next frame is due, or 0 if that has passed."""
        wait_ms = self._due_ms - now_ms & WRAP
        return wait_ms if wait_ms <= 1000 else 0  # A time in the past wraps to a huge wait.

    def _draw(self, now_ms: int) -> None:
        # The remainder carries over, so that 60 frames take 1000 ms and not 960.
        spare = self._spare + 1000
        interval_ms, self._spare = spare // self._fps, spare % self._fps
        if self._first or now_ms - self._due_ms & WRAP >= interval_ms:
            self._due_ms = now_ms  # Drop the missed frames, as catching up would show as a burst.
        self._due_ms = self._due_ms + interval_ms & WRAP
        elapsed_ms, self._frame_ms = now_ms - self._frame_ms & WRAP, now_ms
        if self._left_ms > 0 and not self._first:
            self._left_ms = max(self._left_ms - elapsed_ms, 0)
        self._first = False
        if self.timekeeper:
            self.timekeeper.poll()
        self._advance(elapsed_ms)
        self._unshown = True

    def _busy(self) -> bool:
        for strip in self._strips:  # noqa: SIM110 - any() would allocate a generator.
            if strip.busy:
                return True
        return False

    def _step(self, block: bool) -> int:
        """Draws a frame if one is due, and shows it. Returns the ms until there is more to do.

        Without `block`, it leaves the showing to a later call while a strip is busy.
        """
        if not self._unshown:
            now_ms = ticks_ms()
            wait_ms = self._wait_ms(now_ms)
            if wait_ms and not self._first:
                return wait_ms
            self._draw(now_ms)
        if not block and self._busy():
            return 1
        self._unshown = False
        for strip in self._strips:
            strip.show()
        return self._wait_ms(ticks_ms())

    def step(self) -> int:
        """Shows a frame if one is due, without waiting. Returns the ms until it has more to do.

        Call it from a loop of your own.
        """
        # Draw only once the frame can be shown. Drawn sooner, it could be old by the next call.
        if self._busy():
            return self._wait_ms(ticks_ms()) or 1
        return self._step(True)

    def _begin(self, duration_ms: "int | None") -> None:
        endless = duration_ms is None
        self._left_ms = -1 if endless else whole("duration_ms", duration_ms, 0, LONGEST_MS)
        self._unshown = self._stopped = False
        self._first = True

    def _done(self) -> bool:
        return self._stopped or not (self._left_ms or self._unshown)

    def run(self, duration_ms: "int | None" = None) -> None:
        """Plays until `stop()`, or until it has shown the frame for `duration_ms` from now."""
        self._begin(duration_ms)
        while True:
            wait_ms = self._step(True)
            if self._done():
                return
            sleep_ms(wait_ms)

    def run_async(self, duration_ms: "int | None" = None) -> "Coroutine[Any, Any, None]":
        """`run(duration_ms)` as a coroutine for `asyncio`.

        Other tasks run between frames and, on PIO, while a frame goes out.
        """
        # Begin here and not in the task, where it would undo a `stop()` that came before its turn.
        self._begin(duration_ms)
        return self._task()

    async def _task(self) -> None:
        import asyncio

        # Prefer a board's `sleep_ms`, because the float that `sleep` takes would be allocated.
        pause = getattr(asyncio, "sleep_ms", None) or (lambda ms: asyncio.sleep(ms / 1000))
        while not self._stopped:
            wait_ms = self._step(False)
            if self._done():
                return
            await pause(wait_ms)

    def stop(self) -> None:
        """Ends `run` or `run_async`, from a callback or another task. The LEDs stay as they are."""
        self._stopped = True
