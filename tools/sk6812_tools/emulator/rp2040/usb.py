"""The host's end of the board's USB serial port, with corrections to rp2040py's host."""

from typing import Any

from rp2040py.peripherals.usb import INTR_DEV_SOF, SOF_RD
from rp2040py.usb.cdc import USBCDC

_RESET_RECOVERY_NS = 10_000_000  # USB 2.0, 7.1.7.5: a device gets 10 ms after a bus reset.


class SerialPort:
    """Bytes wait in `unsent` until the firmware takes them; its output gathers in `received`."""

    def __init__(self, mcu: Any, received: bytearray, unsent: bytearray) -> None:
        self.received, self.unsent = received, unsent
        self.enabled = self.connected = False
        self._held_read: tuple[int, int] | None = None
        self._usb = usb = mcu.usb_ctrl
        self._cdc = USBCDC(usb)
        self._cdc.on_serial_data = self.received.extend
        self._cdc.on_device_connected = self._on_connected
        self._start_enumeration, usb.on_usb_enabled = usb.on_usb_enabled, self._on_enabled
        self._answer_read, usb.on_endpoint_read = usb.on_endpoint_read, self._on_read
        self._read_register, usb.read_uint32 = usb.read_uint32, self._on_register_read
        # Without this wait, CircuitPython 9 never enumerates.
        self._recovery = mcu.clock.create_alarm(usb.on_reset_received)
        usb.on_reset_received = lambda: self._recovery.schedule(_RESET_RECOVERY_NS)

    def deliver(self) -> None:
        """Offers the firmware as much of `unsent` as it has room for."""
        if not self.connected:
            return
        fifo = self._cdc.tx_fifo
        while self.unsent and not fifo.full:
            fifo.push(self.unsent.pop(0))
        if self._held_read and not fifo.empty:
            held, self._held_read = self._held_read, None
            self._answer_read(*held)

    def start_frame(self) -> None:
        """Due each millisecond. MicroPython counts frames before it sends its output from boot."""
        if self.enabled and self._usb._int_enable & INTR_DEV_SOF:
            self._usb._int_raw |= INTR_DEV_SOF
            self._usb.check_interrupts()

    def follow_reset(self) -> None:
        """The board has dropped off the bus."""
        self.enabled = self.connected = False
        self._held_read = None
        self._recovery.cancel()

    def _on_enabled(self) -> None:
        self.enabled = True
        self._start_enumeration()

    def _on_connected(self) -> None:
        self.connected = True

    def _on_register_read(self, offset: int) -> int:
        if offset == SOF_RD:  # RP2040 datasheet, 4.1.4: reading it clears the interrupt.
            self._usb._int_raw &= ~INTR_DEV_SOF
            self._usb.check_interrupts()
        return self._read_register(offset)

    def _on_read(self, endpoint: int, size: int) -> None:
        # The stock host answers with an empty packet every 10 µs, which slows bytecode threefold.
        if endpoint == self._cdc._out_endpoint and self._cdc.tx_fifo.empty:
            self._held_read = (endpoint, size)
        else:
            self._answer_read(endpoint, size)
