"""Private. The UDP port that DDP, E1.31 and Art-Net come through."""

from .. import _platform
from .._base.clock import sleep_ms

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_LARGEST = 1472  # What fits in one Ethernet frame.
_IPPROTO_IP = 0  # The Unix port lacks the name.
_EVERY = "0.0.0.0"
_REFUSALS_SHOWN = 4


def host_address(bind: "str | None") -> "str | None":
    """The address to listen on if this is a PC, simulating a board or not. None on a board."""
    if _platform.chip() != "pc" and not _platform.on_cpython:
        return None
    try:
        import socket
    except ImportError:
        return None
    return getattr(socket, "HOST_ADDRESS", bind or "127.0.0.1")  # The simulator has its own.


def _address_toward(sockets: "Any", peer: str) -> str:
    """The address at which `peer` reaches this computer, or `_EVERY` if that cannot be told."""
    if hasattr(sockets, "address_toward"):  # The simulator has its own.
        return sockets.address_toward(peer)
    if _platform.on_cpython and hasattr(sockets.socket, "getsockname"):
        with sockets.socket(sockets.AF_INET, sockets.SOCK_DGRAM) as probe:
            probe.connect((peer, 1))  # This chooses a route, and sends nothing.
            return probe.getsockname()[0]
    if peer.startswith("127."):
        return "127.0.0.1"
    found = _EVERY
    for interface in _interfaces():
        address, mask = interface.ifconfig()[:2]
        if address != _EVERY:
            parts = zip(address.split("."), mask.split("."))
            if _is_in(peer, [(int(own) & int(bits), int(bits)) for own, bits in parts]):
                return address
            found = address if found == _EVERY else found
    return found


def _interfaces() -> "list[Any]":
    """MicroPython's network interfaces that are turned on."""
    try:
        import network
    except ImportError:  # The Unix port.
        return []
    # An ESP keeps no such list, and a Pico W leaves its radio out of it.
    if hasattr(network, "route") and network.route():
        return [interface for interface in network.route() if interface.active()]
    try:  # Without arguments, `LAN` gives the one that has been set up.
        if network.LAN().active():
            return [network.LAN()]
    except (AttributeError, TypeError):
        pass
    if not hasattr(network, "WLAN"):
        return []
    radios = network.WLAN(network.STA_IF), network.WLAN(network.AP_IF)
    return [radio for radio in radios if radio.active()]


class Udp:
    """One socket, on MicroPython, CircuitPython or a PC.

    `sockets` is the `socket` module, or CircuitPython's pool. `read` is a transport's, as
    receiver.py describes.
    """

    def __init__(self, sockets: "Any", address: str, port: int) -> None:
        self.sockets, self._address, self._port = sockets, address, port
        self._socket: "Any" = None
        self._poll: "Any" = None
        self._groups: "Any" = ()
        self._interface = self._peer = None
        self.data: "Any" = b""
        self.sender = ""

    def open(self) -> None:
        self.close()
        sockets = self.sockets
        self._socket = port = sockets.socket(sockets.AF_INET, sockets.SOCK_DGRAM)
        try:
            port.bind(self._resolve(self._address))
        except OSError as error:
            self.close()
            raise OSError(
                f"cannot listen on {self._address}:{self._port} ({error}); "
                + "stop what uses that port, or set another"
            )
        port.setblocking(False)
        if hasattr(port, "recvfrom_into"):
            self.data = bytearray(_LARGEST)
        else:
            import select

            self._poll = select.poll()
            self._poll.register(port, select.POLLIN)

    def _resolve(self, address: str) -> "Any":
        if _platform.implementation == "micropython":  # Its Unix port takes no (host, port) tuple.
            return self.sockets.getaddrinfo(address, self._port)[0][-1]
        return address, self._port

    def join(self, universes: "Any", interface: "Any") -> int:
        """Joins E1.31's multicast groups, and returns how many there was room for."""
        self._groups, self._interface = universes, interface
        sockets, joined = self.sockets, 0
        own = bytes(int(part) for part in interface.split("."))
        if hasattr(sockets, "IP_ADD_MEMBERSHIP"):
            for universe in universes:
                group = bytes((239, 255, universe >> 8, universe & 255))
                try:
                    self._socket.setsockopt(_IPPROTO_IP, sockets.IP_ADD_MEMBERSHIP, group + own)
                except (OSError, ValueError):  # MicroPython 1.24.0 on an RP2 raises the second.
                    break
                joined += 1
        return joined

    def read(self, wait_ms: int) -> int:
        port = self._socket
        if port is None:
            sleep_ms(wait_ms)
            return -1
        try:
            if self._poll is None:
                port.settimeout(wait_ms / 1000)
                size, peer = port.recvfrom_into(self.data)
            else:
                for _ in self._poll.ipoll(wait_ms):
                    break
                else:
                    return -1
                # `recvfrom` allocates, but `readinto` would join datagrams and hide their sender.
                self.data, peer = port.recvfrom(_LARGEST)
                size = len(self.data)
        except OSError:
            return -1  # Nothing came. Windows also raises for a datagram that is too long.
        if not size and _platform.implementation == "micropython" and "esp32" in _platform.chip():
            self._reopen()  # That port takes an empty datagram for the end of the stream.
        elif peer != self._peer:
            self._peer = peer
            if isinstance(peer, tuple):
                self.sender = peer[0]
            else:
                self.sender = ".".join(str(part) for part in self.sockets.sockaddr(peer)[1])
        return size

    def _reopen(self) -> None:
        self.open()
        if self._groups:
            self.join(self._groups, self._interface)

    def answer(self, reply: "Any", at_our_port: bool) -> None:
        """Sends to the last sender: at its own port, or at the number of the one we listen on."""
        self._socket.sendto(reply, self._resolve(self.sender) if at_our_port else self._peer)

    def close(self) -> None:
        if self._socket is not None:
            self._socket.close()
        self._socket = self._poll = None


def parse_network(text: str) -> "list[tuple[int, int]]":
    """The value and mask of each byte of "192.168.1.20" or "192.168.1.0/24"."""
    parts = str(text).split("/")
    try:
        numbers = [int(part) for part in parts[0].split(".")]
        bits = int(parts[1]) if len(parts) == 2 else 32
    except ValueError:
        numbers, bits = [], 0
    in_range = len(numbers) == 4 and min(numbers) >= 0 and max(numbers) <= 255
    if not in_range or len(parts) > 2 or not 0 <= bits <= 32:
        raise ValueError(f"{text!r} is no address; use '192.168.1.20' or '192.168.1.0/24'")
    masks = [0xFF00 >> min(max(bits - 8 * i, 0), 8) & 255 for i in range(4)]
    return [(number & mask, mask) for number, mask in zip(numbers, masks)]


def _is_in(address: str, network: "list[tuple[int, int]]") -> bool:
    """Whether `address` is part of a `network` from `parse_network`."""
    parts = zip(address.split("."), network)
    return all(int(part) & mask == value for part, (value, mask) in parts)


class Network:
    """A transport that follows the network up and down, and hears only allowed senders.

    `groups` lists the universes to hear by multicast. The other arguments are those of `Receiver`,
    and receiver.py describes the methods.
    """

    def __init__(
        self,
        decoder: "Any",
        port: int,
        bind: "str | None",
        allow: "Any",
        wifi: "str | None",
        groups: "list[int]",
    ) -> None:
        if isinstance(allow, str):
            allow = (allow,)
        self._allow = None if allow is None else [parse_network(text) for text in allow]
        if bind is not None and any(mask != 255 for _, mask in parse_network(bind)):
            raise ValueError("bind takes one address, such as '0.0.0.0'")
        self._decoder, self._port, self._groups = decoder, port, groups
        self._bind, self._wifi = bind, wifi
        self._is_artnet = hasattr(decoder, "describe")
        self._station: "Any" = None
        self._refused: "list[str]" = []
        self._allowed = False
        self.data = b""
        self.sender: "str | None" = None

    def open(self) -> None:
        host = host_address(self._bind)
        # A PC is already on its network, and so is a board that has `bind` but no `wifi`, such as
        # one on Ethernet. Any other board listens once Wi-Fi is up, which `maintain` watches for.
        if host or (self._bind and not self._wifi and _platform.implementation == "micropython"):
            import socket

            address = host or self._bind or ""
            self._udp = Udp(socket, address, self._port)
            # A socket that is bound to one address hears no multicast group.
            self._listen(address, bytes(6), self._groups if address == _EVERY else [])
        else:
            from . import _wifi

            self._station = _wifi.create(self._wifi)
            self._udp = Udp(self._station.sockets, self._bind or _EVERY, self._port)

    def _listen(self, address: str, mac: bytes, groups: "list[int]") -> None:
        self._udp.open()
        self._address = address
        if self._is_artnet:
            self._decoder.describe(address, mac)
        print(f"listening on {address}:{self._port}")
        missed = groups[self._udp.join(groups, address) :]
        if missed:
            print(f"no multicast from universe {missed[0]} on; send those by unicast")

    def maintain(self, now_ms: int) -> None:
        station = self._station
        if station and station.changed(now_ms):
            self._udp.close()
            if station.address:
                self._listen(station.address, station.mac, self._groups)

    def read(self, wait_ms: int) -> int:
        udp = self._udp
        size = udp.read(wait_ms)
        if size <= 0:
            return size
        self.data = udp.data
        if udp.sender != self.sender:
            self.sender = udp.sender
            self._allowed = self._allows(udp.sender)
        return size if self._allowed else 0

    def _allows(self, sender: str) -> bool:
        """Whether `sender` is in `allow`. The first few that are not are named on the console."""
        if self._allow is None:
            return True
        if ":" not in sender and any(_is_in(sender, network) for network in self._allow):
            return True
        if sender not in self._refused and len(self._refused) < _REFUSALS_SHOWN:
            self._refused.append(sender)
            print(f"refused {sender}, which is not in `allow`")
        return False

    def answer(self, reply: "Any") -> None:
        try:
            if self._is_artnet:
                self._answer_poll(reply)
            else:
                self._udp.answer(reply, False)
        except OSError:
            pass  # The sender asks again.

    def _answer_poll(self, reply: "Any") -> None:
        """Art-Net's replies hold the node's address, and go to the port that all nodes share."""
        from .artnet import lacks_address, with_address

        udp, address = self._udp, self._address
        if address == _EVERY:
            address = _address_toward(udp.sockets, udp.sender)
            if lacks_address(reply):
                reply = with_address(reply, address)
        # On this same computer that port is our own socket, so the poller's takes its place.
        udp.answer(reply, udp.sender != address)

    def close(self) -> None:
        self._station = None  # Otherwise `maintain` would open the port again.
        self._udp.close()
