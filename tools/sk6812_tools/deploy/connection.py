"""The line to a MicroPython board, through mpremote's own transport."""

import contextlib
import errno
import io
import os
import socket
import struct
import sys
from collections.abc import Iterator

import serial
from mpremote.transport import TransportError
from mpremote.transport_serial import SerialTransport

from sk6812.stream.adalight import ESCAPE

from ..errors import InputError, ToolError

# Generous, for a slow flash erase or a virtual board on a busy computer.
_SILENCE_S = 60
_GREETING_S = 10
_WATCH_S = 1.5
_POLL_S = 0.1  # On a pseudo-terminal, mpremote checks its own limits only between reads.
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
    return ToolError(f"cannot open {port} ({os.strerror(number) if number else text})")


class Connection:
    """A board at its raw REPL, with its program stopped."""

    def __init__(self, port: str) -> None:
        self._port = port
        try:
            self._transport = SerialTransport(port)
        except TransportError:
            raise _why_not_open(port) from None
        except ValueError as error:
            raise InputError(f"--port {port}: {error}") from None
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
            if link := getattr(line, "_socket", None):
                # Or each short write would wait for a delayed acknowledgment.
                link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            # A boot.py that never ends would run again after each soft reset.
            for soft_reset in (True, True, False):
                # mpremote prints what it got in place of the prompt.
                with contextlib.suppress(TransportError), contextlib.redirect_stdout(io.StringIO()):
                    # A command that was cut short takes one Ctrl-C itself, and an Adalight
                    # receiver, to which that byte is a pixel's, takes its escape.
                    line.write(b"\x03" + ESCAPE)
                    self._transport.enter_raw_repl(soft_reset, _GREETING_S)
                    line.timeout = _SILENCE_S
                    return
        except OSError:
            raise ToolError(f"{self._port} hung up; check the cable, and {_BUSY_REMEDY}") from None
        raise ToolError(
            f"no MicroPython prompt on {self._port}; {_BUSY_REMEDY}, "
            "and see that the board has MicroPython flashed"
        )

    @contextlib.contextmanager
    def _talking(self) -> Iterator[None]:
        try:
            with contextlib.redirect_stdout(io.StringIO()):
                yield
        except _FAILURES:
            raise ToolError(
                f"lost the connection to {self._port}; deploy again to repair the board"
            ) from None

    def execute(self, code: str) -> tuple[str, str]:
        with self._talking():
            output, traceback = self._transport.exec_raw(code, timeout=_SILENCE_S)
        return output.decode(errors="replace"), traceback.decode(errors="replace")

    def restart(self) -> str:
        """Lets boot.py and main.py run. Returns their traceback, if they fail at once."""
        transport = self._transport
        with self._talking():
            # Unlike a hard reset, this keeps USB up, so the start can be watched.
            transport.serial.timeout = _POLL_S
            transport.exit_raw_repl()
            transport.serial.write(b"\x04")
            if not transport.read_until(1, b"soft reboot\r\n", _SILENCE_S).endswith(b"reboot\r\n"):
                raise TransportError("no restart")
        try:
            output = transport.read_until(1, b"\n>>> ", timeout_overall=_WATCH_S)
        except _FAILURES:
            return ""  # The app may reset the board, or take USB over.
        text = output.decode(errors="replace").replace("\r", "").partition("\nMicroPython v")[0]
        return "".join(text.partition("Traceback")[1:]).strip()

    def close(self) -> None:
        try:
            self._transport.close()
        except OSError:  # It sets the modem lines first, which an unplugged port refuses.
            self._transport.serial.close()
