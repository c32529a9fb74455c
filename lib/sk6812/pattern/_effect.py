"""Private. The effect that `@pattern` makes of a function."""

from ..effects._controls import Controlled
from ._pixel import EPOCH_MS, Shape
from ._program import KEEPS_MACHINE_CODE, Program
from ._trace import trace
from ._watch import Watch, fingerprint, globals_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .._pixels import Pixels
    from ..effects._controls import Option, Options
    from ._graph import Graph, Node


class Pattern(Controlled):
    """`@pattern` makes a subclass, which has these three attributes, and its controls."""

    _source: "tuple[Any]"  # The function, in a tuple so that it does not become a method.
    _controls: "dict[str, Option]"
    _older_globals: "tuple[str, ...]"  # The names of those that stood above the function.

    def __init__(self, strip: "Pixels", **controls: "Any") -> None:
        for name in controls:
            if name not in self._controls:
                known = ", ".join(sorted(self._controls)) or "none"
                raise TypeError(f"{type(self).__name__} has no control '{name}'; it has {known}")
        for name, option in self._controls.items():
            controls[name] = controls.get(name, option.default)
        super().__init__(strip, **controls)
        self._shape = Shape(strip)
        try:
            self._compile(is_plain=False)
        except MemoryError:
            if not KEEPS_MACHINE_CODE:
                raise
            self._compile(is_plain=True)
        self._watch = Watch(globals_of(self._source[0], type(self)))
        self._epoch_ms = self._drawn_ms = 0
        self._update(0)

    def _compile(self, is_plain: bool) -> None:
        graph, paint = self._trace()
        self._fingerprint = fingerprint(graph)
        self._program = Program(graph, paint, self._shape, is_plain)

    def _trace(self) -> "tuple[Graph, Node]":
        return trace(self._source[0], self._shape, self._controls)

    def _follow_options(self, options: "Options", changed: "str | None") -> None:
        # The next frame takes the change, as this may have interrupted one.
        self._is_stale = True

    def _update(self, epoch_ms: int) -> None:
        is_stale, self._is_stale = self._is_stale, False
        self._program.update(self._checked_options, epoch_ms, self._drawn_ms)
        self._epoch_ms = epoch_ms
        if is_stale:
            self._program.prepare()

    def draw(self, time_ms: int) -> None:
        """Sets every pixel to the picture at `time_ms`, which may be any number."""
        time_ms = int(time_ms)
        elapsed_ms = time_ms - self._epoch_ms
        if self._is_stale or not 0 <= elapsed_ms < EPOCH_MS:
            self._check_globals(self._watch.changed())
            elapsed_ms = time_ms % EPOCH_MS
            self._update(time_ms - elapsed_ms)
        elif time_ms <= self._drawn_ms:  # As at the REPL. Loops' own variables are left alone.
            self._check_globals(self._watch.changed(self._older_globals))
        self._drawn_ms = time_ms
        program = self._program
        program.memory[0] = elapsed_ms
        program.draw(program.memory, self._strip._buffer)
        self._strip._push()

    def _check_globals(self, names: "list[str]") -> None:
        """Refuses to go on with a global's old value. A new trace shows whether it is in use."""
        if not names:
            return
        now = fingerprint(self._trace()[0])
        # If two new traces differ, as with Python's `random`, the global cannot be blamed.
        if now != self._fingerprint and now == fingerprint(self._trace()[0]):
            raise RuntimeError(
                f"{type(self).__name__} was compiled before the global {' or '.join(names)} "
                + f"changed; use a control, as in @pattern({names[0]}=...) and p.{names[0]}"
            )
        self._watch.forget(names)
