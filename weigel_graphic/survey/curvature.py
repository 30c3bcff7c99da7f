"""The frame is Cartesian, with parallel plumb lines. On long sights the earth's curvature makes that an error."""

from weigel_graphic.base.words import notice

from .network import Network
from .phrases import located
from .starting import Coordinates

_EARTH_RADIUS = 6_371_000.0
# Less than this many metres is not worth a warning, however fine the instrument.
_NEGLIGIBLE = 0.001


def about_curvature(network: Network, coordinates: Coordinates) -> list[str]:
    """A warning if the curvature changes any sight by more than its standard deviation."""
    affected = []
    for sight in network.observations:
        if sight.kind.is_sloped:
            station, target = sight.ends
            across = abs(coordinates.places[target] - coordinates.places[station])
            # The level surface falls away from the station's horizon by this much.
            drop = across**2 / (2 * _EARTH_RADIUS)
            if sight.kind.is_any_angle:
                effect, stdev = drop, sight.stdev * across
            else:
                rise = coordinates.heights[target] - coordinates.heights[station]
                effect, stdev = drop * abs(rise) / sight.value, sight.stdev
            if effect > max(stdev, _NEGLIGIBLE):
                affected.append((effect, across, sight))
    if not affected:
        return []
    effect, across, sight = max(affected, key=lambda each: each[0])
    return [
        notice(
            "the frame is Cartesian and leaves out the earth's curvature, which exceeds the standard deviation of"
            " {count} of the sights: it comes to {effect} mm over the {length} m of the {sight}. Reduce them for"
            " curvature and refraction, unless that is done",
            count=len(affected),
            effect=round(1000 * effect),
            length=round(across),
            sight=located(sight),
        )
    ]
