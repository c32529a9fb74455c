"""`sk6812 repl` on real firmware, through the emulator's server on loopback."""

import signal
import socket

import pytest

from sk6812_tools.profiles import compile_profile, load_profile
from support.effort import THOROUGH
from support.firmware import boot, serving
from support.terminal import in_terminal, piped

ONE_STRIP = 'board = "pico"\n[strips.shelf]\npin = 7\ncount = 1\n'
ASKS = "n = 0\nwhile True:\n    n += 1\n    print('got', input('Well? '), n)\n"
slow = pytest.mark.skipif(not THOROUGH, reason="slow; set SK6812_THOROUGH=1")


def deployed(folder):
    (folder / "other.toml").write_text(ONE_STRIP)
    return {"lib/sk6812_profile.py": compile_profile(load_profile(folder / "other.toml"))}


@pytest.mark.parametrize("image", ["mp1.28", pytest.param("cp10", marks=slow)])
def test_a_session_uses_the_given_profile_and_changes_no_file(folder, image):
    pico = boot(image, deployed(folder))
    probe, files = pico.watch(5), pico.read_files()
    with serving(pico) as url, in_terminal("repl", "--port", url, folder=folder) as terminal:
        banner = terminal.expect(">>> ", 600)
        assert "strip = desk, left" in banner and "\x1b[2J" not in banner
        terminal.enter("left.fill(0x010203); strip.show()")
        assert "42" in terminal.enter("6 * 8\x7f7")
        assert "142" in terminal.enter("\x1b[A\x1b[H100 + ")
        terminal.paste("def f():\n    x = 20\n\n    return x + 1\nprint(f() * 1001)\n")
        terminal.expect("21021")
        terminal.expect(">>> ")
        terminal.type("\x05print(f() * 3)")  # In the board's paste mode, Ctrl-D runs.
        terminal.expect(r"\* 3\)")
        terminal.type("\x04")
        terminal.expect("63")
        terminal.expect(">>> ")
        terminal.type("import time; print(7 * 11); time.sleep(999)\r")
        terminal.expect("77")
        terminal.type("\x03")
        terminal.expect("KeyboardInterrupt")
        terminal.expect(">>> ")
        terminal.type("\x04")
        assert terminal.wait() == 0
    assert probe.frames == [b"\x02\x01\x03" * 2 + bytes(6)]
    assert pico.read_files() == files


@pytest.mark.parametrize("image", ["mp1.25", pytest.param("cp10", marks=slow)])
def test_piped_statements_run_on_the_boards_own_profile(tmp_path, image):
    pico = boot(image, deployed(tmp_path))
    probe = pico.watch(7)
    text = (
        "strip is shelf\n1 / 0\nfor c in 'é':\n  c\n\n  strip.fill(9)\nstrip.show(); strip.wait()"
    )
    with serving(pico) as url:
        result = piped("repl", "--port", url, text=text, folder=tmp_path)
    assert (result.returncode, result.stdout.replace("\\xe9", "é")) == (1, "True\n'é'\n")
    assert result.stderr.splitlines()[1:-1] == ['  File "<stdin>", line 1, in <module>']
    assert probe.frames == [b"\0\0\x09"]


@pytest.mark.firmware
def test_a_board_without_the_library_borrows_it_until_the_user_leaves(tmp_path):
    (tmp_path / "profile.toml").write_text(ONE_STRIP)
    pico = boot("mp1.28", {"notes.txt": "mine"}, library=False)
    probe = pico.watch(7)
    with serving(pico) as url, in_terminal("repl", "--port", url, folder=tmp_path) as terminal:
        assert "Lending" in terminal.expect(">>> ", 600)
        terminal.enter("from sk6812.power import Supply; strip.fill(5); strip.show()")
        assert "'mine'" in terminal.enter("open('notes.txt').read()")
        terminal.type("\x1d")
        assert terminal.wait() == 0
    assert probe.frames == [b"\0\0\x05"]
    assert pico.exec("import os; print(os.listdir('/'))").strip() == "['notes.txt']"


@pytest.mark.firmware
@slow
def test_circuitpython_without_the_library_is_told_to_deploy(folder):
    with serving(boot("cp10", library=False)) as url:
        result = piped("repl", "--port", url, text="1", folder=folder)
    assert (result.returncode, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    assert result.stderr.endswith("first run: sk6812 deploy profile.toml\n")


@pytest.mark.firmware
def test_attaching_does_not_interrupt_a_program(folder):
    pico = boot("mp1.28", {"main.py": ASKS}, library=False, repl=False)
    pico.run_until(lambda: b"Well?" in pico.received)
    pico.write(b"early\r")
    pico.run_until(lambda: b"got early 1" in pico.received)
    with serving(pico) as url:
        arguments = "repl", "--attach", "--port", url
        with in_terminal(*arguments, folder=folder) as terminal:
            terminal.expect("2004h")
            terminal.type("yes\r")
            terminal.expect("got yes 2")
            terminal.process.send_signal(signal.SIGTERM)
            assert terminal.wait() == 128 + signal.SIGTERM
        assert (
            "got no 3\nWell? so\ngot so 4"
            in piped(*arguments, text="no\nso\n", folder=folder).stdout
        )


def test_a_port_that_goes_away_is_one_line(folder):
    with socket.create_server(("127.0.0.1", 0)) as server:
        url = f"socket://127.0.0.1:{server.getsockname()[1]}"
        with in_terminal("repl", "--attach", "--port", url, folder=folder) as terminal:
            terminal.expect("2004h")
            server.accept()[0].close()
            assert terminal.wait() == 1
    assert terminal.seen.splitlines()[-1].startswith(
        f"error: lost the connection to {url}".encode()
    )
    assert b"Traceback" not in terminal.seen


def test_a_virtual_board_that_is_not_running_is_an_error(cli, folder):
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        url = f"socket://127.0.0.1:{unused.getsockname()[1]}"
        result = cli("repl", folder / "profile.toml", "--port", url)
    assert result.code == 1 and result.err.endswith("start `sk6812 emulate`\n")


@pytest.mark.firmware
def test_a_board_with_another_chip_is_refused_and_runs_its_program_again(cli, tmp_path):
    profile = tmp_path / "p.toml"
    profile.write_text(ONE_STRIP.replace("pico", "pico-2"))
    counts = "with open('starts', 'a') as file: file.write('x')"
    pico = boot("mp1.28", {"main.py": counts}, library=False)
    before = pico.read_files().get("starts", b"")
    with serving(pico) as url:
        result = cli("repl", profile, "--port", url)
    assert result.code == 2 and "has an rp2350" in result.err
    pico.run_ms(200)
    assert pico.read_files()["starts"] == before + b"x"
