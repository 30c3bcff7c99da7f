"""The brief document, the plate of anyone's problem, tiles, and single drawings."""

import io
import json
import math

import numpy as np
import pdfplumber
import pytest
import shapely
from page_checks import text_faults
from pdf_reading import MM, segments
from PIL import Image
from problems import JORDAN, WEIGELS_SCALES, random_normal_equations

from weigel_graphic import InputError, solve
from weigel_graphic.base.words import Words
from weigel_graphic.drawing import style
from weigel_graphic.drawing.display import Text
from weigel_graphic.views.plate.page import fit_plate

FIT = "a + b = 2.1\na + 2b = 2.9\na + 3b = 4.2\na + 4b = 4.8\na + 5b = 6.3\n"


@pytest.fixture(scope="module")
def weigels():
    return solve(JORDAN, scales=WEIGELS_SCALES, reading=1, passes=2)


def sizes(pdf):
    return [tuple(sorted((round(page.width * MM), round(page.height * MM)))) for page in pdf.pages]


def masked(page):
    """What the white margins of a tile hide, in millimetres."""
    white = (rect for rect in page.rects if rect["fill"] and tuple(rect["non_stroking_color"]) == (1, 1, 1))
    margins = (rect for rect in white if rect["width"] > page.width - 1 or rect["height"] > page.height - 1)
    return shapely.union_all([shapely.box(*(rect[edge] * MM for edge in ("x0", "y0", "x1", "y1"))) for rect in margins])


def test_brief_is_the_first_page_and_each_first_pass(weigel):
    assert weigel("solve", "jordan", "--brief", "--out", "brief.pdf").status == 0
    with pdfplumber.open("brief.pdf") as pdf:
        texts = [page.extract_text() for page in pdf.pages]
    assert len(texts) == 4 and "--brief" in texts[0]
    assert all(f"the first pass, for {name}" in text for name, text in zip("xyz", texts[1:], strict=True))


def test_tiles_join_cross_on_cross_into_the_true_sheet(weigels, tmp_path):
    weigels.save(tmp_path / "tiles.pdf", brief=True, sheets="1", tile="A4")
    with pdfplumber.open(tmp_path / "tiles.pdf") as pdf:
        assert set(sizes(pdf)) == {(210, 297)}
        tiles = [segments(page) for page in pdf.pages[1:]]
        masks = [masked(page) for page in pdf.pages[1:]]
        assert "row 2 of 2, column 2 of 2" in pdf.pages[-1].extract_text()

    def crosses(tile):
        bars = ((a + b) / 2 for a, b, pen in tile if pen == 0.15 and abs(b[0] - a[0] - 7) < 0.01)
        return np.array(list(bars))

    def outermost(tile, axis, sense):
        return sorted(crosses(tile), key=lambda cross: (round(-sense * cross[axis], 1), cross[1 - axis]))[:2]

    def shift(one, other, axis, sense):
        first, second = np.subtract(outermost(tiles[one], axis, sense), outermost(tiles[other], axis, -sense))
        assert first == pytest.approx(second, abs=0.01)
        return first

    shifts = [np.zeros(2), shift(0, 1, 0, 1), shift(0, 2, 1, -1), shift(0, 2, 1, -1) + shift(2, 3, 0, 1)]

    def extent(pen):
        """Of what this pen drew beside the legend, on the joined tiles."""
        lines = [
            (a + by, b + by) for tile, by in zip(tiles, shifts, strict=True) for a, b, width in tile if width == pen
        ]
        ends = [end for a, b in lines if a[1] != b[1] for end in (a, b)]
        return np.ptp(ends, axis=0)

    assert extent(style.PENS["reading"].width) == pytest.approx((0, 67.520), abs=0.01)
    # The pivot line runs from [aa] through O as far as the answer's height.
    assert extent(style.PENS["pivot line"].width) == pytest.approx((175 * 1.6752, 167.52), abs=0.02)
    # What shows of it on the four tiles is one piece.
    shown = [
        shapely.transform(shapely.LineString([a, b]) - mask, lambda points, by=by: points + by)
        for tile, mask, by in zip(tiles, masks, shifts, strict=True)
        for a, b, width in tile
        if width == style.PENS["pivot line"].width and a[1] != b[1]
    ]
    assert len(shown) > 1 and shapely.union_all(shapely.buffer(shown, 0.05)).geom_type == "Polygon"


def test_a_worksheet_can_be_tiled(weigel):
    done = weigel("worksheet", "jordan", "--paper", "A3", "--tile", "letter", "--out", "w.pdf")
    assert "Print on letter" in done.out
    with pdfplumber.open("w-solution.pdf") as pdf:
        assert set(sizes(pdf)) == {(216, 279)}


@pytest.mark.parametrize("size", [1, 4, 6])
def test_anyones_plate_is_clean_and_claims_no_reconstruction(size):
    matrix, absolute = random_normal_equations(size, size)
    solution = solve(matrix, absolute=absolute, ll=900)
    page = fit_plate(solution._outcome, None, Words()).build()
    text = " ".join(item.text for item in page.items if isinstance(item, Text))
    assert text_faults(page) == []
    assert text.count("Sheet «") == size and "The control" in text
    assert "econstruct" not in text and text.count("Weigel") == 1 and "without room" not in text


def test_a_plate_is_constructed_for_the_paper_that_is_named(weigel, tmp_path):
    (tmp_path / "fit.txt").write_text(FIT)
    done = weigel("solve", "fit.txt", "--plate", "--paper", "A3", "--out", "plate.pdf", "--json")
    record = json.loads(done.out)
    with pdfplumber.open("plate.pdf") as pdf:
        assert sizes(pdf) == [(297, 420)]
        upright = [math.dist(a, b) for a, b, _ in segments(pdf.pages[0]) if a[0] == b[0]]
    first = record["passes"][0]
    assert any(abs(length - 10 * first["reading"]["b"] * first["reading_scale"]) <= 0.05 for length in upright)
    assert record["unknowns"] == pytest.approx({"a": 0.97, "b": 1.03})


def test_a_figure_is_the_sheet_and_survives_a_tight_save(weigels):
    assert weigels.figure("b").get_size_inches() * 25.4 == pytest.approx((420, 297))

    def ink(figure, **options):
        stream = io.BytesIO()
        figure.savefig(stream, format="png", dpi=40, **options)
        with Image.open(stream) as image:
            return (255 - np.asarray(image.convert("L"), dtype=float)).sum()

    cropped = weigels.figure("y", cropped=True)
    assert ink(cropped, bbox_inches="tight") == pytest.approx(ink(cropped), rel=0.1)
    assert ink(weigels.figure(2, cropped=True)) == ink(cropped) != ink(weigels.figure("b:weights", cropped=True))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"drawing": "q"}, "Name a sheet .a, b, c."),
        ({"drawing": "a:7"}, "has no drawing 'a:7'"),
        ({"tile": "B5"}, "paper must be one of"),
        ({"brief": True, "plate": True}, "--brief and --plate"),
    ],
)
def test_what_cannot_be_drawn_is_refused(weigels, options, message, tmp_path):
    with pytest.raises(InputError, match=message):
        weigels.save(tmp_path / "x.pdf", **options)
    assert list(tmp_path.iterdir()) == []


def test_seven_unknowns_are_too_many_for_a_plate(tmp_path):
    with pytest.raises(InputError, match="up to 6 unknowns"):
        solve(np.eye(7), absolute=np.ones(7)).save(tmp_path / "x.pdf", plate=True)
