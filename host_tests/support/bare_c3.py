"""The virtual ESP32-C3 without firmware. A test stands in for the driver, or brings a few opcodes.

Tests give addresses and bits as numbers from ESP-IDF's headers, and not by the model's names.
"""

import struct

import pytest

pytest.importorskip("rp2040py", reason="the 'emulate' extra is not installed")
pytest.importorskip("unicorn", reason="the 'emulate-c3' extra is not installed")

from sk6812_tools.emulator.esp32c3.chip import Chip
from sk6812_tools.emulator.esp32c3.memory import Rom

GPIO, SYSTEM, INTERRUPT = 0x60004000, 0x600C0000, 0x600C2000
ROM, DRAM = 0x40000000, 0x3FC80000
WFI = 0x10500073
SLEEP = (WFI, 0xFFDFF06F)  # And jump back to it.


class BareChip:
    """Runs `program` from reset, at 160 MHz. `chip[address]` is a register."""

    def __init__(self, program=SLEEP, flash=b""):
        self.incoming, self.outgoing = bytearray(), bytearray()
        code = struct.pack(f"<{len(program)}I", *program).ljust(0x60000, b"\0")
        flash = flash.ljust(4 << 20, b"\xff")
        self.chip = Chip(Rom(code, bytes(0x20000)), flash, self.incoming, self.outgoing)
        self[SYSTEM + 0x08] = 1
        self[SYSTEM + 0x58] = 1 << 10

    def __getitem__(self, address):
        return self.chip.bus.load(None, address - 0x60000000, 4, None)

    def __setitem__(self, address, value):
        self.chip.bus.store(None, address - 0x60000000, 4, value, None)

    def run_us(self, duration_us):
        """Returns whether the chip reset itself."""
        return self.chip.run_to(self.chip.clock.now_ns + 1000 * duration_us)

    def memory(self, address, size):
        return self.chip.memory.view(address, size)

    def is_raised(self, source):
        return bool(self[INTERRUPT + 0xF8 + source // 32 * 4] >> source % 32 & 1)

    def output(self, pin, signal=128):
        """Routes `signal` to `pin`. Returns a list that collects the times of its flips."""
        flips = []

        def record(time_ns, high):
            if high != len(flips) % 2:
                flips.append(time_ns)

        self[GPIO + 0x554 + 4 * pin] = signal
        self[GPIO + 0x24] = 1 << pin
        self.chip.gpio.connect(pin, record)
        return flips

    def start_dma(self, channel, peripheral, *buffers):
        """Links `buffers` in RAM, and starts a GDMA channel on them."""
        first = at = DRAM + 0x1000 + 0x8000 * channel
        for left, data in zip(range(len(buffers) - 1, -1, -1), buffers, strict=True):
            following = at + 0x1100 if left else 0
            descriptor = struct.pack("<3I", len(data) << 12 | len(data), at + 12, following)
            self.memory(at, 12 + len(data))[:] = descriptor + data
            at = following
        self[0x6003F100 + 0xC0 * channel] = peripheral
        self[0x6003F0E0 + 0xC0 * channel] = 1 << 21 | first & 0xFFFFF
