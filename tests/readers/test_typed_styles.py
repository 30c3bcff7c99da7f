"""Equations as books, homework and LaTeX write them, and the slips that people make in them."""

import pytest
from readers.reading import numbers, read, refusal, rows_of

FIRST, SECOND = "2x + 3y = 5", "x - y = 1"
ROWS = numbers("2 3 -5; 1 -1 -1")
MARKS = [("1", "2"), ("i", "ii"), ("I", "II"), ("a", "b"), ("A", "B"), ("1a", "1b"), ("2.1", "2.2"), ("7", "8")]
STYLES = [
    *("({m}) {e}", "{m}) {e}", "{m}){e}", "[{m}] {e}", "({m}).  {e}", "{m} : {e}", "({m}): {e}", "* {e} ({m})"),
    *("Eq. {m}: {e}", "Eq. ({m}) {e}", "Equation {m} {e}", "Gl. {m}   {e}", "(eq {m}) {e}"),
    *("{e} ({m})", "{e}\t({m}).", "{e},  ({m})", "{e} [{m}]", "{e} ...({m})", "{e}.....({m})", "{e} … ({m})"),
    *("{e} ---({m})", "{e} --> ({m})", "{e} → ({m})", "{e} —— ({m})", "{e} . . . ({m})", "{e} _____ ({m})"),
    *("{e} (Eq. {m})", "{e} ... eqn {m}", "{e} | {m}", "{e} ----- {m}", "{e} \\tag{{{m}}}", "{e} -- ({m})"),
]


def assert_is_the_pair(text):
    problem = read(text)
    assert (rows_of(problem), problem.warnings) == (ROWS, ()), text


@pytest.mark.parametrize("style", STYLES)
def test_labels(style):
    for first, second in MARKS:
        assert_is_the_pair(f"{style.format(m=first, e=FIRST)}\n{style.format(m=second, e=SECOND)}")


@pytest.mark.parametrize(
    "text",
    [
        f"I. {FIRST}\nII. {SECOND}",
        f"I   {FIRST}\nII  {SECOND}",
        f"1  {FIRST}\n2  {SECOND}",
        f"{FIRST}  I\n{SECOND}  II",
        f"{FIRST} eq1\n{SECOND} eq2",
        f"{FIRST} （1）\n{SECOND} （2）",
        f"{FIRST} ( α )\n{SECOND} ( β )",
        f"(Ⅰ) {FIRST}\n(Ⅱ) {SECOND}",
        f"E1. {FIRST}\nE2. {SECOND}",
        f"{FIRST} ...1)\n{SECOND} : (2)",
        "2x+3y=5,1x-y=1",
        f"① {FIRST}\n② {SECOND}",
        f"{FIRST} ①\n{SECOND} ②",
        f"{FIRST} (*)\n{SECOND} (**)",
        f"{FIRST} (1)\n{SECOND}",
        f"{FIRST}\n{SECOND} (ii)",
        f"{FIRST} (3)\n{SECOND} (7)",
        f"{FIRST} (E1)\n{SECOND} (E2)",
        f"{FIRST} (1')\n{SECOND} (2')",
        f'linear = ["{FIRST} (i)", "{SECOND} (ii)"]',
        *(FIRST + parting + SECOND for parting in (", ", ",", " and ", ", and ", " und ", "\t", "    ", " ∧ ")),
        f"{FIRST} (1), {SECOND} (2)",
        f"{FIRST} (1) {SECOND} (2)",
        f"(1) {FIRST}  (2) {SECOND}",
        f"{{{FIRST}, {SECOND}}}",
        f"⎧ {FIRST}\n⎩ {SECOND}",
        f"| {FIRST} |\n| {SECOND} |",
        "2*x + 3*y == 5, x - y == 1",
        "\\begin{align*}\n2x_{1} + 3x_{2} &= 5 \\label{a} \\\\[2pt] % one\nx_1 - x_2 &= 1 \\nonumber\n\\end{align*}",
        "\\[\n\\left\\{\n\\begin{array}{rcrcl}\n2x &+& 3y &=& 5,\\\\\nx &-& y &=& 1.\n\\end{array}\n\\right.\n\\]",
        r"$$\begin{cases} 2\alpha + 3\,\beta = 5 \\ \alpha - \beta = 1 \end{cases}$$",
        r"\frac{4}{2}x + \dfrac{6y}{2} = 0{,}5 \cdot 10^{1} \quad \text{and} \quad \frac22 x - y = 1",
        r"2\left(\hat{x} + \Delta y\right) + \Delta y = 5, \qquad \hat x - \Delta y = 1",
        r"2x_{\text{a}} + 3x_{n+1} &= 5 & x_a - x_{n+1} &= 1",
        f"- ${FIRST}$\n- ${SECOND}$",
        f"\\({FIRST}\\) and \\({SECOND}\\)",
        f"\\systeme{{{FIRST}, {SECOND}}}",
        f"{FIRST} \\quad (1) \\\\ {SECOND} \\quad \\cdots (2)",
        "linear = ['2x_{1} + 3x_{2} = 5', 'x_{1} - x_{2} = 1']",
    ],
)
def test_other_layouts(text):
    assert_is_the_pair(text)


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("(1)x + (2)y = 3\n(2)x + (5)y = 1", "1 2 -3; 2 5 -1"),
        ("1 x + 3 y = 3\n2 x - y = 1", "1 3 -3; 2 -1 -1"),
        ("x + y = 3 - (2)\nx - y = (1)", "1 1 -1; 1 -1 -1"),
        ("x + 1 = 2 (y)\ny - 1 = 3 (x)", "1 -2 1; -3 1 -1"),
        ("x + y = 3 --1\nx - y = 1 --2", "1 1 -4; 1 -1 -3"),
        ("x = 1,5, y = 2,5", "1 0 -1.5; 0 1 -2.5"),
        ("2x +-3y = 5\nx + -1 = y", "2 -3 -5; 1 -1 -1"),
        ("I + V = 3\nI - V = 1", "1 1 -3; 1 -1 -1"),
        ("l1 + l2 + 2l3 = 4", "1 1 2 -4"),
        ("a + b + c = 6\na - b = 1", "1 1 1 -6; 1 -1 0 -1"),
    ],
)
def test_arithmetic_stays_arithmetic(text, rows):
    problem = read(text)
    assert (rows_of(problem), problem.warnings) == (numbers(rows), ())


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f"{FIRST} -(1)\n{SECOND} -(2)", "taken as the labels"),
        ("a + b = 3 (a)\na - b = 1 (b)", "taken as the labels"),
        (f"- {FIRST}\n- {SECOND}", "marks a list"),
        ("1  x + 3y = 3\n2  x - y = 1", "if they are labels"),
        ("a = 48-12-30\na = 48-12-34.5", "line 1: '48-12-30' looks like an angle"),
        (f"1 - {FIRST}\n2 - {SECOND}", "if they are labels"),
        ("a = 48 - 12 - 30", "angle"),
        ("a = 48-12\na = 48-14", "angle"),
        ("a = 48d12m30s", "angle"),
        ("a = 48º", "angle"),
        ("t = 2024-03-14", "date"),
        ("x = 1\nx = 10.0+-0.2", "line 2: '10.0+-0.2'"),
        ("x = 10.0 +- 0.2 V", "'10.0 +- 0.2'"),
        *((f"2a + b = 18 {unit}\na - b = 6{unit}", f"'{unit}' was taken") for unit in ("V", "kN", "mA", "Ω", "apples")),
        ("a + b = 5 s\na - b = 1", "as a unit does"),
        (f"{FIRST} (given)\n{SECOND}", "'given'"),
        ("a = 5 (V)\nb = 6 (V)", "as a unit does"),
        ("a + 2 V = 5 V\nb - a = 1 V", "as a unit does"),
        *((f"2x + y = {slip}\nx - y = 2", f"'{slip}' has a letter") for slip in ("1O", "l2", "1l", "1.O5", "I0", "O")),
        ("1Ox + y = 1\nx - y = 2", "'1Ox' has a letter"),
        ("x + y = 1\nx - y = 2O\n2x + y = 3", "'2O' has a letter"),
        ("2x + y = 1S\nx - y = 2", "'1S'"),
        ("2x + u = 5\nx - y = 2", "'u' stands only here"),
        ("2x3y = 5\nx - y = 2", "'x3y' stands only here"),
        ("x1 + x2 = 5\nxl - x2 = 2", "look alike"),
        ("x1 + x2 = 5\nx_1 - x2 = 2", "look alike"),
        ("width + depth = 5\nwidth - depth = 1\nwidht = 3", "look alike"),
        (r"x + y = 2\pi + 1; x = 1; y = 2", "3.14159"),
    ],
)
def test_a_likelier_reading_is_named(text, words):
    assert words in "\n".join(read(text).warnings)


@pytest.mark.parametrize(
    ("value", "words"),
    [
        *((angle, "angle") for angle in ("48°12'30\"", "48° 12′ 30″", "48:12:30", "48 12 30", "48.12.30", "48^\\circ")),
        *((value, "uncertainty") for value in ("10 ± 0.2", "10 +/- 0.2", "10 \\pm 0.2", "10.23(4)")),
        *((value, "unit") for value in ("5 m/s", "5 m²", "20 °C", "5 %", "5 €", "5 N m")),
        ("14.03.2024", "date"),
        ("\\int y", "LaTeX command"),
        ("\\begin{pmatrix} 1 \\end{pmatrix}", "matrix"),
        ("|y|", "'|' is not expected"),
    ],
)
def test_a_refusal_names_what_it_found(value, words):
    error = refusal(f"y = 1\nx = {value}")
    assert (words in error.cause, error.line) == (True, 2), error


def test_a_stated_kind_is_not_doubted():
    assert read("a + b + t = 6\na - b = 1", "conditions").warnings == ()


@pytest.mark.parametrize("text", ["(1)a + b = 3\n(2)a + b = 4", "1.a + b = 3\n2.a + b = 4"])
def test_attached_numbers_stay_factors_and_are_named(text):
    problem = read(text)
    assert rows_of(problem) == numbers("1 1 -3; 2 1 -4")
    assert ["if they are labels" in each for each in problem.warnings] == [True]


@pytest.mark.parametrize(
    "text",
    [
        "(1)2x+3y=5\n(2)x-y=1",
        "1. 2x+3y=5\n2.x-y=1",
        f"{FIRST} - - - (1)\n{SECOND} - - - (2)",
        f"{FIRST} --> 1\n{SECOND} --> 2",
    ],
)
def test_one_sure_label_settles_the_others(text):
    assert_is_the_pair(text)


@pytest.mark.parametrize(
    ("text", "words"),
    [("18 V = 10a + 4b\n16 V = 4a + 6b", "as a unit does"), (f"– {FIRST}\n– {SECOND}", "marks a list")],
)
def test_units_on_the_left_and_dashes_as_bullets_are_named(text, words):
    assert words in read(text).warnings[0]
