"""Private. The lamp over MQTT: each zone is a light in Home Assistant's JSON schema."""

from .. import __version__
from .._base.checks import number, whole
from .._base.clock import WRAP
from .._platform import const
from ._catalog import title
from ._mqtt import Client
from ._text import json_parts, read_object
from ._zone import without_white

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    Fields = dict[str, Any]

MOST_ZONES = 8
_BIRTH = "homeassistant/status"
_GAP_MS = const(200)  # Changes that come closer than this are told as one.
_AS_THEY_ARE = "effect", "options", "timer_s"  # The keys of a command that the lamp has too.
# What can be owed to the broker.
_SUBSCRIBE = const(0)
_DESCRIBE = const(1)
_TELL = const(2)
_ONLINE = const(3)


class HomeAssistant:
    """A service. Topics are made of the MAC address and the zones' places, and never of names."""

    def __init__(self, lamp: "Any", settings: "dict[str, Any]") -> None:
        self._lamp, self._settings = lamp, settings
        self._client: "Any" = None
        self._owed: "list[tuple[int, int]]" = []  # What is yet to be sent, each with its zone.
        self._revision = self._told_ms = 0

    def open(self, network: "Any") -> None:
        self._mac, self._address = network.mac, network.address
        self._id, self._topic = "sk6812_" + network.mac, f"sk6812/{network.mac}/"
        will = self._topic + "status"
        self._client = Client(network.sockets, self._settings, self._id, will, self)

    def close(self) -> None:
        if self._client:
            self._client.close()
        self._client = None

    def poll(self, now_ms: int) -> bool:
        client, lamp = self._client, self._lamp
        if not client:
            return False
        has_news = self._revision != lamp.revision and now_ms - self._told_ms & WRAP >= _GAP_MS
        if has_news and client.is_ready and not self._owed:
            self._revision, self._told_ms = lamp.revision, now_ms
            self._owed = [(_TELL, place) for place in range(len(lamp.zones))]
        if self._owed and client.is_ready:
            self._send(*self._owed.pop(0))
        return client.poll()

    def connected(self) -> None:
        self._revision = self._lamp.revision
        # Places without a zone are described too, to remove lights that the lamp once had.
        self._owed = [(_SUBSCRIBE, 0)] + [(_DESCRIBE, place) for place in range(MOST_ZONES)]
        self._owed += [(_TELL, place) for place in range(len(self._lamp.zones))] + [(_ONLINE, 0)]

    def received(self, topic: bytes, payload: bytes, is_retained: bool) -> None:
        if is_retained:  # An old command must not undo what has been set since.
            return
        if topic == _BIRTH.encode() and payload == b"online":
            self.connected()
        for place, zone in enumerate(self._lamp.zones):
            if topic == f"{self._topic}{place}/set".encode():
                try:
                    self._obey(zone, read_object(payload))
                except (ValueError, TypeError) as error:
                    print("refused an MQTT command:", repr(str(error)[:200]))

    def _send(self, what: int, place: int) -> None:
        client, topic, zones = self._client, self._topic, self._lamp.zones
        if what == _SUBSCRIBE:
            client.subscribe(topic + "+/set", _BIRTH)
        elif what == _DESCRIBE:
            parts = json_parts(self._description(place)) if place < len(zones) else []
            client.publish(f"homeassistant/light/{self._id}_{place}/config", *parts)
        elif what == _TELL:
            client.publish(f"{topic}{place}/state", *json_parts(self._state(zones[place])))
        else:
            client.publish(topic + "status", b"online")

    def _description(self, place: int) -> "Fields":
        lamp, topic, port = self._lamp, self._topic, self._settings.get("port", 80)
        return {
            "schema": "json",
            "name": lamp.zones[place] if len(lamp.zones) > 1 else None,
            "unique_id": f"{self._id}_{place}",
            "command_topic": f"{topic}{place}/set",
            "state_topic": f"{topic}{place}/state",
            "availability_topic": topic + "status",
            "supported_color_modes": ["color_temp", "rgb"],
            "color_temp_kelvin": True,
            "min_kelvin": 2000,
            "max_kelvin": 6500,
            "brightness": True,
            "flash": False,
            "effect": True,
            "effect_list": [title(name) for name in lamp.effects],
            "device": {
                "identifiers": [self._id],
                "name": lamp.name,
                "manufacturer": "sk6812",
                "model": "Lamp",
                "sw_version": __version__,
                "configuration_url": f"http://{self._address}:{port}/",
            },
        }

    def _state(self, zone: str) -> "Fields":
        state = self._lamp.state(zone)
        told = {
            "state": "ON" if state["on"] else "OFF",
            "brightness": max(round(255 * state["brightness"]), 1),
            "effect": title(state["effect"]),
        }
        if state["kelvin"]:
            return dict(told, color_mode="color_temp", color_temp=state["kelvin"])
        return dict(told, color_mode="rgb", color=dict(zip("rgb", without_white(state["color"]))))

    def _obey(self, zone: str, command: "Fields") -> None:
        changes: "Fields" = {key: command[key] for key in _AS_THEY_ARE if key in command}
        if "state" in command:
            if command["state"] not in ("ON", "OFF"):
                raise ValueError('state must be "ON" or "OFF"')
            changes["on"] = command["state"] == "ON"
        if "brightness" in command:
            changes["brightness"] = whole("brightness", command["brightness"], 0, 255) / 255
        if "color_temp" in command:
            changes["kelvin"] = command["color_temp"]
        if "color" in command:
            color = command["color"]
            if not isinstance(color, dict):
                raise TypeError("color must have r, g and b")
            keys = "rgbw" if "w" in color else "rgb"
            changes["color"] = [whole(key, color.get(key), 0, 255) for key in keys]
        fade_ms = None
        if "transition" in command:
            fade_ms = round(1000 * number("transition", command["transition"], 0, 3600))
        self._lamp.set({zone: changes}, preset=command.get("preset"), fade_ms=fade_ms)
