"""The modules that belong to the interpreter: `micropython`, `gc`, `sys` and `random`."""

import random
import sys
import traceback
from collections.abc import Callable
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any, NoReturn

from .timekeeping import whole

if TYPE_CHECKING:
    from ..simulator import Simulator


def _unchanged(value: Any) -> Any:
    return value


def _nothing(*_: Any) -> None:
    pass


def _assembly(function: Callable[..., Any]) -> Callable[..., Any]:
    def refuse(*_: Any) -> NoReturn:
        raise NotImplementedError(f"{function.__name__} is machine code; use sk6812 emulate")

    return refuse


def micropython(sim: "Simulator") -> SimpleNamespace:
    def schedule(function: Callable[[Any], object], argument: object) -> None:
        if not sim.clock.interrupt(lambda: function(argument)):
            raise RuntimeError("schedule queue full")

    return SimpleNamespace(
        const=_unchanged,
        native=_unchanged,
        viper=_unchanged,
        asm_thumb=_assembly,
        schedule=schedule,
        alloc_emergency_exception_buf=_nothing,
        kbd_intr=_nothing,
        mem_info=_nothing,
        opt_level=lambda level=None: 0 if level is None else None,
        heap_lock=_nothing,
        heap_unlock=lambda: 0,
    )


def compiler_names() -> dict[str, Any]:
    """What MicroPython's compiler knows without an import: `const` and the decorators."""
    return {
        "const": _unchanged,
        "micropython": SimpleNamespace(native=_unchanged, viper=_unchanged, asm_thumb=_assembly),
    }


def random_numbers(sim: "Simulator") -> Any:
    """`random`, seeded. The numbers are not a board's, but the choice of functions is."""
    source = random.Random(f"{sim.seed} {sim.boot_ns}")
    if sim.platform.implementation == "cpython":
        return source

    def getrandbits(count: int) -> int:
        if not 0 <= count <= 32:
            raise ValueError("bits must be 32 or less")
        return source.getrandbits(count)

    return SimpleNamespace(
        getrandbits=getrandbits,
        seed=lambda value=None: source.seed(source.random() if value is None else whole(value)),
        randrange=lambda *bounds: source.randrange(*map(whole, bounds)),
        randint=lambda least, most: source.randint(whole(least), whole(most)),
        **{name: getattr(source, name) for name in ("choice", "random", "uniform")},
    )


def garbage_collector(sim: "Simulator") -> SimpleNamespace:
    """The heap is not modeled: it always reads as empty."""

    def collect() -> None:
        sim.platform.collect_garbage()
        sim.clock.access()

    return SimpleNamespace(
        collect=collect,
        enable=_nothing,
        disable=_nothing,
        isenabled=lambda: True,
        threshold=lambda amount=None: -1 if amount is None else None,
        mem_free=lambda: sim.platform.heap_bytes,
        mem_alloc=lambda: 0,
    )


class System:
    """`sys`. What is not set here, such as `stdout` and `modules`, is the host's."""

    def __init__(self, sim: "Simulator") -> None:
        platform = sim.platform
        self.path = sim.importer.path
        self.argv: list[str] = []
        self.stdin = sim.stdin
        if platform.implementation != "cpython":
            self.platform = platform.system_name or platform.chip
            self.maxsize = (1 << 31) - 1
            self.implementation = SimpleNamespace(
                name=platform.implementation,
                version=(*platform.version, ""),
                _machine=platform.board_name,
            )

    def __getattr__(self, name: str) -> Any:
        return getattr(sys, name)

    @staticmethod
    def print_exception(error: BaseException, file: Any = None) -> None:
        traceback.print_exception(error, file=file or sys.stdout)
