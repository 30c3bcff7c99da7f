"""What the `[example]` table of a data file says: the source, the context and the printed values."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from weigel_graphic.base.errors import InputError
from weigel_graphic.base.words import LANGUAGES
from weigel_graphic.readers.text.messages import quoted, suggestion

from . import DEFAULT, document_of, names

# The same text in each language.
Wording = Mapping[str, str]


@dataclass(frozen=True)
class AuditEntry:
    """One figure of the audit. `value` is a formula for both columns, unless `exact` has its own."""

    name: Wording
    printed: str | None = None
    value: str | None = None
    exact: str | None = None
    # The key of the explanation, where the printed figure is off.
    why: str | None = None


@dataclass(frozen=True)
class Comparison:
    """A table of the audit. It is about the example itself, or another method for it, or equations of its own."""

    title: Wording
    entries: Sequence[AuditEntry]
    method: str | None = None
    problem: str | None = None
    # Names for formulas that its entries share.
    terms: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class OtherSolution:
    """A printed result for the error figure, in the file's own axes."""

    name: Wording
    x: float
    y: float


@dataclass(frozen=True, kw_only=True)
class Example:
    name: str
    title: Wording
    summary: Wording
    context: Wording
    # A made-up example has none of these three.
    year: int | None = None
    citation: Wording | None = None
    transcription: str | None = None
    comparisons: Sequence[Comparison]
    explanations: Mapping[str, Wording]
    # Faults of the text that are not figures.
    slips: Sequence[Wording]
    other_solutions: Sequence[OtherSolution]
    settings: Mapping[str, Any] = field(default_factory=dict)
    # The entries of the audit that its plate lists. Without any there is no plate.
    plate: Sequence[str] = ()
    # The page that stands for it in the gallery: a sheet's number, "plan" or "error figure".
    picture: int | str = 1

    @property
    def made_up(self) -> bool:
        return self.citation is None


def example_named(name: str) -> Example:
    if name not in names():
        raise InputError(f"there is no example {quoted(name)}{suggestion(name, names())}; see weigel demo --list")
    document = document_of(name)
    notes = dict(document["example"])
    return Example(
        name=name,
        title={"en": document["title"], **notes.pop("title")},
        comparisons=[_comparison(**table) for table in notes.pop("audit")],
        explanations=notes.pop("why", {}),
        slips=notes.pop("slips", ()),
        other_solutions=[OtherSolution(**table) for table in notes.pop("other_solutions", ())],
        **notes,
    )


def all_examples() -> list[Example]:
    """Weigel's own, then the other historical ones by year, then the made-up ones."""
    return sorted(map(example_named, names()), key=lambda each: (each.name != DEFAULT, each.made_up, each.year or 0))


def _comparison(title: Wording, rows: Sequence[Mapping[str, Any]], **source: Any) -> Comparison:
    return Comparison(title, [_entry(**row) for row in rows], **source)


def _entry(name: str | Wording, **figures: str) -> AuditEntry:
    """Symbols are written once for all languages."""
    return AuditEntry(dict.fromkeys(LANGUAGES, name) if isinstance(name, str) else name, **figures)
