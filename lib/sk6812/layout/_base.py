"""Private. What all layouts share: pixels that belong to other strips."""

from array import array

from .. import _kernels
from .._indexing import as_bytes, position, read
from .._output import Adjustable
from .._pixels import Pixels

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence
    from typing import Any

    Color = int | str | Sequence[float]
    # (source, first, places): from its pixel `first` on, a layout has the pixels at `places` in
    # `source`, which is a strip or another layout. A subclass describes itself by its parts.
    Part = tuple[Pixels, int, Sequence[int]]
    # (strip, first, stop, places, origin): the same for the layout's pixels from `first` to `stop`,
    # but traced down to a strip. If they lie in one run of the strip and have its channels, one
    # copy moves them all, and `origin` is where that run begins. Otherwise `origin` is -1.
    Link = tuple[Pixels, int, int, Sequence[int], int]

NOWHERE = 0xFFFF  # The place of a pixel that has no LED.
_MOST_LINKS = 4  # More links than this to one strip are merged. A ring or a mirror has two.

loops = _kernels.load("layout")
_transfer = loops.transfer
_int, _slice = int, slice  # A board finds a global 5 us sooner than a built-in name.


def check_source(source: "Any") -> int:
    """The length of `source`, if it is a strip or a layout."""
    if not isinstance(source, Pixels):
        raise TypeError(f"a layout needs a strip or a layout, not {type(source).__name__}")
    return source._count


def check_count(count: int) -> int:
    """`count`, if a layout can have that many pixels."""
    if not 0 < count <= 65535:
        raise ValueError(f"a layout of {count} pixels; use 1 to 65535")
    return count


def place_array(places: "Iterable[int]") -> "array[int]":
    """`places` in two bytes each, as the kernels read them."""
    return array("H", places)


def _through(part: "Part", link: "Link") -> "Part | None":
    """Traces `part`, whose source is a layout, through one `link` of that layout to its strip.

    Returns None if none of the part's pixels go that way.
    """
    strip, start, stop, targets, _ = link
    _, first, places = part
    low, high = 0, len(places)

    def target(i: int) -> int:
        place = places[i]
        return targets[place - start] if start <= place < stop else NOWHERE

    while low < high and target(low) == NOWHERE:
        low += 1
    while low < high and target(high - 1) == NOWHERE:
        high -= 1
    if low == high:
        return None
    # Make the array at its full size, because growing it would fragment the heap.
    found = place_array(range(high - low))
    for i in range(low, high):
        found[i - low] = target(i)
    return strip, first + low, found


def _link(part: "Part", channels: int) -> "Link":
    """The link for a `part` whose source is a strip, in a layout that has `channels`."""
    strip, first, places = part
    origin, count = places[0], len(places)
    in_line = origin != NOWHERE and places[-1] == origin + count - 1 != NOWHERE
    if in_line and not isinstance(places, range):
        in_line = all(places[i] == origin + i for i in range(count))
    if in_line and strip._channels == channels:
        return strip, first, first + count, range(origin, origin + count), origin
    if not isinstance(places, array):
        places = place_array(places)
    return strip, first, first + count, places, -1


def _strip_of(link: "Link") -> Pixels:
    strip, _, _, _, _ = link
    return strip


def _merged(links: "list[Link]", strip: Pixels, channels: int) -> "list[Link]":
    """`links`, with those to `strip` merged into one if there are many.

    Each link costs time in every transfer, and heap in each layout that is built on this one.
    """
    own = [link for link in links if _strip_of(link) is strip]
    if len(own) <= _MOST_LINKS:
        return links
    first = min(start for _, start, _, _, _ in own)
    found = place_array(range(max(stop for _, _, stop, _, _ in own) - first))
    for i in range(len(found)):
        found[i] = NOWHERE
    for _, start, _, places, _ in own:
        for i, place in enumerate(places, start - first):
            if place != NOWHERE:
                if found[i] != NOWHERE:
                    return links  # One link cannot give a pixel two of the strip's LEDs.
                found[i] = place
    whole = _link((strip, first, found), channels)
    kept = [link for link in links if _strip_of(link) is not strip or link is own[0]]
    return [whole if link is own[0] else link for link in kept]


class _Outputs:
    """The options of a layout, which are those of its `strips`."""

    def __init__(self, strips: "tuple[Any, ...]") -> None:
        self._strips = strips

    def get(self, name: str) -> "Any":
        return getattr(self._strips[0], name)

    def set(self, name: str, value: "Any") -> None:
        strips = self._strips
        if name == "max_ma" and len(strips) > 1 and isinstance(value, (int, float)):
            from ..power import Supply

            supply = strips[0].max_ma
            if isinstance(supply, Supply) and set(supply.strips) == set(strips):
                supply.max_ma = value  # Keep this supply, which knows what the strips now draw.
                return
            value = Supply(value)  # The strips share one budget.
        # If one strip refuses the value, put the others back as they were.
        before = [getattr(strip, name) for strip in strips]
        done = 0
        try:
            for strip in strips:
                setattr(strip, name, value)
                done += 1
        finally:
            if done < len(strips):
                for i in range(done):
                    setattr(strips[i], name, before[i])


class Layout(Adjustable):
    """Acts as a strip, but its pixels belong to other strips.

    The strips hold the pixels, so several layouts can share them. `_buffer` is a working copy,
    which is read from the strips or written to them as needed. Only a pixel with no LED lives there
    alone. However deep a layout nests, it links straight to the strips at the bottom.
    """

    def __init__(self, count: int, parts: "Sequence[Part]") -> None:
        channels = min(source._channels for source, _, _ in parts)
        super().__init__(check_count(count), channels)
        links = []
        strips: "list[Any]" = []
        for part in parts:
            source, _, _ = part
            if isinstance(source, Layout):
                for link in source._links:
                    share = _through(part, link)
                    if share:
                        links.append(_link(share, channels))
            else:
                links.append(_link(part, channels))
        for link in links:
            if _strip_of(link) not in strips:
                strips.append(_strip_of(link))
        for strip in strips:
            links = _merged(links, strip, channels)
        if not strips:
            # No pixel has an LED, as in a row that is all gaps. Take the source's strips anyway,
            # so that `show()` and the options work.
            source, _, _ = parts[0]
            strips = list(source.strips)  # type: ignore[attr-defined]
        self._links: Any = tuple(links)
        self._strips = tuple(strips)
        self._output = _Outputs(self._strips)
        # If each pixel is one LED of `_first_strip`, `_places` says which. Setting or reading a
        # pixel can then go straight to that strip.
        self._first_strip = strips[0]
        self._places: Any = None
        if len(links) == 1:
            strip, _, _, places, _ = links[0]
            if len(places) == count and strip._channels == channels and max(places) != NOWHERE:
                self._places = places
        self._pull()

    def _pull(self) -> None:
        _transfer(self, self._links, 0, self._count, False)

    def _push(self) -> None:
        _transfer(self, self._links, 0, self._count, True)

    def _position(self, index: "Any") -> int:
        """Checks `index`, and returns it as 0 to `_count - 1`. Subclasses take further forms."""
        return position(index, self._count)

    def __getitem__(self, index: "Any") -> "Any":
        if index.__class__ is not _int or not 0 <= index < self._count:
            if index.__class__ is _slice:
                return read(self, index)
            index = self._position(index)
        if self._places is None:
            _transfer(self, self._links, index, index + 1, False)
            buffer = self._buffer
        else:
            buffer, index = self._first_strip._buffer, self._places[index]
        at = index * self._channels
        if self._channels == 3:
            return buffer[at], buffer[at + 1], buffer[at + 2]
        return buffer[at], buffer[at + 1], buffer[at + 2], buffer[at + 3]

    __setitem__ = loops.store

    def _set_slice(self, index: slice, colors: "Any") -> None:
        self._assign(index, colors)
        start, stop, step = index.indices(self._count)
        if step == 1:
            _transfer(self, self._links, start, stop, True)
        else:
            for i in range(start, stop, step):
                _transfer(self, self._links, i, i + 1, True)

    _fill_buffer = Pixels.fill  # With `super()`, `fill` would take its call's frame from the heap.

    def fill(
        self,
        color: "Color | float",
        green: "float | None" = None,
        blue: "float | None" = None,
        white: "float | None" = None,
    ) -> None:
        """Sets every pixel to `color`, or to the values `color`, `green`, `blue` and `white`."""
        self._fill_buffer(color, green, blue, white)
        self._push()

    def load(self, data: "bytes | bytearray | memoryview", offset: int = 0) -> None:
        """Copies the R, G, B(, W) bytes of `data` in, from pixel `offset` on."""
        if type(data) is not bytes and type(data) is not bytearray:
            data = as_bytes(data)
        super().load(data, offset)
        _transfer(self, self._links, offset, offset + len(data) // self._channels, True)

    @property
    def strips(self) -> "tuple[Any, ...]":
        """The strips beneath, each once."""
        return self._strips

    def show(self) -> None:
        """Shows the whole of every strip beneath."""
        strips = self._strips
        for strip in strips:
            strip.show()
        if len(strips) > 1:
            # A strip that was limited may now get more of a shared supply, if a later one has gone
            # darker. If so, show it again.
            for strip in strips:
                if strip._frame_sender.deserves_more_current():
                    strip.show()

    write = show
    """The same as `show()`."""

    def wait(self) -> None:
        """Blocks until every strip beneath has latched."""
        for strip in self._strips:
            strip.wait()

    @property
    def busy(self) -> bool:
        """True while any strip beneath is busy."""
        for strip in self._strips:  # noqa: SIM110 - any() would allocate a generator.
            if strip.busy:
                return True
        return False

    @property
    def current_ma(self) -> float:
        """An estimate of what the strips beneath draw, with all of their pixels."""
        from .._output.pool import total_ma

        return total_ma(self._strips)

    @property
    def variant(self) -> "Any":
        """The `variant` of the first strip beneath."""
        return self._strips[0].variant

    @property
    def order(self) -> "Any":
        """The `order` of the first strip beneath."""
        return self._strips[0].order

    @property
    def timing(self) -> "Any":
        """The `timing` of the first strip beneath."""
        return self._strips[0].timing

    def off(self) -> None:
        """Cuts the supply of the strips beneath."""
        for strip in self._strips:
            strip.off()

    def on(self) -> None:
        """Restores the supply of the strips beneath."""
        for strip in self._strips:
            strip.on()

    def deinit(self) -> None:
        """Deinitializes the strips beneath."""
        for strip in self._strips:
            strip.deinit()

    def __enter__(self) -> "Any":
        return self

    def __exit__(self, *exception: object) -> None:
        self.deinit()

    def __repr__(self) -> str:
        return f"<{type(self).__name__} of {self._count} pixels>"
