"""Finds all that a project imports and its simulated board lacks, so that one run names it all."""

from pathlib import Path

from ..profiles import MODULE_NAME
from .project import Chance, Need, read_needs
from .simulator import Simulator

# A dummy is no help in place of the driver of the LEDs, or of a profile.
_NEVER_STUBBED = ("neopixel", "sk6812", MODULE_NAME)


def _script(sim: Simulator) -> Path | None:
    name, folder = sim.globals.get("__file__"), sim.files.folder
    if not (isinstance(name, str) and folder):
        return None
    return folder / ("main.py" if name == "boot.py" else name)


def _lacking(need: Need, sim: Simulator) -> str | None:
    """The name that `--stub` takes for `need`, unless the board meets it."""
    importer, top = sim.importer, need.module.partition(".")[0]
    if need.chance is Chance.NONE or top in _NEVER_STUBBED:
        return None
    if not importer.provides(need.module):
        return importer.stubs.name_for(need.module)
    if need.member and importer.lacks_member(need.module, need.member):
        return f"{importer.plain_name(need.module)}.{need.member}"
    return None


def find_missing(sim: Simulator) -> dict[str, str]:
    """For the script that `sim` last ran: each name to stub, and the place of its first use."""
    script = _script(sim)
    missing: dict[str, str] = {}
    for need in read_needs(script, sim.importer.is_built_in) if script else ():
        if name := _lacking(need, sim):
            missing.setdefault(name, f"{need.file}, line {need.line}")
    return missing
