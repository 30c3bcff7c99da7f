"""The HTML and GIF files, without a browser."""

import io
import os
import subprocess
import sys
from html.parser import HTMLParser

import numpy as np
import pytest
from cases import CASES
from PIL import Image, ImageSequence
from views.player.stories import story, writer_of

from weigel_graphic.base import words
from weigel_graphic.views.player import frames, gif
from weigel_graphic.views.player.html import player_html


class Contents(HTMLParser):
    """The attributes of a page, and its words outside drawings, style and scripts."""

    def __init__(self, page):
        super().__init__()
        self.attributes, self.texts, self._inside = [], [], None
        self.feed(page)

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
    assert [value for name, value in Contents(page).attributes if name in ("src", "href")] == ["data:,"]
    assert "://" not in page
    assert "default-src 'none'" in page


def test_every_word_of_the_player_can_be_translated(monkeypatch):
    class Marking(dict):
        def get(self, sentence, default=None):
            return "§" + sentence.replace("}", "}§")

    monkeypatch.setattr(words, "catalogue", lambda language: Marking())
    contents = Contents(player_html(writer_of(CASES["function"][0](), options={"lang": "de"}).storyboard))
    labels = [value for name, value in contents.attributes if name in ("aria-label", "title")]
    assert ("lang", "de") in contents.attributes
    unmarked = {word for text in contents.texts + labels if "§" not in text for word in text.split()}
    assert {word for word in unmarked if word.isalpha() and len(word) > 3} == {"difference"}


def test_thirty_unknowns_make_a_file_of_sane_size():
    assert len(player_html(story("thirty")).encode()) < 2_000_000


def test_weigels_animation_is_small_and_loops(written):
    path = written[0] / "x.gif"
    with Image.open(path) as animation:
        durations = [frame.info["duration"] for frame in ImageSequence.Iterator(animation)]
        assert (animation.size, animation.info["loop"]) == (frames.SIZE, 0)
    assert path.stat().st_size < 1_000_000
    assert len(durations) == gif.MOST_FRAMES
    assert min(durations) >= 1000 and sum(durations) < 150_000


def test_each_frame_decodes_to_the_picture_of_its_beat():
    board, stream = story("one unknown"), io.BytesIO()
    gif.write_gif(board, stream)
    camera = frames.Camera(board)
    with Image.open(stream) as animation:
        assert animation.n_frames == len(board.beats)
        for number, frame in enumerate(ImageSequence.Iterator(animation)):
            error = np.abs(np.asarray(frame.convert("RGB"), dtype=int) - np.asarray(camera.frame(number)))
            assert error.max() < 90 and error.mean() < 3


@pytest.mark.parametrize("name", ["weigel", "sums", "nine", "thirty"])
def test_a_long_story_keeps_its_ends_and_every_kind_of_move_of_the_first_pass(name):
    beats = story(name).beats
    chosen = gif.chosen_beats(beats)
    assert len(set(chosen)) == len(chosen) == gif.MOST_FRAMES
    assert (chosen[0], chosen[-1]) == (0, len(beats) - 1)
    kinds = {beat.gesture.action for beat in beats if beat.chapter == "Pass 1"}
    assert kinds <= {beats[number].gesture.action for number in chosen if beats[number].gesture}


def test_the_animation_says_what_it_leaves_out(monkeypatch):
    remarks, frame = [], frames.Camera.frame
    monkeypatch.setattr(gif, "MOST_FRAMES", 5)
    monkeypatch.setattr(frames.Camera, "frame", lambda *given: remarks.append(given[2]) or frame(*given))
    board = story("thirty")
    gif.write_gif(board, io.BytesIO())
    assert f"leaves out {len(board.beats) - 5} of the {len(board.beats)} steps" in remarks[0]
    assert remarks == [remarks[0], "", "", "", remarks[0]]
