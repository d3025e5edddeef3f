"""Sizes and paints the rows of one of the report's tables. Long names wrap; figures never do."""

from collections.abc import Sequence
from itertools import accumulate

import numpy as np
from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter

from gui.results.columns import Column
from gui.widgets import pens
from gui.widgets.theme import LIGHT

TEXT_SIZE = 11
LINE, ABOVE_AND_BELOW, BESIDE = 13.0, 2.5, 5.0
BAR = 80.0
NARROWEST_NAME, WIDEST_HEADING = 90.0, 100.0
MOST_LINES = 20


class Table:
    def __init__(self, columns: Sequence[Column], width: float) -> None:
        self._columns = columns
        self._face, self._bold = pens.font(TEXT_SIZE), pens.font(TEXT_SIZE - 1, bold=True)
        texts = [[column.text(row) for row in range(len(column.values))] for column in columns]
        advance = QFontMetricsF(self._face).horizontalAdvance
        self._longest = [max(map(advance, set(cells)), default=0.0) for cells in texts]
        self._widths = self._shared_out(width)
        self._shrink = min(1.0, width / sum(self._widths))  # a last resort for very wide figures
        self._lefts = [0.0, *accumulate(self._widths)]
        rooms = [each - 2 * BESIDE for each in self._widths]
        self._headings = [
            pens.wrapped(column.heading, self._bold, room, 4)
            for column, room in zip(columns, rooms, strict=True)
        ]
        self._cells = [
            [pens.wrapped(" ".join(text.splitlines()), self._face, room, MOST_LINES) for text in cells]
            if column.show is None
            else [[text] for text in cells]
            for column, cells, room in zip(columns, texts, rooms, strict=True)
        ]
        self.heading_height = self._height(self._headings) + 2
        self.heights = [self._height(row) for row in zip(*self._cells, strict=True)]

    def paint_headings(self, painter: QPainter, rect: QRectF) -> None:
        painter.setPen(pens.pen(LIGHT.text, 0.8))
        painter.drawLine(QLineF(rect.bottomLeft(), rect.bottomRight()).translated(0, -0.5))
        deepest = max(map(len, self._headings))
        self._write(painter, rect, [[""] * (deepest - len(h)) + h for h in self._headings], self._bold)

    def paint_row(self, painter: QPainter, rect: QRectF, row: int) -> None:
        if row % 2:
            painter.fillRect(rect, QColor(LIGHT.window))
        self._write(painter, rect, [cells[row] for cells in self._cells], self._face)
        for k, column in enumerate(self._columns):
            if column.bar is not None:
                room = self._widths[k] - self._longest[k] - 4 * BESIDE
                column.bar(painter, QRectF(self._lefts[k] + BESIDE, ABOVE_AND_BELOW, room, LINE), row, LIGHT)

    def _write(self, painter: QPainter, rect: QRectF, cells: Sequence[list[str]], face: QFont) -> None:
        painter.translate(rect.topLeft())
        painter.scale(self._shrink, self._shrink)
        painter.setFont(face)
        painter.setPen(QColor(LIGHT.text))
        for k, lines in enumerate(cells):
            on_right = self._columns[k].show is not None
            x = self._lefts[k + 1] - BESIDE if on_right else self._lefts[k] + BESIDE
            for n, line in enumerate(lines):
                pens.write(painter, x, ABOVE_AND_BELOW + (n + 0.5) * LINE, line, align=on_right)

    def _height(self, cells: Sequence[list[str]]) -> float:
        return (max(map(len, cells)) * LINE + 2 * ABOVE_AND_BELOW) * self._shrink

    def _shared_out(self, width: float) -> list[float]:
        """Figures get what they need. Names get the rest, the longest giving way first."""
        words = [
            max(pens.text_width(w, self._bold) for w in c.heading.split() or [""]) for c in self._columns
        ]
        bars = np.array([column.bar is not None for column in self._columns])
        is_text = np.array([column.show is None for column in self._columns])
        wanted = np.maximum(self._longest + BAR * bars, np.minimum(words, WIDEST_HEADING)) + 2 * BESIDE + 1
        spare = width - wanted.sum()
        if spare >= 0:
            growth = 1 + 3 * bars + is_text
            return list(wanted + spare * growth / growth.sum())
        room, waiting = width - wanted[~is_text].sum(), int(is_text.sum())
        for k in sorted(np.flatnonzero(is_text), key=lambda k: wanted[k]):
            wanted[k] = min(wanted[k], max(room / waiting, NARROWEST_NAME))
            room, waiting = room - wanted[k], waiting - 1
        return list(wanted)
