"""Private. What strips, lanes and layouts share: a row of colors that acts like a list."""

from ._kernels import copy, repeat, set_pixel

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence
    from typing import Any

write_first: "Any" = None  # That of `_indexing`, once `fill` has needed it.


class Pixels:
    """A list of colors that never changes its length.

    The library's own bulk code (effects, `draw`, decoders) goes past the list, to the underscored
    names that users should not see. `_buffer` holds R, G, B and, with four `_channels`, W for each
    of `_count` pixels in turn. Such code calls `_pull()` before it reads the buffer and `_push()`
    after it writes, because a layout's buffer is only a copy of pixels that belong to strips.

    Kernels check no bounds, so their sizes come from these names alone, and never from `channels`
    or `len()`, which a user or a subclass could change.
    """

    def __init__(self, count: int, channels: int) -> None:
        self._buffer = bytearray(count * channels)
        self._count = count
        self._channels = channels
        # These two serve the viper `set_pixel`. Count and channels share one int, because each
        # attribute look-up slows it. The least and most color are kept as objects, because viper
        # would cut 0xFFFFFFFF to a machine word, or allocate it anew for each comparison.
        self._shape = count << 3 | channels
        self._color_range = (0, 0xFFFFFF) if channels == 3 else (0, 0xFFFFFFFF)

    @property
    def channels(self) -> int:
        """The bytes of a pixel: 3 for RGB, or 4 for RGBW. It cannot be changed."""
        return self._channels

    @channels.setter
    def channels(self, channels: int) -> None:
        # A subclass may state it in its constructor, before or after it calls ours.
        if channels != getattr(self, "_channels", channels):
            from ._base.errors import fixed_channels

            raise fixed_channels()

    def _pull(self) -> None:
        """Brings `_buffer` up to date. Only a layout has anything to do."""

    def _push(self) -> None:
        """Hands `_buffer` on to the strips beneath. Only a layout has any."""

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> "Iterator[tuple[int, ...]]":
        for i in range(self._count):
            yield self[i]

    def __getitem__(self, index: "Any") -> "Any":
        if type(index) is not int or not -self._count <= index < self._count:
            from ._indexing import read

            return read(self, index)
        buffer, at = self._buffer, index * self._channels
        if self._channels == 3:
            return buffer[at], buffer[at + 1], buffer[at + 2]
        return buffer[at], buffer[at + 1], buffer[at + 2], buffer[at + 3]

    # `pixels[i] = color` runs the kernel itself, as a method around it would double the time.
    __setitem__ = set_pixel

    def _assign(self, index: "Any", color: "Any") -> None:
        """Every assignment that `set_pixel` finds unusual or wrong."""
        if type(index) is int and -self._count <= index < 0:
            set_pixel(self, index + self._count, color)
        else:
            from ._indexing import write

            write(self, index, color, Pixels)

    def fill(
        self,
        color: "float | str | Sequence[float]",
        green: "float | None" = None,
        blue: "float | None" = None,
        white: "float | None" = None,
    ) -> None:
        """Sets every pixel to `color`: (r, g, b), (r, g, b, w), 0xWWRRGGBB, or text such as "red".

        In `fill(255, 0, 0)`, `color` is the red value, before `green`, `blue` and any `white`.
        """
        global write_first
        if green is blue is white is None:
            set_pixel(self, 0, color)
        else:
            if not write_first:  # Kept, because running an import statement again allocates.
                from ._indexing import write_first
            write_first(self, color, green, blue, white)
        repeat(self._buffer, self._channels, self._count * self._channels)

    def clear(self) -> None:
        """Sets every pixel to black."""
        self.fill(0)

    def load(self, data: "Any", offset: int = 0) -> None:
        """Copies the R, G, B(, W) bytes of `data` in, from pixel `offset` on."""
        if type(data) is not bytes and type(data) is not bytearray:
            from ._indexing import as_bytes

            data = as_bytes(data)
        channels, size = self._channels, len(data)
        room = self._count - size // channels
        if size % channels or not (isinstance(offset, int) and 0 <= offset <= room):
            from ._base.errors import bad_data

            raise bad_data(self, size, offset)
        copy(self._buffer, offset * channels, data, 0, size)
