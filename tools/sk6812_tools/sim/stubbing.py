"""Which modules and names `--stub` replaces. `modules/stub` has the dummies themselves."""

from collections.abc import Callable
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType

from .clock import Clock
from .modules.stub import Stub, StubModule, stub_attribute
from .platform import Platform


class Stubbing:
    """`names` are modules, or names in one such as "machine.I2C".

    `has_stand_in` says whether the simulator has a module of a name, and `find_own` finds the
    project's own file or package.
    """

    def __init__(
        self,
        clock: Clock,
        has_stand_in: Callable[[str], bool],
        find_own: Callable[[str], ModuleSpec | None],
    ) -> None:
        self.names: set[str] = set()
        self._clock, self._has_stand_in, self._find_own = clock, has_stand_in, find_own
        self._made: dict[str, StubModule] = {}

    def forget(self) -> None:
        self._made.clear()

    def whole(self, name: str) -> StubModule | None:
        """The dummy for the whole of the package or module that `name` starts with."""
        top = name.partition(".")[0]
        if not any(self._replaces_all_of(top, stub) for stub in self.names):
            return None
        return self._made.setdefault(top.removeprefix("u"), StubModule(top, self._clock))

    def part(self, name: str) -> StubModule | None:
        """The dummy for `name`, if that is stubbed and lies in a package of the project's own."""
        is_named = any(f"{name}.".startswith(f"{stub}.") for stub in self.names)
        if not (is_named and self._is_own_package(name.partition(".")[0])):
            return None
        dummy = StubModule(name, self._clock)
        dummy.__path__ = []
        return dummy

    def change_stand_in(self, name: str, module: ModuleType, platform: Platform) -> None:
        """Gives the stand-in called `name` each member that is stubbed."""
        for stub in sorted(self.names):
            if stub.partition(".")[0] == name:
                stub_attribute(module, stub, platform.spare_pin(stub) or Stub(stub, self._clock))

    def change_own(self, module: ModuleType) -> None:
        """Replaces each name that is stubbed, among those that a module's own code defined."""
        for stub in self.names:
            owner, _, member = stub.rpartition(".")
            if owner == module.__name__ and member in vars(module):
                setattr(module, member, Stub(stub, self._clock))

    def name_for(self, module: str) -> str:
        """What to stub for a missing `module`: the outermost part that the project lacks."""
        parts = module.split(".")
        spec, found = self._own_module(parts[0]), 0
        while spec and spec.submodule_search_locations is not None and found < len(parts) - 1:
            found += 1
            spec = PathFinder.find_spec(parts[found], list(spec.submodule_search_locations))
        return ".".join(parts[: found + 1])

    def _replaces_all_of(self, top: str, stub: str) -> bool:
        first, _, rest = stub.partition(".")
        if first.removeprefix("u") != top.removeprefix("u"):
            return False
        if rest and (self._has_stand_in(top) or self._is_own_package(top)):
            return False  # Only that one name is replaced.
        # `requests` is also `urequests`, but a project's own `mqtt.py` is not `umqtt`.
        return first == top or not self._find_own(top)

    def _own_module(self, top: str) -> ModuleSpec | None:
        return None if self._has_stand_in(top) else self._find_own(top)

    def _is_own_package(self, top: str) -> bool:
        spec = self._own_module(top)
        return spec is not None and spec.submodule_search_locations is not None
