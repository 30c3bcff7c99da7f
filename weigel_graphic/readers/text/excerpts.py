"""Refuses a long file that is over a limit without first reading all its good lines.

A quick search finds the places that may be over a limit. The ordinary reader then reads an excerpt: the file's
start and end, and those places. So the reader alone decides what is an error, and a remark or a name that merely
looks like one does no harm.
"""

import re
import string
from collections.abc import Callable, Iterator
from itertools import islice

from weigel_graphic.base.errors import InputError

from . import limits

Span = tuple[int, int]

_EDGE = 10_000
_MOST_PLACES = 1000
_EARLY = 500_000
_CHUNK = 50_000
_LARGE_EXPONENT = re.compile(r"[eE^](?<=[0-9.,)].)[({]?[+\-−]?0*+(?:[0-9]{3}|9[0-9])")
_DEEP_BRACKETS = re.compile(rf"\((?:[^()\n]*+\(){{{limits.NESTING}}}")
_TOML_KEY = re.compile(r"""=[ \t]*+[\["'{]""")
_NAME = re.compile(r"[A-Za-z_\xc0-\U0010ffff]\w*+")
# Other characters than ASCII are searched as question marks.
_IN_WORDS = (string.ascii_letters + string.digits + "_.?").encode()
_WORDS_AS_W = bytes.maketrans(_IN_WORDS, b"w" * len(_IN_WORDS))


def refuse_past_limits(text: str, file_format: str, read: Callable[[str], object]) -> None:
    """`read` is the reader for text of this format."""
    # A list may fill one line of TOML, so there the excerpt is also cut between items. Positions stay the same.
    cuts = text.replace(", ", ",\n").replace('","', '"\n"').replace("','", "'\n'") if file_format == "toml" else text
    frame = [(0, _EDGE), (len(text) - _EDGE, len(text))]
    if file_format == "toml":
        frame += [(key.start() - 500, key.end() + 500) for key in islice(_TOML_KEY.finditer(text), 100)]
    for places in _suspects(text, cuts, has_equations=file_format != "table"):
        _read_excerpt(text, cuts, [*frame, *places], read)


def _suspects(text: str, cuts: str, has_equations: bool) -> Iterator[list[Span]]:
    """The quickest search comes first."""
    early = _surplus_names(cuts[:_EARLY]) if has_equations else []
    if early:
        yield early
    yield list(_large_things(text))
    if has_equations and not early and (late := _surplus_names(cuts)):
        yield late


def _large_things(text: str) -> Iterator[Span]:
    for pattern in (_LARGE_EXPONENT, _DEEP_BRACKETS):
        yield from (found.span() for found in islice(pattern.finditer(text), _MOST_PLACES))
    words, start = text.encode("ascii", "replace").translate(_WORDS_AS_W), 0
    for _ in range(_MOST_PLACES):
        start = words.find(b"w" * limits.NAME_LENGTH, start)
        if start < 0:
            break
        yield start, start + 1
        start += limits.NAME_LENGTH


def _surplus_names(cuts: str) -> list[Span]:
    """The lines that bring in new names, if those are too many. Some of them may be labels or words of remarks."""
    seen: set[str] = set()
    places, start = [], 0
    while start < len(cuts) and len(seen) <= 1.2 * limits.UNKNOWNS:
        end = _end_of_line(cuts, start + _CHUNK)
        if not seen.issuperset(_NAME.findall(cuts, start, end)):
            for name in _NAME.finditer(cuts, start, end):
                if name[0] not in seen:
                    seen.add(name[0])
                    places.append(name.span())
        start = end
    return places if len(seen) > limits.UNKNOWNS else []


def _end_of_line(cuts: str, position: int) -> int:
    return cuts.find("\n", position) + 1 or len(cuts)


def _whole_lines(cuts: str, places: list[Span]) -> list[Span]:
    """In order, and joined where they meet."""
    spans: list[Span] = []
    for first, last in sorted(places):
        if spans and last <= spans[-1][1]:
            continue
        start, end = cuts.rfind("\n", 0, max(first, 0)) + 1, _end_of_line(cuts, last - 1)
        if spans and start <= spans[-1][1]:
            start = spans.pop()[0]
        spans.append((start, end))
    return spans


def _shortened(piece: str) -> str:
    """A line that is far too long stays too long without its middle."""
    most = limits.LINE_LENGTH + _EDGE
    return "\n".join(
        f"{line[:most]} {line[-_EDGE:]}" if len(line) > most + _EDGE else line for line in piece.split("\n")
    )


def _read_excerpt(text: str, cuts: str, places: list[Span], read: Callable[[str], object]) -> None:
    spans = _whole_lines(cuts, places)
    pieces = [_shortened(text[start:end].removesuffix("\n")) for start, end in spans]
    try:
        read("\n".join(pieces))
    except limits.LimitError as error:
        line = error.line
        if line is None:
            raise
        for (start, _), piece in zip(spans, pieces, strict=True):
            if line <= piece.count("\n") + 1:
                raise limits.LimitError(error.cause, error.source, text.count("\n", 0, start) + line) from None
            line -= piece.count("\n") + 1
    except InputError:
        # Any other fault may come from the cutting, so it is left to the reading of the whole.
        return
