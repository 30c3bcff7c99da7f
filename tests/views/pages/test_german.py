import ast
import re
import string
from pathlib import Path

import pdfplumber
import pytest
from english import english_in

import weigel_graphic
from weigel_graphic import examples
from weigel_graphic.api.output import Writer
from weigel_graphic.base.words import Words, catalogue
from weigel_graphic.drawing.display import Text
from weigel_graphic.views.pages.options import PageOptions
from weigel_graphic.views.worksheet.booklet import Booklet


def sentences():
    """The first argument of every call of `say` or `notice` in the package."""
    found = set()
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
    figures = weigel_graphic.solve("wellisch-triangle", method="angles")._outcome.network.figures
    labels = " ".join(say.again(each.label) for each in figures)
    assert "W1: Dreieck" in labels and "v Winkel in" in labels and not english_in(labels)


def text_of(pages):
    return "\n".join(item.text for page in pages for item in page.items if isinstance(item, Text))


@pytest.mark.parametrize("name", examples.names())
def test_the_german_pages_of_an_example_have_no_english(name):
    document = Writer(weigel_graphic.solve(name)._outcome, PageOptions(lang="de")).document
    assert document.binding.title == examples.document_of(name)["example"]["title"]["de"]
    # Names in the data, such as Cape of Good Hope, stay as they are.
    assert [line for line in english_in(text_of(document.pages())) if line not in examples.problem_text_of(name)] == []


@pytest.mark.parametrize("name", ["first-lesson", "dokulil", "conditions", "wellisch-triangle"])
def test_nor_has_its_worksheet(name):
    booklet = Booklet(weigel_graphic.worksheet(name)._exercise, Words("de"), ["p"])
    text = text_of([*booklet.worksheet, *booklet.solution])
    assert examples.document_of(name)["example"]["title"]["de"] in text and english_in(text) == []


def test_nor_has_its_study(tmp_path):
    weigel_graphic.compare("jordan", trials=20, sweeps=False).save(tmp_path / "s.pdf", lang="de")
    with pdfplumber.open(tmp_path / "s.pdf") as document:
        text = document.pages[0].extract_text()
    assert "Jordans Beispiel" in text and english_in(text) == []


def test_the_german_has_the_agreed_terms_and_no_english():
    german = [re.sub(r"\{.*?\}|'.*?'|\".*?\"", "", each) for each in catalogue("de").values()]
    assert english_in("\n".join(german)) == []
    assert not re.search("Spielraum|Dreieck und Stech|, Dreieck,|Rivale|senkrecht zur", "\n".join(german))
    english = [each for each in catalogue("de") if len(each.split()) > 8]
    assert len(english_in("\n".join(english))) > 0.98 * len(english)
