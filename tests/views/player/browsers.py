"""Real browsers, which load only local files, and a hand for the player in Chromium."""

import os
import shutil
import socket
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest

from weigel_graphic.views.player.html import player_html

PROJECTOR, PHONE = (1366, 768), (390, 844)
# WebDriver's codes, so that tests can be collected without selenium.
LEFT, UP, RIGHT, DOWN = "\ue012\ue013\ue014\ue015"
SHIFT, ESCAPE, PAGE_UP, PAGE_DOWN, END, HOME = "\ue008\ue00c\ue00e\ue00f\ue010\ue011"
DELETE = "\ue017"
SELECT_ALL = "\ue009a\ue000"
AXE = Path(__file__).parents[3] / ".ci/node_modules/axe-core/axe.min.js"
_CHROMIUM_FLAGS = (
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-dev-shm-usage",
)
# On top of Marionette's own, which turn off telemetry, updates and safe browsing.
_FIREFOX_PREFERENCES = {
    "network.dns.disabled": True,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "datareporting.healthreport.uploadEnabled": False,
    "toolkit.telemetry.enabled": False,
}


def missing(what):
    (pytest.fail if os.environ.get("WEIGEL_REQUIRE_BROWSER") else pytest.skip)(f"the browser tests need {what}")


def start_chromium(profile):
    try:
        from selenium import webdriver
    except ImportError:
        missing("selenium")
    browser, driver = shutil.which("chromium") or shutil.which("chromium-browser"), shutil.which("chromedriver")
    if not (browser and driver):
        missing("chromium and chromedriver on PATH")
    options = webdriver.ChromeOptions()
    options.binary_location = browser
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    as_root = hasattr(os, "geteuid") and os.geteuid() == 0
    for flag in (*_CHROMIUM_FLAGS, f"--user-data-dir={profile}", *["--no-sandbox"] * as_root):
        options.add_argument(flag)
    # Given the driver's path, selenium looks for no download.
    return webdriver.Chrome(options, webdriver.ChromeService(driver))


@contextmanager
def start_firefox(folder):
    """Through Marionette, which is built into Firefox and needs no driver."""
    try:
        from marionette_driver.marionette import Marionette
    except ImportError:
        missing("marionette-driver")
    if not (browser := shutil.which("firefox-esr") or shutil.which("firefox")):
        missing("firefox-esr or firefox on PATH")
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    places = {"workspace": str(folder), "gecko_log": str(folder / "gecko.log")}
    session = Marionette(port=port, bin=os.path.realpath(browser), headless=True, prefs=_FIREFOX_PREFERENCES, **places)
    try:
        session.start_session()
        yield session
    finally:
        session.cleanup()


def written(board, folder):
    path = folder / "player.html"
    path.write_text(player_html(board), "utf-8")
    return path


class Hand:
    def __init__(self, driver, path, size=PROJECTOR, fragment="", motion="reduce"):
        self.driver, self.run = driver, driver.execute_script
        metrics = {"width": size[0], "height": size[1], "deviceScaleFactor": 1, "mobile": False}
        driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
        preference = {"name": "prefers-reduced-motion", "value": motion}
        driver.execute_cdp_cmd("Emulation.setEmulatedMedia", {"features": [preference]})
        driver.get("about:blank")
        driver.get(path.as_uri() + fragment)
        self.wait_for("document.fonts.status == 'loaded'")

    def find(self, selector):
        return self.driver.find_element("css selector", selector)

    def click(self, selector):
        self.find(selector).click()

    def press(self, keys):
        self.driver.switch_to.active_element.send_keys(keys)

    def go(self, slide):
        self.run("go(arguments[0])", slide)

    def each(self, selector, expression):
        """Of every matching element `e` that is drawn."""
        drawn = "[...document.querySelectorAll(arguments[0])].filter(e => e.getClientRects().length)"
        return self.run(f"return {drawn}.map(e => {expression})", selector)

    def visible(self, selector):
        return self.each(selector, "e.textContent")

    def at(self, x, y):
        """The place in the window of a point of the played sheet, in millimetres from A."""
        return dict(zip("xy", self.run("return stage.easel.toWindow([...arguments])", x, y), strict=True))

    def middle(self, selector):
        script = """const element = document.querySelector(arguments[0]); element.scrollIntoView({block: "center"});
            const box = element.getBoundingClientRect(); return {x: box.x + box.width / 2, y: box.y + box.height / 2}"""
        return self.run(script, selector)

    def mouse(self, event, place, **details):
        self.driver.execute_cdp_cmd("Input.dispatchMouseEvent", {"type": event, **place, **details})

    def touch(self, event, *places):
        self.driver.execute_cdp_cmd("Input.dispatchTouchEvent", {"type": event, "touchPoints": places})

    def drag(self, start, right, down=0):
        end = {"x": start["x"] + right, "y": start["y"] + down}
        for event, place in (("mousePressed", start), ("mouseMoved", end), ("mouseReleased", end)):
            self.mouse(event, place, button="left", clickCount=1)

    def wait_for(self, condition):
        script = "const done = arguments[0]; (function look() { (%s) ? done() : setTimeout(look, 20) })()"
        self.driver.execute_async_script(script % condition)

    def paste(self, text):
        """In place of all that the live view's table holds."""
        script = "const area = document.querySelector('[data-table]'); area.value = arguments[0];"
        self.run(script + "area.dispatchEvent(new Event('input'))", text)

    def choose(self, select, value):
        self.click(f"{select} option[value='{value}']")

    def tap(self, place):
        self.touch("touchStart", place)
        self.touch("touchEnd")

    def serious_faults(self):
        """By axe-core, which must have been run in the page."""
        audit = "axe.run({resultTypes: ['violations']}).then((found) => arguments[0](found.violations))"
        found = self.driver.execute_async_script(audit)
        return [(each["id"], each["nodes"][0]["html"]) for each in found if each["impact"] in ("serious", "critical")]

    def errors(self):
        return [entry["message"] for entry in self.driver.get_log("browser")]

    @property
    def slide(self):
        return int(self.find("#slider").get_property("value")) - 1

    @property
    def scale(self):
        return self.run("return stage.easel.lens.scale")

    @property
    def equations(self):
        """In the live view, with the absolute terms last."""
        return np.array(self.each("[data-coefficient]", "e.value"), dtype=float).reshape(len(self.answer), -1)

    @property
    def table(self):
        return self.find("[data-table]").get_property("value")

    @property
    def answer(self):
        return [float(text.replace("–", "nan").replace(",", ".")) for text in self.visible("[data-unknown]")]
