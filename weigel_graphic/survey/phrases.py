"""Pieces of warnings. They are notices, so that a page can put the whole warning in its own language."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from weigel_graphic.base.words import Notice, notice

from .network import Observation


def decimal(text: str) -> str:
    """A written number, whose decimal mark follows the language."""
    whole, point, decimals = text.partition(".")
    return notice("{whole}.{decimals}", whole=whole, decimals=decimals) if point else text


def listed(parts: Sequence[str], most: int = 12) -> str:
    """Cut short when there are many."""
    shown = parts[:most]
    text = ", ".join(shown)
    if any(isinstance(part, Notice) for part in shown):
        text = shown[0]
        for part in shown[1:]:
            text = notice("{first}, {second}", first=text, second=part)
    return text if len(parts) <= most else notice("{some} and {count} more", some=text, count=len(parts) - most)


def located(observation: Observation) -> str:
    label = observation.label
    return label if observation.line is None else notice("{label} (line {line})", label=label, line=observation.line)


def named(observations: Sequence[Observation], most: int = 6) -> str:
    return listed([located(each) if place < most else "" for place, each in enumerate(observations)], most)


def method_name(method: str) -> str:
    names = (
        notice("indirect"),
        notice("conditions"),
        notice("angles"),
        notice("direction-conditions"),
        notice("reduced-conditions"),
        notice("station-orientations"),
        notice("held-directions"),
    )
    return names[names.index(method)]


def wording_of(text: object) -> tuple[object, ...]:
    """What faults of one kind have in common: their wording, without the names."""
    if not isinstance(text, Notice):
        return ()
    if "fault" in text.values:
        return wording_of(text.values["fault"])
    return text.sentence, *(wording_of(text.values.get(part)) for part in ("cause", "reason"))


def subject_of(text: object) -> str:
    """The point that a fault is about."""
    if not isinstance(text, Notice):
        return ""
    return str(text.values.get("name") or subject_of(text.values.get("fault") or text.values.get("cause")))


def with_faults(cause: str, faults: Iterable[str]) -> str:
    """The cause, and then a line for each kind of lesser fault: the first in full, and the points of the others."""
    kinds = defaultdict(list)
    for fault in faults:
        kinds[wording_of(fault) or fault].append(fault)
    lines = [cause + (":" if kinds else "")]
    for first, *others in kinds.values():
        names = [name for name in dict.fromkeys(map(subject_of, others)) if name]
        more = f" (and {len(others)} more like it{': ' if names else ''}{listed(names, 5)})" if others else ""
        lines.append(f"  {first}{more}")
    return "\n".join(lines)
