"""How many frames reach the browser's canvas with `sk6812 run --web`, and how soon a save does.

The figures are wall time, so they need an otherwise idle machine: run this benchmark alone.
Chromium is headless, and draws without a GPU.
"""

import shutil
import statistics
import tempfile
import time
from contextlib import closing
from pathlib import Path

from support.browser import resize, start_chromium
from support.live_view import Client, LiveView, wait_for

from ._rig import print_table

_SECONDS = 5
_SCRIPT = """
import time
from sk6812 import Strip
from sk6812.effects import Rainbow
strip = Strip(2, {count}, brightness=0.2)
rainbow = Rainbow(strip)
while True:
    start_ms = time.ticks_ms()
    rainbow.draw(start_ms)
    strip.show()
    time.sleep_ms(20 - time.ticks_diff(time.ticks_ms(), start_ms))
"""
_CASES = {"strip of 300": (300, "strip"), "32 × 32 matrix": (1024, "32x32")}
# The page puts one image, that of the halos, for each picture that it draws.
_COUNT_PICTURES = """
const kind = CanvasRenderingContext2D.prototype, put = kind.putImageData;
window.pictures = 0;
kind.putImageData = function (...given) { window.pictures++; put.apply(this, given); };
"""


def _rates(browser, script: Path, count: int, shape: str) -> list[str]:
    script.write_text(_SCRIPT.format(count=count))
    with closing(LiveView(script.parent, script, "--shape", shape)) as view:
        browser.get(view.url)
        wait_for(lambda: browser.find_element("id", "verdict").text == "pass")
        time.sleep(1)
        browser.execute_script(_COUNT_PICTURES)
        start = time.monotonic()
        time.sleep(_SECONDS)
        drawn = browser.execute_script("return pictures") / (time.monotonic() - start)
        return [browser.find_element("id", "rate").text, f"{drawn:.0f}"]


def _restart_s(script: Path) -> float:
    """From a save to the new script's first frame."""
    delays = []
    with closing(LiveView(script.parent, script)) as view, closing(Client(view.url)) as page:
        for count in range(1, 7):
            script.write_text(_SCRIPT.format(count=count))
            start = time.monotonic()
            page.until(lambda size=3 * count: [len(each) for each in page.levels] == [size])
            delays.append(time.monotonic() - start)
    return statistics.median(delays[1:])


def main() -> None:
    if not shutil.which("chromedriver"):
        print("Left out: this needs chromium and chromedriver on PATH.")
        return
    with tempfile.TemporaryDirectory() as folder:
        script = Path(folder, "main.py")
        with start_chromium() as browser:
            resize(browser, 1280, 720)
            rows = [[name, *_rates(browser, script, *case)] for name, case in _CASES.items()]
        print_table(["`Rainbow` on a", "the board's frames/s", "drawn in the browser"], rows)
        print(f"A save shows after {_restart_s(script):.1f} s.")


if __name__ == "__main__":
    main()
