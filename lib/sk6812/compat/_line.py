"""Private. A data line that, like the stock drivers', never runs out and is never taken away."""

from .. import backends, variants

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# The backends of drop-ins that hold a state machine.
_holders: "list[Any]" = []


class Line:
    """Sends a drop-in's bytes. It claims the hardware again whenever it has lost it."""

    def __init__(self, variant: "Any", background: bool, backend: "str | None" = None) -> None:
        self.variant = variants.get(variant)
        self.background = background
        self.backend: "Any" = None
        self._name = backend
        self._pin = None
        self._pulses: "Any" = None
        self._sending = False
        self._function_address = self._function = 0

    def connect(self, pin: "Any", size: int, pulses: "Any" = None) -> "Any":
        """The buffer for the next `size` bytes, free to be written. `pulses` are exact times."""
        backend = self.backend
        if not (
            backend
            and backend.wire is not None
            and len(backend.wire) == size
            and pin is self._pin
            and pulses == self._pulses
            and self._read_function() == self._function
        ):
            backend = self._open(pin, size, pulses)
        backend.wait_for_wire()
        return backend.wire

    def send(self) -> None:
        backend = self.backend
        # A callback's frame must be out before the call that it interrupted starts its own.
        nested, self._sending = self._sending, True
        try:
            if backend.wire:
                backend.start()
        finally:
            self._sending = nested
        if nested or not self.background:
            backend.wait()

    def wait(self) -> None:
        if self.backend:
            self.backend.wait()

    def close(self) -> None:
        backends.release(self.backend)

    def prepare(self, backend: "Any") -> None:
        """For a subclass to adjust a backend before it opens."""

    def _open(self, pin: "Any", size: int, pulses: "Any") -> "Any":
        if pulses is None:
            backend = backends.create(self._name, pin, size, self.variant)
        else:
            backend = backends.create("bitstream", pin, size, self.variant)
            backend.use_pulses(_checked(pulses))
        self.prepare(backend)
        self.close()
        if not _claim(backend):
            backend = backends.create("bitstream", pin, size, self.variant)
            backends.claim(backend)
        self.backend, self._pin = backend, pin
        self._pulses = list(pulses) if isinstance(pulses, list) else pulses
        self._function_address = 0
        if uses_pio(backend):
            _holders.append(backend)
            self._watch_function()
        self._function = self._read_function()
        return backend

    def _watch_function(self) -> None:
        # A later Pin(n, Pin.OUT) takes the pin from the PIO, and stock scripts get away with it.
        implementation, chip, _ = backends.identify()
        if implementation == "micropython":
            from machine import mem32

            from ..backends.rp2_pio import gpio_number

            io_bank = 0x40014000 if chip == "rp2040" else 0x40028000
            self._function_address = io_bank + 8 * gpio_number(self.backend.pins[0]) + 4
            self._memory = mem32

    def _read_function(self) -> int:
        return self._function_address and self._memory[self._function_address]


def uses_pio(backend: "Any") -> bool:
    return type(backend).__module__.endswith("_pio")


def _claim(backend: "Any") -> bool:
    """Opens `backend`, with another drop-in's machine if need be. False leaves it to bitstream."""
    _holders[:] = [holder for holder in _holders if holder.wire is not None]
    while True:
        try:
            backends.claim(backend)
            return True
        except OSError:
            if uses_pio(backend) and _holders:
                park(_holders.pop())  # The newest, so that the rest keep theirs in a round.
            elif uses_pio(backend) and backends.identify()[0] == "micropython":
                return False
            else:
                raise


def _checked(pulses: "Any") -> "tuple[int, ...]":
    if not (isinstance(pulses, (tuple, list)) and all(isinstance(ns, int) for ns in pulses)):
        raise TypeError("timing must be 1, 0 or four whole numbers of ns")
    if len(pulses) != 4:
        raise ValueError("timing must have four times: T0H, T0L, T1H and T1L")
    return tuple(pulses)


class Parked:
    """Holds a pin low on CircuitPython, where a pin that nothing holds floats."""

    def __init__(self, pin: "Any") -> None:
        self.pins = (pin,)
        self.wire: "Any" = b""

    def open(self) -> None:
        from digitalio import DigitalInOut

        self.output = DigitalInOut(self.pins[0])
        self.output.switch_to_output(False)

    def wait(self) -> None:
        pass

    def close(self) -> None:
        self.output.deinit()


def park(backend: "Any") -> None:
    """Frees a backend's state machine, and leaves its pin low."""
    if backends.identify()[0] == "micropython":
        backends.release(backend)
    else:
        backend.parked = Parked(backend.pins[0])
        backends.claim(backend.parked)
