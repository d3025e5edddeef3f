"""Marks drawn in the theme's colours. Each kind has a shape of its own, so colour is never the only sign."""

from functools import cache

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPen, QPixmap

from gui.widgets.theme import Theme

# Strokes on a 16 × 16 grid
_STROKES: dict[str, list[tuple[float, float, float, float]]] = {
    "info": [(8, 4.5, 8, 4.6), (8, 7.5, 8, 11.5)],
    "good": [(4.5, 8.5, 7, 11), (7, 11, 11.5, 5.5)],
    "warning": [(8, 6, 8, 9.5), (8, 12.3, 8, 12.4)],
    "bad": [(5.3, 5.3, 10.7, 10.7), (10.7, 5.3, 5.3, 10.7)],
}


def draw_mark(painter: QPainter, box: QRectF, kind: str, theme: Theme) -> None:
    """`kind` is info, good, warning or bad."""
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.translate(box.topLeft())
    painter.scale(box.width() / 16, box.height() / 16)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(theme.accent if kind == "info" else getattr(theme, kind)))
    if kind == "warning":
        painter.drawPolygon([QPointF(8, 0.5), QPointF(16, 15), QPointF(0, 15)])
    else:
        painter.drawEllipse(QRectF(0.5, 0.5, 15, 15))
    painter.setPen(QPen(QColor(theme.background), 1.8, Qt.PenStyle.SolidLine, Qt.PenCapStyle.RoundCap))
    for stroke in _STROKES[kind]:
        painter.drawLine(QLineF(*stroke))
    painter.restore()


@cache
def mark_icon(kind: str, theme: Theme) -> QIcon:
    pixmap = QPixmap(64, 64)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        draw_mark(painter, QRectF(pixmap.rect()), kind, theme)
    return QIcon(pixmap)
