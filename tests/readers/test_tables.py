import datetime
import io
import zipfile
from fractions import Fraction

import pytest
from readers.reading import (
    GAUSS_ROWS,
    JORDAN,
    JORDAN_TABLE,
    assert_is_jordan,
    diagonal_of,
    numbers,
    read,
    refusal,
    rows_of,
    workbook,
)

GAUSS = "name,p,q,r,observed,weight\na,1,-1,2,3,1\nb,3,2,-5,5,1\nc,4,1,4,21,1\nd,-2,6,6,28,1/4\n"
CELLS = [["x", "observed"], [1.234, 0.1], [2, "1/3"]]
CELL_ROWS = numbers("1.234 -0.1; 2 -1/3")


@pytest.mark.parametrize(
    "text",
    [
        JORDAN_TABLE,
        JORDAN_TABLE.replace(",", "\t"),
        JORDAN_TABLE.replace(",", "   "),
        JORDAN_TABLE.replace(",", " , "),
        JORDAN_TABLE.replace(",", ";").replace(".", ","),
        "sep=;\n" + JORDAN_TABLE.replace(",", ";"),
        JORDAN_TABLE.replace("-", "−").replace(".", "·"),
        JORDAN_TABLE.replace("absolute", "ABSOLUTE [mm]"),
        "".join('"' + line.replace(",", '","').replace(".", ",") + '"\n' for line in JORDAN_TABLE.splitlines()),
        "".join(f",{line.replace(',', ',,')},,\n,,,\n\n" for line in JORDAN_TABLE.splitlines()),
        "".join(f"| {line.replace(',', ' | ')} |\n|---|:--:|\n" for line in JORDAN_TABLE.splitlines()),
        "Sums of the observed angles, n = 7\n\n" + JORDAN_TABLE + "# checked, twice\n",
        JORDAN_TABLE.replace("absolute", "absolute,Note").replace("5.40", "5.40,doubtful"),
    ],
)
def test_layouts_of_jordans_table(text):
    assert_is_jordan(read(text))


def test_observations_with_names_and_weights():
    problem = read("Gauss 1809,,,\n" + GAUSS)
    assert (problem.title, problem.unknowns, problem.names) == ("Gauss 1809", tuple("pqr"), tuple("abcd"))
    assert (rows_of(problem), diagonal_of(problem.weights)) == (GAUSS_ROWS, [1, 1, 1, 0.25])


def test_standard_deviations_become_exact_weights():
    problem = read("x,y,observed,stdev\n1,0,1,0.3\n0,1,2,2")
    assert (problem.kind, diagonal_of(problem.weights)) == ("observations", [Fraction(100, 9), 0.25])


def test_empty_cells_are_zero_on_request():
    assert rows_of(read("empty: 0\nx,y,observed\n1,,1\n,2,2")) == numbers("1 0 -1; 0 2 -2")


def test_l_is_an_unknown_beside_a_column_of_constants():
    assert read("l,height,observed\n1,2,3\n4,5,6").unknowns == ("l", "height")


@pytest.mark.parametrize(
    ("text", "rows", "words"),
    [
        ("x;observed\n1,234;5", "1.234 -5", "semicolons go with decimal commas"),
        (",x,observed\n0,7,5\n4,8,6", "7 -5; 8 -6", "numbers of the rows"),
        ("x,observed\n-,mm\n7,5", "7 -5", "row of units"),
        ("x,observed\n7,5\nMeasured in May", "7 -5", "passed over as a remark"),
        ("x,observed,sigma\n7,5,2", "7 -5", "taken as 'stdev'"),
        ("x,observed,p\n7,5,2", "7 2 -5", "'p' was taken as an unknown"),
    ],
)
def test_doubtful_readings_are_reported(text, rows, words):
    problem = read(text)
    (warning,) = problem.warnings
    assert words in warning
    assert rows_of(problem) == numbers(rows)


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("x,y,L\n1,2,3", 1, "'observed' if a x + … = l, or 'absolute' if a x + … + l = 0"),
        ("x;y;c\n1;2;3", 1, "no column holds the constant terms"),
        ("1,2,3\n4,5,6", 1, "no header"),
        ("x,observed", 1, "no rows"),
        ("x,x,observed\n1,2,3", 1, "'x' is repeated"),
        ("x,observed,absolute\n1,2,3", 1, "both"),
        ("x,observed,weight,stdev\n1,2,3,4", 1, "both"),
        ("x,observed,wieght\n1,2,3", 1, "meant to be 'weight'"),
        ("name,observed\na,2", 1, "no unknown"),
        ("1,2\nx,observed\n1,2", 1, "above the header"),
        ("x,,observed\n5,2,3", 2, "column 2 holds '2' but has no header"),
        ("x,y,observed\n1,2,3\n\n1,2", 4, "2 cells but the header has 3"),
        ("x,observed\n1,5,3", 2, "decimal comma"),
        ("x,y,observed\n1,,3", 2, "column 'y': the cell is empty"),
        ("empty: 0\nx,observed\n1,2\n1,", 4, "column 'observed': the cell is empty"),
        ('x,observed\n1,"1,234"', 2, "may mean 1.234 or 1234"),
        ("x;observed\n1;1.234", 2, "may mean 1.234 or 1234"),
        ('x,observed,note\n1,2,"open\n3,4,', 2, "quotation mark"),
        ('name,x,observed\na,1,2\n",3,4\n",5,6', 3, "quotation mark"),
        ("x,observed\n1,NaN", 2, "not a finite number"),
        ("x,observed\n1,2\n#N/A,3", 3, "'#N/A' is not a number"),
        ("x,observed\n1,2024-01-02", 2, "not a number"),
        ("x,observed,weight\n1,2,0", 2, "weight must be positive"),
        ("x,observed,stdev\n1,2,-1", 2, "standard deviation must be positive"),
        (GAUSS + "Total,6,8,7,57,3.25", 6, "looks like a total"),
    ],
)
def test_bad_tables_name_the_line(text, line, words):
    error = refusal(text)
    assert words in error.cause
    assert error.line == line


def rewritten(data, old, new):
    saved = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(saved, "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new))
    return saved.getvalue()


def test_workbook_numbers_are_the_decimals_typed():
    problem = read(workbook([["A title"], [], *([None, *row] for row in CELLS)]))
    assert (problem.title, rows_of(problem)) == ("A title", CELL_ROWS)


def test_workbook_numbers_are_never_taken_for_thousands():
    assert rows_of(read(workbook([["x", "observed"], [1.234, "0,5"]]))) == numbers("1.234 -0.5")


def test_the_sheet_with_a_table_is_read():
    problem = read(workbook([["Read me"]], [], CELLS))
    assert (rows_of(problem), problem.warnings) == (CELL_ROWS, ())


def test_of_several_tables_the_one_in_front_is_read():
    problem = read(workbook([["y", "absolute"], [1, 2]], CELLS, active=1))
    assert rows_of(problem) == CELL_ROWS
    assert "'Sheet2' was read" in problem.warnings[0]


def test_a_column_of_typed_equations():
    assert_is_jordan(read(workbook([[line] for line in JORDAN.splitlines()])))


def test_formulas_count_by_their_saved_results():
    unsaved = workbook([["empty: 0"], ["x", "observed"], ["=1+2", 6]])
    assert "no saved result" in refusal(unsaved).cause
    saved = rewritten(rewritten(unsaved, b"<v />", b"<v></v>"), b"<v></v>", b"<v>3</v>")
    assert rows_of(read(saved)) == [[3, -6]]


def test_a_wrongly_stated_sheet_size_loses_no_rows():
    assert rows_of(read(rewritten(workbook(CELLS), b'ref="A1:B3"', b'ref="A1:B2"'))) == CELL_ROWS


def test_bad_workbooks():
    dated = refusal(workbook([*CELLS, [datetime.date(2020, 1, 4), 1]]))
    assert (dated.line, "date 2020-01-04" in dated.cause) == (4, True)
    assert "damaged" in refusal(workbook(CELLS)[:-200]).cause
    assert "damaged" in refusal(rewritten(workbook(CELLS), b"</row>", b"<")).cause
