"""The plate holds the whole adjustment, true to scale."""

import math

import pdfplumber
import pytest
from page_checks import text_faults

from weigel_graphic.base.words import LANGUAGES, Words
from weigel_graphic.demonstration.plate_alone import original_of, plate_alone
from weigel_graphic.demonstration.problem import source_of
from weigel_graphic.drawing.display import MM_PER_POINT, Dot, Text
from weigel_graphic.examples.notes import example_named
from weigel_graphic.geometry.paper import paper_named
from weigel_graphic.views.plate.page import PlateFitError, fit_plate


def plate_of(outcome, audit, say, paper=None):
    return fit_plate(outcome, original_of(audit, say), say, paper)


def lettering(page):
    return " ".join(item.text for item in page.items if isinstance(item, Text))


@pytest.mark.parametrize("language", LANGUAGES)
def test_a1_is_the_smallest_paper_that_holds_it(audited, language):
    assert plate_of(*audited("jordan", language), Words(language)).paper.name == "A1"
    with pytest.raises(PlateFitError, match="does not fit A2: it needs A1"):
        plate_of(*audited("jordan", language), Words(language), paper_named("A2"))


def test_it_has_both_passes_the_weights_the_sums_and_the_control(audited):
    plate = plate_of(*audited("jordan"), Words())
    tasks = [{(step.stage.task, step.stage.number) for step in part.scene.steps} for part, _ in plate.placed]
    sheet = {("coefficients", 1), ("pass", 1), ("pass", 2), ("weights", 1)}
    assert tasks == [sheet, sheet, sheet, {("control", 1)}, {("sums", 1)}]
    text = lettering(plate.build())
    for expected in ("x = 0.68", "δy = −0.0023", "[γγ] = 0.078", "[pδδ] = 84.34", "1.1677", "A reconstruction"):
        assert expected in text
    assert "without room" not in text


def test_every_point_is_where_the_protocol_has_it(audited):
    plate = plate_of(*audited("jordan"), Words())
    dots = {item.step: (item.x, item.y) for item in plate.build().items if isinstance(item, Dot)}
    expected = {
        step.id: pytest.approx((x + step.coordinates[0], y + step.coordinates[1]), abs=1e-9)
        for part, (x, y) in plate.placed
        for step in part.scene.steps
        if step.id in dots
    }
    assert len(dots) > 100
    assert dots == expected
    assert all(
        plate.area.left < x < plate.area.right and plate.area.bottom < y < plate.area.top for x, y in dots.values()
    )


def test_the_unknowns_can_be_measured_on_the_pdf(weigel):
    assert weigel("demo", "--plate")[0] == 0
    with pdfplumber.open("jordan-plate.pdf") as document:
        (page,) = document.pages
        assert (page.width * MM_PER_POINT, page.height * MM_PER_POINT) == pytest.approx((841, 594), abs=0.01)
        upright = [line["height"] * MM_PER_POINT for line in page.lines if line["width"] < 1e-6]
    # x, y, z and [αα], at 100 and 1000 mm a unit
    for length in (67.520, 116.770, 32.092, 93.528):
        assert any(math.isclose(each, length, abs_tol=0.002) for each in upright)


@pytest.mark.parametrize(
    "given", [{"passes": 1}, {"digits": 12}, {"tools": "euclid"}, {"instrument": "exact"}, {"paper": "A4"}], ids=str
)
def test_other_settings_give_a_clean_plate_that_says_so(audited, given):
    page = plate_of(*audited("jordan", **given), Words()).build()
    assert text_faults(page) == []
    assert "settings were changed" in lettering(page)


@pytest.mark.parametrize("paper", ["A2", "A3", "tabloid"])
def test_for_smaller_paper_it_is_constructed_anew_and_reads_the_same(paper):
    example = example_named("jordan")
    outcome, plate = plate_alone(example, source_of(example), Words(), paper_named(paper), may_reduce=True)
    assert (plate.paper.name, text_faults(plate.build())) == (paper, [])
    assert outcome.graphical.construction.scales["k"] < 1
    assert outcome.graphical.estimate.unknowns == pytest.approx([0.6752, 1.1677, 0.3209], abs=1e-12)
