"""Columns that were read as documented, but probably mean something else. Nothing here changes a result."""

import math
import re
from collections.abc import Iterator, Sequence

import numpy as np

from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.words import notice
from weigel_graphic.readers.tables.columns import TableRow, counts_rows, title_word
from weigel_graphic.readers.tables.dates import doubtful_dates
from weigel_graphic.readers.tables.table import InputTable
from weigel_graphic.readers.tables.totals import rough_value
from weigel_graphic.readers.text.messages import quoted

from .columns import ColumnRoles

_INDEX = re.compile(
    r"rows?(?: ?(?:names?|num\w*|no|id))?|ind(?:ex|ice|eks)|índice|idx|level 0|unnamed.*|serial\w*|seq\w*|number|num"
    r"|nummer|n[uú]m[eé]ro|numer|n[°º]|№|lp|lfd.*|zeile|ligne|fila|riga|номер|序号"
    r"|column ?1|spalte ?1|\w+ (?:no|nr|id|#)"
)
# These count rows only where they stand first and run 1, 2, 3, …
_MAY_BE_INDEX = re.compile(r"[ijn]|obs|case|item|point|punkt|pt|pos|run|trial|sample|line|eq|messung|versuch|record")
_ERROR = re.compile(
    r"(?:.* |std|[xy]|mess|standard)?(?:err(?:ors?|eur|ore|o)?|unc|uncert\w*|unsicherheit|fehler|abweichung|incert\w*"
    r"|stdabw|sigma|stdev|stddev|std|sd|sem|rmse?|variance|varianz|tol(?:eran\w+)?|accuracy|precision|genauigkeit"
    r"|[ée]cart|desviaci[oó]n|b[lł][aą]d|niepewno\w+|chyba|fout|hiba"
    r"|погрешность|ошибка|误差|誤差|σ\w*)(?: .*)?|±.*|\+/?"
)
_WEIGHT = re.compile(r"poids|pes[oi]|waga|v[aá]ha|вес|gewichte|gewichtung|weighting|wgt|wts?|freq(?:uency)?|权重?")
_MAY_BE_ERROR = re.compile(r"[eumδε]|se|mf|var|(?:[dsuδ]|delta) ?(?:[yl]|obs\w*)")
_RESULT = re.compile(r"resid(?:uals?)?|residu(?:um|en)|verbesserung|fitted|predicted|computed|adjusted|sum|total|check")
_MASS = re.compile(r"[(\[] *(?:[kmµμ]?g|grams?|t|tons?|tonnes?|(?:1000 )?lbs?|pounds?|oz|k?n|ct|carats?) *[)\]]", re.I)
_MOST_WARNINGS = 5
_MOST_COLUMNS = 20


def doubtful_columns(table: InputTable, columns: ColumnRoles, rows: Sequence[TableRow], numbers: Floats) -> list[str]:
    """`numbers` has the coefficients of each row, and then its constant as it stands in the table."""
    coefficients, constants = numbers[:, :-1], numbers[:, -1]
    doubts = doubtful_dates(columns.header, rows, [*columns.unknowns, columns.constant])
    doubts += [*_names(columns, rows), *_weights(columns, rows, coefficients, constants)]
    for place, column in enumerate(columns.unknowns):
        if len(columns.unknowns) > 1 and (found := _likelier_role(columns, column, numbers, place)):
            guess, role = found
            if role in ("weight", "stdev") and (columns.weighting is not None or numbers[:, place].min() <= 0):
                role = ""
            doubts.append(
                notice(
                    "the column {title} was taken as an unknown, but {guess}; if so, give {option}",
                    title=columns.title(column),
                    guess=guess,
                    option=table.option_with({column: role}),
                )
            )
    return doubts[:_MOST_WARNINGS] or missing_constant(coefficients, constants)


def missing_constant(coefficients: Floats, constants: Floats) -> list[str]:
    if not _lacks_constant(coefficients, constants):
        return []
    return [
        notice(
            "no column is constant, so this fits a line or plane through the origin, which the data do not follow; "
            "for measured points use weigel fit, or add a column of ones for the constant"
        )
    ]


def _likelier_role(columns: ColumnRoles, column: int, numbers: Floats, place: int) -> tuple[str, str] | None:
    """What an unknown's column seems to hold, and the title for that. Without a title it is left out."""
    word, values = title_word(columns.header[column]), numbers[:, place]
    is_trailing = columns.unknowns[0] < columns.constant < column
    may_weight = is_trailing and word in ("p", "w", "s") and values.min() > 0 and "q" not in columns.header
    if _are_row_numbers(columns, column, word, values):
        return notice("looks like the numbers of the rows"), "" if "name" in columns.by_role else "name"
    if _WEIGHT.fullmatch(word) or (may_weight and word != "s"):
        return notice("perhaps holds weights"), "weight"
    if may_weight or _are_errors(columns, column, word, values, numbers[:, -1]):
        return notice("looks like errors of measurement"), "stdev"
    if is_trailing and (_RESULT.fullmatch(word) or _is_check_sum(numbers, place)):
        return notice("looks computed from the others"), ""
    return None


def _stands_out(columns: ColumnRoles, column: int) -> bool:
    """A word among symbols, as `Messung` is beside a, b and x1."""
    others = (title_word(columns.header[other]) for other in columns.unknowns if other != column)
    is_symbol = re.compile(r"[^\W\d]{1,2} ?[0-9]*").fullmatch
    return not is_symbol(title_word(columns.header[column])) and all(map(is_symbol, others))


def _are_row_numbers(columns: ColumnRoles, column: int, word: str, values: Floats) -> bool:
    if len(values) < 3 or values.min() < 0 or np.any(values % 1):
        return False
    if _INDEX.fullmatch(word):
        return len(np.unique(values)) == len(values)
    if column != columns.unknowns[0] or len(columns.unknowns) < 3:
        return False
    if not counts_rows([f"{value:.0f}" for value in values]):
        return len(word) > 2 and _MAY_BE_INDEX.fullmatch(word) is not None and bool(np.all(np.diff(values) > 0))
    # R calls the column X when it reads its own row names back.
    is_from_r = columns.header[column] == "X" and not {"Y", "Z"} & set(columns.header)
    return is_from_r or _MAY_BE_INDEX.fullmatch(word) is not None or _stands_out(columns, column)


def _are_errors(columns: ColumnRoles, column: int, word: str, values: Floats, constants: Floats) -> bool:
    if values.min() < 0 or np.all((values == 1) | (values == 0)):
        return False
    if _ERROR.fullmatch(word):
        return True
    if values.min() == 0 or column != columns.unknowns[-1] or not columns.unknowns[0] < columns.constant < column:
        return False
    if word in ("dy", "sy") and word[0] + "x" in map(title_word, columns.header):
        return False
    is_small = np.median(values) < 0.3 * np.median(np.abs(constants))
    if _MAY_BE_ERROR.fullmatch(word):
        return bool(is_small or len(word) > 1)
    return bool(is_small and (_stands_out(columns, column) or (len(word) > 2 and values.max() < 1)))


def _is_check_sum(numbers: Floats, place: int) -> bool:
    """Gauss's control: the sum of a row's coefficients, with or without its constant, and with either sign."""
    values, constants = numbers[:, place], numbers[:, -1]
    others = numbers[:, :-1].sum(axis=1) - values
    sums = (sign * (others + share * constants) for sign in (1, -1) for share in (1, -1, 0))
    return len(values) > 2 and any(np.allclose(values, each, rtol=1e-9, atol=0) for each in sums)


def _names(columns: ColumnRoles, rows: Sequence[TableRow]) -> Iterator[str]:
    """A column NO may be nitric oxide, and a column `observation` the observed values."""
    column = columns.by_role.get("name")
    if column is None or not title_word(columns.header[column]):
        return
    cells, title = [row.cells[column] for row in rows], columns.header[column]
    values = np.array([rough_value(cell) for cell in cells])
    if np.isnan(values).any():
        return
    are_whole, ascend = not np.any(values % 1), bool(np.all(np.diff(values) > 0))
    are_identifiers = values.min() >= 0 and len(set(cells)) == len(cells) and (are_whole or ascend)
    is_gas = title == "NO" and any(
        re.match(r"(?:NO|CO|SO|O)[2-3₂₃x]?\b", str(each)) for each in columns.names.spellings
    )
    should_ascend = title_word(title) in ("no", "nr", "observation") and (title == "NO" or not are_whole)
    if not are_identifiers or (should_ascend and not (ascend and are_whole)) or (is_gas and not counts_rows(cells)):
        yield notice(
            "the column {title} was taken as the names of the rows, but its numbers look like data; "
            "rename it if it holds coefficients",
            title=quoted(title),
        )


def _weights(columns: ColumnRoles, rows: Sequence[TableRow], coefficients: Floats, constants: Floats) -> Iterator[str]:
    """Weights of observations have no unit of mass, and say nothing about the observed values."""
    column = columns.by_role.get("weight")
    if column is None:
        return
    weights = np.array([rough_value(row.cells[column]) for row in rows])
    is_doubtful = _MASS.search(str(columns.header[column])) is not None
    if not is_doubtful and not np.isnan(weights).any() and len(np.unique(weights)) > 2:
        chance = _chance(_unexplained(constants - constants.mean(), weights - weights.mean()), len(rows) - 2)
        is_beside_body = any(title_word(name) in ("age", "alter", "größe", "bmi") for name in columns.names.spellings)
        if column < columns.constant:
            is_doubtful = is_beside_body or weights.min() >= 30 or (chance < 0.005 and len(rows) > 3)
        else:
            is_doubtful = is_beside_body or (weights.min() >= 10 and chance < 0.005)
        # Among the coefficients, a column is far likelier to be one of them.
        threshold = 0.1 if column < columns.constant else 0.002
        is_doubtful |= _chance_to_explain(weights, coefficients, constants) < threshold
    if is_doubtful:
        yield notice(
            "the column {title} was taken as the weights of the observations, but may be a measured quantity, "
            "a predictor; to fit against it, rename it (say, 'mass') or use weigel fit",
            title=columns.title(column),
        )


def _without(values: Floats, direction: Floats) -> Floats:
    length = direction @ direction
    return values - direction * float(direction @ values / length) if length else values


def _apart_from(coefficients: Floats, *columns: Floats) -> list[Floats]:
    """What is left of each column that the coefficients do not account for."""
    rests = [*coefficients.T, *columns]
    for _ in coefficients.T:
        first, *others = rests
        rests = [_without(other, first) for other in others]
    return rests


def _chance_to_explain(column: Floats, coefficients: Floats, constants: Floats) -> float:
    """How often noise would account for the misfit as well as this column does. 1 if the misfit is slight."""
    count, size = coefficients.shape
    if count < size + 2 or size > _MOST_COLUMNS:
        return 1.0
    rest, misfit = _apart_from(coefficients, column, constants)
    if misfit @ misfit <= 0.02 * count * np.var(constants):
        return 1.0
    # Three values in a row, such as 10, 11 and 12 with the weights 1, 2 and 3, fit exactly and prove little.
    return _chance(max(_unexplained(misfit, rest), 1e-3), count - size - 1)


def _unexplained(values: Floats, direction: Floats) -> float:
    """The share of the sum of squares that no multiple of `direction` accounts for."""
    rest = _without(values, direction)
    return float(rest @ rest / (values @ values)) if values @ values else 1.0


def _chance(unexplained: float, redundancy: int) -> float:
    """At most how often mere noise would leave so little unexplained."""
    return math.pow(min(unexplained, 1.0), redundancy / 2)


def _lacks_constant(coefficients: Floats, constants: Floats) -> bool:
    """The columns look like measurements, and a constant would fit the data markedly better."""
    count, size = coefficients.shape
    redundancy = count - size - 1
    if redundancy < min(size, 2) or size > _MOST_COLUMNS or not constants.any():
        return False
    if size > 1 and (coefficients.min() < 0 or np.mean(coefficients == 0) > 0.25):
        return False
    scaled = constants / np.sqrt(np.mean(constants**2))
    ones, misfit = _apart_from(coefficients, np.ones(count), scaled)
    if ones @ ones < 1e-12 * count or misfit @ misfit < 1e-18 * count:
        return False
    unexplained = _unexplained(misfit, ones)
    matters = abs(ones @ misfit / (ones @ ones)) > 0.02
    if size == 1:
        return bool(matters and unexplained < redundancy / (redundancy + 4)) or _chance(unexplained, redundancy) < 1e-4
    follows_columns = unexplained * (misfit @ misfit) < 0.5 * count * np.var(scaled)
    return bool(matters and follows_columns and _chance(unexplained, redundancy) < 0.002)
