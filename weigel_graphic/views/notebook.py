"""What a notebook shows. Pictures and players stand apart from its page, so that their fonts and styles stay theirs."""

from __future__ import annotations

import base64
from collections.abc import Iterable
from dataclasses import dataclass
from html import escape
from itertools import islice

from weigel_graphic.adjustment.outcome import Outcome
from weigel_graphic.adjustment.problems import fit_of
from weigel_graphic.base.text_table import Table
from weigel_graphic.base.words import Words
from weigel_graphic.drawing import style
from weigel_graphic.drawing.display import Page
from weigel_graphic.drawing.svg import svg_document
from weigel_graphic.geometry.paper import Box, Paper

from .pages.document import Document, picture_of
from .pages.network_plan import PlanPage
from .pages.options import PageOptions
from .report.contents import main_results
from .report.fit_report import fitted_equation
from .report.remarks import headline, warnings

_MOST_ROWS = 20
_PICTURE = Paper("picture", 150.0, 100.0)


@dataclass(frozen=True, repr=False)
class InlinePlayer:
    """The player in a frame. `html` is the whole page, and `height` is in pixels."""

    html: str
    height: int

    def __repr__(self) -> str:
        return "<The player, which a notebook shows>"

    def _repr_html_(self) -> str:
        return (
            '<iframe title="The construction, step by step" sandbox="allow-scripts allow-modals allow-downloads"'
            f' allowfullscreen style="width:100%;height:{self.height}px;border:0"'
            f' srcdoc="{escape(self.html)}"></iframe>'
        )


def display(parts: Iterable[str | Table | Page]) -> str:
    # These classes keep MathJax from reading a user's dollar signs as mathematics.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(map(_html, parts))}</div>'


def answer_and_sheet(outcome: Outcome) -> list[str | Table | Page]:
    """With the points and the curve of a fit, or the plan of a network."""
    document, say = Document(outcome, PageOptions(brief=True)), Words()
    parts: list[str | Table | Page] = [headline(outcome, say) + ".", *warnings(outcome, say)]
    if fit := fit_of(outcome.graphical.problem):
        parts.append(fitted_equation(fit, outcome, say))
    parts += main_results(outcome, say, _MOST_ROWS)
    if fit or (outcome.network and PlanPage(outcome.network).has_extent):
        picture = picture_of(outcome, document.sheets[0], say)
        box = Box(0, 0, _PICTURE.width, _PICTURE.height).grown(-2)
        parts.append(Page(_PICTURE, picture.title, picture.draw(box, style.BODY_TYPE)))
    return parts + list(islice((page for page in document.pages() if page.steps), 1))


def _html(part: str | Table | Page) -> str:
    if isinstance(part, str):
        return f"<p>{escape(part)}</p>"
    if isinstance(part, Page):
        source = "data:image/svg+xml;base64," + base64.b64encode(svg_document(part).encode()).decode()
        return f'<p><img src="{source}" alt="{escape(part.title)}" style="max-width:100%;height:auto"></p>'

    def row(cells: Iterable[str], tag: str) -> str:
        sides = ["left" if place in part.text_columns else "right" for place in range(len(part.header))]
        placed = zip(cells, sides, strict=False)
        return "".join(f'<{tag} style="text-align:{side}">{escape(cell)}</{tag}>' for cell, side in placed)

    rows = "".join(f"<tr>{row(cells, 'td')}</tr>" for cells in part.rows)
    table = f"<table><thead><tr>{row(part.header, 'th')}</tr></thead><tbody>{rows}</tbody></table>"
    return f"<p><b>{escape(part.title)}</b></p>{table}" + (_html(part.note) if part.note else "")
