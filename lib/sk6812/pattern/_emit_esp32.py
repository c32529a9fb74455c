"""Private. Viper for an ESP32, whose firmware frees no machine code until it resets.

So each function is compiled once, and serves every effect that has its text. Such a function has
one set of globals, into which an effect copies its own before each call. No callback can come
between that and the call's end, as machine code runs none.
"""

from hashlib import sha256

from .._platform import const
from ._emit import Emitter

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ._emit import Places
    from ._schedule import Call, Loop

# On a C3, machine code takes the memory from which the RMT's driver and Wi-Fi allocate.
_SPARE_BYTES = const(8192)

_functions: "dict[bytes, Any]" = {}  # By a digest, which takes a tenth of the text's RAM.
_globals: "dict[str, Any]" = {}


class SharingEmitter(Emitter):
    def program(self, name: bytes, steps: "list[Loop | Call]", places: "Places") -> "Any":
        function, namespace = super().program(name, steps, places), self.namespace

        def run(memory: "Any", out: "Any") -> None:
            _globals.update(namespace)
            function(memory, out)

        _globals.update(namespace)  # It may have to grow, which a frame should not wait for.
        return run

    def _compile(self, name: str, text: bytes) -> None:
        key = sha256(text).digest()
        if key not in _functions:
            if _free_bytes() < _SPARE_BYTES:
                raise MemoryError("no room for machine code")
            exec(text, _globals)
            _functions[key] = _globals[name]
        self.namespace[name] = _functions[key]


def _free_bytes() -> int:
    """Of the memory that can hold machine code."""
    from esp32 import HEAP_EXEC, idf_heap_info

    return sum(region[1] for region in idf_heap_info(HEAP_EXEC))
