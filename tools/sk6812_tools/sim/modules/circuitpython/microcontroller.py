"""`microcontroller`: the pins by the chip's names, and the CPU's clock and sensors."""

from types import SimpleNamespace

from .port import CircuitPythonPort

_READINGS = {"temperature": 27.0, "voltage": 3.3}


def microcontroller_module(platform: CircuitPythonPort) -> SimpleNamespace:
    frequency = property(lambda _: platform.clock_hz, lambda _, hz: platform.set_frequency(hz))
    return SimpleNamespace(
        Pin=platform.pin_class,
        pin=SimpleNamespace(**{name: platform.pins[n] for name, n in platform.cpu_names.items()}),
        cpu=type("Processor", (), {"frequency": frequency, **_READINGS})(),
        delay_us=lambda delay: platform.sim.clock.sleep(1000 * delay),
        reset=platform.restart,
    )
