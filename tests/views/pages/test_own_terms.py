"""A reader's own numbers and words on the pages, and nothing cut short without a word."""

import re

import numpy as np
import pytest
from page_checks import text_faults
from problems import random_normal_equations

from weigel_graphic import fit, solve
from weigel_graphic.api.adjusting import adjust
from weigel_graphic.base.words import Words
from weigel_graphic.drawing import style
from weigel_graphic.drawing.display import Dot, Text
from weigel_graphic.drawing.faces import by_file, drawable
from weigel_graphic.method.settings import Settings
from weigel_graphic.story.moves import Action
from weigel_graphic.views.pages.document import Document
from weigel_graphic.views.pages.options import PageOptions
from weigel_graphic.views.pages.sheet_page import SheetPage
from weigel_graphic.views.plate.page import fit_plate

# By hand: the line is 100.7 + 0.375·t, which is 115.7 at 40.
POINTS = {"temperature": [20, 30, 40, 50, 70], "resistance": [108.3, 111.75, 115.8, 119.45, 126.95]}
PINNED = {"temperature": 40, "resistance": 110}


def texts(page):
    return [item.text for item in page.items if isinstance(item, Text)]


def number(text):
    return float(text.replace("−", "-"))


def built(document, planned):
    return planned.build(document.binding, 1, 1)


@pytest.fixture(scope="module")
def line():
    return Document(fit(POINTS, reduce=PINNED)._outcome, PageOptions())


def test_a_ruler_and_the_stated_scales_give_the_sums_of_the_data(line):
    sheet = line.sheets[0]
    page, scales = built(line, sheet), {row[0]: number(row[2]) for row in sheet.notes(sheet.scene()).check.rows}
    names = {step.id: step.name for step in page.steps}
    marks = {
        names[dot.step]: dot.x - page.origin[0] for dot in page.items if isinstance(dot, Dot) and dot.step in names
    }
    t, rest = np.subtract(POINTS["temperature"], 40), np.subtract(110, POINTS["resistance"])
    expected = {"[aa]": 5, "[ab]": t.sum(), "[al]": rest.sum()}
    assert {name: marks[name] / scales[name] for name in expected} == pytest.approx(expected)


def test_the_graduation_has_the_round_value_in_it_and_a_line_leads_to_the_intercept(line):
    page = built(line, line.sheets[0])
    green = [item for item in page.items if isinstance(item, Text) and item.colour == style.GREEN]
    numerals = [
        (each.y + 0.36 * each.font.size, number(each.text)) for each in green if re.fullmatch(r"[\d.]+", each.text)
    ]
    (answer,) = (step.point[1] + page.origin[1] for step in page.steps if step.role == "answer")
    assert np.polyval(np.polyfit(*zip(*numerals, strict=True), 1), answer) == pytest.approx(115.7, abs=0.1)
    (intercept,) = re.findall(
        r"b₀ = \(resistance at 40\) − 40·b₁ = .*? = ([\d.]+)".replace(" ", r"\s"), " ".join(each.text for each in green)
    )
    assert number(intercept) == pytest.approx(100.7, abs=0.1)


def test_no_page_has_a_star_or_a_ring(line):
    typed = solve("5x + 300y = 7\n300x + 29000y = 610")._outcome
    assert typed.graphical.construction.arrangement.is_rescaled
    pages = [*line.pages(), *Document(typed, PageOptions()).pages(), fit_plate(typed, None, Words()).build()]
    assert [text for page in pages for text in texts(page) if re.search(r"[*°]|\bb[01]\b", text)] == []
    assert [fault for page in pages for fault in text_faults(page)] == []


def test_one_graduation_serves_only_weights_of_one_scale(line):
    scales = [{each.scale for each in page.scene().measures(Action.READ)} for page in line.sheets]
    assert max(map(len, scales)) == 1
    assert sum(page.stage.task == "weights" for page in line.sheets) == 3


def test_marks_that_coincide_at_different_scales_are_not_called_equal():
    problem = solve("4x + 2y + 200z = 3\n2x + 4y = 1\n200x + 40000z = 70")._outcome.graphical.problem
    document = Document(adjust(problem, Settings(arrange="x:100,y:100,z")), PageOptions())
    assert "[ab], [ac]" in texts(built(document, document.sheets[0]))


def test_column_titles_are_upright_in_a_label():
    assert [words for file, words in by_file("δ(load at 50)", "math") if file == "italic"] == ["δ"]


def test_nine_unknowns_name_every_product_and_keep_every_row_of_the_check():
    document = Document(solve(*random_normal_equations(3, 9))._outcome, PageOptions(sheets="1"))
    planned, named = document.planned, set()
    for place, sheet in enumerate(planned):
        if isinstance(sheet, SheetPage) and sheet.is_first_pass:
            page, scene = built(document, sheet), sheet.scene()
            lettered = {name for text in texts(page) for name in re.split(r", ?| = ?", text)}
            named |= {move.name for move in scene.doing(Action.MULTIPLY) if move.via.name in lettered}
            with_table = built(document, planned[place + 1]) if sheet.check_follows else page
            (header,) = (item for item in with_table.items if isinstance(item, Text) and item.text == "length")
            column = [item.text for item in with_table.items if isinstance(item, Text) and item.x == header.x]
            assert {row[0] for row in sheet.notes(scene).check.rows} <= set(column)
    assert len(named) == 45


def test_a_figure_of_zeros_becomes_a_line():
    document = Document(solve("3.1x = 1.07\n2y = 0", kind="normal")._outcome, PageOptions())
    drawn = [
        (page.stage.task, page.stage.number, page.sheet) for page in document.planned if isinstance(page, SheetPage)
    ]
    assert ("pass", 2, 0) in drawn and ("pass", 2, 1) not in drawn
    assert "every length would be zero: Sheet «b», pass 2" in " ".join(texts(next(document.pages())))


def test_an_overlong_title_is_cut_short():
    title = "very long " * 300 + "title"
    document = Document(fit({"t": POINTS["temperature"], title: POINTS["resistance"]})._outcome, PageOptions())
    first, second, third = (built(document, page) for page in document.planned[:3])
    assert len("".join(texts(first))) < 4000 and "The answer" in texts(first)
    assert second.title == "From the points to the sums" and third.steps


@pytest.mark.parametrize("title", ["الطول", "אורך", "長さ"])
def test_a_script_that_cannot_be_set_gets_a_note(title):
    document = Document(
        fit({title: POINTS["temperature"], "y": POINTS["resistance"]})._outcome, PageOptions(brief=True)
    )
    assert "they are shown as �" in " ".join(texts(next(document.pages())))
    assert set(drawable(title, "sans")) == {"�"}
