"""Each PIO instruction, against sections 3.4 and 3.5 of the RP2040 datasheet."""

import pytest

from support.pio_programs import lone_machine

pioasm = pytest.importorskip("adafruit_pioasm")

WORD = 0xFFFF_FFFF


def load(source, index=0, tx=(), state=None, pins=0, **settings):
    machine = lone_machine(list(pioasm.assemble(source.replace(";", "\n"))), index, **settings)
    machine.tx.extend(tx)
    machine.block.pins = pins
    for name, value in (state or {}).items():
        setattr(machine, name, value)
    return machine


def after(ticks, source, **options):
    machine = load(source, **options)
    for _ in range(ticks):
        machine.tick()
    return machine


def trace(machine, ticks, read):
    found = []
    for _ in range(ticks):
        machine.tick()
        found.append(read(machine))
    return found


def full(value):
    return {"osr": value, "osr_count": 0}


@pytest.mark.parametrize(
    ("condition", "state", "pins", "taken"),
    [
        ("", {}, 0, True),
        ("!x", {"x": 0}, 0, True),
        ("!x", {"x": 1}, 0, False),
        ("x--", {"x": 1}, 0, True),
        ("x--", {"x": 0}, 0, False),
        ("!y", {"y": 0, "x": 1}, 0, True),
        ("!y", {"y": 1}, 0, False),
        ("y--", {"y": 1}, 0, True),
        ("y--", {"y": 0, "x": 1}, 0, False),
        ("x!=y", {"x": 1}, 0, True),
        ("x!=y", {"x": 7, "y": 7}, 0, False),
        ("pin", {}, 1 << 9, True),
        ("pin", {}, WORD ^ 1 << 9, False),
        ("!osre", {"osr_count": 23}, 0, True),
        ("!osre", {"osr_count": 24}, 0, False),
    ],
)
def test_jmp_follows_its_condition(condition, state, pins, taken):
    source = f"jmp {condition} far; nop; far:; nop"
    machine = after(1, source, state=state, pins=pins, jmp_pin=9, pull_thresh=24)
    assert machine.pc == (2 if taken else 1)


@pytest.mark.parametrize("register", "xy")
def test_jmp_decrements_even_when_it_falls_through(register):
    assert getattr(after(1, f"jmp {register}-- 0; nop"), register) == WORD


@pytest.mark.parametrize(
    ("source", "blocking", "releasing"),
    [("1 gpio 3", 0, 1 << 3), ("0 gpio 3", 1 << 3, 0), ("1 pin 3", 1 << 3, 1 << 1)],
)
def test_wait_stalls_until_its_pin_and_only_then_delays(source, blocking, releasing):
    machine = after(5, f"wait {source} [2]; set x 1", pins=blocking, in_base=30)
    assert machine.pc == 0
    machine.block.pins = releasing
    assert trace(machine, 4, lambda each: each.x) == [0, 0, 0, 1]


def test_wait_for_a_raised_flag_clears_it():
    machine = after(3, "wait 1 irq 2; nop")
    machine.block.flags = 0b110
    machine.tick()
    assert (machine.pc, machine.block.flags) == (1, 0b010)


@pytest.mark.parametrize(
    ("source", "value"),
    [("pins", 0x3), ("x", 0x1), ("y", 0x2), ("null", 0), ("isr", 0x6), ("osr", 0x7)],
)
def test_in_takes_the_low_bits_of_its_source_in_either_direction(source, value):
    options = {"state": {"x": 0xF1, "y": 0xF2, "isr": 0x8000_00A6, "osr": 0xF7}, "in_base": 8}
    left = after(1, f"in {source} 4", pins=0xF300, **options)
    right = after(1, f"in {source} 4", pins=0xF300, in_right=1, **options)
    assert (left.isr, left.isr_count) == (0x0A60 | value, 4)
    assert right.isr == value << 28 | 0x0800_000A


def test_shift_counters_stop_at_32():
    machine = after(4, "in x 20; out y 20", state=full(0))
    assert (machine.isr_count, machine.osr_count) == (32, 32)


def test_autopush_sends_in_the_tick_that_reaches_the_threshold():
    machine = after(2, "in x 4", state={"x": 9}, autopush=1, push_thresh=8)
    assert (list(machine.rx), machine.isr, machine.isr_count) == ([0x99], 0, 0)


def test_autopush_stalls_on_a_full_fifo_and_loses_nothing():
    machine = after(40, "in x 32; jmp x-- 0", state={"x": 9}, autopush=1)
    assert list(machine.rx) == [9, 8, 7, 6]
    assert machine.rx_stalled
    machine.rx.clear()
    machine.tick()
    assert list(machine.rx) == [5]


def test_out_shifts_from_either_end_and_fills_with_zeros():
    left = after(1, "out x 8", state=full(0x12345678))
    right = after(1, "out y 8", state=full(0x12345678), out_right=1)
    assert (left.x, left.osr, left.osr_count) == (0x12, 0x34567800, 8)
    assert (right.y, right.osr) == (0x78, 0x00123456)


@pytest.mark.parametrize("right", [0, 1])
def test_out_of_32_bits_empties_the_register(right):
    machine = after(1, "out x 32", state=full(0x12345678), out_right=right)
    assert (machine.x, machine.osr) == (0x12345678, 0)


def test_out_writes_all_its_pins_wrapping_after_31():
    machine = load(
        "out pins 2; out pindirs 4", state=full(0xF7), out_right=1, out_base=30, out_count=4
    )
    machine.block.out = 0b110
    machine.tick()
    machine.tick()
    assert machine.block.out == 0xC000_0004
    assert machine.block.directions == 0x4000_0003


def test_out_to_null_pc_and_isr():
    machine = after(3, "out null 4; out isr 6; out pc 5", state=full(17 << 10 | 0x2AF), out_right=1)
    assert (machine.isr, machine.isr_count, machine.pc) == (0x2A, 6, 17)


@pytest.mark.parametrize("source", ["out exec 16", "mov exec y"])
def test_exec_runs_in_the_next_tick_with_only_its_own_delay(source):
    (word,) = pioasm.assemble("set x 5 [2]")
    state = {**full(word), "y": word}
    machine = load(f"{source} [7]; set x 9", state=state, out_right=1)
    assert trace(machine, 5, lambda each: each.x) == [0, 5, 5, 5, 9]


def test_autopull_refills_with_the_last_shift_so_that_no_tick_is_lost():
    machine = load(
        "out x 4", tx=[0x43, 0x65], state=full(0x21), out_right=1, autopull=1, pull_thresh=8
    )
    assert trace(machine, 7, lambda each: each.x) == [1, 2, 3, 4, 5, 6, 6]
    assert machine.tx_stalled


def test_an_empty_register_cannot_be_filled_and_shifted_in_one_tick():
    machine = load("out x 32", tx=[7], autopull=1)
    assert trace(machine, 2, lambda each: each.x) == [0, 7]


def test_pull_under_autopull_keeps_a_full_register():
    machine = after(1, "pull; nop", tx=[2], state=full(1), autopull=1)
    assert (machine.osr, list(machine.tx), machine.pc) == (1, [2], 1)


def test_pull_blocks_or_else_copies_x():
    assert after(9, "pull block; nop").pc == 0
    machine = after(1, "pull noblock; nop", state={"x": 77})
    assert (machine.pc, machine.osr, machine.osr_count) == (1, 77, 0)


@pytest.mark.parametrize(("count", "moved"), [(7, False), (8, True)])
def test_ifempty_and_iffull_wait_for_the_threshold_without_auto(count, moved):
    state = {"osr_count": count, "isr_count": count}
    machine = after(
        2, "pull ifempty; push iffull", tx=[5], state=state, pull_thresh=8, push_thresh=8
    )
    assert (machine.osr == 5, len(machine.rx) == 1) == (moved, moved)


def test_push_on_a_full_fifo_blocks_or_else_drops_the_word():
    blocked = after(20, "set x 3; mov isr x; push block")
    dropping = after(15, "set x 3; mov isr x; push noblock")
    assert (blocked.pc, blocked.isr, list(blocked.rx)) == (2, 3, [3] * 4)
    assert (dropping.pc, dropping.isr, list(dropping.rx)) == (0, 0, [3] * 4)


@pytest.mark.parametrize(("join", "depths"), [("fjoin_tx", (8, 0)), ("fjoin_rx", (0, 8))])
def test_a_join_gives_one_fifo_all_eight_words(join, depths):
    machine = after(20, "push noblock", **{join: 1})
    assert (machine.tx_depth, len(machine.rx)) == depths


@pytest.mark.parametrize(
    ("source", "value"),
    [("y", 6), ("!y", 0xFFFF_FFF9), ("::y", 0x6000_0000), ("~null", WORD), ("pins", 0x8000_0001)],
)
def test_mov_copies_inverts_and_reverses(source, value):
    assert after(1, f"mov x {source}", state={"y": 6}, pins=0b1100, in_base=3).x == value


def test_mov_to_a_shift_register_restarts_its_count():
    machine = after(2, "mov isr x; mov osr isr", state={"x": 4, "isr_count": 9})
    assert (machine.isr, machine.osr, machine.isr_count, machine.osr_count) == (4, 4, 0, 0)


def test_mov_to_pins_and_pc():
    machine = after(2, "mov pins x; mov pc x", state={"x": 0x35}, out_base=4, out_count=3)
    assert (machine.block.out, machine.pc) == (0x50, 0x15)


@pytest.mark.parametrize(("select", "level", "status"), [(0, 3, WORD), (0, 2, 0), (1, 1, WORD)])
def test_status_compares_a_fifo_level(select, level, status):
    assert after(1, "mov x status", tx=[1, 2], status_sel=select, status_n=level).x == status


def test_irq_sets_and_clears():
    machine = load("irq 5; irq 0; irq clear 5")
    assert trace(machine, 3, lambda each: each.block.flags) == [0x20, 0x21, 0x01]


def test_a_relative_irq_adds_the_machine_to_its_low_two_bits():
    assert after(1, "irq 7 rel", index=2).block.flags == 1 << 5


def test_irq_wait_stalls_until_the_flag_is_cleared():
    machine = after(6, "irq wait 1; nop")
    assert (machine.pc, machine.block.flags) == (0, 2)
    machine.block.flags = 0
    machine.tick()
    assert (machine.pc, machine.block.flags) == (1, 0)


def test_set_writes_registers_pins_and_directions():
    source = "set x 31; set y 2; set pins 29; set pindirs 6"
    machine = after(4, source, state={"x": WORD}, set_base=8, set_count=3)
    assert (machine.x, machine.y) == (31, 2)
    assert (machine.block.out, machine.block.directions) == (0x500, 0x600)


def test_side_set_acts_in_a_stall_and_beats_set():
    stalled = after(1, ".side_set 1; pull side 1", side_count=1, side_base=2)
    both = after(1, ".side_set 1; set pins 3 side 0", side_count=1, set_count=2)
    assert (stalled.block.out, both.block.out) == (4, 2)


def test_optional_side_set_leaves_the_pin_alone():
    source = ".side_set 1 opt; nop side 1 [1]; nop; nop side 0"
    machine = load(source, side_count=2, side_en=1)
    assert trace(machine, 4, lambda each: each.block.out) == [1, 1, 1, 0]


def test_side_set_can_drive_directions():
    block = after(1, ".side_set 2; nop side 2", side_count=2, side_pindir=1).block
    assert (block.out, block.directions) == (0, 2)


def test_wrap_is_free_and_yields_to_a_taken_jump():
    machine = load("nop; nop; jmp x-- 0", state={"x": 1}, wrap_bottom=1)
    assert trace(machine, 6, lambda each: each.pc) == [1, 2, 0, 1, 2, 1]


def test_a_forced_instruction_leaves_the_program_where_it_was():
    machine = after(1, "nop; nop; nop")
    machine.force(pioasm.assemble("set y 4 [9]")[0], 0)
    assert (machine.y, machine.pc, machine.delay) == (4, 1, 0)
