"""The printed instructions lead to the answer."""

import re
import shlex
from fractions import Fraction

import pytest
from problems import JORDAN_ABSOLUTE, JORDAN_MATRIX, fractions, inverse
from views.worksheet.hand_problems import record_of, weigel, written
from views.worksheet.printed import read_pdf
from views.worksheet.student import Student, instructions, number

JORDAN_ANSWER = dict(zip("xyz", inverse(JORDAN_MATRIX) @ -fractions(JORDAN_ABSOLUTE), strict=True))


def printed_command(printed, values):
    """The command at the end of the worksheet, with the values in place of its dots."""
    words = shlex.split(printed.text[printed.text.index("weigel check") :].partition("In place of")[0])
    return [f"{word[:-2]}={values[word[:-2]]}" if word.endswith("=…") else word for word in words[1:]]


def follow(capsys, file, *options, passes=2):
    """For each pass, the student and the check of their values."""
    status, _, errors = weigel(capsys, "worksheet", file, *options, "--out", "1.pdf")
    assert status == 0, errors
    done = []
    for count in range(1, passes + 1):
        student = Student(read_pdf(f"{count}.pdf"))
        following = ["--out", f"{count + 1}.pdf"] * (count < passes)
        done.append((student, record_of(capsys, *printed_command(student.printed, student.values()), *following)))
    return done


def worst(values, answer):
    return max(abs(value - Fraction(answer[name])) for name, value in values.items())


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_weigels_example_gains_two_digits_a_pass(capsys):
    done = follow(capsys, "jordan", passes=3)
    for (student, _), bound in zip(done, (5e-3, 5e-5, 5e-7), strict=True):
        assert worst(student.values(), JORDAN_ANSWER) < bound
    assert [check["pass"] for _, check in done] == [1, 2, 3]


def test_weigels_own_scales_give_the_lengths_of_his_example(capsys):
    scales = ["--scale", "k=1", "--scale", "l=1", "--scale", "o=10", "--scale", "ω=100"]
    (first, check), (second, _) = follow(capsys, "jordan", *scales)
    assert (check["paper"], check["omega"]) == ("A3", 100)
    assert first.readings == {"x": 67.5, "y": 117, "z": 32}
    assert worst(second.values(), JORDAN_ANSWER) < 2.5e-5


@pytest.mark.parametrize(
    "name",
    [
        "one.txt",
        "six.txt",
        "zeros.txt",
        "unlike.txt",
        "reordered.txt",
        "unsymmetric.txt",
        "negative.txt",
        "letters.txt",
        "constrained.toml",
        "stiffened.toml",
        "morpurgo-3",
    ],
)
def test_two_passes_lead_to_the_answer(capsys, tmp_path, name):
    file = written(tmp_path, name) if "." in name else name
    (first, first_check), (second, second_check) = follow(capsys, file)
    for check in (first_check, second_check):
        # Half a reading step, and labels that stand for points up to 0.15 mm apart.
        assert max(map(abs, check["errors_mm"].values())) < 0.5
        assert not check["hints"]
    assert all(first_check["scales"][scale] == second_check["scales"][scale] for scale in "ko")
    numeric = record_of(capsys, "solve", file)["numeric"]
    answer = (numeric["unknowns"] or {}) | {f"k{at}": value for at, value in enumerate(numeric["correlates"] or (), 1)}
    largest = max(abs(answer[name]) for name in first.values())
    assert worst(first.values(), answer) < 2e-2 * largest
    assert worst(second.values(), answer) < 3e-4 * largest


def test_the_solution_has_the_points_that_the_student_marks(capsys):
    ((student, _),) = follow(capsys, "jordan", passes=1)
    solution = read_pdf("1-solution.pdf")
    for sheet, points in solution.points.items():
        drawn = student.points[sheet]
        assert len(drawn.keys() - points.keys()) <= 1
        for name in drawn.keys() & points.keys():
            assert points[name] == pytest.approx(drawn[name], abs=0.01), name
    listed = re.findall(r"(\d+)\. (\[\S+\]) (\S+)", solution.text)
    assert len(listed) == 7
    for step, name, length in listed:
        sheet, text = instructions(student.printed)[int(step) - 1]
        a = next(point for letter, point in student.points[sheet].items() if letter[0] == "A")
        assert text.endswith(f"mark {name}.")
        assert student.points[sheet][name][0] - a[0] == pytest.approx(number(length), abs=0.06)
