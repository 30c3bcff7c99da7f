"""What is done differently for large equations. A *regime* is one set of such choices.

Drawing a thing twice or drawing all of it costs too much there, and the slips of a pencil add up from sheet to sheet.
"""

from typing import NamedTuple

MOST_SMALL = 150
# Up to this many unknowns a pencil draws every mark, and each mixed product twice as Weigel's check.
LARGEST_CHECKED = 30
# In slips of the pencil. A shorter mark or product would bring more error to the later sheets than it removes.
_SHORTEST_MARK = 10
# In millimetres: so long a mark counts, however coarse the pencil.
_NEVER_SHORT = 5.0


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
    # Dividing the absolute marks by ten is one more step, so it must let them be laid off so many times longer.
    worth_a_tenth: float = 19.9
    # Our extensions for the pencil. Marks and products under so many millimetres are treated as zero.
    shortest_mark: float = 0.0
    # Slow passes combine their corrections on small sheets.
    combines: bool = False
    # The unknowns are always made alike, and square coefficients are lengthened if a pivot comes out short.
    keeps_pivots_long: bool = False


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
# A pencil errs by the same length at any scale, so it pays to fill the sheets.
_LARGE_BY_PENCIL = _LARGE._replace(fine_scales=True, content_with=0.7, may_overshoot=0.0, keeps_pivots_long=True)


def regime_for(size: int, slip: float = 0.0) -> Regime:
    """`slip` is the pencil's error in millimetres, if our extensions may be used against it."""
    if not slip or size <= LARGEST_CHECKED:
        return _SMALL if size <= MOST_SMALL else _LARGE
    regime = _SMALL if size <= MOST_SMALL else _LARGE_BY_PENCIL
    return regime._replace(worth_a_tenth=5.9, shortest_mark=min(_SHORTEST_MARK * slip, _NEVER_SHORT), combines=True)
