"""The Pico W's firmware, with its own radio driver and lwIP, on a network that is only in memory.

Starting the radio is nearly all of the cost, so most tests share one board that has joined.
"""

import contextlib
import select
import textwrap
from unittest import mock

import pytest

from sk6812_tools.sim import Simulator
from support.board import EmulatedBoard, SimulatedBoard
from support.effort import THOROUGH
from support.firmware import boot, image_path
from support.packets import ART_POLL, ddp, ddp_query, on_wire, picture
from support.senders import COUNT, SENDERS, loopback_socket

pytestmark = pytest.mark.firmware

IMAGE = "mp1.23_w"
NAME, PASSWORD, ADDRESS = "home", "correct horse", "192.0.2.40"
PORTS = {"ddp": 4048, "e131": 5568, "artnet": 6454}
OUTSIDE = "203.0.113.7"  # RFC 5737 keeps it for examples.
RETRY_MS = 15_000 if THOROUGH else 500  # The first is the library's own.

PRELUDE = """
import network, socket, time
wlan = network.WLAN(network.STA_IF)

def statuses():
    seen = [wlan.status()]
    while seen[-1] != network.STAT_GOT_IP:
        time.sleep_ms(1)
        if (status := wlan.status()) != seen[-1]:
            seen.append(status)
    return seen
"""
JOIN = f"""
wlan.active(True)
wlan.connect({NAME!r}, {PASSWORD!r})
steps = statuses()
"""
# Seven strips take their state machines before the radio takes its own. Two of them stay open.
SETUP = f"""
from sk6812 import Strip
from sk6812.stream import _wifi
from sk6812.stream.receiver import Receiver
{"" if THOROUGH else f"_wifi._RETRY_MS = {RETRY_MS}"}
short, long = Strip(2, 2), Strip(3, {COUNT})
spare = [Strip(pin, 1) for pin in range(4, 9)]
{PRELUDE}{JOIN}
first_steps = steps
for strip in spare:
    strip.deinit()
"""


@contextlib.contextmanager
def sockets_refused():
    """Fails if the host is asked for a socket or a name, or if rp2040py's bridge is made."""
    pytest.importorskip("rp2040py", reason="the 'emulate' extra is not installed")
    refuse = mock.Mock(side_effect=AssertionError("the virtual board reached for the real network"))
    with (
        mock.patch("rp2040py.external.cyw43.nat.NatBridge.__init__", refuse),
        mock.patch.multiple("socket", socket=refuse, getaddrinfo=refuse, gethostbyname=refuse),
    ):
        yield
    refuse.assert_not_called()


class Wireless(EmulatedBoard):
    def __init__(self):
        with sockets_refused():
            super().__init__(boot(IMAGE, {"sk6812_wifi.txt": PASSWORD}))
        self.air = self.device.air

    def start(self, code):
        self.device.start(textwrap.dedent(code))

    def prints(self, text, within_ms=2000):
        """Runs until the board prints `text`, and returns all that it printed up to there."""
        end_ns, received = self.device.now_ns + within_ms * 1e6, self.device.received
        self.device.run_until(lambda: text.encode() in received or self.device.now_ns > end_ns)
        before, found, _ = bytes(received).partition(text.encode())
        assert found, before
        del received[: len(before + found)]
        return before.decode()

    def receive(self, arguments):
        """Runs a receiver until the test ends."""
        self.start(f"Receiver({arguments}, multicast=False).run()")

    def listens(self, within_ms=2000):
        printed = self.prints("listening on ", within_ms)
        self.run_ms(5)
        return printed

    def shows(self, data):
        """Whether the short strip shows `data`, when it is sent by DDP."""
        wire = self.watch(2)
        self.air.send_udp(PORTS["ddp"], ddp(data))
        self.run_ms(40)
        return wire.frames == [on_wire(data)]


@pytest.fixture(scope="module")
def joined():
    board = Wireless()
    with sockets_refused():
        board.run(SETUP)
    return board


@pytest.fixture
def board(joined):
    """The shared board, at its prompt and on a network that has a name and a password."""
    point = joined.air.access_point
    point.name, point.password, point.on = NAME, PASSWORD, True
    joined.run("if not wlan.isconnected():" + textwrap.indent(JOIN, " "))
    joined.air.datagrams.clear()
    yield joined
    joined.device.drop_listeners()
    joined.device.enter_repl()


@pytest.fixture(scope="module")
def cold():
    """A board whose radio never starts."""
    board = Wireless()
    board.run(PRELUDE)
    return board


# Joining


def test_dhcp_gives_the_board_its_address(board):
    assert board.value("wlan.ifconfig()") == (ADDRESS, "255.255.255.0", "192.0.2.1", "192.0.2.1")
    assert (board.air.joined, board.air.board_address) == (True, ADDRESS)


def test_a_scan_finds_the_access_point_while_it_is_on(board):
    ((name, _, channel, rssi_dbm, security, _),) = board.value("wlan.scan()")
    assert (name, channel, rssi_dbm, security) == (b"home", 6, -50, 5)  # WPA2, and privacy.
    board.air.access_point.on = False
    assert board.value("wlan.scan()") == []


def test_an_open_network_is_joined_without_the_last_password(board):
    board.air.access_point.password = ""
    board.run(f"wlan.connect({NAME!r}, bssid=wlan.scan()[0][1]); time.sleep_ms(200)")
    assert board.value("wlan.isconnected()")


def test_the_radio_outlives_commands_that_are_cut_short(board):
    set_variable, set_name = 263 << 1 | 1, 26 << 1 | 1  # As `cyw43_ll_ioctl` numbers them.
    board.run(f"wlan.ioctl({set_variable}, bytearray(b'x')); wlan.ioctl({set_name}, bytearray(1))")
    board.run_ms(200)
    assert board.value("wlan.status() == network.STAT_NO_AP_FOUND")


def test_the_receiver_joins_loses_the_network_and_joins_again(board):
    board.run("wlan.disconnect()")
    board.receive(f"short, wifi={NAME!r}")
    assert "joining 'home'" in board.listens()
    assert board.shows(b"abcdef")

    board.air.access_point.on = False
    board.prints("Wi-Fi dropped")
    assert not board.shows(b"ghijkl")
    board.prints("no such network in range", 2 * RETRY_MS + 1000)

    board.air.access_point.on = True
    board.listens(2 * RETRY_MS + 1000)
    assert board.shows(b"mnopqr")


def test_the_receiver_names_a_wrong_password_and_keeps_trying(board):
    board.air.access_point.password = "battery staple"
    board.receive(f"short, wifi={NAME!r}")
    assert "listening" not in board.prints("the network refused the password", 2 * RETRY_MS + 1000)
    assert not board.air.joined
    board.air.access_point.password = PASSWORD
    board.listens(2 * RETRY_MS + 1000)
    assert board.shows(b"abcdef")


def test_the_receiver_turns_power_saving_off(board):
    board.run(f"wlan.config(pm=wlan.PM_PERFORMANCE); Receiver(short, wifi={NAME!r}).close()")
    assert board.value("wlan.config('pm') == wlan.PM_NONE")


@pytest.mark.skipif(not THOROUGH, reason="starts the radio twice more; set SK6812_THOROUGH=1")
def test_a_soft_reset_keeps_the_link_and_a_hard_one_ends_it():
    board = Wireless()
    board.run(PRELUDE + JOIN)
    board.device.soft_reset()
    assert board.run(PRELUDE + "print(wlan.isconnected())") == "True"
    board.device.hard_reset()
    assert not board.air.joined
    board.run(PRELUDE + JOIN)
    with pytest.raises(ConnectionRefusedError):
        board.air.connect(80)


# Pixels


def packets_of(sender, data):
    """The datagrams in which another implementation sends `data`, caught on loopback."""
    with loopback_socket() as port, sender(port.getsockname()[1]) as send:
        port.settimeout(60)
        send(data)
        packets = [port.recv(2000)]
        while data[-30:] not in b"".join(packets) or select.select([port], [], [], 0)[0]:
            packets.append(port.recv(2000))
    return packets


@pytest.mark.parametrize("name", SENDERS)
def test_other_senders_pixels_pass_through_lwip_to_the_pin(board, name):
    (protocol, sender), data = SENDERS[name], picture(COUNT, seed=len(name))
    packets, wire = packets_of(sender, data), board.watch(3)
    board.receive(f"long, {protocol!r}, wifi={NAME!r}")
    board.listens()
    for packet in packets:
        board.air.send_udp(PORTS[protocol], packet)
        board.run_ms(20)  # This firmware queues only one, so wait out a garbage collection.
    board.run_ms(50)
    assert wire.frames[-1] == on_wire(data)  # pyartnet begins with a black one.
    assert wire.check("any").verdict == "pass"


def test_a_burst_loses_all_but_its_first_datagram(board):
    board.run("port = socket.socket(socket.AF_INET, socket.SOCK_DGRAM); port.bind(('', 9))")
    for data in (b"first", b"second", b"third"):
        board.air.send_udp(9, data)
    board.run_ms(5)
    assert board.value("port.recvfrom(20)") == (b"first", ("192.0.2.1", 49152))
    assert "EAGAIN" in board.error("port.setblocking(False); port.recv(20)")
    board.run("port.close()")


@pytest.mark.parametrize("settings", [f"wifi={NAME!r}", "bind='0.0.0.0'"])
def test_artpoll_gets_the_boards_address(board, settings):
    board.receive(f"short, 'artnet', {settings}")
    board.listens()
    board.air.send_udp(6454, ART_POLL, sender="192.0.2.9")
    reply = board.air.receive_udp(timeout_ms=200)
    assert (reply.address, reply.port, reply.board_port) == ("192.0.2.9", 6454, 6454)
    assert reply.data[:16] == b"Art-Net\0\x00\x21" + bytes((192, 0, 2, 40)) + b"\x36\x19"


def test_only_an_allowed_sender_is_answered(board):
    board.receive(f"short, wifi={NAME!r}, allow='192.0.2.0/24'")
    board.listens()
    board.air.send_udp(4048, ddp_query(251), sender=OUTSIDE)
    board.prints(f"refused {OUTSIDE}")
    board.air.send_udp(4048, ddp_query(251), sender="192.0.2.9")
    reply = board.air.receive_udp(timeout_ms=200)
    assert (reply.address, reply.port) == ("192.0.2.9", 49152) and b'"status"' in reply.data


def test_the_board_can_answer_after_any_number_of_datagrams(board):
    """The driver may send only while an 8-bit credit differs from its own count of packets."""
    board.start("""
        port = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        port.bind(("", 7))
        try:
            while True:
                port.sendto(*port.recvfrom(20))
        finally:
            port.close()
    """)
    board.run_ms(10)
    for _ in range(260):
        board.air.send_udp(7, b"echo")
        assert board.air.receive_udp(timeout_ms=20).data == b"echo"


# State machines


def test_strips_that_were_opened_before_the_radio_still_show(board):
    wire = board.watch(2)
    board.run("short.fill(0x102030); short.show(); short.wait()")
    assert wire.frames == [b"\x20\x10\x30" * 2]


def test_seven_strips_show_beside_the_radio_and_an_eighth_is_refused(board):
    wires = [board.watch(pin) for pin in range(4, 9)]
    board.run("spare = [Strip(pin, 1) for pin in range(4, 9)]")
    refusal = board.error("Strip(9, 1)")
    board.run("""
        for level, strip in enumerate(spare, 1):
            strip.fill((level, 0, 0))
            strip.show()
        for strip in spare:
            strip.deinit()
    """)
    assert refusal.startswith("OSError: no PIO state machine is free")
    assert [wire.frames for wire in wires] == [[bytes((0, level, 0))] for level in range(1, 6)]
    with pytest.raises(ConnectionRefusedError):  # So the radio still works.
        board.air.connect(80)


def test_the_receiver_says_so_when_eight_strips_leave_the_radio_no_state_machine(cold):
    printed = cold.run(f"""
        from sk6812 import Strip
        from sk6812.stream.receiver import Receiver
        strips = [Strip(pin, 1) for pin in range(2, 10)]
        Receiver(strips[0], wifi={NAME!r}).step()
    """)
    assert printed.endswith("the radio did not start; leave it one PIO state machine")


# TCP


def test_the_board_serves_a_connection(board):
    """The request is larger than lwIP's window of 6400 bytes, and waits for it to open."""
    body = picture(2500)
    board.start("""
        server = socket.socket()
        server.bind(("", 80))
        server.listen(1)
        print("ready")
        client, peer = server.accept()
        time.sleep_ms(100)
        size = int(client.readline())
        client.write(peer[0] + "\\n")
        client.write(client.read(size)[-2000:])
        client.close()
        server.close()
    """)
    board.prints("ready")
    connection = board.air.connect(80, sender="192.0.2.9")
    connection.send(b"%d\n%s" % (len(body), body))
    assert connection.read_until(b"\n") == b"192.0.2.9\n"
    assert connection.read() == body[-2000:]
    connection.close()


def test_the_board_connects_to_a_host_by_its_name(board):
    board.air.names["broker.example"] = "198.51.100.3"
    board.start("""
        address = socket.getaddrinfo("broker.example", 1883)[0][-1]
        client = socket.socket()
        client.connect(address)
        client.write("ping")
        print(address, client.read())
        client.close()
    """)
    connection = board.air.accept(1883)
    assert connection.read(4) == b"ping"
    connection.send(b"pong")
    connection.close()
    assert connection.read() == b""
    assert board.device.finish() == "('198.51.100.3', 1883) b'pong'"


def test_nothing_leaves_the_process(board):
    with sockets_refused():
        board.run(f"""
            port = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
            port.sendto(b"hello", ({OUTSIDE!r}, 9999))
            port.close()
            client = socket.socket()
        """)
        assert board.error("socket.getaddrinfo('www.example.com', 80)") == "OSError: -2"
        assert "ECONNRESET" in board.error(f"client.connect(({OUTSIDE!r}, 443))")
    assert board.air.receive_udp(9999)[:2] == (b"hello", OUTSIDE)
    assert b"\3www\7example\3com\0" in board.air.receive_udp(53).data


# The simulator's `network`

BEFORE_THE_RADIO_STARTS = """
wlan.active(), wlan.status(), wlan.isconnected(), wlan.ifconfig()
wlan.connect("home")
wlan.scan()
wlan.PM_NONE, wlan.PM_PERFORMANCE, wlan.PM_POWERSAVE, wlan.SEC_OPEN, wlan.SEC_WPA_WPA2
sorted((name, getattr(network, name)) for name in dir(network) if name.isupper() and "_" in name)
network.WLAN() is wlan, network.WLAN(5) is network.WLAN(network.AP_IF)
network.country(), network.country("DE"), network.country(), network.country("XX")
network.country("DEU")
network.hostname("x" * 32), network.hostname()
network.hostname("x" * 33)
wlan.status("stations")
wlan.status("speed")
network.WLAN(network.AP_IF).status("rssi")
wlan.config()
wlan.config("pm", pm=1)
wlan.config("password")
wlan.config(speed=1)
wlan.config(mac=b"123456")
wlan.ipconfig("speed")
wlan.connect(None)
wlan.connect("home", 12345678)
wlan.connect("home", bssid=b"12")
"""
ONCE_JOINED = f"""
first_steps
wlan.active(), wlan.status(), wlan.isconnected(), network.route()
wlan.config("ssid"), wlan.config("security"), wlan.config("antenna"), len(wlan.config("mac"))
wlan.config(pm=wlan.PM_POWERSAVE), wlan.config("pm")
wlan.ipconfig("dhcp4"), wlan.ipconfig("has_dhcp4"), wlan.ipconfig("addr4") == wlan.ifconfig()[:2]
wlan.connect("home", "password", security=77)
wlan.active(False), time.sleep_ms(50), wlan.isconnected()
wlan.disconnect(), time.sleep_ms(50), wlan.active(), wlan.status()
wlan.ifconfig()[0] == "0.0.0.0"
wlan.connect({NAME!r}, {PASSWORD!r}), wlan.active(), statuses()
"""
ASK = """
for question in {!r}:
    try:
        print(question, "->", eval(question))
    except Exception as error:
        print(question, "raises", type(error).__name__, error.args[:1])
"""


def assert_simulated_alike(board, setup, questions):
    code = ASK.format(questions.strip().splitlines())
    with Simulator("rp2040", "1.23", wifi=True) as simulator:
        simulated = SimulatedBoard(simulator).run(setup + code)
    real = board.run(code)
    assert simulated.splitlines() == real.splitlines()
    assert "NameError" not in real


def test_the_simulator_answers_as_the_firmware_does_before_the_radio_starts(cold):
    assert_simulated_alike(cold, PRELUDE, BEFORE_THE_RADIO_STARTS)


def test_the_simulator_answers_as_the_firmware_does_once_joined(board):
    assert_simulated_alike(board, PRELUDE + JOIN + "first_steps = steps", ONCE_JOINED)


# The command


def test_emulate_runs_the_receiver_on_a_network_of_any_name(cli, tmp_path):
    profile = tmp_path / "profile.toml"
    profile.write_text(
        'board = "pico-w"\nstrips.desk = { pin = 2, count = 2 }\n'
        '[receiver]\nwifi = "Café 2.4"\npassword_file = "not read.txt"',
        encoding="utf-8",
    )
    options = "--app", "receiver", "--profile", profile, "--port", 0, "--seconds", 2.2
    outcome = cli("emulate", image_path(IMAGE), *options)
    assert outcome.code == 0 and f"listening on {ADDRESS}:4048" in outcome.out
