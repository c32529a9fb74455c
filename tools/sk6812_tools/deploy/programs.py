"""Follows imports through the user's programs, as they will lie on the board."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import product
from posixpath import join, normpath, splitext

from .. import source
from . import library
from .imports import Imports, Name, read_imports
from .payload import LIBRARY_FOLDER, Choices
from .target import CIRCUITPYTHON, Files
from .usage import Usage, read_usage

_SEARCH_PATH = {"", "lib", ".frozen"}
_SUFFIXES = (".py", ".mpy")
# What CircuitPython runs by itself beside boot.py and the main program, and the names under which
# it looks for that program last.
_CIRCUITPYTHON_HOOKS = ("boot.txt", "safemode.py", "safemode.txt", "repl.py")
_DOUBLE_SUFFIXES = [*map(".".join, product(("code", "main"), ("py", "txt"), ("py", "txt")))]


@dataclass(frozen=True)
class Needs:
    """What programs may import. With any `doubts`, such as "a.mpy is compiled", it may be more."""

    names: frozenset[Name]
    doubts: tuple[str, ...]
    usage: Usage | None = field(compare=False)


def _from_the_top(path: str) -> str:
    return normpath("/" + path.lstrip("/"))[1:]


class Programs:
    """Each file is read once. A name matches in any letter case, as it does on FAT.

    `own` are the files that the profile brings, by path.
    """

    def __init__(self, files: Files, choices: Choices, own: dict[str, bytes]) -> None:
        self._files, self._has_app = files, choices.app is not None
        self._coming = own | choices.files
        if choices.app is not None:
            self._coming[files.firmware.main_file] = choices.app
        self._contents = dict(self._coming)
        self._listings: dict[str, dict[str, bool]] = {}

    def _names_in(self, folder: str) -> dict[str, bool]:
        if folder not in self._listings:
            try:
                names = self._files.names_in(folder)
            except PermissionError:  # Windows keeps a folder to itself.
                names = {}
            inside = f"{folder}/".lstrip("/")
            coming = [path[len(inside) :] for path in self._coming if path.startswith(inside)]
            self._listings[folder] = names | {path.split("/")[0]: "/" in path for path in coming}
        return self._listings[folder]

    def _read(self, path: str) -> bytes:
        if path not in self._contents:
            self._contents[path] = self._files.read(path)
        return self._contents[path]

    def _children(self, folders: Iterable[str], wanted: str, *, are_folders: bool) -> list[str]:
        return [
            join(folder, name)
            for folder in folders
            for name, is_folder in self._names_in(folder).items()
            if is_folder == are_folders and wanted.lower() in ("*", name.lower())
        ]

    def _find(self, path: str, *, is_folder: bool = False) -> list[str]:
        *parents, last = path.split("/")
        folders = [""]
        for parent in parents:
            folders = self._children(folders, parent, are_folders=True)
        return self._children(folders, last, are_folders=is_folder)

    def _modules(self, folders: list[str], stem: str) -> Iterator[str]:
        """The user's modules of this name, or with "*" of any. A .py hides its .mpy."""
        paths = self._children(folders, "*", are_folders=False)
        for path in paths:
            base, suffix = splitext(path)
            if suffix.lower() not in _SUFFIXES:
                continue
            is_named = stem.lower() in ("*", base.rpartition("/")[2].lower())
            is_hidden = suffix == ".mpy" and f"{base}.py" in paths
            if is_named and not is_hidden and not _is_the_librarys(path):
                yield path

    def _loaded_by(self, name: Name, start: str) -> Iterator[str]:
        """The files that importing `name` may run: a module, and each package above it."""
        folders = [start]
        for part in name:
            yield from self._modules(folders, part)
            folders = self._children(folders, part, are_folders=True)
            yield from self._modules(folders, "__init__")

    def _all_in(self, folder: str) -> Iterator[str]:
        yield from (path for path in self._modules([folder], "*") if "/." not in f"/{path}")
        for inner in self._children([folder], "*", are_folders=True):
            if "/." not in f"/{inner}" and f"{inner}/" != LIBRARY_FOLDER:
                yield from self._all_in(inner)

    def _started(self) -> set[str]:
        """The programs that the firmware runs, and those that this deployment brings."""
        firmware = self._files.firmware
        names = ["boot.py", *([firmware.main_file] if self._has_app else firmware.boot_programs)]
        if firmware.implementation == CIRCUITPYTHON:
            names += [*_CIRCUITPYTHON_HOOKS, *([] if self._has_app else _DOUBLE_SUFFIXES)]
        brought = [name for name in self._coming if name.lower().endswith(_SUFFIXES)]
        return {*brought, *(path for name in names for path in self._find(name))}

    def _added_folders(self, imports: Imports) -> set[str]:
        """One that is missing or empty may be where a card will be mounted."""
        added = set()
        for folder in sorted(set(map(_from_the_top, imports.folders)) - _SEARCH_PATH):
            found = set(filter(self._names_in, self._find(folder, is_folder=True)))
            if not found:
                imports.doubt = imports.doubt or f"looks for modules in /{folder}"
            added |= found
        return added

    def _follow(self, waiting: set[str]) -> dict[str, Imports]:
        reached: dict[str, Imports] = {}
        folders = {"", *self._find("lib", is_folder=True)}
        while waiting := waiting - reached.keys():
            for path in sorted(waiting):
                reached[path] = read_imports(path, self._read(path))
                folders |= self._added_folders(reached[path])
            for imports in reached.values():
                for folder, name in product(folders, imports.names):
                    waiting.update(self._loaded_by(name, folder))
                for file in imports.files:
                    found = self._find(_from_the_top(file))
                    imports.doubt = imports.doubt or ("" if found else f"runs {file}")
                    waiting.update(found)
        return reached

    def boot_scripts(self) -> list[bytes]:
        """The source of each program that can run at boot."""
        reached = self._follow(self._started())
        readable = [path for path in reached if reached[path].is_readable]
        return [source.encode(source.decode(self._read(path))) for path in readable]

    def _usage(self, paths: Iterable[str]) -> Usage | None:
        """With no main program, the user has yet to write it, and it may use any feature."""
        if not any(map(self._find, self._files.firmware.boot_programs)):
            return None
        return read_usage({path: self._read(path) for path in paths})

    def at_boot(self) -> Needs:
        reached = self._follow(self._started())
        return _needs(reached, self._usage(reached))

    def of_all(self) -> Needs:
        """Also those that are run by hand.

        As all count, an unreadable one matters only if it names the library itself.
        """
        reached = self._follow({*self._started(), *self._all_in("")})
        return _needs(
            {
                path: imports
                for path, imports in reached.items()
                if imports.is_readable or b"sk6812" in self._read(path).replace(b"\0", b"")
            },
            self._usage(reached),
        )


def _is_the_librarys(path: str) -> bool:
    """A user may have put source of their own in its folder."""
    is_known = path.endswith(".mpy") or path.removeprefix("lib/") in library.all_sources()
    return path.startswith(LIBRARY_FOLDER) and is_known


def _needs(reached: dict[str, Imports], usage: Usage | None) -> Needs:
    names = frozenset(name for imports in reached.values() for name in imports.names)
    doubts = [f"{path} {imports.doubt}" for path, imports in reached.items() if imports.doubt]
    return Needs(names, tuple(sorted(doubts)), usage)
