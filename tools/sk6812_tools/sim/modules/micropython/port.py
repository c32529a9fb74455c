"""`MicroPythonPort`: what MicroPython's stand-ins ask of the chip that they run on."""

from collections.abc import Collection
from typing import Any, Protocol

from ...clock import NEVER_NS, Reset
from ...pins import Line
from ...platform import Platform
from ...pulses import block_until, start_pulses

PWRON_RESET, WDT_RESET = 1, 3


class RunningTimer(Protocol):
    def deinit(self) -> None: ...


class MicroPythonPort(Platform):
    """The defaults suit most chips. Those in `platforms/` override what differs."""

    pin_names: dict[str, int] = {}  # noqa: RUF012
    input_only: Collection[int] = ()
    """The pins that cannot be outputs."""
    timer_ids: Collection[int] = (-1,)
    epoch_year = 1970
    deep_sleep_cause = WDT_RESET
    """`machine.reset_cause()` after a deep sleep. On rp2 it is the watchdog's."""

    def power_on(self) -> None:
        self.timers: set[RunningTimer] = set()
        self.reset_cause = PWRON_RESET
        self.true_boot_time_s = self.sim.boot_time_s
        """The date at power-on, whatever a script has set its clock to since."""
        self.sim.clock.at(0, self._note_date)  # By then, the run's settings have chosen it.

    def _note_date(self) -> None:
        self.true_boot_time_s = self.sim.boot_time_s

    # Pins

    def pin_number(self, pin: Any) -> int:
        if isinstance(pin, str):
            if pin not in self.pin_names:
                raise ValueError(f'unknown named pin "{pin}"')
            return self.pin_names[pin]
        if not isinstance(pin, int) or pin not in self.pin_numbers:
            raise ValueError("invalid pin")
        return pin

    def select_function(self, line: Line, function: int | None) -> None:
        """`Pin(mode=Pin.ALT, alt=function)`: the CPU no longer drives the pin."""
        line.take(output=False)

    # `machine.bitstream`

    def bitstream_widths(self, timing_ns: tuple[int, ...]) -> tuple[float, ...]:
        """The T0H, T0L, T1H and T1L that the pin makes when `bitstream` is asked for these."""
        return timing_ns

    def bitstream_pause_ns(self) -> float:
        """How much longer the last low of each byte is."""
        return 0

    def send_bitstream(self, number: int, data: Any, widths_ns: tuple[float, ...]) -> None:
        line = self.sim.pins[number]
        line.latch = line.level
        line.take(output=True)
        end_ns = start_pulses(line, data, widths_ns, self.bitstream_pause_ns())
        block_until(self.sim.clock, end_ns)

    # Timers, the clock, sleep and resets

    @property
    def timers_running(self) -> bool:
        return bool(self.timers)

    def stop_timers(self) -> None:
        for timer in list(self.timers):
            timer.deinit()

    def set_frequency(self, clock_hz: int) -> None:
        """`machine.freq(clock_hz)`. Raises for a clock that the chip cannot make."""
        self.clock_hz = clock_hz

    def doze(self, duration_ns: int) -> None:
        """Sleeps for that long, or until an interrupt comes. Its handler runs only afterwards."""
        clock = self.sim.clock
        end_ns = clock.now_ns + duration_ns
        with clock.interrupts_off():
            while clock.now_ns < end_ns and not clock.interrupt_pending:
                if duration_ns == clock.next_alarm_ns() == NEVER_NS:
                    clock.halt()  # Nothing will ever wake it.
                clock.idle(min(end_ns - clock.now_ns, 60_000_000_000))

    def restart(self, cause: int) -> None:
        """Ends the program. The next one reads `cause` from `machine.reset_cause()`."""
        self.reset_cause = cause
        self.sim.clock.halt(Reset)
