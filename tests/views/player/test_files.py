"""The HTML and GIF files, without a browser."""

import io
import os
import re
import subprocess
import sys
from html.parser import HTMLParser
from pathlib import Path

import pytest
from cases import CASES
from PIL import Image, ImageSequence
from views.player.stories import story, writer_of

import weigel_graphic
from weigel_graphic.base import words
from weigel_graphic.drawing.display import Font
from weigel_graphic.drawing.typeset import width
from weigel_graphic.views.player import frames, gif
from weigel_graphic.views.player.html import player_html
from weigel_graphic.views.player.live_starts import historical_starts


class Contents(HTMLParser):
    """The attributes of a page, and its words outside drawings, style and scripts."""

    def __init__(self, page):
        super().__init__()
        self.attributes, self.texts, self._inside = [], [], None
        self.feed(re.sub("</?i>", "", page))

    def handle_starttag(self, tag, attributes):
        self.attributes += attributes
        self._inside = tag

    def handle_data(self, data):
        if self._inside not in ("style", "script", "text") and data.strip():
            self.texts.append(data)


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    """Weigel's example from two processes that order their sets differently."""
    folders = [tmp_path_factory.mktemp("demo") for _ in range(2)]
    for seed, folder in enumerate(folders):
        command = [sys.executable, "-m", "weigel_graphic", "demo", "jordan", "--out", "x.html", "--out", "x.gif"]
        subprocess.run(command, cwd=folder, check=True, env=os.environ | {"PYTHONHASHSEED": str(seed + 1)})
    return folders


@pytest.mark.parametrize("name", ["x.html", "x.gif"])
def test_the_same_input_gives_the_same_bytes(written, name):
    assert (written[0] / name).read_bytes() == (written[1] / name).read_bytes()


def test_the_player_refers_to_nothing_outside_itself(written):
    page = (written[0] / "x.html").read_text("utf-8")
    assert [value for name, value in Contents(page).attributes if name in ("src", "href")] == ["data:,", "#explore"]
    assert re.findall(r"\w+://[^\s\"]*", page) == ["http://www.w3.org/2000/svg"]
    assert "default-src 'none'" in page


def test_every_word_of_the_player_can_be_translated(monkeypatch):
    class Marking(dict):
        def get(self, sentence, default=None):
            return "§" + sentence.replace("}", "}§")

    monkeypatch.setattr(words, "catalogue", lambda language: Marking())
    contents = Contents(player_html(writer_of(CASES["function"][0](), options={"lang": "de"}).storyboard))
    labels = [value for name, value in contents.attributes if name in ("aria-label", "title")]
    assert ("lang", "de") in contents.attributes
    # The examples bring their own German titles.
    titles = {start["title"] for start in historical_starts(words.Words("de"))}
    unmarked = {word for text in {*contents.texts, *labels} - titles if "§" not in text for word in text.split()}
    assert {word for word in unmarked if word.isalpha() and len(word) > 3} == {"difference"}


def test_thirty_unknowns_make_a_file_of_sane_size():
    assert len(player_html(story("thirty")).encode()) < 2_000_000


def test_no_class_of_the_script_has_the_name_of_a_python_class():
    package = Path(weigel_graphic.__file__).parent

    def classes(suffix):
        return {
            name
            for path in package.rglob(suffix)
            for name in re.findall(r"^class (\w+)", path.read_text("utf-8"), re.M)
        }

    assert classes("*.js") and not classes("*.js") & classes("*.py")


@pytest.mark.parametrize("name", ["points", "one unknown", "thirty"])
def test_the_animation_moves_for_half_a_minute(name):
    stream = io.BytesIO()
    gif.write_gif(story(name), stream)
    with Image.open(stream) as animation:
        durations = [frame.info["duration"] for frame in ImageSequence.Iterator(animation)]
        assert (animation.size, animation.info["loop"]) == (frames.SIZE, 0)
    assert len(durations) >= 100 and sum(durations) == 30_000
    assert len(stream.getvalue()) < 2_000_000


@pytest.mark.parametrize("language", ["en", "de"])
def test_the_animation_runs_from_the_points_to_the_line_in_short_sentences(language):
    board = writer_of(CASES["points"][0](), options={"lang": language}).storyboard
    chosen = gif.chosen_slides(board)
    assert (min(chosen), max(chosen)) == (0, len(board.slides) - 1)
    # At 640 of its 960 pixels, type of 30 is type of 20.
    assert all(width(sentence, Font(30)) < 912 for sentence in chosen.values())
