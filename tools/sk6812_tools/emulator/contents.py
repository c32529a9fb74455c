"""What `sk6812 deploy` would leave on a virtual board, without the wait for its serial port."""

import re
from pathlib import Path

from ..deploy.payload import Choices, build_payload
from ..deploy.target import MICROPYTHON, Firmware
from ..profiles import Profile, load_board
from .image import Image

# `sys.implementation._mpy` on the Pico: format 6.3 and ARMv6-M code, in the releases below.
_MPY = 6 | 3 << 8 | 4 << 10
_MPY_RELEASES = ((1, 23), (2, 0))


def deployed_files(image: Image, profile: Profile | None, app: bytes | None) -> dict[str, bytes]:
    """The library, with `profile` and with `app` as what runs at boot."""
    version = tuple(map(int, re.findall(r"\d+", image.version)[:3]))
    mpy = _MPY if image.implementation == MICROPYTHON else 0
    firmware = Firmware(image.implementation, version, image.model.chip, mpy)
    profile = profile or Profile(Path(), load_board(image.model.name))
    firmware.check(profile)
    known_format = _MPY_RELEASES[0] <= version < _MPY_RELEASES[1]
    choices = Choices(app, compiled=None if known_format else False)
    return build_payload(profile, firmware, choices).files
