"""Private. PIO fed by DMA, on MicroPython's rp2 port."""

from time import ticks_diff, ticks_us  # type: ignore[attr-defined]

import rp2
from machine import Pin, freq, mem32

from .. import _platform
from .._platform import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence
    from typing import Any

    from ..timing import Timing
    from ..variants import Variant

    Words = tuple[int, ...]
    Line = tuple[Words, int, int, int]  # The program, GPIO, lanes, and bytes or words in a frame.

# Registers, from the RP2040 datasheet. The RP2350 has them in the same places.
_PIO_CTRL = const(0x50200000)  # Its low four bits say which of the block's machines run.
_PIO_TXF = const(0x50200010)  # Each machine's FIFO, a word apart.
_PIO_STRIDE = const(0x100000)  # From one block to the next.
_DMA_WRITE_ADDR = const(0x50000004)
_DMA_CTRL = const(0x50000010)  # The alias that does not trigger.
_DMA_STRIDE = const(0x40)  # From one channel to the next.

_feeders: "list[Feeder]" = []  # Those of all strips, which share a program where they can.


def gpio_number(pin: "Any") -> int:
    try:
        # Before 1.27, PIO cannot make a pin above 31 an output.
        for number in range(48 if _platform.version >= (1, 27) else 32):
            if Pin(number) is pin:  # Pins are singletons, and do not tell their number.
                return number
    except ValueError:
        pass
    from .._base.errors import bad_pin

    raise bad_pin(pin)


def usable_machines() -> "Sequence[int]":
    """Their numbers, in order of choice. The one that Wi-Fi takes comes last."""
    if _platform.chip() != "rp2350":
        return 0, 1, 2, 3, 5, 6, 7, 4
    # The third block is broken before 1.26.
    return (0, 1, 2, 3, 4, 5, 6, 7, 9, 10, 11, 8) if _platform.version >= (1, 26) else range(8)


def _assemble(words: "Words", lanes: int) -> "Any":
    for feeder in _feeders:
        if feeder.words == words and feeder.lanes == lanes:
            return feeder.program
    # `asm_pio` wants a function that calls its `word`, and empties that function's globals while
    # it runs. A callback may need this module's just then, so `eval` gives the function its own.
    # `side(0)` changes no bit, but without it `asm_pio` would make side-set optional.
    emit = "word(%d)," if lanes else "word(%d).side(0),"
    source = eval(f"lambda: ({emit * len(words) % words})", {})
    low = rp2.PIO.OUT_LOW
    return rp2.asm_pio(
        out_init=(low,) * lanes or None,
        sideset_init=None if lanes else low,
        autopull=True,
        pull_thresh=32 if lanes else 8,
        fifo_join=rp2.PIO.JOIN_TX,
    )(source)


class Feeder:
    """A state machine that runs `program`, made of `words`, and the DMA channel that feeds it.

    With `lanes` it has that many out pins from `gpio` up, and takes words. With 0 it has `gpio` as
    its side-set pin, and takes bytes. It claims the first free machine among `numbers`.
    """

    idle = 0  # The level of its pins between frames.

    def __init__(
        self, program: "Any", words: "Words", gpio: int, lanes: int, numbers: "Sequence[int]"
    ) -> None:
        self.program, self.words, self.gpio, self.lanes = program, words, gpio, lanes
        try:
            self.dma = rp2.DMA()
        except OSError:
            from .._base.errors import no_channel

            raise no_channel()
        self.dma.active(0)  # Before 1.27, a channel that was closed may still be running.
        try:
            self.number = self._find_machine(numbers)
        except BaseException:
            self.dma.close()
            raise
        # A drop-in sets this to None if the user's code takes the machine, so that it runs on.
        self.machine = rp2.StateMachine(self.number)
        _feeders.append(self)

    def _is_loaded(self, block: int) -> bool:
        for other in _feeders:
            if other.program is self.program and other.number >> 2 == block:
                return True
        return False

    def _find_machine(self, numbers: "Sequence[int]") -> int:
        """Returns the number of a free machine, whose block now holds the program."""
        cause = None
        for number in numbers:
            block = number >> 2
            if mem32[_PIO_CTRL + block * _PIO_STRIDE] >> (number & 3) & 1:
                continue  # Another program runs there.
            try:
                rp2.StateMachine(number)
                unit = rp2.PIO(block)
                if hasattr(unit, "gpio_base"):  # Of 48 pins, a block reaches 32: from 0 or 16.
                    base = gpio_number(unit.gpio_base())
                    if not base <= self.gpio <= base + 32 - max(self.lanes, 1):
                        unit.gpio_base(16 - base)  # Refused once the block holds a program.
                if not self._is_loaded(block):
                    unit.add_program(self.program)
                return number
            except ValueError:
                pass  # C code, such as the Wi-Fi driver, owns it.
            except OSError as error:
                cause = error
        from .._base.errors import no_machine

        raise no_machine(cause, self.gpio)

    def aim(self, count: int) -> None:
        """Sets the channel up for frames of `count` bytes or words."""
        dma, block, index = self.dma, self.number >> 2, self.number & 3
        fifo = _PIO_TXF + block * _PIO_STRIDE + 4 * index
        for channel in range(16 if _platform.chip() == "rp2350" else 12):
            # A channel that fed this machine before a soft reset may still be running. Stop it.
            if mem32[_DMA_WRITE_ADDR + channel * _DMA_STRIDE] == fifo:
                mem32[_DMA_CTRL + channel * _DMA_STRIDE] = 0
        control = dma.pack_ctrl(
            size=2 if self.lanes else 0,
            inc_write=False,
            treq_sel=8 * block + index,
            chain_to=dma.channel,  # These three have wrong defaults on the RP2350 before 1.26.
            ring_size=0,
            ring_sel=0,
        )
        dma.config(write=fifo, count=count, ctrl=control)

    def run(self, pio_hz: int) -> None:
        """Gives the pins to the machine, and starts it."""
        pins = {"out_base" if self.lanes else "sideset_base": Pin(self.gpio)}
        self.machine.init(self.program, pio_hz, **pins)
        self.machine.active(1)

    def close(self) -> None:
        """Frees the channel and the program. The caller has stopped the machine."""
        self.dma.active(0)
        self.dma.close()
        _feeders.remove(self)
        if not self._is_loaded(self.number >> 2):
            rp2.PIO(self.number >> 2).remove_program(self.program)


def _closed() -> bool:
    """What `_reading` becomes, as asking a closed channel whether it is active would raise."""
    return False


class Backend:
    """The PIO and the microsecond timer share a crystal, so a frame's end is known at its start.

    That leaves `busy()` with nothing to write, and so safe to call from a callback.
    """

    uses_pio = True
    choices: "Sequence[int]" = ()  # The numbers of the only state machines to try, if it matters.
    feeder_class = Feeder

    def __init__(self, pin: "Any", size: int, variant: "Variant") -> None:
        self.pins: "Any" = (_platform.resolve_pin(pin),)
        gpio_number(self.pins[0])  # Raises if PIO cannot reach it.
        self._variant = variant
        self._fit()
        self.wire: "Any" = bytearray(size)
        self._size = size  # Of the longest line, in bytes.
        self.feeders: "list[Feeder]" = []

    def _fit(self) -> None:
        from .._pio import fit  # Not at the top, so that the lamp can free it: 3 KB.

        found = fit(self._variant, freq())
        if not found:
            from ..timing import solve

            solve(self._variant, freq())  # Raises, and says which clock would do.
        self._divider, self._cycles = found  # type: ignore[misc]
        self._clock_hz = freq()

    @property
    def timing(self) -> "Timing":
        from ..timing import solve

        return solve(self._variant, freq())

    def _lines(self) -> "Iterable[Line]":
        """One for each machine that it needs."""
        from .._pio import strip_program

        return [(strip_program(self._cycles), gpio_number(self.pins[0]), 0, self._size)]

    def open(self) -> None:
        from .._pio import RESET_SLACK_US

        numbers = list(self.choices or usable_machines())
        try:
            for words, gpio, lanes, count in self._lines():
                feeder = self.feeder_class(_assemble(words, lanes), words, gpio, lanes, numbers)
                self.feeders.append(feeder)
                numbers.remove(feeder.number)
                feeder.aim(count)
            for feeder in self.feeders:  # Only now, so that a lack of machines moves no pin.
                # Rounding the frequency up would give the machine's divider a fraction.
                feeder.run(self._clock_hz // self._divider)
        except BaseException:
            self._free()
            raise
        reset_us = self._variant.reset_us + RESET_SLACK_US
        # One bit more, for the machine's way from its stall to the first edge.
        clocks = (8 * self._size + 1) * sum(self._cycles) * self._divider
        self._frame_us = clocks * 1_000_000 // self._clock_hz + 1 + reset_us
        # Begin with a reset, as the line may have been in mid-frame until now.
        self.started_us, self._busy_us = ticks_us(), reset_us
        self._dma: "Any" = self.feeders[0].dma
        self._reading = self._dma.active

    def _free(self) -> None:
        self._dma, self._reading = None, _closed
        while self.feeders:
            # Ctrl-C can strike at this branch, so the feeder stays listed until it is past.
            if self.feeders[-1].machine:
                self.feeders[-1].machine.active(0)
            self.feeders.pop().close()

    def close(self) -> None:
        self._free()
        for pin in self.pins:
            pin.init(Pin.OUT, value=self.feeder_class.idle)

    def busy(self) -> bool:
        # The difference turns negative once half the tick counter's range has passed.
        return 0 <= ticks_diff(ticks_us(), self.started_us) < self._busy_us or self._reading()

    def wait(self) -> None:
        while self.busy():
            pass

    def wait_for_wire(self) -> None:
        while self._reading():
            pass

    def start(self, trigger: bool = True) -> None:
        """Points DMA at `wire`. It feeds the state machine, which makes the pulses on the pin.

        The machine runs the program that `_connect` gave it.

        Without `trigger`, the caller starts the `feeders`' channels, and then sets `started_us`.
        """
        if freq() != self._clock_hz or not self._dma:
            self.wait()  # The pulses must be solved again, for the new system clock.
            self._fit()
            if self.wire:
                self.close()
                self.open()
        while self.busy():
            pass
        # MicroPython runs callbacks and Ctrl-C only at a branch, and these lines have none. A hard
        # interrupt can still delay the start, so the time is noted again after it.
        self.started_us, self._busy_us = ticks_us(), self._frame_us
        self._dma.config(read=self.wire, trigger=trigger)
        self.started_us = ticks_us()
