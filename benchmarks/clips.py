"""How fast clips of 1,000 pixels play from the emulated Pico's flash.

Usage: python -m benchmarks.clips [IMAGE ...]

One pin takes 30 ms for 1,000 RGB pixels, so they are on two strips of 500. The peer reads raw
frames from a file into the buffers of two of the firmware's own `neopixel` objects.
"""

import sys

import numpy as np

from sk6812 import effects
from sk6812._pixels import Pixels
from sk6812.layout import Segment
from sk6812_tools.emulator import Pico
from support.clip_samples import clip_of, noise

from ._frames import require_legal
from ._rig import print_table, run, start

_PINS = 2, 3
_COUNT = 1000
_FRAME_MS = 25
_PLAY_MS = 500
_PROPS = "rainbow", "twinkle", "chase", "comet", "breathe"

Frames = list[tuple[np.ndarray, int]]

_LOAD = """
from sk6812 import Strip
from sk6812._pixels import Pixels
from sk6812.layout import Joined
from sk6812.player import Player
from sk6812.effects import Solid

def free():
    gc.collect()
    return gc.mem_free()

strip = Joined(Strip(2, 500, order="RGB"), Strip(3, 500, order="RGB"))
pixels, player = Pixels(1000, 3), Player(strip, fps=40)
before = free()
from sk6812.effects import Clip
print(before - free())

def measure(path, farthest_ms):
    before = free()
    clip = Clip(pixels, path)
    kept = before - free()
    seek_us = elapsed_us(lambda: clip.draw(farthest_ms))
    clip.draw(0)
    frames_us = [elapsed_us(lambda: clip.draw(time_ms)) for time_ms in range(25, 325, 25)]
    garbage = allocated(lambda: clip.draw(325))
    clip.close()
    return sum(frames_us) // len(frames_us), max(frames_us), seek_us, kept, garbage
"""
_PEER = f"""
import machine, neopixel

def play_raw():
    strips = [neopixel.NeoPixel(machine.Pin(pin), 500) for pin in {_PINS}]
    with open("noise.raw", "rb") as file:
        for _ in range(10):
            for strip in strips:
                file.readinto(strip.buf)
                strip.write()
play_raw()
"""


def _show(frames: int) -> Frames:
    """A show of five props, each with an effect of its own."""
    pixels, each = Pixels(_COUNT, 3), _COUNT // len(_PROPS)
    props = [effects.find(name)(Segment(pixels, i * each, each)) for i, name in enumerate(_PROPS)]
    made = []
    for number in range(frames):
        for prop in props:
            prop.draw(number * _FRAME_MS)
        made.append((np.array(pixels._buffer, np.uint8).reshape(-1, 3), _FRAME_MS))
    return made


def _flecks(frames: int) -> Frames:
    """The slowest to seek in: groups are full both of frames and of the smallest codes."""
    made = noise(_COUNT, frames)
    for number in range(1, frames):
        pixels, changed = made[number - 1][0].copy(), slice(number % 9, None, 9)
        pixels[changed] = made[number][0][changed]
        made[number] = pixels, _FRAME_MS
    return made


def _farthest_ms(data: bytes) -> int:
    """The end of the last whole group of frames, which is the farthest from a key frame."""
    keys = int.from_bytes(data[20:24], "little")
    return max(int(np.frombuffer(data, "<u4", 2 * keys, 32)[-2]) - 1, 0)


def _on_the_pins(
    pico: Pico, code: str, frames: Frames, is_ours: bool = True
) -> tuple[float, float]:
    """The frames a second that `code` sends, and how many of those are a new one of `frames`."""
    wires = [pico.watch(pin) for pin in _PINS]
    run(pico, code)
    pico.run_ms(20)
    pico.drop_listeners()
    if is_ours:
        require_legal(wires)
    numbers = {pixels.tobytes(): number for number, (pixels, _) in enumerate(frames)}
    sent = [first + second for first, second in zip(*(wire.frames for wire in wires), strict=True)]
    # The first frame is left out, as the player starts its clock before it.
    shown = [numbers.get(frame, -1) for frame in sent[1:]]
    starts_s = [frame.start_ns / 1e9 for frame in wires[0].decode()[1:]]
    lags_ms = [start_s * 1000 - n * _FRAME_MS for start_s, n in zip(starts_s, shown, strict=True)]
    if -1 in shown or shown != sorted(shown) or (is_ours and abs(lags_ms[-1] - lags_ms[0]) > 250):
        sys.exit("The bytes on the wire are wrong, so the figures mean nothing.")
    span_s = starts_s[-1] - starts_s[0]
    return (len(shown) - 1) / span_s, (len(set(shown)) - 1) / span_s


def _row(pico: Pico, path: str, data: bytes, frames: Frames) -> list[str]:
    *times_us, kept, garbage = run(pico, f"print(measure('{path}', {_farthest_ms(data)}))")
    rates = ["", ""]
    if len(frames) > 1:
        play = f"player.play(Clip, file='{path}')\nplayer.run({_PLAY_MS})"
        rates = [f"{rate:.1f}" for rate in _on_the_pins(pico, play, frames)]
    size = f"{len(data) / (len(frames) * _COUNT * 3):.0%}"
    times_ms = [f"{time_us / 1000:.1f}" for time_us in times_us]
    return [path, size, *rates, *times_ms, f"{kept:,}", f"{garbage:,}"]


def report(image: str) -> None:
    # They are short, as the whole library is on the drive too.
    clips = {"show": _show(36), "noise": noise(_COUNT, 26), "flecks": _flecks(130)}
    clips["still"] = [(clips["noise"][0][0], 5000)]
    files = {name: clip_of(frames) for name, frames in clips.items()}
    if image.startswith("mp"):
        raw = b"".join(pixels.tobytes() for pixels, _ in clips["noise"][:10])
        pico = start(image, files={"noise.raw": raw})
        rate, _ = _on_the_pins(pico, _PEER, clips["noise"], is_ours=False)
        print(f"{image}: raw frames through neopixel reach {rate:.1f} frames a second.")
    pico = start(image, files=files)
    print(f"{image}: importing Clip after another effect takes {run(pico, _LOAD):,} bytes.\n")
    speeds = "frames a second", "new ones", "mean frame, ms", "slowest frame, ms", "seek, ms"
    header = [image, "of raw size", *speeds, "bytes kept", "bytes a frame"]
    print_table(header, (_row(pico, name, files[name], frames) for name, frames in clips.items()))


if __name__ == "__main__":
    for image in sys.argv[1:] or ("mp1.28", "cp10"):
        report(image)
