"""A table and a model to observation equations: one for each point, with the residual v = fitted − observed."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

import numpy as np

from weigel_graphic.adjustment.fit_doubts import doubts, require_more_than_rounding
from weigel_graphic.adjustment.fit_groups import with_groups
from weigel_graphic.adjustment.fit_model import ONE, CurveModel, Fit, Formula, Model, columns_in
from weigel_graphic.adjustment.fit_reduction import with_reduction
from weigel_graphic.adjustment.formula_text import formula_text
from weigel_graphic.adjustment.formula_values import UndefinedError, exact_values
from weigel_graphic.adjustment.problems import ObservationEquations, Understanding
from weigel_graphic.base.errors import InputError, listing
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


def fit_problem(data: DataSet, given: FitOptions) -> ObservationEquations:
    """Of a model that is not linear in its unknowns, it is the linearisation about the starting values."""
    columns, options, notes = DataColumns(data), _with_defaults(given, data.options), list(data.notes)
    reader, is_stdev = ModelReader(columns), options.stdev is not None
    with located(subject="the weights"):
        weighting = reader.weighting(options.stdev if is_stdev else options.weight)
    if options.model is None:
        stated: Model | CurveModel = _usual_model(data, columns, reader.measured, options.degree)
        notes.append(notice("No model was given, so the columns decided it."))
    else:
        with located(subject=f"the model {quoted(options.model)}"):
            stated = reader.read(options.model, options.degree, options.start)
    roles = dict.fromkeys(stated.predictors, "predictor") | dict.fromkeys(columns_in(stated.response), "response")
    roles |= {title: "stdev" if is_stdev else "weight" for title in columns_in(weighting) if title not in roles}
    words = set(reader.groups) - set(columns_in(stated.response, weighting))
    numbers = columns.numbers([title for title in roles if title not in words], reader.groups)
    observed, weights = _values(stated.response, numbers, columns), _weights(weighting, is_stdev, numbers, columns)
    curve, has_constant = None, False
    if isinstance(stated, CurveModel):
        from weigel_graphic.adjustment.curves.starting import first_linearisation

        first = first_linearisation(stated, numbers, weights, options.start, columns.at_point)
        curve, model, design, absolute = first
        notes.append(first.statement)
    else:
        model, indicators, group_notes = with_groups(stated, {title: columns.words(title) for title in reader.groups})
        numbers, notes = numbers | indicators, notes + group_notes
        limits.check_count(len(observed) * len(model.terms), limits.CELLS, "coefficients")
        observed -= _values(model.offset, numbers, columns)
        terms = [_values(term, numbers, columns) for term in model.terms.values()]
        design, absolute = Exact.concatenate([term.reshape(-1, 1) for term in terms], axis=1), -observed
        require_more_than_rounding(model, design)
        has_constant = any(map(_is_constant, terms))
    text = weighting if isinstance(weighting, str) else formula_text(weighting)
    fit = Fit(
        model=model,
        data=numbers,
        weight=None if options.weight is None else text,
        stdev=text if is_stdev else None,
        has_constant=has_constant,
        total_squares=_total_squares(observed, weights, about_mean=has_constant or curve is not None),
        curve=curve,
    )
    name_column = columns.name_column(list(roles))
    shown_roles = columns.roles(roles, name_column)
    unused = [title for title, role in shown_roles if role == "unused"]
    problem = ObservationEquations(
        unknowns=tuple(model.terms),
        design=Matrix.of(design),
        absolute=absolute,
        weights=Matrix.diagonal(weights),
        names=columns.point_names(name_column),
        title=data.title,
        warnings=(*columns.warnings, *reader.warnings, *reader.missed_groups(unused), *doubts(fit, options.start)),
        understanding=Understanding(shown_roles, printable(data.table.sheet), notes=tuple(notes)),
        fit=fit,
    )
    return with_reduction(problem, options.reduce)


def _with_defaults(given: FitOptions, stored: FitOptions) -> FitOptions:
    """What the user says replaces what a problem file says: the model with its degree, and the weights."""
    model = stored if given.model is None and given.degree is None else given
    weights = stored if given.weight is None and given.stdev is None else given
    start, reduce = (model.values_of(name) | given.values_of(name) for name in ("start", "reduce"))
    options = FitOptions(model.model, model.degree, weights.weight, weights.stdev, start, reduce)
    if options.weight is not None and options.stdev is not None:
        raise InputError("both a weight and a stdev column are given; keep one of the two")
    if isinstance(options.stdev, int | float):
        options = options._replace(stdev=str(options.stdev))
    for name, example in (("model", "y = a + b*x"), ("weight", "p"), ("stdev", "sigma")):
        if not isinstance(getattr(options, name), str | None):
            raise InputError(f"{name} must be text that names columns, such as {example!r}")
    return options


def _usual_model(data: DataSet, columns: DataColumns, titles: Sequence[str], degree: int | None) -> Model:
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
    advice = f"give a model that says which to fit, such as {command([f'{names[1]} ~ {names[0]}'])}"
    if len(titles) == 3 and (role := role_of(titles[2])) in ("weight", "stdev"):
        advice += f", and {command([f'--{role}', titles[2]])} if that column gives the weights"
    return f"there are {len(titles)} columns of numbers ({listing(names, 20)}), so {advice}"


def _too_few_columns(titles: Sequence[str], columns: DataColumns) -> str:
    others = [formula_text(title) for title in columns.titles if title not in titles]
    if titles and not others and not columns.has_untitled_column:
        mean = command([f"{formula_text(titles[0])} ~ 1"])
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


def _weights(formula: Formula, is_stdev: bool, numbers: Mapping[str, Exact], columns: DataColumns) -> Exact:
    values, weights = _values(formula, numbers, columns), []
    if formula == ONE:
        return values
    for point, value in enumerate(values.fractions()):
        try:
            weights.append(as_weight(value, is_stdev))
        except InputError as error:
            raise columns.at_point(error, point, formula if isinstance(formula, str) else "") from None
    return Exact.of(weights)


def _is_constant(term: Exact) -> bool:
    return bool(term.numerators[0] and np.all(term.numerators == term.numerators[0]))


def _total_squares(observed: Exact, weights: Exact, about_mean: bool) -> Fraction:
    squares = observed.dot(weights * observed)
    if not about_mean:
        return squares
    return squares - observed.dot(weights) ** 2 / Fraction(weights.numerators.sum(), weights.denominator)
