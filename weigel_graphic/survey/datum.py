"""The ways in which a network can move without changing an observation, and the conditions that stop it."""

from dataclasses import dataclass, replace

import numpy as np

from weigel_graphic.base.arrays import Flags, Floats, Indices
from weigel_graphic.base.words import notice

from .model import NONE, NetworkModel, State
from .network import Status
from .phrases import listed
from .screening import UndeterminedError

_NOISE = 1e-10
_SHIFT, _TURN, _SCALE = notice("shift"), notice("turn"), notice("change scale")
_RISE, _TILT = notice("rise or sink"), notice("tilt")
_MOTIONS = (_SHIFT, _SHIFT, _TURN, _SCALE, _RISE, _TILT, _TILT, _SCALE)


@dataclass(frozen=True)
class _Pivot:
    """The centre about which a part of the network turns, and how far the part reaches from there."""

    place: complex
    # None unless sloped sights tie the heights to the positions.
    height: float | None
    radius: float

    @classmethod
    def of(cls, state: State, members: Indices, in_space: bool) -> "_Pivot":
        places, heights = state.places[members], state.heights[members]
        radius = np.hypot(np.abs(places - places.mean()), (heights - heights.mean()) * in_space).max()
        return cls(places.mean(), heights.mean() if in_space else None, float(radius) or 1.0)


def datum_conditions(model: NetworkModel, start: State, guess: State) -> Floats:
    """One row for each defect. Corrections that it sums to zero move the datum points least from the start."""
    # Instruments stay upright and keep their heights as a network tilts or grows, but that is too little to hold it.
    coefficients = model.coefficients(guess, between_marks=True)
    is_datum = np.zeros(len(model.unknowns) + 1, dtype=bool)
    is_datum[model.point_columns] = [
        [status is Status.DATUM for status in (point.plan, point.plan, point.height)] for point in model.points
    ]
    rows = []
    for leader in dict.fromkeys(model.parts.tolist()):
        part = model.parts == leader
        members = np.flatnonzero(np.append(part, False)[model.point_columns].any(axis=1))
        in_space = bool(np.append(part, False)[model.columns[model.sloped]].any())
        # What is loose although it is a lone point, or hangs on two fixed ones, lacks observations and not a datum.
        hangs = not is_datum[:-1][part].any() and _fixed_points_of(model, part) > 1
        if len(members) < 2 or (hangs and not in_space):
            continue
        pivot = _Pivot.of(guess, members, in_space)
        possible = _motions(model, guess, pivot) * part
        if hangs:
            # Fixed positions do not hold the heights.
            possible[np.array(_MOTIONS) != _RISE] = 0.0
        free = _free_motions(model, coefficients, possible)
        if len(free):
            motions = free @ _motions(model, start, pivot) * (part & is_datum[:-1])
            conditions, unresisted = _independent(motions, np.abs(free).max() / model.length_unit.size)
            if len(unresisted):
                raise _no_datum(model, part, unresisted @ free, bool(is_datum[:-1][part].any()))
            rows += [row / np.abs(row).max() for row in conditions]
    return np.array(rows).reshape(len(rows), len(model.unknowns))


def _fixed_points_of(model: NetworkModel, part: Flags) -> int:
    rows = np.append(part, False)[model.columns].any(axis=1) & model.sighted
    ends = {end for each in (model.stations, model.targets, model.backsights) for end in each[rows].tolist()}
    return sum(model.points[end].plan is Status.FIXED for end in ends if end != NONE)


def _motions(model: NetworkModel, state: State, pivot: _Pivot) -> Floats:
    """The corrections of each of `_MOTIONS`, about one metre at the edge of the network."""
    arms = (state.places - pivot.place) / pivot.radius
    rest = State(np.zeros_like(arms), np.zeros_like(state.heights), np.zeros_like(state.orientations))
    moved = [
        *(replace(rest, places=rest.places + axis) for axis in model.axes),
        replace(rest, places=1j * arms, orientations=rest.orientations + model.network.frame.sense / pivot.radius),
        replace(rest, places=arms),
        replace(rest, heights=rest.heights + 1),
    ]
    if pivot.height is not None:
        above = (state.heights - pivot.height) / pivot.radius
        moved += [replace(rest, places=above * axis, heights=-(arms / axis).real) for axis in model.axes]
        moved.append(replace(rest, heights=above))
    return np.array([model.corrections(rest, each) for each in moved])


def _free_motions(model: NetworkModel, coefficients: Floats, motions: Floats) -> Floats:
    """The combinations of these motions that change no observation."""
    # A motion may move nothing that the others do not, as when points on one line tilt about it.
    idle = [_last_motion(row) for row in _independent(motions, np.abs(motions).max())[1]]
    possible = np.setdiff1d(np.arange(len(motions)), idle)
    if not len(possible):
        return np.zeros((0, len(motions)))
    effects = np.array([model.changes(coefficients, motion) for motion in motions[possible]])
    # Each effect is measured against the terms that it is the sum of, so that only rounding counts as nothing.
    terms = model.changes(np.abs(coefficients), np.abs(motions).max(axis=0))
    return np.asarray(_independent(effects / np.where(terms > 0, terms, 1), 1.0)[1] @ np.eye(len(motions))[possible])


def _independent(rows: Floats, size: float) -> tuple[list[Floats], Floats]:
    """Rows at right angles that span the given ones, and the combinations of the given ones that vanish."""
    spanning: list[tuple[Floats, Floats]] = []
    vanishing = []
    for row, combination in zip(rows, np.eye(len(rows)), strict=True):
        for other, other_combination in spanning * 2:
            share = row @ other / (other @ other)
            row, combination = row - share * other, combination - share * other_combination
        if np.abs(row).max() > _NOISE * size * np.abs(combination).max():
            spanning.append((row, combination))
        else:
            vanishing.append(combination)
    return [row for row, _ in spanning], np.array(vanishing).reshape(len(vanishing), len(rows))


def _last_motion(combination: Floats | Flags) -> int:
    return int(np.flatnonzero(combination)[-1])


def _no_datum(model: NetworkModel, part: Flags, free: Floats, has_datum_points: bool) -> UndeterminedError:
    positions, heights = model.points_of(np.flatnonzero(part).tolist())
    # A turn about a fixed point includes a shift, so each combination is named after its last motion.
    ways = dict.fromkeys(_MOTIONS[_last_motion(np.abs(row) > 1e-6)] for row in free)
    motions: str = next(iter(ways))
    for way in list(ways)[1:]:
        motions = notice("{first} and {second}", first=motions, second=way)
    return UndeterminedError(
        notice(
            "the network has {lack} (defect {defect}): points {names} can {motions} together."
            ' Fix more points, or mark datum points for a free network (adj="XY" or "Z" in XML, datum = true in TOML,'
            " --fix free for a list)",
            lack=notice("too few datum points") if has_datum_points else notice("no datum"),
            defect=len(free),
            names=listed(list(dict.fromkeys(positions + heights))),
            motions=motions,
        ),
        positions,
        heights,
        lacks_datum=True,
    )
