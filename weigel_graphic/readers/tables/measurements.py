"""Advice for a table that has no column of constants. Most such tables hold measured points, not equations."""

from weigel_graphic.base.errors import InputError
from weigel_graphic.base.shell import command, file_word

from .columns import role_of, title_word
from .table import CellTable
from .totals import rough_values

_SIGN_CHOICE = "'observed' if a x + … = {0}, or 'absolute' if a x + … + {0} = 0"
_RIGHT_SIDES = ("rhs", "right", "right side", "right hand side", "rechte seite", "result", "equals")
_ROWS_LOOKED_AT = 100


def without_constants(table: CellTable, source: str) -> InputError:
    """Renaming a column of measured points would force their line through the origin, so that is not advised."""
    columns = _numeric_columns(table)
    fit = _fit_command([title for title, _ in columns], source)
    if any(title_word(title).strip("−+") == "l" for title in table.header.cells):
        return InputError(
            f"if the rows are measured points, run {fit}. If each row is an equation: textbooks use the column 'l' "
            f"with either sign; rename it {_SIGN_CHOICE.format('l')}"
        )
    if _look_like_equations(columns, len(table.rows)):
        return InputError(
            f"no column holds the constant terms; if the rows are measured points, run {fit}. "
            f"If each row is an equation, name that column {_SIGN_CHOICE.format('c')}"
        )
    return InputError(
        f"this looks like a table of measured points; to fit a line or curve to them, run {fit} "
        "(solve takes tables in which each row is an equation, and no column here holds their constant terms)"
    )


def _numeric_columns(table: CellTable) -> list[tuple[str, list[float]]]:
    columns = []
    for column, title in enumerate(table.header.cells):
        values = rough_values(table.rows[:_ROWS_LOOKED_AT], column)
        if values and title != "" and role_of(title) not in ("name", "note"):
            columns.append((str(title), values))
    return columns


def _look_like_equations(columns: list[tuple[str, list[float]]], count: int) -> bool:
    """No more rows than unknowns, a column for a constant, or coefficients such as 1, 0 and -1."""
    if count < len(columns) or any(title_word(title) in _RIGHT_SIDES for title, _ in columns):
        return True
    coefficients = [set(values) for title, values in columns if role_of(title) is None][:-1]
    are_signs = all(values <= {-1, 0, 1} for values in coefficients) and any(-1 in values for values in coefficients)
    return are_signs or {1} in coefficients


def _fit_command(titles: list[str], source: str) -> str:
    words = ["weigel", "fit", "-" if source == "standard input" else file_word(source)]
    if len(titles) == 2:
        return command(words)
    return f"{command([*words, 'y = a + b*x'])} with your own columns for y and x"
