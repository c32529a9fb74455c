"""A pattern of three noises on a matrix of four lanes, played as fast as the `Player` can."""

from sk6812.layout import Matrix
from sk6812.parallel import Parallel
from sk6812.pattern import hsv, noise, pattern, wave
from sk6812.player import Player


@pattern
def marble(p):
    warp = noise(p.x * 2, p.y * 2, p.t / 2)
    vein = noise(p.x * 4 + warp, p.y * 4 - warp, p.t / 3)
    grain = noise(p.x * 9, p.y * 9, p.t)
    return hsv(200 + 120 * vein, 1 - grain / 2, wave(p.radius * 2 + warp - p.t) ** 2)


player = Player(Matrix(Parallel(2, 4, 36, brightness=0.2, gamma=2.2), 12, 12), fps=1000)
player.play(marble)
player.run()
