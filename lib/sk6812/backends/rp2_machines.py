"""State machines, their programs and their DMA channels on MicroPython's rp2 port."""

import rp2
from machine import Pin, mem32

from .. import backends

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_PIO_BASE = 0x50200000
_DMA_BASE = 0x50000000
_ENOMEM = 12

_feeders: "list[Feeder]" = []


def gpio_number(pin: "Any") -> int:
    # Pins are singletons, and offer no number of their own.
    try:
        for number in range(48):
            if Pin(number) is pin:
                return number
    except ValueError:
        pass
    raise ValueError(f"PIO cannot reach {pin}; use a GPIO pin")


def _assemble(words: "tuple[int, ...]", lanes: int) -> "Any":
    low = rp2.PIO.OUT_LOW

    def program() -> None:
        # asm_pio swaps this module's globals for its own while it runs this.
        for value in words:
            instruction = word(value)  # type: ignore[name-defined]  # noqa: F821
            if not lanes:
                instruction.side(0)  # Without it, side-set turns optional.

    return rp2.asm_pio(
        out_init=(low,) * lanes or None,
        sideset_init=None if lanes else low,
        autopull=True,
        pull_thresh=32 if lanes else 8,
        fifo_join=rp2.PIO.JOIN_TX,
    )(program)


class Feeder:
    """A DMA channel that feeds a state machine, which drives the pins from `gpio` up.

    With `lanes`, the machine takes words and has that many out pins; else it takes bytes and
    has one side-set pin. Feeders with equal programs share one copy in each PIO block.
    """

    def __init__(self, words: "tuple[int, ...]", freq: int, gpio: int, lanes: int = 0) -> None:
        self._key = (words, lanes)
        shared = [feeder._program for feeder in _feeders if feeder._key == self._key]
        self._program: "Any" = shared[0] if shared else _assemble(words, lanes)
        try:
            self.dma = dma = rp2.DMA()
        except OSError:
            raise OSError("no DMA channel is free; deinit() a strip or close() a DMA")
        try:
            dma.active(0)  # Before 1.27, a closed channel runs on.
            self._block, index = divmod(self._find_machine(freq, gpio, max(lanes, 1)), 4)
        except BaseException:
            dma.close()
            raise
        _feeders.append(self)
        fifo = _PIO_BASE + (self._block << 20) + 0x10 + 4 * index
        for channel in range(12 if backends.identify()[1] == "rp2040" else 16):
            # So may one that fed this machine before a soft reset: disable it.
            registers = _DMA_BASE + 0x40 * channel
            if mem32[registers + 4] == fifo:
                mem32[registers + 0x10] = 0
        control = dma.pack_ctrl(
            size=2 if lanes else 0,
            inc_write=False,
            treq_sel=8 * self._block + index,
            chain_to=dma.channel,  # These three have wrong defaults on the RP2350 before 1.26.
            ring_size=0,
            ring_sel=0,
        )
        dma.config(write=fifo, ctrl=control)
        pin = Pin(gpio)
        self._machine.init(self._program, freq, **{"out_base" if lanes else "sideset_base": pin})
        self._machine.active(1)

    def _find_machine(self, freq: int, gpio: int, width: int) -> int:
        _, chip, version = backends.identify()
        # Wi-Fi takes the first machine of the last block, so that one comes last.
        blocks = 3 if chip == "rp2350" and version >= (1, 26) else 2
        wifi = 4 if chip == "rp2040" else 8
        problem = "no PIO state machine is free; deinit() a strip, or use Parallel"
        for number in sorted(range(4 * blocks), key=lambda number: number == wifi):
            block = number >> 2
            if mem32[_PIO_BASE + (block << 20)] >> (number & 3) & 1:
                continue  # Another program runs there.
            try:
                self._machine = rp2.StateMachine(number)
            except ValueError:
                continue  # C code owns it.
            pio = rp2.PIO(block)
            try:
                if chip == "rp2350":
                    base = gpio_number(pio.gpio_base())
                    if not base <= gpio <= base + 32 - width:
                        pio.gpio_base(16 - base)  # Refused once the block holds a program.
                if not self._shares_program(block):
                    pio.add_program(self._program)
                return number
            except OSError as error:
                problem = "PIO program space is full; remove a program or use fewer variants"
                if error.errno != _ENOMEM:
                    problem = f"no free PIO block reaches GPIO {gpio}; create this strip first"
        raise OSError(problem)

    def _shares_program(self, block: int) -> bool:
        return any(other._program is self._program and other._block == block for other in _feeders)

    def close(self) -> None:
        self.dma.active(0)
        self.dma.close()
        self._machine.active(0)
        _feeders.remove(self)
        if not self._shares_program(self._block):
            rp2.PIO(self._block).remove_program(self._program)
