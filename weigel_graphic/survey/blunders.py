"""Name the suspects. A gross blunder bends the whole figure, so that only leaving it out may show it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain

import numpy as np

from weigel_graphic.adjustment.estimate import Solver
from weigel_graphic.base.words import notice

from .iteration import starting_misfits
from .model import NetworkModel
from .network import Network
from .phrases import decimal, listed, located
from .result import NetworkResult, ObservationResult
from .rival_fit import better_fit
from .starting import Coordinates, Prepared
from .telescope_faces import is_half_turn
from .units import signed

# Each candidate costs an adjustment, so fewer are tried as the observations grow in number.
_BUDGET, _FEWEST = 1500, 5
# Where the test is weak, an observation that holds this share of [pvv] is still worth a warning.
_NEARLY_ALL = 0.99


def with_blunder_named(result: NetworkResult, prepared: Prepared, solve: Solver, ratio: float) -> NetworkResult:
    """`ratio` is m0 over its a priori value. The other suspects are then only the blunder's doing."""
    network = prepared.network
    fits = _culprits(result, prepared, solve, ratio)
    if not fits:
        warning = notice(
            "m₀ is {ratio} times its a priori value: look for blunders, or for standard deviations in the wrong unit",
            ratio=round(ratio),
        )
        return replace(result, warnings=(*result.warnings, warning))
    judged = [replace(each, suspect=row in fits) for row, each in enumerate(result.observations)]
    for row, fit in fits.items():
        if (size := _misfit(network, row, fit)) is not None:
            judged[row] = replace(judged[row], blunder=size)
    culprits = [judged[row] for row in fits]
    if len(culprits) == 1:
        warning = notice(
            "{observation} is suspect of a gross blunder of {size}: m₀ is {ratio} times its a priori value, and without"
            " it the others agree. It was kept, so the coordinates are distorted; correct it or leave it out",
            observation=located(culprits[0].observation),
            size=_size(culprits[0]),
            ratio=round(ratio),
        )
    else:
        warning = notice(
            "{count} observations are suspect of a gross blunder and cannot be told apart: m₀ is {ratio} times its a"
            " priori value, and without any one of them the others agree: {suspects}. They were kept, so the"
            " coordinates are distorted",
            count=len(culprits),
            ratio=round(ratio),
            suspects=_with_sizes(culprits),
        )
    half_turns = [
        notice(
            "{observation} is off by half a turn, as a reading in the second face is",
            observation=located(each.observation),
        )
        for each in culprits
        if each.observation.kind.is_angular and is_half_turn((each.blunder or 0.0) * each.observation.unit.size)
    ]
    warnings = (*result.warnings, warning, *half_turns)
    return replace(result, observations=tuple(judged), blunder_named=True, likeliest_rows=(*fits,), warnings=warnings)


def _culprits(result: NetworkResult, prepared: Prepared, solve: Solver, ratio: float) -> dict[int, Coordinates]:
    """The rows without any one of which the others agree."""
    network, observations = prepared.network, prepared.network.observations
    standardised = np.array([abs(each.standardised or 0.0) for each in result.observations])
    residuals = np.array([abs(each.residual) / each.stdev for each in result.observations])
    misfits = starting_misfits(prepared.equations()) / [each.stdev for each in observations]
    rankings = (np.argsort(-sizes).tolist() for sizes in (standardised, misfits, residuals))
    candidates = list(dict.fromkeys(chain.from_iterable(zip(*rankings, strict=True))))
    most = max(_FEWEST, _BUDGET // len(observations))

    def fit_without(row: int) -> Coordinates | None:
        return better_fit(replace(network, observations=observations[:row] + observations[row + 1 :]), solve, ratio)

    for row in candidates[:most]:
        if first := fit_without(row):
            # Observations that only check each other have the same standardised residual, however bent the figure.
            alike = np.flatnonzero(np.abs(standardised - standardised[row]) < 0.02 * standardised[row]).tolist()
            fits = {other: first if other == row else fit_without(other) for other in sorted({row, *alike[:most]})}
            return {other: fit for other, fit in fits.items() if fit}
    return {}


def _misfit(network: Network, row: int, found: Coordinates) -> float | None:
    """By how much an observation exceeds what the others make of it, in its unit."""
    observation = network.observations[row]
    fellows = [each for each in network.direction_sets().get(observation.direction_set, ()) if each is not observation]
    ends = {end for each in (observation, *fellows) for end in each.ends}
    lacks_places = not observation.kind.is_height and not ends <= found.places.keys()
    lacks_heights = observation.kind.needs_height and not ends <= found.heights.keys()
    if lacks_places or lacks_heights:
        return None
    model = NetworkModel(replace(network, observations=(observation, *fellows)), found)
    own, *others = (model.misclosures(model.state(found)) * model.sizes).tolist()
    # The other directions of its set give a direction its zero.
    excess = signed(others[0] - own) if others else -own
    return float(excess / observation.unit.size)


def _size(suspect: ObservationResult) -> str:
    return decimal(suspect.observation.unit.written_error(suspect.blunder or 0.0))


def _with_sizes(suspects: Sequence[ObservationResult]) -> str:
    return listed([notice("{what} by {size}", what=located(each.observation), size=_size(each)) for each in suspects])


def about_suspects(result: NetworkResult) -> Iterator[str]:
    suspects, likeliest, test = result.suspects, result.likeliest, result.test
    if result.blunder_named or not likeliest:
        return
    sizes = [abs(each.standardised or 0.0) for each in suspects or likeliest]
    times = decimal(f"{max(sizes):.1f}")
    if suspects and len(likeliest) > 1:
        yield notice(
            "{count} observations are suspect and cannot be told apart: their residuals are {times} times their"
            " standard deviations, and any one of them may be off: {suspects}. They were kept (suspects in all:"
            " {total})",
            count=len(likeliest),
            times=times,
            suspects=_with_sizes(likeliest),
            total=len(suspects),
        )
    elif suspects:
        yield notice(
            "{observation} is suspect: its residual of {residual} is {times} times its standard deviation, as if it"
            " were off by {size}; it was kept (suspects in all: {total})",
            observation=located(suspects[0].observation),
            residual=decimal(f"{suspects[0].residual:+.4g} {suspects[0].unit}"),
            times=times,
            size=_size(suspects[0]),
            total=len(suspects),
        )
    elif test and test.too_large:
        yield notice(
            "m₀ is {ratio} times its a priori value, which is too large, yet the test singles out no observation:"
            " the standard deviations are too small, or there are blunders that it cannot find. One blunder would"
            " fit best in {suspects}",
            ratio=decimal(f"{test.ratio:.1f}"),
            suspects=_with_sizes(likeliest),
        )
    elif test is None and result.test_is_weak and max(sizes) ** 2 / result.dof > _NEARLY_ALL:
        yield notice(
            "with {dof} degrees of freedom and weights alone, the test finds only very large blunders;"
            " yet nearly all of the misfit would go with one blunder, in {suspects}",
            dof=result.dof,
            suspects=_with_sizes(likeliest),
        )
