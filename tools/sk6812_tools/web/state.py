"""What the pages show."""

import json
import threading
from typing import Any

_KEPT_CHARACTERS = 20_000


class State:
    """Named parts, of which only the newest value is kept.

    Nothing is queued for a page, so a slow one skips values, and holds up neither the script nor
    another page.
    """

    def __init__(self) -> None:
        self._parts: dict[str, tuple[int, Any]] = {}  # With the version that last changed each.
        self._version = 0
        self._changed = threading.Condition()

    def publish(self, **parts: Any) -> None:
        """Pages get these together. A value must not be changed afterwards."""
        with self._changed:
            self._version += 1
            self._parts |= {name: (self._version, value) for name, value in parts.items()}
            self._changed.notify_all()

    def add_output(self, text: str) -> None:
        """Appends to the part "output", which keeps only its end."""
        with self._changed:
            _, earlier = self._parts.get("output", (0, ""))
            self.publish(output=(earlier + text)[-_KEPT_CHARACTERS:])

    def changes(self, since: int, timeout_s: float) -> tuple[int, str]:
        """Waits for a version after `since`. Returns it, and the parts that changed as JSON."""
        with self._changed:
            self._changed.wait_for(lambda: self._version > since, timeout_s)
            version = self._version
            parts = {name: value for name, (at, value) in self._parts.items() if at > since}
        return version, json.dumps(parts, separators=(",", ":"))
