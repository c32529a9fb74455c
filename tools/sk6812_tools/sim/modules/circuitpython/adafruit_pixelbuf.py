"""CircuitPython's built-in `adafruit_pixelbuf`.

The pure-Python package of that name cannot serve for it: the two differ in how they read colors,
in how they scale them, and in what they refuse.
"""

from collections.abc import Iterator
from types import SimpleNamespace
from typing import Any


def _number(value: Any) -> int:
    if not isinstance(value, int | float):
        raise TypeError(f"can't convert {type(value).__name__} to int")
    return int(value)


class PixelBuf:
    """`shared-module/adafruit_pixelbuf/PixelBuf.c`, without the DotStar's brightness byte.

    As in C, nothing here uses a name that a subclass could replace, but for `_transmit`. The buffer
    which that gets follows each change at once, so DMA can send it over and over.
    """

    def __init__(
        self,
        size: int,
        *,
        byteorder: str = "BGR",
        brightness: float | None = None,
        auto_write: bool = False,
        header: bytes = b"",
        trailer: bytes = b"",
    ) -> None:
        if not isinstance(size, int):
            raise TypeError(f"can't convert {type(size).__name__} to int")
        if not isinstance(byteorder, str):
            raise TypeError(f"byteorder must be of type str, not {type(byteorder).__name__}")
        if byteorder.startswith("P"):
            raise NotImplementedError("the simulator has no DotStars")
        if "".join(sorted(byteorder)) not in ("BGR", "BGRW"):
            raise ValueError("Invalid byteorder")
        self.__order = byteorder
        self.__count, self.__bpp = size, len(byteorder)
        self.__channels = ["RGBW".index(channel) for channel in byteorder]
        self.__colors = bytearray(size * self.__bpp)  # In the wire's order, at full brightness.
        self.__sent = bytearray(header) + self.__colors + trailer
        self.__scaled = memoryview(self.__sent)[len(header) :][: len(self.__colors)]
        self.__brightness, self.__levels = 1.0, bytes(range(256))
        self.__auto_write = False
        self.__set_brightness(1.0 if brightness is None else brightness)
        self.__auto_write = bool(auto_write)

    @property
    def bpp(self) -> int:
        return self.__bpp

    @property
    def byteorder(self) -> str:
        return self.__order

    @property
    def auto_write(self) -> bool:
        return self.__auto_write

    @auto_write.setter
    def auto_write(self, value: object) -> None:
        self.__auto_write = bool(value)

    def __set_brightness(self, value: float) -> None:
        _number(value)
        before, self.__brightness = int(self.__brightness * 256), float(min(max(value, 0), 1))
        if (steps := int(self.__brightness * 256)) != before:
            self.__levels = bytes(level * steps >> 8 for level in range(256))
            self.__scaled[:] = self.__colors.translate(self.__levels)
            self.__changed()

    brightness = property(lambda self: self.__brightness, __set_brightness)

    def __changed(self) -> None:
        if self.__auto_write:
            PixelBuf.show(self)

    def show(self) -> None:
        self._transmit(self.__sent)  # type: ignore[attr-defined]

    def __parse(self, color: Any) -> list[int]:
        if isinstance(color, int | float):
            values = [int(color) >> shift & 255 for shift in (16, 8, 0)]
        elif not isinstance(color, tuple | list):
            raise TypeError(f"object '{type(color).__name__}' isn't a tuple or list")
        elif not 3 <= len(color) <= 4:
            raise ValueError("color length must be 3-4")
        else:
            # A negative float becomes 0, as it does when the firmware casts it to a byte.
            values = [_number(max(v, 0) if isinstance(v, float) else v) & 255 for v in color[:3]]
            if len(color) == 4:
                white = max(255 * color[3], 0) if isinstance(color[3], float) else color[3]
                return [*values, _number(white) & 255][: self.__bpp]
        if self.__bpp == 3:
            return values
        return [0, 0, 0, values[0]] if len(set(values)) == 1 else [*values, 0]

    def __position(self, index: Any) -> int:
        if not isinstance(index, int):
            raise TypeError(f"PixelBuf indices must be integers, not {type(index).__name__}")
        if not -self.__count <= index < self.__count:
            raise IndexError("PixelBuf index out of range")
        return index % self.__count

    def __store(self, first: int, color: Any, count: int = 1) -> None:
        values = self.__parse(color)
        data = bytes([values[channel] for channel in self.__channels]) * count
        place = slice(first * self.__bpp, (first + count) * self.__bpp)
        self.__colors[place], self.__scaled[place] = data, data.translate(self.__levels)

    def __color(self, position: int) -> tuple[int, ...]:
        start, places = position * self.__bpp, map(self.__channels.index, range(self.__bpp))
        return tuple(self.__colors[start + place] for place in places)

    def fill(self, color: Any) -> None:
        self.__store(0, color, self.__count)
        self.__changed()

    def __len__(self) -> int:
        return self.__count

    def __bool__(self) -> bool:
        return True

    def __iter__(self) -> Iterator[tuple[int, ...]]:
        return map(self.__color, range(self.__count))

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return tuple(map(self.__color, range(self.__count)[index]))
        return self.__color(self.__position(index))

    def __setitem__(self, index: Any, value: Any) -> None:
        if isinstance(index, slice):
            places, bpp = range(self.__count)[index], self.__bpp
            if len(value) not in (len(places), len(places) * bpp):
                raise ValueError(
                    f"Unmatched number of items on RHS (expected {len(places)}, got {len(value)})."
                )
            colors = list(value)
            if len(colors) != len(places):
                colors = [colors[at : at + bpp] for at in range(0, len(colors), bpp)]
            for place, color in zip(places, colors, strict=True):
                self.__store(place, color)
        else:
            self.__store(self.__position(index), value)
        self.__changed()


def adafruit_pixelbuf_module() -> SimpleNamespace:
    return SimpleNamespace(PixelBuf=PixelBuf)
