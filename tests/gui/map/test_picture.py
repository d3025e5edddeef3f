from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PySide6.QtCore import QPointF, QRectF

from gui.map.details import details
from gui.map.drawing.painting import Drawing
from gui.map.layout.colouring import COLOURS, colour_sites
from gui.map.layout.geometry import gathered, lon_lat, mercator
from gui.map.layout.picture import compared_picture, plan_picture
from gui.widgets.theme import LIGHT
from model import Customer, Problem, Project, Settings, Site
from model.data import edits
from model.plans import pairs
from tests.plans import LABELS, planned, with_rows, with_what_if
from tests.problems import tiny


def picture_of(project):
    return plan_picture(project, project.what_if or (project.result and project.result.plan))


def served_by(picture):
    sites = [site.name for site in picture.problem.sites] + [None]
    return {c.name: sites[i] for c, i in zip(picture.problem.customers, picture.site_of, strict=True)}


@given(st.floats(-179.9, 179.9), st.floats(-85, 85))
def test_the_projection_can_be_undone(longitude, latitude):
    point = mercator(np.array([[longitude + 360, latitude]]))[0]
    assert lon_lat(*point) == pytest.approx((longitude, latitude), abs=1e-9)


@pytest.mark.parametrize("latitude", [0, 45, -70])
def test_a_kilometre_north_is_as_long_as_a_kilometre_east(latitude):
    customers = Customer("East", 1, x=10.1, y=latitude), Customer("North", 1, x=10, y=latitude + 0.1)
    problem = Problem([Site("S", 1, 9, x=10, y=latitude)], customers, geographic=True)
    places = picture_of(Project(problem)).places
    site, ends = places.pixels(places.fitted(QRectF(0, 0, 900, 300)))
    east, north = (
        np.linalg.norm(ends - site, axis=1)
        / pairs.distances(problem, Settings(), *pairs.every_pair(problem)).ravel()
    )
    assert east == pytest.approx(north, rel=0.01)


def test_places_either_side_of_the_date_line_are_neighbours():
    assert gathered(np.array([178.0, -172, np.nan]))[:2].tolist() == [178, 188]
    assert gathered(np.array([-9.0, 21])).tolist() == [-9, 21]


@pytest.mark.parametrize("count", [0, 1, COLOURS, 40, 400])
def test_neighbours_get_different_colours_and_keep_them(count):
    points = np.random.default_rng(count).random((count, 2))
    colours = colour_sites(points, np.full(count, -1))
    assert len(set(colours)) == min(count, COLOURS)
    nearest = np.linalg.norm(points[:, None] - points, axis=2).argsort(axis=1)[:, 1:4]
    assert (colours[nearest] != colours[:, None]).all()
    assert (colour_sites(points[1:], colours[1:]) != colours[1:]).sum() <= 1


def test_an_out_of_date_plan_follows_rows_that_were_added_renamed_or_deleted():
    project = planned(assignment=(0, 0, 1))
    problem = edits.delete_rows(project.problem, customers=[0])
    problem = edits.change_rows(problem, sites={1: {"name": "Harbour"}}, customers={0: {"name": "Beech"}})
    problem = edits.add_rows(problem, [Site("New", x=1, y=1)], [Customer("Elm", x=2, y=2)])
    picture = picture_of(replace(project, problem=problem))
    assert picture.mood == "out-of-date"
    assert picture.shapes == ("open", "open", "candidate")
    assert served_by(picture) == {"Beech": "North", "Cedar": "Harbour", "Elm": None}
    without_north = picture_of(replace(project, problem=edits.delete_rows(problem, sites=[0])))
    assert served_by(without_north) == {"Beech": None, "Cedar": "Harbour", "Elm": None}
    assert picture_of(replace(project, problem=Problem())).shapes == ()


def test_a_what_if_marks_what_moved_and_what_breaks():
    problem = replace(tiny(), forbidden={("South", "Birch")})
    picture = picture_of(with_what_if(planned(problem), (1, 1, 1)))
    assert (picture.mood, picture.shapes) == ("what-if", ("shut", "opened"))
    assert picture.moved_from.tolist() == [0, 0, 0]
    assert picture.broken_sites.tolist() == [False, True]
    assert picture.broken_customers.tolist() == [False, True, False]


def test_a_comparison_shows_a_site_that_only_the_first_plan_has():
    before = planned(assignment=(0, 0, 1)).result.plan
    after = planned(edits.delete_rows(tiny(), sites=[1])).result.plan
    picture = compared_picture(before, after, LABELS)
    assert picture.shapes == ("open", "shut")
    assert picture.moved_from.tolist() == [-1, -1, 1]


def test_rows_without_usable_coordinates_are_left_out_with_a_note():
    problem = edits.change_rows(tiny(), {0: {"x": "here"}}, {1: {"y": None}, 2: {"y": 95}})
    places = picture_of(Project(replace(problem, geographic=True))).places
    assert places.notes == ("Not shown: 1 site and 2 customers without usable coordinates.",)
    assert len(places.known) == 2


@pytest.mark.parametrize(("spot", "cause"), [(None, "has no coordinates"), (3, "share one spot")])
def test_a_schematic_gathers_customers_round_their_site(spot, cause):
    places = picture_of(planned(with_rows(tiny(), x=spot, y=spot), (0, 0, 1))).places
    assert places.notes[0].startswith("Schematic")
    assert cause in places.notes[0]
    assert np.linalg.norm(places.sites[:, None] - places.customers, axis=2).argmin(axis=0).tolist() == [
        0,
        0,
        1,
    ]


def test_sites_on_one_spot_can_be_told_apart():
    places = picture_of(Project(with_rows(tiny(), x=3, y=3))).places
    sites, _ = places.pixels(places.fitted(QRectF(0, 0, 400, 300)))
    assert np.linalg.norm(sites[0] - sites[1]) > 14


def test_the_sizes_of_one_place_have_one_marker_and_a_rival_plot_its_own():
    problem = edits.add_size(edits.add_size(tiny(), 0), 0)
    costs = {"capacity": np.inf, "handling_cost": 0.5, "closing_cost": 30.0}
    problem = edits.change_rows(problem, {1: {"one_of": "North"}, 2: costs})
    unsolved = picture_of(Project(problem))
    assert unsolved.places.unmarked == {2, 3}
    assert not any("spread" in note for note in unsolved.places.notes)
    picture = picture_of(planned(problem, (2, 2, 2)))
    assert picture.places.unmarked == {0, 3}
    drawing = Drawing(picture, picture.places.fitted(QRectF(0, 0, 400, 400)), LIGHT)
    assert drawing.row_at(QPointF(*drawing.sites[0])) == ("sites", 2)
    text = "\n".join(details(picture, "sites", 2))
    for words in (
        "Handling cost",
        "Closing cost",
        "Capacity: unlimited",
        "• North (capacity 50",
        "with South",
    ):
        assert words in text
