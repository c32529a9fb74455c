"""Snake plays itself, with a breadth-first search for the food before each move."""

import random

from machine import Pin
from neopixel import NeoPixel

SIZE = 10
leds = NeoPixel(Pin(2), SIZE * SIZE)
random.seed(7)


def free_cell(snake):
    while True:
        cell = (random.randrange(SIZE), random.randrange(SIZE))
        if cell not in snake:
            return cell


def next_move(snake, food):
    queue = [food]
    seen = {food}
    while queue:
        x, y = queue.pop(0)
        for cell in ((x + 1, y), (x - 1, y), (x, y + 1), (x, y - 1)):
            if cell == snake[0]:
                return x, y
            if cell in seen or cell in snake:
                continue
            if 0 <= cell[0] < SIZE and 0 <= cell[1] < SIZE:
                seen.add(cell)
                queue.append(cell)
    return None


def play():
    snake = [(4, 1), (3, 1), (2, 1), (1, 1)]
    food = (8, 8)
    while move := next_move(snake, food):
        snake.insert(0, move)
        if move == food:
            food = free_cell(snake)
        else:
            snake.pop()
        leds.fill((0, 0, 0))
        for age, (x, y) in enumerate(snake):
            leds[y * SIZE + x] = (0, max(10, 80 - 6 * age), 0)
        leds[food[1] * SIZE + food[0]] = (80, 0, 0)
        leds.write()


while True:
    play()
