"""The firmware of the Pico W's CYW43 radio, as far as its driver can tell.

The real one is closed. Commands and events are named as in cyw43-driver, whose
`cyw43_cb_process_async_event` says what each event does to the status of the link.
"""

import struct
from collections.abc import Callable

from ..air import Lan, Refusal
from ..air.lan import BOARD_MAC
from ..air.services import ROUTER_MAC
from . import sdpcm
from .sdpcm import Event

_GET_SSID, _SET_SSID, _GET_CHANNEL, _DISASSOC, _GET_PM, _SET_PM = 25, 26, 29, 52, 85, 86
_GET_RSSI, _SET_WSEC, _GET_VAR, _SET_VAR, _SET_WSEC_PMK = 127, 134, 262, 263, 268

_EV_SET_SSID, _EV_AUTH, _EV_DISASSOC, _EV_LINK, _EV_PSK_SUP, _EV_ESCAN_RESULT = 0, 3, 11, 16, 46, 69
_STATUS_NO_NETWORKS, _STATUS_PARTIAL, _SUP_KEYED, _SUP_WAIT_M3 = 3, 8, 6, 8
_REASON_SUP_DEAUTH = 14

_LINK_DOWN = Event(_EV_LINK)
_ASSOCIATED = (Event(_EV_AUTH), Event(_EV_LINK, flags=1))
_OUTCOMES = {
    None: (*_ASSOCIATED, Event(_EV_PSK_SUP, _SUP_KEYED), Event(_EV_SET_SSID)),
    Refusal.NO_NETWORK: (Event(_EV_SET_SSID, _STATUS_NO_NETWORKS),),
    # Under WPA2 the router finds out in the key exchange, and throws the station off.
    Refusal.WRONG_PASSWORD: (Event(_EV_AUTH), Event(_EV_PSK_SUP, _SUP_WAIT_M3, _REASON_SUP_DEAUTH)),
}

_JOIN_MS = 100  # A real join takes seconds. This is enough for a program to see it under way.
_CHANNEL, _RSSI_DBM = 6, -50
_ANY_NAME = "virtual"  # What a scan finds if the access point answers to any name.
_SSID = struct.Struct("<I32s")
_PASSWORD = struct.Struct("<H2x64s")
_WORD = struct.Struct("<i")


class Radio:
    """A radio that has just been given power. It reaches `lan`, and gives `send` its packets."""

    def __init__(self, lan: Lan, send: Callable[[bytes], None]) -> None:
        self._lan, self._send_packet = lan, send
        self._last_heard = 0
        self._variables = {b"cur_etheraddr": BOARD_MAC}
        self._name = self._password = self._power_mode = b""
        self._join_in_ms = 0
        self._linked = False
        lan.leave()

    def hear(self, data: bytes) -> None:
        """Takes a packet from the driver."""
        self._last_heard, channel, body = sdpcm.parse(data)
        if channel == sdpcm.DATA:
            self._send(sdpcm.CONTROL, b"")  # Renews the driver's credit.
            self._lan.hear(sdpcm.parse_frame(body))
        else:
            request = sdpcm.parse_ioctl(body)
            self._send(sdpcm.CONTROL, sdpcm.pack_reply(request, self._answer(request)))
            self._obey(request)

    def tick(self) -> None:
        """Due each millisecond."""
        for frame in self._lan.tick():
            self._send(sdpcm.DATA, sdpcm.pack_frame(frame))
        if self._linked and not self._lan.joined:
            self._drop_link()
        if self._join_in_ms:
            self._join_in_ms -= 1
            if not self._join_in_ms:
                self._report(*_OUTCOMES[self._lan.join(self._name, self._password)])
                self._linked = self._lan.joined

    def _answer(self, request: sdpcm.Ioctl) -> bytes:
        """What a command reads. One that is not known here reads zeros."""
        if request.command == _GET_VAR:
            return self._variables.get(request.data.partition(b"\0")[0], b"")
        return {
            _GET_SSID: _SSID.pack(len(self._name), self._name),
            _GET_CHANNEL: _WORD.pack(_CHANNEL),
            _GET_RSSI: _WORD.pack(_RSSI_DBM if self._linked else 0),
            _GET_PM: self._power_mode,
        }.get(request.command, b"")

    def _obey(self, request: sdpcm.Ioctl) -> None:
        command, data = request.command, request.data
        if command == _SET_VAR:
            name, _, value = data.partition(b"\0")
            self._set_variable(name, value)
        elif command == _SET_PM:
            self._power_mode = data
        elif command == _SET_WSEC:  # Each join begins with this, and an open one sets no password.
            self._password = b""
        elif command == _SET_WSEC_PMK:
            self._password = _counted(_PASSWORD, data)
        elif command == _SET_SSID:
            self._begin_join(data)
        elif command == _DISASSOC:
            self._join_in_ms = 0
            self._report(Event(_EV_DISASSOC))
            self._drop_link()

    def _set_variable(self, name: bytes, value: bytes) -> None:
        if name == b"escan":
            self._scan()
        elif name == b"join":  # The driver's way to join when it is given a BSSID.
            self._begin_join(value)
        else:
            self._variables[name] = value

    def _begin_join(self, ssid: bytes) -> None:
        self._drop_link()
        self._name, self._join_in_ms = _counted(_SSID, ssid), _JOIN_MS

    def _drop_link(self) -> None:
        if self._linked:
            self._report(_LINK_DOWN)
        self._linked = False
        self._lan.leave()

    def _scan(self) -> None:
        point = self._lan.access_point
        if point.on:
            name, is_open = (point.name or _ANY_NAME).encode(), not point.password
            found = sdpcm.pack_scan_result(name, ROUTER_MAC, _CHANNEL, _RSSI_DBM, is_open)
            self._report(Event(_EV_ESCAN_RESULT, _STATUS_PARTIAL, data=found))
        self._report(Event(_EV_ESCAN_RESULT))

    def _report(self, *events: Event) -> None:
        for event in events:
            self._send(sdpcm.EVENT, sdpcm.pack_event(event))

    def _send(self, channel: int, body: bytes) -> None:
        self._send_packet(sdpcm.pack(channel, body, self._last_heard))


def _counted(layout: struct.Struct, data: bytes) -> bytes:
    """The text of a field that gives its size first. `WLAN.ioctl` may send one that is cut."""
    size, text = layout.unpack_from(data.ljust(layout.size, b"\0"))
    return text[:size]
