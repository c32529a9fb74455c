"""The lamp's web server: who gets in, what it refuses, and that nobody can hold it up."""

import random
import socket
from contextlib import suppress

import pytest

from sk6812_tools.paths import LIBRARY
from support.lamp import BLUE, RED, UPGRADE, frame, request_bytes

OFF = {"on": False}


@pytest.fixture
def lamp(rig):
    return rig.serve(keys='name = "Küche Süd"\nhosts = ["lamp.example.org"]')


def test_the_page_is_under_30_kb_and_may_load_nothing_from_elsewhere(rig, lamp):
    page, script = rig.ask("GET", "/"), rig.ask("GET", "/page.js")
    assert page.body == (LIBRARY / "lamp/page.html").read_bytes()
    assert len(page.body + script.body) < 30_000
    assert "default-src 'self'" in page.head and "frame-ancestors 'none'" in page.head


def test_its_own_json_has_the_names_of_set(rig, lamp):
    told = rig.post({"zones": {"desk": {"color": "blue"}}, "brightness": 1}, "/lamp")
    assert (told["name"], told["zones"][0]["color"]) == ("Küche Süd", [0, 0, 255])
    assert rig.pixels[0] == BLUE
    assert rig.post({"save_preset": "Sea"}, "/lamp")["presets"][-1] == [4, "Sea"]
    assert len(rig.post({"delete_preset": 1}, "/lamp")["presets"]) == 3


def test_circuitpython_serves_through_its_socket_pool(rig):
    rig.serve(keys='wifi = "home"', firmware="circuitpython", warm_ms=5000)
    host = {"Host": "localhost"}
    assert rig.ask("POST", "/lamp", {"color": RED, "brightness": 1}, **host).status == 200
    assert rig.pixels[0] == RED


def test_a_port_that_is_taken_is_named_and_tried_again(rig, capsys):
    with socket.create_server(("127.0.0.1", rig.port)):
        rig.serve()
    assert f"cannot listen on port {rig.port}" in capsys.readouterr().out
    rig.wait(5000)
    assert rig.get("/json/state")["on"]


# Pages from elsewhere


def test_the_lamps_own_names_are_let_in(rig, lamp):
    for host in ("127.0.0.1:80", "localhost", "Kuche-Sud.local.", "kuche-sud", "lamp.example.org"):
        assert rig.ask("POST", "/json", {}, Host=host, Origin=f"http://{host}").status == 200
    assert rig.ask("GET", "/json", Host=None).status == 200


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "example.com", "Origin": "http://example.com"},
        {"Host": "kuche-sud.example.com"},
        {"Host": "kuche-sud.local.example.com"},
        {"Host": "127.0.0.1.example.com"},
        {"Host": "203.0.113.7"},
        {"Host": ""},
        {"Origin": "http://example.com"},
        {"origin": "http://127.0.0.1:3000"},
        {"Origin": "http://127.0.0.1.example.com"},
        {"Origin": "null"},
        {"Host": None, "Origin": "http://"},
    ],
    ids=str,
)
def test_a_foreign_host_or_origin_is_refused_on_every_route(rig, lamp, headers):
    for method, path in [("POST", "/json/state"), ("PUT", "/lamp"), ("GET", "/json")]:
        assert rig.ask(method, path, OFF, **headers).status == 403
    for path in ("/ws", "/lamp/ws", "/reset", "/"):
        assert rig.ask("GET", path, **UPGRADE | headers).status == 403
    assert lamp.on


def test_no_other_origin_is_ever_allowed(rig, lamp):
    for method in ("OPTIONS", "GET"):
        assert "access-control" not in rig.ask(method, "/json").head.lower()


@pytest.mark.parametrize("headers", [{"User-Agent": "Mozilla/5.0"}, {"Referer": "http://a.test/"}])
def test_an_image_on_a_page_cannot_restart_it(rig, lamp, headers):
    assert rig.ask("GET", "/reset", **headers).status == 403


def test_allow_limits_who_may_connect(rig, capsys):
    lamp = rig.serve(keys='allow = ["127.0.0.0/30"]')
    stranger = rig.connect(request_bytes("POST", "/json", OFF), source="127.0.0.9")
    rig.until(lambda: stranger.has_ended)
    assert (stranger.received, lamp.on) == (b"", True)
    assert "refused 127.0.0.9" in capsys.readouterr().out
    assert rig.connect(request_bytes("GET", "/json"), source="127.0.0.2").answer().status == 200


def test_no_route_reads_a_file(rig, lamp):
    lamp.set(on=False)
    lamp.save()
    names = ("sk6812_lamp.json", "sk6812_wifi.txt", "_web.py", "page.html", "edit", "update")
    for path in (f"{folder}{name}" for name in names for folder in ("/", "/json/../")):
        assert rig.ask("GET", path).status == 404


# Limits


@pytest.mark.parametrize(
    ("data", "status"),
    [
        (request_bytes("POST", "/json", b'{"on": false' + b" " * 2048 + b"}"), 413),
        (request_bytes("POST", "/json", **{"Content-Length": 10**12}), 413),
        (request_bytes("POST", "/json", OFF, Cookie="a" * 2048), 431),
        (request_bytes("POST", "/json", OFF, **{f"H{i}": 1 for i in range(41)}), 431),
        (b"G" * 3000, 431),
        (request_bytes("POST", "/json", OFF, **{"Content-Length": -5}), 400),
        (request_bytes("POST", "/json", OFF, **{"Content-Length": "many"}), 400),
        (b"\xff\xfe\r\n\r\n", 400),
        (b"\r\n\r\n", 400),
        (request_bytes("DELETE", "/json/state"), 405),
        (request_bytes("POST", "/json/info", OFF), 404),
        (request_bytes("GET", "/ws"), 400),
    ],
    ids=range(12),
)
def test_a_request_past_a_limit_or_out_of_shape_is_refused(rig, lamp, data, status):
    assert (rig.connect(data).answer().status, lamp.on) == (status, True)


def test_a_request_may_come_a_byte_at_a_time_and_with_bare_line_feeds(rig, lamp):
    peer = rig.connect()
    for byte in request_bytes("POST", "/json", OFF).replace(b"\r\n", b"\n"):
        peer.send(bytes([byte]))
        rig.step()
    assert (peer.answer().status, lamp.on) == (200, False)


def test_a_stalled_client_holds_up_no_one_and_goes_after_5_s(rig, lamp):
    lamp.set(effect="rainbow")
    stalled = rig.connect(request_bytes("POST", "/json", OFF)[:-3])
    since_ms = rig.now_ms
    rig.run.times_ms.clear()
    assert rig.get("/json/state")["on"] and rig.now_ms - since_ms < 100
    rig.until(lambda: stalled.has_ended, 6000)
    assert 5000 <= rig.now_ms - since_ms < 5100
    assert len(rig.run.times_ms) >= 250


def test_stalled_clients_in_every_place_make_way_after_1_s(rig, lamp):
    for _ in range(4):
        rig.connect(b"GET /")
    since_ms = rig.now_ms
    assert rig.get("/json/state")["on"] and rig.now_ms - since_ms < 1200


def test_a_request_that_takes_the_lamp_long_is_answered_although_every_place_is_taken(rig, lamp):
    for _ in range(3):
        rig.open_websocket()
    change = lamp.set
    lamp.set = lambda *zones, **changes: (rig.run.sim.run_ms(1500), change(*zones, **changes))
    assert rig.post(OFF) == {"success": True}


def test_mangled_requests_change_nothing_and_end_nothing(rig, lamp, capsys):
    chance, sample = random.Random(16), request_bytes("POST", "/json/state", {"bri": 999})
    before = lamp.state()
    for _ in range(150):
        data = bytearray(sample[:-12])
        for _ in range(chance.randint(1, 4)):
            at = chance.randrange(len(data))
            data[at : at + chance.randint(0, 6)] = chance.choice([b"", b"\n", b":", b" ", b"\xff"])
        peer = rig.connect(data + sample[-12:])
        rig.wait(30)
        peer.close()
    assert lamp.state() == before and rig.get("/json/state")["on"]
    assert "failed" not in capsys.readouterr().out


# WebSockets


def test_the_handshake_is_that_of_rfc_6455(rig, lamp):
    answer = rig.open_websocket().handshake
    assert answer.head.startswith("HTTP/1.1 101")
    assert "Sec-WebSocket-Accept: s3pPLMBiTxaQ9kYGzzhZRbK+xOo=" in answer.head  # Its section 1.3.


def test_each_socket_sees_the_changes_of_every_control(rig, lamp):
    wled, own = rig.open_websocket(), rig.open_websocket("/lamp/ws")
    assert wled.next_message()["state"]["on"] and own.next_message()["on"]
    own.send(frame(b'{"brightness": 1}'))
    assert (wled.next_message()["state"]["bri"], own.next_message()["brightness"]) == (255, 1)
    lamp.toggle()
    assert not wled.next_message()["state"]["on"] and not own.next_message()["on"]


def test_a_message_may_come_in_pieces_with_a_ping_between(rig, lamp):
    peer = rig.open_websocket()
    peer.next_message()
    peer.next_frame()
    peer.send(frame(b'{"on":' + b" " * 200, 0x01) + frame(b"hi", 0x89) + frame(b"false}", 0x80))
    assert peer.next_frame() == (0x8A, b"hi")
    rig.until(lambda: not lamp.on)


def test_a_bad_message_is_answered_and_the_socket_stays(rig, lamp):
    peer = rig.open_websocket()
    peer.next_message()
    for message in (b"{", b"\xff", b'{"on": false, "bri": 256}'):
        peer.send(frame(message))
        assert "error" in peer.next_message()
    peer.send(frame(b'{"v": true}'))
    assert peer.next_message()["state"]["on"]


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (frame(b"", 0x88), 1000),
        (b"\x81\x02{}", 1002),
        (frame(b"{}", 0xC1), 1002),
        (frame(b"{}", 0x83), 1002),
        (frame(b" " * 1025)[:20], 1009),
        (frame(b" " * 600, 0x01) + frame(b" " * 600, 0x00), 1009),
        (b"\x81\xff" + b"\x7f" * 8, 1009),
    ],
    ids=range(7),
)
def test_a_socket_is_closed_with_the_reason(rig, lamp, data, reason):
    peer = rig.open_websocket()
    peer.next_message()
    peer.next_frame()
    peer.send(data)
    assert peer.next_frame() == (0x88, reason.to_bytes(2))
    rig.until(lambda: peer.has_ended)


def test_three_sockets_leave_a_place_for_requests(rig, lamp):
    peers = [rig.open_websocket() for _ in range(4)]
    assert [peer.handshake.status for peer in peers] == [101, 101, 101, 503]
    assert rig.get("/json/state")["on"]
    peers[0].close()
    rig.wait(50)
    assert rig.open_websocket().handshake.status == 101


def test_a_client_that_has_gone_is_sent_one_message_and_dropped_after_25_s(rig, lamp):
    gone, alive = rig.open_websocket(), rig.open_websocket()
    for kelvin in range(2000, 2020):
        lamp.set(kelvin=kelvin)
        alive.next_message()
    assert gone.gather().count(b'"state"') == 1
    for _ in range(3):
        rig.until(alive.gather, 21_000)
        assert alive.next_frame() == (0x89, b"")
        alive.send(frame(b"", 0x8A))
    assert gone.has_ended and not alive.has_ended


def test_random_frames_change_nothing_and_end_nothing(rig, lamp, capsys):
    chance, before = random.Random(16), lamp.state()
    for _ in range(60):
        peer = rig.open_websocket()
        for _ in range(4):
            first = chance.choice([0x81, 0x82, 0x01, 0x00, 0x80, 0x89, 0x8A, chance.randrange(256)])
            data = frame(chance.randbytes(chance.choice([0, 1, 125, 126, 400])), first)
            with suppress(ConnectionError):
                peer.send(data if chance.random() < 0.8 else chance.randbytes(9))
            rig.step()
        peer.close()
    assert lamp.state() == before and rig.get("/json/state")["on"]
    assert "failed" not in capsys.readouterr().out
