"""Every page of every demonstration."""

import re

import pytest
from page_checks import text_faults

from weigel_graphic import examples
from weigel_graphic.base.words import LANGUAGES, Words
from weigel_graphic.demonstration.appendix import Demonstration
from weigel_graphic.drawing.display import Text
from weigel_graphic.views.pages.document import Document
from weigel_graphic.views.pages.options import PageOptions


def texts_of(page):
    return [item.text for item in page.items if isinstance(item, Text)]


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("name", examples.names())
def test_no_text_overlaps_or_is_clipped_and_the_notes_are_whole(audited, name, language):
    outcome, audit = audited(name, language)
    example = audit.example
    pages = list(Document(outcome, PageOptions(lang=language), Demonstration(example)).pages())
    assert [fault for page in pages for fault in text_faults(page)] == []
    lines = [text for page in pages for text in texts_of(page)]
    assert [line for line in lines if "�" in line or (line.endswith("…") and line[-2:-1].isalnum())] == []
    running = " ".join(line for line in lines if not re.fullmatch(r"\d+\.", line))
    for wording in filter(None, (example.citation, example.context, *example.explanations.values(), *example.slips)):
        assert wording[language] in running


def test_dokulils_error_figure_shows_the_official_result(audited):
    outcome, audit = audited("dokulil")
    demonstration, start = Demonstration(audit.example), outcome.network.error_figure.start
    place = demonstration.places(Words())["official graphical rule"]
    # Its axes point south and west.
    assert (place.north - start.north, place.east - start.east) == pytest.approx((0.01, 0.10), abs=1e-6)
    page = next(
        page for page in Document(outcome, PageOptions(), demonstration).pages() if page.title == "Error figure"
    )
    assert "official graphical rule" in texts_of(page)
