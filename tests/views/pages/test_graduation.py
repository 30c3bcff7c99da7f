"""The graduation and the dimensions of every kind of sheet, measured on the page."""

import re

import numpy as np
import pytest

from weigel_graphic import solve
from weigel_graphic.drawing import style
from weigel_graphic.drawing.display import Fill, Stroke, Text
from weigel_graphic.drawing.typeset import box_of
from weigel_graphic.views.pages.document import Document
from weigel_graphic.views.pages.options import PageOptions

# Of Jordan's sheets: «b» and «c» in the first pass, «b» in the second, and the weights of «a».
SHEETS = (1, 2, 4, 6)


@pytest.fixture(scope="module")
def drawn():
    solution = solve("jordan")
    document = Document(solution._outcome, PageOptions())
    first, second = (each["reading"] for each in solution.passes[:2])
    values = [{"y": first["y"]}, {"z": first["z"]}, {"δy": second["y"]}]
    values.append({"[αα]": 0.09353, "[αβ]": 0.05186, "[αγ]": 0.04610})
    return [(document.sheets[at].build(document.binding, 1, 1), each) for at, each in zip(SHEETS, values, strict=True)]


def readings(page):
    """Each with its name, the place of O, and the height of its end."""
    names = {step.id: step.name for step in page.steps}
    spans = (item for item in page.items if isinstance(item, Stroke) and item.pen == style.PENS["reading"])
    return [(names[span.step], span.paths[0][0], span.paths[0][1][1]) for span in spans if span.step is not None]


def green(page, kind):
    return [item for item in page.items if isinstance(item, kind) and item.colour == style.GREEN and item.step is None]


def fine_paths(page):
    strokes = (item for item in page.items if isinstance(item, Stroke) and item.pen[:2] == (style.GREEN, style.FINE))
    return [path for stroke in strokes for path in stroke.paths]


def number(text):
    return float(text.replace("−", "-"))


def test_each_answer_lies_between_numerals_that_give_its_value(drawn):
    for page, values in drawn:
        ticks = [a[1] for a, b in fine_paths(page) if b[0] - a[0] == pytest.approx(2.2)]
        numerals = {
            min(ticks, key=lambda tick, text=text: abs(tick - text.y)): number(text.text)
            for text in green(page, Text)
            if re.fullmatch(r"−?[\d.]+", text.text)
        }
        line = np.polyfit(list(numerals), list(numerals.values()), 1)
        assert np.polyval(line, list(numerals)) == pytest.approx(list(numerals.values()))
        for name, (_, zero), end in readings(page):
            assert np.polyval(line, [zero, end]) == pytest.approx([0, values[name]], abs=0.15 * line[0])
            assert set(sorted(ticks, key=lambda tick, end=end: abs(tick - end))[:2]) <= {*numerals, zero}


def test_the_arrow_of_the_positive_sense_points_up_and_leaves_the_answer_its_letter(drawn):
    for page, _ in drawn:
        x = readings(page)[0][1][0]
        ((tip, back, _),) = (fill.outline for fill in green(page, Fill) if fill.outline[0][0] == x)
        (sense,) = (text for text in green(page, Text) if text.text.startswith("+"))
        assert tip[1] > back[1] and box_of(sense).grown(2).holds(tip)
    assert [text.text for text in green(drawn[0][0], Text) if text.text.startswith("+")] == ["+"]


def test_a_dimension_spans_and_states_what_was_read(drawn):
    for page, values in drawn:
        texts = [text.text for text in green(page, Text)]
        shafts = [(a[1], b[1]) for a, b in fine_paths(page) if a[0] == b[0]]
        assert len(readings(page)) == len(values)
        for name, (_, zero), end in readings(page):
            (at,) = (at for at, text in enumerate(texts) if text.startswith(f"{name} = "))
            assert number(texts[at].split()[-1]) == pytest.approx(values[name], rel=2e-3)
            assert number(texts[at + 1].removesuffix(" mm")) == pytest.approx(end - zero, abs=0.051)
            assert pytest.approx((zero, end)) in shafts
