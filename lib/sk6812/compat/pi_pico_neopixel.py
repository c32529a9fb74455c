"""The `Neopixel` class of blaz-r/pi_pico_neopixel, with legal pulses and a reset gap."""

import time
from array import array

from .. import _kernels
from ..variants import check_order
from ._line import Line

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__all__ = ["Neopixel", "slice_maker"]

_unpack = _kernels.load("words").unpack


def _put(wire: bytearray, pixels: "array[int]") -> None:
    _unpack(wire, pixels, len(pixels), len(wire) // max(len(pixels), 1))


class slice_maker_class:
    """`slice_maker[1::4]` is that slice. MicroPython cannot call `slice()`."""

    def __getitem__(self, index: "Any") -> "Any":
        return index


slice_maker = slice_maker_class()
"""Makes slices for `set_pixel`, as in `slice_maker[1::4]`."""


class _MachineLine(Line):
    """Prefers the state machine that the script names, because the script may use the others."""

    machine = 0

    def machines(self) -> "Any":
        from rp2 import StateMachine

        StateMachine(self.machine)  # Raises if the chip has no such state machine.
        return [self.machine] + super().machines()


class Neopixel:
    """A drop-in for that library's `Neopixel`. Brightness applies when a pixel is set.

    - `num_leds`: the number of pixels.
    - `state_machine`: the number of the PIO state machine to prefer.
    - `pin`: the GPIO number.
    - `mode`: the order of the channels on the wire, such as "GRB" or "GRBW".
    - `delay`: the seconds for which `show()` pauses.
    - `transfer_mode`: "PUT", "PUT_CRITICAL" or "DMA". The last acts as `background`.
    - `variant`: the part, as for `Strip`.
    - `background`: lets `show()` return before the frame is out.

    `num_leds`, `mode`, `delay` and `transfer_mode` are kept as attributes. `pixels` holds each
    pixel as one word in wire order, and `shift` says at which bit R, G, B and W lie in it.
    `W_in_mode` tells whether there is a W. `brightnessvalue` is the present brightness.
    """

    def __init__(
        self,
        num_leds: int,
        state_machine: int,
        pin: "Any",
        mode: str = "RGB",
        delay: float = 0.0003,
        transfer_mode: str = "PUT",
        *,
        variant: "Any" = "any",
        background: bool = False,
    ) -> None:
        if transfer_mode not in ("PUT", "PUT_CRITICAL", "DMA"):
            raise ValueError(f"unknown transfer_mode {transfer_mode}; use PUT, PUT_CRITICAL or DMA")
        order = check_order(mode)
        if "R" not in order or len(order) > 4:
            raise ValueError(f"mode {mode!r} must arrange RGB or RGBW; for others, use Strip")
        self.num_leds, self.mode, self.delay = num_leds, mode, delay
        self.transfer_mode = transfer_mode
        self.W_in_mode = "W" in order
        self.shift = tuple(
            8 * (len(order) - 1 - order.index(channel)) if channel in order else 0
            for channel in "RGBW"
        )
        self.brightnessvalue: "Any" = 255
        self.clear()
        self._known_words = self.pixels  # The last `pixels` that was seen to hold 32-bit words.
        self._pin, self._channels = pin, len(order)
        self._line = _MachineLine(variant, order, background or transfer_mode == "DMA")
        self._line.machine = state_machine
        self._line.connect(pin, len(self.pixels) * len(order))

    @property
    def sm(self) -> "Any":
        """The `rp2.StateMachine`. Its `put` takes bytes here, where the original's takes pixels."""
        return self._line.backend.feeders[0].machine

    @property
    def dma(self) -> "Any":
        """The `rp2.DMA` channel, which is `active()` while it reads a frame."""
        return self._line.backend.feeders[0].dma

    def brightness(self, brightness: "Any" = None) -> "Any":
        """Sets the `brightness`, 1 to 255, of pixels that are set from now on.

        Without an argument, it returns the present one.
        """
        if brightness is None:
            return self.brightnessvalue
        self.brightnessvalue = min(max(brightness, 1), 255)
        return None

    def _word(self, color: "Any", how_bright: "Any") -> int:
        scale = (self.brightness() if how_bright is None else how_bright) / 255
        word = 0
        for channel in range(4 if self.W_in_mode and len(color) == 4 else 3):
            # A value above 255 spills into the next channel, as it does in the original.
            word |= round(color[channel] * scale) << self.shift[channel]
        return word if 0 <= word <= 0xFFFFFFFF else word & 0xFFFFFFFF

    def set_pixel(self, pixel_num: "Any", rgb_w: "Any", how_bright: "Any" = None) -> None:
        """Sets pixel `pixel_num`, or all of a slice, to the color `rgb_w`.

        `how_bright`, up to 255, replaces the strip's brightness.
        """
        word, pixels = self._word(rgb_w, how_bright), self.pixels
        if isinstance(pixel_num, slice):
            for i in range(*pixel_num.indices(self.num_leds)):
                pixels[i] = word
        else:
            pixels[pixel_num] = word

    def get_pixel(self, pixel_num: int) -> "tuple[int, ...]":
        """The color of pixel `pixel_num`, worked back from the present brightness."""
        word, level = self.pixels[pixel_num], self.brightness()
        return tuple([int((word >> at & 255) * 255 / level) for at in self.shift[: self._channels]])

    def set_pixel_line(
        self, pixel1: int, pixel2: int, rgb_w: "Any", how_bright: "Any" = None
    ) -> None:
        """Sets the pixels from `pixel1` up to and including `pixel2` to the color `rgb_w`.

        `how_bright`, up to 255, replaces the strip's brightness.
        """
        if pixel1 <= pixel2:
            self.set_pixel(slice_maker[pixel1 : pixel2 + 1], rgb_w, how_bright)

    def set_pixel_line_gradient(
        self,
        pixel1: int,
        pixel2: int,
        left_rgb_w: "Any",
        right_rgb_w: "Any",
        how_bright: "Any" = None,
    ) -> None:
        """Sets a gradient between `pixel1` and `pixel2`, both included.

        The lower of the two gets the color `left_rgb_w`, and the higher `right_rgb_w`.
        `how_bright`, up to 255, replaces the strip's brightness.
        """
        steps, first = abs(pixel2 - pixel1), min(pixel1, pixel2)
        if not steps:
            return
        channels = 4 if self.W_in_mode and len(left_rgb_w) == 4 else 3
        ramps = [(left_rgb_w[i], right_rgb_w[i] - left_rgb_w[i]) for i in range(channels)]
        for step in range(steps + 1):
            color = tuple([round(rise * (step / steps) + start) for start, rise in ramps])
            self.set_pixel(first + step, color, how_bright)

    def fill(self, rgb_w: "Any", how_bright: "Any" = None) -> None:
        """Sets every pixel to the color `rgb_w`.

        `how_bright`, up to 255, replaces the strip's brightness.
        """
        self.set_pixel(slice_maker[:], rgb_w, how_bright)

    def clear(self) -> None:
        """Sets every pixel to black."""
        self.pixels = array("I", bytearray(4 * self.num_leds))

    def __len__(self) -> int:
        return self.num_leds

    def __getitem__(self, idx: int) -> "tuple[int, ...]":
        return self.get_pixel(idx)

    def __setitem__(self, idx: "Any", rgb_w: "Any") -> None:
        if not isinstance(rgb_w, list):
            self.set_pixel(idx, rgb_w)
        elif not isinstance(idx, slice):
            raise ValueError("a list holds the colors of a slice; give one pixel a tuple")
        else:
            places = range(*idx.indices(self.num_leds))
            for i in range(len(places)):
                self.set_pixel(places[i], rgb_w[i])

    def colorHSV(self, hue: int, sat: int, val: int) -> "tuple[int, ...]":
        """The (r, g, b) for a `hue` of 0 to 65535, and a `sat` and `val` of 0 to 255."""
        # The wheel has six ramps of 255 steps. Each channel peaks a third of it after the last.
        position = ((hue % 65536 if hue > 0 else hue) * 1530 + 32768) // 65536
        if position < 0:
            pure = [255, position, 0]  # For a negative hue, the original extends its first ramp.
        else:
            distances = [abs((position - peak + 765) % 1530 - 765) for peak in (0, 510, 1020)]
            pure = [min(255, max(0, 510 - distance)) for distance in distances]
        return tuple([((level * (sat + 1) >> 8) + 255 - sat) * (val + 1) >> 8 for level in pure])

    def rotate_left(self, num_of_pixels: "int | None" = None) -> None:
        """Moves every pixel toward the start by `num_of_pixels`, or 1, and around the end."""
        self._begin_at(1 if num_of_pixels is None else num_of_pixels)

    def rotate_right(self, num_of_pixels: "int | None" = None) -> None:
        """Moves every pixel toward the end by `num_of_pixels`, or 1, and around to the start."""
        self._begin_at(-1 if num_of_pixels is None else -num_of_pixels)

    def _begin_at(self, first: int) -> None:
        pixels = self.pixels
        self.pixels = pixels[first:] + pixels[:first]

    def show(self) -> None:
        """Sends the pixels, and then pauses for `delay` seconds."""
        words = self._words()
        self._line.write(self._pin, len(words) * self._channels, None, _put, words)
        time.sleep(self.delay)

    def _words(self) -> "array[int]":
        """`pixels` as the kernel reads them. A script may have put in a list, or smaller items."""
        pixels = self.pixels
        if pixels is not self._known_words:
            if type(pixels) is not array or len(bytes(pixels[:1])) != 4:
                return array("I", [word & 0xFFFFFFFF for word in pixels])
            self._known_words = pixels
        return pixels

    def wait(self) -> None:
        """Blocks until the last frame has latched."""
        self._line.wait()
