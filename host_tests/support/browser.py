"""Headless Chromium, driven by Selenium."""

import os
import shutil

import pytest
from selenium import webdriver

_FLAGS = [
    *("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
    *("--disable-background-networking", "--disable-component-update", "--disable-dev-shm-usage"),
    # Chromium would look up its maker's hosts at every start.
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
]


def start_chromium():
    """Skips the test without it, or fails it where SK6812_REQUIRE_CHROMIUM is set."""
    browser = shutil.which("chromium") or shutil.which("chromium-browser")
    driver = shutil.which("chromedriver")
    if not (browser and driver):
        give_up = pytest.fail if os.environ.get("SK6812_REQUIRE_CHROMIUM") else pytest.skip
        give_up("no chromium and chromedriver on PATH; Debian has them in chromium-driver")
    options = webdriver.ChromeOptions()
    options.binary_location = browser
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0  # Then it cannot have a sandbox.
    for flag in _FLAGS + ["--no-sandbox"] * is_root:
        options.add_argument(flag)
    # Given both paths, Selenium downloads nothing.
    return webdriver.Chrome(options, webdriver.ChromeService(driver))


def resize(browser, width, height):
    """Sets the size of the page, which may be less than any window's."""
    size = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)
