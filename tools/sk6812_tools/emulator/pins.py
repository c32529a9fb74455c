"""Collects the edges of a pin and hands them to its listeners in batches."""

import numpy as np

from ..wire import Listener


class Tap:
    """One pin that has listeners. A pin counts as high only while it is driven high."""

    def __init__(self, high: bool) -> None:
        self._high = high
        self._listeners: list[Listener] = []
        self._times_ns: list[float] = []

    def record(self, time_ns: float, high: bool) -> None:
        """Notes the pin's level from `time_ns` on. The same level again is no edge."""
        if high != self._high:
            self._high = high
            self._times_ns.append(time_ns)

    def add(self, listener: Listener, now_ns: float) -> None:
        self.flush(now_ns)
        if self._high:
            listener.feed(np.array([now_ns], np.float64))
        self._listeners.append(listener)

    def flush(self, now_ns: float) -> None:
        if self._times_ns:
            times_ns = np.array(self._times_ns, np.float64)
            self._times_ns.clear()
            for listener in self._listeners:
                listener.feed(times_ns)
        for listener in self._listeners:
            listener.advance(now_ns)
