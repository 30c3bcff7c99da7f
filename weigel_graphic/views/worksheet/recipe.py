"""The moves of a pass, worded as steps that can be followed to the letter. No step tells a length or a side."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from weigel_graphic.base.words import Words
from weigel_graphic.geometry.step import Step
from weigel_graphic.story.moves import Action, Move
from weigel_graphic.story.scene import Scene

from .exercise import Exercise


class Instruction(NamedTuple):
    text: str
    # What it has the hand do, and the points that it marks.
    moves: Sequence[Move] = ()
    points: Sequence[Step] = ()


class Section(NamedTuple):
    heading: str
    sheet: int
    # The number of its first instruction.
    start: int
    instructions: Sequence[Instruction]


def sections(exercise: Exercise, say: Words) -> list[Section]:
    """From the first sheet to the last, and back again."""
    sheets = [_Sheet(exercise, scene, say) for scene in exercise.scenes]
    parts = [(each, say("Sheet {sheet}", sheet=each.name), [*each.forwards()]) for each in sheets]
    parts[-1][2].extend(sheets[-1].backwards())
    parts += [(each, say("Back on sheet {sheet}", sheet=each.name), [*each.backwards()]) for each in sheets[-2::-1]]
    found, start = [], 1
    for each, heading, instructions in parts:
        if instructions:
            found.append(Section(heading, each.scene.sheet, start, instructions))
            start += len(instructions)
    return found


def step_numbers(exercise: Exercise) -> dict[Move, int]:
    """The number under which each move is printed."""
    return {
        move: number
        for section in sections(exercise, Words())
        for number, instruction in enumerate(section.instructions, section.start)
        for move in instruction.moves
    }


def arrow(exercise: Exercise, span: Step) -> str:
    """Such as B→B′."""
    return "→".join(_name(exercise.scenes[span.sheet].find(end)) for end in span.inputs[:2])


@dataclass(frozen=True)
class _Sheet:
    exercise: Exercise
    scene: Scene
    say: Words

    @property
    def name(self) -> str:
        return self.exercise.symbols.sheet(self.scene.sheet)

    def forwards(self) -> Iterator[Instruction]:
        say, scene, letters = self.say, self.scene, self.scene.letters
        yield from map(self._opposite, sorted(scene.doing(Action.REDUCE), key=lambda move: move.result.source))
        for line in scene.doing(Action.PIVOT_LINE):
            yield Instruction(say("Rule the pivot line through {O} and {pivot}.", **letters), [line])
        yield from map(self._dividing, scene.doing(Action.DIVIDE))
        rays = scene.doing(Action.RAY)
        marks = [_name(move.start) for move in rays]
        if len(marks) == 1:
            yield Instruction(say("Rule the ray through {O} and {mark}.", mark=marks[0], **letters), rays)
        elif marks:
            text = say("Rule a ray through {O} and each of {marks}.", marks=", ".join(marks), **letters)
            yield Instruction(text, rays)
        products = sorted(scene.doing(Action.MULTIPLY, Action.CHECK), key=lambda move: move.result.row)
        for foot, group in groupby(products, key=lambda move: _name(move.start)):
            yield self._crossing(foot, list(group))
        for check in scene.double_checks:
            one, other = arrow(self.exercise, check.first.result), arrow(self.exercise, check.second.result)
            yield Instruction(say("Check with the dividers: {one} is as long as {other}.", one=one, other=other))

    def backwards(self) -> Iterator[Instruction]:
        say, scene = self.say, self.scene
        for known, term, total in zip(*map(scene.doing, (Action.CARRY, Action.TERM, Action.ADD)), strict=True):
            yield self._opposite(known)
            text = say(
                "Rule the parallel to {AM} through {foot}. It cuts the ray through {mark} in {point}.",
                foot=known.name,
                mark=_name(term.by),
                point=_name(term.via),
                **scene.letters,
            )
            yield Instruction(text, [term], [term.via] if term.via else [])
            text = say("Take {span}. From {start} go the same way on {line}: mark {end}.", **self._transfer(total))
            yield Instruction(text, [total], [total.result])
        yield from map(self._dividing, scene.doing(Action.ANSWER))
        for reading in scene.doing(Action.READ):
            yield Instruction(
                say(
                    "Measure {span} in mm, + if it points up, − if down. Enter it for {unknown}.",
                    span=arrow(self.exercise, reading.result),
                    unknown=self.exercise.names_read[self.exercise.arrangement.unknowns[scene.sheet]],
                ),
                [reading],
            )

    def _transfer(self, move: Move) -> dict[str, str]:
        assert move.by
        line = self.scene.letters["OA" if move.action is Action.CARRY else "AM"]
        sheet = self.exercise.symbols.sheet(move.by.sheet)
        return {
            "span": arrow(self.exercise, move.by),
            "sheet": sheet,
            "start": _name(move.start),
            "line": line,
            "end": move.name,
        }

    def _opposite(self, move: Move) -> Instruction:
        words = self._transfer(move)
        text = self.say("Take {span} from {sheet}. From {start} go the opposite way on {line}: mark {end}.", **words)
        return Instruction(text, [move], [move.result])

    def _dividing(self, move: Move) -> Instruction:
        text = self.say(
            "From {mark} go parallel to {OA} as far as the pivot line, to {cut}."
            " There rule the parallel to {AM}: it cuts {OA} in {foot}.",
            mark=_name(move.start),
            cut=_name(move.via),
            foot=move.name,
            **self.scene.letters,
        )
        return Instruction(text, [move], [move.result])

    def _crossing(self, foot: str, moves: Sequence[Move]) -> Instruction:
        say = self.say
        cuts = [say("the ray through {mark} in {point}", mark=_name(move.by), point=_name(move.via)) for move in moves]
        text = say("The parallel through {foot} cuts {rays}.", foot=foot, rays=", ".join(cuts))
        return Instruction(text, moves, [move.via for move in moves if move.via])


def _name(step: Step | None) -> str:
    assert step, "a worksheet records every step"
    return step.name
