"""A table and a model to observation equations: one for each point, with the residual v = fitted − observed."""

import re
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

import numpy as np

from weigel_graphic.adjustment.fit_model import Application, Fit, Formula, Model, columns_in
from weigel_graphic.adjustment.fit_reduction import reduction_of
from weigel_graphic.adjustment.formula_text import formula_text
from weigel_graphic.adjustment.formula_values import UndefinedError, exact_values, is_exact
from weigel_graphic.adjustment.problems import ObservationEquations, Understanding
from weigel_graphic.base.errors import InputError, SingularError, listing
from weigel_graphic.base.exact import Exact, Matrix
from weigel_graphic.base.shell import command
from weigel_graphic.base.words import notice
from weigel_graphic.readers.assembly.raw_equations import as_weight
from weigel_graphic.readers.tables.columns import role_of, title_word
from weigel_graphic.readers.text import limits
from weigel_graphic.readers.text.messages import located, printable, quoted

from .data_columns import DataColumns
from .data_files import DataSet
from .models import ModelReader, polynomial
from .options import FitOptions

# Terms that are independent by less than this share differ only in the rounding of their functions.
_ROUNDING = 1e-14
_DEGREES = re.compile(r"°(?![CF])|(?<![a-z])deg(?:rees?)?(?![a-z])", re.IGNORECASE)


def fit_problem(data: DataSet, given: FitOptions) -> ObservationEquations:
    columns = DataColumns(data)
    options = _with_defaults(given, data.options)
    weighting = options.weight if options.stdev is None else options.stdev
    reader = ModelReader(columns.titles, [title for title in columns.measured if title != weighting])
    if weighting is not None:
        weighting = weighting.strip("`")
        if weighting not in columns.titles:
            with located(subject="the weights"):
                raise reader.no_such_column(weighting)
    notes = list(data.notes)
    if options.model is None:
        model = _usual_model(data, columns, weighting, options.degree)
        notes.append(notice("No model was given, so the columns decided it."))
    else:
        with located(subject=f"the model {quoted(options.model)}"):
            model = reader.read(options.model, options.degree)

    roles = dict.fromkeys(model.predictors, "predictor") | dict.fromkeys(columns_in(model.response), "response")
    if weighting is not None:
        roles[weighting] = "weight" if options.stdev is None else "stdev"
    numbers = columns.numbers(list(roles))
    limits.check_count(len(next(iter(numbers.values()))) * len(model.terms), limits.CELLS, "coefficients")
    observed = _values(model.response, numbers, columns) - _values(model.offset, numbers, columns)
    terms = [_values(term, numbers, columns) for term in model.terms.values()]
    design = Exact.concatenate([term.reshape(-1, 1) for term in terms], axis=1)
    _require_more_than_rounding(model, design)
    weights = _weights(numbers, weighting, options.stdev is not None, columns)
    constant = next((place for place, term in enumerate(terms) if _is_constant(term)), None)
    reduction = None
    if constant is not None:
        level = terms[constant][:1].fractions()[0]
        reduction = reduction_of(list(model.terms.values()), numbers, weights.floats(), constant, level)
    fit = Fit(
        model=model,
        data=numbers,
        weight=weighting if options.stdev is None else None,
        stdev=None if options.stdev is None else weighting,
        has_constant=constant is not None,
        total_squares=_total_squares(observed, weights, about_mean=constant is not None),
        reduction=reduction,
    )
    name_column = columns.name_column(list(roles))
    return ObservationEquations(
        unknowns=tuple(model.terms),
        design=Matrix.of(design),
        absolute=-observed,
        weights=Matrix.diagonal(weights),
        names=columns.point_names(name_column),
        title=data.title,
        warnings=(*columns.warnings, *reader.warnings, *_in_degrees(model, numbers)),
        understanding=Understanding(columns.roles(roles, name_column), printable(data.table.sheet), notes=tuple(notes)),
        fit=fit,
    )


def _with_defaults(given: FitOptions, stored: FitOptions) -> FitOptions:
    """What the user says replaces what a problem file says: the model with its degree, and the weights."""
    model = stored if given.model is None and given.degree is None else given
    weights = stored if given.weight is None and given.stdev is None else given
    start, reduce = (model.values_of(name) | given.values_of(name) for name in ("start", "reduce"))
    options = FitOptions(model.model, model.degree, weights.weight, weights.stdev, start, reduce)
    if options.weight is not None and options.stdev is not None:
        raise InputError("both a weight and a stdev column are given; keep one of the two")
    for name, example in (("model", "y = a + b*x"), ("weight", "p"), ("stdev", "sigma")):
        if not isinstance(getattr(options, name), str | None):
            raise InputError(f"{name} must be text that names columns, such as {example!r}")
    return options


def _usual_model(data: DataSet, columns: DataColumns, weighting: str | None, degree: int | None) -> Model:
    titles = [title for title in columns.measured if title != weighting]
    if data.stated_model and degree is None:
        return data.stated_model
    if len(titles) != 2:
        raise InputError(_choice_of_model(titles, columns))
    predictor, response = reversed(titles) if data.stated_model else titles
    if (title_word(predictor), title_word(response)) == ("y", "x") or title_word(response) in ("year", "jahr"):
        columns.warnings.append(
            notice(
                "the second column, {second}, was fitted against the first, {first}; for the other way round, "
                "give the model {model}",
                first=quoted(predictor),
                second=quoted(response),
                model=command([f"{formula_text(predictor)} ~ {formula_text(response)}"]),
            )
        )
    return polynomial(response, predictor, 1 if degree is None else degree)


def _choice_of_model(titles: Sequence[str], columns: DataColumns) -> str:
    if len(titles) < 2:
        return _too_few_columns(titles, columns)
    names = [formula_text(title) for title in titles]
    advice = f"give a model that says which to fit, such as {command([f'{names[1]} = a + b*{names[0]}'])}"
    if len(titles) == 3 and (role := role_of(titles[2])) in ("weight", "stdev"):
        advice += f", and {command([f'--{role}', titles[2]])} if that column gives the weights"
    return f"there are {len(titles)} columns of numbers ({listing(names, 20)}), so {advice}"


def _too_few_columns(titles: Sequence[str], columns: DataColumns) -> str:
    others = [formula_text(title) for title in columns.titles if title not in titles]
    if titles and not others and not columns.has_untitled_column:
        mean = command([f"{formula_text(titles[0])} = a"])
        return f"a line needs two columns of numbers, and there is only one; for its mean, give the model {mean}"
    found = f"only {quoted(titles[0])} holds" if titles else "no column holds"
    cause = f"a line needs two columns of numbers, but {found} numbers"
    if others:
        cause += f"; dates, units and other text are not read as numbers, in {listing(others)}"
    if columns.has_untitled_column:
        cause += "; give the first column a title if it is one of them"
    return cause


def _values(formula: Formula, numbers: Mapping[str, Exact], columns: DataColumns) -> Exact:
    try:
        values = exact_values(formula, numbers)
        largest = np.abs(values.floats()).max()
        if largest > 10.0**limits.EXPONENT or (largest < 10.0**-limits.EXPONENT and values.numerators.any()):
            raise OverflowError
    except UndefinedError as error:
        given = [
            f"{formula_text(title)} = {numbers[title].floats()[error.point]:g}" for title in columns_in(error.part)
        ]
        cause = f"{formula_text(error.part)} has no finite value"
        if given:
            cause += f" at {', '.join(given)}"
        raise columns.at_point(InputError(f"{cause}; change the model or remove the row"), error.point) from None
    except OverflowError:
        raise limits.LimitError(
            f"the term {quoted(formula_text(formula))} is past the limit of 1e±{limits.EXPONENT} in size or 3,000 "
            "digits; use lower powers or other units"
        ) from None
    return values


def _in_degrees(model: Model, numbers: Mapping[str, Exact]) -> Iterator[str]:
    """Columns that stand alone in sin, cos or tan, but have the title or the round values of degrees."""
    for title in dict.fromkeys(_bare_angles(model.response, *model.terms.values(), model.offset)):
        values = numbers[title].floats()
        if _DEGREES.search(title) or (45 <= np.abs(values).max() <= 360 and not np.any(values % 5)):
            yield notice(
                "{title} was taken as radians; if it is in degrees, write {title}*pi/180", title=formula_text(title)
            )


def _bare_angles(*formulas: Formula) -> Iterator[str]:
    for formula in formulas:
        match formula:
            case Application("sin" | "cos" | "tan", (str() as title,)):
                yield title
            case Application(_, operands):
                yield from _bare_angles(*operands)


def _weights(numbers: Mapping[str, Exact], title: str | None, is_stdev: bool, columns: DataColumns) -> Exact:
    if title is None:
        return exact_values(Fraction(1), numbers)
    weights = []
    for point, value in enumerate(numbers[title].fractions()):
        try:
            weights.append(as_weight(value, is_stdev))
        except InputError as error:
            raise columns.at_point(error, point, title) from None
    return Exact.of(weights)


def _is_constant(term: Exact) -> bool:
    return bool(term.numerators[0] and np.all(term.numerators == term.numerators[0]))


def _total_squares(observed: Exact, weights: Exact, about_mean: bool) -> Fraction:
    squares = observed.dot(weights * observed)
    if not about_mean:
        return squares
    return squares - observed.dot(weights) ** 2 / Fraction(weights.numerators.sum(), weights.denominator)


def _require_more_than_rounding(model: Model, design: Exact) -> None:
    """log(x) and log(x^2) are one term twice, but would pass for two once rounded. This is only diagnosis."""
    if all(map(is_exact, model.terms.values())) or len(design) < len(model.terms):
        return
    table = design.floats()
    sizes = np.abs(table).max(axis=0)
    if not sizes.all():
        return
    _, singular_values, directions = np.linalg.svd(table / sizes, full_matrices=False)
    free = (np.abs(directions[singular_values < _ROUNDING * singular_values[0]]) > 1e-6).any(axis=0)
    names = [name for name, is_free in zip(model.terms, free, strict=True) if is_free]
    if not all(is_exact(model.terms[name]) for name in names):
        cause = "their terms are dependent to within rounding, so leave one out"
        raise SingularError(f"the equations are singular: they do not determine {listing(names)}; {cause}", names)
