"""Names for drawing by hand: each point has exactly one, and none is an unknown's, which could be A or O."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from weigel_graphic.base.words import superscript
from weigel_graphic.geometry.protocol import Protocol
from weigel_graphic.geometry.roles import FRAME_ROLES, Role
from weigel_graphic.geometry.step import Operation, Stage, Step
from weigel_graphic.method.lettering import Symbols, subscript

from .own_terms import OwnTerms
from .scene import Scene


def hand_scenes(protocol: Protocol, stage: Stage, symbols: Symbols, terms: OwnTerms) -> list[Scene]:
    """One pass, sheet by sheet."""
    steps = {step.id: step for step in _named_for_hand(protocol.steps())}
    scenes = []
    for sheet in range(len(symbols.unknowns)):
        own = [step for step in steps.values() if step.sheet == sheet]
        earlier = [step for step in own if stage.number > 1 and step.stage != stage]
        scenes.append(Scene(stage, sheet, symbols, own[len(earlier) :], earlier, steps.get, terms=terms))
    return scenes


def unsolved(scene: Scene) -> Scene:
    """With only what is given. As marks, the lengths that are laid off are printed black and solid."""
    frame = [step for step in scene.steps if step.role in FRAME_ROLES]
    laid = [replace(step, role=Role.MARK) for step in scene.steps if step.role is Role.LAID]
    earlier = [step for step in scene.earlier if step.role is not Role.PARALLEL]
    return replace(scene, steps=frame + laid, earlier=earlier)


def _named_for_hand(protocol_steps: Iterable[Step]) -> list[Step]:
    """A reading ends in R₁, its copy on an earlier sheet is T₁, and sums run S¹, S², S."""
    steps = _needed(list(protocol_steps))
    terms = Counter(step.sheet for step in steps if step.role is Role.PARTIAL_SUM)
    added: Counter[int] = Counter()
    named: dict[int, Step] = {}
    for step in steps:
        name = step.name
        if step.operation is Operation.LETTER:
            name = named[step.inputs[0]].name
        elif step.role is Role.PERPENDICULAR:
            name = named[step.inputs[1]].name
        elif step.role is Role.CUT:
            name = named[step.inputs[0]].name + "′"
        elif step.role is Role.ANSWER:
            name = "R" + (subscript(step.sheet) if step.sheet else "")
        elif step.role is Role.KNOWN:
            name = "T" + subscript(step.column)
        elif step.role is Role.TERM:
            name = "T" + subscript(step.column) + "′"
        elif step.role is Role.PARTIAL_SUM:
            added[step.sheet] += 1
            name = "S" + (superscript(added[step.sheet]) if added[step.sheet] < terms[step.sheet] else "")
        named[step.id] = replace(step, name=name)
    return list(named.values())


def _needed(steps: list[Step]) -> list[Step]:
    """Without rays that cut nothing. Of the products that only repeat another, each sheet keeps one as a check."""
    used = {source for step in steps for source in step.inputs}
    repeats = [step for step in steps if step.role is Role.PRODUCT_SPAN and step.id not in used]
    checks = {step.sheet: step for step in reversed(repeats)}
    idle = {each for span in repeats if span is not checks[span.sheet] for each in (span.id, span.inputs[1])}
    return [step for step in steps if step.id not in idle and (step.role is not Role.RAY or step.id in used)]
