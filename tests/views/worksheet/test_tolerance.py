"""Readings are judged together."""

import numpy as np
import pytest
from views.worksheet.hand_problems import PROBLEMS

import weigel_graphic
from weigel_graphic.base.words import Words
from weigel_graphic.geometry.instrument import Instrument
from weigel_graphic.views.worksheet.trial import PENCIL_ERROR, READING_STEP, draw_column

THERMOMETER = {"t": [20, 30, 40, 50, 60, 70, 80], "r": [107.9, 111.6, 115.7, 119.2, 123.4, 127.0, 131.0]}
YEARS = {"year": [1991, 1994, 1999, 2003, 2008, 2012], "level": [580.4, 580.1, 580.2, 579.6, 579.5, 579.1]}
NEARLY_PARALLEL = "10x + 9y = 13.3\n9x + 10y = 11.9\n"


def careful_readings(sheet, count):
    """Of other draughtsmen than those who set the tolerance. Name → mm."""
    exercise = sheet._exercise
    pencils = exercise.layout.coefficients.drawn_with(Instrument(READING_STEP, PENCIL_ERROR, [77], count))
    lengths = draw_column(pencils, exercise.absolute, exercise.scale)[0][exercise.sheets]
    return [{name: f"{mm} mm" for name, mm in zip(exercise.system.names, own, strict=True)} for own in lengths.T]


@pytest.mark.parametrize("problem", [PROBLEMS["jordan.txt"], NEARLY_PARALLEL, THERMOMETER])
def test_about_99_of_100_careful_drawings_pass(problem):
    sheet = weigel_graphic.worksheet(problem)
    reviews = [sheet._review(readings, Words()) for readings in careful_readings(sheet, 300)]
    assert np.mean([review.passed for review in reviews]) >= 0.97


def test_a_line_that_misses_every_point_fails():
    sheet = weigel_graphic.worksheet(THERMOMETER, degree=1)
    verdicts = [sheet.check(values)["passed"] for values in ("b0=111 b1=0.6", "b0=102 b1=0.385", "b0=100.15 b1=0.385")]
    assert verdicts == [False, False, True]


def test_readings_that_would_pass_alone_fail_together():
    sheet = weigel_graphic.worksheet(NEARLY_PARALLEL)
    exact = sheet.check("x=0mm y=0mm")
    true = {name: -error for name, error in exact["errors_mm"].items()}
    off = 0.5 * min(exact["allowances_mm"].values())
    assert sheet.check(f"x={true['x'] + off}mm y={true['y'] - off}mm")["passed"]
    assert not sheet.check(f"x={true['x'] + off}mm y={true['y'] + off}mm")["passed"]


def test_rounding_is_allowed_for_until_it_spoils_the_line():
    sheet = weigel_graphic.worksheet(YEARS, degree=1)
    slope, intercept = np.polyfit(YEARS["year"], YEARS["level"], 1)
    assert sheet.check({"b0": round(intercept, 2), "b1": round(slope, 5)})["passed"]
    assert abs(round(intercept) + 2000 * round(slope, 3) - intercept - 2000 * slope) > 0.2
    assert not sheet.check({"b0": round(intercept), "b1": round(slope, 3)})["passed"]
