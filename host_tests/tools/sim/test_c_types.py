"""Sizes of types, mixed strings and subclasses of C classes are as on a board, not as on the PC."""

import pytest

from sk6812_tools.sim import Simulator
from support.firmware import shared_pico

BOTH = """
import struct
from array import array
def outcome(text):
    try:
        return repr(eval(text))
    except Exception as error:
        return type(error).__name__
"""
ON_BOTH = {
    "[struct.calcsize(each) for each in ('l', 'L', 'bl', '2L', '<l', 'bq')]": "[4, 4, 8, 8, 4, 16]",
    "struct.pack('lL', -1, 2).hex()": "'ffffffff02000000'",
    "struct.unpack('L', b'\\1\\0\\0\\0'), struct.unpack_from('l', bytes(5), 1)": "((1,), (0,))",
    "len(bytes(array('l', [1, 2]))), list(array('L', bytearray(8)))": "(8, [0, 0])",
    "isinstance(array('L', [1])[:], array)": "True",
}
MICROPYTHON = """
from machine import Pin, Timer, bitstream
log = []
class Lamp(Pin):
    def __init__(self, name, number):
        super().__init__(number, Pin.OUT)
        self._line = self._platform = name
    def value(self, *level):
        log.append(level)
        return super().value(*level)
    def init(self):
        log.append("init")
class Plain(Pin):
    def __init__(self, number):
        self.number = number
class Ticker(Timer):
    def deinit(self):
        log.append("deinit")
lamp = Lamp("desk", 3)
"""
ON_MICROPYTHON = {
    "type(lamp) is Lamp, isinstance(lamp, Pin), lamp._line": "(True, True, 'desk')",
    "lamp.off(), lamp(), log": "(None, 0, [])",
    "lamp.value(0), log.pop(), repr(lamp)": "(None, (0,), 'Pin(GPIO3, mode=OUT)')",
    "Plain(3).value()": "0",
    "Ticker().init(mode=Timer.ONE_SHOT, period=1, callback=id), log": "(None, [])",
    "bitstream(lamp, 0, (1, 2, 3, 4), b'')": "ValueError",
    "struct.calcsize('P')": "4",
}
CIRCUITPYTHON = """
from adafruit_pixelbuf import PixelBuf
log = []
class Pixels(PixelBuf):
    def __init__(self):
        super().__init__(2, byteorder="GRB", brightness=0.5, auto_write=True, header=b"H")
    def _transmit(self, buffer):
        self.sent = buffer
    def show(self):
        log.append("show")
    def __len__(self):
        return 99
    bpp = property(lambda self: 7)
    auto_write = brightness = property(lambda self: None, lambda self, value: log.append(value))
class Quiet(PixelBuf):
    def _transmit(self, buffer):
        self.sent = buffer
pixels, quiet = Pixels(), Quiet(1, byteorder="RGB")
words = memoryview(bytearray(8)).cast("L")
halves = words.cast("H")
cast = halves.cast
"""
ON_CIRCUITPYTHON = {
    "len(words), len(halves), len(cast('l'))": "(2, 4, 2)",
    "pixels.fill((2, 4, 6)), bytes(pixels.sent).hex(), log": "(None, '48020103020103', [])",
    "pixels[-1], pixels[:]": "((2, 4, 6), ((2, 4, 6), (2, 4, 6)))",
    "pixels[2]": "IndexError",
    "quiet.show(), quiet.fill(0x414243), bytes(quiet.sent)": "(None, None, b'ABC')",
    "array('L', [2**32])": "OverflowError",
}
MIXED = """
request = b"GET /on"
mixed = b"%s /%s %d" % ("GET", b"x", 1), b"%s" % "a", b"{}:{}".format("a", 2), b"a" + "b"
formatted = b"%(a)s" % {"a": b"x"}, b"%r" % b"x", b"%s" % bytearray(b"a"), b"\\xff{}".format(1)
formatted += (b"\\xff%3s" % "\\u00e9",)
found = "/on" in request, "/off" not in request, "a" in ["a"], "GET" in "GETS"
"""
ON_BOTH["mixed"] = "(b'GET /x 1', b'a', b'a:2', b'ab')"
ON_BOTH["formatted"] = repr((b"x", b"b'x'", b"bytearray(b'a')", b"\xff1", b"\xff \xc3\xa9"))
ON_BOTH["found"] = "(True, True, True, True)"
CASES = {
    "mp1.28": ("rp2040", BOTH + MIXED + MICROPYTHON, ON_BOTH | ON_MICROPYTHON),
    "cp10": ("circuitpython-rp2040", BOTH + MIXED + CIRCUITPYTHON, ON_BOTH | ON_CIRCUITPYTHON),
}


@pytest.mark.parametrize("image", CASES, ids=["micropython", "circuitpython"])
def test_the_simulator_gives_each_outcome(image):
    platform, setup, outcomes = CASES[image]
    with Simulator(platform) as sim:
        outcome = sim.exec(setup)["outcome"]
        assert {text: outcome(text) for text in outcomes} == outcomes


@pytest.mark.parametrize("image", CASES)
def test_real_firmware_gives_the_same(image):
    _, setup, outcomes = CASES[image]
    printed = shared_pico(image).exec(
        f"{setup}\nfor text in {list(outcomes)}: print(outcome(text))"
    )
    assert dict(zip(outcomes, printed.splitlines(), strict=True)) == outcomes


def test_a_raspberry_pi_keeps_cpythons_ways():
    with Simulator("raspberrypi") as sim, pytest.raises(TypeError, match="bytes-like"):
        sim.exec("'a' in b'a'")


@pytest.mark.parametrize("strands", [1, 3, 8])
def test_neopxl8_lights_each_strand_with_its_own_colors(sk6812_sim, strands):
    source = f"""
        import board
        from adafruit_neopxl8 import NeoPxl8
        pixels = NeoPxl8(board.NEOPIXEL0, 2 * {strands}, num_strands={strands}, auto_write=False)
        for index in range(len(pixels)):
            pixels[index] = (index, 100, 200)
        pixels.show()
    """
    run = sk6812_sim.exec(source, board="feather-rp2040-scorpio")
    assert {pin: leds.frames for pin, leds in run.pins.items()} == {
        16 + lane: [[(2 * lane, 100, 200), (2 * lane + 1, 100, 200)]] for lane in range(strands)
    }


def test_dma_that_loops_over_a_pixelbuf_shows_changes_without_a_show(sk6812_sim):
    source = """
        import adafruit_pioasm, adafruit_pixelbuf, board, rp2pio, time
        program = adafruit_pioasm.Program('''
            .side_set 1
                set y, 31         side 0
            bit:
                out x, 1          side 0 [2]
                jmp !x zero       side 1 [2]
                jmp y-- bit       side 1 [2]
                jmp rest          side 0
            zero:
                jmp y-- bit       side 0 [2]
            rest:
                set y, 31         side 0
            outer:
                set x, 7          side 0
            inner:
                jmp x-- inner     side 0 [15]
                jmp y-- outer     side 0
        ''')
        class Pixels(adafruit_pixelbuf.PixelBuf):
            def _transmit(self, buffer):
                machine.background_write(loop=memoryview(buffer).cast("L"), swap=True)
        machine = rp2pio.StateMachine(program.assembled, 8_000_000, first_sideset_pin=board.GP2,
            auto_pull=True, out_shift_right=False, **program.pio_kwargs)
        pixels = Pixels(1, byteorder="GRBW")
        pixels.show()
        time.sleep(0.002)
        pixels[0] = (1, 2, 3, 4)
    """
    frames = sk6812_sim.exec(source, order="GRBW", seconds=0.02).frames
    assert (frames[0], frames[-1]) == ([(0, 0, 0, 0)], [(1, 2, 3, 4)])
