"""A covariance matrix as standard deviations and correlations."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from weigel_graphic.base.arrays import Floats
from weigel_graphic.survey.network import Observation


def correlated_by(
    covariances: Floats, observations: Sequence[Observation], correlations: list[Floats]
) -> list[Observation]:
    """The matrix counts in each observation's unit. Its correlations join the list. A ValueError says what is wrong."""
    found = list(observations)
    for rows in _groups(covariances):
        block = covariances[np.ix_(rows, rows)]
        try:
            np.linalg.cholesky(block)
        except np.linalg.LinAlgError:
            raise ValueError("is not positive definite, so it is no covariance matrix") from None
        stdevs = np.sqrt(np.diag(block))
        for place, row in enumerate(rows):
            correlated = (len(correlations), place) if len(rows) > 1 else None
            found[row] = replace(found[row], stdev=float(stdevs[place]) * found[row].unit.size, correlated=correlated)
        if len(rows) > 1:
            correlations.append(block / np.outer(stdevs, stdevs))
    return found


def _groups(covariances: Floats) -> Iterator[list[int]]:
    """Runs of rows that no covariance ties to any other. One matrix for many vectors mostly falls into threes."""
    first = last = 0
    for row, entries in enumerate(covariances):
        last = max(last, row, *np.flatnonzero(entries)[-1:].tolist())
        if row == last:
            yield list(range(first, row + 1))
            first = row + 1
