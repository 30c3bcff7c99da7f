"""Names in typed equations that were hardly meant as unknowns: typing slips and units."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice

from weigel_graphic.base.errors import InputError
from weigel_graphic.base.words import notice
from weigel_graphic.readers.assembly.names import identity
from weigel_graphic.readers.assembly.raw_equations import RawEquations
from weigel_graphic.readers.text.lookalikes import is_unit
from weigel_graphic.readers.text.messages import in_line, near_match, quoted

_TWINS = str.maketrans("аеорсухοlo", "ae0pcyx010", "_")
# These are refused. Other units only get a warning, since V, A or s may well be unknowns.
_SURVEY_UNITS = ("m", "mm", "cm", "dm", "km", "ft", "cc", "gon", "mgon", "deg", "rad", "mrad", "sec", "arcsec")
_REFUSED_UNITS = (*_SURVEY_UNITS, "kg", "ppm")
_MOST_WARNINGS = 5
_MOST_COMPARED = 100


def doubtful_names(raw: RawEquations, texts: Sequence[str], kind_is_stated: bool) -> list[str]:
    """One warning for each such name."""
    rows: dict[str, list[int]] = {name: [] for name in raw.names}
    for row, columns in enumerate(raw.written or ()):
        for column in columns:
            rows[raw.names[column]].append(row)
    lone = [name for name in raw.names if len(rows[name]) == 1]
    doubts = [*_mistyped_digits(texts, rows), *_units(raw, texts, rows), *_mistyped_names(rows, lone)]
    if not doubts and not kind_is_stated:
        doubts += _strays(raw, lone)
    first_for_each = dict(reversed(doubts))
    warnings = (in_line(raw.line(rows[name][0]), first_for_each[name]) for name in rows if name in first_for_each)
    return list(islice(warnings, _MOST_WARNINGS))


def _units(raw: RawEquations, texts: Sequence[str], rows: dict[str, list[int]]) -> Iterator[tuple[str, str]]:
    """In `a = 10.02 m` the m is an unknown, although no other term shows that it is one."""
    constants = raw.absolute.numerators
    is_homogeneous = not constants.any()
    for name, used in rows.items():
        first = texts[used[0]]
        stands_first = is_homogeneous and first.partition("=")[0].rstrip().endswith(name)
        if not stands_first and not first.rstrip(" =0)").endswith(name.rstrip("0")):
            continue
        closing = rf"(?<![\w.,])[0-9.,·]++(?:[eE][+-]?[0-9]+)?\s*\(?{re.escape(name)}\)?\s*"
        if name in _REFUSED_UNITS and all(re.search(rf"{closing}(?:=\s*0\s*)?\Z", texts[row]) for row in used):
            raise InputError(
                f"{quoted(name)} stands only after closing numbers, so it may be a unit or an unknown; "
                f"leave units out, or write *{name} for the unknown",
                line=raw.line(used[0]),
            )
        if not name.isalpha() or any(constants[row] for row in used):
            continue
        if all(re.search(rf"=\s*[+\-−]?\s*{closing}\Z", texts[row]) for row in used):
            is_doubtful = is_unit(name) or is_homogeneous or (len(name) > 2 and not re.search(f"[0-9]{name}", first))
        else:
            is_doubtful = is_homogeneous and is_unit(name)
        if is_doubtful and (found := re.search(closing, first)):
            yield (
                name,
                notice(
                    "{name} was taken as an unknown, but stands in {text} as a unit does; "
                    "leave units out, or write * before the unknown",
                    text=quoted(found[0].strip()),
                    name=quoted(name),
                ),
            )


def _mistyped_digits(texts: Sequence[str], rows: dict[str, list[int]]) -> Iterator[tuple[str, str]]:
    """The letters O, l and I for 0 and 1, as in 1O or l2x."""
    for name, used in rows.items():
        parts = re.fullmatch(r"([OolI][0-9OolI]*+)(.*)", name)
        if parts is None or (parts[2] and parts[2] not in rows) or (len(used) > 1 and name[0] not in "Oo"):
            continue
        # l1 beside l2, or I1 beside I2, is a name.
        if not parts[2] and any(re.fullmatch(rf"{name[0]}[0-9]+", other) for other in rows if other != name):
            continue
        after_digit = rf"[0-9][0-9.,]*+{re.escape(name)}(?!\w)"
        if name[0] in "Oo" and not parts[2]:
            pattern = rf"{after_digit}(?=\s*$)" if len(used) > 1 else rf"{after_digit}|(?<==)\s*{name}\s*$"
        elif len(parts[1]) > 2 or "O" in parts[1] or (parts[2] and parts[1] not in ("l", "I")):
            pattern = rf"[0-9.,]*+{re.escape(name)}(?!\w)"
        else:
            pattern = rf"(?<==)\s*-?[0-9.,]*+{re.escape(name)}\s*$"
        found = [re.search(pattern, texts[row]) for row in used]
        if all(found) and found[0]:
            yield (
                name,
                notice(
                    "{text} has a letter where a digit may be meant, so {name} was taken as one more unknown",
                    text=quoted(found[0][0].strip()),
                    name=quoted(name),
                ),
            )


def _mistyped_names(rows: dict[str, list[int]], lone: Sequence[str]) -> Iterator[tuple[str, str]]:
    alike: dict[str, list[str]] = {}
    for name in rows:
        alike.setdefault(_outline(name), []).append(name)
    words = [name for name in islice(rows, _MOST_COMPARED) if _is_word(name) and len(rows[name]) > 1]
    for name in lone:
        twin = next((other for other in alike.pop(_outline(name), ()) if other != name), None)
        if not twin and _is_word(name):
            twin = near_match(name, words, 0.8)
        if twin:
            yield (
                name,
                notice(
                    "{name} and {twin} look alike but were taken as different unknowns",
                    name=quoted(name),
                    twin=quoted(twin),
                ),
            )
        elif len(name) == 2 and name[0] in rows and name[1] in rows:
            yield (
                name,
                notice(
                    "{name} was taken as an unknown of its own, not as {first} times {second}",
                    name=quoted(name),
                    first=name[0],
                    second=name[1],
                ),
            )
        elif name in ("π", "pi"):
            yield name, notice("{name} was taken as an unknown; write 3.14159265 for the number", name=quoted(name))


def _outline(name: str) -> str:
    """The same for names that a quick eye confuses."""
    return identity(name).lower().translate(_TWINS)


def _is_word(name: str) -> bool:
    return len(name) > 3 and name.isalpha() and name[1:].islower()


def _strays(raw: RawEquations, lone: Sequence[str]) -> Iterator[tuple[str, str]]:
    """A name that stands once and unlike the others, where one name fewer would make the system square."""
    equations, count = raw.matrix.shape
    if not 3 <= count == equations + 1 <= _MOST_COMPARED or _belong_together(raw.names):
        return
    for name in lone:
        others = [other for other in raw.names if other != name]
        if len(lone) == 1 or _belong_together(others):
            yield (
                name,
                notice(
                    "{name} stands only here, and turns a square system into condition equations; "
                    "correct it if it is a slip, or give the kind 'conditions'",
                    name=quoted(name),
                ),
            )


def _belong_together(names: Sequence[str]) -> bool:
    """Letters that follow each other, such as x, y, z; one stem with endings, such as v1, v2 or dx, dy; or words."""
    if all(len(name) == 1 for name in names):
        codes = sorted(map(ord, names))
        return codes[-1] - codes[0] == len(codes) - 1
    are_words = all(len(name) > 2 and name.isalpha() for name in names)
    return are_words or (len({name[0] for name in names}) == 1 and min(map(len, names)) > 1)
