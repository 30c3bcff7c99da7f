"""The tables of a report that can be filed: traverses, observations, closures and confidence ellipses."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import zip_longest

from weigel_graphic.base.text_table import Table
from weigel_graphic.base.words import NOTHING, Words
from weigel_graphic.survey.closures import Closure
from weigel_graphic.survey.kinds import VECTOR
from weigel_graphic.survey.result import Leg, NetworkResult, ObservationResult
from weigel_graphic.survey.units import TURN, Unit

from .network_report import millimetres, rounded_up, short_titles
from .results import left_out

# A misclosure of more than so many standard deviations is marked.
_TOO_LARGE = 3
_LONGEST_ROUTE = 9
# A gap of fewer millimetres is written as 0.0, and has no ratio.
_NO_GAP = 0.05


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
        " v. w is v over its own standard deviation. A dash means that it cannot be tested.",
        precision=precision,
    )
    if result.suspects:
        key += " " + say("! marks a suspect: if it alone were wrong, it would be too large by the blunder.")
    else:
        key += " " + say("A blunder of the detectable size would make it a suspect.")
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
    network, rows, has_suspects = result.network, [], bool(result.suspects)
    for number, each in numbered[:most]:
        observation = each.observation
        weight = say.number(network.weight(observation), 3)
        precision = weight if network.relative_weights else _small(each.stdev, unit, say, signed=False)
        if has_suspects:
            last = _small(each.blunder, unit, say) if each.suspect else ""
        else:
            last = say.number(each.detectable and rounded_up(each.detectable), 2)
        rows.append(
            [
                str(number),
                _points_and_marks(each),
                *(say.spelled(unit.written(value)).partition(" ")[0] for value in (each.value, each.adjusted)),
                _small(each.residual, unit, say),
                say("held") if observation.held else precision,
                say.fixed(each.redundancy, 2),
                say.fixed(each.standardised, 1, signed=True),
                last,
            ]
        )
    small = f" ({unit.symbol})"
    whole = "" if unit is Unit.ARC_SECOND else f" ({unit.whole[0]})"
    header = [
        *(say("no."), say("points"), say("observed") + whole, say("adjusted") + whole, "v" + small),
        *("p" if network.relative_weights else "σ" + small, "r", "w"),
        (say("blunder") if has_suspects else say("detectable")) + small,
    ]
    stressed = [row for row, (_, each) in enumerate(numbered[:most]) if each.suspect]
    return Table(say.again(heading), header, rows, left_out(len(numbered), most, say), (1,), stressed)


def traverse_tables(result: NetworkResult, say: Words, most: int, *, leading: bool = True) -> list[Table]:
    """How each traverse closes, and its legs. They lead the report if they pass most of the stations."""
    traverses = [each for each in result.closures if each.kind == "traverse"]
    occupied = {each.station for each in result.network.observations if each.kind.is_angular}
    passed = {name for each in traverses for name in each.points}
    if not traverses or leading != (2 * len(passed & occupied) > len(occupied)):
        return []
    worst = sorted(traverses, key=lambda each: (not _is_marked(each), -each.misclosure / (each.km or 1)))[:most]
    rows = [
        [
            _route(each),
            say.fixed(1000 * (each.km or 0), 3),
            _angular(each, say),
            say.fixed(each.misclosure, 1) + " mm",
            _one_in(each.misclosure, each, say),
        ]
        for each in worst
    ]
    header = [say("points"), say("length (m)"), say("angular"), say("linear"), say("ratio")]
    notes = [say("Before any adjustment, and with the angles not yet balanced.")]
    if any(each.angular is None for each in worst):
        notes.append(say("Without a closing angle or bearing there is no angular misclosure."))
    marked = [row for row, each in enumerate(worst) if _is_marked(each)]
    if marked:
        notes.append(say("! marks more than {times} σ.", times=_TOO_LARGE))
    title = say("Misclosures of the traverse") if len(traverses) == 1 else say("Misclosures of the traverses")
    note = left_out(len(traverses), most, say, " ".join(notes))
    return [Table(title, header, rows, note, stressed=marked), _legs(traverses, result, say, most)]


def _legs(traverses: Sequence[Closure], result: NetworkResult, say: Words, most: int) -> Table:
    legs: dict[frozenset[str], Leg] = {}
    for leg in (leg for each in traverses for leg in result.legs(each)):
        legs.setdefault(frozenset((leg.start, leg.end)), leg)
    unit = result.angle_unit
    rows = [
        [f"{leg.start} → {leg.end}", _bearing(leg.bearing, unit, say), say.fixed(leg.length, 4)]
        for leg in list(legs.values())[:most]
    ]
    compass = {"n": say("north"), "e": say("east"), "s": say("south"), "w": say("west")}
    note = say(
        "Bearings count {sense} from {zero}.",
        sense=say("clockwise") if result.frame.clockwise else say("anticlockwise"),
        zero=compass[result.frame.azimuths_from],
    )
    header = [say("leg"), say("bearing"), say("length (m)")]
    return Table(say("Adjusted legs"), header, rows, left_out(len(legs), most, say, note))


def _bearing(angle: float, unit: Unit, say: Words) -> str:
    """What would round to a full turn is written as zero."""
    written = unit.written(angle % TURN)
    return say.spelled(unit.written(0.0) if written == unit.written(TURN) else written)


def _angular(traverse: Closure, say: Words) -> str:
    if not (angles := traverse.angular):
        return NOTHING
    return _small(angles.misclosure, angles.unit, say) + ("″" if angles.unit is Unit.ARC_SECOND else " cc")


def _one_in(gap: float | None, traverse: Closure, say: Words) -> str:
    """A gap in millimetres as a share of the length, to two digits."""
    if gap is None or gap < _NO_GAP:
        return NOTHING
    times = float(f"{(traverse.km or 0) * 1e6 / gap:.2g}")
    return f"1 : {times:,.0f}".replace(",", "," if say.language == "en" else "\u00a0")


def closure_tables(result: NetworkResult, say: Words, most: int) -> list[Table]:
    groups: dict[tuple[str, Unit], list[Closure]] = defaultdict(list)
    for closure in result.closures:
        groups["loop" if closure.kind == "line" else closure.kind, closure.unit].append(closure)
    tables = [_closures(closures, result, say, most) for closures in groups.values()]
    return [*traverse_tables(result, say, most, leading=False), *tables]


def _is_marked(closure: Closure) -> bool:
    return (_ratio(closure) or 0) > _TOO_LARGE or (closure.angular is not None and _is_marked(closure.angular))


def _ratio(closure: Closure) -> float | None:
    return abs(closure.misclosure) / closure.stdev if closure.stdev else None


def _closures(closures: Sequence[Closure], result: NetworkResult, say: Words, most: int) -> Table:
    unit, kinds, symbols = closures[0].unit, {closure.kind for closure in closures}, short_titles(result)
    shown = sorted(closures, key=lambda each: -(_ratio(each) or abs(each.misclosure)))[:most]
    columns, small = {say("points"): [_route(each) for each in shown]}, f" ({unit.symbol})"
    if any(each.km for each in shown) and "traverse" not in kinds:
        columns[say("length (km)")] = [say.fixed(each.km, 2) for each in shown]
    for axis, parts in zip("xyz", zip_longest(*(each.parts for each in shown)), strict=False):
        columns[f"Δ{symbols[axis]}{small}"] = [_small(part, unit, say) for part in parts]
    is_signed = kinds.isdisjoint(("traverse", "vectors"))
    columns[say("misclosure") + small] = [_small(each.misclosure, unit, say, is_signed) for each in shown]
    if any(each.stdev is not None for each in shown):
        columns["σ" + small] = [_small(each.stdev, unit, say, signed=False) for each in shown]
        columns[say("times σ")] = [say.fixed(_ratio(each), 1) for each in shown]
    if "traverse" in kinds:
        title, notes = say("Linear misclosures"), [say("The end as the legs give it, less the true one.")]
        if any(each.angular for each in shown):
            columns[say("balanced") + small] = [say.fixed(each.balanced, 1) for each in shown]
            columns[say("ratio")] = [_one_in(each.balanced, each, say) for each in shown]
            notes.append(say("The last two columns hold once the angular misclosure is shared out equally."))
    elif "triangle" in kinds:
        title, notes = say("Closures of triangles"), [say("The observed angles, less half a turn.")]
    elif "vectors" in kinds:
        title = say("Closures of the vectors")
        notes = [
            say("The sum of the observed vectors; between fixed points, less the difference of their coordinates.")
        ]
    else:
        title, notes = say("Closures of the levelling"), [say("The sum of the observed height differences.")]
        if "line" in kinds:
            notes.append(say("Between fixed points, less the difference of their heights."))
    marked = [row for row, each in enumerate(shown) if _is_marked(each)]
    if marked:
        notes.append(say("! marks more than {times} σ.", times=_TOO_LARGE))
    if len(closures) > 1:
        notes.append(say("The largest come first."))
    rows, note = list(zip(*columns.values(), strict=True)), left_out(len(closures), most, say, " ".join(notes))
    return Table(title, list(columns), rows, note, stressed=marked)


def _route(closure: Closure) -> str:
    points = closure.points
    if len(points) > _LONGEST_ROUTE:
        points = (*points[:3], "…", points[len(points) // 2], "…", *points[-2:])
    return " – ".join(points) + (" !" if _is_marked(closure) else "")


def approximations_table(result: NetworkResult, say: Words, most: int) -> Table | None:
    rows = [
        [
            unknown,
            say.spelled(unit.written(value)) if unit.whole[0] == "m" else _bearing(value, unit, say),
            f"{_small(correction, unit, say)} {unit.symbol}",
        ]
        for unknown, value, correction, unit in result.approximations[:most]
    ]
    note = say("Given or computed before the adjustment. The unknowns of the equations are the corrections.")
    if any(each.unit.whole[0] != "m" for each in result.approximations):
        note += " " + say("o is the orientation of a set of directions.")
    header = [say("unknown"), say("approximate value"), say("correction")]
    note = left_out(len(result.approximations), most, say, note)
    return Table(say("Approximate values"), header, rows, note) if rows else None


def ellipses_table(result: NetworkResult, say: Words, most: int) -> Table | None:
    ellipses = [(name, each.ellipse) for name, each in result.points.items() if each.ellipse and each.ellipse.major]
    if not ellipses:
        return None
    factor, percent = result.confidence_factor, say.number(100 * result.network.confidence)
    symbol, size = result.angle_unit.whole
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
