"""A NOR flash chip that is never busy, with the commands of ESP-IDF's `spi_flash_defs.h`."""

from collections.abc import Callable

WRSR, PROGRAM_PAGE, READ, WRDI, RDSR, WREN = 0x01, 0x02, 0x03, 0x04, 0x05, 0x06
SECTOR_ERASE, LARGE_BLOCK_ERASE, RDID = 0x20, 0xD8, 0x9F
_RDSR2 = 0x35
_READS = (READ, 0x0B, 0x3B, 0x6B, 0xBB, 0xEB)  # The others are faster, on one, two or four wires.
_ERASED_BYTES = {SECTOR_ERASE: 4 << 10, LARGE_BLOCK_ERASE: 64 << 10}
_PAGE_BYTES = 256
_SR_WREN = 1 << 1
_QUAD_ENABLED = 1 << 1  # In the second status register.
_GIGADEVICE_25Q = b"\xc8\x40"


class Flash:
    """`on_change` is told the address of each write or erasure, which stays within its 64 KB."""

    def __init__(self, data: bytes) -> None:
        self.data = bytearray(data)
        self.on_change: Callable[[int], None] = lambda address: None
        self._writable = False

    def command(self, code: int, address: int, sent: bytes, reply_bytes: int) -> bytes:
        """Carries out one command, and returns the reply. Unknown ones do nothing."""
        address %= len(self.data)
        reply = b""
        if code in _READS:
            reply = bytes(self.data[address : address + reply_bytes])
        elif code == RDID:
            reply = _GIGADEVICE_25Q + bytes([len(self.data).bit_length() - 1])
        elif code == RDSR:
            reply = bytes([_SR_WREN * self._writable])
        elif code == _RDSR2:
            reply = bytes([_QUAD_ENABLED])
        else:
            if self._writable:
                self._change(code, address, sent)
            self._writable = code == WREN
        return reply.ljust(reply_bytes, b"\0")[:reply_bytes]

    def _change(self, code: int, address: int, sent: bytes) -> None:
        if code == PROGRAM_PAGE:  # It can only clear bits, and wraps around in its page.
            page = address - address % _PAGE_BYTES
            for at, byte in enumerate(sent, address):
                self.data[page + at % _PAGE_BYTES] &= byte
            self.on_change(address)
        elif size := _ERASED_BYTES.get(code):
            start = address - address % size
            self.data[start : start + size] = b"\xff" * size
            self.on_change(start)
