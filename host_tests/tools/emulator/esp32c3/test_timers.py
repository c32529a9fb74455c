"""The system timer, the timer groups and the UART: all that takes time and then interrupts."""

import pytest

from support.bare_c3 import SYSTEM, BareChip

UART, RTC, SYSTIMER = 0x60000000, 0x60008000, 0x60023000
UART_SOURCE = 21
BYTE_US = 10e6 / 115_200


@pytest.fixture
def chip():
    return BareChip()


def rises_after(chip, source, time_us):
    chip.run_us(time_us - 0.1)
    was_raised = chip.is_raised(source)
    chip.run_us(0.2)
    return chip.is_raised(source) and not was_raised


@pytest.mark.parametrize("unit", [0, 1])
def test_the_system_timer_counts_16_mhz_from_what_was_loaded(chip, unit):
    chip[SYSTIMER + 0x0C + 8 * unit], chip[SYSTIMER + 0x10 + 8 * unit] = 2, 0xFFFFFFF0
    chip[SYSTIMER + 0x5C + 4 * unit] = 1
    chip.run_us(10)
    chip[SYSTIMER + 0x04 + 4 * unit] = 1 << 30
    assert chip[SYSTIMER + 0x04 + 4 * unit] == 1 << 29
    assert (chip[SYSTIMER + 0x40 + 8 * unit], chip[SYSTIMER + 0x44 + 8 * unit]) == (3, 144)


@pytest.mark.parametrize("target", range(3))
def test_a_target_rings_once_at_its_time(chip, target):
    chip[SYSTIMER + 0x64], chip[SYSTIMER + 0x20 + 8 * target] = 7, 1600
    chip[SYSTIMER + 0x50 + 4 * target], chip[SYSTIMER] = 1, 1 << 24 - target
    assert rises_after(chip, 37 + target, 100)
    chip[SYSTIMER + 0x6C] = 1 << target
    chip.run_us(1000)
    assert chip[SYSTIMER + 0x68] == 0


def test_a_periodic_target_rings_until_the_timer_is_reset(chip):
    chip[SYSTIMER + 0x64], chip[SYSTIMER + 0x34], chip[SYSTIMER] = 1, 1 << 30 | 160, 1 << 24
    for wait_us in (10, 9.9, 9.9):
        assert rises_after(chip, 37, wait_us)
        chip[SYSTIMER + 0x6C] = 1
    chip[SYSTEM + 0x18] = 1 << 29
    chip.run_us(100)
    assert chip[SYSTIMER + 0x68] == 0


@pytest.mark.parametrize(("group", "source"), [(0x6001F000, 32), (0x60020000, 34)])
@pytest.mark.parametrize(("crystal", "alarm_us"), [(0, 100), (1, 200)])
def test_a_groups_timer_rings_and_reloads(chip, group, source, crystal, alarm_us):
    chip[group + 0x70], chip[group + 0x10] = 1, 1000
    chip[group] = 1 << 31 | 1 << 30 | 1 << 29 | 8 << 13 | 1 << 10 | crystal << 9
    assert rises_after(chip, source, alarm_us)
    chip.run_us(alarm_us / 2)
    chip[group + 0x0C] = 1 << 31
    assert chip[group + 0x04] == pytest.approx(500, abs=1)
    assert not chip[group] & 1 << 10


def test_the_slow_counter_agrees_with_its_calibration(chip):
    chip[0x6001F068] = 1 << 31 | 1000 << 16
    crystal_cycles = chip[0x6001F06C] >> 7
    chip.run_us(crystal_cycles / 40 + 1)
    chip[RTC + 0x0C] = 1 << 31
    assert chip[RTC + 0x10] == 1000


def test_the_uart_sends_at_115200_baud_and_drops_what_its_fifo_cannot_hold(chip):
    for byte in range(130):
        chip[UART] = byte
    chip.run_us(10.5 * BYTE_US)
    assert (chip.outgoing, chip[UART + 0x1C] >> 16) == (bytes(range(10)), 118)
    chip.run_us(200 * BYTE_US)
    assert chip.outgoing == bytes(range(128))


def test_the_uart_interrupts_when_its_fifo_fills_or_the_line_rests(chip):
    chip[UART + 0x24], chip[UART + 0x0C] = 1 << 21 | 4, 1 << 8 | 1
    chip.incoming += b"abcdef"
    assert rises_after(chip, UART_SOURCE, 4 * BYTE_US)
    assert bytes(chip[UART] for _ in range(chip[UART + 0x1C])) == b"abcd"
    chip[UART + 0x10] = 1
    assert rises_after(chip, UART_SOURCE, 3 * BYTE_US - 0.1)
    assert (chip[UART + 0x08], chip[UART + 0x1C]) == (1 << 8, 2)


def test_a_uart_that_nobody_reads_overflows(chip):
    chip.incoming += bytes(200)
    chip.run_us(201 * BYTE_US)
    assert (chip[UART + 0x1C], chip[UART + 0x04] & 1 << 4, chip.incoming) == (128, 1 << 4, b"")
