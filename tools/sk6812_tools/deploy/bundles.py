"""Zip files for those who copy the library to a board by hand, or with circup."""

import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from sk6812 import __version__

from ..errors import ToolError
from ..output.files import writing
from ..profiles import Profile, compile_profile
from ..profiles.boards import Board, load_board
from ..profiles.glitches import avoid_glitches
from . import lamp, library
from .imports import Imports, read_imports
from .left_out import with_refusals
from .media import LargeMediaError, media_files, needs_compact_source, refuse_large_media
from .payload import (
    PROFILE_PATH,
    SPARABLE,
    all_but,
    apps,
    needed_by,
    own_files,
    read_file,
    without_unused,
)
from .room import CIRCUITPY, FileSystem, Littlefs, kb, taken_bytes
from .target import CIRCUITPYTHON, MICROPYTHON
from .usage import read_usage

# It has the smallest drives of the built-in boards, and stands in where a drive's size is unknown.
_DEFAULT_BOARD = "pico-w"
# Left free for the user's own programs, and for what a file system keeps outside its files.
_SPARE_BYTES = 64 * 1024
# Will do to keep the whole library. A real drive has more, as `taken_bytes` counts the worst case.
_LEAST_SPARE_BYTES = 16 * 1024


@dataclass(frozen=True)
class _Form:
    """One choice of what a zip holds. `files` go on the drive, and `reading` need not."""

    description: str
    files: dict[str, bytes]
    reading: dict[str, bytes] = field(default_factory=dict)
    spare_bytes: int = _SPARE_BYTES


def _write_zip(path: Path, files: dict[str, bytes], comment: str) -> Path:
    with writing(path) as file, zipfile.ZipFile(file, "w") as archive:
        archive.comment = comment.encode()
        for name, data in sorted(files.items()):
            member = zipfile.ZipInfo(name)  # Undated, so that the same files give the same zip.
            member.external_attr = 0o644 << 16
            archive.writestr(member, data, zipfile.ZIP_DEFLATED)
    return path


def _in_lib(sources: dict[str, bytes]) -> dict[str, bytes]:
    return {f"lib/{path}": data for path, data in sources.items()}


def _drive(implementation: str, board: Board | None) -> tuple[Board, int, FileSystem]:
    """The board to fit, the size of its drive under this firmware, and how files take it."""
    if board and implementation == MICROPYTHON and board.drive_bytes:
        return board, board.drive_bytes, Littlefs.on(board.chip)
    if board and implementation == CIRCUITPYTHON and board.circuitpy_bytes:
        return board, board.circuitpy_bytes, CIRCUITPY
    return _drive(implementation, load_board(_DEFAULT_BOARD))


def _programs(profile: Profile | None, app: bytes | None) -> dict[str, bytes]:
    return {"main.py": app or b""} | own_files(profile)


def _imports(profile: Profile | None, app: bytes | None) -> Imports:
    """What the app and the profile's own files may load. A doubt begins with which has it."""
    found = Imports()
    for path, data in _programs(profile, app).items():
        imports = read_imports(path, data)
        found.names |= imports.names
        if imports.doubt and not found.doubt:
            found.doubt = f"{'the app' if path == 'main.py' else path} {imports.doubt}"
    return found


def _runnable(
    examples: dict[str, bytes], sources: dict[str, bytes], kept: dict[str, bytes]
) -> dict[str, bytes]:
    """The examples that need no more of `sources` than was `kept`."""
    return {
        path: data
        for path, data in examples.items()
        if needed_by(read_imports("main.py", data).names, None, sources).keys() <= kept.keys()
    }


def _forms(implementation: str, profile: Profile | None, app: bytes | None) -> Iterator[_Form]:
    """Ever smaller forms of the library."""
    chip = profile.board.chip if profile else None
    with_lamp = lamp.is_wanted(profile, [app or b""])
    sources = library.sources_for(implementation, chip, lamp=with_lamp)
    examples = {f"examples/{path.name}": read_file(path) for path in apps().values()}
    if not needs_compact_source(profile, implementation):
        yield _Form("the library and examples", _in_lib(sources) | examples)
    sources = library.compacted(sources)
    yield _Form("the library as compact source, and examples", _in_lib(sources) | examples)
    description = "the library as compact source, and examples to keep on the computer"
    yield _Form(description, _in_lib(sources), examples, _LEAST_SPARE_BYTES)
    imports = _imports(profile, app)
    if imports.doubt:  # It may need any module.
        return
    for spared in SPARABLE:
        kept = without_unused(spared, imports.names, profile, sources)
        smaller = description.replace("the library", f"the library {all_but(spared)},")
        yield _Form(smaller, _in_lib(kept), _runnable(examples, sources, kept), _LEAST_SPARE_BYTES)
    # Without an app, the user has yet to write the program, which may use any option.
    usage = None if app is None else read_usage(_programs(profile, app))
    needed = needed_by(imports.names, profile, sources, usage, implementation)
    needed = needed if with_lamp else with_refusals(needed, sources)  # A lamp's heap is full.
    yield _Form(
        "only the modules that app and profile can load, as compact source", _in_lib(needed)
    )


def _fit(
    implementation: str, profile: Profile | None, app: bytes | None
) -> tuple[dict[str, bytes], str]:
    """The fullest set of files that fits the board's drive, and a sentence on its room."""
    board, drive_bytes, system = _drive(implementation, profile.board if profile else None)
    if profile:
        profile, _ = avoid_glitches(profile, implementation, [app or b""])
    own = {PROFILE_PATH: compile_profile(profile).encode()} if profile else {}
    own |= own_files(profile) | media_files(profile)
    own |= _in_lib(library.compacted(lamp.server_modules(profile)) | lamp.server_files(profile))
    if app is not None:
        own["main.py" if implementation == MICROPYTHON else "code.py"] = app
    drive = f"the {kb(drive_bytes)} drive of a {board.title}"
    for form in _forms(implementation, profile, app):
        taken = taken_bytes(system, form.files | own)
        if taken + form.spare_bytes <= drive_bytes:
            room = f"It holds {form.description}, and takes up to {kb(taken)} of {drive}."
            return form.files | form.reading | own, room
    refuse_large_media(
        profile, taken + form.spare_bytes - drive_bytes, f"under {implementation} {drive}"
    )
    doubt = _imports(profile, app).doubt
    reason = f", and no module can be left out, as {doubt}" if doubt else ""
    raise ToolError(
        f"the {implementation} zip needs {kb(taken)} and {kb(form.spare_bytes)} to spare, too much "
        f"for {drive}{reason}; use a smaller app, or a profile whose board has a larger drive"
    )


def write_bundles(folder: Path, profile: Profile | None, app: bytes | None) -> dict[Path, str]:
    """Returns each zip with what it is for. Only those for uploading hold the profile and app.

    Where clips fit the drive under one firmware only, the profile gets a warning of the other.
    """
    uses = {
        MICROPYTHON: "unzip, and upload lib with Thonny",
        CIRCUITPYTHON: "unzip, and copy lib to CIRCUITPY",
    }
    fitted, refusals = {}, []
    for implementation in uses:
        try:
            fitted[implementation] = _fit(implementation, profile, app)
        except LargeMediaError as refusal:
            refusals.append(refusal)
    if not fitted:
        raise refusals[0]
    if profile:
        profile.warnings += [f"one zip is not written: {refusal}" for refusal in refusals]
    folder.mkdir(parents=True, exist_ok=True)
    written = {}
    for implementation, (files, room) in fitted.items():
        name = f"sk6812-{__version__}-{implementation.lower()}.zip"
        written[_write_zip(folder / name, files, room)] = f"{uses[implementation]}\n  {room}"

    # circup wants REPOSITORY-py-TAG.zip, with one folder of the same name inside.
    name = f"sk6812-py-{__version__}"
    files, room = _fit(CIRCUITPYTHON, None, None)
    files = {path.replace("examples/", "examples/sk6812/"): data for path, data in files.items()}
    files = {f"{name}/{path}": data for path, data in files.items()}
    written[_write_zip(folder / f"{name}.zip", files, room)] = f"a bundle for circup\n  {room}"
    return written
