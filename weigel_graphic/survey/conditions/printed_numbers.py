"""The numbers that the papers print, to be compared with them."""

from collections.abc import Iterator

from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.words import notice
from weigel_graphic.survey.network import Network, ObservationKind
from weigel_graphic.survey.result import ReportedNumber
from weigel_graphic.survey.units import TURN, Unit, signed

from .bearings import Bearings, Places
from .morpurgo import Rays
from .posing import DECIMALS, Corrected
from .resection import resections
from .wellisch import angles_between


def _small(label: str, angle: float, unit: Unit) -> ReportedNumber:
    return ReportedNumber(label, round(signed(angle) / unit.size, DECIMALS) + 0.0, unit.symbol)


def _whole(label: str, angle: float, unit: Unit) -> ReportedNumber:
    symbol, size = unit.whole
    return ReportedNumber(label, angle % TURN / size, symbol)


def of_conditions(outcome: Corrected, unit: Unit) -> Iterator[ReportedNumber]:
    """Each condition by name with its misclosure W, the correlates k, and the mean error m of unit weight."""
    for number, condition in enumerate(outcome.conditions, 1):
        misclosure = round(float(condition.form[-1]) / unit.size, DECIMALS) + 0.0
        yield ReportedNumber(notice("W{number}: {a}", number=number, a=condition.name), misclosure, unit.symbol)
    if outcome.estimate.correlates is not None:
        yield from (ReportedNumber(f"k{number}", float(k)) for number, k in enumerate(outcome.estimate.correlates, 1))
    if outcome.estimate.m0 is not None:
        yield ReportedNumber("m", outcome.estimate.m0, unit.symbol)


def of_rays(rays: Rays, start: Places, adjusted: Places, corrections: Floats, unit: Unit) -> Iterator[ReportedNumber]:
    """Morpurgo's columns w and δφ, his final bearings, and the orientation of the inner rays by each formula."""
    bearings = rays.bearings
    before, after = ([bearings.bearing(places, line) for line in bearings.lines] for places in (start, adjusted))
    for ray, name in enumerate(rays.names):
        yield _small(f"w {name}", before[ray] - bearings.observed[ray], unit)
    for ray, name in enumerate(rays.names):
        yield _small(f"δφ {name}", after[ray] - before[ray], unit)
    for ray, name in enumerate(rays.names):
        yield _whole(f"φ {name}", after[ray], unit)
    resected = {resection.rays[0]: resection for resection in resections(rays, start)}
    for number, inner in enumerate(rays.inner(), 1):
        name, first = "Z" if len(bearings.groups) == 1 else f"Z{number}", inner[0]
        for resection in (resected[ray] for ray in inner if ray in resected):
            formulas = notice("{a} by the linear formula", a=name), notice("{a} by the rigorous formula", a=name)
            triple = ", ".join(rays.names[ray] for ray in resection.rays)
            for formula, value in zip(formulas, (resection.linear, resection.rigorous), strict=True):
                yield _small(formula if len(inner) == 3 else notice("{a} from {b}", a=formula, b=triple), value, unit)
        yield _small(name, after[first] - bearings.observed[first] - bearings.forms[first] @ corrections, unit)


def of_stations(observed: Network, used: Network, places: Places, corrections: Floats) -> Iterator[ReportedNumber]:
    """Wellisch's tables: the correction of each angle between neighbours, and the directions on one orientation.

    `used` has the observations as the method took them, and the corrections are theirs.
    """
    bearings, sets = Bearings(used, places), observed.direction_sets().values()
    for angle in (angle for directions in sets for angle in angles_between(directions)):
        station, backsight, target = angle.ends
        chords = bearings.corrected(station, target, corrections) - bearings.corrected(station, backsight, corrections)
        yield _small(notice("v {a}", a=angle.label), chords - used.reduction(angle) - angle.value, angle.unit)
    kinds = [observation.kind for observation in used.observations]
    if ObservationKind.DIRECTION not in kinds:
        return
    number = kinds.index(ObservationKind.DIRECTION)
    first = used.observations[number]
    # The first set keeps its adjusted readings, and all that are tied to it take its orientation.
    station, target = first.ends
    zero = bearings.corrected(station, target, corrections) - used.reduction(first) - first.value - corrections[number]
    root = bearings.root(bearings.node(station, target))
    for direction in {direction.ends: direction for directions in sets for direction in directions}.values():
        station, target = direction.ends
        if bearings.root(bearings.node(station, target)) == root:
            oriented = bearings.corrected(station, target, corrections) - used.reduction(direction) - zero
            yield _whole(notice("oriented {a}", a=direction.label), oriented, direction.unit)
