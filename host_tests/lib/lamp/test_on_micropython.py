"""The lamp on MicroPython's Unix port, whose JSON, text and heap are a board's."""

import json
import random
import socket
from concurrent.futures import ThreadPoolExecutor

import pytest

from support.lamp import UPGRADE, frame, request_bytes
from support.lamp_unix import FAKE_STRIP, unix_lamp
from support.live_view import wait_for
from support.packets import ddp


@pytest.fixture
def lamp(unix_port, tmp_path):
    with unix_lamp(unix_port, tmp_path) as lamp:
        yield lamp


def test_json_is_refused_exactly_where_cpython_refuses_its_punctuation(lamp):
    sample = '{"on": true, "x": [1, {"}\\"": "],\\\\"}, []], "seg": {"y": null}}'
    for at in (at for at, mark in enumerate(sample) if mark in '{}[],:"'):
        for text in (sample[:at], sample[:at] + sample[at + 1 :], sample[: at + 1] + sample[at:]):
            try:
                status = 200 if isinstance(json.loads(text), dict) else 400
            except ValueError:
                status = 400
            assert lamp.ask("POST", "/json/state", text.encode()).status == status, text


def test_an_emoji_comes_back_as_utf_8_however_it_was_sent(lamp):
    name = 'Grüße "🔥" \\ <b>'
    for number, ensure_ascii in ((8, True), (9, False)):
        body = json.dumps({"psave": number, "n": name}, ensure_ascii=ensure_ascii).encode()
        assert lamp.ask("POST", "/json/state", body).status == 200
        presets = json.loads(lamp.ask("GET", "/presets.json").body.decode("utf-8"))
        assert presets[str(number)] == {"n": name}
    assert lamp.ask("POST", "/json/state", b'{"psave": 7, "n": "\\ud83d"}').status == 400


def random_value(chance, depth=0):
    kinds = [0, 1, -1, 255, 0.5, 2**70, 1e30, True, None, "", "~", "t", "r", "fire", "#f00", "ice"]
    if depth < 3 and chance.random() < 0.45:
        values = [random_value(chance, depth + 1) for _ in range(chance.randint(0, 3))]
        return values if chance.random() < 0.4 else {random_key(chance): each for each in values}
    return chance.choice(kinds)


def random_key(chance):
    wled = "on bri seg id col cct fx sx ix pal rev nl dur ps psave pdel n tt lor live v"
    own = "zones desk brightness color kelvin effect options height palette seed colors timer_s"
    return chance.choice(f"{wled} {own} preset save_preset delete_preset fade_ms".split())


def test_any_json_is_taken_whole_or_refused_whole(lamp):
    def state():
        told = lamp.ask("GET", "/lamp").json
        return told | {"zones": [dict(zone, timer_s=None) for zone in told["zones"]]}

    chance, statuses = random.Random(16), []
    for _ in range(1200):
        path = chance.choice(["/lamp", "/json/state"])
        body = {random_key(chance): random_value(chance) for _ in range(chance.randint(1, 2))}
        if path == "/lamp" and chance.random() < 0.3:
            body = {"effect": chance.choice(["fire", "chase"]), "options": body}
        elif chance.random() < 0.3:
            body = {"seg": body}
        lamp.ask("POST", "/lamp", {"timer_s": 0})
        before = state()
        statuses.append(lamp.ask("POST", path, body).status)
        assert statuses[-1] == 200 or (statuses[-1], state()) == (400, before), body
    lamp.free_bytes()
    assert min(statuses.count(200), statuses.count(400)) > 200 and lamp.printed == []


def mixed_request(lamp, number):
    """Every name is new, as a board would keep some kinds of name for ever."""
    kind = number % 20
    if kind == 0:
        with lamp.connect() as connection, connection.makefile("rb") as answer:
            connection.sendall(request_bytes("GET", "/ws", **UPGRADE))
            connection.sendall(frame(b'{"bri": %d}' % (number % 255 + 1)) + frame(b"", 0x88))
            assert answer.read().startswith(b"HTTP/1.1 101")
            return
    if kind == 1:
        with lamp.connect() as connection:
            connection.sendall(b"POST /json HTTP/1.1\r\nContent-Length: 9\r\n\r\n{")
            connection.shutdown(socket.SHUT_WR)
            assert connection.recv(1) == b""
            return
    effect = ("fire", "comet", "twinkle", "rainbow")[number // 400 % 4]
    status, *request = [
        (200, "GET", "/" if number % 1000 == 2 else "/json"),
        (200, "GET", "/json/si"),
        (200, "GET", "/presets.json"),
        (200, "POST", "/lamp", {"effect": effect}),
        (200, "POST", "/json/state", {"bri": number % 255 + 1, "v": True, f"k{number}": 1}),
        (200, "PUT", "/json/state", {"seg": {"sx": number % 256, "pal": number % 19}}),
        (200, "POST", "/json/state", {"psave": 4, "n": f"p{number}"}),
        (400, "POST", "/lamp", {f"k{number}": 1}),
        (400, "POST", "/lamp", {"effect": effect, "options": {f"o{number}": 1}}),
        (400, "POST", "/lamp", {"effect": f"e{number}"}),
        (400, "POST", "/json/state", b'{"on": %d' % number),
        (404, "GET", f"/p{number}?q{number}=1"),
    ][(kind - 2) % 12]
    answer = lamp.ask(*request, **{f"H{number}": 1})
    assert answer.status == status, (request, answer)


def test_20_000_mixed_requests_leave_the_heap_flat(lamp):
    def run(numbers):
        with ThreadPoolExecutor(3) as pool:
            list(pool.map(lambda number: mixed_request(lamp, number), numbers))

    def settled():
        lamp.ask("POST", "/lamp", {"effect": "solid"})
        lamp.ask("POST", "/lamp", {"effect": "fire", "fade_ms": 0})
        lamp.ask("POST", "/json/state", {"psave": 4, "n": "last"})
        return lamp.free_bytes()

    # Twice what a Pico W has free before its first effect, as here each object is twice as large.
    lamp.free_bytes(leave=78_000)
    run(range(1600))  # Loads whatever is loaded only once.
    first = settled()
    run(range(2000, 12_000))
    middle = settled()
    run(range(12_000, 22_000))
    assert (middle, settled()) == pytest.approx((first, first), abs=1000)
    assert lamp.printed == []


def test_an_effect_that_fills_the_heap_does_not_end_the_lamp(unix_port):
    program = """
from sk6812.lamp import Lamp

class Greedy:
    def __init__(self, strip):
        self.hoard = None

    def draw(self, time_ms):
        while True:
            self.hoard = self.hoard, 0

lamp = Lamp(FakeStrip(), effects={"greedy": Greedy}, file=None)
lamp.set(effect="greedy")
while lamp.state()["effect"] == "greedy":
    lamp.step()
print(lamp.on)
"""
    printed = unix_port.run(FAKE_STRIP + program, heap="400k")
    assert "greedy failed: MemoryError" in printed and printed.endswith("True")


def test_effects_and_streams_come_and_go_in_the_heap_that_a_pico_w_has(unix_port_32, tmp_path):
    def play(effects):
        for effect in effects:
            assert lamp.ask("POST", "/lamp", {"effect": effect}).status == 200
            assert lamp.ask("GET", "/json").status == 200

    def stream():
        with socket.socket(type=socket.SOCK_DGRAM) as sender:
            sender.sendto(ddp(bytes(900)), ("127.0.0.1", lamp.ddp_port))
        wait_for(lambda: lamp.ask("GET", "/json/info").json["live"])
        assert lamp.ask("POST", "/json", {"live": False}).status == 200

    chance = random.Random(16)
    with unix_lamp(unix_port_32, tmp_path, heap="260k", march="armv7m") as lamp:
        effects = lamp.ask("GET", "/lamp").json["effects"]
        play(reversed(effects))
        stream()
        first = lamp.free_bytes(leave=28_000)  # With what the effects share now loaded.
        for _ in range(6):
            play(chance.choices(effects, k=10))
            stream()
        play(["solid"])
        assert lamp.free_bytes() > first - 1000 and lamp.printed == []
