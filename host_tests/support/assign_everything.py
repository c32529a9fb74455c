# ruff: noqa: F401 - The steps, which are text, use the imports.
"""Runs on a board: assigns odd values to each public attribute of each class, and then uses it.

Viper checks no bounds, so on MicroPython every buffer is moved between guards. The simulator runs
the plain kernels, where a read or write out of bounds is an IndexError.
"""

from array import array

from sk6812 import Strip, Variant, color, draw, effects, layout, variants
from sk6812._pixels import Pixels
from sk6812.player import Player, Zones
from sk6812.power import Supply

VALUES = (-1, 0, 1, 3, 4, 300, 1 << 40, 2.5, None, "text", [7] * 40, b"", array("H", range(40)))
WAITS = (-(1 << 40), -5000, -1, 0, 2.5, None)  # For times, which the board would sit out.
SPECIAL_VALUES = {"delay": WAITS, "reset_us": WAITS, "strip": (None, Pixels(1, 3), Pixels(99, 4))}
# The library also looks for these on objects that do not have them.
EXTRA_NAMES = {"width", "height", "channels", "strips"}
GUARD = b"\xa5" * 1024


def matrix():
    return layout.Matrix(Strip(2, 12), 4, 3, serpentine=True)


def own_variant():
    part = variants.get("SK6812")
    return Variant("mine", t0h_ns=part.t0h_ns, t1h_ns=part.t1h_ns, reset_us=80)


def player():
    made = Player(matrix())
    made.play("comet")
    made.fade_to("red")
    return made


# Each step's result is kept as `made`, for the next.
PIXEL_STEPS = (
    "it.fill((255, 0, 0, 0))",
    "it.fill(0xFFFFFF)",
    "it[-1] = 0xFFFFFF; it[11] = (1, 2, 3); it[3, 2] = 1",
    "it[:] = it[::-1]",
    "it.load(bytes(range(36)))",
    "it.load(bytes(range(48)))",
    "it.show(); it.current_ma",
    "draw.gradient(it, 1, 2); draw.palette_fill(it, 'heat')",
    "draw.fade(it, 0.5); draw.rotate(it, 5)",
    "draw.blur(it, 0.5)",
    "made = draw.Canvas(it)",
    "draw.blend(it, made, 0.5); draw.blur(made, 0.5)",
    "it.scroll(1, 1); it.scroll(-2, -2)",
    "it.pixel(0, 0, 1); it.hline(0, 0, 1, 1)",
    "it.fill_rect(0, 0, 99, 99, 0xFFFFFF)",
    "it.blit(made, 1, 1); it.blit(made, -1, -1, 0); made.blit(it, 1, -1)",
)
for _make in ("it.row(2)", "it.column(3)", "it.window(1, 1, 3, 2)", "layout.Tiled([[it, it]])"):
    PIXEL_STEPS += ("made = " + _make, "made.fill(0xFFFFFF); made[:]")
for _name in ("fire", "comet", "fireworks", "spiral", "scrolling_text", "rainbow"):
    PIXEL_STEPS += (f"made = effects.find('{_name}')(it)", "made.draw(900)")
RING_STEPS = PIXEL_STEPS[:7]
RING_STEPS += ("it[it.index_at(350)] = 1",)
PLAYER_STEPS = ("it.run(0)", "it.play('fire', fade_ms=99)", "it.run(0)")
DROP_IN_STEPS = ("it.fill((1, 2, 3))", "it.write()", "it.write()", "it.show()", "it.show()")
VARIANT_STEPS = (
    "made = Strip(2, 12, variant=it, max_ma=20)",
    "made.fill(0xFFFFFF); made.show(); made.current_ma",
    "made = Strip(spi, 12, variant=it)",
    "made.fill(0xFFFFFF); made.show()",
)

SUBJECTS = {
    "Strip(2, 12)": PIXEL_STEPS,
    "Strip(spi, 12, max_ma=20)": PIXEL_STEPS[:7],
    "draw.Canvas(matrix())": PIXEL_STEPS,
    "matrix()": PIXEL_STEPS,
    "layout.Tiled([[matrix()]])": PIXEL_STEPS,
    "layout.Segment(Strip(2, 14), 2)": PIXEL_STEPS,
    "layout.Reversed(Strip(2, 12))": PIXEL_STEPS[:7],
    "layout.Mirrored(Strip(2, 24))": PIXEL_STEPS[:7],
    "layout.Ring(Strip(2, 12), 5)": RING_STEPS,
    "layout.Mapped(Strip(2, 12), range(12))": PIXEL_STEPS[:7],
    "layout.Joined(Strip(2, 6), Strip(4, 6, order='GRBW'))": PIXEL_STEPS[:7],
    "player()": PLAYER_STEPS,
    "Zones(player())": PLAYER_STEPS,
    "Supply(20)": ("made = Strip(2, 12, max_ma=it)", "made.fill(0xFFFFFF); made.show()"),
    "own_variant()": VARIANT_STEPS,
    "color.Palette([1, 2])": ("made = matrix()", "draw.palette_fill(made, it)"),
}
for _name in effects.names():
    SUBJECTS[f"effects.find('{_name}')(matrix())"] = ("it.draw(900)",)


def fence(thing, fenced, seen):
    """Moves each bytearray that `thing` reaches between guards, once."""
    import uctypes

    if isinstance(thing, (tuple, list)):
        for item in thing:
            fence(item, fenced, seen)
    elif hasattr(thing, "__dict__") and not callable(thing) and id(thing) not in seen:
        seen.add(id(thing))
        for name, value in thing.__dict__.items():
            if type(value) is not bytearray:
                fence(value, fenced, seen)
                continue
            if id(value) not in fenced:
                whole = bytearray(GUARD + value + GUARD)
                moved = uctypes.bytearray_at(uctypes.addressof(whole) + len(GUARD), len(value))
                fenced[id(value)] = fenced[id(moved)] = whole, moved, value
                KEPT.append(whole)  # The library may share the buffer with later objects.
            setattr(thing, name, fenced[id(value)][1])


KEPT = []


def is_out_of_bounds(error):
    last = error.__traceback__
    while last.tb_next:
        last = last.tb_next
    return isinstance(error, IndexError) and "_kernels" in last.tb_frame.f_code.co_filename


def use(scope, steps, guarded):
    """Returns the first step that left its buffers, or None."""
    fenced = {}
    for step in steps:
        if guarded:
            fence((scope["it"], scope.get("made")), fenced, set())
        try:
            exec(step, scope)
        except Exception as error:
            if not guarded and is_out_of_bounds(error):
                return step
        for whole, _, _ in fenced.values():
            if whole[: len(GUARD)] != GUARD or whole[-len(GUARD) :] != GUARD:
                return step
    return None


def sweep(subjects, guarded):
    """Returns how many assignments were taken, and those after which a kernel went astray."""
    taken, faults = 0, []
    for make, steps in subjects.items():
        scope = dict(globals())
        sample = eval(make, scope)
        public = {name for name in dir(sample) if name[0] != "_"}
        for name in sorted(public | EXTRA_NAMES):
            if callable(getattr(type(sample), name, None)):
                continue
            for value in SPECIAL_VALUES.get(name, VALUES):
                scope["it"], scope["made"] = eval(make, scope), None
                try:
                    setattr(scope["it"], name, value)
                except (AttributeError, TypeError, ValueError):
                    continue
                taken += 1
                step = use(scope, steps, guarded)
                if step:
                    faults.append((make, name, repr(value), step))
                KEPT.clear()
    return taken, faults
