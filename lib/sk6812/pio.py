"""From cycle counts to PIO instruction words (RP2040 datasheet, section 3.4)."""

_JMP = 0x0000
_JMP_NOT_X = 0x0020
_OUT_X = 0x6020
_NOP = 0xA042
_MOV_PINS_X = 0xA001
_MOV_PINS_NULL = 0xA003
_INVERT = 0x0008
_SIDE_HIGH = 0x1000


def _lasting(word: int, cycles: int) -> int:
    return word | (cycles - 1) << 8


def strip_program(cycles: "tuple[int, int, int]") -> "tuple[int, ...]":
    """Sends one bit a loop on one side-set pin. Needs autopull; waits for data while low."""
    head, body, tail = cycles
    return (
        _lasting(_OUT_X | 1, tail),
        _lasting(_JMP_NOT_X | 3 | _SIDE_HIGH, head),
        _lasting(_JMP | 0 | _SIDE_HIGH, body),
        _lasting(_NOP, body),
    )


def lanes_program(cycles: "tuple[int, int, int]", width: int) -> "tuple[int, ...]":
    """Takes `width` bits a loop, one for each out pin. Needs autopull; waits while low."""
    head, body, tail = cycles
    return (
        _OUT_X | width,
        _lasting(_MOV_PINS_NULL | _INVERT, head),
        _lasting(_MOV_PINS_X, body),
        _lasting(_MOV_PINS_NULL, tail - 1),
    )
