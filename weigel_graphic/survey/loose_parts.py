"""A part of the network that only the equations show to be undetermined is left out, and the rest is adjusted."""

from collections import Counter
from contextlib import suppress
from dataclasses import replace

from weigel_graphic.adjustment.estimate import Solver
from weigel_graphic.base.errors import NoSolutionError, SingularError, WeigelError
from weigel_graphic.base.words import notice

from .iteration import converge
from .network import Network, Status
from .phrases import listed, named
from .screening import UndeterminedError, leave_out, screen, warned, without
from .starting import Prepared, prepare


def without_loose_part(network: Network, error: SingularError, solve: Solver) -> Network | None:
    """None if the error is about no part, or if nothing would be left."""
    prepared = prepare(network)
    loose = error if isinstance(error, UndeterminedError) else _undetermined(prepared, solve)
    if loose is not None and not loose.lacks_datum:
        pinned = _pinned(prepared)
        narrower = pinned and _undetermined(pinned, solve)
        if narrower and not narrower.lacks_datum:
            loose = narrower
    if loose is None or _is_whole_datum(prepared.network, loose):
        return None
    rest, lost = without(screen(network), set(loose.positions), set(loose.heights))
    if list(loose.positions) == list(loose.heights):
        what = notice("the positions and heights of {names}", names=listed(loose.names))
    elif loose.positions and loose.heights:
        what = notice(
            "the positions of {names} and the heights of {others}",
            names=listed(loose.positions),
            others=listed(loose.heights),
        )
    elif loose.positions:
        what = notice("the positions of {names}", names=listed(loose.names))
    else:
        what = notice("the heights of {names}", names=listed(loose.names))
    warning = notice("{cause}; {what} are left out with {lost}", cause=loose.args[0], what=what, lost=named(lost))
    with suppress(WeigelError):
        rest = leave_out(warned(rest, [warning]), {})
        prepare(rest)
        return rest
    return None


def _undetermined(prepared: Prepared, solve: Solver) -> UndeterminedError | None:
    try:
        equations = prepared.equations(solve)
        converge(equations, solve, equations.guess, most=1)
    except UndeterminedError as error:
        return error
    except NoSolutionError:
        pass
    return None


def _pinned(prepared: Prepared) -> Prepared | None:
    """With only the best-observed point and its best-observed neighbours as the datum, if there is one.

    A datum that a loose part shares makes the whole of a free network give way, so that all of it looks loose.
    """
    network = prepared.network
    sights = [each.ends for each in network.observations if each.target is not None and not each.kind.is_height]
    counts = Counter(end for ends in sights for end in ends if network.points[end].plan.is_unknown)
    if not counts or not any(Status.DATUM in (point.plan, point.height) for point in network.points.values()):
        return None
    centre = max(counts, key=counts.__getitem__)
    near = dict.fromkeys(end for ends in sights if centre in ends for end in ends)
    core = sorted(near, key=lambda name: -counts[name])[:3]

    def status(name: str, old: Status) -> Status:
        if not old.is_unknown:
            return old
        return Status.DATUM if name in core else Status.ADJUSTED

    points = {
        name: replace(
            each, plan=status(name, each.plan), height=status(name, each.height) if name in counts else each.height
        )
        for name, each in network.points.items()
    }
    return replace(prepared, network=replace(network, points=points))


def _is_whole_datum(network: Network, loose: UndeterminedError) -> bool:
    """A spatial network without any datum for its heights, or for its plan, would lose all its sloped sights."""
    if not loose.lacks_datum or not network.is_spatial:
        return False
    points = network.points.values()
    positions = {point.id for point in points if point.plan.is_unknown}
    heights = {point.id for point in points if point.height.is_unknown}
    return any(
        every and every <= set(names) for every, names in ((positions, loose.positions), (heights, loose.heights))
    )
