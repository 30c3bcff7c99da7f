"""Orders for equations with constraints, so that no sheet is left without a pivot.

The *border* is the last rows and columns, which hold the constraints and have no square coefficient.
"""

from collections.abc import Callable

import numpy as np

from weigel_graphic.base.arrays import Floats

from .arrangement import Arrangement, put_in_order
from .scales import COARSE

# The lengths of the pivots in a trial drawing.
Trial = Callable[[Arrangement], Floats]
# Anchors come from so many places, and from each so many in a row, so that they are not all of one kind, such as x.
_PLACES, _IN_A_ROW = 4, 3
# A pivot under this share of the usual one shows that the anchors leave a part of the network loose.
_LOOSE = 1e-5


def with_short_pivots_last(arrangement: Arrangement, border: range, trial: Trial, shortest: float) -> Arrangement:
    """An unknown that only the border determines has no pivot before it, so its sheet comes after."""
    ordered = put_in_order(arrangement, border)
    short = np.flatnonzero(~(trial(ordered)[: border.start] >= shortest))
    order = np.concatenate([np.setdiff1d(np.arange(ordered.size), short), short])
    return ordered.reordered(order, order)


def with_anchors_last(arrangement: Arrangement, border: range, trial: Trial) -> Arrangement | None:
    """*Anchors* are a few unknowns from all over a free network. They come after the border, and hold it until then."""
    matrix = arrangement.matrix
    constrained = np.unique(matrix.columns[matrix.rows >= border.start])
    firsts = np.linspace(0, len(constrained) - _IN_A_ROW, _PLACES, dtype=np.intp)
    anchors = np.unique(constrained[firsts[:, None] + np.arange(_IN_A_ROW)])
    ordered = put_in_order(arrangement, [*border, *anchors.tolist()])
    pivots = trial(ordered)
    shares = pivots / np.median(pivots)
    if not np.all(shares > _LOOSE):
        return None
    # The border's pivots are sums over the whole network, so only the trial tells how to make them like the others.
    factors = COARSE.each_below(np.where(ordered.unknowns >= border.start, shares**-0.5, 1.0))
    return ordered.rescaled(factors, factors)
