"""By how much the observations miss closing their loops, triangles and traverses. No adjustment enters the figures."""

from weigel_graphic.survey.network import Network

from .differences import levelling_closures, vector_closures
from .stations import Stations, triangle_closures
from .sums import Closure
from .traverses import traverse_closures

__all__ = ["Closure", "closures_of"]


def closures_of(network: Network) -> list[Closure]:
    stations = Stations(network)
    return [
        *traverse_closures(network, stations),
        *levelling_closures(network),
        *vector_closures(network),
        *triangle_closures(network, stations),
    ]
