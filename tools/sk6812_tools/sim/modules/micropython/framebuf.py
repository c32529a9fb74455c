"""`framebuf`. Shapes have the pixels that MicroPython gives them; text has this project's font."""

from collections.abc import Iterable
from types import SimpleNamespace
from typing import Any

from sk6812.host import PICTURE_FORMATS, Packed, Shapes, font_columns

from ...integers import whole

MONO_VLSB = PICTURE_FORMATS.index("MONO_VLSB")


class _Canvas(Shapes):
    """The pixels, and the shapes with which the library draws where there is no `framebuf`.

    They are kept out of `FrameBuffer`, because a script's subclass of that may use any name.
    """

    def __init__(
        self, buffer: Any, width: int, height: int, format: int, stride: int | None = None
    ) -> None:
        super().__init__(whole(width), whole(height))
        stride = whole(width if stride is None else stride)
        data = memoryview(buffer).cast("B")
        self._picture = Packed(data, self.width, self.height, whole(format), stride)

    def has(self, x: int, y: int) -> bool:
        return 0 <= x < self.width and 0 <= y < self.height

    def get(self, x: int, y: int) -> int:
        return self._picture[x, y]

    def set(self, x: int, y: int, color: int) -> None:
        if not self.has(x, y):
            return
        data, bits = self._picture.data, self._picture.bits
        index, shift = self._picture.place(x, y)
        if bits == 16:
            data[index], data[index + 1] = color & 255, color >> 8 & 255
        else:
            mask = (1 << bits) - 1
            color = bool(color) if bits == 1 else color & mask
            data[index] = data[index] & ~(mask << shift) | color << shift

    def paint(self, pixels: Iterable[int], value: int) -> None:
        for pixel in pixels:
            self.set(pixel % self.width, pixel // self.width, value)

    def glyph(self, code: int) -> bytes:
        return b"\0" + font_columns(chr(code))


def _wholes(*numbers: Any) -> Any:
    return map(whole, numbers)


class FrameBuffer:
    def __init__(self, buffer: Any, width: int, height: int, format: int, /, *stride: int) -> None:
        if memoryview(buffer).readonly:
            raise TypeError("object with buffer protocol required")
        self.__canvas = _Canvas(buffer, width, height, format, *stride)

    def fill(self, c: int, /) -> None:
        self.__canvas.box(0, 0, 0xFFFF, 0xFFFF, whole(c))

    def pixel(self, x: int, y: int, c: int | None = None, /) -> int | None:
        if c is not None:
            self.__canvas.set(whole(x), whole(y), whole(c))
        elif self.__canvas.has(whole(x), whole(y)):
            return self.__canvas.get(x, y)
        return None

    def hline(self, x: int, y: int, w: int, c: int, /) -> None:
        self.__canvas.box(*_wholes(x, y, w, 1, c))

    def vline(self, x: int, y: int, h: int, c: int, /) -> None:
        self.__canvas.box(*_wholes(x, y, 1, h, c))

    def line(self, x1: int, y1: int, x2: int, y2: int, c: int, /) -> None:
        self.__canvas.line(*_wholes(x1, y1, x2, y2, c))

    def fill_rect(self, x: int, y: int, w: int, h: int, c: int, /) -> None:
        self.__canvas.box(*_wholes(x, y, w, h, c))

    def rect(self, x: int, y: int, w: int, h: int, c: int, f: object = False, /) -> None:
        self.__canvas.rect(whole(x), whole(y), whole(w), whole(h), whole(c), f)

    def ellipse(
        self, x: int, y: int, xr: int, yr: int, c: int, f: object = False, m: int = 15, /
    ) -> None:
        self.__canvas.ellipse(whole(x), whole(y), whole(xr), whole(yr), whole(c), f, whole(m))

    def poly(self, x: int, y: int, coords: Any, c: int, f: object = False, /) -> None:
        self.__canvas.poly(whole(x), whole(y), coords, whole(c), f)

    def blit(self, source: Any, x: int, y: int, key: int = -1, palette: Any = None, /) -> None:
        def canvas_of(picture: Any) -> _Canvas:
            return picture.__canvas if isinstance(picture, FrameBuffer) else _Canvas(*picture)

        target, picture = self.__canvas, canvas_of(source)
        colors = None if palette is None else canvas_of(palette)
        for row in range(max(0, -whole(y)), min(picture.height, target.height - y)):
            for column in range(max(0, -whole(x)), min(picture.width, target.width - x)):
                color = picture.get(column, row)
                color = colors.get(color, 0) if colors else color
                if color != key:
                    target.set(x + column, y + row, color)

    def scroll(self, xstep: int, ystep: int, /) -> None:
        canvas = self.__canvas
        places = [(x, y) for y in range(canvas.height) for x in range(canvas.width)]
        for (x, y), color in [(place, canvas.get(*place)) for place in places]:
            canvas.set(x + whole(xstep), y + whole(ystep), color)

    def text(self, s: str, x: int, y: int, c: int = 1, /) -> None:
        self.__canvas.text(s, *_wholes(x, y, c))


def framebuf_module() -> SimpleNamespace:
    return SimpleNamespace(
        FrameBuffer=FrameBuffer,
        FrameBuffer1=lambda buffer, width, height, *stride: FrameBuffer(
            buffer, width, height, MONO_VLSB, *stride
        ),
        MVLSB=MONO_VLSB,
        **{name: number for number, name in enumerate(PICTURE_FORMATS)},
    )
