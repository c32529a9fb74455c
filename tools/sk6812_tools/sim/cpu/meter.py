"""`Meter`: what rewritten code calls, to be charged for its operations."""

import builtins
import functools
import operator
import sys
from array import array
from collections.abc import Iterator, Mapping
from types import BuiltinFunctionType, FunctionType, MethodDescriptorType, MethodType
from typing import Any, TypeVar

import numpy as np

from ..clock import Clock
from ..compiler import IDLE_STATEMENTS, SPEND, STATEMENT_NS, Compiler
from ..platform import Platform
from . import algorithms, calls
from .allocator import BLOCK_BYTES, WORD_BYTES, Allocator, Lease, size_bytes
from .counting import METER
from .sampler import SAMPLE_NS, Sampler

_Value = TypeVar("_Value")

_SMALL = 1 << 30  # An int from here on is an object on the heap.
_FRAME_HEADER_WORDS = 5
_ULAB_BLOCKS = 3  # Each operator leaves a shape and two lists of strides on the heap.
_WITH_FLOATS = {
    **dict.fromkeys(("add", "sub", "and", "or", "xor", "lshift", "rshift"), "float_add"),
    **dict.fromkeys(("mul", "matmul"), "float_multiply"),
    **dict.fromkeys(("floordiv", "mod"), "float_modulo"),
    "truediv": "float_divide",
    "pow": "float_power",
}
_WITH_FLOATS |= {"i" + name: price for name, price in _WITH_FLOATS.items()}
_OPERATORS = {name: getattr(operator, f"__{name}__") for name in _WITH_FLOATS}
_PAIRS: tuple[type, ...] = (enumerate, zip, type({}.items()))
_NAMED_CALLABLES = type, FunctionType, BuiltinFunctionType, MethodDescriptorType
_TOOLS = __name__.partition(".")[0]
_FIRMWARE_MODULES = "builtins", "array", _TOOLS


def _is_board_code(function: Any) -> bool:
    """The tools wrap some constructors to learn of new objects, which costs the board nothing."""
    if type(function) is not FunctionType:
        return False
    is_metered = METER in getattr(function, "__builtins__", ())
    return is_metered or _is_board_code(getattr(function, "__wrapped__", None))


def _is_board_class(value: Any) -> bool:
    return isinstance(value, type) and value.__module__.partition(".")[0] not in _FIRMWARE_MODULES


class _Totals(dict[str, float]):
    """The price of each list of operations, added up when it is first asked for."""

    def __init__(self, prices: Mapping[str, float]) -> None:
        self._prices = prices

    def __missing__(self, operations: str) -> float:
        return self.setdefault(operations, sum(self._prices[name] for name in operations.split()))


class Meter:
    """Turns operations into time that the `clock` is owed, at the `platform`'s frequency.

    Apart from `operate`, a method that is given a value returns it, or something that acts as it.
    """

    def __init__(
        self, prices: Mapping[str, float], clock: Clock, platform: Platform, compiler: Compiler
    ) -> None:
        self._prices, self._clock, self._platform = prices, clock, platform
        self._compiler = compiler
        self._is_micropython = platform.implementation == "micropython"
        self.heap = Allocator(prices, self._charge, platform.heap_bytes, not self._is_micropython)
        self.sampler = Sampler()
        self._totals = _Totals(prices)
        self._cycles = 0.0
        self._unsampled_ns = 0.0
        clock.on_poll = self.sampler.note_read

    def _charge(self, cycles: float) -> None:
        self._cycles += cycles
        duration_ns = cycles * 1e9 / self._platform.clock_hz
        self._clock.owed_ns += duration_ns
        self._unsampled_ns += duration_ns
        if self._unsampled_ns >= SAMPLE_NS:
            samples, self._unsampled_ns = divmod(self._unsampled_ns, SAMPLE_NS)
            self.sampler.sample(int(samples) * SAMPLE_NS)

    def pay(self, price: str, times: float = 1) -> None:
        self._charge(self._prices[price] * times)

    # Statements.

    def in_library(self, operations: str) -> None:
        """Its time passes later, so no callback or stop cuts into the library's work."""
        self.sampler.has_calculated = True
        self._charge(self._totals[operations])

    def in_script(self, operations: str) -> None:
        """A script's callbacks and threads run while it computes."""
        self._charge(self._totals[operations])
        self._clock.spend(0)

    def in_viper(self, operations: str) -> None:
        """As `in_script`, for code whose arithmetic does not pass through `operate`."""
        self.sampler.has_calculated = True
        self.in_script(operations)

    def idle(self) -> None:
        self._clock.spend(IDLE_STATEMENTS * STATEMENT_NS)

    def loaded(self, expressions: int) -> None:
        self.heap.load_code(expressions)

    def generator(self, frame_words: int) -> None:
        """A generator or coroutine starts, whose frame is an object."""
        self.heap.allocate(WORD_BYTES * (_FRAME_HEADER_WORDS + frame_words))

    def large_frame(self, frame_words: int) -> Lease:
        """Goes around the body of a function whose frame is on the heap while it runs."""
        self.pay("large_frame")
        return Lease(self.heap, WORD_BYTES * (_FRAME_HEADER_WORDS + frame_words))

    # Arithmetic.

    def operate(self, name: str, left: Any, right: Any) -> Any:
        """Applies the operator `name`. Its price for small ints is among the statement's."""
        result = _OPERATORS[name](left, right)
        kind, self.sampler.has_calculated = type(result), True
        if kind is float:
            self._charge(self._prices[_WITH_FLOATS[name]])
            if self._is_micropython:
                self.heap.allocate_block()
        elif kind is int:
            is_large = type(left) is int and not -_SMALL <= left < _SMALL
            if is_large or not -_SMALL <= result < _SMALL:
                self.pay("large_int")
                self.heap.allocate_block()
                self.heap.allocate_block()  # Its digits.
        elif isinstance(result, np.ndarray) and result is left:
            self.pay("ulab_operator")
            self.pay("ulab_in_place", result.size)
            for _ in range(_ULAB_BLOCKS):
                self.heap.allocate_block()
        elif isinstance(result, np.ndarray):
            self.pay("ulab_arithmetic", result.size)
        elif result is left:
            self.pay("further_block", size_bytes(right) / BLOCK_BYTES)
        elif kind is not bool:
            if kind is str and name == "mod":
                self.pay("format", len(result))
            self.made(result)
        return result

    def operand(self, name: str, right: _Value) -> _Value:
        """The right side of `x.y += right`."""
        if type(right) is float or name == "truediv":
            self.pay(_WITH_FLOATS[name])
            self.made(0.0)
        return right

    def compared(self, value: _Value) -> _Value:
        if type(value) is not int:
            self.pay("float_compare")
        return value

    def made(self, value: _Value) -> _Value:
        """A new object. Small ints need no room, and nor do CircuitPython's floats."""
        kind = type(value)
        if kind is float:
            if self._is_micropython:
                self.heap.allocate_block()
        elif kind is not int and kind is not bool and value is not None:
            self.heap.make(value)
        return value

    # Containers.

    def read(self, container: _Value) -> _Value:
        self.sampler.has_calculated = True
        if type(container) is not list and type(container) is not tuple:
            self._index(container, "__getitem__")
            if isinstance(container, array) and container.typecode in "fd":
                self.made(0.0)
        return container

    def written(self, container: _Value) -> _Value:
        self.sampler.note_product()
        if type(container) is not list:
            self._index(container, "__setitem__")
        return container

    def _index(self, container: Any, method: str) -> None:
        if isinstance(container, bytes | bytearray | array | memoryview):
            self.pay("buffer_item")
        elif isinstance(container, dict | str):
            self.pay("dict_item")
            self._crowding(container)
        elif _is_board_code(function := getattr(type(container), method, None)):
            self.pay("special_method")
        else:
            call = calls.find(getattr(function, "__qualname__", ""))
            self.pay(call.price)
            if call.allocates:
                self.made((0, 0, 0))  # A color.

    def sliced(self, container: Any) -> "_Slices":
        self.heap.allocate_block()  # The slice object.
        return _Slices(self, container)

    def copied(self, price: str, data: _Value) -> _Value:
        self.pay(price, size_bytes(data))
        return data

    def searched(self, container: Any) -> Any:
        if type(container) in (list, tuple):
            self.pay("sum", len(container) / 2)
        else:
            self.pay("dict_item")
            self._crowding(container)
        return container

    def _crowding(self, table: Any) -> None:
        if keys := algorithms.crowded_keys(table):
            self.pay("crowded_key", keys)

    def iterated(self, iterable: Any) -> Any:
        return self._making_each(iterable) if type(iterable) in _PAIRS else iterable

    def _making_each(self, iterable: Any) -> Iterator[Any]:
        for item in iterable:
            self.pay("pair")
            yield self.made(item)

    # Calls.

    def awaited(self, awaitable: _Value) -> _Value:
        if type(awaitable).__module__.startswith(_TOOLS):  # So asyncio's loop gets a turn.
            self.pay("task_switch")
        return awaitable

    def callee(self, function: Any, spelled: str) -> Any:
        """Board code reports by itself. For any other, this looks up what the firmware's takes."""
        plain = function.__func__ if type(function) is MethodType else function
        if _is_board_code(plain):
            if plain is not function:
                self.pay("method")
        elif _is_board_class(plain):
            self.pay("instance")
            self.made({0: 0})  # The object, and a table for its attributes.
        elif plain is builtins.exec:
            return self._exec
        elif isinstance(plain, _NAMED_CALLABLES):
            return self._built_in(function, calls.find(plain.__qualname__, spelled))
        else:
            self.pay("special_method")
        return function

    def _built_in(self, function: Any, call: calls.Call) -> Any:
        owner = getattr(function, "__self__", None)
        if call.is_work:
            self.sampler.note_product()
        if call is calls.SORT:
            return functools.partial(self._sort, function)
        if call is calls.COLLECT:
            self.heap.collect()
            return function
        self.pay("builtin_call" if call.amount else call.price)
        self._crowding(owner)

        def watched(*arguments: Any, **keywords: Any) -> Any:
            result = function(*arguments, **keywords)
            if call.amount:
                self.sampler.has_calculated |= call.is_work
                self.pay(call.price, call.amount(owner, arguments, result))
            return self.made(result) if call.allocates else result

        return watched if call.allocates or call.amount else function

    def _sort(self, sort: Any, *arguments: Any, key: Any = None, **options: Any) -> Any:
        """CPython calls `key` once for each item, and a board again for each comparison."""
        keys = []

        def recording(item: Any) -> Any:
            keys.append(item if key is None else key(item))
            return keys[-1]

        before = self._cycles
        result = sort(*arguments, key=recording, **options)
        cycles_per_key = (self._cycles - before) / max(len(keys), 1)
        count = algorithms.comparisons(keys, reverse=bool(options.get("reverse")))
        self.sampler.note_product()
        self._charge(count * (self._prices["sorted"] + cycles_per_key) - len(keys) * cycles_per_key)
        return self.made(result)

    def _exec(self, source: Any, globals: Any = None, locals: Any = None) -> None:
        """`exec`, for code that reports its operations too."""
        caller = sys._getframe(1)
        if globals is None:
            globals, locals = caller.f_globals, caller.f_locals if locals is None else locals
        names = isinstance(globals, dict) and globals.setdefault("__builtins__", caller.f_builtins)
        if isinstance(source, str | bytes) and names is caller.f_builtins:
            compiler, is_script = self._compiler, SPEND in caller.f_builtins
            source = compiler.script(source) if is_script else compiler.generated(source)
        exec(source, globals, locals)


class _Slices:
    """Stands for `container` in `container[a:b]`, to see how much is read or written."""

    def __init__(self, meter: Meter, container: Any) -> None:
        self._meter, self._container = meter, container

    def __getitem__(self, span: slice) -> Any:
        return self._meter.made(self._container[span])

    def __delitem__(self, span: slice) -> None:
        del self._container[span]

    def __setitem__(self, span: slice, values: Any) -> None:
        self._container[span] = values
        meter, kind = self._meter, type(self._container)
        meter.sampler.note_product()
        if isinstance(self._container, np.ndarray):
            meter.pay("ulab_copy", self._container[span].size)
        elif calls.find(getattr(kind.__setitem__, "__qualname__", "")) is calls.SET_PIXEL:
            meter.pay("set_pixels", len(values))
        elif not _is_board_code(kind.__setitem__):
            meter.pay("copy_byte", size_bytes(values))
