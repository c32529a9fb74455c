"""A folder of the host's in which a board's writes last between runs."""

import json
import os
from pathlib import Path

from ..errors import InputError
from ..output.files import writing

RECORD_NAME = ".sk6812-drive.json"
"""Lists the script's own files that the board has removed. No board sees it."""
_VERSION = 1
_LARGEST_RECORD_BYTES = 4_000_000


def prepare(folder: Path, scripts: Path | None) -> Path:
    """Makes `folder` if need be, and returns its real path. `scripts` is the script's folder."""
    real = Path(os.path.realpath(folder))
    if real.exists() and not real.is_dir():
        raise InputError(f"--drive {folder} is not a folder")
    if scripts and real.exists() and any(map(real.samefile, (scripts, *scripts.parents))):
        raise InputError(
            f"--drive {folder} holds the script, whose files a run must not change; "
            "name a folder of its own, such as drive"
        )
    try:
        real.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"--drive {folder} cannot be made: {error.strerror}") from None
    if not os.access(real, os.R_OK | os.W_OK | os.X_OK):
        raise InputError(f"--drive {folder} cannot be written; name another folder")
    return real


def read_removals(folder: Path) -> set[str]:
    path = folder / RECORD_NAME
    if not path.exists():
        return set()
    try:
        with path.open("rb") as file:
            record = json.loads(file.read(_LARGEST_RECORD_BYTES))
    except (OSError, ValueError, RecursionError):
        record = None
    match record:
        case {"version": int(version)} if version > _VERSION:
            raise InputError(f"{path} is from a newer sk6812; upgrade, or name another --drive")
        case {"version": 1, "removed": list(paths)} if all(isinstance(p, str) for p in paths):
            return set(paths)
    raise InputError(f"{path} is damaged; delete it, and the files that the board removed are back")


def write_removals(folder: Path, paths: set[str]) -> None:
    with writing(folder / RECORD_NAME, "t", encoding="utf-8") as file:
        print(json.dumps({"version": _VERSION, "removed": sorted(paths)}, indent=2), file=file)
