"""What the readers' tests share: Jordan's and Gauss's equations, and plain views of a problem."""

import io
from fractions import Fraction

import openpyxl
import pytest

from weigel_graphic.adjustment.problems import ConditionEquations, ObservationEquations
from weigel_graphic.base.errors import InputError
from weigel_graphic.readers import read_bytes

JORDAN = "17.5x - 6.5y - 6.5z - 2.14 = 0\n-6.5x + 17.5y - 6.5z = 13.96\n-6.5 x - 6.5*y + 20.5z + 5.40 = 0\n"
JORDAN_TABLE = "x,y,z,absolute\n17.5,-6.5,-6.5,-2.14\n-6.5,17.5,-6.5,-13.96\n-6.5,-6.5,20.5,5.40\n"


def numbers(text):
    """Rows of fractions from "1 2; 3 4"."""
    return [[Fraction(word) for word in row.split()] for row in text.split(";")]


JORDAN_ROWS = numbers("17.5 -6.5 -6.5 -2.14; -6.5 17.5 -6.5 -13.96; -6.5 -6.5 20.5 5.4")
GAUSS_ROWS = numbers("1 -1 2 -3; 3 2 -5 -5; 4 1 4 -21; -2 6 6 -28")


def read(content, kind=None, source="input"):
    return read_bytes(content.encode() if isinstance(content, str) else content, source, kind)


def refusal(content, kind=None, source="input"):
    with pytest.raises(InputError) as caught:
        read(content, kind, source)
    assert caught.value.source == source
    return caught.value


def table_of(matrix):
    dense = matrix.dense()
    return [dense[row].fractions() for row in range(len(dense))]


def diagonal_of(matrix):
    return [row[index] for index, row in enumerate(table_of(matrix))]


def rows_of(problem):
    """Each equation's coefficients, followed by its absolute term."""
    if isinstance(problem, ConditionEquations):
        matrix = problem.conditions
    else:
        matrix = problem.design if isinstance(problem, ObservationEquations) else problem.matrix
    return [[*row, term] for row, term in zip(table_of(matrix), problem.absolute.fractions(), strict=True)]


def assert_is_jordan(problem):
    assert (problem.kind, problem.unknowns, problem.warnings) == ("normal", ("x", "y", "z"), ())
    assert rows_of(problem) == JORDAN_ROWS


def workbook(*sheets, active=0):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for number, rows in enumerate(sheets, 1):
        sheet = book.create_sheet(f"Sheet{number}")
        for row in rows:
            sheet.append(row)
    book.active = active
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()
