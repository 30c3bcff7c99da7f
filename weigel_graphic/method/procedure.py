"""The whole adjustment in Weigel's order: sheets, passes, weights, sums and the control."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial

import numpy as np

from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.errors import ConvergenceError
from weigel_graphic.base.exact import Exact, Matrix
from weigel_graphic.geometry.elements import Spans
from weigel_graphic.geometry.step import SheetSet, Task

from .arrangement import Arrangement
from .column import reduce_column, squares
from .column_scale import draw_at_one_scale, first_guess
from .control import LARGEST_CONTROLLED, Control, control
from .digits import Accuracy, accurate_overall, accurate_weights, settled, weights_in_users_terms
from .drafting import Draft, Drafter
from .extent import ExtentLog
from .failure import why_stalled
from .lettering import Symbols
from .line_sums import LineSums
from .passes import Pass, correction_passes
from .refinement import Refinement, refine
from .scales import MM_PER_CM, Scale
from .sheets import Sheets
from .square_sum import SquareSum
from .system import Solved
from .weights import Band, first_weights, weights_in_band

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
    solved: Solved
    line_sums: LineSums
    scales: dict[str, Fraction]
    # Small equations get the first of these, and large ones the second.
    weights: Refinement | None = None
    band: Band | None = None
    # By what share some weight coefficients of the band were found to be off, if a pencil drew them.
    band_errors: Floats | None = None
    # What was added to the square coefficients to keep the pivots long.
    lengthening: Matrix | None = None
    # Why the unknowns were changed, if they were.
    change_cause: str | None = None
    # [pδδ] from the sheets, the part of it that was read on a line, and the pass whose squares gave it.
    pvv: Fraction | None = None
    pvv_drawn: Fraction = Fraction(0)
    pvv_pass: int | None = None
    # Each function's fᵀN⁻¹f from reducing f on the sheets, with the scale of f.
    reduced_functions: dict[str, tuple[Fraction, Fraction]] = field(default_factory=dict)
    control: Control | None = None

    @property
    def pvv_computed(self) -> Fraction:
        """The part of the sum of squares that was not laid off."""
        return (self.pvv or 0) - self.pvv_drawn

    @property
    def pvv_drawn_share(self) -> float | None:
        if self.pvv is None:
            return None
        return float(abs(self.pvv_drawn) / (abs(self.pvv_drawn) + abs(self.pvv_computed) or 1))

    @property
    def longest_reading(self) -> float:
        """In millimetres, among the unknowns and the weight coefficients."""
        passes = self.unknowns.passes + (self.weights.passes if self.weights else ())
        lengths = [(done.correction * self.sheets.reading_scale(done.scale)).floats() * MM_PER_CM for done in passes]
        return max(*(float(np.abs(each).max()) for each in lengths), self.band.longest_reading if self.band else 0.0)


class _StalledError(Exception):
    def __init__(self, rate: float, passes: int = 0) -> None:
        self.rate, self.passes = rate, passes


def construct(drafter: Drafter, *, weighted: bool = True) -> Construction:
    """Solve on the sheets. While a pivot is too short or the passes gain too little, change the unknowns."""
    with np.errstate(all="ignore"):
        checkpoint = drafter.instrument.checkpoint()
        draft, cause, stalls = drafter.first_draft(), None, 0
        while True:
            # On sheets that are nearly diagonal already, only patience can help.
            last_resort = not drafter.may_change or draft.arrangement.is_nearly_diagonal
            if drafter.is_drawable(draft) or not drafter.may_change or (cause and last_resort):
                try:
                    construction = _Work(drafter, draft, last_resort or stalls >= _PATIENT_AFTER).done(weighted)
                    return replace(construction, change_cause=cause, lengthening=draft.lengthening)
                except _StalledError as stalled:
                    stalls += 1
                    if last_resort or stalls > _MOST_STALLS:
                        raise ConvergenceError(why_stalled(drafter, draft, stalled.rate, stalled.passes)) from None
            cause = cause or ("slow passes" if stalls else "short pivot")
            drafter.instrument.discard(checkpoint)
            arrangement = drafter.change_unknowns(draft.arrangement)
            checkpoint = drafter.instrument.checkpoint()
            draft = drafter.draw(arrangement)


def unknown_passes(
    drafter: Drafter, draft: Draft, absolute: Exact, laid_first: Exact | None = None, squares: SquareSum | None = None
) -> Iterator[Pass]:
    scales = drafter.rules.scales
    arrangement = draft.arrangement
    stage = partial(drafter.stage, arrangement, Task.PASS)
    given = {1: scales.get("l"), 2: scales.get("omega")}
    return correction_passes(
        draft.sheets,
        arrangement.matrix,
        absolute,
        stage,
        given,
        laid_first=laid_first,
        first_scale=draft.first_scale,
        squares_until=squares.suffices if squares else None,
    )


@dataclass(frozen=True)
class _Work:
    """All that follows the coefficient lines. A patient draughtsman sits out slow passes."""

    drafter: Drafter
    draft: Draft
    patient: bool

    def done(self, weighted: bool) -> Construction:
        system, arrangement = self.drafter.system, self.draft.arrangement
        if not self.draft.shortest_pivot > 1e-13 * self.draft.longest_pivot:
            raise _StalledError(math.inf)
        absolute = arrangement.left @ system.misclosures(self.drafter.start)
        squares = SquareSum(self.drafter, self.draft, absolute) if weighted and arrangement.has_squares else None
        construction = self._find_unknowns(absolute, squares)
        if weighted and system.symmetric:
            if system.regime.all_weights:
                self._find_all_weights(construction)
            else:
                self._find_needed_weights(construction)
        if squares:
            if reading := squares.read(construction.unknowns, construction.line_sums):
                construction.pvv, construction.pvv_drawn, construction.pvv_pass = reading
            self._reduce_functions(construction)
            self._make_control(construction)
        return construction

    def _refined(
        self,
        passes: Iterator[Pass],
        accurate: Callable[[Exact, float], bool],
        task: str,
        squares: SquareSum | None = None,
    ) -> Refinement:
        refinement = refine(
            passes, accurate, self.drafter.rules.passes, self.patient, task, squares.needs_another if squares else None
        )
        if refinement.stalled_at is not None:
            raise _StalledError(refinement.stalled_at, len(refinement.passes))
        return refinement

    def _find_unknowns(self, absolute: Exact, squares: SquareSum | None) -> Construction:
        drafter, arrangement, sheets = self.drafter, self.draft.arrangement, self.draft.sheets
        system, digits, start = drafter.system, drafter.rules.digits, drafter.start
        laid_first = arrangement.left @ drafter.laid(arrangement).misclosures(start)
        passes = unknown_passes(drafter, self.draft, absolute, laid_first, squares)
        unknowns = self._refined(passes, Accuracy(system, arrangement, start, absolute, digits), "unknowns", squares)
        solved = Solved(settled(system, arrangement, unknowns, start, digits))
        scales = {"k": sheets.k, "o": sheets.o}
        scales |= {name: done.scale.first for name, done in zip(("l", "omega"), unknowns.passes, strict=False)}
        line_sums = LineSums(drafter.instrument, SheetSet.LINES, sheets.field)
        symbols = arrangement.symbols(system.names, drafter.say)
        return Construction(arrangement, sheets, symbols, laid_first, unknowns, solved, line_sums, scales)

    def _find_all_weights(self, construction: Construction) -> None:
        drafter, arrangement = self.drafter, self.draft.arrangement
        accurate = partial(accurate_weights, drafter.rules.digits + 1, arrangement)
        weights = self._refined(_weight_passes(drafter, self.draft), accurate, "weight coefficients")
        construction.weights = weights
        construction.scales["kappa"] = weights.passes[0].scale.shortened_first
        if len(weights.passes) > 1:
            construction.scales["omega2"] = weights.passes[1].scale.first
        cofactors = weights_in_users_terms(arrangement, weights)
        forms = {name: column.dot(cofactors @ column) for name, column in drafter.system.functions.items()}
        construction.solved = replace(construction.solved, weights=cofactors, functions=forms)

    def _find_needed_weights(self, construction: Construction) -> None:
        """Those for the standard deviations, and for each function a solution of its own."""
        from .single_weights import band_errors, weight_passes_of

        drafter, arrangement, sheets = self.drafter, self.draft.arrangement, self.draft.sheets
        if drafter.system.needs_weights and arrangement.symmetric:
            drafter.instrument.stage = drafter.stage(arrangement, Task.WEIGHTS)
            band = drafter.band or weights_in_band(sheets, arrangement.matrix, drafter.rules.scales.get("kappa"))
            construction.band = band
            construction.scales["kappa"] = band.kappa
            cofactors = arrangement.right @ band.weights @ arrangement.left
            construction.solved = replace(construction.solved, weights=cofactors)
            if drafter.instrument.error and construction.unknowns.converged:
                construction.band_errors = band_errors(drafter, self.draft, cofactors)
        if functions := drafter.system.functions:
            passes, forms = weight_passes_of(drafter, self.draft, list(functions.values()), Task.FUNCTION_WEIGHTS)
            found = self._refined(passes, partial(accurate_overall, drafter.rules.digits + 1), "functions")
            construction.solved = replace(
                construction.solved, functions=dict(zip(functions, forms(found), strict=True))
            )

    def _reduce_functions(self, construction: Construction) -> None:
        drafter, arrangement, sheets = self.drafter, self.draft.arrangement, self.draft.sheets
        for number, (name, column) in enumerate(drafter.system.functions.items(), 1):
            drafter.instrument.stage = drafter.stage(arrangement, Task.FUNCTION, number)
            spans, f = _reduce_function(sheets, (arrangement.left @ column).floats(), drafter.rules.scales)
            construction.reduced_functions[name] = (
                construction.line_sums.add_all(spans, f"1/P {name}", f**2 / sheets.k),
                f,
            )
            construction.scales.setdefault("f", f)

    def _make_control(self, construction: Construction) -> None:
        sheets, absolute, given = construction.sheets, construction.absolute, self.drafter.rules.scales
        if not construction.weights or sheets.plan.size > LARGEST_CONTROLLED:
            return
        weights = construction.weights.passes[0].total[:, :, 0]
        if weights.numerators.any() and absolute.numerators.any():
            weight_scale = sheets.o * given["kappa"] / sheets.k if "kappa" in given else None
            scales = given.get("l"), weight_scale
            construction.control = control(
                sheets, construction.symbols, absolute, weights, scales, construction.line_sums
            )


def _reduce_function(sheets: Sheets, coefficients: Floats, given: Mapping[str, Fraction]) -> tuple[Spans, Fraction]:
    """1/P = f₁²/[aa] + [f₂.1]²/[bb.1] + …: f is reduced like an absolute column."""
    values = coefficients.reshape(-1, 1, 1)

    def draw(scale: Scale, log: ExtentLog) -> Spans:
        sheets.note_scale(scale.shortened_first)
        column = reduce_column(sheets, values * float(scale.shortened_first * MM_PER_CM), log)
        return squares(sheets, column, log)

    spans, scale = draw_at_one_scale(sheets, given.get("f"), first_guess(sheets, values), draw)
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
