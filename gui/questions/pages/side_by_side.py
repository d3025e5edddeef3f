"""The figures of two plans, beside the customers that move."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QWidget

from gui.document.document import Document, Selection
from gui.questions import listings
from gui.results.columns import Column
from gui.results.table import ResultTable
from model.analysis.comparison import compare
from model.plans.plan import Plan

ROOMY_WIDTH = 640  # below it, the two tables stand one above the other


class SideBySide(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.figures, self.moves = ResultTable(document, whole=True, widest_text=260), ResultTable(document)
        self.figures.setAccessibleName("Both plans")
        self.moves.setAccessibleName("Customers that move")
        self.moves.setMinimumHeight(150)
        self._pair = QBoxLayout(QBoxLayout.Direction.LeftToRight, self)
        self._pair.setContentsMargins(0, 0, 0, 0)
        self._pair.addWidget(self.figures, 8, Qt.AlignmentFlag.AlignTop)
        self._pair.addWidget(self.moves, 5)

    def show_plans(self, figures: Sequence[Column], before: Plan, after: Plan) -> None:
        moves = compare(before, after).moves
        self.figures.show_columns(figures)
        self.figures.setVisible(bool(figures))
        rows = [Selection(customers=frozenset([move.customer])) for move in moves]
        self.moves.show_columns(listings.move_columns(moves), rows)
        self.moves.setVisible(bool(moves))

    def resizeEvent(self, event: QResizeEvent) -> None:
        way = QBoxLayout.Direction
        self._pair.setDirection(way.LeftToRight if self.width() >= ROOMY_WIDTH else way.TopToBottom)
