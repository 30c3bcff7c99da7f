"""The master drawing: one seeded draughtsman settles the arrangement, k and o, and all the others follow it."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from weigel_graphic.adjustment.graphical import make_instrument, make_rules
from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.errors import ConvergenceError
from weigel_graphic.base.exact import Exact
from weigel_graphic.geometry.paper import Paper, paper_named
from weigel_graphic.method.drafting import Draft, Drafter
from weigel_graphic.method.procedure import construct
from weigel_graphic.method.settings import Settings
from weigel_graphic.method.sheets import draw_sheets

from .subject import Subject

# The scales that can be given for the first and the second pass.
PASS_SCALES = ("l", "omega")


@dataclass(frozen=True)
class Master:
    subject: Subject
    settings: Settings
    draft: Draft

    @classmethod
    def plain(cls, subject: Subject, settings: Settings) -> Master:
        """By the paper's rules alone, however short the pivots come out."""
        return cls(subject, settings, _drafter(subject, replace(settings, plain=True)).first_draft())

    @classmethod
    def of(cls, subject: Subject, settings: Settings) -> Master:
        """As `weigel solve` would draw. Where even that fails, the failure of the plain method is what is studied."""
        drafter = _drafter(subject, replace(settings, passes=None))
        if drafter.may_change:
            with suppress(ConvergenceError):
                done = construct(drafter, weighted=False)
                if done.arrangement.changes:
                    first_scale = done.unknowns.passes[0].scale.shortened_first
                    return cls(subject, settings, Draft(done.arrangement, done.sheets, first_scale))
        if drafter.regime.combines:
            return cls(subject, settings, _drafter(subject, settings).first_draft())
        return cls.plain(subject, settings)

    @property
    def changes(self) -> int:
        return self.draft.arrangement.changes

    @property
    def absolute(self) -> Exact:
        return self.draft.arrangement.left @ self.subject.system.misclosures(self.subject.system.start)

    def errors(self, totals: Exact) -> Floats:
        """Of the worst unknown, for each column of what the sheets' passes add up to."""
        return self.subject.errors(self.draft.arrangement.right @ totals + self.subject.system.start.reshape(-1, 1))

    @property
    def target(self) -> float:
        """The error at which the largest unknown has the digits asked for."""
        return 0.5 * 10.0**-self.settings.digits * self.subject.largest

    @property
    def paper(self) -> Paper:
        return paper_named(self.draft.sheets.field.paper)

    @property
    def scales(self) -> dict[str, Fraction]:
        """Those that all draughtsmen have in common."""
        given = {name: scale for name, scale in self.settings.exact_scales.items() if name in PASS_SCALES}
        return {"k": self.draft.sheets.k, "o": self.draft.sheets.o, **given}

    def varied(self, **settings: Any) -> Master:
        """The same arrangement of the equations under other settings."""
        varied = replace(self.settings, **settings)
        return Master(self.subject, varied, _drafter(self.subject, varied).draw(self.draft.arrangement))

    def changed_again(self) -> Master | None:
        """After one more change of unknowns, if that is allowed and can be drawn."""
        drafter = _drafter(self.subject, self.settings, seed=(3, self.changes))
        if drafter.may_change:
            with suppress(ConvergenceError):
                return replace(self, draft=drafter.draw(drafter.change_unknowns(self.draft.arrangement)))
        return None

    def copies(self, trials: int, seed: Sequence[int]) -> tuple[Drafter, Draft]:
        """The sheets of so many draughtsmen, each with slips of his own."""
        drafter = _drafter(self.subject, self.settings, trials, seed)
        arrangement, own = self.draft.arrangement, self.draft.sheets
        matrix = arrangement.matrix + self.draft.lengthening if self.draft.lengthening else arrangement.matrix
        sheets = draw_sheets(drafter.instrument, matrix, own.whole_plan, own.k, own.o, own.field)
        return drafter, replace(self.draft, sheets=sheets)


def _drafter(subject: Subject, settings: Settings, trials: int = 1, seed: Sequence[int] = ()) -> Drafter:
    instrument = make_instrument(settings, trials=trials, seed=seed)
    return Drafter(instrument, subject.system, make_rules(settings, instrument))
