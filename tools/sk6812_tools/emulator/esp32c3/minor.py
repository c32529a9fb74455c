"""Blocks of which the firmware needs only a register or two, to boot."""

import random
from typing import ClassVar

from .faults import NotModeledError
from .registers import Field, Peripheral

# efuse_reg.h
_RD_MAC_SPI_SYS_3 = 0x50
_WAFER_VERSION_MINOR_LO = Field(20, 18)
_RD_SYS_PART1_DATA4 = 0x6C
_BLK_VERSION_MAJOR = Field(1, 0)

# syscon_reg.h
_WIFI_RST_EN = 0x18
_MODEM_RESET_FIELD_WHEN_PU = 0x2A1F  # The radio's parts that are reset as it powers up.
_RND_DATA = 0xB0

# usb_serial_jtag_reg.h
_EP1_CONF = 0x04
_SERIAL_IN_EP_DATA_FREE = 1 << 1

# apb_saradc_reg.h
_ONETIME_SAMPLE = 0x20
_ONETIME_START = 1 << 29

# uart_reg.h
_INT_ENA = 0x0C
_ID = 0x80


class Efuse(Peripheral):
    """A chip of revision 0.3 that was calibrated in the factory, so it need not do that itself."""

    _DEFAULTS: ClassVar = {
        _RD_MAC_SPI_SYS_3: _WAFER_VERSION_MINOR_LO.holding(3),
        _RD_SYS_PART1_DATA4: _BLK_VERSION_MAJOR.holding(1),
    }


class Syscon(Peripheral):
    """Its random numbers are the same in every run. It refuses to power up the radio."""

    def __init__(self) -> None:
        super().__init__()
        numbers = random.Random(0)
        self._on_read[_RND_DATA] = lambda: numbers.getrandbits(32)
        self._on_write[_WIFI_RST_EN] = self._reset_radio

    def _reset_radio(self, parts: int) -> None:
        if parts == _MODEM_RESET_FIELD_WHEN_PU:
            raise NotModeledError("Wi-Fi or Bluetooth")


class UsbSerial(Peripheral):
    """It takes whatever is printed, and drops it. UART 0 carries the same."""

    def __init__(self) -> None:
        super().__init__()
        self._on_read[_EP1_CONF] = lambda: _SERIAL_IN_EP_DATA_FREE


class Adc(Peripheral):
    """It can be set up, as the bootloader does for noise, but not read."""

    def write(self, offset: int, value: int) -> None:
        if offset == _ONETIME_SAMPLE and value & _ONETIME_START:
            raise NotModeledError("the ADC")
        super().write(offset, value)


class SecondUart(Peripheral):
    """It is always idle, as a restart waits for that. A driver that opens it is refused."""

    def write(self, offset: int, value: int) -> None:
        if offset == _INT_ENA and value:
            raise NotModeledError("UART 1")
        if offset != _ID:  # Its flag that settings are being applied must read as 0.
            super().write(offset, value)
