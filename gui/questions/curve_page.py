"""The Trade-off tab: what each level and stance would cost."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox

from gui.document.document import Document
from gui.document.jobs import Job, Jobs
from gui.questions.curve_view import CurveView
from gui.questions.page import Page
from gui.widgets.basics import Banner, Hint, Label, button
from model.analysis.comparison import same_plan
from model.analysis.findings import Curve, Point, at_level
from model.analysis.sweep import sweep
from model.data.settings import STANCES
from model.text.figures import figure, shortened
from model.text.status import out_of_date, point_summary

LOWEST_LEVELS = (0.5, 0.0, 0.8)
LEVELS = 11  # for each stance
HINT = (
    "What does caution cost? The curve solves a range of levels α for both stances, and shows the cost and "
    "the number of sites of each."
)
TITLE = "Drawing the trade-off curve"


class CurvePage(Page):
    title = "Trade-off"

    def __init__(self, document: Document, jobs: Jobs, solve: Callable[[], None]) -> None:
        super().__init__(document)
        self._jobs, self._solve = jobs, solve
        self._growing: Curve | None = None
        self._levels: list[float] = []
        self.button = button("Draw the curve", self.start)
        self.stop_button = button("Stop", jobs.stop)
        self.range = QComboBox()
        self.range.setAccessibleName("Levels")
        self.range.addItems([f"α from {figure(lowest)} to 1" for lowest in LOWEST_LEVELS])
        for widget in (self.button, self.stop_button, self.range):
            self.row.addWidget(widget)
        self.row.addStretch()
        self.hint, self.warning, self.view, self.detail = Hint(), Banner(), CurveView(), Label()
        self.detail.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.detail.setFixedHeight(3 * self.fontMetrics().lineSpacing())  # or the chart would jump
        for part, stretch in ((self.hint, 1), (self.warning, 0), (self.view, 1), (self.detail, 0)):
            self.box.addWidget(part, stretch)
        self.view.picked_changed.connect(self._describe)
        self.view.opened.connect(self._open)
        jobs.busy_changed.connect(self.refresh)

    def start(self) -> None:
        self.wanted.emit(self)
        project = self.document.project
        if self._jobs.running or self.document.faults:
            return
        spaced = np.linspace(LOWEST_LEVELS[self.range.currentIndex()], 1, LEVELS).round(3).tolist()
        own = [project.settings.alpha_demand] if project.settings.alpha_demand > spaced[0] else []
        levels = self._levels = sorted({*spaced, *own})
        self._growing = Curve(project.problem, project.settings)
        self._jobs.start(
            Job(
                TITLE,
                lambda worker, monitor: sweep(
                    project.problem, project.settings, levels, STANCES, solve=worker.solve, monitor=monitor
                ),
                self._add,
                self._end,
            )
        )
        self.view.setFocus()

    def enable(self) -> None:
        drawing = self._growing is not None
        self.button.setEnabled(self._jobs.running is None and not self.document.faults)
        self.button.setVisible(not drawing)
        self.stop_button.setVisible(drawing)
        self.range.setEnabled(not drawing)

    def fill(self) -> None:
        project, curve = self.document.project, self._curve
        for widget in (self.hint, self.view, self.detail):
            widget.setVisible((curve is None) == (widget is self.hint))
        self.hint.setText(HINT + " First complete the tables." * bool(self.document.faults))
        stale = curve is not None and not self._is_current(curve)
        self.warning.say(f"{out_of_date('it was drawn')} Draw it again." * stale, "warning")
        if curve is not None:
            levels = self._levels if self._growing else [point.alpha for point in curve.points]
            plan = self.document.shown_plan
            shown = next((point for point in curve.points if same_plan(point.result.plan, plan)), None)
            self.view.show_points(curve.points, levels, project.labels, shown)

    @property
    def _curve(self) -> Curve | None:
        return self._growing or self.document.project.curve

    def _is_current(self, curve: Curve) -> bool:
        return curve.is_for(self.document.project.problem, self.document.project.settings)

    def _add(self, point: Point) -> None:
        if self._growing is not None:
            self._growing = replace(self._growing, points=(*self._growing.points, point))
            done, planned = len(self._growing.points), len(self._levels) * len(STANCES)
            self._jobs.progress_text.emit(f"{TITLE}: {done} of {planned} points")
            self.refresh()

    def _end(self, points: list[Point] | None) -> None:
        curve, self._growing = self._growing, None
        if curve is not None and (found := tuple(points or curve.points)):
            self.document.edit("Draw the trade-off curve", curve=replace(curve, points=found))
        self.refresh()

    def _describe(self) -> None:
        text = "Click a point, or use the arrow keys and Enter, to open its plan."
        if self.view.picked is not None:
            text = point_summary(self.view.picked, self.document.project.labels)
        self.detail.setText(shortened(text, 170))
        self.view.setAccessibleDescription(text)

    def _open(self, point: Point) -> None:
        curve = self._curve
        if curve is None or not self._is_current(curve) or self.document.live is not None:
            return
        self.document.edit(
            f"Open the {point.stance} plan for α {figure(point.alpha, decimals=3)}",
            settings=at_level(self.document.project.settings, point.alpha, point.stance),
            result=point.result,
            what_if=None,
            previous=None,  # the curve itself shows what changes
        )
        if point.result.status == "infeasible":
            self._solve()  # for its cures
