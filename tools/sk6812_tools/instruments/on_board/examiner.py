"""Sends test frames to a profile's strips and measures them. `verification` reads the result.

`load` is the way to a driver: `installed`, or `borrow` for the one that the host lends.
"""

import gc

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .borrower import borrow

WINDOW_BITS = 2048  # Half of them before the reset, and half after.
# Zeros and ones, at 3 mA in all for LEDs that take 20 mA a channel.
TEST_COLOR, TEST_PIXELS = (3, 3, 3), 4
ANY_PIN = 16  # It is only read. Every PIO block reaches it, whichever 32 pins the block is set to.


def installed(name: str) -> "Any":
    return __import__(name, None, None, ("",))


def installed_version() -> "tuple[str, str]":
    """The version of the library on the board, and its file."""
    library = installed("sk6812")
    if not hasattr(library, "Strip"):
        raise ImportError("the board's sk6812 is some other library")
    return str(library.__version__), getattr(library, "__file__", "the firmware")


def rehearse() -> None:
    """Asks for every module that measuring needs, so that no strip has to start afresh for one."""
    borrow("sk6812.measure").measure(ANY_PIN, lambda: None, max_bits=24, timeout_ms=0)


def make_variant(load: "Any", variant: "Any") -> "Any":
    variants = load("sk6812.variants")
    return variants.Variant(**variant) if isinstance(variant, dict) else variants.get(variant)


def examine(
    load: "Any",
    pins: "list[int]",
    counts: "list[int]",
    sizes: "list[int]",
    parallel: bool,
    options: "dict[str, Any]",
) -> "list[dict[str, Any]]":
    """What `measure` finds on each of `pins`. In the end the strip is dark and switched off.

    `counts` has the pixels of each lane, and `sizes` the bytes of its frame.
    """
    gc.collect()
    # The limits are the host's, whichever release of the driver makes the pulses.
    limits = make_variant(borrow, options.get("variant", "any"))
    options = dict(options, variant=make_variant(load, options.get("variant", "any")))
    if parallel:
        strip = load("sk6812.parallel").Parallel.on_pins(pins, counts, **options)
    else:
        strip = load("sk6812").Strip(pins[0], counts[0], **options)
    with strip:
        try:
            strip.show()
            found = []
            for lane, pin in enumerate(pins):
                light_start(strip, sum(counts[:lane]), counts[lane])
                # The driver may pad a lane to the length of a neighbor.
                ends = sorted({size for size in sizes if size >= sizes[lane]})
                found.append(measure_lane(strip, pin, ends, limits, options.get("invert", False)))
            return found
        finally:
            strip.fill(0)
            strip.show()
            if "power_pin" in options:
                strip.off()


def light_start(strip: "Any", first: int, count: int) -> None:
    """Lights only the start of the lane that has `count` pixels from `first`."""
    strip.fill(0)
    for index in range(min(TEST_PIXELS, count)):
        strip[first + index] = TEST_COLOR


def measure_lane(
    strip: "Any", pin: int, ends: "list[int]", limits: "Any", invert: bool
) -> "dict[str, Any]":
    """Looks for the reset after each number of bytes in `ends`, until it is found."""

    def send_two_frames() -> None:
        strip.show()
        strip.show()

    for size in ends:
        strip.wait()
        skip_bits = max(0, 8 * size - WINDOW_BITS // 2)
        found = borrow("sk6812.measure").measure(
            pin, send_two_frames, limits, max_bits=WINDOW_BITS, skip_bits=skip_bits, invert=invert
        )
        if found.stuck or found.reset_us:
            break
    return as_plain_data(found)


def as_plain_data(found: "Any") -> "dict[str, Any]":
    names = "verdict", "resolution_ns", "violations", "doubts"
    data = {name: getattr(found, name) for name in names}
    data["pulses"] = {
        name: (pulse.count, pulse.least_ns, pulse.most_ns, pulse.mean_ns)
        for name, pulse in found.pulses.items()
    }
    return data
