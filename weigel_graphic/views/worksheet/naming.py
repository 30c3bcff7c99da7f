"""Names for drawing by hand: each point has exactly one, and none is an unknown's, which could be A or O."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from weigel_graphic.base.words import superscript
from weigel_graphic.geometry.protocol import Step
from weigel_graphic.method.lettering import subscript


def named_for_hand(protocol_steps: Iterable[Step]) -> list[Step]:
    """A reading ends in R₁, its copy on an earlier sheet is T₁, and sums run S¹, S², S."""
    steps = _needed(list(protocol_steps))
    terms = Counter(step.sheet for step in steps if step.role == "partial sum")
    added: Counter[int] = Counter()
    named: dict[int, Step] = {}
    for step in steps:
        name = step.name
        if step.operation == "letter":
            name = named[step.inputs[0]].name
        elif step.role == "perpendicular":
            name = named[step.inputs[1]].name
        elif step.role == "cut":
            name = named[step.inputs[0]].name + "′"
        elif step.role == "answer":
            name = "R" + (subscript(step.sheet) if step.sheet else "")
        elif step.role in ("known", "term"):
            name = "T" + subscript(step.cell[1]) + "′" * (step.role == "term")
        elif step.role == "partial sum":
            added[step.sheet] += 1
            name = "S" + (superscript(added[step.sheet]) if added[step.sheet] < terms[step.sheet] else "")
        named[step.id] = step._replace(name=name)
    return list(named.values())


def _needed(steps: list[Step]) -> list[Step]:
    """Without rays that cut nothing. Of the products that only repeat another, each sheet keeps one as a check."""
    used = {source for step in steps for source in step.inputs}
    repeats = [step for step in steps if step.role == "product span" and step.id not in used]
    checks = {step.sheet: step for step in reversed(repeats)}
    idle = {each for span in repeats if span is not checks[span.sheet] for each in (span.id, span.inputs[1])}
    return [step for step in steps if step.id not in idle and (step.role != "ray" or step.id in used)]
