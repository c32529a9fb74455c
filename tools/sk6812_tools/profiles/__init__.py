"""Board files and profiles: read, validated on the host, and compiled for a board."""

from .boards import Board, board_names, load_board
from .compiler import MODULE_NAME, compile_profile
from .loader import load_profile
from .model import Profile, StripSpec

__all__ = [
    "MODULE_NAME",
    "Board",
    "Profile",
    "StripSpec",
    "board_names",
    "compile_profile",
    "load_board",
    "load_profile",
]
