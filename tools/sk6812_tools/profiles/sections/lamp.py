"""Reads `[lamp]` into the data that `sk6812.lamp.open_lamp` takes."""

import re
import unicodedata
from typing import Any

from sk6812.host import MOST_ZONES, MQTT_PASSWORD_FILE, source_names

from .. import network, values
from ..catalog import read_catalog
from ..model import Profile
from ..values import Where, show

_KEYS = (
    *("name", "zones", "button", "start", "fade_ms", "file", *network.KEYS),
    *("hosts", "port", "ddp_port", "mqtt", "mqtt_user", "mqtt_password_file"),
)
_MQTT_VARIABLE = "SK6812_MQTT_PASSWORD"
_MQTT_PORT = 1883
_LONGEST_NAME = 32
_MOST_HOSTS = 8
_LONGEST_LOGIN = 256


def _line(value: object, where: Where, longest: int) -> str:
    text = unicodedata.normalize("NFC", values.text(value, where))
    if not 1 <= len(text) <= longest or any(unicodedata.category(c) == "Cc" for c in text):
        raise where.error(f"expected one line of 1 to {longest} characters")
    return text


def _hostname(name: str) -> str:
    """The name as a network takes it: "Küche Süd" becomes "kuche-sud"."""
    letters = unicodedata.normalize("NFKD", name.casefold()).encode("ascii", "ignore").decode()
    return "-".join(re.findall(r"[a-z0-9]+", letters.replace("'", "")))[:30].strip("-") or "lamp"


def _words(value: object, where: Where) -> list[Any]:
    return value.replace(",", " ").split() if isinstance(value, str) else values.items(value, where)


def _hosts(value: object, where: Where) -> list[str]:
    hosts = [values.text(item, where).lower().rstrip(".") for item in _words(value, where)]
    if len(hosts) > _MOST_HOSTS:
        raise where.error(f"{len(hosts)} names; the most is {_MOST_HOSTS}")
    for host in hosts:
        if not re.fullmatch(r"[a-z0-9_.-]{1,253}", host):
            raise where.error(f'{show(host)} is no host name; write it like "desk.example.org"')
    return hosts


def _broker(value: object, where: Where) -> tuple[str, int]:
    text = re.sub(r"(?i)^(mqtt|tcp)://|/$", "", values.text(value, where))
    if "@" in text:  # Not shown, as it may hold a password.
        raise where.error("takes no login; use mqtt_user and mqtt_password_file")
    if "://" in text:
        raise where.error("the lamp speaks plain MQTT only; give the broker's address and port")
    host, _, port = text.partition(":")
    if re.search("[a-zA-Z]", host) and host.lower() != "localhost":
        raise where.error(
            f"{show(host)} is a name, and looking one up would stall the light; "
            'give the broker\'s address, such as "192.168.1.5"'
        )
    address = network.read_address(host, where, networks=False)
    return address, values.integer(port, where, 1, 65535) if port else _MQTT_PORT


def _button(value: object, profile: Profile, where: Where) -> int:
    board = profile.board
    pin = board.resolve(value, where)
    if pin in board.reserved:
        raise where.error(f"GPIO {pin} is reserved: it {board.reserved[pin]}; choose another pin")
    if pin not in (*board.pins, *board.input_only):
        raise where.error(f"{board.title} does not bring out GPIO {pin}; choose another pin")
    for name, strip in profile.all_strips.items():
        if pin in (*strip.pins, strip.options.get("power_pin")):
            raise where.error(f"GPIO {pin} already serves strip {show(name)}; choose another pin")
    if pin in board.input_only:
        where.warn(f"GPIO {pin} has no pull-up; add 10 kΩ from it to 3.3 V")
    return pin


def _value(key: str, value: object, profile: Profile, where: Where) -> Any:
    match key:
        case "name":
            return _line(value, where, _LONGEST_NAME)
        case "mqtt_user":
            return _line(value, where, _LONGEST_LOGIN)
        case "start":
            if isinstance(value, bool):
                return "on" if value else "off"
            return values.choice(value, where, ("last", "on", "off"))
        case "fade_ms":
            return values.integer(value, where, 0, 3_600_000)
        case "port" | "ddp_port":
            return values.integer(value, where, 1, 65535)
        case "button":
            return _button(value, profile, where)
        case "hosts":
            return _hosts(value, where)
        case "mqtt":
            return _broker(value, where)
    return network.read(key, value, where)


def _zones(value: object, profile: Profile, where: Where) -> tuple[list[str], list[str]]:
    """The zones, and the strips beneath them. By default, each that no layout is made of."""
    layouts = profile.sections.get("layouts", ())
    sources = {name: source_names(kind, of) for name, kind, of, _ in layouts}
    if value is None:
        used = {name for names in sources.values() for name in names}
        strips = [] if sources and not profile.strips else profile.strips or profile.all_strips
        zones = [name for name in (*strips, *sources) if name not in used]
    else:
        known = [*profile.all_strips, *sources]
        listed = [value] if isinstance(value, str) else values.items(value, where)
        names = [values.fold(values.text(name, where)) for name in listed]
        zones = [values.choice(name, where, known, "strip or layout") for name in names]
    if len(set(zones)) < len(zones):
        raise where.error("a zone is named twice; name each once")
    if not 1 <= len(zones) <= MOST_ZONES:
        raise where.error(f"{len(zones)} zones; list 1 to {MOST_ZONES} in zones = [...]")
    beneath = list(zones)
    for name in beneath:
        beneath += [source for source in sources.get(name, ()) if source not in beneath]
    return zones, [name for name in beneath if name not in sources]


def _spans(zones: list[str], profile: Profile) -> dict[str, tuple[str, int, int]]:
    """The strip, start and count of each zone that is a layout, if all those are plain segments."""
    spans = {}
    for name, kind, source, options in profile.sections.get("layouts", ()):
        if name in zones:
            if kind != "segment" or options.get("step", 1) != 1 or source in profile.layouts:
                return {}
            spans[name] = source, options["start"], len(profile.layouts[name])
    return spans


def _has_matrix(zones: list[str], profile: Profile) -> bool:
    """Whether the lamp offers the clock."""
    return any(hasattr(profile.layouts.get(zone), "height") for zone in zones)


def _warn_of_heap(data: dict[str, Any], profile: Profile, where: Where) -> None:
    board = profile.board
    if "wifi" not in data or board.chip != "rp2040":
        return
    sources = [profile.own_files[name].source for name in data.get("modules", {}).values()]
    if any(b"sk6812.pattern" in source for source in sources):
        (where / "file").warn(
            f"{board.title} has too little heap for patterns beside its network, and will refuse "
            "them; use a Pico 2 W, or write the effect as a class"
        )
    if not data["spans"] and profile.layouts.keys() & data["zones"]:
        clock = ", and none for the clock" * _has_matrix(data["zones"], profile)
        where.warn(
            f"with layouts other than segments, {board.title} has little heap for effects{clock}"
        )


def _check_together(data: dict[str, Any], profile: Profile, where: Where) -> None:
    network.check_together(data, where)
    for key, needed in (("mqtt_user", "mqtt"), ("mqtt_password_file", "mqtt_user")):
        if key in data and needed not in data:
            raise (where / needed).error(f"missing; {key} needs it")
    if "wifi" in data and not profile.board.wifi:
        raise (where / "wifi").error(
            f'{profile.board.title} has no Wi-Fi; remove this key, or choose a board like "pico-w"'
        )


def validate(table: object, profile: Profile, where: Where) -> network.Settings:
    network.refuse_password(table, where)
    network.refuse_misplaced(table, where, _KEYS)
    fields = values.table(table, where, _KEYS)
    zones, strips = _zones(fields.pop("zones", None), profile, where / "zones")
    data = network.Settings(name="Lamp", zones=zones, strips=strips)
    data["spans"] = _spans(zones, profile)
    if "file" in fields:
        catalog = read_catalog({"file": fields.pop("file")}, profile, where)
        for name in catalog.ready():
            catalog.choose(name, where / "file")
        if not catalog.modules:
            (where / "file").warn(
                "it has no effect that plays as it is; put @pattern above a pattern's function"
            )
        data["modules"] = catalog.modules
    for key, value in fields.items():
        data[key] = _value(key, value, profile, where / key)
    _check_together(data, profile, where)
    if _has_matrix(zones, profile):
        profile.media_effects.add("clock")
    _warn_of_heap(data, profile, where)
    data["hostname"] = _hostname(data["name"])
    data.set_secrets_aside()
    return data


def mqtt_files(profile: Profile) -> dict[str, bytes]:
    """The broker's password, if the profile has a lamp that logs in."""
    data = profile.sections.get("lamp", {})
    if "mqtt_user" not in data:
        return {}
    where = Where(str(profile.path), ("lamp",), profile.warnings)
    text = network.read_password(data, "mqtt_password_file", _MQTT_VARIABLE, "MQTT", profile, where)
    password = text.encode(errors="surrogateescape")
    if len(password) > _LONGEST_LOGIN or "\n" in text:
        raise where.error(f"the MQTT password must be one line of up to {_LONGEST_LOGIN} bytes")
    return {MQTT_PASSWORD_FILE: password}


def board_files(profile: Profile, implementation: str) -> dict[str, bytes]:
    """The passwords."""
    data = profile.sections["lamp"]
    where = Where(str(profile.path), ("lamp",), profile.warnings)
    if "wifi" not in data:
        if "mqtt" in data or "button" not in data:
            where.warn('on a board, no network can reach this lamp; add wifi = "NAME"')
        return {}
    if profile.sections.get("receiver", {}).get("wifi", data["wifi"]) != data["wifi"]:
        raise (where / "wifi").error("[receiver] names another network; a board joins only one")
    return network.password_files(data, profile, where) | mqtt_files(profile)
