"""`Strip` and the drop-in beside Adafruit's `neopixel`, on emulated CircuitPython 10.

Adafruit's `show()` returns when the frame is out, so its times include 10 µs for each byte. It has
no gamma and no power limit. Those rows give it the usual loop over a table, and a brightness that
is worked out from the frame's sum.
"""

from sk6812_tools.emulator import Pico

from ._rig import print_table, run, start

COUNT = 1024

_SETUP = f"""
import board, neopixel
from sk6812 import Strip
from sk6812.compat import adafruit_neopixel

strip = Strip(2, {COUNT}, brightness=0.5)
theirs = neopixel.NeoPixel(board.GP3, {COUNT}, brightness=0.5, auto_write=False)
drop_in = adafruit_neopixel.NeoPixel(
    board.GP4, {COUNT}, brightness=0.5, auto_write=False, background=True
)

def set_all(pixels, color):
    for i in range({COUNT}):
        pixels[i] = color

def dim(pixels, brightness):
    pixels.brightness = brightness

table = bytes(round(255 * (i / 255) ** 2.2) for i in range(256))

def show_through_table(pixels, frame):
    levels, at = table, 0
    for i in range({COUNT}):
        # An int, as a tuple for each pixel would make it wait for the allocator.
        pixels[i] = levels[frame[at]] << 16 | levels[frame[at + 1]] << 8 | levels[frame[at + 2]]
        at += 3
    pixels.show()

def show_within(pixels, frame, max_ma):
    pixels.brightness = min(0.5, (max_ma - {COUNT}) * 255 / 20 / sum(frame))
    pixels.show()

def measure(pixels, work):
    time.sleep(0.045)  # The last frame is out.
    gc.collect()
    return elapsed_us(lambda: work(pixels))
"""
_RGBW = f"""
theirs.deinit()
drop_in.deinit()
strip = Strip(2, {COUNT}, order="GRBW")
theirs = neopixel.NeoPixel(board.GP3, {COUNT}, bpp=4, auto_write=False)
strip.clear()
"""
# Each step, what runs before it, and the call.
_STEPS = (
    ("`fill`", "strip.clear()", "p.fill((10, 20, 30))"),
    ("set every pixel to a tuple", "", "set_all(p, (10, 20, 30))"),
    ("set every pixel to an int", "", "set_all(p, 0x102030)"),
    ("`show()`, brightness 0.5", "strip.show()", "p.show()"),
    ("a new brightness", "", "dim(p, 1.0)"),
    ("`show()`, brightness 1", "", "p.show()"),
)
# Each step, what runs before it, our call, and Adafruit's.
_GAMMA_STEPS = (
    ("the first gamma, which loads code", "", "setattr(p, 'gamma', 2.2)", None),
    ("its first `show()`, which loads more", "", "p.show()", None),
    (
        "`show()`, gamma 2.2",
        "frame = bytes(range(256)) * 12; strip.load(frame); strip.show()",
        "p.show()",
        "show_through_table(p, frame)",
    ),
    (
        "a new brightness and `show()`, gamma 2.2",
        "",
        "(dim(p, 0.5), p.show())",
        "(dim(p, 0.5), show_through_table(p, frame))",
    ),
    ("`show()`, gamma 2.8", "strip.gamma = 2.8; strip.show()", "p.show()", None),
    ("`show()`, gamma 0.5, from a table", "strip.gamma = 0.5", "p.show()", None),
)
_LIMIT_STEPS = (
    (
        "RGBW: `show()`, brightness 0.5, within the limit",
        "frame = bytes(range(256)) * 16; strip.load(frame)\n"
        "strip.brightness, strip.max_ma = 0.5, 999_999; strip.show()",
        "p.show()",
        "show_within(p, frame, 999_999)",
    ),
    ("the same, dimming", "strip.max_ma = 4000", "p.show()", "show_within(p, frame, 4000)"),
    ("the same, dimming, gamma 2.2", "strip.gamma = 2.2; strip.show()", "p.show()", None),
)


def _ms(microseconds: object) -> str:
    return f"{microseconds / 1000:.2f} ms"


def _option_rows(pico: Pico, steps: tuple) -> list[tuple[str, ...]]:
    rows = []
    for name, before, our_call, their_call in steps:
        ours = run(pico, f"{before}\nprint(measure(strip, lambda p: {our_call}))")
        theirs = their_call and run(pico, f"print(measure(theirs, lambda p: {their_call}))")
        rows.append((name, _ms(ours), "", _ms(theirs) if theirs else ""))
    return rows


def main() -> None:
    pico = start("cp10", "neopixel")
    run(pico, _SETUP)
    rows = []
    for name, before, call in _STEPS:
        ours, drop_in, theirs = run(
            pico,
            f"{before}\nprint([measure(p, lambda p: {call}) for p in (strip, drop_in, theirs)])",
        )
        rows.append((name, _ms(ours), _ms(drop_in), _ms(theirs)))
    rows += _option_rows(pico, _GAMMA_STEPS)
    run(pico, _RGBW)
    for name, color in (("a tuple", (10, 20, 30, 40)), ("an int", 0x102030)):
        work = f"lambda p: set_all(p, {color})"
        ours, theirs = run(pico, f"print([measure(p, {work}) for p in (strip, theirs)])")
        rows.append((f"RGBW: set every pixel to {name}", _ms(ours), "", _ms(theirs)))
    rows += _option_rows(pico, _LIMIT_STEPS)
    print(f"CircuitPython 10.0.0 on the emulated Pico at 125 MHz, {COUNT} RGB pixels\n")
    print_table(("step", "`Strip`", "drop-in, background", "Adafruit's"), rows)


if __name__ == "__main__":
    main()
