"""The player in real Chromium."""

from dataclasses import replace

import pytest
from cases import CASES
from views.player.stories import beat_with, story, words, writer_of

from weigel_graphic.views.player.html import player_html

DESKTOP, PHONE = (1280, 720), (390, 844)
# WebDriver's codes, so that this file can be collected without selenium.
LEFT, UP, RIGHT, DOWN = "\ue012\ue013\ue014\ue015"
SHIFT, ESCAPE, PAGE_UP, PAGE_DOWN, END, HOME = "\ue008\ue00c\ue00e\ue00f\ue010\ue011"
HOSTILE = "</script><script>window.attacked=1</script> <img src=x> $x$ $& {{ 7*7 }} {step} \\n \\ <!-- </template>"


class Player:
    def __init__(self, driver, path, size=DESKTOP):
        self.driver, self.run, self.address = driver, driver.execute_script, path.as_uri()
        metrics = {"width": size[0], "height": size[1], "deviceScaleFactor": 1, "mobile": False}
        driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
        still = {"features": [{"name": "prefers-reduced-motion", "value": "reduce"}]}
        driver.execute_cdp_cmd("Emulation.setEmulatedMedia", still)
        driver.get("about:blank")
        driver.get(self.address)

    def find(self, selector):
        return self.driver.find_element("css selector", selector)

    def click(self, selector):
        self.find(selector).click()

    def press(self, keys):
        self.driver.switch_to.active_element.send_keys(keys)

    def go(self, beat):
        self.run("go(arguments[0])", beat)

    def visible(self, selector):
        """The text of each matching element that is drawn."""
        script = "return [...document.querySelectorAll(arguments[0])].filter(e => e.getClientRects().length)"
        return self.run(script + ".map(e => e.textContent)", selector)

    def at(self, x, y):
        """The place in the window of a point of the sheet, in millimetres from A."""
        return dict(zip("xy", self.run("return stage.toScreen(...arguments)", x, -y), strict=True))

    def mouse(self, event, place, **details):
        self.driver.execute_cdp_cmd("Input.dispatchMouseEvent", {"type": event, **place, **details})

    def touch(self, event, *places):
        self.driver.execute_cdp_cmd("Input.dispatchTouchEvent", {"type": event, "touchPoints": places})

    def wait_for(self, condition):
        script = "const done = arguments[0]; (function look() { (%s) ? done() : setTimeout(look, 20) })()"
        self.driver.execute_async_script(script % condition)

    def errors(self):
        return [entry["message"] for entry in self.driver.get_log("browser")]

    @property
    def beat(self):
        return int(self.find("#slider").get_property("value")) - 1

    @property
    def view(self):
        return [float(part) for part in self.find("#sheet").get_dom_attribute("viewBox").split()]


def written(board, folder):
    path = folder / "player.html"
    path.write_text(player_html(board), "utf-8")
    return path


@pytest.fixture(scope="module")
def board():
    return story("weigel")


@pytest.fixture(scope="module")
def page(board, tmp_path_factory):
    return written(board, tmp_path_factory.mktemp("player"))


@pytest.fixture
def player(chromium, page):
    player = Player(chromium, page)
    yield player
    assert player.errors() == []


def test_it_opens_on_the_equations_and_requests_nothing(player):
    assert "17.5 x − 6.5 y" in player.find("#card").text
    assert player.run("return performance.getEntriesByType('resource').length") == 0


def test_the_buttons_step_and_stop_at_the_ends(player, board):
    last = len(board.beats) - 1
    for button, beat in (("back", 0), ("next", 1), ("next", 2), ("back", 1), ("last", last), ("next", last)):
        player.click("#" + button)
        assert player.beat == beat
        assert player.find(".sentence").text == words(board.beats[beat].sentence)
    assert player.find("#next").get_dom_attribute("aria-disabled") == "true"
    player.click("#first")
    assert player.find("#position").text == f"Step 1 of {last + 1}"


def test_the_keys_step_and_jump(player, board):
    second_sheet, second_pass = beat_with(board, "A₁M₁"), beat_with(board, "by arithmetic")
    expected = [(RIGHT, 1), (PAGE_DOWN, 2), (LEFT, 1), (DOWN, second_sheet), (PAGE_UP, second_sheet - 1), (UP, 1)]
    for key, beat in [*expected, (".", second_pass), (",", 1), (END, len(board.beats) - 1), (HOME, 0)]:
        player.press(key)
        assert player.beat == beat


def test_the_slider_moves_by_mouse_and_by_one_step_a_key(player, board):
    player.click("#slider")
    middle = player.beat
    assert middle == pytest.approx(len(board.beats) / 2, abs=3)
    player.press(RIGHT)
    assert player.find(".sentence").text == words(board.beats[middle + 1].sentence)


def test_jumps_by_pass_and_by_sheet(player):
    player.click("#chapter option:nth-child(3)")
    assert "ω₁ = 0.075" in player.find("#card").text
    assert player.visible("#visits button") == ["Overview", "«a»", "«b»", "«c»", "back to «b»", "back to «a»"]
    player.click("#visits button:nth-child(3)")
    assert player.find("#heading").text == "Sheet «b» pass 2: the correction of y"
    assert player.visible("#visits [aria-current=true]") == ["«b»"]


def test_playing_goes_on_at_the_chosen_speed_and_stops_at_the_end(player, board):
    # The test holds the clock: it notes each delay, and lets it pass by calling back.
    player.run("window.setTimeout = (action, delay) => { if (delay != 300) window.due = [action, delay]; return 1e6 }")
    player.click("#play")
    assert (player.beat, player.find("#play").accessible_name) == (1, "Pause")
    assert player.run("return due[1]") == pytest.approx(1000 * board.beats[1].seconds)
    player.click("#speed option[value='4']")
    player.run("due[0](); document.activeElement.blur()")
    assert (player.beat, player.run("return due[1]")) == (2, pytest.approx(250 * board.beats[2].seconds))
    player.press(" ")
    assert (player.beat, player.find("#play").accessible_name) == (2, "Play")
    player.go(len(board.beats) - 3)
    player.press(" ")
    player.run("due[0]()")
    assert (player.beat, player.find("#play").accessible_name) == (len(board.beats) - 1, "Play")


def test_the_address_keeps_the_step(player):
    player.go(11)
    player.wait_for("location.hash == '#12'")
    player.driver.refresh()
    assert player.beat == 11


def test_the_current_step_is_highlighted_and_later_ones_are_hidden(player, board):
    number = beat_with(board, "so BO is")
    player.go(number)
    assert sorted(player.visible("#sheet text.now")) == ["B", "[ab]′"]
    assert len(player.visible("#sheet .lines path.now")) == 2
    assert len(player.visible("#sheet .highlights path[d$=Z]")) == 2
    assert player.visible("#sheet .tool") and player.find("#sheet").get_dom_attribute("data-tool") == "set square"
    assert not any("C" in text for text in player.visible("#sheet text"))
    colour = "return getComputedStyle([...document.querySelectorAll(arguments[0])].find(e => e.textContent == 'B'))"
    assert player.run(colour + ".color", ".sentence b") == player.run(colour + ".fill", "#sheet text")
    player.click("#next")
    assert any("C" in text for text in player.visible("#sheet text.now"))
    assert "B" in player.visible("#sheet text.earlier")


def test_a_transfer_shows_its_source_and_lights_the_gauss_cells(player, board):
    player.go(beat_with(board, "take C₁C₁′ from sheet «b»"))
    assert player.find("#sheet-title").text == "Sheet «c»"
    assert player.find("#source-caption").text == "Sheet «b»: C₁C₁′"
    assert "C₁′" in player.visible("#source text") and player.visible("#source .opened path")
    assert player.visible("#twin .lit") == ["5.268", "12.82"]
    player.go(beat_with(board, "Read z"))
    assert not player.find("#transfer").is_displayed()
    assert player.visible("#twin .lit") == ["0.3209"]


def test_pointing_at_a_mark_gives_its_value_once_it_is_drawn(player, board):
    player.go(beat_with(board, "Join O to [aa]"))
    player.mouse("mouseMoved", player.at(-64, 1))
    assert player.find("#tip").text == "[ab] = −6.5 (−65.0 mm)\n[ac] = −6.5 (−65.0 mm)"
    player.mouse("mouseMoved", player.at(0, 137.1))
    assert player.find("#tip").text == ""
    player.press(RIGHT)
    player.mouse("mouseMoved", player.at(0, 137))
    assert player.find("#tip").text == "BO = −0.3714 (−37.1 mm)"


def test_the_keyboard_reaches_every_mark(player, board):
    player.go(beat_with(board, "Join O to [aa]"))
    names = []
    for _ in range(4):
        player.press("m")
        names.append(player.find("#tip").text.split()[0])
    assert sorted(names) == ["AO", "[aa]", "[ab]", "[al]"]
    player.press(ESCAPE)
    assert player.find("#tip").text == ""


def test_zoom_and_pan(player):
    player.go(5)
    whole = player.view
    player.click("#zoom-in")
    assert player.view[2] == pytest.approx(whole[2] / 1.5)
    player.click("#zoom-out")
    assert player.view == pytest.approx(whole)
    o = player.at(0, 100)
    player.mouse("mouseWheel", o, deltaX=0, deltaY=-200)
    player.wait_for("stage.zoom > 1.5")
    assert player.at(0, 100) == pytest.approx(o, abs=1)
    moved = {"x": o["x"] + 60, "y": o["y"] + 30}
    for event, place in (("mousePressed", o), ("mouseMoved", moved), ("mouseReleased", moved)):
        player.mouse(event, place, button="left", clickCount=1)
    assert player.at(0, 100) == pytest.approx(moved, abs=1)
    player.press(SHIFT + RIGHT)
    assert player.at(0, 100)["x"] < moved["x"] - 30 and player.beat == 5
    player.click("#fit")
    assert player.view == pytest.approx(whole)
    for keys, factor in (("++-", 1.5), ("0", 1)):
        player.press(keys)
        assert player.view[2] == pytest.approx(whole[2] / factor)


def test_help_and_full_screen(player):
    player.click("#help")
    player.press(RIGHT)
    assert "Play or pause" in player.find("#keys").text and player.beat == 0
    player.click("#close")
    assert not player.find("#keys").is_displayed()
    player.click("#full-screen")
    player.wait_for("document.fullscreenElement")
    player.press("f")
    player.wait_for("!document.fullscreenElement")


def test_a_screen_reader_finds_a_name_on_every_control(player):
    player.go(5)
    controls = player.driver.find_elements("css selector", ":is(header, main, footer) :is(button, select, input)")
    assert len(controls) > 15 and all(control.accessible_name for control in controls)
    assert player.find("#sheet").accessible_name == "Sheet «a»: the first pass, for x"
    assert player.find("#caption").get_dom_attribute("aria-live") == "polite"


def test_fingers_tap_and_pinch(chromium, page):
    player = Player(chromium, page, PHONE)
    player.go(5)
    player.touch("touchStart", player.at(172, 4))
    player.touch("touchEnd")
    assert player.find("#tip").text == "[aa] = 17.5 (175.0 mm)"
    whole, one, other = player.view, player.at(0, 50), player.at(50, 50)
    player.touch("touchStart", one, other)
    player.touch("touchMove", one, player.at(100, 50))
    player.touch("touchEnd")
    player.wait_for("stage.zoom > 1")
    assert player.view[2] == pytest.approx(whole[2] / 2, rel=0.05)


_WALK = """
const faults = [];
for (let beat = 0; beat < story.beats.length; beat++) {
  go(beat);
  for (const element of document.querySelectorAll("#caption, footer, #chapter, #board, #card")) {
    const box = element.getBoundingClientRect();
    const cramped = element.id == "board" && box.width && box.height < 200;
    if (box.right > innerWidth || box.bottom > innerHeight || cramped) faults.push([beat, element.id]);
  }
}
return faults;
"""


@pytest.mark.parametrize("size", [DESKTOP, PHONE, PHONE[::-1]])
def test_every_step_fits_the_window(chromium, page, size):
    player = Player(chromium, page, size)
    assert player.run(_WALK) == []
    assert player.errors() == []


@pytest.mark.parametrize("name", ["one unknown", "unsymmetric", "network", "sums"])
def test_other_problems_play_through(chromium, tmp_path, name):
    player = Player(chromium, written(story(name), tmp_path))
    assert player.run(_WALK) == []
    assert player.errors() == []


def test_hostile_titles_and_names_stay_text(chromium, tmp_path):
    problem = replace(CASES["one unknown"][0](), title=HOSTILE, unknowns=(HOSTILE,))
    board = writer_of(problem).storyboard
    player = Player(chromium, written(board, tmp_path))
    assert chromium.title == player.find("h1").get_property("textContent") == HOSTILE
    player.run(_WALK)
    player.go(beat_with(board, "Read " + HOSTILE))
    assert HOSTILE in player.visible(".sentence b") and HOSTILE in player.visible("#twin th")
    player.press("m")
    assert HOSTILE in player.find("#tip").text
    assert player.run("return [window.attacked, document.scripts.length, document.images.length]") == [None, 2, 0]
    assert player.errors() == []
