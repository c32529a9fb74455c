"""Private. Runs the compiler's passes, and holds what they leave."""

from array import array

from .. import _platform
from ._emit import Emitter, has_viper
from ._exact import ExactNumbers
from ._schedule import FRAME, STILL, Memory, find_stills, schedule

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ._graph import Graph, Node
    from ._pixel import Shape

_IS_VIPER = has_viper()
KEEPS_MACHINE_CODE = _IS_VIPER and _platform.chip().startswith("esp32")
_FastEmitter: "type[Emitter]" = Emitter
if KEEPS_MACHINE_CODE:
    from ._emit_esp32 import SharingEmitter

    _FastEmitter = SharingEmitter


class Program:
    """A pattern, compiled for one shape from its `graph` and the node that paints.

    `draw(memory, buffer)` paints a frame. Before that, the first word of `memory` has to hold the
    milliseconds since the epoch that `update` was given.
    With `is_plain`, the code is plain Python even where there is viper.
    """

    def __init__(self, graph: "Graph", paint: "Node", shape: "Shape", is_plain: bool) -> None:
        graph.known.clear()  # No more nodes are made.
        graph.tidy()
        nodes = graph.needed_by([paint])
        memory = Memory(shape)
        for node in nodes:
            if node.op == "elapsed":
                memory.places[node] = 0, FRAME
            elif node.op == "input":
                memory.keep(node, FRAME)
        self._numbers = ExactNumbers(nodes, memory.places)
        kind = Emitter if is_plain else _FastEmitter
        emitter = kind(shape, _IS_VIPER and not is_plain, graph.tidy)
        stills: "dict[Node, Any]" = {node: memory.take(STILL) for node in find_stills(nodes)}
        scratch = memory.copy(shape)
        self._prepare = None
        if stills:
            steps = schedule(graph, stills, scratch)
            self._prepare = emitter.program(b"prepare", steps, scratch.places)
        memory.places.update(stills)
        steps = schedule(graph, {paint: None}, memory)
        # No word is read before it is set. From `bytes`, it would need the room twice.
        self.memory = array("i", range(max(memory.size, scratch.size)))
        self.draw = emitter.program(b"draw", steps, memory.places)
        self._namespace, self._palettes = emitter.namespace, emitter.palettes

    def update(self, controls: "dict[str, Any]", epoch_ms: int, drawn_ms: int) -> None:
        """Takes in a new epoch, or new values of the controls."""
        self._numbers.update(self.memory, controls, epoch_ms, drawn_ms)
        for control, variable in self._palettes.items():
            self._namespace[variable] = controls[control]

    def prepare(self) -> None:
        """Fills the tables of what does not move. It follows `update` if a control has changed."""
        if self._prepare:
            self._prepare(self.memory, None)
