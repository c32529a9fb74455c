"""Reads the effects "text" and "clock", and converts the font that they name."""

import tempfile
import unicodedata
from pathlib import Path
from typing import Any

from sk6812.font import Font
from sk6812.host import ALIGNS, CLOCK_CHARACTERS, FONT_NAMES, VALIGNS

from ...errors import InputError
from ...fonts import SUFFIX, convert_bdf
from ...fonts.format import MOST_BYTES
from .. import values
from ..built_in import BuiltIn
from ..model import Profile
from ..named_files import find_file
from ..values import Where, show

_CHOICES = {"align": ALIGNS, "valign": VALIGNS}


def _font_data(source: Path, characters: str, where: Where) -> bytes:
    """A `.font` file is taken whole. Of a BDF font, only the `characters` are."""
    try:
        if source.suffix.lower() != SUFFIX:
            return convert_bdf(source, characters)
        with source.open("rb") as file:
            return file.read(MOST_BYTES)
    except InputError as error:
        raise where.error(str(error).replace(str(source), show(source.name))) from None
    except OSError as error:
        raise where.error(f"cannot read {show(source.name)}: {error.strerror}") from None


def _tried(data: bytes, source: Path, characters: str, where: Where) -> str:
    """Reads the `characters` from `data` as a board will, and returns those that are missing."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "trial" + SUFFIX)
        path.write_bytes(data)
        try:
            font = Font(str(path))
            font.width(characters)
            return font.missing(characters)
        except ValueError as error:
            _, _, fault = str(error).partition(f"{path.name}' ")
            raise where.error(f"{show(source.name)} {fault or error}") from None


class TextReader(BuiltIn):
    """`base` is "text" or "clock"."""

    def __init__(self, name: str, base: str, profile: Profile) -> None:
        super().__init__(name, base)
        self._is_clock, self._profile = base == "clock", profile

    def read(self, fields: dict[str, Any], pixels: Any, where: Where) -> dict[str, Any]:
        others = {key: value for key, value in fields.items() if key != "font"}
        for key in _CHOICES.keys() & others:
            others[key] = values.choice(others[key], where / key, _CHOICES[key], key)
        options = super().read(others, pixels, where)
        if "text" in options:  # Fonts have "é" as one character, and some editors write it as two.
            options["text"] = unicodedata.normalize("NFC", options["text"])
        characters = (
            CLOCK_CHARACTERS if self._is_clock else options.get("text", self._effect.text.default)
        )
        if "font" in fields:
            options["font"], missing = self._font(fields["font"], characters, where / "font")
        else:
            missing = Font().missing(characters)
        if missing:
            (where / ("font" if "font" in fields else "text")).warn(
                f"the font lacks {show(missing)}, and shows a stand-in; "
                'name a BDF font that has all the characters, as in font = "unifont.bdf"'
            )
        return options

    def _font(self, value: object, characters: str, where: Where) -> tuple[str, str]:
        """The font's name or path on a board, and those of the `characters` that it lacks."""
        written = values.text(value, where)
        if name := values.match(written, FONT_NAMES):
            return name, Font(name).missing(characters)
        if not Path(written).suffix:
            remedy = values.suggest(written, FONT_NAMES)
            raise where.error(f"{show(written)} is no font, nor a .bdf or {SUFFIX} file; {remedy}")
        source = find_file(written, self._profile.path.parent, where)
        data = _font_data(source, characters, where)
        missing = _tried(data, source, characters, where)
        return self._profile.add_media(source, SUFFIX, data), missing
