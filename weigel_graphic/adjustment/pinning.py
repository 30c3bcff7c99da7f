"""The options that make a command draw the same sheets again, whatever a later version would choose."""

from collections.abc import Mapping
from fractions import Fraction

from weigel_graphic.base.shell import option_words
from weigel_graphic.method.arrangement import Arrangement
from weigel_graphic.method.pinning import arrangement_text
from weigel_graphic.method.system import System

from .formula_text import formula_text
from .problems import Problem, fit_of


def pinning_words(
    problem: Problem, system: System, arrangement: Arrangement, scales: Mapping[str, Fraction], paper: str
) -> list[str]:
    def assignments(values: Mapping[str, Fraction]) -> list[str]:
        return [f"{name}={formula_text(value)}" for name, value in values.items()]

    fit = fit_of(problem)
    reduce = assignments(fit.reduction.taken_off) if fit and fit.reduction else None
    arrange = arrangement_text(arrangement, system.names)
    return option_words({"reduce": reduce, "arrange": arrange, "scale": assignments(scales), "paper": paper})
