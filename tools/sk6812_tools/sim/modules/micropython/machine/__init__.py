"""`machine`. A platform adds its chip's `SPI` from `spi`, and its `mem32` from `memory`."""

from types import SimpleNamespace

from ..port import PWRON_RESET, WDT_RESET, MicroPythonPort
from .adc import adc_class
from .bitstream import bitstream_function
from .cpu import Cpu
from .peripherals import peripheral_classes
from .pin import Pin
from .rtc import rtc_class
from .timer import Timer


def machine_module(platform: MicroPythonPort, pin_class: type[Pin]) -> SimpleNamespace:
    """What every port has."""
    cpu = Cpu(platform)
    return SimpleNamespace(
        Pin=pin_class,
        ADC=adc_class(platform),
        RTC=rtc_class(platform),
        Timer=type("Timer", (Timer,), {"_platform": platform}),
        bitstream=bitstream_function(platform),
        freq=cpu.freq,
        disable_irq=cpu.disable_irq,
        enable_irq=cpu.enable_irq,
        idle=platform.sim.clock.idle,
        lightsleep=cpu.lightsleep,
        deepsleep=cpu.deepsleep,
        reset=lambda: platform.restart(WDT_RESET),
        soft_reset=lambda code=None: platform.restart(platform.reset_cause),
        reset_cause=lambda: platform.reset_cause,
        unique_id=lambda: b"sk6812\0\1",
        PWRON_RESET=PWRON_RESET,
        WDT_RESET=WDT_RESET,
        **peripheral_classes(platform, pin_class),
    )
