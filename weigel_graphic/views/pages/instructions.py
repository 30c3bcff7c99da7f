"""What to do on each kind of sheet, in a few sentences."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from weigel_graphic.base.words import Words, abridged
from weigel_graphic.method.scales import MM_PER_CM
from weigel_graphic.story.moves import Action, Move
from weigel_graphic.story.scene import Scene


def names_of(moves: Iterable[Move]) -> str:
    return abridged(move.name for move in moves)


@dataclass(frozen=True)
class Instructions:
    scene: Scene
    say: Words

    def elimination(self) -> list[str]:
        say, scene, letters = self.say, self.scene, self.scene.letters
        sentences = [
            say(
                "Erect {A}{O} = {unit} mm, which stands for 1. From {A}, lay off {marks} along {AM}.",
                unit=say.number(scene.measures(Action.FRAME)[0].scale * MM_PER_CM),
                marks=self._names(Action.LAY_OFF),
                **letters,
            ),
            *self._reducing(),
        ]
        if not scene.doing(Action.LAY_OFF):
            sentences = [say("This is the same sheet again, with its next parallels.")]
        if divisions := scene.doing(Action.DIVIDE):
            product = scene.doing(Action.MULTIPLY)[0]
            assert divisions[0].start and product.start and product.by
            sentences += [
                say(
                    "Join {O} to {pivot}: this is the pivot line. From each mark go parallel to {OA} as far as the"
                    " pivot line, then parallel to {AM}. That divides: {ratio} = {mark} / {pivot}.",
                    ratio=scene.measure(divisions[0].result).symbol,
                    mark=divisions[0].start.name,
                    **letters,
                ),
                say(
                    "Rays from {O} to the marks cut each parallel in the products, such as"
                    " {product} = {mark} · {ratio}.",
                    product=product.name,
                    mark=product.by.name,
                    ratio=scene.measure(product.start).symbol,
                    **letters,
                ),
            ]
        else:
            sentences.append(say("Join {O} to {pivot}: this is the pivot line.", **letters))
        return sentences

    def correction(self, gives_pvv: bool) -> list[str]:
        laying = self.say(
            "Keep the grey lines. From {A}, lay off the misclosure {mark}, by which the equation still misses.",
            mark=self._names(Action.LAY_OFF),
            **self.scene.letters,
        )
        if gives_pvv:
            squaring = self.say(
                "Divide the mark and multiply it by itself: {square} is for [pδδ].", square=self._square
            )
        else:
            squaring = self.say("The square {square} was drawn too, but [pδδ] does without it.", square=self._square)
        return [laying, *self._reducing(), *self._ray(), *([squaring] if self._square else [])]

    def function(self) -> list[str]:
        say, letters = self.say, self.scene.letters
        laying = say("Keep the grey lines. From {A}, lay off {mark}.", mark=self._names(Action.LAY_OFF), **letters)
        squaring = say(
            "Divide the mark by {pivot} and multiply it by itself: {square} is this sheet's share of 1/P.",
            square=self._square,
            **letters,
        )
        return [laying, *self._reducing(), *self._ray(), squaring]

    @property
    def _square(self) -> str:
        return names_of(move for move in self.scene.doing(Action.MULTIPLY) if move.is_square)

    def weights(self) -> list[str]:
        say, scene = self.say, self.scene
        ones = [move for move in scene.doing(Action.START) if move.result.value]
        has_mixed, opening = len(ones) < len(scene.doing(Action.READ)), [say("Keep the lines already drawn.")]
        if ones:
            opening.append(
                say(
                    "For {square} start from −1, which is {one} mm to the left of {A}.",
                    square=scene.symbols.weight(scene.sheet, scene.sheet),
                    one=say.number(scene.measure(ones[0].result).unit),
                    **scene.letters,
                )
            )
        if has_mixed:
            opening.append(say("For a mixed coefficient start from {A} itself.", **scene.letters))
        sentences = [" ".join(opening)]
        if known := self._names(Action.CARRY):
            sentences.append(
                say(
                    "Set off {known} from {O}. The parallel at each cuts its ray in a product:"
                    " step these off from the start, to S.",
                    known=known,
                    **scene.letters,
                )
            )
        return [*sentences, self._reading("S" if known or has_mixed else "−1")]

    def _names(self, action: Action) -> str:
        return names_of(self.scene.doing(action))

    def _reducing(self) -> list[str]:
        sources = sorted({move.result.source for move in self.scene.doing(Action.REDUCE)})
        if not sources:
            skipped = self.say("The auxiliary coefficients are zero, so nothing is taken from earlier sheets.")
            return [skipped] if self.scene.sheet else []
        sheets = [self.scene.symbols.sheet(source) for source in sources]
        taking = self.say(
            "Take the matching products from {sheets} in the dividers and step them off backwards, to {marks}.",
            sheets=", ".join(sheets if len(sheets) <= 4 else [sheets[0], "…", sheets[-1]]),
            marks=self._names(Action.LETTER),
        )
        return [" ".join([taking, *self._first_reduction()])]

    def _first_reduction(self) -> list[str]:
        """Such as [bb.1] = [bb] − BB′, which shows what the matching products are."""
        mark, products = self.scene.doing(Action.LETTER)[0], list[str]()
        move = self.scene.move_to(mark.start)
        while move and move.action is Action.REDUCE and move.by:
            products.insert(0, move.by.name)
            move = self.scene.move_to(move.start)
        if not (products and move and move.action is Action.LAY_OFF):
            return []
        terms = [move.name, *(products if len(products) <= 3 else [products[0], "…", products[-1]])]
        return [self.say("So {equation}.", equation=f"{mark.name} = {' − '.join(terms)}")]

    def _ray(self) -> list[str]:
        if all(move.is_square for move in self.scene.doing(Action.MULTIPLY)):
            return []
        letters = self.scene.letters
        return [
            self.say(
                "The ray from {O} to this mark cuts the parallels in the products for the later sheets.", **letters
            )
        ]

    def substitution(self) -> list[str]:
        say, scene = self.say, self.scene
        mark = scene.doing(Action.LETTER, Action.SHORTEN)[-1].name
        sentences = [
            say("The result would overshoot, so divide the length by {parts}, to {mark}.", parts=move.parts, mark=mark)
            for move in scene.doing(Action.SHORTEN)
        ]
        if known := self._names(Action.CARRY):
            sentences.append(
                say(
                    "Bring the later sheets' answers in the dividers and set them off from {O} the opposite way, to"
                    " {known}. The parallel at each cuts its ray in a product: step these off from {mark}, to S.",
                    known=known,
                    mark=mark,
                    **scene.letters,
                )
            )
        return [*sentences, self._reading("S" if known else mark)]

    def _reading(self, mark: str) -> str:
        return self.say(
            "From {mark} go parallel to {OA} as far as the pivot line {O}{pivot}, then parallel to {AM} back to {OA}."
            " Read {answer} on the graduation, from {O}.",
            mark=mark,
            answer=abridged(each.symbol for each in self.scene.measures(Action.READ)),
            **self.scene.letters,
        )
