"""The same points, as people and programs save them."""

import io

import pandas as pd
import pytest

from weigel_graphic import InputError
from weigel_graphic.api.sources import load_fit, load_text
from weigel_graphic.readers.fits.options import FitOptions

POINTS = [(1, 2.5), (2, 3.25), (4, 7)]
NIST = """NIST/ITL StRD
Dataset Name:  Own (Own.dat)
Data:          1 Response Variable (y)
               y = B0 + B1*x + e
     Parameter    Estimate    Deviation
        B0        0.625       0.5
        B1        1.5         0.1E-01

Data:   y     x
      2.5     1
     3.25     2
       7.     4
"""


def read(data, model=None, **options):
    data = io.BytesIO(data.encode()) if isinstance(data, str) else data
    return load_fit(data, FitOptions(model, **options)).problem


def points(problem):
    return list(zip(problem.design.floats()[:, 1], -problem.absolute.floats(), strict=True))


@pytest.mark.parametrize(
    "data",
    [
        "x,y\n1,2.5\n2,3.25\n4,7\n",
        '"","x","y"\n"1",1,2.5\n"2",2,3.25\n"7",4,7\n',
        '"x" "y"\n"a b" 1 2.5\n"c" 2 3.25\n"d" 4 7\n',
        "x y\nA 1 2.5\nB 2 3.25\nC 4 7\n",
        ",x,y\n0,1,2.5\n1,2,3.25\n5,4,7\n",
        "rownames,x,y\n1,1,2.5\n2,2,3.25\n3,4,7\n",
        "site,x,remark,y\nA,1,,2.5\nB,2,wet,3.25\nC,4,,7\n",
        "Na,K\n1,2.5\n2,3.25\n4,7\n",
        "Zeit;Höhe\n1;2,5\n2;3,25\n4;7\n",
        "t (s)  h (m)\n1  2.5\n2  3.25\n4  7\n",
        "# t h\n1 2.5\n2 3.25\n4 7\n",
        "1 2,5\n2 3,25\n4 7\n",
        "1,2.5\n2,3.25\n4,7\n",
        "[data]\nx = [1, 2, 4]\ny = [2.5, '13/4', 7]\n",
        NIST,
        {"x": [1, 2, 4], "y": (2.5, "3.25", 7)},
        pd.DataFrame({"y": [2.5, 3.25, 7]}, index=pd.Index([1, 2, 4], name="year")),
    ],
)
def test_the_points_are_read_without_warnings(data):
    problem = read(data)
    assert (points(problem), problem.warnings) == (POINTS, ())


@pytest.mark.parametrize("gap", ["", "NA", "NaN", "#N/A", "."])
def test_rows_with_gaps_are_left_out_and_counted_even_at_the_top(gap):
    problem = read(f"site,x,y,z\nA,{gap},{gap},{gap}\nB,1,2.5,{gap}\nC,{gap},9,1\nD,2,3.25,1\nE,4,7,1\n", "y ~ x")
    assert (points(problem), problem.names) == (POINTS, ("B", "D", "E"))
    assert problem.warnings == ("2 rows of 5 were left out for missing values in x, y (line 2, 4)",)


def test_gaps_in_a_frame():
    frame = pd.DataFrame({"x": pd.array([1, None, 2, 3, 4], dtype="Int64"), "y": [2.5, 1, 3.25, None, 7]})
    problem = read(frame)
    assert (points(problem), problem.names) == (POINTS, ("1", "3", "5"))
    assert "2 rows of 5" in problem.warnings[0]


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("y,x\n1,2\n2,3\n4,7\n", '"y ~ x"'),
        ("level,year\n1,1990\n2,1991\n4,1995\n", '"level ~ year"'),
        ("t,h\ns,m\n1,2\n2,3\n4,7\n", "row of units"),
        ("site,x,y\nA,1,2\nB,2,3\nC,4,7\nTotal,7,12\n", "total"),
        ("x,y\n1,2\n2,-999\n4,7\n", "missing value"),
    ],
)
def test_a_likelier_reading_is_named(text, warning):
    assert [warning in each for each in read(text).warnings] == [True]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x,y,sigma\n1,2,1\n2,3,1\n", "3 columns of numbers.*--stdev sigma"),
        ("day,y\n2024-01-01,2\n2024-01-02,3\n", "only 'y' holds numbers"),
        ("x,y\n1,2\n2,3o\n3,4\n", "line 3: column 'y'"),
        ("x,y\n1,2\n2,3,5\n3,4\n", "line 3.*decimal comma"),
        ("x y\n1 2\n2\n3 4\n", "line 3.*write NA"),
        ("x,y\n1,2\n2,inf\n3,4\n", "line 3.*not a finite"),
        ("x + y = 3\nx - y = 1\n", "weigel solve"),
        ("[data]\nx = [1, 2]\ny = [1]\n", "'y' has 1 values"),
    ],
)
def test_bad_tables(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_weights_come_only_from_the_column_that_is_named():
    text = "x,y,weight\n1,2,2\n2,3,4\n4,7,0.5\n"
    assert read(text, "y ~ x").weights.entry_floats.tolist() == [1, 1, 1]
    assert read(text, weight="weight").weights.entry_floats.tolist() == [2, 4, 0.5]
    assert read(text, stdev="weight").weights.entry_floats.tolist() == [0.25, 0.0625, 4]
    with pytest.raises(InputError, match="line 4: column 'weight': a weight must be positive"):
        read(text.replace("0.5", "0"), weight="weight")


def test_a_problem_file_holds_a_fit():
    text = 'model = "y = a + b*x"\nstdev = "s"\n[data]\nx = [1, 2, 3, 4]\ny = [2.5, 3.25, nan, 7]\ns = [1, 2, 1, 1]\n'
    problem = load_text(text).problem
    assert (points(problem), problem.unknowns) == (POINTS, ("a", "b"))
    assert problem.weights.entry_floats.tolist() == [1, 0.25, 1]
