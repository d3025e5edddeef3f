"""Tables that lack a column, and problems that lack a table."""

import math

import pytest

from model import Project, load, save_project
from model.data import edits
from tests.model.files.sheets import CLEAN, COSTS, PLACED, read, refusal, write_csv, write_xlsx
from tests.problems import tiny

BARE = {"sites": "name|x|y\nNorth|0|9\nSouth|0|0", "customers": "name|x|y\nAsh|3|4\nBirch|6|8"}
FLAT = (
    "Depot|Shop|Cost|Capacity\nNorth|Ash|10|50\nNorth|Birch|12|50\nNorth|Cedar|14|50\n"
    "South|Ash|20|40\nSouth|Birch|15|40\nSouth|Cedar|9|40"
)
INF = math.inf


def summary(problem):
    return (
        [(site.name, site.fixed_cost, site.capacity) for site in problem.sites],
        [(customer.name, customer.demand) for customer in problem.customers],
    )


@pytest.mark.parametrize(
    "tables",
    [
        BARE,
        {
            "Sheet1": BARE["sites"].replace("name", "Depot"),
            "Sheet2": BARE["customers"].replace("name", "Shop"),
        },
        {"Candidates": BARE["sites"], "Villages": BARE["customers"]},
        {"Options": BARE["sites"], "Clients": BARE["customers"]},
        BARE | {"sites": "No.|name|x|y|ZIP|Phone|Owned\n1|North|0|9|1067|5551|0\n2|South|0|0|4109|5552|1"},
        BARE | {"vehicles": "id|capacity|fixed_cost\n1|9|5\n2|7|5"},
    ],
)
def test_missing_columns_have_defaults_that_are_kept_as_guesses(tmp_path, tables):
    project, _ = read(write_xlsx(tmp_path, tables))
    assert summary(project.problem) == ([("North", 0, INF), ("South", 0, INF)], [("Ash", 1), ("Birch", 1)])
    for lack in ("no fixed cost", "no capacity", "no demand"):
        assert sum(lack in guess for guess in project.guesses) == 1


@pytest.mark.parametrize(
    ("tables", "heading"),
    [
        ({"sites": "name|x|y|fixed_cost|Kmax\nNorth|0|9|1|50\nSouth|0|0|1|40"}, "Kmax"),
        ({"sites": "name|x|y|fixed_cost|\nNorth|0|9|1|50\nSouth|0|0|1|40"}, "column E"),
        (
            {
                "sites": "name|x|y|fixed_cost\nNorth|0|9|1\nSouth|0|0|1",
                "limits": "name|Q\nSouth|40\nNorth|50",
            },
            "Q",
        ),
    ],
)
def test_unused_figures_are_asked_about(tmp_path, tables, heading):
    write_csv(tmp_path, PLACED | tables)
    (question,) = refusal(tmp_path).splitlines()
    assert f"“{heading}”" in question and "--column sites.capacity=" in question
    assert read(tmp_path, columns=(("capacity", heading),))[0].problem.columns.capacity.tolist() == [50, 40]
    project, _ = read(tmp_path, columns=(("capacity", ""),))
    assert project.problem.columns.capacity.tolist() == [INF, INF]
    assert not any("capacity" in guess for guess in project.guesses)


def test_a_blank_is_an_error_unless_a_figure_is_given_for_it(tmp_path):
    write_csv(tmp_path, PLACED | {"sites": "name|x|y|capacity|Area\nNorth|0|9|50|7\nSouth|0|0||8"})
    assert "row 3, column D" in refusal(tmp_path, fixed_cost=5)
    problem = load(tmp_path, fixed_cost=5, capacity=30, notify=len).problem
    assert summary(problem)[0] == [("North", 5, 50), ("South", 5, 30)]


def test_a_figure_is_given_to_the_blank_sites_of_a_project(tmp_path):
    save_project(
        Project(edits.change_rows(tiny(), {1: {"capacity": None}})), path := tmp_path / "a.fuzzysite"
    )
    assert load(path, capacity=INF, notify=len).problem.columns.capacity.tolist() == [50, INF]


MATRICES = [
    {"costs": COSTS},
    {"Sheet1": COSTS},
    {"costs": "|Ash|Birch|Cedar|Remark\nNorth|10|12|14|new\nSouth|20|15|9|old\nDraft"},
    {"Sheet1": "|North|South\nAsh|10|20\nBirch|12|15\nCedar|14|9\nTotal|36|44\nSource: finance"},
    {"data": "Shop|Cost from North|Cost from South\nAsh|10|20\nBirch|12|15\nCedar|14|9"},
    {
        "lanes": "From|To|Cost\nNorth|Ash|10\nNorth|Birch|12\nNorth|Cedar|14\nSouth|Ash|20\n"
        "South|Birch|15\nSouth|Cedar|9"
    },
]


@pytest.mark.parametrize("tables", MATRICES)
def test_a_cost_table_alone_is_a_whole_problem(tmp_path, tables):
    problem = read(write_csv(tmp_path, tables))[0].problem
    assert summary(problem) == (
        [("North", 0, INF), ("South", 0, INF)],
        [("Ash", 1), ("Birch", 1), ("Cedar", 1)],
    )
    assert problem.costs == tiny().costs


@pytest.mark.parametrize(
    ("tables", "capacities", "demands"),
    [
        ({"sites": CLEAN["sites"], "costs": COSTS}, [50, 40], [1, 1, 1]),
        ({"Data": FLAT}, [50, 40], [1, 1, 1]),
        ({"Data": FLAT.replace("Capacity", "Distance")}, [INF, INF], [1, 1, 1]),
        ({"customers": CLEAN["customers"], "Sheet2": COSTS}, [INF, INF], [20, 20, 15]),
        (
            {"Model": "|Ash|Birch|Cedar\nNorth|10|12|14\nSouth|20|15|9\nDemand|20|20|15"},
            [INF, INF],
            [20, 20, 15],
        ),
        ({"Model": "|Ash|Birch|Cedar|Capacity\nNorth|10|12|14|50\nSouth|20|15|9|40"}, [50, 40], [1, 1, 1]),
        (
            {"costs": "Shop|Demand|North|South\nAsh|20|10|20\nBirch|20|12|15\nCedar|15|14|9"},
            [INF, INF],
            [20, 20, 15],
        ),
        (
            {"sites": "name\nNorth\nSouth", "customers": "name\nAsh\nBirch\nCedar", "costs": COSTS},
            [INF, INF],
            [1, 1, 1],
        ),
    ],
)
def test_a_cost_table_brings_the_names_that_no_list_has(tmp_path, tables, capacities, demands):
    problem = read(write_xlsx(tmp_path, tables))[0].problem
    assert (problem.columns.capacity.tolist(), problem.columns.likely.tolist()) == (capacities, demands)
    assert problem.costs == tiny().costs


@pytest.mark.parametrize(
    "tables",
    [
        {"costs": "10|12.5|14\n20|15|9\n7|8|9"},
        {"customers": PLACED["customers"], "Sheet2": "Shop|Revenue|Margin\nAsh|5|1\nBirch|6|2\nCedar|7|3"},
        {"customers": PLACED["customers"]},
    ],
)
def test_no_sites_are_made_up(tmp_path, tables):
    assert "No table of sites" in refusal(write_csv(tmp_path, tables))


def test_an_empty_column_is_as_good_as_none(tmp_path):
    project, said = read(
        write_csv(tmp_path, PLACED | {"sites": "name|x|y|fixed cost|capacity\nA|0|0|9|\nB|1|1|9|"})
    )
    assert project.problem.columns.capacity.tolist() == [math.inf] * 2
    assert "no capacity" in said


def test_a_high_demand_alone_may_be_the_demand(tmp_path):
    write_csv(tmp_path, PLACED | {"customers": "name|x|y|Peak demand\nAsh|3|4|20"})
    assert "“Peak demand”" in refusal(tmp_path)
    assert read(tmp_path, columns=(("demand", "Peak demand"),))[0].problem.customers[0].demand == 20
