"""Paints LEDs as a camera would see them in a dim room."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw

from .light import Light, to_srgb
from .shapes import Panel, Shape

# Lengths are in pitches, the distance from one LED to the next.
_MARGIN = 1.0
_STRIP_WRAP = 60
_LONGEST_RING = 1024  # A longer one would need a huge picture, and is drawn as a strip.
_STRIP_ROW_SPACING = 1.6
_CORE_SIGMA, _HALO_SIGMA = 0.145, 0.33
_CORE_GAIN, _HALO_GAIN = 5.0, 0.2
# A sensor's channels bleed into each other, which whitens the middle of a bright LED.
_BLEED = 0.08
_ROOM_LIGHT, _UNLIT_LIGHT = 0.002, 0.016

_LARGEST_PITCH_PX = {"strip": 32, "ring": 28, "matrix": 18, "points": 18}
_SMALLEST_PITCH_PX = 3
_LONGEST_SIDE_PX = 2048  # Beyond this, LEDs run into each other instead.
_LABEL_PX, _CHARACTER_PX = 14, 6
_LABEL_COLOR = (150, 150, 150)
_EXPOSURE_STEPS = 4096
_FULL_EXPOSURE = 4.0
# The film: more light gives ever less response, so a core saturates without a hard edge.
_FILM = to_srgb(-np.expm1(-np.linspace(0, _FULL_EXPOSURE, _EXPOSURE_STEPS, dtype=np.float32)))
# The levels of the background, and of an LED that is dark.
ROOM_GRAY, UNLIT_GRAY = (
    int(_FILM[int(light * _EXPOSURE_STEPS / _FULL_EXPOSURE)])
    for light in (_ROOM_LIGHT, _ROOM_LIGHT + _UNLIT_LIGHT)
)


class Painter:
    """Draws `panels` one below the other. `counts` has the number of LEDs in each.

    The picture's longer side is at most `size_px`, unless that would make the LEDs too small.
    """

    def __init__(self, panels: Sequence[Panel], counts: Sequence[int], size_px: int) -> None:
        shapes = [panel.shape for panel in panels]
        places = [_arrange(*each) for each in zip(shapes, counts, strict=True)]
        extents = np.array([each.max(axis=0) + 2 * _MARGIN for each in places])
        label_px = _LABEL_PX if len(panels) > 1 else 0
        width, height = extents[:, 0].max(), extents[:, 1].sum()
        fitting_px = min(size_px / width, (size_px - label_px * len(panels)) / height)
        largest_px = min(_LARGEST_PITCH_PX[each.kind] for each in shapes)
        pitch_px = float(np.clip(fitting_px, _SMALLEST_PITCH_PX, largest_px))
        pitch_px = min(pitch_px, _LONGEST_SIDE_PX / max(width, height))
        if pitch_px > 1 and any(each.kind != "points" for each in shapes):
            pitch_px = int(pitch_px)  # Then every LED of a grid looks the same.
        self._labels: dict[int, str] = {}
        top_px, centers = 0, []
        for panel, place, extent in zip(panels, places, extents, strict=True):
            if label_px:
                self._labels[top_px + 2] = panel.label
            top_px += label_px
            centers.append((place + _MARGIN) * pitch_px + (0, top_px))
            top_px += max(1, int(extent[1] * pitch_px))
        text_px = max(map(len, self._labels.values()), default=0) * _CHARACTER_PX
        self.size = (max(1, int(width * pitch_px), min(text_px, size_px)), top_px)
        # A Gaussian splits into a row and a column factor, so all the LEDs' glows together are
        # two matrix products over the distinct x and y that LEDs have.
        points = np.rint(np.concatenate(centers) * 2) / 2
        xs, self._columns = np.unique(points[:, 0], return_inverse=True)
        ys, self._rows = np.unique(points[:, 1], return_inverse=True)
        self._grid_shape = (3, len(ys), len(xs))
        self._core, self._halo = (
            (_bell(self.size[1], ys, sigma * pitch_px), _bell(self.size[0], xs, sigma * pitch_px).T)
            for sigma in (_CORE_SIGMA, _HALO_SIGMA)
        )
        bodies = self._spread(np.ones((len(points), 3), np.float32), self._core)
        self._backdrop = _ROOM_LIGHT + _UNLIT_LIGHT * np.clip(bodies * 8 - 1, 0, 1)

    def paint(self, light: Light) -> Image.Image:
        """A picture of the LEDs, panel after panel, giving linear `light` from 0 to 1."""
        core = self._spread(light, self._core)
        exposure = self._spread(light * _HALO_GAIN, self._halo)
        exposure += self._backdrop + _CORE_GAIN * (core + _BLEED * core.max(axis=0) ** 3)
        steps = np.minimum(exposure * (_EXPOSURE_STEPS / _FULL_EXPOSURE), _EXPOSURE_STEPS - 1)
        planes = _FILM[steps.astype(np.uint16)]
        picture = Image.merge("RGB", [Image.fromarray(plane) for plane in planes])
        for top_px, label in self._labels.items():
            ImageDraw.Draw(picture).text((4, top_px), label, _LABEL_COLOR)
        return picture

    def _spread(self, light: Light, bells: tuple[Light, Light]) -> Light:
        grid = np.zeros(self._grid_shape, np.float32)
        # An LED that is dark does not hide one behind it.
        for plane, values in zip(grid, light.T, strict=True):
            np.maximum.at(plane, (self._rows, self._columns), values)
        return bells[0] @ grid @ bells[1]


def _arrange(shape: Shape, count: int) -> NDArray[np.float64]:
    if shape.kind in ("matrix", "points") or (shape.kind == "ring" and count <= _LONGEST_RING):
        return shape.place(count, count)
    # Rows of equal length, and longer ones for a strip that would make a tall picture.
    rows = -(-count // max(_STRIP_WRAP, int((count * _STRIP_ROW_SPACING) ** 0.5)))
    return Shape().place(count, -(-count // rows)) * (1, _STRIP_ROW_SPACING)


def _bell(length_px: int, centers_px: NDArray[np.float64], sigma_px: float) -> Light:
    distance = (np.arange(length_px)[:, None] + 0.5 - centers_px) / max(sigma_px, 0.6)
    # Cutting off the far tail keeps denormal floats, which are slow, out of the products.
    return np.where(abs(distance) < 5, np.exp(-0.5 * distance**2), 0).astype(np.float32)
