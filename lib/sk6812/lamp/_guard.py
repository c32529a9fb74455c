"""Private. Keeps web pages from elsewhere out, although the browser that shows them is let in."""

from ..stream._sockets import EVERY

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# What routers and mDNS add to a hostname. Nobody can register a name under these.
_LOCAL_DOMAINS = ("", ".local", ".lan", ".home", ".home.arpa", ".internal", ".localdomain")


def refusal(headers: "Any", address: str, hostname: str, hosts: "list[str]") -> "str | None":
    """Why a request with these `headers` is refused, or None.

    A foreign page can have its own name lead to the lamp, and `Host` then gives it away. If it uses
    the lamp's real address, `Origin` does. A browser always sends the first, and sends the second
    with every POST, PUT and WebSocket.
    """
    host, origin = headers.get("Host"), headers.get("Origin")
    if host is not None and not _is_ours(host.lower().split(":")[0], address, hostname, hosts):
        return "this is not one of the lamp's names; use its address, or add the name to `hosts`"
    if origin is not None and origin.lower().partition("://")[2] != (host or "?").lower():
        return "pages from elsewhere may not use the lamp"
    return None


def _is_ours(name: str, address: str, hostname: str, hosts: "list[str]") -> bool:
    name = name.rstrip(".")
    if name in (address, "localhost") or name in hosts:
        return True
    if address == EVERY and not name.strip("0123456789."):  # A PC has several addresses.
        return True
    return name.startswith(hostname) and name[len(hostname) :] in _LOCAL_DOMAINS


def is_browser(headers: "Any") -> bool:
    """Any page can make a browser GET an address with no `Origin`, but cannot disguise it."""
    return "Mozilla" in headers.get("User-Agent", "") or "Referer" in headers
