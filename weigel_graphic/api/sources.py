"""Where a problem comes from: a file, standard input, typed text, arrays, or the name of an example."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from fractions import Fraction
from typing import IO, TYPE_CHECKING, Any, TypedDict, TypeGuard, Unpack

import numpy as np
from numpy.typing import NDArray

from weigel_graphic import examples
from weigel_graphic.adjustment.problems import Problem
from weigel_graphic.base.errors import InputError
from weigel_graphic.base.exact import Number, rational
from weigel_graphic.base.files import PathLike
from weigel_graphic.method.settings import Settings
from weigel_graphic.readers import read_bytes, read_problem, read_text
from weigel_graphic.readers.fits.options import FitOptions, require_observations
from weigel_graphic.readers.lists.options import NO_OPTIONS, ListOptions
from weigel_graphic.readers.tables.table import AS_FOUND, TableOptions
from weigel_graphic.readers.text import limits
from weigel_graphic.readers.text.messages import escaped, located, printable
from weigel_graphic.readers.text.opening import file_contents, source_name

if TYPE_CHECKING:
    from weigel_graphic.survey.network import Network

Numbers = Sequence[Any] | NDArray[Any]
ProblemLike = Numbers | PathLike | IO[Any]
Columns = Mapping[str, Iterable[Any]]
Titles = str | Iterable[str | None]
Lines = str | range | tuple[int | None, int | None]
FixedPoints = Mapping[str, Number | Sequence[Number]] | Sequence[str]


class BesideCoefficients(TypedDict, total=False):
    """What a table of coefficients or a list of observations needs to be whole. `solve` explains each."""

    absolute: Numbers | None
    observed: Numbers | None
    names: Iterable[str] | None
    weights: Numbers | Mapping[str, Number] | None
    stdev: Numbers | Mapping[str, Number] | str | None
    ll: Number | None
    dof: int | None
    functions: Mapping[str, str | Numbers] | None
    constraints: Iterable[str] | None
    unknowns: Iterable[str] | None
    title: str | None
    # These say how a table is read.
    columns: Titles | None
    lines: Lines | None
    # These go with measured points, as does `stdev` if it is the title of a column.
    model: str | None
    degree: int | None
    weight: str | None
    start: Mapping[str, Number] | None
    reduce: Mapping[str, Number] | None
    # These go with a list of observations.
    fix: FixedPoints | None
    points: Any
    angle_unit: str | None
    axes: str | None
    precision: Mapping[str, str | float] | None


@dataclass(frozen=True)
class Source:
    problem: Problem | Network
    # What holds unless the user says otherwise.
    settings: Settings = field(default_factory=Settings)

    def settings_with(self, **given: Any) -> Settings:
        """Someone who names a scale or a paper does not want an example's own scales to get in the way."""
        given = {name: as_builtin(value) for name, value in given.items() if value is not None}
        if "paper" in given and str(given["paper"]).lower() != str(self.settings.paper).lower():
            given.setdefault("scales", {})
        elif "scales" in given:
            given["scales"] = {**self.settings.scales, **given["scales"]}
            given.setdefault("paper", None)
        if "digits" in given:
            given.setdefault("passes", None)
        return replace(self.settings, **given)


def as_builtin(option: Any) -> Any:
    """numpy's integers and booleans as Python's. Its integers overflow, and neither can be written as JSON."""
    return option.item() if isinstance(option, np.integer | np.bool_) else option


def exact_values(values: Mapping[str, Number]) -> list[tuple[str, Fraction]]:
    """Somebody's values for the unknowns, each as the decimal that it prints as."""
    try:
        return [(str(name), rational(value)) for name, value in values.items()]
    except (AttributeError, ArithmeticError, TypeError, ValueError):
        raise InputError("values are given by name, each a finite number, such as {'x': 0.68}") from None


def is_example(name: str) -> bool:
    """A file of that name comes before an example."""
    return not os.path.isfile(name) and name in examples.names()


def source_from(
    problem: Any, kind: str | None = None, or_fit: bool = False, **beside: Unpack[BesideCoefficients]
) -> Source:
    """Whatever a public function takes as its problem. With `or_fit`, also whatever `fit` takes without a model."""
    if unexpected := [name for name in beside if name not in BesideCoefficients.__annotations__]:
        raise TypeError(f"got an unexpected keyword argument {unexpected[0]!r}")
    options, table, fit = ListOptions.of(beside), TableOptions.of(beside), FitOptions.of(beside)
    given: dict[str, Any] = {
        name: each
        for name, each in beside.items()
        if each is not None and name not in (*options._fields, *table._fields)
    }
    if isinstance(problem, list | tuple) and problem and all(isinstance(line, str) for line in problem):
        problem = "\n".join(problem)
    if fit.asks_for_fit or (or_fit and given.keys() <= {"title"} and _are_points(problem, options, table)):
        require_observations(kind)
        options.refuse()
        if others := [name for name in given if name not in (*fit._fields, "title")]:
            raise InputError(f"{others[0]} goes with a table of coefficients, and this is a fit")
        return load_fit(problem, fit, given.get("title"), table)
    if not _is_open(problem) and not isinstance(problem, str | os.PathLike):
        return _load_arrays(problem, kind, options, table, given)
    if given:
        raise InputError(f"{next(iter(given))} goes with a table of coefficients; put it in a problem file instead")
    if is_named(problem):
        return load(problem, kind, options, table, or_fit)
    contents, source = (problem, "the equations") if isinstance(problem, str) else _contents_and_name(problem)
    return Source(read_bytes(contents, source, kind, options, table, or_fit))


def _are_points(data: Any, options: ListOptions, table: TableOptions) -> bool:
    """Whether these are columns in memory, with the titles neither of equations nor of a list of observations."""
    from weigel_graphic.readers.equations.columns import has_constants
    from weigel_graphic.readers.lists.files import list_in_frame
    from weigel_graphic.readers.tables.data_frames import is_frame

    if is_frame(data):
        return not has_constants(table.columns or map(str, data.columns)) and not list_in_frame(data, options, table)
    has_fields = bool(getattr(getattr(data, "dtype", None), "names", None))
    return isinstance(data, Mapping) or has_fields or (isinstance(data, np.ndarray | list) and bool(table.columns))


def _load_arrays(
    data: Any, kind: str | None, options: ListOptions, table: TableOptions, given: Mapping[str, Any]
) -> Source:
    """Coefficients, or a DataFrame that lists observations."""
    from weigel_graphic.readers.equations.columns import has_constants
    from weigel_graphic.readers.lists.files import list_in_frame
    from weigel_graphic.readers.tables.data_frames import is_frame
    from weigel_graphic.readers.tables.python_arrays import problem_from_arrays

    if is_frame(data) and not given.keys() & {"observed", "absolute"}:
        is_told = kind and has_constants(table.columns or map(str, data.columns))
        if not is_told and (network := list_in_frame(data, options, table)):
            if given or kind:
                raise InputError(f"this is a list of observations, so {next(iter(given), 'kind')} does not apply")
            return Source(network)
    options.refuse()
    return Source(problem_from_arrays(data, kind=kind, reading=table, **given))


def _is_open(file: object) -> bool:
    return callable(getattr(file, "read", None))


def is_named(problem: object) -> TypeGuard[PathLike]:
    """Whether it is a path or an example's name, rather than the equations themselves."""
    if isinstance(problem, str):
        return os.path.isfile(problem) or not ("=" in problem or "\n" in problem)
    return isinstance(problem, os.PathLike)


def load(
    name: PathLike,
    kind: str | None = None,
    options: ListOptions = NO_OPTIONS,
    table: TableOptions = AS_FOUND,
    or_fit: bool = False,
) -> Source:
    if isinstance(name, str) and is_example(name):
        return Source(read_text(examples.text_of(name), name + ".toml", kind, options, table))
    _suggest_example(name)
    return Source(read_problem(name, kind, options, table, or_fit))


def _suggest_example(name: PathLike) -> None:
    if not isinstance(name, str) or os.path.lexists(name):
        return
    if near := get_close_matches(name, examples.names(), 1, 0.8):
        raise InputError(f"there is no such file or example; did you mean the example {near[0]}?", name)


def _contents_and_name(file: IO[Any]) -> tuple[bytes | str, str]:
    """From where the file stands to its end. It is left open."""
    name = getattr(file, "name", None)
    source = name if isinstance(name, str) else "the open file"
    try:
        return file.read(limits.FILE_BYTES + 1), source
    except UnicodeDecodeError:
        raise InputError("it is not in the encoding that it was opened with; open it with 'rb'", source) from None
    except (OSError, ValueError) as error:
        raise InputError(f"it cannot be read: {error}", source) from None


def load_fit(data: Any, options: FitOptions, title: str | None = None, table: TableOptions = AS_FOUND) -> Source:
    """From whatever `fit` takes."""
    from weigel_graphic.readers.fits.files import fit_in_columns, read_fit

    options = options._replace(degree=as_builtin(options.degree))
    if _is_open(data):
        problem = read_fit(*_contents_and_name(data), options, table)
    elif isinstance(data, str) and is_example(data):
        problem = read_fit(examples.text_of(data), data + ".toml", options, table)
    elif isinstance(data, str) and "\n" in data:
        problem = read_fit(data, "the table", options, table)
    elif isinstance(data, str | os.PathLike):
        _suggest_example(data)
        with located(escaped(source_name(data))):
            problem = read_fit(file_contents(data), source_name(data), options, table)
    else:
        problem = fit_in_columns(data, options, table)
    return Source(problem if title is None else replace(problem, title=printable(str(title))))


def load_text(text: str, kind: str | None = None, options: ListOptions = NO_OPTIONS) -> Source:
    return Source(read_text(text, "the equations", kind, options))
