"""What a REPL starts with: the code that opens strips and layouts, and the words that list them."""

import builtins
import keyword
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Self

from ..output.text import one_line
from ..profiles import Profile
from ..profiles.compiler import literal

# The opening code needs the first of these, and mpremote's mount the others.
_TAKEN = (
    *("sk6812", "Strip", "open_strip", "open_layout"),
    *("os", "io", "struct", "micropython", "SEEK_SET", "RemoteCommand", "RemoteFile", "RemoteFS"),
)


def is_safe(name: str) -> bool:
    """Whether `name` can be a variable on any board, and hides nothing there."""
    is_word = name.isascii() and name.isidentifier() and not keyword.iskeyword(name)
    return is_word and name[0] != "_" and name not in _TAKEN and not hasattr(builtins, name)


@dataclass(frozen=True)
class Opening:
    """The names of a profile's strips and layouts. With no profile, there are none."""

    strips: Sequence[str] = ()
    layouts: Sequence[str] = ()

    @classmethod
    def of(cls, profile: Profile) -> Self:
        layouts = [name for name, *_ in profile.sections.get("layouts", ())]
        return cls(list(profile.strips or profile.all_strips), layouts)

    @property
    def _opener(self) -> str:
        """`open_layout` opens strips too, and shares them with the layouts."""
        return "open_layout" if self.layouts else "open_strip"

    @property
    def variables(self) -> dict[str, str]:
        """The name in the profile that each variable stands for."""
        first = {"strip": self.strips[0]} if self.strips else {}
        return first | {name: name for name in (*self.strips, *self.layouts) if is_safe(name)}

    def _names(self) -> Iterator[tuple[str, list[str]]]:
        for name in (*self.strips, *self.layouts):
            yield name, [variable for variable, its in self.variables.items() if its == name]

    def code(self) -> str:
        lines = ["import sk6812", "from sk6812 import Strip"]
        if self.strips:
            module = "layout" if self.layouts else "profile"
            lines.append(f"from sk6812.{module} import {self._opener}")
        for name, variables in self._names():
            if variables:
                lines.append(" = ".join([*variables, f"{self._opener}({literal(name)})"]))
        return "\n".join(lines) + "\n"

    def describe(self, origin: str) -> Iterator[str]:
        """The banner's lines. `origin` says which profile this is."""
        opened = [" = ".join(variables) for _, variables in self._names() if variables]
        yield one_line(f"Open, from {origin}: {', '.join(opened)}")
        for name, variables in self._names():
            if not variables:
                yield f"Not open, as its name suits no variable: {self._opener}({literal(name)})"


def first_steps(has_strip: bool, has_guide: bool) -> Iterator[str]:
    """Something to type. A library from before the guide takes no color by name."""
    color = '"navy"' if has_guide else "(0, 0, 128)"  # Dim, as the strip may have no limit.
    opening = "" if has_strip else "strip = Strip(2, 30, brightness=0.2); "
    yield f"Try: {opening}strip.fill({color}); strip.show()"
    if has_guide:
        yield "For a short guide: sk6812.guide()"
