"""The names by which a user says what the equations are."""

import re

from weigel_graphic.base.errors import InputError
from weigel_graphic.base.words import notice
from weigel_graphic.readers.text.messages import quoted, suggestion

_SYNONYMS = {
    "normal": ("normals", "symmetric"),
    "linear": ("linear-system", "system", "plain"),
    "observations": ("observation", "indirect", "indirect-observations", "error", "observations-with-constraints"),
    "conditions": ("condition", "conditional", "correlates", "conditions-with-unknowns"),
    "upper-triangle": ("upper", "triangle", "triangular", "upper-triangular", "normal-upper"),
}
_KIND_BY_WORD = {word: kind for kind, synonyms in _SYNONYMS.items() for word in (kind, *synonyms)}

KINDS = tuple(_SYNONYMS)
TRIANGLE_ADVICE = notice(
    "if this is the upper triangle of normal equations, say so with --kind upper-triangle, "
    'a first line "kind: upper-triangle", or kind = "upper-triangle" in a problem file'
)


def kind_named(name: str) -> str:
    word = re.sub(r"[\s_]+", "-", name.strip().lower()).removesuffix("-equations")
    if word not in _KIND_BY_WORD:
        raise InputError(f"{quoted(name)} is not a kind{suggestion(word, KINDS)}; the kinds are {', '.join(KINDS)}")
    return _KIND_BY_WORD[word]


def agreed_kind(stated: str | None, asked: str | None) -> str | None:
    """One kind from what the file states and what the caller asks for."""
    if stated is None or asked is None or stated == asked:
        return stated or asked
    if {stated, asked} == {"normal", "upper-triangle"}:
        return "upper-triangle"
    raise InputError(
        f"the file gives its equations as '{stated}', so the kind '{asked}' does not fit; drop one of them"
    )
