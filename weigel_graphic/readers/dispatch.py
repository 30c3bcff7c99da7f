"""Finds out what a file holds and hands it to the reader for that."""

from __future__ import annotations

import os
import re
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from weigel_graphic.adjustment.problems import ConditionEquations, Problem
from weigel_graphic.base.errors import InputError

from .assembly.classify import build_problem
from .assembly.kinds import kind_named
from .equations.toml_problem import read_toml_problem
from .formats import Format, text_format
from .lists.options import NO_OPTIONS, ListOptions
from .text import limits
from .text.decoding import code_page_warnings, decode, is_workbook
from .text.messages import escaped, located
from .text.opening import check_line_lengths, checked_text, file_contents, source_name
from .text.toml_document import parse_toml

if TYPE_CHECKING:
    from weigel_graphic.survey.network import Network

_XML_START = re.compile(r"[\s\ufeff]*+<[?!\w]")
_XML_DECLARATION = re.compile(r"\A[\s\ufeff]*+<\?xml[^>]*\?>")
# Reading this many characters takes a few tenths of a second.
_LONG = 200_000


def read_problem(
    path: str | os.PathLike[str], kind: str | None = None, options: ListOptions = NO_OPTIONS
) -> Problem | Network:
    """The problem or network in a file. "-" is standard input. `kind` is one of KINDS."""
    source = source_name(path)
    with located(escaped(source)):
        data = file_contents(path)
    return read_bytes(data, source, kind, options)


def read_bytes(
    data: bytes, source: str, kind: str | None = None, options: ListOptions = NO_OPTIONS
) -> Problem | Network:
    """`source` names the data in messages, and its suffix is a hint at the format."""
    kind, source = None if kind is None else kind_named(kind), escaped(source)
    with located(source):
        limits.check_size(len(data), limits.FILE_BYTES, "the file")
        if is_workbook(data):
            return _read_workbook(data, source, kind, options)
        text, code_page = decode(data)
        if _XML_START.match(text):
            options.refuse()
            return _read_xml(data, source, kind)
        problem = read_text(text, source, kind, options)
    return _with_code_page_warning(problem, code_page) if code_page else problem


def read_text(text: str, source: str, kind: str | None = None, options: ListOptions = NO_OPTIONS) -> Problem | Network:
    kind, source = None if kind is None else kind_named(kind), escaped(source)
    with located(source):
        limits.check_size(len(text), limits.FILE_BYTES, "the text")
        if _XML_START.match(text):
            options.refuse()
            # The declared encoding no longer applies to text that is already decoded.
            return _read_xml(_XML_DECLARATION.sub("", text).encode(errors="replace"), source, kind)
        text = checked_text(text)
        file_format = text_format(text, suffix=os.path.splitext(source)[1].lower())
        if file_format != "toml":
            from .lists.files import list_in_text

            if network := list_in_text(text, source, options):
                _reject_kind_for_network(kind)
                return network
        options.refuse()
        if len(text) > _LONG:
            from .text.excerpts import refuse_past_limits

            refuse_past_limits(text, file_format, lambda excerpt: _read_plain(excerpt, file_format, source, kind))
        return _read_plain(text, file_format, source, kind)


def _read_plain(text: str, file_format: Format, source: str, kind: str | None) -> Problem | Network:
    if file_format == "toml":
        return _read_toml(text, source, kind)
    if file_format == "typed":
        from .equations.typed import read_typed

        lines = text.split("\n")
        check_line_lengths(lines)
        return build_problem(read_typed(lines, kind), kind)
    from .tables.rows import read_table
    from .tables.table import table_in_lines

    return build_problem(read_table(table_in_lines(text.split("\n")), kind, source), kind)


def _read_toml(text: str, source: str, kind: str | None) -> Problem | Network:
    document = parse_toml(text)
    if isinstance(document.get("example"), dict):
        del document["example"]
    if "model" in document or "data" in document:
        return _read_stored_fit(document, text, source, kind)
    if "points" not in document:
        return build_problem(read_toml_problem(document, text, source), kind)
    from .networks.toml_network import read_network_toml

    _reject_kind_for_network(kind)
    return read_network_toml(document, text, source)


def _read_stored_fit(document: dict[str, Any], text: str, source: str, kind: str | None) -> Problem:
    from .fits.data_files import data_in_toml
    from .fits.equations import fit_problem
    from .fits.options import FitOptions, require_observations

    require_observations(kind)
    return fit_problem(data_in_toml(document, text, source), FitOptions())


def _read_xml(data: bytes, source: str, kind: str | None) -> Network:
    from .networks.gkf import read_gkf

    network = read_gkf(data, source)
    _reject_kind_for_network(kind)
    return network


def _reject_kind_for_network(kind: str | None) -> None:
    if kind is not None:
        raise InputError(f"this is a network, so the kind '{kind}' does not apply; --method says how it is adjusted")


def _read_workbook(data: bytes, source: str, kind: str | None, options: ListOptions) -> Problem | Network:
    from .equations.typed import read_typed
    from .lists.files import list_in_workbook
    from .tables.rows import read_table
    from .tables.table import table_in_sheet
    from .tables.workbook import read_sheet

    sheet = read_sheet(data)
    if network := list_in_workbook(data, sheet, source, options):
        _reject_kind_for_network(kind)
        return network
    options.refuse()
    if any(len(row.filled) > 1 for row in sheet.rows):
        return build_problem(read_table(table_in_sheet(sheet), kind, source), kind)
    texts = {row.line: row.filled[0] for row in sheet.rows}
    raw = read_typed([texts.get(line, "") for line in range(1, max(texts, default=0) + 1)], kind)
    raw.warnings += sheet.warnings
    return build_problem(raw, kind)


def _with_code_page_warning(problem: Problem | Network, code_page: str) -> Problem | Network:
    corrections = problem.corrections if isinstance(problem, ConditionEquations) else ()
    names = (*corrections, *problem.unknowns, *problem.functions) if isinstance(problem, Problem) else problem.points
    return replace(problem, warnings=(*problem.warnings, *code_page_warnings(code_page, names)))
