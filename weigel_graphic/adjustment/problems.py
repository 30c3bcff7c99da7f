"""The kinds of problem, with Weigel's signs: every equation reads `coefficients · x + absolute = 0`."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from weigel_graphic.base.exact import Exact, Matrix

if TYPE_CHECKING:
    from .fit_model import Fit


@dataclass(frozen=True)
class Function:
    """`coefficients · x + constant`. For condition equations x is the corrections, then the unknowns."""

    coefficients: Exact
    constant: Fraction = Fraction(0)


@dataclass(frozen=True)
class Constraints:
    matrix: Matrix
    absolute: Exact


class Understanding(NamedTuple):
    """How the input was read, so that a user can be told."""

    # Each column's title and role: unknown, observed, absolute, weight, stdev, name or note.
    # A fit has response, predictor and unused instead of the first three.
    columns: tuple[tuple[str, str], ...] = ()
    # The worksheet that held the table.
    sheet: str = ""
    # Labels such as (1) or II., which were taken off the equations.
    labels: tuple[str, ...] = ()
    # Nobody said what kind the equations are, so their number and symmetry decided.
    kind_from_shape: bool = False
    notes: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class _Equations:
    unknowns: tuple[str, ...]
    absolute: Exact
    title: str = ""
    functions: Mapping[str, Function] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    understanding: Understanding = field(default_factory=Understanding)
    # The coefficients were computed in floating point, so singular means singular to within rounding.
    rounded: bool = False


@dataclass(frozen=True, kw_only=True)
class NormalEquations(_Equations):
    matrix: Matrix
    ll: Fraction | None = None
    dof: int | None = None

    @property
    def kind(self) -> str:
        return "normal"


@dataclass(frozen=True, kw_only=True)
class LinearSystem(_Equations):
    matrix: Matrix

    @property
    def kind(self) -> str:
        return "linear"


@dataclass(frozen=True, kw_only=True)
class ObservationEquations(_Equations):
    """`design · x + absolute = v`, with the least vᵀ · weights · v."""

    design: Matrix
    weights: Matrix
    names: tuple[str, ...] | None = None
    constraints: Constraints | None = None
    # The model and the points, if the equations come from a fit.
    fit: "Fit | None" = None

    @cached_property
    def sums(self) -> tuple[Matrix, Exact, Fraction]:
        """[paa], [pab], …; [pal], [pbl], …; and [pll]. With many observations they are most of the work."""
        weighted = self.weights @ self.absolute
        return self.design.sums_of_products(self.weights), self.design.T @ weighted, self.absolute.dot(weighted)

    @property
    def kind(self) -> str:
        return "observations" if self.constraints is None else "observations-with-constraints"


@dataclass(frozen=True, kw_only=True)
class ConditionEquations(_Equations):
    """`conditions · v + design · x + absolute = 0`. Without unknowns there is no design."""

    corrections: tuple[str, ...]
    conditions: Matrix
    reciprocal_weights: Matrix
    design: Matrix | None = None

    @property
    def kind(self) -> str:
        return "conditions-with-unknowns" if self.unknowns else "conditions"


Problem = NormalEquations | LinearSystem | ObservationEquations | ConditionEquations


def fit_of(problem: Problem) -> "Fit | None":
    return problem.fit if isinstance(problem, ObservationEquations) else None
