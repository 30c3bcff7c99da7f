"""A model as typed, `y = a + b*x` or `y ~ x`, or the usual one where none is given."""

import re
from collections.abc import Container, Iterator, Sequence
from fractions import Fraction

from weigel_graphic.adjustment.fit_model import (
    ONE,
    ZERO,
    Application,
    CurveModel,
    Formula,
    Model,
    Unknown,
    columns_in,
    parts_of,
    plus,
    raised,
    times,
    unknowns_in,
)
from weigel_graphic.adjustment.formula_algebra import CONSTANT, derivative, is_linear_in, linear_form, substituted
from weigel_graphic.adjustment.formula_text import formula_text
from weigel_graphic.adjustment.formula_values import FUNCTIONS
from weigel_graphic.base.errors import InputError, listing
from weigel_graphic.base.words import notice
from weigel_graphic.readers.tables.columns import title_word
from weigel_graphic.readers.text import limits
from weigel_graphic.readers.text.characters import plain_text
from weigel_graphic.readers.text.expressions import Token, checked
from weigel_graphic.readers.text.messages import near_match, quoted
from weigel_graphic.readers.text.numerals import within_limits

from .data_columns import DataColumns
from .model_parser import HIGHEST_POWER, ModelParser, outside_calls, summands, tokens_of

_LONGEST, _MOST_TERMS = 5000, 200
# Textbooks close a model with its residual, as in y = a + b*x + e.
_RESIDUAL = ("e", "ε", "eps", "epsilon", "error")
_PI = dict.fromkeys(("pi", "π"), Application("pi", ()))
# R's raw polynomial, where it is a whole term.
_POLY = re.compile(r"(?<=[~+]) *poly\(([^,~]+), *(?:degree *= *)?([0-9]{1,2}) *, *raw *= *(?:TRUE|T) *\) *(?=[-+]|$)")


def polynomial(response: Formula, predictor: Formula, degree: int) -> Model:
    if isinstance(degree, bool) or not isinstance(degree, int) or not 0 <= degree <= HIGHEST_POWER:
        raise InputError(f"the degree must be a whole number from 0 to {HIGHEST_POWER}, not {quoted(str(degree))}")
    return Model(response, {f"b{power}": raised(predictor, Fraction(power)) for power in range(degree + 1)})


class ModelReader:
    def __init__(self, columns: DataColumns) -> None:
        self._titles, self._holds_words = columns.titles, columns.holds_words
        # The columns of numbers, which `y ~ .` stands for.
        self.measured = list(columns.measured)
        self._weighting: list[str] = []
        self.warnings: list[str] = []
        # The columns whose values name groups.
        self.groups: list[str] = []
        self._has_dot = False

    def read(self, text: str, degree: int | None = None, started: Container[str] = ()) -> Model | CurveModel:
        """The names that are `started` are surely meant as unknowns."""
        limits.check_count(len(text), _LONGEST, "characters")
        text = _POLY.sub(_powers, text)
        if re.search(r"\bpoly\([^()]*,", text):
            raise InputError("R's orthogonal polynomials are not read; list poly(x, 2, raw=TRUE) as a term of its own")
        tokens = self._tokens(text)
        middles = [place for place, token in enumerate(tokens) if token.kind in ("=", "~")]
        if len(middles) != 1:
            raise InputError(f'it needs one = or ~, as in "y = a + b*x" or "y ~ x"; {self._columns}')
        left, right = tokens[: middles[0]], tokens[middles[0] + 1 :]
        is_equation = tokens[middles[0]].kind == "="
        try:
            model = self._equation(left, right, started) if is_equation else self._listed_terms(left, right)
        except RecursionError:
            raise limits.LimitError("a term is longer than the limit allows") from None
        if isinstance(model, Model):
            limits.check_count(len(model.terms), _MOST_TERMS, "unknowns")
            if not model.columns:
                raise InputError(f"it names no column; {self._columns}")
        if degree is None:
            return model
        if is_equation or isinstance(model, CurveModel) or self.groups or list(model.terms) != ["b0", "b1"]:
            raise InputError('a degree goes with no model, or with one like "y ~ x"; leave it out and write the powers')
        return polynomial(model.response, model.terms["b1"], degree)

    def weighting(self, text: str | None) -> Formula:
        """A title, or a formula of columns. Its column holds no measurements, unless the model needs it too."""
        if text is None:
            return ONE
        formula = text.strip("`") if text.strip("`") in self._titles else self._known(self._tokens(text))
        self._weighting = columns_in(formula)
        others = [title for title in self.measured if title not in self._weighting]
        if isinstance(formula, str) or len(others) > 1:
            self.measured = others
        return formula

    def missed_groups(self, unused: Sequence[str]) -> Iterator[str]:
        for title in unused:
            if self._has_dot and self._titles.count(title) == 1 and self._holds_words(title):
                yield notice("R would take {title} as groups; for that, add it: . + {title}", title=formula_text(title))

    def _tokens(self, text: str) -> list[Token]:
        limits.check_count(len(text), _LONGEST, "characters")
        tokens = list(tokens_of(plain_text(text), self._titles))
        for token in tokens:
            if token.kind == "name" and token.text.startswith("`"):
                raise self._no_such_column(token.text)
        return tokens

    @property
    def _columns(self) -> str:
        return f"the columns are {listing([formula_text(title) for title in self._titles], 20)}"

    def _no_such_column(self, name: str) -> InputError:
        return InputError(f"there is no column {quoted(name.strip('`'))}{self._guess(name)}; {self._columns}")

    def _guess(self, name: str) -> str:
        name = name.strip("`")
        same = [title for title in self._titles if title_word(title) == title_word(name)]
        match = same[0] if same else near_match(name, self._titles, 0.7)
        if match:
            return f" (did you mean {formula_text(match)}?)"
        joined = [title for title in self._titles if name.endswith(title)]
        return f" (did you mean {name.removesuffix(joined[0])}*{joined[0]}?)" if joined else ""

    def _taken_for_unknowns(self, names: Sequence[str]) -> str:
        listed = " or ".join(quoted(name) + self._guess(name) for name in names[:4])
        return f"A name that is no column is an unknown, and there is no column {listed}; {self._columns}"

    def _known(self, tokens: Sequence[Token]) -> Formula:
        formula = _with_constants(ModelParser(tokens).formula())
        if names := unknowns_in(formula):
            raise self._no_such_column(names[0])
        return _within_limits(linear_form(formula)[CONSTANT])

    def _equation(self, left: Sequence[Token], right: Sequence[Token], started: Container[str]) -> Model | CurveModel:
        if [token.kind for token in left] == ["column", "(", "column", ")"]:
            # In y(x) = …, the bracket is no factor.
            left = left if left[0].text in FUNCTIONS else left[:1]
        formula = _side(right)
        if len(left) > 1 and not unknowns_in(formula) and unknowns_in(_side(left)):
            left, formula = right, _side(left)
        response = self._known(left)
        if not is_linear_in(formula):
            return self._curve(response, formula, started)
        terms = {name: _within_limits(term) for name, term in linear_form(formula).items()}
        offset = terms.pop(CONSTANT, ZERO)
        if not terms:
            raise InputError(f"it has no unknown, since every name in it is a column; {self._columns}")
        alone = [name for name, term in terms.items() if not columns_in(term)]
        if len(alone) == 2 and alone[1] in _RESIDUAL and terms[alone[1]] == ONE:
            del terms[alone.pop()]
        if len(alone) > 1:
            raise InputError(f"two unknowns multiply no column. {self._taken_for_unknowns(alone)}")
        if alone and len(alone[0]) > 1 and len(terms) == 1 and (guess := self._guess(alone[0])):
            raise InputError(f"{quoted(alone[0])} is no column{guess}, so only a constant would be fitted")
        if like_unknowns := [name for name in columns_in(offset) if name[0] in "abcABC" and name[1:] in "0123"]:
            self.warnings.append(
                notice(
                    "{name} is a column, so it was taken as data, and {term} has no unknown; "
                    "if you meant an unknown, give it another name",
                    name=like_unknowns[0],
                    term=formula_text(offset),
                )
            )
        return Model(response, terms, offset)

    def _curve(self, response: Formula, formula: Formula, started: Container[str]) -> CurveModel:
        curve = CurveModel(response, _within_limits(substituted(formula, {})), tuple(unknowns_in(formula)))
        limits.check_count(len(curve.unknowns), _MOST_TERMS // 2, "unknowns in a curve")
        if not curve.predictors:
            alike = sorted(curve.unknowns, key=lambda name: not self._guess(name))
            raise InputError(f"its right side names no column. {self._taken_for_unknowns(alike)}")
        used = columns_in(response, formula, *self._weighting)
        for name in curve.unknowns:
            # T beside t, and time0 beside time, are usual names for unknowns.
            titles = [title for title in self._titles if title not in used or (len(name) > 2 and title not in name)]
            same = [title for title in titles if title_word(title) == title_word(name)]
            title = same[0] if same else near_match(name, titles, 0.66 if len(name) > 1 else 1)
            if title is None or name in started:
                continue
            doubt = notice(
                "{name} is no column, so it would be an unknown; did you mean {title}? If not, give --start"
                " {name}=VALUE",
                name=name,
                title=formula_text(title),
            )
            if len(name) > 2 and near_match(name, [title, title_word(title)], 0.8):
                raise InputError(doubt)
            self.warnings.append(doubt)
        return curve

    def _listed_terms(self, left: Sequence[Token], right: Sequence[Token]) -> Model:
        """As in R, with `- 1` or `+ 0` for no constant, and `.` for all other columns."""
        response, has_constant = self._known(left), True
        terms: list[Formula] = []
        for is_added, tokens in summands(self._without_factors(right)):
            if is_added and [token.kind for token in tokens] == ["."]:
                terms += [title for title in self.measured if title not in columns_in(response)]
                self._has_dot = True
                continue
            term = self._known(tokens)
            if term in (ZERO, ONE):
                has_constant = (term == ONE) == is_added
            elif is_added:
                terms += self._as_in_r(term, tokens)
            elif term in terms:
                terms.remove(term)
            else:
                difference = formula_text(plus(terms[-1] if terms else ZERO, times(-ONE, term)))
                raise InputError(f"after ~ the terms are listed with +; write a difference as I({difference})")
        # Terms of groups come last, and are named when their levels are known.
        terms = sorted(dict.fromkeys(terms), key=lambda term: bool(set(columns_in(term)) & set(self.groups)))
        named: dict[str, Formula] = {"b0": ONE} if has_constant else {}
        named |= {f"b{number}": term for number, term in enumerate(terms, 1)}
        if not named:
            raise InputError("it has no term to fit")
        return Model(response, named)

    def _without_factors(self, tokens: Sequence[Token]) -> list[Token]:
        """factor(x) says that x names groups. I( is R's wrapper even beside a column I."""
        kept: list[Token] = []
        for token in tokens:
            kept.append(token)
            if [each.text for each in kept[-2:]] == ["I", "("]:
                kept[-2] = Token("name", "I")
            if [each.kind for each in kept[-3:]] == ["(", "column", ")"] and kept[-4:-3] == [Token("name", "factor")]:
                self.groups.append(kept[-2].text)
                kept[-4:] = [kept[-2]]
        return kept

    def _as_in_r(self, term: Formula, tokens: Sequence[Token]) -> list[Formula]:
        """A term with groups is read as R reads it. Any other is arithmetic, with a warning where R differs."""
        groups = [title for title in columns_in(term) if title in self.groups or self._holds_words(title)]
        signs = [token.kind for token in outside_calls(tokens) if token.kind not in ("column", "name", "(", ")")]
        if groups:
            self.groups.append(groups[0])
            common = derivative(term, groups[0])
            if (
                groups[1:]
                or signs not in ([], [":"], ["*"])
                or term not in (times(common, groups[0]), times(groups[0], common))
            ):
                raise InputError(f"groups stand alone or with one term of numbers, as in x*{formula_text(groups[0])}")
            return [common, groups[0], term] if signs == ["*"] else [term]
        if [token.kind for token in tokens] == ["column", "*", "column"] and tokens[0] != tokens[2]:
            self.warnings.append(
                notice(
                    "{one}*{other} was taken as one term, the product; what R means by it is "
                    "{one} + {other} + {one}:{other}",
                    one=formula_text(tokens[0].text),
                    other=formula_text(tokens[2].text),
                )
            )
        elif set(signs) - {":"} or (
            signs and any(tokens.count(token) > 1 for token in outside_calls(tokens) if token.kind == "column")
        ):
            self.warnings.append(
                notice(
                    "{term} was taken as one term, by arithmetic; R reads it otherwise, unless it is written I({term})",
                    term=formula_text(term),
                )
            )
        return [term]


def _within_limits(formula: Formula) -> Formula:
    for part in parts_of(checked(formula)):
        if isinstance(part, Fraction):
            within_limits(part)
    return formula


def _side(tokens: Sequence[Token]) -> Formula:
    """pi is the number, unless the side is linear with an unknown of that name."""
    formula = ModelParser(tokens).formula()
    return formula if is_linear_in(formula) else _with_constants(formula)


def _with_constants(formula: Formula) -> Formula:
    """pi, and e under an exponent that is no plain number."""
    match formula:
        case Application("^", (Unknown("e"), power)) if not isinstance(power, Fraction):
            return Application("exp", (_with_constants(power),))
        case Application(operator, operands):
            return Application(operator, tuple(map(_with_constants, operands)))
    return _PI.get(formula.name, formula) if isinstance(formula, Unknown) else formula


def _powers(poly: re.Match[str]) -> str:
    return " + ".join(f"I(({poly[1]})^{power})" for power in range(1, int(poly[2]) + 1))
