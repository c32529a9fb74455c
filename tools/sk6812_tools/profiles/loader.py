"""Reads a profile, and checks what only the whole of it can show."""

import importlib
import pkgutil
from pathlib import Path
from types import ModuleType

from sk6812 import power
from sk6812.host import check_budget

from .._library import host_library
from ..errors import InputError
from . import network, sections, values
from .boards import find_board
from .document import read_toml
from .model import ONBOARD, Profile
from .strips import read_strip
from .values import Where, show

_VERSION = 1


def _section_names() -> list[str]:
    modules = pkgutil.iter_modules(sections.__path__)
    names = [module.name for module in modules if module.name[0] != "_"]
    return sorted(names, key=lambda name: (name != "layouts", name))


def _section(name: str) -> ModuleType:
    return importlib.import_module(f"{sections.__name__}.{name}")


def _check_pins(profile: Profile, where: Where) -> set[int]:
    """Refuses a pin with two jobs, and returns the pins that carry data."""
    data: dict[int, str] = {}
    for name, strip in profile.strips.items():
        for pin in strip.pins:
            if pin in data:
                raise (where / name / ("pins" if strip.parallel else "pin")).error(
                    f"GPIO {pin} already carries strip {show(data[pin])}; choose another pin"
                )
            data[pin] = name
    switches: dict[int, tuple[str, bool]] = {}
    for name, strip in profile.strips.items():
        if (switch := strip.options.get("power_pin")) is None:
            continue
        place = where / name / "power_pin"
        if switch in data:
            raise place.error(
                f"GPIO {switch} already carries strip {show(data[switch])}; choose another pin"
            )
        active_high = strip.options.get("power_active_high", True)
        first, first_active_high = switches.setdefault(switch, (name, active_high))
        if active_high != first_active_high:
            raise place.error(
                f"GPIO {switch} powers strip {show(first)} at the opposite level; "
                "give both the same power_active_high"
            )
        if first != name:
            place.warn(f"GPIO {switch} also powers strip {show(first)}; off() darkens both")
    return set(data) | set(switches)


def _check_state_machines(profile: Profile, where: Where) -> None:
    board = profile.board
    needed = sum(strip.state_machines for strip in profile.strips.values())
    if 0 < board.state_machines < needed:
        beside = " beside Wi-Fi" if board.wifi else ""
        raise where.error(
            f"these strips need {needed} state machines, and {board.title} has "
            f"{board.state_machines}{beside}; join strips on neighboring pins with "
            "pins = [...], where four share a machine"
        )


def _add_onboard(profile: Profile, used: set[int], where: Where) -> None:
    board = profile.board
    if ONBOARD in profile.strips or not board.onboard:
        return
    pixel = read_strip(ONBOARD, {}, board, Where(board.name) / ONBOARD)
    if taken := used & {pixel.pin, pixel.options.get("power_pin")}:
        where.warn(f'GPIO {taken.pop()} also serves the on-board pixel, so "onboard" is left out')
    else:
        profile.onboard = pixel


def _read_supplies(tables: object, profile: Profile, where: Where) -> None:
    supplies = values.named(tables, where / "supplies")
    idle_ma = dict.fromkeys(supplies, 0.0)
    for name, strip in profile.strips.items():
        if "supply" in strip.options:
            place = where / "strips" / name / "supply"
            supply = values.choice(strip.options["supply"], place, supplies, "supply")
            strip.options["supply"] = supply
            idle_ma[supply] += strip.count * strip.variant.idle_ma
    for name, table in supplies.items():
        place = where / "supplies" / name
        if not isinstance(table, dict):
            raise place.error("each supply needs a name; begin it with [supplies.NAME]")
        fields = values.table(table, place, ["max_ma"], required=["max_ma"])
        profile.supplies[name] = max_ma = values.number(fields["max_ma"], place / "max_ma")
        with (place / "max_ma").checking():
            power.Supply(max_ma)
            check_budget(max_ma, idle_ma[name])
        if all(strip.options.get("supply") != name for strip in profile.strips.values()):
            place.warn(f"limits no strip; add supply = {show(name)} to those that it feeds")


@host_library()
def load_profile(path: str | Path, *, only_shapes: bool = False) -> Profile:
    """Reads and validates a profile. An InputError names the file, the key and the remedy.

    With `only_shapes`, it skips the tables that say what plays, and converts none of their files.
    """
    path = Path(path)
    if not path.exists():
        raise InputError(f"{path}: no such file; `sk6812 init` writes a starter profile")
    where = Where(str(path))
    known = ["version", "board", "strips", "supplies", *_section_names()]
    document = read_toml(path)
    network.refuse_misplaced(document, where, known)
    fields = values.document(document, where, _VERSION, known, required=["board"])
    board = find_board(values.text(fields["board"], where / "board"), path.parent, where / "board")
    profile = Profile(path, board, warnings=where.warnings)

    place = where / "strips"
    for name, table in values.named(fields.get("strips", {}), place).items():
        if not isinstance(table, dict):
            raise (place / name).error("each strip needs a name; begin it with [strips.NAME]")
        profile.strips[name] = read_strip(name, table, board, place / name)
    _add_onboard(profile, _check_pins(profile, place), place)
    if not profile.all_strips:
        raise place.error("there is no strip; add [strips.NAME] with a pin and a count")
    _check_state_machines(profile, place)
    _read_supplies(fields.get("supplies", {}), profile, where)

    for name in ["layouts"] if only_shapes else _section_names():
        if name in fields:
            profile.sections[name] = _section(name).validate(fields[name], profile, where / name)
    return profile


def board_files(profile: Profile, implementation: str) -> dict[str, bytes]:
    """The files that the profile's sections need in a board's top folder. They may be secret."""
    files: dict[str, bytes] = {}
    for section in map(_section, profile.sections):
        if hasattr(section, "board_files"):
            files |= section.board_files(profile, implementation)
    return files
