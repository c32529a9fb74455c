"""Collects the edges of a pin and hands them to its listeners in batches."""

from typing import Any

import numpy as np
from rp2040py.gpio_pin import GPIOPinState

from ..wire import Listener

_HIGH = GPIOPinState.HIGH


class Tap:
    """A pin counts as high only while it is driven high."""

    def __init__(self, mcu: Any, pin: int) -> None:
        self._gpio, self._clock = mcu.gpio[pin], mcu.clock
        self._listeners: list[Listener] = []
        self._times_ns: list[float] = []
        self._high = self._gpio.value is _HIGH
        self.detach = self._gpio.add_listener(self._record)

    def add(self, listener: Listener) -> None:
        self.flush()
        if self._high:
            listener.feed(np.array([self._clock.nanos], np.float64))
        self._listeners.append(listener)

    def flush(self) -> None:
        if self._times_ns:
            times_ns = np.array(self._times_ns, np.float64)
            self._times_ns.clear()
            for listener in self._listeners:
                listener.feed(times_ns)
        for listener in self._listeners:
            listener.advance(self._clock.nanos)

    def follow_reset(self) -> None:
        """A chip reset releases the pin without telling anyone."""
        self._record(self._gpio.value, None)

    def _record(self, state: object, _previous: object) -> None:
        if (state is _HIGH) is not self._high:
            self._high = not self._high
            self._times_ns.append(self._clock.nanos)
