"""Dates, angles, uncertainties and units: what is written with digits but is not one number."""

import re

from weigel_graphic.base.errors import InputError
from weigel_graphic.base.words import notice

from .characters import plain_formula
from .limits import LimitError
from .messages import quoted

_NUMBER = r"[0-9]++(?:[.,][0-9]++)?"
_SIXTIETHS = r"[0-5]?[0-9](?:[.,][0-9]++)?"
_START, _END = r"(?<![\w.,])", r"(?![\w.,])"
_MONTH = r"(?i:jan|feb|m[aä]r|apr|ma[iy]|jun|jul|aug|sep|o[ck]t|nov|de[cz])[a-z]{0,6}\.?"
_DATE = (
    rf"{_START}(?:[12][0-9]{{3}}([-/.])[01]?[0-9]\1[0-3]?[0-9]|[0-3]?[0-9]([-/.])[0-3]?[0-9]\2[12][0-9]{{3}}"
    r"|[0-3]?[0-9]/[0-3]?[0-9]/[0-9]{2})(?![0-9])"
)
_DATE_IN_WORDS = rf"{_START}(?:[0-9]{{1,2}}\.?[ -]?{_MONTH}|{_MONTH}[ -][0-9]{{1,4}}){_END}"
# These two also read as arithmetic, and as a product with one long name.
_ANGLE_AS_TERMS = (
    rf"{_START}[0-9]{{1,3}}(?:-[0-5]?[0-9]-{_SIXTIETHS}{_END}(?! *[*·/(^\w])"
    rf"|[dhgº] ?[0-9]{{1,2}}[mc'′] ?{_NUMBER}(?:s|cc|''|″)?|º[\w.']*)"
)
_ANGLE_ALONE = r"(?<==) *+-?[0-9]{1,3} - [0-5][0-9] - [0-5][0-9](?:[.,][0-9]+)? *$"
_ANGLE = (
    rf"{_START}(?:{_NUMBER} ?[°˚](?![CF])[0-9.,'′″\" ]*"
    rf"|[0-9]{{1,3}}(?::{_SIXTIETHS}(?::{_SIXTIETHS})?|([ .])[0-5]?[0-9]\1{_SIXTIETHS}){_END}|{_NUMBER}(?:[′″\"]|''))"
)
_PLUS_MINUS_AS_TERMS = rf"{_START}{_NUMBER}(?:[eE][+-]?[0-9]+)? *(?:\+-|-\+|\+ - ) *{_NUMBER}(?:[eE][+-]?[0-9]+)?"
_PLUS_MINUS = rf"{_START}{_NUMBER} *(?:[±∓]|\+/?-) *{_NUMBER}|[±∓]|\+/-|{_START}{_NUMBER}\([0-9]+\)"

_PREFIXED = "m|g|s|A|V|W|J|N|Pa|Hz|Ω|Ω|[Oo]hms?|F|H|T|C|S|K|l|L|mol|eV|Wh|Ah|Nm|bar|cal|rad|gon|Gal|Bq|Gy|Sv"
_WHOLE = (
    "h|t|d|min|hrs?|secs?|in|ft|yd|mi|lbs?|oz|ha|cc|deg|grad|mas|arcsec|arcmin|ppm|ppb|dB|psi|atm|rpm|mph|kmh|Å|AU|pc"
    "|EUR|USD|GBP|CHF|(?i:volt|amp|ampere|watt|joule|newton|kelvin|met(?:er|re)|gram|second|minute|hour|day|year"
    "|degree|lit(?:er|re)|mile|euro|dollar|cent|pound|unit)s?|inch(?:es)?|feet"
)
_UNIT = rf"(?:[pnµμumcdhkMG]?(?:{_PREFIXED})|{_WHOLE})"
_WITH_UNIT = rf"{_START}{_NUMBER} *[(\[]?(?:°[CF]|[%‰€£$]|{_UNIT}(?:\^-?[0-9]|[/·* ]{_UNIT})*+)[)\]]? *$"
_LONGEST = 2000


def is_unit(name: str) -> bool:
    return re.fullmatch(_UNIT, name) is not None


def misread_as_terms(text: str) -> tuple[int, str] | None:
    """Where in equations, one a line, something was read as arithmetic that was hardly meant so; and the warning."""
    if found := re.search(_DATE, text):
        return found.start(), _as_date(found[0])
    if found := re.search(f"{_ANGLE_AS_TERMS}|{_ANGLE_ALONE}", text, re.MULTILINE):
        return found.start(), _as_angle(found[0])
    halves = list(re.finditer(r"(?<== )[0-9]{1,3}-[0-5][0-9](?:[.,][0-9]+)? *$", text, re.MULTILINE))
    if len(halves) > 1:
        return halves[0].start(), _as_angle(halves[0][0])
    if found := re.search(rf"{_PLUS_MINUS_AS_TERMS}(?= *(?:$|[)=]|{_UNIT} *$))", text, re.MULTILINE):
        return found.start(), _as_uncertainty(found[0])
    return None


def explained(error: InputError, unreadable: str) -> InputError:
    """The error for a cell or an equation, with what that seems to hold and the way out."""
    meaning = None if isinstance(error, LimitError) else _likely_meaning(unreadable)
    return error if meaning is None else InputError(f"{error.cause.partition('; ')[0]}; {meaning}")


def _likely_meaning(unreadable: str) -> str | None:
    text = plain_formula(unreadable[:_LONGEST])
    if found := re.search(f"{_DATE}|{_DATE_IN_WORDS}", text):
        return _as_date(found[0])
    if found := re.search(_PLUS_MINUS, text):
        return _as_uncertainty(found[0])
    if found := re.search(f"{_ANGLE_AS_TERMS}|{_ANGLE}", text):
        return _as_angle(found[0])
    if found := re.search(_WITH_UNIT, text):
        return f"{quoted(found[0].strip())} seems to have a unit; give all values in one unit, and leave it out"
    return None


def _as_date(text: str) -> str:
    return notice("{text} looks like a date; give dates as a number of days or years", text=quoted(text))


def _as_angle(text: str) -> str:
    return notice(
        "{text} looks like an angle or a time in degrees or hours, minutes and seconds; "
        "give it as one number, such as 48.2083 for 48° 12′ 30″",
        text=quoted(text.strip()),
    )


def _as_uncertainty(text: str) -> str:
    return notice(
        "{text} looks like a value with its uncertainty; give the value alone, "
        "and the uncertainty as 'stdev' in a table or a problem file",
        text=quoted(text),
    )
