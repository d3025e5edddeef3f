"""The whole map with its legend, for the report and the PNG."""

from pathlib import Path

from PySide6.QtCore import QBuffer, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QImageWriter, QPainter

from gui.map.drawing.legend import Legend
from gui.map.drawing.painting import Drawing
from gui.map.layout.geometry import Frame
from gui.map.layout.picture import Picture
from gui.widgets import pens
from gui.widgets.theme import LIGHT, Theme
from model.files.atomic import replacing

PNG_WIDTH, PNG_HEIGHT = 900, 640  # before doubling, for a sharp image on a slide


def paint_figure(painter: QPainter, rect: QRectF, picture: Picture, theme: Theme) -> None:
    legend = Legend(picture, rect.width())
    _paint(painter, picture, picture.places.fitted(rect.adjusted(0, 0, 0, -legend.height)), legend, theme)


def write_png(path: Path, picture: Picture, seen: Frame | None) -> None:
    """The part of the map that `seen` shows, or else all of it; on white whatever the window's theme."""
    seen = seen or picture.places.fitted(QRectF(0, 0, PNG_WIDTH, PNG_HEIGHT))
    growth = PNG_WIDTH / max(seen.rect.width(), seen.rect.height(), 1)
    rect = QRectF(0, 0, round(seen.rect.width() * growth), round(seen.rect.height() * growth))
    legend = Legend(picture, rect.width())
    image = QImage(2 * int(rect.width()), 2 * int(rect.height() + legend.height), QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(2)
    image.fill(QColor(LIGHT.background))
    with QPainter(image) as painter:
        _paint(painter, picture, Frame(rect, seen.x, seen.y, seen.scale * growth), legend, LIGHT)
    encoded = QBuffer()
    QImageWriter(encoded, b"png").write(image)
    with replacing(path) as draft:
        draft.write_bytes(encoded.data().data())


def _paint(painter: QPainter, picture: Picture, frame: Frame, legend: Legend, theme: Theme) -> None:
    Drawing(picture, frame, theme).paint(painter)
    painter.setPen(pens.pen(theme.grid))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(frame.rect)
    legend.paint(painter, frame.rect.bottomLeft(), theme)
