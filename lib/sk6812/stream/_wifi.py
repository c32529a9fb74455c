"""Private. Joins a Wi-Fi network, and joins it again after a drop."""

import os

from .. import _platform
from .._base.clock import WRAP, ticks_ms

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

PASSWORD_FILE = "sk6812_wifi.txt"
PASSWORD_VARIABLE = "SK6812_WIFI_PASSWORD"

_EPERM = 1
_CHECK_MS = 500
_RETRY_MS = 15000  # Time enough for a join and DHCP, which a new attempt would cut short.


def _password() -> bytes:
    """Reads the password. Each attempt reads it anew, so that no object keeps it."""
    try:
        with open("/" + PASSWORD_FILE, "rb") as file:
            return file.read(80).replace(b"\xef\xbb\xbf", b"").rstrip(b"\r\n")
    except OSError:
        pass
    if hasattr(os, "getenv"):  # CircuitPython's reads settings.toml.
        for name in (PASSWORD_VARIABLE, "CIRCUITPY_WIFI_PASSWORD"):
            value = os.getenv(name)
            if value is not None:
                return str(value).encode()
    raise OSError(f"no Wi-Fi password; set {PASSWORD_VARIABLE} and run sk6812 deploy")


def create(name: "str | None", hostname: str = "") -> "Any":
    """The `Station` for this platform's radio. A `hostname` replaces the firmware's own."""
    try:
        return (Radio if _platform.implementation == "circuitpython" else Wlan)(name, hostname)
    except (ImportError, AttributeError):
        raise OSError('this board has no Wi-Fi; use one that has, or "adalight" over USB')


class Station:
    """Keeps the board on the network called `name`. With no `name`, it only watches.

    `address` is the board's, or None while there is no network. `mac` is the radio's address, and
    `sockets` makes sockets on it.
    """

    sockets: "Any"

    def __init__(self, name: "str | None") -> None:
        if name:
            _password()
        else:
            print("no `wifi` is set, so other code must join a network")
        self._name = name
        self.address: "str | None" = None
        self._checked_ms = ticks_ms() - _CHECK_MS & WRAP
        self._tried_ms = -1  # When the last attempt to join began, or -1 if there is none.

    def changed(self, now_ms: int) -> bool:
        """Call this often. True when `address` has changed."""
        if now_ms - self._checked_ms & WRAP < _CHECK_MS:
            return False
        self._checked_ms = now_ms
        before, self.address = self.address, self._address()
        if self.address:
            self._tried_ms = -1
        elif before:
            print("Wi-Fi dropped")
        elif self._name and (self._tried_ms < 0 or now_ms - self._tried_ms & WRAP >= _RETRY_MS):
            print("joining", repr(self._name))
            self._join(self._name)
            self._tried_ms = ticks_ms() & WRAP
        return self.address != before

    def _address(self) -> "str | None":
        raise NotImplementedError

    def _join(self, name: str) -> None:
        raise NotImplementedError


class Wlan(Station):
    """MicroPython's radio, which joins in the background."""

    def __init__(self, name: "str | None", hostname: str) -> None:
        import socket

        import network

        if hostname:
            network.hostname(hostname)
        self.sockets, self._network = socket, network
        self._wlan = wlan = network.WLAN(network.STA_IF)
        super().__init__(name)
        wlan.active(True)
        try:
            wlan.config(pm=wlan.PM_NONE)  # With power saving, packets come late and in bursts.
        except (OSError, ValueError, RuntimeError, AttributeError):
            pass  # Some refuse, such as an ESP32 whose Bluetooth is on.
        self.mac = wlan.config("mac")

    def _address(self) -> "str | None":
        return self._wlan.ifconfig()[0] if self._wlan.isconnected() else None

    def _join(self, name: str) -> None:
        wlan, network = self._wlan, self._network
        if self._tried_ms >= 0:
            status = wlan.status()
            if status == network.STAT_WRONG_PASSWORD:
                print("the network refused the password")
            elif status == network.STAT_NO_AP_FOUND:
                print("no such network in range; it must be on 2.4 GHz")
        try:
            wlan.disconnect()  # An ESP32 refuses to connect while it retries by itself.
            wlan.connect(name, _password())
        except (OSError, RuntimeError) as error:
            print("cannot join:", error)
            if error.args == (_EPERM,):  # A Pico W's `active(True)` fails without a word.
                print("the radio did not start; leave it one PIO state machine")


class Radio(Station):
    """CircuitPython's radio, which blocks while it joins."""

    def __init__(self, name: "str | None", hostname: str) -> None:
        import socketpool
        import wifi

        self._radio = radio = wifi.radio
        super().__init__(name)
        radio.enabled = True
        if hostname:
            radio.hostname = hostname
        if hasattr(wifi, "PowerManagement"):
            radio.power_management = wifi.PowerManagement.NONE
        self.sockets = socketpool.SocketPool(radio)
        self.mac = radio.mac_address

    def _address(self) -> "str | None":
        address = self._radio.ipv4_address if self._radio.connected else None
        return None if address is None else str(address)

    def _join(self, name: str) -> None:
        try:
            self._radio.connect(name, _password())
        except (OSError, ValueError) as error:
            print("cannot join:", error)
