"""matplotlib figures as display items."""

import io

import matplotlib
import numpy as np
import pytest
import shapely

from weigel_graphic.drawing.display import Dot, Fill, Font, Layer, Page, Stroke, Text
from weigel_graphic.drawing.pdf import write_pdf
from weigel_graphic.drawing.plotting import plot_strip
from weigel_graphic.geometry.paper import paper_named


def items_of(fill):
    """Bare axes on which (0, 0) is at (20, 30) on the page, and a unit is a millimetre."""

    def plot(figure):
        figure.set_layout_engine("none")
        axes = figure.add_axes((0.1, 0.1, 0.8, 0.8), xlim=(0, 80), ylim=(0, 80))
        axes.set_axis_off()
        fill(axes)

    return plot_strip(plot, Font(3), 100, 100).draw(10, 120)


def test_points_land_where_the_axes_put_them_and_none_outside():
    dots = items_of(lambda axes: axes.plot([10, 50, 85, np.nan], [20, 5, 5, 5], "o"))
    assert all(isinstance(dot, Dot) for dot in dots)
    assert np.array([dot[:2] for dot in dots]) == pytest.approx(np.array([(30, 50), (70, 35)]))


def test_lines_and_bands_end_at_the_axes():
    (line,) = items_of(lambda axes: axes.plot([0, 1000], [0, 500]))
    assert line.paths[0][-1] == pytest.approx((100, 70), abs=0.15)
    for right in (60, 500):
        (band,) = items_of(lambda axes, right=right: axes.fill_between([10, right], 10, 20, linewidth=0))
        assert isinstance(band, Fill)
        assert shapely.Polygon(band.outline).bounds == pytest.approx((30, 40, min(20 + right, 100), 50))


def test_a_name_stays_text_whatever_the_users_settings():
    def fill(axes):
        axes.text(5, 5, r"$\cost_1$")
        axes.plot([1, 2], [1, 2])

    usual = items_of(fill)
    assert [item.text for item in usual if isinstance(item, Text)] == [r"$\cost_1$"]
    with matplotlib.rc_context({"text.usetex": True, "lines.linewidth": 9, "font.size": 30}):
        assert items_of(fill) == usual


def test_turned_text_is_refused_rather_than_misplaced():
    with pytest.raises(ValueError, match="turned"):
        items_of(lambda axes: axes.text(5, 5, "up", rotation=90))


@pytest.mark.parametrize("verb", ["plot", "scatter"])
def test_a_hundred_thousand_points_stay_small_and_keep_their_outlier(verb):
    x, y = np.random.default_rng(0).normal(35, 8, (2, 100_000))
    x[0], y[0] = 78, 2
    (cloud,) = items_of(
        lambda axes: getattr(axes, verb)(x, y, marker=".", **{"linestyle": ""} if verb == "plot" else {})
    )
    assert isinstance(cloud, Stroke)
    assert cloud.layer < Layer.LINE
    assert shapely.MultiLineString(cloud.paths).distance(shapely.Point(98, 32)) < 0.3
    write_pdf([Page(paper_named("A4"), "", [cloud])], stream := io.BytesIO(), "")
    assert len(stream.getvalue()) < 80_000
