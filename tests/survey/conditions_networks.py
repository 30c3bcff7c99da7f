"""Networks for the tests of the methods by conditions: the papers' examples, and seeded made-up ones."""

import cmath
import math
from importlib.resources import files
from itertools import combinations, pairwise

import numpy as np
import pytest
from scipy.spatial import Delaunay

from weigel_graphic.adjustment.graphical import GraphicalSolver
from weigel_graphic.adjustment.numeric import solve_numerically
from weigel_graphic.readers import read_problem
from weigel_graphic.survey.adjust import adjust_network
from weigel_graphic.survey.conditions.methods import adjust_by_conditions
from weigel_graphic.survey.network import AXES, CoordinateSystem, Network, Observation, ObservationKind, Point, Status
from weigel_graphic.survey.units import TURN, Unit

both_solvers = pytest.mark.parametrize("solver", [GraphicalSolver, lambda: solve_numerically], ids=["drawn", "numeric"])


def example(name):
    return read_problem(str(files("weigel_graphic") / "examples" / f"{name}.toml"))


def adjusted(network, method="conditions", solve=solve_numerically):
    return adjust_by_conditions(network, solve, method)


def figures(result):
    return {figure.label: figure.value for figure in result.figures}


def residuals(result):
    return [observation.residual for observation in result.observations]


def condition_names(result):
    return [figure.label.partition(": ")[2] for figure in result.figures if figure.label.startswith("W")]


class Recorder:
    """The numeric solver, keeping the problem that would be drawn."""

    def __call__(self, problem, *, final=True):
        if final:
            self.problem = problem
        return solve_numerically(problem, final=final)


def assert_same_as_indirect(network, *results):
    """Coordinates to 0.05 mm, and all the statistics with them."""
    expected = adjust_network(network, solve_numerically, "indirect")
    for result in results:
        _assert_same(result, expected)


def _assert_same(result, expected):
    assert (result.dof, result.defect) == (expected.dof, expected.defect)
    assert result.pvv == pytest.approx(expected.pvv, rel=1e-4, abs=1e-6)
    assert residuals(result) == pytest.approx(residuals(expected), abs=0.005)
    redundancies = [[observation.redundancy for observation in each.observations] for each in (result, expected)]
    assert redundancies[0] == pytest.approx(redundancies[1], abs=1e-3)
    assert result.points.keys() == expected.points.keys()
    for name, point in expected.points.items():
        found = result.points[name]
        assert math.hypot(found.x - point.x, found.y - point.y) < 5e-5
        if point.ellipse is not None:
            sizes = [(each.sx, each.sy, each.ellipse.major, each.ellipse.minor) for each in (found, point)]
            assert sizes[0] == pytest.approx(sizes[1], rel=1e-3, abs=1e-6)


class Field:
    """True places, from which noisy observations are made in a frame and a unit that the seed chooses."""

    def __init__(self, seed, places=()):
        self.random = np.random.default_rng(seed)
        self.places = dict(places)
        self.frame = CoordinateSystem(AXES[seed % 8], clockwise=seed % 3 > 0, azimuths_from="ns"[seed % 2])
        self.unit = Unit.CC if seed % 5 < 2 else Unit.ARC_SECOND
        self.observations = []

    def _observe(self, kind, station, target, value, **more):
        stdev = self.random.uniform(1, 4) * self.unit.size
        value = (value + self.random.normal(0, stdev)) % TURN
        self.observations.append(
            Observation(kind=kind, station=station, target=target, value=value, stdev=stdev, unit=self.unit, **more)
        )

    def bearing(self, station, target):
        return self.frame.azimuth(self.places[target] - self.places[station])

    def azimuth(self, station, target):
        self._observe(ObservationKind.AZIMUTH, station, target, self.bearing(station, target))

    def directions(self, station, targets, zero=None):
        number, zero = len(self.observations), self.random.uniform(0, TURN) if zero is None else zero
        for target in targets:
            self._observe(
                ObservationKind.DIRECTION, station, target, self.bearing(station, target) - zero, direction_set=number
            )

    def angles(self, station, targets):
        for back, fore in pairwise(targets):
            value = self.bearing(station, fore) - self.bearing(station, back)
            self._observe(ObservationKind.ANGLE, station, fore, value, backsight=back)

    def sight_along(self, lines, zero=None):
        for station, targets in neighbours(lines).items():
            self.directions(station, targets, zero)
        return self

    def network(self, fixed=(), off=0.3, free=Status.ADJUSTED):
        """New points start `off` metres from the truth, or without coordinates if that is None."""
        points = {}
        for name, place in self.places.items():
            if name in fixed:
                points[name] = Point(name, *self.frame.from_plan(place), plan=Status.FIXED)
            elif off is None:
                points[name] = Point(name, plan=free)
            else:
                start = place + cmath.rect(off, self.random.uniform(0, TURN))
                points[name] = Point(name, *self.frame.from_plan(start), plan=free)
        return Network(points=points, observations=tuple(self.observations), frame=self.frame, m0_apriori=2.0)


def neighbours(lines):
    found = {}
    for one, other in lines:
        found.setdefault(one, []).append(other)
        found.setdefault(other, []).append(one)
    return found


def star(seed, count):
    """P, and fixed points 1, 2, … spread unevenly round it."""
    field = Field(seed, {"P": 5_000_000 + 600_000j})
    bearings = (field.random.permutation(count) + field.random.uniform(0, 0.7, count)) * TURN / (count + 0.5)
    for number, bearing in enumerate(bearings, 1):
        field.places[str(number)] = field.places["P"] + cmath.rect(field.random.uniform(200, 5000), bearing)
    return field, [str(number + 1) for number in range(count)]


def mesh(seed, rows, columns):
    """Triangles over a disturbed grid of points 0, 1, …, and their lines."""
    field = Field(seed)
    grid = np.indices((rows, columns)).reshape(2, -1).T + field.random.uniform(-0.25, 0.25, (rows * columns, 2))
    field.places = {str(number): 1500 * complex(*place) for number, place in enumerate(grid)}
    lines = {tuple(sorted(line)) for triangle in Delaunay(grid).simplices for line in combinations(triangle, 2)}
    return field, [(str(one), str(other)) for one, other in sorted(lines)]


def ring(seed, count):
    """A chain of triangles that closes round a hole."""
    field = Field(seed)
    for number in range(count):
        radius = (3000, 4500)[number % 2] + field.random.uniform(-200, 200)
        field.places[str(number)] = cmath.rect(radius, number * TURN / count)
    return field, [(str(number), str((number + step) % count)) for number in range(count) for step in (1, 2)]


def chain(seed, count):
    """Triangles in a row."""
    field = Field(seed)
    for number in range(count):
        field.places[str(number)] = complex(700 * number, 1200 * (number % 2)) + 200 * field.random.uniform()
    return field, [(str(number), str(number + step)) for step in (1, 2) for number in range(count - step)]


def random_point(seed):
    """One new point with outer rays, inner rays or both, in any of the ways in which they can be measured."""
    field, fixed = star(seed, 3 + seed % 6)

    def some(least):
        return field.random.permutation(fixed)[: field.random.integers(least, len(fixed) + 1)].tolist()

    outer, inner = ((some(3), []), ([], fixed), (some(2), some(2)), (some(1), some(3)))[seed // 6 % 4]
    for station in outer:
        others = [name for name in some(2) if name != station][:2]
        way = field.random.integers(3)
        if way == 0:
            field.azimuth(station, "P")
        else:
            (field.directions, field.angles)[way - 1](station, [*others, "P"])
    if inner:
        (field.angles if seed % 7 == 0 else field.directions)("P", inner)
        if seed % 5 == 0:
            field.directions("P", some(2))
    return field.network(fixed, off=(0.05, 3.0, 150.0, None)[field.random.integers(4)])


def random_triangulation(seed):
    """A mesh, ring or chain with extra diagonals, one-way lines, angles and azimuths, on any datum."""
    field, lines = (mesh(seed, 3, 3 + seed % 2), ring(seed, 12), chain(seed, 7))[seed % 3]
    random, names = field.random, list(field.places)
    missing = [line for line in combinations(names, 2) if line not in lines and line[::-1] not in lines]
    lines = lines + [missing[number] for number in random.permutation(len(missing))[: random.integers(4)]]
    for station, targets in neighbours(lines).items():
        if len(targets) > 3 and random.uniform() < 0.4:
            targets.pop(random.integers(len(targets)))
        (field.angles if random.uniform() < 0.25 else field.directions)(station, targets)
    for number in random.permutation(len(lines))[: seed // 3 % 3]:
        field.azimuth(*lines[number])
    fixed = random.permutation(names)[: random.integers(5)].tolist()
    off = (0.05, 5.0, None)[random.integers(3)]
    return field.network(fixed, off, Status.ADJUSTED if len(fixed) > 1 else Status.DATUM)
