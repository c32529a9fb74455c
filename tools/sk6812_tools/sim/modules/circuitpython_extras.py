"""What CircuitPython's LED projects use beside their LEDs: buttons, knobs and Wi-Fi."""

import ipaddress
from collections import deque
from dataclasses import dataclass, field
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any

from . import network, sockets
from .circuitpython_io import Peripheral

if TYPE_CHECKING:
    from ..platforms import Factories
    from ..platforms.circuitpython import CircuitPython


class AnalogIn(Peripheral):
    """Reads half scale."""

    reference_voltage = 3.3

    def __init__(self, pin: Any) -> None:
        self._held = self._platform.claim_pins(pin)

    @property
    def value(self) -> int:
        self._check_open()
        self._platform.sim.clock.poll()
        return 32768


class PWMOut(Peripheral):
    """Moves no pin."""

    def __init__(
        self, pin: Any, *, duty_cycle: int = 0, frequency: int = 500, variable_frequency: int = 0
    ) -> None:
        self._held = self._platform.claim_pins(pin)
        self.duty_cycle, self.frequency = duty_cycle, frequency


@dataclass
class Event:
    key_number: int = 0
    pressed: bool = True
    timestamp: int = field(default=0, compare=False)

    @property
    def released(self) -> bool:
        return not self.pressed


class EventQueue:
    def __init__(self, platform: "CircuitPython", most: int) -> None:
        self.overflowed = False
        self._clock, self._most = platform.sim.clock, most
        self._events: deque[Event] = deque()

    def _record(self, event: Event) -> None:
        if len(self._events) < self._most:
            self._events.append(event)
        else:
            self.overflowed = True

    def __len__(self) -> int:
        self._clock.poll()
        return len(self._events)

    def get(self) -> Event | None:
        return self._events.popleft() if self else None

    def get_into(self, event: Event) -> bool:
        if found := self.get():
            vars(event).update(vars(found))
        return found is not None

    def clear(self) -> None:
        self._events.clear()
        self.overflowed = False


class Keys(Peripheral):
    """A button on each pin, scanned in the background."""

    def __init__(
        self,
        pins: Any,
        *,
        value_when_pressed: bool,
        pull: bool = True,
        interval: float = 0.02,
        max_events: int = 64,
        debounce_threshold: int = 1,
    ) -> None:
        self._held = self._platform.claim_pins(*pins)
        self._level, self._interval_ms = int(value_when_pressed), max(1, 1000 * interval)
        for line in self._held:
            # Without `pull`, the resistor is taken to be on the breadboard.
            line.pull = 1 - self._level
            line.take(output=False)
        self.key_count = len(self._held)
        self.events = EventQueue(self._platform, max_events)
        self.reset()
        self._platform.sim.on_reset.append(lambda: self._alarm.cancel())
        self._scan()

    def reset(self) -> None:
        self._pressed = [False] * self.key_count

    def _scan(self) -> None:
        for number, line in enumerate(self._held or ()):
            if (pressed := line.level == self._level) != self._pressed[number]:
                self._pressed[number] = pressed
                self.events._record(Event(number, pressed, self._platform.ticks_ms()))
        if self._held:
            self._alarm = self._platform.sim.after_ms(self._interval_ms, self._scan)


class Radio:
    """`wifi.radio`, which blocks while it joins."""

    def __init__(self, platform: "CircuitPython") -> None:
        self._sim = platform.sim
        self._wlan = network.module(self._sim).WLAN()
        self._wlan.active(True)
        self.enabled, self.hostname = True, self._wlan.config("hostname")
        self.mac_address = self._wlan.config("mac")

    def connect(self, ssid: Any, password: Any = None, **_: Any) -> None:
        self._wlan.connect(ssid)
        while not self.connected:
            self._sim.run_ms(100)

    @property
    def connected(self) -> bool:
        return self._wlan.isconnected()

    @property
    def ipv4_address(self) -> ipaddress.IPv4Address | None:
        return ipaddress.IPv4Address(self._sim.host_address) if self.connected else None


def modules(platform: "CircuitPython") -> "Factories":
    def of_this_board(kind: type) -> type:
        return type(kind.__name__, (kind,), {"_platform": platform})

    def socketpool() -> SimpleNamespace:
        pool = vars(sockets.socket_module(platform.sim))
        members = {
            name: staticmethod(each) if callable(each) else each for name, each in pool.items()
        }
        members["__init__"] = lambda self, radio: None
        return SimpleNamespace(SocketPool=type("SocketPool", (), members))

    found: Factories = {
        "analogio": lambda: SimpleNamespace(AnalogIn=of_this_board(AnalogIn)),
        "keypad": lambda: SimpleNamespace(Keys=of_this_board(Keys), Event=Event),
        "pwmio": lambda: SimpleNamespace(PWMOut=of_this_board(PWMOut)),
    }
    if platform.has_wifi:
        found |= {"wifi": lambda: SimpleNamespace(radio=Radio(platform)), "socketpool": socketpool}
    return found
