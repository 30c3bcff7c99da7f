"""Directions in the second face of the telescope, which reads half a turn more than the first.

A set shows that it holds both faces when two readings to one target differ by half a turn. The zenith angle that
was read with a direction then says which of the two is the first face; without one, the earlier reading is.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace

from weigel_graphic.base.words import notice

from .network import Network, Observation, ObservationKind
from .phrases import named
from .screening import warned
from .units import TURN, signed

# Far more than any error of collimation, in radians.
_TOLERANCE = 0.02

# The rows of the readings to each target of one set.
_Round = list[list[int]]


def is_half_turn(angle: float) -> bool:
    return abs(signed(angle - math.pi)) < _TOLERANCE


def in_first_face(network: Network) -> Network:
    return _turned(network, _Faces(network).second())


def other_faces(network: Network) -> Iterator[Network]:
    """The network under each other way in which the faces may have been meant."""
    faces = _Faces(network)
    likeliest = faces.second()
    for rows in (likeliest | faces.doubtful(), faces.second(alternating=True)):
        if rows != likeliest:
            yield _turned(network, rows)


def doubtful_faces(network: Network) -> set[int]:
    """The rows of directions that stand as they were written, although their zenith angles are of the second face."""
    return _Faces(network).doubtful() if network.is_spatial else set()


class _Faces:
    def __init__(self, network: Network) -> None:
        self.observations = network.observations
        rounds: dict[int | str, dict[str | None, list[int]]] = defaultdict(lambda: defaultdict(list))
        directions: dict[tuple[str, ...], list[int]] = defaultdict(list)
        zeniths: dict[tuple[str, ...], list[Observation]] = defaultdict(list)
        for row, each in enumerate(network.observations):
            if each.direction_set is not None:
                rounds[each.direction_set][each.target].append(row)
                directions[each.ends].append(row)
            elif each.kind is ObservationKind.AZIMUTH:
                rounds[each.station][each.target].append(row)
            elif each.kind is ObservationKind.ZENITH_ANGLE:
                zeniths[each.ends].append(each)
        self.rounds: list[_Round] = [list(targets.values()) for targets in rounds.values()]
        # For each direction that was read together with a zenith angle, whether that is of the second face.
        self.by_zenith = {
            row: zenith.is_second_face_zenith
            for ends, read in zeniths.items()
            if len(directions[ends]) == len(read)
            for row, zenith in zip(directions[ends], read, strict=True)
        }

    def _opposite(self, rows: list[int]) -> set[int]:
        """The readings to one target that lie half a turn from the first."""
        first = self.observations[rows[0]].value
        return {row for row in rows[1:] if is_half_turn(self.observations[row].value - first)}

    def second(self, alternating: bool = False) -> set[int]:
        """`alternating`: the telescope stays in its face from one target to the next, as in I II II I."""
        found: set[int] = set()
        for targets in self.rounds:
            opposites = [self._opposite(rows) for rows in targets]
            if not any(opposites):
                continue
            ended_in_second = False
            for rows, opposite in zip(targets, opposites, strict=True):
                begins_in_second = self.by_zenith.get(rows[0], alternating and ended_in_second)
                found |= set(rows) - opposite if begins_in_second else opposite
                ended_in_second = rows[-1] in found
        return found

    def doubtful(self) -> set[int]:
        """Some targets of a set have only the first face and some only the second, so no pair of readings tells."""
        if not self.by_zenith:
            return set()
        found: set[int] = set()
        for targets in self.rounds:
            rows = [row for own in targets for row in own]
            faces = {frozenset(self.by_zenith.get(row, False) for row in own) for own in targets}
            is_settled = any(map(self._opposite, targets)) or any(self.observations[row].second_face for row in rows)
            if faces == {frozenset([False]), frozenset([True])} and not is_settled:
                found |= {row for row in rows if self.by_zenith.get(row)}
        return found


def _turned(network: Network, rows: Collection[int]) -> Network:
    if not rows:
        return network
    observations = tuple(
        replace(each, value=(each.value - math.pi) % TURN, second_face=True) if row in rows else each
        for row, each in enumerate(network.observations)
    )
    readings = named([observations[row] for row in sorted(rows)], 4)
    warning = notice(
        "these readings are taken as of the second face, and half a turn is taken off them: {readings}",
        readings=readings,
    )
    return warned(replace(network, observations=observations), [warning])
