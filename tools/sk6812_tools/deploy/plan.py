"""Works out the least that must change on a board, by reading it and writing nothing."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field, replace
from posixpath import dirname, splitext

from sk6812.host import PASSWORD_FILE

from ..errors import ToolError
from ..profiles import Profile
from ..profiles.loader import board_files
from . import record
from .ownership import BackupNames, Ownership, profile_joins_wifi
from .payload import Choices, Payload, default_app, library_paths, read_app
from .record import RECORD_PATH, Record
from .target import FOLDER, Entry, Files, digest

# Each file is written here, verified, and only then given its name.
PART_PATH = ".sk6812.part"


@dataclass(frozen=True)
class Step:
    """Writes `data` to `path`, or removes `path`. A user's file there moves to `backup`."""

    path: str
    data: bytes | None = None
    backup: str | None = None

    def __str__(self) -> str:
        if self.data is None:
            return f"keep {self.path} as {self.backup}" if self.backup else f"remove {self.path}"
        return f"write {self.path}" + (f" (yours is kept as {self.backup})" if self.backup else "")


@dataclass
class Plan:
    removals: list[Step] = field(default_factory=list)  # Of stale files. These come first.
    updates: list[Step] = field(default_factory=list)
    unchanged: int = 0
    warnings: list[str] = field(default_factory=list)
    # The record as the board has it, as it must be during the steps, and after them.
    record_before: Record = field(default_factory=dict)
    record_during: Record = field(default_factory=dict)
    record_after: Record = field(default_factory=dict)
    stale_folders: list[str] = field(default_factory=list)
    leftover: bool = False  # Whether a deployment that was cut short has left its PART_PATH.
    sizes_before: dict[str, int] = field(default_factory=dict)  # Of the files that were looked at.
    has_app: bool = False
    removes_password: bool = False
    room: str = ""  # A sentence on the room that this needs, and on what was chosen to fit.

    @property
    def steps(self) -> list[Step]:
        return self.removals + self.updates

    @property
    def size(self) -> int:
        return sum(len(step.data or b"") for step in self.steps)


def _folders(paths: Iterable[str]) -> set[str]:
    found = set()
    for path in paths:
        while path := dirname(path):
            found.add(path)
    return found


def _twins(path: str) -> tuple[str | None, str | None]:
    """The file that a board would load in place of `path`, and the one that `path` hides."""
    stem, suffix = splitext(path)
    if path == "code.py":
        return "code.txt", None
    if not path.startswith("lib/"):
        return None, None
    return (stem + ".py", None) if suffix == ".mpy" else (None, stem + ".mpy")


def _hiders(wanted: Iterable[str]) -> set[str]:
    """What would hide a module in lib/: the top folder comes first, and a folder before a file."""
    names = {path.split("/")[1] for path in wanted if path.startswith("lib/")}
    in_top = {splitext(name)[0] + end for name in names for end in ("", ".py", ".mpy")}
    return in_top | {f"lib/{name.removesuffix('.py')}" for name in names if name.endswith(".py")}


def _warn_of_hiders(plan: Plan, found: dict[str, Entry], wanted: dict[str, str]) -> None:
    """A copy with the same text does no harm, and may be the very file that the profile names."""
    going = {step.path for step in plan.removals}
    for path in sorted(_hiders(wanted) & found.keys() - going):
        if found[path].digest != wanted.get(f"lib/{path}"):
            plan.warnings.append(f"{path} on the board hides the one in lib/; rename or delete it")


def _check_names(found: dict[str, Entry], wanted: Collection[str]) -> None:
    """Refuses a file or folder that is in the way."""
    folders = _folders(wanted)
    for path, entry in found.items():
        if path in (wanted if entry.digest == FOLDER else folders):
            kind = "folder" if entry.digest == FOLDER else "file"
            raise ToolError(f"the board has a {kind} named {path}, which is in the way; rename it")


def _forget_namesakes(plan: Plan, found: dict[str, Entry], wanted: Iterable[str]) -> None:
    """On FAT, a file that goes takes along a wanted one that differs only in letter case."""
    going = {(step.path.lower(), found[step.path].digest) for step in plan.removals}
    for path in wanted:
        if path in found and (path.lower(), found[path].digest) in going:
            del found[path]


def _add_updates(
    plan: Plan, files: Files, payload: Payload, found: dict[str, Entry], owner: Ownership
) -> None:
    backups = BackupNames(files, payload.files)
    coming = {path.lower() for path in payload.files}

    def add(path: str, data: bytes | None = None) -> None:
        is_users = path in found and not owner.is_ours(path)
        plan.updates.append(Step(path, data, backups.take(path) if is_users else None))

    for path, data in payload.files.items():
        if path in found and found[path].digest == digest(data):
            plan.unchanged += 1
        else:
            add(path, data)
        # After the write, so that the module is never missing.
        hider, hidden = _twins(path)
        if hider in coming:
            plan.warnings.append(f"{hider} will run in place of {path}; leave one of them out")
        elif hider and hider in found:
            add(hider)
        if hidden and owner.is_ours(hidden):
            add(hidden)


def _add_records(plan: Plan, claims: Record, owner: Ownership) -> None:
    """Only a file that is written is claimed. One that is found up to date keeps its owner."""
    removed = {step.path for step in plan.removals}
    plan.record_during = {path: claims[path] for path in claims if path not in removed}
    plan.record_after = dict(plan.record_during)
    for step in plan.updates:
        plan.record_after.pop(step.path, None)
        if step.data is not None and owner.may_claim(step.path, new := digest(step.data)):
            plan.record_during[step.path] = {*claims.get(step.path, ()), new}
            plan.record_after[step.path] = {new}


def make_plan(files: Files, payload: Payload) -> Plan:
    own = files.inspect([RECORD_PATH, PART_PATH])
    listed, version = record.decode(files.read(RECORD_PATH) if RECORD_PATH in own else b"")
    plan = Plan(record_before=listed, leftover=PART_PATH in own)
    wanted = {path: digest(data) for path, data in payload.files.items()}
    twins = [twin for path in wanted for twin in _twins(path) if twin]
    folders = _folders(wanted)
    had_wifi = PASSWORD_FILE in listed and profile_joins_wifi(files)
    unwanted = payload.unwanted if had_wifi else payload.unwanted - {PASSWORD_FILE}
    # An app stays until another replaces it, but the library is exactly what is wanted.
    stale = [path for path in listed if path.startswith("lib/") or path in unwanted]
    stale = sorted({*stale, *library_paths()} - wanted.keys())
    old_folders = _folders(stale) - folders
    paths = {*wanted, *twins, *listed, *stale, *folders, *old_folders, *_hiders(wanted)}
    found = files.inspect(sorted(paths))
    plan.sizes_before = {
        path: entry.size for path, entry in (own | found).items() if entry.digest != FOLDER
    }
    _check_names(found, wanted)

    owner = Ownership(listed, version, found, payload, had_wifi)
    plan.removals = [Step(path) for path in stale if owner.is_ours(path) and path not in twins]
    plan.stale_folders = sorted(old_folders & found.keys(), reverse=True)
    _forget_namesakes(plan, found, wanted)
    _warn_of_hiders(plan, found, wanted)
    _add_updates(plan, files, payload, found, owner)
    _add_records(plan, owner.claims(wanted), owner)
    return plan


def with_default_app(files: Files, profile: Profile, choices: Choices) -> tuple[Choices, list[str]]:
    """Adds the app and files that the profile's tables need, and gives any warnings.

    Unless an app is chosen, no program on the board is replaced.
    """
    firmware = files.firmware
    needed = board_files(profile, firmware.implementation)
    warnings = []
    if choices.app is None and (name := default_app(profile)):
        app = read_app(name)
        found = files.inspect([*firmware.boot_programs, "boot.py"])
        program = next((path for path in firmware.boot_programs if path in found), None)
        if program is None or found[program].digest == digest(app):
            choices = replace(choices, app=app)
        else:
            warnings.append(f"{program} is left alone; to run [{name}] at boot, add --app {name}")
        boot = needed.pop("boot.py", None) if "boot.py" in found else None
        if boot and found["boot.py"].digest != digest(boot):
            warnings.append(f"boot.py is left alone, but [{name}] needs its own; add --app {name}")
    given = {name.lower() for name in choices.files}
    needed = {name: data for name, data in needed.items() if name not in given}
    return replace(choices, files=needed | choices.files), warnings
