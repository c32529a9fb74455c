"""A deployed lamp on the emulated Pico W, for the firmware tests and the benchmark."""

import json
import tempfile
from pathlib import Path

from sk6812_tools.deploy.imports import read_imports
from sk6812_tools.deploy.payload import Choices, build_payload
from sk6812_tools.profiles import load_profile
from sk6812_tools.profiles.loader import board_files

from .firmware import boot, image_path

PROFILE = """
board = "pico-w"
strips.desk = { pin = 2, count = 300, variant = "SK6812RGBW", max_ma = 1500 }

[lamp]
name = "Desk"
wifi = "home"
open_network = true
button = 14
"""
_ASK_PIN = 15
# A control that tells what is free whenever a pin is pulled low.
METER = f"""
import gc, machine, os

class Meter:
    pin = machine.Pin({_ASK_PIN}, machine.Pin.IN, machine.Pin.PULL_UP)

    def poll(self, now_ms):
        if not self.pin():
            gc.collect()
            drive = os.statvfs("/")
            print("free", [gc.mem_free(), drive[0] * drive[3]])
            while not self.pin():
                pass
"""
_MAIN = f"""
from sk6812.lamp import open_lamp
{METER}
lamp = open_lamp()
lamp.controls.append(Meter())
lamp.run()
"""


def deployed(image, text, own_files=None, main=_MAIN, **choices):
    """The files that `deploy --minimal` gives a board with that `image`, for a profile's `text`."""
    from sk6812_tools.emulator import load_image
    from sk6812_tools.emulator.contents import firmware_of

    with tempfile.TemporaryDirectory() as folder:
        for name, source in {"profile.toml": text, **(own_files or {})}.items():
            Path(folder, name).write_text(source)
        profile = load_profile(Path(folder, "profile.toml"))
    firmware = firmware_of(load_image(image_path(image)))
    programs = [main, *(own_files or {}).values()]
    imports = frozenset().union(*(read_imports("a.py", each.encode()).names for each in programs))
    wanted = {"minimal": True, "compact": True, "lamp": True, "imports": imports} | choices
    files = board_files(profile, firmware.implementation)
    return build_payload(profile, firmware, Choices(main.encode(), files, **wanted)).files


class PicoLamp:
    """`files` are on the drive too. The board has just been given power."""

    def __init__(self, text=PROFILE, files=None, **choices):
        drive = deployed("mp1.23_w", text, **choices) | (files or {})
        self.board = boot("mp1.23_w", drive, library=False, repl=False)
        self.air = self.board.air

    def prints(self, text, within_ms=10_000):
        """Runs until the board prints `text`, and returns all that it printed up to there."""
        end_ns, received = self.board.now_ns + within_ms * 1e6, self.board.received
        self.board.run_until(lambda: text.encode() in received or self.board.now_ns > end_ns, 900)
        before, found, _ = bytes(received).partition(text.encode())
        assert found, before
        del received[: len(before + found)]
        return before.decode()

    def send(self, method, path, body=None, headers=""):
        """Starts a request, and returns its connection."""
        data = "" if body is None else json.dumps(body)
        connection = self.air.connect(80)
        head = f"{method} {path} HTTP/1.1\r\nHost: {self.air.board_address}\r\n{headers}"
        head += "Content-Type: application/json\r\n" * bool(data)
        connection.send(f"{head}Content-Length: {len(data)}\r\n\r\n{data}".encode())
        return connection

    def ask(self, method, path, body=None, headers=""):
        """The status and the body of the answer."""
        connection = self.send(method, path, body, headers)
        head, _, answer = connection.read().partition(b"\r\n\r\n")
        connection.close()
        return int(head.split()[1]), json.loads(answer) if b"/json" in head else answer

    def open_websocket(self, path="/ws"):
        upgrade = "Connection: Upgrade\r\nUpgrade: websocket\r\nSec-WebSocket-Key: abc\r\n"
        connection = self.send("GET", path, headers=upgrade)
        assert b" 101 " in connection.read_until(b"\r\n\r\n")
        return connection

    def free_bytes(self):
        """The free heap after a collection, and the free drive."""
        self.board.short(_ASK_PIN, 0)
        self.prints("free ")
        self.board.short(_ASK_PIN, None)
        self.board.run_ms(2)
        return json.loads(self.prints("\n"))

    def frame_times_ms(self, wire):
        return [frame.start_ns / 1e6 for frame in wire.decode()]
