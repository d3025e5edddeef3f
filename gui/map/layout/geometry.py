"""From degrees to the map's plane, and from that plane to pixels."""

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from model.arrays import Bools, Floats

TURN = 360.0
HIGHEST_LATITUDE = 89.0  # the poles themselves are infinitely far away


def mercator(lon_lat: Floats) -> Floats:
    """Mercator keeps the aspect true at every latitude, and needs no new centre when the data changes."""
    latitude = np.radians(np.clip(lon_lat[:, 1], -HIGHEST_LATITUDE, HIGHEST_LATITUDE))
    return np.column_stack([lon_lat[:, 0], np.degrees(np.arcsinh(np.tan(latitude)))])


def lon_lat(x: float, y: float) -> tuple[float, float]:
    return (x + TURN / 2) % TURN - TURN / 2, float(np.degrees(np.arctan(np.sinh(np.radians(y)))))


def gathered(longitudes: Floats) -> Floats:
    """Cut the world at the widest gap between the places, so that Fiji lies next to Samoa."""
    known = np.sort(longitudes[np.isfinite(longitudes)])
    if not len(known):
        return longitudes
    gaps = np.diff(known, prepend=known[-1] - TURN)
    return np.where(longitudes < known[gaps.argmax()], longitudes + TURN, longitudes)


@dataclass(frozen=True)
class Frame:
    """The part of the plane that a rectangle shows, with one scale for both axes."""

    rect: QRectF
    x: float  # of the centre
    y: float
    scale: float  # pixels for one unit of the plane

    @classmethod
    def around(cls, points: Floats, rect: QRectF, margin: float, lone_span: float) -> "Frame":
        """Show all the points. `lone_span` is how much to show where they are all one."""
        low, high = points.min(axis=0), points.max(axis=0)
        size = np.array([rect.width(), rect.height()])
        room = np.maximum(size - 2 * margin, np.maximum(size / 3, 1))
        span = high - low if (high - low).max() > 1e-12 * max(np.abs(high).max(), 1e-80) else lone_span
        x, y = ((low + high) / 2).tolist()
        return cls(rect, x, y, float(1 / (span / room).max()))

    def pixels(self, points: Floats) -> Floats:
        centre = self.rect.center()
        return np.asarray((points - (self.x, self.y)) * (self.scale, -self.scale) + (centre.x(), centre.y()))

    def point(self, pixel: QPointF) -> tuple[float, float]:
        offset = pixel - self.rect.center()
        return self.x + offset.x() / self.scale, self.y - offset.y() / self.scale

    def sides(self, pixels: Floats, margin: float = 0) -> Bools:
        """For each pixel, whether it is beyond the left, top, right and bottom edges."""
        low = self.rect.left() - margin, self.rect.top() - margin
        high = self.rect.right() + margin, self.rect.bottom() + margin
        return np.hstack([pixels < low, pixels > high])

    def shows(self, pixels: Floats, margin: float = 0) -> Bools:
        return np.asarray(np.isfinite(pixels[:, 0]) & ~self.sides(pixels, margin).any(axis=1))
