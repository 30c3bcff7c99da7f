import numpy as np
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from weigel_graphic.drawing import style
from weigel_graphic.drawing.clearance import LinesAndBoxes, Obstacles
from weigel_graphic.drawing.display import Stroke
from weigel_graphic.geometry.paper import Box


@settings(max_examples=30, derandomize=True)
@given(st.integers(0, 10**6), st.integers(1, 150))
def test_shapes_block_the_same_boxes_as_in_shapely(seed, count):
    random = np.random.default_rng(seed)
    pieces = random.uniform(0, 200, (count, 1, 2)) + random.normal(0, 15, (count, 2, 2))
    lows = random.uniform(0, 200, (205, 2))
    blocks, tried = np.split(np.hstack([lows, lows + random.uniform(0, 12, lows.shape)]), [5])
    shapes = LinesAndBoxes()
    shapes.add_pieces(pieces)
    shapes.add_boxes(blocks)
    drawn = shapely.union_all([*shapely.linestrings(pieces), *shapely.box(*blocks.T)])
    assert shapes.missed_by(tried).tolist() == shapely.disjoint(drawn, shapely.box(*tried.T)).tolist()


def test_room_is_found_as_near_as_it_can_be_or_not_at_all():
    obstacles = Obstacles([Stroke([[(0, 0), (100, 100)]], style.RULE)], Box(0, 0, 100, 100))
    room = obstacles.room_for((20, 20), (50, 50), 1.0)
    assert 22 < abs(room.left - room.bottom) < 25 and abs(room.left + room.bottom - 80) < 7
    assert obstacles.room_for((60, 60), (50, 50), 1.0) is None
