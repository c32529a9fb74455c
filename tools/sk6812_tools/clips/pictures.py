"""Reads stills and animations through Pillow, as upright frames of 8-bit RGBA."""

import io
import struct
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

import numpy as np
from PIL import ExifTags, Image, ImageOps, UnidentifiedImageError

from . import gif
from .limits import (
    EXPANDED_BYTES,
    LARGEST_PICTURE_PIXELS,
    LONGEST_PICTURE_SIDE,
    PICTURE_FRAMES,
    PICTURE_PIXELS,
    Budget,
)
from .model import ConvertError

# Pillow knows many more, but hands some of them to other programs.
_FORMATS = ("GIF", "PNG", "WEBP", "JPEG", "BMP", "TIFF")
_ANIMATED = ("GIF", "PNG", "WEBP")  # The further frames of a JPEG or a TIFF are previews or pages.
# Browsers show a frame of 10 ms or less for 100 ms, and animations are made to look right there.
_TOO_SHORT_MS, _USUAL_MS = 10, 100
_UPRIGHT = 1  # As an orientation of EXIF.
# What Pillow's readers raise for a broken file.
_FAILURES = (
    *(OSError, EOFError, SyntaxError, ValueError, TypeError),
    *(LookupError, ArithmeticError, struct.error),
)


def _too_large() -> ConvertError:
    return ConvertError(
        f"this picture has over {LARGEST_PICTURE_PIXELS:,} pixels, or over "
        f"{LONGEST_PICTURE_SIDE:,} on a side; make it smaller"
    )


@contextmanager
def _reading() -> Iterator[None]:
    """Turns Pillow's failures into ours, and silences its remarks on a file's metadata."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        warnings.simplefilter("error", Image.DecompressionBombWarning)
        try:
            yield
        except (Image.DecompressionBombWarning, Image.DecompressionBombError):
            raise _too_large() from None
        except UnidentifiedImageError:
            raise ConvertError(
                "it is cut short, or is no sequence or picture; "
                "use an .fseq file, or a GIF, PNG, WebP, JPEG, BMP or TIFF"
            ) from None
        except _FAILURES:
            raise ConvertError("this picture is damaged or cut short; save it again") from None


def _rgba(image: Image.Image) -> Image.Image:
    if not image.mode.startswith(("I", "F")):
        return image.convert("RGBA")
    # Pillow would cut deep grays off at 255, and not scale them.
    deep = np.asarray(image)
    white = 1 if image.mode == "F" else 65535
    scaled = np.nan_to_num(deep.astype(np.float32)).clip(0, white) * (255 / white)
    gray = np.rint(scaled).astype(np.uint8)
    alpha = (deep != image.info.get("transparency", np.inf)) * np.uint8(255)
    return Image.fromarray(np.dstack((gray, gray, gray, alpha)))


def _orientation(image: Image.Image) -> Any:
    with suppress(*_FAILURES):  # Broken metadata is no reason to refuse a photo.
        return image.getexif().get(ExifTags.Base.Orientation) or _UPRIGHT
    return _UPRIGHT


def _upright(frame: Image.Image, orientation: Any) -> Image.Image:
    frame.info = {}  # Pillow would rewrite the file's EXIF data, which fails for some cameras'.
    frame.getexif()[ExifTags.Base.Orientation] = orientation
    ImageOps.exif_transpose(frame, in_place=True)
    return frame


class Picture:
    """The picture in `data`. It has `frame_count` frames, and only one is in memory at a time."""

    def __init__(self, data: bytes, budget: Budget) -> None:
        budget.spend(EXPANDED_BYTES, len(data))
        self._data, self._is_gif = data, data.startswith(gif.MAGIC)
        with _reading():
            image = self._open()
            self._area = image.width * image.height
            if self._area > LARGEST_PICTURE_PIXELS or max(image.size) > LONGEST_PICTURE_SIDE:
                raise _too_large()
            stop = image.n_frames if image.format in _ANIMATED else 1
            # An animated PNG may begin with a still, for programs that cannot animate.
            self._numbers = range(1 if stop > 1 and image.info.get("default_image") else 0, stop)
            if self._is_gif:
                self._data = gif.after_clear_frames(data, image.size)
                self._numbers = range(gif.CLEAR_FRAMES, gif.CLEAR_FRAMES + stop)
        self.frame_count = len(self._numbers)
        budget.spend(PICTURE_FRAMES, self.frame_count)
        budget.spend(PICTURE_PIXELS, self.frame_count * self._area)
        self._still = list(self._decoded()) if self.frame_count == 1 else None

    def _open(self) -> Any:
        file = gif.WholeGif if self._is_gif else io.BytesIO
        return Image.open(file(self._data), formats=_FORMATS)

    def frames(self) -> Iterator[tuple[Image.Image, int]]:
        """Each frame as it is seen, over what the earlier ones left, and how many ms it lasts."""
        return iter(self._still) if self._still else self._decoded()

    def _decoded(self) -> Iterator[tuple[Image.Image, int]]:
        with _reading():
            image = self._open()
            image.seek(max(self._numbers.start - 1, 0))
        orientation = None  # The first frame's, so that all have one size.
        time_ms = 0.0  # A PNG's times are fractions, whose rounding must not add up.
        for number in self._numbers:
            with _reading():
                if self._is_gif:
                    gif.prepare_for_frame(image)
                image.seek(number)
                if image.width * image.height != self._area:
                    raise ValueError("a frame lies outside the picture")
                image.load()
                duration_ms = image.info.get("duration", 0)
                orientation = orientation or _orientation(image)
                frame = _upright(_rgba(image), orientation)
                start_ms = round(time_ms)
                time_ms += duration_ms if duration_ms > _TOO_SHORT_MS else _USUAL_MS
            yield frame, round(time_ms) - start_ms
