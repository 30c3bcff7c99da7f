"""One pass as a task: what is given, how its readings become values, and its construction on true lines."""

from __future__ import annotations

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from weigel_graphic.adjustment.fit_names import subscripted
from weigel_graphic.adjustment.fit_reduction import as_formerly
from weigel_graphic.adjustment.normal_equations import interpret
from weigel_graphic.adjustment.numeric import solve_system
from weigel_graphic.adjustment.problems import ConditionEquations, Problem
from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.errors import InputError
from weigel_graphic.base.exact import Exact, Matrix
from weigel_graphic.base.words import Words
from weigel_graphic.geometry.instrument import Instrument
from weigel_graphic.geometry.protocol import Protocol
from weigel_graphic.geometry.step import SheetSet, Stage, Task
from weigel_graphic.method.arrangement import Arrangement
from weigel_graphic.method.lettering import ENGLISH, Symbols
from weigel_graphic.method.scales import MM_PER_CM
from weigel_graphic.method.settings import Settings
from weigel_graphic.method.system import Solved, Substitution, System
from weigel_graphic.story.by_hand import hand_scenes
from weigel_graphic.story.own_terms import OwnTerms
from weigel_graphic.story.scene import Scene
from weigel_graphic.study.subject import system_of

from .givens import system_to_draw
from .layout import ExerciseLayout, lay_out
from .tolerance import Tolerance
from .trial import draw_column

SCALES = ("k", "o", "l", "omega")
# The solution is read more finely than a person can.
_SOLUTION_STEP = Fraction(1, 10)


@dataclass(frozen=True)
class Exercise:
    """`before` holds the totals of the earlier passes. Values are in the order of the input, lengths by sheet."""

    problem: Problem
    system: System
    settings: Settings
    layout: ExerciseLayout
    number: int
    before: Exact
    # The first pass's tolerance, as it was worked out when the paper was printed.
    kept_tolerance: Tolerance | None = None
    # The scale of a later pass, if its paper states it.
    stated_scale: Fraction | None = None
    # For the names of reduced unknowns.
    say: Words = ENGLISH

    @classmethod
    def first(cls, problem: Problem, settings: Settings) -> Exercise:
        if unused := [name for name in settings.scales if name not in SCALES]:
            raise InputError(f"a worksheet has the scales {', '.join(SCALES)}, but no {unused[0]}")
        system = system_to_draw(problem)
        return cls(problem, system, settings, lay_out(system, settings), 1, system.start)

    def later(self, number: int, totals: Exact, scale: Fraction | None = None) -> Exercise:
        return replace(self, number=number, before=totals, stated_scale=scale)

    def spoken(self, say: Words) -> Exercise:
        return self if say == self.say else replace(self, say=say)

    def posing(self, problem: Problem) -> Exercise:
        """The first pass on the same sheets, for a problem that differs only in its absolute terms."""
        system = system_of(problem)
        layout = replace(self.layout, absolute=self.arrangement.left @ system.misclosures(system.start))
        return Exercise(problem, system, self.settings, layout, 1, system.start)

    @cached_property
    def former(self) -> Exercise:
        """This pass on the sheets that version 0.2 printed."""
        settings = Settings() if self.settings.arrange else self.settings
        first = Exercise.first(as_formerly(self.problem), settings).spoken(self.say)
        return first if self.number == 1 else first.later(self.number, self.before)

    @property
    def arrangement(self) -> Arrangement:
        return self.layout.coefficients.arrangement

    @cached_property
    def symbols(self) -> Symbols:
        return self.arrangement.symbols(self.system.names, self.say)

    @property
    def sheets(self) -> list[int]:
        """The sheet that gives each unknown."""
        return list(np.argsort(self.arrangement.unknowns).tolist())

    @property
    def names_read(self) -> list[str]:
        """What the readings and their factors give: the user's unknowns, or such as "resistance at 50"."""
        return [self.symbols.meanings[sheet] for sheet in self.sheets]

    @property
    def names_shown(self) -> list[str]:
        """The user's unknowns, as a page writes them."""
        return [subscripted(name, self.say) if self.system.naming else name for name in self.system.names]

    @cached_property
    def substitution(self) -> Substitution:
        same = Matrix.identity(self.system.size)
        return self.system.substitution or Substitution(same, same, self.system.start)

    @cached_property
    def mixed(self) -> list[int]:
        """The unknowns that take more than their own reading to work out."""
        to_users = self.substitution.to_users
        return sorted(set(to_users.rows[to_users.rows != to_users.columns].tolist()))

    @cached_property
    def terms(self) -> OwnTerms:
        return OwnTerms.of(self.arrangement)

    @property
    def is_rescaled(self) -> bool:
        """The marks do not share the scales k and l."""
        return any(factor != 1 for factor in (*self.terms.rows, *self.terms.columns))

    def as_read(self, values: Exact) -> Exact:
        return self.substitution.to_reduced @ values

    def from_read(self, values: Exact) -> Exact:
        return self.substitution.to_users @ values

    def misclosures(self, values: Exact) -> Exact:
        return self.system.misclosures(values)

    @cached_property
    def absolute(self) -> Exact:
        """As drawn, so rescaled and in the order of the sheets."""
        return self.arrangement.left @ self.misclosures(self.before)

    @cached_property
    def scale(self) -> Fraction:
        """l or ω. A given ω is for the second pass."""
        if self.number == 1:
            return self.layout.scale
        if self.stated_scale:
            return self.stated_scale
        largest = self.layout.largest_scale(self.absolute)
        chosen, given = self.layout.series.below(float(largest)), self.settings.exact_scales.get("omega")
        if not 1e-290 < chosen < 1e290:
            raise OverflowError
        if given is None or self.number > 2:
            return chosen
        if given > largest:
            raise InputError(
                f"at ω = {float(given):g} the second pass does not fit the sheets on {self.layout.paper.name}."
                f" Use --scale omega={float(chosen):g}, or leave it out"
            )
        return given

    @property
    def scales(self) -> dict[str, Fraction]:
        coefficients = self.layout.coefficients
        return {"k": coefficients.k, "o": coefficients.o, "l" if self.number == 1 else "omega": self.scale}

    @cached_property
    def factors(self) -> list[Fraction]:
        """For each unknown, what one millimetre of its reading is worth."""
        coefficients, factors = self.layout.coefficients, self.arrangement.factors.fractions()
        return [factors[sheet] * coefficients.k / (coefficients.o * self.scale * MM_PER_CM) for sheet in self.sheets]

    @cached_property
    def tolerance(self) -> Tolerance:
        if self.number == 1:
            return self.kept_tolerance or Tolerance.of(self.layout.pencil_errors)
        return Tolerance.of(self.layout.coefficients.pencil_errors(self.absolute, self.scale))

    def lengths(self, values: Exact) -> Floats:
        """The readings in millimetres, sheet by sheet, that would give these totals."""
        read = (self.as_read(values) - self.as_read(self.before)).fractions()
        return np.array([float(read[at] / self.factors[at]) for at in self.arrangement.unknowns])

    @cached_property
    def scenes(self) -> list[Scene]:
        protocol = Protocol()
        instrument = Instrument(_SOLUTION_STEP, protocol=protocol)
        instrument.stage = Stage(SheetSet.MAIN, Task.COEFFICIENTS, lettering=self.symbols.name)
        sheets = self.layout.coefficients.drawn_with(instrument)
        instrument.stage = Stage(SheetSet.MAIN, Task.PASS, self.number, lettering=self.symbols.name)
        draw_column(sheets, self.absolute, self.scale)
        return hand_scenes(protocol, instrument.stage, self.symbols, self.terms)

    @cached_property
    def numeric(self) -> list[Fraction]:
        """To judge readings by. No scale and no line depends on it."""
        return solve_system(self.problem, self.system, final=False).values.fractions()

    def corrections(self, values: Exact) -> dict[str, float]:
        """What correlates mean for the observations. Empty for other kinds of problem."""
        if not isinstance(self.problem, ConditionEquations):
            return {}
        residuals = interpret(self.problem, Solved(values)).residuals
        assert residuals is not None
        return dict(zip(self.problem.corrections, residuals.tolist(), strict=True))
