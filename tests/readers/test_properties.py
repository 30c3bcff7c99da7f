from decimal import Decimal
from fractions import Fraction

from hypothesis import given, settings
from hypothesis import strategies as st
from readers.reading import JORDAN, JORDAN_TABLE, read, rows_of, workbook

from weigel_graphic.base.errors import InputError
from weigel_graphic.readers import KINDS, read_bytes, read_text
from weigel_graphic.readers.tables.python_arrays import problem_from_arrays

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=150)

SAMPLES = [
    f"title: Jordan\n{JORDAN}[ll] = 100.34\n",
    f"kind: normal\n{JORDAN_TABLE}",
    "name;x;y;observed;stdev\na;1;0;1,5;2\nb;0;1;2;1\nc;1;1;3;1/2\n",
    'observations = ["x = 1", "x + y = 2"]\nweights = [1, 2]\nconstraints = ["y = 1"]\n[functions]\nf = "x - y"\n',
    'conditions = ["v1 + v2 - t = 4", "v2 + t = 1"]\nunknowns = ["t"]\nweights = { v1 = 2 }\n',
]
PIECES = st.sampled_from(
    [
        *"xyev019 \t\n,;|.:=+-*/^()[]{}\"'#·−²₁½\x1b\\",
        *("1,234", "1e9", "nan", "observed", "weight", "name", "[ll]", "empty: 0", "kind: upper", "dof", "true"),
    ]
)
KIND = st.sampled_from([None, None, *KINDS])
SOURCE = st.sampled_from(["input", "input.csv", "input.toml"])
DECIMALS = st.builds(
    lambda digits, power: Decimal(f"{digits}e{power}"), st.integers(-(10**40), 10**40), st.integers(-50, 5)
)


@st.composite
def damaged_samples(draw):
    text = draw(st.sampled_from(SAMPLES))
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(text)))
        text = text[:start] + "".join(draw(st.lists(PIECES, max_size=2))) + text[start + draw(st.integers(0, 6)) :]
    return text


def assert_problem_or_clear_error(reader, content, source, kind):
    try:
        problem = reader(content, source, kind)
    except InputError as error:
        assert error.source == source
        assert error.cause
        assert str(error).replace("\n", "").isprintable()
    else:
        assert len(rows_of(problem)) > 0
        assert "".join([problem.title, *problem.unknowns, *problem.functions, *problem.warnings]).isprintable()


@settings(seeded, max_examples=800)
@given(st.one_of(damaged_samples(), st.lists(PIECES).map("".join), st.text(st.characters())), SOURCE, KIND)
def test_any_text_gives_a_problem_or_a_clear_error(text, source, kind):
    assert_problem_or_clear_error(read_text, text, source, kind)


@seeded
@given(st.sampled_from([b"", b"\xff\xfe", b"\xef\xbb\xbf", b"PK\x03\x04", b"<a", b"x = 1"]), st.binary(), SOURCE)
def test_any_bytes_give_a_problem_or_a_clear_error(start, rest, source):
    assert_problem_or_clear_error(read_bytes, start + rest, source, None)


@settings(seeded, max_examples=40)
@given(st.lists(st.lists(st.sampled_from([None, 0, 1, -2.5, True, "x", "1,5", "=A1", "[ll]"]), max_size=4)), KIND)
def test_any_sheet_gives_a_problem_or_a_clear_error(rows, kind):
    assert_problem_or_clear_error(read_bytes, workbook([["x", "y", "observed"], *rows]), "input", kind)


@settings(seeded, max_examples=60)
@given(st.lists(st.tuples(DECIMALS, DECIMALS, DECIMALS), min_size=3, max_size=5), st.sampled_from("fe"))
def test_every_format_gives_the_same_exact_numbers(rows, style):
    written = [[format(number, f"+{style}") for number in row] for row in rows]
    plain = [f"{a}x {b}y {c} = 0" for a, b, c in written]
    contents = [
        "\n".join(plain),
        "\n".join(f"({a})*x + ({c}) = -({b}y)" for a, b, c in written),
        f"observations = {plain}",
        "x,y,absolute\n" + "\n".join(map(",".join, written)),
        "x;y;absolute\n" + "\n".join(map(";".join, written)).replace(".", ","),
    ]
    problems = [*map(read, contents), problem_from_arrays([row[:2] for row in rows], [row[2] for row in rows])]
    for problem in problems:
        assert rows_of(problem) == [[Fraction(number) for number in row] for row in rows]


@settings(seeded, max_examples=60)
@given(st.permutations("abcdef"), st.randoms(use_true_random=False))
def test_sparse_normal_equations_are_recognised_however_their_terms_are_ordered(names, random):
    size = len(names)
    upper = {(i, j): random.choice([0, 0, -2, 1, 3]) if i < j else 20 for i in range(size) for j in range(i, size)}
    matrix = [[upper[min(i, j), max(i, j)] for j in range(size)] for i in range(size)]
    lines = []
    for number, row in enumerate(matrix):
        terms = [f"{value:+}{name}" for value, name in zip(row, names, strict=True) if value]
        lines.append(f"{' '.join(random.sample(terms, len(terms)))} = {number}")
    problem = read("\n".join(lines))
    order = [names.index(name) for name in problem.unknowns]
    assert problem.kind == "normal"
    assert sorted(rows_of(problem)) == sorted([*(row[j] for j in order), -i] for i, row in enumerate(matrix))
