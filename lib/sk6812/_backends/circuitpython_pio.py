"""Private. PIO fed in the background, through CircuitPython's rp2pio."""

import atexit
import gc
from array import array
from time import monotonic_ns

import microcontroller
import rp2pio

from .. import _platform
from .._pio import strip_program
from ..timing import solve
from .circuitpython_pins import gpio_number, hold

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..variants import Variant

_CLOCK_STEP_NS = 30_518  # monotonic_ns() counts in steps of 1/32768 s.
_RP2350_SRAM_BYTES = 520 * 1024

_running: "list[Backend]" = []
_ending = False  # Once code.py has ended, `start()` waits for its frame.


def _finish_frames() -> None:
    """CircuitPython resets the PIO when code.py ends, in mid-frame or not."""
    global _ending
    _ending = True  # The user's own exit handlers may yet show a frame.
    for backend in _running:
        backend.wait()


atexit.register(_finish_frames)


def _must_block() -> bool:
    """Whether the heap is in PSRAM, and `write` has a cure for that.

    PSRAM shares its bus with the flash, so DMA from it can stall in mid-frame. From CircuitPython
    10 on, `write` first copies such a buffer to SRAM. `background_write` never does.
    """
    if _platform.chip() != "rp2350" or _platform.version < (10,):
        return False
    return gc.mem_free() + gc.mem_alloc() > _RP2350_SRAM_BYTES  # type: ignore[attr-defined]


class Machine:
    """A state machine that runs `words` at `timing`'s whole divider, on the pins from `pin` up.

    With `lanes` it has that many out pins, else one side-set pin. It sends the top `pull_bits`
    bits of each element of a buffer: 8 suits a bytearray, and 32 an array of words.
    """

    idle = 0  # The level of its out pins between frames, and of all its pins once it is closed.

    def __init__(
        self,
        words: "tuple[int, ...]",
        timing: "Any",
        pin: "Any",
        lanes: int = 0,
        pull_bits: int = 8,
    ) -> None:
        clock_hz, divider = timing.clock_hz, timing.divider
        # rp2pio adds 1/256 to a divider that leaves a remainder, so ask for that much less.
        steps = 256 * divider - (1 if clock_hz % divider else 0)
        pins = (
            {"first_out_pin": pin, "out_pin_count": lanes} if lanes else {"first_sideset_pin": pin}
        )
        # rp2pio takes two programs at one address for the same, so this must outlive the machine.
        self._program = array("H", words)
        try:
            self.raw = rp2pio.StateMachine(
                self._program,
                256 * clock_hz // steps,
                initial_out_pin_state=self.idle * ((1 << lanes) - 1),
                auto_pull=True,
                pull_threshold=pull_bits,
                out_shift_right=False,
                user_interruptible=False,
                **pins,
            )
        except RuntimeError:
            raise OSError("no PIO state machine or program space is free; deinit() a strip")
        self._started = False
        self._gpios = range(gpio_number(pin), gpio_number(pin) + max(lanes, 1))

    def start(self, buffer: "Any", block: bool, swap: bool = False) -> None:
        """Sends `buffer`, in the background unless `block`.

        `swap` sends each word's bytes in memory order.
        """
        try:
            if block:
                self.raw.write(buffer, swap=swap)
            else:
                self.raw.background_write(buffer, swap=swap)
                self._started = True
        except OSError:
            lack = "DMA channel or SRAM" if block else "DMA channel"
            raise OSError(f"no {lack} is free; deinit() a strip or an audio output")

    def reading(self) -> bool:
        """True while DMA reads the buffer. The last few elements reach the pins later."""
        return self._started and self.raw.writing  # `writing` is true before the first write.

    def close(self) -> None:
        self.raw.deinit()
        for gpio in self._gpios:
            hold(gpio, self.idle)


class Backend:
    """The PIO and the clock share a crystal, so a frame's end is known at its start."""

    uses_pio = True
    machine_class = Machine

    def __init__(self, pin: "Any", size: int, variant: "Variant") -> None:
        self.pins: "tuple[Any, ...]" = (_platform.resolve_pin(pin),)
        gpio_number(self.pins[0])
        self._prepare(size, size, variant)

    def _prepare(self, wire_size: int, line_size: int, variant: "Variant") -> None:
        self.timing = solve(variant, microcontroller.cpu.frequency)
        self.wire: "Any" = bytearray(wire_size)
        self._line_size = line_size
        self._blocks = _must_block()
        self._machines: "list[Machine]" = []
        self._frame_ns = self._latched_ns = 0

    def _connect(self) -> None:
        words = strip_program(self.timing.cycles)
        self._machines.append(self.machine_class(words, self.timing, self.pins[0]))

    def _trigger(self) -> None:
        self._machines[0].start(self.wire, self._blocks)

    def open(self) -> None:
        timing = self.timing
        try:
            self._connect()
        except BaseException:
            self.close()
            raise
        _running.append(self)
        reset_ns = 1000 * timing.reset_us + _CLOCK_STEP_NS
        # What is still to send when `_trigger` returns. One bit is for the way from a stall to the
        # first edge.
        bits = 1 if self._blocks else 8 * self._line_size + 1
        ticks = bits * sum(timing.cycles) * timing.divider
        self._frame_ns = ticks * 10**9 // timing.clock_hz + reset_ns
        self._latched_ns = monotonic_ns() + reset_ns  # A reset, as the line may have floated.

    def close(self) -> None:
        while self._machines:
            self._machines.pop().close()
        if self in _running:
            _running.remove(self)

    def busy(self) -> bool:
        if self._latched_ns and monotonic_ns() >= self._latched_ns and not self._reading():
            self._latched_ns = 0  # Later calls then skip the clock, whose long ints allocate.
        return bool(self._latched_ns)

    def _reading(self) -> bool:
        for machine in self._machines:  # noqa: SIM110 (a generator would cost a heap block)
            if machine.reading():
                return True
        return False

    def wait(self) -> None:
        while self.busy():
            pass

    def wait_for_wire(self) -> None:
        while self._reading():
            pass

    def start(self) -> None:
        clock_hz = microcontroller.cpu.frequency
        self.wait()
        if clock_hz != self.timing.clock_hz or not self._machines:
            timing = solve(self.timing.variant, clock_hz)
            self.close()
            self.timing = timing
            self.open()
            self.wait()
        try:
            self._trigger()
        finally:
            self._latched_ns = monotonic_ns() + self._frame_ns
        if _ending:
            self.wait()
