import numpy as np
import pytest
from cases import CASES

from weigel_graphic.adjustment.graphical import solve_graphically
from weigel_graphic.method.arrangement import make_alike, stiffen
from weigel_graphic.method.settings import Settings
from weigel_graphic.story.live_sheets import LiveSheets
from weigel_graphic.story.moves import Action


def live_sheets(name):
    return LiveSheets(solve_graphically(CASES[name][0](), Settings()), Settings())


@pytest.mark.parametrize(("name", "count"), [("zero coefficients", 9), ("unsymmetric", 12)])
def test_every_coefficient_has_a_mark(name, count):
    assert sum(len(scene.doing(Action.LAY_OFF)) for scene in live_sheets(name).scenes) == count


@pytest.mark.parametrize("name", ["rescaled", "unsymmetric", "calendar years", "constraints"])
def test_the_undoing_factors_undo_the_arrangement_exactly(name):
    live = live_sheets(name)
    if name == "constraints":
        live.arrangement = make_alike(stiffen(live.arrangement, 1), 1, 1.0, fine=True)
    (left, right), arrangement = live.undoing, live.arrangement
    for product in (left @ arrangement.left, arrangement.right @ right):
        assert np.array_equal(product.floats(), np.identity(arrangement.size))
