"""Two plans side by side. While it is open, the map marks their differences."""

from PySide6.QtWidgets import QComboBox, QHBoxLayout, QVBoxLayout, QWidget

from gui.document.document import Document, Selection
from gui.questions import listings
from gui.results.table import ResultTable
from gui.widgets.basics import Label
from model.analysis.comparison import compare
from model.plans.plan import Plan
from model.text.changes import difference, inputs_compared
from model.text.figures import shortened


class ComparisonView(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._plans: list[tuple[str, Plan]] = []
        self.first, self.second = QComboBox(), QComboBox()
        self.summary, self.inputs = Label(), Label(muted=True)
        self.figures, self.moves = ResultTable(document, whole=True), ResultTable(document)
        self.figures.setAccessibleName("Both plans")
        self.moves.setAccessibleName("Customers that move")
        self.moves.setMinimumHeight(150)
        row = QHBoxLayout()
        for word, choice in (("From", self.first), ("to", self.second)):
            choice.setAccessibleName(f"Compare {word.lower()}")
            choice.setMinimumWidth(60)
            choice.activated.connect(self._fill)
            row.addWidget(Label(word, wrap=False))
            row.addWidget(choice, 1)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addLayout(row)
        for widget in (self.summary, self.figures, self.inputs, self.moves):
            column.addWidget(widget)
        column.addStretch()

    def open(self, plans: list[tuple[str, Plan]], first: int, second: int) -> None:
        self._plans = [(shortened(name), plan) for name, plan in plans]
        for choice, index in ((self.first, first), (self.second, second)):
            choice.clear()
            choice.addItems([name for name, _ in self._plans])
            choice.setCurrentIndex(index)
        self._fill()

    def _fill(self) -> None:
        project = self._document.project
        pair = [self._plans[choice.currentIndex()] for choice in (self.first, self.second)]
        before, after = (plan for _, plan in pair)
        self.summary.setText(difference(before, after, project.labels, most_names=8))
        self.inputs.setText(inputs_compared(before, after))
        columns = listings.side_by_side(project, *((shortened(name, 22), plan) for name, plan in pair))
        self.figures.show_columns(columns)
        moves = compare(before, after).moves
        rows = [Selection(customers=frozenset([move.customer])) for move in moves]
        self.moves.show_columns(listings.move_columns(moves), rows)
        self.moves.setVisible(bool(moves))
        self._document.compare((before, after))
