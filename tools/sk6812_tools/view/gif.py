"""An animated GIF of glowing LEDs."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import IO, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray
from PIL import GifImagePlugin, Image

from ..output.files import writing
from .glow import ROOM_GRAY, UNLIT_GRAY, Painter
from .light import NO_COLORS, Colors, Light, as_colors, compress, emitted, to_srgb
from .scenes import Scene, chain_scene
from .shapes import Panel, Shape
from .target import check_target
from .wiring import Wiring, parse_shape

_TICK_NS = 10_000_000  # A GIF counts time in hundredths of a second.
_LONGEST_TICKS = 0xFFFF
_STILL_TICKS = 100
_MOST_BYTES = 64 << 20
_MOST_GAIN = 16
_STRENGTH_POWER = 0.85
_PALETTE_SAMPLES = 12
_SWATCH_SIDE = 8
_EXACT_GRAYS = 3  # From the background to an unlit LED, which would else take on a tint.
# Spreads the dark colors apart while the palette is chosen, because bands show most in a halo.
_PALETTE_POWER = 0.6
_UNCHANGED = 255  # The transparent palette entry.
_KEEP_PREVIOUS = 1  # GIF89a's disposal method 1.


class GifWriter:
    """Records what `show` is given, and writes it to `path` on `close`.

    The GIF plays in the recording's own time, at up to `max_fps`: of frames closer together than
    that, the last is kept. It ends after `max_frames` different pictures or 64 MB of colors,
    and then `truncated` is true. One exposure serves the whole recording: it brightens a dim
    one by up to 16 times, so fades stay fades.
    """

    def __init__(
        self,
        path: str | Path,
        shape: str | Shape = "strip",
        *,
        size_px: int = 640,
        max_fps: float = 33,
        max_frames: int = 1000,
    ) -> None:
        if not 0 < max_fps <= 50:
            raise ValueError(f"max_fps {max_fps} out of range; browsers play up to 50")
        if max_frames < 1 or not 16 <= size_px <= 2048:
            raise ValueError("max_frames must be 1 or more, and size_px 16 to 2048")
        self.path = check_target(path, ".gif")
        self.max_frames = max_frames
        self.frame_count = 0
        self._shape, self._size_px = parse_shape(shape), size_px
        self._least_ticks = round(100 / max_fps)
        # Pins may report in any order, so each has its own timeline until the end.
        self._ticks: dict[int, list[int]] = {}
        self._colors: dict[int, list[Colors]] = {}
        self._kept_bytes = 0
        self._last_tick = 0
        self._cut_tick: int | None = None

    @property
    def truncated(self) -> bool:
        return self._cut_tick is not None

    def show(self, pin: int, time_ns: float, colors: ArrayLike) -> None:
        """From `time_ns` on, the LEDs on `pin` have `colors`: a row of R, G, B(, W) for each."""
        tick, frame = round(time_ns / _TICK_NS), as_colors(colors)
        if not len(frame) or (self._cut_tick is not None and tick >= self._cut_tick):
            return
        self._last_tick = max(self._last_tick, tick)
        ticks, frames = self._ticks.setdefault(pin, []), self._colors.setdefault(pin, [])
        if frames and np.array_equal(frames[-1], frame):
            return
        if frames and tick - ticks[-1] < self._least_ticks:
            self._kept_bytes += frame.nbytes - frames[-1].nbytes
            frames[-1] = frame
        elif frames and (len(frames) == self.max_frames or self._kept_bytes > _MOST_BYTES):
            self._cut_tick = tick
        else:
            self._kept_bytes += frame.nbytes
            ticks.append(tick)
            frames.append(frame)

    def close(self, end_ns: float | None = None, scenes: Sequence[Scene] = ()) -> None:
        """Writes the file, if anything was shown. The last picture stays until `end_ns`.

        The `scenes` arrange the whole recording. Without them, each pin has the writer's shape.
        """
        if not self._ticks:
            return
        scenes = scenes or [chain_scene([pin], Wiring(self._shape)) for pin in sorted(self._ticks)]
        bounds = self._frame_bounds(end_ns)
        longest = {pin: max(frames, key=len) for pin, frames in self._colors.items()}
        counts = [max(1, scene.panel.shape.count(len(scene.gather(longest)))) for scene in scenes]
        painter = Painter([scene.panel for scene in scenes], counts, self._size_px)

        def emitted_before(tick: int) -> list[Light]:
            frames = {pin: self._colors_before(pin, tick) for pin in self._ticks}
            pairs = zip(scenes, counts, strict=True)
            return [emitted(scene.gather(frames), count) for scene, count in pairs]

        peak = max(float(light.max()) for tick in bounds[1:] for light in emitted_before(tick))
        gain = 1 / min(max(peak, 1 / _MOST_GAIN), 1)

        def light(index: int) -> Light:
            emission = np.concatenate(emitted_before(bounds[index + 1]))
            return compress(emission * gain, _STRENGTH_POWER)

        def paint(index: int) -> Image.Image:
            return painter.paint(light(index))

        self.frame_count = count = len(bounds) - 1
        samples = np.unique(np.linspace(0, count - 1, _PALETTE_SAMPLES).astype(int))
        swatches = _paint_swatches(map(light, range(count)))
        palette = _choose_palette([swatches, *map(paint, samples)])
        with writing(self.path) as file:
            _encode(file, map(paint, range(count)), np.diff(bounds).tolist(), palette)
        self._ticks.clear()
        self._colors.clear()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _colors_before(self, pin: int, tick: int) -> Colors:
        index = bisect_left(self._ticks[pin], tick)
        return self._colors[pin][index - 1] if index else NO_COLORS

    def _frame_bounds(self, end_ns: float | None) -> list[int]:
        """The tick at which each picture starts, and then that at which the last one ends."""
        starts: list[int] = []
        for tick in sorted({tick for ticks in self._ticks.values() for tick in ticks}):
            if self._cut_tick is not None and starts and tick >= self._cut_tick:
                break
            if not starts or tick - starts[-1] >= self._least_ticks:
                if len(starts) == self.max_frames:
                    self._cut_tick = tick
                    break
                starts.append(tick)
        end = self._cut_tick
        if end is None:
            # A run often ends on its last frame, which then lasts as long as the usual one.
            usual = int(np.median(np.diff(starts))) if len(starts) > 1 else _STILL_TICKS
            end = max(self._last_tick + 1, round((end_ns or 0) / _TICK_NS))
            if end - starts[-1] < self._least_ticks or end_ns is None:
                end = max(end, starts[-1] + usual)
        return [*starts, max(end, starts[-1] + self._least_ticks)]


def _paint_swatches(lights: Iterator[Light]) -> Image.Image:
    """An LED of each color that occurs, so that one shown only briefly gets into the palette."""
    cube = np.zeros((_SWATCH_SIDE,) * 3 + (3,), np.float32)
    for light in lights:
        red, green, blue = (to_srgb(light) // (256 // _SWATCH_SIDE)).T
        cube[red, green, blue] = light
    swatches = np.unique(cube.reshape(-1, 3), axis=0)
    return Painter([Panel(0, "", Shape())], [len(swatches)], 640).paint(swatches)


def _choose_palette(pictures: Sequence[Image.Image]) -> Image.Image:
    """Covers the colors evenly. Median cut would starve the LEDs' middles, which are few pixels."""
    pixels = np.concatenate([np.asarray(picture).reshape(-1, 3) for picture in pictures])
    _, firsts = np.unique((pixels >> 2) @ np.array([1 << 12, 1 << 6, 1]), return_index=True)
    sheet = Image.fromarray(_raised(pixels[firsts], _PALETTE_POWER)[None])
    palette = sheet.quantize(_UNCHANGED - _EXACT_GRAYS, Image.Quantize.MAXCOVERAGE)
    entries = _raised(np.array(palette.getpalette()), 1 / _PALETTE_POWER)
    grays = np.linspace(ROOM_GRAY, UNLIT_GRAY, _EXACT_GRAYS).astype(np.uint8)
    palette.putpalette(grays.repeat(3).tobytes() + entries.tobytes())
    return palette


def _raised(levels: NDArray[np.integer], power: float) -> Colors:
    return np.rint((levels / 255) ** power * 255).astype(np.uint8)


def _encode(
    file: IO[bytes], pictures: Iterator[Image.Image], ticks: Sequence[int], palette: Image.Image
) -> None:
    """Writes a picture at a time, where `Image.save` would hold them all in memory."""
    previous = None
    for picture, duration in zip(pictures, ticks, strict=True):
        frame = picture.quantize(palette=palette, dither=Image.Dither.NONE)
        entries = np.asarray(frame)
        box = (0, 0, *frame.size)
        if previous is None:
            frame.putpalette(bytes(palette.getpalette() or ()).ljust(768, b"\0"))
            file.writelines(GifImagePlugin.getheader(frame, info={"loop": 0})[0])
        else:
            changed = entries != previous
            box = Image.fromarray(changed).getbbox() or (0, 0, 1, 1)
            frame = Image.fromarray(np.where(changed, entries, np.uint8(_UNCHANGED))).crop(box)
        chunks = GifImagePlugin.getdata(
            frame,
            box[:2],
            duration=min(duration, _LONGEST_TICKS) * 10,
            transparency=_UNCHANGED,
            disposal=_KEEP_PREVIOUS,
        )
        file.writelines(chunks)
        chunks.clear()  # Older Pillow keeps the list alive.
        previous = entries
    file.write(b";")
