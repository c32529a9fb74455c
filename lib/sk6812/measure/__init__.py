"""Measures the pulses on a pin of an RP2040 or RP2350 from inside the chip, with no wire added."""

from .. import _platform, variants
from .._base import checks, clock
from .._platform import const
from ._analysis import analyze
from ._result import Measurement, Pulse

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from ..variants import Variant
    from ._sampler import Levels, Sampler

__all__ = ["Measurement", "Pulse", "measure"]

# Beside Wi-Fi and a few strips, a heap that is mostly free may have no 16 KB in one piece.
_DEFAULT_BITS = 4096, 2048, 1024, 512, 256
_MOST_SKIPPED_BITS = const(65_535 * 32)  # The longest strip.
_QUICK_LOOKS = const(32)  # A frame is high for a quarter of its time, so few would all miss that.
_SHORTED_TO_IDLE = 1, 0  # Driven for a pulse, and read as idle.


def measure(
    pin: "Any",
    send: "Callable[[], object]",
    variant: "str | Variant" = "any",
    *,
    max_bits: "int | None" = None,
    skip_bits: int = 0,
    timeout_ms: int = 200,
    invert: bool = False,
) -> Measurement:
    """Calls `send()` once, samples `pin` until it is quiet, and judges the pulses by `variant`.

    `send` may use any driver, and may return before its frame is out. To measure the reset, have
    it send two frames. `pin` is a GPIO number or a pin. It is only read, never driven.
    With `invert` it idles high, and its pulses are judged as LEDs behind a transistor see them.

    It lets `skip_bits` go by, a multiple of 8, and keeps the next `max_bits`, at 4 bytes of RAM
    each: by default 4096, or as few as 256 if the heap has no more room. It waits up to
    `timeout_ms` for an earlier frame to end, and as long again after `send` for the first pulse.

    It borrows a state machine, 14 words of program space and a DMA channel, and raises `OSError`
    if they are not to be had. A pin without pulses is no error: see `Measurement.stuck`.

    It frees them even if `send` raises or Ctrl-C comes.

    - MicroPython does not record who uses a stopped machine. `measure` leaves running ones and
      Wi-Fi's alone, and prefers the highest that was never set up. If it must take a stopped one,
      it puts the settings back, but not the FIFOs or scratch registers. If `send` takes the same
      machine, that is an `OSError`.
    - CircuitPython's `neopixel` borrows a machine for each frame, and silently sends nothing
      without one. So it needs two spare. A pin above GPIO 31 must already have a machine on it.
    - With the heap in PSRAM, DMA can stall. A stall of over eight bits would spoil the readings.
    """
    if not callable(send):
        raise TypeError("send must be a function that sends a frame, such as strip.show")
    limits = variants.get(variant)
    sizes = (
        _DEFAULT_BITS if max_bits is None else (checks.integer("max_bits", max_bits, 24, 10**5),)
    )
    checks.integer("timeout_ms", timeout_ms, 0, 60_000)
    if checks.integer("skip_bits", skip_bits, 0, _MOST_SKIPPED_BITS) % 8:
        raise ValueError(f"skip_bits {skip_bits} is no whole bytes; use a multiple of 8")
    sampler = _sampler_class()(pin, sizes, checks.flag("invert", invert))
    try:
        sampler.open()
        began_quiet = _start_when_quiet(sampler, timeout_ms)
        if skip_bits:
            sampler.start(skip_bits)
        send()
        skipping_ms = skip_bits * limits.period_ns[1] // 1_000_000
        idle = _await_end(sampler, timeout_ms + skipping_ms, limits.reset_us)
        count = sampler.stop()
        if skip_bits and not count and (skipped := sampler.skipped_bits()):
            raise ValueError(f"only {skipped} bits came; use fewer skip_bits")
        sampler.close()  # Here too, so that one Ctrl-C cannot spoil the only try.
    finally:
        sampler.close()
    starts_late, truncated = bool(skip_bits) or not began_quiet, count == len(sampler.words)
    words = sampler.words[:count]
    return analyze(limits, sampler.clock_hz, words, idle, starts_late, truncated, invert)


def _sampler_class() -> "type[Sampler]":
    if not _platform.chip().startswith("rp2"):
        raise OSError("measure needs an RP2040 or RP2350; use a logic analyzer and `sk6812 check`")
    if _platform.implementation == "circuitpython":
        from ._circuitpython import CircuitPythonSampler

        return CircuitPythonSampler
    from ._micropython import MicroPythonSampler

    return MicroPythonSampler


def _ms_since(then_ms: int) -> int:
    return (clock.ticks_ms() - then_ms) & clock.WRAP


def _start_when_quiet(sampler: "Sampler", timeout_ms: int) -> bool:
    """Starts afresh until no earlier frame is going out. Returns whether that came to be."""
    began_ms = clock.ticks_ms()
    while True:
        sampler.start(0)
        clock.sleep_ms(1)
        if not sampler.count():
            return True
        if _ms_since(began_ms) >= timeout_ms:
            sampler.start(0)
            return False


def _await_end(sampler: "Sampler", timeout_ms: int, reset_us: int) -> "Levels":
    """Waits for pulses, and then for their end. Returns the most telling `Sampler.levels()`."""
    # A pin that is shorted to its idle level shows that only while the chip drives a pulse.
    levels = sampler.levels(_QUICK_LOOKS)
    began_ms = clock.ticks_ms()
    while not sampler.count():
        if levels != _SHORTED_TO_IDLE:
            levels = sampler.levels()
        if _ms_since(began_ms) > timeout_ms:
            return levels
        clock.sleep_ms(1)
    seen = 0
    while seen < (count := sampler.count()):
        # If no pulse ends during the sleep, these levels were not part of one.
        seen, levels = count, sampler.levels()
        clock.sleep_ms(reset_us // 1000 + 2)  # CircuitPython may sleep 1 ms too little.
    return levels
