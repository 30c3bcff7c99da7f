"""How far a construction reaches, and how much of the paper that takes."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from weigel_graphic.base.arrays import Floats, Indices
from weigel_graphic.geometry.elements import Coordinate

from .scales import Field

# A sheet that is already too large may grow by this factor, so that there is still something to read.
_BEYOND = 1.2


class Extent(NamedTuple):
    """Millimetres from A along AM, and from O along OA. The axes are (sheet, trial)."""

    left: Floats
    right: Floats
    up: Floats
    down: Floats

    @property
    def width(self) -> Floats:
        return self.left + self.right

    @property
    def height(self) -> Floats:
        return self.up + self.down

    def joined(self, other: Extent) -> Extent:
        return Extent(*map(np.maximum, self, other))

    def at_least(self, length: float) -> Extent:
        return Extent(*(np.maximum(side, length) for side in self))

    def stretched(self, across: Coordinate, upright: Coordinate) -> Extent:
        """The same construction at other scales."""
        return Extent(self.left * across, self.right * across, self.up * upright, self.down * upright)

    def fullness(self, field: Field) -> Floats:
        """Above 1 where a sheet fits none of the field's layouts."""
        shares = [np.maximum(self.width / width, self.height / height) for width, height in field.layouts]
        return np.asarray(np.min(shares, axis=0))

    def room(self, taken: Extent, field: Field) -> Floats:
        """For each trial, the factor by which this could grow on sheets where `taken` is already drawn."""
        shares = [
            np.where((taken.width < width) & (taken.height < height), self._share(taken, width, height), np.inf)
            for width, height in field.layouts
        ]
        share = np.min(shares, axis=0)
        if np.isinf(share).any():
            width = np.where(taken.width < field.width, field.width, _BEYOND * taken.width)
            height = np.where(taken.height < field.height, field.height, _BEYOND * taken.height)
            share = np.where(np.isinf(share), self._share(taken, width, height), share)
        fullest = share.max(axis=0)
        return np.asarray(np.where(np.isfinite(fullest) & (fullest > 0), 1 / fullest, 1.0))

    def _share(self, taken: Extent, width: Coordinate, height: Coordinate) -> Floats:
        across = self.left / (width - taken.right), self.right / (width - taken.left), self.width / width
        upright = self.up / (height - taken.down), self.down / (height - taken.up), self.height / height
        return np.asarray(np.max([*across, *upright], axis=0))


class ExtentLog:
    """Collects where a construction goes."""

    def __init__(self, size: int, trials: int) -> None:
        self._size, self._trials = size, trials
        self._along: list[tuple[Indices, Floats]] = []
        self._across: list[tuple[Indices, Floats]] = []

    def along(self, sheets: Indices, x: Coordinate) -> None:
        self._along.append((sheets, np.asarray(x)))

    def across(self, sheets: Indices, above_o: Coordinate) -> None:
        self._across.append((sheets, np.asarray(above_o)))

    def extent(self) -> Extent:
        (left, right), (down, up) = self._bounds(self._along), self._bounds(self._across)
        return Extent(left, right, up, down)

    def _bounds(self, noted: list[tuple[Indices, Floats]]) -> tuple[Floats, Floats]:
        zero = np.zeros((self._size, noted[0][1].shape[1] if noted else 1, self._trials))
        sheets = np.concatenate([np.arange(self._size), *(sheets for sheets, _ in noted)])
        values = np.concatenate([zero, *(values for _, values in noted)])
        if values.size == len(sheets):
            # In one dimension numpy is quick at repeated places, and nothing need be sorted.
            least, most = np.zeros(self._size), np.zeros(self._size)
            np.minimum.at(least, sheets, values.ravel())
            np.maximum.at(most, sheets, values.ravel())
            return -least[:, None], most[:, None]
        order = np.argsort(sheets, kind="stable")
        firsts = np.searchsorted(sheets[order], np.arange(self._size))
        lowest, highest = values.min(axis=1)[order], values.max(axis=1)[order]
        return -np.minimum.reduceat(lowest, firsts), np.maximum.reduceat(highest, firsts)
