"""Chooses the library's modules that a target can use, or that a program can reach."""

import ast
import functools
from collections.abc import Collection, Iterable, Iterator
from fnmatch import filter as matching

from sk6812 import effects
from sk6812.host import MEDIA_EFFECTS, PROTOCOLS

from ..paths import LIBRARY
from . import wiring
from .compact import compact
from .imports import Name
from .target import CIRCUITPYTHON, MICROPYTHON

# A module, and a pattern for those that it imports in a function.
Import = tuple[str, str]

VIPER, THUMB = "_viper.py", "_thumb.py"
_KERNEL_FORMS = ("", "_viper", "_circuitpython")  # The endings that `_kernels.load` tries.
LAMP_FOLDER = "sk6812/lamp/"
# The public modules for pictures, text and the time.
MEDIA = ("font", "timekeeper", *(f"effects.{name}" for name in MEDIA_EFFECTS))
# How a board's library fails that was deployed without a module, or is too old for a setting.
LIBRARY_LACKS = (
    "ImportError",
    "TypeError: unknown option",
    "TypeError: unexpected keyword",  # Of a variant.
    "TypeError: order",
    "ValueError: order",
    "ValueError: unknown variant",
    "ValueError: the profile is newer",
)

# A firmware module: the implementation that has it, and how the names of its chips begin.
_PLATFORM_MODULES = {
    **dict.fromkeys(("machine", "network", "uctypes"), (MICROPYTHON, "")),
    "rp2": (MICROPYTHON, "rp2"),
    "esp32": (MICROPYTHON, "esp32"),
    "rp2pio": (CIRCUITPYTHON, "rp2"),
    **dict.fromkeys(
        (
            *("adafruit_pixelbuf", "bitmaptools", "bitops", "board", "busio", "digitalio"),
            *("displayio", "microcontroller", "neopixel_write", "socketpool", "supervisor"),
            *("ulab", "usb_cdc", "wifi"),
        ),
        (CIRCUITPYTHON, ""),
    ),
}
# The same for private modules that would import anywhere, but that only one platform ever loads.
_PLATFORM_PATHS = {
    "*/_base/blinka.py": ("CPython", ""),
    "sk6812/_brush.py": (CIRCUITPYTHON, ""),
    "sk6812/_stencil.py": (MICROPYTHON, ""),
    "*/_*/*circuitpython*": (CIRCUITPYTHON, ""),
    "*/effects/_*_circuitpython.py": (CIRCUITPYTHON, ""),
    "*/_*/*micropython*": (MICROPYTHON, ""),
    "*/_kernels/direct*": (MICROPYTHON, "rp2"),
    "*/_output/lanes_direct*": (MICROPYTHON, "rp2"),
    "*/_backends/esp32_*": (MICROPYTHON, "esp32"),
    "*/_backends/rp2_*": (MICROPYTHON, "rp2"),
    "*/_backends/bitstream_rp2040.py": (MICROPYTHON, "rp2040"),
}
# What a module loads by a name that it computes. Any other may load all that is in its folder.
_LOADED_BY_NAME = {
    "sk6812": (),  # A program names what it takes from the top.
    "sk6812._exports": (),
    "sk6812._kernels": (),  # Its callers name the kernels.
    "sk6812.effects": (),  # Its callers name an effect's class, or else may find any.
    "sk6812.stream.receiver": tuple(f"sk6812.stream.{name}" for name in PROTOCOLS),
}
TIMEKEEPER = "sk6812.timekeeper"
# What a module loads only for some programs or profiles. It comes with those, or if it is named.
_ON_REQUEST = {
    ("sk6812._placing", "sk6812.font"),
    ("sk6812.lamp._setup", "sk6812.layout"),
    ("sk6812.lamp._live", "sk6812.layout"),
    ("sk6812.lamp._setup", TIMEKEEPER),
    ("sk6812.player", TIMEKEEPER),
}
# It stands for those in `effects.names()`. A media effect comes only where something names it.
ANY_EFFECT = "sk6812.effects.*"
_GUIDE = "sk6812._guide"  # The top level loads it only for a program that names `guide`.


def module_name(path: str) -> str:
    return path.removesuffix(".py").removesuffix("/__init__").replace("/", ".")


def _imported(path: str, nodes: Iterable[ast.AST]) -> Iterator[str]:
    """The modules that these statements import, and each name that may be one."""
    for node in nodes:
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            package = path.split("/")[: -node.level] if node.level else []
            module = ".".join([*package, node.module] if node.module else package)
            yield module
            yield from (f"{module}.{alias.name}" for alias in node.names)


def imports_and_calls(source: bytes) -> Iterator[tuple[ast.AST, bool]]:
    """Those that can run on a board, each with whether it is inside a function."""
    waiting: list[tuple[ast.AST, bool]] = [(ast.parse(source), False)]
    while waiting:
        node, is_inside = waiting.pop()
        if isinstance(node, ast.Import | ast.ImportFrom | ast.alias | ast.Call):
            yield node, is_inside
        is_inside |= isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef)
        if isinstance(node, ast.If) and getattr(node.test, "id", "") == "TYPE_CHECKING":
            waiting += [(child, is_inside) for child in node.orelse]
        elif not isinstance(node, ast.Name | ast.Constant):
            waiting += [(child, is_inside) for child in ast.iter_child_nodes(node)]


def loaded_by(path: str, node: ast.AST) -> set[str]:
    """Patterns for the modules that one import or call in the library's file `path` may load."""
    patterns = set(_imported(path, [node]))
    # With the package itself in hand, a program can name any effect.
    if isinstance(node, ast.alias) and node.name in ("effects", "sk6812.effects"):
        patterns.add(ANY_EFFECT)
    if isinstance(node, ast.Call) and node.args:
        function, name = ast.unparse(node.func), getattr(node.args[0], "value", None)
        if function == "_kernels.load":
            kernel = name if isinstance(name, str) else "*"
            patterns |= {f"sk6812._kernels.{kernel}{form}" for form in _KERNEL_FORMS}
        elif function == "__import__" and isinstance(name, str):
            patterns.add(name)
        elif function == "__import__":
            folder = module_name(path.rpartition("/")[0])
            patterns.update(_LOADED_BY_NAME.get(module_name(path), [f"{folder}.*"]))
    return set(map(_effect_pattern, patterns))


@functools.cache
def _loads(path: str, source: bytes) -> tuple[frozenset[str], frozenset[str]]:
    """Patterns for what a module may load as it is imported, and for what it may load later."""
    at_once: set[str] = set()
    later: set[str] = set()
    for node, is_in_function in imports_and_calls(source):
        (later if is_in_function else at_once).update(loaded_by(path, node))
    # To import the package of effects loads none of them yet.
    return frozenset(at_once - {ANY_EFFECT}), frozenset(later | at_once & {ANY_EFFECT})


def may_import(path: str, source: bytes) -> frozenset[str]:
    """Patterns for all the modules that one of the library's may load, at any time."""
    return frozenset.union(*_loads(path, source))


def _effect_pattern(name: str) -> str:
    """`from sk6812.effects import BouncingBalls` loads one effect, and `find` any."""
    package, _, member = name.rpartition(".")
    if package != "sk6812.effects":
        return name
    if member[:1].isupper():
        return f"{package}." + "".join(f"_{c}" if c.isupper() else c for c in member)[1:].lower()
    return ANY_EFFECT if member in ("find", "names") else name


@functools.cache
def _always_loads(path: str, source: bytes) -> frozenset[str]:
    """What the module imports whatever happens: not in a function, an `if` or a `try`."""
    return frozenset(_imported(path, ast.parse(source).body))


@functools.cache
def all_sources() -> dict[str, bytes]:
    """Every module for boards, keyed by a path such as "sk6812/strip.py"."""
    # Git on Windows may have changed the line ends, which would change every digest.
    sources = {
        file.relative_to(LIBRARY.parent).as_posix(): file.read_bytes().replace(b"\r\n", b"\n")
        for file in LIBRARY.rglob("*.py")
        if file != LIBRARY / "host.py"
    }
    return dict(sorted(sources.items()))


def sources_for(
    implementation: str,
    chip: str | None = None,
    *,
    viper: bool = True,
    thumb: bool = True,
    lamp: bool = False,
) -> dict[str, bytes]:
    """As `all_sources`, less what cannot be imported there. Without a chip: on any of its chips.

    The `lamp` comes only on request, as it is large, and needs files that are not the library's.
    """
    everything = all_sources().items()
    sources = {path: text for path, text in everything if lamp or not path.startswith(LAMP_FOLDER)}

    def lacks(owner: str, family: str) -> bool:
        return owner != implementation or (chip is not None and not chip.startswith(family))

    missing = {name for name, platform in _PLATFORM_MODULES.items() if lacks(*platform)}
    for pattern, platform in _PLATFORM_PATHS.items():
        if lacks(*platform):
            missing.update(map(module_name, matching(sources, pattern)))
    for suffix, runs in ((VIPER, viper), (THUMB, thumb)):
        if not runs or implementation != MICROPYTHON:
            missing.update(module_name(path) for path in sources if path.endswith(suffix))
    while more := {
        module_name(path)
        for path, source in sources.items()
        if _always_loads(path, source) & missing
    }.difference(missing):
        missing |= more
    usable = {path: source for path, source in sources.items() if module_name(path) not in missing}
    # A private module also goes if all that could load it has gone.
    public = [name for name in map(module_name, usable) if "._" not in name]
    return reached_from(public, usable, lanes=True)


def without_fallbacks(sources: dict[str, bytes]) -> dict[str, bytes]:
    """`sources`, less the twins that load only where viper code does not run."""
    spare = {path.removesuffix(VIPER) + ".py" for path in sources if path.endswith(VIPER)}
    return {path: source for path, source in sources.items() if path not in spare}


def compacted(sources: dict[str, bytes]) -> dict[str, bytes]:
    return {path: compact(source) for path, source in sources.items()}


@functools.cache
def lazy_names() -> dict[str, str]:
    """The module of each name that `from sk6812 import NAME` loads on request."""
    stub = ast.parse((LIBRARY / "__init__.pyi").read_bytes())
    at_once = _always_loads("sk6812/__init__.py", all_sources()["sk6812/__init__.py"])
    return {
        alias.name: f"sk6812.{node.module}"
        for node in stub.body
        if isinstance(node, ast.ImportFrom) and f"sk6812.{node.module}" not in at_once
        for alias in node.names
    }


def _patterns(name: Name) -> Iterator[str]:
    """The library's modules that a user's import may load."""
    name = name[1:] if name[:2] == ("lib", "sk6812") else name
    # On FAT, a module answers to its name in any letter case.
    module = ".".join(name).lower()
    yield from (".".join(name[:end]).lower() for end in range(1, len(name)))
    if module == "sk6812.effects":  # With the package itself in hand, a program can name any.
        yield ANY_EFFECT
    yield module
    if module.startswith("sk6812.effects."):
        yield _effect_pattern(f"sk6812.effects.{name[2]}")
    match name:
        case ("sk6812", "guide", *_):
            yield _GUIDE
        case ("sk6812", member, *_) if member in lazy_names():
            yield lazy_names()[member]


def reached_by(
    imports: Iterable[Name],
    sources: dict[str, bytes],
    *,
    lanes: bool,
    unused: Iterable[Import] = (),
) -> dict[str, bytes]:
    """Those of `sources` that `open_strip` or the imports may load. `lanes`: a profile has some."""
    patterns = {"sk6812.profile"}.union(*map(_patterns, imports))
    unwanted = {_GUIDE} - patterns
    unwanted.update(*(ways for name, ways in wiring.MODULES.items() if name not in patterns))
    sources = {path: text for path, text in sources.items() if module_name(path) not in unwanted}
    return reached_from(patterns - {"*", "sk6812.*"}, sources, lanes=lanes, unused=unused)


def _matches(patterns: Iterable[str], names: Collection[str]) -> set[str]:
    found: set[str] = set()
    for pattern in patterns:
        if pattern == ANY_EFFECT:
            found.update(f"sk6812.effects.{name}" for name in effects.names())
        else:
            found.update(matching(names, pattern) if "*" in pattern else [pattern])
    return found.intersection(names)


def reached_from(
    patterns: Iterable[str],
    sources: dict[str, bytes],
    *,
    lanes: bool,
    unused: Iterable[Import] = (),
) -> dict[str, bytes]:
    """The modules that match a pattern such as "sk6812.effects.*", and all that they may load.

    The imports that are `unused` are known never to run.
    """
    paths = {module_name(path): path for path in sources}
    unused = {*unused, *_ON_REQUEST, *([] if lanes else [("sk6812.profile", "sk6812.parallel")])}
    waiting = _matches(patterns, paths)
    reached: set[str] = set()
    while waiting := waiting - reached:
        reached.add(name := waiting.pop())
        at_once, later = _loads(paths[name], sources[paths[name]])
        skipped = [pattern for importer, pattern in unused if importer == name]
        waiting |= _matches(later, paths) - _matches(skipped, paths)
        waiting |= _matches([*at_once, name.rpartition(".")[0]], paths)
    return {path: source for path, source in sources.items() if module_name(path) in reached}
