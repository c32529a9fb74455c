"""A plan in words."""

from collections.abc import Iterator

from ..profiles.boards import spans
from ..profiles.model import ONBOARD
from ..wire.report import format_count
from . import power
from .costs import TIGHT_SHARE
from .project import LOGIC_VOLTS, Plan, StripPlan

Section = tuple[str, list[tuple[str, str]]]

_MOST_LANES = 26
# What a USB 2.0 port gives, less 100 mA for the board.
_USB_MA = 400
# Their LEDs are separate, so the strip's maker chooses the voltage.
_DRIVER_CHIPS = ("WS2805", "WS2811", "WS2814")


def sections(plan: Plan) -> Iterator[Section]:
    """Headings, each with its labeled lines."""
    for strip in plan.strips:
        lines = f" on {len(strip.pins)} lines" if len(strip.pins) > 1 else ""
        pixels = format_count(sum(strip.counts), f"{strip.order} pixel") + lines
        if ":" in strip.order:
            pixels = f"{format_count(sum(strip.counts), 'pixel')} in the runs {strip.order}"
        heading = f"{strip.name}: {pixels}, variant {strip.variant}, GPIO {spans(strip.pins)}"
        yield heading, list(_strip_lines(strip, plan))
    yield f"{plan.board}, in all", list(_board_lines(plan))
    yield "Assumptions", list(_assumptions(plan))


def _current(milliamps: float) -> str:
    return f"{milliamps / 1000:,.2f} A" if milliamps >= 1000 else f"{milliamps:.3g} mA"


def _size(size_bytes: int) -> str:
    return f"{size_bytes / 1000:,.1f} KB" if size_bytes >= 1000 else f"{size_bytes} bytes"


def _supply(volts: float, amps: float) -> str:
    return f"{volts:g} V, {amps:g} A ({volts * amps:g} W)"


def _strip_lines(strip: StripPlan, plan: Plan) -> Iterator[tuple[str, str]]:
    blocks = "; show() blocks for that long" if strip.blocks else ""
    limit = "show() takes" if strip.work_us == strip.frame_us else "a frame and its reset take"
    frame = f"{limit} {strip.frame_us / 1000:,.2f} ms{blocks}"
    yield "frame rate", f"up to {strip.most_fps:,.1f} fps: {frame}"
    if plan.wanted_fps:
        yield f"{plan.wanted_fps:g} fps", _reach(strip, plan.wanted_fps)
    yield "RAM", f"{_size(strip.ram_bytes)} of the board's {_size(plan.heap_bytes)}"
    current = f"{_current(strip.idle_ma)} idle, {_current(strip.worst_ma)} at worst (full white)"
    if strip.load_ma < strip.worst_ma:
        holder = f"supply {strip.supply!r}" if strip.supply else "max_ma"
        current += f", held to {_current(strip.load_ma)} by {holder}"
    if strip.dimmed_ma < strip.load_ma:
        current += f", {_current(strip.dimmed_ma)} at brightness {strip.brightness:g}"
    yield "current", current
    if strip.name == ONBOARD:
        return
    usb = "; a USB port will do" if strip.supply_volts == 5 and strip.load_ma <= _USB_MA else ""
    yield "supply", _supply(strip.supply_volts, strip.supply_amps) + usb
    if strip.variant.startswith(_DRIVER_CHIPS):
        yield "", "a 12 V or 24 V strip with this chip needs that voltage, at the same current"
    yield "inject power", _feeds(strip, plan)
    yield f"{LOGIC_VOLTS} V data", _logic(strip)


def _reach(strip: StripPlan, fps: float) -> str:
    if strip.most_fps >= fps:
        return "within reach"
    lines = strip.lines_needed
    if not strip.pixels_per_line:
        return "out of reach on any number of lines: one pixel and a reset take longer"
    if lines is None:
        work = f"show() takes {strip.work_us / 1000:,.1f} ms for this many pixels"
        return f"out of reach on any number of lines: {work}; share them among several boards"
    each = format_count(strip.pixels_per_line, "pixel")
    advice = f"out of reach; {lines:,} lines would do, of up to {each} each"
    if lines > _MOST_LANES:
        return f"{advice}, which takes more than one board"
    if strip.blocks:
        return f"{advice}, on the PIO of an RP2040 or RP2350: this backend sends one at a time"
    return f"{advice} (lanes = {lines}, count = {-(-sum(strip.counts) // lines)})"


def _feeds(strip: StripPlan, plan: Plan) -> str:
    by_count = dict(zip(strip.counts, strip.feed_pixels, strict=True))
    places = {count: _places(feeds, plan) for count, feeds in by_count.items()}
    if len(set(places.values())) == 1:
        return places[strip.counts[0]] + (" of each line" if len(strip.counts) > 1 else "")
    return "; ".join(f"a line of {count:,} {text}" for count, text in places.items())


def _places(feeds: list[int], plan: Plan) -> str:
    if len(feeds) <= 2:
        return "at the start" if len(feeds) == 1 else "at both ends"
    meters = feeds[1] / plan.wiring.pixels_per_meter
    shown = feeds if len(feeds) <= 8 else [*feeds[:3], "...", feeds[-1]]
    return f"at {len(feeds):,} points, {meters:.1f} m apart: pixels {', '.join(map(str, shown))}"


def _logic(strip: StripPlan) -> str:
    needs = f"a high must reach {strip.vih_volts:g} V"
    if strip.inverted:
        return f"inverted, for a transistor whose pull-up goes to 5 V: {needs}"
    if strip.needs_level_shifter:
        return f"outside the sheet: {needs}; use a level shifter, such as a 74AHCT125"
    if strip.variant == "SK6812MINI-KA-HV":
        return f"within the sheet: {needs}, though it states that for a 5 V supply, not for 12 V"
    return f"within the sheet: {needs}"


def _board_lines(plan: Plan) -> Iterator[tuple[str, str]]:
    share = plan.ram_bytes / plan.heap_bytes
    fit = "does NOT fit" if share > 1 else "is tight" if share > TIGHT_SHARE else "fits"
    used = f"{_size(plan.ram_bytes)} of {_size(plan.heap_bytes)} with the library ({share:.0%})"
    yield "RAM", f"{used}: it {fit}"
    layouts = f", layouts {_size(plan.layout_bytes)}" if plan.layout_bytes else ""
    strip_bytes = sum(strip.ram_bytes for strip in plan.strips)
    yield "", f"library {_size(plan.code_bytes)}, strips {_size(strip_bytes)}{layouts}"
    if len(plan.strips) > 1 and plan.most_fps:
        turns = ", as they take turns" if sum(s.blocks for s in plan.strips) > 1 else ""
        missed = plan.wanted_fps and plan.most_fps < plan.wanted_fps
        reach = f"; {plan.wanted_fps:g} is out of reach" if missed else ""
        yield "frame rate", f"up to {plan.most_fps:,.1f} fps for all strips{turns}{reach}"
        yield "supply", " and ".join(_supply(*supply) for supply in plan.supplies.items())
    for warning in plan.warnings:
        yield "warning", warning
    for caution in plan.cautions:
        yield "caution", caution


def _assumptions(plan: Plan) -> Iterator[tuple[str, str]]:
    wiring = plan.wiring
    yield "frame rate", "the wire and show() at best; drawing the frames takes time too"
    yield "RAM", "as MicroPython takes on a Pico, with nothing for effects, Wi-Fi or your program"
    yield "supply", f"{power.HEADROOM:.0%} headroom; max_ma counts, brightness does not"
    yield (
        "inject power",
        f"{wiring.pixels_per_meter:g} pixels a meter, {wiring.ohms_per_meter:g} ohms a meter for "
        f"both rails, at most {power.MOST_RAIL_MA / 1000:g} A in a rail and a drop of "
        f"{power.DROP_SHARE:.0%}, and thick feed wires",
    )
