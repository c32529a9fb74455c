# ruff: noqa: F821
# mypy: disable-error-code="name-defined, attr-defined, call-overload"
"""Records the times of a pin's edges, on MicroPython's rp2 port. `recording` reads the result.

The names in the PIO program come from `asm_pio`, which the checkers do not know.
"""

import gc
import sys
import time
from binascii import b2a_base64

import rp2
from machine import Pin, mem32

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# Registers, from the RP2040 datasheet, 3.7. The RP2350 has them in the same places.
PIO_CTRL = 0x50200000  # Its low four bits say which of the block's machines run.
PIO_FDEBUG = 0x50200008  # Its low four bits say which of them have met a full RX FIFO.
PIO_RXF = 0x50200020  # Each machine's FIFO, a word apart.
PIO_CLKDIV = 0x502000C8  # The first machine's. Its upper half is the whole part.
PIO_STRIDE, MACHINE_STRIDE = 0x100000, 0x18
# GPIO0_CTRL, and the value of its field INOVER that inverts what the chip reads.
GPIO_CTRL = 0x40028004 if "RP2350" in sys.implementation._machine else 0x40014004
GPIO_STRIDE, INVERT_INPUT = 8, 1 << 16
UNPACED = 0x3F  # A DMA request that is always there.

SPARE_BYTES = 16_384  # Of the heap, for sending the recording to the host.
POLL_MS = 2
HEARTBEAT_MS = 1000


def assemble(pause_bits: int, patience_bits: int) -> "Any":
    """The program. It pushes X at each edge, and counts X down at each other sample.

    One instruction follows each `jmp pin`, whichever way that goes, so samples are always two
    cycles apart. It starts at the first rise after a low of 2**`pause_bits` samples, with X at
    0xFFFFFFFF. If 2**`patience_bits` high samples come first, it starts at the next fall, with X
    at 0xFFFFFFFE.
    """

    @rp2.asm_pio(autopush=True, out_shiftdir=rp2.PIO.SHIFT_RIGHT, fifo_join=rp2.PIO.JOIN_RX)
    def program() -> None:
        mov(osr, invert(null))
        out(y, patience_bits)
        label("seek_pause")
        mov(osr, invert(null))
        out(x, pause_bits)
        label("pause")
        jmp(pin, "no_pause")
        jmp(x_dec, "pause")
        wait(1, pin, 0)

        label("rose")
        in_(x, 32)
        label("high")
        jmp(pin, "still_high")
        wrap_target()
        in_(x, 32)
        label("low")
        jmp(pin, "rose")
        jmp(x_dec, "low")
        label("still_high")
        jmp(x_dec, "high")

        label("no_pause")
        jmp(pin, "lose_patience")
        jmp("seek_pause")
        label("lose_patience")
        jmp(y_dec, "no_pause")
        set(x, 1)
        mov(x, invert(x))
        wait(1, pin, 0)
        wait(0, pin, 0)

    return program


def allocate(most_edges: int) -> bytearray:
    """A word for each of `most_edges`, or for as many as the heap holds in one piece."""
    gc.collect()
    spare = [bytearray(SPARE_BYTES)]  # Held meanwhile, so that it too is left in one piece.
    edges = min(most_edges, gc.mem_free() // 4)
    try:
        while edges > 1:
            try:
                return bytearray(4 * edges)
            except MemoryError:
                edges -= edges // 32 + 1
        raise MemoryError("no room for a recording")
    finally:
        spare[0] = bytearray()


class Recorder:
    """Listens on `gpio`, with a state machine that runs `program` at its clock's `divider`.

    After `record`, the first `count` words of `stamps` are what the program pushed. With
    `invert`, the pad inverts what the program and the CPU read while it records.
    """

    def __init__(
        self, gpio: int, program: "Any", divider: int, most_edges: int, invert: bool
    ) -> None:
        # The pull-down, which a pin has after a reset too, keeps a loose wire quiet.
        self.pin = Pin(gpio, Pin.IN, Pin.PULL_DOWN)
        self.program, self.divider = program, divider
        self.control = GPIO_CTRL + GPIO_STRIDE * gpio
        self.override = INVERT_INPUT if invert else 0
        self.stamps = allocate(most_edges)
        self.depth = len(self.stamps) // 4
        self.count = 0
        self.stalls = bytearray(4)  # FDEBUG, as it was when the recording ended.

    def record(self, timeout_ms: int, duration_ms: int) -> "tuple[int, bool, list[int]]":
        """Returns the number of edges, whether the machine had to stall, and the levels seen.

        It waits `timeout_ms` for the first edge, and then `duration_ms` or until it is full.
        """
        number = self.claim_machine()
        machine = rp2.StateMachine(number)
        channels = []
        try:
            for _ in range(2):
                channels.append(rp2.DMA())
                channels[-1].active(0)  # Before 1.27, a channel that was closed may still run.
            mover, witness = channels
            machine.init(self.program, in_base=self.pin, jmp_pin=self.pin)
            mem32[self.control] |= self.override
            # `init` takes whole hertz, which would give a large divider a fraction.
            clkdiv = PIO_CLKDIV + number // 4 * PIO_STRIDE + number % 4 * MACHINE_STRIDE
            mem32[clkdiv] = self.divider << 16
            fdebug = self.connect(number, mover, witness)
            machine.active(1)
            levels = self.watch(mover, self.depth - 1, timeout_ms)
            if mover.count < self.depth:
                self.watch(mover, 0, duration_ms)
            machine.active(0)
            self.count = self.depth - mover.count
            stalls = self.stalls[0] if self.count == self.depth else mem32[fdebug]
            return self.count, bool(stalls >> number % 4 & 1), levels
        finally:
            machine.active(0)
            mem32[self.control] &= ~self.override
            for channel in channels:
                channel.ctrl = channel.pack_ctrl(enable=False, chain_to=channel.channel)
                channel.active(0)
                channel.close()
            rp2.PIO(number // 4).remove_program(self.program)

    def claim_machine(self) -> int:
        """Returns the number of a free machine, whose block now holds the program."""
        for number in range(8):  # An RP2350's third block is broken before 1.26.
            if not mem32[PIO_CTRL + number // 4 * PIO_STRIDE] >> number % 4 & 1:
                try:
                    rp2.StateMachine(number)
                    rp2.PIO(number // 4).add_program(self.program)
                    return number
                except (ValueError, OSError):
                    pass  # C code, such as the Wi-Fi driver, owns it; or the block is full.
        raise OSError("no PIO state machine is free; see what boot.py starts")

    def connect(self, number: int, mover: "Any", witness: "Any") -> int:
        """Has `mover` empty the machine's FIFO into `stamps`. Returns the address of FDEBUG.

        Once `stamps` is full the machine is bound to stall, which is no loss. So `mover` then
        starts `witness`, which saves the flag before that happens.
        """
        block, index = divmod(number, 4)
        fdebug = PIO_FDEBUG + block * PIO_STRIDE
        mem32[fdebug] = 1 << index
        # On the RP2350 before 1.26, `chain_to` and the ring have wrong defaults.
        common = dict(inc_read=False, ring_size=0, ring_sel=0, high_pri=True)  # noqa: C408
        control = witness.pack_ctrl(treq_sel=UNPACED, chain_to=witness.channel, **common)
        witness.config(read=fdebug, write=self.stalls, count=1, ctrl=control)
        control = mover.pack_ctrl(
            treq_sel=8 * block + 4 + index, chain_to=witness.channel, **common
        )
        fifo = PIO_RXF + block * PIO_STRIDE + 4 * index
        mover.config(read=fifo, write=self.stamps, count=self.depth, ctrl=control, trigger=True)
        return fdebug

    def watch(self, mover: "Any", words_left: int, limit_ms: int) -> "list[int]":
        """Waits up to `limit_ms` for `mover` to reach `words_left`. Returns the levels seen."""
        seen = [0, 0]
        start = last_beat = time.ticks_ms()
        # A whole tick more, since the first one may be nearly over.
        while mover.count > words_left and time.ticks_diff(time.ticks_ms(), start) <= limit_ms:
            seen[self.pin.value()] = 1
            time.sleep_ms(POLL_MS)
            if time.ticks_diff(time.ticks_ms(), last_beat) >= HEARTBEAT_MS:
                last_beat = time.ticks_ms()
                print(end=".")  # The host takes a long silence for a lost board.
        return [level for level in (0, 1) if seen[level]]

    def read(self, first: int, count: int) -> bytes:
        """That many words of the recording, in base64."""
        gc.collect()  # Or the garbage of earlier commands would cut up the little that is free.
        return b2a_base64(memoryview(self.stamps)[4 * first : 4 * (first + count)])
