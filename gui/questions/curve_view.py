"""The trade-off chart. The pointer or the arrow keys pick a point; a click or Enter opens it."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from gui.questions.curve_chart import CurveChart
from gui.widgets import pens
from gui.widgets.theme import theme_of
from model.analysis.findings import Point
from model.data.labels import Labels

Key = Qt.Key


class CurveView(QWidget):
    picked_changed = Signal()
    opened = Signal(object)  # the point

    def __init__(self) -> None:
        super().__init__()
        self.picked: Point | None = None
        self._shown: Point | None = None
        self._points: Sequence[Point] = ()
        self._levels: Sequence[float] = ()
        self._labels = Labels()
        self.setMinimumHeight(190)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("Trade-off curve")

    @property
    def chart(self) -> CurveChart:
        return CurveChart(
            self._points, self._levels, self._labels, QRectF(self.rect()).adjusted(4, 2, -2, -2)
        )

    def show_points(
        self, points: Sequence[Point], levels: Sequence[float], labels: Labels, shown: Point | None
    ) -> None:
        """`shown` is the point whose plan is on the map."""
        self._points, self._levels, self._labels, self._shown = points, levels, labels, shown
        self._pick(self.picked if any(point is self.picked for point in points) else None)

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = theme_of(self)
        with QPainter(self) as painter:
            painter.setPen(pens.pen(theme.accent if self.hasFocus() else theme.grid))
            painter.setBrush(QColor(theme.background))
            painter.drawRect(self.rect().adjusted(0, 0, -1, -1))
            self.chart.paint(painter, theme, [point for point in (self._shown, self.picked) if point])

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._pick(self.chart.point_at(event.position()))
        self.setCursor(Qt.CursorShape.PointingHandCursor if self.picked else Qt.CursorShape.ArrowCursor)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)
        if self.picked is not None and event.button() == Qt.MouseButton.LeftButton:
            self.opened.emit(self.picked)

    def leaveEvent(self, event: QEvent) -> None:
        self._pick(None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        here = self.picked or self._shown
        if event.key() in (Key.Key_Return, Key.Key_Enter, Key.Key_Space) and here is not None:
            self.opened.emit(here)
        elif event.key() in (Key.Key_Left, Key.Key_Right, Key.Key_Up, Key.Key_Down) and self._points:
            self._pick(self._points[0] if here is None else self._neighbour(here, event.key()))
        else:
            super().keyPressEvent(event)

    def _neighbour(self, here: Point, key: int) -> Point:
        """Left and right follow a stance; up and down change it."""
        if key in (Key.Key_Up, Key.Key_Down):
            choices = [point for point in self._points if point.stance != here.stance]
        else:
            way = 1 if key == Key.Key_Right else -1
            choices = [
                p for p in self._points if p.stance == here.stance and way * (p.alpha - here.alpha) > 0
            ]
        return min(choices, key=lambda point: abs(point.alpha - here.alpha), default=here)

    def _pick(self, point: Point | None) -> None:
        self.picked = point
        self.update()
        self.picked_changed.emit()
