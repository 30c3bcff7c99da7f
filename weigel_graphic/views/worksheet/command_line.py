"""The `weigel check` command that follows a pass, with everything that makes it find the same sheets."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Context, Decimal
from fractions import Fraction

from weigel_graphic.base.shell import command, file_word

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
    names, settings = exercise.system.names, exercise.settings
    words = ["weigel", "check", file_word(file), *(f"{name}=…" for name in names)]
    if exercise.number > 1:
        totals = zip(names, exercise.before.fractions(), strict=True)
        words += ["--from", *(f"{name}={in_full(total)}" for name, total in totals)]
    if exercise.number > 2:
        words += ["--pass", str(exercise.number)]
    for name, scale in settings.exact_scales.items():
        words += ["--scale", f"{name}={in_full(scale)}"]
    if settings.paper:
        words += ["--paper", settings.paper]
    return command([*words, *options])
