"""--columns and --lines, and the commands that messages suggest."""

import json
import re
import shlex

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from readers.fits.test_data_files import NIST
from readers.reading import read, workbook

from weigel_graphic import InputError, fit, solve
from weigel_graphic.readers.tables.finding import table_in_text
from weigel_graphic.readers.tables.table import TableOptions

# On the line 1 + 2 t.
ROWS = "1,3\n2,5\n4,9\n5,11\n"
LINE = pytest.approx({"b0": 1, "b1": 2})
EQUATIONS, ANSWER = "1,0,1\n0,1,2\n1,1,3.3\n", pytest.approx({"x": 1.1, "y": 2.1})
BESIDE = "Points,4,,1,3,\nInterval,0.5,,2,5,\nSource,CH2,,4,9,\n,,,5,11,\n"


@pytest.fixture
def run(weigel, tmp_path):
    """Saves the text, if there is any, as "my data.csv". Gives the status, the output and the messages."""

    def run(command, text=None):
        if text is not None:
            (tmp_path / "my data.csv").write_text(text)
        done = weigel(*shlex.split(command.replace("FILE", "'my data.csv'")))
        return done.status, done.out, done.err

    return run


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (ROWS, {"columns": "t,U"}),
        ("Zeit,Spannung\n" + ROWS, {"columns": ["t", "U"]}),
        ("Trial one\n\ntime,voltage\n" + ROWS, {"columns": "t, U"}),
        ("# U t\n" + ROWS.replace(",", " "), {"columns": "t,U"}),
        ("4\n" + ROWS.replace(",", " "), {"columns": "t,U"}),
        (BESIDE, {"columns": ",,,t,U"}),
        (BESIDE, {"columns": [None, "", "", "t", "U"]}),
        (ROWS.replace("\n", ",wet,7\n", 2), {"columns": "t,U"}),
        ("t,U\n" + ROWS + "\nmA,\n1,7\n2,7\n", {"lines": "1-5"}),
        ("a;b\n0;0\nt,U\n" + ROWS, {"lines": "3-"}),
        ("t,U\n9,9\n" + ROWS + "0,0\n", {"lines": "1,3-6"}),
        ("2019,2020\n" + ROWS + "0,0\n", {"lines": (2, 5), "columns": "t,U"}),
        ("t,U\n" + ROWS + "0,0\n", {"lines": range(1, 6)}),
    ],
)
def test_options_say_how_points_are_read(text, options):
    line = fit(text, "U ~ t", **options)
    assert (line.unknowns, line.dof, line.warnings) == (LINE, 2, [])


def test_workbooks_frames_and_arrays(tmp_path):
    rows = [["Gain", 3], [], ["x", "x", "y"], *(["A", t, 1 + 2 * t] for t in (1, 2, 4)), [], ["mean", 2, 2]]
    (book := tmp_path / "book.xlsx").write_bytes(workbook(rows))
    assert fit(book, "U ~ t", columns=",t,U", lines="3-6").unknowns == LINE
    book.write_bytes(workbook([["a", "b"], [1, 1], [2, 2]], [[1, 3], [2, 5], [4, 9]], active=1))
    assert fit(book, columns="t,U").unknowns == LINE
    array = np.array([[1, 0, 3], [2, 0, 5], [4, 7, 9]])
    assert fit(array, columns="t,,U").unknowns == fit(pd.DataFrame(array), columns="t,,U").unknowns == LINE
    assert solve(pd.DataFrame([[1, 0, 1], [0, 1, 2], [1, 1, 3.3]]), columns="x,y,observed").unknowns == ANSWER


def test_equations_and_lists_take_them_too():
    assert solve("kind: observations\na,b,l\n" + EQUATIONS, columns="x,y,observed").unknowns == ANSWER
    assert solve("x = 1\ny = 2\nx + y = 3.3\nx = 50\n", lines="1-3").unknowns == ANSWER
    heights = solve("De;Para;Desnivel\nA;B;1,5\nB;A;-1,7\n", columns="from,to,dh", fix={"A": 10}).to_dict()
    assert heights["points"]["B"]["z"] == pytest.approx(11.6)


@pytest.mark.parametrize(
    ("data", "options", "cause"),
    [
        *((ROWS, {"lines": lines}, "counts from 1") for lines in ("0-3", "5-2", "a", "-", "", "1-2-3", 1.5)),
        (ROWS, {"lines": "9-"}, "the last is 4"),
        (ROWS, {"columns": ",,"}, "needs the titles"),
        (ROWS, {"columns": [1, 2]}, "needs the titles"),
        (ROWS, {"columns": "t,U,dU"}, "3 titles"),
        ("first-lesson", {"columns": "t,U"}, "a problem file"),
        ({"x": [1, 2], "y": [3, 5]}, {"lines": "1-2"}, "slicing"),
    ],
)
def test_bad_options(data, options, cause):
    with pytest.raises(InputError, match=cause):
        fit(data, **options)


@pytest.mark.parametrize(
    ("command", "text"),
    [
        ("fit FILE", BESIDE),
        ("solve FILE", BESIDE),
        ("solve FILE", "t,U\n" + ROWS),
        ("solve FILE", ROWS),
        ("fit FILE 'U ~ t'", ROWS),
        ("fit FILE 'U ~ t'", "t,U\n" + ROWS + "\nmA,\n1,7\n2,7\n4,8\n"),
        ("fit FILE", "t,U\n" + ROWS + "I,R\n1,7\n2,7\n4,8\n"),
        ("fit FILE", "t,U\n" + ROWS + "\nslope,2\nintercept,1\n"),
        ("fit FILE 'U ~ t'", "t,U,t,I\n1,3,7,1\n2,5,8,1\n4,9,9,2\n"),
        ("fit FILE", "town,2019,2020\nA,1,3\nB,2,5\nC,4,9\n"),
        ("fit FILE", "Taken on Monday\nGain: 3 of 10\n>>Begin<<\n" + ROWS.replace(",", "\t") + ">>End<<\n"),
        ("fit FILE", "# voltage against current\n" + ROWS.replace("\n", ",0.1\n")),
    ],
)
def test_the_first_suggested_command_finds_the_line_and_all_run(run, command, text):
    status, _, message = run(command, text)
    assert (status, "The first cells were read as" in message) == (2, True)
    results = [run(f"{each} --json") for each in re.findall(r"^  weigel (.*)", message, re.MULTILINE)]
    assert {status for status, _, _ in results} == {0}
    assert json.loads(results[0][1])["unknowns"] == LINE


@pytest.mark.parametrize("text", ["t,U\n" + ROWS, ROWS.replace(",", " "), NIST.replace("Data: ", "Observed Data\n", 1)])
def test_check_takes_what_fit_takes(run, text):
    line = json.loads(run("fit FILE --json", text)[1])["unknowns"]
    assert json.loads(run(f"check FILE b0={line['b0']} b1={line['b1']} --json")[1])["passed"]


def test_either_sign_of_the_column_l_is_offered(run):
    offered = re.findall(r"^  weigel (solve.*)", run("solve FILE", "x,y,l\n" + EQUATIONS)[2], re.MULTILINE)
    answers = [json.loads(run(f"{each} --json")[1])["unknowns"] for each in offered]
    assert answers == [ANSWER, pytest.approx({"x": -1.1, "y": -2.1})]


@pytest.mark.parametrize(("title", "cells"), [("error", (0.1, 0.1, 0.1)), ("row", (1, 2, 3)), ("sum", (2, 3, 5.3))])
def test_the_option_in_a_warning_settles_it(run, title, cells):
    text = f"x,y,observed,{title}\n" + "".join(map("{},{}\n".format, EQUATIONS.split(), cells))
    option = read(text).warnings[0].partition("give ")[2]
    _, output, message = run(f"solve FILE {option} --json", text)
    assert (json.loads(output)["unknowns"], message) == (ANSWER, "")


def test_a_slip_of_the_pen_is_not_offered_as_a_second_table():
    with pytest.raises(InputError, match=r"line 3: column 'U': 'five' is not a number[^\n]*$"):
        fit("t,U\n" + ROWS.replace("2,5", "2,five"))


@pytest.mark.parametrize(
    ("remarks", "titles"),
    [
        ("# voltage against current", []),
        ("# The second attempt", []),
        ("# Date: last Monday", []),
        ("# voltage against current\n# second attempt, with the new meter", []),
        ("# I U dU\n# second attempt, with the new meter", ["I", "U", "dU"]),
        ("# time (s)  path (m)  error", ["time (s)", "path (m)", "error"]),
        ("# depth vp vs", ["depth", "vp", "vs"]),
        ("# t in out", ["t", "in", "out"]),
        ("# from to dh", ["from", "to", "dh"]),
    ],
)
def test_a_remark_in_prose_is_no_header(remarks, titles):
    table = table_in_text(f"{remarks}\n1 2.1 0.1\n2 3.9 0.1\n")
    assert (list(filter(None, table.titles)), table.warnings) == (titles, [])


@pytest.mark.parametrize(
    "text",
    [
        "x y observed (m)\n" + EQUATIONS.replace(",", " "),
        "x y observed\n1.0D+00 0 1 # good, so far\n0 1.0d+00 2\n1 1 3.3\n",
        "% x y observed\n" + EQUATIONS.replace(",", " "),
        "x,y,observed (n=3)\n" + EQUATIONS,
    ],
)
def test_solve_reads_the_layouts_that_fit_reads(text):
    solution = solve(text)
    assert (solution.unknowns, solution.warnings) == (ANSWER, [])


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("t,U (n=3)\n" + ROWS, None),
        ("t (s) U (V)\nA 1 3\nB 2 5\nC 4 9\n", None),
        ("t,U,t\n1,3,1\n2,5,2\n4,9,4\n", None),
        ("Time of fall  Channel 1\n" + ROWS.replace(",", "  "), None),
        *((f"t,U\n{ROWS}6,{mark}\n", "missing value") for mark in ("***", "---", "..", "*", "M", "#DIV/0!")),
        (f"t,U\n{ROWS}\nt,U\n{ROWS}", "header is repeated"),
        (f"# t U\n{ROWS}\n# I R\n{ROWS}", "second table"),
        (f"t,U\n{ROWS}mA,\n{ROWS}", "second table"),
    ],
)
def test_layouts_that_need_no_option(text, warning):
    line = fit(text)
    assert line.unknowns == LINE
    assert warning in line.warnings[0] if warning else line.warnings == []


@given(
    st.lists(st.tuples(st.integers(-99, 99), st.integers(0, 999), st.integers(0, 9)), min_size=2, max_size=6),
    st.sampled_from([",", ";", "\t", " ", "|"]),
    st.lists(st.sampled_from(["", "# a remark", "Trial", "p{0}q{0}r"]), max_size=3),
)
def test_columns_reads_every_row_whatever_stands_above(rows, separator, opening):
    lines = [*(each.format(separator) for each in opening), *(separator.join(map(str, row)) for row in rows)]
    table = table_in_text("\n".join(lines), TableOptions.of({"columns": "a,,c"}))
    assert table.rows == [(line, [str(a), "", str(c)]) for line, (a, _, c) in enumerate(rows, len(opening) + 1)]


@given(st.lists(st.text(st.sampled_from('ab ,"(;'), max_size=4).map(str.strip), min_size=1).filter(any))
def test_printed_titles_are_read_back(titles):
    options = TableOptions(tuple(titles))
    assert TableOptions.of({"columns": options.words()[1]}) == options
