"""The lamp on MicroPython's Unix port, with real sockets on loopback and pixels that go nowhere."""

import contextlib
import socket
import subprocess

from sk6812_tools.deploy.compact import compact
from sk6812_tools.deploy.lamp import server_files, server_modules
from sk6812_tools.deploy.library import sources_for
from sk6812_tools.profiles import compile_profile, load_profile

from .firmware import compile_mpy
from .lamp import Answer, free_port, request_bytes

FAKE_STRIP = """
from sk6812._pixels import Pixels

class FakeStrip(Pixels):
    gamma, brightness, dither, white = 1, 1, False, "none"

    order = "GRBW"

    class _output:
        current = None

    def __init__(self, name=None):
        super().__init__(300, 4)

    def show(self):
        pass
"""
# A line on standard input asks for the free heap. The first also fills all but so much of it.
_MAIN = """
import gc, select, sys
from sk6812 import profile
from sk6812.lamp import _memory, open_lamp

class Meter:
    def __init__(self):
        self.keys, self.ballast = select.poll(), None
        self.keys.register(sys.stdin, select.POLLIN)

    def poll(self, now_ms):
        for _ in self.keys.ipoll(0):
            leave = int(sys.stdin.readline())
            gc.collect()
            while leave and gc.mem_free() > leave:
                self.ballast = self.ballast, bytearray(min(gc.mem_free() - leave, 2000))
            print("free", gc.mem_free())
        lamp.controls[-1]._looked_ms = now_ms - 1000  # A board looks for clients every 20 ms.
        return True

_memory._IS_SMALL = True
profile.open_strip = FakeStrip
lamp = open_lamp()
lamp.controls.insert(0, Meter())
lamp.run()
"""


class UnixLamp:
    def __init__(self, process, port, ddp_port):
        self._process, self.port, self.ddp_port, self.printed = process, port, ddp_port, []

    def until_printed(self, start):
        while not (line := self._process.stdout.readline()).startswith(start):
            assert line, self.printed
            self.printed.append(line)
        return line

    def free_bytes(self, leave=0):
        """The free heap after a collection. With `leave`, all but that much is first taken."""
        print(leave, file=self._process.stdin, flush=True)
        return int(self.until_printed("free ").split()[1])

    def connect(self):
        return socket.create_connection(("127.0.0.1", self.port), 30)

    def ask(self, method, path, body=b"", **headers):
        with self.connect() as connection, connection.makefile("rb") as answer:
            connection.sendall(request_bytes(method, path, body, **headers))
            return Answer.parse(answer.read())


@contextlib.contextmanager
def unix_lamp(unix_port, folder, keys="", heap="600k", march=None):
    """The library is compiled, as for a board. Without a `march`, its kernels stay source."""
    port, ddp_port, path = free_port(), free_port(socket.SOCK_DGRAM), folder / "profile.toml"
    path.write_text(
        'board = "pico-w"\nstrips.desk = { pin = 2, count = 300, variant = "SK6812RGBW" }\n'
        f'[lamp]\nwifi = "home"\nport = {port}\nddp_port = {ddp_port}\n{keys}'
    )
    profile = load_profile(path)
    library = sources_for("MicroPython", "pc", thumb=False, lamp=True)
    for name, source in (library | server_modules(profile)).items():
        file, code = folder / name, compile_mpy(name, compact(source), march)
        file.parent.mkdir(parents=True, exist_ok=True)
        (file.with_suffix(".mpy") if code else file).write_bytes(code or compact(source))
    for name, data in server_files(profile).items():
        (folder / name).write_bytes(data)
    (folder / "sk6812_profile.py").write_text(compile_profile(profile))
    (folder / "main.py").write_text(FAKE_STRIP + _MAIN)
    with subprocess.Popen(
        [*unix_port.command, "-X", f"heapsize={heap}", "main.py"],
        cwd=folder,
        env=unix_port.environment([folder]),
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
    ) as process:
        try:
            lamp = UnixLamp(process, port, ddp_port)
            lamp.until_printed("serving")
            yield lamp
        finally:
            process.kill()
