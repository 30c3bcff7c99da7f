"""A curve's misses at the measured points, their derivatives, and the observation equations that these make."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from weigel_graphic.adjustment.estimate import Estimate
from weigel_graphic.adjustment.fit_model import CurveModel, Formula, Model, Unknown, times
from weigel_graphic.adjustment.formula_algebra import derivative, is_linear_in, substituted
from weigel_graphic.adjustment.formula_text import TYPED
from weigel_graphic.adjustment.formula_values import float_values
from weigel_graphic.adjustment.problems import ObservationEquations
from weigel_graphic.base.arrays import Flags, Floats, Indices
from weigel_graphic.base.exact import Exact, Matrix, rational
from weigel_graphic.base.words import notice

# Columns of derivatives that are independent by less than this share differ only by rounding.
_DEPENDENT = 1e-12
# A derivative beyond so many powers of ten gets a unit of its own, or its weight coefficient would overflow.
_WIDEST_POWER = 50


class CurvePoints:
    """Values of the unknowns lie along the last axis, so many curves can be tried at once."""

    def __init__(self, curve: CurveModel, data: Mapping[str, Floats], weights: Floats) -> None:
        self.curve, self.data, self.weights, self.roots = curve, data, weights, np.sqrt(weights)
        self.names = curve.unknowns
        self.observed = float_values(curve.response, data)
        self.derivatives = [derivative(curve.formula, Unknown(name)) for name in self.names]
        linear: list[str] = []
        for name in self.names:
            if is_linear_in(curve.formula, [*linear, name]):
                linear.append(name)
        # Once the other unknowns have values, these follow from one ordinary adjustment.
        self.is_linear: Flags = np.isin(self.names, linear)

    @classmethod
    def of(cls, problem: ObservationEquations) -> CurvePoints:
        assert problem.fit and problem.fit.curve
        data = {title: values.floats() for title, values in problem.fit.data.items()}
        return cls(problem.fit.curve, data, problem.weights.entry_floats)

    def heights(self, formula: Formula, values: Floats) -> Floats:
        return float_values(formula, self.data, {name: values[..., at, None] for at, name in enumerate(self.names)})

    def misses(self, values: Floats) -> Floats:
        """Fitted less observed, times the root of the weight."""
        return (self.heights(self.curve.formula, values) - self.observed) * self.roots

    def pvv(self, values: Floats) -> Floats:
        """Infinite where the curve has no value at some point."""
        return squares(self.misses(values))

    def slopes(self, values: Floats, wanted: Flags | None = None) -> Floats:
        """The derivatives of the misses, a row for each unknown.

        A curve can have a value where its derivative's formula has none, as x^b has at 0. It is flat there.
        """
        formulas = [each for at, each in enumerate(self.derivatives) if wanted is None or wanted[at]]
        table = np.empty((*values.shape[:-1], len(formulas), len(self.roots)))
        for row, formula in enumerate(formulas):
            table[..., row, :] = self.heights(formula, values) * self.roots
        return np.where(np.isfinite(table), table, 0.0)

    def rounding(self, values: Floats, slopes: Floats) -> float:
        """About how far the misses, taken together, are off because floats have 16 digits."""
        sizes = np.abs(self.observed) * self.roots + np.abs(values) @ np.abs(slopes)
        return float(np.finfo(float).eps * np.linalg.norm(sizes))

    def estimate(self, values: Floats, cofactors: Floats, units: Floats) -> Estimate:
        """`cofactors` are those of the unknowns divided by `units`."""
        misses = self.misses(values)

        def at(rows: Indices, columns: Indices) -> Floats:
            with np.errstate(over="ignore"):
                return np.asarray(cofactors[rows, columns] * units[rows] * units[columns])

        pvv, dof, roots = float(squares(misses)), len(misses) - len(values), np.sqrt(cofactors.diagonal()) * units
        return _Estimate(values, misses / self.roots, None, pvv, dof, at, {}, roots)


@dataclass(frozen=True)
class _Estimate(Estimate):
    """In a·exp(b·year), the standard deviation of a may be a float although its square is none."""

    roots: Floats

    @property
    def stdev_apriori(self) -> Floats:
        return self.roots


def squares(misses: Floats) -> Floats:
    total = np.einsum("...i,...i", misses, misses)
    return np.where(np.isfinite(total), total, np.inf)


def units_of(rows: Floats) -> Floats:
    """The largest size in each row, by which it can be divided."""
    largest = np.abs(rows).max(axis=-1, initial=0.0)
    return np.where(largest > 1e-300, largest, 1.0)


def dependent(slopes: Floats) -> Flags:
    """The unknowns that these rows of derivatives cannot tell apart. This is only diagnosis."""
    table = np.pad(slopes / units_of(slopes)[:, None], ((0, 0), (0, len(slopes))))
    directions, sizes, _ = np.linalg.svd(table, full_matrices=False)
    return np.asarray((np.abs(directions[:, sizes <= _DEPENDENT * sizes[0]]) > 1e-6).any(axis=1))


def floats_of(values: Mapping[str, Fraction]) -> Floats:
    """A value that has run away is no number."""
    return np.array([float(value) if abs(value) < 1e300 else np.nan for value in values.values()])


class LinearisedCurve(NamedTuple):
    """The model in the corrections to `curve.about`, with its coefficients and absolute terms at every point."""

    curve: CurveModel
    model: Model
    design: Exact
    absolute: Exact

    @property
    def statement(self) -> str:
        """Which linearisation this is. It is the last of the problem's notes."""
        return notice(
            "The model is not linear in its unknowns, so it is linearised about {values}; the sheets find the"
            " corrections {corrections}.",
            values=", ".join(f"{name} = {TYPED.number(value, 12)}" for name, value in self.curve.about.items()),
            corrections=", ".join(self.model.terms),
        )


def linearised(points: CurvePoints, about: Mapping[str, Fraction]) -> LinearisedCurve:
    values = floats_of(about)
    numbers = {name: rational(value) for name, value in zip(about, values.tolist(), strict=True)}
    slopes, terms, units = points.slopes(values) / points.roots, {}, []
    for name, formula, row, largest in zip(about, points.derivatives, slopes, units_of(slopes), strict=True):
        power = -round(np.log10(largest))
        units.append(Fraction(10) ** power if abs(power) > _WIDEST_POWER else Fraction(1))
        terms[f"Δ{name}" if units[-1] == 1 else f"Δ{name}/1e{power}"] = times(units[-1], substituted(formula, numbers))
        # The far tail of a peak would only make the exact sums long.
        row[:] = np.where(np.abs(row) < 1e-30 * largest, 0.0, row * float(units[-1]))
    model = Model(points.curve.response, terms, substituted(points.curve.formula, numbers))
    absolute = Exact.from_floats(points.misses(values) / points.roots)
    curve = replace(points.curve, about=about, units=tuple(units))
    return LinearisedCurve(curve, model, Exact.from_floats(slopes.T), absolute)


def relinearised(problem: ObservationEquations, about: Mapping[str, Fraction]) -> ObservationEquations:
    assert problem.fit
    new, understanding = linearised(CurvePoints.of(problem), about), problem.understanding
    return replace(
        problem,
        unknowns=tuple(new.model.terms),
        design=Matrix.of(new.design),
        absolute=new.absolute,
        fit=replace(problem.fit, model=new.model, curve=new.curve),
        understanding=understanding._replace(notes=(*understanding.notes[:-1], new.statement)),
    )
