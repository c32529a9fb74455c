"""Random calls of a matrix's drawing methods, and what MicroPython's `framebuf` makes of them."""

import math

WIDTH, HEIGHT = 12, 9


def random_shape(rng, reach, kind=None):
    """A call, as text, that draws in `color`. It mostly crosses the view, from `reach` away."""
    kind = kind or rng.choice(("line", "rect", "ellipse", "poly"))
    x, y, fill = rng.randrange(-2, WIDTH + 2), rng.randrange(-2, HEIGHT + 2), rng.random() < 0.5

    def far():
        return rng.choice((rng.randint(-reach, reach), rng.randint(-9, 9)))

    dx, dy = far(), far()
    if kind == "line":
        return f"line({x - dx}, {y - dy}, {x + dx + rng.randint(-3, 3)}, {y + dy}, color)"
    if kind == "rect":
        left, top = rng.choice((x, x - dx)), rng.choice((y, y - dy))
        return rng.choice(
            (
                f"rect({left}, {top}, {dx}, {dy}, color)",
                f"rect({left}, {top}, {abs(dx)}, {abs(dy)}, color, {fill})",
                f"fill_rect({left}, {top}, {dx}, {dy}, color)",
                f"hline({left}, {y}, {dx}, color)",
                f"vline({x}, {top}, {dy}, color)",
            )
        )
    if kind == "ellipse":
        a, b = (dx, dy) if rng.random() < 0.1 else (abs(dx), abs(dy))
        turn, out = rng.uniform(0, math.tau), rng.choice((1, 1, rng.random()))
        x, y = x + round(out * a * math.cos(turn)), y + round(out * b * math.sin(turn))
        return f"ellipse({x}, {y}, {a}, {b if a or b else 1}, color, {fill})"  # 0, 0 can hang.
    numbers = [dx, dy, -dx, -dy, *(far() for _ in range(8))][: rng.randrange(13)]
    return f"poly({x}, {y}, array('h', {numbers}), color, {fill})"


def framebuf_draws(unix_port, shapes):
    """For each shape, a "0" or a "1" for each pixel."""
    printed = unix_port.run(f"""
import framebuf
from array import array
data, color = bytearray({WIDTH * HEIGHT}), ord("1")
surface = framebuf.FrameBuffer(data, {WIDTH}, {HEIGHT}, framebuf.GS8)
for shape in {shapes!r}:
    surface.fill(ord("0"))
    eval("surface." + shape)
    print(data.decode())
""")
    return printed.split()
