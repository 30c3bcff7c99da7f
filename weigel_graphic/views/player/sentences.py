"""What is done in a move and why, in one sentence."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from weigel_graphic.base.words import Words
from weigel_graphic.drawing import style
from weigel_graphic.geometry.protocol import Step
from weigel_graphic.method.frame import ABSOLUTE
from weigel_graphic.method.scales import MM_PER_CM

from .measures import Gauge
from .moves import Move, MoveKind
from .phrase import ink, listed, named
from .scene import Scene


@dataclass(frozen=True)
class Narrator:
    move: Move
    gauge: Gauge
    # The scene of every step that is shown.
    homes: Mapping[int, Scene]
    say: Words

    def sentence(self) -> str:
        tellers = {
            MoveKind.FRAME: self._frame,
            MoveKind.LAY: self._lay,
            MoveKind.REDUCE: self._reduce,
            MoveKind.PIVOT: self._pivot,
            MoveKind.SHORTEN: self._shorten,
            MoveKind.DIVIDE: self._divide,
            MoveKind.RAYS: self._rays,
            MoveKind.MULTIPLY: self._multiply,
            MoveKind.CHECK: self._check,
            MoveKind.START: self._start,
            MoveKind.CARRY: self._carry,
            MoveKind.TERM: self._term,
            MoveKind.ADD: self._add,
            MoveKind.ANSWER: self._answer,
            MoveKind.READ: self._read,
            MoveKind.LINE: self._line,
            MoveKind.STEP_OFF: self._step_off,
            MoveKind.TOTAL: self._total,
        }
        return tellers[self.move.kind]()

    @property
    def _scene(self) -> Scene:
        return self.move.scene

    @property
    def _letters(self) -> dict[str, str]:
        letters = {"origin": "A", "base": "AM", "axis": "OA", "unit": "O", "pivot": "pivot"}
        return {letters[role]: ink(step.name, style.INK) for role, step in self._scene.landmarks.items()}

    def _scale(self, step: Step) -> str:
        return self.say.number(self.gauge.scale(step))

    def _source(self, step: Step) -> tuple[Step, Scene] | None:
        """The span that the dividers carry to a point, and the scene it was taken on."""
        home = self.homes.get(step.inputs[2])
        return (home.by_id[step.inputs[2]], home) if home else None

    def _frame(self) -> str:
        return self.say(
            "Draw the base line {AM} and erect {OA} at right angles to it: these {length} mm stand for 1.",
            length=self.say.number(self.gauge.scale(self._scene.landmarks["unit"]) * MM_PER_CM),
            **self._letters,
        )

    def _lay(self) -> str:
        say, stage = self.say, self._scene.stage
        laid = [step for step in self.move.steps if step.operation == "lay off"]
        words = {"marks": listed(laid), "scale": self._scale(laid[-1]), **self._letters}
        if stage.task == "products":
            return say("From {A}, lay off the reciprocal weight and this observation's numbers: {marks}.", **words)
        if stage.task == "control":
            return say("From {A}, lay off the absolute terms {marks} once more, at {scale} cm per unit.", **words)
        if laid[0].cell[1] != ABSOLUTE:
            return say("From {A}, lay off {marks} at {scale} cm per unit; what is negative goes to the left.", **words)
        if stage.task == "function":
            return say("Keep the grey lines, and lay off the function's {marks} at {scale} cm per unit.", **words)
        if stage.number > 1:
            return say(
                "Keep the grey lines, and lay off the misclosure {marks} as the new absolute term, enlarged to"
                " {scale} cm per unit.",
                **words,
            )
        return say("Lay off the absolute term {marks} from {A}, at {scale} cm per unit.", **words)

    def _reduce(self) -> str:
        say, symbols, steps = self.say, self.gauge.symbols, self.move.having("reduced")
        first, source = steps[0], steps[0].cell[2]
        words = {"sheet": symbols.sheet(source), "unknown": ink(symbols.unknowns[source], style.GREEN)}
        if source != steps[-1].cell[2]:
            return say(
                "Step off backwards the products from the sheets {sheet} to {last}, which are not shown here.",
                last=symbols.sheet(max(step.cell[2] for step in steps)),
                **words,
            )
        if len(steps) == 1 and (found := self._source(first)) and first.inputs[0] in self._scene.by_id:
            return say(
                "To eliminate {unknown}, take {product} from sheet {sheet} in the dividers and step it off backwards"
                " from {start}, which leaves {mark}.",
                product=named(found[0]),
                start=named(self._scene.by_id[first.inputs[0]]),
                mark=named(self.move.steps[-1]),
                **words,
            )
        return say(
            "To eliminate {unknown}, carry the products from sheet {sheet} over with the dividers and step each off"
            " backwards, which leaves {marks}.",
            marks=listed(steps),
            **words,
        )

    def _pivot(self) -> str:
        scene = self._scene
        if scene.sheet and scene.stage.task == "pass" and not any(step.role == "reduced" for step in scene.steps):
            return self.say(
                "The auxiliary coefficients are zero, so there is nothing to reduce: join {O} to {pivot} at once.",
                **self._letters,
            )
        return self.say("Join {O} to {pivot}: this pivot line will divide any length by {pivot}.", **self._letters)

    def _shorten(self) -> str:
        return self.say(
            "The result would overshoot the sheet, so divide the length by {parts} and go on with {mark}.",
            parts=round(1 / (self.move.having("tenth span")[0].value or 1.0)),
            mark=listed(self.move.having("tenth")),
        )

    def _divide(self) -> str:
        feet = self.move.having("foot")
        words = {"marks": listed(map(self._scene.dividend, feet)), "feet": listed(feet), **self._letters}
        if len(feet) > 1:
            return self.say(
                "From each of {marks} go upright to the pivot line, then level to {OA}: {feet} mark their ratios"
                " to {pivot}.",
                **words,
            )
        return self.say(
            "From {marks} go upright to the pivot line, then level to {feet}: the shaded triangles are similar,"
            " so {O}{feet} is {marks} divided by {pivot}.",
            **words,
        )

    def _rays(self) -> str:
        marks = [ink(ray.name, style.BLUE) for ray in self.move.having("ray")]
        words = {"first": marks[0], "last": marks[-1], **self._letters}
        if len(marks) == 1:
            return self.say("Draw the ray through {O} and {first}: it multiplies any height by {first}.", **words)
        return self.say(
            "Draw a ray through {O} and each mark from {first} to {last}: a ray multiplies any height by its mark.",
            **words,
        )

    def _multiply(self) -> str:
        say, spans = self.say, self.move.having("product span")
        feet = listed(self._scene.by_id[span.inputs[0]] for span in spans)
        words = {"feet": feet, "products": listed(spans), **self._letters}
        if len(spans) > 1:
            return say("Level with {feet}, the rays cut off the products {products}.", **words)
        words["mark"] = ink(self._scene.factor(spans[0]).name, style.BLUE)
        if spans[0].cell == (ABSOLUTE, ABSOLUTE):
            share = "1/P" if self._scene.stage.task == "function" else "[pδδ]"
            return say(
                "The ray of {mark} cuts its own parallel in the square {products}, this sheet's part in {sum}.",
                sum=share,
                **words,
            )
        return say(
            "The ray of {mark} cuts the parallel through {feet}: by similar triangles, {products} is {mark} times"
            " {O}{feet}.",
            **words,
        )

    def _check(self) -> str:
        return self.say(
            "Every mixed product appears a second time, with ray and parallel exchanged: {products} must agree with"
            " the first drawing.",
            products=listed(self.move.having("product span")),
        )

    def _start(self) -> str:
        step = self.move.steps[0]
        words = {"weight": ink(self.gauge.symbols.weight(*step.cell), style.GREEN), **self._letters}
        if step.role == "zero":
            return self.say("For {weight} start at {A} itself, since this weight equation has the term 0.", **words)
        return self.say(
            "For {weight} lay off {one} at {scale} cm per unit: that is the term of this weight equation.",
            one=named(step),
            scale=self._scale(step),
            **words,
        )

    def _carry(self) -> str:
        say, known, terms = self.say, self.move.having("known"), self.move.having("term span")
        words = {"known": listed(known), "products": listed(terms), **self._letters}
        if self._scene.stage.task == "control":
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
            "Now that {known} is known, bring it in the dividers and set it off from {O}, towards {A} if positive.",
            **words,
        )

    def _term(self) -> str:
        span = self.move.having("term span")[0]
        words = {
            "known": named(self._scene.by_id[span.inputs[0]]),
            "mark": ink(self._scene.factor(span).name, style.BLUE),
            "product": named(span),
        }
        if self.move.having("partial sum"):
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
            product=named(self._scene.by_id[self.move.steps[0].inputs[2]]),
            S=ink(self.move.steps[0].name, style.GREEN),
        )

    def _answer(self) -> str:
        words = {"answer": listed(self.move.having("answer")), **self._letters}
        total = self._scene.dividend(self.move.having("answer")[0])
        before = self._scene.by_id.get(total.inputs[0])
        words["mark"] = named(before if before and before.role in ("mark", "tenth", "one") else total)
        if reading := self.move.having("reading"):
            return self.say(
                "Divide {mark} by {pivot}, going upright and then level, and read {unknown} from {O} at {scale} cm"
                " per unit.",
                unknown=named(reading[0]),
                scale=self._scale(reading[0]),
                **words,
            )
        return self.say(
            "Divide {mark} by {pivot}: go upright to the pivot line, then level to {OA}, and you are at {answer}.",
            **words,
        )

    def _read(self) -> str:
        reading = self.move.having("reading")[0]
        return self.say(
            "Read {unknown} from {O} at {scale} cm per unit; it is positive above {O}.",
            unknown=named(reading),
            scale=self._scale(reading),
            **self._letters,
        )

    def _line(self) -> str:
        part = self.move.having("part")[0]
        total = next(step for step in self._scene.steps if step.role == "reading" and step.cell == part.cell)
        words = {"sum": named(total), "scale": self._scale(part)}
        if part.name:
            return self.say(
                "For {sum} lay off only as much of [ll] as the squares will use up, at {scale} cm per unit.", **words
            )
        return self.say("Begin a line for {sum}, at {scale} cm per unit.", **words)

    def _step_off(self) -> str:
        steps = self.move.having("partial sum")
        found = self._source(steps[0]) if len(steps) == 1 else None
        products = named(found[0]) if found else self.say("its products")
        if (steps[0].value or 0) < 0:
            return self.say("Bring {products} in the dividers and step backwards, to subtract.", products=products)
        return self.say("Bring {products} in the dividers and step on along the line, to add.", products=products)

    def _total(self) -> str:
        reading = self.move.having("reading")[0]
        words = {"sum": named(reading)}
        if any(step.role == "part" and step.cell == reading.cell and step.name for step in self._scene.steps):
            return self.say("Read {sum} from 0; with the part of [ll] that was not drawn, it makes [pδδ].", **words)
        if reading.name.startswith("−"):
            return self.say("Read the sum from 0: if unknowns and weights agree, it is {sum}.", **words)
        return self.say("Read {sum} from 0 to the last point.", **words)
