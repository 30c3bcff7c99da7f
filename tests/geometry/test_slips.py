"""Each row of the manual's table of slips, measured on many draughtsmen."""

import numpy as np
import pytest

from weigel_graphic.geometry.elements import Lines, Marks, Points, Spans
from weigel_graphic.geometry.euclid import Compass
from weigel_graphic.geometry.instrument import Instrument
from weigel_graphic.geometry.roles import Role
from weigel_graphic.geometry.step import Tag

SIGMA, TRIALS = 0.2, 20_000
ONE = Tag(Role.MARK, np.zeros(1, dtype=np.intp))
ORIGIN, FAR = Points(0.0, 0.0), Points(80.0, 0.0)
LEVEL, UPRIGHT = Lines(0.0, 0.0, 1.0, 0.0), Lines(0.0, 0.0, 0.0, 1.0)


@pytest.fixture
def pencil():
    return Instrument(error=SIGMA, trials=TRIALS)


def everyone(length):
    return np.full((1, 1, TRIALS), length)


def assert_slips(found, true, sigma=SIGMA):
    assert np.std(found) == pytest.approx(sigma, rel=0.03)
    assert np.mean(found) == pytest.approx(true, abs=0.04 * sigma)


def test_pricking_a_length(pencil):
    assert_slips(pencil.lay_off(ORIGIN, LEVEL, everyone(50.0), ONE).x, 50)
    assert not np.any(pencil.lay_off(ORIGIN, LEVEL, everyone(0.0), ONE).x)


def test_the_ruler_misses_both_places_in_both_directions(pencil):
    line = pencil.join(ORIGIN, FAR, ONE)
    for found, true in ((line.x, 0), (line.y, 0), (line.x + line.dx, 80), (line.y + line.dy, 0)):
        assert_slips(found, true)


def test_the_set_square_misses_its_point_and_is_turned(pencil):
    upright, level = pencil.erect(LEVEL, FAR, ONE), pencil.parallel(LEVEL, Points(0.0, 30.0), UPRIGHT, ONE)
    assert_slips(upright.x, 80)
    assert_slips(upright.dx * 150, 0)
    assert_slips(level.y, 30)
    assert_slips(level.dy * 150, 0)


def test_the_dividers(pencil):
    assert_slips(pencil.take(ORIGIN, FAR, LEVEL, ONE).length, 80)
    assert_slips(pencil.set_off(ORIGIN, UPRIGHT, Spans(everyone(40.0)), -1.0, ONE).y, -40)
    assert_slips(pencil.proportion(Spans(everyone(40.0)), 0.1, ONE).length, 4)


def test_a_step_along_the_base_line_adds_nothing(pencil):
    marks = Marks(everyone(10.0), 0.0)
    pencil.step_off(marks, ONE.sheets, LEVEL, Spans(everyone(4.0)), -1.0, ONE)
    assert np.all(marks.x == 6)


def test_the_compass_misses_its_centre():
    circle = Compass(error=SIGMA, trials=TRIALS).circle(FAR, 12.0, ONE)
    assert_slips(circle.x, 80)
    assert_slips(circle.y, 0)


def test_a_reading_slips_and_is_then_rounded(pencil):
    assert_slips(pencil.read(ORIGIN, FAR, LEVEL, ONE), 80)
    coarse = Instrument(reading=1, error=SIGMA, trials=TRIALS).read(ORIGIN, Points(80.3, 0.0), LEVEL, ONE)
    # It passes 80.5 when the slip exceeds one σ.
    assert np.all(coarse == np.rint(coarse)) and np.mean(coarse == 81) == pytest.approx(0.1587, abs=0.01)


def test_lines_cross_where_they_were_drawn(pencil):
    crossing = pencil.intersect(Lines(0.0, 0.0, 2.0, 1.0), Lines(8.0, 0.0, 0.0, 1.0), ONE)
    assert (crossing.x, crossing.y) == (8, 4)
