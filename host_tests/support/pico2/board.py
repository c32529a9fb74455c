"""`Board`'s methods, as calls to the child process."""

from base64 import b64decode, b64encode

from sk6812_tools.emulator.board import STEP_NS, Board
from sk6812_tools.emulator.models import PICO_2, PICO_2_W

from .process import Process

_MOST_SERIAL_BYTES = 512  # In one step. The emulated USB host holds no more.


class Pico2(Board):
    """A Pico 2, or a Pico 2 W without its radio, with MicroPython on the Arm cores."""

    _MODELS = (PICO_2, PICO_2_W)

    @property
    def now_ns(self):
        return self._state["now_ns"]

    def short(self, pin, level):
        """As `Pico.short`."""
        self.process.call("short", pin=pin, level=None if level is None else bool(level))

    def play(self, pin, times_ns):
        """As `Pico.play`. A reset ends the signal."""
        self.process.call("play", pin=pin, times_ns=[float(time_ns) for time_ns in times_ns])

    def run_until(self, done, timeout_s=240.0):
        deadline = self.process.cpu_s + timeout_s
        while not done():
            if self.process.cpu_s > deadline:
                raise TimeoutError(f"the board's last output: {bytes(self.received[-500:])!r}")
            self.step()

    def _switch_on(self, flash):
        self.process = Process()
        self._watched = {}
        self._state = self.process.call("switch_on", flash=b64encode(flash).decode())

    def _run_step(self):
        self._state = state = self.process.call(
            "run",
            until_ns=(self.now_ns // STEP_NS + 1) * STEP_NS,
            serial=b64encode(self._unsent[:_MOST_SERIAL_BYTES]).decode(),
            watched=list(self._watched),
        )
        del self._unsent[: state["serial_taken"]]
        self.received += b64decode(state["serial"])
        for time_ns, pin, high in state["edges"]:
            self._watched[pin].record(time_ns, high)
        if state["was_reset"]:
            self._note_reset()

    def _serial_is_up(self):
        return self._state["serial_is_up"]

    def _is_high(self, pin):
        return bool(self._state["high_pins"] >> pin & 1)

    def _connect(self, pin, tap):
        watched = self._watched
        watched[pin] = tap
        return lambda: watched.pop(pin)

    def _reset_chip(self):
        self._state = self.process.call("reset")

    def _read_flash(self):
        reply = self.process.call("read_flash", size=self.image.model.flash_bytes)
        return b64decode(reply["flash"])
