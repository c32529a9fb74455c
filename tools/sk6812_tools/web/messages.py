"""What passes between the supervisor and a run's process."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any

from ..sim.analog import Source


@dataclass(frozen=True)
class Positions:
    """To the run: the buttons that are down, and the level of each slider that was moved."""

    held: frozenset[int] = frozenset()
    levels: dict[Source, float] = field(default_factory=dict)


class Halt(Enum):
    """To the run: end now, or as after Ctrl-C, which the script may catch to tidy up."""

    STOP = auto()
    INTERRUPT = auto()


@dataclass(frozen=True)
class Parts:
    """New values for parts of the pages' `State`."""

    values: dict[str, Any]


@dataclass(frozen=True)
class Printed:
    """The script's output, in UTF-8 that may end inside a character."""

    data: bytes


@dataclass(frozen=True)
class FileRead:
    path: str
    stamp: Hashable


@dataclass(frozen=True)
class FileWritten:
    path: str


@dataclass(frozen=True)
class FolderListed:
    """As an import does with each folder in which it looks for a module."""

    path: str


@dataclass(frozen=True)
class Ended:
    summary: list[str]
    error: str | None


ToRun = Positions | Halt
FileEvent = FileRead | FileWritten | FolderListed
FromRun = Parts | Printed | FileEvent | Ended
