"""Private. For CircuitPython: the picture of the kernel `twinkle`, without a visit to each pixel.

A pixel draws its lot once a cycle, and a cycle lasts many frames. So the lots are kept, and a frame
looks only at the pixels that are lit and at those whose cycle has just begun.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable

MOST_PIXELS = 1024  # Bounds the memory, which is 8 bytes a pixel. A pixel's number has 10 bits.


class Glows:
    """What one effect has worked out so far. It changes the time of a frame, never the picture.

    If the heap has no room for that, the `plain` kernel draws.
    """

    def __init__(self, plain: "Callable[..., None]") -> None:
        self._plain = plain
        self._random = self._table = self._background = bytearray()
        self._groups: "list[_Group]" = []
        self._shades: "bytearray | None" = None  # None until they have been asked for.
        self._had_new_colors = False

    def twinkle(
        self,
        buffer: bytearray,
        random: bytearray,
        table: bytearray,
        background: bytearray,
        channels: int,
        count: int,
        clock: int,
        chance: int,
        peak: int,
    ) -> None:
        """As `_kernels.points.twinkle`. `channels`, `count` and `peak` must never change."""
        if random is not self._random:
            try:
                self._groups, self._random = _groups(random, channels, count), random
            except MemoryError:
                self._groups, self._random = [], random
        if not self._groups:
            self._plain(buffer, random, table, background, channels, count, clock, chance, peak)
            return
        has_new_colors = table is not self._table or background is not self._background
        if has_new_colors:
            self._shades, self._table, self._background = None, table, background
        # Shades take as long to make as four frames, so not while each frame brings new colors.
        if self._shades is None and not (has_new_colors and self._had_new_colors):
            self._shades = _shades(table, background, peak)
        self._had_new_colors = has_new_colors
        for group in self._groups:
            ticks = clock * group.speed >> 3
            glows = filter(None, group.glows_at(ticks, chance))
            if self._shades:
                _look_up(buffer, channels, glows, ticks, self._shades)
            else:
                _blend(buffer, channels, glows, ticks, table, background, peak)


def _blend(
    buffer: bytearray,
    channels: int,
    glows: "Iterable[int]",
    ticks: int,
    table: bytearray,
    background: bytearray,
    peak: int,
) -> None:
    rise, fall = 65536 // peak, 65536 // (256 - peak)
    red, green, blue, white = background
    for glow in glows:
        age = ticks + glow & 255
        light = age * rise >> 8 if age < peak else (256 - age) * fall >> 8
        entry, at = glow >> 6 & 1020, glow >> 17
        buffer[at] = red + ((table[entry] - red) * light >> 8)
        buffer[at + 1] = green + ((table[entry + 1] - green) * light >> 8)
        buffer[at + 2] = blue + ((table[entry + 2] - blue) * light >> 8)
        if channels == 4:
            buffer[at + 3] = white + ((table[entry + 3] - white) * light >> 8)


def _look_up(
    buffer: bytearray, channels: int, glows: "Iterable[int]", ticks: int, shades: bytearray
) -> None:
    """As `_blend`, for glows of one color. It saves a fifth of a `Sparkle`'s frame."""
    for glow in glows:
        entry, at = (ticks + glow & 255) << 2, glow >> 17
        buffer[at] = shades[entry]
        buffer[at + 1] = shades[entry + 1]
        buffer[at + 2] = shades[entry + 2]
        if channels == 4:
            buffer[at + 3] = shades[entry + 3]


def _shades(table: bytearray, background: bytearray, peak: int) -> bytearray:
    """A table of a glow's color at each age. It is empty unless `table` has only one color."""
    if memoryview(table)[4:] != memoryview(table)[:-4]:
        return bytearray()
    shades = bytearray(1024)
    _blend(shades, 4, (4 * age << 17 | age for age in range(256)), 0, table, background, peak)
    return shades


def _groups(random: bytearray, channels: int, count: int) -> "list[_Group]":
    members: "list[list[int]]" = [[], [], [], []]
    for pixel in range(count):
        key = random[random[pixel >> 8] + pixel & 255]
        members[key & 3].append(255 - random[key] << 18 | key << 10 | pixel)
    return [_Group(6 + i, sorted(members[i]), random, channels) for i in range(4) if members[i]]


class _Group:
    """The pixels of one `speed`. Their cycles all last 256 ticks, so they begin them in turn.

    Both lists are in that order, and pack fields into ints, as tuples would take 9 times the RAM.
    From the top bit down, with each field's width:

    - A member: the last tick of the pixel's cycle (8), its key (8) and its number (10).
    - A glow: the pixel's place in the buffer (12), a 1, its color (8) and its lead in ticks (8).
      It is 0 for a pixel that sits this cycle out.
    """

    def __init__(self, speed: int, members: "list[int]", random: bytearray, channels: int) -> None:
        self.speed, self._random, self._channels = speed, random, channels
        self._members, self._glows = members, [0] * len(members)
        # The glows are those at `_ticks` with `_chance`. By then `_begun` members had had their
        # turn in that round of 256 ticks.
        self._ticks, self._chance, self._begun = 0, -1, 0

    def glows_at(self, ticks: int, chance: int) -> "list[int]":
        members, cycle, first = self._members, ticks >> 8, self._begun
        is_jump = chance != self._chance or not 0 <= ticks - self._ticks < 256
        is_new_round = is_jump or cycle != self._ticks >> 8
        begun, count, now = 0 if is_new_round else first, len(members), (ticks & 255) << 18
        while begun < count and members[begun] < now:
            begun += 1
        self._chance = -1  # Should Ctrl-C end this call, the next starts afresh.
        if is_new_round:
            self._draw_lots(begun if is_jump else first, count, cycle, chance)
            first = 0
        self._draw_lots(first, begun, cycle + 1, chance)
        self._ticks, self._begun, self._chance = ticks, begun, chance
        return self._glows

    def _draw_lots(self, first: int, end: int, cycle: int, chance: int) -> None:
        members, glows, random = self._members, self._glows, self._random
        for index in range(first, end):
            member = members[index]
            key = member >> 10 & 255
            lot = random[random[cycle + member & 255] + key & 255]
            if lot < chance:
                at, color = (member & 1023) * self._channels, random[lot + key & 255]
                glows[index] = at << 17 | 1 << 16 | color << 8 | random[key]
            else:
                glows[index] = 0
