"""Gives board code the board's modules, while the host's own code keeps the real ones.

Board code has builtins of its own, whose `__import__` knows the stand-ins. Those whose names the
host does not use, such as `machine`, can also be imported by ordinary code, like a test's.
"""

import builtins
import contextlib
import functools
import importlib
import sys
import sysconfig
from collections.abc import Callable, Iterator, Sequence
from importlib.abc import Loader
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any, Protocol

from sk6812.host import LedListener, attach_simulator

from .. import paths
from .._library import host_library
from . import comparisons, unhooked
from .board_builtins import BoardBuiltins
from .compiler import SPEND, Compiler
from .context import Context
from .platform import Factories, Platform
from .stubbing import Stubbing

_HOST_FOLDERS = (
    *(Path(sysconfig.get_path(name)).resolve() for name in ("stdlib", "purelib", "platlib")),
    Path(__file__).resolve().parents[1],
)
# A board's built-in modules that need no stand-in, because CPython's own do the same.
_SHARED = frozenset(
    (
        *("array", "binascii", "builtins", "cmath", "collections", "hashlib", "heapq"),
        *("io", "json", "math", "platform", "re", "struct", "zlib", "__future__", "__main__"),
    )
)
# Scripts tell their platform by these, so a PC's package of such a name must not stand in.
_FIRMWARE_ONLY = frozenset(
    (
        *("machine", "rp2", "esp", "esp32", "network", "pyb", "board", "busio", "digitalio"),
        *("microcontroller", "supervisor", "wifi", "socketpool", "usb_cdc", "rp2pio", "ulab"),
    )
)
# Not built in, but frozen or installed, so a file beside the script comes first.
_REPLACEABLE = ("neopixel", "sk6812")
_TOOLS = __name__.partition(".")[0]


class _Board(Context, Protocol):
    """The simulator, as the importer sees it."""

    platform: Platform
    compiler: Compiler


def _take_library(modules: dict[str, ModuleType]) -> dict[str, ModuleType]:
    names = [name for name in modules if name.partition(".")[0] == "sk6812"]
    return {name: modules.pop(name) for name in names}


class _ToolLoader(SourceFileLoader):
    """A host tool outlives the board, so it must not bind the board's copy of the library."""

    def exec_module(self, module: ModuleType) -> None:
        with host_library():
            super().exec_module(module)


class Importer(Loader):
    """The finder and loader of board modules. `path` is the board's `sys.path`."""

    def __init__(self, sim: _Board) -> None:
        self.path: list[str] = ["", ".frozen", "/lib"]
        self.host_path: set[str] = set()
        """The entries of `path` that are the host's folders, and not the board's."""
        self.sources: dict[str, str] = {}
        """Modules that exist only as text, by name."""
        self.files: dict[str, Path] = {}
        """Modules that a deployment would bring from elsewhere on the host, by name."""
        self.factories: Factories = {}
        self.strict = False
        """Whether board code is refused the host's modules that no board has."""
        self.builtins: dict[str, Any] = {**vars(builtins), "__import__": self._import}
        self.script_builtins: dict[str, Any] = {}
        """What all board code but the sk6812 library has beside `builtins`."""
        self.script_modules: dict[str, Any] = {}
        """Likewise, modules that it gets in place of the host's."""
        self.stubs = Stubbing(sim.clock, self._has_stand_in, self._find_on_board)
        self.on_leds: LedListener | None = None
        """Hears from the library of each strip or drop-in that a program makes."""
        self.on_import: list[Callable[[str, Any], object]] = []
        """Each hears of every module that the board has loaded: its name, and the module."""
        self._sim = sim
        self._script_scope: dict[str, Any] = {}  # Both kinds of builtins, as scripts see them.
        self._stand_ins: dict[str, Any] = {}
        self._loaded: set[str] = set()
        self._hidden: dict[str, ModuleType] = {}
        self._toggle_host_copy: Callable[[], None] = lambda: None

    @functools.cached_property
    def bundled(self) -> Factories:
        """Stand-ins that only board code gets, and only if it has no file of that name."""
        return self._sim.platform.bundled_modules()

    def install(self) -> None:
        for name in list(sys.modules):
            if self._is_claimed(name.partition(".")[0]):
                self._hidden[name] = sys.modules.pop(name)
        # A test may have imported `Strip` already. That copy then drives this board too.
        self._toggle_host_copy = self._attach(self._hidden.get("sk6812"))
        sys.meta_path.insert(0, self)

    def uninstall(self) -> None:
        sys.meta_path.remove(self)
        self._toggle_host_copy()
        self.forget()
        sys.modules.update(self._hidden)
        self._hidden.clear()

    @contextlib.contextmanager
    def set_board_aside(self) -> Iterator[None]:
        """Meanwhile, imports are the host's, and `sk6812` is the host's own copy."""
        boards = _take_library(sys.modules)
        sys.modules.update(_take_library(self._hidden))
        sys.meta_path.remove(self)
        self._toggle_host_copy()
        try:
            yield
        finally:
            self._toggle_host_copy()
            sys.meta_path.insert(0, self)
            self._hidden |= _take_library(sys.modules)
            sys.modules.update(boards)

    def forget(self) -> None:
        """Drops every board module, so that the next import runs it afresh."""
        for name in self._loaded:
            sys.modules.pop(name, None)
        self._loaded.clear()
        self._stand_ins.clear()
        self.stubs.forget()

    def _is_claimed(self, top: str) -> bool:
        if top in sys.stdlib_module_names:
            return False
        return (
            top in ("sk6812", "sk6812_profile", "microdot")  # `deploy` installs these.
            or top in self.sources
            or top in self.files
            or top in self.factories
            or top.startswith(self._sim.platform.libraries)
        )

    def plain_name(self, name: str) -> str:
        """`utime` is `time`."""
        if name[0] == "u" and name not in self.factories:
            short = name[1:]
            known = short in self.factories or short in _SHARED
            if known and self._sim.platform.implementation == "micropython":
                return short
        return name

    def module(self, name: str) -> Any:
        """The module that board code gets for `name`."""
        if dummy := self.stubs.part(name):
            return dummy
        name = self.plain_name(name)
        factory = self.factories.get(name) or self.bundled.get(name)
        if factory is None:
            return importlib.import_module(name)
        if name not in self._stand_ins:
            self._stand_ins[name] = _as_module(name, factory())
            self.stubs.change_stand_in(name, self._stand_ins[name], self._sim.platform)
            self._watch(name, self._stand_ins[name])
        return self._stand_ins[name]

    def is_built_in(self, name: str) -> bool:
        """Whether board code gets another module of this name than any file on its drive."""
        name = self.plain_name(name)
        has_stand_in = name in self.factories and name not in _REPLACEABLE
        is_stubbed = bool(self.stubs.whole(name) or self.stubs.part(name))
        return has_stand_in or name in ("sk6812", *_SHARED) or is_stubbed

    def provides(self, name: str) -> bool:
        """Whether board code can import `name`. Any part after a dot is taken on trust."""
        top = self.plain_name(name.partition(".")[0])
        if self.stubs.whole(top) or self.stubs.part(name):
            return True
        if top in _SHARED or (top in self.bundled and not self._find_on_board(top)):
            return True
        if top in self.sources or top in self.files or top in self.factories:
            return True
        if self.strict and not self._is_claimed(top):
            return "." not in name and bool(self._find_on_board(top))
        return top in sys.stdlib_module_names or bool(PathFinder.find_spec(top))

    def lacks_member(self, name: str, member: str) -> bool:
        """Whether `name` is a stand-in that has no `member`."""
        name = self.plain_name(name)
        if self.stubs.whole(name) or not (name in self.factories or name in self.bundled):
            return False
        try:
            return not hasattr(self.module(name), member)
        except NotImplementedError:  # The whole module refuses this board.
            return False

    def _import(
        self, name: str, globals: Any = None, locals: Any = None, fromlist: Any = (), level: int = 0
    ) -> Any:
        # MicroPython's `__import__` needs no globals, and takes any true value as `fromlist`.
        if globals is None:
            globals = sys._getframe(1).f_globals
        if not isinstance(fromlist, tuple | list):
            fromlist = ("",) if fromlist else ()
        if level == 0:
            top = self.plain_name(name.partition(".")[0])
            if stub := self.stubs.whole(name):
                return functools.reduce(getattr, name.split(".")[1:] if fromlist else [], stub)
            if top == "builtins":
                return BoardBuiltins(self.builtins, self._script_scope)
            if top in self.script_modules and SPEND in globals.get("__builtins__", ()):
                return self.script_modules[top]
            if top in self.bundled and not self._find_on_board(top):
                return self._import_bundled(name, fromlist)
            if top in self.factories and top in sys.stdlib_module_names:
                if "." not in name:
                    return self.module(top)
                if self.strict:
                    raise ModuleNotFoundError(f"no module named '{name}'", name=name)
            if top in _FIRMWARE_ONLY and self._lacks(top):
                raise ModuleNotFoundError(f"no module named '{top}'", name=top)
            if self.strict and top not in _SHARED and top not in self._loaded:
                own = None if top in self.factories else self._find_on_board(top)
                if own and top in sys.modules:
                    self._hidden[top] = sys.modules.pop(top)
                if not (own or self._is_claimed(top)):
                    raise ModuleNotFoundError(f"no module named '{top}'", name=name)
        return builtins.__import__(name, globals, locals, fromlist, level)

    def _import_bundled(self, name: str, fromlist: Any) -> Any:
        """They stay out of `sys.modules`, where a test may have the PC's own `requests`."""
        top, *inner = name.split(".")
        module = self.module(top)
        try:
            innermost = functools.reduce(getattr, inner, module)
        except AttributeError:
            raise ModuleNotFoundError(f"no module named '{name}'", name=name) from None
        return innermost if fromlist else module

    def _lacks(self, top: str) -> bool:
        """Whether only a package that is installed on the host has this name."""
        if self._sim.platform.implementation == "cpython" or top in self._loaded:
            return False
        return not (self._is_claimed(top) or self._find_on_board(top) or self._find_on_host(top))

    def _has_stand_in(self, top: str) -> bool:
        return self.plain_name(top) in self.factories

    def _find_on_board(self, name: str) -> ModuleSpec | None:
        drive = self._sim.files
        folders = [
            str(folder)
            for entry in self.path
            for folder in ([entry] if entry in self.host_path else drive.places(entry))
        ]
        return PathFinder.find_spec(name, folders)

    def _find_replacement(self, name: str) -> ModuleSpec | None:
        folders = [*map(str, self._sim.files.places("")), *self.host_path]
        if name == "sk6812":  # The script's own library of that name.
            folders += map(str, self._sim.files.places("/lib"))
        spec = PathFinder.find_spec(name, folders)
        if spec and spec.origin and spec.origin.endswith(".py"):
            spec.loader = self
            return spec
        return None

    def find_spec(
        self, name: str, path: Sequence[str] | None = None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        top = name.partition(".")[0]
        if top == _TOOLS and path is not None:
            spec = PathFinder.find_spec(name, path)
            if spec and isinstance(spec.loader, SourceFileLoader):
                spec.loader = _ToolLoader(name, spec.loader.path)
            return spec
        if path is not None and top in self._loaded and self.stubs.part(name):
            return ModuleSpec(name, self, is_package=True)
        if name in self.sources:
            return ModuleSpec(name, self, origin=f"<{name}>")
        if name in self.files:
            return ModuleSpec(name, self, origin=str(self.files[name].absolute()))
        if name in _REPLACEABLE and (own := self._find_replacement(name)):
            return own
        plain = self.plain_name(name)
        if plain != name or (name in self.factories and name not in sys.stdlib_module_names):
            return ModuleSpec(name, self, is_package=True)
        if name.startswith("sk6812.") and name.endswith(("_viper", "_thumb")):
            raise ModuleNotFoundError("the simulator runs the plain kernels", name=name)
        if name == "sk6812":
            spec = PathFinder.find_spec(name, [str(paths.LIBRARY.parent)])
        elif path is not None:
            spec = PathFinder.find_spec(name, path) if top in self._loaded else None
        elif name in sys.stdlib_module_names and not self._asked_by_board():
            return None
        else:
            spec = self._find_on_board(name) or self._find_on_host(name)
        if spec and spec.origin is None:
            self._loaded.add(name)  # A folder with no __init__.py.
        elif spec and spec.origin and spec.origin.endswith(".py"):
            spec.loader = self
        return spec

    def _asked_by_board(self) -> bool:
        """Whether board code made the import that is under way.

        Only then may a script's file, such as `queue.py`, replace a standard module. The host's
        libraries must still get the standard one.
        """
        frame: Any = sys._getframe(2)
        while frame and frame.f_code.co_filename.startswith("<frozen importlib"):
            frame = frame.f_back
        return bool(frame and frame.f_code is self._import.__code__)

    def _find_on_host(self, name: str) -> ModuleSpec | None:
        """A user's own module on the host's path is board code; an installed one is not."""
        spec = None if name in sys.builtin_module_names else PathFinder.find_spec(name)
        if spec is None or spec.origin is None or name in sys.stdlib_module_names:
            return None
        origin = Path(spec.origin).resolve()
        installed = "site-packages" in origin.parts or any(
            map(origin.is_relative_to, _HOST_FOLDERS)
        )
        return spec if self._is_claimed(name) or not installed else None

    def create_module(self, spec: ModuleSpec) -> None:
        self._loaded.add(spec.name)

    def exec_module(self, module: ModuleType) -> None:
        name, origin = module.__name__, module.__spec__ and module.__spec__.origin
        if not origin:
            sys.modules[name] = self.module(name)
            return
        text, compiler = self.sources.get(name), self._sim.compiler
        if name.startswith("sk6812."):
            vars(module)["__builtins__"] = self.builtins
            exec(compiler.library_file(origin), vars(module))
            comparisons.watch(name, module)
        else:
            code = compiler.script_file(origin) if text is None else compiler.script(text, origin)
            self.execute(code, vars(module))
            self.stubs.change_own(module)
        if name == "sk6812":
            self._attach(module)
        self._watch(name, module)

    def _attach(self, library: ModuleType | None) -> Callable[[], None]:
        """Hooks a copy of the library up to this board, and returns the way to toggle that."""
        platform = self._sim.platform
        identity = platform.implementation, platform.chip, platform.version
        return attach_simulator(library, *identity, self._tell_of_leds)

    def _watch(self, name: str, module: Any) -> None:
        unhooked.watch(name, module, self._sim.platform, self._tell_of_leds)
        for listener in self.on_import:
            listener(name, module)

    def _tell_of_leds(self, *leds: Any, **more: Any) -> None:
        if self.on_leds:
            self.on_leds(*leds, **more)

    def execute(self, code: CodeType, namespace: dict[str, Any]) -> None:
        self._script_scope |= self.builtins | self.script_builtins
        namespace["__builtins__"] = self._script_scope
        exec(code, namespace)


def _as_module(name: str, contents: Any) -> Any:
    """A real module that forwards to `contents`, so that errors and `import *` read as usual."""
    if isinstance(contents, ModuleType):
        return contents
    module = ModuleType(name)
    public = [attribute for attribute in dir(contents) if not attribute.startswith("_")]
    vars(module).update({attribute: getattr(contents, attribute) for attribute in public})

    def forward(attribute: str) -> Any:
        if attribute.startswith("__") or not hasattr(contents, attribute):
            raise AttributeError(f"the simulator's module '{name}' has no '{attribute}'")
        return getattr(contents, attribute)

    vars(module).update(__getattr__=forward, __path__=[])
    return module
