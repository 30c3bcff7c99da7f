import numpy as np
import pytest
from page_checks import text_faults
from problems import JORDAN, random_normal_equations, tenths

from weigel_graphic import InputError, solve
from weigel_graphic.drawing.display import Layer, Page, Stroke, Text
from weigel_graphic.drawing.style import LABEL_TYPE, PENS
from weigel_graphic.drawing.typeset import SMALLEST_SIZE
from weigel_graphic.geometry.paper import PAPERS
from weigel_graphic.views.pages.document import Document
from weigel_graphic.views.pages.options import PageOptions

RANDOM = np.random.default_rng(11)
KINDS = {
    "euclid": ((JORDAN,), {"tools": "euclid"}),
    "pencil": (random_normal_equations(2, 5), {"instrument": "pencil", "paper": "letter"}),
    "wall": ((JORDAN,), {"paper": "A0"}),
    "sums": (
        (tenths(RANDOM, 5, 3), tenths(RANDOM, 5)),
        {"form_sums": True, "approximate_values": True, "functions": {"f": "x - y"}},
    ),
    "unsymmetric": ((tenths(RANDOM, 4, 4), tenths(RANDOM, 4)), {}),
    "indefinite": (("y = 1\nx = 2",), {"kind": "normal"}),
    "constraints": ((tenths(RANDOM, 5, 3), tenths(RANDOM, 5)), {"constraints": ["x + y = 1"]}),
    "conditions": ((tenths(RANDOM, 2, 5), tenths(RANDOM, 2)), {"form_sums": True}),
    "change": (([[f"1/{row + column + 1}" for column in range(6)] for row in range(6)], [1] * 6), {}),
    "arcs at the edge": (
        ([[f"1/{row + column + 1}" for column in range(5)] for row in range(5)], [1] * 5),
        {"tools": "euclid"},
    ),
    "nothing to find": (("2x + y = 0\nx + 2y = 0",), {}),
    "long names": (
        ([[2, 1], [1, 3]], [1, 1]),
        {"names": ["a_very_long_name_" * 3, "Höhe"], "title": "$x^2$ <b> \\ " * 12},
    ),
    "network": (("dokulil",), {}),
}


def pages_of(solution, **options):
    document = Document(solution._outcome, PageOptions(**options))
    return document, list(document.pages())


def texts(page):
    return [item.text for item in page.items if isinstance(item, Text)]


def extent(page):
    return np.ptp([step.point for step in page.steps if step.shape == "point"], axis=0)


def assert_readable(pages):
    assert [fault for page in pages for fault in text_faults(page)] == []
    assert [text for page in pages for text in texts(page) if "without room" in text or "fits no page" in text] == []
    assert min(item.font.size for page in pages for item in page.items if isinstance(item, Text)) >= SMALLEST_SIZE
    for page in pages:
        for step in page.steps:
            if step.shape == "point" and step.role != "compass":
                x, y = np.add(step.coordinates, page.origin)
                assert page.area.left < x < page.area.right and page.area.bottom < y < page.area.top


def test_the_check_itself_sees_faults():
    label = Text(50, 50, "[aa]", LABEL_TYPE, "#000000")
    line = Stroke([[(40, 51), (70, 51)]], PENS["ray"], Layer.LINE)
    assert len(text_faults(Page(PAPERS[0], "", [label, label._replace(y=49), label._replace(x=296), line]))) == 4


@pytest.mark.parametrize("paper", ["A4", "A3"])
@pytest.mark.parametrize("size", [1, 3, 6, 9])
def test_sheets_are_lettered_clearly_and_fill_the_paper(size, paper):
    _, pages = pages_of(solve(*random_normal_equations(size, size), paper=paper))
    assert_readable(pages)
    sheets = [page for page in pages if page.steps and page.bookmark[0] == "The sheets, with the first pass"]
    assert len({page.title for page in sheets}) == size
    for page in sheets:
        lettered = " ".join(texts(page))
        assert all(
            step.name in lettered for step in page.steps if step.role in ("laid", "pivot", "mark", "foot", "answer")
        )
    assert max(extent(page)[0] / page.area.width for page in sheets) > 0.4
    # The next round o may be 2.5 times as large, and half of OA is kept free above O.
    assert max(extent(page)[1] / page.area.height for page in sheets) > 1 / 2.5 / 1.5


@pytest.mark.parametrize("lang", ["en", "de"])
@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_of_page(kind, lang):
    arguments, options = KINDS[kind]
    assert_readable(pages_of(solve(*arguments, **options), lang=lang)[1])


def test_a_sheet_of_sums_is_low_enough_for_the_wide_layout():
    solution = solve(*random_normal_equations(1, 12))
    document = Document(solution._outcome, PageOptions(sheets="1"))
    sums = [page for _, pages in document.chapters for page in pages if page.title == "Sums on a line"]
    assert sums
    assert all(page.bounds.height < PAPERS[0].layouts[1].drawing.height for page in sums)


def test_roles_differ_in_black_and_white():
    looks = [(pen.width, pen.dashes) for pen in PENS.values()]
    assert len(set(looks)) == len(looks)


def test_further_passes_and_weights_are_drawn_on_request():
    solution = solve(JORDAN)
    count = len(solution.passes)

    def stages(**options):
        document = Document(solution._outcome, PageOptions(**options))
        return {(page.stage.task, page.stage.number) for page in document.sheets}

    assert {("pass", 2), ("weights", 1)} <= stages() and ("pass", 3) not in stages()
    assert ("pass", count) in stages(draw_passes=count)
    assert {("pass", count), ("weights", 2)} <= stages(full=True)


def test_a_large_problem_says_what_was_left_out_and_how_to_get_it():
    solution = solve(*random_normal_equations(0, 32, extra=100))
    document, pages = pages_of(solution)
    assert_readable(pages)
    assert "6 of the 32 sheets are drawn" in document.omissions[0] and "--sheets" in document.omissions[0]
    assert "--full draws them" in " ".join(texts(pages[1]))
    assert {page.title for page in pages_of(solution, sheets="17")[1] if page.older} == {"Sheet «17»"}
    with pytest.raises(InputError, match="sheets 1 to 32"):
        pages_of(solution, sheets="33")
