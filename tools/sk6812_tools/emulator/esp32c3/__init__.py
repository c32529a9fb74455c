"""The virtual ESP32-C3: unicorn's RISC-V core, Espressif's mask ROM, and our own peripherals.

Each peripheral's module names the header of ESP-IDF 5.5.1 that it follows, and keeps that
header's names without their prefixes. The headers are under `components/soc/esp32c3/`, and those
that begin with `hal/` under `components/hal/esp32c3/`.
"""

from .board import Esp32C3

__all__ = ["Esp32C3"]
