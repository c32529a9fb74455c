"""SPI1, through which software sends commands to the flash, after `spi_mem_reg.h`."""

from . import flash
from .registers import Field, Peripheral

_CMD = 0x00
_USR = 1 << 18
_FLASH_BE = 1 << 23
_FLASH_SE = 1 << 24
_FLASH_PP = 1 << 25
_FLASH_WRSR = 1 << 26
_FLASH_RDSR = 1 << 27
_FLASH_RDID = 1 << 28
_FLASH_WRDI = 1 << 29
_FLASH_WREN = 1 << 30
_FLASH_READ = 1 << 31
_ADDR = 0x04
_ADDRESS, _LENGTH = Field(23, 0), Field(31, 24)  # As spi_flash_hal_iram.c fills it.
_USER = 0x18
_USR_MOSI = 1 << 27
_USR_MISO = 1 << 28
_USER2 = 0x20
_USR_COMMAND_VALUE = Field(15, 0)
_MOSI_DLEN, _MISO_DLEN = 0x24, 0x28
_USR_MOSI_DBITLEN = _USR_MISO_DBITLEN = Field(9, 0)
_RD_STATUS = 0x2C
_W0 = 0x58

# The commands that the controller knows by itself.
_BUILT_IN = {
    _FLASH_BE: flash.LARGE_BLOCK_ERASE,
    _FLASH_SE: flash.SECTOR_ERASE,
    _FLASH_PP: flash.PROGRAM_PAGE,
    _FLASH_WRSR: flash.WRSR,
    _FLASH_RDSR: flash.RDSR,
    _FLASH_RDID: flash.RDID,
    _FLASH_WRDI: flash.WRDI,
    _FLASH_WREN: flash.WREN,
    _FLASH_READ: flash.READ,
}


class FlashSpi(Peripheral):
    def __init__(self, chip: flash.Flash) -> None:
        super().__init__()
        self._flash = chip
        self._on_write[_CMD] = self._start

    def _start(self, bits: int) -> None:
        self.words[_CMD] = 0  # It is done at once.
        if bits & _USR:
            self._user_command()
        for bit, code in _BUILT_IN.items():
            if bits & bit:
                self._built_in_command(code)

    def _user_command(self) -> None:
        words = self.words
        sent_bits = _USR_MOSI_DBITLEN.of(words[_MOSI_DLEN]) + 1 if words[_USER] & _USR_MOSI else 0
        reply_bits = _USR_MISO_DBITLEN.of(words[_MISO_DLEN]) + 1 if words[_USER] & _USR_MISO else 0
        reply = self._flash.command(
            _USR_COMMAND_VALUE.of(words[_USER2]),
            _ADDRESS.of(words[_ADDR]),
            self._bytes_at(_W0, sent_bits // 8),
            reply_bits // 8,
        )
        self._put_bytes(_W0, reply)

    def _built_in_command(self, code: int) -> None:
        address, length = _ADDRESS.of(self.words[_ADDR]), _LENGTH.of(self.words[_ADDR])
        reply_bytes = {flash.RDSR: 1, flash.RDID: 3, flash.READ: length}.get(code, 0)
        reply = self._flash.command(code, address, self._bytes_at(_W0, length), reply_bytes)
        self._put_bytes(_RD_STATUS if code == flash.RDSR else _W0, reply)
