"""GPIO, the RMT and SPI2, from their registers to a pin."""

import random

import numpy as np
import pytest

from sk6812_tools.errors import ToolError
from support.bare_c3 import GPIO, SYSTEM, BareChip

IO_MUX, RMT, SPI2 = 0x60009000, 0x60016000, 0x60024000
RMT_SOURCE, SPI2_SOURCE = 28, 19
START, WRAP, IDLE_HIGH, IDLE_ON, STOP = 1, 1 << 4, 1 << 5, 1 << 6, 1 << 7


@pytest.fixture
def chip():
    return BareChip()


def test_a_pin_is_high_only_while_it_is_enabled_and_pushed(chip):
    is_high = chip.chip.gpio.is_high
    chip[GPIO + 0x08] = 1 << 4
    assert not is_high(4)
    chip[GPIO + 0x24] = 1 << 4
    assert is_high(4) and not is_high(5)
    chip[GPIO + 0x74 + 4 * 4] = 1 << 2  # Open drain.
    assert not is_high(4)


def test_the_matrix_can_invert(chip):
    assert len(chip.output(4, 128 | 1 << 8)) == 1


@pytest.mark.parametrize(
    ("pad", "driven_low", "level"), [(3 << 8, 0, 1), (3 << 8, 1, 0), (2 << 8, 0, 0), (1 << 8, 0, 0)]
)
def test_a_pin_reads_its_pull_up_if_its_input_is_on(chip, pad, driven_low, level):
    chip[IO_MUX + 0x04 + 4 * 9], chip[GPIO + 0x20] = pad, driven_low << 9
    assert chip[GPIO + 0x3C] == level << 9


def test_a_store_of_one_byte_keeps_the_rest_of_the_register(chip):
    chip[GPIO + 0x04] = 0x112233
    chip.chip.bus.store(None, 0x4005, 1, 0xAB, None)
    assert chip[GPIO + 0x04] == 0x11AB33


def symbol(high, low):
    return low << 16 | 1 << 15 | high


def send(chip, words, flags=IDLE_ON, channel=0, divider=2, system=1 << 24):
    chip[RMT + 0x68] = system
    for index, word in enumerate(words):
        chip[RMT + 0x400 + 192 * channel + 4 * index] = word
    flips = chip.output(2, 51 + channel)
    chip[RMT + 0x10 + 4 * channel] = 1 << 16 | divider << 8 | flags | START
    return flips


@pytest.mark.parametrize("channel", [0, 1])
def test_the_rmt_sends_its_memory_up_to_a_zero_and_then_interrupts(chip, channel):
    rng = random.Random(channel)
    ticks = [(rng.randint(1, 99), rng.randint(1, 99)) for _ in range(47)]
    chip[RMT + 0x40] = 1 << channel
    flips = send(chip, [symbol(*each) for each in ticks], channel=channel)
    chip.run_us(np.sum(ticks) * 0.025 - 0.01)
    assert not chip.is_raised(RMT_SOURCE)
    chip.run_us(0.02)
    assert chip.is_raised(RMT_SOURCE) and chip[RMT + 0x3C] == 1 << channel
    assert np.diff(flips) == pytest.approx(25 * np.ravel(ticks)[:-1])
    chip[RMT + 0x44] = 1 << channel
    assert not chip.is_raised(RMT_SOURCE)


@pytest.mark.parametrize(
    ("system", "divider", "tick_ns"),
    [
        (1 << 24, 0, 256 * 12.5),
        (3 << 24, 1, 25),
        (2 << 24, 7, 400),
        (1 << 24 | 3 << 4, 1, 50),
        (1 << 24 | 1 << 12 | 4 << 18, 4, 62.5),
    ],
)
def test_the_rmts_tick_follows_its_source_and_both_dividers(chip, system, divider, tick_ns):
    flips = send(chip, [symbol(1, 1)], divider=divider, system=system)
    chip.run_us(10)
    assert np.diff(flips) == pytest.approx([tick_ns])


def test_the_rmt_slows_down_with_a_cpu_that_runs_from_the_crystal(chip):
    chip[SYSTEM + 0x58] = 0
    flips = send(chip, [symbol(12, 1)])
    chip.run_us(1)
    assert np.diff(flips) == [600]


def test_an_rmt_that_is_not_refilled_repeats_its_memory(chip):
    chip[RMT + 0x58] = 24
    flips = send(chip, [symbol(1 + n % 39, 39 - n % 39) for n in range(48)], IDLE_ON | WRAP)
    chip.run_us(23.9)
    assert chip[RMT + 0x38] == 0
    chip.run_us(0.2)
    assert chip[RMT + 0x38] == 1 << 8
    chip[RMT + 0x400] = symbol(7, 33)
    chip.run_us(26)
    assert np.diff(flips)[96:100] == pytest.approx([175, 825, 50, 950])


def test_without_wrapping_the_end_of_the_memory_is_an_error(chip):
    flips = send(chip, [symbol(4, 4)] * 48)
    chip.run_us(20)
    assert (len(flips), chip[RMT + 0x38]) == (96, 1 << 4)


def test_a_stopped_rmt_goes_to_its_idle_level(chip):
    flips = send(chip, [symbol(4, 400)] * 4)
    chip.run_us(1)
    chip[RMT + 0x10] = STOP | IDLE_ON | IDLE_HIGH
    chip.run_us(50)
    assert flips == [0, 100, 1000]


@pytest.mark.parametrize(("flag", "name"), [(1 << 21, "carrier"), (1 << 3, "loops")])
def test_what_the_rmt_lacks_is_refused(chip, flag, name):
    send(chip, [symbol(4, 4)], flag)
    with pytest.raises(ToolError, match=f"the RMT's {name}"):
        chip.run_us(1)


def transfer(chip, bits, control=0, by_dma=True):
    """Sends at a 28th of 80 MHz, which is 350 ns for a bit."""
    chip[SPI2 + 0xE8], chip[SPI2 + 0x0C] = 1 << 2, 1 << 18 | 13 << 12
    chip[SPI2 + 0x08], chip[SPI2 + 0x1C], chip[SPI2 + 0x30] = control, bits - 1, by_dma << 28
    chip[SPI2 + 0x34] = 1 << 12
    chip[SPI2] = 1 << 24


@pytest.mark.parametrize("channel", range(3))
def test_spi_sends_the_buffers_of_its_own_dma_channel_and_then_interrupts(chip, channel):
    data = random.Random(channel).randbytes(100)
    flips = chip.output(2, 65)
    chip.start_dma(channel, 0, data[:60], data[60:])
    chip.start_dma((channel + 1) % 3, 7, b"for the SHA accelerator")
    transfer(chip, 800)
    chip.run_us(279)
    assert chip[SPI2] == 1 << 24 and not chip.is_raised(SPI2_SOURCE)
    chip.run_us(2)
    assert chip[SPI2] == 0 and chip.is_raised(SPI2_SOURCE)
    levels = np.searchsorted(flips, 350 * (np.arange(800) + 0.5)) % 2
    assert np.packbits(levels).tobytes() == data


@pytest.mark.parametrize(
    ("control", "expected"),
    [(0, [0, 700]), (1 << 26, [2100, 2800]), (1 << 19, [0, 700, 2800])],
    ids=["top bit first", "bottom bit first", "resting high"],
)
def test_spi_without_dma_sends_its_own_buffer(chip, control, expected):
    flips = chip.output(2, 65)
    chip[SPI2 + 0x98] = 0xC0
    transfer(chip, 8, control, by_dma=False)
    chip.run_us(5)
    assert flips == expected


def test_gpio_7_can_take_mosi_without_the_matrix(chip):
    flips = chip.output(7)
    chip[IO_MUX + 0x20], chip[SPI2 + 0x98] = 2 << 12, 0x80
    transfer(chip, 8, by_dma=False)
    chip.run_us(5)
    assert flips == [0, 350]
