"""The larger towns in view, named in the room that the plan leaves."""

from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter

from gui.map.drawing.labelling import Room, measured
from gui.map.layout.geometry import TURN, Frame, lon_lat, mercator
from gui.widgets import pens
from gui.widgets.theme import Theme
from model.arrays import Floats
from model.places import towns_in_view
from model.places.gazetteer.spelling import key_of

TEXT_SIZE, DOT = 10, 1.7
ROOM_FOR_A_TOWN = 11_000  # square pixels
APART = 52  # pixels between towns, so that a city stands for its suburbs
CANDIDATES = 8  # for each town that is named
CROWDED = 400  # markers; among fewer, a name beside another town's customer would seem to be its name


class TownName(NamedTuple):
    text: str
    at: QPointF
    box: QRectF


def lay_out_towns(
    frame: Frame, room: Room, markers: Floats, named: list[tuple[str, QPointF]]
) -> list[TownName]:
    """`markers` has the x, y and radius of the plan's. A town that is in `named` is not named twice."""
    most = int(frame.rect.width() * frame.rect.height() / ROOM_FOR_A_TOWN)
    around = frame.rect.adjusted(-APART, -APART, APART, APART)  # a city just outside still hides its suburbs
    (west, top), (east, bottom) = frame.point(around.topLeft()), frame.point(around.bottomRight())
    south, north = (lon_lat(0, min(max(y, -TURN), TURN))[1] for y in (bottom, top))
    towns = towns_in_view(south, west, north, east, CANDIDATES * most)
    points = mercator(np.array([(town.lon, town.lat) for town in towns]).reshape(-1, 2))
    points[:, 0] += np.round((frame.x - points[:, 0]) / TURN) * TURN
    pixels, free = frame.pixels(points), np.ones(len(towns), bool)
    named_at = np.array([(at.x(), at.y()) for _, at in named]).reshape(-1, 2)
    found: list[TownName] = []
    for k, town in enumerate(towns):
        if not free[k]:
            continue
        free &= np.hypot(*(pixels - pixels[k]).T) > APART
        at = QPointF(*pixels[k])
        if not frame.rect.contains(at) or any(
            other.box.adjusted(-6, -3, 6, 3).contains(at) for other in found
        ):
            continue
        if (most := most - 1) < 0:
            break
        gaps = np.hypot(*(named_at - pixels[k]).T)
        if any(gaps[n] < 3 or key_of(town.town) in key_of(named[n][0]) for n in np.flatnonzero(gaps < APART)):
            continue
        gaps = np.hypot(markers[:, 0] - at.x(), markers[:, 1] - at.y())
        radius = float((gaps + markers[:, 2])[gaps < markers[:, 2]].max(initial=DOT))
        text, width = measured(town.town, TEXT_SIZE, False)
        beside = 2 if len(markers) > CROWDED else int(radius > DOT)
        if box := room.find(at, radius - 1, width + 2, TEXT_SIZE + 2, beside):
            found.append(TownName(text, at, box))
            room.take_marker(at, DOT)
    return found


def paint_towns(painter: QPainter, towns: list[TownName], theme: Theme) -> None:
    ink = pens.blend(theme.muted, theme.land, 0.78)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(ink)
    for town in towns:
        painter.drawEllipse(town.at, DOT, DOT)
    face = pens.font(TEXT_SIZE)
    face.setItalic(True)  # which tells them from the names of rows
    painter.setFont(face)
    painter.setPen(ink)
    for town in towns:
        pens.write(painter, town.box.left() + 1, town.box.center().y(), town.text)
