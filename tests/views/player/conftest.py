"""A real Chromium, and the storyboard of Weigel's example."""

import os
import shutil

import pytest

FLAGS = (
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-dev-shm-usage",
)


def _missing(what):
    (pytest.fail if os.environ.get("WEIGEL_REQUIRE_BROWSER") else pytest.skip)(f"the browser tests need {what}")


@pytest.fixture(scope="session")
def chromium(tmp_path_factory):
    try:
        from selenium import webdriver
    except ImportError:
        _missing("selenium")
    browser, driver = shutil.which("chromium") or shutil.which("chromium-browser"), shutil.which("chromedriver")
    if not (browser and driver):
        _missing("chromium and chromedriver on PATH")
    options = webdriver.ChromeOptions()
    options.binary_location = browser
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    as_root = hasattr(os, "geteuid") and os.geteuid() == 0
    for flag in (*FLAGS, f"--user-data-dir={tmp_path_factory.mktemp('profile')}", *["--no-sandbox"] * as_root):
        options.add_argument(flag)
    # Given the driver's path, selenium looks for no download.
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as session:
        yield session
