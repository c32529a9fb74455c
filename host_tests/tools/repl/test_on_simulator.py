"""`sk6812 repl` with no board, typed at through a pseudo-terminal, and with piped input."""

import signal

import pytest

from support.terminal import ROWS, in_terminal, piped

RED, BLUE = r"38;2;2\d\d;0;0m●", r"38;2;0;0;2\d\dm●"


def test_a_session_at_the_keyboard(folder):
    with in_terminal("repl", "--simulator", folder=folder) as terminal:
        banner = terminal.expect(">>> ")
        assert "strip = desk, left" in banner and "\x1b[2J" not in banner
        assert f"\x1b[1;{ROWS - 2}r" in banner  # A title and the LEDs stay below the text.
        assert "True" in terminal.enter("strip is desk")

        # A layout shares the strip, and the LEDs follow.
        terminal.type("left.fill(0xff0000); left.show()\r")
        terminal.expect(RED)
        terminal.expect(">>> ")
        assert "(255, 0, 0)" in terminal.enter("strip[1]")

        # Editing, history and completion.
        assert "42" in terminal.enter("6 * 8\x7f7")
        assert "142" in terminal.enter("\x1b[A\x01100 + ")
        assert "1.0" in terminal.enter("strip.brigh\t")

        # A block ends at an empty line, but not at one that was pasted.
        assert terminal.enter("for i in 3, 4:").endswith("... ")
        assert terminal.enter("\ti * 111").endswith("... ")
        assert "333\r\n444\r\n" in terminal.enter("")
        terminal.paste("def f():\n\tx = 20\n\n\treturn x + 1\nf() * 1001")
        terminal.type("\r")
        terminal.expect("21021")
        terminal.expect(">>> ")

        traceback = 'last):\r\n  File "<stdin>", line 1, in <module>\r\nZeroDivisionError'
        assert traceback in terminal.enter("1 / 0")
        assert "did you mean 'gamma'?" in terminal.enter("strip.gama = 2")

        # Ctrl-C stops a loop, or drops what was typed, and the variables stay.
        terminal.enter("while True: n = f(); n == i or print('run' + 'ning'); i = n")
        terminal.type("\r")
        terminal.expect("running")
        terminal.type("\x03")
        terminal.expect("KeyboardInterrupt")
        terminal.expect(">>> ")
        terminal.enter("if n:")
        terminal.type("  half")
        terminal.expect("half")
        terminal.pause()
        terminal.type("\x03")
        terminal.expect(">>> ")
        assert "2100" in terminal.enter("n * 100")

        terminal.type("input('Who' + '? ').upper()\r")
        terminal.expect(r"Who\? ")
        assert "'ME'" in terminal.enter("me")

        # A timer draws while the prompt waits, and its error does not end the session.
        terminal.enter("from machine import Timer")
        terminal.enter("def blue(_): strip.fill(255); strip.show(); [][0]")
        terminal.enter("")
        terminal.enter("t = Timer(mode=Timer.ONE_SHOT, period=300, callback=blue)")
        terminal.expect(BLUE)
        assert b"IndexError" in terminal.seen
        terminal.type("\x04")
        assert terminal.wait() == 0


def test_with_no_profile_there_is_a_strip_and_ctrl_bracket_leaves(tmp_path):
    with in_terminal("repl", "--firmware", "circuitpython", folder=tmp_path) as terminal:
        assert "CircuitPython" in terminal.expect(">>> ")
        assert "3000" in terminal.enter("len(strip) * 100")
        terminal.type("half\x1d")
        assert terminal.wait() == 0


@pytest.mark.parametrize("keys", ["", "import time; print(7 * 11); time.sleep(99)\r"])
def test_a_signal_leaves_the_terminal_as_it_was(folder, keys):
    with in_terminal("repl", "--simulator", folder=folder) as terminal:
        terminal.expect(">>> ")
        terminal.type(keys or "77")
        terminal.expect("77")
        terminal.pause()
        terminal.process.send_signal(signal.SIGTERM)
        assert terminal.wait() == 128 + signal.SIGTERM


def test_piped_statements_run_in_turn_and_an_error_sets_the_exit_code(folder):
    (folder / "mine.py").write_text("ANSWER = 42\n")
    text = (
        "import mine; mine.ANSWER\nnope\nname = input()\nAda\nname\n"
        "import machine; machine.reset()\n'name' in globals()\n"
        "for i in range(4):\n    strip[i] = i\n\n    pass\nstrip.show()"
    )
    result = piped("repl", "--simulator", text=text, folder=folder)
    lines = result.stdout.splitlines()
    assert lines[:4] == ["42", "'Ada'", "The simulated board has restarted.", "False"]
    assert "000000 000001" in result.stdout and "000002 000003" in result.stdout
    assert (result.returncode, result.stderr.count("Traceback")) == (1, 1)


def test_with_no_board_it_says_so(cli, folder, monkeypatch):
    monkeypatch.chdir(folder)
    result = cli("repl")
    assert result.code == 0 and result.err.startswith("No board found, so this is the simulator")


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        (["--port", "port:absent"], "there is no port absent"),
        (["--port", "auto"], "no board found"),
        (["--port", ""], "--port is empty"),
        (["--attach"], "no board found"),
        (["--lend"], "no board found"),
        (["--port", "absent", "--simulator"], "only one kind"),
        (["profile.toml", "--attach"], "leave out the profile"),
        (["other.toml"], "other.toml: no such file"),
    ],
)
def test_what_needs_a_board_never_falls_back(cli, folder, monkeypatch, arguments, complaint):
    monkeypatch.chdir(folder)
    result = cli("repl", *arguments)
    assert result.code and result.out == ""
    assert complaint in result.err and result.err.count("\n") == 1
