"""What a newcomer is told before the first line and after the last."""

import pytest
from views.player.stories import story, words

import weigel_graphic
from weigel_graphic.api.output import Writer
from weigel_graphic.drawing.display import Dot, Text
from weigel_graphic.story.moves import Action
from weigel_graphic.views.pages.options import PageOptions
from weigel_graphic.views.pages.signs_and_scales import sign_rule


def lesson(name):
    board = story(name)
    return {slide.card.title: slide.card for slide in board.slides[: board.after_lesson]}


@pytest.mark.parametrize("name", ["points", "weigel", "conditions", "network", "constraints"])
def test_the_lesson_comes_in_order_and_states_the_sign_rule(name):
    cards, board = lesson(name), story(name)
    assert list(cards)[1:] == [
        "Why squares?",
        *["The unknowns are corrections"] * (name == "network"),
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


def board_of(solution):
    return Writer(solution._outcome, PageOptions()).storyboard


def cards_of(board):
    return {slide.card.title: slide.card for slide in board.slides if slide.card}


def test_a_reduced_fit_is_told_in_the_users_terms(tmp_path):
    (tmp_path / "t.csv").write_text("temp,ohms\n20,108\n30,112\n40,115\n50,120\n60,123\n")
    board = board_of(weigel_graphic.fit(tmp_path / "t.csv", reduce={"temp": 30, "ohms": 120}))
    cards = cards_of(board)
    assert "temp from 30, ohms from 120" in " ".join(cards["Round values"].paragraphs)
    assert cards["What [ab] means"].tables[0].rows[-1][-3:] == ["[aa] = 5", "[ab] = 50", "[al] = 22"]
    (line,) = cards["Back to the model"].equations
    assert line.startswith("b₀ = (ohms at 30)") and float(line.split()[-1]) == pytest.approx(100.4, abs=0.1)
    reading = next(each for each in board.slides if "Read ohms at 30" in words(each.sentence))
    assert reading.group.action is Action.READ and reading.found[0].measure.value == pytest.approx(111.8, abs=0.02)
    numerals = [float(item.text) for item in reading.tool.items if isinstance(item, Text)]
    assert min(numerals) < 111.8 and max(numerals) < 130
    assert not any(mark in words([*each.sentence, *each.figures]) for each in board.slides for mark in "*°")


def test_a_curve_names_its_linearisation_and_ends_on_the_answer():
    solution = weigel_graphic.solve("cooling-water")
    cards = cards_of(board_of(solution))
    guess = cards["A guess, and its corrections"]
    assert "linearisation 1 of" in guess.paragraphs[1] and guess.equations == ["room = 20", "excess = 60", "tau = 25"]
    assert cards["After linearisation 1"].equations[2].startswith("tau = 25 − 11.3")
    assert cards["After linearisation 1"].picture != cards["After linearisation 2"].picture
    assert f"add up to {solution.pvv:.4g}." in cards["The fitted curve"].paragraphs[0]


def test_a_network_adds_its_corrections():
    (table,) = cards_of(story("network"))["Adding the corrections"].tables
    approximate, correction, adjusted = (float(cell.split()[0].replace("−", "-")) for cell in table.rows[0][1:])
    assert approximate + correction == pytest.approx(adjusted, abs=1e-4)
    assert adjusted == pytest.approx(-111481.608, abs=1e-3)
