"""`Clip`: a sequence, an animation or a picture, from a file."""

from .. import _kernels
from .._base.checks import width_of
from .._pixels import Pixels
from ._controls import Option
from ._effect import DAY_MS, Effect

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ._controls import Options

__all__ = ["Clip"]

_place = _kernels.load("clip").place

# This comes after the kernels, as the second core's stack has no room to load them inside it.
from ._clip_file import ClipFile  # noqa: E402


class Clip(Effect):
    """Plays a .clip file, which `sk6812 convert` makes of a sequence, a GIF or a picture.

    It reads one frame at a time, from flash or an SD card. A picture is centered on the matrix, and
    clipped. A clip of one row fills the pixels in their order, from the first. The rest is black.

    - `strip`: a `Strip`, a `Parallel` or a layout to draw on.
    - `file`: the path of the clip.
    - `repeat`: starts again after the last frame. Without it, that frame stays.
    - `start_ms`: the time in the clip at which to begin, up to a day.

    `draw` shows the frame of any time, in any order: a seek decodes 65 frames at most. On points, a
    picture's pixel is the usual distance between LEDs. Transparency shows as black, or in a layer
    as what lies beneath. An RGB clip plays on RGBW, with the white off, and an RGBW clip on RGB is
    refused.

    A file that is missing, cut short, foreign or newer is refused at once. Damage further in raises
    `ValueError` from `draw`, and a card's fault `OSError`. The next `draw` opens the file afresh. A
    still picture closes its file at once; a `Player` closes none.

    A clip keeps one frame, the codes of its largest frame, a palette and an open file, however long
    it is, and a playlist makes all its clips at once. With alpha, or with another size or other
    channels than the strip, it keeps a copy of the strip's pixels too.
    """

    _ON_POINTS = "picture"

    repeat = Option("repeat", "flag", True)
    start_ms = Option("start_ms", "whole", 0, 0, DAY_MS)

    _coverage: "bytearray | None" = None

    def __init__(self, strip: Pixels, file: str, *, repeat: bool = True, start_ms: int = 0) -> None:
        if not isinstance(file, str):
            raise TypeError("file is the path of a clip, such as 'show.clip'")
        clip = ClipFile(file)
        self._clip_file: "ClipFile | None" = clip
        self._clip_path, self._clip_ms = file, clip.length_ms
        self._clip_width, self._clip_height = clip.width, clip.height
        self._frame_colors = clip.picture  # What `draw` copies to the strip.
        self._color_surface: "Any" = None
        self._alpha_surface: "Any" = None
        try:
            super().__init__(strip, repeat=repeat, start_ms=start_ms)
            if clip.channels > self._channels:
                raise ValueError(f"'{file}' has white, but this strip is RGB; convert it as RGB")
            if not self._is_made_to_measure(clip):
                self._frame_colors, self._color_surface = self._new_plane(self._channels)
            if clip.depth > clip.channels:
                self._coverage, self._alpha_surface = self._new_plane(1)
            clip.go_to(self._clip_time_ms(0))
            self._place_frame(clip)
        except BaseException:
            clip.close()
            raise
        if clip.frames == 1:  # A still picture needs neither its file nor its buffers again.
            clip.close()
            self._clip_file = None

    @property
    def file(self) -> str:
        """The path of the clip. To play another, make a new `Clip`."""
        return self._clip_path

    @property
    def length_ms(self) -> int:
        """How long the clip lasts."""
        return self._clip_ms

    @property
    def width(self) -> int:
        """The pixels in a row of the clip. A sequence is one row."""
        return self._clip_width

    @property
    def height(self) -> int:
        """The rows of the clip."""
        return self._clip_height

    def close(self) -> None:
        """Closes the file, as before a card is unmounted. `draw` opens it again if it needs to."""
        if self._clip_file:
            self._clip_file.close()

    def _surface_for(self, strip: Pixels) -> Pixels:
        return strip  # Points sample each frame once, in `_place_frame`, and not at every `draw`.

    def _new_plane(self, channels: int) -> "tuple[bytearray, Any]":
        """A buffer with `channels` bytes for each pixel, and the surface to draw it on.

        The surface is that buffer's own pixels, unless points must sample a picture.
        """
        plane: "Any" = Pixels(self._count, channels)
        strip: "Any" = self._strip
        if self._clip_height > 1 and getattr(strip, "_is_scattered", False):
            plane._geometry, plane._is_scattered = strip._geometry, True
        else:
            plane.width = width_of(strip) if self._clip_height > 1 else self._count
        return plane._buffer, Effect._surface_for(self, plane)

    def _is_made_to_measure(self, clip: ClipFile) -> bool:
        """Whether the clip's bytes are the strip's as they are, and so need no placing."""
        strip = self._strip
        if not clip.depth == clip.channels == self._channels or len(clip.picture) != self._size:
            return False
        is_scattered = getattr(strip, "_is_scattered", False)
        return clip.height == 1 or (clip.width == width_of(strip) and not is_scattered)

    def _place_frame(self, clip: ClipFile) -> None:
        """Brings `_frame_colors` and `_coverage` up to date with the clip's picture."""
        surface, alphas = self._color_surface, self._alpha_surface
        if surface is None:
            return
        width, height = surface.width, surface._count // surface.width
        columns, rows = min(width, clip.width), min(height, clip.height)
        to = start = 0
        if clip.height > 1:
            to = (height - rows) // 2 * width + (width - columns) // 2
            start = (clip.height - rows) // 2 * clip.width + (clip.width - columns) // 2
        target, channels = surface._buffer, surface._channels
        coverage = target if alphas is None else alphas._buffer  # Unused if there is no alpha.
        picture, colors, depth = clip.picture, clip.channels, clip.depth
        for _ in range(rows):
            _place(target, coverage, to, channels, picture, start, colors, depth, columns)
            to += width
            start += clip.width
        surface._push()
        if alphas is not None:
            alphas._push()

    def _take_options(self, options: "Options") -> None:
        self._clip_repeats, self._clip_start_ms = options["repeat"], options["start_ms"]

    def _clock_period_ms(self, options: "Options") -> int:
        return self._clip_ms  # After days, a player takes whole periods off the time.

    def _clip_time_ms(self, time_ms: int) -> int:
        time_ms += self._clip_start_ms
        if self._clip_repeats:
            time_ms %= self._clip_ms
        # `hash` turns a long integer into a small one, as in the other effects' clock.
        return hash(min(max(time_ms, 0), self._clip_ms - 1))

    def draw(self, time_ms: int) -> None:
        """Sets every pixel to the frame at `time_ms`, which may be any number."""
        clip = self._clip_file
        if clip and clip.go_to(self._clip_time_ms(int(time_ms))):
            self._place_frame(clip)
        _kernels.copy(self._strip._buffer, 0, self._frame_colors, 0, self._size)
        self._strip._push()
