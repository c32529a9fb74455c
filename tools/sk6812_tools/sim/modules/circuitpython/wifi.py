"""`wifi`, over the link in `radio`."""

import ipaddress
from types import SimpleNamespace
from typing import Any

from ....router import ROUTER
from ...context import Context
from .. import radio


class Radio:
    """`wifi.radio`, which blocks while it joins."""

    def __init__(self, sim: Context) -> None:
        self._sim, self._link = sim, radio.Link(sim.clock)
        self.enabled, self.hostname, self.mac_address = True, radio.HOSTNAME, radio.mac_address()

    def connect(self, ssid: Any, password: Any = None, **_: Any) -> None:
        self._link.join()
        while not self.connected:
            self._sim.run_ms(100)

    @property
    def connected(self) -> bool:
        return self._link.state() == "GOT_IP"

    @property
    def ipv4_address(self) -> ipaddress.IPv4Address | None:
        return ipaddress.IPv4Address(self._sim.host_address) if self.connected else None

    @property
    def ipv4_dns(self) -> ipaddress.IPv4Address | None:
        return ipaddress.IPv4Address(ROUTER) if self.connected else None


def wifi_module(sim: Context) -> SimpleNamespace:
    return SimpleNamespace(radio=Radio(sim))
