"""What the errors of setting up over a point add to the standard deviations. Short sights suffer most."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from .network import VECTOR, Centring, Network, Observation, ObservationKind


def with_centring_errors(network: Network, places: Mapping[str, complex], heights: Mapping[str, float]) -> Network:
    """Each observation is taken to have a set-up of its own, so the errors add no correlation."""
    if network.centring is None:
        return network
    observations = []
    shares = [np.ones(len(matrix)) for matrix in network.correlations]
    for each in network.observations:
        stdev = math.hypot(each.stdev, _effect(each, network.centring, places, heights))
        observations.append(replace(each, stdev=stdev))
        if each.correlated is not None:
            shares[each.correlated[0]][each.correlated[1]] = each.stdev / stdev
    # The covariances stay as they are while the variances grow.
    correlations = tuple(
        matrix * np.outer(share, share) + np.diag(1 - share**2)
        for matrix, share in zip(network.correlations, shares, strict=True)
    )
    return replace(network, observations=tuple(observations), correlations=correlations, centring=None)


def _effect(
    observation: Observation, centring: Centring, places: Mapping[str, complex], heights: Mapping[str, float]
) -> float:
    """In metres or radians."""
    kind, station, target = observation.kind, observation.station, observation.target
    both = math.hypot(centring.instrument, centring.target)
    if target is None or kind.is_height:
        return 0.0
    if kind is ObservationKind.DISTANCE or kind in VECTOR:
        return both
    across = abs(places[target] - places[station])
    if observation.backsight is not None:
        back, apart = (abs(places[observation.backsight] - places[end]) for end in (station, target))
        at_station = centring.instrument * apart / (across * back)
        return math.hypot(centring.target / across, centring.target / back, at_station)
    if kind.is_angular:
        return both / across
    rise = heights[target] - heights[station] + observation.extra_rise
    along = math.hypot(across, rise)
    return both * across / along if kind is ObservationKind.SLOPE_DISTANCE else both * abs(rise) / along**2
