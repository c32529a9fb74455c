"""Zip files for those who copy the library to a board by hand, or with circup."""

import zipfile
from pathlib import Path

from sk6812 import __version__

from ..paths import FIRMWARE
from ..profiles import Profile, compile_profile
from . import library
from .payload import PROFILE_PATH, apps, read_file
from .target import CIRCUITPYTHON, MICROPYTHON


def _write_zip(path: Path, files: dict[str, bytes]) -> Path:
    part = path.with_suffix(".part")
    with zipfile.ZipFile(part, "w") as archive:
        for name, data in sorted(files.items()):
            member = zipfile.ZipInfo(name)  # Undated, so that the same files give the same zip.
            member.external_attr = 0o644 << 16
            archive.writestr(member, data, zipfile.ZIP_DEFLATED)
    return part.replace(path)


def _library(implementation: str, chip: str | None = None) -> dict[str, bytes]:
    return {f"lib/{path}": data for path, data in library.sources_for(implementation, chip).items()}


def write_bundles(folder: Path, profile: Profile | None, app: bytes | None) -> dict[Path, str]:
    """Returns each zip with what it is for. Only those for uploading hold the profile and app."""
    folder.mkdir(parents=True, exist_ok=True)
    scripts = {path.relative_to(FIRMWARE): read_file(path) for path in apps().values()}
    written = {}
    for implementation, main_file, use in (
        (MICROPYTHON, "main.py", "unzip, and upload lib with Thonny"),
        (CIRCUITPYTHON, "code.py", "unzip, and copy lib to CIRCUITPY"),
    ):
        files = _library(implementation, profile.board.chip if profile else None)
        files |= {f"examples/{path.name}": source for path, source in scripts.items()}
        if profile:
            files[PROFILE_PATH] = compile_profile(profile).encode()
        if app is not None:
            files[main_file] = app
        name = f"sk6812-{__version__}-{implementation.lower()}.zip"
        written[_write_zip(folder / name, files)] = use

    # circup wants REPOSITORY-py-TAG.zip, with one folder of the same name inside.
    name = f"sk6812-py-{__version__}"
    files = _library(CIRCUITPYTHON)
    files |= {f"examples/sk6812/{path.name}": source for path, source in scripts.items()}
    files = {f"{name}/{path}": data for path, data in files.items()}
    written[_write_zip(folder / f"{name}.zip", files)] = "a bundle for circup"
    return written
