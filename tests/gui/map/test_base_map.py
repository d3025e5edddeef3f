import itertools

import numpy as np
import pytest
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QImage, QPainter

from gui.map.drawing.land import water_colour
from gui.map.drawing.painting import Drawing
from gui.map.layout.geometry import Frame, lon_lat, mercator
from gui.map.layout.picture import plan_picture
from gui.widgets.theme import DARK, LIGHT
from model import Customer, Problem, Project, Settings, Site
from model.places.gazetteer.globe import kilometres
from tests.gui.driving import press
from tests.problems import tiny

RHINELAND = Problem([Site("Cologne", x=6.95, y=50.93)], [Customer("Shop", x=8.68, y=50.12)], geographic=True)


def drawn(lat, lon, scale, theme=LIGHT, problem=RHINELAND, unit="km"):
    frame = Frame(QRectF(0, 0, 600, 500), *mercator(np.array([[lon, lat]]))[0], scale)
    drawing = Drawing(plan_picture(Project(problem, Settings(distance_unit=unit)), None), frame, theme)
    image = QImage(600, 500, QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        drawing.paint(painter)
    return drawing, image


@pytest.mark.parametrize("theme", [LIGHT, DARK])
@pytest.mark.parametrize("scale", [12, 40, 200, 100_000])
def test_land_lakes_and_seas_at_any_zoom(qapp, theme, scale):
    def colour(lat, lon):
        return drawn(lat, lon, scale, theme)[1].pixelColor(300, 250).name()

    victoria, caspian, pacific = (-1.5, 33), (39, 51), (0, -140)
    assert {colour(*point) for point in (victoria, caspian, pacific)} == {water_colour(theme).name()}
    assert colour(-23, 124) == colour(67.5, 180) == colour(67.5, -180) == theme.land


def test_towns_suit_the_zoom_and_keep_clear_of_the_plan(qapp):
    far, near = (drawn(51, 7, scale)[0] for scale in (12, 400))
    assert "London" in {town.text for town in far.towns}
    assert "Bonn" in {town.text for town in near.towns} - {town.text for town in far.towns}
    assert "Köln" not in {town.text for town in near.towns}  # the site has named it
    boxes = [*near.name_boxes, *(town.box for town in near.towns), near.scale_bar.box]
    assert not any(a.intersects(b) for a, b in itertools.combinations(boxes, 2))


@pytest.mark.parametrize(
    ("lat", "scale", "unit", "km"), [(0, 50, "km", 1), (65, 3000, "km", 1), (40, 200, "mi", 1.609)]
)
def test_the_scale_bar_is_as_long_as_it_says(qapp, lat, scale, unit, km):
    drawing = drawn(lat, 10, scale, unit=unit)[0]
    ends = [lon_lat(*drawing.frame.point(QPointF(x, 250)))[::-1] for x in (0, drawing.scale_bar.length)]
    distance, written_unit = drawing.scale_bar.text.split()
    assert written_unit == unit
    assert kilometres(*ends[0], *ends[1]) == pytest.approx(float(distance) * km, rel=0.005)


def test_a_wide_view_says_where_its_scale_holds_and_a_plane_has_none(qapp):
    assert drawn(-30, 10, 5)[0].scale_bar.text.endswith("km at 30° S")
    plane = drawn(0, 0, 5, problem=tiny())[0]
    assert (plane.scale_bar, plane.towns) == (None, [])


def test_one_key_gives_the_map_the_window_and_back(window, qtbot):
    panes = window.tables, window.map, window.results
    widths = [pane.width() for pane in panes]
    press("F11")
    qtbot.waitUntil(lambda: window.map.width() > window.width() - 30)
    assert not (window.tables.isVisible() or window.results.isVisible() or window.bar.isVisible())
    press("F11")
    qtbot.waitUntil(lambda: [pane.width() for pane in panes] == widths)
    assert window.bar.isVisible()


def test_the_panes_come_back_when_they_are_needed(window):
    for need in (lambda: press("F6"), lambda: window.document.open(Project(tiny()))):
        press("F11")
        assert not window.tables.isVisible()
        need()
        assert window.tables.isVisible()
