"""The live view in real Chromium. Its answers are held against numpy and against `weigel solve`."""

import numpy as np
import pytest
from views.player.browsers import ESCAPE, PHONE, RIGHT, SELECT_ALL, SHIFT, UP, written
from views.player.stories import story, writer_of

import weigel_graphic
from weigel_graphic.readers import read_text

KINDS = ["weigel", "one unknown", "zero coefficients", "nothing to solve", "unsymmetric", "indefinite", "constraints"]
KINDS += ["conditions", "network", "function", "changed unknowns", "rescaled", "some sheets", "points"]
# Moves every grip with Shift and an arrow, and gives how far it and the other marks then went.
_NUDGE_ALL = """
const values = () => [...document.querySelectorAll(".grip")].map((grip) => Number(grip.ariaValueNow));
return [...document.querySelectorAll(".grip")].map((grip, at) => {
  const before = values();
  for (let count = 0; count <= at % 3; count++) {
    grip.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight", shiftKey: true }));
  }
  return values().map((value, other) => (value - before[other]) / (Math.abs(value) + Math.abs(before[other]) || 1));
});
"""


def solved(equations):
    return pytest.approx(np.linalg.solve(equations[:, :-1], -equations[:, -1]), rel=1e-5, abs=1e-12)


def type_in(player, row, column, text):
    player.find(f"[data-coefficient='{row},{column}']").send_keys(SELECT_ALL + text)


def solved_from_text(player, folder):
    player.run("liveView.showAsText(); byId('text-dialog').close()")
    (folder / "changed.txt").write_text(player.find("#problem-text").get_property("value"), "utf-8")
    return weigel_graphic.solve(folder / "changed.txt").unknowns


def problem_page(text, folder):
    return written(writer_of(read_text(text, "problem.toml", None)).storyboard, folder)


@pytest.mark.parametrize("name", KINDS)
def test_the_answer_solves_the_users_equations_whichever_marks_move(opened, tmp_path, name):
    player, system = opened(name, fragment="#explore"), story(name).graphical.system
    given = np.column_stack([system.matrix.floats(), system.absolute.floats()])
    assert player.equations == pytest.approx(given, rel=1e-7)
    assert player.each("[data-unknown]", "e.dataset.unknown") == list(system.names)
    assert player.answer == solved(given)
    assert np.all(np.diag(player.run(_NUDGE_ALL)) > 0)
    changed = player.equations
    assert np.all(changed != given) and player.answer == solved(changed)
    assert np.array(player.visible("[data-check]"), dtype=float) == solved(changed)
    assert solved_from_text(player, tmp_path) == pytest.approx(
        dict(zip(system.names, player.answer, strict=True)), rel=1e-5
    )


def test_a_mark_that_mixes_coefficients_moves_alone(opened, tmp_path):
    player = opened("calendar years", fragment="#explore")
    assert player.answer == pytest.approx(story("calendar years").graphical.estimate.unknowns, rel=1e-6)
    assert player.equations[2, 2] == pytest.approx(
        story("calendar years").graphical.system.matrix.floats()[2, 2], rel=1e-14
    )
    movements = np.array(player.run(_NUDGE_ALL))
    assert np.all(np.diag(movements) > 0) and np.abs(movements - np.diag(np.diag(movements))).max() < 1e-9
    assert list(solved_from_text(player, tmp_path).values()) == pytest.approx(player.answer, rel=1e-3)


def test_the_answer_is_read_from_the_replayed_points(opened):
    player = opened("weigel", fragment="#explore")
    check = player.visible("[data-check]")
    player.run(
        "liveView.sheets.protocol.steps.find(([operation]) => operation == 'set off')[2][0] = 1; liveView.update()"
    )
    assert player.visible("[data-check]") == check and player.answer != solved(player.equations)


def test_the_mouse_drags_a_grip_or_its_mark_and_reset_undoes_it(opened):
    player = opened("weigel", fragment="#explore")
    given, table = player.equations, player.visible("[data-mark]")
    player.drag(player.middle("[data-drag='[ab]']"), 20)
    x, y = player.run("return liveView.rack.all[0].easel.toWindow([liveView.sheets.pivots[0], 0])")
    player.drag({"x": x, "y": y}, -20)
    change = player.equations - given
    assert change[0, 1] == change[1, 0] == pytest.approx(-change[0, 0], abs=0.11) and change[0, 1] > 1
    assert np.count_nonzero(change) == 3 and player.answer == solved(player.equations)
    assert player.visible("[data-mark]")[4] != table[4]
    player.click("#reset")
    assert np.array_equal(player.equations, given) and player.visible("[data-mark]") == table


def test_a_finger_drags_on_a_phone(opened):
    player = opened("weigel", PHONE, "#explore")
    start = player.middle("[data-drag='[bl]']")
    player.touch("touchStart", start)
    player.touch("touchMove", {"x": start["x"] + 40, "y": start["y"] + 25})
    player.touch("touchEnd")
    player.wait_for("liveView.given[1][3] > -13")
    assert player.answer == solved(player.equations)
    assert player.run("return byId('live').scrollWidth <= byId('live').clientWidth")


def test_typing_keeps_symmetry_and_refuses_what_is_no_number(opened):
    player = opened("zero coefficients", fragment="#explore")
    type_in(player, 1, 0, "−1,5")
    assert player.find("[data-coefficient='0,1']").get_property("value") == "-1.5"
    answer = player.answer
    assert answer == solved(np.array([[4, -1.5, 1, -1], [-1.5, 5, 0, 0], [1, 0, 3, -2]]))
    player.press("e")
    assert "not a number" in player.find("#verdict").text and player.answer == answer


def test_troubles_are_named_on_their_sheet(opened):
    player = opened("weigel", fragment="#explore")
    assert player.visible(".live-sheet strong") == ["", "", ""]
    type_in(player, 2, 2, "8")
    assert player.visible(".live-sheet strong")[2].startswith("[cc.2] is only ")
    assert "ill-conditioned" in player.find("#verdict").text
    type_in(player, 2, 2, "2")
    assert "changed sides" in player.find("#verdict").text


def test_a_line_that_is_dragged_off_the_sheet_comes_back_on_letting_go(opened):
    player = opened("weigel", fragment="#explore")
    start = player.middle("[data-drag='[al]']")
    end = {"x": 20, "y": start["y"]}
    player.mouse("mousePressed", start, button="left", clickCount=1)
    player.mouse("mouseMoved", end, button="left")
    assert "a line runs off" in player.find("#verdict").text
    player.mouse("mouseReleased", end, button="left", clickCount=1)
    assert player.run("return liveView.sheets.fits && liveView.rack.all.every((sheet) => sheet.isWhole)")


def test_reset_ends_a_drag(opened):
    player = opened("weigel", fragment="#explore")
    given, start = player.equations, player.middle("[data-drag='[ab]']")
    player.mouse("mousePressed", start, button="left", clickCount=1)
    player.mouse("mouseMoved", start | {"x": start["x"] + 20}, button="left")
    player.run("byId('reset').click()")
    player.mouse("mouseMoved", start | {"x": start["x"] + 40}, button="left")
    player.mouse("mouseReleased", start, button="left", clickCount=1)
    assert np.array_equal(player.equations, given)


def test_one_of_six_sheets_can_be_enlarged(opened):
    player = opened("some sheets", fragment="#explore")
    scale = "return liveView.rack.all[3].easel.lens.scale"
    before = player.run(scale)
    player.click(".live-sheet:nth-child(4) button")
    assert player.visible(".live-sheet figcaption span") == ["Sheet «d»"] and player.run(scale) > 2 * before
    player.press(ESCAPE)
    assert len(player.visible(".live-sheet")) == 6


def test_on_a_phone_nothing_covers_a_grip(opened):
    uncovered = """(e.scrollIntoView({block: "end"}), e.getBoundingClientRect())"""
    on_top = (
        f"(({{x, y, width, height}}) => document.elementFromPoint(x + width / 2, y + height / 2))({uncovered}) == e"
    )
    assert opened("weigel", PHONE, "#explore").each(".grip", on_top) == [True] * 9


def test_the_steps_say_that_they_show_other_numbers_and_the_address_keeps_both(opened):
    player = opened("weigel", fragment="#20")
    assert not player.visible("#other-data")
    player.press("e")
    player.wait_for("liveView")
    type_in(player, 0, 0, "19")
    player.click("#leave-live")
    player.wait_for("byId('live').hidden")
    player.driver.refresh()
    assert player.slide == 19 and "original numbers" in player.find("#other-data").text
    player.click("#enter-live")
    player.wait_for("liveView")
    assert player.equations[0, 0] == 19


def test_singular_equations_have_no_answer(opened):
    player = opened("nothing to solve", fragment="#explore")
    type_in(player, 1, 1, "0.25")
    assert player.visible("[data-unknown], [data-check]") == ["–"] * 4
    assert "[bb.1] is zero" in player.find("#verdict").text


@pytest.mark.parametrize("name", ["points", "calendar years"])
def test_a_dragged_point_moves_squares_sums_sheets_and_curve(opened, tmp_path, name):
    player = opened(name, fragment="#explore")

    def state():
        shapes = [player.each(each, "e.getAttribute('d')") for each in (".square", ".curve", ".live-sheet .lines path")]
        return [*shapes, player.equations.tolist(), player.answer, player.find("#squares").text]

    before = state()
    player.drag(player.middle("[data-drag='Point 4']"), -25, 50)
    player.press(UP + SHIFT + RIGHT)
    assert all(old != new for old, new in zip(before, state(), strict=True))
    assert list(solved_from_text(player, tmp_path).values()) == pytest.approx(player.answer, rel=1e-6)
    pvv = weigel_graphic.solve(tmp_path / "changed.txt").pvv
    assert float(player.find("#squares").text.split()[-1]) == pytest.approx(pvv, rel=1e-3)
    type_in(player, 0, 0, "9")
    assert "no longer come from the points" in player.find("#squares").text
    player.click("#reset")
    assert state() == before


@pytest.mark.parametrize("model", ['log(y) = a + b*sqrt(`t s`)"\nstdev = "u/y', "y ~ `t s` + u"])
def test_points_of_other_models_give_a_file_that_is_solved_alike(opened, tmp_path, model):
    text = f'model = "{model}"\n[data]\n"t s" = [0, 1, 2, 4, 5]\nu = [3, 1, 4, 1, 6]\ny = [1, 3, 4, 9, 11]\n'
    player = opened(problem_page(text, tmp_path), fragment="#explore")
    before = player.answer
    player.drag(player.middle("[data-drag='Point 2']"), 10, -40)
    # There the root has no value.
    player.drag(player.middle("[data-drag='Point 1']"), -30)
    assert player.answer != before
    assert list(solved_from_text(player, tmp_path).values()) == pytest.approx(player.answer, rel=1e-6)


def test_it_says_why_there_is_no_live_view_or_a_pivot_is_short(opened):
    assert "9 unknowns" in opened("nine", fragment="#explore").find("#live").text
    player = opened("changed unknowns", fragment="#explore")
    assert "ill-conditioned" in player.find("#verdict").text


def test_a_key_leads_to_the_live_view_and_back_to_the_same_step(opened):
    player = opened("weigel", fragment="#20")
    player.press("e")
    player.wait_for("!byId('live').hidden")
    assert player.driver.current_url.endswith("#explore") and not player.visible("footer")
    player.press(RIGHT + "e")
    player.wait_for("byId('live').hidden")
    assert player.slide == 19 and player.visible("#sheet text")
