"""What a real kernel sends to a notebook."""

import base64
import html
import re

import pytest
from jupyter_client.manager import start_new_kernel


@pytest.fixture(scope="module")
def shown():
    manager, client = start_new_kernel()

    def run(code):
        messages = []
        reply = client.execute_interactive(code, output_hook=messages.append, timeout=300)
        assert reply["content"]["status"] == "ok" and "error" not in [each["msg_type"] for each in messages]
        return next((each["content"]["data"] for each in messages if each["msg_type"] == "execute_result"), None)

    run(
        "import weigel_graphic as w; data = {'<i>load': [0, 1, 2, 4], 'length': [10.2, 11.9, 14.1, 17.8]}\n"
        "spring = w.fit(data)"
    )
    yield run
    client.stop_channels()
    manager.shutdown_kernel(now=True)


def pictures(page):
    return [base64.b64decode(each).decode() for each in re.findall(r'svg\+xml;base64,([^"]+)"', page)]


def test_a_fit_shows_its_answer_its_points_and_a_sheet(shown):
    page = shown("spring")["text/html"]
    assert "10.14" in page and "1.92" in page and "<i>" not in page
    points, sheet = pictures(page)
    assert points.count("<circle") >= 4 and "<title>Sheet «a»" in sheet


def test_the_player_comes_in_a_frame(shown):
    frame = shown("spring.player(lang='de')")["text/html"]
    inside = html.unescape(re.fullmatch(r'<iframe [^>]*srcdoc="([^"<]*)"></iframe>', frame)[1])
    assert 'lang="de"' in inside and "<script" in inside


@pytest.mark.parametrize(
    ("code", "words"), [("w.worksheet('jordan')", "Worksheet"), ("w.compare('jordan', trials=50)", "verdict")]
)
def test_worksheets_and_studies_are_shown(shown, code, words):
    bundle = shown(code)
    assert words in "".join(pictures(bundle.get("text/html", "")) or [bundle["image/svg+xml"]])
