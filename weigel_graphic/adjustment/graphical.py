"""Each kind of problem on Weigel's sheets."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from weigel_graphic.base.errors import ConvergenceError, InputError
from weigel_graphic.base.exact import Exact, Matrix, rational
from weigel_graphic.base.words import Words
from weigel_graphic.geometry.instrument import Instrument
from weigel_graphic.geometry.paper import FIELD_MARGIN
from weigel_graphic.method.arrangement import Arrangement
from weigel_graphic.method.drafting import Drafter, Rules
from weigel_graphic.method.lettering import ENGLISH, Symbols
from weigel_graphic.method.procedure import Construction, construct
from weigel_graphic.method.scales import Field
from weigel_graphic.method.settings import Settings
from weigel_graphic.method.system import System

from .estimate import AuxiliaryEquations, Estimate
from .normal_equations import form_system, interpret
from .problems import ConditionEquations, ObservationEquations, Problem
from .rank import require_regular

# What most problems do not need is imported where it is used, so that a small one is solved quickly.
if TYPE_CHECKING:
    from weigel_graphic.geometry.protocol import Protocol
    from weigel_graphic.method.approximate import Approximation
    from weigel_graphic.method.sums import Sums
    from weigel_graphic.method.weights import Band

_DIGITS_OF_AN_ITERATION = 5
_AUXILIARY_DIGITS = 12


@dataclass(frozen=True)
class Graphical:
    """One problem as it was adjusted on the sheets."""

    problem: Problem
    system: System
    instrument: Instrument
    construction: Construction
    estimate: Estimate
    sums: Sums | None
    approximation: Approximation | None

    @property
    def functions_by_reduction(self) -> dict[str, float | None]:
        """The functions' reciprocal weights from reducing f on the sheets."""
        reduced = {name: form for name, (form, _) in self.construction.reduced_functions.items()}
        if not reduced:
            return dict.fromkeys(self.problem.functions)
        functions = interpret(self.problem, replace(self.construction.solved, functions=reduced)).functions
        return {name: function.cofactor for name, function in functions.items()}

    @property
    def start(self) -> Exact:
        """The values to which the passes add."""
        return self.approximation.values if self.approximation else self.system.start

    @cached_property
    def history(self) -> list[tuple[Exact, Exact, Exact]]:
        """For each pass, in the user's terms: what it read, the total so far, and the misclosures of that total.

        The first reading includes any round value that was taken off the observations.
        """
        right, undoing = self.construction.arrangement.right, self.construction.arrangement.left_undone
        rows: list[tuple[Exact, Exact, Exact]] = []
        for done in self.construction.unknowns.passes:
            total = right @ done.total[:, 0, 0] + self.start
            reading = right @ done.reading[:, 0, 0]
            if undoing and done.misclosures:
                misclosures = undoing @ done.misclosures[:, 0, 0]
            else:
                misclosures = self.system.misclosures(total)
            rows.append((reading if rows else reading + self.system.start, total, misclosures))
        return rows


def make_instrument(
    settings: Settings, protocol: Protocol | None = None, trials: int = 1, seed: Sequence[int] = ()
) -> Instrument:
    """`seed` tells apart several instruments made from the same settings."""
    reading = None if settings.instrument == "exact" else rational(settings.reading) or None
    error = float(settings.error) if settings.instrument == "pencil" else 0.0
    kind = Instrument
    if settings.tools == "euclid":
        from weigel_graphic.geometry.euclid import Compass

        kind = Compass
    return kind(reading, error, [settings.seed, *seed], trials, protocol)


def make_rules(settings: Settings, instrument: Instrument) -> Rules:
    fields = []
    for paper in settings.papers:
        one, other = (each.drawing.grown(-(FIELD_MARGIN * paper.zoom + instrument.overhang)) for each in paper.layouts)
        fields.append(Field(one.width, one.height, paper.name, (other.width, other.height)))
    return Rules(
        fields, settings.exact_scales, settings.digits, settings.passes, settings.plain, arrange=settings.arrange
    )


def solve_graphically(
    problem: Problem,
    settings: Settings,
    protocol: Protocol | None = None,
    *,
    weighted: bool = True,
    say: Words = ENGLISH,
    band: Band | None = None,
) -> Graphical:
    """The `band` of an earlier run with the same settings is not drawn again, unless slips have to repeat."""
    system = form_system(problem)
    instrument = make_instrument(settings, protocol)
    drafter = Drafter(instrument, system, make_rules(settings, instrument), say=say)
    drafter.band = None if instrument.error else band
    # With lengthened pivots, the passes would converge to one of the many solutions of singular equations.
    if system.regime.exact_checks or drafter.regime.keeps_pivots_long:
        require_regular(problem, system)
    sums = approximation = None
    if settings.form_sums:
        sums = _form_sums(problem, drafter)
        drafter.as_read = _as_read(system, sums)
    if settings.approximate_values:
        if not isinstance(problem, ObservationEquations) or problem.constraints is not None:
            raise InputError("approximate values are taken from observation equations without constraints")
        from weigel_graphic.method.approximate import approximate_values

        approximation = approximate_values(drafter, problem.design, problem.absolute)
        drafter.approximate_values = approximation.values
        if system.substitution:
            # They take the place of the round value.
            reduced = system.substitution._replace(start=Exact.zeros(system.size))
            system = drafter.system = replace(system, substitution=reduced)
    try:
        construction = construct(drafter, weighted=weighted)
    except ConvergenceError:
        require_regular(problem, system)
        raise
    return Graphical(
        problem, system, instrument, construction, interpret(problem, construction.solved), sums, approximation
    )


def step_settings(settings: Settings, digits: int) -> Settings:
    """For a step of an iteration: without what the user asks of the sheets that are shown."""
    return replace(
        settings, digits=digits, passes=None, scales={}, arrange=None, form_sums=False, approximate_values=False
    )


@dataclass
class GraphicalSolver:
    """A `Solver` that keeps its last final adjustment."""

    settings: Settings = field(default_factory=Settings)
    last: Graphical | None = None

    def __call__(self, problem: Problem, *, final: bool = True) -> Estimate:
        if not final:
            auxiliary = isinstance(problem, AuxiliaryEquations)
            settings = step_settings(self.settings, _AUXILIARY_DIGITS if auxiliary else _DIGITS_OF_AN_ITERATION)
            return solve_graphically(problem, settings, weighted=auxiliary).estimate
        self.last = solve_graphically(problem, self.settings)
        return self.last.estimate


def _form_sums(problem: Problem, drafter: Drafter) -> Sums:
    from weigel_graphic.method.sums import form_sums

    if isinstance(problem, ObservationEquations):
        count, width = problem.design.shape
        blocks = [(0, 0, problem.design), (0, width, Matrix.of(problem.absolute.reshape(-1, 1)))]
        table, weights = Matrix.assemble((count, width + 1), blocks), problem.weights
        if reduction := drafter.system.substitution:
            table = table @ _with_absolute(reduction.to_users, reduction.start)
    elif isinstance(problem, ConditionEquations):
        table, weights, width = problem.conditions.T, problem.reciprocal_weights, len(problem.absolute)
    else:
        raise InputError("sums are formed from observation or condition equations, and these are neither")
    if np.any(weights.rows != weights.columns):
        raise InputError("sums can be formed on sheets only for observations that are not correlated")
    system = drafter.system
    symbols = (
        Arrangement.of(system).symbols(system.names, drafter.say) if system.naming else Symbols(system.names[:width])
    )
    return form_sums(drafter.instrument, table, weights.entry_floats, symbols, drafter.rules.fields[0])


def _with_absolute(change: Matrix, start: Exact) -> Matrix:
    """A substitution for a table whose last column holds the absolute terms."""
    size = len(start)
    last = Matrix.of(Exact.concatenate([start, Exact.of([1])]).reshape(-1, 1))
    return Matrix.assemble((size + 1, size + 1), [(0, 0, change), (0, size, last)])


def _as_read(system: System, sums: Sums) -> System:
    """The equations with the sums from the paper in place of the computed ones."""
    inner, matrix, read = len(sums.symbols.unknowns), system.matrix, sums.matrix
    if system.substitution:
        back = _with_absolute(system.substitution.to_reduced, -system.start)
        read = back.T @ (read @ back)
    each, bordering = np.arange(inner), (matrix.rows >= inner) | (matrix.columns >= inner)
    border = Matrix(matrix.shape, matrix.rows[bordering], matrix.columns[bordering], matrix.values[bordering])
    matrix = Matrix.assemble(matrix.shape, [(0, 0, read.take(each, each)), (0, 0, border)])
    if read.shape[0] == inner:
        return replace(system, matrix=matrix)
    last = read.take(np.arange(inner + 1), [inner]).dense()[:, 0]
    absolute = Exact.concatenate([last[:inner], system.absolute[inner:]])
    return replace(system, matrix=matrix, absolute=absolute, ll=Fraction(last.fractions()[inner]))
