"""How the REPL groups lines, echoes values, names strips and passes keys on."""

import ast
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sk6812_tools.paths import FIRMWARE
from sk6812_tools.repl.interpreter import with_echoes
from sk6812_tools.repl.opening import Opening
from sk6812_tools.repl.statements import split
from sk6812_tools.repl.terminal import Keys

AWKWARD = '''\
x = (1,
2)
text = """(
def f():
"""
@staticmethod
# A comment.
@property
def f():
    a = [
1]

# Another, at the margin.
    return a
try: pass
except OSError: pass
finally:
    y = 1 + \\
2
elsewhere = ")"
z = [")))",
3]
if_only = 1
'''


def test_a_script_splits_where_cpython_ends_its_statements():
    for script in AWKWARD, *(path.read_text("utf-8") for path in FIRMWARE.rglob("*.py")):
        found = [ast.parse(text).body for text in split(script.splitlines())]
        expected = [[ast.dump(node)] for node in ast.parse(script).body]
        assert [list(map(ast.dump, body)) for body in found] == expected


@pytest.mark.parametrize("line", ["x = 1)", "x = 'open", "  1", "1 +", "\0"])
def test_a_broken_line_does_not_swallow_the_next(line):
    assert list(split([line, "2"])) == [line + "\n", "2\n"]


@pytest.mark.parametrize(
    "statement",
    ["'é'; 'ü'  # two", "1, 2", "None", "for i in 1, 2:\n  (i +\n 1)", "def f():\n  5", "x = 3"],
)
def test_values_are_echoed_as_at_cpythons_prompt(statement, capsys, monkeypatch):
    monkeypatch.setattr("builtins._", None, raising=False)
    exec(compile(statement + "\n", "<stdin>", "single"), {})
    expected = capsys.readouterr().out
    exec(with_echoes(statement), {"__repl_print__": sys.displayhook})
    assert capsys.readouterr().out == expected


def opened(opening):
    """The variables after the opening code, in which each strip is its own name."""
    *_, code = opening.code().partition("import open_")
    scope = {"open_strip": str, "open_layout": str}
    exec(code.partition("\n")[2], scope)
    return {name: value for name, value in scope.items() if isinstance(value, str)}


def test_only_a_safe_name_becomes_a_variable():
    unsafe = ["my strip", "for", "print", "sk6812", "Strip", "os", "é", "2nd", "__name__", "a\nb"]
    assert opened(Opening([*unsafe, "desk"], ["ring"])) == {
        "strip": "my strip",
        "desk": "desk",
        "ring": "ring",
    }
    assert opened(Opening(["desk", "strip"])) == {"desk": "desk", "strip": "strip"}


@given(st.text("ab_ 1'\"\\\n\r\0\x1b#;)é\u2028", min_size=1))
def test_any_name_stays_text(name):
    opening = Opening([name, name + "!"])
    assert opened(opening)["strip"] == name
    assert all(line.isascii() or "\x1b" not in line for line in opening.describe("p.toml"))


@given(st.integers(1, 30))
def test_a_paste_goes_through_paste_mode_however_it_arrives(size):
    keys, typed = Keys(ctrl_d_leaves=True), b"\x1b[A\x1b[200~if 1:\n\t2\x04\x1d\r\n\x1b[201~x"
    keys.hear(b"1\r\n>>> ")
    for start in range(0, len(typed), size):
        keys.type(typed[start : start + size])
    assert (keys.outgoing, keys.left) == (b"\x1b[A\x05if 1:\r\t2\r\x04x", False)


def test_a_program_that_asks_gets_a_paste_and_escape_as_they_are():
    keys = Keys(ctrl_d_leaves=False)
    keys.hear(b">>> \r\nWell? ")
    keys.type(b"\x1b[200~a\nb\x1b[201~\x04\x1b")
    keys.type(b"")
    assert (keys.outgoing, keys.left) == (b"a\rb\x04\x1b", False)


def test_the_command_imports_without_the_modules_that_windows_lacks():
    code = (
        "import sys, serial.tools.list_ports, mpremote.transport_serial, typer\n"
        "sys.modules.update(dict.fromkeys(['termios', 'tty', 'fcntl', 'pty', 'readline']))\n"
        "import signal; del signal.SIGTSTP, signal.SIGHUP, signal.SIGQUIT\n"
        "import sk6812_tools.cli.repl, sk6812_tools.repl.simulated as repl\n"
        "repl.editor.set_up(dict)"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True).stderr == b""
