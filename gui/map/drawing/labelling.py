"""Finds room for names on the map. A name that has none is left out, so that no two ever overlap."""

import math
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from gui.widgets import pens
from model.arrays import Floats

LONGEST_NAME = 150.0  # pixels
CELL = 2  # pixels
NEAR = 3  # cells; a name this close to a customer's centre hides some of it
CLEAR = 8  # cells
# Where a name may go, best first: steps to the right and down
_SIDES = ((1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (1, 1), (-1, -1), (-1, 1))
# Where those would hide a customer, it slides along an edge of its marker.
_SLIDES = (
    *((across, down) for across in (0.3, -0.3, 0.6, -0.6, 0.8, -0.8) for down in (-1, 1)),
    *((across, down) for down in (0.4, -0.4, 0.7, -0.7) for across in (1, -1)),
)
MOST_TO_AVOID = 400  # customers; among more, no name finds a gap


@lru_cache(maxsize=4096)
def measured(name: str, size: int, bold: bool) -> tuple[str, float]:
    """A name cut to length, and its width. Each redraw tries the same ones."""
    face = pens.font(size, bold)
    text = pens.elided(name, face, LONGEST_NAME)
    return text, pens.text_width(text, face)


class Room:
    """A coarse grid over the map that knows what is taken, and where the customers are."""

    def __init__(self, rect: QRectF, customers: Floats) -> None:
        self._left, self._top = rect.left(), rect.top()
        self._rows, self._columns = max(int(rect.height() // CELL), 0), max(int(rect.width() // CELL), 0)
        self._taken = np.zeros((self._rows, self._columns), bool)
        crowd = np.zeros((self._rows + 2 * NEAR + 1, self._columns + 2 * NEAR + 1), np.int32)
        x, y = ((customers - (self._left, self._top)) // CELL).astype(int).T + NEAR + 1
        np.add.at(crowd, (y.clip(0, len(crowd) - 1), x.clip(0, crowd.shape[1] - 1)), 1)
        self._places = _SIDES + _SLIDES * (len(customers) <= MOST_TO_AVOID)
        self._crowd = crowd.cumsum(axis=0).cumsum(axis=1)  # so that counting a box is four look-ups

    def take(self, box: QRectF) -> None:
        x, y = (box.left() - self._left) / CELL, (box.top() - self._top) / CELL
        right, bottom = math.ceil(x + box.width() / CELL), math.ceil(y + box.height() / CELL)
        self._taken[max(int(y), 0) : max(bottom, 0), max(int(x), 0) : max(right, 0)] = True

    def take_marker(self, at: QPointF, radius: float) -> None:
        self.take(QRectF(at.x() - radius, at.y() - radius, 2 * radius, 2 * radius))

    def find(
        self, at: QPointF, radius: float, width: float, height: float, most: float = math.inf
    ) -> QRectF | None:
        """Take the free box beside a marker that hides the fewest customers, and at most so many."""
        x, y = (at.x() - self._left) / CELL, (at.y() - self._top) / CELL
        wide, high, gap = math.ceil(width / CELL), math.ceil(height / CELL), radius / CELL + 1.5
        best, fewest = None, most + 1
        for across, down in self._places:
            left = round(x + across * (gap + wide / 2) - wide / 2)
            top = round(y + down * (gap * (0.3 if abs(across) == 1 else 1) + high / 2) - high / 2)
            if not (0 <= left <= self._columns - wide and 0 <= top <= self._rows - high):
                continue
            # Its far end stays clear, or it would seem to name the next marker.
            reach = slice(max(left - CLEAR * (across < 1), 0), left + wide + CLEAR * (across > -1))
            if np.count_nonzero(self._taken[top : top + high, reach]):
                continue
            if (hidden := self._customers_near(left, top, wide, high)) < fewest:
                best, fewest = (left, top), hidden
                if not hidden:
                    break
        if best is None:
            return None
        left, top = best
        self._taken[top : top + high, left : left + wide] = True
        return QRectF(self._left + left * CELL, self._top + top * CELL, width, height)

    def _customers_near(self, left: int, top: int, wide: int, high: int) -> int:
        right, bottom, total = left + wide + 2 * NEAR, top + high + 2 * NEAR, self._crowd.item
        return int(total(bottom, right) - total(top, right) - total(bottom, left) + total(top, left))
