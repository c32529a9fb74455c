"""The MQTT client against a broker that the test plays. Numbers are sections of MQTT 3.1.1."""

import json
import random
import socket

import pytest

from sk6812.lamp._mqtt import header, measure
from support.lamp import BLUE, Peer

CONNACK, PINGREQ, PINGRESP = b"\x20\x02\0\0", (0xC0, b""), b"\xd0\0"


def packet(kind, body):
    return header(kind, len(body)) + body


class Broker:
    def __init__(self, rig):
        self._rig, self._listener = rig, socket.create_server(("127.0.0.1", 0))
        self._listener.setblocking(False)
        rig.closers.append(self._listener.close)
        self.key = f'mqtt = "127.0.0.1:{self._listener.getsockname()[1]}"'
        self.retained = {}

    def _accepted(self):
        try:
            return Peer(self._rig, self._listener.accept()[0])
        except BlockingIOError:
            return None

    def accept(self, within_ms=3000):
        """Returns the body of the lamp's CONNECT."""
        self.peer = self._rig.until(self._accepted, within_ms)
        return self.next_packet()[1]

    def next_packet(self):
        kind, size, shift = self.peer.take(1)[0], 0, 0
        while (byte := self.peer.take(1)[0]) & 128:
            size, shift = size | (byte & 127) << shift, shift + 7
        return kind, self.peer.take(size | byte << shift)

    def answer_one(self):
        """Returns the topic, if it was a PUBLISH."""
        kind, body = self.next_packet()
        if kind == 0x82:
            return self.peer.send(b"\x90\x04" + body[:2] + b"\0\0")
        end = 2 + int.from_bytes(body[:2])
        self.retained[body[2:end].decode()] = body[end + 2 :]
        self.peer.send(b"\x40\x02" + body[end : end + 2])
        return body[2:end].decode()

    def welcome(self, within_ms=3000):
        self.accept(within_ms)
        self.peer.send(CONNACK)
        while not (topic := self.answer_one() or "").endswith("/status"):
            pass
        self.topic = topic.removesuffix("status") + "0/"

    def command(self, payload, flags=0):
        topic = f"{self.topic}set".encode()
        data = payload if isinstance(payload, bytes) else json.dumps(payload).encode()
        self.peer.send(packet(0x30 | flags, len(topic).to_bytes(2) + topic + data))
        self._rig.wait(50)


@pytest.fixture
def broker(rig):
    return Broker(rig)


@pytest.fixture
def lamp(rig, broker):
    lamp = rig.serve(keys=broker.key)
    broker.welcome()
    return lamp


@pytest.mark.parametrize(
    ("size", "length"),
    [(0, "00"), (127, "7f"), (128, "8001"), (16_383, "ff7f"), (16_384, "808001")],
)
def test_lengths_are_those_of_the_table_in_2_2_3(size, length):
    head = b"\x30" + bytes.fromhex(length)
    assert header(0x30, size) == head
    assert measure(head) == (len(head), len(head) + size) and measure(head[:-1]) is None


def test_a_broker_that_never_answers_stalls_no_frame_and_is_called_again(rig, broker, capsys):
    rig.serve(keys=broker.key).set(effect="rainbow")
    broker.accept()
    rig.run.times_ms.clear()
    broker.welcome(12_000)
    times_ms = rig.run.times_ms
    assert max(map(float.__sub__, times_ms[1:], times_ms)) < 25
    assert "no answer" in capsys.readouterr().out


def test_a_slow_broker_is_sent_one_message_and_then_only_the_newest(rig, broker, lamp):
    for kelvin in range(2000, 2010):
        lamp.set(kelvin=kelvin)
        rig.wait(250)
    assert broker.peer.gather().count(b"color_mode") == 1
    broker.answer_one()
    broker.answer_one()
    rig.wait(500)
    assert json.loads(broker.retained[broker.topic + "state"])["color_temp"] == 2009
    assert not broker.peer.gather()


def test_it_pings_within_its_keep_alive_and_gives_up_on_silence(rig, broker, lamp):
    for answer in (PINGRESP, b""):
        rig.until(broker.peer.gather, 30_000)
        assert broker.next_packet() == PINGREQ
        broker.peer.send(answer)
    rig.until(lambda: broker.peer.has_ended, 11_000)


def test_the_time_that_a_board_takes_to_send_is_not_taken_for_silence(rig, broker, capsys):
    rig.serve(keys=broker.key, cpu="board", warm_ms=3000)
    broker.welcome()
    assert "no MQTT broker" not in capsys.readouterr().out


def test_a_retained_command_is_not_obeyed(broker, lamp):
    broker.command({"state": "OFF"}, flags=1)
    assert lamp.on


def test_a_message_that_is_too_long_is_skipped(rig, broker, lamp):
    broker.command(b'{"state": "OFF"' + b" " * 5000 + b"}")
    broker.command({"color": {"r": 0, "g": 0, "b": 255}, "brightness": 255})
    assert rig.pixels[0] == BLUE


def test_a_bad_command_is_named_and_changes_nothing(broker, lamp, capsys):
    commands = [b"ON", b"\xff", {"state": "on"}, {"color": [1, 2, 3]}, {"color": {"h": 1, "s": 2}}]
    wrong = [{"brightness": 256}, {"color_temp": 370}, {"effect": "\x1b[2J"}, {"transition": -1}]
    commands += [{"state": "OFF"} | each for each in wrong]
    revision = lamp.revision
    for command in commands:
        broker.command(command)
    printed = capsys.readouterr().out
    assert (lamp.revision, printed.count("refused an MQTT")) == (revision, len(commands))
    assert "\x1b" not in printed


def test_noise_from_the_broker_ends_only_the_connection(rig, broker, lamp, capsys):
    chance, revision = random.Random(16), lamp.revision
    for _ in range(40):
        for _ in range(3):
            kind = chance.choice([0x30, 0x31, 0x32, 0x20, 0x40, 0x00, chance.randrange(256)])
            body = chance.randbytes(chance.choice([0, 1, 2, 40]))
            broker.peer.send(packet(kind, body) if chance.random() < 0.7 else b"\x30" + body)
        rig.wait(50)
        broker.peer.close()
        broker.welcome()
    assert lamp.revision == revision and "failed" not in capsys.readouterr().out
