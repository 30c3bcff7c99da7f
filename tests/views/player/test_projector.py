"""Every step on a projector and on a phone; motion; accessibility; and Firefox."""

import pytest
from views.player.browsers import AXE, PHONE, PROJECTOR, RIGHT, missing, start_firefox
from views.player.stories import slide_with, story, words

_WALK = """
const [faults, isProjector] = [[], innerWidth > 1300];
const drawn = (selector) => [...document.querySelectorAll(selector)].filter((each) => each.getClientRects().length);
for (let slide = 0; slide < story.slides.length; slide++) {
  go(slide);
  for (const element of drawn("#caption, footer, #chapter, #stage, #card")) {
    const box = element.getBoundingClientRect();
    if (box.right > innerWidth || box.bottom > innerHeight) faults.push([slide, element.id, "outside"]);
  }
  for (const element of drawn("#twin, #card")) {
    if (element.scrollWidth > element.clientWidth + 1) faults.push([slide, element.id, "clipped"]);
  }
  if (!isProjector) continue;
  for (const element of drawn(".sheet text, .sentence, .figures, .prose > p:not(.note), .equations")) {
    // The numbers on a tool are enlarged with the sheet.
    const size = parseFloat(getComputedStyle(element).fontSize) * (element.getScreenCTM?.().a ?? 1);
    if (size < 20) faults.push([slide, element.textContent, "small"]);
  }
  const figures = story.slides[slide].framing?.figures ?? [];
  if (figures.length == 1 && drawn("#sheet text.figure").length != 1) faults.push([slide, "no figure"]);
  const boxes = drawn("#sheet text").map((text) => text.getBoundingClientRect());
  const cover = (one, other) =>
    one.left + 2 < other.right && other.left + 2 < one.right && Math.abs(one.y - other.y) < 18;
  if (boxes.some((one, at) => boxes.slice(0, at).some((other) => cover(one, other)))) faults.push([slide, "overlap"]);
}
return faults;
"""


@pytest.mark.parametrize(
    ("name", "size"),
    [("weigel", PROJECTOR), ("points", PHONE), ("network", PHONE[::-1]), ("unsymmetric", PROJECTOR)],
)
def test_every_step_fits_and_can_be_read(opened, name, size):
    assert opened(name, size).run(_WALK) == []


def test_a_wide_table_hides_whole_columns_and_says_so(opened):
    player = opened("nine", PHONE)
    player.go(slide_with(story("nine"), "then level, and read"))
    assert player.run("return byId('twin').scrollWidth - byId('twin').clientWidth") <= 1
    assert player.visible("#twin .lit") and player.visible("#columns-hidden")


def test_a_single_product_is_never_short_on_the_screen(opened):
    player, shortest = opened("weigel"), []
    for number, slide in enumerate(story("weigel").slides):
        if len(slide.found) == 1 and slide.group.action.name in ("MULTIPLY", "TERM"):
            length = abs(slide.found[0].measure.millimetres)
            shortest.append((length, length * player.run("go(arguments[0]); return stage.easel.lens.scale", number)))
    assert min(shortest)[0] < 3 and min(pixels for _, pixels in shortest) > 35


@pytest.mark.parametrize(("motion", "moves"), [("no-preference", True), ("reduce", False)])
def test_lines_grow_and_dividers_travel_unless_motion_is_reduced(opened, motion, moves):
    board, player = story("weigel"), opened("weigel", motion=motion)
    step = "go(arguments[0] - 1); go(arguments[0]); return document.querySelectorAll(arguments[1]).length"
    assert player.run(step, slide_with(board, "take C₁C₁′ from sheet «b»"), "#air .tool") == moves
    assert player.run(step, slide_with(board, "so BO is"), "#sheet .lines .now") == (0 if moves else 2)
    player.wait_for("!document.querySelector('.moving')")
    assert len(player.visible("#sheet .lines .now")) == 2 and not player.visible("#air .tool")


@pytest.mark.parametrize("size", [PROJECTOR, PHONE])
def test_axe_finds_nothing_serious(opened, size):
    if not AXE.exists():
        missing("axe-core, which .ci/check-player installs")
    player, board = opened("points", size), story("points")
    player.run(AXE.read_text("utf-8"))
    states = ["go(2)", f"go({slide_with(board, 'To eliminate')})", "toggleStepList()", "location.hash = 'explore'"]
    for state in states:
        player.run(state)
        assert player.serious_faults() == []


def test_notes_end_on_a_whole_line(opened):
    for size in (PROJECTOR, PHONE):
        player = opened("rescaled", size)
        player.go(story("rescaled").after_lesson)
        player.run("byId('notes').append('\\nmore'.repeat(9))")
        player.wait_for("byId('notes').scrollHeight > byId('notes').clientHeight")
        (lines,) = player.each(
            "#notes", "e.getBoundingClientRect().height / parseFloat(getComputedStyle(e).lineHeight)"
        )
        assert lines >= 2 - 0.02 and lines == pytest.approx(round(lines), abs=0.02)


def test_an_embedded_player_lets_its_page_scroll(opened, page_of, tmp_path):
    source = f"{page_of('weigel').as_uri()}#{story('weigel').after_lesson + 3}"
    frame = f"<iframe src='{source}' width=1200 height=700></iframe><div style='height: 3000px'></div>"
    (tmp_path / "host.html").write_text(f"<!DOCTYPE html><link rel=icon href='data:,'>{frame}")
    host, on_sheet = opened(tmp_path / "host.html"), {"x": 300, "y": 300}
    host.mouse("mouseWheel", on_sheet, deltaX=0, deltaY=60)
    host.wait_for("scrollY == 60")
    host.touch("touchStart", on_sheet)
    for y in range(280, 140, -20):
        host.touch("touchMove", on_sheet | {"y": y})
    host.touch("touchEnd")
    host.wait_for("scrollY > 120")


def test_it_loads_steps_and_drags_in_firefox(page_of, workbench_in, tmp_path):
    board, address = story("points"), page_of("points").as_uri()
    with start_firefox(tmp_path) as firefox:
        firefox.navigate(address)
        assert firefox.find_element("id", "card-title").text == "The points"
        firefox.find_element("id", "card").send_keys("s" + RIGHT * 3)
        assert firefox.find_element("css selector", ".sentence").text == words(
            board.slides[board.after_lesson + 3].sentence
        )
        assert firefox.find_elements("css selector", "#sheet .lines path")
        firefox.navigate(address + "#explore")
        firefox.timeout.implicit = 10
        point = firefox.find_element("css selector", "[data-drag='Point 4']")
        slope = firefox.find_element("css selector", "[data-unknown=g]")
        assert float(slope.text) == pytest.approx(19 / 13)
        hand = firefox.actions.sequence("pointer", "mouse", {"pointerType": "mouse"})
        hand.pointer_move(0, 0, origin=point).pointer_down().pointer_move(
            0, 60, origin="pointer"
        ).pointer_up().perform()
        assert float(slope.text) < 1.4
        firefox.navigate(workbench_in("de").as_uri())
        table = firefox.find_element("css selector", "[data-table]")
        table.clear()
        table.send_keys("Jahr;Pegel\n1900;5,5\n1950;5\n2000;3")
        firefox.refresh()
        assert firefox.find_element("css selector", "[data-unknown=b1]").text == "-0,025"
