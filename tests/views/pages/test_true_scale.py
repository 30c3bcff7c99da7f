"""A length on paper is the length in the protocol."""

import math
import re
from xml.etree import ElementTree

import numpy as np
import pdfplumber
import pytest
from pdf_reading import MM, segments
from PIL import Image
from problems import JORDAN, WEIGELS_SCALES

from weigel_graphic import InputError, solve

# For each sheet: the pivot, the other marks, the heights from O, the products, and the reading from O.
WEIGELS_LENGTHS = [
    (175.000, [-65.000, -21.400], [-37.143, -12.229], [24.143, 7.949, 2.617], -67.520),
    (150.857, [-89.143, -147.549], [-59.091, -97.807], [52.675, 87.188, 144.313], -116.770),
    (128.182, [-41.136], [-32.092], [13.202], -32.092),
]


@pytest.fixture(scope="module")
def solution():
    return solve(JORDAN, scales=WEIGELS_SCALES, reading=1, passes=2)


def test_the_pdf_has_the_lengths_of_weigels_example(solution, tmp_path):
    solution.save(tmp_path / "sheets.pdf")
    with pdfplumber.open(tmp_path / "sheets.pdf") as pdf:
        sheets = [page for page in pdf.pages[1:6] if "actual size" in page.extract_text()]
        for page, (pivot, marks, heights, products, reading) in zip(sheets[:3], WEIGELS_LENGTHS, strict=True):
            assert (page.width * MM, page.height * MM) == pytest.approx((420, 297), abs=0.01)
            lines = [line for line in segments(page) if line[2] > 0.12]
            o = next(start for start, end, width in lines if width == 0.45 and start[0] == end[0])
            found = np.array([[*(start - o), *(end - o)] for start, end, _ in lines])

            def has(*ends, found=found):
                return np.abs(found - ends).max(axis=1).min() < 0.02

            assert has(0, 0, 0, -reading)
            assert np.abs(found[:, 2:] - (pivot, -100)).max(axis=1).min() < 0.02
            for mark, height in zip(marks, heights, strict=True):
                assert has(mark, -100, mark, -height)
            for product in products:
                assert any(has(0, -height, product, -height) for height in heights)
            assert (
                sum(
                    math.dist(start, end) == pytest.approx(100, abs=0.01)
                    for start, end, width in segments(page)
                    if width == 0.12
                )
                >= 2
            )
        assert all(word in sheets[1].extract_text() for word in ("[bb.1]", "O₁", "on the next page", "100 mm"))
        assert all(word in pdf.pages[sheets[1].page_number].extract_text() for word in ("Numeric check", "150.9"))
    content = (tmp_path / "sheets.pdf").read_bytes()
    assert content.count(b"/FontFile2") == len(set(re.findall(rb"/BaseFont\s*(/\S+)", content))) >= 3


def test_the_svg_is_in_millimetres_with_its_fonts(solution, tmp_path):
    files = solution.save(tmp_path / "sheets.svg")
    assert [file.name for file in files[:2]] == ["sheets.svg", "sheets-02.svg"]
    root = ElementTree.parse(files[1]).getroot()
    assert (root.get("width"), root.get("viewBox")) == ("420mm", "0 0 420 297")
    _legend, reading = (each.get("d") for each in root if each.get("stroke-width") == "0.45")
    x, y, to_x, to_y = map(float, re.findall(r"[\d.]+", reading))
    assert (to_x - x, y - to_y) == pytest.approx((0, 67.520), abs=0.002)
    assert "data:font/woff" in files[1].read_text("utf-8")
    assert "[ab] = [ac]" in ["".join(each.itertext()) for each in root]


def test_the_png_carries_its_resolution(tmp_path):
    with Image.open(solve("2x = 1").save(tmp_path / "sheet.png")[1]) as image:
        assert image.width / image.info["dpi"][0] * 25.4 == pytest.approx(297, abs=0.2)
        assert np.asarray(image.convert("L")).min() < 60


def test_given_scales_that_do_not_fit_name_a_paper_and_scales_that_do(tmp_path):
    with pytest.raises(InputError, match=r"does not fit A4.*--paper A3") as raised:
        solve(JORDAN, scales=WEIGELS_SCALES, paper="A4").save(tmp_path / "sheets.pdf")
    assert list(tmp_path.iterdir()) == []
    advice = {name: float(value) for name, value in re.findall(r"--scale (\w+)=([\d.]+)", str(raised.value))}
    assert advice.keys() == WEIGELS_SCALES.keys()
    assert solve(JORDAN, scales=advice, paper="A4").save(tmp_path / "sheets.pdf")


@pytest.mark.parametrize(
    ("problem", "scales"), [("jordan", {"k": 1, "omega": 1000}), ("gauss-1809", {"kappa": 10, "f": 2})]
)
def test_advice_holds_when_only_some_scales_are_given(problem, scales, tmp_path):
    with pytest.raises(InputError) as raised:
        solve(problem, scales=scales, paper="A4").save(tmp_path / "sheets.pdf")
    advice = {name: float(value) for name, value in re.findall(r"--scale (\w+)=([\d.]+)", str(raised.value))}
    assert advice and solve(problem, scales=advice, paper="A4").save(tmp_path / "sheets.pdf")
    for paper in re.findall(r"--paper (\w+)", str(raised.value)):
        assert solve(problem, scales=scales, paper=paper).save(tmp_path / "sheets.pdf")
