"""What a demonstration adds to the document of its adjustment: the audit, the plate, and other solutions."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from weigel_graphic.adjustment.outcome import Outcome
from weigel_graphic.base.words import Words
from weigel_graphic.drawing import blocks, style
from weigel_graphic.examples.notes import Example
from weigel_graphic.geometry.paper import Paper
from weigel_graphic.views.pages.document import Document
from weigel_graphic.views.pages.furniture import Chapter
from weigel_graphic.views.pages.text import TextColumns, TextPage
from weigel_graphic.views.plate.page import PlateFitError, fit_plate

from . import audit_report as report
from .audit import Audit, audit_of
from .plate_alone import original_of
from .problem import source_of

if TYPE_CHECKING:
    from weigel_graphic.survey.result import Place


@dataclass
class Demonstration:
    example: Example
    # The paper that the user asked for. It holds for the plate too.
    paper: Paper | None = None
    # False if the example is solved as another kind or by another method than its own.
    as_posed: bool = True
    # What there is to say about the pages, once they are laid out.
    remarks: list[str] = field(default_factory=list)
    _audit: Audit | None = None

    def audit(self, outcome: Outcome) -> Audit:
        self._audit = self._audit or audit_of(self.example, outcome, self.as_posed)
        return self._audit

    def chapters(self, document: Document) -> Sequence[Chapter]:
        say, audit = document.say, self.audit(document.outcome)
        title = say("About this example") if self.example.made_up else say("Source and audit")
        chapters: list[Chapter] = [(title, audit_pages(title, audit, document.columns(2)))]
        return [*chapters, *self._plate(document, audit)] if self.example.plate else chapters

    def places(self, say: Words) -> Mapping[str, Place]:
        if not self.example.other_solutions:
            return {}
        from weigel_graphic.survey.network import Network
        from weigel_graphic.survey.result import Place

        network = source_of(self.example).problem
        assert isinstance(network, Network)
        return {
            other.name[say.language]: Place.of(network.frame.to_plan(other.x, other.y))
            for other in self.example.other_solutions
        }

    def _plate(self, document: Document, audit: Audit) -> list[Chapter]:
        say = document.say
        try:
            plate = fit_plate(document.outcome, original_of(audit, say), say, self.paper)
        except PlateFitError:
            if self.paper:
                reason = say("The plate does not fit {paper} at these scales; --plate draws it.", paper=self.paper.name)
            else:
                reason = say("The plate fits no paper at these scales.")
            document.omissions.append(reason)
            return []
        if plate.paper != document.binding.paper and not document.options.tile:
            self.remarks.append(f"The plate is one page of {plate.paper.name}; --plate writes it alone.")
        return [(say("The plate, on {paper}", paper=plate.paper.name), [plate])]


def audit_pages(title: str, audit: Audit, measure: TextColumns) -> list[TextPage]:
    say, example = measure.binding.say, audit.example
    source, *cautions = report.provenance(example, say)
    rows = measure.heading(say("Source")) + measure.rows([source], style.BLUE) + measure.rows(cautions, style.SOFT)
    rows += measure.heading(say("Context")) + measure.rows([example.context[say.language]])
    rows += measure.heading(say("The audit")) + measure.rows([report.verdict(audit, say)])
    if explanations := report.explanations(audit, say):
        rows += measure.heading(say("The discrepancies, explained"))
        rows += blocks.numbered(explanations, measure.font, measure.room)
    if example.slips:
        rows += measure.heading(say("Also in the text")) + measure.rows(slip[say.language] for slip in example.slips)
    tables = [row for table in report.tables(audit, say) for row in blocks.unbroken(measure.rows([table]))]
    # The tables have a column of their own, unless they need the room under the text too.
    sections = [rows, tables] if blocks.height_of(tables) <= measure.height else [rows + tables]
    return measure.pages(title, example.title[say.language], *sections)
