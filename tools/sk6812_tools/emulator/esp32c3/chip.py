"""The whole chip: its blocks, wired together, and the loop that runs them."""

from . import system, systimer
from .bus import Bus
from .cache import Cache, Mmu
from .clock import Clock
from .cpu import Cpu
from .faults import ChipError
from .flash import Flash
from .flash_spi import FlashSpi
from .gdma import Gdma
from .gpio import Gpio
from .interrupts import InterruptMatrix, Source
from .memory import Memory, Rom
from .minor import Adc, Efuse, SecondUart, Syscon, UsbSerial
from .registers import Peripheral
from .rmt import Rmt
from .rtc import Reset, Rtc
from .sha import Sha
from .spi2 import Spi2
from .timer_group import TimerGroup
from .uart import Uart

# The firmware writes settings to these, and nothing here depends on them.
_PLAIN_BLOCKS = {
    "SPI0": 0x60003000,
    "FE2": 0x60005000,
    "FE": 0x60006000,
    "RTC_I2C": 0x6000E000,
    "NRX": 0x6001C800,
    "BB": 0x6001D000,
    "SENSITIVE": 0x600C1000,
    "ASSIST_DEBUG": 0x600CE000,
}

# Unicorn does not tell when the CPU turns interrupts on again, so while one waits we look often.
# FreeRTOS counts on a switch of tasks within some 20 instructions of a short critical section.
_FIRST_LOOK_CYCLES = 6
_RAREST_LOOK_CYCLES = 1000


class Chip:
    """An ESP32-C3 with `flash` beside it. `incoming` and `outgoing` are as for `Uart`."""

    def __init__(self, rom: Rom, flash: bytes, incoming: bytearray, outgoing: bytearray) -> None:
        self.clock = clock = Clock()
        self.flash = Flash(flash)
        self.gpio = gpio = Gpio(clock)
        self.memory = Memory(rom)
        self._interrupts = matrix = InterruptMatrix(clock)
        self._rtc = Rtc(clock, self._request_reset)
        self.uart = Uart(clock, matrix.input(Source.UART0), incoming, outgoing)
        gdma = Gdma(self.memory)
        flash_spi = FlashSpi(self.flash)
        rmt = Rmt(clock, matrix.input(Source.RMT), gpio)
        spi2 = Spi2(clock, matrix.input(Source.SPI2), gpio, gdma)
        group0 = TimerGroup(clock, matrix.input(Source.TG0_T0_LEVEL))
        group1 = TimerGroup(clock, matrix.input(Source.TG1_T0_LEVEL))
        alarms = matrix.inputs(Source.SYSTIMER_TARGET0, systimer.TARGETS)
        timer = systimer.SystemTimer(clock, alarms)
        resets = {
            system.SPI01_RST: flash_spi,
            system.UART_RST: self.uart,
            system.SPI2_RST: spi2,
            system.RMT_RST: rmt,
            system.TIMERGROUP_RST: group0,
            system.TIMERGROUP1_RST: group1,
            system.SYSTIMER_RST: timer,
        }
        from_cpu = matrix.inputs(Source.FROM_CPU_INTR0, system.SOFTWARE_INTERRUPTS)
        # The addresses are from reg_base.h.
        self._blocks = {
            0x60000000: self.uart,
            0x60002000: flash_spi,
            0x60004000: gpio,
            0x60008000: self._rtc,
            0x60008800: Efuse(),
            0x60009000: gpio.pads,
            0x60010000: SecondUart(),
            0x60016000: rmt,
            0x6001F000: group0,
            0x60020000: group1,
            0x60023000: timer,
            0x60024000: spi2,
            0x60026000: Syscon(),
            0x6003B000: Sha(gdma),
            0x6003F000: gdma,
            0x60040000: Adc(),
            0x60043000: UsbSerial(),
            0x600C0000: system.System(clock, from_cpu, resets),
            0x600C2000: matrix,
            0x600C4000: Cache(),
            0x600C5000: Mmu(self.flash, self.memory.mapped_flash),
        } | {address: Peripheral() for address in _PLAIN_BLOCKS.values()}
        self.bus = Bus(self._blocks, self._fail)
        self._running = False
        self._waited_cycles = 0
        self._wanted_reset: Reset | None = None
        self._fault: ChipError | None = None
        self.power_on()

    def power_on(self) -> None:
        """Starts afresh, as after a pulse on the reset pin. Time goes on."""
        self._fault = None
        self.memory.clear()
        self._rtc.reset()
        self._reset(Reset.CHIP_POWER_ON)

    def run_to(self, end_ns: float) -> bool:
        """Runs until `end_ns`. Returns True if it stopped before, because it reset itself.

        After a fault, this raises the same until `power_on`.
        """
        clock, cpu, matrix = self.clock, self._cpu, self._interrupts
        clock.schedule(self._stop, end_ns)
        self.uart.listen()
        self._running = not self._fault
        while self._running:
            if cpu.asleep and not matrix.line:
                clock.ring_next()
            elif count := clock.cycles_to_alarm():
                try:
                    cpu.run(self._offer_interrupt(count))
                except ChipError as fault:
                    self._fail(fault)
            else:
                clock.ring_next()
        if self._fault:
            raise self._fault
        if not self._wanted_reset:
            return False
        self._reset(self._wanted_reset)
        return True

    def _offer_interrupt(self, count: int) -> int:
        """Interrupts the CPU if that is due. Returns how much of `count` it may then run."""
        line = self._interrupts.line
        if not line or self._cpu.interrupt(line):
            self._waited_cycles = 0
            return count
        count = min(count, max(_FIRST_LOOK_CYCLES, self._waited_cycles // 2), _RAREST_LOOK_CYCLES)
        self._waited_cycles += count
        return count

    def _stop(self) -> None:
        self._running = False
        self.clock.end_slice()

    def _fail(self, fault: ChipError) -> None:
        self._fault = self._fault or fault
        self._stop()

    def _request_reset(self, cause: Reset) -> None:
        if cause == Reset.CORE_SW and not self.uart.is_heard:  # It would try again forever.
            raise ChipError("the bootloader refuses this image as damaged; download it again")
        # This comes in the middle of an instruction, so the reset itself has to wait.
        self._wanted_reset = cause
        self._stop()

    def _reset(self, cause: Reset) -> None:
        self._wanted_reset = None
        self._rtc.cause = cause
        if cause != Reset.CPU0_SW:
            for block in self._blocks.values():
                if block is not self._rtc:
                    block.reset()
        # A new core also drops unicorn's translations of the code that was in RAM and flash.
        self._cpu = Cpu(self.clock, self.memory, self.bus)
