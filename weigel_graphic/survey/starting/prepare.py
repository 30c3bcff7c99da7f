"""All that comes before the first equation: screening, and starting coordinates for every point."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np

from weigel_graphic.adjustment.estimate import Solver
from weigel_graphic.base.errors import InputError, WeigelError
from weigel_graphic.base.words import notice
from weigel_graphic.survey.linearisation import Equations
from weigel_graphic.survey.model import NONE, Coordinates, NetworkModel
from weigel_graphic.survey.network import Network, ObservationKind, Status
from weigel_graphic.survey.phrases import decimal, listed
from weigel_graphic.survey.screening import leave_out, screen, warned
from weigel_graphic.survey.telescope_faces import in_first_face, other_faces

from .danger import danger_circles
from .growth import TOLERABLE_STRAIN, Outline, lay_out
from .links import Links
from .placement import ASSUMED_SIDE

# A direction in the wrong face strains some line by more than this.
_WRONG_FACE = 0.1


@dataclass(frozen=True)
class Prepared:
    # Screened, with every warning so far.
    network: Network
    # The file's coordinates, and computed ones where it has none. Corrections count from here.
    start: Coordinates
    # Where to linearise first. It differs from `start` where the file's coordinates are far off.
    guess: Coordinates
    # The mean share of its length by which a line of the guess disagrees with its observation.
    strain: float
    worst_strain: float = 0.0

    @cached_property
    def model(self) -> NetworkModel:
        return NetworkModel(self.network, self.guess)

    def equations(self, solve: Solver | None = None) -> Equations:
        """All solvers share them, unless each has to find the weights of correlated observations for itself."""
        return Equations(self.model, self.start, self.guess, solve) if self.network.correlations else self._shared

    @cached_property
    def _shared(self) -> Equations:
        return Equations(self.model, self.start, self.guess, None)


_prepared: WeakKeyDictionary[Network, Prepared] = WeakKeyDictionary()


def prepare(network: Network) -> Prepared:
    """The work is done once for each network, however many solvers adjust it."""
    if network not in _prepared:
        _prepared[network] = _with_best_faces(screen(network))
    return _prepared[network]


def _with_best_faces(network: Network) -> Prepared:
    """Where the readings leave open which directions are of the second face, the shape of the figure decides."""
    best = _prepare(in_first_face(network))
    if _fits_as_given(best):
        return best
    for other in other_faces(network):
        with suppress(WeigelError):
            rival = _prepare(other)
            is_mended = best.worst_strain > _WRONG_FACE and rival.strain < best.strain / 2
            if (is_mended or _fits_as_given(rival)) and len(rival.guess.places) >= len(best.guess.places):
                best = rival
    return best


def _fits_as_given(prepared: Prepared) -> bool:
    return prepared.worst_strain < TOLERABLE_STRAIN and prepared.guess.places == prepared.start.places


def _prepare(network: Network) -> Prepared:
    links = Links(network)
    reasons, warnings = danger_circles(network, links)
    if reasons:
        return _prepare(leave_out(network, reasons))
    outline = lay_out(network, links)
    places, heights, points = outline.plan.places, outline.elevation.heights, network.points.values()
    unplaced = [point.id for point in points if point.plan is not Status.UNUSED and point.id not in places]
    if unplaced:
        return _prepare(leave_out(network, {name: _why_unplaced(network, outline, name) for name in unplaced}))
    unraised = [point.id for point in points if point.height is not Status.UNUSED and point.id not in heights]
    if unraised:
        return _prepare(leave_out(network, {}, {name: _why_no_height(outline, name) for name in unraised}))
    guess = Coordinates(places, heights)
    _require_distinct(network, guess)
    warnings += _assumptions(network, outline)
    return Prepared(
        _with_centring_errors(warned(network, warnings), guess),
        Coordinates(places | network.given_places, heights | network.given_heights),
        guess,
        sum(outline.strains) / max(len(outline.strains), 1),
        max(outline.strains, default=0.0),
    )


def _why_unplaced(network: Network, outline: Outline, name: str) -> str:
    def written(place: complex) -> str:
        return "x = {:.2f}, y = {:.2f}".format(*network.frame.from_plan(place))

    if name in outline.plan.doubts:
        first, second = map(written, outline.plan.doubts[name])
    elif name in outline.elevation.doubts:
        first, second = (f"{written(place)}, z = {height:.2f}" for place, height in outline.elevation.doubts[name])
    else:
        return notice("cannot be placed from its observations (it needs more of them, or starting coordinates)")
    return notice(
        "is ambiguous: it fits both {first} and {second} (give it starting coordinates near the right one)",
        first=first,
        second=second,
    )


def _why_no_height(outline: Outline, name: str) -> str:
    if name not in outline.elevation.doubts:
        return notice("cannot be found from its observations (it needs more of them, or a starting value)")
    first, second = sorted(height for _, height in outline.elevation.doubts[name])
    return notice(
        "is ambiguous: it fits both z = {first} and z = {second} (give a starting value near the right one)",
        first=decimal(f"{first:.2f}"),
        second=decimal(f"{second:.2f}"),
    )


def _require_distinct(network: Network, guess: Coordinates) -> None:
    for observation in network.observations:
        station, kind = observation.station, observation.kind
        for other in observation.sighted:
            apart = abs(guess.places[other] - guess.places[station])
            if kind is ObservationKind.SLOPE_DISTANCE:
                apart += abs(guess.heights[other] - guess.heights[station] + observation.extra_rise)
            if apart < 1e-6:
                raise InputError(
                    f"points {station} and {other} are at the same place, so the {observation.label} has no direction",
                    network.source,
                    observation.line,
                )


def _assumptions(network: Network, outline: Outline) -> Iterator[str]:
    if names := listed(outline.plan.assumed):
        has_scale = any(each.kind.is_distance or each.kind is ObservationKind.DX for each in network.observations)
        scale = "" if has_scale else notice(", with one side taken as {length} m", length=round(ASSUMED_SIDE))
        yield notice(
            "too few coordinates are given to place {names}: they lie in an assumed frame{scale}",
            names=names,
            scale=scale,
        )
    if names := listed(outline.elevation.assumed):
        yield notice("no height is given: heights count from a start of 0 at {names}", names=names)
    if names := listed(outline.guessed):
        yield notice(
            "the start of {names} is a guess, with slope distances taken for horizontal, and the observations may fit"
            " another place too; give starting coordinates to be sure",
            names=names,
        )


def _with_centring_errors(network: Network, coordinates: Coordinates) -> Network:
    """The errors of setting up over a point. Each observation is taken to have a set-up of its own."""
    if network.centring is None:
        return network
    model = NetworkModel(network, coordinates)
    # A shift of the instrument or of a target changes an observation as a shift of its point does.
    shifts = [network.centring.instrument] * 2 + [network.centring.target] * 4
    by_places = model.derivatives(model.state(coordinates))[:, :6]
    effects = np.sqrt(np.square(by_places * shifts).sum(axis=1)) * (model.targets != NONE)
    observations = []
    shares = [np.ones(len(matrix)) for matrix in network.correlations]
    for each, effect in zip(network.observations, effects.tolist(), strict=True):
        stdev = math.hypot(each.stdev, effect)
        observations.append(replace(each, stdev=stdev))
        if each.correlated is not None:
            shares[each.correlated[0]][each.correlated[1]] = each.stdev / stdev
    # The covariances stay as they are while the variances grow.
    correlations = tuple(
        matrix * np.outer(share, share) + np.diag(1 - share**2)
        for matrix, share in zip(network.correlations, shares, strict=True)
    )
    return replace(network, observations=tuple(observations), correlations=correlations, centring=None)
