"""The map's surface: pyqtgraph pans it, `Drawing` paints it, and clicks and keys become signals."""

from dataclasses import replace

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QContextMenuEvent,
    QFocusEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPixmap,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QApplication, QToolTip

from gui.document.document import Selection
from gui.map.details import details
from gui.map.drawing import markers
from gui.map.drawing.painting import Drawing
from gui.map.layout.geometry import TURN, Frame
from gui.map.layout.picture import Picture
from gui.widgets import pens
from gui.widgets.basics import tooltip
from gui.widgets.theme import theme_of

MOST_ZOOM_IN, MOST_ZOOM_OUT = 5000, 20  # times the fitted scale


class Canvas(pg.GraphicsView):  # type: ignore[misc]
    clicked = Signal(QPointF, bool)  # and whether Ctrl or Shift asks to add to the selection
    dropped = Signal(str, int, QPointF)  # table, index and where it was dragged to
    escaped = Signal()
    menu_wanted = Signal(QPoint, bool)  # and whether the mouse asked

    def __init__(self, picture: Picture) -> None:
        super().__init__(background=None)
        self.picture, self.selection = picture, Selection()
        self.can_drag = False
        self.following = True  # keeps everything in view, until the planner zooms or pans
        self._scale = 1.0  # kept when the panel is resized
        self._pressed: QPointF | None = None
        self._held: tuple[str, int] | None = None
        self._dragged_to: QPointF | None = None
        self._drawn: tuple[object, Drawing] | None = None
        self._painted: tuple[Drawing, QPixmap] | None = None
        self._box = pg.ViewBox(lockAspect=True, enableMenu=False, defaultPadding=0)
        self._box.disableAutoRange()
        self._box.sigRangeChanged.connect(self.redraw)
        self._box.sigRangeChangedManually.connect(self._stop_following)
        self.setCentralItem(self._box)
        self.setViewportUpdateMode(self.ViewportUpdateMode.FullViewportUpdate)
        self.setCacheMode(self.CacheModeFlag.CacheNone)  # `drawBackground` keeps its own
        self.setMinimumSize(120, 90)
        self.setAccessibleName("Map")

    @property
    def frame(self) -> Frame:
        (left, right), (bottom, top) = self._box.viewRange()
        rect = QRectF(self.viewport().rect())
        return Frame(rect, (left + right) / 2, (bottom + top) / 2, max(rect.width(), 1) / (right - left))

    @property
    def drawing(self) -> Drawing:
        view = self.frame, theme_of(self), self.selection
        if self._drawn is None or self._drawn[0] != (self.picture.look, view):
            self._drawn = (self.picture.look, view), Drawing(self.picture, *view)
        return self._drawn[1]

    def redraw(self) -> None:
        self.viewport().update()

    def fit(self) -> None:
        self._look(self._fitted())
        self.following = True

    def zoom(self, factor: float, pixel: QPointF | None = None) -> None:
        """What is at the pixel stays there."""
        frame, fitted = self.frame, self._fitted().scale
        on_globe = self.picture.places.kind == "globe"
        least = min(fitted, frame.rect.width() / (1.5 * TURN)) if on_globe else fitted / MOST_ZOOM_OUT
        most = fitted * MOST_ZOOM_IN
        scale = float(np.clip(frame.scale * factor, min(least, frame.scale), max(most, frame.scale)))
        x, y = frame.point(frame.rect.center() if pixel is None else pixel)
        shrink = frame.scale / scale
        self._look(Frame(frame.rect, x + (frame.x - x) * shrink, y + (frame.y - y) * shrink, scale))

    def centre_on(self, pixel: QPointF) -> None:
        frame = self.frame
        self._look(Frame(frame.rect, *frame.point(pixel), frame.scale))

    def cancel_drag(self) -> None:
        if self._held is not None:
            self._pressed = self._dragged_to = None
            self.redraw()

    def drawBackground(self, painter: QPainter, rect: QRectF) -> None:
        drawing, ratio, theme = self.drawing, self.devicePixelRatioF(), theme_of(self)
        kept = self._painted
        if kept is None or kept[0] is not drawing or kept[1].devicePixelRatio() != ratio:
            kept = self._painted = drawing, QPixmap(self.viewport().size() * ratio)
            kept[1].setDevicePixelRatio(ratio)
            with QPainter(kept[1]) as offscreen:
                drawing.paint(offscreen)
        painter.drawPixmap(0, 0, kept[1])
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if self._held is not None and self._pressed is not None and self._dragged_to is not None:
            markers.draw_ring(painter, self._dragged_to, 8, theme.accent, 2.2)
            painter.setPen(pens.pen(theme.accent, 1.5, dashed=True))
            painter.drawLine(self._pressed, self._dragged_to)
        if not any(self.picture.problem.shape):
            hint = "Sites and customers appear here.\nType, paste or import them, or use Add above."
            flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
            box = painter.boundingRect(drawing.frame.rect.adjusted(16, 0, -16, 0), flags, hint)
            painter.fillRect(box.adjusted(-10, -8, 10, 8), QColor(theme.background))  # over the world map
            painter.setPen(pens.pen(theme.muted))
            painter.drawText(box, flags, hint)
        if self.hasFocus():
            painter.setPen(pens.pen(theme.accent, 2))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(drawing.frame.rect)

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if event is None:  # pyqtgraph's own call, while it sets up
            return
        if self.following:
            self.fit()
        else:
            self._look(replace(self.frame, scale=self._scale))

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self.redraw()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self.redraw()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom(1.002 ** event.angleDelta().y(), event.position())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._pressed, self._dragged_to = event.position(), None
            self._held = self.drawing.row_at(event.position()) if self.can_drag else None
        if self._held is None and event.button() != Qt.MouseButton.RightButton:
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        at = event.position()
        if self._pressed is not None and (
            self._dragged_to is not None
            or (at - self._pressed).manhattanLength() >= QApplication.startDragDistance()
        ):
            self._dragged_to = at
            self.redraw()
        if self._held is None:
            super().mouseMoveEvent(event)
        row = None if event.buttons() else self.drawing.row_at(at)
        text = "" if row is None else tooltip(*details(self.picture, *row))
        QToolTip.showText(event.globalPosition().toPoint(), text, self)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._held is None and event.button() != Qt.MouseButton.RightButton:
            super().mouseReleaseEvent(event)
        if event.button() != Qt.MouseButton.LeftButton:
            return
        pressed, held, dragged = self._pressed, self._held, self._dragged_to is not None
        self._pressed = self._held = self._dragged_to = None
        self.redraw()
        if pressed is not None and not dragged:
            adding = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier
            self.clicked.emit(pressed, bool(event.modifiers() & adding))
        elif dragged and held is not None and self.frame.rect.contains(event.position()):
            self.dropped.emit(*held, event.position())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Esc is no shortcut of the map's, so that the window's own Esc can stop a solve."""
        event.setAccepted(event.key() == Qt.Key.Key_Escape)
        if event.isAccepted():
            self.escaped.emit()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.menu_wanted.emit(event.pos(), event.reason() == QContextMenuEvent.Reason.Mouse)

    def _fitted(self) -> Frame:
        return self.picture.places.fitted(QRectF(self.viewport().rect()))

    def _look(self, frame: Frame) -> None:
        (left, top), (right, bottom) = (
            frame.point(frame.rect.topLeft()),
            frame.point(frame.rect.bottomRight()),
        )
        self._box.setRange(xRange=(left, right), yRange=(bottom, top), padding=0)
        self._scale, self.following = frame.scale, False

    def _stop_following(self) -> None:
        self.following = False
