"""A level shifter of one transistor, between a pin and what listens to it."""

from numpy.typing import ArrayLike

from .edges import Listener, as_times


class Inverter:
    """Hands `listener` the flips of a line that is low while the pin is high.

    The pin starts low, and so the line high. LEDs ignore that, as no pulse comes with it, so the
    listener's line counts as low until the pin has first risen.
    """

    def __init__(self, listener: Listener) -> None:
        self._listener = listener
        self._has_risen = False

    def feed(self, times_ns: ArrayLike) -> None:
        """Takes the `times_ns` of the pin's next flips."""
        times = as_times(times_ns)
        if times.size and not self._has_risen:
            times, self._has_risen = times[1:], True
        if times.size:
            self._listener.feed(times)

    def advance(self, now_ns: float) -> None:
        """Learns that there was no further flip before `now_ns`."""
        self._listener.advance(now_ns)
