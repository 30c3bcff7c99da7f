"""Tells the text formats apart by their content. The suffix only breaks ties."""

import re
from itertools import islice
from typing import Literal

from .tables.columns import Likeness
from .tables.delimited import SAMPLE_CHARACTERS, find_dialect, is_content, rows_of_numbers

Format = Literal["toml", "table", "typed"]

_TOML_VALUE = re.compile(r"""\s*+[\w"'.-]++\s*+=\s*+["'“„\[{]""")
_TOML_TABLE = re.compile(r"""\s*+\[\[?[\w"'. -]++\]\]?\s*+(?:#|$)""")
_TOML_KEY = re.compile(r"\s*+[a-z_]{3,}+\s*+=")
_BARE_NUMBERS = re.compile(r"[-+−0-9.,;|eE\s]+")
_FIRST_CONTENT = re.compile(r"^[ \t]*+(?:[^#\s]|#[,;\t|])", re.MULTILINE)
_LINES_LOOKED_AT = 200


def header_likeness(text: str) -> Likeness:
    return find_dialect(_first_lines(text), None)[0].header.likeness


def _first_lines(text: str) -> list[str]:
    # Remarks may be as long as they like.
    first = _FIRST_CONTENT.search(text)
    return text[first.start() if first else 0 :][:SAMPLE_CHARACTERS].split("\n")


def text_format(text: str, suffix: str) -> Format:
    lines, header = _first_lines(text), header_likeness(text)
    start = list(islice(filter(is_content, lines), _LINES_LOOKED_AT))
    has_toml_value = any(_TOML_VALUE.match(line) for line in start)
    is_mostly_equations = 2 * sum("=" in line.partition("#")[0] for line in start) >= len(start)
    if header.is_sure and not is_mostly_equations and not (has_toml_value and suffix == ".toml"):
        return "table"
    if rows_of_numbers(lines) and not has_toml_value and suffix != ".toml":
        return "table"
    if has_toml_value or any(_TOML_TABLE.match(line) for line in start):
        return "toml"
    if suffix == ".toml" and any(_TOML_KEY.match(line) for line in start):
        return "toml"
    if is_mostly_equations or any("\\begin{" in line for line in start):
        return "typed"
    is_bare_numbers = all(_BARE_NUMBERS.fullmatch(line) for line in start)
    return "table" if header or is_bare_numbers or suffix in (".csv", ".tsv") else "typed"
