"""The plate by itself, on a paper of the user's choice."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from weigel_graphic.adjustment.outcome import Outcome
from weigel_graphic.api.adjusting import adjust
from weigel_graphic.api.sources import Source
from weigel_graphic.base.exact import rational
from weigel_graphic.base.words import Words
from weigel_graphic.examples.notes import Example
from weigel_graphic.geometry.paper import Paper
from weigel_graphic.method.settings import Settings
from weigel_graphic.views.plate.footnotes import Original
from weigel_graphic.views.plate.page import Plate, PlateFitError, fit_plate

from .audit import Audit, audit_of
from .audit_report import compared_table

_FACTORS = tuple(map(Fraction, ("1", "0.5", "0.4", "0.25", "0.2")))


def original_of(audit: Audit, say: Words) -> Original:
    assert audit.example.citation
    drawn = {finding.entry.name["en"]: finding for finding in audit.findings if finding.entry.value}
    table = compared_table("", [drawn[name] for name in audit.example.plate], say)
    results = replace(table, header=["", "Weigel", say("this plate"), say("exact")])
    return Original(results, audit.example.citation[say.language], audit.as_published)


def plate_alone(
    example: Example, source: Source, say: Words, paper: Paper | None, may_reduce: bool
) -> tuple[Outcome, Plate]:
    """A plate that is too large is never shrunk. If allowed, it is constructed anew at smaller scales."""

    def attempt(factor: Fraction) -> tuple[Outcome, Plate]:
        outcome = adjust(source.problem, _reduced(source.settings, factor))
        return outcome, fit_plate(outcome, original_of(audit_of(example, outcome), say), say, paper)

    *larger, last = _FACTORS if may_reduce else _FACTORS[:1]
    for factor in larger:
        with suppress(PlateFitError):
            return attempt(factor)
    return attempt(last)


def _reduced(settings: Settings, factor: Fraction) -> Settings:
    """The reading step shrinks with the scales, so that the same numbers are read."""
    scales = {name: scale * factor for name, scale in settings.exact_scales.items()}
    return replace(settings, scales=scales, reading=rational(settings.reading) * factor)
