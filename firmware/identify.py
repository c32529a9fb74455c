"""Finds a strip's color order and length: it lights a few pixels, and asks what you see."""

from sk6812 import Strip, profile

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

LEVEL = 32
MOST_PIXELS = 16384
COLORS = ("red", "green", "blue", "white")
WIRING = ("pin", "variant", "backend", "power_pin", "power_active_high")


def ask(question: str, choices: "tuple[str, ...]") -> str:
    """One of `choices`. Its first letters will do, in either case."""
    while True:
        answer = input(question + " [" + "/".join(choices) + "] ").strip().lower()
        matches = [choice for choice in choices if answer and choice.startswith(answer)]
        if answer in choices:
            return answer
        if len(matches) == 1:
            return matches[0]


class Line:
    """Sends bare bytes, which take no account of order or pixel size."""

    def __init__(self, wiring: "dict[str, Any]", lit_bytes: int) -> None:
        self._wiring = wiring
        self._lit_bytes = lit_bytes

    def light(self, *places: int) -> None:
        """Turns on the wire bytes at `places`, and turns off those that were on."""
        size = max(places) + 1 if places else 0
        # Whole pixels of either size, since an LED ignores a part of one.
        count = 4 * (max(size, self._lit_bytes) // 12 + 1)
        with Strip(count=count, order="RGB", **self._wiring) as strip:
            for place in places:
                color = list(strip[place // 3])
                color[place % 3] = LEVEL
                strip[place // 3] = color
            strip.show()
        self._lit_bytes = size


def find_order(line: Line) -> "str | None":
    """None if no pixel lights."""
    while True:
        seen = ""
        for place in range(4):
            # Bytes that lie 12 apart are the same color, with three channels or with four.
            line.light(place, place + 12, place + 24)
            seen += ask("Which color is lit near the start?", COLORS + ("none",))[0].upper()
            if seen == "N":
                return None
        if "".join(sorted(seen)) == "BGRW":
            return seen
        # With three channels, the fourth byte belongs to the next pixel, if there is one.
        if "".join(sorted(seen[:3])) == "BGR" and seen[3] in (seen[0], "N"):
            return seen[:3]
        print("Those colors fit no strip. Once more, from the start.")


def find_count(line: Line, channels: int, guess: int) -> int:
    def reaches(count: int) -> bool:
        line.light(*range((count - 1) * channels, count * channels))
        return ask(f"Is a pixel lit? It would be number {count}.", ("yes", "no")) == "yes"

    least, beyond, count = 1, MOST_PIXELS + 1, min(guess, MOST_PIXELS)
    while beyond - least > 1:
        count = max(count, 2)
        if reaches(count):
            least = count
        else:
            beyond = count
        if beyond <= MOST_PIXELS:
            count = (least + beyond) // 2
        else:  # A right guess takes only two questions.
            count = min(count + 1 if count == guess else 2 * count, MOST_PIXELS)
    return least


def choose_strip() -> "dict[str, Any]":
    try:
        names = profile.names()
    except ImportError:
        while True:
            pin = input("Which GPIO number is the strip's DIN on? ").strip().upper().lstrip("GPIO")
            if pin.isdigit():
                return {"pin": int(pin), "count": 30}
    settings = profile.settings(ask("Which strip?", names) if len(names) > 1 else None)
    if isinstance(settings["pin"], list):
        pins = tuple(map(str, settings["pin"]))
        lane = pins.index(ask("Which lane's GPIO?", pins))
        settings["pin"], settings["count"] = settings["pin"][lane], settings["count"][lane]
    return settings


def main() -> None:
    input("Look at the strip, and press Enter. ")
    settings = choose_strip()
    pin, guess = settings["pin"], settings["count"]
    line = Line({key: settings[key] for key in WIRING if key in settings}, 4 * max(guess, 300))
    order = find_order(line)
    if order is None:
        print(f"No light: check the supply, the shared ground, and that GPIO {pin} goes to DIN.")
        return
    try:
        count = find_count(line, len(order), guess)
    except MemoryError:
        print(f'The order is "{order}". This board has too little memory to find the end.')
        return
    line.light()
    print("Put these lines in the strip's table in your profile, and deploy again:\n")
    print(f'pin = "GP{pin}"\ncount = {count}\norder = "{order}"')


if __name__ == "__main__":
    main()
