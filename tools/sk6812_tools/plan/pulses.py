"""The pulses that the library makes on a board."""

from dataclasses import dataclass
from importlib import import_module

from sk6812.timing import Timing, solve
from sk6812.variants import Variant

from ..errors import InputError, ToolError

PIO_CHIPS = ("rp2040", "rp2350")
_FASTEST_HZ = 1_000_000_000


class NoTimingError(ToolError):
    """The library refuses to drive this part on this board. The message is its own."""


@dataclass(frozen=True)
class Source:
    """What makes the pulses: a platform of the simulator, a pin and a backend."""

    platform: str
    clock_hz: int
    pin: int = 2
    backend: str | None = None

    @property
    def uses_pio(self) -> bool:
        """PIO sends in the background; every other backend blocks for the frame."""
        return self.platform.endswith(PIO_CHIPS) and self.backend in (None, "pio")

    def timing(self, variant: Variant) -> Timing:
        if self.clock_hz > _FASTEST_HZ:
            raise InputError(f"clock_hz {self.clock_hz} is out of range; use up to {_FASTEST_HZ}")
        try:
            if self.uses_pio:
                return solve(variant, self.clock_hz)
            return self._ask_backend(variant)
        except (ValueError, OSError) as error:
            if self.backend and "backend" in str(error):
                raise InputError(str(error)) from None
            raise NoTimingError(str(error)) from None

    def _ask_backend(self, variant: Variant) -> Timing:
        from ..sim import Simulator

        try:
            simulator = Simulator(self.platform, clock_hz=self.clock_hz)
        except ValueError as error:
            raise InputError(str(error)) from None
        with simulator:
            # In here the library is a fresh copy, with a Variant class of its own.
            fields = {key: value for key, value in vars(variant).items() if key[0] != "_"}
            twin = import_module("sk6812.variants").Variant(**fields)
            twin._preferred = variant._preferred
            strip = import_module("sk6812").Strip(self.pin, 1, variant=twin, backend=self.backend)
            with strip:
                made = strip.timing
        return Timing(variant, made.t0h_ns, made.t0l_ns, made.t1h_ns, made.t1l_ns, made.reset_us)
