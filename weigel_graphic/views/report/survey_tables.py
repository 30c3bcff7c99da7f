"""The tables of a report that can be filed: observations, closures and confidence ellipses."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence

from weigel_graphic.base.text_table import Table
from weigel_graphic.base.words import Words
from weigel_graphic.survey.closures import Closure
from weigel_graphic.survey.kinds import VECTOR
from weigel_graphic.survey.result import NetworkResult, ObservationResult
from weigel_graphic.survey.units import Unit

from .network_report import millimetres
from .results import left_out

# A misclosure of more than so many standard deviations is marked.
_TOO_LARGE = 3
_LONGEST_ROUTE = 7


def _small(value: float | None, unit: Unit, say: Words, signed: bool = True) -> str:
    return say.fixed(value, {Unit.METRE: 4, Unit.CENTIMETRE: 2}.get(unit, 1), signed=signed)


def observation_tables(result: NetworkResult, say: Words, most: int) -> list[Table | str]:
    """One table for each kind and unit, with at most so many rows, and then what the columns mean."""
    groups: dict[tuple[str, Unit], list[tuple[int, ObservationResult]]] = defaultdict(list)
    for number, each in enumerate(result.observations, 1):
        groups[each.observation.kind.behaviour.heading, each.observation.unit].append((number, each))
    tables = [_observations(heading, unit, rows, result, say, most) for (heading, unit), rows in groups.items()]
    precision = say("p is the weight") if result.network.relative_weights else say("σ is the standard deviation used")
    key = say(
        "v is adjusted minus observed, and {precision}. The redundancy number r is the share of an error that shows in"
        " v. w is v over its own standard deviation. If this observation alone were wrong, it would be too large by"
        " the blunder. A dash means that it cannot be tested; ! marks a suspect.",
        precision=precision,
    )
    if any(each.observation.second_face for each in result.observations):
        key += " " + say("II marks a reading in the second face, less half a turn.")
    return [*tables, key]


def _points_and_marks(each: ObservationResult) -> str:
    observation, text = each.observation, " → ".join(each.ends[-2:])
    if observation.backsight:
        text = f"{observation.station}: {text}"
    if observation.kind in VECTOR or observation.target is None:
        text += f" {observation.kind}"
    if observation.second_face:
        text += " II"
    return f"{text} !" if each.suspect else text


def _observations(
    heading: str,
    unit: Unit,
    numbered: Sequence[tuple[int, ObservationResult]],
    result: NetworkResult,
    say: Words,
    most: int,
) -> Table:
    network, rows = result.network, []
    for number, each in numbered[:most]:
        observation = each.observation
        weight = say.number(network.weight(observation), 3)
        precision = weight if network.relative_weights else _small(each.stdev, unit, say, signed=False)
        rows.append(
            [
                str(number),
                _points_and_marks(each),
                *(say.spelled(unit.written(value)).partition(" ")[0] for value in (each.value, each.adjusted)),
                _small(each.residual, unit, say),
                say("held") if observation.held else precision,
                say.fixed(each.redundancy, 2),
                say.fixed(each.standardised, 1, signed=True),
                _small(each.blunder, unit, say),
            ]
        )
    small = f" ({unit.symbol})"
    whole = "" if unit is Unit.ARC_SECOND else f" ({unit.whole[0]})"
    header = [
        *(say("no."), say("points"), say("observed") + whole, say("adjusted") + whole, "v" + small),
        *("p" if network.relative_weights else "σ" + small, "r", "w", say("blunder") + small),
    ]
    stressed = [row for row, (_, each) in enumerate(numbered[:most]) if each.suspect]
    return Table(say.again(heading), header, rows, left_out(len(numbered), most, say), (1,), stressed)


def closure_tables(result: NetworkResult, say: Words, most: int) -> list[Table]:
    groups: dict[tuple[bool, Unit], list[Closure]] = defaultdict(list)
    for closure in result.closures:
        groups[closure.kind == "triangle", closure.unit].append(closure)
    return [_closures(closures, say, most) for closures in groups.values()]


def _ratio(closure: Closure) -> float | None:
    return abs(closure.misclosure) / closure.stdev if closure.stdev else None


def _closures(closures: Sequence[Closure], say: Words, most: int) -> Table:
    unit, kinds = closures[0].unit, {closure.kind for closure in closures}
    has_km, has_stdev = any(each.km for each in closures), closures[0].stdev is not None
    shown = sorted(closures, key=lambda each: -(_ratio(each) or abs(each.misclosure)))[:most]
    marked = [row for row, each in enumerate(shown) if (_ratio(each) or 0) > _TOO_LARGE]
    rows = []
    for row, each in enumerate(shown):
        cells = [_route(each.points) + (" !" if row in marked else "")]
        if has_km:
            cells.append(say.fixed(each.km, 2))
        cells.append(_small(each.misclosure, unit, say))
        if has_stdev:
            cells += [_small(each.stdev, unit, say, signed=False), say.fixed(_ratio(each), 1)]
        rows.append(cells)
    header = [say("points"), say("length (km)")] if has_km else [say("points")]
    header.append(say("misclosure") + f" ({unit.symbol})")
    if has_stdev:
        header += [f"σ ({unit.symbol})", say("times σ")]
    if "triangle" in kinds:
        title, notes = say("Closures of triangles"), [say("The observed angles, less half a turn.")]
    else:
        title, notes = say("Closures of the levelling"), [say("The sum of the observed height differences.")]
        if "line" in kinds:
            notes.append(say("Between fixed points, less the difference of their heights."))
    if marked:
        notes.append(say("! marks more than {times} σ.", times=_TOO_LARGE))
    if len(closures) > 1:
        notes.append(say("The largest come first."))
    return Table(title, header, rows, left_out(len(closures), most, say, " ".join(notes)), stressed=marked)


def _route(points: Sequence[str]) -> str:
    if len(points) > _LONGEST_ROUTE:
        points = [*points[:3], "…", points[len(points) // 2], "…", *points[-2:]]
    return " – ".join(points)


def ellipses_table(result: NetworkResult, say: Words, most: int) -> Table | None:
    ellipses = [(name, each.ellipse) for name, each in result.points.items() if each.ellipse and each.ellipse.major]
    if not ellipses:
        return None
    factor, percent = result.confidence_factor, say.number(100 * result.network.confidence)
    in_gon = any(each.observation.unit is Unit.CC for each in result.observations)
    symbol, size = (Unit.CC if in_gon else Unit.ARC_SECOND).whole
    rows = [
        [
            name,
            *(millimetres(times * axis, say) for times in (1, factor) for axis in (each.major, each.minor)),
            say.fixed(round(each.bearing / size, 1) % round(math.pi / size), 1),
        ]
        for name, each in ellipses[:most]
    ]
    header = [say("point"), "a (mm)", "b (mm)", f"a {percent} % (mm)", f"b {percent} % (mm)"]
    note = say(
        "a and b are the semi-axes of the standard error ellipse, and the bearing of a counts clockwise from north. The"
        " confidence ellipse is {factor} times as large, and holds the true point with a probability of {percent} %.",
        factor=say.fixed(factor, 2),
        percent=percent,
    )
    note = left_out(len(ellipses), most, say, note)
    return Table(say("Error and confidence ellipses"), [*header, say("bearing") + f" ({symbol})"], rows, note)
