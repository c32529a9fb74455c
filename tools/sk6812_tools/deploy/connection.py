"""The line to a MicroPython board, through mpremote's own transport."""

import contextlib
import errno
import io
import os
import socket
import struct
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import serial
from mpremote.transport import TransportError
from mpremote.transport_serial import SerialTransport

from sk6812.stream.adalight import ESCAPE

from ..errors import InputError, ToolError

# Generous, for a slow flash erase or a virtual board on a busy computer.
_SILENCE_S = 60
_GREETING_S = 10
_GREETINGS = 3
_BOOT_S = 10
_WATCH_S = 1.5
_POLL_S = 0.1  # On a pseudo-terminal, mpremote checks its own limits only between reads.
_IDLE_S = 0.005
_END = b"\x04"  # Of a command's output, and then of its traceback.
_RAW_REPL = b"raw REPL; CTRL-B to exit\r\n"
_REBOOT = b"soft reboot\r\n"
_FAILURES = (TransportError, OSError, struct.error)
_BUSY_REMEDY = "close Thonny or the other program that has it open"


def _why_not_open(port: str) -> ToolError:
    """mpremote hides the reason, so this asks pyserial once more."""
    try:
        serial.serial_for_url(port, baudrate=115200, exclusive=True).close()
    except OSError as error:
        number, text = error.errno, str(error)
    else:
        number, text = errno.EBUSY, ""
    # Windows lends a port to one program, and tells the next that access is denied.
    if number in (errno.EBUSY, errno.EAGAIN) or "PermissionError" in text:
        return ToolError(f"{port} is busy; {_BUSY_REMEDY}")
    if number in (errno.EACCES, errno.EPERM):
        remedy = "let this user open serial ports"
        if sys.platform == "linux":
            remedy = "run `sudo usermod -aG dialout $USER` (uucp on Arch), then log in again"
        return ToolError(f"no permission to open {port}; {remedy}")
    if number == errno.ENOENT or "FileNotFoundError" in text:
        return ToolError(f"there is no port {port}; `mpremote devs` lists those that there are")
    if port.lower().startswith("socket:") and "refused" in text:
        return ToolError(f"nothing listens at {port}; for a virtual board, start `sk6812 emulate`")
    return ToolError(f"cannot open {port} ({os.strerror(number) if number else text})")


class Line:
    """An open port. Nothing has been sent, so the board's program runs on.

    `if_lost` is the remedy to name should the board stop answering.
    """

    def __init__(self, port: str, if_lost: str) -> None:
        self._port, self._if_lost = port, if_lost
        try:
            self._transport = SerialTransport(port)
        except TransportError:
            raise _why_not_open(port) from None
        except ValueError as error:
            raise InputError(f"--port {port}: {error}") from None
        if link := getattr(self._transport.serial, "_socket", None):
            # Or each short write would wait for a delayed acknowledgment.
            link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)

    @contextlib.contextmanager
    def _watching_for_loss(self) -> Iterator[None]:
        try:
            yield
        except _FAILURES:
            raise ToolError(f"lost the connection to {self._port}; {self._if_lost}") from None

    def send(self, data: bytes) -> None:
        with self._watching_for_loss():
            self._transport.serial.write(data)

    def receive(self) -> bytes:
        """Some of what has arrived, or nothing. It does not wait."""
        line = self._transport.serial
        with self._watching_for_loss():
            return line.read(line.inWaiting())

    def close(self) -> None:
        try:
            self._transport.close()
        except OSError:  # It sets the modem lines first, which an unplugged port refuses.
            self._transport.serial.close()


class Connection(Line):
    """A board at its raw REPL, freshly soft-reset. `cut_boot` tells if boot.py was stopped."""

    def __init__(self, port: str, if_lost: str = "deploy again to repair the board") -> None:
        super().__init__(port, if_lost)
        self.cut_boot = False
        try:
            self._greet()
        except BaseException:
            self.close()
            raise

    def _greet(self) -> None:
        line = self._transport.serial
        try:
            line.timeout = _POLL_S
            if not self._port.lower().startswith("rfc2217:"):  # Which refuses to have one.
                line.write_timeout = _SILENCE_S
            for _ in range(_GREETINGS):
                # mpremote prints what it got in place of the prompt.
                with contextlib.suppress(TransportError), contextlib.redirect_stdout(io.StringIO()):
                    # A command that was cut short takes one Ctrl-C itself, and an Adalight
                    # receiver, to which that byte is a pixel's, takes its escape.
                    line.write(b"\x03" + ESCAPE)
                    self._transport.enter_raw_repl(False, _GREETING_S)
                    self._soft_reset()
                    line.timeout = _SILENCE_S
                    return
        except OSError:
            raise ToolError(f"{self._port} hung up; check the cable, and {_BUSY_REMEDY}") from None
        raise ToolError(
            f"no MicroPython prompt on {self._port}; {_BUSY_REMEDY}, "
            "and see that the board has MicroPython flashed"
        )

    def _listen(self, ending: bytes, seconds: float, heard: bytes = b"") -> bytes:
        """Reads on to `ending`. mpremote's time limit never ends while a board keeps printing."""
        data, deadline = bytearray(heard), time.monotonic() + seconds
        while not data.endswith(ending) and time.monotonic() < deadline:
            data += self._transport.serial.read(1)
        return bytes(data)

    def _reboot(self, seconds: float) -> None:
        self._transport.serial.write(b"\x04")
        if not self._listen(_REBOOT, seconds).endswith(_REBOOT):
            raise TransportError("no restart")

    def _soft_reset(self) -> None:
        """This runs boot.py again, and Ctrl-C stops one that does not end."""
        self._reboot(_GREETING_S)
        heard = self._listen(_RAW_REPL, _BOOT_S)
        deadline = time.monotonic() + _GREETING_S
        while not heard.endswith(_RAW_REPL):
            if time.monotonic() > deadline:
                raise TransportError("boot.py does not stop")
            self.cut_boot = True
            self._transport.serial.write(b"\x03")
            heard = self._listen(_RAW_REPL, 1, heard)

    @contextlib.contextmanager
    def _talking(self) -> Iterator[None]:
        with self._watching_for_loss(), contextlib.redirect_stdout(io.StringIO()):
            yield

    def execute(self, code: str) -> tuple[str, str]:
        with self._talking():
            output, traceback = self._transport.exec_raw(code, timeout=_SILENCE_S)
        return output.decode(errors="replace"), traceback.decode(errors="replace")

    def follow(self, code: str, on_output: Callable[[bytes], object]) -> str:
        """As `execute`, for code that may run for any time. Returns its traceback, if any."""
        with self._talking():
            self._transport.exec_raw_no_follow(code)
        traceback = bytearray()
        for take in on_output, traceback.extend:
            while (byte := self._next_byte()) != _END:
                take(byte)
        return traceback.decode(errors="replace")

    def _next_byte(self) -> bytes:
        with self._watching_for_loss():
            while not self._transport.serial.inWaiting():
                time.sleep(_IDLE_S)
            return self._transport.serial.read(1)

    def mount(self, folder: Path) -> str:
        """Lets MicroPython read the host's `folder`. Returns the board's path for it."""
        with self._talking():
            self._transport.exec("import os; _home = os.getcwd()")
            self._transport.mount_local(str(folder))
            self._transport.exec("os.chdir(_home); del _home")
            self._transport.serial.orig_serial.timeout = _SILENCE_S
        return self._transport.fs_hook_mount

    def unmount(self) -> None:
        """Stops any program, as it could import no more. The board stays at its raw REPL."""
        transport = self._transport
        with self._talking():
            transport.enter_raw_repl(False, _GREETING_S)
            # This fails, and does no harm, if the board has restarted meanwhile.
            transport.exec_raw(f"__import__('os').umount({transport.fs_hook_mount!r})")
            transport.serial = transport.serial.orig_serial

    def restart(self) -> str:
        """Lets boot.py and main.py run. Returns their traceback, if they fail at once."""
        transport = self._transport
        with self._talking():
            # Unlike a hard reset, this keeps USB up, so the start can be watched.
            transport.serial.timeout = _POLL_S
            transport.exit_raw_repl()
            self._reboot(_SILENCE_S)
        try:
            output = self._listen(b"\n>>> ", _WATCH_S)
        except _FAILURES:
            return ""  # The app may reset the board, or take USB over.
        text = output.decode(errors="replace").replace("\r", "").partition("\nMicroPython v")[0]
        return "".join(text.partition("Traceback")[1:]).strip()

    def leave(self) -> None:
        """Interrupts any command that still runs, and returns to the ordinary prompt."""
        with self._talking():
            self._transport.serial.timeout = _POLL_S
            self._transport.serial.write(b"\x03")
            self._transport.exit_raw_repl()
            self._listen(b"\n>>> ", _WATCH_S)
