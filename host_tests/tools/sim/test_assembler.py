"""`rp2.asm_pio` beside Adafruit's assembler, which shares no code with MicroPython's."""

import itertools
import random

import pytest

from sk6812_tools.sim import Simulator

pioasm = pytest.importorskip("adafruit_pioasm")


def every_instruction():
    """Pairs of MicroPython's spelling and pioasm's."""
    conditions = {"not_x": "!x", "x_dec": "x--", "not_y": "!y", "y_dec": "y--"}
    yield 'jmp("top")', "jmp top"
    for ours, theirs in (
        conditions | {"x_not_y": "x!=y", "pin": "pin", "not_osre": "!osre"}
    ).items():
        yield f'jmp({ours}, "end")', f"jmp {theirs} end"
    for level, source, index in itertools.product((0, 1), ("gpio", "pin", "irq"), (0, 7)):
        yield f"wait({level}, {source}, {index})", f"wait {level} {source} {index}"
    yield "wait(1, irq, rel(2))", "wait 1 irq 2 rel"
    for count in (1, 17, 32):
        for source in ("pins", "x", "y", "null", "isr", "osr"):
            yield f"in_({source}, {count})", f"in {source} {count}"
        for target in ("pins", "x", "y", "null", "pindirs", "pc", "isr", "exec"):
            yield f"out({target}, {count})", f"out {target} {count}"
    for name, condition in (("push", "iffull"), ("pull", "ifempty")):
        for words in ([], ["block"], ["noblock"], [condition], [condition, "noblock"]):
            yield f"{name}({', '.join(words)})", f"{name} {' '.join(words)}"
    for target in ("pins", "x", "y", "exec", "pc", "isr", "osr"):
        for source in ("pins", "x", "y", "null", "status", "isr", "osr"):
            for ours, theirs in (("", ""), ("invert", "~"), ("reverse", "::")):
                yield f"mov({target}, {ours}({source}))", f"mov {target} {theirs}{source}"
    for index in (0, 7):
        yield f"irq({index})", f"irq {index}"
        yield f"irq(block, {index})", f"irq wait {index}"
        yield f"irq(clear, rel({index}))", f"irq clear {index} rel"
    for target, value in itertools.product(("pins", "x", "y", "pindirs"), (0, 31)):
        yield f"set({target}, {value})", f"set {target} {value}"
    yield "nop()", "nop"


@pytest.mark.parametrize("optional", [False, True])
@pytest.mark.parametrize("side_pins", [0, 1, 2, 4])
def test_every_instruction_has_adafruits_word(side_pins, optional):
    rng = random.Random(side_pins)
    optional &= side_pins > 0
    instructions = list(every_instruction())
    rng.shuffle(instructions)
    for first in range(0, len(instructions), 30):
        ours, theirs = [], []
        for at, (our, their) in enumerate(instructions[first : first + 30]):
            if side_pins and not (optional and at % 2):
                side = rng.randrange(1 << side_pins)
                our, their = f"{our}.side({side})", f"{their} side {side}"
            delay = rng.randrange(32 >> side_pins + optional)
            ours.append(f"{our}[{delay}]")
            theirs.append(f"{their} [{delay}]")
        ours[0:0], theirs[0:0] = ['label("top")'], ["top:"]
        ours[-1:-1], theirs[-1:-1] = ['label("end")'], ["end:"]
        if side_pins:
            theirs.insert(0, f".side_set {side_pins}{' opt' * optional}")
        with Simulator() as sim:
            program = sim.exec(
                f"import rp2\n@rp2.asm_pio(sideset_init=(2,) * {side_pins} or None)\n"
                f"def program(): {'; '.join(ours)}"
            )["program"]
        assert program[0] == pioasm.assemble("\n".join(theirs))
