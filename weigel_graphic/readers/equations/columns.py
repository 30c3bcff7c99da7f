"""The header of a table of equations: which column holds what."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from weigel_graphic.base.errors import InputError
from weigel_graphic.base.words import notice
from weigel_graphic.readers.assembly.names import Names
from weigel_graphic.readers.tables.columns import CONSTANTS, TableRow, number_columns, role_of, title_word
from weigel_graphic.readers.tables.table import InputTable
from weigel_graphic.readers.tables.totals import rough_value
from weigel_graphic.readers.text.messages import near_match, printable, quoted

_MAY_BE_UNKNOWNS = ("sd", "sigma", "σ")
_NOT_MISSPELT = ("height", "heights", "eight")
_RIGHT_SIDES = ("l", "rhs", "right", "right side", "right hand side", "rechte seite", "result", "equals")


@dataclass
class ColumnRoles:
    header: Sequence[str]
    unknowns: list[int] = field(default_factory=list)
    names: Names = field(default_factory=Names)
    by_role: dict[str, int] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    @property
    def constant(self) -> int:
        return self.by_role["observed" if "observed" in self.by_role else "absolute"]

    @property
    def weighting(self) -> int | None:
        return self.by_role.get("weight", self.by_role.get("stdev"))

    def title(self, column: int) -> str:
        return quoted(self.header[column])

    def listed(self) -> tuple[tuple[str, str], ...]:
        """The title and role of each column that has one."""
        roles = {column: role_of(cell) or "unknown" for column, cell in enumerate(self.header) if cell != ""}
        roles |= {column: role for role, column in self.by_role.items()}
        return tuple((printable(self.header[column]), roles[column]) for column in sorted(roles))


def has_constants(header: Iterable[str]) -> bool:
    """Whether a column is called 'observed' or 'absolute', or nearly so."""
    return any(role_of(cell) in CONSTANTS or near_match(title_word(cell), CONSTANTS, cutoff=0.8) for cell in header)


def constants_column(table: InputTable) -> int | None:
    """In a table that names none, the column that would hold the constants. None if it looks like measured points."""
    titles, rows = dict(enumerate(table.titles)), table.rows[:100]
    places = [at for at in number_columns(rows) if at in titles and role_of(titles[at]) is None]
    if named := [at for at in titles if title_word(titles[at]).strip("−+") in _RIGHT_SIDES]:
        return named[0]
    # No more rows than unknowns, a column for a constant, or coefficients such as 1, 0 and -1.
    coefficients = [{rough_value(row.cell(at)) for row in rows} for at in places[:-1]]
    are_signs = all(values <= {-1, 0, 1} for values in coefficients) and any(-1 in values for values in coefficients)
    is_possible = len(rows) < len(places) or are_signs or {1} in coefficients or not any(table.titles)
    return places[-1] if is_possible and len(places) > 1 else None


def without_constants(table: InputTable) -> InputError:
    """Renaming a column of measured points would force their line through the origin, so that is not advised."""
    place = constants_column(table)
    if place is not None:
        term = "l" if title_word(table.titles[place]).strip("−+") == "l" else "c"
        cause = "no column holds the constant terms" if any(table.titles) else "the table has no header"
        cause += (
            f". Measured points are for weigel fit. If each row is an equation, the constants need the title "
            f"'observed' if a x + … = {term}, or 'absolute' if a x + … + {term} = 0"
        )
    elif table.rows and not TableRow(0, table.rows[0].cells[:2]).has_numbers:
        cause = (
            "the titles are not known. A list of observations needs such titles as --columns from,to,dh gives, "
            "equations need a column of constant terms, and measured points are for weigel fit"
        )
    else:
        cause = (
            "this looks like a table of measured points, which weigel fit takes "
            "(solve takes tables in which each row is an equation, and no column here holds their constant terms)"
        )
    return InputError(cause, line=table.header_line or (table.rows[0].line if table.rows else None))


def read_header(header: Sequence[str]) -> ColumnRoles:
    """Of a table that `has_constants`."""
    columns = ColumnRoles(header)
    for column, cell in enumerate(header):
        role = role_of(cell)
        if role in columns.by_role and role != "note":
            raise InputError(
                f"the name {quoted(cell)} is repeated or means the same as "
                f"{columns.title(columns.by_role[role])}; keep one '{role}' column"
            )
        if role is not None:
            columns.by_role[role] = column
        elif cell != "":
            _reject_misspelling(cell)
            columns.names.add_new(cell)
            columns.unknowns.append(column)
    _check_roles(columns)
    _note_doubts(columns)
    return columns


def _reject_misspelling(cell: str) -> None:
    word = title_word(cell)
    match = near_match(word, ("observed", "absolute", "weight", "stdev"), cutoff=0.8)
    if match and word not in _NOT_MISSPELT:
        raise InputError(f"is the column {quoted(cell)} meant to be '{match}'? Spell it so, or rename the unknown")


def _check_roles(columns: ColumnRoles) -> None:
    roles = columns.by_role
    for first, second in (("observed", "absolute"), ("weight", "stdev")):
        if first in roles and second in roles:
            raise InputError(f"the table has both '{first}' and '{second}'; keep one of the two columns")
    if not columns.unknowns:
        raise InputError("the header names no unknown; add a column of coefficients for each")


def _note_doubts(columns: ColumnRoles) -> None:
    if "stdev" in columns.by_role and title_word(columns.header[columns.by_role["stdev"]]) in _MAY_BE_UNKNOWNS:
        title = columns.title(columns.by_role["stdev"])
        columns.warnings.append(
            notice("the column {title} was taken as 'stdev'; rename it if it is an unknown", title=title)
        )
