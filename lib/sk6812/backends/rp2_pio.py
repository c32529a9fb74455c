"""PIO fed by DMA, on MicroPython's rp2 port."""

import sys
from time import ticks_diff, ticks_us  # type: ignore[attr-defined]

import rp2
from machine import Pin, freq, mem32

from .. import backends

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..timing import Timing
    from ..variants import Variant

# [DMA channel, state machine, PIO block, program, (words, lanes)] for each machine in use.
_feeders: "list[list[Any]]" = []


def gpio_number(pin: "Any") -> int:
    try:
        # Older firmware leaves the higher pins inputs.
        for number in range(48 if backends.identify()[2] >= (1, 27) else 32):
            if Pin(number) is pin:  # Pins are singletons, and do not tell their number.
                return number
    except ValueError:
        pass
    from ..errors import bad_pin

    raise bad_pin(pin)


def _assemble(pio: "Any", words: "tuple[int, ...]", lanes: int) -> "Any":
    for feeder in _feeders:
        if feeder[4] == (words, lanes):
            return feeder[3]
    low = rp2.PIO.OUT_LOW
    return rp2.asm_pio(
        out_init=(low,) * lanes or None,
        sideset_init=None if lanes else low,
        autopull=True,
        pull_thresh=32 if lanes else 8,
        fifo_join=rp2.PIO.JOIN_TX,
    )(pio.source(words, lanes))


def _loaded(program: "Any", block: int) -> bool:
    return any(feeder[3] is program and feeder[2] == block for feeder in _feeders)


def _find_machine(program: "Any", gpio: int, lanes: int, machines: bytes) -> int:
    """Returns the number of a free machine whose block now holds `program`."""
    _, chip, version = backends.identify()
    cause = None
    # Wi-Fi takes the first machine of the last block, so that one comes last.
    # The RP2350's third block is broken before 1.26.
    for number in machines or (
        b"\0\1\2\3\4\5\6\7\x09\x0a\x0b\x08"[: 12 if version >= (1, 26) else 8]
        if chip == "rp2350"
        else b"\0\1\2\3\5\6\7\4"
    ):
        block = number >> 2
        if mem32[0x50200000 + (block << 20)] >> (number & 3) & 1:
            continue  # CTRL says that another program runs there.
        try:
            rp2.StateMachine(number)
            unit = rp2.PIO(block)
            if hasattr(unit, "gpio_base"):  # With 48 pins, a block reaches 32 of them.
                base = gpio_number(unit.gpio_base())
                if not base <= gpio <= base + 32 - max(lanes, 1):
                    unit.gpio_base(16 - base)  # Refused once the block holds a program.
            if not _loaded(program, block):
                unit.add_program(program)
            return number
        except ValueError:
            pass  # C code owns it.
        except OSError as error:
            cause = error
    from ..errors import no_machine

    raise no_machine(cause, gpio)


class Backend:
    """The PIO and the microsecond timer share a crystal, so a frame's end is known at its start.

    That leaves `busy()` without state of its own, and safe to call from a callback.
    """

    machines = b""  # The numbers of the only state machines to try, if it matters.

    def __init__(self, pin: "Any", size: int, variant: "Variant") -> None:
        self.pins: "Any" = (backends.resolve_pin(pin),)
        gpio_number(self.pins[0])
        self._variant = variant
        self._fit()
        self.wire: "Any" = bytearray(size)
        self._size = size  # Of the longest line, in bytes.
        self._feeders: "list[list[Any]]" = []

    def _fit(self) -> None:
        from ..pio import fit

        found = fit(self._variant, freq())
        if not found:
            from ..timing import solve

            solve(self._variant, freq())  # Raises, and says which clock would do.
        self._solution: "Any" = found
        self._clock_hz = freq()

    @property
    def timing(self) -> "Timing":
        from ..timing import solve

        return solve(self._variant, freq())

    def _feed(
        self, pio: "Any", words: "tuple[int, ...]", gpio: int, lanes: int, count: int
    ) -> None:
        """Sets up a channel that feeds `count` items to a machine on the pins from `gpio` up.

        With `lanes`, it takes words and has that many out pins; else bytes, and a side-set pin.
        """
        program = _assemble(pio, words, lanes)
        try:
            dma = rp2.DMA()
        except OSError:
            from ..errors import no_channel

            raise no_channel()
        dma.active(0)  # Before 1.27, a closed channel runs on.
        try:
            number = _find_machine(program, gpio, lanes, self.machines)
        except BaseException:
            dma.close()
            raise
        machine, block = rp2.StateMachine(number), number >> 2
        feeder = [dma, machine, block, program, (words, lanes)]
        _feeders.append(feeder)
        self._feeders.append(feeder)
        fifo = 0x50200010 + (block << 20) + 4 * (number & 3)
        for channel in range(16 if backends.identify()[1] == "rp2350" else 12):
            # So may one that fed this machine before a soft reset: WRITE_ADDR gives it away.
            if mem32[0x50000004 + 0x40 * channel] == fifo:
                mem32[0x50000010 + 0x40 * channel] = 0
        control = dma.pack_ctrl(
            size=2 if lanes else 0,
            inc_write=False,
            treq_sel=8 * block + (number & 3),
            chain_to=dma.channel,  # These three have wrong defaults on the RP2350 before 1.26.
            ring_size=0,
            ring_sel=0,
        )
        dma.config(write=fifo, count=count, ctrl=control)
        # Rounding the frequency up would give the divider a fraction.
        base = {"out_base" if lanes else "sideset_base": Pin(gpio)}
        machine.init(program, self._clock_hz // self._solution[0], **base)
        machine.active(1)

    def _connect(self, pio: "Any", cycles: "tuple[int, int, int]") -> None:
        self._feed(pio, pio.strip_program(cycles), gpio_number(self.pins[0]), 0, self._size)

    def open(self) -> None:
        from .. import pio

        # It is seldom needed again, and letting go of it frees a kilobyte.
        del sys.modules[pio.__name__], sys.modules[pio.__name__[:-4]].pio
        divider, cycles = self._solution
        try:
            self._connect(pio, cycles)
        except BaseException:
            self.close()
            raise
        reset_us = self._variant.reset_us + pio.RESET_SLACK_US
        # One bit more, for the machine's way from its stall to the first edge.
        ticks = (8 * self._size + 1) * sum(cycles) * divider
        self._frame_us = ticks * 1_000_000 // self._clock_hz + 1 + reset_us
        # [start, length] of the busy time. Until now the line may have been in mid-frame.
        self._span_us = [ticks_us(), reset_us]
        self._dma: "Any" = self._feeders[0][0]
        self._reading = self._dma.active

    def close(self) -> None:
        self._dma, self._reading = None, bool  # A closed channel would raise; bool() is False.
        while self._feeders:
            dma, machine, block, program, _ = feeder = self._feeders.pop()
            dma.active(0)
            dma.close()
            machine.active(0)
            _feeders.remove(feeder)
            if not _loaded(program, block):
                rp2.PIO(block).remove_program(program)
        for pin in self.pins:
            pin.init(Pin.OUT, value=0)

    def busy(self) -> bool:
        span = self._span_us
        # The difference is negative once half the tick counter's range has passed.
        return 0 <= ticks_diff(ticks_us(), span[0]) < span[1] or self._reading()

    def wait(self) -> None:
        while self.busy():
            pass

    def wait_for_wire(self) -> None:
        while self._reading():
            pass

    def start(self, trigger: bool = True) -> None:
        """Without `trigger`, the caller starts the channels and then renews `_span_us[0]`."""
        if freq() != self._clock_hz or not self._dma:
            self.wait()
            self._fit()
            if self.wire:
                self.close()
                self.open()
        while self.busy():
            pass
        # No branch follows, so neither can a callback or Ctrl-C. A hard interrupt can.
        span = self._span_us
        span[0] = ticks_us()
        span[1] = self._frame_us
        self._dma.config(read=self.wire, trigger=trigger)
        span[0] = ticks_us()
