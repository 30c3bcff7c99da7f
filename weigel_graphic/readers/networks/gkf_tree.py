"""The XML of a gama-local file as a checked tree whose elements know their lines."""

import math
import re
from dataclasses import dataclass, field
from typing import Any
from xml.parsers.expat import ErrorString

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser, ParseError

from weigel_graphic.base.errors import InputError
from weigel_graphic.readers.text.decoding import BYTE_ORDER_MARKS
from weigel_graphic.readers.text.messages import suggestion

NAMESPACE = "http://www.gnu.org/software/gama/gama-local"
NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")
# Far beyond any survey, and small enough that weights and their sums stay finite.
LARGEST = 1e15

_SIGHT = "from to val stdev from_dh to_dh extern"
# Each element's attributes and children.
_GRAMMAR = {
    "": ("", "gama-local gama-xml"),
    "gama-local": ("version", "network description parameters points-observations"),
    "gama-xml": ("version", "network"),
    "network": ("axes-xy angles epoch", "description parameters points-observations"),
    "description": ("", ""),
    "parameters": (
        "sigma-apr sigma-act conf-pr tol-abs algorithm angular angles cov-band latitude ellipsoid"
        " language encoding update-constrained-coordinates",
        "",
    ),
    "points-observations": (
        "distance-stdev direction-stdev angle-stdev zenith-angle-stdev azimuth-stdev",
        "point obs height-differences coordinates vectors",
    ),
    "point": ("id x y z fix adj", ""),
    "obs": ("from orientation from_dh", "direction distance angle azimuth s-distance z-angle dh cov-mat"),
    **dict.fromkeys(("direction", "distance", "azimuth", "s-distance", "z-angle"), (_SIGHT, "")),
    "angle": ("from bs fs to rs val stdev from_dh bs_dh fs_dh extern", ""),
    "height-differences": ("", "dh cov-mat"),
    "dh": ("from to val stdev dist extern", ""),
    "coordinates": ("extern", "point cov-mat"),
    "vectors": ("", "vec cov-mat"),
    "vec": ("from to dx dy dz from_dh to_dh extern", ""),
    "cov-mat": ("dim band", ""),
}
_ALLOWED = {name: (attributes.split(), children.split()) for name, (attributes, children) in _GRAMMAR.items()}
_MARKS = (*BYTE_ORDER_MARKS, (b"<\0", "utf-16-le"), (b"\0<", "utf-16-be"))


@dataclass
class Element:
    name: str
    attributes: dict[str, str]
    source: str
    line: int
    text: str = ""
    children: list["Element"] = field(default_factory=list)

    def error(self, cause: str) -> InputError:
        return InputError(cause, self.source, self.line)

    def word(self, attribute: str, default: str | None = None) -> str:
        """Without a default the attribute is required."""
        word = self.attributes.get(attribute, default)
        if word is None:
            raise self.error(f"<{self.name}> needs the attribute {attribute}")
        return word

    def choice(self, attribute: str, choices: tuple[str, ...]) -> str:
        """One of the choices. The first is the default."""
        word = self.word(attribute, choices[0])
        if word not in choices:
            raise self.error(f'{attribute}="{word}" must be one of: {", ".join(filter(None, choices))}')
        return word

    def number(self, attribute: str) -> float:
        word = self.word(attribute)
        return self.parsed(word, f'{attribute}="{word}"')

    def positive(self, attribute: str) -> float:
        number = self.number(attribute)
        if number < 1 / LARGEST:
            raise self.error(f'{attribute}="{self.word(attribute)}" of <{self.name}> must be positive')
        return number

    def parsed(self, word: str, what: str) -> float:
        plain = word.replace("−", "-")
        if not NUMBER.fullmatch(plain):
            hint = "; write a decimal point and no thousands separator" if "," in word else ""
            raise self.error(f"{what} is not a number{hint}")
        if math.fabs(float(plain)) > LARGEST:
            raise self.error(f"{what} is too large")
        return float(plain)


class _Builder:
    """The parser's target."""

    def __init__(self, source: str, skipped_lines: int) -> None:
        self.parser: Any = DefusedXMLParser(target=self)
        self.expat = self.parser.parser
        self.skipped_lines = skipped_lines
        self.open = [Element("", {}, source, 1)]

    @property
    def line(self) -> int:
        return int(self.expat.CurrentLineNumber) + self.skipped_lines

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        parent = self.open[-1]
        # Attributes of other namespaces, such as a schema's location, say nothing about the survey.
        own = {name: value for name, value in attributes.items() if name[0] != "{"}
        element = Element(tag.removeprefix(f"{{{NAMESPACE}}}"), own, parent.source, self.line)
        _check(element, parent)
        # Programs that write these files leave an attribute empty where they have no value.
        element.attributes = {name: word for name, value in own.items() if (word := " ".join(value.split()))}
        parent.children.append(element)
        self.open.append(element)

    def data(self, text: str) -> None:
        element = self.open[-1]
        if element.name in ("description", "cov-mat"):
            element.text += text
        elif not text.isspace():
            line = self.line - text.lstrip().count("\n")
            raise InputError(f"stray text {text.strip()[:40]!r} in <{element.name}>", element.source, line)

    def end(self, tag: str) -> None:
        self.open.pop()

    def close(self) -> None:
        pass


def _check(element: Element, parent: Element) -> None:
    expected = _ALLOWED[parent.name][1]
    if element.name not in expected:
        if not parent.name:
            raise element.error(f"not a gama-local network: the root is <{element.name}>, not <gama-local>")
        raise element.error(f"<{element.name}> does not belong in <{parent.name}>{suggestion(element.name, expected)}")
    known = _ALLOWED[element.name][0]
    for name in element.attributes:
        if name not in known:
            raise element.error(f"<{element.name}> has no attribute {name}{suggestion(name, known)}")


def _decoded(data: bytes, source: str) -> str:
    """A byte-order mark outranks the declaration, which editors leave behind when they save in another encoding."""
    declared = re.match(rb"\s*<\?xml[^>]*encoding\s*=\s*[\"']([\w.:-]+)", data)
    encoding = declared[1].decode() if declared and b"utf-16" not in declared[1].lower() else "utf-8"
    encoding = re.sub(r"(?i)^cp-", "cp", encoding)
    encoding = next((marked for mark, marked in _MARKS if data.startswith(mark)), encoding)
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        cause = (
            f'the text is not {encoding}; save it as UTF-8, or declare its encoding: <?xml version="1.0" encoding="…"?>'
        )
        raise InputError(cause, source, data.count(b"\n", 0, error.start) + 1) from None
    except (LookupError, UnicodeError):
        raise InputError(f"unknown encoding {encoding}", source, 1) from None


def parse(data: bytes, source: str) -> Element:
    """The root element. Entities and external references are refused."""
    text = _decoded(data, source).rstrip("\x1a\0")
    body = text.lstrip()
    builder = _Builder(source, text.count("\n", 0, len(text) - len(body)))
    try:
        builder.parser.feed(body)
        builder.parser.close()
    except ParseError as error:
        line = error.position[0] + builder.skipped_lines
        raise InputError(f"not well-formed XML: {ErrorString(error.code)}", source, line) from None
    except DefusedXmlException:
        raise InputError("XML entities and external references are not allowed", source, builder.line) from None
    return builder.open[0].children[0]
