"""The lamp on real firmware: deployed on a Pico W with its own lwIP, and by its button elsewhere.

A second of the Pico W's time takes half a minute, so one board goes through all the steps.
"""

import json

import pytest

from sk6812_tools.deploy.payload import read_app
from sk6812_tools.profiles import load_profile
from support.effort import THOROUGH
from support.firmware import boot, image_path
from support.lamp import frame
from support.lamp_board import PROFILE, PicoLamp, deployed
from support.littlefs_board import image_kb
from support.packets import ddp, on_wire, picture

BLUE = {"on": True, "brightness": 1, "color": [0, 0, 255], "effect": "solid"}
SAVED = json.dumps({"version": 1, "zones": {"desk": BLUE}, "resume": [], "presets": []})


def shown(lamp, wire):
    """The bytes of the last whole frame."""
    lamp.board.run_ms(45)
    return [data for data in wire.frames if len(data) == 1200][-1]


@pytest.mark.firmware
def test_a_pico_w_is_lit_before_wifi_and_then_obeys_every_control():
    lamp = PicoLamp(PROFILE + 'mqtt = "192.0.2.1"', {"sk6812_lamp.json": SAVED})
    board, air = lamp.board, lamp.air
    wire = board.watch(2)
    air.listen(1883)
    assert lamp.prints("joining") == ""
    lit = [each for each in wire.decode() if any(each.data)]
    assert lit[0].start_ns < 2e9 and not any(lit[-1].data[:2]) and lit[-1].data[2]
    lamp.prints("serving http://192.0.2.40")

    broker = air.accept(1883)
    assert broker.read_until(b"offline")[2:10] == b"\0\4MQTT\4\x26"
    broker.send(b"\x20\x02\0\0")
    topic = broker.read_until(b"/+/set")[6:].replace(b"+", b"0")
    command = len(topic).to_bytes(2) + topic + b'{"effect": "Fire", "transition": 0}'
    broker.send(bytes([0x30, len(command)]) + command)
    socket = lamp.open_websocket()
    assert b'"fx": 8' in socket.read_until(b"\x89\0")

    # Breathing in green, by a request; the limit of 1500 mA holds it far below 255.
    wire.clear()
    changes = {"seg": {"fx": 3, "col": [[0, 255, 0]]}, "tt": 0}
    assert lamp.ask("POST", "/json/state", changes) == (200, {"success": True})
    pixels = shown(lamp, wire)
    assert any(pixels[::4]) and not any(pixels[1::4] + pixels[2::4] + pixels[3::4])

    socket.send(frame(b"", 0x8A) + frame(b'{"seg": {"fx": 21}}'))
    assert b'"fx": 3' in socket.read_until(b"\x89\0")
    socket.send(frame(b"", 0x8A))
    assert b'"fx": 21' in socket.read_until(b"\x89\0")
    dim = bytes(value // 32 for value in picture(300, 4))
    air.send_udp(4048, ddp(dim, kind=0x1B))
    board.run_ms(600)
    assert b"failed" not in board.received
    assert shown(lamp, wire) == on_wire(dim, "GRBW")
    status, told = lamp.ask("GET", "/json")
    assert (status, told["info"]["live"]) == (200, True)
    assert lamp.free_bytes()[1] >= 150 * 1024


@pytest.mark.firmware
@pytest.mark.skipif(not THOROUGH, reason="it takes 20 s of the board's time; see docs/testing.md")
def test_a_pico_w_serves_again_after_wifi_has_dropped():
    lamp = PicoLamp(PROFILE.replace("300", "4"))
    lamp.prints("serving")
    lamp.open_websocket()
    lamp.air.access_point.on = False
    lamp.prints("Wi-Fi dropped")
    lamp.air.access_point.on = True
    lamp.prints("serving", 20_000)
    assert lamp.ask("POST", "/lamp", {"on": False})[1]["on"] is False


NO_RADIO = """
board = "pico"
strips.desk = { pin = 4, count = 2, variant = "SK6812RGBW" }
lamp = { button = 5, fade_ms = 0 }
"""
_PLAY = """
from sk6812._base.clock import sleep_ms, ticks_ms
from sk6812.lamp import open_lamp

def play(duration_ms):
    start_ms = ticks_ms()
    while ticks_ms() - start_ms & 0xFFFFFFF < duration_ms:
        sleep_ms(lamp.step())

lamp = open_lamp()
"""


def at_the_repl(image, text):
    files = deployed(image, text)
    return boot(image, {path: files[path] for path in files if "/" in path}, library=False)


@pytest.mark.parametrize("image", ["mp1.28", "cp10"])
def test_the_button_switches_a_pico_that_has_no_radio(image):
    board = at_the_repl(image, NO_RADIO)
    wire = board.watch(4)
    board.exec(_PLAY + "lamp.set(color='red', brightness=1)\nplay(60)", timeout_s=300)
    assert wire.frames[-1] == b"\0\xff\0\0" * 2
    board.short(5, False)
    board.exec("play(60)")
    board.short(5, None)
    board.exec("play(450)")
    assert wire.frames[-1] == bytes(8)


# These rigs have no radio, so a connection is played to the server.
_REQUEST = """
from sk6812.lamp._memory import import_microdot
import_microdot()
from sk6812.lamp._http import Connection
from sk6812.lamp._web import App

class Socket:
    body = b'{"bri": 255, "seg": {"fx": 0, "col": ["00FF00"]}}'
    request = b"POST /json HTTP/1.1\\r\\nContent-Length: %d\\r\\n\\r\\n" % len(body) + body
    answer = b""
    setblocking = close = lambda *_: None

    def readinto(self, buffer):
        data, self.request = self.request, b""
        buffer[: len(data)] = data
        return len(data) or None

    def write(self, data):
        Socket.answer += data
        return len(data)

class Network:
    address, sender, override, uptime_s = "192.0.2.40", "", 0, 0

app = App(lamp, lamp._display, Network, Network, {})
app.service.clients.append(Connection(Socket(), app))
lamp.controls.append(app.service)
lamp.set(effect="fire")
play(300)
lamp.save()
print(Socket.answer.split()[1], open("sk6812_lamp.json").read().count("[0, 255, 0]"))
"""


@pytest.mark.parametrize(
    ("image", "board"), [("mp1.26_2w", "pico-2-w"), ("mp1.27_c3", "esp32-c3-devkitm-1")]
)
def test_a_request_changes_the_pin_and_is_saved(image, board):
    text = NO_RADIO.replace('"pico"', f'"{board}"')
    device = at_the_repl(image, text.replace("0 }", '0, wifi = "a", open_network = true }'))
    wire = device.watch(4)
    assert device.exec(_PLAY + "lamp.controls.pop()" + _REQUEST, timeout_s=300) == "b'200' 1"
    assert wire.frames[-1] == b"\xff\0\0\0" * 2


@pytest.mark.firmware
def test_emulate_has_room_for_a_lamp_on_a_pico_w(tmp_path):
    from sk6812_tools.emulator import load_image
    from sk6812_tools.emulator.contents import deployed_files

    (tmp_path / "profile.toml").write_text(PROFILE)
    image, profile = load_image(image_path("mp1.23_w")), load_profile(tmp_path / "profile.toml")
    files = deployed_files(image, profile, read_app("lamp"))
    assert "lib/sk6812/lamp/_web.mpy" in files and image_kb(files) < 848
