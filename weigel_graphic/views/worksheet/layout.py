"""The paper and the scales of a worksheet, or the reason why no hand could draw it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import product

import numpy as np

from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.errors import InputError
from weigel_graphic.base.exact import Exact
from weigel_graphic.base.words import Words
from weigel_graphic.drawing.display import Point
from weigel_graphic.geometry.instrument import Instrument
from weigel_graphic.geometry.paper import LABEL_ROOM, PAPERS, Box, Paper
from weigel_graphic.method.arrangement import Arrangement
from weigel_graphic.method.drafting import Rules
from weigel_graphic.method.extent import Extent
from weigel_graphic.method.scale_search import FirstPass, ScaleSearch
from weigel_graphic.method.scales import MM_PER_CM, Field, ScaleSeries, column_series
from weigel_graphic.method.settings import Settings
from weigel_graphic.method.system import System
from weigel_graphic.views.report.remarks import scale_list

from .givens import arrange
from .trial import Coefficients, draw_column, trial_scale

SHORTEST_PIVOT = 5.0
# The share of the height kept free on every side of A and O for later passes: gladly, and at the least.
_RESERVES = (0.2, 0.06)
# Reading scales at which a millimetre is worth a short decimal.
_READINGS = ScaleSeries.of("1 2 2.5 4 5")
# If a pencil strays by a larger share of the longest reading, passes gain nothing.
_WORST_SHARE = 0.5
_FIRST_PASS = ("k", "o", "l")
_SAY = Words(plain=True)


def _inner(paper: Paper) -> Box:
    return paper.body.grown(-LABEL_ROOM * paper.zoom)


def field_on(paper: Paper) -> Field:
    return Field(_inner(paper).width, _inner(paper).height)


@dataclass(frozen=True)
class ExerciseLayout:
    """The sheets of one problem. A and O keep their places on the paper through all passes."""

    paper: Paper
    coefficients: Coefficients
    # The first pass: its absolute terms as drawn, their scale l, and the millimetres kept free for later ones.
    absolute: Exact
    scale: Fraction
    reserve: float

    @property
    def scales(self) -> dict[str, Fraction]:
        return {"k": self.coefficients.k, "o": self.coefficients.o, "l": self.scale}

    @property
    def series(self) -> ScaleSeries:
        """The scales for any pass on these sheets."""
        return column_series(self.coefficients.o / self.coefficients.k, _READINGS)

    @cached_property
    def _first_pass(self) -> tuple[Floats, Extent]:
        return draw_column(self.coefficients.true, self.absolute, self.scale)

    @cached_property
    def _needed(self) -> Extent:
        return self.coefficients.true.extent.joined(self._first_pass[1]).at_least(self.reserve)

    @cached_property
    def sizes(self) -> Floats:
        """The width and height of each sheet's construction."""
        return np.nan_to_num(np.hstack([self._needed.width, self._needed.height]), nan=np.inf)

    @property
    def fullness(self) -> Floats:
        field = self.coefficients.field
        return np.asarray((self.sizes / (field.width, field.height)).max(axis=1))

    @property
    def fits(self) -> bool:
        return bool(self.fullness.max() <= 1 + 1e-9)

    @property
    def pivots(self) -> Floats:
        return np.nan_to_num(np.abs(self.coefficients.true.pivots[:, 0]), nan=np.inf)

    @property
    def readings(self) -> Floats:
        """In millimetres, sheet by sheet."""
        return self._first_pass[0][:, 0]

    @property
    def longest_reading(self) -> float:
        return float(np.abs(self.readings).max())

    @cached_property
    def pencil_errors(self) -> Floats:
        return self.coefficients.pencil_errors(self.absolute, self.scale)

    @cached_property
    def stray(self) -> float:
        """The millimetres within which 99 of 100 simulated draughtsmen read on the worst sheet."""
        return float(np.quantile(np.abs(self.pencil_errors), 0.99, axis=1).max())

    @property
    def is_drawable(self) -> bool:
        return self.fits and self.pivots.min() >= SHORTEST_PIVOT and self.stray <= _WORST_SHARE * self.longest_reading

    @cached_property
    def free(self) -> Extent:
        """The paper on each side. A and O stand as near the middle as they can, which also tells least."""
        needed, width, height = self._needed, self.coefficients.field.width, self.coefficients.field.height
        left = np.clip(width / 2, needed.left, width - needed.right)
        down = np.clip(height / 2, needed.down, height - needed.up)
        return Extent(left, width - left, height - down, down)

    def origin(self, sheet: int) -> Point:
        """Where A stands on the page."""
        inner, unit = _inner(self.paper), float(self.coefficients.o * MM_PER_CM)
        return inner.left + float(self.free.left[sheet, 0]), inner.bottom + float(self.free.down[sheet, 0]) - unit

    def largest_scale(self, misclosures: Exact) -> Fraction:
        """Draw a later pass small, and see how much it could grow on these sheets."""
        tried = trial_scale(misclosures)
        _, extent = draw_column(self.coefficients.true, misclosures, tried)
        return tried / Fraction(float((np.array(extent) / np.array(self.free)).max()))


def lay_out(system: System, settings: Settings) -> ExerciseLayout:
    given = {name: scale for name, scale in settings.exact_scales.items() if name in _FIRST_PASS}
    papers = settings.papers if given else settings.papers[:1]
    with np.errstate(all="ignore"):
        planner = _Planner(system, given, settings.arrange)
        if layout := planner.best(papers):
            return layout
        raise InputError(planner.refusal(papers))


@dataclass(frozen=True)
class _Planner:
    system: System
    given: Mapping[str, Fraction]
    pinned: str | None

    @cached_property
    def _arrangements(self) -> list[Arrangement]:
        """A student should recognise the equations, so they are rescaled only if that makes them drawable."""
        rules, system = Rules([field_on(PAPERS[0])], self.given, plain=True, arrange=self.pinned), self.system
        if self.pinned:
            return [arrange(system, rules)]
        chosen = []
        if system.substitution and system.substitution.factors:
            # These were chosen with the reduction. Given scales may be meant for the coefficients as they stand.
            chosen = [arrange(system, rules)]
            system = replace(system, substitution=system.substitution._replace(factors=None))
        return chosen + [arrange(system, replace(rules, rescale_by_choice=each)) for each in (False, True)]

    def best(self, papers: Sequence[Paper]) -> ExerciseLayout | None:
        layouts = (self._layout(*choice) for choice in product(papers, _RESERVES, self._arrangements))
        return next((layout for layout in layouts if layout.is_drawable), None)

    def _layout(self, paper: Paper, reserve: float, arrangement: Arrangement) -> ExerciseLayout:
        field = field_on(paper)
        absolute = arrangement.left @ self.system.misclosures(self.system.start)
        spaced = bool(self.system.substitution and self.system.substitution.factors)
        first = FirstPass(absolute.floats(), arrangement.worth, with_squares=False, spaced=spaced)
        search = ScaleSearch([field], self.given, reserve, _READINGS)
        sheets, scale, _ = search.draw(Instrument(), arrangement.matrix, arrangement.symmetric, first)
        coefficients = Coefficients(arrangement, sheets.k, sheets.o, field)
        # Without a scale nothing fits, and any will do to say so.
        scale = self.given.get("l") or scale or trial_scale(absolute)
        return ExerciseLayout(paper, coefficients, absolute, scale, reserve * field.height)

    def refusal(self, papers: Sequence[Paper]) -> str:
        paper = papers[-1]
        tried = f"any paper up to {paper.name}" if len(papers) > 1 else paper.name
        nearest = self._layout(paper, _RESERVES[-1], self._arrangements[-1])
        larger = self.best([each for each in PAPERS if each.name.startswith("A") and each.width > paper.width])
        advice = [f"There is room enough with --paper {larger.paper.name}"] if larger else []
        if self.given and (free := _Planner(self.system, {}, self.pinned).best(papers[:1])):
            scales = scale_list(free.scales, _SAY)
            advice.append(f"Without --scale it is drawn on {free.paper.name} at {scales}")
            opening = f"at the given scales this cannot be drawn on {tried}"
        else:
            advice.append("They can be solved with weigel solve")
            opening = f"these equations are too ill-conditioned to draw by hand on {tried}"
        return ". ".join([f"{opening}: {self._fault(nearest)}", *advice])

    def _fault(self, layout: ExerciseLayout) -> str:
        arrangement, field = layout.coefficients.arrangement, layout.coefficients.field
        symbols = arrangement.symbols(self.system.names)
        short = int(layout.pivots.argmin())
        if layout.pivots[short] < SHORTEST_PIVOT:
            return (
                f"the pivot on sheet {symbols.sheet(short)} (for {self.system.names[arrangement.unknowns[short]]})"
                f" is only {_SAY.number(layout.pivots[short], 2)} mm long, and a hand needs {SHORTEST_PIVOT:g} mm"
            )
        if not layout.fits:
            fullest = int(layout.fullness.argmax())
            width, height = layout.sizes[fullest]
            return (
                f"sheet {symbols.sheet(fullest)} needs {_SAY.number(width, 4)} × {_SAY.number(height, 4)} mm"
                f" and does not fit the {field.width:.0f} × {field.height:.0f} mm that there are"
            )
        stray, longest = _SAY.number(layout.stray, 2), _SAY.number(layout.longest_reading, 2)
        return f"a pencil strays by {stray} mm, and the longest reading is {longest} mm"
