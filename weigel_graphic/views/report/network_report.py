"""A surveyor's report: m₀ and its test, coordinates, and suspect observations."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import TYPE_CHECKING

from weigel_graphic.base.text_table import Table
from weigel_graphic.base.words import Words, with_ellipsis

from .results import left_out

if TYPE_CHECKING:
    from weigel_graphic.survey.network import Status
    from weigel_graphic.survey.result import NetworkResult, PointResult

_MM = 1000.0
_MOST_NAMED = 6


def precision(result: NetworkResult, say: Words) -> list[str]:
    found = [say("[pvv] = {pvv}; degrees of freedom: {dof}.", pvv=say.number(result.pvv), dof=result.dof)]
    if result.defect:
        found[0] += " " + say("The network is free, with a datum defect of {defect}.", defect=result.defect)
    if result.m0 is None:
        found.append(say("There is no redundancy, so m₀ is undefined."))
    elif result.test is None:
        # Of an observation with the weight 1, in each unit in which residuals count.
        m0 = f"{say.number(result.m0, 4)} {', '.join(dict.fromkeys(each.unit for each in result.observations))}"
        found.append(say("m₀ = {m0} for the weight 1. With weights alone there is nothing to test it against.", m0=m0))
    else:
        test = result.test
        found.append(
            say(
                "m₀ = {m0} against {expected} a priori. The ratio {ratio} is {verdict} its {confidence} % interval,"
                " {lower} to {upper}.",
                m0=say.number(result.m0, 4),
                expected=say.number(result.m0_apriori, 4),
                ratio=say.fixed(test.ratio, 3),
                verdict=say("within") if test.passed else say("OUTSIDE"),
                confidence=say.number(100 * test.confidence),
                lower=say.fixed(test.lower, 3),
                upper=say.fixed(test.upper, 3),
            )
        )
    if result.scaled_by == "apriori":
        found.append(say("Standard deviations use the a priori m₀."))
    if result.is_spatial:
        found.append(say("The frame is Cartesian: z points up, plumb lines are parallel, and sights are straight."))
    return found


def millimetres(metres: float | None, say: Words) -> str:
    return "" if metres is None else say.fixed(metres * _MM, 1)


def largest_difference(ours: NetworkResult, theirs: NetworkResult) -> float:
    """Between the graphical and the numeric coordinates, in millimetres."""
    pairs = (
        (getattr(point, axis), getattr(theirs.points[name], axis))
        for name, point in ours.points.items()
        for axis in "xyz"
    )
    return _MM * max((abs(one - other) for one, other in pairs if one is not None and other is not None), default=0.0)


def _status(point: PointResult, axis: str) -> Status:
    return point.height if axis == "z" else point.plan


def short_titles(result: NetworkResult) -> dict[str, str]:
    """For sN and ΔE: the initials of the input's titles for x and y, if they differ."""
    x, y = (title if len(title) == 1 else title[0].upper() for title in map(result.title_of, "xy"))
    return {"x": x, "y": y, "z": "z"} if x != y else {axis: axis for axis in "xyz"}


def coordinates_table(ours: NetworkResult, theirs: NetworkResult, say: Words, most: int) -> Table | None:
    points = sorted(ours.points.values(), key=lambda point: not point.status.is_unknown)
    points = [point for point in points if point.x is not None or point.z is not None]
    axes = [axis for axis in "xyz" if any(getattr(point, axis) is not None for point in points)]
    if not axes:
        return None
    unknown = [axis for axis in axes if any(_status(point, axis).is_unknown for point in points)] or axes
    in_plan, rows = "x" in unknown, []
    for point in points[:most]:
        values = ["" if getattr(point, axis) is None else say.fixed(getattr(point, axis), 4) for axis in axes]
        errors = [millimetres(getattr(point, "s" + axis), say) for axis in unknown]
        held = [at for at, axis in enumerate(unknown) if _status(point, axis) == "fixed"]
        for at in held if point.status.is_unknown else [0]:
            errors[at] = say("fixed")
        if in_plan:
            errors.append(millimetres(point.mean_error, say))
        rows.append([point.id, *values, *errors])
    symbols = short_titles(ours)
    header = [say("point"), *(f"{ours.title_of(axis)} (m)" for axis in axes)]
    header += [f"s{symbols[axis]} (mm)" for axis in unknown]
    if in_plan:
        header.append("M (mm)")
    note = say(
        "Largest difference from the numeric check: {difference}",
        difference=say.number(largest_difference(ours, theirs), 2) + " mm.",
    )
    return Table(say("Coordinates"), header, rows, left_out(len(points), most, say, note))


def _error(value: float | None, unit: str, say: Words) -> str:
    return f"{say.fixed(value, 4 if unit == 'm' else 2, signed=True)} {unit}"


def suspects(result: NetworkResult, say: Words, most: int) -> Table | str:
    if not result.suspects:
        return " ".join(_without_suspects(result, say))
    tied = len(result.likeliest) > 1
    if not result.blunder_named:
        limit = say.fixed(result.suspect_limit, 2)
        note = say("The limit for a standardised residual is {limit}. They were kept in the adjustment.", limit=limit)
    elif tied:
        note = say("Without any one of them the others agree. They were kept in the adjustment.")
    else:
        note = say("Without it the others agree. It was kept in the adjustment.")
    if tied:
        note += " " + say("The first {count} cannot be told apart.", count=len(result.likeliest))
    else:
        note += " " + _likeliest(result, say)
    rows = [
        [
            say.again(each.label),
            say.spelled(each.written),
            _error(each.residual, each.unit, say),
            say.fixed(each.standardised, 2),
        ]
        for each in result.suspects[:most]
    ]
    header = [say("observation"), say("observed"), say("residual"), say("standardised")]
    note = left_out(len(result.suspects), most, say, note)
    return Table(say("Suspect observations"), header, rows, note, stressed=range(len(rows)))


def _likeliest(result: NetworkResult, say: Words) -> str:
    names = [f"{say.again(each.label)} ({_error(each.blunder, each.unit, say)})" for each in result.likeliest]
    if len(names) == 1:
        return say("One blunder would fit best in: {name}.", name=names[0])
    return say(
        "One blunder would fit equally well in any of: {names}.", names="; ".join(with_ellipsis(names, _MOST_NAMED))
    )


def _without_suspects(result: NetworkResult, say: Words) -> Iterator[str]:
    """Silence clears an observation only if the test could have spoken, and if m₀ is as expected."""
    if result.suspect_limit is None:
        yield say("No observation can be tested for a blunder.")
        return
    limit, test = say.fixed(result.suspect_limit, 2), result.test
    unchecked = [each for each in result.observations if not each.is_checked and not each.observation.held]
    too_large = test is not None and test.too_large
    if unchecked or (result.test_is_weak if test is None else not test.passed):
        yield say("No standardised residual exceeds {limit}.", limit=limit)
    else:
        yield say("No observation is suspect: no standardised residual exceeds {limit}.", limit=limit)
    if too_large:
        yield say("But m₀ is too large: the standard deviations are too small, or blunders are hidden.")
    elif test is not None and not test.passed:
        yield say("But m₀ is too small: the observations agree better than their standard deviations say.")
    if result.likeliest and (too_large or (result.test_is_weak and test is None)):
        yield _likeliest(result, say)
    if sizes := "; ".join(_detectable(result, say)):
        yield say("The smallest blunder that the test would find, depending on the observation: {sizes}.", sizes=sizes)
    if unchecked:
        yield say(
            "Observations that no other checks, so that a blunder in them would not show: {count} of {total}.",
            count=len(unchecked),
            total=len(result.observations),
        )


def _detectable(result: NetworkResult, say: Words) -> Iterator[str]:
    sizes = defaultdict(list)
    for each in result.observations:
        if each.detectable:
            sizes[each.observation.kind.behaviour.plural, each.unit].append(each.detectable)
    for (kinds, unit), own in sizes.items():
        least, most = (say.number(rounded_up(size), 2) for size in (min(own), max(own)))
        size = least if least == most else say("{least} to {most}", least=least, most=most)
        yield say("{size} in {kinds}", size=size + (unit if unit == "″" else f" {unit}"), kinds=say.again(kinds))


def rounded_up(size: float) -> float:
    """To two digits, so that a blunder of the printed size is still found."""
    step = 10.0 ** (math.floor(math.log10(size)) - 1)
    return math.ceil(size / step) * step


def figures_table(ours: NetworkResult, theirs: NetworkResult, say: Words, most: int) -> Table | None:
    numeric = {figure.label: figure.value for figure in theirs.figures}

    def written(value: float | None, unit: str) -> str:
        from weigel_graphic.survey.units import DEGREE, Unit

        if unit == "°" and value is not None:
            return say.spelled(Unit.ARC_SECOND.written(value * DEGREE))
        return say.number(value, 7)

    rows = [
        [
            say.again(each.label),
            written(each.value, each.unit),
            written(numeric.get(each.label), each.unit),
            each.unit.strip("°"),
        ]
        for each in ours.figures[:most]
    ]
    header = ["", say("graphical"), say("numeric"), ""]
    note = left_out(len(ours.figures), most, say)
    return Table(say("Figures of the method"), header, rows, note, text_columns=(0, 3)) if rows else None


def coordinates_of(point: PointResult) -> dict[str, float | None]:
    return {key: getattr(point, key) for key in ("x", "y", "z", "sx", "sy", "sz")}
