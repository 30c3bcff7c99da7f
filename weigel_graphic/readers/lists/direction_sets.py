"""Which directions of a list were read on one setting of the circle."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from weigel_graphic.base.words import notice
from weigel_graphic.readers.text.messages import in_line
from weigel_graphic.survey.network import Observation
from weigel_graphic.survey.units import signed

# Two readings to one target that differ by more radians than this, apart from half a turn, had different zeros.
_SAME_ZERO = 0.02


def in_sets(observations: Sequence[Observation], warnings: list[str]) -> list[Observation]:
    """Each run of rows at one station has come with a number of its own."""
    runs: dict[str, dict[int, set[str | None]]] = defaultdict(lambda: defaultdict(set))
    for each in observations:
        if each.direction_set is not None:
            runs[each.station][each.direction_set].add(each.target)
    # Where a run has a single target, the list is not in the order of the set-ups.
    scattered = {name for name, own in runs.items() if any(len(targets) < 2 for targets in own.values())}
    found, count = [], 0
    # For each run, the number of its present set and the latest reading to each target.
    sets: dict[tuple[str, int], tuple[int, dict[str | None, float]]] = {}
    for each in observations:
        if each.direction_set is None:
            found.append(each)
            continue
        key = each.station, 0 if each.station in scattered else each.direction_set
        earlier = sets[key][1].get(each.target) if key in sets else None
        is_turned = earlier is not None and abs(signed(2 * (each.value - earlier))) > 2 * _SAME_ZERO
        if is_turned:
            warning = notice(
                "the direction to {target} differs from the last one, so a new set is taken to begin at {station};"
                " if it does not, one of them is a blunder",
                target=each.target,
                station=each.station,
            )
            warnings.append(in_line(each.line, warning))
        if is_turned or key not in sets:
            count += 1
            sets[key] = count, {}
        sets[key][1][each.target] = each.value
        found.append(replace(each, direction_set=sets[key][0]))
    return found
