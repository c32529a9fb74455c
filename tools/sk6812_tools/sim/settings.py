"""What a run is asked to be: the board, its firmware, the LEDs, and when to stop."""

import ipaddress
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, time
from pathlib import Path
from typing import Any

from sk6812 import variants
from sk6812.host import PASSWORD_FILE, PASSWORD_VARIABLE

from ..errors import InputError
from ..profiles import MODULE_NAME, Board, Profile, compile_profile, load_board, values
from ..profiles.boards import spans
from ..profiles.glitches import avoid_glitches
from ..profiles.sections.lamp import mqtt_files
from ..wire.orders import GivenOrder, read_order
from . import stimuli
from .analog import Source, find_converter
from .compiler import read_source
from .firmware import guess_firmware
from .modules.circuitpython.port import CircuitPythonPort
from .modules.micropython.port import MicroPythonPort
from .platforms import platform_names
from .simulator import Simulator
from .stimuli import LONGEST_RUN_S

_FIRMWARE = re.compile(r"(?:(micro|circuit) ?python|(m|c)p)?[ _-]*v?(\d+(?:\.\d+){0,2})?")
_MODULE = re.compile(r"[^\W\d]\w*(\.[^\W\d]\w*)*")


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The options of `sk6812 run`. `presses` and `adc` hold the fields of `Press` and `Turn`."""

    board: str | Path | None = None
    profile: Profile | None = None
    firmware: str | None = None
    variant: str | variants.Variant | None = None
    order: GivenOrder | None = None
    invert: bool | None = None
    count: int | None = None
    pins: Sequence[int | str] = ()
    frames: int | None = None
    seconds: float | None = None
    stubs: Sequence[str] = ()
    presses: Sequence[Sequence[Any]] = ()
    adc: Sequence[Sequence[Any]] = ()
    clock: str | date | time | None = None
    drive: str | Path | None = None
    seed: int = 0
    bind: str = "127.0.0.1"
    cpu: str = "instant"

    def __post_init__(self) -> None:
        for name in "stubs", "presses", "adc":
            # Checking them would use up a generator.
            object.__setattr__(self, name, tuple(getattr(self, name)))
        try:
            if self.variant is not None:
                variants.get(self.variant)
            if self.order is not None:
                read_order(self.order)
        except (TypeError, ValueError) as error:
            raise InputError(str(error)) from None
        if self.frames is not None and self.frames < 1:
            raise InputError(f"--frames {self.frames} out of range; use 1 or more")
        if self.seconds is not None and not 0 < self.seconds <= LONGEST_RUN_S:
            raise InputError(f"--seconds {self.seconds:g} out of range; use over 0, up to 10 years")
        if self.count is not None and not 1 <= self.count <= 65_535:
            raise InputError(f"--count {self.count} out of range; use 1 to 65535")
        for name in self.stubs:
            if not _MODULE.fullmatch(name):
                raise InputError(f"--stub takes a module's name, such as umqtt, not {name!r}")
        for press in self.presses:
            stimuli.checked_press(press)
        for turn in self.adc:
            stimuli.checked_turn(turn)

    def build(self, script: Path | str = "") -> Simulator:
        """The board. Where no firmware is named, `script`, a file or a text, chooses it."""
        board, chip = self._find_board()
        found = _FIRMWARE.fullmatch((self.firmware or "").strip().lower())
        if not found:
            raise InputError(
                f"unknown firmware {self.firmware!r}; use micropython or circuitpython, "
                "with a version if you like, as in micropython-1.25"
            )
        kind, version = found[1] or found[2], found[3]
        names = platform_names()
        if kind is None and version:
            kind = "m" if version.split(".")[0] == "1" else "c"
        if kind is None and f"circuitpython-{chip}" in names:
            kind = guess_firmware(script)
        name = f"circuitpython-{chip}" if kind and kind[0] == "c" and "python" not in chip else chip
        if name == "rp2350" and board and max(board.pins) >= 30:
            name = "rp2350b"
        if name not in names:
            raise InputError(f"the simulator has no {name}; it has {', '.join(names)}")
        try:
            sim = Simulator(name, version, seed=self.seed, board=board, cpu=self.cpu)
        except ValueError as error:
            raise InputError(str(error)) from None
        zone = self.profile.sections.get("time", {}).get("zone") if self.profile else None
        if self.clock is not None:
            sim.boot_time_s = stimuli.date_at_power_on(self.clock, sim.boot_time_s)
            sim.boot_utc_s = stimuli.utc_at_power_on(self.clock, zone)
        sim.host_address = self._address()
        sim.importer.strict = sim.platform.implementation != "cpython"
        sim.importer.stubs.names = set(self.stubs)
        if self.profile:
            source = read_source(script) if isinstance(script, Path) else script
            scripts = [source.encode(errors="replace")]
            profile, _ = avoid_glitches(self.profile, sim.platform.implementation, scripts)
            sim.importer.sources[MODULE_NAME] = compile_profile(profile)
            sim.importer.files = {name: file.path for name, file in profile.own_files.items()}
            sim.environment[PASSWORD_VARIABLE] = "simulated"  # A deployment would bring one.
            sim.files.secrets = mqtt_files(profile)
            if zone:
                sim.files.secrets[f"/{PASSWORD_FILE}"] = b"simulated"
            sim.files.media = {path: file.data for path, file in profile.media.items()}
        return sim

    def _find_board(self) -> tuple[Board | None, str]:
        if self.board is None:
            board = self.profile.board if self.profile else load_board("pico")
        elif platform := values.match(str(self.board), platform_names()):
            return None, platform
        else:
            board = load_board(self.board)
        return board, board.chip

    def _address(self) -> str:
        try:
            return str(ipaddress.IPv4Address(self.bind.lower().replace("localhost", "127.0.0.1")))
        except ValueError:
            raise InputError(
                f"--bind takes an IPv4 address of this computer, or 0.0.0.0, not {self.bind!r}"
            ) from None


def _firmware_pin_names(sim: Simulator) -> dict[str, int]:
    match sim.platform:
        case CircuitPythonPort(board_names=names) | MicroPythonPort(pin_names=names):
            return names
    return {}


def pin_number(sim: Simulator, pin: int | str, option: str) -> int:
    """The GPIO that 5, "GP5" or a name on the board or in its firmware stands for."""
    where = values.Where(option)
    names = _firmware_pin_names(sim) | (sim.board.names if sim.board else {})
    if name := values.match(str(pin), names):
        number = names[name]
    elif sim.board:
        number = sim.board.resolve(pin, where)
    else:
        number = values.integer(re.sub(r"(?i)^(gpio|gp|io)", "", str(pin).strip()), where)
    if number not in sim.pins.numbers:
        raise where.error(f"this chip has no GPIO {number}")
    return number


def adc_source(sim: Simulator, source: int | str) -> Source:
    """The ADC's input that a pin, a channel's number or a name such as "temperature" stands for."""
    converter = find_converter(sim.platform.name, sim.pins.numbers)
    named = {name: name for name in converter.channels.values() if isinstance(name, str)}
    channels = {
        f"{prefix}{number}": channel
        for prefix in ("", "ADC")
        for number, channel in converter.channels.items()
    }
    for name, channel in (named | channels).items():
        if name.lower() == str(source).strip().lower():
            return channel
    with suppress(InputError):  # The error below lists what an ADC measures, not every pin.
        if (pin := pin_number(sim, source, "--adc")) in converter.pins:
            return pin
    choices = [f"GPIO {spans(converter.pins)}"] if converter.pins else []
    choices += [f"channel {spans(converter.channels)}"] if converter.channels else []
    raise InputError(f"--adc: no ADC measures {source!r}; use {' or '.join([*choices, *named])}")
