"""Private. A data line that, like the stock drivers', never runs out and is never taken away."""

from .. import backends, variants

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# The backends of drop-ins that hold a state machine.
_holders: "list[Any]" = []
# In order of choice. Scripts count their own from 0, and Wi-Fi takes 4 or 8.
_MACHINES = b"\x0b\x0a\x09\7\6\5\3\2\1\0\4"
_taken: "list[int]" = []  # By the script, which may not have started them yet.
_busy = [False]  # Whether a drop-in is at work, so that another call must come from a callback.
_later: "dict[int, Any]" = {}  # For each pin, the write of a callback that must wait for hardware.


def copy(wire: bytearray, data: "Any") -> None:
    wire[:] = data


class Line:
    """Sends a drop-in's bytes. It claims the hardware again whenever it has lost it."""

    def __init__(self, variant: "Any", background: bool, backend: "str | None" = None) -> None:
        self.variant = variants.get(variant)
        self.background = background
        self.backend: "Any" = None
        self._name = backend
        self._pin = None
        self._pulses: "Any" = None

    def connect(self, pin: "Any", size: int, pulses: "Any" = None) -> "Any":
        """Claims the hardware, and returns a backend that tells its pins and timing."""
        self.write(pin, size, pulses, None, None)
        return self.backend or self._create(pin, size, pulses)

    def write(self, pin: "Any", size: int, pulses: "Any", put: "Any", data: "Any") -> None:
        """Sends the `size` bytes that `put(wire, data)` makes. `pulses` are exact times."""
        if _busy[0]:
            if self._holds(pin, size, pulses):
                self._send(pin, size, pulses, put, data)
                self.wait()  # The call that we interrupted may be about to start its own frame.
            elif put:  # That call may be using the hardware that this one would take.
                frame = bytearray(size)
                put(frame, data)
                _later[id(pin)] = self, (pin, size, pulses, copy, frame)
            return
        if _later:
            _catch_up()
        try:
            _busy[0] = True
            self._send(pin, size, pulses, put, data)
            _busy[0] = False  # Not in a `finally`, where Ctrl-C could skip it.
        except BaseException:
            _busy[0] = False
            raise
        if _later:
            _catch_up()
        if put and not self.background:
            self.backend.wait()

    def wait(self) -> None:
        if self.backend:
            self.backend.wait()

    def close(self) -> None:
        _give_way()
        backends.release(self.backend)

    def machines(self) -> "Any":
        """The numbers of the state machines to try."""
        _, chip, version = backends.identify()
        most = 12 if chip == "rp2350" and version >= (1, 26) else 8
        return [number for number in _MACHINES if number < most and number not in _taken]

    def _holds(self, pin: "Any", size: int, pulses: "Any") -> bool:
        backend = self.backend
        wire = backend and backend.wire
        if wire is None or len(wire) != size or pin is not self._pin or pulses != self._pulses:
            return False
        return not backend.watch or backend.watch.is_intact()

    def _send(self, pin: "Any", size: int, pulses: "Any", put: "Any", data: "Any") -> None:
        if not self._holds(pin, size, pulses):
            self._open(pin, size, pulses)
        if put and size:
            backend = self.backend
            backend.wait_for_wire()
            put(backend.wire, data)
            backend.start()

    def _create(self, pin: "Any", size: int, pulses: "Any") -> "Any":
        if pulses is None:
            return backends.create(self._name, pin, size, self.variant)
        backend = backends.create("bitstream", pin, size, self.variant)
        backend.use_pulses(_checked(pulses))
        return backend

    def _open(self, pin: "Any", size: int, pulses: "Any") -> None:
        backend = self._create(pin, size, pulses)
        _give_way()
        watched = uses_pio(backend) and backends.identify()[0] == "micropython"
        if watched:
            backend.machines = self.machines()
        backends.release(self.backend)
        if not _claim(backend):
            backend, watched = backends.create("bitstream", pin, size, self.variant), False
            backends.claim(backend)
        backend.watch = watched and _Watch(backend)
        if uses_pio(backend):
            _holders.append(backend)
        kept = list(pulses) if isinstance(pulses, list) else pulses
        self.backend, self._pin, self._pulses = backend, pin, kept


def _catch_up() -> None:
    try:
        _busy[0] = True
        for pin in list(_later):  # Not until it is empty, which a quick timer could prevent.
            line, arguments = _later.pop(pin)
            line._send(*arguments)
            line.wait()
        _busy[0] = False
    except BaseException:
        _busy[0] = False
        raise


class _Watch:
    """Notices a later `Pin(n, Pin.OUT)` or `StateMachine(n, program)`, which take what we hold.

    The stock driver needs neither the pin's function nor a machine, so scripts get away with both.
    """

    def __init__(self, backend: "Any") -> None:
        from machine import mem32

        from ..backends.rp2_pio import gpio_number

        self.machine = backend._feeders[0][1]
        self.number = number = int(repr(self.machine)[len("StateMachine(") : -1])
        io_bank = 0x40014000 if backends.identify()[1] == "rp2040" else 0x40028000
        self._memory = mem32
        self._gpio_ctrl = io_bank + 8 * gpio_number(backend.pins[0]) + 4
        self._pinctrl = 0x502000DC + (number >> 2 << 20) + 0x18 * (number & 3)
        self._function, self._pins = mem32[self._gpio_ctrl], mem32[self._pinctrl]

    def has_machine(self) -> bool:
        return self._memory[self._pinctrl] == self._pins

    def is_intact(self) -> bool:
        return self._memory[self._gpio_ctrl] == self._function and self.has_machine()

    def active(self, _: int) -> None:
        """Stands in for a machine that is now the script's, and must not be stopped."""


def _give_way() -> None:
    """Closes each backend whose state machine the script has taken, and leaves that running."""
    for backend in _holders:
        watch = backend.watch
        if watch and backend._feeders and not watch.has_machine():
            feeder = backend._feeders[0]
            feeder[0].active(0)
            if feeder[1] is watch.machine:  # A new clock may have moved it to another.
                feeder[1] = watch
            _taken.append(watch.number)
            backends.release(backend)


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
