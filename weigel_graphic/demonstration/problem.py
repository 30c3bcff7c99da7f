"""An example as a problem: to be solved, or to be handed out as a file."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator
from dataclasses import replace

from weigel_graphic import examples
from weigel_graphic.api.sources import Source
from weigel_graphic.examples.notes import Example
from weigel_graphic.method.settings import Settings
from weigel_graphic.readers import read_text


def source_of(example: Example, language: str = "en", kind: str | None = None) -> Source:
    problem = read_text(examples.problem_text_of(example.name), example.name + ".toml", kind)
    return Source(replace(problem, title=example.title[language]), Settings(**example.settings))


def suited_to(source: Source, settings: Settings) -> Source:
    """An author's ω suits the misclosures of his own first pass. A rougher one needs a smaller scale."""
    if settings.instrument != "pencil" and settings.reading <= source.settings.reading:
        return source
    scales = {name: scale for name, scale in source.settings.scales.items() if name != "omega"}
    return replace(source, settings=replace(source.settings, scales=scales))


def exported(example: Example) -> str:
    """A problem file holds no settings, so a comment gives them as options."""
    comments = textwrap.wrap(example.citation["en"], 110) if example.citation else ["A made-up example."]
    if example.settings:
        comments += ["To draw it as the demonstration does:", f"  weigel solve FILE {' '.join(_options(example))}"]
    return "".join(f"# {line}\n" for line in comments) + examples.problem_text_of(example.name)


def _options(example: Example) -> Iterator[str]:
    for name, value in example.settings.items():
        if name == "scales":
            yield from (f"--scale {symbol}={scale}" for symbol, scale in value.items())
        else:
            yield f"--{name} {value}"
