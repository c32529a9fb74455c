"""Which chip this is, its pins and its backend, for all but a Pico with MicroPython."""

from .. import backends

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

NAMES = ("pio", "bitstream", "spi", "neopixel_write")
_NO_LEDS = (
    "no LEDs on this computer; try the script with: sk6812 run SCRIPT"
    " (a Raspberry Pi needs Adafruit-Blinka)"
)
# Boards add the package and the flash size, as in "ESP32-S2FN4R2" and "rp2350b".
_FAMILIES = "esp32s2 esp32s3 esp32c2 esp32c3 esp32c5 esp32c6 esp32h2 esp32p4 esp32 rp2350"

_linux_chip: "list[str]" = []


def find_chip(implementation: "Any", platform: str) -> str:
    """The chip's family in lower case, or "pc" where there are no pins."""
    if implementation.name not in ("micropython", "circuitpython"):
        if not _linux_chip:
            _linux_chip.append(_ask_blinka())
        return _linux_chip[0]
    if platform in ("linux", "darwin", "win32", "freebsd", "webassembly"):
        return "pc"
    if platform in ("RP2040", "RP2350"):
        return platform.lower()  # One such board names its chip "cortex-m0+".
    chip = implementation._machine.split(" with ")[-1].lower().replace("-", "")
    for family in _FAMILIES.split():
        if chip.startswith(family):
            return family
    return chip


def _ask_blinka() -> str:
    # Blinka's `board` imports on a PC too, and may stop to ask questions. Its detector does not.
    try:
        from adafruit_platformdetect import Detector
    except ImportError:
        return "pc"
    detector = Detector()
    if detector.board.id in (None, "GENERIC_LINUX_PC"):
        return "pc"
    if detector.board.id.startswith("RASPBERRY_PI"):
        return "raspberrypi5" if detector.board.any_raspberry_pi_5_board else "raspberrypi"
    return "blinka"


def find_pin(pin: "Any") -> "Any":
    """The `microcontroller.Pin` for a GPIO number or a name on the board."""
    implementation, chip, _ = backends.identify()
    if chip == "pc":
        raise OSError(_NO_LEDS)
    import board
    import microcontroller

    if isinstance(pin, bool) or not isinstance(pin, (int, str)):
        # Each of Blinka's boards has a pin class of its own.
        if isinstance(pin, microcontroller.Pin) or (
            implementation != "circuitpython" and hasattr(pin, "id")
        ):
            return pin
        raise TypeError("pin must be a GPIO number or a pin from `board`")
    if isinstance(pin, str):
        found = getattr(board, pin.upper(), None)
    elif chip.startswith("rp2") or chip.startswith("esp"):
        found = getattr(microcontroller.pin, f"GPIO{pin}", None)
    else:  # These chips' pins have no plain numbers, so the board's stand for them.
        found = getattr(board, f"D{pin}", None)
    if found is None or callable(found) or isinstance(found, str):
        raise ValueError(f"this board has no pin {pin}; use a GPIO number or a pin from `board`")
    return found


def _best(implementation: str, chip: str, pin: "Any") -> str:
    if chip.startswith("rp2"):
        return "pio"
    if implementation == "micropython":
        return "bitstream"
    if implementation != "circuitpython":
        import board

        # On Linux, SPI alone makes legal pulses, and it needs no root.
        if find_pin(pin) == getattr(board, "MOSI", None):
            return "spi"
    return "neopixel_write"


def choose(name: "str | None", pin: "Any") -> "Any":
    """The class of the backend called `name`, else of the best one for `pin`."""
    if name is not None:
        if not isinstance(name, str):
            raise TypeError("backend must be text, such as 'spi'")
        if name.lower() not in NAMES:
            raise ValueError(f"unknown backend '{name}'; use one of " + ", ".join(NAMES))
        name = name.lower()
    implementation, chip, _ = backends.identify()
    if hasattr(pin, "write"):
        if name not in (None, "spi"):
            raise ValueError(f"backend '{name}' needs a pin, not an SPI bus")
        name = "spi"
    elif chip == "pc":
        raise OSError(_NO_LEDS)
    else:
        offered = ["spi", "bitstream" if implementation == "micropython" else "neopixel_write"]
        if chip.startswith("rp2"):
            offered.append("pio")
        name = name or _best(implementation, chip, pin)
        if name not in offered:
            raise ValueError(f"this board has no backend '{name}'; use " + " or ".join(offered))
    if name == "pio":
        name = "rp2_pio" if implementation == "micropython" else "circuitpython_pio"
    return __import__(f"{backends.__name__}.{name}", None, None, ("",)).Backend
