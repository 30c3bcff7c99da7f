from fractions import Fraction

import pytest
from readers.reading import GAUSS_ROWS, diagonal_of, numbers, read, refusal, rows_of, table_of

from weigel_graphic.readers.text.toml_document import line_of

GAUSS = """title = "Gauss – 1809"
observations = ["p - q + 2r = 3", "3p + 2q - 5r = 5", "4p + q + 4r = 21", "-2p + 6q + 6r = 28"]
weights = [1, 1, 1, 0.25]
constraints = ["p + q = 6"]
[functions]
difference = "p - q + 1/2"
[example]
anything = [1, 2]
"""
TWO = 'observations = ["x = 1", "x = 2"]\n'
CONDITIONS = 'conditions = ["v1 + v2 - t + 4 = 0", "v2 + v3 + t - 1 = 0"]\nunknowns = ["t"]\n'


@pytest.mark.parametrize("text", [GAUSS, GAUSS.replace("0.25", '"1/4"'), GAUSS.replace('"p + q = 6"', "“p + q = 6”")])
def test_observations_with_everything(text):
    problem = read(text)
    assert (problem.kind, problem.title[:5], problem.warnings) == ("observations-with-constraints", "Gauss", ())
    assert (rows_of(problem), diagonal_of(problem.weights)) == (GAUSS_ROWS, [1, 1, 1, 0.25])
    assert (table_of(problem.constraints.matrix), problem.constraints.absolute.fractions()) == ([[1, 1, 0]], [-6])
    difference = problem.functions["difference"]
    assert (difference.coefficients.fractions(), difference.constant) == ([1, -1, 0], 0.5)


def test_conditions_with_unknowns():
    problem = read(CONDITIONS + 'weights = { v1 = 2 }\nfunctions = { f = "t + 2v3" }')
    assert (problem.corrections, problem.unknowns) == (("v1", "v2", "v3"), ("t",))
    assert (rows_of(problem), table_of(problem.design)) == (numbers("1 1 0 4; 0 1 1 -1"), [[-1], [1]])
    assert diagonal_of(problem.reciprocal_weights) == [0.5, 1, 1]
    assert problem.functions["f"].coefficients.fractions() == [0, 0, 2, 1]


def test_normal_equations_keep_every_digit_of_ll():
    problem = read('normal = ["2x = 1"]\nll = 0.12345678901234567890123456789012345\ndof = 3')
    assert (problem.ll, problem.dof) == (Fraction("0.12345678901234567890123456789012345"), 3)


@pytest.mark.parametrize(
    ("extra", "weights"),
    [("stdev = 2", [0.25, 0.25]), ("stdev = [1, 0.5]", [1, 4]), ('names = ["a", "b"]\nweights = { b = 3 }', [1, 3])],
)
def test_ways_to_weight(extra, weights):
    assert diagonal_of(read(TWO + extra).weights) == weights


def test_unknowns_sets_the_order_and_functions_follow_it():
    problem = read('normal = ["2x + y = 1", "x + 3y = 2"]\nunknowns = ["y", "x"]\nfunctions = { f = "x" }')
    assert (problem.unknowns, rows_of(problem)) == (("y", "x"), numbers("3 1 -2; 1 2 -1"))
    assert problem.functions["f"].coefficients.fractions() == [0, 1]


def test_a_name_that_only_a_constraint_uses_is_reported():
    problem = read(TWO + 'constraints = ["s = 2x"]')
    assert (problem.unknowns, table_of(problem.constraints.matrix)) == (("x", "s"), [[-2, 1]])
    assert "only the constraints use s" in problem.warnings[0]


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        (TWO + "wieghts = [1, 2]", 2, "did you mean 'weights'"),
        ('title = "t"\n[[pionts]]\nid = "A"', 2, "did you mean 'points'"),
        ('title = "t"', None, "no equations"),
        (TWO + 'normal = ["x = 1"]', 2, "one kind of equations"),
        ("normal = [[1, 2], [2, 1]]", 1, "list of texts"),
        ('observations = [\n "x = 1",\n "x = 1",\n # remark\n "x*x = 1",\n]', 5, "not linear"),
        ('\nobservations = """\nx = 1\n\nx² = 1\n"""', 5, "not linear"),
        (TWO + "weights = [1, 0,25]", 2, "weights, item 2: a weight must be positive"),
        (TWO + "weights = [1]", 2, "each of 2 observations, not 1"),
        (TWO + "weights = [1, nan]", 2, "not a finite number"),
        (TWO + "weights = [1, true]", 2, "not a number"),
        (TWO + "weights = [1, 1/4]", 2, "fractions"),
        (TWO + "weights = 1\nstdev = 1", 3, "keep one"),
        (TWO + "weights = { x = 1 }", 2, "as a list"),
        (TWO + 'names = ["a"]', 2, "each of the 2"),
        (TWO + 'constraints = ["1 = 1"]', 2, "no unknown"),
        (TWO + '[functions]\nf = "x"\nweights = [1, 2]', 4, "move it above"),
        (TWO + '[functions]\nf = "x"\nx = "y"', 4, "function 'x': 'y' is not one of x"),
        (TWO + '[functions]\nf = "x"\nf = "2x"', 4, "repeated"),
        (TWO + 'kind = "normal"', 2, "does not fit"),
        ('normal = ["x = 1"]\nweights = [2]', 2, "weights belong to"),
        ('normal = ["x = 1"]\nconstraints = ["x = 1"]', 2, "constraints belong to"),
        ('normal = ["x = 1"]\nll = 100,34', 2, "decimal point"),
        (CONDITIONS + "weights = { t = 2 }", 3, "not one of the corrections"),
        (CONDITIONS.replace('["t"]', '["s"]'), 2, "'s' is not one of"),
        (CONDITIONS.replace('["t"]', '["t", "t"]'), 2, "repeated"),
        ('conditions = ["v1 + v3 = 1", "v2 + v3 = 1"]\nweights = [1, 2, 3]', 2, "name each weight"),
    ],
)
def test_bad_problem_files_name_the_line(text, line, words):
    error = refusal(text)
    assert words in error.cause
    assert error.line == line


def test_lines_of_keys():
    text = '# a = 1\nab = 2\n  a = 3\n"b c" = { d = 1, e = 2 }\n[f]\n[[g.h]]\ni.j = 1'
    assert [line_of(text, key) for key in ("a", "b c", "e", "f", "g", "h", "j", "k")] == [3, 4, 4, 5, 6, 6, 7, None]
