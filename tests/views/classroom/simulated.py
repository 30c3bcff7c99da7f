"""A class that draws with the simulated pencil."""

import numpy as np

from weigel_graphic.base.words import Words
from weigel_graphic.geometry.instrument import Instrument
from weigel_graphic.views.classroom.handed_in import HandedIn
from weigel_graphic.views.classroom.marks import ClassMarks
from weigel_graphic.views.worksheet.trial import READING_STEP, draw_column


def drawn_lengths(variants, pencil, classes, seed, step=READING_STEP):
    """In millimetres, with the axes (class, variant, unknown). Nobody has the slips that set the tolerance."""
    lengths = []
    for number, each in enumerate(variants):
        sheets = each.layout.coefficients.drawn_with(Instrument(step, pencil, [seed, number], classes))
        lengths.append(draw_column(sheets, each.absolute, each.scale)[0][each.sheets])
    return np.transpose(lengths, (2, 0, 1))


def with_blunders(lengths, chance):
    """Three of a class: one takes the wrong sign, and two miss by 5 to 30 mm."""
    lengths, who = lengths.copy(), chance.choice(len(lengths), 3, replace=False)
    lengths[who[0], np.abs(lengths[who[0]]).argmax()] *= -1
    for each in who[1:]:
        lengths[each, chance.integers(lengths.shape[1])] += chance.choice([-1, 1]) * chance.integers(5, 31)
    return lengths


def pencil_of(variants, lengths):
    """As `weigel mark` estimates it."""
    names, rows = variants[0].system.names, []
    for number, own in enumerate(lengths, 1):
        rows.append(HandedIn(number, "", str(number), [(n, f"{mm:.4f} mm") for n, mm in zip(names, own, strict=True)]))
    return ClassMarks(variants, rows, Words()).pencil
