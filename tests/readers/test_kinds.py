from fractions import Fraction

import pytest
from readers.reading import JORDAN, JORDAN_ROWS, assert_is_jordan, numbers, read, refusal, rows_of, workbook

from weigel_graphic.base.errors import InputError
from weigel_graphic.readers import KINDS

TRIANGLE = "17.5x - 6.5y - 6.5z = 2.14\n17.5y - 6.5z = 13.96\n20.5z = -5.4\n"
TRIANGLE_TABLE = "x,y,z,absolute\n17.5,-6.5,-6.5,-2.14\n,17.5,-6.5,-13.96\n,,20.5,5.4\n"


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("2x + y = 1; x + 3y = 2", "normal"),
        ("x + 2y = 1; 3x + y = 2", "linear"),
        ("y = 2; x + y = 3", "linear"),
        ("2x + y - z = 8; -3x - y + 2z = -11; -2x + y + 2z = -3", "linear"),
        ("x = 1; x = 2", "observations"),
        ("v1 + v2 + v3 = 10", "conditions"),
    ],
)
def test_the_shape_decides(text, kind):
    problem = read(text)
    assert (problem.kind, problem.warnings) == (kind, ())


@pytest.mark.parametrize(
    ("asked", "kind"),
    [
        ("linear", "linear"),
        ("Normal equations", "normal"),
        ("indirect", "observations"),
        ("observations-with-constraints", "observations"),
        ("condition", "conditions"),
        ("conditions-with-unknowns", "conditions"),
    ],
)
def test_the_caller_decides(asked, kind):
    problem = read(JORDAN, asked)
    assert (problem.kind, rows_of(problem)) == (kind, JORDAN_ROWS)


def test_an_unknown_kind_lists_the_known_ones():
    with pytest.raises(InputError, match=", ".join(KINDS)):
        read(JORDAN, "other")


@pytest.mark.parametrize(
    ("text", "kind", "words"),
    [
        ("x = 1; x = 2", "normal", "2 equations in 1 name"),
        ("x + y = 1", "linear", "as many equations as unknowns"),
        ("x + y = 1", "observations", "at least as many"),
        ("x = 1; x = 2", "conditions", "cannot outnumber"),
        ("x + 2y = 1\n3x + 4y = 2", "normal", "y has 2 in equation 1 (line 1) but x has 3 in equation 2 (line 2)"),
        (TRIANGLE, "normal", "--kind upper-triangle"),
        ("x + 2y = 1\n3x + 4y = 2", "upper-triangle", "equation 2 has x before y"),
        ("kind: linear\nx = 1", "normal", "does not fit"),
        ("x = 1; x = 2\n[ll] = 3", None, "belong to normal equations"),
    ],
)
def test_a_kind_that_does_not_fit_says_why(text, kind, words):
    assert words in refusal(text, kind).cause


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("4x + z = 1; 5y + 2z = 2; x + 2y + 6z = 3", "xyz"),
        ("4c + a = 1; 5b + 2a = 2; c + 2b + 6a = 3", "cba"),
        ("z + 4x = 1; 2z + 5y = 2; 6z + 2y + x = 3", "xyz"),
        ("4c + a = 1; 5b + 2a = 2; 6a + c + 2b = 3", "cba"),
        ("a + 4c = 1; 2a + 5b = 2; c + 6a + 2b = 3", "cba"),
        ("5y + 0x + 2z = 2; x + 2y + 6z = 3; 4x + z = 1", None),
        ("x + 2y + 6z = 3; 4x + 0y + z = 1; 0x + 5y + 2z = 2", "xyz"),
        ("x,y,z,observed\n1,2,6,3\n4,0,1,1\n0,5,2,2", "xyz"),
    ],
)
def test_symmetry_is_found_in_any_natural_order(text, names):
    problem = read(text)
    assert problem.kind == "normal"
    if names is None:
        assert (problem.unknowns, rows_of(problem)) == (tuple("yzx"), numbers("5 2 0 -2; 2 6 1 -3; 0 1 4 -1"))
    else:
        assert (problem.unknowns, rows_of(problem)) == (tuple(names), numbers("4 0 1 -1; 0 5 2 -2; 1 2 6 -3"))


@pytest.mark.parametrize(
    ("text", "pair"),
    [
        (JORDAN.replace("6.5*y", "5.6y"), "z has -6.5 in equation 2 (line 2) but y has -5.6 in equation 3 (line 3)"),
        (JORDAN.replace("-6.5x + ", "6.5x + "), "y has -6.5 in equation 1 (line 1) but x has 6.5 in equation 2"),
        ("17.5x - 6.5y = 1; -5.6x + 17.5y = 2", "y has -6.5"),
        ("9x + 1.001y + 2.001z = 1; x + 9y + 3.001z = 1; 2x + 3y + 9z = 1", "y has 1.001"),
    ],
)
def test_nearly_symmetric_names_the_pair(text, pair):
    problem = read(text)
    (warning,) = problem.warnings
    assert problem.kind == "linear"
    assert pair in warning
    assert read(text, "linear").warnings == ()


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        (TRIANGLE + "+100.34", "upper-triangle"),
        (f"kind: upper triangle\n{TRIANGLE}[ll] = 100.34", None),
        (f"kind: upper-triangle\n{TRIANGLE}[pll] 100.34", "normal"),
        (JORDAN + "100.34", "upper-triangle"),
        (TRIANGLE_TABLE + ",,,100.34", "upper-triangle"),
        (f"kind,upper-triangle,,\n{TRIANGLE_TABLE}[ll],,,100.34", None),
        ("x y z absolute\n17.5 -6.5 -6.5 -2.14\n  17.5 -6.5 -13.96\n    20.5 5.4\n      100.34", "upper-triangle"),
        (f'kind = "upper-triangle"\nll = 100.34\nnormal = """\n{TRIANGLE}"""', None),
        pytest.param(
            workbook(
                [
                    ["kind: upper-triangle"],
                    ["x", "y", "z", "observed"],
                    [17.5, -6.5, -6.5, 2.14],
                    [None, 17.5, -6.5, 13.96],
                    [None, None, 20.5, -5.4],
                    [None, None, None, 100.34],
                ]
            ),
            None,
            id="workbook",
        ),
    ],
)
def test_upper_triangle_with_its_closing_line(content, kind):
    problem = read(content, kind)
    assert_is_jordan(problem)
    assert problem.ll == Fraction("100.34")


def test_upper_triangle_with_zeros_left_out():
    problem = read("4x + z = 1; 5y + 2z = 2; 6z = 3", "upper-triangle")
    assert (problem.unknowns, rows_of(problem)) == (tuple("xyz"), numbers("4 0 1 -1; 0 5 2 -2; 1 2 6 -3"))


def test_a_triangle_is_not_mirrored_unasked():
    problem = read(TRIANGLE)
    assert (problem.kind, rows_of(problem)[2]) == ("linear", [0, 0, 20.5, Fraction("5.4")])
    assert "--kind upper-triangle" in problem.warnings[0]
    assert "--kind upper-triangle" in refusal(TRIANGLE_TABLE).cause


def test_residuals_are_left_minus_right():
    assert rows_of(read("x = 1; 2 = x")) == numbers("1 -1; -1 2")


def test_named_residuals():
    text = "v1 = x + y - 3; x - 1 = v2; v3 + y = 2"
    problem = read(text, "observations")
    assert (problem.unknowns, problem.names) == (("x", "y"), ("v1", "v2", "v3"))
    assert rows_of(problem) == numbers("1 1 -3; 1 0 -1; 0 -1 2")
    assert "--kind observations" in read(text).warnings[0]


@pytest.mark.parametrize(
    "text", ["x = 1\n1e-13 x + y = 1e13", "x + y = 2\n1.0000000000001 x + 1.0000000000003 y = 2.0000000000004"]
)
def test_a_pair_is_not_averaged_where_the_answer_would_feel_it(text):
    assert read(text).kind == "linear"
    assert "the answer feels it" in read(text, "normal").warnings[0]


def test_kind_decides_between_equations_and_a_list():
    assert read("from,to,observed\n1,2,1\n2,3,2\n3,1,3.3", "observations").unknowns == ("from", "to")
