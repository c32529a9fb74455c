"""The lamp's page in Chromium, at a phone's size."""

import json
import signal
import socket

import pytest
from selenium.webdriver import ActionChains, Keys

from support.browser import resize, start_chromium
from support.lamp import BLACK, BLUE, HALVES, RED, RGB, free_port
from support.lamp_process import lamp_process
from support.live_view import request, wait_for

MARKUP = "<img src=x onerror=alert(1)>"


@pytest.fixture(scope="module")
def browser():
    with start_chromium() as browser:
        resize(browser, 360, 740)
        yield browser


class Page:
    def __init__(self, browser, lamp, url):
        self.browser, self.lamp, self.url = browser, lamp, url
        browser.get_log("browser")
        browser.get(url)
        wait_for(lambda: browser.execute_script("return socket?.readyState === 1"))

    def __getitem__(self, name):
        """The control that a screen reader calls `name`."""
        label = f"//label[span[1] = '{name}']/*[self::input or self::select]"
        path = f"{label} | //button[. = '{name}'] | //*[@aria-label = '{name}']"
        found = wait_for(lambda: self.browser.find_elements("xpath", path))[-1]
        assert found.accessible_name == name
        return found

    def text(self, name):
        return self.browser.find_element("id", name).text

    def post(self, **changes):
        assert request(self.url, "POST", "/lamp", json.dumps(changes).encode())[0] == 200

    def state(self):
        return json.loads(request(self.url, path="/lamp")[2])


@pytest.fixture
def page(request, browser, tmp_path):
    strips, name = getattr(request, "param", (RGB, "Desk"))
    port = free_port()
    keys = f'name = "{name}"\nport = {port}\nddp_port = {free_port(socket.SOCK_DGRAM)}'
    with lamp_process(tmp_path, strips, keys) as lamp:
        yield Page(browser, lamp, f"http://127.0.0.1:{port}/")
        errors = browser.get_log("browser")
        browser.get("about:blank")
    assert errors == []


def test_power_brightness_and_color_work_by_keyboard(page):
    page["Brightness"].send_keys(Keys.END)
    page["Color"].send_keys(Keys.HOME)
    page.lamp.shows(RED)
    page["Saturation"].send_keys(Keys.HOME)
    page.lamp.shows((255, 255, 255))
    page["Power"].send_keys(Keys.SPACE)
    page.lamp.shows(BLACK)
    assert (page.text("status"), page["Power"].get_attribute("aria-checked")) == ("Off", "false")
    page["Warm to cool"].send_keys(Keys.HOME)
    page.lamp.until(lambda: page.state()["zones"][0]["kelvin"] == 2000 and page.lamp.pixels[0][0])
    assert page["Warm to cool"].get_attribute("aria-valuetext") == "2000 K"


def test_an_effect_brings_controls_for_its_options(page):
    page["Fire"].click()
    page["Height"].send_keys(Keys.END)
    page["Period"].send_keys(Keys.HOME)
    page["Reverse"].click()
    page["Palette"].send_keys("Ice")
    options = {"height": 1, "period_ms": 38, "reverse": True, "palette": "ice"}
    wait_for(lambda: page.state()["zones"][0]["options"] == options)
    page.lamp.until(lambda: any(blue > red for red, _, blue in page.lamp.pixels))


def test_every_effects_controls_are_named_in_range_and_fit_a_phone(page):
    for effect in page.state()["effects"][1:]:
        page.post(effect=effect)
        wait_for(lambda: page.text("status").lower() == effect.replace("_", " "))  # noqa: B023
        for control in page.browser.find_elements("css selector", "#options :is(input, select)"):
            assert control.accessible_name
            assert page.browser.execute_script("return arguments[0].checkValidity()", control)
        assert page.browser.execute_script("return document.documentElement.scrollWidth") <= 360
    page.browser.execute_script(
        """for (const input of document.querySelectorAll("#options [type=range]"))
             for (const end of [input.min, input.max]) input.value = end, input.oninput();"""
    )
    wait_for(lambda: page.state()["zones"][0]["options"])
    assert page.text("problem") == ""


def test_tab_reaches_every_control_and_a_change_keeps_the_focus(page):
    reached = []
    for _ in range(15):
        ActionChains(page.browser).send_keys(Keys.TAB).perform()
        reached.append(page.browser.switch_to.active_element.accessible_name)
        page.post(brightness=len(reached) / 20)
    assert reached == [
        *("Power", "Brightness", "Warm to cool", "Color", "Saturation", "Warm", "Daylight"),
        *("Night", "Name of a new preset", "Save", "Solid", "15 min", "30 min", "1 hour"),
        "2 hours",
    ]


def test_presets_and_the_timer(page):
    page.post(color=BLUE, brightness=1)
    page["Name of a new preset"].send_keys("Sea", Keys.ENTER)
    wait_for(lambda: page["Sea"].get_attribute("aria-pressed") == "true")
    page["Night"].click()
    page.lamp.until(lambda: page.lamp.pixels[0][2] == 0)
    page["Sea"].click()
    page.lamp.shows(BLUE)
    page["Delete “Sea”"].click()
    page.browser.switch_to.alert.accept()
    page["30 min"].click()
    wait_for(lambda: page.text("status") == "On, off in 30 min")
    assert len(page.state()["presets"]) == 3


@pytest.mark.parametrize("page", [(HALVES, MARKUP)], indirect=True, ids=["halves"])
def test_zones_are_set_apart_and_names_stay_text(page):
    page.post(color=RED, brightness=1)
    page.post(save_preset=MARKUP)
    page["left"].click()
    page["Power"].click()
    page.lamp.shows(BLACK, BLACK, RED, RED)
    assert page.text("name") == MARKUP and MARKUP in page.text("presets")
    assert page.browser.find_elements("tag name", "img") == []


def test_a_refusal_is_shown(page):
    page["Name of a new preset"].send_keys("  ", Keys.ENTER)
    wait_for(lambda: "name is empty" in page.text("problem"))


def test_it_notices_a_lamp_that_has_fallen_silent_and_finds_it_again(page):
    page.lamp.process.send_signal(signal.SIGSTOP)
    try:
        page.browser.execute_script("toldAt -= 9000")  # Spares the test that wait.
        wait_for(lambda: page.text("status") == "No answer from the lamp")
    finally:
        page.lamp.process.send_signal(signal.SIGCONT)
    wait_for(lambda: page.text("status") == "On")
    page.browser.get_log("browser")  # Chromium logs the connections that it gave up.


CLOCK = """strips.panel = { pin = 2, count = 256 }
layouts.face = { kind = "matrix", of = "panel", width = 32, height = 8 }
time = { zone = "UTC" }"""


@pytest.mark.parametrize("page", [(CLOCK, "Desk")], indirect=True, ids=["clock"])
def test_the_clocks_font_can_be_named_and_left_automatic_again(page):
    page["Clock"].click()
    assert page["Font"].get_attribute("value") == ""
    page["Font"].send_keys("small", Keys.ENTER)
    wait_for(lambda: page.state()["zones"][0]["options"] == {"font": "small"})
    page["Font"].send_keys(Keys.BACKSPACE * 5, Keys.ENTER)
    wait_for(lambda: page.state()["zones"][0]["options"] == {})
