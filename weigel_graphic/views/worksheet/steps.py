"""The protocol of a pass, worded as steps that can be followed to the letter. No step tells a length or a side."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from weigel_graphic.base.words import Words
from weigel_graphic.geometry.protocol import Step
from weigel_graphic.method.frame import ABSOLUTE
from weigel_graphic.method.lettering import frame_name

from .exercise import Exercise


class Instruction(NamedTuple):
    text: str
    # The points that it marks.
    points: Sequence[Step] = ()


class Section(NamedTuple):
    heading: str
    sheet: int
    # The number of its first instruction.
    start: int
    instructions: Sequence[Instruction]


def sections(exercise: Exercise, say: Words) -> list[Section]:
    """From the first sheet to the last, and back again."""
    by_id = {step.id: step for step in exercise.steps}
    sheets = [_Sheet(exercise, by_id, sheet, say) for sheet in range(exercise.system.size)]
    parts = [(each, say("Sheet {sheet}", sheet=each.name), [*each.forwards()]) for each in sheets]
    parts[-1][2].extend(sheets[-1].backwards())
    parts += [(each, say("Back on sheet {sheet}", sheet=each.name), [*each.backwards()]) for each in sheets[-2::-1]]
    found, start = [], 1
    for each, heading, instructions in parts:
        if instructions:
            found.append(Section(heading, each.sheet, start, instructions))
            start += len(instructions)
    return found


@dataclass(frozen=True)
class _Sheet:
    exercise: Exercise
    by_id: dict[int, Step]
    sheet: int
    say: Words

    @property
    def name(self) -> str:
        return self.exercise.symbols.sheet(self.sheet)

    @cached_property
    def _frame(self) -> dict[str, str]:
        return {letter: frame_name(role, self.sheet) for letter, role in (("O", "unit"), ("OA", "axis"))}

    def _new(self, role: str) -> list[Step]:
        steps = self.exercise.steps
        return [
            step for step in steps if (step.sheet, step.role) == (self.sheet, role) and not self.exercise.is_old(step)
        ]

    def _source(self, step: Step, *path: int) -> Step:
        """An input of a step, or an input of that input, and so on."""
        for place in path:
            step = self.by_id[step.inputs[place]]
        return step

    def _arrow(self, span: Step) -> str:
        return f"{self._source(span, 0).name}→{self._source(span, 1).name}"

    def forwards(self) -> Iterator[Instruction]:
        say = self.say
        yield from map(self._opposite, sorted(self._new("reduced"), key=lambda step: step.cell[2]))
        for line in self._new("pivot line"):
            pivot = self._source(line, 1).name
            yield Instruction(say("Rule the pivot line through {O} and {pivot}.", pivot=pivot, **self._frame))
        yield from map(self._dividing, self._new("foot"))
        if rays := self._new("ray"):
            marks = ", ".join(self._source(ray, 1).name for ray in rays)
            if len(rays) == 1:
                yield Instruction(say("Rule the ray through {O} and {mark}.", mark=marks, **self._frame))
            else:
                yield Instruction(say("Rule a ray through {O} and each of {marks}.", marks=marks, **self._frame))
        products = sorted(self._new("product"), key=lambda step: step.cell[0])
        for _, group in groupby(products, key=lambda step: step.cell[0]):
            points = list(group)
            yield self._crossing(self._source(points[0], 0).name, points)
        yield from self._double_checks()

    def backwards(self) -> Iterator[Instruction]:
        say = self.say
        for known, term, total in zip(*map(self._new, ("known", "term", "partial sum")), strict=True):
            yield self._opposite(known)
            yield Instruction(
                say(
                    "Rule the level line through {foot}. It cuts the ray through {mark} in {point}.",
                    foot=known.name,
                    mark=self._source(term, 1, 1).name,
                    point=term.name,
                ),
                [term],
            )
            text = say("Take {span}. From {start} go the same way on {line}: mark {end}.", **self._transfer(total))
            yield Instruction(text, [total])
        yield from map(self._dividing, self._new("answer"))
        for reading in self._new("reading"):
            yield Instruction(
                say(
                    "Measure {span} in mm, + if it points up, − if down. Enter it for {unknown}.",
                    span=self._arrow(reading),
                    unknown=self.exercise.system.names[self.exercise.arrangement.unknowns[self.sheet]],
                )
            )

    def _transfer(self, point: Step) -> dict[str, str]:
        start, line, span = (self._source(point, place) for place in range(3))
        return {"span": self._arrow(span), "start": start.name, "line": line.name, "end": point.name}

    def _opposite(self, point: Step) -> Instruction:
        text = self.say(
            "Take {span} from {sheet}. From {start} go the opposite way on {line}: mark {end}.",
            sheet=self.exercise.symbols.sheet(self._source(point, 2).sheet),
            **self._transfer(point),
        )
        return Instruction(text, [point])

    def _dividing(self, foot: Step) -> Instruction:
        cut = self._source(foot, 1, 1)
        text = self.say(
            "From {mark} go upright to the pivot line, at {cut}. Rule the level line there: it cuts {OA} in {foot}.",
            mark=self._source(cut, 0, 1).name,
            cut=cut.name,
            foot=foot.name,
            **self._frame,
        )
        return Instruction(text, [foot])

    def _crossing(self, foot: str, points: Sequence[Step]) -> Instruction:
        say = self.say
        cuts = [
            say("the ray through {mark} in {point}", mark=self._source(each, 1, 1).name, point=each.name)
            for each in points
        ]
        return Instruction(say("The level line through {foot} cuts {rays}.", foot=foot, rays=", ".join(cuts)), points)

    def _double_checks(self) -> Iterator[Instruction]:
        spans = {step.cell: step for step in self._new("product span")}
        for (row, column), span in spans.items():
            if row > column != ABSOLUTE and self.exercise.arrangement.symmetric:
                one, other = self._arrow(spans[column, row]), self._arrow(span)
                yield Instruction(
                    self.say("Check with the dividers: {one} is as long as {other}.", one=one, other=other)
                )
