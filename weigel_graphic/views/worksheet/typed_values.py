"""Values as people type them: x=2.82, y = −1,54; z=70.5 mm."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from weigel_graphic.adjustment.problems import fit_of
from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.errors import InputError, listing
from weigel_graphic.base.exact import Exact
from weigel_graphic.base.words import LANGUAGES, Words
from weigel_graphic.readers import parse_number
from weigel_graphic.readers.assembly.names import identity
from weigel_graphic.readers.text.limits import LimitError
from weigel_graphic.readers.text.messages import near_match

from .exercise import Exercise

_MILLIMETRES = {"mm": 1, "cm": 10}
_MOST_DIGITS = 20
_STAR, _RING = "*", "°"
_SEPARATOR = re.compile(r"[\s,;]+")
_LENGTH = re.compile(r"[\s,;]*([^=;]+?[mc]m)", re.IGNORECASE)


class Entry(NamedTuple):
    name: str
    number: Fraction
    # It is a reading in millimetres, not yet a value.
    is_length: bool = False
    # It is named as on the sheets, such as "resistance at 50".
    is_reduced: bool = False
    # Version 0.2 wrote a star after a rescaled unknown, and a ring after a reduced one.
    old_marks: str = ""

    @property
    def rounding(self) -> Fraction:
        """Half a unit of the last digit, of at least three. Whole millimetres are coarser than the worksheet asks."""
        if self.is_length:
            return Fraction(self.number.denominator == 1, 4)
        if not self.number:
            return Fraction(0)
        third = math.floor(math.log10(abs(self.number))) - 2
        units = (Fraction(10) ** power for power in range(third, third - _MOST_DIGITS, -1))
        return next((unit / 2 for unit in units if self.number % unit == 0), Fraction(0))


class Answer(NamedTuple):
    # The user's unknowns after this pass.
    totals: Exact
    # For each sheet and typed number, the millimetres by which the number's rounding can move the reading.
    rounding: Floats


def entries_in(text: str, say: Words) -> list[Entry]:
    """Lengths without names are numbered, as the rows of the table of readings."""
    if "=" not in text:
        lengths = _LENGTH.findall(text)
        if lengths and not _LENGTH.sub("", text).strip(" ,;."):
            return [entry(str(row), length, say) for row, length in enumerate(lengths, 1)]
    name, *pieces = text.split("=")
    if not pieces or not name.strip():
        raise InputError(say("write each value as NAME=VALUE, such as x=0.68, or as a reading, such as x=34mm"))
    entries = []
    for piece in pieces[:-1]:
        value, following = _value_and_name(piece.strip(), name.strip(), say)
        entries.append(entry(name, value, say))
        name = following
    return [*entries, entry(name, pieces[-1].rstrip(" ,;."), say)]


def entry(name: str, value: str, say: Words) -> Entry:
    if (quantity := _quantity(value)) is None:
        raise InputError(
            say(
                "{name} needs a number such as -1.54, or a reading such as 70.5mm, but has '{text}'",
                name=name.strip(),
                text=value.strip(),
            )
        )
    return Entry(name.strip(), *quantity)


def _quantity(text: str) -> tuple[Fraction, bool] | None:
    """Nobody reads thousands from a sheet, so the comma of 1,168 is a decimal one."""
    text = text.strip()
    unit = _MILLIMETRES.get(text[-2:].lower())
    numeral = re.sub(r"^([^,.]*\d),(\d[^,.]*)$", r"\1.\2", text[:-2] if unit else text)
    try:
        return parse_number(numeral.strip()) * (unit or 1), unit is not None
    except LimitError:
        raise
    except InputError:
        return None


def _value_and_name(piece: str, owner: str, say: Words) -> tuple[str, str]:
    """Between two equals signs stand a value and the next name. The value is as much as makes a number."""
    splits = [(piece[: gap.start()], piece[gap.end() :]) for gap in _SEPARATOR.finditer(piece)]
    if not splits:
        raise InputError(say("after {name}= there must be a value, and then a space before the next name", name=owner))
    return next((split for split in reversed(splits) if split[1] and _quantity(split[0])), splits[0])


def answer_of(entries: Sequence[Entry], exercise: Exercise, say: Words, where: str = "") -> Answer:
    ordered = _in_order([_as_total(each, exercise) for each in entries], exercise, say, where)
    totals, moves = _totals(ordered, exercise, say), []
    for at, each in enumerate(ordered):
        moved = [*ordered[:at], each._replace(number=each.number + each.rounding), *ordered[at + 1 :]]
        moves.append(exercise.lengths(_totals(moved, exercise, say)) - exercise.lengths(totals))
    return Answer(totals, np.array(moves).T)


def _as_total(given: Entry, exercise: Exercise) -> Entry:
    """ΔA or dA is what a curve's linearisation adds to A."""
    fit, name = fit_of(exercise.problem), given.name[1:]
    about = fit.curve.about if fit and fit.curve else {}
    if given.name in about or name not in about or given.name[0] not in "Δd":
        return given
    return given._replace(name=name, number=given.number + (0 if given.is_length else about[name]))


def _totals(ordered: Sequence[Entry], exercise: Exercise, say: Words) -> Exact:
    """A reading counts by its factor, and adds to the value so far."""
    if any(each.old_marks and not each.is_length for each in ordered):
        exercise = exercise.former
    so_far, rescaled = exercise.as_read(exercise.before).fractions(), exercise.arrangement.factors.fractions()
    values = []
    for at, each in enumerate(ordered):
        if each.is_length:
            values.append(so_far[at] + each.number * exercise.factors[at])
        else:
            values.append(each.number * (rescaled[exercise.sheets[at]] if _STAR in each.old_marks else 1))
    reduced = {ordered[at].is_length or ordered[at].is_reduced or bool(ordered[at].old_marks) for at in exercise.mixed}
    if len(reduced) > 1:
        raise InputError(say("the sheets have reduced unknowns, so give all as readings in mm, or all as values"))
    return exercise.from_read(Exact.of(values)) if True in reduced else Exact.of(values)


def _spelling(name: str) -> str:
    return "".join(identity(name).split()).replace("−", "-").strip("()")


def _in_order(entries: Sequence[Entry], exercise: Exercise, say: Words, where: str) -> list[Entry]:
    """One for each unknown. A name that is hard to type may be given by its number."""
    names = exercise.system.names
    known = {str(number): name for number, name in enumerate(names, 1)}
    known |= {_spelling(name): name for name in names}
    meanings = {
        _spelling(meaning): name
        for language in LANGUAGES
        for meaning, name in zip(
            exercise.system.naming(Words(language)) if exercise.system.naming else (), names, strict=False
        )
        if _spelling(meaning) not in known
    }
    known |= meanings
    found: dict[str, Entry] = {}
    for each in entries:
        spelling = _spelling(each.name)
        bare = spelling if spelling in known else spelling.rstrip(_STAR + _RING)
        name = known.get(bare)
        if name is None:
            near = near_match(identity(each.name), names)
            guess = " " + say("(did you mean {name}?)", name=near) if near else ""
            text = each.name + where + guess
            raise InputError(say("there is no unknown {name}; the unknowns are {all}", name=text, all=listing(names)))
        if name in found:
            raise InputError(say("{name} is given twice{where}", name=name, where=where))
        found[name] = each._replace(is_reduced=bare in meanings, old_marks=spelling[len(bare) :])
    if missing := [name for name in names if name not in found]:
        raise InputError(
            say(
                "a value is missing{where} for {names}; write it as {name}=0.5",
                where=where,
                names=listing(missing),
                name=missing[0],
            )
        )
    return [found[name] for name in names]
