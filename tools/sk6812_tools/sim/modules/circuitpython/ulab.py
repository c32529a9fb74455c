"""As much of `ulab.numpy` as moves and scales bytes, on top of NumPy."""

from collections.abc import Iterator
from types import SimpleNamespace
from typing import Any

import numpy as np

_KINDS: dict[str, Any] = {name: np.dtype(name) for name in ("uint8", "int8", "uint16", "int16")}
_KINDS["float"] = np.dtype(np.float32)


class ndarray(np.ndarray[Any, Any]):
    """Its elements are Python's own numbers, which do not overflow."""

    def __getitem__(self, index: Any) -> Any:
        found: Any = super().__getitem__(index)
        return found.item() if isinstance(found, np.generic) else found

    def __iter__(self) -> Iterator[Any]:
        return (self[index] for index in range(len(self)))


def _maker(function: Any) -> Any:
    def make(*arguments: Any, dtype: Any = _KINDS["float"], **options: Any) -> ndarray:
        if dtype not in _KINDS.values():
            raise TypeError("data type not understood")
        return function(*arguments, dtype=dtype, **options).view(ndarray)

    return make


def numpy_module() -> SimpleNamespace:
    names = ("array", "frombuffer", "full", "ones", "zeros")
    makers = {name: _maker(getattr(np, name)) for name in names}
    functions = {name: getattr(np, name) for name in ("clip", "roll", "flip", "minimum", "maximum")}
    return SimpleNamespace(ndarray=ndarray, **makers, **functions, **_KINDS)
