"""The live view on paper, measured in Chromium's PDF."""

import base64
import io
import re

import numpy as np
import pdfplumber
import pytest

MM = 25.4 / 72
PAPERS = {"A4": (210, 297), "letter": (215.9, 279.4)}


def printed(hand, paper, landscape):
    width, height = PAPERS[paper]
    options = {"paperWidth": width / 25.4, "paperHeight": height / 25.4, "landscape": landscape}
    return pdfplumber.open(
        io.BytesIO(base64.b64decode(hand.driver.execute_cdp_cmd("Page.printToPDF", options)["data"]))
    )


def segments(page):
    """Width and height of each straight stroke, in millimetres."""
    strokes = [each for each in (*page.lines, *page.curves) if len(each["pts"]) == 2]
    return np.array([[each["width"], each["height"]] for each in strokes]) * MM


@pytest.mark.parametrize(("paper", "landscape"), [("A4", False), ("letter", False), ("A4", True)])
def test_the_printed_lengths_are_true(bench, paper, landscape):
    bench.choose("#starts", bench.run("return story.live.starts.findIndex((start) => start.key == 'jordan')"))
    with printed(bench, paper, landscape) as document:
        first, *sheets = document.pages
        assert len(sheets) == 3 and "0.6752" in first.extract_text()
        assert not any(word in page.extract_text() for page in document.pages for word in ("Reset", "Step by step"))
        # Weigel's pivots and unknowns, times the scales that each page states.
        for page, pivot, unknown in zip(sheets, (17.5, 15.0857, 12.8182), (0.6752, 1.1677, 0.32092), strict=True):
            text, lengths = page.extract_text(), segments(page)
            height = float(re.search(r"O\S*A\S* 1 (\S+) mm", text)[1])
            k = float(re.search(r"\[(?:aa|bb|cc)\] \S+ \S+ mm (\S+) mm", text)[1])
            unit = float(re.search(r"\b[xyz] [\d.]+ \S+ mm (\S+) mm", text)[1])
            for wanted in ((100, 0), (k * pivot, height), (0, unit * unknown)):
                # A pivot line may run on beyond O, so its slope is measured.
                is_slanting = all(wanted)
                misses = (
                    np.abs(lengths[:, 1] * wanted[0] / height - lengths[:, 0])
                    if is_slanting
                    else np.abs(lengths - wanted).max(1)
                )
                assert misses[lengths.max(1) > 5].min() < 0.1
            assert all(each["x0"] > 0 and each["x1"] < page.width for each in page.chars)


def test_the_points_are_printed_in_ink(bench):
    with printed(bench, "A4", False) as document:
        image = document.pages[0].to_image(resolution=100).original.convert("RGB")
    is_blue = np.abs(np.array(image, dtype=int) - (0x1F, 0x5A, 0x9E)).max(axis=2) < 12
    assert is_blue.sum() > 5 * 20
