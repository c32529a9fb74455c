"""The files that a board should hold after a deployment."""

import functools
import json
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from sk6812.host import MQTT_PASSWORD_FILE, PASSWORD_FILE

from .. import source
from ..errors import InputError
from ..paths import FIRMWARE
from ..profiles import MODULE_NAME, Profile, compile_profile, values
from . import features, lamp, library, mpy, record, wiring
from .compact import compact
from .imports import Name, read_imports
from .left_out import with_refusals
from .media import media_files, needs_compact_source
from .target import CIRCUITPYTHON, MICROPYTHON, Firmware, digest
from .usage import Usage

LIBRARY_FOLDER = "lib/sk6812/"
PROFILE_PATH = f"lib/{MODULE_NAME}.py"
# What goes from a full drive, in turn. No finished light needs `measure`, and patterns are large.
_MEASURE, _PATTERN, _MEDIA = "sk6812.measure", "sk6812.pattern", "the media effects"
SPARABLE = (_MEASURE,), (_MEASURE, _MEDIA), (_MEASURE, _PATTERN, _MEDIA)
_PARTS = {_MEASURE: ("measure",), _PATTERN: ("pattern",), _MEDIA: library.MEDIA}
# In the top folder, which comes before frozen modules and /lib on the search path.
SHIM_PATH = "neopixel.py"

_LARGEST_FILE_BYTES = 4_000_000
# Digests from earlier releases: under "files" their modules, with the line ends of Linux and of
# Windows, and under "ready_made" their apps and shims.
_RELEASED = Path(__file__).with_name("released.json")


@dataclass(frozen=True)
class Choices:
    """With `compiled` None, .mpy is used where it can be. With `shim` None, a shim is left be."""

    app: bytes | None = None
    files: dict[str, bytes] = field(default_factory=dict, repr=False)  # For the top folder.
    compiled: bool | None = None
    shim: bool | None = None
    minimal: bool = False
    compact: bool = False
    lamp: bool = False
    spared: tuple[str, ...] = ()  # One of `SPARABLE`: left out, unless a program imports them.
    imports: frozenset[Name] = frozenset()  # What the programs may load, where that matters.
    usage: Usage | None = None  # What they may ask of it. None stands for anything.
    from_drive: frozenset[str] = frozenset()  # Digests of what was given from the board's drive.


@dataclass
class Payload:
    """`files` are in the order of writing: what runs at boot comes last."""

    files: dict[str, bytes]
    # Files that go although they lie outside lib/, if an earlier deployment wrote them.
    unwanted: set[str] = field(default_factory=set)
    ready_made: set[str] = field(default_factory=set)  # Digests of the project's apps and shims.
    from_drive: frozenset[str] = frozenset()  # As in `Choices`.


def apps() -> dict[str, Path]:
    """The ready-made apps and examples, by name."""
    files = [*sorted(FIRMWARE.glob("*.py")), *sorted(FIRMWARE.glob("examples/*.py"))]
    found: dict[str, Path] = {}
    for file in files:
        if file.stem != "manifest":
            found.setdefault(file.stem, file)
    return found


def _checked_source(data: bytes) -> bytes:
    text = source.decode(data)
    try:
        source.parse(text)
    except SyntaxError:
        # MicroPython overlooks a few more oddities, so its own compiler has the last word.
        if not (mpy.installed() and mpy.accepts(source.encode(text))):
            raise
    return source.encode(text)


def read_file(path: Path) -> bytes:
    """A user's file. Python source is checked, and becomes the plain UTF-8 that boards read."""
    if not path.is_file():
        raise InputError(f"{path}: no such file")
    if path.stat().st_size > _LARGEST_FILE_BYTES:
        raise InputError(f"{path}: over {_LARGEST_FILE_BYTES:,} bytes, too much for a board")
    data = path.read_bytes()
    if path.suffix.lower() != ".py":
        return data
    try:
        return _checked_source(data)
    except SyntaxError as error:
        raise InputError(f"{path}: line {error.lineno or 1}: {error.msg}") from None


def app_path(name_or_file: str) -> Path:
    """The file of a ready-made app, or the user's script."""
    if name := values.match(name_or_file, apps()):
        return apps()[name]
    path = Path(name_or_file)
    if path.suffix.lower() == ".py":
        return path
    raise InputError(
        f"--app takes a .py file or an app's name, not {values.show(name_or_file)}; "
        + values.suggest(name_or_file, apps())
    )


def read_app(name_or_file: str) -> bytes:
    return read_file(app_path(name_or_file))


def ignores_profile(name_or_file: str) -> bool:
    """Whether this is one of the examples that have their own pin and count."""
    name = values.match(name_or_file, apps())
    return name is not None and b"profile" not in read_app(name)


def _shim(firmware: Firmware) -> bytes:
    name = "adafruit" if firmware.implementation == CIRCUITPYTHON else "micropython"
    return (
        "# Written by sk6812 deploy, so that `import neopixel` gives the drop-in.\n"
        f"from sk6812.compat.{name}_neopixel import *\n"
    ).encode()


def own_files(profile: Profile | None) -> dict[str, bytes]:
    """The user's files that the profile names, by their paths on a board.

    They lie in lib/, where a deployment removes what it brought once that is no longer wanted.
    """
    files = profile.own_files if profile else {}
    return {f"lib/{name}.py": file.source for name, file in files.items()}


def default_app(profile: Profile) -> str | None:
    """The app that plays one of the profile's tables. A receiver can play an effect as well."""
    return next((name for name in ("lamp", "receiver", "player") if name in profile.sections), None)


def needed_by(
    imports: Iterable[Name],
    profile: Profile | None,
    sources: dict[str, bytes],
    usage: Usage | None = None,
    implementation: str = MICROPYTHON,
) -> dict[str, bytes]:
    """Those of `sources` that these imports or the profile can load.

    Without a profile, any may be put on the board later. With one, and the programs' `usage`, the
    features go too that neither can ask for under that `implementation`.
    """
    imports = list(imports)
    if lamp.may_offer_clock(imports):
        imports = [*imports, ("sk6812", "effects", "clock")]
    if profile and ("layouts" in profile.sections or lamp.may_join_zones(profile)):
        imports = [*imports, ("sk6812", "layout")]
    if profile and "lamp" in profile.sections:
        imports = [*imports, ("sk6812", "lamp")]
    if profile and "time" in profile.sections:
        imports = [*imports, ("sk6812", "timekeeper")]
    imports = [*imports, *(tuple(name.split(".")) for name in wiring.of_profile(profile))]
    imports += [("sk6812", "effects", name) for name in (profile.media_effects if profile else ())]
    lanes = profile is None or any(strip.parallel for strip in profile.strips.values())
    unused = (
        features.unused_imports(imports, usage, profile, implementation)
        if usage and profile
        else ()
    )
    return library.reached_by(imports, sources, lanes=lanes, unused=unused)


def without_unused(
    parts: Iterable[str],
    imports: Iterable[Name],
    profile: Profile | None,
    sources: dict[str, bytes],
) -> dict[str, bytes]:
    """`sources`, less what only those `parts` of the library use, and no program can load."""
    spared = tuple(f"sk6812.{module}" for part in parts for module in _PARTS[part])
    others = {
        path: data
        for path, data in sources.items()
        if not library.module_name(path).startswith(spared)
    }
    public = [name for name in map(library.module_name, others) if "._" not in name]
    kept = library.reached_from(public, others, lanes=True) | needed_by(imports, profile, sources)
    return {path: data for path, data in sources.items() if path in kept}


def all_but(parts: Iterable[str]) -> str:
    *others, last = parts
    return f"but {', '.join(others)} and {last}" if others else f"but {last}"


def _modules(profile: Profile, firmware: Firmware, choices: Choices) -> dict[str, bytes]:
    march = mpy.architecture(firmware) or ""
    modules = library.sources_for(
        firmware.implementation,
        firmware.chip,
        viper=bool(march),
        thumb=march.startswith("arm"),
        lamp=choices.lamp,
    )
    # Every kernel is known to compile there. Elsewhere an emitter may refuse one.
    if firmware.chip.startswith("rp2") and march.startswith("arm"):
        modules = library.without_fallbacks(modules)
    # Line numbers would take 4 KB, a seventh of the heap that a lamp leaves a Pico W. The refusals
    # of what is left out would add 1 KB to its code.
    is_tight = lamp.serves(profile) and firmware.chip != "rp2350"
    if choices.minimal:
        shim = read_imports(SHIM_PATH, _shim(firmware) if choices.shim else b"")
        imports = choices.imports | shim.names
        kept = needed_by(imports, profile, modules, choices.usage, firmware.implementation)
        modules = kept if is_tight else with_refusals(kept, modules)
    elif choices.spared:
        modules = without_unused(choices.spared, choices.imports, profile, modules)
    modules |= lamp.server_modules(profile)
    if choices.compiled or (choices.compiled is None and mpy.installed()):
        try:
            return mpy.compile_all(modules, firmware, lines=not is_tight)
        except mpy.ForeignFormatError:
            if choices.compiled:
                raise
    is_compact = choices.compact or needs_compact_source(profile, firmware.implementation)
    return library.compacted(modules) if is_compact else modules


@functools.cache
def _released() -> record.Record:
    return record.decode(_RELEASED.read_bytes())[0]


def library_paths() -> set[str]:
    """Where other installers may have put a module, of this release or an earlier one."""
    return {*_released(), *(f"lib/{path}" for path in library.all_sources())}


def unedited_digests(path: str) -> set[str]:
    """Of every form in which mip, a zip or a copy by hand may have left a module at `path`."""
    module = library.all_sources().get(path[len("lib/") :]) if path.startswith("lib/") else None
    forms = [] if module is None else [module, compact(module)]
    forms += [form.replace(b"\n", b"\r\n") for form in forms]
    return {*_released().get(path, ()), *map(digest, forms)}


def _ready_made(firmware: Firmware) -> set[str]:
    todays = [_shim(firmware), *map(read_file, apps().values())]
    return {*json.loads(_RELEASED.read_bytes())["ready_made"], *map(digest, todays)}


def build_payload(profile: Profile, firmware: Firmware, choices: Choices) -> Payload:
    in_lib = _modules(profile, firmware, choices) | lamp.server_files(profile)
    files = {f"lib/{path}": data for path, data in in_lib.items()}
    own = own_files(profile)
    files |= own | media_files(profile)
    files[PROFILE_PATH] = compile_profile(profile).encode()
    last = {SHIM_PATH: _shim(firmware)} if choices.shim else {}
    if choices.app is not None:
        last[firmware.main_file] = choices.app
    for name, data in choices.files.items():
        if name.lower() in last or name.lower() == "lib" or name.lower().startswith(".sk6812"):
            raise InputError(f"--file {name} has the name of a file that deploy writes; rename it")
        if own.get(f"lib/{name}", data) != data:
            raise InputError(
                f"--file {name} would hide the file that the profile names; rename one"
            )
    # A copy that an earlier --file left in the top folder would hide the one in lib/.
    unwanted = {path.removeprefix("lib/") for path in own}
    if choices.shim is False:
        unwanted.add(SHIM_PATH)
    unwanted |= {PASSWORD_FILE, MQTT_PASSWORD_FILE} - set(map(str.lower, choices.files))
    return Payload(
        files | choices.files | last,
        unwanted,
        _ready_made(firmware),
        choices.from_drive,
    )
