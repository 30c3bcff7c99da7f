"""What to do on each kind of sheet, in a few sentences."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from weigel_graphic.base.words import Words, abridged
from weigel_graphic.geometry.protocol import Step
from weigel_graphic.method.frame import ABSOLUTE
from weigel_graphic.method.lettering import Symbols, frame_name


def names_of(steps: Sequence[Step], *roles: str) -> str:
    return abridged(step.name for step in steps if step.role in roles)


@dataclass(frozen=True)
class Instructions:
    steps: Sequence[Step]
    symbols: Symbols
    sheet: int
    say: Words

    @property
    def _frame(self) -> dict[str, str]:
        letters = {"A": "origin", "O": "unit", "AM": "base", "OA": "axis"}
        return {letter: frame_name(role, self.sheet) for letter, role in letters.items()} | {
            "pivot": self.symbols.coefficient(self.sheet, self.sheet, self.sheet)
        }

    def first_pass(self, unit: str) -> list[str]:
        say, steps, frame = self.say, self.steps, self._frame
        sentences = [
            say(
                "Erect {OA} = {unit} mm. From {A}, lay off {marks} along {AM}; negative ones go to the left.",
                unit=unit,
                marks=names_of(steps, "laid"),
                **frame,
            ),
            *self._reducing(),
        ]
        if feet := [step for step in steps if step.role == "foot"]:
            sentences += [
                say(
                    "Join {O} to {pivot}. The perpendicular at a mark meets that line; the parallel from there cuts"
                    " {OA} at the ratio: {O}{foot} = {mark} / {pivot}.",
                    foot=feet[0].name,
                    mark=self.symbols.coefficient(feet[0].cell[0], feet[0].cell[1], self.sheet),
                    **frame,
                ),
                say(
                    "Rays from {O} to the marks cut each parallel in the products, such as {product}.",
                    product=next(step.name for step in steps if step.role == "product span"),
                    **frame,
                ),
            ]
        else:
            sentences.append(say("Join {O} to {pivot}.", **frame))
        return sentences + self._substituting()

    def correction(self, scale: str) -> list[str]:
        say, steps = self.say, self.steps
        laying = say(
            "Keep the grey lines. From {A}, lay off the misclosure {mark} at {scale} cm per unit.",
            mark=names_of(steps, "laid"),
            scale=scale,
            **self._frame,
        )
        return [laying, *self._reducing(), *self._ray(), *self._substituting()]

    def function(self, scale: str) -> list[str]:
        say, steps = self.say, self.steps
        square = next(step for step in steps if step.role == "product span" and set(step.cell) == {ABSOLUTE})
        laying = say(
            "Keep the grey lines. From {A}, lay off {mark} at {scale} cm per unit.",
            mark=names_of(steps, "laid"),
            scale=scale,
            **self._frame,
        )
        squaring = say(
            "Divide the mark by {pivot} and multiply it by itself: {square} is this sheet's share of 1/P.",
            square=square.name,
            **self._frame,
        )
        return [laying, *self._reducing(), *self._ray(), squaring]

    def weights(self, one: str) -> list[str]:
        say, steps, frame = self.say, self.steps, self._frame
        sentences = [
            say(
                "Keep the grey lines. For {square} start from −1, which is {one} mm to the left of {A};"
                " for a mixed coefficient start from {A} itself.",
                square=self.symbols.weight(self.sheet, self.sheet),
                one=one,
                **frame,
            )
        ]
        if names_of(steps, "known"):
            sentences.append(
                say(
                    "Set off {known} from {O}, towards {A} if positive. Each parallel cuts its ray in a product:"
                    " step these off from the start, to S.",
                    known=names_of(steps, "known"),
                    **frame,
                )
            )
        return [*sentences, self._reading("S")]

    def _reducing(self) -> list[str]:
        sources = sorted({step.cell[2] for step in self.steps if step.role == "reduced"})
        if not sources:
            skipped = self.say("The auxiliary coefficients are zero, so nothing is taken from earlier sheets.")
            return [skipped] * bool(self.sheet)
        sheets = [self.symbols.sheet(source) for source in sources]
        return [
            self.say(
                "Take the matching products from {sheets} in the dividers and step them off backwards, to {marks}.",
                sheets=", ".join(sheets if len(sheets) <= 4 else [sheets[0], "…", sheets[-1]]),
                marks=names_of(self.steps, "pivot", "mark"),
            )
        ]

    def _ray(self) -> list[str]:
        if not any(step.role == "product span" and step.cell[0] != ABSOLUTE for step in self.steps):
            return []
        return [
            self.say(
                "The ray from {O} to this mark cuts the parallels in the products for the later sheets.", **self._frame
            )
        ]

    def _substituting(self) -> list[str]:
        say, steps = self.say, self.steps
        mark = next(
            step.name for step in reversed(steps) if step.role in ("mark", "tenth") and step.cell[1] == ABSOLUTE
        )
        sentences = []
        for step in steps:
            if step.role == "tenth span" and step.value:
                sentences.append(
                    say(
                        "The result would overshoot, so divide the length by {parts}, to {mark}.",
                        parts=round(1 / step.value),
                        mark=mark,
                    )
                )
        if known := names_of(steps, "known"):
            sentences.append(
                say(
                    "When the later sheets have given {known}, set each off from {O}, towards {A} if positive."
                    " Its parallel cuts its ray in a product: step these off from {mark}, to S.",
                    known=known,
                    mark=mark,
                    **self._frame,
                )
            )
        return [*sentences, self._reading("S" if known else mark)]

    def _reading(self, mark: str) -> str:
        return self.say(
            "From {mark} go upright to the line {O}{pivot}, then level to {OA}. Read {answer} from {O}:"
            " it is positive above {O}.",
            mark=mark,
            answer=names_of(self.steps, "reading"),
            **self._frame,
        )
