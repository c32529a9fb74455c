"""Senders that we did not write drive firmware/receiver.py, over loopback and by unicast."""

import queue
import subprocess
import sys
import threading
import time
from contextlib import contextmanager

import pytest
import serial
from ledfx_senders.encoders import encode_adalight

from sk6812_tools.paths import FIRMWARE
from sk6812_tools.profiles import compile_profile, load_profile
from sk6812_tools.sim import Simulator
from sk6812_tools.sim.settings import Settings
from support.packets import ART_POLL, HANDSHAKE, colors, ddp, on_wire, picture
from support.senders import COUNT, HOST, SENDERS, free_port, loopback_socket

PICTURES = [picture(COUNT, seed=seed) for seed in range(3)]
PATIENCE_S = 60

# The Unix port has no pins, so its backend prints what it would send.
UNIX_MAIN = f"""
import binascii
from sk6812 import _backends

class Printer:
    pins = ()
    def __init__(self, name, pin, size, variant, invert):
        self.wire = bytearray(size)
    def start(self):
        print("wire", binascii.hexlify(self.wire).decode())
    open = wait = wait_for_wire = busy = lambda self: False

_backends.create = Printer
exec(open({str(FIRMWARE / "receiver.py")!r}).read())
"""


def write_profile(folder, protocol, port=None, more=""):
    """An RGBW strip, to which the senders give RGB."""
    path = folder / "profile.toml"
    if port:
        more += f'\nport = {port}\nchannels = 3\nwifi = "home"'
    path.write_text(
        f'board = "pico-w"\n[strips.desk]\npin = 2\ncount = {COUNT}\nvariant = "SK6812RGBW"\n'
        f'[receiver]\nprotocol = "{protocol}"\n{more}'
    )
    return path


def expected(data):
    return on_wire(b"".join(bytes((*color, 0)) for color in colors(data)), "GRBW")


class Process:
    def __init__(self, child):
        self.child, self.lines = child, queue.Queue()
        threading.Thread(target=self._read, daemon=True).start()

    def _read(self):
        for line in self.child.stdout:
            self.lines.put(line.decode().strip())
        self.lines.put(None)

    def until(self, start):
        passed = []
        while not (line := self.lines.get(timeout=PATIENCE_S) or "end").startswith(start):
            passed.append(line[:200])
            assert line != "end", passed
        return line


@contextmanager
def running(command, **options):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    child = subprocess.Popen([*map(str, command)], bufsize=0, **pipes, **options)
    try:
        yield Process(child)
    finally:
        child.kill()
        child.wait()


def on_unix_port(unix_port, path):
    path.with_name("sk6812_profile.py").write_text(compile_profile(load_profile(path)))
    return running([*unix_port.command, "-c", UNIX_MAIN], env=unix_port.environment([path.parent]))


def through_a_pin(line):
    """What a simulated pin carries when its backend is given the Unix port's wire bytes."""
    with Simulator("rp2040") as sim:
        wire = sim.watch(2)
        with sim.module("sk6812").Strip(2, COUNT, order="RGBW") as strip:
            strip.load(bytes.fromhex(line.split()[1]))
            strip.show()
        return wire.frames


@pytest.mark.parametrize("name", SENDERS)
def test_on_cpython_the_pin_carries_the_senders_colors(name, tmp_path):
    (protocol, sender), port = SENDERS[name], free_port()
    profile = load_profile(write_profile(tmp_path, protocol, port))
    with sender(port) as send, Settings(profile=profile).build() as sim:
        wire = sim.watch(2)
        with sim.module("sk6812.stream.receiver").open_receiver() as receiver:
            for data in PICTURES:
                send(data)
                deadline = time.monotonic() + PATIENCE_S
                while wire.frames[-1:] != [expected(data)]:
                    assert time.monotonic() < deadline
                    receiver.step()
                    sim.run_ms(30)
        assert receiver.decoder.dropped == 0
        assert not wire.check("SK6812RGBW").violations


@pytest.mark.parametrize("name", SENDERS)
def test_on_the_unix_port_the_pin_carries_the_senders_colors(name, tmp_path, unix_port):
    (protocol, sender), port = SENDERS[name], free_port()
    path = write_profile(tmp_path, protocol, port, f'allow = "{HOST}"')
    with on_unix_port(unix_port, path) as app:
        assert app.until("listening") == f"listening on {HOST}:{port}"
        with sender(port) as send:
            for data in PICTURES:
                send(data)
                line = app.until("wire " + expected(data).hex())
    assert through_a_pin(line) == [expected(PICTURES[-1])]


def test_on_the_unix_port_adalight_comes_from_standard_input(tmp_path, unix_port):
    with on_unix_port(unix_port, write_profile(tmp_path, "adalight")) as app:
        for data in PICTURES:
            app.child.stdin.write(encode_adalight(data, "RGB"))
            line = app.until("wire")
            assert line == "wire " + expected(data).hex()


def test_a_poller_on_the_same_computer_is_answered_at_its_own_port(tmp_path, unix_port):
    port = free_port()
    path = write_profile(tmp_path, "artnet", port)
    with on_unix_port(unix_port, path) as app, loopback_socket() as poller:
        app.until("listening")
        poller.settimeout(PATIENCE_S)
        for packet in (b"", bytes(9000), ART_POLL):
            poller.sendto(packet, (HOST, port))
        assert [poller.recv(500)[190] for _ in range(4)] == [0, 1, 2, 3]


def test_on_plain_cpython_it_binds_loopback_and_names_a_port_that_is_taken(capsys):
    from sk6812._pixels import Pixels
    from sk6812.stream.receiver import Receiver

    strip, port = Pixels(1, 3), free_port()
    strip.busy, strip.show = False, lambda: None
    with Receiver(strip, port=port) as receiver, loopback_socket() as sender:
        with pytest.raises(OSError, match=f"cannot listen on {HOST}:{port} .* set another"):
            Receiver(strip, port=port)
        sender.sendto(ddp(b"abc"), (HOST, port))
        receiver.step(5000)
    assert (strip[0], receiver.shown) == (tuple(b"abc"), 1)
    assert capsys.readouterr().out == f"listening on {HOST}:{port}\n"


@pytest.mark.parametrize(
    ("protocol", "flags"),
    [("ddp", ""), ("ddp", "--firmware circuitpython"), ("adalight", ""), ("adalight", "--serial")],
)
def test_sk6812_run_is_a_virtual_strip(protocol, flags, tmp_path, cli):
    if protocol == "adalight" and sys.platform == "win32":
        pytest.skip("Windows cannot poll standard input")
    port, vcd = free_port(), tmp_path / "pin.vcd"
    path = write_profile(tmp_path, protocol, port if protocol == "ddp" else None)
    command = [sys.executable, "-m", "sk6812_tools", "run", "receiver", "--profile", path]
    with running([*command, *flags.split(), "--frames", 1, "--vcd", vcd]) as app:
        if flags == "--serial":
            with serial.Serial(app.until("serial port:").split()[-1], timeout=PATIENCE_S) as line:
                assert line.read(4) == b"Ada\n"
                line.write(HANDSHAKE)
                assert line.read_until(b"Awa driver").endswith(b"Awa driver")
                line.write(encode_adalight(PICTURES[0], "RGB"))
        elif protocol == "adalight":
            app.child.stdin.write(encode_adalight(PICTURES[0], "RGB"))
        else:
            assert app.until("listening") == f"listening on {HOST}:{port}"
            with SENDERS["python-led-ddp"][1](port) as send:
                send(PICTURES[0])
        assert app.until("Timing") == "Timing: pass."
        assert app.child.wait(PATIENCE_S) == 0
    assert expected(PICTURES[0]).hex() in cli("check", vcd, "--json").out


def test_sk6812_run_says_when_the_board_has_no_wifi(tmp_path, cli):
    path = write_profile(tmp_path, "ddp", free_port())
    path.write_text(path.read_text().replace("pico-w", "pico"))
    outcome = cli("run", "receiver", "--profile", path, "--seconds", 1)
    assert outcome.code == 1
    assert "this board has no Wi-Fi" in outcome.err
