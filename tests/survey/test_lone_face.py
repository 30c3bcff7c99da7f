"""One direction in the second face, with no reading in the first to show it."""

import math
from dataclasses import replace

from survey.made_networks import adjusted, made

from weigel_graphic.base.errors import NoSolutionError


def test_it_is_named_whether_or_not_the_network_settles():
    places = {"A": (20, 127), "B": (38, 74), "C": (98, 118), "P": (4, 125), "Q": (114, 0)}
    network = made("polar A B P Q; polar B A P Q; polar P A C Q", fixed="A B C", places=places)
    messages = []
    for row, each in enumerate(network.observations):
        if each.kind.is_angular and each.target == "P":
            observations = list(network.observations)
            observations[row] = replace(each, value=(each.value + math.pi) % math.tau)
            try:
                messages.append(" ".join(adjusted(replace(network, observations=tuple(observations))).warnings))
            except NoSolutionError as error:
                messages.append(str(error))
            assert "second face" in messages[-1] and each.label in messages[-1]
    assert any("do not settle" in each for each in messages)
