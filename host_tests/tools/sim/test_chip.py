"""The divider, the FIFOs, DMA and several machines at once, through `rp2`."""

from array import array
from types import SimpleNamespace

import numpy as np
import pytest

from sk6812_tools.sim import Simulator

PROGRAMS = """
import rp2
from machine import Pin

@rp2.asm_pio(set_init=rp2.PIO.OUT_LOW)
def square():
    set(pins, 1)
    set(pins, 0)

@rp2.asm_pio(autopull=True, autopush=True)
def echo():
    out(x, 32)
    in_(x, 32)

@rp2.asm_pio(fifo_join=rp2.PIO.JOIN_TX)
def joined():
    pull()

@rp2.asm_pio(set_init=rp2.PIO.OUT_LOW)
def leader():
    pull()
    irq(4)
    set(pins, 1)

@rp2.asm_pio(set_init=rp2.PIO.OUT_LOW)
def follower():
    wait(1, irq, 4)
    set(pins, 1)

@rp2.asm_pio()
def notifier():
    pull()
    irq(block, rel(0))
"""


@pytest.fixture(params=["rp2040", "rp2350"])
def board(request):
    with Simulator(request.param, clock_hz=100_000_000) as sim:
        yield SimpleNamespace(sim=sim, **sim.exec(PROGRAMS))


def started(board, number, program, *arguments, **options):
    machine = board.rp2.StateMachine(number, program, *arguments, **options)
    machine.active(1)
    return machine


def widths_ns(board, probe):
    probe.clear()
    board.sim.run_ms(0.01)
    return np.diff(probe.edges.times_ns).round(3)


def test_a_fractional_divider_mixes_the_two_nearest_whole_ones(board):
    probe = board.sim.watch(2)
    started(board, 0, board.square, 40_000_000, set_base=board.Pin(2))
    widths = widths_ns(board, probe)
    assert set(widths) == {20, 30}
    assert set(widths[1:] + widths[:-1]) == {50}


def test_a_new_system_clock_scales_a_running_program(board):
    probe = board.sim.watch(2)
    started(board, 0, board.square, 10_000_000, set_base=board.Pin(2))
    assert set(widths_ns(board, probe)) == {100}
    board.sim.module("machine").freq(200_000_000)
    assert set(widths_ns(board, probe)) == {50}


@pytest.mark.parametrize(("program", "depth"), [("echo", 4), ("joined", 8)])
def test_dma_fills_the_fifo_and_waits(board, program, depth):
    machine, dma = board.rp2.StateMachine(1, getattr(board, program)), board.rp2.DMA()
    control = dma.pack_ctrl(inc_write=False, treq_sel=1)
    dma.config(read=bytes(80), write=machine, count=20, ctrl=control, trigger=True)
    board.sim.run_ms(1)
    assert (machine.tx_fifo(), dma.count, dma.active()) == (depth, 20 - depth, True)


@pytest.mark.parametrize(
    ("settings", "word"),
    [
        ({"size": 0}, 0x11111111),
        ({"size": 1}, 0x22112211),
        ({"size": 2}, 0x44332211),
        ({"size": 2, "bswap": 1}, 0x11223344),
    ],
)
def test_a_narrow_transfer_fills_every_lane_of_the_bus(board, settings, word):
    machine, dma = started(board, 0, board.echo), board.rp2.DMA()
    control = dma.pack_ctrl(inc_write=False, treq_sel=0, **settings)
    dma.config(read=b"\x11\x22\x33\x44", write=machine, count=1, ctrl=control, trigger=True)
    assert machine.get() == word


def test_channels_chain_read_the_fifo_and_interrupt(board):
    machine, done, received = started(board, 0, board.echo), [], array("I", [0] * 12)
    first, second, reader = (board.rp2.DMA() for _ in range(3))
    for dma, start in (first, 0), (second, 6):
        control = dma.pack_ctrl(inc_write=False, treq_sel=0, chain_to=second.channel)
        dma.config(read=array("I", range(start, start + 6)), write=machine, count=6, ctrl=control)
    reader.irq(done.append)
    control = reader.pack_ctrl(inc_read=False, treq_sel=4, irq_quiet=False)
    reader.config(read=machine, write=received, count=12, ctrl=control, trigger=True)
    first.active(1)
    board.sim.run_ms(1)
    assert (list(received), done) == (list(range(12)), [reader])


def test_a_ring_wraps_the_read_address(board):
    dma, copy = board.rp2.DMA(), bytearray(10)
    control = dma.pack_ctrl(size=0, ring_size=2)
    dma.config(read=b"abcdefgh", write=copy, count=10, ctrl=control, trigger=True)
    assert copy == b"abcdabcdab"


def test_a_count_past_the_buffer_is_reported(board):
    dma = board.rp2.DMA()
    with pytest.raises(RuntimeError, match="check the DMA count"):
        dma.config(read=bytes(8), write=bytearray(99), count=3, ctrl=dma.pack_ctrl(), trigger=True)


def test_another_machine_sees_a_flag_one_cycle_later(board):
    probes = board.sim.watch(2), board.sim.watch(3)
    started(board, 1, board.follower, set_base=board.Pin(3))
    started(board, 0, board.leader, set_base=board.Pin(2)).put(0)
    (lead_ns,), (follow_ns,) = (probe.edges.times_ns for probe in probes)
    assert follow_ns - lead_ns == pytest.approx(10)


def test_a_programs_irq_calls_its_machines_handler(board):
    machine, calls = started(board, 2, board.notifier), []
    machine.irq(calls.append)
    machine.put(array("I", [0, 0]))
    board.sim.run_ms(1)
    assert calls == [machine, machine]


def test_wifi_keeps_its_state_machine():
    with Simulator(wifi=True) as sim, pytest.raises(ValueError, match="external resource"):
        sim.module("rp2").StateMachine(4)
