"""Reads `[time]` into the data that `sk6812.timekeeper.open_timekeeper` takes."""

import ipaddress
import re
from typing import Any

from .. import network, values
from ..model import Profile
from ..values import Where, show

_DEFAULT_SERVER = "pool.ntp.org", 123

_WIFI_KEYS = ("wifi", "password_file", "open_network")
_HOST_NAME = re.compile(r"(?=.{1,253}$)([a-z0-9_-]{1,63}\.)*[a-z0-9_-]{1,63}")


def _with_usual_keys(table: object, where: Where) -> dict[str, Any]:
    """The table, in which other programs' words for `zone` and `server` are taken too."""
    other_words = {word: key for key, words in network.TIME_WORDS.items() for word in words}
    fields = values.table(table, where, ["zone", "server", *_WIFI_KEYS, *other_words])
    for word in sorted(fields.keys() & other_words):
        if (key := other_words[word]) in fields:
            raise (where / word).error(f"repeats the key {key}; remove one of them")
        fields[key] = fields.pop(word)
    return fields


def _server(value: object, where: Where) -> tuple[str, int]:
    text = re.sub(r"^(s?ntp|udp)://|/$", "", values.text(value, where).lower())
    if "@" in text:  # Not shown, as it may hold a password.
        raise where.error("takes no login; give the server's name or address")
    host, _, port = text.partition(":")
    host = host.removesuffix(".")
    if text.count(":") > 1 or "/" in text or not _HOST_NAME.fullmatch(host):
        raise where.error(
            f'{show(text)} is no name or IPv4 address; write it like "ntp.example.org", '
            '"192.168.1.1" or "192.168.1.1:123"'
        )
    if host == "localhost" or re.fullmatch(r"[\d.]+", host):
        host = network.read_address(host, where, networks=False)
        address = ipaddress.IPv4Address(host)
        if address.is_multicast or address.is_unspecified or address.is_reserved:
            raise where.error(f"{host} is not one computer; give the server's own address")
    elif host.endswith(".local"):
        where.warn("the board asks DNS, which seldom knows a .local name; give the address")
    return host, values.integer(port, where, 1, 65535) if port else _DEFAULT_SERVER[1]


def _joiner(profile: Profile) -> str | None:
    """The other table that names a network, and so brings its password."""
    names = ("lamp", "receiver")
    return next((name for name in names if "wifi" in profile.sections.get(name, {})), None)


def _settle_network(data: dict[str, Any], profile: Profile, where: Where) -> None:
    board, joiner = profile.board, _joiner(profile)
    if not board.wifi:
        for key in data.keys() & {"wifi", "server"}:
            raise (where / key).error(
                f'{board.title} has no Wi-Fi; remove this key, or choose a board like "pico-w"'
            )
        where.warn(
            f"{board.title} has no Wi-Fi, so it only follows daylight saving; "
            "set its clock after each loss of power, with mpremote rtc --set"
        )
        data["server"] = None, _DEFAULT_SERVER[1]
    elif joiner:
        name = profile.sections[joiner]["wifi"]
        if data.setdefault("wifi", name) != name:
            raise (where / "wifi").error(
                f"[{joiner}] names another network, and a board joins only one; remove this key"
            )
        if data.keys() & {"password_file", "open_network"}:
            where.warn(f"the password is that of [{joiner}]; remove the Wi-Fi keys here")
    elif "wifi" not in data:
        where.warn('unless your code joins a network, the clock is not set; add wifi = "NAME"')
    network.check_together(data, where)
    data.setdefault("server", _DEFAULT_SERVER)


def _warn_of_heap(profile: Profile, where: Where) -> None:
    lamp = profile.sections.get("lamp", {})
    if profile.board.chip != "rp2040" or "wifi" not in lamp:
        return
    if not lamp["spans"] and profile.layouts.keys() & lamp["zones"]:
        where.warn(
            f"{profile.board.title} has no heap for the clock or other effects beside this, "
            "a layout and the lamp's page; use a Pico 2 W, or move the Wi-Fi keys here and do "
            "without the page"
        )


def validate(table: object, profile: Profile, where: Where) -> network.Settings:
    from ..time_zones import compile_rules, read_zone

    if isinstance(table, str):
        raise where.error('expected a table; write [time], and below it zone = "Europe/Berlin"')
    network.refuse_password(table, where)
    fields = _with_usual_keys(table, where)
    if "zone" not in fields:
        raise (where / "zone").error('missing; add such as zone = "Europe/Berlin", or "UTC"')
    data = network.Settings(zone=read_zone(fields.pop("zone"), where / "zone"))
    data["rules"] = compile_rules(data["zone"])
    for key, value in fields.items():
        place = where / key
        data[key] = _server(value, place) if key == "server" else network.read(key, value, place)
    _settle_network(data, profile, where)
    if "receiver" in profile.sections and not profile.sections.keys() & {"lamp", "player"}:
        where.warn("the lamp and the player keep time, but the receiver does not")
    _warn_of_heap(profile, where)
    data.set_secrets_aside()
    return data


def server_names(profile: Profile | None) -> list[str]:
    """The time servers that a board with this profile may look up."""
    named = profile.sections.get("time", {}).get("server", ()) if profile else ()
    return [name for name in (_DEFAULT_SERVER[0], *named[:1]) if name]


def board_files(profile: Profile, implementation: str) -> dict[str, bytes]:
    """The Wi-Fi password, unless another table brings it."""
    where = Where(str(profile.path), ("time",), profile.warnings)
    return (
        {} if _joiner(profile) else network.password_files(profile.sections["time"], profile, where)
    )
