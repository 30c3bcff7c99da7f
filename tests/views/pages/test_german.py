import ast
import string
from pathlib import Path

import weigel_graphic
from weigel_graphic.base.words import Words, catalogue
from weigel_graphic.views.report.network_report import LABELS, translated


def sentences():
    """The first argument of every call of `say` or `notice` in the package."""
    found = set(LABELS)
    for path in Path(weigel_graphic.__file__).parent.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            called = isinstance(node, ast.Call) and getattr(node.func, "id", getattr(node.func, "attr", None))
            if called in ("say", "notice") and isinstance(node.args[0], ast.Constant):
                found.add(node.args[0].value)
    return found


def fields(sentence):
    return {name for _, name, _, _ in string.Formatter().parse(sentence) if name}


def test_every_sentence_has_its_german_and_none_is_left_over():
    assert sentences() ^ catalogue("de").keys() == set()


def test_the_german_has_the_same_blanks():
    assert [english for english, german in catalogue("de").items() if fields(english) != fields(german)] == []


def test_numbers_and_survey_labels():
    say = Words("de")
    assert (say.number(-1234.5), say.number(2.5e-9), say.fixed(-0.001, 2)) == ("−1234,5", "2,5·10⁻⁹", "0,00")
    assert translated("v angle at A from line to C", say) == "v Winkel in A von line nach C"
