"""What is done differently for large equations, where drawing a thing twice or drawing all of it costs too much."""

from typing import NamedTuple

MOST_SMALL = 150


class Regime(NamedTuple):
    # Sheets are ordered to spare marks and drawn in waves, and only where their marks end up is watched.
    side_by_side: bool
    # The first pass is tried out, and scales and factors are chosen for it from the finer round numbers.
    fine_scales: bool
    # A first try that fills this share of the sheets is not redrawn to enlarge it.
    content_with: float
    # The share of the sheets that may overshoot, so that a few do not dwarf all the others.
    may_overshoot: float
    # A change of unknowns and approximate values, which both need sheets with every mark.
    extra_sheets: bool
    # Every weight coefficient is found and refined in passes, not only those where the sheets have marks.
    all_weights: bool
    # The rank test comes before solving, and the numeric check may eliminate exactly.
    exact_checks: bool


_SMALL = Regime(
    side_by_side=False,
    fine_scales=True,
    content_with=1.0,
    may_overshoot=0.0,
    extra_sheets=True,
    all_weights=True,
    exact_checks=True,
)
_LARGE = Regime(
    side_by_side=True,
    fine_scales=False,
    content_with=0.2,
    may_overshoot=0.2,
    extra_sheets=False,
    all_weights=False,
    exact_checks=False,
)


def regime_for(size: int) -> Regime:
    return _SMALL if size <= MOST_SMALL else _LARGE
