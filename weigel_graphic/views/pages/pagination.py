"""From sheets to pages: a crowded sheet is parted onto two, and two slight figures share one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple, Protocol

from weigel_graphic.drawing.display import Page
from weigel_graphic.geometry.step import Task

from .furniture import Binding
from .shared_page import SharedPage
from .sharing import COMFORTABLE_GAP, LEAST_GAP, Sharer
from .sheet_page import SheetPage

# The places of two sheets in the document.
_Pair = tuple[int, int]


class Planned(Protocol):
    """A page that has its place in the document and is drawn only when its turn comes."""

    def build(self, binding: Binding, number: int, count: int) -> Page: ...


class Leaf(NamedTuple):
    """A planned page with its entry in the contents."""

    page: Planned
    # The names of the chapters that it belongs to.
    chapters: tuple[str, ...]


def parted(leaves: Sequence[Leaf], binding: Binding) -> Iterator[Leaf]:
    for page, chapters in leaves:
        if isinstance(page, SheetPage):
            yield from (Leaf(part, chapters) for part in page.parts(binding.say))
        else:
            yield Leaf(page, chapters)


def paired(leaves: Sequence[Leaf], binding: Binding, pages_to_save: int) -> list[Leaf]:
    """Neighbours share a page where that is comfortable. To save pages, those do that lose least by it."""
    sharers = {
        at: Sharer(page, binding)
        for at, (page, _) in enumerate(leaves)
        if isinstance(page, SheetPage) and (pages_to_save or not page.is_first_pass)
    }
    slight = {at: each for at, each in sharers.items() if each.is_slight}
    neighbours = (
        ((at, at + 1), slight[at].beside(slight[at + 1], COMFORTABLE_GAP)) for at in slight if at + 1 in slight
    )
    pages = {pair: page for pair, page in neighbours if page}
    chosen = _disjoint(list(pages))
    if len(chosen) < pages_to_save:
        for first, second in combinations(sharers, 2):
            one, other = sharers[first], sharers[second]
            if page := one.beside(other, LEAST_GAP) or one.under(other):
                pages[first, second] = page
        for count in range(pages_to_save, len(chosen), -1):
            if choices := [each for each in combinations(pages, count) if len(_disjoint(each)) == count]:
                chosen = list(min(choices, key=lambda each: sum(_loss(pair, pages[pair]) for pair in each)))
                break
    joined = {one: Leaf(pages[one, other], leaves[one].chapters + leaves[other].chapters) for one, other in chosen}
    gone = {second for _, second in chosen}
    return [joined.get(at, leaf) for at, leaf in enumerate(leaves) if at not in gone]


def _loss(pair: _Pair, page: SharedPage) -> float:
    """A figure should stay near its place. A first pass should stay alone, and most of all apart from a second."""
    first, second = page.sheets
    if len(page.origins) > 1:
        return pair[1] - pair[0]
    loss = 1.5
    if first.is_first_pass:
        loss += 10
    if second.stage.task is not Task.WEIGHTS:
        loss += 5
    return loss + 1 / (1 + first.sheet)


def _disjoint(pairs: Sequence[_Pair]) -> list[_Pair]:
    kept: list[_Pair] = []
    for pair in pairs:
        if not any(set(pair) & set(other) for other in kept):
            kept.append(pair)
    return kept
