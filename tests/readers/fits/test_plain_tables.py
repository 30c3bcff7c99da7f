"""Tables with one column or no header, the habits of other programs, and numbers that are none."""

import numpy as np
import pytest
from readers.fits.test_data_files import POINTS, points, read
from readers.reading import workbook

from weigel_graphic import InputError, fit


@pytest.mark.parametrize(
    "text",
    [
        "% x y\n1 2.5\n2 3.25\n4 7\n",
        "x y\n1 2.5 # wet\n2 3.25\n4 7\n",
        "x y\n1.0D+00 2.5D+00\n2.0D+00 0.325D+01\n4.0D+00 7.0D+00\n",
        "# x y\n# s m\n1 2.5\n2 3.25\n4 7\n",
        "Spring\n1,2.5\n2,3.25\n4,7\n",
        "3\n1 2.5\n2 3.25\n4 7\n",
        ",0,1\n0,1,2.5\n1,2,3.25\n2,4,7\n",
        "1,2.5,\n2,3.25,\n4,7,\n",
    ],
)
def test_the_points_are_read_without_warnings(text):
    problem = read(text, "y ~ x")
    assert (points(problem), problem.warnings) == (POINTS, ())


@pytest.mark.parametrize("text", ["y\n1.5\n2\n4\n", "y\n1,5\n2\n4\n", "Rods\n\ny\n1.5\n2\n4\n", "1.5\n2\n4\n"])
def test_one_column_gives_its_mean(text):
    assert fit(text, "y = a").unknowns["a"] == pytest.approx(2.5)


def test_workbooks_need_no_header_and_no_second_column(tmp_path):
    (book := tmp_path / "book.xlsx").write_bytes(workbook(POINTS))
    assert points(read(book)) == POINTS
    book.write_bytes(workbook([["y"], [1.5], [2], [4]]))
    assert fit(book, "y = a").unknowns["a"] == pytest.approx(2.5)


def test_a_response_may_be_written_as_a_function():
    assert points(read("x,y\n1,2.5\n2,3.25\n4,7\n", "y(x) = a + b*x")) == POINTS


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("x,y\n", "a header but no rows"),
        ("y\n", "a header but no rows"),
        ("y\n1\n2\n", 'only one; for its mean, give the model "y ~ 1"'),
        ("x,1,2,3,4\ny,2,4,5,9\n", "along two rows"),
        ("town,2019,2020\nA,1,2\nB,2,3\nC,4,4\n", "both words and numbers"),
        ("x,y\n1 s,2 m\n2 s,3 m\n", "units"),
    ],
)
def test_a_refusal_names_its_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        *(
            (f"t,y\n{a},1\n{b},3\n{c},4\n", "dates")
            for a, b, c in [("3/14", "3/21", "4/4"), (20240314, 20240321, 20240404)]
        ),
        ("t,y\n2019/20,1\n2020/21,3\n2021/22,4\n", "dates"),
        *((f"x,y\n1,2\n2,{value}\n4,7\n", "missing value") for value in ("9999", "999.9", "-99", "1e30")),
        ("2019,2020\n1,2\n2,3\n4,7\n", "titles of the columns"),
        ("1,NA\n1,2\n2,3\n4,7\n", "1 row of 4"),
        ("x,y\n1/s,%\n1,2\n2,3\n4,7\n", "row of units"),
    ],
)
def test_a_likelier_reading_is_named(text, words):
    assert [words in each for each in read(text).warnings] == [True]


def test_nines_among_their_like_are_measurements():
    assert read("x,y\n1,950\n2,999\n4,870\n").warnings == ()


def test_degrees_are_named_and_the_advice_mends_them():
    text = "x,y\n0,1\n30,2\n90,3\n"
    assert "write x*pi/180" in fit(text, "y = a + b*sin(x)").warnings[0]
    mended = fit(text, "y = a + b*sin(x*pi/180)")
    assert (mended.unknowns, list(mended.warnings)) == (pytest.approx({"a": 1, "b": 2}), [])


def test_spans_of_time_are_no_numbers():
    columns = {"x": [1, 2, 4], "y": [2.5, 3.25, 7], "t": np.array([1, 2, 4], dtype="timedelta64[s]")}
    assert points(read(columns, "y ~ x")) == POINTS
    with pytest.raises(InputError, match="column 't'"):
        read(columns, "y ~ t")
