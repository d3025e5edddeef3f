import itertools
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent, QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QToolTip

from gui.document.document import Selection
from gui.map import MapView
from gui.map.drawing.land import water_colour
from gui.map.drawing.legend import Legend
from gui.widgets.appearance import use_theme
from gui.widgets.theme import DARK, LIGHT
from model import Customer, Problem, Project, Site, WriteError
from model.data import edits
from tests.gui.driving import press
from tests.gui.map.pixels import colour_at, count, pixels_of
from tests.plans import large, planned, with_rows, with_what_if
from tests.problems import tiny

LEFT, PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
NORTH, ASH = Selection(sites=frozenset(["North"])), Selection(customers=frozenset(["Ash"]))


@pytest.fixture
def view(qtbot, document):
    document.open(planned())
    shown = MapView(document)
    qtbot.addWidget(shown)
    shown.resize(500, 500)
    with qtbot.waitActive(shown):
        shown.show()
        shown.activateWindow()
    shown.setFocus()
    return shown


def spot(view, table, index):
    QApplication.processEvents()
    return QPointF(*getattr(view.canvas.drawing, table)[index]).toPoint()


def click(view, at, modifier=PLAIN):
    QTest.mouseClick(view.canvas.viewport(), LEFT, modifier, at)


def drag(view, start, shift, release=True):
    surface = view.canvas.viewport()
    QTest.mousePress(surface, LEFT, PLAIN, start)
    for part in (0.5, 1):
        QTest.qWait(15)  # pyqtgraph drops moves that come faster
        QTest.mouseMove(surface, start + shift * part)
    if release:
        QTest.mouseRelease(surface, LEFT, PLAIN, start + shift)


def legend_of(view):
    return [entry[1] for entry in Legend(view.canvas.picture, 900).entries]


@pytest.mark.parametrize(("choice", "theme"), [("light", LIGHT), ("dark", DARK)])
def test_it_paints_open_sites_filled_and_closed_ones_hollow(view, choice, theme):
    view.grab()
    use_theme(choice)
    QApplication.processEvents()
    pixels, drawing = pixels_of(view.canvas), view.canvas.drawing
    assert colour_at(pixels, drawing.sites[0]) == colour_at(pixels, drawing.customers[0]) == theme.series[0]
    assert colour_at(pixels, drawing.sites[1]) == colour_at(pixels, (5, 5)) == theme.background
    x, y = ((drawing.sites[0] + drawing.customers[2]) / 2).astype(int)
    assert count(pixels[y - 2 : y + 3, x - 2 : x + 3], theme.background) < 25  # the assignment line


def test_a_customer_grows_with_its_demand(view, document):
    document.open(Project(edits.change_rows(tiny(), customers={0: {"demand": 80}})))
    pixels = pixels_of(view.canvas)
    big, small, _ = (
        count(pixels[y - 9 : y + 9, x - 9 : x + 9], LIGHT.muted)
        for x, y in view.canvas.drawing.customers.astype(int)
    )
    assert big > 3 * small > 0


def test_an_edit_fades_the_plan_and_says_so(view, document):
    assert count(pixels_of(view.canvas), LIGHT.warning_fill) == 0
    document.edit("Edit", problem=edits.change_rows(document.project.problem, {0: {"fixed_cost": 5}}))
    pixels = pixels_of(view.canvas)
    assert count(pixels, LIGHT.series[0]) == 0
    assert count(pixels, LIGHT.warning_fill) > 500


def test_what_ifs_and_comparisons_are_marked_and_keyed(view, document):
    assert count(pixels_of(view.canvas), LIGHT.bad) == 0
    document.open(with_what_if(planned(), (1, 1, 1)))
    assert count(pixels_of(view.canvas), LIGHT.bad) > 20
    assert {"Newly open", "Newly closed", "Moved customer (3)", "Breaks a limit or rule"} <= {
        *legend_of(view)
    }
    document.compare((planned().result.plan, planned(assignment=(0, 0, 1)).result.plan))
    assert "Moved customer (1)" in legend_of(view)
    assert not view.tools["move"].isEnabled()


def test_a_site_keeps_its_colour_when_another_closes(view, document):
    document.open(planned(assignment=(0, 0, 1), problem=edits.change_rows(tiny(), {1: {"capacity": 99}})))
    south = view.canvas.picture.colours[1]
    document.record(result=planned(document.project.problem, (1, 1, 1)).result)
    assert view.canvas.picture.colours.tolist() == [-1, south]


@pytest.mark.parametrize("size", [(30, 200), (300, 600)])
def test_names_never_overlap_or_leave_the_map(view, document, size):
    document.open(large(*size))
    for _ in range(3):
        view.grab()
        boxes = view.canvas.drawing.name_boxes
        assert len(boxes) >= 3
        assert not any(a.intersects(b) for a, b in itertools.combinations(boxes, 2))
        assert all(view.canvas.frame.rect.contains(box) for box in boxes)
        view.zoom_in()


def test_selection_is_linked_both_ways(view, document):
    click(view, spot(view, "sites", 0))
    assert document.selection == NORTH
    click(view, spot(view, "customers", 0), Qt.KeyboardModifier.ControlModifier)
    assert document.selection == Selection(NORTH.sites, ASH.customers)
    click(view, QPoint(3, 3))
    assert document.selection == Selection()
    unringed = count(pixels_of(view.canvas), LIGHT.accent)
    view.canvas.zoom(20)
    document.select(ASH)
    assert view.canvas.rect().contains(spot(view, "customers", 0))
    assert count(pixels_of(view.canvas), LIGHT.accent) > unringed + 20


def test_hovering_gives_details_with_units_and_keeps_names_as_text(view, document):
    document.open(planned(edits.change_rows(tiny(), {0: {"name": "<b>North"}})))
    QTest.mouseMove(view.canvas.viewport(), spot(view, "customers", 0))
    for words in ("Served by &lt;b&gt;North: 19 pallets", "Service cost: €10", "Membership: 0.9"):
        assert words in QToolTip.text()
    QTest.qWait(15)
    QTest.mouseMove(view.canvas.viewport(), spot(view, "sites", 0))
    assert "Load: 52 pallets for 3 customers" in QToolTip.text()
    QToolTip.hideText()


def test_keys_zoom_pan_fit_and_select(view, document):
    fitted = view.canvas.frame
    press("+", "Right")
    assert view.canvas.frame.scale == pytest.approx(1.5 * fitted.scale)
    assert view.canvas.frame.x > fitted.x
    view.resize(400, 300)
    assert view.canvas.frame.scale == pytest.approx(1.5 * fitted.scale)
    view.resize(500, 500)
    QApplication.processEvents()
    press("F")
    assert view.canvas.frame.scale == pytest.approx(fitted.scale)
    press("PgDown", "PgDown", "PgDown")
    assert document.selection == ASH
    press("Esc")
    assert document.selection == Selection()


def test_dragging_a_site_pans_and_never_moves_it(view, document):
    start = spot(view, "sites", 0)
    drag(view, start, QPoint(60, 40))
    assert (spot(view, "sites", 0) - start - QPoint(60, 40)).manhattanLength() <= 2
    assert (document.undo_stack.count(), document.selection) == (0, Selection())


def test_the_move_tool_moves_a_row_as_one_undo_step(view, document):
    view.tools["move"].trigger()
    start = spot(view, "customers", 0)
    drag(view, start, QPoint(60, 40))
    assert (spot(view, "customers", 0) - start - QPoint(60, 40)).manhattanLength() <= 2
    moved = document.project.problem.customers[0]
    press("Up")
    assert document.project.problem.customers[0].y > moved.y
    assert document.undo_stack.count() == 2
    document.undo_stack.setIndex(0)
    assert document.project.problem == tiny()


def test_escape_abandons_a_drag(view, document):
    view.tools["move"].trigger()
    start = spot(view, "sites", 0)
    drag(view, start, QPoint(60, 40), release=False)
    press("Esc")
    QTest.mouseRelease(view.canvas.viewport(), LEFT, PLAIN, start + QPoint(60, 40))
    assert document.undo_stack.count() == 0


def test_rows_are_added_where_the_planner_clicks(view, document):
    document.open(Project())
    view.tools["sites"].trigger()
    QApplication.processEvents()
    click(view, QPoint(100, 120))
    assert (spot(view, "sites", 0) - QPoint(100, 120)).manhattanLength() <= 12  # the legend has grown
    view.tools["customers"].trigger()
    press("Return")
    assert document.project.problem.shape == (1, 1)
    assert (document.undo_stack.count(), document.selection.customers) == (2, {"Customer 1"})


def test_real_places_lie_on_land_and_new_ones_get_a_valid_longitude(view, document):
    alice_springs, papeete = Site("A", x=133.9, y=-23.7), Customer("P", x=-149.6, y=-17.5)
    document.open(Project(Problem([alice_springs], [papeete], geographic=True)))
    pixels, (site,), (customer,) = (
        pixels_of(view.canvas),
        *view.canvas.picture.places.pixels(view.canvas.frame),
    )
    assert site[0] < customer[0]
    assert colour_at(pixels, np.add(site, (0, 20))) == LIGHT.land
    assert colour_at(pixels, np.add(customer, (-30, 60))) == water_colour(LIGHT).name()
    assert "Map: Natural Earth. Places: GeoNames (CC BY 4.0)." in legend_of(view)
    view.tools["sites"].trigger()
    click(view, spot(view, "customers", 0))
    added = document.project.problem.sites[1]
    assert (added.x, added.y) == pytest.approx((-149.6, -17.5), abs=0.3)


def test_the_menu_is_offered_after_the_selection_is_set(view, document):
    offered = []
    view.menu_requested.connect(lambda menu: offered.append((menu, document.selection)))
    at = spot(view, "sites", 0)
    QApplication.sendEvent(view.canvas.viewport(), QContextMenuEvent(QContextMenuEvent.Reason.Mouse, at, at))
    ((menu, selection),) = offered
    assert selection == NORTH
    next(action for action in menu.actions() if action.text() == "Add customer here").trigger()
    menu.close()
    added = document.project.problem.customers[-1]
    assert (added.x, added.y) == pytest.approx((5, 10), abs=0.05)


@pytest.mark.parametrize("geographic", [False, True])
@pytest.mark.parametrize("x", [0, 1e-200, 90, 1e100, float("inf"), "text", None])
def test_odd_coordinates_still_draw(view, document, x, geographic):
    problem = replace(with_rows(tiny(), x=x, y=x), geographic=geographic)
    for each in (problem, edits.change_rows(problem, {0: {"x": 0, "y": 0}})):
        document.open(Project(each))
        assert len(np.unique(pixels_of(view.canvas))) > 10
        for factor in (1e9, 1e-18):
            view.canvas.zoom(factor)
            view.grab()
            assert 0 < view.canvas.frame.scale < np.inf


def test_a_png_shows_the_plan_on_white(view, tmp_path):
    use_theme("dark")
    view.save_png(tmp_path / "map.png")
    pixels = pixels_of(QImage(str(tmp_path / "map.png")))
    assert pixels.shape[1] == 1800
    assert count(pixels, LIGHT.series[0]) > 1000
    assert colour_at(pixels, (20, 20)) == LIGHT.background
    view.canvas.centre_on(QPointF(5000, 0))
    view.save_png(tmp_path / "panned.png")
    assert count(pixels_of(QImage(str(tmp_path / "panned.png")))[:1000], LIGHT.series[0]) == 0
    with pytest.raises(WriteError, match="folder does not exist"):
        view.save_png(tmp_path / "missing" / "map.png")
