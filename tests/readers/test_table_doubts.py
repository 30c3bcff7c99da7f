"""Tables as other programs export them, and columns and rows that mean something else than they are taken for."""

import pytest
from readers.reading import numbers, read, refusal, rows_of, workbook

from weigel_graphic.readers.tables.finding import table_in_text
from weigel_graphic.readers.tables.workbook import read_sheet

LINE = "a,b,observed\n1,0,1.1\n1,5,10.9\n1,2,5.2\n1,7,14.8\n"


def with_column(title, cells, first=False):
    pairs = zip(LINE.splitlines(), [title, *cells.split()], strict=True)
    return "\n".join(f"{cell},{row}" if first else f"{row},{cell}" for row, cell in pairs)


@pytest.mark.parametrize(
    "text",
    [
        "# x y observed\n2 1 5\n1 3 7",
        "# made today\n#x,y,observed\n# \n2.0e+00,1,5\n1,3,7",
        "# x y observed\n2,1,5\n1,3,7",
        "# x\ty\tobserved value\n2\t1\t5\n1\t3\t7",
        "# x y observed (mm)\n2 1 5\n1 3 7",
        '"","x","y","observed"\n"9",2,1,5\n"4",1,3,7',
        '"x" "y" "observed"\n"3" 2 1 5\n"7" 1 3 7',
        "   x  y  observed\n0  2  1  5\n1  1  3  7",
        ",x,y,observed\n0,2,1,5\n1,1,3,7",
    ],
)
def test_exports(text):
    problem = read(text)
    assert (problem.unknowns, rows_of(problem), problem.warnings) == (("x", "y"), numbers("2 1 -5; 1 3 -7"), ())


@pytest.mark.parametrize(
    ("text", "words"),
    [
        *((with_column(title, "1 2 3 4", True), "numbers of the rows") for title in ("rownames", "i", "X", "Sorszám")),
        (with_column("Lfd. Nr.", "3 5 8 9"), "numbers of the rows"),
        *((with_column(title, ".1 .2 .4 .1"), "errors of") for title in ("error", "y_err", "dy", "u", "±", "virhe")),
        (with_column("Messfehler [mm]", "1 2 4 1", True), "errors of"),
        (with_column("poids", "1 2 4 1"), "holds weights"),
        (with_column("Probe", "2.1 16.9 8.2 22.8"), "computed from the others"),
        (with_column("Weight (kg)", "3 1 2 5"), "a predictor"),
        (with_column("weight", "70 64 81 55", True), "a predictor"),
        (with_column("NO", "1 0 2 3"), "'NO' was taken as the names"),
        (with_column("id", "0.3 0.1 0.2 0.5"), "'id' was taken as the names"),
        *((with_column("t", dates), "dates") for dates in ("3/14 3/21 4/4 4/9", "28/11 5/12 19/12 2/1")),
        *((with_column("t", dates), "dates") for dates in ("1/2024 5/2023 3/2024 4/2024", "03/04 01/02 05/06 07/08")),
        (with_column("t", "20240314 20240321 20240404 20240409"), "dates"),
        (with_column("Datum", "14.03 21.03 04.04 09.04"), "dates"),
        (LINE + "4,14,32.0", "line 6: this row looks like a total"),
        (LINE.replace("\n", "\n4,14,32\n", 1), "line 2: this row looks like a total"),
        (with_column("weight", "1 2 1 1") + "\n4,14,32,1", "total"),
        (with_column("name", "A B C D", True) + "\nMittel,1,3.5,8", "total"),
        ("x,observed\n1,12\n2,14\n3,16", "through the origin"),
        ("u,v,observed\n1,2,105\n2,1,104\n3,5,113\n4,2,108\n6,1,108\n2,7,116", "through the origin"),
    ],
)
def test_a_likelier_reading_is_named(text, words):
    (warning,) = read(text).warnings
    assert words in warning


@pytest.mark.parametrize(
    "text",
    [
        "a,b,observed\n1,0,1\n0,1,2\n1,1,3",
        "slope,intercept,observed\n1,1,2\n2,1,4.1\n3,1,5.9\n4,1,9",
        "t,c,t2,observed\n1,1,1,2\n2,1,4,4.1\n3,1,9,5.9\n4,1,16,9",
        "R,observed\n1,2.01\n2,3.98\n3,6.02\n4,7.99",
        "m,observed,weight\n1,10,1\n1,11,2\n1,12,3",
        "dx,observed,dy\n1,10,0.1\n-1,11,0.2\n2,13,0.4",
        with_column("t", "1/12 1/13 1/14 1/15"),
        with_column("id", "205 101 103 317"),
        with_column("No", "1 2 3 4", True),
    ],
)
def test_correct_tables_get_no_warning(text):
    assert read(text).warnings == ()


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("Total,14,32", "a total"),
        (",,32", "a total"),
        ("1,14 Mar,3", "date"),
        ("1,3/14/2024,3", "date"),
        ("1,3,48-12-30", "angle"),
        ("1,3,48°12'", "angle"),
        ("1,3,10 +- 2", "uncertainty"),
        ("1,3,10 mm", "unit"),
    ],
)
def test_a_refusal_names_what_it_found(row, words):
    error = refusal(LINE + row)
    assert (words in error.cause, error.line) == (True, 6), error


@pytest.mark.parametrize("header", ["x,y", "height,weight", "weights2,observer_age", "id,name"])
def test_measured_points_are_sent_to_fit_and_not_to_a_renaming(header):
    cause = refusal(f"{header}\n1,12\n2,14\n3,16", source="my points.csv").cause
    assert 'weigel fit "my points.csv"' in cause
    assert "'observed'" not in cause


def test_any_table_becomes_a_header_and_rows():
    text = "Loop 1\nfrom;to;dh\n\nA;B;1,5\nB;C;2\nC;D;1\nSumme;;4,5\nMeasured in May\n"
    table = table_in_text(text)
    assert (table.title, table.separator, table.titles) == ("Loop 1", ";", ["from", "to", "dh"])
    assert (table.rows[0], len(table.rows), table.total_lines) == ((4, ["A", "B", "1,5"]), 4, [7])
    assert len(table.warnings) == 2


def test_a_sheet_is_chosen_by_name():
    book = workbook([["x", "y"], [1, 2]], [["point", "z"], ["A", 100]])
    assert read_sheet(book).others == ("Sheet2",)
    assert read_sheet(book, "Sheet2").rows[1:] == [(2, ["A", 100])]


@pytest.mark.parametrize(
    ("text", "words", "count"),
    [
        (LINE + "1,3,7.5\n1,3.4,7.9", "line 7: this row looks like a total", 1),
        (LINE + "1,3,7.5\n5,17,39.5\n1,3.4,7.9", "line 7: this row looks like a total", 2),
        (with_column("Point", "101 102 105 109", True), "numbers of the rows", 1),
        ("c,weight,observed\n1,2,7.1\n1,3,8.9\n1,5,13.05", "a predictor", 1),
        ("c,t,weight,observed\n1,0,2,7.1\n1,5,3,11.4\n1,2,5,14\n1,7,4,14.5\n1,9,1,9.5", "a predictor", 1),
    ],
)
def test_means_point_numbers_and_small_predictors_are_named(text, words, count):
    warnings = read(text).warnings
    assert (words in warnings[0], len(warnings)) == (True, count)


@pytest.mark.parametrize(
    "text", ["from,to,absolute\n1,0,-1\n0,1,-2\n1,1,-3", "from,to,observed\n1,0,1\n0,1,2\n1,-1,-1"]
)
def test_unknowns_may_be_called_from_and_to(text):
    assert read(text).unknowns == ("from", "to")
