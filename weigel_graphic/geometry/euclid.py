"""Compass and straightedge: no set square, so right angles are built from circles."""

import math

import numpy as np

from .elements import Circles, Lines, Points
from .instrument import Instrument
from .roles import Role
from .step import Operation, Tag

# The arcs cross 16 mm to either side of the line (12² + 16² = 20²).
_FIRST_RADIUS = 12.0
_SECOND_RADIUS = 20.0


class Compass(Instrument):
    overhang = math.sqrt(_SECOND_RADIUS**2 - _FIRST_RADIUS**2)

    def erect(self, on: Lines, through: Points, tag: Tag) -> Lines:
        return self._perpendicular(on, through, 1.0, tag)

    def parallel(self, to: Lines, through: Points, upright: Lines, tag: Tag) -> Lines:
        """A perpendicular to the perpendicular, which holds even for a point on the line itself."""
        return self._perpendicular(upright, through, -1.0, tag)

    def _perpendicular(self, on: Lines, through: Points, side: float, tag: Tag) -> Lines:
        helper = tag.as_role(Role.COMPASS)
        around = self.circle(through, _FIRST_RADIUS, helper)
        behind, ahead = (
            self.circle(self.cut_line(around, on, sense, helper), _SECOND_RADIUS, helper) for sense in (-1.0, 1.0)
        )
        start, end = (self.cut_circle(behind, ahead, sense, helper) for sense in (-side, side))
        line = self.join(start, end, tag)
        length = np.hypot(line.dx, line.dy)
        return Lines(line.x, line.y, line.dx / length, line.dy / length, line.ids)

    def circle(self, centre: Points, radius: float, tag: Tag) -> Circles:
        x, y = centre.x, centre.y
        if self.error:
            x, y = x + self._slip(tag, x, y), y + self._slip(tag, x, y)
        return Circles(x, y, radius, self._note(Operation.CIRCLE, "circle", (centre,), tag, (x, y, radius), radius))

    def cut_line(self, circle: Circles, line: Lines, sense: float, tag: Tag) -> Points:
        """The later (sense 1) or earlier (sense −1) crossing along the line."""
        off_x, off_y = circle.x - line.x, circle.y - line.y
        aside = off_x * line.dy - off_y * line.dx
        reach = off_x * line.dx + off_y * line.dy + sense * np.sqrt(circle.radius**2 - aside**2)
        return self._point(
            Operation.CUT_LINE, line.x + reach * line.dx, line.y + reach * line.dy, (circle, line), tag, sense
        )

    def cut_circle(self, first: Circles, second: Circles, sense: float, tag: Tag) -> Points:
        """The crossing to the left (sense 1) or right (sense −1) of the way from centre to centre."""
        dx, dy = second.x - first.x, second.y - first.y
        apart = dx * dx + dy * dy
        along = 0.5 + (first.radius**2 - second.radius**2) / (2 * apart)
        aside = sense * np.sqrt(first.radius**2 / apart - along**2)
        x, y = first.x + along * dx - aside * dy, first.y + along * dy + aside * dx
        return self._point(Operation.CUT_CIRCLE, x, y, (first, second), tag, sense)
