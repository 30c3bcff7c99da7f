"""The page that leads a student from the points of a fit to the numbers on the sheets."""

from __future__ import annotations

from dataclasses import replace

from weigel_graphic.adjustment.fit_model import Fit
from weigel_graphic.adjustment.fit_names import way_back
from weigel_graphic.adjustment.outcome import Outcome
from weigel_graphic.drawing import blocks, style
from weigel_graphic.drawing.blocks import Strip
from weigel_graphic.views.report.fit_products import Products
from weigel_graphic.views.report.results import residual_names

from .text import TextColumns, TextPage

# How many points are listed, and how much larger than usual the type is: the first that leaves it on one page.
_SETTINGS = ((12, 1.25), (8, 1.25), (12, 1.1), (12, 1.0), (8, 1.0), (5, 1.0), (3, 1.0))
_MOST_WRITTEN_OUT, _MOST_IN_BRACKETS = 7, 4


def sums_pages(outcome: Outcome, fit: Fit, measure: TextColumns) -> list[TextPage]:
    """`measure` is of one column."""
    say, names = measure.binding.say, residual_names(outcome)
    products = Products(outcome.graphical, fit, say)
    for most, enlargement in _SETTINGS:
        larger = replace(measure, enlargement=enlargement)
        table = blocks.table(products.table(names, most), larger.font, larger.room, stretch=True)
        rows = [*_equations(products, larger), *table, *_normal_equations(products, larger)]
        if blocks.height_of(rows) <= measure.height:
            break
    return measure.pages(say("From the points to the sums"), "", rows)


def _shown(text: str, measure: TextColumns) -> list[Strip]:
    return measure.paragraph(text, measure.font.times(1.15), style.BLUE)


def _equations(products: Products, measure: TextColumns) -> list[Strip]:
    say, fit = measure.binding.say, products.fit
    opening = [
        say(
            "Put a point into the model, and it will miss by a little: the residual v. Gauss gives a letter to the"
            " number that multiplies each unknown, in the order of the sheets, and calls the known rest l."
        )
    ]
    if fit.curve:
        opening.append(say("Here the unknowns are corrections, and each letter is a derivative of the model."))
    if {"a", "b", "c"} & set(products.symbols.unknowns):
        opening.append(say("These letters are not the unknowns of the same names: each stands before its unknown."))
    if fit.reduction:
        opening.append(say("Round values are first taken off the data, so that the sheets draw only what varies."))
    meanings = ("; " if say.language == "de" else ", ").join(products.meanings())
    sums = [
        say(
            "Least squares takes the unknowns that make the sum of all v² as small as it can be. All that this needs"
            " of the points are the products below, added down each column. Gauss writes such a sum in square brackets."
        )
    ]
    weight = fit.weight
    if fit.stdev is not None:
        weight = f"1/{fit.stdev}²" if fit.stdev.isidentifier() else f"1/({fit.stdev})²"
    if weight is not None:
        sums.append(say("Each square and each product is multiplied by its weight p = {name}.", name=weight))
    if not products.has_all:
        sums.append(say("Only the first few columns are shown; the other sums are formed in the same way."))
    return [
        *measure.heading(say("1. Each point gives one equation")),
        *measure.rows([" ".join(opening)]),
        *_shown(
            say("{equation},  where  {meanings}", equation=products.observation_equation(), meanings=meanings), measure
        ),
        *measure.heading(say("2. Multiply along each row, and add down each column")),
        *measure.rows([" ".join(sums)]),
    ]


def _normal_equations(products: Products, measure: TextColumns) -> list[Strip]:
    say, size = measure.binding.say, products.arrangement.size
    text = [
        say(
            "At the least sum of squares, a small change of any one unknown gains nothing. That makes one equation for"
            " each unknown, however many points there are."
        )
    ]
    if products.graphical.construction.arrangement.changes:
        text.append(say("These are still too hard to draw, so the sheets solve them after a change of unknowns."))
    else:
        text.append(say("The sheets that follow lay these sums off as lengths, and solve the equations by drawing."))
    if products.graphical.sums is None:
        text.append(say("The sums themselves are arithmetic, not drawn."))
    rows = measure.heading(say("3. The sums are the normal equations")) + measure.rows([" ".join(text)])
    if size > _MOST_WRITTEN_OUT:
        return rows
    for brackets, numbers in products.normal_equations():
        both = say("{brackets},  that is,  {numbers}", brackets=brackets, numbers=numbers)
        rows += _shown(both, measure) if size <= _MOST_IN_BRACKETS else measure.rows([numbers], style.BLUE)
    if lines := way_back(products.fit, say):
        rows += measure.heading(say("4. From the sheets back to the model"))
        rows += [row for line in lines.values() for row in _shown(line, measure)]
    return rows
