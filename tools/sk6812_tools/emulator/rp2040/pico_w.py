"""The virtual Pico W: a Pico, a radio on its pins, and a network in memory.

Of rp2040py's radio only the bus is used. Its `pico_w` board, `Cyw43439` and `NatBridge` relay the
board's frames to real hosts, so they must never be made.
"""

from typing import Any

from rp2040py.external.cyw43.bus import WLAN_FUNCTION, GSPIBus
from rp2040py.gpio_pin import GPIOPinState

from ..air import Air, Lan
from ..models import PICO_W
from .pico import Pico
from .radio import Radio

_POWER_PIN = 23  # WL_REG_ON. The bus takes GPIO 24, 25 and 29.


class _Bus(GSPIBus):
    """rp2040py's gSPI bus and registers, with our `Radio` behind them in place of its own.

    Its own joins every network. It also grants a credit for each packet to the board, so after
    255 of them the 8-bit count wraps, and the driver can send nothing.
    """

    def __init__(self, mcu: Any, lan: Lan) -> None:
        super().__init__()
        self._lan = lan
        self.radio = Radio(lan, self.queue_rx_packet)
        self.attach_gpio(mcu)
        mcu.gpio[_POWER_PIN].add_listener(self._on_power)

    def write_register(self, function: int, addr: int, size: int, value: int) -> None:
        if function == WLAN_FUNCTION:
            self.radio.hear(value.to_bytes(size, "little"))
        else:
            super().write_register(function, addr, size, value)

    def power_off(self) -> None:
        super().power_off()
        self.radio = Radio(self._lan, self.queue_rx_packet)

    def _on_power(self, state: GPIOPinState, _before: GPIOPinState) -> None:
        if state is not GPIOPinState.HIGH:
            self.power_off()


class PicoW(Pico):
    """A Raspberry Pi Pico W with MicroPython. `air` is its Wi-Fi network, an `Air`.

    See `Board` for its methods, and for `image`, `files` and `repl`.
    """

    _MODELS = (PICO_W,)

    air: Air

    def _switch_on(self, flash: bytes) -> None:
        super()._switch_on(flash)
        lan = Lan()
        self.air = Air(lan, self.step)
        self._bus = _Bus(self.mcu, lan)

    def _run_step(self) -> None:
        self._bus.radio.tick()
        super()._run_step()

    def _reset_chip(self, by_watchdog: bool = False) -> None:
        super()._reset_chip(by_watchdog)
        self._bus.power_off()  # A reset releases the power pin without telling its listeners.
