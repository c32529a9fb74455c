"""Finds a strip's order and length, and a matrix's wiring, by asking what a few pixels show."""

from sk6812 import Strip, profile

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

LEVEL = 32
MOST_PIXELS = 16384
MOST_DIES = 5  # In one pixel.
COLORS = ("red", "green", "blue", "white", "amber")
# The dies that a pixel can have, in alphabetical order. C is the cooler of two whites.
KINDS = ("BGR", "BGRW", "BCGRW", "ACW", "W", "WWW")
CORNERS = ("top-left", "top-right", "bottom-left", "bottom-right")
WIRING = ("pin", "variant", "backend", "power_pin", "power_active_high", "invert")


class Misfit(Exception):
    """The answers fit nothing that this app knows."""


def ask(question: str, choices: "tuple[str, ...]") -> str:
    """One of `choices`. Its first letters will do, in either case, or "tl" for "top-left"."""
    while True:
        answer = input(question + " [" + "/".join(choices) + "] ").strip().lower()
        answer = answer if answer in choices else answer.replace(" ", "-")
        if answer in choices:
            return answer
        matches = [
            choice
            for choice in choices
            if choice.startswith(answer) or answer == "".join(w[:1] for w in choice.split("-"))
        ]
        if answer and len(matches) == 1:
            return matches[0]


def ask_number(question: str, prefix: str = "") -> int:
    """A whole number, before which the letters of `prefix` may stand."""
    while True:
        answer = input(question + " ").strip().upper().lstrip(prefix)
        if answer and not answer.strip("0123456789"):
            return int(answer)


class Line:
    """Sends bare bytes, which take no account of order or pixel size."""

    def __init__(self, wiring: "dict[str, Any]", lit_bytes: int) -> None:
        self._wiring = wiring
        self._lit_bytes = lit_bytes

    def _open(self, size: int) -> Strip:
        """Raises ValueError if the backend cannot send `size` bytes, as SPI may not."""
        while True:
            # Enough to complete the last pixel, since an LED ignores a part of one.
            count = (max(size, self._lit_bytes) + MOST_DIES) // 3 + 1
            try:
                return Strip(count=count, order="RGB", **self._wiring)
            except ValueError:
                if self._lit_bytes <= size:
                    raise
                self._lit_bytes = self._lit_bytes * 3 // 4

    def light(self, *places: int) -> None:
        """Turns on the wire bytes at `places`, and turns off those that were on."""
        size = max(places) + 1 if places else 0
        with self._open(size) as strip:
            for place in places:
                color = list(strip[place // 3])
                color[place % 3] = LEVEL
                strip[place // 3] = color
            strip.show()
        self._lit_bytes = size

    def turn_off(self) -> None:
        if self._lit_bytes:
            self.light()


class Row:
    """The pixels on a line. The `first`, if it is a board's own, may differ from the `rest`."""

    def __init__(self, line: Line, first: str, rest: str) -> None:
        self._line, self.first, self.rest = line, first, rest

    def light(self, *pixels: int) -> None:
        """Turns on every die of `pixels`, and turns off the others."""
        places: "list[int]" = []
        for pixel in pixels:
            end = len(self.first) + pixel * len(self.rest)
            places.extend(range(end - len(self.rest) if pixel else 0, end))
        self._line.light(*places)

    def light_red(self, *pixels: int) -> None:
        """As `light`, with only the red die of each."""
        first, rest = self.first, self.rest
        start = len(first) + rest.index("R") - len(rest)
        self._line.light(*[start + i * len(rest) if i else first.index("R") for i in pixels])

    def order(self, count: int) -> str:
        """The value of a profile's `order`."""
        if self.first == self.rest:
            return f'"{self.first}"'
        return f'[["{self.first}", 1], ["{self.rest}", {count - 1}]]'


def kind_of(dies: "Any") -> str:
    return "".join(sorted(dies))


def find_order(line: Line) -> "Row | None":
    """None if no pixel lights. Four questions do for a strip of RGB or RGBW pixels."""
    for is_last_try in (False, True):
        seen = ""
        for place in range(4):
            # Bytes that lie 12 apart are the same color, with three channels or with four.
            line.light(place, place + 12, place + 24)
            seen += ask("Which color is lit near the start?", COLORS + ("several", "none"))[
                0
            ].upper()
            if seen == "N":
                return None
            if seen[-1] in "AS" or seen == "WW":
                return find_rare_order(line)
        if kind_of(seen) == "BGRW":
            return Row(line, seen, seen)
        # With three channels, the fourth byte belongs to the next pixel, if there is one.
        if kind_of(seen[:3]) == "BGR" and seen[3] in (seen[0], "N"):
            return Row(line, seen[:3], seen[:3])
        if not is_last_try:
            print("Those colors fit no strip. Once more, from the start.")
    return find_rare_order(line)


def find_rare_order(line: Line) -> Row:
    """Goes through the dies of the first two pixels, one by one."""
    print("This is no plain RGB or RGBW strip. Now for one light at a time.")
    seen = {"first": "", "second": ""}
    for place in range(2 * MOST_DIES):
        line.light(place)
        pixel = ask("Which pixel is lit, from the start?", ("first", "second", "later", "none"))
        if pixel not in seen:
            break
        seen[pixel] += ask("Which color is it?", COLORS)[0].upper()
    first = checked_dies(line, seen["first"], 0)
    return Row(
        line, first, checked_dies(line, seen["second"], len(first)) if seen["second"] else first
    )


def checked_dies(line: Line, dies: str, start: int) -> str:
    """`dies`, which begin at the byte `start`, with C for the cooler of two whites."""
    whites = [i for i, die in enumerate(dies) if die == "W"]
    if len(whites) == 2:
        line.light(start + whites[0])
        input("Look at this white, and press Enter. ")
        line.light(start + whites[1])
        is_cooler = ask("Is it now warmer (yellower) or cooler?", ("warmer", "cooler")) == "cooler"
        cool = whites[1] if is_cooler else whites[0]
        dies = dies[:cool] + "C" + dies[cool + 1 :]
    if kind_of(dies) not in KINDS:
        raise Misfit(f'No pixel has the colors "{dies}". Check the wiring and the `variant`.')
    return dies


def find_count(row: Row, guess: int) -> int:
    def reaches(count: int) -> bool:
        try:
            row.light(count - 1)
        except ValueError:
            print(f"This backend cannot reach pixel {count}.")
            return False
        return ask(f"Is a pixel lit? It would be number {count}.", ("yes", "no")) == "yes"

    least = 1 if row.first == row.rest else 2
    beyond, count = MOST_PIXELS + 1, min(guess, MOST_PIXELS)
    while beyond - least > 1:
        count = max(count, least + 1)
        if reaches(count):
            least = count
        else:
            beyond = count
        if beyond <= MOST_PIXELS:
            count = (least + beyond) // 2
        else:  # A right guess takes only two questions.
            count = min(count + 1 if count == guess else 2 * count, MOST_PIXELS)
    return least


def check_whole_strip(row: Row, count: int) -> None:
    """The order came from the first pixels, so the middle one and the last two must confirm it."""
    if "R" in row.first and "R" in row.rest and count > 2:
        row.light_red(count // 2, count - 2, count - 1)
        if ask("\nTo be sure: are all the lit pixels red?", ("yes", "no")) == "no":
            raise Misfit(
                "Then those lines are wrong: the pixels are not all alike. Identify each kind of"
                ' strip by itself, and join them as in order = [["GRB", 10], ["GRBW", 20]].'
            )


def find_matrix(row: Row, start: int, count: int) -> "list[str]":
    """A layout's lines for the `count` pixels from `start` on."""
    print("Hold the matrix upright, with its LEDs facing you.")
    row.light(start)
    origin = ask("In which corner is the lit pixel?", CORNERS + ("none",))
    if origin == "none":
        raise Misfit("A matrix's wire starts in a corner. For other shapes, use a map.")
    row.light(start, start + 1)
    direction = ask("Do the two lit pixels lie in a row or a column?", ("row", "column"))
    vertical = direction == "column"
    length = ask_number(f"How many pixels does that {direction} have, from edge to edge?")
    if not 1 < length < count or count % length:
        raise Misfit(f"{count} pixels make no matrix with {length} in each {direction}.")

    # The second line starts at the same edge as the first, unless the wire turns back.
    row.light(start + length)
    edges = ("top", "bottom") if vertical else ("left", "right")
    edge = ask("At which edge is the lit pixel?", edges + ("neither",))
    row.light(start + length - 1, start + count - length, start + count - 1)
    if edge == "neither" or ask("Are three corners lit?", ("yes", "no")) == "no":
        raise Misfit(
            "That fits no single matrix. Count again, or if it is made of several panels,"
            " identify one alone and give its size as `tile`."
        )
    width, height = (count // length, length) if vertical else (length, count // length)
    return [
        f"width = {width}",
        f"height = {height}",
        f'origin = "{origin}"',
        "vertical = " + ("true" if vertical else "false"),
        "serpentine = " + ("false" if edge in origin else "true"),
    ]


def new_name(name: str) -> str:
    """`name`, with a number if the profile has a strip or a layout that is called so."""
    try:
        taken = list(profile.names()) + [entry[0] for entry in profile.section("layouts", ())]
    except ImportError:
        return name
    found, number = name, 1
    while found in [each.lower() for each in taken]:
        number += 1
        found = f"{name}{number}"
    return found


def layout_tables(strip: "str | None", start: int, wiring: "list[str]") -> str:
    """The profile's tables for a matrix that begins at pixel `start` of the `strip`."""
    # With no `of`, a layout is made of the profile's only strip.
    source = ['of = "' + strip.replace("\\", "\\\\").replace('"', '\\"') + '"'] if strip else []
    lines = []
    if start:
        segment = new_name("matrix_pixels")
        lines = [f"[layouts.{segment}]", 'kind = "segment"'] + source + [f"start = {start}"]
        source = [f'of = "{segment}"']
    lines += ["[layouts." + new_name("matrix") + "]", 'kind = "matrix"'] + source + wiring
    return "\n".join(lines)


def choose_strip() -> "tuple[str | None, dict[str, Any]]":
    """The strip's name, if the profile has several, and its settings."""
    try:
        names = profile.names()
    except ImportError:
        pin = ask_number("Which GPIO number is the strip's DIN on?", "GPIO")
        return None, {"pin": pin, "count": 30}
    name = ask("Which strip?", names) if len(names) > 1 else None
    settings = profile.settings(name)
    if isinstance(settings["pin"], list):
        pins = tuple(map(str, settings["pin"]))
        lane = pins.index(ask("Which lane's GPIO?", pins))
        settings["pin"], settings["count"] = settings["pin"][lane], settings["count"][lane]
    return name, settings


def identify(line: Line, name: "str | None", pin: int, guess: int) -> None:
    row = find_order(line)
    if row is None:
        raise Misfit(
            f"No light: check the supply, the shared ground, and that GPIO {pin} goes to DIN."
        )
    try:
        count = find_count(row, guess)
    except MemoryError:
        order = row.order(guess)
        raise Misfit(f"The order is {order}. This board has too little memory to find the end.")
    print("Put these lines in the strip's table in your profile, and deploy again:\n")
    print(f'pin = "GP{pin}"\ncount = {count}\norder = {row.order(count)}')
    check_whole_strip(row, count)
    line.turn_off()

    start = 0 if row.first == row.rest else 1  # A pixel of another kind is no part of a panel.
    if count - start >= 4 and ask("\nDo the pixels form a matrix?", ("yes", "no")) == "yes":
        wiring = find_matrix(row, start, count - start)
        print("Add these lines at the end of your profile:\n")
        print(layout_tables(name, start, wiring))


def main() -> None:
    input("Look at the strip, and press Enter. ")
    name, settings = choose_strip()
    pin, guess = settings["pin"], settings["count"]
    line = Line({key: settings[key] for key in WIRING if key in settings}, 4 * max(guess, 300))
    try:
        identify(line, name, pin, guess)
    except Misfit as error:
        print(error)
    line.turn_off()


if __name__ == "__main__":
    main()
