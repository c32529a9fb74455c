"""Turns the codes of an X11 font's character set into Unicode, with Python's codecs."""

import codecs
import re
import sys
from collections.abc import Callable

# A font that names no character set, or one of its own, keeps its codes.
_AS_THEY_ARE = re.compile(r"-|iso10646.*|unicode.*|.*fontspecific.*|microsoft-symbol")
# Sets of 94 characters, or 94 by 94. Each has an EUC codec, which reads a code after a prefix and
# with the top bit of each byte set.
_EUC = {
    "jisx0208": ("euc_jp", b""),
    "jisx0212": ("euc_jp", b"\x8f"),
    r"jisx0213.*-1$": ("euc_jis_2004", b""),
    r"jisx0213.*-2$": ("euc_jis_2004", b"\x8f"),
    "gb2312": ("gb2312", b""),
    "ksc5601.1987|ksx1001": ("euc_kr", b""),
}
# Those that Python knows by another name.
_CODECS = {
    "jisx0201": "shift_jisx0213",
    "big5hkscs": "big5hkscs",
    "big5": "big5",
    "gbk": "gbk",
    "tis620": "tis_620",
    "iso646": "ascii",
    "ascii": "ascii",
    "apple-roman": "mac_roman",
}


def _code_point(code: int) -> str | None:
    return chr(code) if code <= sys.maxunicode else None


def _codec(registry: str, encoding: str) -> str:
    charset = f"{registry}-{encoding}"
    known = [codec for start, codec in _CODECS.items() if charset.startswith(start)]
    for name in (*known, charset, encoding, registry):  # "iso8859-2", "microsoft-cp1251", "cp437-0"
        try:
            b"00".decode(name)  # Unlike `codecs.lookup`, it refuses such as "hex".
            return codecs.lookup(name).name
        except (LookupError, ValueError):
            continue
    raise LookupError(charset)


def decoder_for(registry: str, encoding: str) -> Callable[[int], str | None]:
    """A function that gives the character for a code, or None. Raises LookupError if none is known.

    The arguments are the font's CHARSET_REGISTRY and CHARSET_ENCODING.
    """
    registry, encoding = registry.lower(), encoding.lower()
    charset = f"{registry}-{encoding}"
    # Many fonts that go far beyond Latin-1 still call themselves that. Unicode begins with it.
    if _AS_THEY_ARE.fullmatch(charset) or charset == "iso8859-1":
        return _code_point
    euc = [way for pattern, way in _EUC.items() if re.match(pattern, charset)]
    codec, prefix = euc[0] if euc else (_codec(registry, encoding), b"")

    def decode(code: int) -> str | None:
        data = code.to_bytes(max((code.bit_length() + 7) // 8, 1))
        if euc and code > 0xFF:
            data = prefix + bytes(byte | 0x80 for byte in data)
        try:
            text = data.decode(codec)
        except ValueError:
            return None
        return text if len(text) == 1 else None

    return decode
