import io
import zipfile

import pytest
import xlsxwriter
from readers.reading import numbers, read, refusal, rows_of

ROWS = [["x", "y", "observed"], [1, 0, 1], [0, 1, 2], [1, 1, 3.3], [1, -1, -1]]
EQUATIONS = numbers("1 0 -1; 0 1 -2; 1 1 -3.3; 1 -1 1")


def saved(change=lambda sheet: None, replacements=()):
    first, second = io.BytesIO(), io.BytesIO()
    with xlsxwriter.Workbook(first, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for line, row in enumerate(ROWS):
            sheet.write_row(line, 0, row)
        change(sheet)
    with zipfile.ZipFile(first) as source, zipfile.ZipFile(second, "w") as target:
        for name in source.namelist():
            part = source.read(name)
            for old, new in replacements:
                part = part.replace(old, new)
            target.writestr(name, part)
    return second.getvalue()


def assert_is_clean(data, equations=EQUATIONS):
    problem = read(data)
    assert (rows_of(problem), problem.warnings) == (equations, ())


def test_a_zero_saved_for_want_of_a_result_is_refused():
    error = refusal(saved(lambda sheet: sheet.write_formula("C4", "=1.1*3")))
    assert ("never calculated" in error.cause, error.line) == (True, 4)


def test_calculated_results_count_even_if_zero():
    assert_is_clean(saved(lambda sheet: sheet.write_formula("C4", "=1.1*3", None, 3.3)))
    assert_is_clean(saved(lambda sheet: sheet.write_formula("B2", "=1-1"), [(b' fullCalcOnLoad="1"', b"")]))


def test_formulas_that_give_empty_text_leave_a_row_empty():
    blank = [(b"<v>blank</v>", b"<v></v>")]
    assert_is_clean(saved(lambda sheet: [sheet.write_formula(5, at, '=""', None, "blank") for at in range(3)], blank))


def test_strict_open_xml():
    usual, strict = b"http://schemas.openxmlformats.org/%b/2006/", b"http://purl.oclc.org/ooxml/%b/"
    assert_is_clean(
        saved(replacements=[(usual % part, strict % part) for part in (b"spreadsheetml", b"officeDocument")])
    )


def add_totals(sheet):
    sheet.write_row("A6", [1, 1, 0])
    sheet.write_formula("C6", "=SUBTOTAL(109,Table1[observed])", None, 4.3)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda sheet: sheet.set_row(2, options={"hidden": True}), "row 3"),
        (lambda sheet: sheet.set_column("B:D", options={"hidden": True}), "B 'y', C 'observed'"),
        (add_totals, "line 6: this row looks like a total"),
        (lambda sheet: [sheet.write_formula("B2", "=1-1"), sheet.write_formula("C2", "=1", None, 1)], "formulas in B2"),
    ],
)
def test_what_cannot_be_seen_is_named(change, words):
    (warning,) = read(saved(change)).warnings
    assert words in warning


def test_a_merged_number_is_named_and_a_merged_remark_is_not():
    def merge(sheet):
        sheet.merge_range("A4:A5", 1, None)

    assert "A4:A5 are merged" in read(saved(merge)).warnings[0]
    assert "A4:A5 are merged" in refusal(saved(merge, [(b'<c r="A5"><v>1</v></c>', b"")])).cause
    assert_is_clean(saved(lambda sheet: [sheet.write("D1", "note"), sheet.merge_range("D2:D3", "windy", None)]))


def test_hidden_rows_without_content_are_no_matter():
    assert_is_clean(saved(lambda sheet: sheet.set_row(9, options={"hidden": True})))


def test_a_formatted_empty_cell_is_nothing():
    far = [(b"</sheetData>", b'<row r="1048576"><c r="XFD1048576" s="0"/></row></sheetData>')]
    assert_is_clean(saved(replacements=far))


def test_escaped_characters_are_decoded():
    assert read(saved(lambda sheet: sheet.write("B1", "rod\r\ny"))).unknowns == ("x", "rod y")
