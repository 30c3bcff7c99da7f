"""GeoGebra, which we did not write, carries the construction out with numbers that we did not draw."""

import os
import re
import shutil
import subprocess
import zipfile
from xml.etree import ElementTree

import numpy as np
import pytest
from problems import JORDAN, random_normal_equations

from weigel_graphic import InputError, fit, solve

YEARS = {"year": [1990, 1995, 2000, 2005, 2010, 2020], "level": [12.1, 12.9, 14.2, 14.8, 16.1, 18.3]}


def document_of(solution, folder):
    (path,) = solution.save(folder / "saved.ggb")
    return ElementTree.fromstring(zipfile.ZipFile(path).read("geogebra.xml"))


def free_objects(document):
    made = {each.get("label") for each in document.iter("expression") if re.search("[A-Za-z]", each.get("exp"))}
    made |= {each.get("a0") for each in document.iter("output")}
    return {each.get("label"): each for each in document.iter("element") if each.get("label") not in made}


def answers_in_geogebra(document, folder):
    if not (shutil.which("geogebra") and shutil.which("xvfb-run")):
        assert not os.environ.get("WEIGEL_REQUIRE_BROWSER"), "geogebra and xvfb-run are needed"
        pytest.skip("geogebra or xvfb-run is not installed")
    with zipfile.ZipFile(folder / "changed.ggb", "w") as files:
        files.writestr("geogebra.xml", ElementTree.tostring(document, "utf-8"))
    command = ["xvfb-run", "-a", "geogebra", "--showSplash=false", "--regressionFile=values.txt", "changed.ggb"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True, timeout=200)
    values = (folder / "values.txt").read_text("utf-8", "replace")
    return [float(each) for each in re.findall(r"^Number answer\d = .* == (\S+)$", values, re.MULTILINE)]


SIX = random_normal_equations(6, 6, extra=12)
OTHER_SIX = random_normal_equations(7, 6, extra=12)


@pytest.mark.parametrize(
    ("problem", "matrix", "absolute"),
    [
        # Zeros, other signs, a ratio of exactly 1, and an unknown that is 0.
        (JORDAN, [[4, 0, 4], [0, 5, -3], [4, -3, -9]], [0, -5, 3]),
        ("400x + 10y = 30\n10x + 2y = -3", [[300, -12], [-12, 3]], [0, 7]),
        ("x + 2y - z = 1\n4x - y + 2z = 7\n2x + 3y + 5z = 4", [[2, 1, 0], [-5, 3, 1], [0, -4, 6]], [1, 0, -2]),
        ("0x + y + 2z = 1\nx + z = 2\n2x + y = 3.3", [[0, 2, -1], [2, 0, 3], [-1, 3, 0]], [1, 2, 3]),
        ("x + 0.9999y = 1\n0.9999x + y = 2", [[1, 0.5], [0.5, 2]], [-1, 4]),
        (SIX, *OTHER_SIX),
    ],
    ids=["signs and zeros", "rescaled", "unsymmetric", "no square coefficient", "changed unknowns", "six"],
)
def test_changed_equations_give_their_own_answer(problem, matrix, absolute, tmp_path):
    solution = solve(problem) if isinstance(problem, str) else solve(problem[0], absolute=problem[1])
    document, matrix, absolute = document_of(solution, tmp_path), np.array(matrix, float), np.array(absolute, float)
    for label, element in free_objects(document).items():
        kind, *place = re.fullmatch(r"(coef|term)(\d)(\d)?", label).groups()
        row = int(place[0]) - 1
        element.find("value").set("val", str(matrix[row][int(place[1]) - 1] if kind == "coef" else absolute[row]))
    expected = np.linalg.solve(matrix, np.negative(absolute))
    assert answers_in_geogebra(document, tmp_path) == pytest.approx(expected, abs=1e-6)


def test_a_moved_point_gives_the_new_parabola(tmp_path):
    errors = [1, 2, 1, 1, 0.5, 1]
    document = document_of(fit(YEARS | {"s": errors}, "level ~ year", degree=2, stdev="s"), tmp_path)
    free = free_objects(document)
    assert list(free) == [*(f"Point{number}" for number in range(1, 7)), "weights"]
    free["Point6"].find("coords").attrib.update(x="2015", y="-3")
    years, levels = [*YEARS["year"][:5], 2015], [*YEARS["level"][:5], -3]
    expected = np.polynomial.Polynomial.fit(years, levels, 2, w=1 / np.array(errors)).convert().coef
    assert answers_in_geogebra(document, tmp_path) == pytest.approx(expected, rel=1e-9, abs=1e-6)


def test_a_fit_to_two_columns_with_awkward_titles(tmp_path):
    data = {'u" + 1 + "': [1, 2, 4, 5, 7], "w_1": [3, 1, 4, 1, 5], "$y$ <%v>": [2.0, 3.1, 7.9, 6.2, 12.5]}
    document = document_of(fit(data, '`$y$ <%v>` = a + b*log(`u" + 1 + "`) + c*w_1'), tmp_path)
    u, w, y = data.values()
    expected = np.linalg.lstsq(np.column_stack([np.ones(5), np.log(u), w]), y, rcond=None)[0]
    assert answers_in_geogebra(document, tmp_path) == pytest.approx(expected, abs=1e-6)


def test_it_has_our_names_and_no_answer(tmp_path):
    document = document_of(solve(JORDAN), tmp_path)
    captions = [each.get("val") for each in document.iter("caption")]
    assert captions.index("[aa]") < captions.index("[bb.1]") < captions.index("[cc.2]") < captions.index("x")
    assert not re.search(r"0\.675|1\.167|0\.320", ElementTree.tostring(document, "unicode"))


def test_seven_unknowns_are_refused(tmp_path):
    with pytest.raises(InputError, match="up to 6 unknowns"):
        solve(np.identity(7) + 1, observed=np.ones(7)).save(tmp_path / "x.ggb")
    assert not list(tmp_path.iterdir())
