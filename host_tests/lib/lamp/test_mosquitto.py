"""The lamp with a real broker, and a client that does what Home Assistant does."""

import json
import os
import shutil
import socket
import subprocess

import pytest
from paho.mqtt.client import CallbackAPIVersion, Client

from support.lamp import BLACK, BLUE, HALVES, RED, RGB, free_port
from support.lamp_process import lamp_process
from support.live_view import request, wait_for

USER, PASSWORD = "lamp", "pässword 1"


class Broker:
    """`messages` has the last of each topic."""

    def __init__(self, folder):
        self._program = shutil.which("mosquitto", path=f"{os.environ['PATH']}:/usr/sbin")
        if not self._program:
            give_up = pytest.fail if os.environ.get("SK6812_REQUIRE_MOSQUITTO") else pytest.skip
            give_up("no mosquitto; Debian has it in the package of that name")
        self.port, self._folder = free_port(), folder
        subprocess.run(
            ["mosquitto_passwd", "-c", "-b", folder / "users", USER, PASSWORD], check=True
        )
        settings = f"listener {self.port} 127.0.0.1\npassword_file {folder}/users\nuser root\n"
        (folder / "mosquitto.conf").write_text(settings)

    def start(self):
        command = [self._program, "-c", self._folder / "mosquitto.conf"]
        self._process = subprocess.Popen(command, stderr=subprocess.DEVNULL)
        self.messages = messages = {}
        self.client = client = Client(CallbackAPIVersion.VERSION2)
        client.username_pw_set(USER, PASSWORD)
        client.on_connect = lambda *_: client.subscribe("#")
        client.on_message = lambda _, __, message: messages.update({message.topic: message.payload})
        wait_for(self._connects)
        client.loop_start()

    def _connects(self):
        try:
            return self.client.connect("127.0.0.1", self.port) == 0
        except ConnectionRefusedError:
            return False

    def stop(self):
        self.client.disconnect()
        self.client.loop_stop()
        self._process.kill()
        self._process.wait()

    def lights(self):
        """The description of each light, once they are available."""
        wait_for(lambda: b"online" in [v for k, v in dict(self.messages).items() if "sk6812/" in k])
        found = sorted(dict(self.messages).items())
        return [json.loads(text) for topic, text in found if topic.endswith("/config") and text]

    def command(self, light, **fields):
        self.client.publish(light["command_topic"], json.dumps(fields))

    def tells(self, light, **fields):
        wait_for(lambda: json.loads(self.messages[light["state_topic"]]).items() >= fields.items())


@pytest.fixture
def broker(tmp_path):
    broker = Broker(tmp_path)
    broker.start()
    yield broker
    broker.stop()


@pytest.fixture
def start(tmp_path, broker):
    def start(strips=RGB, name="Desk", password=PASSWORD):
        (tmp_path / "mqtt.txt").write_text(f"\ufeff{password}\r\n", "utf-8")
        keys = f"""name = {json.dumps(name)}
            port = {start.port}
            ddp_port = {free_port(socket.SOCK_DGRAM)}
            mqtt = "127.0.0.1:{broker.port}"
            mqtt_user = "{USER}"
            mqtt_password_file = "mqtt.txt"
        """
        return lamp_process(tmp_path, strips, keys)

    start.port = free_port()
    return start


def test_it_is_discovered_obeys_and_tells_of_other_controls(broker, start):
    with start() as lamp:
        (light,) = broker.lights()
        assert light["schema"] == "json" and light["effect_list"][:2] == ["Solid", "Aurora"]
        broker.command(light, state="ON", brightness=255, color={"r": 255, "g": 0, "b": 0})
        lamp.shows(RED)
        broker.tells(light, state="ON", color_mode="rgb", color={"r": 255, "g": 0, "b": 0})
        broker.command(light, state="OFF", transition=0.2)
        lamp.shows(BLACK)
        broker.command(light, state="ON")
        lamp.shows(RED)
        broker.command(light, state="ON", color_temp=2700, effect="Bouncing balls")
        broker.tells(light, color_mode="color_temp", color_temp=2700, effect="Bouncing balls")

        request(light["device"]["configuration_url"], "POST", "/json", b'{"bri": 7}')
        broker.tells(light, brightness=7)
        for path in ("/json", "/json/cfg", "/lamp"):
            assert b"ssword" not in request(light["device"]["configuration_url"], path=path)[2]
    wait_for(lambda: broker.messages[light["availability_topic"]] == b"offline")  # Its will.


def test_each_zone_is_a_light_and_no_name_is_part_of_a_topic(broker, start):
    name = 'a/+/# "é"'
    with start(HALVES, name) as lamp:
        left, right = broker.lights()
        assert (left["name"], right["name"], left["device"]["name"]) == ("left", "right", name)
        broker.command(left, state="OFF")
        broker.command(right, brightness=255, color={"r": 0, "g": 0, "b": 255})
        lamp.shows(BLACK, BLACK, BLUE, BLUE)
    wait_for(lambda: broker.messages[left["availability_topic"]] == b"offline")
    with start(RGB, name):
        assert len(broker.lights()) == 1


def test_it_announces_itself_again_to_a_new_broker_and_to_home_assistant(broker, start):
    with start() as lamp:
        before = broker.lights()
        broker.stop()
        lamp.until(lambda: any("no MQTT broker" in line for line in lamp.printed))
        broker.start()
        assert broker.lights() == before
        broker.messages.clear()
        broker.client.publish("homeassistant/status", "online")
        assert broker.lights() == before


def test_a_wrong_password_is_named_and_the_light_stays_on(start):
    with start(password="wrong") as lamp:
        lamp.until(lambda: any("refused mqtt_user or its" in line for line in lamp.printed))
        lamp.until(lambda: any(lamp.pixels[0]))
