"""Private. Writes the file of the lamp's state and presets. docs/formats.md has its format."""

import json
import os

from .._base.clock import WRAP, ticks_ms
from .._platform import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator
    from typing import Any

VERSION = 1
_QUIET_MS = const(3000)  # A change is written once no other has come for this long.
# To spare the flash, each write spends a credit, and one is earned every two minutes.
_MOST_CREDITS = const(10)
_CREDIT_MS = const(120_000)


class Store:
    """A control that writes the state of `lamp` to `path` when it has changed, unless that is None.

    `snapshot` gives that state, and the JSON text of each preset. The file is written under
    another name and then renamed, so a loss of power leaves the old file or the new.
    """

    def __init__(self, path: "str | None", lamp: "Any", snapshot: "Callable[[], Any]") -> None:
        self.path, self._lamp, self._snapshot = path, lamp, snapshot
        self._seen = self.saved_revision = 0  # Revisions of the lamp.
        self._changed_ms = self._earned_ms = ticks_ms()
        self._credits = _MOST_CREDITS
        self._has_warned = False

    def poll(self, now_ms: int) -> None:
        is_overdue = now_ms - self._earned_ms & WRAP >= _CREDIT_MS
        if is_overdue:
            self._earned_ms, self._credits = now_ms, min(self._credits + 1, _MOST_CREDITS)
        if self._seen != self._lamp.revision:
            self._seen, self._changed_ms = self._lamp.revision, now_ms
        # Changes that never pause are written whenever a credit is earned.
        if self._seen == self.saved_revision or not self._credits:
            return
        if is_overdue or now_ms - self._changed_ms & WRAP >= _QUIET_MS:
            self.save()

    def save(self) -> None:
        """If this fails, it is tried again when there is a credit for it."""
        path, revision, credits = self.path, self._lamp.revision, self._credits
        self._credits, self._changed_ms = max(credits - 1, 0), ticks_ms()
        if path is None or self._is_on_file(path):
            self._credits, self.saved_revision = credits, revision
            return
        try:
            with open(path + ".new", "wb") as file:
                for piece in self._pieces():
                    file.write(piece)
            os.rename(path + ".new", path)
            self.saved_revision = revision
        except OSError as error:
            if not self._has_warned:
                print(f"cannot save {path} ({error}); is the drive full or read-only?")
            self._has_warned = True

    def _pieces(self) -> "Iterator[bytes]":
        """The file bit by bit, as the whole of it might not find room in the heap."""
        state, presets = self._snapshot()
        yield f'{{"version": {VERSION}, {json.dumps(state)[1:-1]}, "presets": ['.encode()
        for place, text in enumerate(presets):
            yield ((",\n" if place else "\n") + text).encode()
        yield b"\n]}\n"

    def _is_on_file(self, path: str) -> bool:
        try:
            with open(path, "rb") as file:
                return all(file.read(len(piece)) == piece for piece in self._pieces())
        except OSError:
            return False
