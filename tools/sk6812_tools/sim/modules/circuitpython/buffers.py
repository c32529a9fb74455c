"""CircuitPython's `array` and `struct`, with a board's sizes."""

import array as host_array
import struct
from collections.abc import Callable
from types import ModuleType
from typing import Any

from ...integers import board_format


class _AnyArray(type):
    """Makes `isinstance(x, array)` true for a slice too, which is of CPython's class."""

    def __instancecheck__(cls, instance: object) -> bool:
        return type.__instancecheck__(host_array.array if cls is array else cls, instance)


class array(host_array.array, metaclass=_AnyArray):  # type: ignore[type-arg]
    def __new__(cls, typecode: str, source: Any = ()) -> "array":
        return super().__new__(cls, board_format(typecode), source)


def array_module() -> ModuleType:
    module = ModuleType("array")
    vars(module)["array"] = array
    return module


def _with_board_sizes(function: Callable[..., Any]) -> Callable[..., Any]:
    return lambda format, *rest, **options: function(board_format(format), *rest, **options)


def struct_module() -> ModuleType:
    module = ModuleType("struct")
    for name in "calcsize", "pack", "pack_into", "unpack", "unpack_from":
        setattr(module, name, _with_board_sizes(getattr(struct, name)))
    return module
