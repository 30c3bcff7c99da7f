"""What a newcomer is told before the first line and after the last."""

import pytest
from views.player.stories import story, words

from weigel_graphic.drawing.display import Dot, Text
from weigel_graphic.views.pages.signs_and_scales import sign_rule


def lesson(name):
    board = story(name)
    return {slide.card.title: slide.card for slide in board.slides[: board.after_lesson]}


@pytest.mark.parametrize("name", ["points", "weigel", "conditions", "network", "constraints"])
def test_the_lesson_comes_in_order_and_states_the_sign_rule(name):
    cards, board = lesson(name), story(name)
    assert list(cards)[1:] == [
        "Why squares?",
        "What [ab] means",
        "The normal equations",
        "The equations on the sheets",
        "Numbers as lengths",
        "A triangle divides",
        "The triangle multiplies",
    ]
    assert "least squares" in " ".join([words(board.slides[0].sentence), *board.slides[0].card.paragraphs]).lower()
    assert cards["Numbers as lengths"].paragraphs[-1].replace("\u00a0", " ") == sign_rule(board.say)


def test_a_plain_linear_system_is_not_said_to_have_squares():
    assert "Why squares?" not in lesson("unsymmetric")


@pytest.mark.parametrize("name", ["points", "calendar years", "function", "network"])
def test_the_brackets_of_the_lesson_are_what_is_laid_off(name):
    sums = dict(cell.split(" = ") for cell in lesson(name)["What [ab] means"].tables[0].rows[-1][-3:])
    laid = {
        found.symbol: found.measure.value
        for slide in story(name).slides
        if slide.chapter == "Pass 1"
        for found in slide.found
    }
    for symbol, text in sums.items():
        if "·10" not in text:
            assert float(text.replace("−", "-")) == pytest.approx(laid[symbol], rel=1e-4)
    assert list(sums) == ["[aa]", "[ab]", "[al]"]


def test_a_fit_opens_on_its_points_and_ends_on_its_line():
    first, last = (story("points").slides[at].card for at in (0, -1))
    assert sum(isinstance(item, Dot) for item in first.picture) == 5
    assert (last.title, last.equations[0].replace("\u00a0", " ")) == (
        "The fitted line",
        "height = 1.15385 + 1.46154·week",
    )


def test_a_network_opens_on_its_plan_and_ends_on_its_point():
    board = story("network")
    first, last = board.slides[0].card, board.slides[-1].card
    assert {item.text for item in first.picture if isinstance(item, Text)} == {"79", "80", "81", "83"}
    assert last.title == "The adjusted point"
    assert float(last.equations[0].split()[-1].replace("−", "-")) == pytest.approx(-111481.608, abs=1e-3)
