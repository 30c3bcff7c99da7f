"""What is done on a line for a sum and why, in one sentence."""

from __future__ import annotations

from dataclasses import dataclass

from weigel_graphic.base.words import Words
from weigel_graphic.story.moves import Action, Move

from .gestures import Gesture
from .phrase import named


@dataclass(frozen=True)
class SumNarrator:
    gesture: Gesture
    say: Words
    # The pass whose squares give [pδδ].
    pvv_pass: int | None

    def sentence(self) -> str:
        tellers = {Action.LINE: self._line, Action.STEP_OFF: self._step_off, Action.TOTAL: self._total}
        return tellers[self.gesture.action]()

    @property
    def _from_residuals(self) -> dict[str, int]:
        """The pass of the squares and the one before it, unless the squares are those of the first."""
        return {"number": self.pvv_pass, "before": self.pvv_pass - 1} if self.pvv_pass and self.pvv_pass > 1 else {}

    def _line(self) -> str:
        part = self.gesture.moves[0]
        words = {"sum": named(self._on_this_line(Action.TOTAL).result), "scale": self.say.number(part.result.scale)}
        if part.name and self._from_residuals:
            return self.say(
                "The squares of pass {number} are taken from the sum of the squared residuals of pass {before}: lay"
                " off only as much of it as they will use up, at {scale} cm per unit.",
                **words,
                **self._from_residuals,
            )
        if part.name:
            return self.say(
                "The least sum of squares, [pδδ], is [ll] less each sheet's square: lay off only as much of [ll] as"
                " they will use up, at {scale} cm per unit.",
                **words,
            )
        return self.say("Begin a line for {sum}, at {scale} cm per unit.", **words)

    def _step_off(self) -> str:
        moves = self.gesture.doing(Action.STEP_OFF)
        products = named(moves[0].by) if len(moves) == 1 and moves[0].by else self.say("its products")
        if (moves[0].result.value or 0) < 0:
            return self.say("Bring {products} in the dividers and step backwards, to subtract.", products=products)
        return self.say("Bring {products} in the dividers and step on along the line, to add.", products=products)

    def _total(self) -> str:
        reading = self._on_this_line(Action.TOTAL).result
        words = {"sum": named(reading)}
        if self._on_this_line(Action.LINE).name and self._from_residuals:
            return self.say(
                "Read {sum} from 0; with the rest of the squared residuals of pass {before}, it makes [pδδ], the least"
                " sum of squares.",
                **words,
                **self._from_residuals,
            )
        if self._on_this_line(Action.LINE).name:
            return self.say("Read {sum} from 0; with the part of [ll] that was not drawn, it makes [pδδ].", **words)
        if reading.name.startswith("−"):
            return self.say("Read the sum from 0: if unknowns and weights agree, it is {sum}.", **words)
        return self.say("Read {sum} from 0 to the last point.", **words)

    def _on_this_line(self, action: Action) -> Move:
        return next(
            move for move in self.gesture.scene.doing(action) if move.result.row == self.gesture.moves[0].result.row
        )
