"""The share who converge by the paper's rules, over the condition number and the pencil's error."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from weigel_graphic.base import progress
from weigel_graphic.base.exact import Exact, Matrix, rational
from weigel_graphic.method.system import System

from .crowd import draw_crowd
from .master import Master
from .subject import Subject
from .sweeps import PENCIL_ERRORS

CONDITIONS = (3, 10, 30, 100, 300, 1_000, 3_000, 10_000, 30_000)
_SIZES = (2, 12)
_PASSES = 10
_TRIALS = 100


@dataclass(frozen=True)
class ConvergenceMap:
    size: int
    trials: int
    # A row for each of PENCIL_ERRORS, with a share for each of CONDITIONS.
    shares: list[list[float]]


def map_convergence(plain: Master, most_trials: int) -> ConvergenceMap:
    """For made-up equations of about this problem's size, on its paper and with its tools."""
    arrangement, trials = plain.draft.arrangement, min(most_trials, _TRIALS)
    size = int(np.clip(arrangement.size, *_SIZES))
    subjects = [model_equations(size, each, np.abs(arrangement.matrix.entry_floats).max()) for each in CONDITIONS]
    shares = []
    for row, error in enumerate(PENCIL_ERRORS):
        progress.report("mapping convergence", row / len(PENCIL_ERRORS))
        settings = replace(plain.settings, instrument="pencil", error=error, scales={}, paper=plain.paper.name)
        crowds = (draw_crowd(Master.plain(each, settings), trials, _PASSES, hasty=True) for each in subjects)
        shares.append([crowd.converged_share for crowd in crowds])
    return ConvergenceMap(size, trials, shares)


def model_equations(size: int, condition: float, largest: float) -> Subject:
    """Eigenvalues in geometric progression. With cosines for eigenvectors the squares are alike, as Weigel asks."""
    each = np.arange(size)
    vectors = np.cos(np.pi * np.outer(each + 0.5, each) / size)
    vectors /= np.linalg.norm(vectors, axis=0)
    table = (vectors * float(condition) ** (-each / (size - 1))) @ vectors.T
    matrix = Matrix.of(Exact.of(np.round((table + table.T) / (2 * table.max()), 9)) * rational(float(f"{largest:.2e}")))
    solution = Exact.of(np.round(np.cos(each**2.0 + 0.5), 6))
    return Subject(System(matrix, -(matrix @ solution), tuple(f"x{at + 1}" for at in range(size))), solution)
