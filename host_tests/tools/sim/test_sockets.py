"""The board's sockets and radio. Everything here stays on loopback."""

import errno
import socket
import time

import pytest

from sk6812_tools.sim import Simulator


@pytest.fixture
def sim():
    with Simulator(wifi=True) as sim:
        yield sim


@pytest.fixture
def peer():
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as peer:
        peer.bind(("127.0.0.1", 0))
        peer.settimeout(5)
        yield peer


class Recorder(socket.socket):
    """A host socket that notes what it is asked to do beyond itself, and does none of it."""

    calls = None

    def bind(self, *arguments):
        self.calls.append(("bind", *arguments))

    def _reach_out(self, *arguments):
        self.calls.append(("reach out", *arguments))
        return 0

    sendto = connect_ex = setsockopt = _reach_out


@pytest.fixture
def host_calls(monkeypatch):
    monkeypatch.setattr(Recorder, "calls", [])
    monkeypatch.setattr(socket, "socket", Recorder)
    monkeypatch.setattr(socket, "gethostbyname", Recorder.calls.append)
    return Recorder.calls


def udp(sim):
    sockets = sim.module("socket")
    return sockets.socket(sockets.AF_INET, sockets.SOCK_DGRAM)


@pytest.mark.parametrize("asked", ["0.0.0.0", "", "192.0.2.7"])
def test_every_bind_goes_to_loopback(sim, host_calls, asked):
    udp(sim).bind((asked, 4048))
    assert host_calls == [("bind", ("127.0.0.1", 4048))]


def test_bind_chooses_another_address(sk6812_sim, host_calls):
    sim = sk6812_sim.start(board="pico-w", bind="127.0.0.2").sim
    udp(sim).bind(("0.0.0.0", 4048))
    assert host_calls == [("bind", ("127.0.0.2", 4048))]


def test_a_port_for_administrators_moves_up_by_8000(sim, host_calls, monkeypatch, capsys):
    def bind(_, address):
        if address[1] != 8080:
            raise PermissionError(errno.EACCES, "Permission denied")
        host_calls.append(address)

    monkeypatch.setattr(Recorder, "bind", bind)
    udp(sim).bind(("0.0.0.0", 80))
    assert host_calls == [("127.0.0.1", 8080)]
    assert "127.0.0.1:8080" in capsys.readouterr().err
    with pytest.raises(PermissionError, match="denied"):
        udp(sim).bind(("0.0.0.0", 4048))


def test_on_loopback_nothing_reaches_further(sim, host_calls):
    port, sockets = udp(sim), sim.module("socket")
    for attempt in (
        lambda: port.sendto(b"x", ("192.0.2.7", 9)),
        lambda: port.connect(("192.0.2.7", 9)),
        lambda: sockets.getaddrinfo("name.invalid", 9),
    ):
        with pytest.raises(OSError, match="--bind"):
            attempt()
    port.setsockopt(sockets.IPPROTO_IP, sockets.IP_ADD_MEMBERSHIP, bytes(8))
    assert host_calls == []


def test_a_datagram_goes_out_and_its_answer_comes_back(sim, peer):
    port = udp(sim)
    port.settimeout(5)
    port.sendto("ping", peer.getsockname())
    data, address = peer.recvfrom(9)
    peer.sendto(b"pong", address)
    assert (data, port.recvfrom(9)) == (b"ping", (b"pong", peer.getsockname()))


def test_waiting_takes_real_time_and_timers_go_on(sim):
    port, ticks = udp(sim), []
    port.bind(("", 0))
    port.settimeout(0.25)
    sim.module("machine").Timer(period=100, callback=ticks.append)
    started_s = time.perf_counter()
    with pytest.raises(OSError) as timeout:
        port.recv(9)
    assert time.perf_counter() - started_s > 0.2
    assert (timeout.value.args[0], len(ticks)) == (110, 2)
    port.setblocking(False)
    with pytest.raises(OSError) as empty:
        port.recv(9)
    assert empty.value.args[0] == 11


def test_errors_have_the_boards_numbers_on_any_host(sim, monkeypatch):
    monkeypatch.setattr(errno, "EAGAIN", 35)  # As on macOS.
    port = udp(sim)
    port.setblocking(False)
    with pytest.raises(OSError) as empty:
        port.recv(9)
    assert empty.value.errno == sim.exec("from uerrno import EAGAIN")["EAGAIN"] == 11


def test_a_reset_closes_the_sockets(sim):
    port = udp(sim)
    sim.soft_reset()
    assert port.fileno() == -1


def test_an_asyncio_server_answers_a_client(sim):
    source = """
import asyncio
async def serve(reader, writer):
    writer.write((await reader.readline()).upper())
    await writer.drain()
    await writer.wait_closed()
async def main():
    async with await asyncio.start_server(serve, "0.0.0.0", 0) as server:
        reader, writer = await asyncio.open_connection(*server._listener._real.getsockname())
        await writer.awrite("light\\n")
        return await reader.readexactly(2), await reader.read()
answer = asyncio.run(asyncio.wait_for(main(), 5))
"""
    assert sim.exec(source)["answer"] == (b"LI", b"GHT\n")


@pytest.mark.parametrize(
    ("version", "active", "connected", "can_connect"),
    [
        ("1.24.0", [False, True], True, True),
        ("1.24.1", [True, False], True, True),
        ("1.26.0", [True, False], False, True),
        ("1.28.0", [True, False], False, False),
    ],
)
def test_a_pico_ws_active_follows_its_release(version, active, connected, can_connect):
    """From network_cyw43.c and cyw43_ctrl.c. test_pico_w.py compares 1.23 with the firmware."""
    source = """
import network, time
wlan = network.WLAN()
wlan.active(True)
active = [wlan.active()]
wlan.connect("home", "secret")
time.sleep(2)
wlan.active(False)
active.append(wlan.active())
connected = wlan.isconnected()
try:
    can_connect = wlan.connect("home", "secret") is None
except OSError:
    can_connect = False
"""
    with Simulator("rp2040", version, wifi=True) as sim:
        names = sim.exec(source)
    found = names["active"], names["connected"], names["can_connect"]
    assert found == (active, connected, can_connect)


@pytest.mark.parametrize(("board", "joined"), [("pico-w", 3), ("esp32-devkitc", 1010)])
def test_the_radio_joins_after_a_while_and_has_the_hosts_address(sk6812_sim, board, joined):
    source = """
        import network, time
        wlan = network.WLAN(network.STA_IF)
        wlan.active(True)
        wlan.connect("home", "secret")
        log = [wlan.isconnected(), wlan.ifconfig()[0]]
        time.sleep(2)
        log += wlan.status(), wlan.ifconfig()[0], wlan is network.WLAN()
    """
    log = sk6812_sim.exec(source, board=board).globals["log"]
    assert log == [False, "0.0.0.0", joined, "127.0.0.1", True]
