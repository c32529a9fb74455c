"""A PIO state machine by itself, and random programs for it."""

from sk6812_tools.sim.chip import StateMachine

JMP, WAIT, IN, OUT, PUSH_PULL, MOV, IRQ, SET = range(8)


class Surroundings:
    """Takes the place of the block. `pins` is what the machine reads."""

    def __init__(self, words):
        self.memory = [*words, *[0] * (32 - len(words))]
        self.out = self.directions = self.flags = self.pins = 0

    @property
    def visible_flags(self):
        return self.flags

    def inputs(self):
        return self.pins

    def commit(self, cycle):
        pass


# Register: {field: lowest bit}, from the RP2040 datasheet, section 3.7.
_FIELDS = {
    "execctrl": {
        **{"side_en": 30, "side_pindir": 29, "jmp_pin": 24, "wrap_top": 12, "wrap_bottom": 7},
        **{"status_sel": 4, "status_n": 0},
    },
    "shiftctrl": {
        **{"fjoin_rx": 31, "fjoin_tx": 30, "pull_thresh": 25, "push_thresh": 20},
        **{"out_right": 19, "in_right": 18, "autopull": 17, "autopush": 16},
    },
    "pinctrl": {
        **{"side_count": 29, "set_count": 26, "out_count": 20, "in_base": 15, "side_base": 10},
        **{"set_base": 5, "out_base": 0},
    },
}


def registers(**settings):
    found = {
        register: sum(int(settings.pop(name, 0)) << at for name, at in fields.items())
        for register, fields in _FIELDS.items()
    }
    assert not settings
    return found


def lone_machine(words, index=0, **settings):
    machine = StateMachine(Surroundings(words), index)
    machine.configure(**registers(**{"wrap_top": len(words) - 1, **settings}))
    return machine


def random_settings(rng, length, pins=32):
    side_count = rng.choice((0, 1, 1, 2, 3, 5))
    return {
        "side_count": side_count,
        "side_en": side_count > 1 and rng.random() < 0.5,
        "side_pindir": rng.random() < 0.1,
        "wrap_top": length - 1,
        "wrap_bottom": rng.choice((0, rng.randrange(length))),
        "status_sel": rng.randrange(2),
        "status_n": rng.randrange(5),
        "pull_thresh": rng.choice((0, 8, 24, rng.randrange(32))),
        "push_thresh": rng.choice((0, 8, rng.randrange(32))),
        "set_count": rng.randrange(6),
        "out_count": rng.randrange(9),
        **{name: rng.randrange(2) for name in ("out_right", "in_right", "autopull", "autopush")},
        **{name: rng.randrange(pins) for name in ("jmp_pin", "in_base", "side_base")},
        **{name: rng.randrange(pins) for name in ("set_base", "out_base")},
    }


def random_word(rng, length, opcodes=range(8)):
    """Any instruction of the RP2040's but for EXEC, and jumps to a computed address."""
    opcode, count = rng.choice(opcodes), rng.choice((0, 1, 1, 8, rng.randrange(32)))
    high, low = {
        JMP: (rng.randrange(8), rng.randrange(length)),
        WAIT: (rng.choice((0, 1, 2, 4, 5, 6)), rng.choice((*range(8), *range(16, 24)))),
        IN: (rng.choice((0, 1, 2, 3, 6, 7)), count),
        OUT: (rng.choice((0, 1, 2, 3, 4, 6)), count),
        PUSH_PULL: (rng.randrange(8), 0),
        MOV: (
            rng.choice((0, 1, 2, 6, 7)),
            rng.randrange(3) << 3 | rng.choice((0, 1, 2, 3, 5, 6, 7)),
        ),
        IRQ: (rng.randrange(3), rng.choice((*range(8), *range(16, 24)))),
        SET: (rng.choice((0, 1, 2, 4)), rng.randrange(32)),
    }[opcode]
    return opcode << 13 | rng.randrange(32) << 8 | high << 5 | low
