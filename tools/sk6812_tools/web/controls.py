"""The buttons and sliders of every open page."""

import secrets
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ..sim.analog import Source
from .messages import Positions


class Controls:
    """A button is down while any page holds it. Like a knob, a slider stays where it was left."""

    def __init__(self) -> None:
        self.buttons: set[Source] = set()
        self.sliders: set[Source] = set()
        """The inputs that scripts have set up. A page can work no others."""
        self._held: dict[str, set[int]] = {}
        self._levels: dict[Source, float] = {}
        self._listener: Callable[[Positions], object] = lambda _: None
        self._lock = threading.Lock()

    def connect(self, listener: Callable[[Positions], object]) -> None:
        """Tells `listener`, in place of the last one, the positions now and after each change."""
        with self._lock:
            self._listener = listener
            self._announce()

    @contextmanager
    def open_page(self) -> Iterator[str]:
        """Gives a name for a page's requests. At the block's end, its buttons are let go."""
        page = secrets.token_hex(16)
        with self._lock:
            self._held[page] = set()
        try:
            yield page
        finally:
            with self._lock:
                if self._held.pop(page):
                    self._announce()

    def apply(self, request: object) -> None:
        """Takes a page's request, or raises ValueError."""
        with self._lock:
            match request:
                case {"page": str(page)} if page not in self._held:
                    raise ValueError("that page is not open")
                case {"page": str(page), "pin": int(pin), "held": bool(held)}:
                    if pin not in self.buttons:
                        raise ValueError("that pin has no button")
                    (self._held[page].add if held else self._held[page].discard)(pin)
                case {"page": str(), "pin": int() | str() as at, "level": int() | float() as level}:
                    if at not in self.sliders or not 0 <= level <= 1:
                        raise ValueError("give a pin that has a slider, and a level from 0 to 1")
                    self._levels[at] = level
                case _:
                    raise ValueError("give a page and a pin, with held or with a level")
            self._announce()

    def _announce(self) -> None:
        self._listener(Positions(frozenset().union(*self._held.values()), dict(self._levels)))
