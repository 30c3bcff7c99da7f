"""The true-scale sheets: with the givens only, or with the whole construction."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction

from weigel_graphic.base.words import Words
from weigel_graphic.drawing import style
from weigel_graphic.drawing.display import Font, Item, Layer, Page, Stroke, Text
from weigel_graphic.drawing.graduation import Graduation
from weigel_graphic.drawing.typeset import set_text, smaller
from weigel_graphic.geometry.paper import LABEL_ROOM, Box
from weigel_graphic.geometry.step import Step
from weigel_graphic.story.by_hand import unsolved
from weigel_graphic.story.moves import Action
from weigel_graphic.story.scene import Scene
from weigel_graphic.story.tracing import CROWDED, SUM_RANK, Tracing, trace
from weigel_graphic.views.pages.furniture import Binding
from weigel_graphic.views.report.remarks import scale_list

from .exercise import Exercise

_TICK = 1.3
_OLD_PARALLEL = style.PENS["parallel"]._replace(colour=style.GREY)


def places(exercise: Exercise, points: Iterable[Step], say: Words) -> str:
    """Each name with its millimetres: from O for a point on OA, and from OA for any other."""
    offsets = ((point.name, exercise.scenes[point.sheet].offset(point)) for point in points)
    return "; ".join(f"{name}\u00a0{say.fixed(offset, 1, signed=True)}" for name, offset in offsets)


@dataclass(frozen=True)
class HandSheet:
    exercise: Exercise
    sheet: int
    solved: bool
    # Which instructions belong to it, such as "7–13, 20–24".
    numbers: str
    # Only the marks, sums and readings are lettered. Placing all the names is most of the work of a large solution.
    is_sparing: bool = False

    def build(self, binding: Binding, number: int, count: int) -> Page:
        scene, area = self.exercise.scenes[self.sheet], binding.paper.body
        scene = scene if self.solved else unsolved(scene)
        font = binding.font(style.LABEL_TYPE).times(1.0 if scene.crossings > CROWDED else 1.2)
        tracing = trace(scene, self.exercise.layout.origin(self.sheet), font)
        tracing.labels = [label for label in tracing.labels if label.step != scene.landmarks["AM"].id]
        spared = [label for label in tracing.labels if self.is_sparing and label.rank > SUM_RANK]
        tracing.labels = [label for label in tracing.labels if label not in spared]
        tracing.items = self._frame(tracing, area, font) + [each for each in tracing.items if each.layer != Layer.SHADE]
        if not self.solved:
            self._add_guides(tracing, self.exercise.scenes[self.sheet], area.grown(-LABEL_ROOM * binding.paper.zoom))
            # The instructions name every point, grey ones too.
            for label in tracing.labels:
                label.required = True
        self._graduate(tracing, area, binding.say)
        drawing = Page(binding.paper, "")
        tracing.put_on(drawing, area)
        page = binding.page(
            self._title(binding), self._subtitle(binding, len(tracing.unplaced + spared)), number, count
        )
        return replace(drawing, title=page.title, items=page.items + drawing.items)

    def _frame(self, tracing: Tracing, area: Box, font: Font) -> list[Item]:
        """AM and OA run right across, since their ends would tell where the construction ends."""
        (x, y), letters = tracing.origin, tracing.scene.letters
        lines = [[(area.left, y), (area.right, y)], [(x, area.bottom), (x, area.top)]]
        name = letters["AM"].removeprefix(letters["A"])
        return [
            Stroke(lines, style.PENS["frame"]),
            set_text(area.right - 0.6, y + 0.6 * font.size, name, font, style.INK, 1.0),
        ]

    def _graduate(self, tracing: Tracing, area: Box, say: Words) -> None:
        """OA in the unknown that the sheet gives."""
        exercise, (x, y) = self.exercise, tracing.origin
        unknown, o = exercise.arrangement.unknowns[self.sheet], y + tracing.scene.landmarks["O"].point[1]
        start = exercise.as_read(exercise.before).fractions()[unknown] if exercise.number == 1 else Fraction(0)
        unit = float(1 / exercise.factors[unknown])
        graduation = Graduation((x, o), area.bottom + 2, area.top - 2, unit, style.GREEN, start)
        numerals = graduation.numerals(say, smaller(tracing.font, 0.7).math, tracing.obstacles(area))
        tracing.items += [graduation.strokes(), *(item for item in numerals if isinstance(item, Text))]

    def _add_guides(self, tracing: Tracing, scene: Scene, area: Box) -> None:
        """Ticks for the dividers' point, and the old parallels right across: some are too short to extend."""
        x, y = tracing.origin
        marks = [move.result for move in scene.doing(Action.LAY_OFF) + scene.done_earlier(Action.LETTER)]
        # Upwards only, so that the name can stand right below.
        ticks = [[(x + mark.point[0], y), (x + mark.point[0], y + 1.5 * _TICK)] for mark in marks]
        o = y + scene.landmarks["O"].point[1]
        tracing.items.append(Stroke([*ticks, [(x - 2.5 * _TICK, o), (x + 2.5 * _TICK, o)]], style.PENS["frame"]))
        for move in scene.done_earlier(Action.DIVIDE):
            level = y + move.result.point[1]
            tracing.items.append(Stroke([[(area.left, level), (area.right, level)]], _OLD_PARALLEL, Layer.OLDER))

    def _title(self, binding: Binding) -> str:
        sheet = self.exercise.symbols.sheet(self.sheet)
        return (
            binding.say("Solution {sheet}", sheet=sheet) if self.solved else binding.say("Sheet {sheet}", sheet=sheet)
        )

    def _scales(self, say: Words) -> str:
        exercise = self.exercise
        if not (exercise.is_rescaled or exercise.system.substitution):
            return scale_list(exercise.scales, say)
        unknown = exercise.arrangement.unknowns[self.sheet]
        worth = say.number(exercise.factors[unknown], 10)
        return say("{name}: 1 mm is worth {worth}", name=exercise.names_read[unknown], worth=worth)

    def _subtitle(self, binding: Binding, missing: int) -> str:
        say = binding.say
        text = say(
            "pass {number} · steps {steps} · {scales}",
            number=self.exercise.number,
            steps=self.numbers,
            scales=self._scales(say),
        )
        return say("{subtitle} · points not lettered: {count}", subtitle=text, count=missing) if missing else text
