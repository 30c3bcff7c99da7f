"""The `weigel check` command that follows a pass, with everything that makes it find the same sheets."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Context, Decimal
from fractions import Fraction

from weigel_graphic.adjustment.pinning import pinning_words
from weigel_graphic.adjustment.problems import fit_of
from weigel_graphic.base.shell import command, file_word, option_words

from .exercise import Exercise

_MOST_DIGITS = 60


def in_full(value: Fraction) -> str:
    """Every digit, in a form that is read back as the same number."""
    decimal = Context(prec=_MOST_DIGITS).divide(Decimal(value.numerator), Decimal(value.denominator))
    if decimal != value:
        return str(value)
    return f"{decimal:f}" if abs(decimal.adjusted()) < 12 else f"{decimal:e}"


def check_command(exercise: Exercise, source: Sequence[str]) -> str:
    """`source` is the file, and the options that say how it is read."""
    file, *options = source
    names = exercise.system.names
    words = ["weigel", "check", file_word(file), *(f"{name}=…" for name in names)]
    if exercise.number > 1:
        totals = zip(names, exercise.before.fractions(), strict=True)
        words += ["--from", *(f"{name}={in_full(total)}" for name, total in totals)]
        words += ["--pass", str(exercise.number)] * (exercise.number > 2) + ["--pass-scale", in_full(exercise.scale)]
    return command([*words, *options, *pins(exercise)])


def pins(exercise: Exercise) -> list[str]:
    """The options that leave nothing to choose."""
    fit, layout = fit_of(exercise.problem), exercise.layout
    about = fit.curve.about if fit and fit.curve else {}
    scales = layout.scales | (exercise.settings.exact_scales if exercise.number == 1 else {})
    return [
        *option_words({"start": [f"{name}={in_full(value)}" for name, value in about.items()]}),
        *pinning_words(exercise.problem, exercise.system, exercise.arrangement, scales, layout.paper.name),
    ]
