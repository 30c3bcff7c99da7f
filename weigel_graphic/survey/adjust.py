"""Adjust a network by the chosen method."""

from dataclasses import replace

from weigel_graphic.adjustment.estimate import Solver
from weigel_graphic.base.errors import InputError, NoSolutionError

from .blunders import with_blunder_named
from .conventions import GROSS, check_conventions
from .finishing import about_suspects, network_result
from .indirect import adjust_indirectly
from .network import METHODS, Network
from .result import NetworkResult
from .starting import prepare
from .starting.fixes import AGREEMENT


def adjust_network(network: Network, solve: Solver, method: str | None = None) -> NetworkResult:
    """Without a method, the one that the file names is used."""
    method = method or network.method
    if method not in METHODS:
        raise InputError(f"there is no method {method}; the methods are {', '.join(METHODS)}")
    prepared = prepare(network)
    try:
        result = _adjust(network, solve, method)
    except NoSolutionError:
        if prepared.strain > AGREEMENT:
            check_conventions(network, solve)
        raise
    if result.m0 is not None and result.m0 > GROSS * network.m0_apriori:
        ratio = result.m0 / network.m0_apriori
        check_conventions(network, solve, ratio)
        if len(result.observations) == len(prepared.network.observations):
            result = with_blunder_named(result, prepared, solve, ratio)
    return replace(result, warnings=(*result.warnings, *about_suspects(result)))


def _adjust(network: Network, solve: Solver, method: str) -> NetworkResult:
    if method == "indirect":
        prepared = prepare(network)
        return network_result(prepared, adjust_indirectly(prepared, solve))
    from .conditions import adjust_by_conditions

    return adjust_by_conditions(network, solve, method)
