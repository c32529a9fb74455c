"""Private. Which pixels a shape covers: the same as in MicroPython's `framebuf`.

Only the part that is in view is worked out, so a huge shape takes little longer than a small one.
The simulator's `framebuf` draws with this too.
"""

from ._platform import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Sequence

_CELL = const(8)
_RUN_UP = const(3)  # See `_arc`.
_QUADRANTS = (1, -1), (-1, -1), (-1, 1), (1, 1)  # As (right, down), for bits 0 to 3 of a mask.


def _toward_zero(top: int, bottom: int) -> int:
    """Divides as C does."""
    return top // bottom if (top < 0) == (bottom < 0) else -(-top // bottom)


def _last(holds: "Callable[[int], bool]", most: int) -> int:
    """The greatest of 1 to `most` for which `holds`, or 0. It must hold for all below that."""
    least = 0
    while least < most:
        middle = least + most + 1 >> 1
        if holds(middle):
            least = middle
        else:
            most = middle - 1
    return least


def _reach(a: int, b: int, y: int) -> int:
    """The x nearest to an ellipse with the radii `a` and `b` in row `y`, or -1 if under 1."""
    room = 2 * a * a * (b * b - y * y)
    return _last(lambda x: b * b * (2 * x * (x - 1) + 1) <= room, a) or -1


def _arc(a: int, b: int, first: int, last: int) -> "list[tuple[int, int]]":
    """The points with a y from `first` to `last`, of the arc from (a, 0) to where it slopes 45°.

    framebuf moves x by at most 1 in each row, so that near the end x can lag behind the curve. To
    lag alike, this joins the curve a few rows early.
    """
    y = max(first - _RUN_UP, 0)
    x = _reach(a, b, y) if y else a
    aa, bb = a * a, b * b
    points = []
    while y <= last and bb * x >= aa * y:
        if y >= first:
            points.append((x, y))
        y += 1
        if bb * (2 * x * (x - 1) + 1) > 2 * aa * (bb - y * y):
            x -= 1
    return points


def _arc_end(a: int, b: int) -> int:
    """The x of the last point of that arc."""
    y = _last(lambda y: b * b * _reach(a, b, y) >= a * a * y, abs(b))
    return _arc(a, b, y, y + _RUN_UP)[-1][0]


def _distances(center: int, size: int) -> "tuple[int, int]":
    """How near to `center`, and how far from it, the places from 0 to `size - 1` lie."""
    return max(0, -center, center - size + 1), max(center, size - 1 - center)


class Shapes:
    """framebuf's shapes, on `width` by `height` pixels that are numbered in rows.

    A subclass has `paint` and `glyph`. `value` is what framebuf calls the color, and is handed on.
    """

    def __init__(self, width: int, height: int) -> None:
        self.width, self.height = width, height

    def paint(self, pixels: "Iterable[int]", value: int) -> None:
        """Sets the pixels with these numbers, all of which exist."""
        raise NotImplementedError

    def glyph(self, code: int) -> "Sequence[int]":
        """A printable ASCII character, as a byte for each column, with the top in bit 0."""
        raise NotImplementedError

    def paint_box(self, left: int, top: int, right: int, bottom: int, value: int) -> None:
        """Sets a box that is in view, up to but without `right` and `bottom`."""
        for start in range(top * self.width + left, bottom * self.width, self.width):
            self.paint(range(start, start + right - left), value)

    def box(self, x: int, y: int, width: int, height: int, value: int) -> None:
        left, right = max(x, 0), min(x + width, self.width)
        top, bottom = max(y, 0), min(y + height, self.height)
        if left < right and top < bottom:
            self.paint_box(left, top, right, bottom, value)

    def rect(self, x: int, y: int, width: int, height: int, value: int, fill: object) -> None:
        if fill:
            self.box(x, y, width, height, value)
        else:
            self.box(x, y, width, 1, value)
            self.box(x, y + height - 1, width, 1, value)
            self.box(x, y, 1, height, value)
            self.box(x + width - 1, y, 1, height, value)

    def line(self, x1: int, y1: int, x2: int, y2: int, value: int) -> None:
        # The line has a pixel in each column. For a steep one, x and y change places.
        width, height, x_pitch, y_pitch = self.width, self.height, 1, self.width
        if abs(y2 - y1) > abs(x2 - x1):
            x1, y1, x2, y2 = y1, x1, y2, x2
            width, height, x_pitch, y_pitch = height, width, y_pitch, x_pitch
        left, right = max(min(x1, x2), 0), min(max(x1, x2) + 1, width)
        if left >= right:
            return
        run, rise, down = abs(x2 - x1) or 1, abs(y2 - y1), 1 if y2 > y1 else -1
        if x2 < x1:
            rise = -rise  # Because `x - x1` is negative.
        pixels = []
        for x in range(left, right):
            y = y1 + (2 * rise * (x - x1) + run) // (2 * run) * down  # A half rounds away from y1.
            if 0 <= y < height:
                pixels.append(x * x_pitch + y * y_pitch)
        self.paint(pixels, value)

    def ellipse(
        self, x: int, y: int, a: int, b: int, value: int, fill: object, mask: int = 15
    ) -> None:
        """`a` and `b` are the radii. A quadrant has two arcs, a steep and a flat one."""
        width, height = self.width, self.height
        (near_x, far_x), (near_y, far_y) = _distances(x, width), _distances(y, height)
        points = [(0, 0)]
        if a or b:
            flat = [(dx, dy) for dy, dx in _arc(b, a, near_x, far_x)]
            if fill and flat and flat[-1][0] == far_x:
                # The flat arc leaves the view sideways. The rest of its rows are full.
                rows = max(_arc_end(b, a), near_y), min(flat[-1][1], far_y + 1)
                if rows[0] < rows[1]:
                    flat += [(far_x, dy) for dy in range(*rows)]
            points = _arc(a, b, near_y, far_y) + flat
        quadrants = [_QUADRANTS[bit] for bit in range(4) if mask >> bit & 1]
        if fill:
            widest = {dy: dx for dx, dy in sorted(points)}
            for dy, dx in widest.items():
                for right, down in quadrants:
                    self.box(x if right > 0 else x - dx, y + down * dy, dx + 1, 1, value)
            return
        pixels = []
        for right, down in quadrants:
            for dx, dy in points:
                column, row = x + right * dx, y + down * dy
                if 0 <= column < width and 0 <= row < height:
                    pixels.append(row * width + column)
        self.paint(pixels, value)

    def poly(self, x: int, y: int, numbers: "Sequence[int]", value: int, fill: object) -> None:
        """`numbers` is an array of each corner's x and y in turn."""
        numbers = list(memoryview(numbers))  # type: ignore[arg-type]
        if numbers and not isinstance(numbers[0], int):
            raise TypeError("corners must be whole numbers; use array('h')")
        corners = [(numbers[i - 1], numbers[i]) for i in range(1, len(numbers), 2)]
        edges = [corner + corners[i - 1] for i, corner in enumerate(corners)]
        if fill and edges:
            rows = [row for _, row in corners]
            top, bottom = max(min(rows), -y), min(max(rows) + 1, self.height - y)
            for row in range(top, bottom) if top < bottom else ():
                self._fill_row(x, y + row, row, edges, value)
        else:
            for x1, y1, x2, y2 in edges:
                self.line(x + x1, y + y1, x + x2, y + y2, value)

    def _fill_row(
        self, x: int, y: int, row: int, edges: "Sequence[tuple[int, ...]]", value: int
    ) -> None:
        """Fills a polygon's `row`, at `x`, `y`, between each pair of the edges that cross it."""
        crossings = []
        for x1, y1, x2, y2 in edges:
            if (y1 > row) != (y2 > row):
                # framebuf works in 32nds of a pixel.
                offset = _toward_zero(32 * (x2 - x1) * (row - y1), y2 - y1)
                crossings.append(_toward_zero(32 * x1 + offset + 16, 32))
            elif y1 == y2 == row:
                self.box(x + min(x1, x2), y, abs(x2 - x1) + 1, 1, value)
            elif row in (y1, y2):  # An edge's lower end is no crossing.
                self.box(x + (x1 if y1 == row else x2), y, 1, 1, value)
        crossings.sort()
        for i in range(0, len(crossings), 2):
            self.box(x + crossings[i], y, crossings[i + 1] - crossings[i] + 1, 1, value)

    def text(self, text: "str | bytes", x: int, y: int, value: int) -> None:
        """Each byte takes a cell, and shows as "?" unless it is printable ASCII."""
        width = self.width
        if not -_CELL < y < self.height:
            return
        hidden = max(-y, 0)  # The rows above the view.
        shown, top = (1 << min(self.height - y, _CELL)) - 1, (y + hidden) * width
        pixels = []
        for code in text.encode() if isinstance(text, str) else text:
            if x >= width or not code:  # As in C, a zero ends the text.
                break
            if x > -_CELL:
                column = x
                for bits in self.glyph(code if 32 <= code < 127 else 63):
                    if 0 <= column < width:
                        bits, pixel = (bits & shown) >> hidden, top + column
                        while bits:
                            if bits & 1:
                                pixels.append(pixel)
                            bits >>= 1
                            pixel += width
                    column += 1
            x += _CELL
        self.paint(pixels, value)
