"""Storyboards of many kinds of problem, each made once."""

from functools import cache

from cases import CASES

from weigel_graphic.api.adjusting import adjust
from weigel_graphic.api.output import Writer
from weigel_graphic.method.settings import Settings
from weigel_graphic.views.pages.options import PageOptions


def writer_of(problem, settings=None, options=None):
    return Writer(adjust(problem, Settings(**settings or {})), PageOptions(**options or {}))


@cache
def story(name):
    make, settings, options = CASES[name]
    return writer_of(make(), settings, options).storyboard


def words(runs):
    return "".join(run.text for run in runs).replace("\u00a0", " ")


def slide_with(board, text):
    """The number of the first slide whose sentence holds the text."""
    return next(number for number, slide in enumerate(board.slides) if text in words(slide.sentence))
