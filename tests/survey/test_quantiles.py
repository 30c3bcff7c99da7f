"""The series for many degrees of freedom, against SciPy."""

import pytest
from scipy.special import chdtri, ndtri, stdtrit

from weigel_graphic.survey import statistics as quantiles


@pytest.mark.parametrize("dof", [3, 999, 1000, 1868, 100_000])
@pytest.mark.parametrize("probability", [0.0005, 0.025, 0.5, 0.975, 0.9999999])
def test_quantiles(dof, probability):
    assert quantiles.chi_square(dof, probability) == pytest.approx(chdtri(dof, 1 - probability), rel=1e-8)
    assert quantiles.student(dof, probability) == pytest.approx(stdtrit(dof, probability), rel=1e-8, abs=1e-12)
    assert quantiles.normal(probability) == pytest.approx(ndtri(probability), rel=1e-12)
