"""The heap and the CPU time that the library takes.

The constants are measured with MicroPython 1.28 on the emulated Pico, and
host_tests/firmware/test_plan_figures.py holds them to that.
"""

from collections.abc import Collection

from sk6812.host import buffer_bytes

from ..profiles import Board, Profile, StripSpec
from ..profiles.sections.layouts import shapes

TIGHT_SHARE = 0.8
"""Of the heap. Above this, the gaps in it and a program's own data may not leave enough."""

# Each part's code, which is loaded once, and its objects and tables for each strip that uses it.
_BYTES = {
    "core": (25_600, 1500),
    "gamma": (0, 550),
    "datasheets": (1700, 0),
    "level": (4850, 200),
    "stage": (4400, 800),
    "limit": (2600, 200),
    "tint": (3450, 1000),
    "white": (1500, 500),
    "lanes": (13_500, 1000),
    "direct": (8900, 600),
    "blocking": (5900, 0),
    "runs": (6000, 0),
    "dies": (1400, 0),
    "whites": (3000, 1000),
}
_LAYOUT_CODE_BYTES = 23_900
_POINTS_CODE_BYTES = 3700
_LAYOUT_BYTES = 300
_PLACE_BYTES = 2
_MACHINE_BYTES = 430
_LANES_PER_MACHINE = 4
# An SPI bit pattern has 3 to 16 bits, depending on the bus's clock. This is a usual width.
_SPI_WIDTH = 8

# For each byte of pixels, in `show()`.
_CYCLES = {"core": 19, "limit": 31, "white": 25}
# In place of those, for lanes that keep no copy of their frame: to paint a byte, and to add it up.
_PAINTING_CYCLES, _ADDING_CYCLES = 31, 12
_STRETCH_CYCLES = 1500  # For each channel of each lane, however short the stretch that is painted.
# For each pixel of a run whose dies are not the strip's channels, by their number.
_RESHAPING_CYCLES = {1: 780, 3: 250, 5: 420}
_MIXING_CYCLES = 680  # In place of that, for three white dies.
_RUN_BYTES = 750


def _reshaping_cycles(dies: str, strip: StripSpec) -> int:
    if "R" not in dies and len(dies) == 3:
        return _MIXING_CYCLES
    return 0 if len(dies) == strip.channels else _RESHAPING_CYCLES[len(dies)]


def _parts(strip: StripSpec, blocks: bool = False) -> set[str]:
    options = strip.options
    uses = {
        "core": True,
        "datasheets": options.get("variant", "any") != "any",
        "gamma": options.get("gamma", 1) != 1,
        "limit": options.get("max_ma") is not None or "supply" in options,
        "white": options.get("white", "none") != "none",
        "lanes": strip.parallel,
        "blocking": blocks,
        "runs": not strip.is_plain,
        "dies": any(_reshaping_cycles(dies, strip) for dies, _ in strip.runs),
        "whites": any("C" in dies or "R" not in dies for dies, _ in strip.runs),
    }
    uses["tint"] = uses["white"] or "correction" in options or "white_point" in options
    uses["stage"] = (
        uses["tint"] or uses["limit"] or options.get("dither") or options.get("keep_lit")
    )
    uses["level"] = uses["stage"] or uses["runs"] or "level" in options
    uses["tint"] |= uses["whites"]
    return {part for part, used in uses.items() if used}


def _is_direct(strip: StripSpec, board: Board) -> bool:
    """Whether these are lanes that do without a copy of their frame, as `Parallel` decides it."""
    parts = _parts(strip)
    if not {"lanes", "stage"} <= parts or "white" in parts or strip.options.get("keep_lit"):
        return False
    return 2 * strip.count * strip.channels + _lane_bytes(strip) > board.heap_bytes / 2


def _lane_bytes(strip: StripSpec) -> int:
    """A machine's buffer has room for all its lanes, however many are in use."""
    lane_bytes = _LANES_PER_MACHINE * strip.channels
    return sum(_MACHINE_BYTES + lane_bytes * max(group) for group in _groups(strip))


def code_bytes(strips: Collection[StripSpec], board: Board, blocks: bool) -> int:
    """The library's modules that these strips load."""
    parts = {"core"}.union(*(_parts(strip, blocks) for strip in strips))
    if any(_is_direct(strip, board) for strip in strips):
        parts.add("direct")
    return sum(_BYTES[part][0] for part in parts)


def strip_bytes(strip: StripSpec, board: Board) -> int:
    """The pixels, the wire buffers and the tables."""
    parts, channels = _parts(strip), strip.channels
    pixel_bytes = strip.count * channels
    size = pixel_bytes + sum(_BYTES[part][1] for part in parts)
    if _is_direct(strip, board):
        return size + _BYTES["direct"][1] + _lane_bytes(strip)
    if strip.parallel:
        return size + (pixel_bytes if "stage" in parts else 0) + _lane_bytes(strip)
    if strip.options.get("backend") == "spi":
        size += _SPI_WIDTH * (strip.wire_bytes + 256)
    if not strip.is_plain:  # Each run has tables of its own.
        tables = sum(_BYTES[part][1] for part in parts & {"stage", "tint", "white"})
        size += len(strip.runs) * (_RUN_BYTES + tables) - tables
    return size - pixel_bytes + buffer_bytes(strip.runs)


def layout_bytes(profile: Profile) -> int:
    """With every layout open, each with its own copy of the pixels and a map."""
    layouts = [found for name, found in shapes(profile).items() if name not in profile.all_strips]
    sizes = [_LAYOUT_BYTES + len(layout) * (layout.channels + _PLACE_BYTES) for layout in layouts]
    return _LAYOUT_CODE_BYTES + sum(sizes) + _map_bytes(profile) if sizes else 0


def _map_bytes(profile: Profile) -> int:
    """The profile's module holds each map, and `Points` has a copy of its axes."""
    code_bytes = size = 0
    for _, kind, _, options in profile.sections["layouts"]:
        size += len(options.get("leds", b""))
        if kind == "points":
            code_bytes = _POINTS_CODE_BYTES
            size += 2 * sum(len(steps or b"") for _, _, steps in options["axes"])
    return code_bytes + size


def cycles_per_pixel(strip: StripSpec, board: Board) -> float:
    """What `show()` takes to make a pixel's wire bytes, on average."""
    if _is_direct(strip, board):
        return strip.channels * (_PAINTING_CYCLES + _ADDING_CYCLES * ("limit" in _parts(strip)))
    reshaping = sum(count * _reshaping_cycles(dies, strip) for dies, count in strip.runs)
    passing = strip.channels * sum(_CYCLES.get(part, 0) for part in _parts(strip))
    return passing + reshaping / strip.count


def lag_us(strip: StripSpec, board: Board, pixel_us: float) -> float:
    """How long lanes still work on the next frame once the last has left, at `pixel_us` a pixel.

    They paint in stretches, each of what was sent during the one before. With a copy of the frame
    the last stretch is over within the reset.
    """
    if not _is_direct(strip, board):
        return 0
    cycle_us = len(strip.counts) * strip.channels * 1e6 / board.clock_hz  # Once for each line.
    spare_share = max(1 - _PAINTING_CYCLES * cycle_us / pixel_us, 0.25)
    return _STRETCH_CYCLES * cycle_us / spare_share


def _groups(strip: StripSpec) -> list[list[int]]:
    """The lengths of the lanes in each run of up to four neighboring pins."""
    groups: list[list[int]] = []
    last = -2
    for pin, count in sorted(zip(strip.pins, strip.counts, strict=True)):
        if pin != last + 1 or len(groups[-1]) == _LANES_PER_MACHINE:
            groups.append([])
        groups[-1].append(count)
        last = pin
    return groups
