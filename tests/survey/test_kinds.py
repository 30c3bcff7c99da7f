"""The table of kinds is whole, and its derivatives are those of its values."""

import numpy as np
import pytest

from weigel_graphic.base.words import Words
from weigel_graphic.survey.kinds import BEHAVIOURS, ObservationKind, Sights

STEP = 1e-5


def sights_at(station, target, backsight, low, high, sense, face):
    one = np.atleast_1d
    lines = one(target - station), one(backsight - station), one(high - low)
    return Sights(one(station), one(low), *lines, one(face), np.array([1j, -1]), sense, 0.3)


@pytest.mark.parametrize("kind", ObservationKind)
@pytest.mark.parametrize(("sense", "face"), [(1, 1.0), (-1, -1.0)])
def test_derivatives_are_those_of_the_value(kind, sense, face):
    ends, behaviour = [3 + 4j, 50 - 20j, -8 - 70j, 2.0, 17.0], kind.behaviour

    def slope(at, way):
        shifted = (
            [each + side * way * STEP if place == at else each for place, each in enumerate(ends)] for side in (1, -1)
        )
        ahead, behind = (behaviour.value(sights_at(*each, sense, face))[0] for each in shifted)
        return (ahead - behind) / (2 * STEP)

    expected = [complex(slope(at, 1), slope(at, 1j)) for at in range(3)] + [slope(3, 1), slope(4, 1)]
    found = [np.ravel(each)[0] for each in behaviour.derivatives(sights_at(*ends, sense, face))]
    assert found == pytest.approx(expected, abs=1e-8)
    assert (any(found[:3]), any(found[3:])) == (not kind.is_height, kind.needs_height)


def test_each_kind_has_its_own_entry_and_words():
    assert list(map(str, sorted(BEHAVIOURS))) == sorted(ObservationKind)
    labels = [kind.behaviour.label(("A", "B", "C")) for kind in ObservationKind]
    assert len(set(labels)) == len(labels)
    assert Words("de").again(ObservationKind.DISTANCE.behaviour.label(("A", "B"))) == "Strecke A → B"
