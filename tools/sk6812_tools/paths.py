"""Where the board library and the data files are, in a checkout or in an installed wheel."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_INSTALLED = (_PACKAGE / "_data").is_dir()
_ROOT = _PACKAGE / "_data" if _INSTALLED else _PACKAGE.parents[1]

LIBRARY = (_PACKAGE.parent if _INSTALLED else _ROOT / "lib") / "sk6812"
BOARDS = _ROOT / "boards"
FIRMWARE = _ROOT / "firmware"
