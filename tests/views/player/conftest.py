import pytest
from views.player.browsers import PROJECTOR, Hand, start_chromium, written
from views.player.stories import story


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
