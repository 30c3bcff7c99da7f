"""The tutorial's numbers and pictures are those of the real construction."""

import json
import math
import re
from pathlib import Path

import numpy as np
import pytest

import weigel_graphic
from weigel_graphic.api.adjusting import adjust
from weigel_graphic.api.output import Writer
from weigel_graphic.demonstration.gallery.exhibits import LESSON, STILLS
from weigel_graphic.demonstration.problem import source_of
from weigel_graphic.examples.notes import all_examples
from weigel_graphic.views.pages.options import PageOptions
from weigel_graphic.views.player.gif import chosen_slides

PAGE = Path(__file__).parents[2] / "docs" / "tutorial.md"
TEXT, REAL_TABLE = " ".join(PAGE.read_text("utf-8").replace("−", "-").split()).split("## 10.")


@pytest.fixture(scope="module")
def solution():
    return weigel_graphic.solve(LESSON)


def as_printed(text):
    return pytest.approx(float(text), abs=0.5 * 10 ** -len(text.partition(".")[2]))


def test_every_length_is_one_of_the_first_pass(solution, tmp_path):
    solution.save_protocol(tmp_path / "steps.json")
    drawn = {}
    for step in json.loads((tmp_path / "steps.json").read_text("utf-8"))["steps"]:
        if step["role"] in ("laid", "reduced", "sum"):
            drawn.setdefault(step["name"], []).append((step["coordinates"][0], step["scale"]))
        elif step["role"] in ("product span", "term span", "reading"):
            drawn.setdefault(step["name"], []).append((step["value"], step["scale"]))
        elif step["role"] == "foot":
            depth = 10 * solution.scales["o"] - step["coordinates"][1]
            drawn.setdefault(step["name"] + "O", []).append((depth, step["scale"]))
    stated = re.findall(r"(\S+) = (-?[\d.]+) \((-?[\d.]+) mm\)", TEXT)
    assert len(stated) == TEXT.count(" mm)") > 0
    for name, value, millimetres in stated:
        # Sheet «b» has a sum S too, and comes first.
        length, scale = drawn[name][1 if name == "S" else 0]
        assert (length, length / 10 / scale) == (as_printed(millimetres), as_printed(value)), name


def test_the_table_has_the_points_and_their_sums(solution):
    rows = np.array([row.split("|") for row in re.findall(r"\| \d \|((?: -?\d+ \|){7} -?\d+) \|", TEXT)], dtype=int)
    a, b, absolute = rows.T[:3]
    products = [a * a, a * b, a * absolute, b * b, b * absolute]
    assert a * solution.unknowns["h"] + b * solution.unknowns["g"] + absolute == pytest.approx(solution.residuals)
    assert np.array_equal(rows.T[3:], products)
    assert "[aa] = {} | [ab] = {} | [al] = {} | [bb] = {} | [bl] = {} |".format(*map(sum, products)) in TEXT
    assert f"the sum is {len(rows) * absolute.var():.1f}." in TEXT


def test_the_scales_passes_and_statistics(solution):
    first, second = solution.passes[:2]
    k, o, absolute = (10 * solution.scales[name] for name in "kol")
    (h, g), (error_of_h, error_of_g) = solution.unknowns.values(), solution.stdev.values()
    for phrase in (
        f"{o:g} mm long",
        f"get {k:g} mm a unit",
        f"gets {absolute:g} mm a unit",
        f"{o:g} × {absolute:g} / {k:g} = {10 * first['reading_scale']:g} mm",
        "{:g} and {:g}. These are".format(*first["misclosures"]),
        f"{second['scale'] / first['scale']:g} times enlarged",
        "corrections {h:g} and {g:g}.".format(**second["reading"]),
        "make {:.8g} and {:.8g}.".format(*(first["reading"][name] + second["reading"][name] for name in "hg")),
        f"After {len(solution.passes)} passes",
        solution.fit["equation"],
        f"fallen to {solution.pvv:.2f}.",
        f"√([vv]/{solution.dof}) = {solution.m0:.2f} cm",
        f"[αα] = {solution.cofactors[0][0]:.3f} for h, and [ββ] = {solution.cofactors[1][1]:.3f} for g",
        f"{h:.2f} ± {error_of_h:.2f} cm, and grow by {g:.2f} ± {error_of_g:.2f} cm",
    ):
        assert phrase in TEXT
    exact = re.search(r"exact values are (\d+)/(\d+) and (\d+)/(\d+)", TEXT).groups()
    assert math.isclose(h, int(exact[0]) / int(exact[1])) and math.isclose(g, int(exact[2]) / int(exact[3]))


def test_each_picture_is_the_frame_that_the_text_expects():
    source = source_of(next(each for each in all_examples() if each.name == LESSON))
    captions = chosen_slides(Writer(adjust(source.problem, source.settings), PageOptions()).storyboard).values()
    expected = [(" ".join(caption.split()), still) for caption, still in zip(captions, STILLS, strict=True)]
    assert re.findall(r"!\[(.*?)\]\(\.\./gallery/(.*?)\)", TEXT) == expected


def test_the_real_table_is_reduced_and_read_as_stated():
    forbes = weigel_graphic.fit("forbes-1857")
    (centre,), (start, slope) = forbes.fit["reduced_by"].values(), forbes.passes[0]["reading"].values()
    level = forbes.fit["observations_reduced_by"]
    assert f"{centre:g} from each boiling point, and {level:g} from each pressure" in REAL_TABLE
    assert f"gives {start + centre * slope:.2f} there, and the slope b₁ = {slope:.4f}." in REAL_TABLE
