"""Agreement with gama-local, on networks that are kept outside the project."""

import json
import random
from dataclasses import replace

import pytest
from survey.made_networks import adjusted, needs_reference, reference_folder

from weigel_graphic.adjustment.graphical import GraphicalSolver
from weigel_graphic.adjustment.numeric import solve_numerically
from weigel_graphic.base.errors import SingularError
from weigel_graphic.readers.networks.gkf import read_gkf
from weigel_graphic.survey.adjust import adjust_network
from weigel_graphic.survey.network import ObservationKind, Status

pytestmark = needs_reference
# Distances alone from two fixed points: the mirror image fits just as well.
MIRRORED = ("krumm-2D-Benning82_Distance_fix", "krumm-2D-Ghilani14_5_Distance_fix")


def each_file(*folders):
    root = reference_folder()
    paths = [path for folder in folders for path in sorted((root / folder).glob("*.gkf"))] if root else [None]
    return pytest.mark.parametrize("path", paths, ids=lambda path: path and path.stem)


def load(path):
    return read_gkf(path.read_bytes(), path.name)


def expected_for(path):
    return json.loads(path.with_suffix(".expected.json").read_text())


def assert_same_points(result, expected):
    assert (result.dof, result.defect) == (expected["dof"], expected["defect"])
    assert {name for name, point in result.points.items() if point.status.is_unknown} == set(expected["points"])
    for name, coordinates in expected["points"].items():
        for axis, value in coordinates.items():
            point, stdev = result.points[name], expected["stdev_mm"][name][axis]
            assert getattr(point, axis.lower()) == pytest.approx(value, abs=5e-5, rel=0)
            own = getattr(point, "s" + axis.lower())
            assert own * 1000 == pytest.approx(stdev, abs=0.01 + 0.002 * stdev)


def with_starts(network, change):
    observed = {each.station for each in network.observations if each.kind in (ObservationKind.X, ObservationKind.Z)}
    points = {
        name: change(point) if point.plan is Status.ADJUSTED and name not in observed else point
        for name, point in network.points.items()
    }
    return replace(network, points=points)


@each_file("networks", "networks-large", "networks-spatial")
@pytest.mark.parametrize("solver", ["numeric", "graphical"])
def test_agrees_with_gama(path, solver):
    result = adjust_network(load(path), solve_numerically if solver == "numeric" else GraphicalSolver())
    expected = expected_for(path)
    assert_same_points(result, expected)
    assert result.pvv == pytest.approx(expected["pvv"], rel=1e-3)


@each_file("networks")
def test_without_starting_coordinates(path):
    network = with_starts(load(path), lambda point: replace(point, x=None, y=None))
    if path.stem in MIRRORED:
        with pytest.raises(SingularError, match="is ambiguous"):
            adjusted(network)
    else:
        assert_same_points(adjusted(network), expected_for(path))


@each_file("networks")
def test_from_starts_ten_metres_off(path):
    expected, chance = expected_for(path), random.Random(1)

    def displaced(point):
        true = expected["points"][point.id]
        return replace(point, x=true["x"] + chance.uniform(-10, 10), y=true["y"] + chance.uniform(-10, 10))

    assert_same_points(adjusted(with_starts(load(path), displaced)), expected)


@each_file("networks-spatial")
def test_spatial_networks_without_starting_coordinates(path):
    def bare(point):
        return replace(point, x=None, y=None, z=None if point.height is Status.ADJUSTED else point.z)

    network = with_starts(load(path), bare)
    # Four slope distances from one level: the point may as well lie below it.
    if path.stem == "krumm-3D-Wolf_3D_Distance_fix":
        with pytest.raises(SingularError, match="is ambiguous"):
            adjusted(network)
    else:
        assert_same_points(adjusted(network), expected_for(path))
