"""`weigel worksheet`: what its pages hold and keep back, and what it refuses."""

import ast
import re
from pathlib import Path

import pytest
from page_checks import text_faults
from problems import JORDAN, JORDAN_ABSOLUTE, JORDAN_MATRIX
from views.worksheet.hand_problems import PROBLEMS, dense, weigel, written
from views.worksheet.printed import read_pdf
from views.worksheet.student import instructions, number

from weigel_graphic.api.sources import load, load_text
from weigel_graphic.base.exact import Exact
from weigel_graphic.base.words import Words
from weigel_graphic.drawing import style
from weigel_graphic.drawing.display import Dot, Layer, Stroke, Text
from weigel_graphic.method.settings import Settings
from weigel_graphic.views import worksheet
from weigel_graphic.views.worksheet.booklet import Booklet
from weigel_graphic.views.worksheet.exercise import Exercise


class LongWords(Words):
    """Every sentence a third longer, as in German."""

    def __call__(self, sentence, /, **values):
        return super().__call__(sentence + " mehr" * (len(re.sub("{.*?}", "", sentence)) // 15), **values)


def exercise_of(text, **settings):
    return Exercise.first(load_text(text).problem, Settings(**settings))


def second_pass(first):
    return first.later(2, Exact.of([float(f"{float(value) * 1.01:.3g}") for value in first.numeric]))


def texts_of(pages):
    return [item.text for page in pages for item in page.items if isinstance(item, Text)]


def test_the_sheets_are_true_to_scale_and_hold_only_the_givens(capsys, tmp_path):
    status, output, _ = weigel(capsys, "worksheet", "jordan", "--out", tmp_path / "w.pdf")
    assert status == 0 and str(tmp_path / "w-solution.pdf") in output
    printed = read_pdf(tmp_path / "w.pdf")
    assert (printed.width, printed.height) == pytest.approx((297, 210), abs=0.01)
    scales = {name: float(value) for name, value in re.findall(r"\b([kol]) = ([\d.]*\d)", output)}
    for row, (letter, index) in enumerate(zip("abc", ("", "₁", "₂"), strict=True)):
        lengths = {f"[{letter}{'abc'[at]}]": float(JORDAN_MATRIX[row][at]) * scales["k"] for at in range(row, 3)}
        lengths[f"[{letter}l]"] = float(JORDAN_ABSOLUTE[row]) * scales["l"]
        points = printed.points[f"«{letter}»"]
        x, y = points["A" + index]
        expected = {name: (x + 10 * length, y) for name, length in lengths.items()}
        expected |= {"A" + index: (x, y), "O" + index: (x, y + 10 * scales["o"])}
        assert points == {name: pytest.approx(point, abs=0.01) for name, point in expected.items()}
        assert len(printed.dots[f"«{letter}»"]) == len(expected)


def test_no_answer_is_printed(capsys, tmp_path):
    weigel(capsys, "worksheet", "jordan", "--out", tmp_path / "w.pdf")
    sheet, solution = (read_pdf(tmp_path / name).text for name in ("w.pdf", "w-solution.pdf"))
    rows = re.findall(r"^[xyz] «.» \+(\S+) \S+ (\S+) (\S+)$", solution, re.MULTILINE)
    answers = [number(cell) for row in rows for cell in row]
    assert [float(row[2]) for row in rows] == pytest.approx([0.675204, 1.167704, 0.320922], abs=1e-5)
    for printed in map(number, re.findall(r"\d+\.\d+", sheet)):
        assert all(abs(printed - answer) > 0.02 * answer for answer in answers), printed


def test_the_steps_do_not_depend_on_the_answer(capsys, tmp_path):
    steps = []
    for text in (JORDAN, JORDAN.replace("- 13.96", "+ 7.5")):
        (tmp_path / "p.txt").write_text(text)
        weigel(capsys, "worksheet", tmp_path / "p.txt", "--out", tmp_path / "w.pdf")
        steps.append(instructions(read_pdf(tmp_path / "w.pdf")))
    assert len(steps[0]) > 30 and steps[0] == steps[1]


def test_no_line_of_a_worksheet_comes_from_the_pass_to_be_drawn():
    first = exercise_of(JORDAN)
    for exercise in (first, second_pass(first)):
        steps = {step.id: step for scene in exercise.scenes for step in (*scene.earlier, *scene.steps)}
        items = [item for page in Booklet(exercise, Words(), ["p"]).worksheet if page.area for item in page.items]
        shown = [steps[item.step] for item in items if isinstance(item, Stroke | Dot) and item.step is not None]
        assert {step.role for step in shown if exercise.number == 1 or step.stage.task == "pass"} <= {
            "origin",
            "base",
            "axis",
            "unit",
            "laid",
        }
        assert any(step.role == "pivot line" for step in shown) == (exercise.number == 2)


@pytest.mark.parametrize(
    ("name", "paper", "say"),
    [
        ("one.txt", None, Words()),
        ("jordan.txt", None, LongWords()),
        ("jordan.txt", "A2", Words("de")),
        ("unsymmetric.txt", "letter", Words()),
        ("conditions.toml", None, LongWords()),
        ("six.txt", None, Words()),
        ("eight.txt", None, Words()),
    ],
)
def test_pages_are_clean_and_everything_stays_on_the_grid(tmp_path, name, paper, say):
    first = Exercise.first(load(written(tmp_path, name)).problem, Settings(paper=paper))
    booklets = [Booklet(exercise, say, [name]) for exercise in (first, second_pass(first))]
    pages = [page for booklet in booklets for page in (*booklet.worksheet, *booklet.solution)]
    assert [fault for page in pages for fault in text_faults(page)] == []
    assert [text for text in texts_of(pages) if text.endswith("…") and not text.endswith("=…")] == []
    assert not any("not lettered" in text for booklet in booklets for text in texts_of(booklet.worksheet))
    for page in (page for page in pages if page.area):
        inner = page.area.grown(-6.9)
        for dot in (item for item in page.items if isinstance(item, Dot) and item.layer == Layer.POINT):
            assert inner.left < dot.x < inner.right and inner.bottom < dot.y < inner.top
    origins = [[page.origin for page in booklet.worksheet if page.area] for booklet in booklets]
    assert origins[0] == origins[1]


def test_chosen_scales_give_long_readings_and_short_factors(tmp_path):
    for name in PROBLEMS:
        exercise = Exercise.first(load(written(tmp_path, name)).problem, Settings())
        assert (
            max(abs(step.value) for scene in exercise.scenes for step in scene.steps if step.role == "reading") > 15
        ), name
        for factor in exercise.factors:
            assert float(f"{float(factor):.3g}") == float(factor), name


def test_the_way_from_correlates_to_corrections_is_printed(capsys, tmp_path):
    (tmp_path / "c.toml").write_text('conditions = ["v1 + v2 - v3 = 6"]\nweights = { v1 = 2 }\n')
    weigel(capsys, "worksheet", tmp_path / "c.toml", "--out", tmp_path / "w.pdf")
    assert "v1 0.5\nv2 1\nv3 −1" in read_pdf(tmp_path / "w.pdf").text
    assert "v1 1.2 1.2\nv2 2.4 2.4\nv3 −2.4 −2.4" in read_pdf(tmp_path / "w-solution.pdf").text


def test_a_title_stays_text(capsys, tmp_path):
    (tmp_path / "t.toml").write_text("title = '<b>{x} $a$ \\n'\nnormal = ['2x = 3']\n")
    assert weigel(capsys, "worksheet", tmp_path / "t.toml", "--out", tmp_path / "w.pdf")[0] == 0
    assert "<b>{x} $a$ \\n" in read_pdf(tmp_path / "w.pdf").text


@pytest.mark.parametrize(
    ("text", "options", "status", "message"),
    [
        (dense(9), [], 2, "9 unknowns are too many to draw by hand: a worksheet takes up to 8"),
        ("x + y = 2\nx + 1.001y = 3\n", [], 2, "the pivot on sheet «b» (for y) is only 0.15 mm long"),
        ("x + y = 2\nx + 1.02y = 3\n", [], 2, "room enough with --paper A"),
        ("x + y = 2\n2x + 2y = 3\n", [], 1, "singular"),
        ("2x + y = 0\nx + 3y = 0\n", [], 2, "nothing to draw"),
        (JORDAN, ["--scale", "k=1", "--scale", "l=1", "--scale", "o=10", "--paper", "A4"], 2, "with --paper A3"),
        (JORDAN, ["--scale", "k=100"], 2, "does not fit"),
        (JORDAN, ["--scale", "k=0.01"], 2, "Without --scale it is drawn on A4"),
        (JORDAN, ["--scale", "l=1e-6"], 2, "a pencil strays by"),
        (JORDAN, ["--scale", "kappa=1"], 2, "no kappa"),
        (JORDAN, ["--scale", "k=0"], 2, "the scale k"),
        (JORDAN, ["--paper", "A9"], 2, "the paper must be"),
        (JORDAN, ["--method", "angles"], 2, "survey networks"),
        (JORDAN, ["--out", "w.docx"], 2, "must end in"),
        (JORDAN, ["--out", "w-solution.pdf"], 2, "two outputs have this name"),
    ],
)
def test_refusals_say_why_and_write_nothing(capsys, tmp_path, monkeypatch, text, options, status, message):
    monkeypatch.chdir(tmp_path)
    Path("p.txt").write_text(text)
    found, output, errors = weigel(capsys, "worksheet", "p.txt", "--out", "w.pdf", *options)
    assert (found, output) == (status, "") and message in errors
    assert [path.name for path in tmp_path.iterdir()] == ["p.txt"]


def test_neither_file_is_written_if_the_solution_cannot_be(capsys, tmp_path):
    (tmp_path / "w-solution.pdf").mkdir()
    assert weigel(capsys, "worksheet", "jordan", "--out", tmp_path / "w.pdf")[0] == 2
    assert not (tmp_path / "w.pdf").exists()


def test_it_asks_where_to_write(capsys):
    status, _, errors = weigel(capsys, "worksheet", "jordan")
    assert status == 2 and "--out" in errors


def test_every_sentence_can_be_extracted_for_translation():
    trees = [ast.parse(path.read_text("utf-8")) for path in Path(worksheet.__file__).parent.glob("*.py")]
    calls = [node for tree in trees for node in ast.walk(tree) if isinstance(node, ast.Call)]
    sentences = [call.args[0] for call in calls if ast.unparse(call.func).split(".")[-1] == "say"]
    assert len(sentences) > 50 and all(isinstance(sentence, ast.Constant) for sentence in sentences)


def test_each_sheet_follows_the_page_of_its_steps(tmp_path):
    for name, say in (("jordan.txt", Words()), ("six.txt", Words("de"))):
        exercise = Exercise.first(load(written(tmp_path, name)).problem, Settings())
        titles = [page.title for page in Booklet(exercise, say, [name]).worksheet]
        sheets = [f"«{letter}»" for letter in "abcdef"[: exercise.system.size]]
        pairs = [(say("Steps for sheet {sheet}", sheet=each), say("Sheet {sheet}", sheet=each)) for each in sheets]
        assert titles[2:] == [title for pair in pairs for title in pair]


def test_the_observations_and_the_equations_carry_the_letters_of_the_steps(capsys, tmp_path):
    weigel(capsys, "worksheet", written(tmp_path, "observations.txt"), "--out", tmp_path / "w.pdf")
    text = read_pdf(tmp_path / "w.pdf").text
    # The normal equations are those of Gauss's Theoria motus, article 184.
    assert "\na 27 6 0 −88\n" in text
    assert "3 p + 2 q − 5 r − 5 = v" in text and "a (p) b (q) c (r) l p" in text


def test_the_table_with_letters_holds_what_is_laid_off(capsys, tmp_path):
    for name in ("reordered.txt", "unlike.txt"):
        output = weigel(capsys, "worksheet", written(tmp_path, name), "--out", tmp_path / "w.pdf")[1]
        printed, k = read_pdf(tmp_path / "w.pdf"), float(re.search(r"k = ([\d.]*\d)", output)[1])
        row, points = re.search(r"^a ([−\d]\S*) (\S+) (\S+) \S+$", printed.text, re.MULTILINE), printed.points["«a»"]
        for letter, cell in zip("abc", row.groups(), strict=True):
            own = re.search(rf"(\S+) units? of \[a{letter}\] (?:is|are) (\S+) mm", printed.text.replace("\n", " "))
            unit = number(own[2]) / number(own[1]) if own else 10 * k
            assert points[f"[a{letter}]"][0] - points["A"][0] == pytest.approx(unit * number(cell), abs=0.2)


def test_a_fit_shows_its_points_and_no_curve():
    exercise = Exercise.first(load("first-lesson").problem, Settings())
    page = Booklet(exercise, Words(), ["p"]).worksheet[0]
    assert {"The points", "week", "height"} <= set(texts_of([page]))
    assert not any(item.pen.colour == style.RED for item in page.items if isinstance(item, Stroke))
