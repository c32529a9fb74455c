"""Reads `[receiver]` into the keyword arguments of `Receiver`, with the name of its `target`."""

from typing import Any

from sk6812.host import ON_LOSS, PROTOCOLS, RECEIVER_LIMITS
from sk6812.stream import adalight, artnet, ddp, e131

from .. import network, values
from ..catalog import Catalog
from ..model import Profile
from ..values import Where, show
from .layouts import shapes

_COMMON = ("protocol", "target", "on_loss", "timeout_ms", "fade_ms", "effect")
_NETWORK = (*network.KEYS, "port")
_UNIVERSES = ("channels", "start_channel", "universe", "slots")
_KEYS = {
    "ddp": (*_NETWORK, "channels", "start_channel"),
    "e131": (*_NETWORK, *_UNIVERSES, "multicast", "sync_universe"),
    "artnet": (*_NETWORK, *_UNIVERSES),
    "adalight": (),
}
_MODULES = {"ddp": ddp, "e131": e131, "artnet": artnet, "adalight": adalight}
_OTHER_NAMES = {"sacn": "e131", "awa": "adalight"}

_BOOT = b"""# Written by sk6812 deploy: Adalight needs a second USB serial port.
import usb_cdc

usb_cdc.enable(console=True, data=True)
"""


def _target(fields: dict[str, Any], profile: Profile, names: list[str], where: Where) -> str:
    if "target" in fields:
        written = values.fold(values.text(fields["target"], where))
        return values.choice(written, where, names, "strip or layout")
    choices = [entry[0] for entry in profile.sections.get("layouts", ())]
    choices = choices or list(profile.strips or profile.all_strips)
    if len(choices) > 1:
        raise where.error(f"missing; say which gets the pixels: {', '.join(map(show, choices))}")
    return choices[0]


def _value(key: str, value: object, pixels: Any, profile: Profile, where: Where) -> Any:
    if key == "multicast":
        return values.flag(value, where)
    if key == "on_loss":
        return values.choice(value, where, ON_LOSS)
    if key == "effect":
        return Catalog(profile).read_effect(value, pixels, where)
    if key in network.KEYS:
        return network.read(key, value, where)
    return values.integer(value, where, *RECEIVER_LIMITS.get(key, ()))


def _check_together(data: dict[str, Any], profile: Profile, where: Where) -> None:
    on_loss = data.get("on_loss", "effect" if "effect" in data else "hold")
    for key, needs in (("effect", "effect"), ("fade_ms", "fade")):
        if key in data and on_loss != needs:
            raise (where / key).error(f'is used only with on_loss = "{needs}"; set that')
    network.check_together(data, where)
    if data["protocol"] != "adalight" and not profile.board.wifi and "bind" not in data:
        (where / "protocol").warn(
            f"{profile.board.title} has no Wi-Fi; "
            'choose a board such as "pico-w", or protocol = "adalight", over USB'
        )


def validate(table: object, profile: Profile, where: Where) -> network.Settings:
    network.refuse_password(table, where)
    fields = values.table(table, where, [*_COMMON, *_KEYS["e131"]])
    protocol = values.choice(
        fields.get("protocol", "ddp"), where / "protocol", [*PROTOCOLS, *_OTHER_NAMES], "protocol"
    )
    protocol = _OTHER_NAMES.get(protocol, protocol)
    every = shapes(profile)
    target = _target(fields, profile, list(every), where / "target")
    data = network.Settings(protocol=protocol, target=target)
    for key, value in fields.items():
        if key not in (*_COMMON, *_KEYS[protocol]):
            raise (where / key).error(f"means nothing to {protocol}; remove it, or set protocol")
        if key not in data:
            data[key] = _value(key, value, every[target], profile, where / key)
    _check_together(data, profile, where)
    data.set_secrets_aside()
    with where.checking():
        settings = {key: data[key] for key in _UNIVERSES if key in data}
        _MODULES[protocol].Decoder(every[target], **settings)
    return data


def board_files(profile: Profile, implementation: str) -> dict[str, bytes]:
    """The Wi-Fi password, or what opens CircuitPython's second serial port."""
    data = profile.sections["receiver"]
    where = Where(str(profile.path), ("receiver",), profile.warnings)
    if data["protocol"] == "adalight":
        return {"boot.py": _BOOT} if implementation.lower() == "circuitpython" else {}
    return network.password_files(data, profile, where)
