"""Adjust a network by the chosen method."""

from dataclasses import replace

from weigel_graphic.adjustment.estimate import Solver
from weigel_graphic.base.errors import InputError, NoSolutionError, SingularError

from .blunders import about_suspects, with_blunder_named
from .conventions import STRAINED, about_packed_angles, check_conventions, check_faces
from .finishing import network_result
from .indirect import adjust_indirectly
from .loose_parts import without_loose_part
from .network import METHODS, Network
from .phrases import named
from .result import NetworkResult
from .rival_fit import GROSS
from .second_places import about_second_places
from .starting import prepare
from .starting.fixes import AGREEMENT


def adjust_network(network: Network, solve: Solver, method: str | None = None) -> NetworkResult:
    """Without a method, the one that the file names is used."""
    method = method or network.method
    if method not in METHODS:
        raise InputError(f"there is no method {method}; the methods are {', '.join(METHODS)}")
    if method != "indirect" and network.is_spatial:
        spatial = [observation for observation in network.observations if observation.kind.is_spatial]
        raise InputError(
            f"the method {method} is for plane networks, and this one has spatial observations: {named(spatial, 3)};"
            " use the method indirect",
            network.source,
        )
    network, result = _adjust_what_is_determined(network, solve, method)
    prepared, ratio = prepare(network), (result.m0 or 0.0) / network.m0_apriori
    if ratio > STRAINED:
        check_conventions(network, solve, ratio)
    if ratio > GROSS and len(result.observations) == len(prepared.network.observations):
        result = with_blunder_named(result, prepared, solve, ratio)
    return replace(result, warnings=(*result.warnings, *about_packed_angles(network, result), *about_suspects(result)))


def _adjust_what_is_determined(network: Network, solve: Solver, method: str) -> tuple[Network, NetworkResult]:
    while True:
        prepared = prepare(network)
        try:
            return network, _adjust(network, solve, method)
        except NoSolutionError as error:
            if prepared.strain > AGREEMENT:
                check_conventions(network, solve)
                if not isinstance(error, SingularError):
                    check_faces(network, solve)
            rest = without_loose_part(network, error, solve) if isinstance(error, SingularError) else None
            if rest is None:
                raise
            network = rest


def _adjust(network: Network, solve: Solver, method: str) -> NetworkResult:
    if method == "indirect":
        prepared = prepare(network)
        adjusted = adjust_indirectly(prepared, solve)
        doubts = tuple(about_second_places(prepared, adjusted, solve))
        return network_result(prepared, replace(adjusted, warnings=doubts))
    from .conditions.methods import adjust_by_conditions

    return adjust_by_conditions(network, solve, method)
