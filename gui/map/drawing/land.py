"""Draws Natural Earth's coasts, lakes, borders and state lines under real places."""

import math
from collections.abc import Iterator
from functools import cache
from itertools import pairwise

import numpy as np
from pyqtgraph.functions import arrayToQPath, create_qpolygonf, ndarray_from_qpolygonf
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPainter

from gui.map.drawing.strokes import thin_pen
from gui.map.layout.geometry import TURN, Frame
from gui.widgets.pens import blend
from gui.widgets.theme import Theme
from model.arrays import Floats, Ints
from model.places.gazetteer.packed import read_numbers, read_steps
from resources import BASE_MAP, BASE_MAP_GRAINS, STEPS_PER_GRAIN

CREDIT = "Map: Natural Earth."
GRAIN = 1.1  # pixels by which an outline may stray
SMALLEST = {"land": 2.5, "lakes": 6, "islands": 4, "states": 2, "borders": 1}  # pixels across
STATES_FROM, BOLD_BORDERS_FROM = 5, 24  # pixels for a degree of longitude
STATES_FADE = (0.001, 0.005)  # lines for a square pixel: US states show long before French departments


def paint_land(painter: QPainter, frame: Frame, theme: Theme) -> None:
    land, water = QColor(theme.land), water_colour(theme)
    shore = blend(theme.accent, blend(theme.muted, theme.land, 0.2).name(), 0.14)
    painter.fillRect(frame.rect, water)
    _paint_rings(painter, "land", frame, land, shore)
    if (strength := _strength_of_states(frame)) > 0.03:
        _paint_lines(painter, "states", frame, blend(theme.muted, theme.land, strength))
    _paint_rings(painter, "lakes", frame, water, shore)
    _paint_rings(painter, "islands", frame, land, shore)
    strength = 0.55 if frame.scale > BOLD_BORDERS_FROM else 0.42
    _paint_lines(painter, "borders", frame, blend(theme.muted, theme.land, strength))


def water_colour(theme: Theme) -> QColor:
    """Bluer than the land, and a little darker in either theme."""
    is_dark = QColor(theme.background).lightness() < 128
    return blend(theme.accent, "#12161c", 0.07) if is_dark else blend(theme.accent, theme.background, 0.11)


def _strength_of_states(frame: Frame) -> float:
    if frame.scale < STATES_FROM:
        return 0
    lines = sum(len(parts) for _, _, parts in _parts("states", frame))
    return float(np.interp(lines / max(frame.rect.width() * frame.rect.height(), 1), STATES_FADE, (0.19, 0)))


def _paint_rings(painter: QPainter, name: str, frame: Frame, fill: QColor, edge: QColor) -> None:
    painter.setPen(thin_pen(painter, edge))
    painter.setBrush(fill)
    for view in _parts(name, frame):
        pixels, ends = _clipped(*view)
        for start, end in pairwise([0, *ends.tolist()]):
            polygon = create_qpolygonf(end - start)
            ndarray_from_qpolygonf(polygon)[:] = pixels[start:end]
            painter.drawPolygon(polygon)


def _paint_lines(painter: QPainter, name: str, frame: Frame, colour: QColor) -> None:
    painter.setPen(thin_pen(painter, colour))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for view in _parts(name, frame):
        pixels, ends = _clipped(*view)
        joined = np.ones(len(pixels), bool)
        joined[ends - 1] = False
        painter.drawPath(arrayToQPath(*pixels.T, connect=joined, finiteCheck=False))


def _parts(name: str, frame: Frame) -> Iterator[tuple[Frame, "_Layer", Ints]]:
    """Those in view, with the frame that shows them."""
    level = max((k for k, grain in enumerate(BASE_MAP_GRAINS) if grain * frame.scale <= GRAIN), default=0)
    layer = _layer(name, level)
    (west, north), (east, south) = frame.point(frame.rect.topLeft()), frame.point(frame.rect.bottomRight())
    wanted = (
        (layer.low[:, 1] < north) & (layer.high[:, 1] > south) & (layer.span * frame.scale > SMALLEST[name])
    )
    for turn in range(math.floor(west / TURN) - 1, math.ceil(east / TURN) + 1):  # the world repeats
        shift = turn * TURN
        parts = np.flatnonzero(wanted & (layer.low[:, 0] + shift < east) & (layer.high[:, 0] + shift > west))
        if len(parts):
            yield Frame(frame.rect, frame.x - shift, frame.y, frame.scale), layer, parts


def _clipped(frame: Frame, layer: "_Layer", parts: Ints) -> tuple[Floats, Ints]:
    """Their pixels, less those within a run that stays on one side out of view, and where each part ends."""
    lengths = layer.lengths[parts]
    ends = np.cumsum(lengths)
    rows = np.arange(ends[-1]) + np.repeat(layer.starts[parts] - (ends - lengths), lengths)
    points, margin = layer.points.take(rows, axis=0), 4 / frame.scale
    (west, north), (east, south) = frame.point(frame.rect.topLeft()), frame.point(frame.rect.bottomRight())
    side = np.digitize(points[:, 0], (west - margin, east + margin))
    side += 3 * np.digitize(points[:, 1], (south - margin, north + margin))
    keep, changes = side == 4, side[1:] != side[:-1]
    keep[1:] |= changes
    keep[:-1] |= changes
    keep[ends - 1] = keep[ends - lengths] = True
    return frame.pixels(points[keep]), np.cumsum(keep)[ends - 1]


class _Layer:
    """Rings or lines on the map's plane, and the corners of each one's box. See build_spec/geodata."""

    def __init__(self, name: str, level: int) -> None:
        steps = np.column_stack([read_steps(BASE_MAP, f"{level}/{name}/{axis}") for axis in "xy"])
        self.points = steps.astype(float) * (BASE_MAP_GRAINS[level] / STEPS_PER_GRAIN)
        self.lengths = read_numbers(BASE_MAP, f"{level}/{name}/lengths")
        self.starts = np.cumsum(self.lengths) - self.lengths
        self.low = np.minimum.reduceat(self.points, self.starts)
        self.high = np.maximum.reduceat(self.points, self.starts)
        self.span = (self.high - self.low).max(axis=1)


_layer = cache(_Layer)
