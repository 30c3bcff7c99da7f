"""A full set of independent conditions for any network of directions, angles and azimuths.

The angle conditions make the observations agree on one bearing for each line. The rest make those bearings fit a
figure: side conditions where triangles allow them, and closure conditions for what is still missing.
"""

import numpy as np
from numpy.typing import ArrayLike

from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.errors import SingularError
from weigel_graphic.base.words import notice
from weigel_graphic.survey.datum import datum_conditions
from weigel_graphic.survey.starting import Prepared

from .bearings import Bearings, Places
from .independence import NEW_SHARES, NoPivotError, Recombination, Span, eliminate
from .posing import Condition, Linearised
from .sides import Side, SideConditions

# A side condition is taken if this share of it is new. Closure conditions make up for the rest.
_CLEARLY_NEW = 0.05
# Cotangents that sum to less than this have cancelled: the loop of sines is an identity.
_EMPTY = 1e-6


class Triangulation:
    def __init__(self, prepared: Prepared, points: list[str]) -> None:
        self._bearings = bearings = Bearings(prepared.network, prepared.guess.places)
        self._points, self._start = points, prepared.start.places
        self.datum = _datum_rows(prepared, points)
        self._angle_conditions = bearings.angle_conditions()
        self._sides = SideConditions(bearings, prepared.guess.places)

    def linearise(self, places: Places) -> Linearised:
        bearings = self._bearings
        misfits, _ = bearings.misfits(places)
        figure, crossing, turns = self._figure(places, misfits)
        # There is one condition for each line that the figure does not need.
        span = Span(len(figure.remaining), len(bearings.lines))
        conditions = self._angle_conditions + self._new_sides(self._sides.round_poles, span, places)
        if not span.full:
            conditions += self._new_sides(self._sides.along_chains, span, places)
        closures = figure.cleared
        waiting = sorted(range(len(closures)), key=lambda row: np.count_nonzero(closures[row]))
        for least_share in NEW_SHARES:
            taken = [row for row in waiting if span.take(closures[row], least_share)]
            waiting = [row for row in waiting if row not in taken]
            for row, form in zip(taken, bearings.through_lines(closures[taken], misfits), strict=True):
                line = "–".join(bearings.lines[figure.remaining[row]])
                conditions.append(Condition(notice("closure of {a}", a=line), form, by_elimination=True))
        return Linearised(conditions, self._points, crossing, turns)

    def _new_sides(self, sides: list[Side], span: Span, places: Places) -> list[Condition]:
        rows = {side: self._sides.in_lines(side, places) for side in sides}
        # Of the four poles of a quadrilateral this prefers the one with the sharpest angles, which tells most.
        ordered = sorted(rows, key=lambda side: (len(side.angles), -round(np.linalg.norm(rows[side]), 3)))
        telling = (side for side in ordered if np.abs(rows[side]).max() > _EMPTY)
        return [self._sides.condition(side, places) for side in telling if span.take(rows[side], _CLEARLY_NEW)]

    def _figure(self, places: Places, misfits: Floats) -> tuple[Recombination, Floats, Floats]:
        """The points as the crossings of some of the lines. Each other line must then pass through both its ends.

        Gives those closure conditions, and the `crossing` and `turns` of the lines that place the points.
        """
        bearings = self._bearings
        columns = {name: 2 * number for number, name in enumerate(self._points)}
        turning = np.zeros((len(bearings.lines), 2 * len(columns)))
        for row, line in zip(turning, bearings.lines, strict=True):
            for end, sign in zip(line, (-1, 1), strict=True):
                if end in columns:
                    row[columns[end] : columns[end] + 2] = np.multiply(sign, bearings.turning(places, line))
        sizes = np.repeat(np.abs(turning).max(axis=0).reshape(-1, 2).max(axis=1), 2)
        datum = self.datum * sizes.min()
        unknown = np.block([[turning, -bearings.membership()], [datum, np.zeros((len(datum), len(bearings.groups)))]])
        # On the right stands the δφ of each line or, for the datum, how far it has moved already.
        changes = np.eye(len(unknown), len(turning))
        turns = bearings.through_lines(changes, misfits)
        turns[len(turning) :, -1] = datum @ _north_and_east([self._start[name] - places[name] for name in self._points])
        try:
            figure = eliminate(unknown, -changes, np.append(sizes, np.ones(len(bearings.groups))))
        except NoPivotError as error:
            names = self._left_open(error.column)
            raise SingularError(
                f"the observations leave the figure loose at {' and '.join(names)}: it needs more lines there", names
            ) from None
        return figure, unknown[figure.pivots], turns[figure.pivots]

    def _left_open(self, column: int) -> list[str]:
        if column < 2 * len(self._points):
            return [self._points[column // 2]]
        group = self._bearings.groups[column - 2 * len(self._points)]
        line = self._bearings.lines[self._bearings.roots.index(group)]
        return [end for end in line if end in self._points]


def _datum_rows(prepared: Prepared, points: list[str]) -> Floats:
    """The conditions of a free network's datum, in the shifts of its points to the north and east."""
    model = prepared.model
    rows = datum_conditions(model, model.state(prepared.start), model.state(prepared.guess))
    numbers = {point.id: number for number, point in enumerate(model.points)}
    columns = model.point_columns[[numbers[name] for name in points], :2]
    return _north_and_east(rows[:, columns] @ model.axes)


def _north_and_east(places: ArrayLike) -> Floats:
    return np.ascontiguousarray(places, dtype=complex).view(float)
