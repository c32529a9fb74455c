"""This library's `Player` and a built-in effect on CircuitPython, which has no viper."""

import board

from sk6812 import Strip
from sk6812.player import Player

player = Player(Strip(board.GP2, 120, brightness=0.2, gamma=2.2), fps=1000)
player.play("aurora")
player.run()
