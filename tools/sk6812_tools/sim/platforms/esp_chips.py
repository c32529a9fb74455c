"""The chips of the ESP32 family, whichever firmware they run."""

from dataclasses import dataclass

from ..matrix import Layout


@dataclass(frozen=True)
class EspChip:
    """`spi_pins` is the usual SCK, MOSI and MISO of each controller."""

    pins: tuple[int, ...]
    clocks_mhz: tuple[int, ...]
    spi_pins: dict[int, tuple[int, int, int]]
    matrix: Layout
    input_only: tuple[int, ...] = ()
    apb_hz: int = 80_000_000
    rmt_channels: int = 4
    """Those that can send."""
    rmt_blocks: int = 4
    """Of memory: one for each channel, whether it sends or receives."""
    rmt_block_symbols: int = 48
    usb_serial_pins: tuple[int, ...] = ()
    """MicroPython keeps these for its console."""


_SLOW, _FAST = (20, 40, 80, 160), (20, 40, 80, 160, 240)
_S_SERIES_SPI = {1: (12, 11, 13), 2: (36, 35, 37)}
CHIPS = {
    "esp32": EspChip(
        (*range(24), 25, 26, 27, *range(32, 40)),
        _FAST,
        {1: (14, 13, 12), 2: (18, 23, 19)},
        Layout(0x3FF4_4530, 256, {1: 10, 2: 65}),
        tuple(range(34, 40)),
        rmt_channels=8,
        rmt_blocks=8,
        rmt_block_symbols=64,
    ),
    "esp32s2": EspChip(
        (*range(22), *range(26, 47)),
        _FAST,
        _S_SERIES_SPI,
        Layout(0x3F40_4554, 256, {1: 110, 2: 74}),
        (46,),
        rmt_block_symbols=64,
    ),
    "esp32s3": EspChip(
        (*range(22), *range(26, 49)),
        _FAST,
        _S_SERIES_SPI,
        Layout(0x6000_4554, 256, {1: 103, 2: 68}),
        rmt_blocks=8,
    ),
    "esp32c3": EspChip(
        (*range(14), *range(18, 22)),
        _SLOW,
        {1: (6, 7, 2)},
        Layout(0x6000_4554, 128, {1: 65}),
        rmt_channels=2,
        usb_serial_pins=(18, 19),
    ),
    "esp32c6": EspChip(
        tuple(range(24)),
        _SLOW,
        {1: (6, 7, 2)},
        Layout(0x6009_1554, 128, {1: 65}),
        apb_hz=40_000_000,
        rmt_channels=2,
    ),
}
