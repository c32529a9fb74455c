"""A grid of nested lists, blurred with `sum` over a generator, on the Pico driver's drop-in."""

from sk6812.compat.pi_pico_neopixel import Neopixel

WIDTH, HEIGHT = 10, 8
strip = Neopixel(WIDTH * HEIGHT, 0, 2, "GRB")
strip.brightness(60)
grid = [[0] * WIDTH for _ in range(HEIGHT)]
step = 0

while True:
    grid[step % HEIGHT][(step * 3) % WIDTH] = 1023
    grid = [
        [
            sum(
                grid[(y + dy) % HEIGHT][(x + dx) % WIDTH]
                for dx, dy in ((0, 0), (1, 0), (-1, 0), (0, 1), (0, -1))
            )
            // 5
            for x in range(WIDTH)
        ]
        for y in range(HEIGHT)
    ]
    for y, row in enumerate(grid):
        for x, heat in enumerate(row):
            strip.set_pixel(y * WIDTH + x, (heat >> 2, heat >> 3, 0))
    strip.show()
    step += 1
