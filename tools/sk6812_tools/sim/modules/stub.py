"""Stand-ins for what the simulator lacks: objects that accept any use and do nothing."""

import dis
import functools
import sys
from collections.abc import Generator, Iterator
from types import ModuleType
from typing import Any

from ..clock import Clock
from .language.asyncio.tasks import TURN

_CALL_NS = 100_000
_ARITHMETIC = "add sub mul truediv floordiv mod pow and or xor lshift rshift"


def _member(owner: object, path: str, name: str, clock: Clock) -> Any:
    if name.startswith("__"):
        raise AttributeError(name)
    # A name that looks like an error becomes a real exception, since `except` takes nothing else.
    is_error = name.endswith(("Error", "Exception"))
    member = type(name, (Exception,), {}) if is_error else Stub(f"{path}.{name}", clock)
    vars(owner)[name] = member
    return member


class Stub:
    """True in a condition, 0 in arithmetic and empty in a loop. All else gives another stub."""

    def __init__(self, path: str, clock: Clock) -> None:
        self._stub_path, self._stub_clock = path, clock

    def __repr__(self) -> str:
        return f"<stub {self._stub_path}>"

    def __getattr__(self, name: str) -> Any:
        return _member(self, self._stub_path, name, self._stub_clock)

    def __call__(self, *_: Any, **__: Any) -> "Stub":
        self._stub_clock.sleep(_CALL_NS)
        return self.result

    def __mro_entries__(self, bases: object) -> tuple[type]:
        members = {
            "__init__": lambda *_, **__: None,
            "__getattr__": lambda _, name: getattr(self, name),
        }
        return (type("Stub", (), members),)

    def __instancecheck__(self, instance: object) -> bool:
        return False

    def __getitem__(self, key: object) -> "Stub":
        return self

    def __setitem__(self, key: object, value: object) -> None:
        pass

    def __iter__(self) -> Iterator[Any]:
        # A loop gets no items, but `a, b = stub` must get two. Only the caller's current bytecode
        # instruction says which of these it is, and how many it wants.
        caller = sys._getframe(1)
        opcode, count = caller.f_code.co_code[caller.f_lasti : caller.f_lasti + 2]
        return iter([self] * count if dis.opname[opcode] == "UNPACK_SEQUENCE" else ())

    def __bool__(self) -> bool:
        return True

    def __index__(self) -> int:
        return 0

    __len__ = __abs__ = __neg__ = __index__

    def __round__(self, digits: int | None = None) -> int:
        return 0

    def __format__(self, spec: str) -> str:
        return format(0, spec) if spec and spec[-1] != "s" else repr(self)

    def __enter__(self) -> "Stub":
        return self

    def __exit__(self, *_: object) -> None:
        pass

    async def __aenter__(self) -> "Stub":
        return self

    async def __aexit__(self, *_: object) -> None:
        pass

    def __await__(self) -> Generator[object, None, "Stub"]:
        yield TURN
        return self


def _as_zero(method: str, stub: Stub, other: object) -> Any:
    if isinstance(other, str | bytes):
        return other if method.endswith("add__") else NotImplemented
    zero = 0.0 if isinstance(other, float) else 0
    return getattr(zero, method)(0 if isinstance(other, Stub) else other)


for _name in ["lt", "le", "gt", "ge", *(r + op for op in _ARITHMETIC.split() for r in ("", "r"))]:
    _method = f"__{_name}__"
    setattr(Stub, _method, lambda stub, other, method=_method: _as_zero(method, stub, other))


class StubModule(ModuleType):
    def __init__(self, name: str, clock: Clock) -> None:
        super().__init__(name)
        self._stub_clock = clock

    def __getattr__(self, name: str) -> Any:
        return _member(self, self.__name__, name, self._stub_clock)


def stub_attribute(module: Any, path: str, dummy: object) -> None:
    """Replaces what `path`, such as "machine.I2C", names in `module`."""
    if "." in path:
        *owners, name = path.split(".")[1:]
        setattr(functools.reduce(getattr, owners, module), name, dummy)
