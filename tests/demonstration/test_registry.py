"""The data files, and the small languages of their figures and formulas."""

import math
import re

import pytest

from weigel_graphic import examples
from weigel_graphic.base.words import LANGUAGES, Words
from weigel_graphic.demonstration.audit import evaluate
from weigel_graphic.demonstration.printed import Printed
from weigel_graphic.examples.notes import all_examples, example_named

# We have their observations, but not the results that their authors printed.
DATA_ONLY = {"boscovich-1755", "forbes-1857", "mayer-1750"}


def wordings(example):
    yield from (example.title, example.summary, example.context, *example.explanations.values(), *example.slips)
    yield from filter(None, [example.citation])
    yield from (other.name for other in example.other_solutions)
    for comparison in example.comparisons:
        yield comparison.title
        yield from (entry.name for entry in comparison.entries)


def test_the_historical_examples_are_there_and_weigel_comes_first():
    morpurgo = {f"morpurgo-{number}" for number in (1, 2, 3, 5, 6)}
    others = {"jordan", "dokulil", "wellisch-triangle", "wellisch-quadrilateral", "gauss-1809", "legendre-1805"}
    assert {each.name for each in all_examples() if not each.made_up} == morpurgo | others | DATA_ONLY
    assert all_examples()[0].name == "jordan"


def test_every_kind_of_problem_has_an_example(audited):
    outcomes = [audited(name)[0] for name in examples.names()]
    kinds = {"normal", "linear", "observations", "observations-with-constraints", "conditions"}
    assert {outcome.kind for outcome in outcomes} == kinds | {"conditions-with-unknowns", "network"}
    assert audited("ill-conditioned")[0].graphical.construction.arrangement.changes > 0
    assert audited("free-levelling")[0].network.defect == 1
    assert audited("function-weight")[0].graphical.construction.reduced_functions


@pytest.mark.parametrize("name", examples.names())
def test_every_text_is_there_in_every_language(name):
    for wording in wordings(example_named(name)):
        assert set(wording) == set(LANGUAGES)
        # Words of three letters and more tell a sentence from a symbol.
        assert wording["en"] != wording["de"] or not re.search(r"(?<![\[a-z])[a-z]{3}", wording["en"])


@pytest.mark.parametrize("name", examples.names())
def test_an_example_has_a_source_or_says_that_it_is_made_up(name):
    example = example_named(name)
    printed = [entry.printed for comparison in example.comparisons for entry in comparison.entries]
    assert example.title["en"].startswith("Made up") == example.made_up
    assert example.title["de"].startswith("Erfunden") == example.made_up
    assert any(printed) != (example.made_up or name in DATA_ONLY)
    assert example.made_up or str(example.year) in example.citation["en"]


@pytest.mark.parametrize(
    ("text", "value", "german"),
    [
        ("+0.73595", 0.73595, "+0,73595"),
        ("−111481.608 m", -111481.608, "−111481,608 m"),
        ("−1°05′01″", -3901, "−1°05′01″"),
        ("7°25′50.0″", 26750, "7°25′50,0″"),
        ("148", 148, "148"),
    ],
)
def test_printed_figures_are_read_and_written_back(text, value, german):
    printed = Printed.read(text)
    assert (printed.value, printed.spelled(Words()), printed.spelled(Words("de"))) == (value, text, german)


def test_seconds_that_round_up_carry_into_the_minutes():
    assert Printed.read("1°00′00″").alike(7199.7, Words()) == "2°00′00″"


@pytest.mark.parametrize(("exact", "agrees"), [(0.675, True), (0.685, True), (0.6749, False), (-0.68, False)])
def test_a_figure_agrees_to_half_a_unit_of_its_last_place(exact, agrees):
    assert Printed.read("0.68").agrees_with(exact) == agrees


def test_formulas_have_arithmetic_calls_and_named_terms():
    assert evaluate("-hypot(side, 4) ** 2 / 5 + 1", math, {"side": "2 * 2 - 1"}) == -4


@pytest.mark.parametrize("formula", ["side", "[1]", "1 % 2", "hypot(x=1)"])
def test_anything_else_in_a_formula_is_refused(formula):
    with pytest.raises(ValueError, match="cannot stand"):
        evaluate(formula, math, {})
