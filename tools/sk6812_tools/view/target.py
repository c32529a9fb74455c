"""The file that a recording goes to."""

import os
from pathlib import Path

from ..errors import InputError


def check_target(path: str | Path) -> Path:
    """Refuses a path that cannot be written, before the run that would fill it. Changes nothing."""
    path = Path(path)
    if path.is_dir():
        raise InputError(f"cannot write {path}: it is a folder")
    if not path.parent.is_dir():
        raise InputError(f"cannot write {path}: there is no folder {path.parent}")
    if not os.access(path if path.exists() else path.parent, os.W_OK):
        raise InputError(f"cannot write {path}: permission denied")
    return path
