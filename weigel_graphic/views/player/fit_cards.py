"""The cards of a fit: its points, the round values or the guess that it starts from, and the way to its curve."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from weigel_graphic.adjustment.fit_model import Fit
from weigel_graphic.adjustment.fit_names import drawn_names, subscripted, way_back
from weigel_graphic.adjustment.formula_text import model_text
from weigel_graphic.base.words import abridged, with_ellipsis
from weigel_graphic.method.lettering import Symbols
from weigel_graphic.views.pages.document import Document
from weigel_graphic.views.report import fit_report

from .cards import Card, Poster, ProblemCards
from .scatter import Scatter

_MOST_LINES = 4
# So many linearisations get a card, from the one that is drawn.
_MOST_SETTLING = 3


class FitCards(ProblemCards):
    def __init__(self, document: Document, fit: Fit) -> None:
        super().__init__(document)
        self.fit, self.scatter = fit, Scatter(self.outcome, fit, self.say)
        self.names = [subscripted(name, self.say) for name in self.outcome.unknowns]

    def opening(self, notes: Sequence[str]) -> Card:
        say, scatter, model = self.say, self.scatter, fit_report.stated_model(self.fit, self.say)
        sentence = say("Measured points seldom lie exactly on a curve: least squares finds the one that fits best.")
        aim = say("Wanted: the numbers {unknowns} in the model below.", unknowns=abridged(self.names))
        question = (
            say("Which line fits the points best?") if scatter.is_line else say("Which curve fits the points best?")
        )
        notes = [*scatter.remarks, *notes]
        return Card(say("The points"), sentence, [model], (), notes, [aim], scatter.picture(), Poster(question))

    def squares(self, card: Card) -> Card:
        say, scatter = self.say, self.scatter
        total = say("For this level line the red squares add up to {sum}.", sum=say.number(scatter.level_squares, 4))
        poster = Poster(say("Make the squares of the misses small."))
        paragraphs, picture = [*card.paragraphs, total], scatter.with_level_line()
        return card._replace(notes=scatter.remarks, paragraphs=paragraphs, picture=picture, poster=poster)

    def preparation(self) -> list[Card]:
        say, reduction = self.say, self.fit.reduction
        if not (reduction and self.graphical.construction.arrangement.reduced):
            return []
        meaning = drawn_names(self.fit, say)[reduction.constant]
        paragraphs = [
            say("A drawing gives about three digits. They should show how the points differ, not what they all share."),
            fit_report.reduction_remark(self.fit, say),
            say("Here “{meaning}” is the model's value where the counting starts.", meaning=meaning),
        ]
        if reduction.level:
            (counted,) = Symbols([meaning], origins=[reduction.level], say=say).unknowns
            paragraphs[-1] += " " + say("The sheets draw only {unknown}.", unknown=counted)
        sentence = say("Count from round values, as a chart need not begin at zero: the best fit stays the same.")
        return [Card(say("Round values"), sentence, paragraphs=paragraphs, picture=self.scatter.with_round_values())]

    def after_first_pass(self) -> list[Card]:
        say, graphical = self.say, self.graphical
        lines = list(way_back(self.fit, say, graphical.history[0][1].floats().tolist()).values())
        if not lines:
            return []
        sentence = say("The sheets counted from round values, so arithmetic leads back to the model's unknowns.")
        return [Card(say("Back to the model"), sentence, with_ellipsis(lines, _MOST_LINES))]

    def closing(self, omissions: Sequence[str]) -> list[Card]:
        say, scatter, estimate = self.say, self.scatter, self.outcome.estimate
        sentence = say("No other values of the unknowns make the sum of the squares smaller: that is least squares.")
        comparison = say(
            "The squares now add up to {least}. For the level line they came to {level}.",
            least=say.number(estimate.pvv, 4),
            level=say.number(scatter.level_squares, 4),
        )
        title, poster = say("The fitted curve"), Poster(say("The best fit has the least squares."))
        if scatter.is_line:
            # Far from zero, a line is a small difference of large terms.
            digits = 6 if self.graphical.construction.arrangement.reduced else 3
            short = model_text(self.fit.model, say, estimate.unknowns.tolist(), digits)
            title, poster = say("The fitted line"), Poster(say("The best fit: {equation}", equation=short))
        equation = fit_report.fitted_equation(self.fit, self.outcome, say)
        fitted = Card(title, sentence, [equation], (), scatter.remarks, [comparison], scatter.with_fit(), poster)
        return [self.result(omissions), fitted]


class CurveCards(FitCards):
    """Of a fit that is not linear in its unknowns."""

    def preparation(self) -> list[Card]:
        say, settled = self.say, self.outcome.curve
        assert settled
        paragraphs = [
            say(
                "This model is not linear in its unknowns. But near a guess, small corrections to them act almost"
                " linearly. Treating them so is called a linearisation."
            ),
            say(
                "The sheets that follow are linearisation {drawn} of {count}. Their unknowns, {names}, are corrections"
                " to these values:",
                drawn=settled.drawn,
                count=len(settled.stages) - 1,
                names=abridged(drawn_names(self.fit, say)),
            ),
        ]
        about = zip(self.names, settled.stages[settled.drawn - 1].values.values(), strict=True)
        lines = with_ellipsis([f"{name} = {say.number(value)}" for name, value in about], _MOST_LINES)
        sentence = say("Guess a curve, find corrections on the sheets, and repeat until the curve stands still.")
        picture = self.scatter.with_stages(settled.drawn - 1)
        poster = Poster(say("Guess a curve, and draw its corrections."))
        return [Card(say("A guess, and its corrections"), sentence, lines, (), (), paragraphs, picture, poster)]

    def closing(self, omissions: Sequence[str]) -> list[Card]:
        say, settled, curve = self.say, self.outcome.curve, self.fit.curve
        assert settled and curve
        scatter, last, sums = self.scatter.for_settling(), len(settled.stages) - 1, []
        corrections = self.graphical.estimate.unknowns.tolist()
        for name, value, unit, read in zip(self.names, curve.about.values(), curve.units, corrections, strict=True):
            added = f"{'−' if read < 0 else '+'} {say.number(abs(read) * unit)}"
            sums.append(f"{name} = {say.number(value)} {added} = {say.number(value + read * unit)}")
        again = say("Linearise again about the new curve, and solve on new sheets.")
        sentences = dict.fromkeys(range(settled.drawn, last)[:_MOST_SETTLING], again)
        sentences[last] = say("The corrections have become too small to matter: the curve has settled.")
        sentences[settled.drawn] = say("Add the corrections from the sheets to the guess: that gives a better curve.")
        cards = []
        for number, sentence in sentences.items():
            lines = with_ellipsis(sums, _MOST_LINES) if number == settled.drawn else []
            notes = [say("The new curve is green, and the earlier ones are grey.")]
            if lines and len(settled.stages[number].solutions) > 1:
                notes.insert(0, say("The unknowns that enter linearly were then solved once more, by themselves."))
            table = fit_report.stages_table(replace(settled, stages=settled.stages[: number + 1]), say, 4)
            title = say("After linearisation {number}", number=number)
            cards.append(Card(title, sentence, lines, [table], notes, (), scatter.with_stages(number)))
        return [*cards, *super().closing(omissions)]
