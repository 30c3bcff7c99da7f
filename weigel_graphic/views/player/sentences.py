"""What is done in a group of moves and why. No sentence names a scale, so they serve the live view too."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from weigel_graphic.base.words import Words
from weigel_graphic.drawing import style
from weigel_graphic.geometry.step import Task
from weigel_graphic.story.moves import Action, Move
from weigel_graphic.story.scene import Scene

from .move_groups import MoveGroup
from .phrase import ink, listed, named


@dataclass(frozen=True)
class Narrator:
    group: MoveGroup
    say: Words
    # How the line for [pδδ] is begun, and how its reading is completed.
    square_sum_steps: Sequence[str] = ()

    def sentence(self) -> str:
        tellers = {
            Action.FRAME: self._frame,
            Action.LAY_OFF: self._lay,
            Action.REDUCE: self._reduce,
            Action.PIVOT_LINE: self._pivot,
            Action.SHORTEN: self._shorten,
            Action.DIVIDE: self._divide,
            Action.RAY: self._rays,
            Action.MULTIPLY: self._multiply,
            Action.CHECK: self._check,
            Action.START: self._start,
            Action.CARRY: self._carry,
            Action.TERM: self._term,
            Action.ADD: self._add,
            Action.ANSWER: self._answer,
            Action.READ: self._read,
            Action.LINE: self._line,
            Action.STEP_OFF: self._step_off,
            Action.TOTAL: self._total,
        }
        return tellers[self.group.action]()

    @property
    def _scene(self) -> Scene:
        return self.group.scene

    @property
    def _letters(self) -> dict[str, str]:
        return {key: ink(name, style.INK) for key, name in self._scene.letters.items()}

    def _results(self, *actions: Action) -> str:
        return listed(move.result for move in self.group.doing(*actions))

    def _frame(self) -> str:
        return self.say(
            "Draw the base line, and erect {OA} at right angles to it. Its length stands for 1.", **self._letters
        )

    def _lay(self) -> str:
        say, stage = self.say, self._scene.stage
        words = {"marks": self._results(Action.LAY_OFF), **self._letters}
        if stage.task is Task.PRODUCTS:
            return say("From {A}, lay off the reciprocal weight and this observation's numbers: {marks}.", **words)
        if stage.task is Task.CONTROL:
            return say("From {A}, lay off the absolute terms {marks} once more.", **words)
        if not self.group.doing(Action.LAY_OFF)[0].is_absolute:
            return say("From {A}, lay off {marks}; what is negative goes to the left.", **words)
        if stage.task is Task.FUNCTION:
            return say("Keep the grey lines, and lay off the function's {marks}.", **words)
        if stage.number > 1:
            return say("Keep the grey lines, and lay off the misclosure {marks} as the new absolute term.", **words)
        return say("Lay off the absolute term {marks} from {A}.", **words)

    def _reduce(self) -> str:
        say, symbols, moves = self.say, self._scene.symbols, self.group.doing(Action.REDUCE)
        first, source = moves[0], moves[0].result.source
        words = {"sheet": symbols.sheet(source), "unknown": ink(symbols.meanings[source], style.GREEN)}
        if source != moves[-1].result.source:
            return say(
                "Step off backwards the products from the sheets {sheet} to {last}, which are not shown here.",
                last=symbols.sheet(max(move.result.source for move in moves)),
                **words,
            )
        if len(moves) == 1 and first.by and first.start:
            return say(
                "To eliminate {unknown}, take {product} from sheet {sheet} in the dividers and step it off backwards"
                " from {start}, which leaves {mark}.",
                product=named(first.by),
                start=named(first.start),
                mark=named(self.group.moves[-1].result),
                **words,
            )
        return say(
            "To eliminate {unknown}, carry the products from sheet {sheet} over with the dividers and step each off"
            " backwards, which leaves {marks}.",
            marks=self._results(Action.REDUCE),
            **words,
        )

    def _pivot(self) -> str:
        scene = self._scene
        if scene.sheet and scene.stage.task is Task.PASS and not scene.doing(Action.REDUCE):
            return self.say(
                "The auxiliary coefficients are zero, so there is nothing to reduce: join {O} to {pivot} at once.",
                **self._letters,
            )
        return self.say(
            "Join {O} to {pivot}, the pivot of this sheet: this pivot line will divide any length by {pivot}.",
            **self._letters,
        )

    def _shorten(self) -> str:
        return self.say(
            "The result would overshoot the sheet, so divide the length by {parts} and go on with {mark}.",
            parts=self.group.moves[0].parts,
            mark=self._results(Action.SHORTEN),
        )

    def _divide(self) -> str:
        moves = self.group.doing(Action.DIVIDE)
        words = {"marks": listed(move.start for move in moves), "feet": self._results(Action.DIVIDE), **self._letters}
        if len(moves) > 1:
            return self.say(
                "From each of {marks} go parallel to {OA} as far as the pivot line, then level to {OA}: {feet} mark"
                " their ratios to {pivot}.",
                **words,
            )
        return self.say(
            "From {marks} go parallel to {OA} as far as the pivot line, then level to {feet}: the shaded triangles"
            " are similar, so {feet}{O} is {marks} divided by {pivot}.",
            **words,
        )

    def _rays(self) -> str:
        marks = [ink(ray.name, style.BLUE) for ray in self.group.doing(Action.RAY)]
        words = {"first": marks[0], "last": marks[-1], **self._letters}
        if len(marks) == 1:
            return self.say("Draw the ray through {O} and {first}: it multiplies any height by {first}.", **words)
        return self.say(
            "Draw a ray through {O} and each mark from {first} to {last}: a ray multiplies any height by its mark.",
            **words,
        )

    def _multiply(self) -> str:
        say, moves = self.say, self.group.moves
        words = {"feet": listed(move.start for move in moves), "products": listed(move.result for move in moves)}
        if len(moves) > 1:
            return say("Level with {feet}, the rays cut off the products {products}.", **words)
        words |= {"mark": _ray_of(moves[0]), **self._letters}
        if moves[0].is_square and self._scene.stage.task is Task.FUNCTION:
            return say(
                "The ray of {mark} cuts its own parallel in the square {products}, this sheet's part in 1/P.", **words
            )
        if moves[0].is_square:
            return say(
                "The ray of {mark} cuts its own parallel in the square {products}, this sheet's part in finding the"
                " least sum of squares.",
                **words,
            )
        return say(
            "The ray of {mark} cuts the parallel through {feet}: by similar triangles, {products} is {mark} times"
            " {feet}{O}.",
            **words,
        )

    def _check(self) -> str:
        return self.say(
            "Every mixed product appears a second time, with ray and parallel exchanged: {products} must agree with"
            " the first drawing.",
            products=self._results(Action.CHECK),
        )

    def _start(self) -> str:
        move = self.group.moves[0]
        words = {
            "weight": ink(self._scene.symbols.weight(move.result.sheet, move.result.side), style.GREEN),
            **self._letters,
        }
        if not move.result.value:
            return self.say("For {weight} start at {A} itself, since this weight equation has the term 0.", **words)
        return self.say(
            "For {weight} lay off {one}: that is the term of this weight equation.", one=named(move.result), **words
        )

    def _carry(self) -> str:
        say, terms = self.say, self._results(Action.TERM)
        words = {"known": self._results(Action.CARRY), "products": terms, **self._letters}
        if self._scene.stage.task is Task.CONTROL:
            return say(
                "Lay off {known} from {O}, and go level to the ray of the matching absolute term: this gives"
                " {products}.",
                **words,
            )
        if terms:
            return say(
                "Set off {known} from {O}; its parallel cuts its ray in {products}, which the dividers add on the"
                " base line.",
                **words,
            )
        return say(
            "Now that {unknown} is known, bring it in the dividers and set it off from {O} the opposite way,"
            " to {known}: it is to be multiplied by its coefficient.",
            unknown=ink(self._scene.measure(self.group.moves[0].result).symbol, style.GREEN),
            **words,
        )

    def _term(self) -> str:
        term = self.group.moves[0]
        words = {"known": named(term.start), "mark": _ray_of(term), "product": named(term.result)}
        if self.group.doing(Action.ADD):
            return self.say(
                "The parallel through {known} cuts the ray of {mark} in {product}; add that on the base line with"
                " the dividers.",
                **words,
            )
        return self.say(
            "The parallel through {known} cuts the ray of {mark}: by similar triangles, its length is {product}.",
            **words,
        )

    def _add(self) -> str:
        return self.say(
            "Step off {product} along the base line, with its sign: the sum {S} gathers all that is known in this"
            " equation.",
            product=named(self.group.moves[0].by),
            S=ink(self.group.moves[0].name, style.GREEN),
        )

    def _answer(self) -> str:
        words = {"answer": self._results(Action.ANSWER), **self._letters}
        # A mark to which nothing was added is itself the sum.
        lettered = [move.start for move in self.group.doing(Action.SUM) if move.start]
        is_a_mark = lettered and lettered[0].value != 0
        words["mark"] = named(lettered[0] if is_a_mark else self.group.doing(Action.ANSWER)[0].start)
        if self.group.doing(Action.READ):
            return self.say(
                "From {mark} go parallel to {OA} as far as the pivot line, then level, and read {unknown}.",
                unknown=self._unknown,
                **words,
            )
        return self.say(
            "What is left of the equation is {pivot}·{answer} + {mark} = 0, so divide: from {mark} go parallel to {OA}"
            " as far as the pivot line, then level to {OA}.",
            **words,
        )

    @property
    def _unknown(self) -> str:
        return ink(self._scene.name(self.group.doing(Action.READ)[0].result), style.GREEN)

    def _read(self) -> str:
        return self.say("Read {unknown} on the graduation of {OA}.", unknown=self._unknown, **self._letters)

    def _line(self) -> str:
        if self.group.moves[0].name:
            return self.square_sum_steps[0]
        return self.say("Begin a line for {sum}.", sum=named(self._on_this_line(Action.TOTAL).result))

    def _step_off(self) -> str:
        moves = self.group.doing(Action.STEP_OFF)
        products = named(moves[0].by) if len(moves) == 1 and moves[0].by else self.say("its products")
        if (moves[0].result.value or 0) < 0:
            return self.say("Bring {products} in the dividers and step backwards, to subtract.", products=products)
        return self.say("Bring {products} in the dividers and step on along the line, to add.", products=products)

    def _total(self) -> str:
        reading = self._on_this_line(Action.TOTAL).result
        if self._on_this_line(Action.LINE).name:
            return " ".join([self.say("Read the line from 0 to its last point."), *self.square_sum_steps[1:]])
        if reading.name.startswith("−"):
            return self.say("Read the sum from 0: if unknowns and weights agree, it is {sum}.", sum=named(reading))
        return self.say("Read {sum} from 0 to the last point.", sum=named(reading))

    def _on_this_line(self, action: Action) -> Move:
        return next(move for move in self._scene.doing(action) if move.result.row == self.group.moves[0].result.row)


def _ray_of(product: Move) -> str:
    return ink(product.by.name if product.by else "…", style.BLUE)
