"""Adjusting at scales with which the plate fills its paper. A plate is never shrunk: it is constructed anew."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, fields, replace

from weigel_graphic.adjustment.outcome import Outcome
from weigel_graphic.base.errors import NoSolutionError
from weigel_graphic.base.words import Words
from weigel_graphic.geometry.paper import PAPERS, Paper
from weigel_graphic.method.settings import Settings
from weigel_graphic.views.plate.page import PlateFitError, fit_plate

_SIZES = (2.6, 2.0, 1.6, 1.3, 1.15, 0.85, 0.7, 0.6, 0.5, 0.4, 0.33, 0.27)


@dataclass(frozen=True, kw_only=True)
class _ForPlate(Settings):
    """Scales are chosen for a figure of `size` times the width and height that it has on A4."""

    size: float

    @property
    def papers(self) -> tuple[Paper, ...]:
        a4 = PAPERS[0]
        area, growth = a4.layouts[0].drawing, self.size - 1
        return (a4._replace(width=a4.width + growth * area.width, height=a4.height + growth * area.height),)


def adjusted_for_plate(
    adjust: Callable[[Settings], Outcome], settings: Settings, paper: Paper | None, say: Words
) -> Outcome:
    """Without a paper, it is the one that figures of the usual size need. Scales that were given are kept."""
    usual = adjust(replace(settings, paper=None) if paper else settings)
    if settings.scales:
        return usual
    try:
        paper, sizes = fit_plate(usual, None, say, paper).paper, [size for size in _SIZES if size > 1]
    except PlateFitError:
        sizes = [size for size in _SIZES if size < 1]
    given = {each.name: getattr(usual.settings, each.name) for each in fields(Settings)}
    for size in sizes:
        with suppress(PlateFitError, NoSolutionError):
            outcome = adjust(_ForPlate(**given, size=size))
            fit_plate(outcome, None, say, paper)
            return outcome
    return usual
