"""The virtual Pico 2 itself: its process, its resets, and each correction to its core."""

import ast
import math
import os
import shutil
import signal
import subprocess
import sys
import textwrap
from pathlib import Path

import numpy as np
import pytest

from sk6812_tools.errors import InputError
from support.firmware import PICO_2S, boot, image_path, shared_pico

emulator = pytest.importorskip("sk6812_tools.emulator", exc_type=InputError)

from support.pico2.process import CORE, CoreError, Process  # noqa: E402

pytestmark = pytest.mark.firmware

NAME = PICO_2S[-1]
CYCLE_NS = 1e9 / 150e6
PRELUDE = (
    "import machine, math, rp2, time\nfrom array import array\nfrom machine import Pin, mem32\n"
)


@pytest.fixture
def pico():
    pico = shared_pico(NAME)
    pico.exec(PRELUDE)
    return pico


def printed(pico, code):
    return ast.literal_eval(pico.exec(textwrap.dedent(code), timeout_s=20))


def widths(probe):
    """The lengths of the highs and lows, in cycles."""
    return np.round(np.diff(probe.edges.times_ns) / CYCLE_NS, 2).tolist()


# The process. A bare `Process()` skips a test where the rig is not installed.


def test_without_node_or_the_core_a_test_skips_and_says_what_to_run(tmp_path, monkeypatch):
    Process()
    with pytest.raises(pytest.skip.Exception, match=r"needs rp2350js 2\.0\.1; run .*install"):
        Process(tmp_path / "absent")
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(pytest.skip.Exception, match=r"needs Node\.js"):
        Process()
    (tmp_path / "node").write_text("#!/bin/sh\necho v18.19.1")
    (tmp_path / "node").chmod(0o755)
    with pytest.raises(pytest.skip.Exception, match=r"Node\.js 20\.6 or later"):
        Process()


@pytest.mark.parametrize(
    "file, text, complaint",
    [
        (
            "cortex-m33/execute-thumb32.js",
            "satImm + 1",
            r'thumb32\.js has "const satWidth.* 0 times',
        ),
        ("peripherals/pio.js", "clkDivRestart()", "StateMachine has no method clkDivRestart"),
    ],
)
def test_a_correction_that_finds_other_source_fails_loudly(tmp_path, file, text, complaint):
    Process()
    modules = shutil.copytree(
        CORE.parent, tmp_path / "node_modules", ignore=shutil.ignore_patterns("zod", ".bin")
    )
    changed = modules / "rp2350js/dist/esm" / file
    changed.write_text(changed.read_text().replace(text, "other()"))
    with pytest.raises(CoreError, match=complaint):
        Process(modules / "rp2350js").call("switch_on", flash="")


def test_the_child_ends_when_its_board_is_dropped():
    pid = Process().pid
    with pytest.raises(ProcessLookupError):
        os.kill(pid, 0)


def test_the_child_ends_when_its_parent_is_killed():
    Process()
    code = "from support.pico2.process import Process\np = Process()\nprint(flush=True)\ninput()"
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    paths = os.pathsep.join(str(Path(path).resolve()) for path in sys.path)
    environment = os.environ | {"PYTHONPATH": paths}
    with subprocess.Popen([sys.executable, "-c", code], env=environment, **pipes) as parent:
        assert parent.stdout.readline() == b"\n"
        parent.kill()
        # The child shares its parent's stderr, which closes only once both are gone.
        assert parent.communicate(timeout=60) == (b"", b"")
    assert parent.returncode == -signal.SIGKILL


def test_a_picos_image_is_refused():
    from support.pico2 import Pico2

    with pytest.raises(InputError, match="for the Pico, and not for the Pico 2"):
        Pico2(image_path("mp1.28"))


# The board


def test_an_endless_program_times_out_and_ctrl_c_ends_it(pico):
    with pytest.raises(TimeoutError):
        pico.exec("while True: pass", timeout_s=0.1)
    pico.interrupt()
    with pytest.raises(emulator.DeviceError, match="KeyboardInterrupt"):
        pico.finish()


def test_a_run_repeats_to_the_nanosecond():
    def edges():
        pico = boot(NAME, library=False)
        probe = pico.watch(7)
        pico.exec(PRELUDE + "pin = Pin(7, Pin.OUT)\nfor _ in range(20): pin.toggle()")
        return probe.edges.times_ns.tolist()

    first = edges()
    assert (len(first), first) == (20, edges())


@pytest.mark.parametrize("name", PICO_2S)
def test_each_reset_keeps_the_flash_releases_the_pins_and_runs_main(name):
    main = "with open('boots', 'a') as file: file.write('x')\nprint('booted')"
    pico = boot(name, {"main.py": main}, library=False)
    probe = pico.watch(7)
    high = PRELUDE + "Pin(7, Pin.OUT, value=1)\n"
    cause = PRELUDE + "print(machine.reset_cause() == machine.{})"
    pico.exec(high + "machine.reset()")
    pico.exec(high + "machine.WDT(timeout=20)\ntime.sleep(1)")
    assert np.diff(probe.edges.times_ns)[-1] == pytest.approx(20e6, abs=1e6)
    assert pico.exec(cause.format("WDT_RESET")) == "True"
    pico.exec(high)
    pico.hard_reset()
    pico.run_until(lambda: b"booted" in pico.received, timeout_s=10)
    assert pico.exec(cause.format("PWRON_RESET")) == "True"
    assert (pico.resets, len(probe.edges), pico.read_files()["boots"]) == (3, 6, b"xxxx")


def test_flash_is_erased_to_ones_and_programming_only_clears_bits(pico):
    code = r"""
        flash, found, last = rp2.Flash(), [], bytearray(2)
        block = flash.ioctl(4, 0) - 1
        for data in (b"\x0f\xf5", b"\x3c\xff", None):
            flash.writeblocks(block, data * 128, 256) if data else flash.ioctl(6, block)
            flash.readblocks(block, last, 510)
            found.append(bytes(last))
        print(found)
    """
    assert printed(pico, code) == [b"\x0f\xf5", b"\x0c\xf5", b"\xff\xff"]


@pytest.mark.parametrize("name", PICO_2S)
def test_a_sleep_lasts_as_long_as_the_board_was_asked(name):
    pico = shared_pico(name)
    probe = pico.watch(7)
    pico.exec(PRELUDE + "p = Pin(7, Pin.OUT, value=0)\np(1); time.sleep_ms(250); p(0)")
    assert np.diff(probe.edges.times_ns) == pytest.approx([250e6], abs=1e6)


def test_systick_counts_the_system_clock(pico):
    code = """
        mem32[0xE000E014], mem32[0xE000E018], mem32[0xE000E010] = 0xFFFFFF, 0, 5
        time.sleep_us(10_000)
        print(0xFFFFFF - mem32[0xE000E018])
    """
    assert printed(pico, code) == pytest.approx(1_500_000, rel=0.01)


# The cores

# Each is the machine code of a function of r0 to r3, its arguments, and its result by the manual.
INSTRUCTIONS = {
    # mov r1, pc; movs r0, #0; add r0, pc; subs r0, r0, r1
    "add pc": ([0x4679, 0x2000, 0x4478, 0x1A40], (), 4),
    # Twice addw rN, pc, #0, six bytes apart; orrs r0, r1; lsls r0, r0, #30
    "adr": ([0xF20F, 0x0000, 0xBF00, 0xF20F, 0x0100, 0x4308, 0x0780], (), 0),
    # cmp r0, r1; sbcs.w r0, r2, r3; mov.w r0, #0; adcs r0, r0: the carry of 2^32 - 1 and a borrow
    "sbc": ([0x4288, 0xEB72, 0x0003, 0xF04F, 0x0000, 0x4140], (0, 1, 5, -1), 0),
    # usat r0, #8, r0
    "usat": ([0xF380, 0x0008], (300,), 255),
    # umlal r0, r1, r2, r3
    "umlal": ([0xFBE2, 0x0103], (2, 0, -1, -3), 5),
    # smlal r0, r1, r2, r3; mov r0, r1
    "smlal": ([0xFBC2, 0x0103, 0x4608], (0, 0, -1, 3), -1),
    # nop.w
    "nop.w": ([0xF3AF, 0x8000], (7,), 7),
    # vmov d0, r0, r1; vpush {d0}; vldr d1, [sp]; add sp, #8; vmov r0, s3
    "doubles": (
        [0xEC41, 0x0B10, 0xED2D, 0x0B02, 0xED9D, 0x1B00, 0xB002, 0xEE11, 0x0A90],
        (1, -5_000_000),
        -5_000_000,
    ),
    # vmov s0, r0; vcvt.f32.s32 s0, s0; vcvt.s32.f32 s0, s0, #2; vmov r0, s0
    "fixed point": ([0xEE00, 0x0A10, 0xEEB8, 0x0AC0, 0xEEBE, 0x0ACF, 0xEE10, 0x0A10], (-3,), -12),
    # mov r1, sp; subs r1, #8; strexb r0, r2, [r1]: it fails, as nothing was loaded
    "strexb": ([0x4669, 0x3908, 0xE8C1, 0x2F40], (), 1),
    # sev; wfe, with interrupts off: cpsid i ... cpsie i
    "sev": ([0xB672, 0xBF40, 0xBF20, 0xBF40, 0xBF20, 0xB662], (7,), 7),
}


def assembled(code):
    return f"@micropython.asm_thumb\ndef f(r0, r1, r2, r3):\n data(2, {str(code)[1:-1]})\n"


@pytest.mark.parametrize("instruction", INSTRUCTIONS)
def test_an_instruction_does_what_the_manual_says(pico, instruction):
    code, arguments, result = INSTRUCTIONS[instruction]
    assert printed(pico, assembled(code) + f"print(f{(*arguments, 0, 0, 0, 0)[:4]})") == result


def test_a_conditional_return_from_a_handler_leaves_the_interrupted_it_block_whole(pico):
    handler = [0x4280, 0xBF08, 0x4770]  # cmp r0, r0; it eq; bxeq lr
    # cmp r0, r0; itte eq; svceq #0; addeq r0, #1; addne r0, #2
    pico.exec(assembled([0x4280, 0xBF06, 0xDF00, 0x3001, 0x3002]))
    code = f"""
        from uctypes import addressof
        handler, svcall_vector = array("H", {handler}), mem32[0xE000ED08] + 4 * 11
        mem32[svcall_vector] = addressof(handler) | 1
        print(f(0, 0, 0, 0))
    """
    assert printed(pico, code) == 1


def test_an_interrupt_that_is_held_back_still_ends_a_sleep(pico):
    pico.exec(assembled([0xB672, 0xBF30, 0xB662]))  # cpsid i; wfi; cpsie i
    code = """
        start_us = time.ticks_us()
        timer = machine.Timer(mode=machine.Timer.ONE_SHOT, period=20, callback=id)
        time.sleep_us(5000)  # Until USB is quiet.
        f(0, 0, 0, 0)
        print(time.ticks_diff(time.ticks_us(), start_us))
    """
    assert printed(pico, code) == pytest.approx(20_000, abs=1500)


@pytest.mark.parametrize(
    "code, complaint", [([0xBE00], "core 0 halted"), ([0xEE00, 0x0401], "double-precision")]
)
def test_a_breakpoint_or_a_missing_instruction_stops_the_run(code, complaint):
    with pytest.raises(CoreError, match=complaint):
        boot(NAME, library=False).exec(assembled(code) + "f(0, 0, 0, 0)")


@pytest.mark.parametrize("name", PICO_2S)
def test_floats_round_as_on_cpython(name):
    values = [-5_000_000, -2.5, -1.5, -0.75, -0.5, 0.25, 0.5, 1.5, 2.5, 2.75, 4_000_000.5]
    rows = (
        f"[(round(x), int(x), math.floor(x), math.ceil(x), x // 1) for x in map(float, {values})]"
    )
    assert printed(shared_pico(name), f"import math\nprint({rows})") == eval(rows, {"math": math})


@pytest.mark.parametrize("name", PICO_2S)
def test_math_agrees_with_cpython(name):
    functions = (
        "sin, cos, tan, atan, exp, log, log10, sqrt, tanh, lambda x: x**1.7, lambda x: x % 3"
    )
    rows = f"[f(x) for f in ({functions}) for x in (0.001, 0.75, 2.5, 41.0)]"
    found = printed(shared_pico(name), f"from math import *\nprint({rows})")
    assert found == pytest.approx(eval(rows, dict(vars(math))), rel=1e-5)


@pytest.mark.parametrize("name", PICO_2S)
def test_a_lock_keeps_the_other_core_out_and_a_second_thread_starts(name):
    code = """
        import _thread, time
        lock, total, done = _thread.allocate_lock(), [0], []
        def count():
            for _ in range(300):
                with lock:
                    total[0] += 1
            done.append(1)
        for threads in (1, 2):
            _thread.start_new_thread(count, ())
            count()
            while len(done) < 2 * threads:
                pass
            time.sleep_ms(2)
        print(total[0])
    """
    assert printed(shared_pico(name), code) == 1200


# Pads


def test_a_pad_reads_its_own_output_or_else_its_pull(pico):
    code = """
        pin = Pin(9)
        modes = [(Pin.IN, Pin.PULL_UP, 0), (Pin.OUT, Pin.PULL_UP, 0)]
        modes += [(Pin.OUT, None, 1), (Pin.IN, Pin.PULL_DOWN, 1)]
        print([pin.init(mode, pull, value=value) or pin() for mode, pull, value in modes])
    """
    assert printed(pico, code) == [1, 0, 1, 0]


def test_a_short_overrules_the_output_until_it_ends(pico):
    pico.short(9, False)
    shorted = printed(pico, "print(Pin(9, Pin.OUT, value=1)())")
    pico.short(9, None)
    assert (shorted, printed(pico, "print(Pin(9)())")) == (0, 1)


def test_the_output_override_inverts_a_pin(pico):
    probe = pico.watch(10)
    pico.exec("Pin(10, Pin.OUT, value=0)\nmem32[0x40028004 + 8 * 10] |= 1 << 12")
    assert probe.level == 1


# PIO and DMA

SAMPLE = """
@rp2.asm_pio(autopush=True, fifo_join=rp2.PIO.JOIN_RX)
def sample():
    wait(1, pin, 0)
    wrap_target()
    in_(pins, 1)
number, samples, dma = {number}, bytearray(400), rp2.DMA()
sampler = rp2.StateMachine(number, sample, in_base=Pin({pin}))
control = dma.pack_ctrl(inc_read=False, bswap=True, treq_sel=8 * (number >> 2) + 4 + (number & 3))
dma.config(read=sampler, write=samples, count=100, ctrl=control, trigger=True)
sampler.active(1)
"""


def sampled_runs(pico):
    """The cycles that each level lasted, but for the last. The first lacks that of `wait`."""
    bits = np.unpackbits(np.frombuffer(printed(pico, "print(bytes(samples))"), np.uint8))
    return np.diff(np.flatnonzero(np.diff(bits)), prepend=-1).tolist()


@pytest.mark.parametrize("number", [0, 2, 11])
def test_a_machine_samples_anothers_pin_in_every_cycle(pico, number):
    probe = pico.watch(11)
    code = """
        @rp2.asm_pio(set_init=rp2.PIO.OUT_LOW)
        def square():
            set(pins, 1)[1]
            set(pins, 0)[4]
        source = rp2.StateMachine(1, square, 50_000_000, set_base=Pin(11))
        source.active(1); time.sleep_us(30); source.active(0); source.exec("set(pins, 0)")
    """
    pico.exec(SAMPLE.format(number=number, pin=11) + textwrap.dedent(code))
    assert widths(probe)[:300] == [6, 15] * 150
    assert sampled_runs(pico)[:300] == [6 - 1, 15] + [6, 15] * 149


def test_a_machine_samples_a_signal_from_outside(pico):
    pico.exec("Pin(12, Pin.IN)" + SAMPLE.format(number=0, pin=12))
    cycles = [40, 3, 1, 200, 7]
    pico.play(12, (np.cumsum([1000, *cycles]) + 0.5) * CYCLE_NS)
    assert sampled_runs(pico) == [40 - 1, 3, 1, 200, 7]


def test_a_stall_ends_on_a_tick_of_the_divided_clock_which_the_instruction_takes(pico):
    probe = pico.watch(13)
    code = """
        @rp2.asm_pio(out_init=rp2.PIO.OUT_LOW, autopull=True, pull_thresh=1)
        def pulse():
            out(pins, 1)
            mov(pins, null)
        machine = rp2.StateMachine(0, pulse, 150_000_000 // 100, out_base=Pin(13))
        machine.active(1)
        for i in range(5):
            machine.put(0x8000_0000)
            time.sleep_us(10 + i)
    """
    pico.exec(textwrap.dedent(code))
    assert widths(probe)[::2] == [100] * 5
    assert [low % 100 for low in widths(probe)[1::2]] == [0] * 4


def test_ifempty_and_iffull_heed_their_thresholds_without_autopull_or_autopush(pico):
    code = """
        @rp2.asm_pio(pull_thresh=16, push_thresh=16)
        def halves():
            pull(ifempty)
            out(x, 8)
            in_(x, 8)
            push(iffull)
        machine = rp2.StateMachine(0, halves)
        machine.active(1)
        machine.put(0x1234_5678)
        print([machine.get() for _ in range(machine.rx_fifo())])
    """
    assert printed(pico, code) == [0x1234]


def test_a_stalled_machine_obeys_a_jump_from_the_cpu(pico):
    code = """
        @rp2.asm_pio()
        def stuck():
            push()
            wait(1, irq, 7)
        machine = rp2.StateMachine(0, stuck)
        machine.active(1)
        machine.exec(stuck[1])  # jmp to its first instruction
        print(machine.rx_fifo())
    """
    assert printed(pico, code) == 2


# SPI


@pytest.mark.parametrize("phase, pause_bits", [(1, 0), (0, 1.5)])
def test_spi_shifts_its_bits_out_at_the_rate_that_the_firmware_set(pico, phase, pause_bits):
    pico.exec(f"bus = machine.SPI(1, 1_000_000, phase={phase}, sck=Pin(14), mosi=Pin(15))")
    probe = pico.watch(15)
    pico.exec("bus.write(bytes((0b1011_0000, 0b1110_0000)))")
    assert widths(probe) == [150 * bits for bits in (1, 1, 2, 4 + pause_bits, 3)]
