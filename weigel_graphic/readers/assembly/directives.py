"""Lines such as `kind: upper-triangle`, by which a typed file or a table says what it holds."""

import re
from dataclasses import dataclass, field

from weigel_graphic.base.errors import InputError
from weigel_graphic.readers.text.messages import located, printable
from weigel_graphic.readers.text.numerals import Notation

from .kinds import kind_named
from .raw_equations import RawEquations, as_dof, as_ll

_SETTING = re.compile(r"(title|kind|dof|ll|empty) *:(.*)|\[p?(ll)\] *[=:]?(.*)", re.IGNORECASE | re.ASCII | re.DOTALL)


@dataclass
class Directives:
    _texts: dict[str, tuple[str, int]] = field(default_factory=dict)

    def take(self, text: str, line: int) -> bool:
        """Keeps the line if it is a setting."""
        setting = _SETTING.fullmatch(text)
        if setting is None:
            return False
        key = (setting[1] or setting[3]).lower()
        if key in self._texts:
            raise InputError(f"'{key}' is already given in line {self._texts[key][1]}", line=line)
        self._texts[key] = ((setting[2] or setting[4] or "").strip(), line)
        return True

    @property
    def kind(self) -> str | None:
        if "kind" not in self._texts:
            return None
        text, line = self._texts["kind"]
        with located(line=line):
            return kind_named(text)

    @property
    def empty_is_zero(self) -> bool:
        text, line = self._texts.get("empty", (None, None))
        if text is not None and text.lower() not in ("0", "zero"):
            raise InputError("the only setting for empty cells is 'empty: 0'", line=line)
        return text is not None

    @property
    def numerals(self) -> list[str]:
        return [self._texts["ll"][0]] if "ll" in self._texts else []

    def apply(self, raw: RawEquations, notation: Notation) -> None:
        raw.kind = self.kind
        for key, (text, line) in self._texts.items():
            with located(line=line, subject=key):
                if key == "title":
                    raw.title = printable(text)
                elif key == "ll":
                    raw.ll = as_ll(notation.value(text))
                elif key == "dof":
                    raw.dof = as_dof(notation.value(text))
        raw.warnings += notation.warnings
