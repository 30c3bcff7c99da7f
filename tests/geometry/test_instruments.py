import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from weigel_graphic.geometry.elements import Points
from weigel_graphic.geometry.euclid import Compass
from weigel_graphic.geometry.instrument import Instrument
from weigel_graphic.geometry.roles import Role
from weigel_graphic.geometry.step import Tag
from weigel_graphic.method.frame import Frame
from weigel_graphic.method.scales import COARSE

ONE = Tag(Role.PRODUCT, np.zeros(1, dtype=np.intp))
LENGTHS = st.floats(-300, 300)


def quotient_and_product(instrument, pivot, first, second, unit=100.0):
    frame = Frame.draw(instrument, 1, unit)
    pivot, first, second = (frame.lay_off(np.full((1, 1, 1), float(length)), ONE) for length in (pivot, first, second))
    parallels, feet = frame.divide(first, frame.join_to_o(pivot, ONE), ONE)
    product = frame.multiply(parallels, feet, frame.join_to_o(second, ONE), ONE)
    return -frame.read_from_o(feet, ONE).ravel(), product.length.ravel()


@given(
    st.sampled_from([Instrument, Compass]), LENGTHS.filter(lambda x: abs(x) > 5), LENGTHS, LENGTHS, st.floats(20, 200)
)
def test_similar_triangles_divide_and_multiply(tools, pivot, first, second, unit):
    quotient, product = quotient_and_product(tools(), pivot, first, second, unit)
    assert quotient == pytest.approx(unit * first / pivot, abs=1e-6)
    assert product == pytest.approx(first * second / pivot, abs=1e-6)


@given(st.floats(1e-30, 1e30))
def test_a_round_scale_is_the_largest_of_1_2_5_that_fits(limit):
    scale = COARSE.below(limit)
    assert f"{float(scale):.3e}"[:5] in ("1.000", "2.000", "5.000")
    assert limit / 2.5 < scale <= limit * (1 + 1e-11)


def test_a_short_pivot_hurts_by_geometry():
    spreads = [
        quotient_and_product(Instrument(error=0.1, trials=4000), pivot, pivot / 2, 10)[0].std() for pivot in (20, 10)
    ]
    assert spreads[1] / spreads[0] == pytest.approx(2, rel=0.1)


def test_a_ruler_laid_through_near_points_errs_more_far_off():
    def spread(base):
        pencil = Instrument(error=0.1, trials=20_000)
        line = pencil.join(Points(0.0, 0.0), Points(base, 0.0), ONE)
        return (line.y + line.dy * (100 - line.x) / line.dx).std()

    # Each end misses by 0.1 mm, and the misses are carried out to 100 mm.
    assert [spread(100.0), spread(10.0)] == pytest.approx([0.1, 0.1 * np.hypot(10, 9)], rel=0.03)
