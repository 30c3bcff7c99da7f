from functools import cache

import pytest
from views.player.browsers import PROJECTOR, Hand, start_chromium, written
from views.player.stories import story

from weigel_graphic.api.workbench import workbench_page


@pytest.fixture(scope="session")
def chromium(tmp_path_factory):
    with start_chromium(tmp_path_factory.mktemp("profile")) as session:
        yield session


@pytest.fixture(scope="session")
def page_of(tmp_path_factory):
    """The player of a case, written once."""
    pages = {}

    def page(name):
        if name not in pages:
            pages[name] = written(story(name), tmp_path_factory.mktemp("player"))
        return pages[name]

    return page


@pytest.fixture(scope="session")
def workbench_in(tmp_path_factory):
    """The file of the workbench in a language."""

    @cache
    def page(language):
        path = tmp_path_factory.mktemp("workbench") / "workbench.html"
        path.write_text(workbench_page(lang=language), "utf-8")
        return path

    return page


@pytest.fixture
def bench(opened, workbench_in):
    return opened(workbench_in("en"))


@pytest.fixture
def opened(chromium, page_of):
    """Opens a case or a file. The test fails if the page logs an error."""
    hands = []

    def open_(case, size=PROJECTOR, fragment="", motion="reduce"):
        hands.append(Hand(chromium, page_of(case) if isinstance(case, str) else case, size, fragment, motion))
        return hands[-1]

    yield open_
    # A test that was skipped has opened nothing.
    if hands:
        assert hands[-1].errors() == []
