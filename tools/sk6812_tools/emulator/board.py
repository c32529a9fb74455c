"""What every virtual board offers: time, pins, a serial port with a REPL, resets and a drive."""

import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import ClassVar

from ..errors import InputError
from ..wire import Listener, Probe
from .drive import build_drive, read_drive
from .image import Image, load_image
from .models import Model
from .pins import Tap

STEP_NS = 1_000_000

_RAW_PROMPT = b"raw REPL; CTRL-B to exit\r\n>"
_TIMEOUT_S = 240.0


class DeviceError(Exception):
    """Code run on the board raised; the message is its traceback."""


class Board(ABC):
    """Boots `image` with `files` on its drive, and stops at the raw REPL.

    With `repl=False` it is only switched on, and will run its main.py or code.py. Time passes
    only inside this class's methods, so every run repeats exactly. Each `timeout_s` counts the
    host's CPU time, which a busy machine does not stretch.
    """

    _MODELS: ClassVar[tuple[Model, ...]]

    def __init__(
        self,
        image: Image | Path | str,
        files: Mapping[str, bytes | str] | None = None,
        *,
        repl: bool = True,
    ) -> None:
        self.image = image if isinstance(image, Image) else load_image(image)
        if self.image.model not in self._MODELS:
            raise InputError(
                f"this image is for the {self.image.model.title}, and not for the "
                f"{self._MODELS[0].title}; `open_board` picks the board that an image needs"
            )
        self.resets = 0
        self.received = bytearray()
        self._unsent = bytearray()
        self._taps: dict[int, Tap] = {}
        self._disconnects: list[Callable[[], None]] = []
        self._at_prompt = False
        self._resets_at_start = 0
        flash, offset = self.image.flash, self.image.drive_offset
        # An image may bring a drive of its own.
        if files or not flash[offset:].strip(b"\xff"):
            flash = flash[:offset] + build_drive(self.image, files or {})
        self._switch_on(flash)
        if repl:
            self.enter_repl()

    # What each kind of board supplies

    @property
    @abstractmethod
    def now_ns(self) -> float:
        """The time on the emulated clock."""

    @abstractmethod
    def _switch_on(self, flash: bytes) -> None:
        """Builds the chip. Its serial port takes from `_unsent` and adds to `received`."""

    @abstractmethod
    def _run_step(self) -> None:
        """Runs to the next whole `STEP_NS`. If the chip resets itself, calls `_note_reset`."""

    @abstractmethod
    def _serial_is_up(self) -> bool:
        """Whether the firmware has got far enough to hear its serial port."""

    @abstractmethod
    def _is_high(self, pin: int) -> bool:
        """Whether the chip drives `pin` high now."""

    @abstractmethod
    def _connect(self, pin: int, tap: Tap) -> Callable[[], None]:
        """Has `tap` record each change of `pin`. Returns a function that ends that."""

    @abstractmethod
    def _reset_chip(self) -> None:
        """Does what the reset pin does. The flash is kept, and time goes on."""

    @abstractmethod
    def _read_flash(self) -> bytes:
        """The whole flash as it is now."""

    # Time

    def step(self) -> None:
        """Runs to the next whole emulated millisecond, and brings the listeners up to date."""
        self._run_step()
        for tap in self._taps.values():
            tap.flush(self.now_ns)

    def run_until(self, done: Callable[[], object], timeout_s: float = _TIMEOUT_S) -> None:
        """Runs until `done()` is true, or raises `TimeoutError` after `timeout_s`."""
        deadline = time.process_time() + timeout_s
        while not done():
            if time.process_time() > deadline:
                raise TimeoutError(f"the board's last output: {bytes(self.received[-500:])!r}")
            self.step()

    def run_ms(self, duration_ms: float) -> None:
        """Runs for at least `duration_ms`, in whole steps."""
        end_ns = self.now_ns + duration_ms * 1e6
        while self.now_ns < end_ns:
            self.step()

    # Pins

    def listen(self, pin: int, listener: Listener) -> None:
        """From now on, gives `listener` the edges of GPIO `pin`."""
        model = self.image.model
        if not 0 <= pin < model.pin_count:
            raise ValueError(
                f"the {model.chip.upper()} has no GPIO {pin}; use 0 to {model.pin_count - 1}"
            )
        if pin not in self._taps:
            self._taps[pin] = Tap(self._is_high(pin))
            self._disconnects.append(self._connect(pin, self._taps[pin]))
        self._taps[pin].add(listener, self.now_ns)

    def watch(self, pin: int) -> Probe:
        """A probe that records GPIO `pin` from now on."""
        probe = Probe(lambda: self.now_ns)
        self.listen(pin, probe)
        return probe

    def drop_listeners(self) -> None:
        """Detaches every listener and probe from its pin."""
        while self._disconnects:
            self._disconnects.pop()()
        self._taps.clear()

    # The serial port

    def write(self, data: bytes) -> None:
        """Queues `data` for the board's serial port. It arrives as time passes."""
        self._at_prompt = False
        self._unsent += data

    def read(self) -> bytes:
        """Takes what the board has sent so far. `received` shows it without taking it."""
        data = bytes(self.received)
        self.received.clear()
        return data

    @property
    def unsent_bytes(self) -> int:
        """How much of what `write` queued has yet to reach the board."""
        return len(self._unsent)

    # The REPL

    def enter_repl(self) -> None:
        """Interrupts whatever is running, and stops at the raw REPL."""
        self.run_until(self._serial_is_up)
        self.run_ms(20)
        for _ in range(40):
            self.write(b"\r\x03\x03")
            self.run_ms(20)
            self.received.clear()
            self.write(b"\r\x01")
            if self._await_prompt(300):
                return
        raise TimeoutError(f"no raw REPL; the board's last output: {bytes(self.received)!r}")

    def start(self, code: str) -> None:
        """Begins to run `code`, and returns once the board has taken it. See `finish`."""
        if not self._at_prompt:
            self.enter_repl()
        self.received.clear()
        self._resets_at_start = self.resets
        # An empty program would be a soft reset.
        self.write((code or "\n").encode() + b"\x04")
        self.run_until(lambda: b"OK" in self.received or self.resets > self._resets_at_start)

    def finish(self, timeout_s: float = _TIMEOUT_S) -> str:
        """Waits up to `timeout_s` until the started code ends or resets the board.

        Returns what it printed.
        """
        reply = self.received

        def ended() -> bool:
            return reply.endswith(b"\x04>") and reply.count(4) >= 2

        self.run_until(lambda: ended() or self.resets > self._resets_at_start, timeout_s)
        self._at_prompt = ended()
        output = self.read().partition(b"OK")[2].decode(errors="replace").replace("\r", "")
        if self._at_prompt:
            output, error, _ = output.rsplit("\x04", 2)
            if error:
                raise DeviceError(error.strip())
        return output.rstrip()

    def exec(self, code: str, timeout_s: float = _TIMEOUT_S) -> str:
        """Runs `code` on the board for up to `timeout_s`, and returns what it printed.

        If the code raises, this raises `DeviceError`.
        """
        self.start(code)
        return self.finish(timeout_s)

    def interrupt(self) -> None:
        """Presses Ctrl-C."""
        self.write(b"\x03")

    def _await_prompt(self, limit_ms: int) -> bool:
        for _ in range(limit_ms):
            self.step()
            if self.received.endswith(_RAW_PROMPT) and not self.unsent_bytes:
                self._at_prompt = True
                return True
        return False

    # Resets

    def soft_reset(self) -> None:
        """Restarts the interpreter from the raw REPL, so main.py does not run."""
        if not self._at_prompt:
            self.enter_repl()
        self.received.clear()
        self.write(b"\x04")
        self.run_until(lambda: self.received.endswith(_RAW_PROMPT))
        self._at_prompt = True

    def hard_reset(self) -> None:
        """Pulses the reset pin. The flash is kept, and main.py or code.py runs as time passes."""
        self._reset_chip()
        self._note_reset()

    def _note_reset(self) -> None:
        # A reset releases the pins without telling anyone, and loses what was on its way in.
        for pin, tap in self._taps.items():
            tap.record(self.now_ns, self._is_high(pin))
        self._unsent.clear()
        self._at_prompt = False
        self.resets += 1

    # The drive

    def read_files(self) -> dict[str, bytes]:
        """Every file that is in the flash now, keyed by a path such as "lib/a.py"."""
        return read_drive(self.image, self._read_flash()[self.image.drive_offset :])
