"""Resections on or near the circle through their targets, where every place sees the same angles."""

from itertools import combinations

from weigel_graphic.base.words import notice
from weigel_graphic.survey.network import Network, Status
from weigel_graphic.survey.phrases import listed

from .links import NORTH, Links
from .loci import crossing, subtenses

# With arcs that cross at less than this many standard deviations, the error is a good part of the figure.
_UNDETERMINED = 20
_WEAK = 0.03


def resection_targets(links: Links, name: str) -> list[str]:
    """The targets of a point that has nothing but its own round of directions; otherwise none."""
    bundles = links.bundles_at[name]
    if links.lengths[name] or links.bundles_to[name] or len(bundles) != 1 or bundles[0].orientation == NORTH:
        return []
    return list(bundles[0].rays)


def danger_circles(network: Network, links: Links) -> tuple[dict[str, str], list[str]]:
    """The points that cannot be determined, each with the reason, and warnings about those that barely can."""
    reasons: dict[str, str] = {}
    warnings: list[str] = []
    for name, point in network.points.items():
        targets = [network.points[target] for target in resection_targets(links, name)] if point.plan.is_unknown else []
        if len(targets) < 3 or any(target.plan is not Status.FIXED for target in targets):
            continue
        own = [each for each in network.observations if name in each.ends and not each.kind.is_height]
        if not all(each.kind.is_angular for each in own):
            continue
        rays = links.bundles_at[name][0].rays
        arcs = subtenses([(network.place(target.id), rays[target.id]) for target in targets])
        strength = max((crossing(*pair) for pair in combinations(arcs, 2)), default=0.0)
        targets_named = listed(list(rays))
        if strength < max(_UNDETERMINED * min(each.stdev for each in own), 1e-6):
            reasons[name] = notice(
                "lies on the danger circle through {targets}, where a resection has no one answer (add a distance or"
                " a target off the circle)",
                targets=targets_named,
            )
        elif strength < _WEAK:
            warnings.append(
                notice(
                    "point {name} lies near the danger circle through {targets}, so its resection is weak",
                    name=name,
                    targets=targets_named,
                )
            )
    return reasons, warnings
