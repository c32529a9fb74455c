"""The keys that `[receiver]`, `[lamp]` and `[time]` share: Wi-Fi, its password, who may connect."""

import ipaddress
import os
import re
import unicodedata
from collections.abc import Sequence
from typing import Any

from sk6812.host import PASSWORD_FILE, PASSWORD_VARIABLE

from ..decoding import decode_text
from ..errors import InputError
from . import values
from .model import Profile
from .values import Where, show

KEYS = ("wifi", "password_file", "open_network", "allow", "bind")
# What people write for the keys of [time].
TIME_WORDS = {"zone": ("timezone", "tz"), "server": ("ntp", "ntp_server", "time_server")}

_SECRET = re.compile(r"pass|pwd|psk|secret|^pw$|key$", re.IGNORECASE)
_ASIDE = ("password_file", "open_network", "mqtt_password_file")
_MOST_ALLOWED = 64
_LARGEST_PASSWORD_FILE = 1000


class Settings(dict[str, Any]):
    """The items go to the board. Where a password comes from does not, as it may be mistaken for
    the password itself. Those keys are in `aside`."""

    aside: dict[str, Any]

    def set_secrets_aside(self) -> None:
        self.aside = {key: self.pop(key) for key in _ASIDE if key in self}


def _remedy(key: str, variable: str) -> str:
    return f"name a file that holds it with {key}, or set {variable}"


def refuse_password(table: object, where: Where) -> None:
    for key, value in table.items() if isinstance(table, dict) else ():
        if _SECRET.search(key) and not values.match(key, _ASIDE):
            remedy = _remedy("password_file", PASSWORD_VARIABLE)
            if "mqtt" in key.lower():
                remedy = "name a file that holds it with mqtt_password_file"
            raise (where / key).error(f"a profile must hold no password; {remedy}")
        refuse_password(value, where / key)


def _home_of(key: str, value: object) -> str | None:
    """Where a key about the time or Wi-Fi belongs, for a table that does not know it."""
    is_place = isinstance(value, str) and ("/" in value or value.upper() == "UTC")
    if values.match(key, (*TIME_WORDS["zone"], "utc_offset", *["zone", "time"] * is_place)):
        return 'the time zone has a table of its own; add [time] with zone = "Europe/Berlin"'
    if values.match(key, TIME_WORDS["server"]):
        return 'NTP has a table of its own; add [time] with a zone, and server = "..." if need be'
    if values.match(key, ("wifi", "password_file", "open_network")):
        return 'to set the clock, put wifi = "NAME" under [time]; [lamp] and [receiver] take it too'
    return None


def refuse_misplaced(table: object, where: Where, known: Sequence[str]) -> None:
    """Points from a key that is not `known` here to the table that takes it."""
    for key, value in table.items() if isinstance(table, dict) else ():
        if not values.match(key, known) and (home := _home_of(key, value)):
            raise (where / key).error(f"unknown key; {home}")


def read_address(value: object, where: Where, networks: bool) -> str:
    text = values.text(value, where)
    try:
        if networks and "/" in text:
            return str(ipaddress.IPv4Network(text, strict=False))
        return str(ipaddress.IPv4Address("127.0.0.1" if text.lower() == "localhost" else text))
    except ValueError:
        examples = '"192.168.1.20"' + ' or "192.168.1.0/24"' * networks
        raise where.error(f"{show(text)} is no IPv4 address; write it like {examples}") from None


def _allow(value: object, where: Where) -> list[str]:
    listed = value.replace(",", " ").split() if isinstance(value, str) else value
    listed = values.items(listed, where)
    if not 1 <= len(listed) <= _MOST_ALLOWED:
        raise where.error(
            f"{len(listed)} senders; list 1 to {_MOST_ALLOWED}, or remove the key to hear all"
        )
    return [read_address(item, where, networks=True) for item in listed]


def _warn_of_hidden(text: str, what: str, where: Where) -> None:
    """A network takes these bytes as they are, so they are kept. But they are seldom meant."""
    if text != text.strip(" "):
        found = "begins or ends with a space"
    elif any(c != " " and unicodedata.category(c) in ("Zs", "Cc", "Cf") for c in text):
        found = "holds an invisible character, such as a no-break space"
    elif not unicodedata.is_normalized("NFC", text):
        found = "holds an accent that is stored apart from its letter"
    elif len(text) > 1 and text[0] == text[-1] and text[0] in "\"'":
        found = "begins and ends with a quote"
    else:
        return
    where.warn(f"{what} {found}, which is kept; if the board cannot join, type it again without")


def read(key: str, value: object, where: Where) -> Any:
    """The value of one of `KEYS`, or of another that names a password's file."""
    if key == "open_network":
        return values.flag(value, where)
    if key == "allow":
        return _allow(value, where)
    if key == "bind":
        return read_address(value, where, networks=False)
    if key == "wifi":
        # Not trimmed, as a name may end in a space. Not shown, as it may be a misplaced password.
        if not isinstance(value, str) or not 1 <= len(value.encode()) <= 32:
            raise where.error("expected the network's name in quotes, of 1 to 32 bytes")
        _warn_of_hidden(value, "the name", where)
        return value
    if not isinstance(value, str) or not value.strip():
        raise where.error('expected the name of a file in quotes, such as "wifi.txt"')
    return value.strip()


def check_together(data: dict[str, Any], where: Where) -> None:
    for key in ("password_file", "open_network"):
        if data.get(key) and "wifi" not in data:
            raise (where / "wifi").error(f"missing; {key} needs the network's name")
    if data.get("open_network") and "password_file" in data:
        raise (where / "password_file").error("an open network has no password; remove one key")


def read_password(
    data: Settings, key: str, variable: str, what: str, profile: Profile, where: Where
) -> str:
    """The lines that are not blank in the file that `key` names, or else in `variable`.

    No error quotes the file or its name, as either may be the password.
    """
    if key in data.aside:
        try:
            with (profile.path.parent / os.path.expanduser(data.aside[key])).open("rb") as file:
                text = decode_text(file.read(_LARGEST_PASSWORD_FILE))
        except (OSError, ValueError) as error:
            reason = error.strerror if isinstance(error, OSError) else "not text"
            raise (where / key).error(
                f"cannot read that file ({reason}); give its path from the profile's folder"
            ) from None
    elif variable in os.environ:
        text = os.environ[variable]
    else:
        raise where.error(f"there is no {what} password; {_remedy(key, variable)}")
    return "\n".join(line for line in re.split(r"[\r\n]", text) if line.strip())


def password_files(data: Settings, profile: Profile, where: Where) -> dict[str, bytes]:
    """The file in which a board finds its Wi-Fi password, if it joins a network."""
    if "wifi" not in data:
        return {}
    if data.aside.get("open_network"):
        return {PASSWORD_FILE: b""}
    password = read_password(data, "password_file", PASSWORD_VARIABLE, "Wi-Fi", profile, where)
    source = "password_file" if "password_file" in data.aside else PASSWORD_VARIABLE
    encoded = password.encode(errors="surrogateescape")
    if not 8 <= len(encoded) <= 64 or "\n" in password:
        raise InputError(
            f"{where}: {source} must hold only the password, of 8 to 64 characters; "
            "for a network without one, set open_network = true"
        )
    _warn_of_hidden(password, f"the password in {source}", where)
    return {PASSWORD_FILE: encoded}
