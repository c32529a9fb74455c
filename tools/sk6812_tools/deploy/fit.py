"""Chooses the fullest form of the library for which a board's drive has room."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from sk6812.host import PASSWORD_FILE

from ..errors import ToolError
from ..profiles import Profile
from ..profiles.glitches import SINGLE_CORE_WIFI_CHIPS, avoid_glitches, psram_warnings
from . import lamp, mpy, password, record
from .media import refuse_large_media
from .payload import LIBRARY_FOLDER, SPARABLE, Choices, Payload, all_but, build_payload, own_files
from .plan import PART_PATH, Plan, make_plan, with_default_app
from .programs import Programs
from .record import RECORD_PATH
from .room import FileSystem, folders_bytes, kb
from .target import Files

_MOST_DOUBTS_NAMED = 3
_WORTH_MORE_THAN_COMMENTS_BYTES = 48 * 1024  # For the user's own files.


def needed_bytes(system: FileSystem, plan: Plan, *, spare: bool) -> int:
    """The free room that a plan needs at its fullest moment. `spare`: also to deploy again.

    A file and its new copy are on the drive together. A backup is only renamed, and so keeps its
    room. This follows the order of `apply_plan`.
    """
    if not plan.steps and plan.record_after == plan.record_before:
        return 0
    sizes = dict(plan.sizes_before)
    used, peaks = 0, []  # In bytes more than at the start.

    def remove(path: str) -> None:
        nonlocal used
        used -= system.file_bytes(sizes.pop(path, 0))

    def write(path: str, data: bytes) -> None:
        nonlocal used
        used += system.file_bytes(len(data))
        peaks.append(used)
        remove(path)
        sizes[path] = len(data)

    remove(PART_PATH)
    for step in plan.removals:
        remove(step.path)
    if plan.record_during != plan.record_before:
        write(RECORD_PATH, record.encode(plan.record_during))
    for step in plan.updates:
        if step.backup:
            sizes[step.backup] = sizes.pop(step.path)
        if step.data is None:
            remove(step.path)
        else:
            write(step.path, step.data)
    if plan.record_after != plan.record_during:
        write(RECORD_PATH, record.encode(plan.record_after))

    # Subtracting counters keeps only the folders that grow.
    folders = (folders_bytes(system, sizes) - folders_bytes(system, plan.sizes_before)).total()
    if not spare:
        return max(0, max(peaks, default=used) + folders)
    # Without room for these, the next small change to the app would cost the board its modules.
    code = [step.data or b"" for step in plan.updates if step.path.endswith((".py", ".mpy"))]
    largest = max(map(len, code), default=0)
    copies = system.file_bytes(sizes[RECORD_PATH]) + system.file_bytes(largest)
    return max(0, max([*peaks, used + copies]) + folders + system.own_bytes)


def _forms(programs: Programs, choices: Choices) -> Iterator[Choices]:
    """What was asked for, and then ever smaller forms."""
    if not choices.minimal:
        yield choices
        yield replace(choices, compact=True)
        # Nobody asked to lose modules, so a program that is run by hand keeps its own too.
        needs = programs.of_all()
        if needs.doubts:
            return
        for spared in SPARABLE:
            yield replace(choices, compact=True, spared=spared, imports=needs.names)
        choices = replace(choices, minimal=True, imports=needs.names)
        yield choices
        yield replace(choices, compact=True)
        choices = replace(choices, usage=needs.usage)
    yield choices
    yield replace(choices, compact=True)


def _describe(form: Choices, asked: Choices) -> str:
    parts = ["only the modules that the board's programs and the profile can load"]
    parts *= form.minimal and not asked.minimal
    parts += [f"all {all_but(form.spared)}"] if form.spared else []
    return ", as ".join(parts + ["compact source, without comments"] * form.compact)


def _wanted_bytes(form: Choices, payload: Payload) -> int:
    """The room that a form should leave, where a smaller one can be had."""
    if form.lamp:
        return lamp.SPARE_BYTES
    is_source = f"{LIBRARY_FOLDER}__init__.py" in payload.files
    is_fullest = is_source and not (form.compact or form.minimal)
    return _WORTH_MORE_THAN_COMMENTS_BYTES if is_fullest else 0


def _candidates(
    files: Files, system: FileSystem, profile: Profile, forms: Iterable[Choices]
) -> Iterator[tuple[Choices, Plan, int]]:
    """Each form with its plan and the room that it needs, the best first."""
    tried, last = [], None
    for form in forms:
        payload = build_payload(profile, files.firmware, form)
        if payload == last:  # Compiled modules have no compact form.
            continue
        plan, last = make_plan(files, payload), payload
        # Room to spare is there to keep the library as it is, so it is no reason to change it.
        changes_library = any(step.path.startswith(LIBRARY_FOLDER) for step in plan.steps)
        need = needed_bytes(system, plan, spare=changes_library)
        yield form, plan, need + _wanted_bytes(form, payload) * changes_library
        tried.append((form, plan))
    # Nor is it a reason to refuse.
    for form, plan in tried:
        yield form, plan, needed_bytes(system, plan, spare=False)


def _listed(doubts: tuple[str, ...]) -> str:
    more = len(doubts) - _MOST_DOUBTS_NAMED
    return ", and ".join(doubts[:_MOST_DOUBTS_NAMED]) + (f" ({more} more)" if more > 0 else "")


def _too_full(programs: Programs, choices: Choices, need: int, free: int) -> ToolError:
    remedy = f"delete some files there, to gain {kb(need - free)}"
    if not choices.minimal:
        everything, at_boot = programs.of_all(), programs.at_boot()
        if everything.doubts:
            remedy = f"no module can be left out, as {_listed(everything.doubts)}; {remedy}"
        if everything != at_boot and not at_boot.doubts:
            remedy += ", or add --minimal, which serves only the programs that run at boot"
    return ToolError(
        f"the board's drive is too full: even the least of the library needs {kb(need)}, "
        f"and {kb(free)} are free; {remedy}"
    )


def _fitting_plan(
    files: Files, programs: Programs, profile: Profile, choices: Choices
) -> tuple[Choices, Plan]:
    free, system = files.space()
    needs = []
    for form, plan, need in _candidates(files, system, profile, _forms(programs, choices)):
        needs.append(need)
        if need <= free:
            plan.room = f"This needs {kb(need)} of free room, and the drive has {kb(free)}."
            if smaller := _describe(form, choices):
                plan.room = (
                    f"The library needs {kb(needs[0])} and the drive has {kb(free)} free, so the "
                    f"board gets {smaller}, which needs {kb(need)}."
                )
            return form, plan
    refuse_large_media(profile, min(needs) - free, "the board's drive")
    raise _too_full(programs, choices, min(needs), free)


def prepare(files: Files, profile: Profile, choices: Choices) -> Plan:
    """The plan for a profile, which fits the drive. Raises ToolError if none does."""
    files.firmware.check(profile)
    choices, warnings = with_default_app(files, profile, choices)
    programs = Programs(files, choices, own_files(profile))
    firmware = files.firmware
    scripts = [choices.app or b"", *choices.files.values()]
    if choices.app is None and lamp.is_installed(files):  # The board's own program may need it.
        scripts += programs.boot_scripts()
    choices = replace(choices, lamp=lamp.is_wanted(profile, scripts))
    is_compiled = mpy.installed() if choices.compiled is None else choices.compiled
    warnings += lamp.check(profile, firmware, is_compiled=is_compiled)
    if profile.board.chip in SINGLE_CORE_WIFI_CHIPS:  # Reading a board's scripts takes time.
        profile, advice = avoid_glitches(profile, firmware.implementation, programs.boot_scripts())
        warnings += advice
    warnings += psram_warnings(firmware.implementation, firmware.version, firmware.chip)
    doubts: tuple[str, ...] = ()
    if choices.minimal:
        needs = programs.at_boot()
        doubts = needs.doubts
        choices = replace(choices, minimal=not doubts, imports=needs.names, usage=needs.usage)
    form, plan = _fitting_plan(files, programs, profile, choices)
    plan.warnings += warnings
    plan.has_app = choices.app is not None
    if doubts:
        kept = "all that any program on the board names" if form.minimal else "every module"
        plan.warnings.append(
            f"--minimal keeps {kept}, as the imports cannot be known: {_listed(doubts)}"
        )
    if not any(name.lower() == PASSWORD_FILE and data for name, data in choices.files.items()):
        password.report(files, plan)
    return plan
