"""Equations in LaTeX, rewritten as they would be typed."""

import re
import unicodedata

from weigel_graphic.base.errors import InputError

from . import limits
from .messages import quoted

_ACCENTS = {"hat": "\u0302", "widehat": "\u0302", "bar": "\u0304", "overline": "\u0304", "tilde": "\u0303"}
_SYMBOLS = {
    **dict.fromkeys(("cdot", "times", "ast"), "*"),
    **dict.fromkeys(("ldots", "cdots", "dots", "dotsc", "dotfill"), "..."),
    **dict.fromkeys(("quad", "qquad", "hfill"), "\t"),
    **dict.fromkeys(("cr", "newline", "item", "land", "wedge"), ";"),
    **dict.fromkeys(("le", "leq", "leqslant"), "<="),
    **dict.fromkeys(("ge", "geq", "geqslant"), ">="),
    **dict.fromkeys(("ne", "neq"), "!="),
    **dict.fromkeys(("to", "rightarrow", "longrightarrow"), "→"),
    **{name: name for name in ("sqrt", "sin", "cos", "tan", "log", "ln", "exp")},
    **{"div": "/", "pm": "±", "circ": "°", "degree": "°", "prime": "'", "ell": "ℓ", "lambda": "λ", "Lambda": "Λ"},
}
_FONT = r"text(?:rm|it|bf|normal)?|math(?:rm|it|bf|sf|normal)|boldsymbol|bm|mbox|operatorname|boxed|systeme|num"
# Each pattern with what replaces it, in the order of use.
_LAYOUT = (
    (r"(?<!\\)%.*", ""),
    (r"^\s*[-*]\s+(?=\$|\\\()", ""),
    (r"\\\\\*?(?:\[[^\]]{0,20}\])?", ";"),
    (r"\\(?:documentclass|usepackage)\b.*", ""),
    (r"\\begin\{(?:array|aligne?d?at\*?|IEEEeqnarray\*?)\}(?:\[\w\])?\{(?:[^{}]|\{[^{}]*\})*+\}", ";"),
    (r"\\(?:begin|end)\{[\w*]+\}", ";"),
    (r"\\(?:label|[hv]?phantom|[hv]space\*?)\{[^{}]*+\}", " "),
    (r"\\tag\*?\{\(?([^{}()]*+)\)?\}|\\eqno *\(([^()]*+)\)", r" ...(\1\2)"),
    (r"\\left\[", "("),
    (r"\\right\]", ")"),
    (r"\\(?:left|right)\.|\\(?:left|right|[bB]igg?[lr]?|nonumber|notag|displaystyle|textstyle|hline)(?![a-zA-Z])", ""),
    (r"\\[{}]|\\[lr]brace", " "),
    (r"\\[\[\]()]|\\?\$", "\t"),
    (r"(?<=[0-9])\\,(?=[0-9]{3}(?![0-9]))|\\!|\{\}", ""),
    (r"\\[,;: ]|\\$|~", " "),
    (r"\{([,.])\}", r"\1"),
    (r"(?<=[-+=]) *+&[& ]*+|&[& ]*+(?=[-+=])", " "),
    (r"&+", "\t"),
    (r"\\[dtc]?frac *([0-9]) *([0-9])", r"\\frac{\1}{\2}"),
    (r"\\[dtc]?frac *([0-9])(?=\{)", r"\\frac{\1}"),
    (r"\\(hat|bar|tilde) +(\w)", r"\\\1{\2}"),
)
_GROUP = r"\{([^{}]*+)\}"


def from_latex(line: str) -> str:
    """Equations are parted by semicolons, and wide spaces become tabs."""
    if re.search(r"\\begin\{[pbBvV]matrix", line):
        raise InputError("a LaTeX matrix is not read; write the equations out, or give the coefficients as a table")
    for pattern, replacement in _LAYOUT:
        line = re.sub(pattern, replacement, line)
    line = re.sub(r"\\([a-zA-Z]+)", _symbol, line)
    for _ in range(limits.NESTING):
        line, before = _without_inner_groups(line), line
        if line == before:
            break
    if command := re.search(r"\\[a-zA-Z]+", line.replace("\\systeme{", "")):
        raise InputError(f"the LaTeX command {quoted(command[0])} is not read; write terms such as 2x_1 or x/4")
    line = re.sub(r"([Δδ]) +(?=[^\W\d])", r"\1", line.replace("\\systeme{", ""))
    return re.sub(r"\^\(?(°|'+)\)?", r"\1", line)


def _symbol(command: re.Match[str]) -> str:
    name = command[1]
    if name in _SYMBOLS:
        return _SYMBOLS[name]
    try:
        case = "CAPITAL" if name[0].isupper() else "SMALL"
        return unicodedata.lookup(f"GREEK {case} LETTER {name.removeprefix('var').upper()}")
    except KeyError:
        return command[0]


def _without_inner_groups(line: str) -> str:
    """One round, on the braces that hold no others."""
    line = re.sub(rf"\\(?:{_FONT}) *{_GROUP}", r"\1", line)
    line = re.sub(rf"\\({'|'.join(_ACCENTS)}){_GROUP}", lambda found: found[2] + _ACCENTS[found[1]], line)
    line = re.sub(rf"_{_GROUP}", lambda found: "_" + _subscript(found[1]), line)
    line = re.sub(rf"\^{_GROUP}", r"^(\1)", line)
    line = re.sub(rf"\\[dtc]?frac *{_GROUP} *{_GROUP}", r"((\1)/(\2))", line)
    if "frac" in line or re.search(r"[_^]\{|\\[a-z]+ *\{", line):
        return line
    return re.sub(_GROUP, lambda found: found[1] if re.fullmatch(r"[\w.]*|.*=.*", found[1]) else f"({found[1]})", line)


def _subscript(text: str) -> str:
    """The sign in x_{n+1} must not end the name."""
    return text.replace(" ", "").replace(",", "_").replace("+", "₊").replace("-", "₋")
