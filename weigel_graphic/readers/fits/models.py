"""A model as typed, `y = a + b*x` or `y ~ x`, or the usual one where none is given."""

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction

from weigel_graphic.adjustment.fit_model import ONE, ZERO, Formula, Model, columns_in, plus, raised, times
from weigel_graphic.adjustment.formula_text import formula_text
from weigel_graphic.adjustment.formula_values import FUNCTIONS
from weigel_graphic.base.errors import InputError, listing
from weigel_graphic.base.words import notice
from weigel_graphic.readers.tables.columns import title_word
from weigel_graphic.readers.text import limits
from weigel_graphic.readers.text.characters import plain_text
from weigel_graphic.readers.text.messages import near_match, quoted

from .model_parser import HIGHEST_POWER, Linear, NonlinearError, SideParser, Token, tokens_of

_LONGEST, _MOST_TERMS = 5000, 200
# Textbooks close a model with its residual, as in y = a + b*x + e.
_RESIDUAL = ("e", "ε", "eps", "epsilon", "error")
_PLUS, _MINUS = Token("sign", "+"), Token("sign", "-")


def polynomial(response: Formula, predictor: Formula, degree: int) -> Model:
    if isinstance(degree, bool) or not isinstance(degree, int) or not 0 <= degree <= HIGHEST_POWER:
        raise InputError(f"the degree must be a whole number from 0 to {HIGHEST_POWER}, not {quoted(str(degree))}")
    return Model(response, {f"b{power}": raised(predictor, Fraction(power)) for power in range(degree + 1)})


class ModelReader:
    def __init__(self, titles: Sequence[str], measured: Sequence[str]) -> None:
        """`measured` are the columns of numbers, which `y ~ .` stands for."""
        self._titles, self._measured = titles, measured
        self.warnings: list[str] = []

    def read(self, text: str, degree: int | None = None) -> Model:
        limits.check_count(len(text), _LONGEST, "characters")
        tokens = list(tokens_of(plain_text(text), self._titles))
        middles = [place for place, token in enumerate(tokens) if token in (Token("sign", "="), Token("sign", "~"))]
        if len(middles) != 1:
            raise InputError(f'it needs one = or ~, as in "y = a + b*x" or "y ~ x"; {self._columns}')
        left, right = tokens[: middles[0]], tokens[middles[0] + 1 :]
        is_equation = tokens[middles[0]].text == "="
        model = self._equation(left, right) if is_equation else self._listed_terms(left, right)
        limits.check_count(len(model.terms), _MOST_TERMS, "unknowns")
        if not model.columns:
            raise InputError(f"it names no column; {self._columns}")
        if degree is None:
            return model
        if is_equation or list(model.terms) != ["b0", "b1"]:
            raise InputError('a degree goes with no model, or with one like "y ~ x"; leave it out and write the powers')
        return polynomial(model.response, model.terms["b1"], degree)

    @property
    def _columns(self) -> str:
        return f"the columns are {listing([formula_text(title) for title in self._titles], 20)}"

    def no_such_column(self, name: str) -> InputError:
        return InputError(f"there is no column {quoted(name.strip('`'))}{self._guess(name)}; {self._columns}")

    def _guess(self, name: str) -> str:
        name = name.strip("`")
        same = [title for title in self._titles if title_word(title) == title_word(name)]
        match = same[0] if same else near_match(name, self._titles, 0.7)
        if match:
            return f" (did you mean {formula_text(match)}?)"
        joined = [title for title in self._titles if name.endswith(title)]
        return f" (did you mean {name.removesuffix(joined[0])}*{joined[0]}?)" if joined else ""

    def _side(self, tokens: Sequence[Token], all_known: bool = False) -> Linear:
        """pi is the number wherever it cannot be an unknown."""
        for token in tokens:
            if token.kind == "name" and token.text.startswith("`"):
                raise self.no_such_column(token.text)
        if not all_known:
            with suppress(NonlinearError):
                return SideParser(tokens, knows_pi=False).parse()
        try:
            return SideParser(tokens, knows_pi=True).parse()
        except NonlinearError as error:
            if all_known:
                raise self.no_such_column(error.names[0]) from None
            raise InputError(
                f"it is not linear in its unknowns: {error.fault}. {self._taken_for_unknowns(error.names)}. Each "
                "unknown may only multiply a term; y = a*exp(b*x), for one, can be fitted as log(y) = c + b*x"
            ) from None

    def _taken_for_unknowns(self, names: Sequence[str]) -> str:
        listed = " or ".join(quoted(name) + self._guess(name) for name in names[:4])
        return f"A name that is no column is an unknown, and there is no column {listed}; {self._columns}"

    def _known(self, tokens: Sequence[Token]) -> Formula:
        side = self._side(tokens, all_known=True)
        if names := [name for name in side if name]:
            raise self.no_such_column(names[0])
        return side[""]

    def _equation(self, left: Sequence[Token], right: Sequence[Token]) -> Model:
        if [token.kind if token.kind == "column" else token.text for token in left] == ["column", "(", "column", ")"]:
            # In y(x) = …, the bracket is no factor.
            left = left if left[0].text in FUNCTIONS else left[:1]
        if len(left) > 1 and self._side(right).keys() == {""} and self._side(left).keys() != {""}:
            left, right = right, left
        response, terms = self._known(left), self._side(right)
        offset = terms.pop("", ZERO)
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

    def _listed_terms(self, left: Sequence[Token], right: Sequence[Token]) -> Model:
        """As in R, with `- 1` or `+ 0` for no constant, and `.` for all other columns."""
        response, has_constant = self._known(left), True
        terms: list[Formula] = []
        for sign, tokens in _summands(right):
            if tokens == [Token("sign", ".")] and sign == _PLUS:
                terms += [title for title in self._measured if title not in columns_in(response)]
                continue
            term = self._known(tokens)
            if term in (ZERO, ONE):
                has_constant = (term == ONE) == (sign == _PLUS)
            elif sign == _MINUS and term in terms:
                terms.remove(term)
            elif sign == _MINUS:
                difference = formula_text(plus(terms[-1] if terms else ZERO, times(-ONE, term)))
                raise InputError(f"after ~ the terms are listed with +; write a difference as ({difference})")
            else:
                terms.append(term)
                self._note_crossing(tokens)
        named: Linear = {"b0": ONE} if has_constant else {}
        named |= {f"b{number}": term for number, term in enumerate(dict.fromkeys(terms), 1)}
        if not named:
            raise InputError("it has no term to fit")
        return Model(response, named)

    def _note_crossing(self, tokens: Sequence[Token]) -> None:
        if [token.kind for token in tokens] == ["column", "sign", "column"] and tokens[1].text == "*":
            self.warnings.append(
                notice(
                    "{one}*{other} was taken as one term, the product; what R means by it is "
                    "{one} + {other} + {one}:{other}",
                    one=formula_text(tokens[0].text),
                    other=formula_text(tokens[2].text),
                )
            )


def _summands(tokens: Sequence[Token]) -> list[tuple[Token, list[Token]]]:
    summands: list[tuple[Token, list[Token]]] = [(_PLUS, [])]
    depth, previous = 0, ""
    for token in tokens:
        if token in (_PLUS, _MINUS) and not depth and previous not in ("^", "**", "*", "/"):
            summands.append((token, []))
        else:
            summands[-1][1].append(token)
        if token == Token("sign", "("):
            depth += 1
        elif token == Token("sign", ")"):
            depth -= 1
        previous = token.text
    return summands if summands[0][1] or len(summands) == 1 else summands[1:]
