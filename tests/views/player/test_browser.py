"""Stepping through the story in real Chromium."""

from dataclasses import replace

import pytest
from cases import CASES
from views.player.browsers import DOWN, END, ESCAPE, HOME, LEFT, PAGE_DOWN, PAGE_UP, PHONE, RIGHT, SHIFT, UP, written
from views.player.stories import slide_with, story, words, writer_of

HOSTILE = "</script><script>window.attacked=1</script> <img src=x> $x$ $& {{ 7*7 }} {step} \\n \\ <!-- </template>"


@pytest.fixture(scope="module")
def board():
    return story("weigel")


@pytest.fixture
def player(opened):
    return opened("weigel")


def test_it_opens_on_the_equations_and_requests_nothing(player):
    assert "17.5 x − 6.5 y" in player.find("#card").text
    assert player.run("return performance.getEntriesByType('resource').length") == 0


def test_the_buttons_step_and_stop_at_the_ends(player, board):
    last = len(board.slides) - 1
    for button, slide in (("back", 0), ("next", 1), ("next", 2), ("back", 1), ("last", last), ("next", last)):
        player.click("#" + button)
        assert player.slide == slide
        assert player.find(".sentence").text == words(board.slides[slide].sentence)
    assert player.find("#next").get_dom_attribute("aria-disabled") == "true"
    player.click("#first")
    assert player.find("#position").text == f"Step 1 of {last + 1}"


def test_the_keys_step_and_jump(player, board):
    first, second_sheet, second_pass = (
        board.after_lesson,
        slide_with(board, "erect O₁A₁"),
        slide_with(board, "by arithmetic"),
    )
    expected = [(RIGHT, 1), (PAGE_DOWN, 2), (LEFT, 1), ("s", first), (DOWN, second_sheet), ("s", second_sheet)]
    expected += [(PAGE_UP, second_sheet - 1), (UP, first), (".", second_pass), (",", first)]
    for key, slide in [*expected, (END, len(board.slides) - 1), (HOME, 0)]:
        player.press(key)
        assert player.slide == slide


def test_the_list_has_every_step_and_leads_to_it(player, board):
    player.press("l")
    assert len(player.visible("#step-list li")) == len(board.slides)
    player.click("#step-list [data-number='12']")
    assert player.slide == 11 and words(board.slides[11].sentence).startswith(
        *player.visible("#step-list [aria-current=true]")
    )
    player.press(ESCAPE)
    assert player.visible("#step-list") == []


def test_the_slider_moves_by_mouse_and_by_one_step_a_key(player, board):
    player.click("#slider")
    middle = player.slide
    assert middle == pytest.approx(len(board.slides) / 2, abs=3)
    player.press(RIGHT)
    assert player.find(".sentence").text == words(board.slides[middle + 1].sentence)


def test_jumps_by_pass_and_by_sheet(player):
    player.click("#chapter option:nth-child(4)")
    assert "ω₁ = 0.075" in player.find("#card").text
    assert player.visible("#visits button") == ["Overview", "«a»", "«b»", "«c»", "back to «b»", "back to «a»"]
    player.click("#visits button:nth-child(3)")
    assert player.find("#heading").text == "Sheet «b» pass 2: the correction of y"
    assert player.visible("#visits [aria-current=true]") == ["«b»"]


def test_playing_goes_on_at_the_chosen_speed_and_stops_at_the_end(player, board):
    # The test holds the clock: it notes each delay, and lets it pass by calling back.
    player.run("window.setTimeout = (action, delay) => { if (delay != 300) window.due = [action, delay]; return 1e6 }")
    player.click("#play")
    assert (player.slide, player.find("#play").accessible_name) == (1, "Pause")
    assert player.run("return due[1]") == pytest.approx(1000 * board.slides[1].seconds)
    player.click("#speed option[value='4']")
    player.run("due[0](); document.activeElement.blur()")
    assert (player.slide, player.run("return due[1]")) == (2, pytest.approx(250 * board.slides[2].seconds))
    player.press(" ")
    assert (player.slide, player.find("#play").accessible_name) == (2, "Play")
    player.go(len(board.slides) - 3)
    player.press(" ")
    player.run("due[0]()")
    assert (player.slide, player.find("#play").accessible_name) == (len(board.slides) - 1, "Play")


def test_the_address_keeps_the_step(player):
    player.go(11)
    player.wait_for("location.hash == '#12'")
    player.driver.refresh()
    assert player.slide == 11


def test_the_current_step_is_highlighted_and_later_ones_are_hidden(player, board):
    player.go(slide_with(board, "so BO is"))
    assert sorted(player.visible("#sheet text.now")) == ["B", "[ab]′"]
    assert player.visible("#sheet text.figure") == ["BO = −0.3714"]
    assert len(player.visible("#sheet .lines path.now")) == len(player.visible("#sheet .triangles path")) == 2
    assert player.visible("#sheet .tool") and player.find("#sheet").get_dom_attribute("data-tool") == "set square"
    assert not any("C" in text for text in player.visible("#sheet text"))
    colour = "return getComputedStyle([...document.querySelectorAll(arguments[0])].find(e => e.textContent == 'B'))"
    assert player.run(colour + ".color", ".sentence b") == player.run(colour + ".fill", "#sheet text")
    player.click("#next")
    assert "C" in player.visible("#sheet text.now") and "B" in player.visible("#sheet text.earlier")


def test_the_table_keeps_a_result_hidden_until_it_is_reached(player, board):
    reached = slide_with(board, "[cc.2]·z")
    player.go(reached - 1)
    assert "12.82" in player.find("#twin").text and "0.3209" not in player.find("#twin").text
    player.go(reached)
    assert "0.3209" in player.find("#twin").text and "1.168" not in player.find("#twin").text


def test_a_transfer_shows_its_source_and_lights_the_gauss_cells(player, board):
    player.go(slide_with(board, "take C₁C₁′ from sheet «b»"))
    assert player.find("#sheet-title").text == "Sheet «c»"
    assert player.find("#inset-caption").text == "In the dividers · Sheet «b»: C₁C₁′"
    assert "C₁′" in player.visible("#source text") and player.visible("#source .opened path")
    assert player.visible("#twin .lit") == ["12.82"] and "5.268" in player.visible("#twin .used")
    player.go(slide_with(board, "Read z"))
    assert player.find("#inset-caption").text == "The whole sheet"
    assert player.visible("#twin .lit") == ["0.3209"]


def test_pointing_at_a_mark_gives_its_value_once_it_is_drawn(player, board):
    player.go(slide_with(board, "Join O to [aa]"))
    player.mouse("mouseMoved", player.at(-64, 1))
    assert player.find("#tip").text == "[ab] = −6.5 (−65.0 mm)\n[ac] = −6.5 (−65.0 mm)"
    player.mouse("mouseMoved", player.at(0, 137.1))
    assert player.find("#tip").text == ""
    player.press(RIGHT)
    player.mouse("mouseMoved", player.at(0, 137))
    assert player.find("#tip").text == "BO = −0.3714 (−37.1 mm)"


def test_the_keyboard_reaches_every_mark(player, board):
    player.go(slide_with(board, "Join O to [aa]"))
    names = []
    for _ in range(4):
        player.press("m")
        names.append(player.find("#tip").text.split()[0])
    assert sorted(names) == ["AO", "[aa]", "[ab]", "[al]"]
    player.press(ESCAPE)
    assert player.find("#tip").text == ""


def test_zoom_and_pan(player, board):
    number = slide_with(board, "BB″ is [ac] times BO")
    player.go(number)
    scale, product = player.scale, board.slides[number].framing.focus
    place = player.at(*product)
    player.click("#zoom-in")
    assert player.scale == pytest.approx(1.5 * scale) and player.at(*product) == pytest.approx(place, abs=1)
    player.click("#zoom-out")
    assert player.scale == pytest.approx(scale)
    o = player.at(0, 100)
    player.mouse("mouseWheel", o, deltaX=0, deltaY=-200)
    player.wait_for(f"stage.easel.lens.scale > {1.5 * scale}")
    assert player.at(0, 100) == pytest.approx(o, abs=1)
    player.drag(o, 60, 30)
    assert player.at(0, 100) == pytest.approx({"x": o["x"] + 60, "y": o["y"] + 30}, abs=1)
    player.press(SHIFT + RIGHT)
    assert player.at(0, 100)["x"] < o["x"] + 30 and player.slide == number
    player.press("0")
    assert player.run("return stage.sheet.dots.every((dot) => stage.easel.shows(dot.at))")


def test_help_and_full_screen(player):
    player.click("#help")
    player.press(RIGHT)
    assert "Play or pause" in player.find("#keys").text and player.slide == 0
    player.click("#close")
    assert not player.find("#keys").is_displayed()
    player.click("#full-screen")
    player.wait_for("document.fullscreenElement")
    player.press("f")
    player.wait_for("!document.fullscreenElement")


def test_a_screen_reader_is_told_the_sheet_and_each_sentence(player, board):
    player.go(board.after_lesson)
    assert player.find("#sheet").accessible_name == "Sheet «a» the first pass, for x"
    assert player.find("#caption").get_dom_attribute("aria-live") == "polite"


def test_fingers_tap_and_pinch(opened, board):
    player = opened("weigel", PHONE)
    player.go(slide_with(board, "Join O to [aa]"))
    player.touch("touchStart", player.at(172, 4))
    player.touch("touchEnd")
    assert player.find("#tip").text == "[aa] = 17.5 (175.0 mm)"
    scale, one, other = player.scale, player.at(0, 50), player.at(50, 50)
    player.touch("touchStart", one, other)
    player.touch("touchMove", one, player.at(100, 50))
    player.touch("touchEnd")
    player.wait_for(f"stage.easel.lens.scale > {scale}")
    assert player.scale == pytest.approx(2 * scale, rel=0.05)


def test_hostile_titles_and_names_stay_text(opened, tmp_path):
    problem = replace(CASES["one unknown"][0](), title=HOSTILE, unknowns=(HOSTILE,))
    board = writer_of(problem).storyboard
    player = opened(written(board, tmp_path))
    assert player.driver.title == player.find("h1").get_property("textContent") == board.title
    assert board.title.startswith("</script><script>")
    player.run("story.slides.forEach((_, slide) => go(slide))")
    player.go(slide_with(board, "Read " + HOSTILE))
    assert HOSTILE in player.visible(".sentence b") and HOSTILE in player.visible("#twin th")
    player.press("mle")
    player.wait_for("liveView")
    assert player.visible("#answer tbody th") == [HOSTILE]
    player.click("#as-text")
    assert player.find("#problem-text").get_property("value").endswith("\n3*x1 - 2 = 0\n")
    assert player.run("return [window.attacked, document.scripts.length, document.images.length]") == [None, 2, 0]
