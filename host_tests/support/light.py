"""What the output stage's tests and benchmark compare against, and a strip to try it on."""

import contextlib
import functools
import warnings

import numpy as np

from sk6812_tools.sim import Simulator

# From the P8's datasheet: R, G, B and W at full level, and each pixel's idle current.
P8 = "SK6812RGBWP8-BW-A"
P8_MA = (8, 8, 8, 16.5)
P8_IDLE_MA = 0.29


def p8_current_ma(frame):
    """The current of a frame of wire bytes, or of rows of R, G, B and W."""
    pixels = rows(frame, 4) if isinstance(frame, bytes) else np.asarray(frame)
    return float((pixels @ P8_MA).sum() / 255 + P8_IDLE_MA * len(pixels))


def rows(frame, channels):
    return np.frombuffer(frame, np.uint8).reshape(-1, channels).astype(int)


@functools.cache
def colour_science():
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # It lists the optional packages that are missing.
        import colour
    return colour


@functools.cache
def black_body(kelvin):
    """Linear sRGB from Planck's law and the CIE 1931 observer, with the largest share 1."""
    colour = colour_science()
    xyz = colour.xy_to_XYZ(colour.UCS_uv_to_xy(colour.temperature.CCT_to_uv_Planck1900(kelvin)))
    rgb = colour.XYZ_to_RGB(xyz, "sRGB").clip(0)
    return rgb / rgb.max()


def light(pixels, die_kelvin):
    """The linear sRGB light of rows of R, G, B and W, in steps."""
    pixels = np.asarray(pixels, float)
    return pixels[..., :3] + pixels[..., 3:] * black_body(die_kelvin)


def uv_distance(rgb, other):
    """The distance of two lights in CIE 1976 u'v'. About 0.004 can just be seen."""
    colour = colour_science()
    first, second = (
        colour.xy_to_Luv_uv(colour.XYZ_to_xy(colour.RGB_to_XYZ(np.asarray(each, float), "sRGB")))
        for each in (rgb, other)
    )
    return np.linalg.norm(first - second, axis=-1)


def delta_e(rgb, other):
    """CIEDE2000 between two lights, where 255 steps of R, G and B are white."""
    colour = colour_science()
    labs = (colour.XYZ_to_Lab(colour.RGB_to_XYZ(np.divide(x, 255), "sRGB")) for x in (rgb, other))
    return colour.delta_E(*labs, method="CIE 2000")


class Bench:
    """Strips on a simulated Pico, read back from their pins."""

    def __init__(self, sim):
        self.sim = sim
        self.probes = {}

    def strip(self, count, pin=2, **options):
        from sk6812 import Strip

        probe = self.sim.watch(pin)
        strip = Strip(pin, count, **options)
        self.probes[strip] = probe
        return strip

    def lit(self, colors, **options):
        strip = self.strip(len(colors), **options)
        strip[:] = [tuple(map(int, color)) for color in colors]
        return strip

    def last(self, strip):
        """The last frame on the pin, as rows of R, G, B(, W)."""
        strip.wait()
        pixels = rows(self.probes[strip].frames[-1], strip.channels)
        return pixels[:, [strip.order.index(name) for name in "RGBW"[: strip.channels]]]

    def show(self, strip):
        self.probes[strip].clear()
        strip.show()
        return self.last(strip)

    def wire(self, strip):
        """Shows the strip, and returns the bytes on its pin."""
        self.probes[strip].clear()
        strip.show()
        strip.wait()
        return self.probes[strip].frames[-1]

    def send(self, colors, **options):
        return self.show(self.lit(colors, **options))


@contextlib.contextmanager
def simulated_bench(platform="rp2040"):
    with Simulator(platform) as sim:
        yield Bench(sim)
