"""`ntptime`, `requests`, `umqtt` and `ssl`, against servers of the test's own on loopback."""

import contextlib
import json
import random
import shutil
import socket
import ssl
import subprocess
import sys
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from types import ModuleType

import pytest

from sk6812_tools.sim import Simulator


@contextlib.contextmanager
def serving(converse, connections=1):
    """Yields a port. `converse(stream)` takes each connection, and its error fails the test."""
    errors = []

    def serve():
        try:
            for _ in range(connections):
                connection, _ = listener.accept()
                connection.settimeout(10)
                with connection, connection.makefile("rwb", 0) as stream:
                    converse(stream)
        except Exception as error:
            errors.append(error)

    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.settimeout(10)
        thread = threading.Thread(target=serve)
        thread.start()
        try:
            yield listener.getsockname()[1]
        finally:
            thread.join()
    assert errors == []


def test_write_and_readinto_take_sizes_as_on_the_unix_port(unix_port, capsys):
    rng = random.Random(0)
    bounds = [[rng.randrange(-1, 9) for _ in range(rng.randrange(3))] for _ in range(60)]
    source = f"""
import socket
s, buffer = socket.socket(), bytearray(4)
s.connect(socket.getaddrinfo(b"127.0.0.1", %d)[0][-1])
counts = [s.write("abcdef", *each) for each in {bounds}]
s.write(b"\\n")
print(counts, s.recv(1, socket.MSG_PEEK), s.readinto(buffer, 2), list(buffer), s.read())
"""
    with serving(lambda stream: stream.write(stream.readline()), 2) as port:
        with Simulator(wifi=True) as sim:
            sim.exec(source % port)
        assert capsys.readouterr().out.strip() == unix_port.run(source % port)


# The packets below are spelled out from the MQTT 3.1.1 standard.
CONNECT = b"\x10\x10\0\4MQTT\4\2\0\0\0\4lamp"
ACCEPTED = b"\x20\2\0\0"


def broker(*turns):
    """Each turn is the bytes that must come from the client, and the answer to them."""
    remaining = list(turns)

    def converse(stream):
        while remaining and (turn := remaining.pop(0)):  # None hangs up.
            heard = b""
            while len(heard) < len(turn[0]) and (more := stream.read(len(turn[0]) - len(heard))):
                heard += more
            assert heard == turn[0]
            stream.write(turn[1])

    return converse


@pytest.fixture
def mqtt(sk6812_sim):
    def run(source, *turns, kind="simple"):
        with serving(broker(*turns), 1 + turns.count(None)) as port:
            setup = f"from umqtt.{kind} import MQTTClient\nplace, log = ('127.0.0.1', {port}), []\n"
            return sk6812_sim.exec(setup + source, board="esp32-devkitc").globals["log"]

    return run


def test_umqtt_subscribes_publishes_and_hears(mqtt):
    source = """
client = MQTTClient("lamp", *place, user="u", password=b"p", keepalive=300)
client.set_callback(lambda *message: log.append(message))
client.set_last_will("w", "off", retain=True, qos=1)
log += client.connect(), client.check_msg()
client.subscribe(b"a/#", 1)
client.wait_msg()
client.publish("s", "x" * 200, retain=True)
client.publish("s", "é", qos=1)
client.ping()
client.wait_msg()
client.unsubscribe("a/#")
client.disconnect()
"""
    log = mqtt(
        source,
        (b"\x10\x1e\0\4MQTT\4\xee\1\x2c\0\4lamp\0\1w\0\3off\0\1u\0\1p", ACCEPTED),
        (b"\x82\x08\0\1\0\3a/#\1", b"\x90\3\0\1\1" + b"\x32\x89\1\0\3a/b\0\7" + b"r" * 130),
        (b"\x40\2\0\7", b""),
        (b"\x31\xcb\1\0\1s" + b"x" * 200, b""),
        (b"\x32\7\0\1s\0\2\xc3\xa9", b"\x30\4\0\1c!" + b"\x40\2\0\2"),
        (b"\xc0\0", b"\xd0\0"),
        (b"\xa2\7\0\3\0\3a/#", b"\xb0\2\0\3"),
        (b"\xe0\0", b""),
    )
    assert log == [0, None, (b"a/b", b"r" * 130), (b"c", b"!")]


def test_umqtt_raises_the_code_with_which_a_broker_refuses(mqtt):
    source = """
import umqtt.simple
try:
    MQTTClient("lamp", *place).connect()
except umqtt.simple.MQTTException as error:
    log += error.args
"""
    assert mqtt(source, (CONNECT, b"\x20\2\0\5")) == [5]


def test_the_robust_client_resumes_its_session_when_the_broker_hangs_up(mqtt):
    source = """
client = MQTTClient("lamp", *place)
client.set_callback(lambda *message: log.append(message))
client.connect()
client.wait_msg()
"""
    resumed = CONNECT.replace(b"\4\2", b"\4\0"), ACCEPTED + b"\x30\4\0\1c!"
    assert mqtt(source, (CONNECT, ACCEPTED), None, resumed, kind="robust") == [(b"c", b"!")]


class Echo(BaseHTTPRequestHandler):
    """Answers with what it was asked. A path that is a number redirects with that status."""

    def answer(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        if self.headers.get("Transfer-Encoding"):
            while not body.endswith(b"0\r\n\r\n"):
                body += self.rfile.read(1)
        heard = [self.command, self.path, sorted(self.headers.items()), body.decode()]
        self.send_response_only(int(self.path[1:]) if self.path[1:].isdigit() else 200)
        if self.path.startswith("/30"):
            self.send_header("Location", f"http://127.0.0.1:{self.server.server_port}/moved")
        self.send_header("Content-Length", len(json.dumps(heard)))
        self.end_headers()
        self.wfile.write(json.dumps(heard).encode())

    do_GET = do_POST = do_PUT = do_DELETE = answer


@contextlib.contextmanager
def web_server(tls=None):
    with HTTPServer(("127.0.0.1", 0), Echo) as server:
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        try:
            yield server.server_port
        finally:
            server.shutdown()


def test_requests_asks_and_answers_as_on_the_unix_port(unix_port, capsys):
    source = """
import requests
site = "http://127.0.0.1:%d"
for answer in (
    requests.get(site),
    requests.get(site + "/a?b=c", headers={"X-Lamp": b"1"}, auth=("me", "pw"), timeout=5),
    requests.post(site + "/j", json={"on": [1, True]}),
    requests.put(site + "/d", data="text"),
    requests.post(site + "/g", data=(piece for piece in ("ab", b"c"))),
    requests.post(site + "/302", data=b""),
    requests.delete(site + "/307"),
    requests.request("GET", site + "/404"),
):
    print(answer.status_code, answer.reason, sorted(answer.headers), answer.json(), answer.text[0])
    answer.close()
"""
    with web_server() as port:
        with Simulator(wifi=True) as sim:
            sim.exec(source % port)
        assert capsys.readouterr().out.splitlines() == unix_port.run(source % port).splitlines()


@pytest.fixture(scope="module")
def tls_site(tmp_path_factory):
    """A port with HTTPS, and the certificate for `localhost` that it signed itself."""
    if not shutil.which("openssl"):
        pytest.skip("openssl is not installed, and a certificate cannot be made")
    folder = tmp_path_factory.mktemp("tls")
    command = "openssl req -x509 -newkey rsa:2048 -nodes -keyout key -out cert -subj /CN=localhost"
    subprocess.run(command.split(), cwd=folder, capture_output=True, check=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(folder / "cert", folder / "key")
    with web_server(context) as port:
        yield port, (folder / "cert").read_text()


def test_micropython_speaks_https_with_and_without_asyncio(sk6812_sim, tls_site):
    source = f"""
import asyncio, urequests
log = [urequests.post("https://localhost:{tls_site[0]}/a", data="x" * 50_000).json()[3]]
async def main():
    reader, writer = await asyncio.open_connection("localhost", {tls_site[0]}, ssl=True)
    await writer.awrite("GET / HTTP/1.0\\r\\n\\r\\n")
    log.append(await reader.readline())
asyncio.run(main())
"""
    log = sk6812_sim.exec(source, board="pico-w").globals["log"]
    assert log == ["x" * 50_000, b"HTTP/1.0 200 OK\r\n"]


def test_adafruits_requests_runs_and_trusts_only_a_known_certificate(sk6812_sim, tls_site):
    pytest.importorskip("adafruit_requests")
    source = f"""
import adafruit_requests, socketpool, ssl, wifi
context = ssl.create_default_context()
%s
session = adafruit_requests.Session(socketpool.SocketPool(wifi.radio), context)
path = session.get("https://localhost:{tls_site[0]}/a").json()[1]
"""
    trusting = source % f"context.load_verify_locations(cadata={tls_site[1]!r})"
    assert sk6812_sim.exec(trusting, board="pico-w").globals["path"] == "/a"
    with pytest.raises(OSError, match="certificate verify failed"):
        sk6812_sim.exec(source % "", board="pico-w")


@pytest.fixture
def offline(monkeypatch):
    """Fails the test at any try to look up or reach a host, before it is made."""

    def refuse(*arguments):
        pytest.fail(f"reached out: {arguments}")

    for name in "getaddrinfo", "gethostbyname":
        monkeypatch.setattr(socket, name, refuse)
    members = dict.fromkeys(("connect", "connect_ex", "sendto"), refuse)
    monkeypatch.setattr(socket, "socket", type("socket", (socket.socket,), members))


@pytest.mark.parametrize(
    "call",
    [
        "import urequests; urequests.get('https://name.invalid/')",
        "import umqtt.simple; umqtt.simple.MQTTClient('lamp', b'name.invalid').connect()",
    ],
)
def test_on_loopback_a_client_reaches_no_other_host(sk6812_sim, offline, call):
    with pytest.raises(OSError, match=r"name\.invalid is beyond loopback; --bind"):
        sk6812_sim.exec(call, board="esp32-devkitc")


@pytest.mark.parametrize(
    ("board", "seconds"), [("pico-w", 1_700_000_060), ("esp32-devkitc", 753_315_260)]
)
def test_ntptime_brings_back_the_runs_own_time_without_traffic(sk6812_sim, offline, board, seconds):
    source = """
        import machine, ntptime, time
        machine.RTC().datetime((2001, 2, 3, 0, 4, 5, 6, 0))
        time.sleep(60)
        ntptime.host = "name.invalid"
        ntptime.settime()
        log = time.localtime()[:6], ntptime.time()
    """
    run = sk6812_sim.exec(source, board=board, clock="2023-11-14 22:13:20", seconds=99)
    assert run.globals["log"] == ((2023, 11, 14, 22, 14, 20), seconds)


def test_the_pcs_own_requests_stays_the_tests_and_never_the_boards(sk6812_sim, monkeypatch):
    monkeypatch.setitem(sys.modules, "requests", hosts := ModuleType("requests"))
    sim = sk6812_sim.start(board="pico-w").sim
    boards = sim.exec("import requests")["requests"]
    import requests

    assert requests is hosts is not boards


@pytest.mark.parametrize("path", ["ntptime.py", "lib/requests/__init__.py", "lib/umqtt/simple.py"])
def test_a_projects_own_copy_comes_first(sk6812_sim, tmp_path, path):
    (tmp_path / path).parent.mkdir(parents=True, exist_ok=True)
    (tmp_path / path).write_text("OWN = True")
    name = path.removeprefix("lib/").removesuffix(".py").removesuffix("/__init__")
    (tmp_path / "main.py").write_text(f"from {name.replace('/', '.')} import OWN")
    assert sk6812_sim.run(tmp_path / "main.py", board="esp32-devkitc").globals["OWN"]


def test_an_esp8266_has_umqtt_too(sk6812_sim):
    source = "from umqtt.robust import MQTTClient\nclient = MQTTClient('lamp', 'broker')"
    assert sk6812_sim.exec(source, board="esp8266").globals["client"].port == 1883
