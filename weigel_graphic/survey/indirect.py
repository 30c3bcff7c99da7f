"""Adjustment by indirect observations: the coordinates are the unknowns."""

from collections.abc import Iterator

import numpy as np

from weigel_graphic.adjustment.estimate import Cofactors, Solver
from weigel_graphic.base.arrays import Floats

from .finishing import Adjusted
from .iteration import iterate
from .linearisation import Equations
from .model import NONE, NetworkModel
from .result import StartingValue
from .starting import Prepared
from .statistics import CorrelatedGroup


def adjust_indirectly(prepared: Prepared, solve: Solver) -> Adjusted:
    equations = prepared.equations(solve)
    estimate, state = iterate(equations, solve)
    model, cofactors = equations.model, estimate.cofactors
    coefficients, adjusted = model.coefficients(state), model.moved(equations.start, estimate.unknowns)
    residuals = model.misclosures(state) + model.changes(coefficients, model.corrections(state, adjusted))
    starts = model.values_at(equations.start).tolist()
    residuals[equations.corrected] = estimate.residuals
    residuals[equations.held] = 0.0
    plan, heights = ({}, {}) if cofactors is None else _point_cofactors(model, cofactors)
    return Adjusted(
        method="indirect",
        coordinates=model.coordinates(adjusted),
        residuals=residuals,
        residual_cofactors=None if cofactors is None else _residual_cofactors(model, coefficients, cofactors),
        correlated_groups=() if cofactors is None else tuple(_groups(equations, coefficients, cofactors)),
        plan_cofactors=plan,
        height_cofactors=heights,
        pvv=estimate.pvv or 0.0,
        dof=equations.dof,
        defect=len(equations.datum),
        unknown_units={name: unit.symbol for name, unit in zip(model.unknowns, model.units, strict=True)},
        approximations=tuple(map(StartingValue, model.unknowns, starts, estimate.unknowns.tolist(), model.units)),
    )


def _point_cofactors(model: NetworkModel, cofactors: Cofactors) -> tuple[dict[str, list[float]], dict[str, float]]:
    x, y, z = model.point_columns.T
    names, area = np.array([point.id for point in model.points], dtype=object), model.length_unit.size**2
    placed, levelled = x != NONE, z != NONE
    plan = np.column_stack([cofactors(one[placed], two[placed]) for one, two in ((x, x), (x, y), (y, y))]) * area
    heights = cofactors(z[levelled], z[levelled]) * area
    by_name = dict(zip(names[placed], plan.tolist(), strict=True))
    return by_name, dict(zip(names[levelled], heights.tolist(), strict=True))


def _residual_cofactors(model: NetworkModel, coefficients: Floats, cofactors: Cofactors) -> Floats:
    """That of the observation, less that of its adjusted value."""
    used = (model.columns != NONE) & ~model.held[:, None]
    rows, one, two = np.nonzero(np.triu(used[:, :, None] & used[:, None, :]))
    terms = (
        np.where(one == two, 1, 2)
        * coefficients[rows, one]
        * coefficients[rows, two]
        * cofactors(model.columns[rows, one], model.columns[rows, two])
    )
    own = np.array([0.0 if each.held else 1 / model.network.weight(each) for each in model.network.observations])
    return np.asarray(own - np.bincount(rows, terms, len(own)))


def _groups(equations: Equations, coefficients: Floats, cofactors: Cofactors) -> Iterator[CorrelatedGroup]:
    model, weights = equations.model, equations.weights
    observations = [model.network.observations[row] for row in equations.corrected.tolist()]
    for places, _ in model.network.correlations_among(observations):
        rows = equations.corrected[places]
        own, entries = np.zeros((len(rows), len(rows))), np.isin(weights.rows, places)
        at = tuple(np.searchsorted(places, each[entries]) for each in (weights.rows, weights.columns))
        own[at] = weights.entry_floats[entries]
        columns = model.columns[rows]
        used = columns != NONE
        unknowns = np.unique(columns[used])
        design = np.zeros((len(rows), len(unknowns)))
        design[np.nonzero(used)[0], np.searchsorted(unknowns, columns[used])] = coefficients[rows][used]
        shown = np.eye(len(rows)) - design @ cofactors(*np.meshgrid(unknowns, unknowns)) @ design.T @ own
        yield CorrelatedGroup(rows, own, shown)
