"""Private. Reads a color that is written as text. It is loaded when the first one is met."""

from .checks import in_range


def parse_text(text: str) -> "tuple[int, ...]":
    """The 3 or 4 values of a temperature, hex digits, a list of numbers or a CSS name."""
    # The tables are imported here and in no helper, to spare the second core's stack.
    word = text.strip().lower() if len(text) < 40 else ""
    if word.endswith("k") and _is_decimal(word[:-1].strip()):
        from .blackbody import linear_rgb, to_srgb

        lights = linear_rgb(in_range("kelvin", int(word[:-1]), 1000, 15000))
        return tuple(int(255 * to_srgb(light) + 0.5) for light in lights)
    values = _from_hex(word) or _from_numbers(word)
    if values:
        return values
    from .color_names import NAMES

    key = " " + word.replace(" ", "").replace("_", "").replace("-", "") + ":"
    at = NAMES.find(key)
    if at < 0:
        raise ValueError(f"'{text[:40]}' is no color; use a CSS name, '#ff8800' or '2700K'")
    return _from_hex(NAMES[at + len(key) : at + len(key) + 6])


def _is_decimal(text: str) -> bool:
    return bool(text) and not text.strip("0123456789")


def _from_hex(word: str) -> "tuple[int, ...]":
    """The values of "#ff8800" and its like. Other text has none."""
    digits = word[1:] if word.startswith("#") else word[2:] if word.startswith("0x") else word
    if digits.strip("0123456789abcdef"):
        return ()
    if len(digits) in (6, 8):
        values = tuple(int(digits[at : at + 2], 16) for at in range(0, len(digits), 2))
        return values[-3:] + values[:-3]
    # Without the "#", "255" is more likely a mistake than a color.
    if len(digits) == 3 and word.startswith("#"):
        return tuple(17 * int(digit, 16) for digit in digits)
    return ()


def _from_numbers(word: str) -> "tuple[int, ...]":
    """The values of "255,136,0" and its like. Other text has none."""
    numbers = (word[3:] if word.startswith("rgb") else word).strip("( )")
    parts = [part.strip() for part in numbers.split("," if "," in word else None)]
    if len(parts) < 2 or not all(map(_is_decimal, parts)):
        return ()
    if not 3 <= len(parts) <= 4:
        raise ValueError(f"color has {len(parts)} values; use 3 or 4")
    return tuple(in_range("color value", int(part), 0, 255) for part in parts)
