"""Metering changes how long code takes, and nothing else. CPython itself gives the results."""

import random
import textwrap

import pytest

from sk6812 import effects
from sk6812_tools.sim import Simulator

PLATFORMS = ("rp2040", "circuitpython-rp2040")
OPERATORS = ("+", "-", "*", "/", "//", "%", "&", "|", "^", "and", "or", "<", "==", ">=")
PROGRAMS = {
    "order of evaluation": """
        def f(x): out.append(x); return x
        a = [0, 1, 2]
        a[f(1)] += f(2) * f(3) if f(0) or f(4) and f(5) else f(6)
        a[f(0):f(1)] += [f(7)]
        x = y = f(1) < f(2) < f(0) < f(9)
        a[f(0)], a[f(1)] = f(8), f(9)
        out += a, x, y
    """,
    "slices": """
        a = list(range(9)); b = a
        del a[::3]; a[1:3] = "xyz"; a += [1]; a *= 2
        class Grid:
            def __getitem__(self, key): return key
        out += a is b, a[::-2], Grid()[1:2, 3], Grid()[:4]
    """,
    "scopes": """
        n = 1
        def outer():
            "Its text."
            global n
            n += 1; m = 5
            def inner():
                nonlocal m
                m <<= 30
                return m
            return inner(), [m + k for k in range(2) if (last := k)], last, sorted(locals())
        class A:
            size = 3
            size += 1
            __hidden = [k for k in range(size)]
            def name(self): return "A"
        class B(A):
            def name(self): return super().name() + "B"
        out += outer(), n, A.size, B().name(), outer.__doc__, "n" in globals()
    """,
    "generators": """
        def numbers():
            got = yield 1
            got += yield got
            yield from (k * got for k in (1, 2))
        g = numbers()
        out += next(g), g.send(2), g.send(3), list(g)
        pairs = enumerate("abc")
        for first in pairs: break
        else: out.append("never")
        out += first, list(pairs), {k: v for k, v in zip("ab", (1, 2))}
    """,
    "exceptions from a large frame": """
        class Few:
            left = 2
            def __iter__(self): return self
            def __next__(self):
                a = b = c = d = e = f = g = h = i = j = k = l = self.left
                if not a: raise StopIteration
                self.left -= 1
                return a
        out += Few()
        for bad in (lambda: 1 // 0, lambda: "a" + 1, lambda: Few[1:], lambda: len(1), out):
            try: bad()
            except Exception as error: out.append(repr(error))
            finally: out.append(0)
    """,
    "arguments": """
        def f(a, b=-1.5, *c, d=(1, 2), **e): return a, b, c, d, e
        out += f(*"ab", 3, **{"z": 1}), f(0, d=[*range(2)]), max(1, -3, key=abs), dict(a=1)
    """,
    "exec": """
        exec("made = 2 ** 70")
        names, own = {}, {}
        exec("def f(): return len('ab')", names)
        exec("x = 1", None, own)
        exec("y = 3", bare := {"__builtins__": {}})
        out += made, names["f"](), own, bare["y"]
    """,
    "objects that the meter looks at": """
        class ndarray:
            def __add__(self, other): return self
        class Counted(bytearray):
            def __len__(self): out.append("len"); return 1
        class Frozen(Exception):
            def __setattr__(self, name, value): out.append(name)
        def large():
            a = b = c = d = e = f = g = h = i = j = k = l = 0
            raise Frozen
        try: large()
        except Frozen: pass
        try: exec("1", 5)
        except TypeError as error: out.append(str(error))
        data = bytearray(2); data[:] = Counted(2)
        words = ["b", "C", "a"]; words.sort(key=str.lower, reverse=True)
        out += type(ndarray() + 1).__name__, any(range(1 << 70)), words, sorted(iter((2, 1.5)))
    """,
    "a long chain of elif": "x = 249\nif x == 0: pass\n"
    + "".join(f"elif x == {n}: out.append({n})\n" for n in range(1, 250)),
}


def result_on(platform, source):
    with Simulator(platform, cpu="board") as sim:
        return sim.exec(f"out = []\n{source}")["out"]


def result_in_cpython(source):
    exec(source, names := {"out": []})
    return names["out"]


@pytest.mark.parametrize("platform", PLATFORMS)
@pytest.mark.parametrize("name", PROGRAMS)
def test_a_metered_program_gives_cpythons_result(platform, name):
    source = textwrap.dedent(PROGRAMS[name])
    assert result_on(platform, source) == result_in_cpython(source) != []


def random_expression(rng, depth):
    if not depth:
        return rng.choice(["a", "b", "c", "2", "-0.5", "1 << 31", "xs[1]", "len(xs[1:])"])
    x, y, z = (f"({random_expression(rng, depth - 1)})" for _ in range(3))
    return rng.choice(
        [
            f"{x} {rng.choice(OPERATORS)} {y}",
            f"{x} if {y} else {z}",
            f"{x} < {y} <= {z}",
            f"{rng.choice(['-', 'not ', 'abs', 'int', 'seen'])}{x}",
            f"sum(seen(k) for k in [{x}, {y}] if {z})",
            f"(lambda a: {x})({y})",
            f"{x} in ({y}, {z})",
        ]
    )


@pytest.mark.parametrize("seed", range(8))
def test_random_expressions_give_cpythons_results_and_errors_in_its_order(seed):
    rng = random.Random(seed)
    source = "a, b, c, xs = 3, 0, 1.25, [4, 5, 6]\ndef seen(x): out.append(x); return x\n"
    for _ in range(25):
        assignment = f"{rng.choice(['a', 'c', 'xs[1]'])} {rng.choice(['=', '+=', '-='])}"
        source += f"try: {assignment} {random_expression(rng, 2)}\n"
        source += "except Exception as error: seen(type(error))\nseen((a, c, xs[1]))\n"
    assert repr(result_on(PLATFORMS[seed % 2], source)) == repr(result_in_cpython(source))


@pytest.mark.parametrize("platform", PLATFORMS)
def test_every_effect_draws_the_same_picture_as_when_it_takes_no_time(platform):
    def pictures(cpu):
        with Simulator(platform, cpu=cpu) as sim:
            return sim.exec(
                "from sk6812 import Strip, effects\n"
                "from sk6812.layout import Matrix\n"
                "matrix, out = Matrix(Strip(2, 48), 6, 8, serpentine=True), []\n"
                f"for name in {effects.names()}:\n"
                "    effects.find(name)(matrix).draw(1234)\n"
                "    out.append(list(matrix))"
            )["out"]

    metered = pictures("board")
    assert metered == pictures("instant")
    assert len(set(map(tuple, metered))) > len(metered) / 2


def test_viper_keeps_its_words_of_32_bits():
    source = """
@micropython.viper
def mix(data: ptr8, seed: int) -> int:
    for i in range(3):
        seed = seed * 65537 + 1
        data[i] = seed if seed < 0 else seed >> 8
    return seed
data = bytearray(3)
out += mix(data, 0x7FFF), bytes(data)
"""
    # The seed becomes 0x7FFF8000, 0xFFFF8001 and 0x80008002.
    assert result_on("rp2040", source) == [0x80008002 - (1 << 32), b"\x80\x01\x02"]


def test_a_pio_program_that_is_assembled_later_is_the_same():
    source = "import rp2\ndef f():\n    for n in range(2): set(x, n + 1)\n"
    source += "out += rp2.asm_pio()(f)[0]"
    assert result_on("rp2040", source) == [0xE021, 0xE022]  # RP2040 datasheet, 3.4.10.


@pytest.mark.parametrize("statement", ["x += [\n1,\n]", "if x[0]:\n    pass", "x = (x\n+ 'a')"])
def test_an_error_is_on_the_line_where_cpython_has_it(statement):
    def line_of_error(run):
        with pytest.raises(TypeError) as caught:
            run(f"x = 3\n{statement}")
        return [it.lineno for it in caught.traceback if str(it.path).startswith("<")][-1]

    assert line_of_error(lambda it: result_on("rp2040", it)) - 1 == line_of_error(result_in_cpython)
