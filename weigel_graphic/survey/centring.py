"""What the errors of setting up over a point add to the standard deviations. Short sights suffer most."""

import math
from dataclasses import replace

import numpy as np

from .model import NONE, Coordinates, NetworkModel
from .network import Network


def with_centring_errors(network: Network, coordinates: Coordinates) -> Network:
    """Each observation is taken to have a set-up of its own, so the errors add no correlation."""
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
