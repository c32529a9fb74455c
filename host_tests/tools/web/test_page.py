"""The page itself, in headless Chromium."""

import io
from contextlib import closing

import numpy as np
import pytest
from PIL import Image
from selenium.webdriver import ActionChains, Keys

from support.browser import resize, start_chromium
from support.live_view import LiveView, wait_for
from support.pages import blocks

MARKUP = "<img src=x onerror=alert(1)></pre><b>&amp;"
# A red and a green LED at the foot, left and right, and a blue one above and behind them.
PROFILE = """
board = "pico"
strips.a = { pin = 2, count = 3 }
layouts.tower = { kind = "map", file = "tower.csv" }
"""
TOWER = "x,y,z\n-1,0,0\n1,0,0\n0,0.2,2\n"
SCRIPT = f"""
import time
from machine import ADC, Pin
from sk6812.profile import open_strip

strip = open_strip("a")
strip[:] = [(200, 0, 0), (0, 200, 0), (0, 0, 200)]
button, knob = Pin(14, Pin.IN, Pin.PULL_UP), ADC(26)
print({MARKUP!r})
last = None
while True:
    now = "down" if button.value() == 0 else "up", knob.read_u16()
    if now != last:
        print(*now)
        last = now
    strip.show()
    time.sleep_ms(100)
"""


@pytest.fixture(scope="module")
def browser():
    with start_chromium() as browser:
        yield browser


class Page:
    def __init__(self, browser):
        self.browser = browser

    def actions(self):
        return ActionChains(self.browser, duration=0)

    def find(self, selector):
        return wait_for(lambda: self.browser.find_elements("css selector", selector))[0]

    def text(self, selector):
        return self.find(selector).get_property("textContent")

    def until_last_line(self, start):
        wait_for(lambda: self.text("#output").rstrip().rpartition("\n")[2].startswith(start))

    def middles(self):
        """Where a screenshot of the LEDs is red, green and blue, and on how many pixels."""
        picture = Image.open(io.BytesIO(self.find("canvas").screenshot_as_png)).convert("RGB")
        red, green, blue = np.asarray(picture, int).transpose(2, 0, 1)
        found = []
        for own, others in (red, green + blue), (green, red + blue), (blue, red + green):
            ys, xs = np.nonzero(own - others > 100)
            found.append((xs.mean(), ys.mean(), len(xs)) if len(xs) else None)
        return found


@pytest.fixture(scope="module")
def tower(browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("tower")
    for name, text in {"main.py": SCRIPT, "p.toml": PROFILE, "tower.csv": TOWER}.items():
        (folder / name).write_text(text)
    with closing(LiveView(folder, "main.py", "--profile", "p.toml")) as view:
        yield view


@pytest.fixture
def page(browser, tower):
    resize(browser, 900, 500)
    browser.get_log("browser")
    browser.get(tower.url)
    page = Page(browser)
    page.until_last_line("up")
    page.find("button")
    yield page
    assert browser.get_log("browser") == []  # Such as an exception, or a breach of the policy.


def test_it_gives_the_verdict_the_rate_and_the_summary(page):
    wait_for(lambda: page.text("#rate") != "–" and 9 < float(page.text("#rate")) <= 10)
    assert [page.text(at) for at in ("h1", "#phase", "#verdict")] == ["main.py", "Running", "pass"]
    assert "inside the limits" in page.text("#findings")
    wait_for(lambda: "frames a second" in page.text("#findings"))


def test_output_is_text(page):
    assert page.text("#output").startswith(MARKUP + "\n")
    assert page.browser.find_elements("css selector", "#output *") == []


def test_a_map_is_drawn_large_with_z_up_and_turns_under_the_mouse(page):
    red, green, blue = wait_for(lambda: all(found := page.middles()) and found)
    assert red[0] < blue[0] < green[0] and blue[1] < min(red[1], green[1])
    assert min(red[2], green[2], blue[2]) > 300

    canvas = page.find("canvas")
    x, y = red[0] - canvas.size["width"] / 2, red[1] - canvas.size["height"] / 2
    page.actions().move_to_element_with_offset(canvas, round(x), round(y)).perform()
    wait_for(lambda: page.text(".pointed") == "LED 0: (200, 0, 0)")

    drag = page.actions().move_to_element_with_offset(canvas, -200, 0).click_and_hold()
    drag.move_by_offset(400, 0).release().perform()
    wait_for(lambda: (found := page.middles())[0][0] > found[1][0])


def test_a_button_is_down_for_as_long_as_the_mouse_or_its_key(page):
    button = page.find("button")
    page.actions().click_and_hold(button).pause(0.4).move_to_element(page.find("h1")).perform()
    page.until_last_line("down")
    page.actions().release().perform()
    page.until_last_line("up")
    for key in "1", Keys.SPACE:
        page.actions().key_down(key).pause(0.4).perform()
        page.until_last_line("down")
        page.actions().key_up(key).perform()
        page.until_last_line("up")


def test_a_slider_sets_its_adc(page):
    for key, reading in (Keys.END, 65535), (Keys.HOME, 0):
        page.find("input").send_keys(key)
        page.until_last_line(f"up {reading}")


def test_at_a_phones_width_nothing_sticks_out(page):
    resize(page.browser, 360, 700)
    wait_for(lambda: 300 < page.find("canvas").size["width"] <= 360)
    assert page.find("html").get_property("scrollWidth") <= 360


def test_an_error_is_text_and_gives_way_to_the_manuals_script_when_that_is_saved(browser, tmp_path):
    script = tmp_path / "<i>.py"
    script.write_text(f"raise ValueError({MARKUP!r})")
    page = Page(browser)
    resize(browser, 900, 500)
    with closing(LiveView(tmp_path, script.name)) as view:
        browser.get(view.url)
        wait_for(lambda: page.text("#phase") == "Failed")
        assert page.find("#error").text.endswith(f"ValueError: {MARKUP}")
        assert page.text("h1") == "<i>.py"
        assert browser.find_elements("css selector", "#error *, h1 *") == []

        script.write_text(blocks("views.md", "python")[0])
        wait_for(lambda: page.text("#verdict") == "pass")
        assert "ring" in page.find("figure").get_attribute("class")
        assert not page.find("#error").is_displayed()
    wait_for(lambda: page.text("#phase") == "Not connected")
