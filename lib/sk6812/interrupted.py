"""Private. Sends the frame of a callback where the `show()` that it interrupted cannot."""

from . import backends
from .clock import sleep_ms

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .strip import Strip

_SENT = 2  # True enough for the interrupted call to make its frame anew.


def send(strip: "Strip", now: bool) -> None:
    (_send_now if now else _send_last)(strip)


def _send_now(strip: "Strip") -> None:
    """For a callback that waits for its frame, as it may never return."""
    showing, backend = strip._showing, strip._backend
    if backend.wire is None or showing[1] == _SENT:
        return
    if not showing[0]:
        strip.show()
        return
    # The interrupted call may have begun or ended a frame, and not yet noted the time.
    backend.wait()
    sleep_ms(strip.variant.reset_us // 1000 + 1)
    backends._open = backends._open[:]  # Or have set up channels that it is about to start.
    try:
        strip._send(strip._powered)
    finally:
        showing[1] = showing[1] or _SENT


def _send_last(strip: "Strip") -> None:
    """For a callback that has interrupted the second frame too. Others cannot interrupt this."""
    if backends.identify()[0] == "micropython":
        from micropython import schedule  # type: ignore[attr-defined]

        try:
            schedule(_show_if_asked, strip)
        except RuntimeError:
            pass  # The queue is full of callbacks. `wait()` still sends the frame.


def _show_if_asked(strip: "Strip") -> None:
    if strip._showing[1] and strip._backend.wire is not None:
        strip.show()
