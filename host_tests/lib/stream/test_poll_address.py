"""The address in an ArtPollReply, when the receiver listens on every one."""

import socket
from types import SimpleNamespace

import pytest

from sk6812._pixels import Pixels
from sk6812.stream.receiver import Receiver
from sk6812_tools.sim import Simulator
from support import wireless
from support.packets import ART_POLL
from support.senders import HOST, free_port, loopback_socket


def addresses(reply):
    return {socket.inet_ntoa(reply[at : at + 4]) for at in (10, 207)}


@pytest.fixture
def only_loopback(monkeypatch):
    """Whatever address a socket asks for, it gets loopback."""
    bind = socket.socket.bind
    monkeypatch.setattr(socket.socket, "bind", lambda self, to: bind(self, (HOST, to[1])))


def poll(receiver, port):
    with loopback_socket() as poller:
        poller.settimeout(60)
        poller.sendto(ART_POLL, (HOST, port))
        while not receiver.decoder.packets:
            receiver.step()
        return poller.recv(500)


def test_a_pc_gives_the_address_that_faces_the_poller(only_loopback):
    port = free_port()
    with Receiver(Pixels(1, 3), "artnet", port=port, bind="0.0.0.0") as receiver:
        assert addresses(poll(receiver, port)) == {HOST}


def test_so_does_a_virtual_strip(only_loopback):
    port = free_port()
    with Simulator("rp2040", wifi=True) as sim:
        sim.host_address = "0.0.0.0"
        strip = sim.module("sk6812").Strip(2, 1)
        with sim.module("sk6812.stream.receiver").Receiver(strip, "artnet", port=port) as receiver:
            assert addresses(poll(receiver, port)) == {HOST}


def interface(address, active=True):
    return SimpleNamespace(active=lambda: active, ifconfig=lambda: (address, "255.255.255.0"))


def listed(*interfaces):
    """`network` as extmod/modnetwork.c has it."""
    return SimpleNamespace(route=lambda: list(interfaces))


def pico_w(*radios):
    """network_cyw43.c does not add its radio to that list."""
    return SimpleNamespace(route=list, WLAN=radios.__getitem__, STA_IF=0, AP_IF=1)


def esp32(*radios, lan=None):
    def get_lan():
        if lan is None:
            raise TypeError("'phy_addr' argument required")
        return lan

    return SimpleNamespace(LAN=get_lan, WLAN=radios.__getitem__, STA_IF=0, AP_IF=1)


OURS, ELSEWHERE = interface("192.0.2.40"), interface("198.51.100.7")
OFF, WAITING = interface("192.0.2.99", active=False), interface("0.0.0.0")


def reply_of_a_board(network, *description):
    air = wireless.Air()
    air.joined = True
    with Simulator("rp2040", wifi=True) as sim:
        sim.importer.factories["socket"] = lambda: wireless.Socket(air)
        sim.importer.factories["network"] = lambda: network
        strip = sim.module("sk6812").Strip(2, 1)
        receiver = sim.module("sk6812.stream.receiver").Receiver(strip, "artnet", bind="0.0.0.0")
        if description:
            receiver.decoder.describe(*description)
        air.deliver(ART_POLL, "192.0.2.1")
        receiver.step()
    ((reply, to),) = air.sent
    assert to == ("192.0.2.1", 6454)
    return reply


@pytest.mark.parametrize(
    ("network", "address"),
    [
        (listed(OFF, ELSEWHERE, OURS), "192.0.2.40"),
        (listed(WAITING, ELSEWHERE), "198.51.100.7"),
        (listed(), "0.0.0.0"),
        (pico_w(OURS, OFF), "192.0.2.40"),
        (esp32(lan=OURS), "192.0.2.40"),
        (esp32(OFF, OURS), "192.0.2.40"),
        (esp32(OURS, ELSEWHERE, lan=OFF), "192.0.2.40"),
    ],
    ids=["same network", "by a router", "none", "Pico W", "ESP32 LAN", "access point", "station"],
)
def test_a_board_asks_its_interfaces(network, address):
    assert addresses(reply_of_a_board(network)) == {address}


def test_an_address_that_the_program_gave_stays():
    assert addresses(reply_of_a_board(listed(OURS), "203.0.113.5")) == {"203.0.113.5"}
