"""Finds out what a file holds and hands it to the reader for that."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from weigel_graphic.adjustment.problems import ConditionEquations, Problem
from weigel_graphic.base.errors import InputError

from .assembly.classify import build_problem
from .assembly.kinds import kind_named
from .equations.columns import constants_column, has_constants, without_constants
from .equations.typed import read_typed
from .formats import Format, header_likeness, text_format
from .lists.options import NO_OPTIONS, ListOptions
from .tables.columns import number_columns
from .tables.finding import table_in_sheet, table_in_text
from .tables.table import AS_FOUND, InputTable, TableOptions
from .tables.ways_out import default_titles, suggested, with_ways_out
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
    path: str | os.PathLike[str],
    kind: str | None = None,
    options: ListOptions = NO_OPTIONS,
    reading: TableOptions = AS_FOUND,
    or_fit: bool = False,
) -> Problem | Network:
    """The problem or network in a file. "-" is standard input."""
    source = source_name(path)
    with located(escaped(source)):
        data = file_contents(path)
    return read_bytes(data, source, kind, options, reading, or_fit)


def read_bytes(
    contents: bytes | str,
    source: str,
    kind: str | None = None,
    options: ListOptions = NO_OPTIONS,
    reading: TableOptions = AS_FOUND,
    or_fit: bool = False,
) -> Problem | Network:
    """`source` names the contents in messages, and its suffix is a hint at the format. `kind` is one of KINDS.

    With `or_fit`, a table that has no column of constants is read as measured points.
    """
    file = _File(contents, escaped(source), None if kind is None else kind_named(kind), options, reading)
    with located(file.source):
        limits.check_size(len(contents), limits.FILE_BYTES, "the file")
        found = file.read()
        if isinstance(found, InputTable):
            found = file.equations(found) if has_constants(found.titles) else file.points(found, or_fit)
    if not file.code_page or getattr(found, "fit", None):
        return found
    corrections = found.corrections if isinstance(found, ConditionEquations) else ()
    names = (*corrections, *found.unknowns, *found.functions) if isinstance(found, Problem) else found.points
    return replace(found, warnings=(*found.warnings, *code_page_warnings(file.code_page, names)))


read_text = read_bytes


@dataclass
class _File:
    contents: bytes | str
    source: str
    kind: str | None
    options: ListOptions
    reading: TableOptions
    # If it had to be guessed.
    code_page: str | None = None

    def read(self) -> Problem | Network | InputTable:
        """A table that is no list of observations is given its meaning later."""
        if isinstance(self.contents, bytes) and is_workbook(self.contents):
            return self._workbook(self.contents)
        text, self.code_page = decode(self.contents)
        if _XML_START.match(text):
            return self._xml()
        text, suffix = checked_text(text), os.path.splitext(self.source)[1].lower()
        if "NIST" in text[:_LONG] and not any(self.reading):
            from .fits.data_files import nist_data

            if nist := nist_data(text):
                return nist.table
        chosen, columns = self.reading.chosen(text), self.reading.columns
        file_format = "table" if columns and suffix != ".toml" else text_format(chosen, suffix)
        # A kind, beside a column of constants, says that these are equations.
        is_told = self.kind and (has_constants(columns) if columns else header_likeness(chosen).is_sure)
        if file_format != "toml" and not is_told:
            from .lists.files import list_in_text

            if network := list_in_text(text, self.source, self.options, self.reading):
                return self._network(network)
        self.options.refuse()
        if len(text) > _LONG and not any(self.reading):
            from .text.excerpts import refuse_past_limits

            refuse_past_limits(text, file_format, lambda excerpt: self._excerpt(excerpt, file_format))
        return self._text(text, file_format)

    def equations(self, table: InputTable) -> Problem:
        try:
            return self._equations(table)
        except InputError as error:
            raise with_ways_out(error, table, self._solve_commands) from None

    def points(self, table: InputTable, or_fit: bool) -> Problem:
        from .fits.files import fit_commands, read_fit
        from .fits.options import FitOptions

        may_be_equations = constants_column(table) is not None
        if or_fit and self.kind in (None, "observations"):
            try:
                return read_fit(self.contents, self.source, FitOptions(), self.reading)
            except InputError:
                if not (may_be_equations and table.header_line):
                    raise

        def commands(reading: TableOptions) -> Iterator[str]:
            yield from fit_commands(self.contents, self.source, FitOptions(), reading)
            if isinstance(other := replace(self, reading=reading).read(), InputTable):
                yield from self._with_constants(other) if may_be_equations else self._solve_commands(reading)

        raise with_ways_out(without_constants(table), table, commands, self.reading)

    def _equations(self, table: InputTable) -> Problem:
        from .equations.table import read_table

        return build_problem(read_table(table, self.kind), self.kind)

    def _with_constants(self, table: InputTable) -> Iterator[str]:
        """One command for either sign of the constants."""
        titles = list(table.titles if any(table.titles) else default_titles(number_columns(table.rows)))
        if (place := constants_column(table)) is not None:
            for title in ("observed", "absolute"):
                titles[place] = title
                yield from self._solve_commands(table.options._replace(columns=tuple(titles)))

    def _solve_commands(self, reading: TableOptions) -> Iterator[str]:
        found = replace(self, reading=reading).read()
        if isinstance(found, InputTable) and has_constants(found.titles):
            self._equations(found)
            yield suggested("solve", self.source, reading, kind=self.kind)

    def _excerpt(self, text: str, file_format: Format) -> None:
        if isinstance(found := self._text(text, file_format), InputTable) and has_constants(found.titles):
            self._equations(found)

    def _text(self, text: str, file_format: Format) -> Problem | Network | InputTable:
        if file_format == "toml":
            return self._toml(text)
        if file_format == "table":
            return table_in_text(text, self.reading)
        lines = self.reading.chosen(text).split("\n")
        check_line_lengths(lines)
        return build_problem(read_typed(lines, self.kind), self.kind)

    def _toml(self, text: str) -> Problem | Network:
        self.reading.refuse("a problem file")
        document = parse_toml(text)
        if isinstance(document.get("example"), dict):
            del document["example"]
        if "model" in document or "data" in document:
            from .fits.data_files import data_in_toml
            from .fits.equations import fit_problem
            from .fits.options import FitOptions, require_observations

            require_observations(self.kind)
            return fit_problem(data_in_toml(document, text, self.source), FitOptions())
        if "points" in document:
            from .networks.toml_network import read_network_toml

            return self._network(read_network_toml(document, text, self.source))
        from .equations.toml_problem import read_toml_problem

        return build_problem(read_toml_problem(document, text, self.source), self.kind)

    def _xml(self) -> Network:
        from .networks.gkf import read_gkf

        self.options.refuse()
        self.reading.refuse("XML")
        data, self.code_page = self.contents, None
        if isinstance(data, str):
            # The declared encoding no longer applies to text that is already decoded.
            data = _XML_DECLARATION.sub("", data).encode(errors="replace")
        return self._network(read_gkf(data, self.source))

    def _workbook(self, data: bytes) -> Problem | Network | InputTable:
        from .lists.files import list_in_workbook
        from .tables.workbook import read_sheet

        sheet = read_sheet(data, needs_header=not self.reading.columns)
        table = table_in_sheet(sheet, self.reading)
        is_told = self.kind and has_constants(table.titles)
        if not is_told and (network := list_in_workbook(data, sheet, self.source, self.options, self.reading)):
            return self._network(network)
        self.options.refuse()
        if any(len(row.filled) > 1 for row in sheet.rows):
            return table
        texts = {row.line: row.filled[0] for row in sheet.rows}
        text = "\n".join(texts.get(line, "").replace("\n", " ") for line in range(1, max(texts, default=0) + 1))
        raw = read_typed(self.reading.chosen(text).split("\n"), self.kind)
        raw.warnings += sheet.warnings
        return build_problem(raw, self.kind)

    def _network(self, network: Network) -> Network:
        if self.kind is not None:
            cause = f"this is a network, so the kind '{self.kind}' does not apply; --method says how it is adjusted"
            raise InputError(cause)
        return network
