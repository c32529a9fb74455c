"""As much of `ulab.numpy` as moves and scales bytes, on top of NumPy."""

from collections.abc import Iterator
from types import SimpleNamespace
from typing import Any

import numpy as np

_KINDS: dict[str, Any] = {name: np.dtype(name) for name in ("uint8", "int8", "uint16", "int16")}
_KINDS["float"] = np.dtype(np.float32)
_LARGEST_INT = 32767  # ulab takes a larger operand for a float.


class ndarray(np.ndarray[Any, Any]):
    """Its elements are Python's own numbers, which do not overflow."""

    def __getitem__(self, index: Any) -> Any:
        found: Any = super().__getitem__(index)
        return found.item() if isinstance(found, np.generic) else found

    def __iter__(self) -> Iterator[Any]:
        return (self[index] for index in range(len(self)))

    def __iadd__(self, other: Any) -> Any:  # type: ignore[misc]
        return _in_place(np.add, self, other)

    def __isub__(self, other: Any) -> Any:  # type: ignore[misc]
        return _in_place(np.subtract, self, other)

    def __imul__(self, other: Any) -> Any:  # type: ignore[misc]
        return _in_place(np.multiply, self, other)


def _in_place(operation: Any, array: ndarray, other: Any) -> ndarray:
    """As in ulab: integers of any two types mix and wrap, and the elements are done in turn."""
    target, operand = np.asarray(array), np.asarray(other)
    is_float = operand.dtype.kind == "f" or (isinstance(other, int) and abs(other) > _LARGEST_INT)
    if is_float and target.dtype.kind != "f":
        raise TypeError("cannot cast output with casting rule")
    operand = np.broadcast_to(operand, target.shape)
    lag = _lag(target, operand) if np.shares_memory(target, operand) else 0
    if lag is not None and lag <= 0:  # No element is read after it has changed.
        operation(target, operand, out=target, casting="unsafe")
    elif lag and operation is np.add:
        for first in range(lag):
            target[first::lag] = operand[first] + np.cumsum(target[first::lag], dtype=target.dtype)
    else:
        for index in np.ndindex(target.shape):
            one = (*index, None)
            operation(target[one], operand[one], out=target[one], casting="unsafe")
    return array


def _lag(target: Any, operand: Any) -> int | None:
    """By how many elements `operand` trails `target` in the same memory, if that is steady."""
    if target.strides != operand.strides:
        return None
    distance = target.ctypes.data - operand.ctypes.data
    if -target.itemsize < distance <= 0 and operand.itemsize - distance <= target.itemsize:
        return 0  # Each element's operand is that element, or a byte of it.
    if target.ndim > 1 or target.dtype != operand.dtype or distance % target.strides[0]:
        return None
    return int(distance // target.strides[0])


def _maker(function: Any) -> Any:
    def make(*arguments: Any, dtype: Any = _KINDS["float"], **options: Any) -> ndarray:
        if dtype not in _KINDS.values():
            raise TypeError("data type not understood")
        return function(*arguments, dtype=dtype, **options).view(ndarray)

    return make


def numpy_module() -> SimpleNamespace:
    names = ("array", "frombuffer", "full", "ones", "zeros")
    makers = {name: _maker(getattr(np, name)) for name in names}
    functions = {
        name: getattr(np, name)
        for name in ("any", "clip", "roll", "flip", "minimum", "maximum", "right_shift")
    }
    return SimpleNamespace(ndarray=ndarray, **makers, **functions, **_KINDS)
