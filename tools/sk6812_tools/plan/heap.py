"""Follows the heap that a simulated script's LEDs and imports would take on its board."""

import functools
import gc
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple
from weakref import WeakValueDictionary

from ..sim import Simulator
from .costs import TIGHT_SHARE
from .module_sizes import module_bytes
from .object_sizes import piece_sizes

# The classes from which every buffer of a driver, a layout, an effect or a receiver is reached.
_OWNERS = ("Pixels", "Controlled", "Receiver", "Base", "NeoPixel", "Neopixel", "NeoPxl8")
_DRIVERS = ("sk6812", "neopixel", "adafruit_neopxl8")
# A board file gives MicroPython's heap. On the emulated Pico, CircuitPython leaves 171 KB.
_CIRCUITPYTHON_ON_RP2_BYTES = 70_000
# Imports leave gaps that a large buffer cannot use. On the emulated Pico, after the 88 KB that
# patterns need, two buffers had room for only 86 KB of the 154 KB that were free. Taking the gaps
# to be this share of the imports' size warns a little before that, from 74 KB.
_GAP_SHARE = 0.9
_LARGE_BYTES = 8192
_FIRST_INTERVAL_NS = 20_000_000


class Use(NamedTuple):
    """The bytes of heap at one moment."""

    objects: int = 0
    modules: int = 0
    large_buffers: int = 0
    """A part of `objects`."""

    @property
    def total(self) -> int:
        return self.objects + self.modules


class HeapWatch:
    """Make it before `script` runs. It leaves out what the script's own variables hold."""

    def __init__(self, sim: Simulator, script: Path) -> None:
        self._sim = sim
        self._modules = {"__main__": module_bytes(script.read_bytes())}
        self._owners: WeakValueDictionary[int, object] = WeakValueDictionary()
        self._peak = Use()
        self._due_ns = self._changed_ns = 0
        platform = sim.platform
        self.heap_bytes = platform.heap_bytes
        if sim.board and platform.name.startswith("circuitpython-rp2"):
            self.heap_bytes = max(1, self.heap_bytes - _CIRCUITPYTHON_ON_RP2_BYTES)
        if platform.implementation != "cpython":
            sim.importer.on_import.append(self._note_import)
            sim.clock.after_step.append(self._measure_if_due)

    def peak(self) -> Use:
        """The most that was in use at once, so far."""
        self._measure()
        return self._peak

    def warning(self) -> str | None:
        """A line for the summary, unless the heap has room to spare."""
        peak = self.peak()
        if not self._is_tight(peak):
            return None
        figures = (
            f"about {peak.total / 1000:,.0f} KB of the board's {self.heap_bytes / 1000:,.0f} KB "
            f"(pixels {peak.objects / 1000:,.0f} KB, imports {peak.modules / 1000:,.0f} KB)"
        )
        if peak.total <= self.heap_bytes:
            return f"The heap is tight: {figures}. Gaps and your own data may take the rest."
        return (
            f"This does NOT fit the heap: {figures}. Expect a MemoryError; "
            "use fewer pixels or imports, or a board with more RAM."
        )

    def _is_tight(self, use: Use) -> bool:
        unbroken_bytes = max(0, self.heap_bytes - (1 + _GAP_SHARE) * use.modules)
        return use.total > TIGHT_SHARE * self.heap_bytes or use.large_buffers > unbroken_bytes

    def _note_import(self, name: str, module: Any) -> None:
        origin = getattr(vars(module).get("__spec__"), "origin", None)
        if text := self._sim.importer.sources.get(name):
            self._modules[name] = module_bytes(text.encode())
        elif origin and origin.endswith(".py") and not self._is_in_firmware(name, Path(origin)):
            self._modules[name] = module_bytes(Path(origin).read_bytes())
        if name.partition(".")[0] in _DRIVERS:
            for kind in filter(None, map(vars(module).get, _OWNERS)):
                # A class that the library only imports here has been followed at its source.
                if isinstance(kind, type) and (kind.__module__ == name or not origin):
                    self._follow(kind)

    def _is_in_firmware(self, name: str, origin: Path) -> bool:
        """A module that the firmware bundles runs from flash. All others come from the drive."""
        if name.startswith(("sk6812", *self._sim.platform.libraries)):
            return False
        return bool({"site-packages", "dist-packages", "sk6812_tools"} & set(origin.parts))

    def _follow(self, kind: Any) -> None:
        plain = kind.__init__

        @functools.wraps(plain)
        def init(owner: object, *arguments: Any, **options: Any) -> None:
            plain(owner, *arguments, **options)
            with suppress(TypeError):  # A class with `__slots__` takes no weak reference.
                self._owners[id(owner)] = owner
            self._due_ns = self._changed_ns = self._sim.now_ns

        kind.__init__ = init

    def _measure_if_due(self) -> None:
        """Buffers are made soon after their owner, so the intervals double from then on."""
        now_ns = self._sim.now_ns
        if now_ns >= self._due_ns:
            self._due_ns = now_ns + max(_FIRST_INTERVAL_NS, now_ns - self._changed_ns)
            self._measure()

    def _measure(self) -> None:
        use = self._use()
        if use.total > self._peak.total and self._is_tight(use):
            gc.collect()  # A board would, before it gave up.
            use = self._use()
        if use.total > self._peak.total:
            self._peak = use

    def _use(self) -> Use:
        if self._sim.platform.implementation == "cpython":
            return Use()
        sizes = list(piece_sizes(self._owners.values()))
        large_buffers = sum(size for size in sizes if size >= _LARGE_BYTES)
        return Use(sum(sizes), sum(self._modules.values()), large_buffers)
