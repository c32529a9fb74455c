"""CircuitPython on the RP2040, RP2350, ESP32 family, SAMD51 and nRF52840."""

from collections.abc import Callable
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any

from ..chip import Chip
from ..clock import Reset, Stop
from ..modules import circuitpython_extras, neopixel, pixelbuf, rp2pio, spi, timekeeping, ulab
from ..modules import circuitpython_io as io
from ..modules.pulses import block_until, start_pulses
from ..pins import Line
from . import Factories, Platform
from .esp import CHIPS
from .rp2 import _pll_reaches

if TYPE_CHECKING:
    from ..simulator import Simulator

_SUBTICK_NS = 1e9 / 32768
_TICK_NS = 1e9 / 1024


def _names(text: str, number: Callable[[str], int]) -> dict[str, int]:
    return {name: number(pin) for name, pin in (pair.split("=") for pair in text.split())}


class CircuitPython(Platform):
    """A port fills in `cpu_names` (`microcontroller.pin`) and `board_names` (`board`)."""

    implementation = "circuitpython"
    version = (10, 0, 0)
    libraries = ("adafruit_",)
    pin_class: type[io.Pin] = io.Pin
    cpu_names: dict[str, int]
    board_names: dict[str, int]
    neopixel_widths_ns: tuple[float, ...]
    neopixel_gap_ticks = 2
    """`neopixel_write` starts no sooner than this many ticks after the tick of its last end."""

    def power_on(self) -> None:
        if board := self.sim.board:
            own = {"NEOPIXEL": "pin", "NEOPIXEL_POWER": "power_pin"}
            pixel = {name: (board.onboard or {}).get(key) for name, key in own.items()}
            self.board_names = self.board_names | board.names
            self.board_names |= {name: pin for name, pin in pixel.items() if pin is not None}
        names = {n: name for name, n in reversed((self.board_names | self.cpu_names).items())}
        self.pins = {number: self.pin_class(number, name) for number, name in names.items()}
        self._claimed: set[int] = set()
        self._exit_handlers: list[tuple[Callable[..., object], Any, Any]] = []
        self._neopixel_start_ns = 0.0

    def modules(self) -> Factories:
        sim = self.sim
        return super().modules() | {
            **circuitpython_extras.modules(self),
            "adafruit_pixelbuf": lambda: SimpleNamespace(PixelBuf=pixelbuf.PixelBuf),
            "atexit": self._atexit,
            "board": self._board,
            "busio": lambda: SimpleNamespace(SPI=type("SPI", (io.SPI,), {"_platform": self})),
            "digitalio": lambda: io.digitalio(self),
            "microcontroller": self._microcontroller,
            "neopixel": lambda: neopixel.adafruit_neopixel(sim),
            "neopixel_write": lambda: SimpleNamespace(neopixel_write=self.neopixel_write),
            "rainbowio": lambda: SimpleNamespace(colorwheel=pixelbuf.colorwheel),
            "supervisor": self._supervisor,
            "time": self._time,
            "ulab": lambda: SimpleNamespace(numpy=sim.module("ulab.numpy")),
            "ulab.numpy": ulab.numpy,
        }

    # Pins

    def pin_number(self, pin: Any) -> int:
        if isinstance(pin, str):
            names = self.board_names | self.cpu_names
            if pin.upper() not in names:
                raise ValueError(f"this board has no pin {pin}")
            return names[pin.upper()]
        return pin._number if isinstance(pin, io.Pin) else super().pin_number(pin)

    def check_pin(self, pin: Any) -> int:
        """The number of a pin object. CircuitPython takes no plain number."""
        if not isinstance(pin, io.Pin):
            raise TypeError(f"pin must be of type Pin, not {type(pin).__name__}")
        return pin._number

    def claim_pins(self, *pins: Any) -> list[Line]:
        for pin in pins:
            if self.check_pin(pin) in self._claimed:
                raise ValueError(f"{pin._name} in use")
        self._claimed |= {pin._number for pin in pins}
        return [self.sim.pins[pin._number] for pin in pins]

    def release_pins(self, lines: list[Line]) -> None:
        for line in lines:
            self._claimed.discard(line.number)
            line.pull = None
            line.take(output=False)

    # SPI

    def check_spi_pins(self, numbers: dict[str, int]) -> None:
        """Raises unless one controller can use these pins, which are keyed by their roles."""

    def spi_clock(self, request_hz: int) -> float:
        """The clock that the bus has when it is asked for this one."""
        raise NotImplementedError

    def reported_spi_clock(self, request_hz: int) -> int:
        return int(self.spi_clock(request_hz))

    def spi_pauses(self, clock_hz: float, phase: int, size: int) -> dict[str, Any]:
        """The options of `shift_out` for a write of `size` bytes."""
        return {}

    # The firmware's modules

    def neopixel_write(self, output: Any, data: Any) -> None:
        if not isinstance(output, io.DigitalInOut):
            raise TypeError("digitalinout must be of type DigitalInOut")
        line, clock = output._line, self.sim.clock
        clock.sleep(self._neopixel_start_ns - clock.now_ns)
        line.take(output=True)
        block_until(clock, start_pulses(line, data, self.neopixel_widths_ns))
        self._neopixel_start_ns = (clock.now_ns // _TICK_NS + self.neopixel_gap_ticks) * _TICK_NS

    def set_frequency(self, clock_hz: int) -> None:
        raise NotImplementedError("frequency is read-only for this board")

    def _restart(self) -> None:
        self.sim.clock.halt(Reset)

    def _board(self) -> SimpleNamespace:
        board = SimpleNamespace(**{name: self.pins[n] for name, n in self.board_names.items()})
        board.board_id = self.name
        if self.board_names.keys() >= {"SCK", "MOSI", "MISO"}:
            shared: list[io.SPI] = []

            def default_spi() -> io.SPI:
                if not shared or shared[0]._held is None:
                    shared[:] = [self.sim.module("busio").SPI(board.SCK, board.MOSI, board.MISO)]
                return shared[0]

            board.SPI = default_spi
        return board

    def _microcontroller(self) -> SimpleNamespace:
        frequency = property(lambda _: self.clock_hz, lambda _, hz: self.set_frequency(hz))
        return SimpleNamespace(
            Pin=self.pin_class,
            pin=SimpleNamespace(**{name: self.pins[n] for name, n in self.cpu_names.items()}),
            cpu=type("Processor", (), {"frequency": frequency})(),
            delay_us=lambda delay: self.sim.clock.sleep(1000 * delay),
            reset=self._restart,
        )

    def _time(self) -> SimpleNamespace:
        """The clock counts in steps of 1/32768 s, and `monotonic` in steps of 1/1024 s."""
        module = timekeeping.float_time(self.sim)
        read_ns, read_s = module.monotonic_ns, module.time
        module.monotonic_ns = lambda: int(read_ns() // _SUBTICK_NS * _SUBTICK_NS)
        module.monotonic = lambda: read_ns() // _TICK_NS / 1024
        module.time = lambda: int(read_s())
        del module.perf_counter, module.perf_counter_ns, module.gmtime
        return module

    def ticks_ms(self) -> int:
        return (self.sim.now_ns // 1_000_000 + 0x1FFF_0000) % (1 << 29)  # It wraps early.

    def _supervisor(self) -> SimpleNamespace:
        def polled(read: Callable[[], int]) -> int:
            self.sim.clock.poll()
            return read()

        runtime: dict[str, Any] = dict.fromkeys(
            ("autoreload", "usb_connected", "serial_connected"), True
        )
        runtime["serial_bytes_available"] = property(lambda _: polled(self.sim.stdin.waiting))
        return SimpleNamespace(
            ticks_ms=lambda: polled(self.ticks_ms),
            reload=self._restart,
            runtime=type("Runtime", (), runtime)(),
        )

    def _atexit(self) -> SimpleNamespace:
        def register(function: Any, *arguments: Any, **options: Any) -> Any:
            self._exit_handlers.append((function, arguments, options))
            return function

        def unregister(function: Any) -> None:
            self._exit_handlers = [each for each in self._exit_handlers if each[0] != function]

        return SimpleNamespace(register=register, unregister=unregister)

    def finish(self) -> None:
        """Runs the exit handlers, newest first, as the end of code.py does."""
        while self._exit_handlers:
            function, arguments, options = self._exit_handlers.pop()
            try:
                function(*arguments, **options)
            except Stop:
                self._exit_handlers.clear()

    def soft_reset(self) -> None:
        self.finish()
        self.reset_hardware()

    def reset_hardware(self) -> None:
        self.release_pins([self.sim.pins[number] for number in self._claimed])


class CircuitPythonRp2(CircuitPython):
    """A Pico or Pico 2. `fast=False` steps every PIO tick."""

    # 16 cycles a bit at 12.8 MHz. The jitter of that fractional divider is not modeled.
    neopixel_widths_ns = tuple(cycles * 1e9 / 12.8e6 for cycles in (4, 12, 9, 7))

    def __init__(self, sim: "Simulator", name: str) -> None:
        super().__init__(sim, name)
        newer = self.chip == "rp2350"
        self.clock_hz = 150_000_000 if newer else 125_000_000
        self.heap_bytes = 420_000 if newer else 171_000
        self.system_name = self.chip.upper()
        self.board_name = f"Raspberry Pi Pico{' 2' * newer} with {self.chip}{'a' * newer}"
        self.cpu_names = {f"GPIO{number}": number for number in range(30)}
        self.board_names = {f"GP{number}": number for number in range(29)}
        self.board_names |= _names("LED=25 A0=26 A1=27 A2=28 A3=29", int)

    def power_on(self, fast: bool = True) -> None:
        if self.chip == "rp2350" and self.version < (9, 2):
            raise ValueError("CircuitPython runs on the RP2350 from version 9.2")
        super().power_on()
        self.hardware = Chip(self.chip, self.sim.clock, self.sim.pins, self.clock_hz, fast)
        self.machines: list[rp2pio.StateMachine] = []

    def modules(self) -> Factories:
        machine = type("StateMachine", (rp2pio.StateMachine,), {"_platform": self})
        registers = type("AddressRange", (_AddressRange,), {"_chip": self.hardware})
        return super().modules() | {
            "rp2pio": lambda: SimpleNamespace(StateMachine=machine),
            "bitops": lambda: SimpleNamespace(bit_transpose=pixelbuf.bit_transpose),
            "memorymap": lambda: SimpleNamespace(AddressRange=registers),
        }

    def set_frequency(self, clock_hz: int) -> None:
        if not _pll_reaches(clock_hz):
            raise ValueError("Invalid frequency")
        self.sim.clock.sleep(10_000_000)  # For the core's voltage to settle.
        self.clock_hz = clock_hz // 1000 * 1000
        self.hardware.set_clock(self.clock_hz)

    def neopixel_write(self, output: Any, data: Any) -> None:
        # It borrows a machine for each frame, and silently sends nothing without one.
        blocks = self.hardware.blocks
        if any(len(block.claimed) < 4 and block.find_room(4) is not None for block in blocks):
            super().neopixel_write(output, data)

    def check_spi_pins(self, numbers: dict[str, int]) -> None:
        buses = {spi.rp2_bus(number, role) for role, number in numbers.items()}
        if len(buses) > 1 or None in buses:
            raise ValueError("Invalid pins")

    def spi_clock(self, request_hz: int) -> float:
        return spi.rp2_clock(self.clock_hz, request_hz)

    def spi_pauses(self, clock_hz: float, phase: int, size: int) -> dict[str, Any]:
        return {"byte_pause_ns": spi.rp2_byte_pause_ns(clock_hz, phase)}

    def reset_hardware(self) -> None:
        for machine in self.machines[:]:
            machine.deinit()
        super().reset_hardware()


class _AddressRange:
    """`memorymap.AddressRange` over a peripheral, whose registers are read and written whole."""

    _chip: Chip

    def __init__(self, *, start: int, length: int) -> None:
        self._addresses = range(start, start + length)

    def _register(self, index: slice) -> int:
        addresses = self._addresses[index]
        if not isinstance(index, slice) or len(addresses) != 4 or addresses[0] % 4:
            raise RuntimeError("Unable to access unaligned IO register")
        self._chip.clock.access()
        return addresses[0]

    def __getitem__(self, index: slice) -> bytearray:
        return bytearray(self._chip.read(self._register(index)).to_bytes(4, "little"))

    def __setitem__(self, index: slice, data: bytes) -> None:
        self._chip.write(self._register(index), int.from_bytes(data, "little"))


class CircuitPythonEsp32(CircuitPython):
    """Espressif's own boards, which name their pins IO0 and up."""

    system_name = "Espressif"
    # The port divides each time by 12 ns, but its ticks last 12.5.
    neopixel_widths_ns = tuple(width // 12 * 12.5 for width in (316, 948, 700, 564))

    def __init__(self, sim: "Simulator", name: str) -> None:
        super().__init__(sim, name)
        facts = CHIPS[self.chip]
        self.pin_numbers = facts.pins
        self.clock_hz = max(facts.clocks_mhz) * 1_000_000
        self.board_name = f"Simulated board with {self.chip.upper()}"
        self.cpu_names = {f"GPIO{number}": number for number in facts.pins}
        self.board_names = {f"IO{number}": number for number in facts.pins}
        if pixel := {"esp32s2": 18, "esp32s3": 48, "esp32c3": 8, "esp32c6": 8}.get(self.chip):
            self.board_names["NEOPIXEL"] = pixel

    def spi_clock(self, request_hz: int) -> float:
        return 80_000_000 / -(-80_000_000 // request_hz)

    def reported_spi_clock(self, request_hz: int) -> int:
        return int(self.spi_clock(request_hz)) // 1000 * 1000

    def spi_pauses(self, clock_hz: float, phase: int, size: int) -> dict[str, Any]:
        return {"chunk_bytes": spi.ESP32_CHUNK_BYTES, "chunk_pause_ns": spi.CHUNK_PAUSE_NS}


class FeatherM4(CircuitPython):
    """Its lines are numbered from PA00, with PB00 as 32."""

    system_name = "MicroChip SAMD51"
    board_name = "Adafruit Feather M4 Express with samd51j19"
    clock_hz = 120_000_000
    pin_numbers = range(64)
    neopixel_widths_ns = (300, 936, 688, 548)
    neopixel_gap_ticks = 4
    cpu_names = {f"P{'AB'[n >> 5]}{n & 31:02}": n for n in range(64)}  # noqa: RUF012
    board_names = _names(
        "A0=PA02 A1=PA05 A2=PB08 A3=PB09 A4=PA04 A5=PA06 SCK=PA17 MOSI=PB23 MISO=PB22 D0=PB17 "
        "D1=PB16 D4=PA14 D5=PA16 D6=PA18 D9=PA19 D10=PA20 D11=PA21 D12=PA22 D13=PA23 LED=PA23 "
        "NEOPIXEL=PB03",
        cpu_names.__getitem__,
    )

    def spi_clock(self, request_hz: int) -> float:
        return 24_000_000 / min(256, -(-24_000_000 // request_hz))


class FeatherNrf52840(CircuitPython):
    """Its lines are numbered from P0_00, with P1_00 as 32."""

    system_name = "nRF52840"
    board_name = "Adafruit Feather nRF52840 Express with nRF52840"
    clock_hz = 64_000_000
    pin_numbers = range(48)
    neopixel_widths_ns = tuple(ticks * 62.5 for ticks in (5, 15, 12, 8))
    neopixel_gap_ticks = 4
    cpu_names = {f"P{n >> 5}_{n & 31:02}": n for n in range(48)}  # noqa: RUF012
    board_names = _names(
        "A0=P0_04 A1=P0_05 A2=P0_30 A3=P0_28 A4=P0_02 A5=P0_03 D2=P0_10 D5=P1_08 D6=P0_07 "
        "D9=P0_26 D10=P0_27 D11=P0_06 D12=P0_08 D13=P1_09 LED=P1_15 NEOPIXEL=P0_16 "
        "NEOPIXEL_POWER=P1_14 SCK=P0_14 MOSI=P0_13 MISO=P0_15",
        cpu_names.__getitem__,
    )

    def spi_clock(self, request_hz: int) -> float:
        """125 kHz times a power of two, up to 32 MHz."""
        return 125_000 << min(max(request_hz // 125_000, 1).bit_length() - 1, 8)


PLATFORMS = {
    "circuitpython-rp2040": CircuitPythonRp2,
    "circuitpython-rp2350": CircuitPythonRp2,
    **{f"circuitpython-{chip}": CircuitPythonEsp32 for chip in CHIPS},
    "circuitpython-samd51": FeatherM4,
    "circuitpython-nrf52840": FeatherNrf52840,
}
