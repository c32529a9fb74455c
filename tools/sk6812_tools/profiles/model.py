"""What a valid profile holds."""

import ast
import hashlib
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from sk6812 import variants
from sk6812.host import channels_of, runs_of, wire_size

from .boards import Board

ONBOARD = "onboard"
MEDIA_FOLDER = "lib/sk6812_media/"
_LANES_PER_MACHINE = 4


@dataclass(frozen=True)
class StripSpec:
    """A `Strip`, or a `Parallel` with one entry of `pins` and `counts` for each lane.

    `options` holds the keyword arguments that the profile sets, as plain data. Its "supply"
    is a key of the profile's `supplies`.
    """

    name: str
    pins: tuple[int, ...]
    counts: tuple[int, ...]
    parallel: bool
    options: dict[str, Any]

    @property
    def pin(self) -> int:
        return self.pins[0]

    @property
    def count(self) -> int:
        """The pixels of all lanes together."""
        return sum(self.counts)

    @property
    def variant(self) -> variants.Variant:
        variant = self.options.get("variant", "any")
        return variants.Variant(**variant) if isinstance(variant, dict) else variants.get(variant)

    @property
    def order(self) -> str | tuple[tuple[str, int], ...]:
        return self.options.get("order") or self.variant.order

    @property
    def runs(self) -> tuple[tuple[str, int], ...]:
        """The order and the length of each stretch of equal pixels."""
        return runs_of(self.order, self.count)

    @property
    def channels(self) -> int:
        return channels_of(self.runs)

    @property
    def wire_bytes(self) -> int:
        """Of a frame, on all lanes together."""
        return wire_size(self.runs)

    @property
    def is_plain(self) -> bool:
        """Whether it has one order, of RGB or RGBW."""
        return "R" in self.order and len(self.order) < 5

    @property
    def inverted(self) -> bool:
        return self.options.get("invert", False)

    @property
    def state_machines(self) -> int:
        """How many an RP2 needs: one for each run of up to four neighboring pins."""
        if self.options.get("backend", "pio") != "pio":
            return 0
        machines = run = 0
        for index, pin in enumerate(self.pins):
            if not index or pin != self.pins[index - 1] + 1 or run == _LANES_PER_MACHINE:
                machines, run = machines + 1, 0
            run += 1
        return machines


@dataclass(frozen=True)
class OwnFile:
    """One of the user's Python files. `source` is its text as a board reads it."""

    path: Path
    source: bytes = field(repr=False)
    tree: ast.Module = field(repr=False, compare=False)


@dataclass(frozen=True)
class MediaFile:
    """A clip or a font as a board reads it. `source` is the file that it was converted from."""

    source: Path
    data: bytes = field(repr=False)


@dataclass
class Profile:
    """`strips` are those that the file names; `onboard` is the board's pixel, if it is usable."""

    path: Path
    board: Board
    strips: dict[str, StripSpec] = field(default_factory=dict)
    onboard: StripSpec | None = None
    supplies: dict[str, float] = field(default_factory=dict)  # Budgets in mA, by name.
    sections: dict[str, Any] = field(default_factory=dict)
    own_files: dict[str, OwnFile] = field(default_factory=dict)  # By their names as modules.
    media: dict[str, MediaFile] = field(default_factory=dict)  # By their paths on a board.
    media_effects: set[str] = field(default_factory=set)  # Those that it names, such as "clip".
    warnings: list[str] = field(default_factory=list)
    # The layouts that validation built, by name. They are slow to build again. `canvases` are the
    # plain pixels beneath them, by the name of the strip that each stands in for.
    canvases: dict[str, Any] = field(default_factory=dict, repr=False, compare=False)
    layouts: dict[str, Any] = field(default_factory=dict, repr=False, compare=False)

    @property
    def all_strips(self) -> dict[str, StripSpec]:
        """Every strip that `open_strip` can open."""
        return self.strips | ({ONBOARD: self.onboard} if self.onboard else {})

    def add_media(self, source: Path, suffix: str, data: bytes) -> str:
        """Has `data` brought to the board, and returns the path by which code there opens it.

        The name changes with the contents. So a deployment removes the old file before it writes
        the new one, and the drive needs no room for both.
        """
        stem = "-".join(re.findall(r"[a-z0-9]+", source.stem.lower()))[:24] or "file"
        path = f"{MEDIA_FOLDER}{stem}-{hashlib.sha256(data).hexdigest()[:8]}{suffix}"
        self.media[path] = MediaFile(source, data)
        return f"/{path}"
