"""A word clock in fast-forward, whose letters fade in and out as the sentence changes."""

from machine import Pin
from neopixel import NeoPixel

FACE = (
    "ITLISASTIME",
    "ACQUARTERDC",
    "TWENTYFIVEX",
    "HALFBTENFTO",
    "PASTERUNINE",
    "ONESIXTHREE",
    "FOURFIVETWO",
    "EIGHTELEVEN",
    "SEVENTWELVE",
    "TENSEOCLOCK",
)
LETTERS = "".join(FACE)
WIDTH = len(FACE[0])
HOURS = ("TWELVE", "ONE", "TWO", "THREE", "FOUR", "FIVE")
HOURS += ("SIX", "SEVEN", "EIGHT", "NINE", "TEN", "ELEVEN")
MINUTES = ("", "FIVE", "TEN", "QUARTER", "TWENTY", "TWENTY FIVE", "HALF")
leds = NeoPixel(Pin(2), len(LETTERS))
levels = [0] * len(LETTERS)


def sentence(hour, minute):
    fives = minute // 5
    if fives == 0:
        return f"IT IS {HOURS[hour % 12]} OCLOCK"
    if fives <= 6:
        return f"IT IS {MINUTES[fives]} PAST {HOURS[hour % 12]}"
    return f"IT IS {MINUTES[12 - fives]} TO {HOURS[(hour + 1) % 12]}"


def lit_letters(text):
    lit = []
    at = 0
    for word in text.split():
        at = LETTERS.find(word, at)
        lit.extend(range(at, at + len(word)))
        at += len(word)
    return lit


minutes = 9 * 60 + 20
while True:
    lit = lit_letters(sentence(*divmod(minutes, 60)))
    for i in range(len(LETTERS)):
        if i in lit:
            levels[i] = min(levels[i] + 30, 120)
        elif levels[i] > 0:
            levels[i] -= 30
        row, column = divmod(i, WIDTH)
        if row % 2:
            column = WIDTH - 1 - column
        leds[row * WIDTH + column] = (levels[i], levels[i] * 3 // 4, levels[i] // 3)
    leds.write()
    minutes = (minutes + 1) % 720
