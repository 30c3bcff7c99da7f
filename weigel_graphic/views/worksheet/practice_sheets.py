"""The true-scale sheets: with the givens only, or with the whole construction."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from weigel_graphic.base.words import Words
from weigel_graphic.drawing import style
from weigel_graphic.drawing.display import Font, Item, Layer, Page, Stroke, outline
from weigel_graphic.drawing.figure import draw_steps, millimetre_paper
from weigel_graphic.drawing.labels import place_labels
from weigel_graphic.drawing.typeset import set_text
from weigel_graphic.geometry.paper import LABEL_ROOM, Box
from weigel_graphic.geometry.protocol import Step
from weigel_graphic.method.frame import FRAME_ROLES
from weigel_graphic.method.scales import MM_PER_CM
from weigel_graphic.views.pages.furniture import Binding
from weigel_graphic.views.report.remarks import scale_list

from .exercise import Exercise

# Of the lines from the first pass, those that corrections use.
_REUSED = {"pivot", "pivot line", "mark", "ray", "parallel", "foot", "cut"}
_ON_OA = {"foot", "known", "answer"}
_MOST_LETTERED_CROSSINGS = 12
_TICK = 1.3
_OLD_LEVEL = style.PENS["parallel"]._replace(colour=style.GREY)


def givens(exercise: Exercise) -> list[Step]:
    """The marks that are laid off from the input, sheet by sheet."""
    laid = [step for step in exercise.steps if step.role == "laid" and not exercise.is_old(step)]
    return sorted(laid, key=lambda step: step.sheet)


def places(exercise: Exercise, points: Iterable[Step], say: Words) -> str:
    """Each name with its millimetres: from O for a point on OA, and from OA for any other."""
    unit, found = float(exercise.layout.coefficients.o * MM_PER_CM), []
    for point in points:
        x, y = point.coordinates
        found.append(f"{point.name}\u00a0{say.fixed(y - unit if point.role in _ON_OA else x, 1, signed=True)}")
    return "; ".join(found)


@dataclass(frozen=True)
class HandSheet:
    exercise: Exercise
    sheet: int
    solved: bool
    # Which instructions belong to it, such as "7–13, 20–24".
    numbers: str

    def _steps(self) -> tuple[list[Step], list[Step]]:
        """Those in black or in colour, and those in grey."""
        exercise = self.exercise
        own = [step for step in exercise.steps if step.sheet == self.sheet]
        older = [step for step in own if exercise.is_old(step) and step.role in _REUSED]
        new = [step for step in own if step.role in FRAME_ROLES or not exercise.is_old(step)]
        if self.solved:
            return new, older
        # As marks, they are printed black and solid.
        laid = [step._replace(role="mark") for step in new if step.role == "laid"]
        return [*(step for step in new if step.role in FRAME_ROLES), *laid], [
            step for step in older if step.role != "parallel"
        ]

    def build(self, binding: Binding, number: int, count: int) -> Page:
        exercise, area = self.exercise, binding.paper.body
        origin = exercise.layout.origin(self.sheet)
        steps, older = self._steps()
        crowded = sum(step.role in ("product", "term") for step in steps) > _MOST_LETTERED_CROSSINGS
        font = binding.font(style.LABEL_TYPE).times(1.0 if crowded else 1.2)
        figure = draw_steps(steps, older, origin, font, "optional" if crowded else "required")
        base = next(step for step in steps if step.role == "base")
        wanted = [label for label in figure.labels if label.step != base.id]
        for label in wanted:
            # The instructions name every printed point, grey ones too.
            label.required |= not self.solved
        drawing = [
            *self._frame(steps, base.name, area, font),
            *([] if self.solved else self._guides([*steps, *older], area.grown(-LABEL_ROOM * binding.paper.zoom))),
            *(item for item in figure.items if item.layer != Layer.SHADE),
        ]
        labels, unplaced = place_labels(wanted, drawing, area.grown(-0.6))
        missing = sum(len(label.names) for label in unplaced)

        page = binding.page(self._title(binding), self._subtitle(binding, missing), number, count)
        page.items += [*millimetre_paper(area, origin), Stroke([outline(area)], style.RULE), *drawing, *labels]
        page.steps, page.older, page.area, page.origin = steps, older, area, origin
        return page

    def _frame(self, steps: Sequence[Step], base_name: str, area: Box, font: Font) -> list[Item]:
        """AM and OA run right across, since their ends would tell where the construction ends."""
        x, y = self.exercise.layout.origin(self.sheet)
        lines = [[(area.left, y), (area.right, y)], [(x, area.bottom), (x, area.top)]]
        end = set_text(area.right - 0.6, y + 0.6 * font.size, base_name[base_name.index("M") :], font, style.INK, 1.0)
        return [Stroke(lines, style.PENS["frame"]), end]

    def _guides(self, steps: Sequence[Step], area: Box) -> list[Item]:
        """Ticks for the dividers' point, and the old level lines right across: some are too short to extend."""
        x, y = self.exercise.layout.origin(self.sheet)
        items: list[Item] = []
        for step in steps:
            at_x, at_y = x + step.coordinates[0], y + step.coordinates[1]
            if step.role in ("mark", "pivot"):
                # Upwards only, so that the name can stand right below.
                items.append(Stroke([[(at_x, at_y), (at_x, at_y + 1.5 * _TICK)]], style.PENS["frame"]))
            elif step.role == "unit":
                items.append(Stroke([[(at_x - _TICK, at_y), (at_x + _TICK, at_y)]], style.PENS["frame"]))
            elif step.role == "foot":
                items.append(Stroke([[(area.left, at_y), (area.right, at_y)]], _OLD_LEVEL, Layer.OLDER))
        return items

    def _title(self, binding: Binding) -> str:
        sheet = self.exercise.symbols.sheet(self.sheet)
        return (
            binding.say("Solution {sheet}", sheet=sheet) if self.solved else binding.say("Sheet {sheet}", sheet=sheet)
        )

    def _subtitle(self, binding: Binding, missing: int) -> str:
        say = binding.say
        text = say(
            "pass {number} · steps {steps} · {scales}",
            number=self.exercise.number,
            steps=self.numbers,
            scales=scale_list(self.exercise.scales, say),
        )
        return say("{subtitle} · points not lettered: {count}", subtitle=text, count=missing) if missing else text
