"""The whole adjustment in Weigel's order: sheets, passes, weights, sums and the control."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial

import numpy as np

from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.errors import ConvergenceError
from weigel_graphic.base.exact import Exact, Matrix
from weigel_graphic.geometry.elements import Spans
from weigel_graphic.geometry.step import SheetSet, Stage, Task

from .arrangement import Arrangement
from .column import reduce_column, squares
from .control import LARGEST_CONTROLLED, Control, control
from .digits import Accuracy, accurate_overall, accurate_weights, settled, weights_in_users_terms
from .drafting import SHORTEST_BY_HAND, Draft, Drafter
from .lettering import Symbols
from .passes import Pass, Refinement, correction_passes, jacobi_scale, refine
from .scales import MM_PER_CM, Scale, draw_to_fit, rung_below, rung_scales
from .sheets import Sheets
from .system import Solved
from .tally import Tally
from .weights import first_weights, weights_in_band

# Changes of unknowns made for slow passes: after so many, slow passes are sat out; after the most, given up.
_PATIENT_AFTER, _MOST_STALLS = 8, 14


@dataclass
class Construction:
    """Everything that was read from the paper."""

    arrangement: Arrangement
    sheets: Sheets
    symbols: Symbols
    # The absolute terms as drawn in the first pass.
    absolute: Exact
    unknowns: Refinement
    weights: Refinement | None
    solved: Solved
    tally: Tally
    scales: dict[str, Fraction]
    # Why the unknowns were changed, if they were.
    change_cause: str | None = None
    pvv: Fraction | None = None
    # Each function's fᵀN⁻¹f from reducing f on the sheets, with the scale of f.
    reduced_functions: dict[str, tuple[Fraction, Fraction]] = field(default_factory=dict)
    control: Control | None = None


class _StalledError(Exception):
    def __init__(self, rate: float) -> None:
        self.rate = rate


def construct(drafter: Drafter, *, start: Exact | None = None, weighted: bool = True) -> Construction:
    """Solve on the sheets, from approximate values if there are any."""
    with np.errstate(all="ignore"):
        checkpoint = drafter.instrument.checkpoint()
        draft, cause, stalls = drafter.first_draft(), None, 0
        while True:
            trouble = "short pivot"
            if drafter.is_drawable(draft) or not drafter.may_change or (cause and draft.arrangement.is_nearly_diagonal):
                # On sheets that are nearly diagonal already, only patience can help.
                futile = draft.arrangement.is_nearly_diagonal if drafter.may_change else True
                try:
                    construction = _adjust(drafter, draft, start, weighted, futile or stalls >= _PATIENT_AFTER)
                    construction.change_cause = cause if draft.arrangement.changes else None
                    return construction
                except _StalledError as stalled:
                    if futile or (stalls := stalls + 1) > _MOST_STALLS:
                        raise ConvergenceError(_why(drafter, draft, stalled.rate)) from None
                    trouble = "slow passes"
            cause = cause or trouble
            drafter.instrument.discard(checkpoint)
            arrangement = drafter.change_unknowns(draft.arrangement)
            checkpoint = drafter.instrument.checkpoint()
            draft = drafter.draw(arrangement)


def unknown_passes(
    drafter: Drafter, draft: Draft, absolute: Exact, laid_first: Exact | None = None, with_squares: bool = False
) -> Iterator[Pass]:
    scales = drafter.rules.scales
    stage = partial(drafter.stage, draft.arrangement, Task.PASS)
    given = {1: scales.get("l"), 2: scales.get("omega")}
    return correction_passes(
        draft.sheets, draft.arrangement.matrix, absolute, stage, given, laid_first=laid_first, with_squares=with_squares
    )


def _adjust(drafter: Drafter, draft: Draft, start: Exact | None, weighted: bool, patient: bool) -> Construction:
    system, rules, arrangement, sheets = drafter.system, drafter.rules, draft.arrangement, draft.sheets
    if not draft.shortest_pivot > 1e-13 * draft.longest_pivot:
        raise _StalledError(math.inf)
    start = Exact.zeros(system.size) if start is None else start
    laid, misclosures = system, system.matrix @ start + system.absolute
    laid_first = absolute = arrangement.left @ misclosures
    if drafter.approximate and not arrangement.changes:
        laid = drafter.approximate
        misclosures = laid.matrix @ start + laid.absolute
        laid_first = arrangement.left @ misclosures
    with_squares = weighted and arrangement.symmetric and not arrangement.squared

    def refined(passes: Iterator[Pass], accurate: Callable[[Exact, float], bool], task: str) -> Refinement:
        refinement = refine(passes, accurate, rules.passes, patient, task)
        if refinement.stalled_at is not None:
            raise _StalledError(refinement.stalled_at)
        return refinement

    passes = unknown_passes(drafter, draft, absolute, laid_first, with_squares)
    unknowns = refined(passes, Accuracy(system, arrangement, start, absolute, rules.digits), "unknowns")
    values = settled(system, arrangement, unknowns, start, rules.digits)
    scales = {"k": sheets.k, "o": sheets.o}
    scales |= {name: done.scale.first for name, done in zip(("l", "omega"), unknowns.passes, strict=False)}

    weights, cofactors, forms = None, None, {}
    if weighted and system.symmetric and system.regime.all_weights:
        weights = refined(
            _weight_passes(drafter, draft),
            partial(accurate_weights, rules.digits + 1, arrangement),
            "weight coefficients",
        )
        scales["kappa"] = weights.passes[0].scale.shortened_first
        if len(weights.passes) > 1:
            scales["omega2"] = weights.passes[1].scale.first
        cofactors = weights_in_users_terms(arrangement, weights)
        forms = {name: column.dot(cofactors @ column) for name, column in system.functions.items()}
    elif weighted and system.symmetric:
        if system.needs_weights and arrangement.symmetric:
            drafter.instrument.stage = drafter.stage(arrangement, Task.WEIGHTS)
            in_band, scales["kappa"] = weights_in_band(sheets, rules.scales.get("kappa"))
            cofactors = arrangement.right @ in_band @ arrangement.left
        if system.functions:
            columns, factors = _alike_columns([arrangement.left @ column for column in system.functions.values()])
            stage = partial(Stage, drafter.figure, Task.FUNCTION_WEIGHTS)
            accurate = partial(accurate_overall, rules.digits + 1)
            found = refined(correction_passes(sheets, arrangement.matrix, -columns, stage, {}), accurate, "functions")
            solutions = arrangement.right @ found.total * factors
            forms = {name: column.dot(solutions[:, at]) for at, (name, column) in enumerate(system.functions.items())}

    tally = Tally(
        drafter.instrument, SheetSet.LINES, next(each for each in rules.fields if each.paper == sheets.field.paper)
    )
    symbols = arrangement.symbols(system.names)
    solved = Solved(values, cofactors, forms)
    construction = Construction(arrangement, sheets, symbols, laid_first, unknowns, weights, solved, tally, scales)
    if with_squares:
        ll = None if laid.ll is None else laid.ll + start.dot(misclosures + laid.absolute)
        _finish(drafter, construction, ll)
    return construction


def _finish(drafter: Drafter, construction: Construction, ll: Fraction | None) -> None:
    """What is read once and not refined: [pδδ], the functions' weights and the control."""
    sheets, tally, scales = construction.sheets, construction.tally, construction.scales
    first = construction.unknowns.passes[0]
    assert first.squares is not None
    square_scale = first.scale.shortened_first**2 / sheets.k
    if ll is not None:
        construction.pvv = tally.subtract(first.squares, ll, "[pδδ]", square_scale)
    elif drafter.system.of_conditions:
        construction.pvv = _sum_of(tally, first.squares, "[pδδ]", square_scale)
    for number, (name, column) in enumerate(drafter.system.functions.items(), 1):
        drafter.instrument.stage = drafter.stage(construction.arrangement, Task.FUNCTION, number)
        spans, f = _reduce_function(sheets, (construction.arrangement.left @ column).floats(), drafter.rules.scales)
        construction.reduced_functions[name] = _sum_of(tally, spans, f"1/P {name}", f**2 / sheets.k), f
        scales.setdefault("f", f)
    if construction.weights and sheets.plan.size <= LARGEST_CONTROLLED:
        weights = construction.weights.passes[0].total[:, :, 0]
        if not (weights.numerators.any() and construction.absolute.numerators.any()):
            return
        given = drafter.rules.scales
        pair = given.get("l"), sheets.o * given["kappa"] / sheets.k if "kappa" in given else None
        construction.control = control(sheets, construction.symbols, construction.absolute, weights, pair, tally)


def _alike_columns(columns: list[Exact]) -> tuple[Exact, Exact]:
    """Side by side and divided by round factors, so that one scale serves them all; and the factors."""
    table = Exact.concatenate([column.reshape(-1, 1) for column in columns], axis=1)
    largest = np.abs(table.floats()).max(axis=0)
    rungs = rung_below(np.where(largest > 0, largest, 1.0))
    return table * rung_scales(rungs, -1), rung_scales(rungs)


def _sum_of(tally: Tally, spans: Spans, name: str, scale: Fraction) -> Fraction:
    return tally.add(spans, np.zeros(len(spans.length), dtype=np.intp), [name], scale)[0]


def _reduce_function(sheets: Sheets, coefficients: Floats, given: Mapping[str, Fraction]) -> tuple[Spans, Fraction]:
    """1/P = f₁²/[aa] + [f₂.1]²/[bb.1] + …: f is reduced like an absolute column."""
    values = coefficients.reshape(-1, 1, 1)

    def draw(scale: Scale) -> tuple[Spans, Floats, Floats]:
        sheets.note_scale(scale.shortened_first)
        reach = sheets.reach()
        spans = squares(sheets, reduce_column(sheets, values * float(scale.shortened_first * MM_PER_CM), reach), reach)
        room = sheets.room(reach)
        return spans, room, room

    spans, scale = draw_to_fit(sheets.instrument, given.get("f"), jacobi_scale(sheets, values), draw)
    return spans, scale.shortened_first


def _weight_passes(drafter: Drafter, draft: Draft) -> Iterator[Pass]:
    arrangement, scales = draft.arrangement, drafter.rules.scales
    stage = partial(drafter.stage, arrangement, Task.WEIGHTS)
    ones = -Matrix.identity(arrangement.size).dense()
    given = {1: scales.get("kappa"), 2: scales.get("omega2")}
    if not arrangement.symmetric:
        return correction_passes(draft.sheets, arrangement.matrix, ones, stage, given)
    drafter.instrument.stage = stage(1)
    first = first_weights(draft.sheets, given[1])
    return itertools.chain(
        [first], correction_passes(draft.sheets, arrangement.matrix, ones, stage, given, begun=first)
    )


def _why(drafter: Drafter, draft: Draft, rate: float) -> str:
    sheet = int(np.argmin(np.nan_to_num(np.abs(draft.sheets.pivots[:, 0]))))
    symbols, instrument = draft.arrangement.symbols(drafter.system.names), drafter.instrument
    pivot = (
        f"the pivot on sheet {symbols.sheet(sheet)} (for {symbols.unknowns[sheet]}) is {draft.shortest_pivot:.2g} mm"
    )
    if math.isinf(rate):
        effect = "lines that should cut are parallel"
    else:
        effect = f"each correction is {rate:.2g} times the one before"
    unit = float(draft.sheets.o * MM_PER_CM)
    if drafter.rules.scales.keys() & {"k", "o"} and min(unit, draft.longest_pivot) < 10:
        return (
            f"the passes do not converge: {effect}, because the given scales make the sheets too small"
            f" (OA is {unit:.2g} mm and the longest pivot {draft.longest_pivot:.2g} mm);"
            " enlarge k and o, or leave them out"
        )
    if drafter.system.regime.extra_sheets and (draft.arrangement.changes or draft.arrangement.is_nearly_diagonal):
        return (
            f"the passes do not converge: {effect}, because the instrument is too coarse for sheets of this size"
            f" (reading step {float(instrument.reading or 0):g} mm, error {instrument.error:g} mm)"
        )
    cause = "too short to draw" if draft.shortest_pivot < SHORTEST_BY_HAND else "and drawing errors outweigh it"
    remedy = (
        "without --plain, a change of unknowns would be tried"
        if drafter.system.regime.extra_sheets and drafter.rules.plain
        else "use a finer instrument or larger paper"
    )
    return f"the passes do not converge: {effect}. The equations are ill-conditioned: {pivot}, {cause}; {remedy}"
