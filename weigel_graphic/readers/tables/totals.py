"""Finds rows that sum up the others, by their label, their formulas or their numbers."""

import math
import re
from collections.abc import Mapping, Sequence
from decimal import Decimal

import numpy as np

from weigel_graphic.base.arrays import Floats

from .columns import Cell, TableRow, role_of

_SUM = (
    r"(?:(?:grand|sub|column)[ -]?)?(?:totals?|totale|totaal|totalt|sums?|summe|summa|somme|somma|suma|soma|som|[Σ∑]"
    r"|(?:ins)?gesamt\w*|zwischensumme|ergebnis|razem|celkem|součet|összesen|toplam|итого|всего|сумма|合计|合計)"
)
_MEAN = "mean|average|avg|mittel|mittelwert|durchschnitt|moyenne|promedio|średnia"
_LABEL = re.compile(rf"(?:{_SUM}|{_MEAN})[.:]?", re.IGNORECASE)
_CHECK = re.compile(rf"(?:{_SUM}|check|probe|misclosure)\W*|[Σ∑].*", re.IGNORECASE)
# With fewer rows, one of them is too easily the mean of the others.
_FEWEST_FOR_A_MEAN = 5


def names_check(cell: str) -> bool:
    """Whether it labels one of the sums with which a surveyor checks a list."""
    return _CHECK.fullmatch(cell) is not None


def rough_value(cell: Cell) -> float:
    """Good enough for a suspicion, never for a result. NaN for what is no plain number."""
    try:
        value = float(cell if isinstance(cell, Decimal) else cell.replace(",", ".").replace("−", "-"))
    except ValueError:
        return math.nan
    return value if abs(value) < 1e120 else math.nan


def total_rows(titles: Sequence[str], rows: Sequence[TableRow], summing_lines: Sequence[int]) -> list[int]:
    """The lines of those rows. `summing_lines` have formulas that sum their own column."""
    if len(rows) < 3:
        return []
    lines = set(summing_lines).intersection(row.line for row in rows)
    roles = [role_of(title) for title in titles]
    # A note may well say "sum" of an observed sum.
    labels = [column for column, role in enumerate(roles) if column == 0 or role == "name"]
    for column in labels:
        lines.update(line for line, cells in rows if column < len(cells) and _LABEL.fullmatch(str(cells[column])))
    columns = [column for column, role in enumerate(roles) if role in (None, "observed", "absolute")]
    numbers = {column: _rough_column(rows, column) for column in columns}
    # A sum and a mean may stand one below the other.
    for count in (1, 2) if len(rows) > _FEWEST_FOR_A_MEAN else (1,):
        closing, others = rows[-count:], {at: each[:-count] for at, each in numbers.items()}
        if all(_is_sum(row, others) or _is_mean(row, others) for row in closing):
            lines.update(row.line for row in closing)
    others = {at: each[1:] for at, each in numbers.items()}
    if len(rows) > 4 and rows[-1].line not in lines and _is_sum(rows[0], others):
        lines.add(rows[0].line)
    return sorted(lines)


def _is_sum(total: TableRow, others: Mapping[int, Floats]) -> bool:
    """Observations of a, b and a + b are no total: only their last column adds up several numbers."""
    telling = blank = size = 0
    for column, cells in others.items():
        cell, values, size = total.cell(column), _plain(cells), len(cells)
        stated = rough_value(cell)
        if math.isnan(stated):
            blank += cell == ""
            continue
        if abs(math.fsum(values) - stated) <= _slack(cell) + 1e-9 * abs(stated):
            # Among coefficients such as 1, 0 and -1, a row is often the sum of the others by chance.
            are_signs = {stated, *values} <= {-1, 0, 1}
            telling += sum(value != 0 for value in values) > 1 and not are_signs
        elif column > 0 or stated != size + (1 if values[:1] == [1] else 0):
            # Only a first column that counts the rows may differ.
            return False
    return telling > 1 or (telling == 1 and blank == len(others) - 1 > 0 and size > 2)


def _is_mean(mean: TableRow, others: Mapping[int, Floats]) -> bool:
    """In two columns that vary. The centre of a designed experiment is no mean, since it is a round number."""
    telling = []
    for column, cells in others.items():
        cell, values = mean.cell(column), _plain(cells)
        stated = rough_value(cell)
        if math.isnan(stated):
            continue
        if len(cells) < _FEWEST_FOR_A_MEAN or not values:
            return False
        if abs(math.fsum(values) / len(values) - stated) > _slack(cell) / 3 + 1e-9 * abs(stated):
            return False
        if max(values) - min(values) > 100 * _slack(cell):
            telling.append(stated)
    return len(telling) > 1 and any(stated % 1 for stated in telling)


def _rough_column(rows: Sequence[TableRow], column: int) -> Floats:
    cells = [cells[column] if column < len(cells) else "" for _, cells in rows]
    try:
        return np.array(list(map(float, cells)))
    except ValueError:
        return np.array(list(map(rough_value, cells)))


def _plain(values: Floats) -> list[float]:
    return list(values[np.abs(values) < 1e120].tolist())


def _slack(cell: Cell) -> float:
    """A total of rounded numbers may be off in its last decimal."""
    decimals = re.fullmatch(r"[-−]?[0-9]+[.,]([0-9]{2,})", str(cell))
    return 1.5 * 10.0 ** -len(decimals[1]) if decimals else 0.0
