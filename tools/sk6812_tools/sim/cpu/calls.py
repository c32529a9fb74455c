"""Which price a call has, if its function is the firmware's and so cannot report by itself."""

import functools
from collections.abc import Callable, Sized
from typing import Any, NamedTuple

Amount = Callable[[Any, tuple[Any, ...], Any], float]
"""How much a call did, from the object that it was made on, its arguments and its result."""


_WHILE_WAITING = ("builtin_call", "trivial_call", "int", "abs", "min", "ticks", "monotonic")


class Call(NamedTuple):
    """It costs `price`. With an `amount`, it costs a plain call, and `price` times that amount."""

    price: str
    allocates: bool = False
    amount: Amount | None = None

    @property
    def is_work(self) -> bool:
        """False for the calls that a loop may make while it only waits."""
        return self.price not in _WHILE_WAITING


def _length(value: Any) -> int:
    # A board's own `__len__` must not run for this, as it could have effects.
    is_board_code = hasattr(getattr(type(value), "__len__", None), "__code__")
    return len(value) if isinstance(value, Sized) and not is_board_code else 0


def _items_given(owner: Any, arguments: tuple[Any, ...], result: Any) -> float:
    return _length(arguments[0]) if len(arguments) == 1 else len(arguments)


def _items_converted(owner: Any, arguments: tuple[Any, ...], result: Any) -> float:
    """Making a buffer of a size, or from another, takes no more than allocating it."""
    is_plain = not arguments or isinstance(arguments[-1], int | bytes | bytearray | memoryview)
    return 0 if is_plain else _length(result)


def _items_made(owner: Any, arguments: tuple[Any, ...], result: Any) -> float:
    return _length(result)


def _items_held(owner: Any, arguments: tuple[Any, ...], result: Any) -> float:
    return len(owner)


def _first_length(owner: Any, arguments: tuple[Any, ...], result: Any) -> float:
    return _length(arguments[0]) if arguments else 0


def _area(owner: Any, arguments: tuple[Any, ...], result: Any) -> float:
    """The pixels of the picture that is given, else of the one that is drawn on."""
    for picture in (*arguments[:1], owner):
        for canvas in getattr(picture, "__dict__", {}).values():
            if type(canvas).__name__ == "_Canvas":
                return canvas.width * canvas.height
    return 0


def _characters(owner: Any, arguments: tuple[Any, ...], result: Any) -> float:
    return sum(len(each) if isinstance(each, str) else 4 for each in arguments)


PLAIN = Call("builtin_call")
COLLECT = Call("mark")
SORT = Call("sorted")
"""For these two, the meter works out how many times the price is due."""
SET_PIXEL = Call("set_pixel")
# Each key lists functions: as "Class.method", or by the bare name for any class or module.
_CALLS = {
    "len isinstance ord type bool": Call("trivial_call"),
    "collect": COLLECT,
    "int": Call("int"),
    "float abs fabs": Call("abs", allocates=True),
    "round": Call("round", allocates=True),
    "floor ceil trunc": Call("floor"),
    "sqrt radians degrees": Call("sqrt", allocates=True),
    "sin cos tan": Call("sin", allocates=True),
    "atan atan2 asin acos": Call("atan2", allocates=True),
    "exp log log2 log10 tanh fmod modf": Call("exp", allocates=True),
    "pow": Call("pow", allocates=True),
    "divmod range enumerate zip reversed map filter memoryview": Call("divmod", allocates=True),
    "min max": Call("min", amount=_items_given),
    "sum": Call("sum", amount=_items_given),
    "sorted sort": SORT,
    "tuple list bytes bytearray array set dict": Call("list", True, _items_converted),
    "append pop insert get setdefault add": Call("append"),
    "extend": Call("list", amount=_first_length),
    "str repr hex bin format join split upper lower strip": Call("format", True, _items_made),
    "print": Call("print", amount=_characters),
    "pack pack_into unpack unpack_from to_bytes from_bytes": Call("pack", allocates=True),
    "random uniform": Call("random", allocates=True),
    "randint randrange choice getrandbits": Call("randint"),
    "ticks_ms ticks_us ticks_diff ticks_add": Call("ticks"),
    "monotonic monotonic_ns": Call("monotonic", allocates=True),
    "put": Call("put"),
    "NeoPixel.__setitem__ PixelBuf.__setitem__": SET_PIXEL,
    "NeoPixel.__getitem__ PixelBuf.__getitem__": Call("get_pixel", allocates=True),
    "NeoPixel.fill PixelBuf.fill": Call("fill_pixels", amount=_items_held),
    "colorwheel": Call("colorwheel"),
    "bit_transpose": Call("bit_transpose", amount=_first_length),
    "FrameBuffer.pixel": Call("framebuf_pixel"),
    "FrameBuffer.fill": Call("framebuf_fill", amount=_area),
    "FrameBuffer.scroll FrameBuffer.blit": Call("framebuf_copy", amount=_area),
    "FrameBuffer.text": Call("framebuf_text", amount=_first_length),
    "line hline vline rect fill_rect ellipse poly": Call("framebuf_line"),
}
_BY_NAME = {name: call for names, call in _CALLS.items() for name in names.split()}


@functools.cache
def find(qualified_name: str, spelled: str = "") -> Call:
    """The entry for a function's `__qualname__`. A lambda goes by how its caller `spelled` it."""
    parts = qualified_name.split(".")
    name = spelled if parts[-1] == "<lambda>" else parts[-1]
    return _BY_NAME.get(".".join(parts[-2:])) or _BY_NAME.get(name, PLAIN)
