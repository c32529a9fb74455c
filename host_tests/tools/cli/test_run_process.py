"""`sk6812 run` as a process of its own: signals, standard input and sockets."""

import os
import signal
import socket
import subprocess
import sys
from subprocess import PIPE

import pytest
from PIL import Image


@pytest.fixture
def start(tmp_path):
    """Starts the command in a process of its own."""
    started = []

    def start(*arguments):
        command = [sys.executable, "-m", "sk6812_tools", "run", *arguments]
        started.append(
            subprocess.Popen(command, cwd=tmp_path, stdin=PIPE, stdout=PIPE, encoding="utf-8")
        )
        return started[-1]

    yield start
    for process in started:
        process.kill()
        process.communicate()


@pytest.mark.skipif(os.name == "nt", reason="sends a POSIX signal")
@pytest.mark.parametrize("rest", ["time.sleep_ms(10)", "sum(i for i in range(10**12))"])
def test_ctrl_c_lets_the_script_tidy_up_and_still_writes_the_files(start, tmp_path, rest):
    (tmp_path / "main.py").write_text(f"""
import time
from sk6812 import Strip
strip = Strip(2, 2)
try:
    strip.fill(0x00FF00)
    strip.show()
    time.sleep(1)
    print("ready")
    while True:
        {rest}
except KeyboardInterrupt:
    strip.fill(0x000001)
    strip.show()
""")
    process = start("main.py", "--gif", "a.gif", "--vcd", "a.vcd")
    assert process.stdout.readline() == "ready\n"
    process.send_signal(signal.SIGINT)
    out = process.communicate(timeout=60)[0]
    assert process.returncode == 0
    assert "000001 000001" in out
    assert "a.vcd has 192 edges" in out
    with Image.open(tmp_path / "a.gif") as gif:
        assert gif.n_frames == 2


def test_input_is_read_to_the_last_character_while_timers_run(start, tmp_path):
    (tmp_path / "main.py").write_text(
        "import select, sys, machine\n"
        "machine.Timer(mode=0, period=20, callback=lambda _: print('waiting'))\n"
        "print(ascii(input()))\n"
        "while select.select([sys.stdin], [], [], 0)[0]: print(ord(sys.stdin.read(1)))\n"
        "input(); print('past the end')"
    )
    process = start("main.py", "--seconds", "30")
    assert process.stdout.readline() == "waiting\n"
    process.stdin.buffer.write("grün\r\nab".encode())
    assert process.communicate(timeout=60)[0].splitlines()[:4] == [
        *("'gr\\xfcn'", "97", "98", "No pin carried a pixel.")
    ]
    assert process.returncode == 0


@pytest.mark.parametrize("firmware", ["micropython", "circuitpython"])
def test_the_receiver_app_shows_what_comes_over_loopback(start, tmp_path, firmware):
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as finder:
        finder.bind(("127.0.0.1", 0))
        port = finder.getsockname()[1]
    (tmp_path / "p.toml").write_text(
        f'board = "pico-w"\n[strips.a]\npin = 2\ncount = 2\n[receiver]\nport = {port}\nwifi = "x"'
    )
    limits = "--frames", "1", "--seconds", "30"
    process = start("receiver", "--profile", "p.toml", "--firmware", firmware, *limits)
    assert any(f"127.0.0.1:{port}" in line for line in process.stdout)
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as sender:
        sender.sendto(bytes.fromhex("41010b01 00000000 0006 010203040506"), ("127.0.0.1", port))
    assert "010203 040506" in process.communicate(timeout=60)[0]
