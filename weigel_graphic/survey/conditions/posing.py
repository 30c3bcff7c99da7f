"""Linearised conditions as a problem for a solver, in the units of the observations.

A linear form is a row of coefficients: one for each correction, then one for each unknown, then the constant.
Angles are radians in it, and lengths metres.
"""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from weigel_graphic.adjustment.estimate import Estimate, Solver
from weigel_graphic.adjustment.problems import ConditionEquations, ObservationEquations
from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.errors import InputError
from weigel_graphic.base.exact import Exact, Matrix
from weigel_graphic.survey.linearisation import weight_matrix
from weigel_graphic.survey.network import Network, Observation, ObservationKind

from .auxiliary_equations import reciprocal_weights, solve_square, sparse
from .independence import NEW_SHARES, Span, without_noise

# Radians carry rounding errors of about 1e-10″. Without them a misclosure of 10″ is 10″ on the sheets.
DECIMALS = 8
# By more than this many seconds, held observations contradict a condition.
_CONTRADICTION = 0.1
# A solved coefficient below this share of its row is a zero, missed in the last digits.
_LAST_DIGITS = 1e-11


@dataclass(frozen=True)
class Condition:
    name: str
    form: Floats
    # Unknowns were cleared out of it in floating point, before anything was drawn.
    by_elimination: bool = False


@dataclass(frozen=True)
class Linearised:
    conditions: list[Condition]
    points: list[str]
    # Just enough lines to place the new points: crossing · x = turns, where the turns are linear forms.
    # x is each point's shift to the north and to the east, and then any orientations.
    crossing: Floats
    turns: Floats
    unknowns: tuple[str, ...] = ()


@dataclass(frozen=True)
class Corrected:
    # What a linear form multiplies: corrections and unknowns in radians, then 1.
    values: Floats
    conditions: list[Condition]
    estimate: Estimate
    # Of the problem that was posed: the unit of each of its unknowns.
    unknown_units: Mapping[str, str]


def correction_names(network: Network, *, first_directions_orient: bool) -> list[str]:
    """v(A→B) belongs to a direction or azimuth, v(A:B→C) to the angle at A, and z(A) to an orientation."""

    def parts(observation: Observation) -> tuple[str, str]:
        if observation.kind is ObservationKind.ANGLE:
            return "v", f"{observation.station}:{observation.backsight}→{observation.target}"
        if observation.kind is ObservationKind.DIRECTION and first_directions_orient:
            return "z", observation.station
        return "v", "→".join(observation.ends)

    names = []
    seen = Counter[tuple[str, str]]()
    for letter, sight in map(parts, network.observations):
        seen[letter, sight] += 1
        repeat = f",{seen[letter, sight]}" if seen[letter, sight] > 1 else ""
        names.append(f"{letter}({sight}{repeat})")
    return names


class Posing:
    """With `reduced`, the conditions are turned into observation equations, as in Morpurgo's third example."""

    def __init__(self, network: Network, names: list[str], solve: Solver, *, reduced: bool) -> None:
        self._network, self._solve, self._reduced = network, solve, reduced
        self.unit = Counter(observation.unit for observation in network.observations).most_common(1)[0][0]
        self.sizes = np.array([observation.unit.size for observation in network.observations])
        # A held observation has no correction, and so no column.
        self.corrected = np.flatnonzero([not observation.held for observation in network.observations])
        self.names = tuple(names[number] for number in self.corrected)
        self._units = {name: observation.unit for name, observation in zip(names, network.observations, strict=True)}

    def effective(self, conditions: list[Condition]) -> list[Condition]:
        """Without those that held observations have made empty, or equal to others."""
        if len(self.corrected) == len(self.sizes):
            return conditions
        span = Span(len(conditions), len(self.corrected))
        rows = (without_noise(condition.form[: len(self.sizes)])[self.corrected] for condition in conditions)
        return [condition for condition, row in zip(conditions, rows, strict=True) if span.take(row, 1e-7)]

    def require_met(self, linear: Linearised, outcome: Corrected) -> None:
        """Conditions that were not effective have to hold by themselves."""
        posed = {id(condition) for condition in outcome.conditions}
        for condition in linear.conditions:
            miss = condition.form @ outcome.values / np.abs(condition.form[:-1]).max() / self.unit.size
            if id(condition) not in posed and abs(miss) > _CONTRADICTION:
                raise InputError(
                    f"held observations contradict each other or the fixed points by {abs(miss):.1f} {self.unit.symbol}"
                    f" in the condition of {condition.name}; hold fewer of them",
                    self._network.source,
                )

    def adjust(self, linear: Linearised, *, final: bool) -> Corrected:
        conditions = self.effective(linear.conditions)
        count, extra = len(self.sizes), len(linear.unknowns)
        columns = np.concatenate([self.corrected, np.arange(count, count + extra + 1)])
        sizes = np.concatenate([self.sizes[self.corrected], np.full(extra, self.unit.size), [1.0]])
        values = np.append(np.zeros(count + extra), 1.0)
        if not conditions:
            return Corrected(values, [], Estimate(np.zeros(0), None, None, 0.0, 0, None, {}), {})
        rows = np.array([condition.form[columns] for condition in conditions]) * (sizes / self.unit.size)
        rows[:, -1] = rows[:, -1].round(DECIMALS)
        reduced = self._reduced and not extra
        problem = self._as_observations(rows, final) if reduced else self._as_conditions(rows, linear.unknowns)
        estimate = self._solve(problem, final=final)
        assert estimate.residuals is not None
        values[columns[:-1]] = np.concatenate([estimate.residuals, estimate.unknowns[:extra]]) * sizes[:-1]
        units = {name: self._units.get(name, self.unit).symbol for name in problem.unknowns}
        return Corrected(values, conditions, estimate, units)

    def _as_conditions(self, rows: Floats, unknowns: tuple[str, ...]) -> ConditionEquations:
        split = len(self.corrected)
        return ConditionEquations(
            corrections=self.names,
            conditions=sparse(rows[:, :split]),
            unknowns=unknowns,
            design=sparse(rows[:, split:-1]) if unknowns else None,
            absolute=Exact.of(rows[:, -1]),
            reciprocal_weights=sparse(reciprocal_weights(self._network)),
            title=self._network.title,
            rounded=True,
        )

    @cached_property
    def _weights(self) -> Matrix:
        return weight_matrix(self._network, self.corrected, self._solve)

    def _as_observations(self, rows: Floats, final: bool) -> ObservationEquations:
        """The first corrections become the unknowns, and the conditions give each of the others in terms of them."""
        count = len(self.corrected)
        scaled = rows / np.abs(rows[:, :-1]).max(axis=1, keepdims=True)
        bound = _bound_corrections(scaled[:, :-1])
        free = [number for number in range(count) if number not in bound]
        if not free:
            raise InputError(
                "the held observations fix every correction, so none is left as an unknown; use the method conditions",
                self._network.source,
            )
        # Each correction as a linear form in the unknowns.
        forms = np.eye(count, count + 1)[:, [*free, count]]
        for place, column in enumerate([*free, count]):
            forms[bound, place] = solve_square(scaled[:, bound], -scaled[:, column], self._solve, final=final)
        forms = without_noise(forms, _LAST_DIGITS)
        return ObservationEquations(
            unknowns=tuple(self.names[number] for number in free),
            design=sparse(forms[:, :-1]),
            absolute=Exact.from_floats(forms[:, -1]),
            weights=self._weights,
            names=self.names,
            title=self._network.title,
            rounded=True,
        )


def _bound_corrections(conditions: Floats) -> list[int]:
    """One correction for each condition: the last ones, except where the conditions hold them only weakly."""
    span, bound = Span(len(conditions), len(conditions)), list[int]()
    for share in NEW_SHARES:
        for number in reversed(range(conditions.shape[1])):
            column = conditions[:, number]
            if number not in bound and np.abs(column).max() > share and span.take(column, share):
                bound.append(number)
    return sorted(bound)
