"""Finds out what a file holds and hands it to the reader for that."""

from __future__ import annotations

import os
import re
import sys
from dataclasses import replace
from typing import TYPE_CHECKING

from weigel_graphic.adjustment.problems import ConditionEquations, Problem
from weigel_graphic.base.errors import InputError, listing

from .drafts.classify import build_problem
from .drafts.kinds import kind_named
from .equations.toml_problem import read_toml_problem
from .equations.typed import read_typed
from .formats import text_format
from .tables.delimited import find_layout, split_rows
from .tables.rows import read_table
from .text import limits
from .text.characters import plain_text
from .text.decoding import decode
from .text.messages import escaped, located
from .text.toml_document import parse_toml

if TYPE_CHECKING:
    from weigel_graphic.survey.network import Network

_XML_START = re.compile(r"[\s\ufeff]*+<[?!\w]")
_XML_DECLARATION = re.compile(r"\A[\s\ufeff]*+<\?xml[^>]*\?>")


def read_problem(path: str | os.PathLike[str], kind: str | None = None) -> Problem | Network:
    """The problem or network in a file. "-" is standard input. `kind` is one of KINDS."""
    name = os.fspath(path)
    source = "standard input" if name == "-" else name
    with located(escaped(source)):
        data = _contents(name)
    return read_bytes(data, source, kind)


def read_bytes(data: bytes, source: str, kind: str | None = None) -> Problem | Network:
    """`source` names the data in messages, and its suffix is a hint at the format."""
    kind, source = None if kind is None else kind_named(kind), escaped(source)
    with located(source):
        limits.check_size(len(data), limits.FILE_BYTES, "the file")
        if data.startswith(b"PK\x03\x04"):
            return _read_workbook(data, kind)
        text, code_page = decode(data)
        if _XML_START.match(text):
            return _read_xml(data, source, kind)
        problem = read_text(text, source, kind)
    return _with_code_page_warning(problem, code_page) if code_page else problem


def read_text(text: str, source: str, kind: str | None = None) -> Problem | Network:
    kind, source = None if kind is None else kind_named(kind), escaped(source)
    with located(source):
        limits.check_size(len(text), limits.FILE_BYTES, "the text")
        if _XML_START.match(text):
            # The declared encoding no longer applies to text that is already decoded.
            return _read_xml(_XML_DECLARATION.sub("", text).encode(errors="replace"), source, kind)
        limits.check_count(max(text.count("\n"), text.count("\r")), limits.LINES, "lines")
        return _read_plain(plain_text(text), source, kind)


def _contents(name: str) -> bytes:
    """At most one byte more than the limit."""
    try:
        if name == "-":
            if sys.stdin is None:
                raise InputError("it is closed; pipe the equations in, or name a file")
            return sys.stdin.buffer.read(limits.FILE_BYTES + 1)
        limits.check_size(os.stat(name).st_size, limits.FILE_BYTES, "the file")
        with open(name, "rb") as file:
            return file.read(limits.FILE_BYTES + 1)
    except InputError:
        raise
    except FileNotFoundError:
        raise InputError("there is no such file") from None
    except IsADirectoryError:
        raise InputError("this is a folder; name a file in it") from None
    except (OSError, ValueError) as error:
        raise InputError(f"it cannot be read: {getattr(error, 'strerror', None) or error}") from None


def _read_plain(text: str, source: str, kind: str | None) -> Problem | Network:
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError("this is not text: it has a zero byte; save it as UTF-8 text, .csv or .xlsx", line=line)
    lines = text.split("\n")
    layout = find_layout(lines)
    file_format = text_format(lines, layout, suffix=os.path.splitext(source)[1].lower())
    if file_format == "toml":
        return _read_toml(text, source, kind)
    lengths = list(map(len, lines))
    limits.check_count(max(lengths), limits.LINE_LENGTH, "characters in a line", lengths.index(max(lengths)) + 1)
    if file_format == "table":
        return build_problem(read_table(list(split_rows(lines, layout.separator)), kind, layout.separator), kind)
    return build_problem(read_typed(lines, kind), kind)


def _read_toml(text: str, source: str, kind: str | None) -> Problem | Network:
    document = parse_toml(text)
    if isinstance(document.get("example"), dict):
        del document["example"]
    if "points" not in document:
        return build_problem(read_toml_problem(document, text, source), kind)
    from .networks.network_toml import read_network_toml

    _reject_kind_for_network(kind)
    return read_network_toml(document, text, source)


def _read_xml(data: bytes, source: str, kind: str | None) -> Network:
    from .networks.gkf import read_gkf

    network = read_gkf(data, source)
    _reject_kind_for_network(kind)
    return network


def _reject_kind_for_network(kind: str | None) -> None:
    if kind is not None:
        raise InputError(f"this is a network, so the kind '{kind}' does not apply; --method says how it is adjusted")


def _read_workbook(data: bytes, kind: str | None) -> Problem:
    from .tables.workbook import read_workbook

    rows, warnings = read_workbook(data)
    texts = {line: [str(cell) for cell in cells if cell != ""] for line, cells in rows}
    if all(len(filled) == 1 for filled in texts.values()):
        lines = [" ".join(texts.get(line, ())) for line in range(1, max(texts, default=0) + 1)]
        return build_problem(read_typed(lines, kind), kind)
    draft = read_table(rows, kind)
    draft.warnings += warnings
    return build_problem(draft, kind)


def _with_code_page_warning(problem: Problem | Network, code_page: str) -> Problem | Network:
    """Digits and signs are alike in the code pages, so only names can be affected."""
    corrections = problem.corrections if isinstance(problem, ConditionEquations) else ()
    names = (*corrections, *problem.unknowns, *problem.functions) if isinstance(problem, Problem) else problem.points
    accented = [name for name in names if not name.isascii()]
    if not accented:
        return problem
    warning = (
        f"the file is not UTF-8 and was read as {code_page}; save it as UTF-8 if these are wrong: {listing(accented)}"
    )
    return replace(problem, warnings=(*problem.warnings, warning))
