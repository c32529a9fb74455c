"""The file that a recording goes to."""

import os
from pathlib import Path

from ..errors import InputError


def check_target(path: str | Path, suffix: str) -> Path:
    """Refuses a path that cannot be written, before the run that would fill it. Changes nothing."""
    path = Path(path)
    if path.is_dir():
        raise InputError(f"cannot write {path}: it is a folder")
    if path.is_file() and path.stat().st_size and path.suffix.lower() != suffix:
        raise InputError(f"will not overwrite {path}, which is no {suffix} file; use another name")
    if not path.parent.is_dir():
        raise InputError(f"cannot write {path}: there is no folder {path.parent}")
    if not os.access(path if path.exists() else path.parent, os.W_OK):
        raise InputError(f"cannot write {path}: permission denied")
    return path
