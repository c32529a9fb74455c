"""The reader of users' source, beside MicroPython's own lexer and compiler."""

import ast
import contextlib
import io
import random
import subprocess

import pytest

from sk6812_tools import source
from sk6812_tools.deploy import mpy
from sk6812_tools.deploy.payload import read_file
from sk6812_tools.errors import InputError
from sk6812_tools.paths import FIRMWARE
from support.firmware import boot

# CPython refuses each of these, or prints something else.
PROGRAMS = {
    "a tab, then spaces": b'if 1:\n\tx = 1\n        print("works")\n',
    "spaces up to a tab stop": b"if 1:\n   \tif 1:\n\t  x = 1\n          print(x)\n",
    "a form feed as a column": b"if 1:\n\fx = 1\n print(x)\n",
    "a vertical tab": b"x\v= 1\nprint(x)\n",
    "a joined line in an indent": b"if 1:\n    \\\n x = 1\n print(x)\n",
    "letters in bytes": 'print(b"é", rb"é\\é\\"", b"\\u00e9" b"""\né""")\n'.encode(),
    "stray bytes in bytes": b'print(b"\xe9\x81", "\xc3\xa9")\n',
    "a stray byte in a comment": b'print("\xc3\xa9")  # caf\xe9 \x81\n',
    "a wrong coding line": '# coding: cp1251\nprint("Привет")\n'.encode(),
    "a wrong one, and a stray byte": '# coding: cp1251\nprint("Привет") # '.encode() + b"\xff",
    "an unknown coding line": b"# coding: none\nprint(1)\n",
    "a zero in a comment": b"print(1)  # \0\n",
    "lone carriage returns": b'if 1:\r\tx = """a\rb\r\nc"""\r        print(repr(x))',
    "signs in names": "class A: pass\nA.t°, 💡 = 1, 2\nprint(getattr(A, 't°'), 💡)\n".encode(),
    "names that look alike": "\u00b5s, \u03bcs = 1, 2\nprint(\u00b5s, \u03bcs)\n".encode(),
    "underscores in numbers": b"print(1__0, 1_, 0x__f, 1_.5, 1._5, 1e_1)\n",
    "quotes in a field": b'a = {"k": 1}\nprint(f"{a["k"]:>{a["k"] + 2}}|{f"{a["k"]}"!r}")\n',
    "a backslash in a field": b"print(f'{'\\n'.join('ab')}')\n",
    "lines in a field": b"print(f'{1 +  # one\n 2}', 4)\n",
    "a field with its name": b"s = 'a'\nprint(f'{s=} {s=:>3} {s != 1}')\n",
    "braces beside an f-string": b"print('{{' f'{1}'\n      '}}', f'{{}}')\n",
    "a comma after an import": b"from math import e, pi,\nfrom math import e,; print(int(pi))\n",
    "a generator among arguments": (
        b"print(sum(a * b for a, b in [(1, 2)], 10), list(map(abs, -x for x in (1, 2))))\n"
        b"print(len(list(lambda a, b: a for _ in 'xy',)))\n"
    ),
    "a lone star": b"def f(a, *, **k): return a\ndef g(*): return 2\nprint(f(1), g())\n",
    "an annotated global": b"def f():\n global x\n x: int = 1\nf()\nprint(x)\n",
}
REFUSED = {
    "a dedent to no level": (b"if 1:\n\tx = 1\n    y = 2\n", 3),
    "an open string": (b"x = '''\n'''\ny = 'a\n", 3),
    "a short escape": (b"\nx = 'C:\\users'\n", 2),
    "a large byte": (b"x = b'\\777'\n", 1),
    "an empty field": (b"\n\nf'{}'\n", 3),
    "an open field": (b"f'{x'\n", 1),
    "an error after long strings": (b"x = f'''{1\n}\n''' \\\n 'a\\\nb'\nif\n", 6),
    "a lambda in a field": (b"f'{(lambda: 1)()}'\n", 1),
}


@pytest.fixture
def script(tmp_path):
    def save(data):
        (tmp_path / "main.py").write_bytes(data)
        return tmp_path / "main.py"

    return save


@pytest.fixture
def micropython(unix_port, script):
    """What a file prints there, or None if it fails."""

    def run(data):
        done = subprocess.run([*unix_port.command, script(data)], capture_output=True, timeout=60)
        return None if done.returncode else done.stdout.decode()

    return run


@pytest.fixture(autouse=True)
def _without_a_second_opinion(request, monkeypatch):
    if "mpy_cross" not in request.node.name:
        monkeypatch.setattr(mpy, "installed", lambda: False)


def printed_by(data):
    code = compile(source.parse(source.decode(data)), "main.py", "exec")
    with contextlib.redirect_stdout(io.StringIO()) as output:
        exec(code, {})
    return output.getvalue()


@pytest.mark.parametrize("name", PROGRAMS)
def test_what_micropython_runs_is_simulated_and_deployed_alike(cli, micropython, script, name):
    expected = micropython(PROGRAMS[name])
    assert expected
    outcome = cli("run", script(PROGRAMS[name]))
    assert (outcome.code, outcome.out[: len(expected)]) == (0, expected), outcome.err
    assert micropython(read_file(script(PROGRAMS[name]))) == expected


@pytest.mark.parametrize("name", REFUSED)
def test_what_micropython_refuses_is_refused_with_its_line(cli, micropython, script, name):
    data, line = REFUSED[name]
    assert micropython(data) is None
    with pytest.raises(InputError, match=f"main.py: line {line}: "):
        read_file(script(data))
    assert f'main.py", line {line}\n' in cli("run", script(data)).err


@pytest.mark.parametrize(
    ("heading", "encoding", "word"),
    [
        ("# -*- coding: cp1251 -*-\n", "cp1251", "Привет"),
        ("#!/usr/bin/env python\r\n# vim: set fileencoding=koi8-r :\r\n", "koi8-r", "Привет"),
        ("# coding=shift_jis\n", "shift_jis", "表"),  # Its second byte is a backslash's.
        ("# coding: utf-8\n", "cp1252", "café"),
        ("", "cp1252", "café"),
        ("# coding: cp1251\n", "utf-8-sig", "Привет"),
        ("", "utf-16", "Привет"),
        ("", "utf-16-be", "Привет"),
        ("", "utf-32", "Привет"),
    ],
)
def test_a_file_in_another_encoding_prints_its_text(
    cli, micropython, script, heading, encoding, word
):
    data = f'{heading}print("{word}")\r\n'.encode(encoding)
    assert cli("run", script(data)).out.startswith(f"{word}\n")
    assert micropython(read_file(script(data))) == f"{word}\n"


def test_spaces_from_a_web_page_become_plain_ones_outside_strings(micropython, script):
    data = "if\xa01:\n\xa0\xa0print(ord('\xa0'),\u2009len\u200b('\u201c'))\n".encode()
    assert printed_by(data) == micropython(read_file(script(data))) == "160 1\n"


def test_converting_a_file_leaves_the_values_of_its_bytes_literals(micropython, script):
    data = b'print("\xe9", list(b"\xe9\\xe9"), list(rb"\\\xe9"))\n'
    expected = "é [233, 233] [92, 233]\n"
    assert printed_by(data) == micropython(read_file(script(data))) == expected


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b'# coding: klingon\nprint("\xff")', "line 1: unknown encoding klingon"),
        (b'# coding: rot13\nprint("\xff")', "line 1: unknown encoding rot13"),
        (b'print("\xc3\xa9")\nprint("\xe9")', "line 2: this line is not UTF-8"),
        ("\nprint(\u201chi\u201d)".encode(), "line 2: .* is a curly quote"),
        (b'print("\x81")', "save it as UTF-8"),
        (b"x = " + b"-" * 100_000 + b"1", "nested too deeply"),
        (b"x = " + b"f'{" * 2000 + b"1" + b"}'" * 2000, "nested too deeply"),
    ],
    ids=["unknown", "no text", "mixed", "curly", "undefined", "deep", "deep fields"],
)
def test_a_file_that_cannot_be_read_says_why(script, data, words):
    with pytest.raises(InputError, match=words):
        read_file(script(data))


@pytest.mark.parametrize("image", ["mp1.28", "cp10"])
def test_real_firmware_prints_what_the_simulator_prints(cli, script, image):
    # CircuitPython 10.0 takes no f-string inside another.
    left_out = "quotes in a field" if image == "cp10" else None
    programs = [data for name, data in PROGRAMS.items() if name != left_out]
    programs.append('# coding: cp1251\nprint("Привет")'.encode("cp1251"))
    files = {f"p{n}.py": read_file(script(data)) for n, data in enumerate(programs)}
    pico = boot(image, files, library=False)
    for number, data in enumerate(programs):
        printed = pico.exec(f"import p{number}").replace("\r\n", "\n").rstrip()
        assert cli("run", script(data)).out.startswith(printed + "\n"), data


def test_zeros_before_a_number_are_read_as_up_to_micropython_1_24():
    assert printed_by(b"print(010, 00, 0_7)") == "10 0 7\n"  # py/parsenumbase.c: base 10.


def test_a_template_string_is_deployed_and_the_simulator_says_that_it_has_none(cli, script):
    data = b'x = t"a{1}"\n'
    assert read_file(script(data)) == data
    assert "has no template strings" in cli("run", script(data)).err


def test_a_raspberry_pi_reads_source_as_cpython_does(cli, script):
    path = script(b"s = 'a'\nprint('{' f'{s=}')")
    assert cli("run", path, "--board", "raspberrypi").out.startswith("{s='a'\n")


def test_mpy_cross_has_the_last_word(script):
    pytest.importorskip("mpy_cross", reason="the 'mpy' extra is not installed")
    for data in [*PROGRAMS.values()]:
        assert mpy.accepts(read_file(script(data)))
    assert not any(mpy.accepts(data) for data, _ in REFUSED.values())
    assert read_file(script(b"a, b: int = 1, 2\n"))
    with pytest.raises(InputError, match="line 1"):
        read_file(script(b"a, b: = 1, 2\n"))


def test_ordinary_source_keeps_its_tree_and_its_lines():
    def outline(tree):
        statements = [node for node in ast.walk(tree) if isinstance(node, ast.stmt)]
        plain = [node for node in statements if "JoinedStr" not in ast.dump(node)]
        return [(type(node), node.lineno) for node in statements], set(map(ast.dump, plain))

    for path in FIRMWARE.rglob("*.py"):
        text = path.read_text("utf-8")
        (lines, trees), (our_lines, our_trees) = map(outline, (ast.parse(text), source.parse(text)))
        assert lines == our_lines and trees <= our_trees, path


def random_literal(rng):
    prefix, quote = rng.choice(["", "b", "rb", "f", "r"]), rng.choice(["'", '"', '"""'])
    pieces = ["a", "é", " ", "#", "\t", "\\\\", "\\n", "\\x41", "\\101", "\\q", "\\" + quote[0]]
    pieces += ["\\\n", "{{", "}}", "{n}", "{n:>3}", "{n=}", "\\u00e9", *["\n"] * (len(quote) > 1)]
    if prefix == "f":
        pieces += [f"{{{quote[0]}x{quote[0]}}}", "{[n,\n2][0]}"]
    text = "".join(rng.choices(pieces, k=rng.randrange(5)))
    return f"list({prefix}{quote}{text}{quote}{'' if 'b' in prefix else '.encode()'})"


def random_program(rng):
    """Blocks whose lines reach their columns in many ways, and now and then miss them."""
    lines, columns = ["n = 7"], [0]
    for _ in range(8):
        column = columns[-1] + (rng.random() < 0.03)
        stops = "".join(" " * rng.randrange(8) + "\t" for _ in range(rng.randint(0, column // 8)))
        indent = stops + "".join(rng.choices("   \f", k=column - 8 * stops.count("\t")))
        lines.append(indent + f"print({random_literal(rng)}, {rng.choice(['1_0', '2__', '0x_1'])})")
        lines += rng.choice([[], [], ["\t # '\\"], [" \t"]])
        if rng.random() < 0.4:
            lines.append(indent + "if n:")
            columns.append(columns[-1] + rng.choice([1, 4, 8, 11]))
            lines.append(" " * columns[-1] + "pass")
        elif rng.random() < 0.3:
            del columns[rng.randint(1, len(columns)) :]
    return "\n".join(lines).replace("\n", rng.choice(["\n", "\r\n", "\r"])).encode()


def test_random_programs_print_what_they_print_on_micropython(micropython):
    refusals = 0
    for seed in range(200):
        data = random_program(random.Random(seed))
        try:
            printed = printed_by(data)
        except SyntaxError:
            printed, refusals = None, refusals + 1
        assert printed == micropython(data), data
    assert 10 < refusals < 100
