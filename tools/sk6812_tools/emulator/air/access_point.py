"""Who may join the network, and who has."""

from dataclasses import dataclass
from enum import Enum, auto


class Refusal(Enum):
    """Why a radio could not join."""

    NO_NETWORK = auto()
    WRONG_PASSWORD = auto()


@dataclass
class AccessPoint:
    """The router's settings, which may change at any time. By default it lets anyone in.

    - `name`: the network's name, or None to answer to any.
    - `password`: its password, "" for an open network, or None to take any.
    - `on`: set it to False, and the board loses its link. It has to join again by itself.
    """

    name: str | None = None
    password: str | None = None
    on: bool = True

    def refusal(self, name: bytes, password: bytes) -> Refusal | None:
        """What stops a radio that asks for `name` with `password`, if anything does."""
        if not self.on or not _accepts(self.name, name):
            return Refusal.NO_NETWORK
        return None if _accepts(self.password, password) else Refusal.WRONG_PASSWORD


def _accepts(setting: str | None, offered: bytes) -> bool:
    return setting is None or setting.encode() == offered
