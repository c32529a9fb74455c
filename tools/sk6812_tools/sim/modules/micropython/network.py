"""`network`, over the link in `radio`."""

import errno
from collections.abc import Callable, Container
from types import SimpleNamespace
from typing import Any, Self

from ....router import ROUTER
from ...context import Context
from ...platform import Platform, Version
from ...posix import os_error
from .. import radio

_STATES = ("IDLE", "CONNECTING", "GOT_IP", "CONNECT_FAIL", "NO_AP_FOUND", "WRONG_PASSWORD")
# From network_cyw43.c, and the ESP32's and ESP8266's network_wlan.c.
_CODES = {
    "rp2": (0, 1, 3, -1, -2, -3),
    "esp32": (1000, 1001, 1010, 203, 201, 202),
    "esp8266": (0, 1, 5, 4, 3, 2),
}
_LONGEST_HOSTNAME = 32

_CYW43_NO_ADDRESS = 2  # Joined, and waiting for DHCP. `network` has no name for this status.
# The default, and cyw43_ll.h's CYW43_AUTH values.
_CYW43_SECURITIES = (-1, 0, 0x200002, 0x400004, 0x400006, 0x1000004, 0x1400004)
_CYW43_DEFAULTS = {"antenna": 0, "security": 0x400004}
_CYW43_SETTINGS = {"antenna", "channel", "essid", "hostname", "pm", "security", "ssid", "txpower"}
_CYW43_READABLE = _CYW43_SETTINGS | {"mac"}
_CYW43_WRITABLE = _CYW43_SETTINGS | {"key", "monitor", "password", "trace"}


class WLAN:
    """One object for each interface. `drop()` is for tests: the network goes away."""

    IF_STA, IF_AP = range(2)
    PM_NONE, PM_PERFORMANCE, PM_POWERSAVE = range(3)
    _sim: Context
    _codes: dict[str, int]
    _interfaces: dict[int, Self]
    _settings: dict[str, Any]
    _is_access_point = _active = False
    _link: radio.Link

    def __new__(cls, interface: int = IF_STA) -> Self:
        if interface not in cls._interfaces:
            wlan = cls._interfaces[interface] = super().__new__(cls)
            wlan._is_access_point = interface == cls.IF_AP
            wlan._link = radio.Link(cls._sim.clock)
            wlan._settings = {
                **{"mac": radio.mac_address(interface), "ssid": "", "channel": 1},
                **{"hostname": radio.HOSTNAME, "txpower": 20, "pm": cls.PM_PERFORMANCE},
            }
        return cls._interfaces[interface]

    def active(self, state: object = None) -> bool | None:
        if state is None:
            self._sim.clock.poll()
            return self._active
        self._active = bool(state)
        if not state:
            self.disconnect()
        return None

    def connect(self, ssid: Any = None, key: Any = None, **_: Any) -> None:
        if not self._active:
            raise os_error(errno.EPERM)
        self._settings["ssid"] = ssid
        self._link.join()

    def disconnect(self) -> None:
        self._link.leave()

    drop = disconnect

    def deinit(self) -> None:
        self.active(False)

    def status(self, parameter: str | None = None) -> Any:
        if parameter is not None:
            return [] if parameter == "stations" else -50
        state = self._link.state()
        if state == "IDLE" and self._is_access_point and self._active:
            state = "GOT_IP"
        return self._codes[state]

    def isconnected(self) -> bool:
        return self.status() == self._codes["GOT_IP"]

    def ifconfig(self, settings: Any = None) -> tuple[str, ...] | None:
        if settings is not None:
            return None
        address = self._sim.host_address
        return (address, "255.0.0.0", address, ROUTER) if self._has_address() else ("0.0.0.0",) * 4

    def _has_address(self) -> bool:
        return self.isconnected()

    def ipconfig(self, name: str | None = None, **_: Any) -> Any:
        return (self.ifconfig() or ())[:2] if name == "addr4" else None

    def config(self, name: str | None = None, **settings: Any) -> Any:
        self._settings |= {key.replace("essid", "ssid"): value for key, value in settings.items()}
        if name is None:
            return None
        if (name := name.replace("essid", "ssid")) not in self._settings:
            raise ValueError("unknown config param")
        return self._settings[name]

    def scan(self) -> list[Any]:
        return []


class Cyw43(WLAN):
    """A Pico W's, after network_cyw43.c. The tests compare it with MicroPython 1.23's."""

    PM_NONE, PM_PERFORMANCE, PM_POWERSAVE = 0x10, 0xA11142, 0x11
    SEC_OPEN, SEC_WPA_WPA2, SEC_WPA3, SEC_WPA2_WPA3 = 0, 0x400006, 0x1000004, 0x1400004
    _version: Version
    _started = False  # Whether the driver has set this interface up.
    _leased = False  # lwIP keeps its address when the link goes down.

    def __new__(cls, interface: int = WLAN.IF_STA) -> Self:
        return super().__new__(cls, cls.IF_AP if interface else cls.IF_STA)

    def active(self, state: object = None) -> bool | None:
        if state is None:
            # Before 1.24.1 this tells of the link, and so is False until `connect`.
            return bool(self.status()) if self._version < (1, 24, 1) else super().active()
        self._active = bool(state)
        # Before 1.28 a station that has once been on can still connect.
        self._started = self._active or (self._started and self._version < (1, 28))
        if not state and self._version >= (1, 26):
            self.disconnect()
            self._leased = self._leased and self._started
        return None

    def deinit(self) -> None:
        for wlan in self._interfaces.values():
            wlan.disconnect()
            wlan._active = wlan._started = wlan._leased = False

    def disconnect(self) -> None:
        self._leased = self._has_address()
        super().disconnect()

    drop = disconnect

    def _has_address(self) -> bool:
        return self._leased or self.isconnected()

    def connect(  # type: ignore[override]
        self,
        ssid: Any,
        key: Any = None,
        *,
        auth: int = -1,
        security: int = -1,
        bssid: Any = None,
        channel: int = -1,
    ) -> None:
        name = _as_bytes(ssid)
        if key is not None:
            _as_bytes(key)
        if bssid is not None and len(_as_bytes(bssid)) != 6:
            raise ValueError
        if not self._started:
            raise os_error(errno.EPERM)
        if (security if auth == -1 else auth) not in _CYW43_SECURITIES:
            raise os_error(errno.EINVAL)
        self._settings["ssid"] = name.decode(errors="replace")
        self.disconnect()
        self._link.join()

    def status(self, parameter: str | None = None) -> Any:
        if parameter not in (None, "rssi", "stations"):
            raise ValueError("unknown status param")
        if parameter and self._is_access_point != (parameter == "stations"):
            raise ValueError("STA required" if self._is_access_point else "AP required")
        if not parameter and not self._leased and self._link.awaits_address():
            return _CYW43_NO_ADDRESS
        return super().status(parameter)

    def ifconfig(self, settings: Any = None) -> tuple[str, ...] | None:
        if settings not in (None, "dhcp") and len(settings) != 4:
            raise ValueError(f"requested length 4 but object has length {len(settings)}")
        return super().ifconfig(settings)

    def ipconfig(self, name: str | None = None, **settings: Any) -> Any:
        _check_query(name, settings)
        address, mask, gateway, _ = self.ifconfig() or ()
        known: dict[str, Any] = {"addr4": (address, mask), "gw4": gateway}
        known |= {"dhcp4": self._started, "has_dhcp4": self.isconnected()}
        # IPv6 is not simulated.
        known |= {"addr6": [], "autoconf6": False, "has_autoconf6": False}
        if not known.keys() >= (settings.keys() or {name}):
            raise ValueError("unexpected key")
        return known[name] if name else None

    def config(self, name: str | None = None, **settings: Any) -> Any:
        _check_query(name, settings)
        if name not in (None, *_CYW43_READABLE) or settings.keys() - _CYW43_WRITABLE:
            raise ValueError("unknown config param")
        self._settings = _CYW43_DEFAULTS | self._settings
        return super().config(name, **settings)

    def scan(
        self, *, passive: bool = False, ssid: Any = None, essid: Any = None, bssid: Any = None
    ) -> list[Any]:
        if not any(wlan._started for wlan in self._interfaces.values()):
            raise os_error(errno.EPERM)
        return []


def _as_bytes(text: Any) -> bytes:
    try:
        return text.encode() if isinstance(text, str) else bytes(memoryview(text))
    except TypeError:
        raise TypeError("object with buffer protocol required") from None


def _check_query(name: str | None, settings: dict[str, Any]) -> None:
    if name is None and not settings:
        raise TypeError("must query one param")
    if name is not None and settings:
        raise TypeError("can't specify pos and kw args")


def _setting(value: str, sizes: Container[int]) -> Callable[..., str | None]:
    def access(new: str | None = None) -> str | None:
        nonlocal value
        if new is None:
            return value
        if len(_as_bytes(new)) not in sizes:
            raise ValueError
        value = new
        return None

    return access


def network_module(platform: Platform) -> SimpleNamespace:
    port = platform.system_name if platform.system_name in _CODES else "rp2"
    codes = dict(zip(_STATES, _CODES[port], strict=True))
    facts = {"_sim": platform.sim, "_codes": codes, "_interfaces": {}, "_version": platform.version}
    module = SimpleNamespace(
        WLAN=type("WLAN", (Cyw43 if port == "rp2" else WLAN,), facts),
        STA_IF=WLAN.IF_STA,
        AP_IF=WLAN.IF_AP,
        hostname=_setting(radio.HOSTNAME, range(_LONGEST_HOSTNAME + 1)),
        country=_setting("XX", [2]),
        **{f"STAT_{state}": code for state, code in codes.items()},
    )
    if port == "rp2":
        module.route = lambda: []  # The CYW43's driver does not list itself.
    return module
