"""The virtual Pico: rp2040py's chip, with corrected PIO blocks and a USB serial port."""

from collections.abc import Callable, Iterable
from typing import Any

from rp2040py.boards import build_rp2040
from rp2040py.device.bootrom import BOOTROM_B1
from rp2040py.gpio_pin import GPIOPinState
from rp2040py.utils.logging import ConsoleLogger, LogLevel

from ..board import STEP_NS, Board
from ..models import PICO
from ..pins import Tap
from .cpu import Cpu
from .pads import Pads
from .pio import ClockedPio
from .usb import SerialPort

_BOOT_SKIP_NS = 50_000_000
_WATCHDOG_CTRL = 0
_HIGH = GPIOPinState.HIGH


class Pico(Board):
    """A Raspberry Pi Pico with MicroPython or CircuitPython.

    `image`, `files` and `repl` are as for `Board`, which has most of its methods.
    """

    _MODELS = (PICO,)

    @property
    def now_ns(self) -> float:
        """The time on the emulated clock."""
        return self.mcu.clock.nanos

    def short(self, pin: int, level: bool | None) -> None:
        """Makes GPIO `pin` read `level` whatever the chip drives, as a short does. None ends that.

        Probes go on recording what the chip drives.
        """
        self._pads[pin].short(level)

    def play(self, pin: int, times_ns: Iterable[float]) -> None:
        """Drives GPIO `pin` from outside: low now, and flipping at each of `times_ns` from now.

        It replaces any earlier signal. While the chip drives the pin, the chip wins.
        """
        self._pads[pin].play(times_ns)

    def _switch_on(self, flash: bytes) -> None:
        mcu: Any = build_rp2040("pico")
        self.mcu = mcu
        self._cpu = Cpu(mcu)
        mcu.load_bootrom(BOOTROM_B1)
        mcu.logger = ConsoleLogger(LogLevel.ERROR)
        mcu.flash[: len(flash)] = flash
        self._pios = {
            address: ClockedPio(mcu, peripheral)
            for address, peripheral in mcu.peripherals.items()
            if peripheral in mcu.pio
        }
        mcu.peripherals.update(self._pios)
        free_pins = set(self.image.model.led_pins)  # A Pico W's radio says what its own pins read.
        self._pads = Pads(mcu, list(self._pios.values()), free_pins)
        self._serial = SerialPort(mcu, self.received, self._unsent)
        self._watchdog_fired = False
        mcu.watchdog.on_watchdog_trigger = self._on_watchdog
        self._beat = mcu.clock.create_alarm(self._end_step)
        self._beat.schedule(STEP_NS)
        mcu.leave_reset()

    def _run_step(self) -> None:
        self._serial.start_frame()
        self._serial.deliver()
        if self.image.implementation == "CircuitPython" and not self._serial.enabled:
            # It spins for a second before it starts USB, in case reset is pressed again.
            self.mcu.clock.tick(_BOOT_SKIP_NS)
        self._cpu.run()
        if self._watchdog_fired:
            self._reset_chip(by_watchdog=True)
            self._note_reset()

    def _end_step(self) -> None:
        self._cpu.stop()
        self._beat.schedule(STEP_NS)

    def _serial_is_up(self) -> bool:
        return self._serial.connected

    def _is_high(self, pin: int) -> bool:
        return self.mcu.gpio[pin].value is _HIGH

    def _connect(self, pin: int, tap: Tap) -> Callable[[], None]:
        clock = self.mcu.clock
        return self.mcu.gpio[pin].add_listener(
            lambda state, _before: tap.record(clock.nanos, state is _HIGH)
        )

    def _read_flash(self) -> bytes:
        return bytes(self.mcu.flash[: self.image.model.flash_bytes])

    def _on_watchdog(self) -> None:
        # This comes in the middle of an instruction, where a reset would corrupt the core.
        self._watchdog_fired = True
        self._cpu.stop()

    def _reset_chip(self, by_watchdog: bool = False) -> None:
        mcu = self.mcu
        mcu.watchdog.write_uint32(_WATCHDOG_CTRL, 0)
        if not by_watchdog:
            mcu.watchdog.reset()
        mcu.enter_reset(from_watchdog=by_watchdog)
        self._serial.follow_reset()
        for pio in self._pios.values():
            pio.follow_reset()
        self._pads.follow_reset()
        mcu.leave_reset()
        self._watchdog_fired = False
