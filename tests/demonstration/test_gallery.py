"""The gallery is complete, small, and up to date."""

import json
import re
from pathlib import Path

import pytest
from PIL import Image

from weigel_graphic import examples
from weigel_graphic.demonstration.gallery.build import FINGERPRINTS, README, fingerprints
from weigel_graphic.demonstration.gallery.exhibits import exhibits
from weigel_graphic.demonstration.gallery.fingerprint import fingerprint
from weigel_graphic.demonstration.gallery.readme import readme
from weigel_graphic.drawing import style
from weigel_graphic.drawing.display import Page, Stroke, Text
from weigel_graphic.geometry.paper import PAPERS

GALLERY = Path(__file__).parents[2] / "gallery"
STALE = "the gallery is stale; run: weigel gallery gallery"


def names_in(folder):
    return {path.name for path in folder.iterdir() if not path.name.startswith(".")}


def digest(end=100.0, colour=style.INK, value="0.68", difference="0"):
    texts = [Text(10, 10, text, style.BODY_TYPE, style.INK) for text in (value, difference)]
    return fingerprint(
        [Page(PAPERS[0], "", [Stroke([[(0, 0), (end, 0)]], style.RULE._replace(colour=colour)), *texts])]
    )


def test_the_committed_gallery_is_up_to_date():
    current = fingerprints(exhibits())
    assert json.loads((GALLERY / FINGERPRINTS).read_text(encoding="utf-8")) == current, STALE
    assert (GALLERY / README).read_text(encoding="utf-8") == readme(), STALE
    assert names_in(GALLERY) == {*current, README, FINGERPRINTS}


def test_the_committed_gallery_is_under_six_megabytes():
    assert sum(path.stat().st_size for path in GALLERY.iterdir()) < 6_000_000


def test_the_command_builds_every_file_that_its_page_links_to(weigel):
    assert weigel("gallery", "new/gallery")[0] == 0
    folder = Path("new/gallery")
    page = (folder / README).read_text(encoding="utf-8")
    assert set(re.findall(r"\]\((.*?)\)", page)) == names_in(folder) - {README, FINGERPRINTS}
    assert sorted(re.findall(r"^    weigel demo (\S+)$", page, re.MULTILINE)) == examples.names()
    with Image.open(folder / "jordan-sheet.png") as picture:
        assert picture.width / picture.info["dpi"][0] * 25.4 == pytest.approx(420, abs=0.5)


@pytest.mark.parametrize(
    ("folder", "message"), [(".", "would be overwritten"), (README, "cannot use this as a folder")]
)
def test_other_files_are_not_overwritten(weigel, folder, message):
    Path(README).write_text("My project")
    status, _, errors = weigel("gallery", folder)
    assert (status, names_in(Path()), Path(README).read_text()) == (2, {README}, "My project")
    assert message in errors


@pytest.mark.parametrize("change", [{"end": 100.1}, {"colour": style.RED}, {"value": "0.67"}, {"difference": "2·10⁻⁵"}])
def test_a_changed_drawing_changes_the_fingerprint(change):
    assert digest(**change) != digest()


@pytest.mark.parametrize("noise", [{"end": 100 - 1e-9}, {"end": 100 + 1e-9}, {"difference": "−2.2·10⁻¹⁶"}])
def test_floating_point_noise_does_not(noise):
    assert digest(**noise) == digest()
