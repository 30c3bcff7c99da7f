"""Lists, arrays, sparse matrices and frames to problems, by the same rules as files."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from weigel_graphic.adjustment.problems import Problem
from weigel_graphic.base.errors import InputError
from weigel_graphic.base.exact import Exact, Matrix
from weigel_graphic.readers.assembly.classify import build_problem
from weigel_graphic.readers.assembly.extras import (
    add_function,
    notation_of,
    read_constraints,
    read_function,
    read_weights,
)
from weigel_graphic.readers.assembly.kinds import kind_named
from weigel_graphic.readers.assembly.names import Names
from weigel_graphic.readers.assembly.raw_equations import RawEquations, Statement, as_dof, as_ll
from weigel_graphic.readers.equations.columns import has_constants
from weigel_graphic.readers.equations.suspicions import missing_constant
from weigel_graphic.readers.equations.table import read_table
from weigel_graphic.readers.text import limits
from weigel_graphic.readers.text.messages import counted, located, placed, printable, quoted
from weigel_graphic.readers.text.numerals import Notation, Value, value_of

from .data_frames import aligned, is_frame, name_by_frame, table_in_frame
from .table import AS_FOUND, TableOptions

# Nested lists or an array, of numbers or of strings such as "1/3".
Numbers = Sequence[Any] | NDArray[Any]
Weighting = Numbers | Mapping[str, Any] | Value | float | str
_SINGLE_ROUNDING = 2e-6


def problem_from_arrays(
    coefficients: Numbers,
    absolute: Numbers | None = None,
    *,
    observed: Numbers | None = None,
    names: Iterable[str] | None = None,
    weights: Weighting | None = None,
    stdev: Weighting | None = None,
    ll: Value | float | str | None = None,
    dof: int | None = None,
    functions: Mapping[str, str | Numbers] | None = None,
    constraints: Iterable[str] | None = None,
    unknowns: Iterable[str] | None = None,
    kind: str | None = None,
    title: str = "",
    reading: TableOptions = AS_FOUND,
) -> Problem:
    """`coefficients · x + absolute = 0`, or `coefficients · x = observed`.

    `names` has one name for each column. For condition equations, `unknowns` says which are not corrections.
    """
    kind = None if kind is None else kind_named(kind)
    constraints = _strings(constraints, "constraints")
    functions = {} if functions is None else functions
    if not isinstance(functions, Mapping):
        raise InputError("functions must map each name to an expression or a list of coefficients")
    frame: Any = coefficients if is_frame(coefficients) else None
    index, titles = getattr(frame, "index", None), getattr(frame, "columns", None)
    doubts: list[str] = []
    key, constants = ("absolute", absolute) if observed is None else ("observed", observed)
    is_whole_table = constants is None and titles is not None and has_constants(reading.columns or map(str, titles))
    if (absolute is None) == (observed is None) and not is_whole_table:
        raise InputError(
            "give either absolute= (A x + absolute = 0) or observed= (A x = observed); "
            "for a table of measured points, use weigel_graphic.fit"
        )
    if not is_whole_table:
        reading.refuse("coefficients, which names= names")
    arrays = [] if is_whole_table else _arrays(coefficients, key, aligned(constants, index, key, doubts))
    texts = [list(array.flat) for array in arrays if array.dtype == object]
    notation = notation_of(*texts, _listed(weights), _listed(stdev), ll, constraints, functions)
    raw = (
        _raw_from_frame(frame, kind, reading)
        if is_whole_table
        else _raw_from_array(arrays[0], key, arrays[1], notation)
    )
    count, size = raw.matrix.shape
    are_corrections = kind == "conditions" or (kind is None and not constraints and count < size)
    if names is not None or not is_whole_table:
        raw.names = _column_names(names, size, are_corrections)
    if frame is not None and not is_whole_table:
        name_by_frame(raw, frame, are_default=names is None)
        if not constraints and not are_corrections:
            raw.warnings += missing_constant(raw.matrix.floats(), raw.absolute.floats())
    weighted, corrections = (titles, raw.names) if are_corrections else (index, ())
    weights = _weighting(weights, "weights", weighted, corrections, doubts)
    stdev = _weighting(stdev, "stdev", weighted, corrections, doubts)
    if raw.weights is not None and (weights is not None or stdev is not None):
        raise InputError("the frame has a column of weights or stdev already; keep one of the two")
    raw.title = printable(str(title))
    raw.weights = raw.weights or read_weights(weights, stdev, notation)
    raw.unknowns = tuple(_strings(unknowns, "unknowns"))
    raw.constraints = read_constraints(constraints, [None] * len(constraints), notation)
    with located(subject="ll"):
        raw.ll = None if ll is None else as_ll(value_of(ll, notation))
    with located(subject="dof"):
        raw.dof = None if dof is None else as_dof(value_of(dof, notation))
    for name, function in functions.items():
        with located(subject=f"function {quoted(str(name))}"):
            given = aligned(function, titles, quoted(str(name)), doubts)
            add_function(raw.functions, str(name), _function(given, raw.names, notation))
    raw.warnings += doubts + notation.warnings
    return build_problem(raw, kind)


def _raw_from_frame(frame: Any, kind: str | None, reading: TableOptions) -> RawEquations:
    with located("the frame"):
        return read_table(table_in_frame(frame, reading), kind)


def _arrays(coefficients: Any, key: str, constants: Any) -> list[Any]:
    """The coefficients, which stay sparse if they are, and the constants."""
    is_sparse = hasattr(coefficients, "tocoo") and coefficients.ndim == 2 and all(coefficients.shape)
    table = coefficients.tocoo() if is_sparse else _array(coefficients, "coefficients", dimensions=2)
    limits.check_count(table.shape[1], limits.UNKNOWNS, "unknowns")
    return [table, _vector(constants, key, table.shape[0], "equation")]


def _raw_from_array(table: Any, key: str, constants: NDArray[Any], notation: Notation) -> RawEquations:
    if hasattr(table, "tocoo"):
        stored = table.data != 0
        values = _exact(table.data[stored], "the stored coefficients", notation)
        matrix = Matrix.from_entries(table.shape, table.row[stored], table.col[stored], values)
    else:
        matrix = Matrix.of(_exact(table, "coefficients", notation))
    raw = RawEquations(
        names=(), matrix=matrix, absolute=_exact(constants, key, notation) * (-1 if key == "observed" else 1)
    )
    if table.dtype == np.float32:
        raw.rounding = _SINGLE_ROUNDING
    return raw


def _array(given: Any, subject: str, dimensions: int) -> NDArray[Any]:
    """Of machine numbers if it came so. Otherwise of objects, so that no integer or string is converted."""
    if np.ma.is_masked(given):
        raise InputError(f"{subject} has masked entries; fill them in or remove their rows")
    given = given.toarray() if hasattr(given, "toarray") else given
    try:
        array = np.asarray(given, dtype=None if hasattr(given, "__array__") else object)
    except ValueError:
        array = np.empty(0)
    if dimensions == 1 and array.ndim == 2 and array.shape[1] == 1:
        array = array[:, 0]
    if array.ndim != dimensions or not array.size:
        shape = "a list of numbers" if dimensions == 1 else "rows of numbers, all of one length"
        raise InputError(f"{subject} must be {shape}")
    return array if array.dtype.kind in "iuf" else array.astype(object)


def _vector(given: object, subject: str, length: int, thing: str) -> NDArray[Any]:
    vector = _array(given, subject, dimensions=1)
    if len(vector) != length:
        raise InputError(f"{subject} must have one number for each of {counted(length, thing)}, not {len(vector)}")
    return vector


def _listed(given: Any) -> object:
    return list(given) if isinstance(given, tuple) or getattr(given, "ndim", 0) == 1 else given


def _weighting(given: Any, subject: str, labels: Any, corrections: Sequence[str], doubts: list[str]) -> Any:
    """A Series goes by the names of the corrections, or else by the labels of a frame."""
    if isinstance(given, str | Mapping) or not isinstance(given, Iterable):
        return given
    series: Any = given
    if hasattr(series, "loc") and series.ndim == 1 and series.index.is_unique and series.index.isin(corrections).all():
        if len(series) < len(corrections):
            return series.to_dict()
        labels = corrections
    return [_unboxed(item) for item in _array(aligned(given, labels, subject, doubts), subject, dimensions=1)]


def _unboxed(item: object) -> object:
    """True and False count as 1 and 0, as they do in numpy."""
    return int(item) if isinstance(item, bool | np.bool_) else item


def _strings(given: Iterable[str] | None, subject: str) -> list[str]:
    if given is None:
        return []
    items = [given] if isinstance(given, str) or not isinstance(given, Iterable) else list(given)
    if not all(isinstance(item, str) for item in items):
        raise InputError(f"{subject} must be a list of strings")
    return [str(item) for item in items]


def _column_names(given: Iterable[str] | None, count: int, are_corrections: bool) -> tuple[str, ...]:
    if given is None and count <= 3 and not are_corrections:
        return ("x", "y", "z")[:count]
    if given is None:
        return tuple(f"{'v' if are_corrections else 'x'}{number}" for number in range(1, count + 1))
    names = Names(_strings(given, "names")).spellings
    if len(names) != count:
        raise InputError(f"names must have one name for each of {counted(count, 'column')}, not {len(names)}")
    return tuple(names)


def _exact(array: NDArray[Any], subject: str, notation: Notation) -> Exact:
    if array.dtype.kind in "iu":
        return Exact(array.astype(object))
    if array.dtype == np.float64:
        sizes = np.abs(array[array != 0])
        if np.all((sizes >= 10.0**-limits.EXPONENT) & (sizes <= 10.0**limits.EXPONENT)):
            return Exact.of(array)
    values = []
    try:
        for item in array.flat:
            values.append(value_of(_unboxed(item), notation))
    except InputError as error:
        index = ", ".join(str(int(place)) for place in np.unravel_index(len(values), array.shape))
        raise placed(error, subject=f"{subject}[{index}]") from None
    return Exact.of(values).reshape(*array.shape)


def _function(given: str | Numbers, names: Sequence[str], notation: Notation) -> Statement:
    if isinstance(given, str):
        return read_function(given, notation)
    coefficients = _exact(_vector(given, "coefficients", len(names), "column"), "coefficients", notation)
    return Statement(dict(zip(names, coefficients.fractions(), strict=True)))
