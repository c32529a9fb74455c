"""Private. Text and JSON, for which a board is less strict than a PC, and has less room."""

import json

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def clean_text(name: str, text: "Any", longest: int) -> str:
    """`text`, if it is one line that any client can decode.

    JSON may write an emoji as two escapes. A board's reader leaves those apart, and would send
    them on as bytes that are not UTF-8.
    """
    if not isinstance(text, str):
        raise TypeError(f"{name} must be text")
    codes: "list[int]" = []
    for code in map(ord, text[: 2 * longest + 1]):
        if 0xDC00 <= code < 0xE000 and codes and 0xD800 <= codes[-1] < 0xDC00:
            code = 0x10000 + (codes.pop() - 0xD800 << 10) + code - 0xDC00
        codes.append(code)
    if len(codes) > longest:
        raise ValueError(f"{name} is too long; use up to {longest} characters")
    if any(code < 32 or 127 <= code < 160 or 0xD800 <= code < 0xE000 for code in codes):
        raise ValueError(f"{name} has a character that cannot be shown; remove it")
    return "".join(map(chr, codes))


def read_object(data: "bytes | str") -> "dict[str, Any]":
    """The JSON object in `data`.

    A board's reader overlooks a missing comma or a text that is cut short. So the punctuation
    must also be that of the object when it is written out again.
    """
    try:
        text = data if isinstance(data, str) else data.decode()
        found = json.loads(text)
        if isinstance(found, dict) and _punctuation(text) == _punctuation(json.dumps(found)):
            return found
    except (ValueError, RuntimeError):  # The second is for nesting that is too deep.
        pass
    raise ValueError('expected a JSON object, such as {"on": true}')


def _punctuation(text: str) -> "list[int]":
    """How often each of JSON's marks stands outside the strings."""
    pieces = text.replace("\\\\", "").replace('\\"', "").split('"')
    outside = '"'.join(pieces[i] for i in range(0, len(pieces), 2))
    return [outside.count(mark) for mark in '{}[],:"']


def json_parts(value: "Any") -> "list[bytes]":
    """The JSON for `value`, in a part for each key. A heap in use may have no run for the whole."""
    if not (value and isinstance(value, dict)):
        return [json.dumps(value).encode()]
    parts: "list[bytes]" = []
    for key in value:
        opening = ", " if parts else "{"
        parts += (opening + json.dumps(key) + ": ").encode(), json.dumps(value[key]).encode()
    return parts + [b"}"]


def explain(error: Exception) -> str:
    """Why a change was refused, in words for whoever asked for it."""
    is_memory = isinstance(error, MemoryError)
    return "the board has too little memory for that" if is_memory else str(error)[:200]
