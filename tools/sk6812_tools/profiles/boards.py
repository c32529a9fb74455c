"""A board's facts, from a file in boards/ or a user's own."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ..paths import BOARDS
from . import values
from .document import read_toml
from .values import Where, show

_VERSION = 1
_HIGHEST_PIN = 255
_GPIO = re.compile(r"(gpio|gp|io)?[ _-]?(\d{1,4})", re.ASCII | re.IGNORECASE)

# The default clock in Hz, the heap that MicroPython leaves free without PSRAM, and the number of
# PIO state machines. The heaps of the RP2040, RP2350 and ESP32-C3 are from `benchmarks.free_heap`,
# and the others are guesses.
_CHIPS = {
    "rp2040": (125_000_000, 241_000, 8),
    "rp2350": (150_000_000, 482_000, 12),
    "esp32": (160_000_000, 110_000, 0),
    "esp32s2": (160_000_000, 110_000, 0),
    "esp32s3": (160_000_000, 160_000, 0),
    "esp32c3": (160_000_000, 177_000, 0),
    "esp32c6": (160_000_000, 200_000, 0),
    "esp8266": (80_000_000, 33_000, 0),
}
_KEYS = (
    *("version", "title", "chip", "clock_hz", "heap_bytes", "wifi", "suggested_pin"),
    *("pins", "input_only", "strapping", "names", "reserved", "cautions", "onboard"),
    *("drive_bytes", "circuitpy_bytes"),
)


@dataclass(frozen=True)
class Board:
    """Pins are GPIO numbers. `pins` holds those that can drive a strip."""

    name: str
    title: str
    chip: str
    clock_hz: int
    heap_bytes: int
    drive_bytes: int | None  # The size of MicroPython's drive, if it is known.
    circuitpy_bytes: int | None  # The same for CircuitPython.
    wifi: bool
    state_machines: int  # Free for strips: Wi-Fi on an RP2 keeps one.
    pins: tuple[int, ...]
    suggested_pin: int
    input_only: tuple[int, ...]
    strapping: tuple[int, ...]
    names: dict[str, int]
    reserved: dict[int, str]
    cautions: dict[int, str]
    onboard: dict[str, Any] | None  # The board's own pixel, as the keys of a profile's strip.

    def labels(self, pin: int) -> list[str]:
        """The names that are printed on the board for a pin."""
        return [name for name, number in self.names.items() if number == pin]

    def with_onboard_pins(self) -> "Board":
        """This board as its own pixel sees it: the pixel's pins are free, and fit for the job."""
        own = {pin for key, pin in (self.onboard or {}).items() if key.endswith("pin")}
        return replace(
            self,
            pins=tuple(sorted(own.union(self.pins))),
            strapping=tuple(set(self.strapping) - own),
            reserved={pin: reason for pin, reason in self.reserved.items() if pin not in own},
        )

    def resolve(self, value: object, where: Where) -> int:
        """The GPIO number that 5, "5", "GP5", "gpio5" or a printed name stands for."""
        if isinstance(value, str) and (name := values.match(value, self.names)):
            return self.names[name]
        if isinstance(value, str) and not _GPIO.fullmatch(str(values.loose(value))):
            remedy = values.suggest(value, [*self.names, *(f"GP{pin}" for pin in self.pins)])
            raise where.error(f"{self.title} has no pin {show(value)}; {remedy}")
        return _gpio(value, where)

    def output_pin(self, value: object, where: Where) -> int:
        """As `resolve`, for a pin that must be able to drive a signal."""
        pin = self.resolve(value, where)
        remedy = f"use one of GPIO {spans(self.pins)}"
        twin = self.names.get(f"D{pin}", pin)
        ambiguous = twin != pin and twin in self.pins and values.loose(value) == pin
        if ambiguous:
            remedy = f'for the pin printed D{pin}, which is GPIO {twin}, write "D{pin}"'
        if pin in self.reserved:
            raise where.error(f"GPIO {pin} is reserved: it {self.reserved[pin]}; {remedy}")
        if pin in self.input_only:
            raise where.error(f"GPIO {pin} is input-only; {remedy}")
        if pin not in self.pins:
            raise where.error(f"{self.title} does not bring out GPIO {pin}; {remedy}")
        if ambiguous:
            where.warn(f'{pin} means GPIO {pin}; write "GP{pin}" to confirm it, or {remedy}')
        if pin in self.strapping:
            where.warn(
                f"GPIO {pin} is a strapping pin: its level at reset decides how the chip "
                "starts; use another if the board fails to boot"
            )
        if pin in self.cautions:
            where.warn(f"GPIO {pin} {self.cautions[pin]}")
        return pin


def spans(pins: Iterable[int]) -> str:
    """Pin numbers in short: "0-22, 26-28"."""
    runs: list[list[int]] = []
    for pin in sorted(pins):
        if runs and runs[-1][1] == pin - 1:
            runs[-1][1] = pin
        else:
            runs.append([pin, pin])
    return ", ".join(str(first) if first == last else f"{first}-{last}" for first, last in runs)


def _gpio(value: object, where: Where) -> int:
    if isinstance(value, str) and (found := _GPIO.fullmatch(value.strip())):
        value = found[2]
    return values.integer(value, where, 0, _HIGHEST_PIN)


def _pin_list(value: object, where: Where) -> tuple[int, ...]:
    pins: set[int] = set()
    for item in values.items(value, where):
        ends = item.split("-", 1) if isinstance(item, str) else [item]
        first, last = _gpio(ends[0], where), _gpio(ends[-1], where)
        if first > last:
            raise where.error(f'{show(item)} runs backward; write "{last}-{first}"')
        pins.update(range(first, last + 1))
    return tuple(sorted(pins))


def _reasons(value: object, where: Where) -> dict[int, str]:
    return {
        _gpio(pin, where / pin): values.text(reason, where / pin)
        for pin, reason in values.named(value, where).items()
    }


def _onboard(value: object, where: Where) -> dict[str, Any]:
    known = ("pin", "count", "variant", "order", "power_pin", "power_active_high")
    pixel = {"count": 1} | values.table(value, where, known, required=["pin"])
    return pixel | {key: _gpio(pixel[key], where / key) for key in pixel if key.endswith("pin")}


def _chip(fields: dict[str, Any], where: Where) -> str:
    chip = values.text(fields["chip"], where / "chip")
    if known := values.match(chip, _CHIPS):
        return known
    if "clock_hz" not in fields or "heap_bytes" not in fields:
        raise (where / "chip").error(
            f"unknown chip {show(chip)}; {values.suggest(chip, _CHIPS)} "
            "(any other chip needs clock_hz and heap_bytes)"
        )
    return chip.lower()


def _size(fields: dict[str, Any], key: str, where: Where) -> int | None:
    return values.integer(fields[key], where / key, 1) if key in fields else None


def _read(path: Path) -> Board:
    where = Where(str(path))
    fields = values.document(read_toml(path), where, _VERSION, _KEYS, required=["chip", "pins"])
    chip = _chip(fields, where)
    clock_hz, heap_bytes, machines = _CHIPS.get(chip, (0, 0, 0))
    wifi = values.flag(fields.get("wifi", False), where / "wifi")
    reserved = _reasons(fields.get("reserved", {}), where / "reserved")
    input_only = _pin_list(fields.get("input_only", []), where / "input_only")
    listed = _pin_list(fields["pins"], where / "pins")
    pins = tuple(pin for pin in listed if pin not in reserved and pin not in input_only)
    if not pins:
        raise (where / "pins").error('no pin can drive a strip; list some, as in ["0-22", 26]')
    onboard = _onboard(fields["onboard"], where / "onboard") if "onboard" in fields else None
    for key, verb in (("pin", "drives"), ("power_pin", "powers")):
        if onboard and key in onboard and onboard[key] not in pins:
            reserved.setdefault(onboard[key], f'{verb} the board\'s own pixel, the strip "onboard"')
    suggested = fields.get("suggested_pin", 2 if 2 in pins else pins[0])
    names = values.named(fields.get("names", {}), where / "names")
    return Board(
        name=path.stem,
        title=values.text(fields.get("title", path.stem), where / "title"),
        chip=chip,
        clock_hz=values.integer(fields.get("clock_hz", clock_hz), where / "clock_hz", 1),
        heap_bytes=values.integer(fields.get("heap_bytes", heap_bytes), where / "heap_bytes", 1),
        drive_bytes=_size(fields, "drive_bytes", where),
        circuitpy_bytes=_size(fields, "circuitpy_bytes", where),
        wifi=wifi,
        state_machines=max(machines - wifi, 0),
        pins=pins,
        suggested_pin=_gpio(suggested, where / "suggested_pin"),
        input_only=input_only,
        strapping=_pin_list(fields.get("strapping", []), where / "strapping"),
        names={name.upper(): _gpio(pin, where / "names" / name) for name, pin in names.items()},
        reserved=dict(sorted(reserved.items())),
        cautions=_reasons(fields.get("cautions", {}), where / "cautions"),
        onboard=onboard,
    )


def board_names() -> list[str]:
    """The names of the boards that come with the package."""
    return sorted(path.stem for path in BOARDS.glob("*.toml"))


def find_board(name: str, folder: Path, where: Where) -> Board:
    """A built-in board by name, or a board file by its path from `folder`."""
    if known := values.match(name, board_names()):
        return _read(BOARDS / f"{known}.toml")
    if name.lower().endswith(".toml") or re.search(r"[/\\]", name):
        path = folder / name.replace("\\", "/")
        if len(name) > 255 or not path.is_file():
            raise where.error(f"there is no board file {show(name)} in {folder.resolve()}")
        return _read(path)
    boards = [_read(BOARDS / f"{known}.toml") for known in board_names()]
    for board in boards:
        if values.match(name, [board.title]):
            return board
    raise where.error(f"unknown board {show(name)}; {values.suggest(name, board_names())}")


def load_board(name_or_path: str | Path) -> Board:
    """A built-in board by name, in any letter case, or a board file of the user's own."""
    if isinstance(name_or_path, Path):
        return _read(name_or_path)
    return find_board(name_or_path, Path(), Where("board"))
