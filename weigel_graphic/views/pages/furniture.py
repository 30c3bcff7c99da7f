"""What every page has: its heading, the 100 mm bar, and for a construction the legend and the title block."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Protocol

from weigel_graphic.adjustment.outcome import Outcome
from weigel_graphic.adjustment.problems import fit_of
from weigel_graphic.base.words import Words
from weigel_graphic.drawing import blocks, style
from weigel_graphic.drawing.blocks import Strip
from weigel_graphic.drawing.display import Fill, Font, Item, Layer, Page, Path, Pen, Stroke, outline
from weigel_graphic.drawing.faces import has_glyph
from weigel_graphic.drawing.ruling import hop
from weigel_graphic.drawing.typeset import set_text, shortened, width, wrapped
from weigel_graphic.examples import title_in
from weigel_graphic.geometry.paper import Box, Paper
from weigel_graphic.views.report.remarks import instrument_of, kind_of
from weigel_graphic.views.report.results import residual_names

BAR_LENGTH = 100.0
# In characters.
_LONGEST_NAME = 60


def scale_bar(left: float, bottom: float, font: Font, say: Words) -> list[Item]:
    height = 0.5 * font.size
    items: list[Item] = [
        Fill(outline(Box(left + start, bottom, left + start + 10, bottom + height)), style.INK, Layer.LINE)
        for start in range(0, int(BAR_LENGTH), 20)
    ]
    edges = [[(left, y), (left + BAR_LENGTH, y)] for y in (bottom, bottom + height)]
    ends = [[(x, bottom), (x, bottom + 1.7 * height)] for x in (left, left + BAR_LENGTH)]
    caption = say("100 mm, if printed at actual size")
    font = font.times(min(1.0, (BAR_LENGTH - 4) / width(caption, font)))
    text = set_text(left + BAR_LENGTH / 2, bottom + height + 0.55 * font.size, caption, font, style.SOFT, 0.5)
    return [*items, Stroke(edges + ends, Pen(style.INK, 0.12)), text]


@dataclass(frozen=True)
class Binding:
    """What the pages of one document have in common, as the leaves of a book have their binding."""

    paper: Paper
    say: Words
    title: str
    instrument: str
    # The user's own words: titles of columns, and the names of unknowns, rows and points.
    names: Sequence[str] = ()

    @classmethod
    def of(cls, outcome: Outcome, paper: Paper, say: Words) -> Binding:
        problem, network = outcome.graphical.problem, outcome.network
        title = kind_of(problem, say)
        if network and network.input_name:
            title = say("Survey network: {name}", name=network.input_name)
        names = [*problem.unknowns, *problem.functions, *(column for column, _ in problem.understanding.columns)]
        names += network.points if network else residual_names(outcome)
        if fit := fit_of(problem):
            names += fit.data
        binding = cls(paper, say, "", instrument_of(outcome.settings, say), names)
        return replace(binding, title=binding.brief(title_in(outcome.title, say.language) or title))

    @cached_property
    def _long_names(self) -> list[str]:
        return sorted({name for name in self.names if len(name) > _LONGEST_NAME}, key=len, reverse=True)

    def brief(self, text: str) -> str:
        """With every overlong name in it cut short."""
        for name in self._long_names:
            text = text.replace(name, f"{name[: _LONGEST_NAME - 16]}…{name[-15:]}")
        return text

    def unset_characters(self) -> list[str]:
        """A note, if there are any."""
        if all(map(has_glyph, set(self.title).union(*self.names))):
            return []
        note = self.say(
            "The font lacks some characters of the names, or cannot join them or set them from right to left;"
            " they are shown as �."
        )
        return [note]

    def font(self, font: Font) -> Font:
        return font.times(self.paper.zoom)

    def page(self, title: str, subtitle: str, number: int, count: int, true_to_scale: bool = True) -> Page:
        paper, body, zoom = self.paper, self.paper.body, self.paper.zoom
        small, large = self.font(style.SMALL_TYPE), self.font(style.TITLE_TYPE)
        base, room = body.top + 4.2 * zoom, body.width
        if true_to_scale:
            room -= BAR_LENGTH + 10 * zoom
        fitted = large.times(max(0.7, min(1.0, room / max(width(title, large), 1.0))))
        heading = set_text(body.left, base, shortened(title, fitted, room), fitted, style.INK)
        items: list[Item] = [heading]
        if true_to_scale:
            items += scale_bar(body.right - BAR_LENGTH, body.top + 2.6 * zoom, small, self.say)
        used, font = width(heading.text, heading.font) + 3 * zoom, self.font(style.BODY_TYPE)
        if subtitle and room - used > 20:
            items.append(set_text(body.left + used, base, shortened(subtitle, font, room - used), font, style.SOFT))
        foot = body.bottom - 1.35 * small.size
        place = self.say("{paper} · page {number} of {count}", paper=paper.name, number=number, count=count)
        items.append(set_text(body.right, foot, place, small, style.SOFT, 1.0))
        items.append(
            set_text(body.left, foot, self.say("Graphical adjustment after Kaspar Weigel, 1910"), small, style.SOFT)
        )
        return Page(paper, title, items)

    def title_block(self, scales: str, font: Font, room: float) -> list[Strip]:
        pad, bold = 0.7 * font.size, font.times(1.1).bold
        title = wrapped(self.title, bold, room - 2 * pad)
        title = [*title[:3], shortened(" ".join(title[3:]), bold, room - 2 * pad)] if len(title) > 3 else title
        rows = [row for line in title for row in blocks.paragraph(line, bold, room) if not row.is_gap]
        rows += [
            row
            for line in (scales, self.instrument)
            if line
            for row in blocks.paragraph(line, font, room - 2 * pad)
            if not row.is_gap
        ]
        height = blocks.height_of(rows) + 2 * pad

        def draw(left: float, top: float) -> list[Item]:
            frame = outline(Box(left, top - height, left + room, top))
            return [Fill(frame, style.TINT), Stroke([frame], style.RULE), *blocks.drawn(rows, left + pad, top - pad)]

        return [Strip(height, draw)]

    def legend(self, pens: Collection[str], font: Font, room: float) -> list[Strip]:
        say = self.say
        meanings = {
            "pivot line": say("pivot line"),
            "ray": say("ray from O"),
            "perpendicular": say("perpendicular"),
            "parallel": say("parallel"),
            "product": say("product"),
            "dividers": say("step of the dividers"),
            "substitution": say("substituting back"),
            "reading": say("length read"),
            "compass": say("compass arc"),
            "older": say("drawn before"),
        }
        entries = [(name, text) for name, text in meanings.items() if name in pens]
        widest = max((width(text, font) for _, text in entries), default=0.0) + 4.4 * font.size
        across = max(1, int(room // widest))
        sample = 3.0 * font.size

        def draw(row: Sequence[tuple[str, str]], left: float, top: float) -> list[Item]:
            items: list[Item] = []
            for place, (name, text) in enumerate(row):
                x, y = left + place * room / across, top - 0.68 * font.size
                paths: Sequence[Path] = [[(x, y), (x + sample, y)]]
                if name in ("dividers", "compass"):
                    swing = hop((0.0, 0.0), (9.0, 0.0), True)[: 1 if name == "compass" else None]
                    paths = [[(x + a * sample / 9, y + (b - 0.7) * sample / 9) for a, b in path] for path in swing]
                items.append(Stroke(paths, style.PENS.get(name, Pen(style.GREY, 0.25))))
                items.append(set_text(x + sample + 0.7 * font.size, top - font.size, text, font, style.INK))
            return items

        rows = [
            Strip(1.5 * font.size, partial(draw, entries[first : first + across]))
            for first in range(0, len(entries), across)
        ]
        return [*rows, *blocks.gap(0.4 * font.size)]


class Planned(Protocol):
    """A page that has its place in the document and is drawn only when its turn comes."""

    def build(self, binding: Binding, number: int, count: int) -> Page: ...


# A name for the contents, and its pages.
Chapter = tuple[str, Sequence[Planned]]
