"""Ordinary Python inside a pattern, and the errors for what cannot be compiled."""

import builtins
import re

import pytest

from support.board import simulated
from support.pattern_pairs import HEADER, compiled, matrix, picture, source, worst_gap

BODIES = {
    "division": "rgb(p.x / (p.y + 1), 1 / (p.index + 1), p.index / 35)",
    "whole numbers": "rgb(p.index % 3 / 2, p.index // 7 / 4, -p.index % 5 / 4)",
    "divmod": "rgb(*[part / 7 for part in divmod(p.index, 6)], 0)",
    "powers": "rgb(p.x**2.2, 2**-p.y, (p.x - 2) ** -2)",
    "a sign": "rgb(abs(+p.x - 0.7), -(p.x - 1), round(p.y * 0.93, 1))",
    "min and max": "rgb(min(0.6, p.x, p.y + 0.1), max([p.x, 0.3]), max(p.x * k for k in (0, 1)))",
    "a comparison as a number": "rgb(p.x > 0.4, (p.y <= 0.5) * 0.3, p.index != 4)",
    "and, or, not": "rgb(p.x > 0.4 and p.y, p.index == 3 or p.x / 2, not p.index % 2)",
    "any and all": "rgb(any(p.index == i for i in (2, 9)), all([p.x > 0.1, p.y > 0.1]), 0)",
    "in": "rgb(p.index in (3, 5, 8), 0, 0)",
    "whole powers": "rgb((-1) ** p.index, sin(p.x * 6) ** (p.index % 3) / 2 + 0.5, 0)",
    "min with a key": "rgb(min((0.1, 0.95), key=lambda spot: abs(p.x - spot)), 0, 0)",
    "max of tuples": "max([(p.x, (9, 0, 0)), (0.4, (0, 9, 0)), (p.y + 0.01, (0, 0, 9))])[1]",
    "sorted": "rgb(*sorted([p.x, 0.4, p.y], reverse=True))",
    "a mix past its ends": "mix((200, 100, 50), (100, 100, 100), p.x * 4 - 1)",
    "a color unpacked": """
        r, g, b = palette("ocean", p.y * 0.2)
        _, _, blue = mix("red", "blue", p.x)
        return round(g), round(r), round(blue)
    """,
    "p changed": """
        p.x -= 0.45
        return rgb(p.x, 0, 0) if p.x > 0 else rgb(0, -p.x, 0)
    """,
    "a plain color": "(9, 8, 7)",
    "a color of channels": "(round(p.x * 250), 0, floor(p.y * 100.5))",
    "channels of a color": "rgb(hsv(p.x * 300)[1] / 255, rgb(p.y, 0, 0)[0] / 255, 0)",
    "the count": "rgb(p.index / p.count, 1 / p.count, 0)",
    "branches that return": """
        if p.x < 0.3:
            return hsv(p.y * 200 + p.t * 10)
        elif p.y >= 0.6 or p.index == 10:
            return rgb(p.x, 0.2, wave(p.t))
        return (1, 2, 3)
    """,
    "branches that assign": """
        level, hue = p.x, 0
        if p.y > 0.4:
            level *= 0.5
            if p.x > 0.6:
                hue = 120
        return hsv(hue + p.t * 20, 1, level)
    """,
    "a loop with a break": """
        level = p.x + 0.01
        for turns in range(5):
            if level > 0.9:
                break
            level *= 1.7
        return rgb(turns / 4, level / 2, 0)
    """,
    "a helper": """
        def ring(x, y, size=0.3):
            return clamp(1 - abs(hypot(p.x - x, p.y - y) - size) * 4)

        return rgb(ring(0, 0), ring(1, 1, size=wave(p.t)), 0)
    """,
    "math on plain numbers": """
        import math

        return rgb(sin(p.x * math.pi) * math.sqrt(0.5), 0, math.cos(1))
    """,
}

REFUSED = {
    "__import__('math').sin(p.x)": (TypeError, "use sk6812.pattern's functions"),
    "__import__('math').floor(p.x)": (TypeError, r"floor\(\)"),
    "rgb(int(p.x), 0, 0)": (TypeError, r"floor\(\)"),
    "rgb(float(p.x), 0, 0)": (TypeError, "no plain number"),
    "rgb(sum(range(p.index)), 0, 0)": (TypeError, "a loop of fixed length"),
    "['red', 'blue'][p.index % 2]": (TypeError, r"palette\(\)"),
    "rgb(p.index & 1, 0, 0)": (TypeError, "and %"),
    "v = p.t\nwhile v > 1:\n    v -= 1\nreturn rgb(v, 0, 0)": (ValueError, "loop of fixed length"),
    "rgb(sum(1 for i in range(7) if sin(p.x * 9 + i) > 0), 0, 0)": (ValueError, "too many bra"),
    "rgb(sum(sin(p.x * i) for i in range(999)), 0, 0)": (ValueError, "shorten its loops"),
    "rgb(p.speed, 0, 0)": (AttributeError, r"write @pattern\(speed=1.0\)"),
    "rgb(p.index in {1, 3}, 0, 0)": (TypeError, "a set .* a tuple"),
    "{0: 'red'}.get(p.index, 'blue')": (TypeError, r"palette\(\)"),
    "rgb(1, 0, 0) * p.x": (TypeError, r"to dim a color, use mix\("),
    "hsv(p.x) * 0.5": (TypeError, r"to dim a color, use mix\("),
    "mix(0xFF0000, 0xFF, p.x)": (TypeError, "its colors as '#ff8000'"),
    "palette(['red', hsv(p.t)], p.x)": (TypeError, r"cannot come from p; use mix\(\)"),
    "p.x": (TypeError, r"no color; return hsv\(...\)"),
    "if p.x > 0.5:\n    return 'red'\n": (TypeError, "None is no color.*after every `if`"),
    "rgb(p.x * 'a', 0, 0)": (TypeError, "str is not a number"),
    "rgb(p.x * float('inf'), 0, 0)": (ValueError, "too large"),
    "hsv(p.clock(p.x))": (ValueError, "p.clock takes controls and numbers"),
    "palette('haet', p.x)": (ValueError, "haet"),
}
TRY = """
from sk6812._pixels import Pixels
try:
    example(Pixels(9, 3))
except Exception as error:
    print(type(error).__name__, error)
"""


@pytest.mark.parametrize("name", BODIES)
def test_python_means_what_it_does_with_floats(name):
    assert worst_gap(source(BODIES[name])) <= 1


@pytest.mark.parametrize("name", BODIES)
def test_micropython_draws_the_same(name, each_unix_port):
    show = "from sk6812._pixels import Pixels\ns = Pixels(35, 3)\nexample(s).draw(1406)\n"
    variables = {}
    exec(source(BODIES[name]) + show, variables)
    assert each_unix_port.run(source(BODIES[name]) + show + "print(s[:])") == str(variables["s"][:])


@pytest.mark.parametrize("name", BODIES)
def test_the_simulator_draws_the_same(name):
    expected = picture(compiled(BODIES[name])(matrix(35, 1)), 1406)
    with simulated() as board:
        wire = board.watch(2)
        board.run(source(BODIES[name]) + "s = Strip(2, 35, order='RGB')\nexample(s).draw(1406)")
        board.run("s.show()\ns.wait()")
        assert wire.frames == [bytes(level for color in expected for level in color)]


@pytest.mark.parametrize("body", REFUSED)
def test_what_cannot_be_compiled_names_the_remedy(body):
    kind, remedy = REFUSED[body]
    originals = min, max, sorted, round
    with pytest.raises(kind, match=remedy):
        compiled(body)(matrix())
    assert (builtins.min, builtins.max, builtins.sorted, builtins.round) == originals


@pytest.mark.parametrize("body", REFUSED)
def test_micropython_names_the_same_remedy(body, each_unix_port):
    kind, remedy = REFUSED[body]
    assert re.match(f"{kind.__name__} .*{remedy}", each_unix_port.run(source(body) + TRY))


@pytest.mark.parametrize("test", ["0.2 < p.x", "0.2 <= p.x < 0.8", "1 > p.x", "1 >= p.x"])
def test_a_board_and_its_preview_say_how_to_turn_a_comparison_round(test, each_unix_port):
    text, remedy = source(f"'red' if {test} else 0"), "write x > 0.2 for 0.2 < x"
    assert remedy in each_unix_port.run(text + TRY)
    with simulated() as board, pytest.raises(TypeError, match=remedy):
        board.run(text + "example(Strip(2, 9))")


def test_other_callers_get_pythons_own_min_max_and_round_while_a_pattern_compiles():
    body = """
        seen = min("b", "a"), max([1, -3], key=abs), min([], default=7), round(2.5), round(1.26, 1)
        assert seen == ("a", -3, 7, 2, 1.3)
        return "teal"
    """
    assert picture(compiled(body)(matrix(1, 1)), 0) == [(0, 128, 128)]


@pytest.mark.parametrize("call", ["pattern(5)", "pattern(len, len)", "pattern()(int)"])
def test_the_decorator_takes_only_a_function(call):
    with pytest.raises(TypeError, match="put @pattern above a function"):
        exec(HEADER + call, {})


def test_what_a_simulated_board_sets_in_builtins_reaches_its_code_and_not_the_host(each_unix_port):
    code = "import builtins\ndef f(): return abs(-1), extra\n"
    code += "builtins.abs, builtins.extra = str, 5\nprint(f())"
    with simulated() as board:
        assert board.run(code).strip() == each_unix_port.run(code) == "('-1', 5)"
    assert abs(-1) == 1 and not hasattr(builtins, "extra")
