"""The facts of each board that has a virtual twin, as its firmware's build files give them."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Model:
    """A kind of board. `name` is that of its file in `boards/`."""

    name: str
    title: str
    chip: str
    pin_count: int
    flash_bytes: int
    micropython_drive_bytes: int
    """The drive runs to the end of the flash."""
    radio_pins: tuple[int, ...] = ()

    @property
    def led_pins(self) -> list[int]:
        """Every GPIO that could have LEDs."""
        return [pin for pin in range(self.pin_count) if pin not in self.radio_pins]


_CYW43_PINS = (23, 24, 25, 29)

PICO = Model("pico", "Pico", "rp2040", 30, 2 << 20, 1408 << 10)
PICO_W = Model("pico-w", "Pico W", "rp2040", 30, 2 << 20, 848 << 10, _CYW43_PINS)
PICO_2 = Model("pico-2", "Pico 2", "rp2350", 30, 4 << 20, 3072 << 10)
PICO_2_W = Model("pico-2-w", "Pico 2 W", "rp2350", 30, 4 << 20, 2560 << 10, _CYW43_PINS)
ESP32_C3 = Model("esp32-c3-devkitm-1", "ESP32-C3", "esp32c3", 22, 4 << 20, 2048 << 10)
