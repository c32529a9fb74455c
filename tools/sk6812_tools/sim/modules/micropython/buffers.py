"""MicroPython's `bytearray`, `array` and `struct`.

Given a number that does not fit, they keep its low bits, where CPython's raise an error.
"""

import array as host_array
import builtins
import re
import struct
from collections.abc import Iterator
from types import ModuleType
from typing import Any

from ...integers import board_format, wrapped


class _LikeItsBase(type):
    """Makes `isinstance(x, bytearray)` in a script true for the host's bytearrays too."""

    def __instancecheck__(cls, instance: object) -> bool:
        is_stand_in = cls.__module__ == __name__
        return type.__instancecheck__(cls.__base__ if is_stand_in else cls, instance)  # type: ignore[arg-type]


class bytearray(builtins.bytearray, metaclass=_LikeItsBase):
    def __init__(self, source: Any = 0, *encoding: Any) -> None:
        if isinstance(source, list | tuple | range) or hasattr(source, "__next__"):
            source = [wrapped("B", value) for value in source]
        super().__init__(source, *encoding)

    def __setitem__(self, index: Any, value: Any) -> None:
        _set_byte(self, index, value & 255 if type(value) is int else value)

    def append(self, value: Any) -> None:
        super().append(wrapped("B", value))

    def extend(self, values: Any) -> None:
        super().extend(bytearray(values) if isinstance(values, Iterator | list | tuple) else values)


_set_byte: Any = builtins.bytearray.__setitem__


class array(host_array.array, metaclass=_LikeItsBase):  # type: ignore[type-arg]
    def __new__(cls, typecode: str, source: Any = ()) -> "array":
        typecode = board_format(typecode)
        if not isinstance(source, bytes | builtins.bytearray):
            source = [wrapped(typecode, value) for value in source]
        return super().__new__(cls, typecode, source)

    def __setitem__(self, index: Any, value: Any) -> None:
        try:
            super().__setitem__(index, value)
        except OverflowError:
            super().__setitem__(index, wrapped(self.typecode, value))

    def append(self, value: Any) -> None:
        super().append(wrapped(self.typecode, value))

    def extend(self, values: Any) -> None:
        super().extend(array(self.typecode, values))


def _keeping_the_kind(plain: Any) -> Any:
    """Wraps a method so that a slice or a sum is a stand-in too, and not of CPython's class."""

    def method(self: Any, other: Any) -> Any:
        result = plain(self, other)
        if type(result) is host_array.array:
            return array(result.typecode, result.tobytes())
        return bytearray(result) if type(result) is builtins.bytearray else result

    return method


for _kind in bytearray, array:
    for _name in "__getitem__", "__add__":
        setattr(_kind, _name, _keeping_the_kind(getattr(_kind, _name)))


def array_module() -> ModuleType:
    module = ModuleType("array")
    vars(module)["array"] = array
    return module


def _fitted(format: str | bytes, values: tuple[Any, ...]) -> list[Any]:
    """The arguments for CPython's `pack`."""
    format = board_format(format)
    typecodes = "".join(
        code if code == "s" else code * int(count or 1)
        for count, code in re.findall(r"(\d*)([a-zA-Z])", format)
        if code != "x"
    )
    fitted = [
        value.encode() if isinstance(value, str) else wrapped(code, value)
        for code, value in zip(typecodes, values, strict=False)
    ]
    return [format, *fitted, *values[len(fitted) :]]


def struct_module() -> ModuleType:
    def pack_into(format: str, buffer: Any, offset: int, *values: Any) -> None:
        format, *fitted = _fitted(format, values)
        struct.pack_into(format, buffer, offset, *fitted)

    def unpack_from(format: str, data: Any, offset: int = 0) -> tuple[Any, ...]:
        return struct.unpack_from(board_format(format), data, offset)

    module = ModuleType("struct")
    vars(module).update(
        calcsize=lambda format: struct.calcsize(board_format(format)),
        pack=lambda format, *values: struct.pack(*_fitted(format, values)),
        pack_into=pack_into,
        unpack=unpack_from,  # MicroPython's `unpack` allows bytes to be left over.
        unpack_from=unpack_from,
    )
    return module
