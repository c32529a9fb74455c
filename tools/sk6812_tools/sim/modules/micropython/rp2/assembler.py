"""`rp2.asm_pio`: MicroPython's PIO assembler, with its words, program lists and refusals."""

from array import array
from collections.abc import Callable
from types import FunctionType
from typing import Any

from ....compiler import SPEND
from ....cpu.counting import METER

_EXEC, _PIN = 8, 6
_OPERANDS: dict[str, Any] = {
    **{"gpio": 0, "pins": 0, "x": 1, "y": 2, "null": 3, "pindirs": 4, "pc": 5, "status": 5},
    **{"isr": 6, "osr": 7, "exec": _EXEC, "not_x": 1, "x_dec": 2, "not_y": 3, "y_dec": 4},
    **{"x_not_y": 5, "pin": _PIN, "not_osre": 7, "noblock": 0x01, "block": 0x21},
    **{"iffull": 0x40, "ifempty": 0x40, "clear": 0x40},
    "invert": lambda source: source | 0x08,
    "reverse": lambda source: source | 0x10,
    "rel": lambda index: index | 0x10,
}
_STATEMENTS = (
    *("wrap_target", "wrap", "label", "word", "nop", "jmp", "wait"),
    *("in_", "out", "push", "pull", "mov", "irq", "set"),
)


class PIOASMError(Exception):
    pass


class _Instruction:
    def __init__(self, word: int, target: object) -> None:
        self.word, self.target = word, target
        self.ticks = 0
        self.side_value: int | None = None

    def side(self, value: int) -> "_Instruction":
        self.side_value = value | (self.side_value or 0)
        return self

    def delay(self, ticks: int) -> "_Instruction":
        self.ticks |= ticks
        return self

    __getitem__ = delay


class _Listing:
    """Collects a program's statements. Its public methods are the assembly language."""

    def __init__(self) -> None:
        self.instructions: list[_Instruction] = []
        self.labels: dict[object, int] = {}
        self.bottom = 0
        self.top: int | None = None

    def wrap_target(self) -> None:
        self.bottom = len(self.instructions)

    def wrap(self) -> None:
        assert self.instructions
        self.top = len(self.instructions) - 1

    def label(self, name: object) -> None:
        if name in self.labels:
            raise PIOASMError(f"duplicate label {name}")
        self.labels[name] = len(self.instructions)

    def word(self, instr: int, label: object = None) -> _Instruction:
        self.instructions.append(_Instruction(instr, label))
        return self.instructions[-1]

    def nop(self) -> _Instruction:
        return self.mov(_OPERANDS["y"], _OPERANDS["y"])

    def jmp(self, cond: Any, label: object = None) -> _Instruction:
        return self.word(0, cond) if label is None else self.word(cond << 5, label)

    def wait(self, polarity: int, src: object, index: int) -> _Instruction:
        source = 0 if src == 0 else 1 if src == _PIN else 2
        return self.word(0x2000 | polarity << 7 | source << 5 | index)

    def _shift(self, opcode: int, operand: int, count: int) -> _Instruction:
        if not 1 <= count <= 32:
            raise PIOASMError(f"invalid bit count {count}")
        return self.word(opcode | operand << 5 | count % 32)

    def in_(self, src: int, data: int) -> _Instruction:
        return self._shift(0x4000, src, data)

    def out(self, dest: int, data: int) -> _Instruction:
        return self._shift(0x6000, 7 if dest == _EXEC else dest, data)

    def _fifo(self, opcode: int, modifiers: int) -> _Instruction:
        return self.word(opcode | modifiers & 0x60 | (0 if modifiers & 1 else 0x20))

    def push(self, value: int = 0, value2: int = 0) -> _Instruction:
        return self._fifo(0x8000, value | value2)

    def pull(self, value: int = 0, value2: int = 0) -> _Instruction:
        return self._fifo(0x8080, value | value2)

    def mov(self, dest: int, src: int) -> _Instruction:
        return self.word(0xA000 | (4 if dest == _EXEC else dest) << 5 | src)

    def irq(self, mod: int, index: int | None = None) -> _Instruction:
        return self.word(0xC000 | (mod if index is None else mod & 0x60 | index))

    def set(self, dest: int, data: int) -> _Instruction:
        return self.word(0xE000 | dest << 5 | data)

    def names(self) -> dict[str, Any]:
        return _OPERANDS | {name: getattr(self, name) for name in _STATEMENTS}

    def encode(self, side_bits: int, optional: bool) -> list[int]:
        """`side_bits` includes the bit that marks an optional side-set."""
        words = []
        for instruction in self.instructions:
            word = instruction.word
            if instruction.target is not None:
                if instruction.target not in self.labels:
                    raise PIOASMError(f"unknown label {instruction.target}")
                word |= self.labels[instruction.target]
            if instruction.side_value is not None:
                if not side_bits:
                    raise PIOASMError("no sideset")
                if instruction.side_value >> side_bits:
                    raise PIOASMError("sideset too large")
                word |= optional << 12 | instruction.side_value << 13 - side_bits
            if instruction.ticks > 31 >> side_bits:
                raise PIOASMError("delay too large")
            words.append((word | instruction.ticks << 8) & 0xFFFF)
        return words


def asm_pio(
    version: tuple[int, ...],
    /,
    *,
    out_init: Any = None,
    set_init: Any = None,
    sideset_init: Any = None,
    side_pindir: bool | None = None,
    in_shiftdir: int = 0,
    out_shiftdir: int = 0,
    autopush: bool = False,
    autopull: bool = False,
    push_thresh: int = 32,
    pull_thresh: int = 32,
    fifo_join: int = 0,
) -> Callable[[FunctionType], list[Any]]:
    if side_pindir is not None and version < (1, 25):
        raise TypeError("unexpected keyword argument 'side_pindir'")
    shiftctrl = fifo_join << 30 | pull_thresh % 32 << 25 | push_thresh % 32 << 20
    shiftctrl |= out_shiftdir << 19 | in_shiftdir << 18 | autopull << 17 | autopush << 16
    side_pins = 1 if isinstance(sideset_init, int) else len(sideset_init or ())

    def assemble(function: FunctionType) -> list[Any]:
        meter = getattr(function, "__builtins__", {}).get(METER)
        timing = {SPEND: lambda statements: None, METER: meter}
        # As on a board, the function runs twice and cannot see its module's globals.
        for _ in range(2):
            listing = _Listing()
            body = FunctionType(
                function.__code__,
                listing.names() | timing,
                None,
                function.__defaults__,
                function.__closure__,
            )
            body.__kwdefaults__ = function.__kwdefaults__
            body()
        optional = bool(side_pins) and any(each.side_value is None for each in listing.instructions)
        words = listing.encode(side_pins + optional, optional)
        top = max(0, len(words) - 1) if listing.top is None else listing.top
        execctrl = optional << 30 | bool(side_pindir) << 29 | top << 12 | listing.bottom << 7
        offsets = [-1] * (3 if version >= (1, 26) else 2)
        return [array("H", words), *offsets, execctrl, shiftctrl, out_init, set_init, sideset_init]

    return assemble


def asm_pio_encode(instr: str, sideset_count: int, sideset_opt: bool = False) -> int:
    listing = _Listing()
    exec(instr, listing.names() | {"jmp": None})
    if len(listing.instructions) != 1:
        raise PIOASMError("expecting exactly 1 instruction")
    return listing.encode(sideset_count, bool(sideset_opt))[0]
