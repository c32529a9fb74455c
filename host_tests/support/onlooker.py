"""A user who answers the identify app by looking at a model of the LEDs and where they lie."""

from sk6812_tools.wire import Chain

# By the columns of `Chain.colors`. Seen alone, a warm and a cool die are both just white.
LOOKS = ["red", "green", "blue", "white", "white", "amber"]
COOL = 4


def solder(width, height, corner, lines, style):
    """The (x, y) of each LED in turn, from the top left, as one walks along the wire."""
    xs = list(range(width))[:: -1 if "right" in corner else 1]
    ys = list(range(height))[:: -1 if "bottom" in corner else 1]
    across, along = (ys, xs) if lines == "rows" else (xs, ys)
    cells = []
    for line in across:
        cells += [(step, line) if lines == "rows" else (line, step) for step in along]
        if style == "snake":
            along.reverse()
    return cells


class User:
    """Looks at `count` LEDs. The last of them lie at `cells`. `slips` replace some answers."""

    def __init__(self, order, count, cells=(), slips=None):
        self.chain, self.slips, self.questions = Chain(count, order=order), slips or {}, []
        self.cells = dict(enumerate(cells, count - len(cells)))

    def answer(self, question):
        self.questions.append(question)
        assert len(self.questions) < 60
        for words, answer in self.slips.items():
            if words in question:
                return answer
        pixels, dies = self.chain.colors.nonzero()
        if "Enter" in question:
            return ""
        if "color" in question:
            looks = {LOOKS[die] for die in dies}
            return "several" if len(looks) > 1 else min(looks, default="none")
        if "Which pixel" in question:
            return ["first", "second", "later"][min(pixels[0], 2)] if len(pixels) else "none"
        if "warmer" in question:
            return "cooler" if dies[0] == COOL else "warmer"
        if "Is a pixel lit" in question:
            return "yes" if len(pixels) else "no"
        if "all the lit pixels red" in question:
            return "no" if dies.any() else "yes"
        if "form a matrix" in question:
            return "yes" if self.cells else "no"
        return self._about_the_panel(question, [self.cells[pixel] for pixel in set(pixels)])

    def _about_the_panel(self, question, lit):
        right, bottom = map(max, zip(*self.cells.values(), strict=True))
        sides, ends = {0: "left", right: "right"}, {0: "top", bottom: "bottom"}
        corners = [f"{ends[y]} {sides[x]}" for x, y in lit if x in sides and y in ends]
        x, y = lit[0]
        if "which corner" in question:
            return corners[0] if corners else "none"
        if "row or a column" in question:
            return "row" if y == lit[1][1] else "column"
        if "How many" in question:
            return str(right + 1 if "row" in question else bottom + 1)
        if "which edge" in question:
            return sides.get(x, "neither") if "left" in question else ends.get(y, "neither")
        assert "three corners" in question
        return "yes" if len(corners) == 3 else "no"
