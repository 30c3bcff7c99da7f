"""How the points of a fit become Gauss's brackets: a row of products for each point, and the sums of the columns."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import combinations_with_replacement

from weigel_graphic.adjustment.fit_model import ONE, Fit, Formula, plus, times
from weigel_graphic.adjustment.formula_text import formula_text
from weigel_graphic.adjustment.graphical import Graphical
from weigel_graphic.adjustment.problems import ObservationEquations
from weigel_graphic.base.exact import Exact
from weigel_graphic.base.text_table import Table
from weigel_graphic.base.words import Words
from weigel_graphic.geometry.step import ABSOLUTE
from weigel_graphic.method.arrangement import Arrangement
from weigel_graphic.method.lettering import Symbols
from weigel_graphic.story.own_terms import OwnTerms

from .fit_report import point_count
from .problem_tables import expression

# With more unknowns, the table has only the products of the first normal equation, and those only for the first few.
_ALL_PRODUCTS, _MOST_LETTERS = 3, 6


@dataclass(frozen=True)
class Products:
    """Reduced and in the order of the sheets, so that the sums are the very numbers that are laid off."""

    graphical: Graphical
    fit: Fit
    say: Words

    @cached_property
    def arrangement(self) -> Arrangement:
        """A change of unknowns mixes the terms, so there the table stops before it."""
        drawn = self.graphical.construction.arrangement
        if drawn.changes or not drawn.symmetric:
            return Arrangement.of(self.graphical.system)
        return OwnTerms.of(drawn).unscaled(drawn)

    @cached_property
    def symbols(self) -> Symbols:
        return self.arrangement.symbols(self.graphical.system.names, self.say)

    @property
    def is_weighted(self) -> bool:
        return (self.fit.weight, self.fit.stdev) != (None, None)

    @property
    def has_all(self) -> bool:
        return self.arrangement.size <= _ALL_PRODUCTS

    @property
    def letters(self) -> list[int]:
        """The columns that are shown."""
        return [*range(min(self.arrangement.size, _MOST_LETTERS)), ABSOLUTE]

    def meanings(self) -> list[str]:
        """Such as b = year − 2000."""
        model, arrangement = self.fit.model, self.arrangement
        terms = self.fit.reduction.terms if self.fit.reduction else tuple(model.terms.values())
        formulas: dict[int, Formula] = {sheet: terms[unknown] for sheet, unknown in enumerate(arrangement.unknowns)}
        level = self.fit.reduction.level if self.fit.reduction and not self.graphical.approximation else Fraction(0)
        formulas[ABSOLUTE] = plus(plus(level, model.offset), times(-ONE, model.response))
        return [f"{self.symbols.letter(at)} = {formula_text(formulas[at], self.say)}" for at in self.letters]

    def observation_equation(self) -> str:
        terms = [f"{self.symbols.letter(at)}·{self.symbols.unknowns[at]}" for at in self.letters[:-1]]
        if self.arrangement.size > _MOST_LETTERS:
            terms.append("…")
        return " + ".join([*terms, "l = v"])

    def table(self, names: Sequence[str], most: int) -> Table:
        say, letter, problem = self.say, self.symbols.letter, self.graphical.problem
        assert isinstance(problem, ObservationEquations)
        count = min(point_count(self.fit), most)
        design = problem.design.take(range(count), range(self.arrangement.size))
        absolute = problem.absolute[:count] + design @ self.graphical.system.start
        given = Exact.concatenate([(design @ self.arrangement.right).dense(), absolute.reshape(-1, 1)], axis=1)
        pairs = list(combinations_with_replacement(self.letters, 2))
        if not self.has_all:
            pairs = pairs[: len(self.letters)]
        rows = []
        for point, weight in enumerate(problem.weights.values[:count].fractions()):
            *terms, last = given[point].fractions()
            values = {**dict(enumerate(terms)), ABSOLUTE: last}
            numbers = [weight] if self.is_weighted else []
            numbers += [values[at] for at in self.letters]
            numbers += [weight * values[one] * values[other] for one, other in pairs]
            rows.append([names[point], *map(say.number, numbers)])
        p = ["p"] if self.is_weighted else []
        factors = [*p, *(letter(at) for at in self.letters)]
        products = ["·".join([*p, letter(one), letter(other)]) for one, other in pairs]
        if count < point_count(self.fit):
            rows.append([say("… and {count} more", count=point_count(self.fit) - count), *["…"] * len(numbers)])
        blank = [""] * len(factors)
        rows.append([say("sum"), *blank, *(say.number(self._sum(*pair), 7) for pair in pairs)])
        rows.append([say("its name"), *blank, *(self.symbols.coefficient(*pair) for pair in pairs)])
        return Table("", [say("point"), *factors, *products], rows, stressed=[len(rows) - 2, len(rows) - 1])

    def normal_equations(self) -> list[tuple[str, str]]:
        """Each in brackets and in numbers."""
        symbols, size, equations = self.symbols, self.arrangement.size, []
        for row in range(size):
            brackets = [f"{symbols.coefficient(*sorted((row, at)))}·{name}" for at, name in enumerate(symbols.unknowns)]
            sums = [float(self._sum(row, at)) for at in range(size)]
            numbers = expression(symbols.unknowns, sums, float(self._sum(row, ABSOLUTE)), self.say)
            equations.append((" + ".join([*brackets, symbols.coefficient(row, ABSOLUTE)]) + " = 0", numbers + " = 0"))
        return equations

    def _sum(self, row: int, column: int) -> Fraction:
        system = self.graphical.system
        if row == ABSOLUTE:
            return system.ll_at(system.start)
        if column == ABSOLUTE:
            return (self.arrangement.left @ system.misclosures(system.start)).fractions()[row]
        return self.arrangement.matrix.dense()[column].fractions()[row]
