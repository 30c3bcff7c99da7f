"""Problems and short cuts for the tests of the accuracy studies."""

from fractions import Fraction

from problems import JORDAN, WEIGELS_SCALES

from weigel_graphic.api.sources import load_text
from weigel_graphic.method.settings import Settings
from weigel_graphic.study.comparison import study
from weigel_graphic.study.master import Master
from weigel_graphic.study.subject import Subject

AS_WEIGEL = {"scales": WEIGELS_SCALES, "paper": "A3"}


def hilbert(size):
    return [[Fraction(1, row + column + 1) for column in range(size)] for row in range(size)]


def hilbert_text(size):
    """In whole numbers: 27720 is a multiple of every denominator up to 12."""
    rows = [" + ".join(f"{each * 27720} x{at}" for at, each in enumerate(row)) for row in hilbert(size)]
    return "".join(f"{row} = 27720\n" for row in rows)


def pencil(**settings):
    return Settings(**{"instrument": "pencil"} | settings)


def master_of(text=JORDAN, **settings):
    return Master.of(Subject.of(load_text(text).problem), pencil(**settings))


def study_of(text=JORDAN, *, trials=100, with_sweeps=False, results=(), **settings):
    return study(load_text(text).problem, pencil(**settings), trials=trials, with_sweeps=with_sweeps, results=results)
