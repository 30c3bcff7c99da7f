import pytest

from weigel_graphic.story.live_sheets import LiveSheets
from weigel_graphic.story.moves import Action


@pytest.mark.parametrize(("symmetric", "count"), [(True, 9), (False, 12)])
def test_every_coefficient_has_a_mark(symmetric, count):
    assert sum(len(scene.doing(Action.LAY_OFF)) for scene in LiveSheets.model(3, symmetric).scenes) == count
