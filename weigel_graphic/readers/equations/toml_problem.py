"""A problem file: typed equations in TOML, with whatever else the problem has."""

from functools import cached_property
from typing import Any

from weigel_graphic.adjustment.problems import Understanding
from weigel_graphic.base.errors import InputError
from weigel_graphic.readers.assembly.extras import (
    add_function,
    notation_of,
    read_constraints,
    read_function,
    read_weights,
)
from weigel_graphic.readers.assembly.kinds import agreed_kind, kind_named
from weigel_graphic.readers.assembly.names import natural_key
from weigel_graphic.readers.assembly.raw_equations import RawEquations, Weights, as_dof, as_ll
from weigel_graphic.readers.text import limits
from weigel_graphic.readers.text.characters import plain_text
from weigel_graphic.readers.text.messages import located, printable, quoted
from weigel_graphic.readers.text.numerals import Notation, value_of
from weigel_graphic.readers.text.toml_document import line_of, reject_unknown_keys

from .lines import raw_equations, without_labels, without_latex

_EQUATION_KEYS = ("observations", "normal", "conditions", "linear", "equations")
_KEYS = (
    "title",
    "kind",
    *_EQUATION_KEYS,
    "weights",
    "stdev",
    "names",
    "unknowns",
    "constraints",
    "functions",
    "ll",
    "dof",
)


def read_toml_problem(document: dict[str, Any], text: str, source: str) -> RawEquations:
    # A network whose "points" is misspelt ends up here too.
    reject_unknown_keys(document, (*_KEYS, "points"), text, source)
    return _ProblemFile(document, text).raw()


class _ProblemFile:
    def __init__(self, document: dict[str, Any], text: str) -> None:
        self._document = document
        self._text = text

    def raw(self) -> RawEquations:
        document = self._document
        functions = self._functions()
        key = self._equation_key()
        limits.check_count(
            len(self._strings("unknowns", '"s", "t"')), limits.UNKNOWNS, "unknowns", self._line("unknowns")
        )
        equations, lines = self._formulas(key)
        equations, dropped, doubts = without_labels(equations, lines)
        constraints, constraint_lines = self._formulas("constraints")
        weights, stdev = document.get("weights"), document.get("stdev")
        notation = notation_of(equations, constraints, functions, weights, stdev, document.get("ll"))
        with located(line=self._line(key)):
            raw = raw_equations(equations, lines, notation, kind_is_stated=key != "equations" or "kind" in document)
        raw.understanding = Understanding(labels=tuple(dropped))
        raw.kind = self._kind(key)
        raw.title = printable(self._string("title"))
        raw.weights = read_weights(weights, stdev, notation, self._line("weights" if stdev is None else "stdev"))
        raw.constraints = read_constraints(constraints, constraint_lines, notation)
        for name, expression in functions.items():
            line = self._function_line(name)
            with located(line=line, subject=f"function {quoted(name)}"):
                add_function(raw.functions, name, read_function(expression, notation, line))
        self._read_names(raw)
        self._read_sums(raw, notation)
        if raw.kind == "conditions":
            _require_evident_order(raw)
        raw.warnings += doubts + notation.warnings
        return raw

    def _line(self, key: str) -> int | None:
        return line_of(self._text, key) if key in self._document else None

    def _text_from(self, line: int) -> str:
        return self._text.split("\n", line - 1)[-1]

    @cached_property
    def _functions_part(self) -> tuple[int, str]:
        first = self._line("functions") or 1
        return first, self._text_from(first)

    def _function_line(self, name: str) -> int:
        first, text = self._functions_part
        return first + (line_of(text, name) or 1) - 1

    def _equation_key(self) -> str:
        keys = [key for key in _EQUATION_KEYS if key in self._document]
        if not keys:
            raise InputError(f"there are no equations; list them under one of {', '.join(_EQUATION_KEYS)}")
        if len(keys) > 1:
            advice = "; conditions on the unknowns are 'constraints'" if keys == ["observations", "conditions"] else ""
            cause = f"both '{keys[0]}' and '{keys[1]}' are given, but a file holds one kind of equations{advice}"
            raise InputError(cause, line=self._line(keys[1]))
        return keys[0]

    def _kind(self, key: str) -> str | None:
        with located(line=self._line("kind")):
            stated = kind_named(self._string("kind")) if "kind" in self._document else None
            return agreed_kind(None if key == "equations" else key, stated)

    def _string(self, key: str) -> str:
        value = self._document.get(key, "")
        if not isinstance(value, str):
            raise InputError(f"'{key}' must be text in quotes", line=self._line(key))
        return plain_text(value)

    def _strings(self, key: str, example: str) -> list[str]:
        """A list of strings, or one string with an item in each line."""
        value = self._document.get(key, [])
        if isinstance(value, str):
            items = (line.partition("#")[0].strip() for line in value.split("\n"))
            return [item for item in items if item]
        if not isinstance(value, list) or not all(isinstance(item, str) for item in value):
            raise InputError(f"'{key}' must be a list of texts in quotes, such as [{example}]", line=self._line(key))
        return value

    def _formulas(self, key: str) -> tuple[list[str], list[int | None]]:
        """With the line of each, or of the one before where escapes hide it."""
        items = self._strings(key, '"2x - y = 3", "x + y = 0"')
        line = self._line(key) or 1
        position = len(self._text) - len(self._text_from(line))
        lines: list[int | None] = []
        for item in items:
            found = self._text.find(item, position, position + len(item) + 2000)
            if found >= 0:
                line += self._text.count("\n", position, found)
                position = found + len(item)
            lines.append(line)
            if found >= 0:
                line += item.count("\n")
        texts = without_latex([" ".join(plain_text(item).split("\n")) for item in items], lines)
        return [text.strip("; \t") for text in texts], lines

    def _functions(self) -> dict[str, str]:
        functions = self._document.get("functions", {})
        if not isinstance(functions, dict):
            cause = "'functions' must be a table, such as functions = { difference = \"p - q\" }"
            raise InputError(cause, line=self._line("functions"))
        limits.check_count(len(functions), limits.FUNCTIONS, "functions", self._line("functions"))
        for name, expression in functions.items():
            if name in _KEYS and (name in ("title", "kind") or not isinstance(expression, str)):
                cause = f"'{name}' stands below [functions], so TOML counts it as a function; move it above"
            elif not isinstance(expression, str):
                cause = f'the function {quoted(name)} must be an expression in quotes, such as "p - q"'
            else:
                continue
            raise InputError(cause, line=self._function_line(name))
        return functions

    def _read_names(self, raw: RawEquations) -> None:
        raw.unknowns = tuple(self._strings("unknowns", '"s", "t"'))
        raw.unknowns_line = self._line("unknowns")
        if "names" in self._document:
            raw.labels = tuple(printable(plain_text(name)) for name in self._strings("names", '"AB", "BC"'))
            if len(raw.labels) != len(raw.absolute):
                cause = f"'names' must name each of the {len(raw.absolute)} equations, but has {len(raw.labels)}"
                raise InputError(cause, line=self._line("names"))

    def _read_sums(self, raw: RawEquations, notation: Notation) -> None:
        if "ll" in self._document:
            with located(line=self._line("ll"), subject="ll"):
                raw.ll = as_ll(value_of(self._document["ll"], notation))
        if "dof" in self._document:
            with located(line=self._line("dof"), subject="dof"):
                raw.dof = as_dof(value_of(self._document["dof"], notation))


def _require_evident_order(raw: RawEquations) -> None:
    """A list of weights could follow the corrections as they appear or as they are numbered."""
    corrections = [name for name in raw.names if name not in raw.unknowns]
    weights = raw.weights or Weights(1)
    if isinstance(weights.values, list) and corrections != sorted(corrections, key=natural_key):
        cause = (
            "the corrections do not appear in their natural order, so name each weight: weights = { v1 = 2, v2 = 1 }"
        )
        raise InputError(cause, line=weights.line)
