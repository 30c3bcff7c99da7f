from fractions import Fraction

import pytest
from readers.reading import JORDAN, assert_is_jordan, numbers, read, refusal, rows_of

from weigel_graphic.base.errors import InputError
from weigel_graphic.readers import parse_number


@pytest.mark.parametrize(
    "text",
    [
        JORDAN,
        "# Jordan, 1,234\n\n" + JORDAN.replace("\n", "  # remark = 1\n"),
        JORDAN.replace("-", "−").replace(" ", "\xa0"),
        JORDAN.replace("-", "–").replace("x", "𝑥").replace("=", "＝"),
        JORDAN.replace(".", "·"),
        JORDAN.replace(".", ","),
        JORDAN.replace("x", "·x").replace("*", " × "),
        JORDAN.replace(" ", "\t"),
        JORDAN.replace("\n", "; "),
        JORDAN.replace("\n", ",\n"),
        JORDAN.replace("5", "\u200b5\u2060"),
        f"```text\n{JORDAN}```\n",
        "".join(f'"{line}"\n' for line in JORDAN.splitlines()),
        "".join(f"({number}) {line}\n" for number, line in enumerate(JORDAN.splitlines(), 2)),
        "".join(f"{number}. {line}\n" for number, line in enumerate(JORDAN.splitlines(), 1)),
        "".join(f"{line}   ({number})\n" for number, line in enumerate(JORDAN.splitlines(), 7)),
    ],
)
def test_spellings_of_jordans_equations(text):
    assert_is_jordan(read(text))


@pytest.mark.parametrize(
    ("equation", "row"),
    [
        ("x = 3", "1 -3"),
        ("3 = x", "-1 3"),
        ("x + 1 = 3x - 0.5", "-2 1.5"),
        ("x + x + -3x = 0", "-1 0"),
        ("1/4x = 1/3", "1/4 -1/3"),
        ("x/4 = ½", "1/4 -1/2"),
        ("2(x - 3) = -(x + 1)/2", "2.5 -5.5"),
        ("(1/3)x = (-2)", "1/3 2"),
        ("2e-3x = 1E+2", "0.002 -100"),
        ("2·10⁻³x = 1·5×10^2", "0.002 -150"),
        ("-2^2 x = 2**-1", "-4 -0.5"),
        (".5x = 1'234.5", "0.5 -1234.5"),
        ("x = 1\u202f234,5", "1 -1234.5"),
        ("1,234x = 0,5", "1.234 -0.5"),
        ("1.234x = 1.234.567,5", "1234 -1234567.5"),
        ("1,234x = 1,234.5", "1234 -1234.5"),
        ("1.234x = 5", "1.234 -5"),
    ],
)
def test_terms(equation, row):
    problem = read(equation)
    assert (rows_of(problem), problem.warnings) == (numbers(row), ())


def test_a_hundred_digits_stay_exact():
    long = "230843528." + "9918046540" * 10
    assert rows_of(read(f"-{long}x + 1 = {long}")) == [[-Fraction(long), 1 - Fraction(long)]]


def test_e_is_an_exponent_only_when_joined_to_its_digits():
    problem = read("2e - 3 = 0")
    assert (problem.unknowns, rows_of(problem)) == (("e",), [[2, -3]])


def test_names_keep_their_first_spelling():
    problem = read("δx + x₁ + Höhe + a' = 1\nx1 - Ho\u0308he + a′ + δx = 2")
    assert problem.corrections == ("δx", "x₁", "Höhe", "a'")
    assert rows_of(problem) == numbers("1 1 1 1 -1; 1 1 -1 1 -2")


def test_settings_and_labels():
    problem = read(f"Title: Jordan; 1888\n{JORDAN}[ll] = 100.34\ndof: 4")
    assert (problem.title, problem.ll, problem.dof) == ("Jordan; 1888", Fraction("100.34"), 4)
    assert read("A-B: x = 1\nx = 2\nthird try: x = 3").names == ("A-B", "2", "third try")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("0.5x = 1,234", "1,234 was read as 1234"),
        ("2e-3 + d = 0\ne + d = 1", "'2e-3' was read as one number"),
        ("2e1 + e2 = 0\ne1 + e2 = 1", "put * before e1"),
        ("X + y = 1\nx - y = 2", "'X' and 'x' look alike"),
        ("х + y = 1\nx - y = 2", "look alike"),
        ("xy + x = 1\nx - y = 2", "not as x times y"),
        ("a: x = 1\na: x = 2", "repeated: 'a'"),
    ],
)
def test_doubtful_readings_are_reported(text, words):
    (warning,) = read(text).warnings
    assert words in warning


@pytest.mark.parametrize(
    ("line", "words"),
    [
        *((f"{term} = 1", "not linear") for term in ("x*y", "x y", "x^2", "x²", "sin(x)", "1/x", "(x+1)(y+1)", "2^x")),
        ("sqrt(2)x = 1", "cannot be worked out"),
        ("x + y", "no '='"),
        ("x = y = 1", "more than one '='"),
        ("x <= 1", "inequality"),
        ("x + y =", "empty"),
        ("x + = 1", "missing"),
        ("(x + y = 1", "not closed"),
        ("x = 3 (2)", "sign is missing"),
        ("x = 1 234", "sign is missing"),
        ("(2) x = 3", "equation's number"),
        ("x + y:2 = 3", "':' is not expected"),
        ("x = \xad5", "'\\xad' is not expected"),
        ("x = \x025", "'\\x02' is not expected"),
        ("x = 1/0", "division by zero"),
        ("x = NaN", "not a finite number"),
        ("2 = 2", "no unknown"),
        ("x = 1,234", "may mean 1.234 or 1234"),
        ("0,5x = 1.234", "may mean 1.234 or 1234"),
        ("x = 1.2.3", "not a number"),
        ("kind: nomral", "did you mean 'normal'"),
        ("dof: 1.5", "cannot be 1.5"),
        ("[ll] = -1", "sum of squares"),
    ],
)
def test_bad_lines_are_named(line, words):
    error = refusal(f"x + y = 1\n\n{line}\nx - y = 2\n")
    assert error.line == 3
    assert words in error.cause


@pytest.mark.parametrize(
    ("text", "value"), [("0.68", "0.68"), ("0,5", "0.5"), (" −1/4 ", "-0.25"), ("2e-3", "0.002"), ("17·50", "17.5")]
)
def test_single_numbers(text, value):
    assert parse_number(text) == Fraction(value)


@pytest.mark.parametrize("text", ["", "x", "1,234", "nan", "inf", "1-2", "1/0", "1e999999999", "1_0"])
def test_bad_single_numbers(text):
    with pytest.raises(InputError):
        parse_number(text)
