"""Approximate values from as many observation equations as there are unknowns."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from weigel_graphic.base.arrays import Indices
from weigel_graphic.base.errors import InputError
from weigel_graphic.base.exact import Exact, Matrix
from weigel_graphic.geometry.roles import Role
from weigel_graphic.geometry.step import SheetSet, Tag

from .drafting import Drafter
from .frame import BACKWARDS, Frame
from .procedure import Construction, construct
from .regime import MOST_SMALL
from .scales import COARSE, MM_PER_CM
from .system import Substitution, System, balancing_factors


@dataclass(frozen=True)
class Approximation:
    # The observation equations that were chosen.
    rows: Indices
    system: System
    construction: Construction
    values: Exact


def approximate_values(drafter: Drafter, design: Matrix, absolute: Exact) -> Approximation:
    """Solve the chosen equations in one pass, on sheets of their own."""
    size = design.shape[1]
    if not drafter.system.regime.extra_sheets:
        raise InputError(f"approximate values are drawn for at most {MOST_SMALL} unknowns")
    given, same = drafter.system, Matrix.identity(size)
    to_users = given.substitution.to_users if given.substitution else same
    design = design @ to_users
    rows = _choose(drafter, design)
    system = System(design.take(rows, np.arange(size)), absolute[rows], given.names, False, naming=given.naming)
    if given.substitution:
        system = replace(system, substitution=Substitution(same, same, given.start))
    rules = replace(drafter.rules, scales={}, passes=1, arrange=None)
    with_rows = Drafter(drafter.instrument, system, rules, figure=SheetSet.APPROXIMATE, say=drafter.say)
    construction = construct(with_rows, weighted=False)
    return Approximation(rows, system, construction, to_users @ construction.solved.values)


def _choose(drafter: Drafter, design: Matrix) -> Indices:
    """Weigel's rule: the largest leading coefficient first. A trial drawing reduces the others to compare them."""
    instrument, (count, size), field = drafter.instrument, design.shape, drafter.rules.fields[0]
    checkpoint = instrument.checkpoint()
    table = design.floats() * balancing_factors(design)[1]
    frame = Frame.draw(instrument, size, float(COARSE.below(field.height / MM_PER_CM) * MM_PER_CM))
    places = np.arange(count * size).reshape(count, size)
    lengths = table.reshape(-1, 1, 1) * (field.width / 2 / np.abs(table).max())
    marks = frame.lay_off(lengths, Tag(Role.LAID, places.ravel() % size))
    chosen, rest = [], np.arange(count)
    for sheet in range(size):
        row = int(rest[np.argmax(np.nan_to_num(np.abs(marks.x[places[rest, sheet], 0, 0])))])
        chosen.append(row)
        rest = rest[rest != row]
        others, later = np.indices((len(rest), size - sheet - 1)).reshape(2, -1)
        one, each, across, pair = (
            Tag(Role.PRODUCT, np.full(number, sheet)) for number in (1, len(rest), size - sheet - 1, len(others))
        )
        pivot_line = frame.join_to_o(marks[places[row, sheet : sheet + 1]], one)
        with np.errstate(all="ignore"):
            parallels, feet = frame.divide(marks[places[rest, sheet]], pivot_line[each.sheets * 0], each)
            rays = frame.join_to_o(marks[places[row, sheet + 1 :]], across)
            spans = frame.multiply(parallels[others], feet[others], rays[later], pair)
            frame.step_off(marks, places[rest, sheet + 1 :].ravel(), spans, BACKWARDS, pair)
    instrument.discard(checkpoint)
    return np.array(chosen, dtype=np.intp)
