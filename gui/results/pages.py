"""The four views of a plan in the results panel."""

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QBoxLayout, QStackedLayout, QVBoxLayout, QWidget

from gui.document.document import Document, Selection
from gui.results import listings
from gui.results.bars import LOAD_KEY
from gui.results.membership_chart import Chart
from gui.results.table import ResultTable
from gui.widgets.basics import Hint, Label, explain
from gui.widgets.scrolling import scrolling
from gui.widgets.theme import theme_of
from model.data.labels import Labels
from model.plans.plan import Plan
from model.plans.today import today_beside
from model.text.answers.today import saving
from model.text.facts import distances_served
from model.text.plan import MEMBERSHIP_MEANING, decision, demand_served, weakest_membership
from model.text.units import money


class PlanPage(QWidget):
    """Shows its hint until there is a plan, and does no work while it is hidden."""

    title = hint = ""

    def __init__(self, document: Document, *, whole_table: bool = False) -> None:
        super().__init__()
        self.document = document
        self.table = ResultTable(document, whole=whole_table)
        self.table.setAccessibleName(self.title)
        self._filled_with: tuple[Plan, Labels] | None = None
        content = QWidget()
        self.box = QVBoxLayout(content)
        self.box.setContentsMargins(0, 0, 0, 0)
        self._stack = QStackedLayout(self)
        self._stack.addWidget(Hint(self.hint))
        self._stack.addWidget(scrolling(content))
        document.shown_changed.connect(self._refresh)

    def fill(self, plan: Plan, labels: Labels) -> None:
        raise NotImplementedError

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        plan, labels = self.document.shown_plan, self.document.project.labels
        self._stack.setCurrentIndex(int(plan is not None))
        if plan is not None and self.isVisible() and (plan, labels) != self._filled_with:
            self._filled_with = plan, labels
            self.fill(plan, labels)


class SummaryPage(PlanPage):
    title = "Summary"
    hint = "Solve (F5) finds which sites to open, and this shows what that costs."

    def __init__(self, document: Document) -> None:
        super().__init__(document, whole_table=True)
        self.total = Label(bold=True, scale=1.5)
        self.saving, self.decision = Label(bold=True), Label()
        self.distances, self.served, self.weakest = Label(), Label(), Label()
        for widget in (
            self.total,
            self.saving,
            self.decision,
            self.table,
            self.distances,
            self.served,
            self.weakest,
        ):
            self.box.addWidget(widget)
            if isinstance(widget, Label):
                widget.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.box.addStretch()
        self.box.setContentsMargins(4, 4, 4, 4)
        self.box.setSpacing(8)

    def fill(self, plan: Plan, labels: Labels) -> None:
        self.total.setText(f"Total cost {money(plan.objective, labels)}")
        self.decision.setText(decision(plan, most_names=6))
        today = today_beside(plan)
        for label, text in (
            (self.saving, saving(today, plan, labels).text if today else ""),
            (self.distances, distances_served(plan).replace(" %", "\N{NO-BREAK SPACE}%")),
        ):
            label.setText(text)
            label.setVisible(bool(text))
        self.served.setText(demand_served(plan, labels))
        self.weakest.setText(weakest_membership(plan))
        explain(self.weakest, MEMBERSHIP_MEANING)
        self.table.show_columns(listings.cost_columns(plan, labels))


class LoadsPage(PlanPage):
    title = "Site loads"
    hint = "Once a plan is solved, this shows each open site’s load against its capacity."

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.box.addWidget(self.table, 1)
        self.box.addWidget(Label(LOAD_KEY, muted=True))

    def fill(self, plan: Plan, labels: Labels) -> None:
        rows = [
            Selection(sites=frozenset([plan.problem.sites[i].name])) for i in np.flatnonzero(plan.is_open)
        ]
        self.table.show_columns(listings.load_columns(plan, labels), rows)


class AssignmentsPage(PlanPage):
    title = "Assignments"
    hint = "Once a plan is solved, this shows which site serves each customer."

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.box.addWidget(self.table)

    def fill(self, plan: Plan, labels: Labels) -> None:
        rows = [Selection(customers=frozenset([customer.name])) for customer in plan.problem.customers]
        self.table.show_columns(listings.assignment_columns(plan, labels), rows)


class MembershipsPage(PlanPage):
    title = "Memberships"
    hint = "Once a plan is solved, this shows how well each demand and capacity is respected, worst first."

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.chart_view = ChartView()
        self._constraints: list[listings.Constraint] = []
        self._pair = QBoxLayout(QBoxLayout.Direction.TopToBottom)
        self._pair.addWidget(self.table, 3)
        self._pair.addWidget(self.chart_view, 2)
        self.box.addLayout(self._pair, 1)
        self.box.addWidget(Label(MEMBERSHIP_MEANING, muted=True))
        self.table.selectionModel().selectionChanged.connect(self._chart_selected)

    def fill(self, plan: Plan, labels: Labels) -> None:
        self._constraints = listings.worst_first(plan)
        rows = [Selection(**{c.table: frozenset([c.name(plan)])}) for c in self._constraints]
        self.table.show_columns(listings.membership_columns(plan, labels, self._constraints), rows)
        self._chart_selected()

    def resizeEvent(self, event: QResizeEvent) -> None:
        wide = self.width() > 1.6 * self.height() and self.width() > 600
        self._pair.setDirection(
            QBoxLayout.Direction.LeftToRight if wide else QBoxLayout.Direction.TopToBottom
        )

    def _chart_selected(self) -> None:
        """With nothing selected, the worst."""
        if self._filled_with is not None:
            row = next(iter(self.table.chosen_rows()), 0)
            self.chart_view.show_chart(Chart.of(*self._filled_with, self._constraints[row]))


class ChartView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.chart: Chart | None = None
        self.setMinimumSize(220, 150)

    def show_chart(self, chart: Chart) -> None:
        self.chart = chart
        self.setAccessibleName(chart.caption)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme_of(self).background))
            if self.chart is not None:
                self.chart.paint(painter, QRectF(self.rect()), theme_of(self))
