"""Programs print the same in the simulator as on MicroPython's Unix port."""

import random

import pytest

from sk6812_tools.sim import Simulator

ASYNCIO = """
import asyncio
async def job(name, delay_ms, fail=False):
    try:
        await asyncio.sleep_ms(delay_ms)
    except asyncio.CancelledError:
        print(name, "cancelled")
        raise
    print(name)
    if fail:
        raise ValueError(name)
    return name
"""

# No order depends on real time: delays that race are seconds apart, and end early.
PROGRAMS = {
    "tasks made before the loop runs": """
asyncio.create_task(job("a", 0))
loop = asyncio.get_event_loop()
loop.create_task(job("b", 0))
print(loop.run_until_complete(job("c", 20)))
""",
    "gather": """
async def main():
    print(await asyncio.gather(job("a", 0), job("b", 0)))
    results = await asyncio.gather(job("c", 0, True), job("d", 0), return_exceptions=True)
    print([str(each) for each in results])
    try:
        await asyncio.gather(job("e", 9000), job("f", 0, True))
    except ValueError as error:
        print("caught", error)
asyncio.run(main())
""",
    "wait_for": """
async def main():
    print(await asyncio.wait_for(job("a", 0), 9))
    try:
        await asyncio.wait_for_ms(job("b", 9000), 20)
    except asyncio.TimeoutError:
        print("timed out")
asyncio.run(main())
""",
    "cancel": """
async def outer():
    await asyncio.create_task(job("inner", 9000))
async def main():
    for work in job("a", 9000), outer():
        task = asyncio.create_task(work)
        await asyncio.sleep_ms(20)
        await asyncio.sleep(0)
        print(task.cancel(), task.done())
        try:
            await task
        except asyncio.CancelledError:
            print(task.cancel(), task.done())
    try:
        asyncio.current_task().cancel()
    except RuntimeError as error:
        print(error)
asyncio.run(main())
""",
    "locks and events": """
lock, event, flag = asyncio.Lock(), asyncio.Event(), asyncio.ThreadSafeFlag()
async def user(name):
    await event.wait()
    async with lock:
        print(name, "in", lock.locked())
        await asyncio.sleep(0)
        print(name, "out")
    if name == "c":
        flag.set()
async def main():
    for name in "abc":
        asyncio.create_task(user(name))
    await asyncio.sleep(0)
    event.set()
    await flag.wait()
    print(lock.locked(), event.is_set())
asyncio.run(main())
""",
    "a handler for lost errors, and stop": """
loop = asyncio.get_event_loop()
def handler(loop, context):
    print(context["message"], context["exception"])
    loop.stop()
loop.set_exception_handler(handler)
loop.create_task(job("a", 0, True))
loop.run_forever()
""",
    "generators are coroutines": """
class Pause:
    def __iter__(self):
        yield from asyncio.sleep_ms(1)
        return (yield from job("a", 0))
def plain():
    return await Pause()
async def main():
    print(await plain(), (yield from job("b", 0)))
asyncio.run(main())
asyncio.run(plain())
""",
    "names are not mangled": """
__LIMIT = const(3)
class Counter:
    def __init__(self):
        self.__count = __LIMIT
print(Counter().__count, Counter.__name__)
""",
    "buffers keep the low bits": """
import uarray, ustruct
data, words = bytearray(2), uarray.array("h", [40000, 1])
data, words = data[1:] + data[:1], words[1:] + words[:1]
data[0], words[1] = 300, -40000
data.append(-2)
print(list(data), list(words), isinstance(data + data, bytearray), ustruct.pack("B", data[0]))
""",
    "extend and struct keep the low bits": """
import array, struct
data, words = bytearray(b"a"), array.array("H", [1])[:]
data.extend([300]); data.extend(b"z"); words.extend([70000]); words.extend(words[:1])
struct.pack_into(">b", data, 0, 200)
print(list(data), list(words), struct.pack("<2Bxh3sL", 300, -1, 70000, "ab", -1))
print(struct.unpack("<H", b"abc"))
""",
    "viper takes typed arguments, and pointers to pointers": """
from array import array
@micropython.viper
def fill(words: ptr32, count: int, on: bool) -> int:
    halves, items = ptr16(words), ptr8(words)
    for i in range(count):
        items[i] = i * 100
    halves[2] += 70000
    return count
words = array("I", [0, 0])
print(fill(words, 4, True), list(words))
""",
    "viper": """
@micropython.viper
def double(data, size: int):
    items = ptr8(data)
    for i in range(size):
        items[i] = items[i] * 2
data = bytearray([1, 200])
double(data, 2)
print(list(data))
""",
}


@pytest.fixture
def both(unix_port, capsys):
    def run(source):
        with Simulator() as sim:
            sim.after_ms(60_000, sim.clock.halt)
            sim.exec(source)
            printed = capsys.readouterr().out
        return printed.rstrip().splitlines(), unix_port.run(source).splitlines()

    return run


@pytest.mark.parametrize("name", PROGRAMS)
def test_a_program_prints_the_same(both, name):
    ours, theirs = both(ASYNCIO + PROGRAMS[name])
    assert ours == theirs != []


# The Unix port's words have 64 bits, so these results are worked out for a board's 32.
@pytest.mark.parametrize(
    ("signature", "body", "result"),
    [
        ("x: int) -> int", "return x << 31", -(2**31)),
        ("x: int) -> uint", "return uint(0 - x)", 2**32 - 1),
        ("x: uint) -> uint", "return ~x >> 28", 15),
        ("x: int) -> int", "y = 65536; y *= y; return y + x", 1),
        ("x)", "return x << x * 40", 2**40),
        # The first number of Marsaglia's xorshift32 from the seed 2463534242.
        (
            "x) -> uint",
            "y = uint(2463534242); y ^= y << 13; y ^= y >> 17; y ^= y << 5; return y",
            723471715,
        ),
        ("x) -> int", "b = bytearray(b'abc'); return ptr8(int(ptr8(b)) + 1)[1]", ord("c")),
    ],
)
def test_viper_computes_in_32_bits(signature, body, result):
    with Simulator() as sim:
        assert sim.exec(f"@micropython.viper\ndef f({signature}: {body}")["f"](1) == result


def random_drawing(rng):
    def place(count):
        return ", ".join(str(rng.randrange(-4, 18)) for _ in range(count))

    color, filled = rng.choice((0, 1, rng.randrange(70_000))), rng.random() < 0.5
    palette = rng.choice(("None", "palette"))
    return rng.choice(
        (
            f"print(f.pixel({place(2)})); f.pixel({place(2)}, {color})",
            f"f.hline({place(3)}, {color}); f.vline({place(3)}, {color})",
            f"f.line({place(4)}, {color})",
            f"f.rect({place(4)}, {color}, {filled})",
            f"f.ellipse({place(2)}, {rng.randrange(9)}, {rng.randrange(9)}, {color}, {filled}, "
            f"{rng.choice((15, rng.randrange(16)))})",
            f"f.poly(1, -1, array('h', [{place(2 * rng.randrange(1, 6))}]), {color}, {filled})",
            f"f.scroll({rng.randrange(-3, 4)}, {rng.randrange(-3, 4)})",
            f"f.blit(sprite, {place(2)}, {rng.randrange(-1, 2)}, {palette})",
        )
    )


@pytest.mark.parametrize(
    "format", ["MONO_VLSB", "MONO_HLSB", "MONO_HMSB", "GS2_HMSB", "GS4_HMSB", "GS8", "RGB565"]
)
def test_framebuf_draws_the_same_pixels(both, format):
    rng = random.Random(format)
    ours, theirs = both(
        "import framebuf\nfrom array import array\n"
        "sprite = framebuf.FrameBuffer(bytearray(b'Az9~%'), 4, 5, framebuf.GS2_HMSB)\n"
        "palette = framebuf.FrameBuffer(bytearray([0, 9, 1, 6]), 4, 1, framebuf.GS8)\n"
        f"b = bytearray(400); f = framebuf.FrameBuffer(b, 13, 11, framebuf.{format}, 15)\n"
        + "".join(f"{random_drawing(rng)}; print(b.hex())\n" for _ in range(150))
        + "for size in range(330):\n"
        f"    try: framebuf.FrameBuffer(bytearray(size), 13, 11, framebuf.{format}, 15); break\n"
        "    except ValueError: pass\n"
        "print(size)"
    )
    assert ours == theirs
    assert len(set(ours)) > 40


def test_framebuf_text_has_cells_of_eight_pixels():
    with Simulator() as sim:
        data = bytearray(24)
        framebuf = sim.module("framebuf")
        framebuf.FrameBuffer(data, 24, 8, framebuf.MONO_VLSB).text("H H", 0, 0)
    assert any(data[:8])
    assert (data[8:16], data[16:]) == (bytes(8), data[:8])
