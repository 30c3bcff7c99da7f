"""Sentences in which each name carries the colour of its element, and keeps it through translation."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

from weigel_graphic.base.words import abridged
from weigel_graphic.geometry.step import Step
from weigel_graphic.story.tracing import colour_of

_INKED = re.compile("\x02(#[0-9a-f]{6})([^\x02\x03]*)\x03")


class Run(NamedTuple):
    text: str
    # None for the words between the names.
    colour: str | None = None


def ink(text: str, colour: str) -> str:
    return f"\x02{colour}{text}\x03"


def named(step: Step | None) -> str:
    return ink(step.name, colour_of(step)) if step else "…"


def listed(steps: Iterable[Step | None]) -> str:
    return abridged(map(named, steps))


def unbroken(text: str) -> str:
    """No line ends inside “k = 1”."""
    return text.replace(" = ", "\u00a0=\u00a0")


def runs(sentence: str) -> list[Run]:
    pieces = _INKED.split(sentence)
    found = [Run(pieces[0])]
    for colour, name, words in zip(pieces[1::3], pieces[2::3], pieces[3::3], strict=True):
        found += [Run(name, colour), Run(words)]
    return [run for run in found if run.text]
