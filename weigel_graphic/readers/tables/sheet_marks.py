"""What a workbook's XML says beyond the values, and openpyxl's streaming reader does not pass on."""

import io
import posixpath
import re
import zipfile
from dataclasses import dataclass, field
from typing import NamedTuple
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import fromstring, iterparse
from openpyxl.utils import coordinate_to_tuple

_MAIN = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
_RELATIONSHIP = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}id"
_STRICT = b"http://purl.oclc.org/ooxml/"
_STRICT_NAMESPACE = re.compile(re.escape(_STRICT) + rb"(\w+)/")
_ANY_MARK = re.compile(rb"""<(?:\w+:)?(?:f[ >/]|mergeCell )|hidden=["'][1t]|(?:ht|width)=["']0["']""")
_TRUE = ("1", "true")


class CellFormula(NamedTuple):
    line: int
    # Counted from 0.
    column: int
    text: str
    # None if no result was saved. A saved empty string is "".
    saved: str | None


@dataclass
class SheetMarks:
    formulas: list[CellFormula] = field(default_factory=list)
    hidden_lines: set[int] = field(default_factory=set)
    hidden_columns: list[range] = field(default_factory=list)
    merged: list[str] = field(default_factory=list)
    # A program that writes formulas without calculating them asks for this, and saves 0 meanwhile.
    recalculates_on_load: bool = False


def in_usual_namespaces(data: bytes) -> bytes:
    """Strict Open XML differs from the usual kind in the names of its namespaces, as far as cells go."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if _STRICT not in archive.read(_workbook_part(archive)):
            return data
        usual = io.BytesIO()
        with zipfile.ZipFile(usual, "w") as copy:
            for name in archive.namelist():
                copy.writestr(
                    name, _STRICT_NAMESPACE.sub(rb"http://schemas.openxmlformats.org/\1/2006/", archive.read(name))
                )
    return usual.getvalue()


def read_marks(data: bytes, sheet: str) -> SheetMarks:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        part = _workbook_part(archive)
        book = fromstring(archive.read(part))
        xml = archive.read(_sheet_part(archive, part, book, sheet))
    marks = SheetMarks(
        recalculates_on_load=any(each.get("fullCalcOnLoad") in _TRUE for each in book.iter(f"{_MAIN}calcPr"))
    )
    if not _ANY_MARK.search(xml):
        return marks
    line = 0
    for _, element in iterparse(io.BytesIO(xml)):
        if element.tag == f"{_MAIN}row":
            line = int(float(element.get("r", line + 1)))
            _read_row(element, line, marks)
            element.clear()
        elif element.tag == f"{_MAIN}col" and _is_hidden(element, "width"):
            marks.hidden_columns.append(range(int(element.attrib["min"]) - 1, int(element.attrib["max"])))
        elif element.tag == f"{_MAIN}mergeCell":
            marks.merged.append(element.attrib["ref"])
    return marks


def _workbook_part(archive: zipfile.ZipFile) -> str:
    return next(name for name in archive.namelist() if name.endswith("workbook.xml"))


def _sheet_part(archive: zipfile.ZipFile, part: str, book: Element, sheet: str) -> str:
    folder, name = posixpath.split(part)
    key = next(each.get(_RELATIONSHIP) for each in book.iter(f"{_MAIN}sheet") if each.get("name") == sheet)
    links = fromstring(archive.read(posixpath.join(folder, "_rels", f"{name}.rels")))
    target = next(link.attrib["Target"] for link in links if link.get("Id") == key)
    return posixpath.normpath(posixpath.join("/", folder, target)).lstrip("/")


def _is_hidden(element: Element, size: str) -> bool:
    return element.get("hidden") in _TRUE or element.get(size) == "0"


def _read_row(row: Element, line: int, marks: SheetMarks) -> None:
    if _is_hidden(row, "ht"):
        marks.hidden_lines.add(line)
    column = -1
    for cell in row:
        place = cell.get("r")
        column = coordinate_to_tuple(place)[1] - 1 if place else column + 1
        if (formula := cell.find(f"{_MAIN}f")) is not None:
            saved = cell.findtext(f"{_MAIN}v") or ("" if cell.get("t") in ("str", "inlineStr") else None)
            marks.formulas.append(CellFormula(line, column, f"={formula.text or '…'}", saved))
