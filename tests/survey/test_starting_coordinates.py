"""Each classical way of placing a point, from observations without errors."""

import cmath
import itertools
import math
import random

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from survey.made_networks import PLACES, adjusted, made, with_point, worst_error

from weigel_graphic.base.errors import SingularError
from weigel_graphic.survey.network import AXES
from weigel_graphic.survey.starting import prepare
from weigel_graphic.survey.starting.loci import AtDistance, Sight, Subtense, crossing, intersections

FIGURES = {
    "polar": ("set A B P; distance A P", "A B"),
    "azimuth and distance": ("azimuth P A; distance A P", "A"),
    "intersection": ("set A B P; set B A P", "A B"),
    "intersection by angles": ("angle A B P; angle B P A", "A B"),
    "side intersection": ("set A B P; set P A C", "A B C"),
    "resection": ("set P A B C", "A B C"),
    "resection by angles": ("angle P A B; angle P C D; angle P B C", "A B C D"),
    "arcs": ("distance P A B C", "A B C"),
    "arcs chosen by the next point": ("distance P A B; distance Q P C D", "A B C D"),
    "free station": ("polar P A B Q", "A B"),
    "traverse": ("angle A D P; angle P A Q; distance P A Q", "A D"),
    "traverse without orientation": ("polar P A Q; polar Q P R; polar R Q C", "A C"),
    "traverse with one far sight": ("polar P A Q; set Q P C", "A C"),
    "traverse turned by a late azimuth": ("polar P A Q; polar Q P R; azimuth Q R", "A"),
    "Hansen's problem": ("set P A B Q; set Q A B P", "A B"),
    "trilateration": ("distance P Q R A B; distance Q R B C; distance R A C; distance A Q", "A B C"),
}


def start_error(network):
    places = prepare(network).start.places
    assert set(places) == set(network.points)
    return max(abs(place - complex(*PLACES[name])) for name, place in places.items())


@pytest.mark.parametrize("figure", FIGURES)
@pytest.mark.parametrize(("axes", "clockwise"), [("ne", True), ("en", True), ("sw", False), ("ws", False)])
def test_figure(figure, axes, clockwise):
    assert start_error(made(*FIGURES[figure], axes=axes, clockwise=clockwise)) < 1e-6


def test_two_arcs_alone_name_both_places():
    with pytest.raises(SingularError, match=r"point P is ambiguous.*x = 330\.00, y = 310\.00") as raised:
        adjusted(made("distance P A B", "A B"))
    assert raised.value.names == ("P",)


def test_a_rough_start_chooses_between_two_arcs():
    assert worst_error(adjusted(with_point(made("distance P A B", "A B"), "P", x=100.0, y=100.0))) < 1e-6


def test_a_long_traverse_without_orientation():
    places = {f"T{number}": (100.0 * number, 60 * math.sin(number)) for number in range(120)}
    plan = ";".join(f"polar T{number} T{number - 1} T{number + 1}" for number in range(1, 119))
    assert worst_error(adjusted(made(plan, "T0 T119", places=places)), places) < 1e-6


@pytest.mark.parametrize("word", ["distance", "set"])
def test_a_braced_grid_that_is_fixed_at_its_corners(word):
    chance = random.Random(0)
    cells = list(itertools.product(range(12), repeat=2))
    places = {f"{i}/{j}": (200 * i + chance.uniform(-40, 40), 200 * j + chance.uniform(-40, 40)) for i, j in cells}
    plan = ";".join(
        f"{word} {i}/{j} " + " ".join(f"{k}/{m}" for k, m in cells if max(abs(k - i), abs(m - j)) == 1)
        for i, j in cells
    )
    result = adjusted(made(plan, "0/0 0/11 11/0 11/11", places=places, noise=1))
    assert len(result.points) == len(places)
    assert worst_error(result, places) < 0.03


def test_the_work_is_shared_between_solvers():
    network = made(*FIGURES["resection"])
    assert prepare(network) is prepare(network)


offsets = st.floats(-400, 400)


@settings(derandomize=True, max_examples=40, deadline=None)
@given(st.sampled_from(AXES), st.booleans(), st.lists(offsets, min_size=6, max_size=6))
def test_any_start_in_any_axes_leads_to_the_truth(axes, clockwise, errors):
    plan = "set A B P R; polar P A Q R; polar Q B P R; set R C D P Q"
    network = made(plan, "A B C D", "P Q R", axes=axes, clockwise=clockwise)
    for name, dx, dy in zip("PQR", errors[::2], errors[1::2], strict=True):
        network = with_point(network, name, x=network.points[name].x + dx, y=network.points[name].y + dy)
    assert worst_error(adjusted(network)) < 1e-5


places = st.builds(complex, st.integers(-500, 500), st.integers(-500, 500))


@settings(derandomize=True, max_examples=150, deadline=None)
@given(st.lists(places, min_size=5, max_size=5, unique=True), st.integers(0, 2), st.integers(0, 2))
def test_two_loci_through_a_point_meet_there(points, first_kind, second_kind):
    point, *known = (place + 5e6 + 6e5j for place in points)

    def locus(kind, one, two):
        turn = cmath.rect(1, cmath.phase((two - point) / (one - point)))
        heading = cmath.rect(1, cmath.phase(point - one))
        return (Sight(one, heading), AtDistance(one, abs(point - one)), Subtense(one, two, turn))[kind]

    pair = locus(first_kind, *known[:2]), locus(second_kind, *known[2:])
    assume(crossing(*pair) > 0.01)
    assert min(abs(place - point) for place in intersections(*pair)) < 1e-5
