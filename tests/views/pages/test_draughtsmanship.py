"""What the written PDF promises to a reader with a ruler."""

import math
import re
import shutil
import subprocess

import numpy as np
import pdfplumber
import pytest
from pdf_reading import MM, labels, segments
from PIL import Image
from problems import JORDAN, WEIGELS_SCALES, random_normal_equations, tenths

from weigel_graphic import solve
from weigel_graphic.drawing import style
from weigel_graphic.drawing.display import Dot, Font, Page, Stroke, Text
from weigel_graphic.drawing.faces import by_file
from weigel_graphic.drawing.svg import svg_document
from weigel_graphic.geometry.paper import Paper
from weigel_graphic.views.pages.document import Document
from weigel_graphic.views.pages.options import PageOptions
from weigel_graphic.views.pages.sheet_page import SheetPage


def solved(matrix, absolute, **options):
    return solve(matrix, absolute=absolute, **options)


@pytest.fixture(scope="module")
def six(tmp_path_factory):
    solution, path = solved(*random_normal_equations(6, 6)), tmp_path_factory.mktemp("six") / "six.pdf"
    solution.save(path, sheets="1-2")
    with pdfplumber.open(path) as pdf:
        yield Document(solution._outcome, PageOptions(sheets="1-2")), pdf


@pytest.fixture(scope="module")
def two(tmp_path_factory):
    path = tmp_path_factory.mktemp("two") / "two.pdf"
    solved(*random_normal_equations(2, 2), ll=400).save(path, lang="en")
    with pdfplumber.open(path) as pdf:
        yield pdf


def test_every_product_in_the_check_is_named_on_the_drawing(six):
    document, pdf = six
    found = 0
    for planned, page in zip(document.planned, pdf.pages, strict=True):
        if isinstance(planned, SheetPage) and planned.is_first_pass:
            names = labels(page)
            for symbol, *_ in planned.notes(planned.scene()).check.rows:
                ends = re.fullmatch(r"([B-L][₀-₉]?)(\1[′″‴⁴⁵⁶])", symbol)
                if ends or "·" in symbol:
                    assert set(ends.groups() if ends else [symbol]) <= names
                    found += 1
    assert found == (21 + 5) + (15 + 4)


def test_both_drawings_in_a_double_check_are_named_on_the_drawing(six):
    document, pdf = six
    found = 0
    for planned, page in zip(document.planned[:7], pdf.pages, strict=False):
        if isinstance(planned, SheetPage):
            ends = re.findall(r"[B-L]₁?[′″‴⁴⁵⁶]", " ".join(planned.notes(planned.scene()).remarks))
            assert set(ends) <= labels(page)
            found += len(ends)
    assert found >= 4


def test_no_type_is_under_seven_points(six, two):
    assert min(char["size"] for page in (*six[1].pages[:4], *two.pages) for char in page.chars) >= 7


def test_a_detail_enlarges_by_the_ratio_that_it_states(six):
    document, checked = six[0], 0
    for number, planned in enumerate(document.planned[1:3]):
        items = planned.build(document.binding, number, 9).items
        ratios = [int(each.text.split()[-3]) for each in items if isinstance(each, Text) and "Detail" in each.text]
        frames = [each.paths for each in items if isinstance(each, Stroke) and each.pen == style.DETAIL]
        dots = [each for each in items if isinstance(each, Dot)]
        true = np.array([(each.x, each.y) for each in dots if each.step is not None])
        for ratio, (frame, _), marker in zip(ratios, frames[::2], frames[1::2], strict=True):
            frame, marker = np.array(frame), np.concatenate(marker)
            shown = np.array([(each.x, each.y) for each in dots if each.step is None])
            shown = shown[np.all((shown > frame.min(axis=0)) & (shown < frame.max(axis=0)), axis=1)]
            back = marker.min(axis=0) + (shown - frame.min(axis=0)) / ratio
            assert len(back) > 1 and np.abs(back[:, None] - true).max(axis=2).min(axis=1).max() < 1e-6
            checked += 1
    assert checked


def test_the_answer_can_be_read_on_the_graduation(tmp_path):
    solve(JORDAN, scales=WEIGELS_SCALES, reading=1).save(tmp_path / "b.pdf", drawing="b")
    with pdfplumber.open(tmp_path / "b.pdf") as pdf:
        lines, words = segments(pdf.pages[0]), pdf.pages[0].extract_words()
        height, text = pdf.pages[0].height, pdf.pages[0].extract_text()
        assert "+y" in labels(pdf.pages[0])
    ((o, answer, _),) = (line for line in lines if line[2] == style.PENS["reading"].width)
    ticks = [start[1] for start, end, _ in lines if math.dist(start, end) == pytest.approx(2.2, abs=0.01)]
    numerals = {
        min(ticks, key=lambda tick: abs(tick - (height - word["bottom"]) * MM - 1)): word["text"].replace("−", "-")
        for word in words
        if re.fullmatch(r"−?\d\.\d", word["text"]) and abs((word["x0"] + word["x1"]) / 2 * MM - o[0]) < 7
    }
    slope, zero = np.polyfit(list(numerals), [float(each) for each in numerals.values()], 1)
    assert len(numerals) > 8
    assert (slope * o[1] + zero, slope * answer[1] + zero) == pytest.approx((0, 1.1677), abs=1e-4)
    assert "y = 1.17" in text and "117 mm" in text and "Numeric check" not in text


def test_points_show_beyond_their_lines_and_leaders_are_bowed(six):
    document = six[0]
    items = document.planned[1].build(document.binding, 1, 9).items
    assert (
        min(each.radius for each in items if isinstance(each, Dot)) > max(pen.width for pen in style.PENS.values()) / 2
    )
    leaders = [np.array(each.paths[0]) for each in items if isinstance(each, Stroke) and each.pen == style.LEADER]
    assert leaders and all(math.dist(path[4], (path[0] + path[-1]) / 2) > 0.3 for path in leaders)


def test_symbols_are_italic_and_words_digits_and_brackets_upright():
    def italic(text, face="book"):
        return [stretch for file, stretch in by_file(text, face) if file == "italic"]

    assert italic("[bb.1]", "math") == ["bb"]
    assert italic("A sum from a mark, 3 m or 5 mm, to A and O₁: δx = [ab]·y") == ["A", "O", "δx", "ab", "y"]


def test_the_bar_is_only_on_true_scale_pages(two):
    assert ["if printed at actual size" in page.extract_text() for page in two.pages] == [
        0 < number < len(two.pages) - 1 for number in range(len(two.pages))
    ]


def test_it_has_bookmarks_and_no_date(two):
    titles = [title for _, title, *_ in two.doc.get_outlines()]
    assert titles[0] == "The problem and the answer" and "Sheet «b», the first pass, for y" in titles
    assert two.metadata.keys() == {"Title", "Creator", "Producer"}


def test_the_first_page_explains_and_answers(two):
    text = two.pages[0].extract_text()
    assert all(words in text for words in ("The problem", "The answer", "Gauss's brackets", "meet in the answer"))


@pytest.mark.parametrize("seed", [1, 4, 9])
@pytest.mark.parametrize("kind", ["normal", "observations", "conditions"])
def test_every_figure_has_a_page_to_itself(kind, seed):
    random = np.random.default_rng(seed)
    shape = (2, 5) if kind == "conditions" else (3 + 2 * seed**2 % 150, 2)
    if kind == "normal":
        solution = solved(*random_normal_equations(seed, 2), ll=500)
    else:
        solution = solved(tenths(random, *shape), tenths(random, shape[0]))
    document = Document(solution._outcome, PageOptions(lang="de" if seed % 2 else "en"))
    pages = [page for page in document.planned if isinstance(page, SheetPage)]
    drawn = sorted({(page.stage.task, page.stage.number, page.sheet) for page in pages})
    assert drawn == [
        ("control", 1, 0),
        *(("pass", number, sheet) for number in (1, 2) for sheet in (0, 1)),
        ("sums", 1, 0),
        *(("weights", 1, sheet) for sheet in (0, 1)),
    ]


def test_a_plan_and_an_error_figure_have_pages_of_their_own():
    outcome = solve("dokulil")._outcome
    assert {"Plan", "Error figure"} <= {name for name, _ in Document(outcome, PageOptions()).contents}
    report = Document(outcome, PageOptions(report=True))
    assert len(list(report.pages())) >= 3 and not any(isinstance(page, SheetPage) for page in report.planned)


@pytest.mark.parametrize("program", ["rsvg-convert", "inkscape"])
def test_bold_and_italic_survive_where_embedded_fonts_are_ignored(program, tmp_path):
    if not shutil.which(program):
        pytest.skip(f"{program} is not installed")
    fonts = [Font(8), Font(8).bold, Font(8, "book"), Font(8, "book").bold, Font(8, "math")]
    texts = [Text(2, 52 - 12 * row, "IIIIIIII", font, "#000000") for row, font in enumerate(fonts)]
    (tmp_path / "text.svg").write_text(svg_document(Page(Paper("", 60, 60), "", texts)), "utf-8")
    subprocess.run([program, "text.svg", "-w", "600", "-o", "text.png"], cwd=tmp_path, check=True, capture_output=True)
    with Image.open(tmp_path / "text.png") as image:
        sans, sans_bold, book, book_bold, italic = np.split(255 - np.asarray(image.convert("L"), dtype=float), 5)

    def lean(ink):
        """By how many millimetres the stems lie further right 3 mm higher up."""
        return (np.average(range(600), weights=ink[38]) - np.average(range(600), weights=ink[68])) / 10

    assert sans_bold.sum() > 1.25 * sans.sum() > 0 and book_bold.sum() > 1.25 * book.sum() > 0
    assert abs(lean(book)) < 0.1 and lean(italic) > 0.5
