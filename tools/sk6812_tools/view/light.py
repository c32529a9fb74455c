"""From an LED's levels to light, and from light to a screen's colors."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sk6812.host import black_body

Colors = NDArray[np.uint8]
Light = NDArray[np.float32]

NO_COLORS: Colors = np.zeros((0, 3), np.uint8)

# A neutral white die, slightly warm so that it can be told from red + green + blue.
_WHITE_DIE = np.array([1.0, 0.82, 0.62], np.float32)
_LUMINANCES = np.array([0.2126, 0.7152, 0.0722])  # Of sRGB's primaries.


def as_colors(colors: ArrayLike) -> Colors:
    """A copy of `colors`, checked to have a row of R, G, B(, W) for each LED."""
    copy = np.array(colors, np.uint8)
    if copy.ndim != 2 or copy.shape[1] not in (3, 4):
        raise ValueError(f"colors need a row of 3 or 4 levels for each LED, not {copy.shape}")
    return copy


def blend_whites(colors: Colors, white_k: tuple[float, ...], is_warm: NDArray[np.bool_]) -> Colors:
    """Turns columns for cool white and amber into their light in R, G and B, as views take it.

    `white_k` is a variant's. W goes the same way in each row that `is_warm`, and stays in others.
    """
    amber, warm, cool = map(black_body, white_k)
    dies = np.array([warm, cool, amber][: colors.shape[1] - 3])
    levels = colors[:, 3:].astype(np.float32)
    levels[~is_warm, 0] = 0
    # Dies of equal luminance give the tint, and the sum of their levels is its strongest channel.
    tint = levels @ (dies / (dies @ _LUMINANCES)[:, None])
    tint /= np.maximum(tint.max(axis=1, keepdims=True), 1e-9)
    light = colors[:, :3] + tint * levels.sum(axis=1, keepdims=True)
    light *= 255 / np.maximum(light.max(axis=1, keepdims=True), 255)  # As `compress` would.
    return np.column_stack((light.round(), colors[:, 3] * ~is_warm)).astype(np.uint8)


def emitted(colors: Colors, count: int) -> Light:
    """The linear red, green and blue light of `count` LEDs. Those without a color are dark.

    A level sets a PWM duty cycle, so it is proportional to light, unlike a screen's values.
    """
    levels = colors[:count].astype(np.float32) / 255
    light = np.zeros((count, 3), np.float32)
    light[: len(levels)] = levels[:, :3]
    if colors.shape[1] == 4:
        light[: len(levels)] += levels[:, 3:] * _WHITE_DIE
    return light


def compress(light: Light, power: float) -> Light:
    """Fits each LED's light into 0 to 1 and raises its strength to `power`, keeping its hue.

    An LED far outshines a screen, so a tenth of its light must still look bright there.
    """
    peak = np.maximum(light.max(axis=-1, keepdims=True), np.float32(1e-9))
    return (light / peak * np.minimum(peak, 1) ** power).astype(np.float32)


def to_srgb(light: Light) -> Colors:
    """Encodes linear light from 0 to 1 as IEC 61966-2-1 says."""
    light = np.clip(light, 0, 1)
    encoded = np.where(light <= 0.0031308, 12.92 * light, 1.055 * light ** (1 / 2.4) - 0.055)
    return np.rint(encoded * 255).astype(np.uint8)
