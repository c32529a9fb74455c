"""The core, its time and its interrupts, on programs of a few instructions."""

import numpy as np
import pytest

from sk6812_tools.errors import ToolError
from support.bare_c3 import DRAM, GPIO, INTERRUPT, ROM, SLEEP, SYSTEM, WFI, BareChip

CYCLE_NS = 6.25
ZERO, T0, T1, T2, A0 = 0, 5, 6, 7, 10
MSTATUS, MTVEC, MCAUSE, CYCLE_COUNTER = 0x300, 0x305, 0x342, 0x7E2


# The encodings are those of the RISC-V specification.
def lui(rd, address):
    return address | rd << 7 | 0x37


def addi(rd, rs, value):
    return value << 20 | rs << 15 | rd << 7 | 0x13


def lw(rd, offset, base):
    return offset << 20 | base << 15 | 2 << 12 | rd << 7 | 0x03


def sw(rs, offset, base):
    return offset >> 5 << 25 | rs << 20 | base << 15 | 2 << 12 | (offset & 31) << 7 | 0x23


def csrw(csr, rs):
    return csr << 20 | rs << 15 | 1 << 12 | 0x73


def csrr(rd, csr):
    return csr << 20 | 2 << 12 | rd << 7 | 0x73


NOP = addi(ZERO, ZERO, 0)
READ_COUNTER_UNTIL_T2 = (csrr(T1, CYCLE_COUNTER), 0xFE736EE3)  # bltu t1, t2, -4
SET_UP_PIN_0 = (lui(T0, GPIO), addi(A0, ZERO, 1))
RISE, FALL = sw(A0, 0x08, T0), sw(A0, 0x0C, T0)


def result(chip):
    return int.from_bytes(chip.memory(DRAM, 4), "little")


@pytest.mark.parametrize("step_us", [0.03, 0.1, 10])
def test_an_edge_has_the_time_of_its_instruction_however_the_run_is_cut(step_us):
    chip = BareChip((*SET_UP_PIN_0, RISE, *[NOP] * 47, FALL, *SLEEP))
    flips = chip.output(0)
    for _ in range(20):
        chip.run_us(step_us * 1.25)  # Whole cycles.
    assert flips == pytest.approx([3 * CYCLE_NS, 51 * CYCLE_NS])


@pytest.mark.parametrize(
    ("period", "clock", "cycle_ns"), [(0, 1 << 10, 12.5), (1, 0, 25), (1, 1, 50)]
)
def test_instructions_follow_the_chosen_clock(period, clock, cycle_ns):
    chip = BareChip((*SET_UP_PIN_0, RISE, FALL, *SLEEP))
    chip[SYSTEM + 0x08], chip[SYSTEM + 0x58] = period, clock
    flips = chip.output(0)
    chip.run_us(1)
    assert np.diff(flips) == [cycle_ns]


def test_the_cycle_counter_counts_instructions_from_what_was_written():
    program = (addi(T1, ZERO, 100), csrw(CYCLE_COUNTER, T1), *[NOP] * 9, csrr(T1, CYCLE_COUNTER))
    chip = BareChip((*program, lui(T0, DRAM), sw(T1, 0, T0), *SLEEP))
    chip.run_us(1)
    assert result(chip) == 110


@pytest.mark.parametrize(
    ("load_limit", "cycles", "most_late_ns"),
    [(addi(T2, ZERO, 400), 400, 25), (lui(T2, 0x100000), 0x100000, 20_025)],
)
def test_a_short_wait_is_exact_and_a_long_one_ends_little_late(load_limit, cycles, most_late_ns):
    chip = BareChip((*SET_UP_PIN_0, load_limit, *READ_COUNTER_UNTIL_T2, RISE, *SLEEP))
    chip.chip.power_on()  # The counter starts with the core, which is now at 20 MHz.
    chip[SYSTEM + 0x08], chip[SYSTEM + 0x58] = 1, 1 << 10
    flips = chip.output(0)
    chip.run_us(10_000)
    assert 0 <= flips[0] - cycles * CYCLE_NS <= most_late_ns


def waiting_for_interrupts(enable=True):
    """A chip that stores `mcause` at its first interrupt, and then sleeps."""
    main = (lui(T0, ROM + 0x1000), csrw(MTVEC, T0), addi(T1, ZERO, 8 * enable), csrw(MSTATUS, T1))
    handler = (*[NOP] * 32, csrr(T1, MCAUSE), lui(T0, DRAM), sw(T1, 0, T0), *SLEEP)
    chip = BareChip((*main, *SLEEP, *[0] * (1024 - 6), *handler))
    chip.run_us(1)
    return chip


@pytest.mark.parametrize(
    ("priorities", "threshold", "enabled", "winner"),
    [
        ((1, 1), 1, 0b110000, 4),
        ((1, 2), 1, 0b110000, 5),
        ((3, 2), 3, 0b110000, 4),
        ((3, 2), 1, 0b100000, 5),
        ((3, 2), 4, 0b110000, None),
        ((0, 0), 0, 0b110000, None),
    ],
)
def test_the_highest_enabled_priority_from_the_threshold_up_wins(
    priorities, threshold, enabled, winner
):
    chip = waiting_for_interrupts()
    chip[INTERRUPT + 0x104], chip[INTERRUPT + 0x194] = enabled, threshold
    for index, priority in enumerate(priorities):
        chip[INTERRUPT + 0xC8 + 4 * index] = 4 + index  # Software's interrupts, to lines 4 and 5.
        chip[INTERRUPT + 0x124 + 4 * index] = priority
        chip[SYSTEM + 0x28 + 4 * index] = 1
    chip.run_us(1)
    assert result(chip) == (1 << 31 | winner if winner else 0)


def test_no_interrupt_comes_while_the_core_has_them_off():
    chip = waiting_for_interrupts(enable=False)
    chip[INTERRUPT + 0x104], chip[INTERRUPT + 0xC8], chip[INTERRUPT + 0x118] = 2, 1, 1
    chip[SYSTEM + 0x28] = 1
    chip.run_us(2)
    assert chip.is_raised(50) and result(chip) == 0


@pytest.mark.parametrize(
    ("program", "message"),
    [
        ((NOP, 0), "crashed at 0x40000004: illegal instruction"),
        ((csrw(0xC00, ZERO),), "crashed at 0x40000000: illegal instruction"),
        ((lw(T0, 4, ZERO),), "crashed at 0x40000000: .*(load|read)"),
        ((lui(T0, ROM), sw(T0, 0, T0)), "crashed at 0x40000004: .*(store|write)"),
        ((lui(T0, 0x60013000), lw(T0, 0, T0), WFI), "uses I2C, which the virtual ESP32-C3 does"),
        ((lui(T0, 0x60033000), sw(T0, 0, T0), WFI), "uses a register near 0x60033000"),
    ],
)
def test_a_fault_is_one_line_and_lasts_until_a_reset(program, message, capfd):
    chip = BareChip(program)
    for _ in range(2):
        with pytest.raises(ToolError, match=message) as fault:
            chip.run_us(1)
    assert "\n" not in str(fault.value) and capfd.readouterr().err == ""
    chip.memory(ROM, 8)[:] = np.array(SLEEP, "<u4").tobytes()
    chip.chip.power_on()
    assert chip.run_us(1) is False


def test_an_abort_gives_the_firmwares_reason():
    chip = BareChip((lui(A0, DRAM), 0))
    chip.memory(DRAM, 14)[:] = b"assert failed\0"
    with pytest.raises(ToolError, match=r"crashed at 0x40000004: assert failed$"):
        chip.run_us(1)


def test_a_reset_of_the_cpu_keeps_the_pins_and_one_of_the_chip_frees_them():
    chip = BareChip()
    flips = chip.output(3)
    chip[GPIO + 0x08] = 1 << 3
    chip[0x60008000] = 1 << 5
    assert chip.run_us(1) is True
    assert (chip[0x60008038] & 63, len(flips)) == (0x0C, 1)
    chip.chip.power_on()
    assert (chip[0x60008038] & 63, len(flips)) == (0x01, 2)
