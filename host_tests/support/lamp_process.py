"""The lamp app on a simulated board in a process of its own, for clients that run in real time.

As a script it runs that board, and prints each frame that is decoded from the pin.
"""

import json
import subprocess
import sys
import threading
from contextlib import contextmanager

LIVE_S = 600


class LampProcess:
    """`pixels` is what the LEDs show, and `printed` has the board's own lines."""

    def __init__(self, process):
        self.process, self.pixels, self.printed = process, [], []
        threading.Thread(target=self._listen, daemon=True).start()

    def _listen(self):
        for line in self.process.stdout:
            if line.startswith("[["):
                self.pixels = list(map(tuple, json.loads(line)))
            else:
                self.printed.append(line)

    def shows(self, *pixels):
        """Waits until the strip begins with these `pixels`."""
        self.until(lambda: tuple(self.pixels[: len(pixels)]) == pixels)

    def until(self, condition):
        from .live_view import wait_for

        try:
            return wait_for(condition)
        except AssertionError:
            raise AssertionError(f"the LEDs show {self.pixels}; printed: {self.printed}") from None


@contextmanager
def lamp_process(folder, strips, keys, address="127.0.0.1"):
    profile = folder / "profile.toml"
    profile.write_text(f'board = "pico-w"\n{strips}\n[lamp]\n{keys}', "utf-8")
    command = [sys.executable, "-u", "-P", __file__, profile, address, folder / "drive"]
    output = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "encoding": "utf-8"}
    with subprocess.Popen(command, **output) as process:
        lamp = LampProcess(process)
        try:
            lamp.until(lambda: any(line.startswith("serving") for line in lamp.printed))
            yield lamp
        finally:
            process.kill()
            process.wait()


def _main(profile, address, drive):
    from pathlib import Path

    from sk6812_tools.deploy.payload import apps
    from sk6812_tools.profiles import load_profile
    from sk6812_tools.sim.session import Session
    from sk6812_tools.sim.settings import Settings
    from sk6812_tools.wire import Chain

    def tell(_, colors):
        if len(colors):
            print(json.dumps(colors.tolist()))

    def attach(tap):
        tap.listeners.append(Chain(tap.part.count, tap.part.variant, tap.part.order, tell))

    options = {"bind": address, "drive": Path(drive), "cpu": "instant", "seconds": LIVE_S}
    session = Session(Settings(profile=load_profile(profile), **options), attach, apps()["lamp"])
    with session.sim:
        session.run_file(apps()["lamp"])
    if session.error:
        raise session.error


if __name__ == "__main__":
    _main(*sys.argv[1:])
