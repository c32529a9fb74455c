"""Where a firmware's usual way of sending can glitch: the safe path, or else a warning.

An ESP32's RMT holds a pixel or two, and an interrupt refills it. With one core, Wi-Fi delays that
interrupt, and the frame is corrupted. MicroPython's SPI has DMA, and needs no interrupt.
"""

import re
from collections.abc import Iterable
from dataclasses import replace

from sk6812.host import spi_frame_bytes

from .._library import host_library
from .model import Profile, StripSpec
from .values import Where

SINGLE_CORE_WIFI_CHIPS = ("esp32s2", "esp32c3", "esp32c5", "esp32c6")

# The number of SPI buses, and the clock that they divide.
_SPI = {
    "esp32": (2, 80_000_000),
    "esp32s3": (2, 80_000_000),
    "esp32s2": (2, 80_000_000),
    "esp32c3": (1, 80_000_000),
    "esp32c6": (1, 40_000_000),
}
_SPI_MOST_BYTES = 4092
_USES_RADIO = re.compile(
    rb"^[ \t]*(?:import|from)\b[^#\n]*\b(?:network|wifi|(?:aio)?espnow)\b", re.MULTILINE
)
_USES_SPI = re.compile(rb"\b(?:SPI|SDCard)\b")
_CAUSE = "Wi-Fi can corrupt its frames, as this chip has one core"


def at_risk(strip: StripSpec, profile: Profile) -> bool:
    """Whether Wi-Fi, if it is on, can corrupt this strip. The RMT holds one pixel whole."""
    single_core = profile.board.chip in SINGLE_CORE_WIFI_CHIPS
    return single_core and strip.count > 1 and strip.options.get("backend") != "spi"


def avoid_glitches(
    profile: Profile, implementation: str, scripts: Iterable[bytes] = ()
) -> tuple[Profile, list[str]]:
    """The profile as that firmware should run it beside `scripts`, and what to tell the user.

    Only the strips of a profile that uses the network move to SPI, if no script may want the bus.
    """
    scripts = [*scripts, *(file.source for file in profile.own_files.values())]
    receives = profile.sections.get("receiver", {}).get("protocol", "adalight") != "adalight"
    receives |= any("wifi" in profile.sections.get(name, {}) for name in ("lamp", "time"))
    if not (receives or any(map(_USES_RADIO.search, scripts))):
        return profile, []
    may_take_bus = receives and not any(map(_USES_SPI.search, scripts))
    has_dma = implementation.lower() == "micropython"
    buses, _ = _SPI.get(profile.board.chip, (0, 0))
    buses -= sum(strip.options.get("backend") == "spi" for strip in profile.strips.values())
    strips, warnings = dict(profile.strips), []
    # The longer a frame, the likelier a glitch, so the longest strips get the buses.
    for strip in sorted(strips.values(), key=lambda strip: -strip.count):
        if not at_risk(strip, profile):
            continue
        if not (has_dma and buses > 0):
            advice = f"{_CAUSE}; use an ESP32, an ESP32-S3 or a Pico W"
        elif not fits_spi(strip, profile.board.chip):
            advice = f"{_CAUSE}, and SPI cannot send it; use an ESP32, an ESP32-S3 or a Pico W"
        elif may_take_bus and "backend" not in strip.options:
            strips[strip.name] = replace(strip, options=strip.options | {"backend": "spi"})
            buses -= 1
            advice = (
                "takes an SPI bus, as Wi-Fi can corrupt the RMT's frames on a chip with one core; "
                'confirm it with backend = "spi", or keep the bus free with backend = "bitstream"'
            )
        else:
            advice = f'{_CAUSE}; set backend = "spi" if nothing else needs that bus'
        warnings.append(f"{Where(str(profile.path)) / 'strips' / strip.name}: {advice}")
    return replace(profile, strips=strips), warnings


@host_library()
def fits_spi(strip: StripSpec, chip: str) -> bool:
    """Whether the chip's SPI makes legal pulses for this strip, and sends a frame in one piece."""
    if chip not in _SPI:
        return False
    _, source_hz = _SPI[chip]

    def nearest_hz(request_hz: int) -> int:
        divider = max(1, source_hz // request_hz)
        clocks_hz = source_hz // divider, source_hz // (divider + 1)
        return min(clocks_hz, key=lambda clock_hz: abs(clock_hz - request_hz))

    try:
        size = spi_frame_bytes(strip.variant, strip.wire_bytes, nearest_hz)
    except ValueError:
        return False
    return size <= _SPI_MOST_BYTES


def psram_warnings(implementation: str, version: tuple[int, ...], chip: str) -> list[str]:
    """From CircuitPython 10 on, the driver has a safe path. A drive does not tell of its PSRAM."""
    if (implementation.lower(), chip) != ("circuitpython", "rp2350") or version >= (10,):
        return []
    return ["if this board has PSRAM, CircuitPython 9 can corrupt frames; flash 10 or later"]
