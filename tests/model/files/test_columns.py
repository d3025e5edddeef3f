"""Columns as studies have them: in blocks, added up, misspelt, unheaded, or optional."""

import math

import pytest

from model import load
from tests.model.files.sheets import CLEAN, COSTS, PLACED, read, refusal, unplaced, write_csv, write_xlsx

HEAD = "Depot|x|y|Fixed cost|Capacity\n"
OLD, NEW = HEAD + "North|0|9|100|50", HEAD + "South|0|0|120|40\nWest|5|5|90|30"


def with_sites(tmp_path, headings, north, south, **choices):
    sites = f"name|x|y|{headings}\nNorth|0|9|{north}\nSouth|0|0|{south}"
    return read(write_csv(tmp_path, PLACED | {"sites": sites}), **choices)


@pytest.mark.parametrize(
    ("tables", "names"),
    [
        ({"Existing sites": OLD, "Candidate sites": NEW}, "North South West"),
        ({"Depots": OLD, "New depots": NEW}, "North South West"),
        (
            {"Existing": OLD.replace("Depot", "Name"), "Potential": NEW.replace("Depot", "Name")},
            "North South West",
        ),
        ({"Data": f"Current warehouses\n{OLD}\nProposed warehouses\n{NEW}"}, "North South West"),
        (
            {"Data": f"{OLD.replace('Depot', 'Existing DC')}\n\n{NEW.replace('Depot', 'Possible DC')}"},
            "North South West",
        ),
        ({"Sites": f"{OLD}\n\n{NEW.replace('Fixed', 'Opening')}"}, "North South West"),
        ({"Bestehende Lager": OLD, "Neue Standorte": NEW}, "North South West"),
        (
            {"Existing": OLD.replace("North", "1"), "New": NEW.replace("South", "1").replace("West", "2")},
            "1 1_(possible) 2_(possible)",
        ),
        ({"Depots": NEW, "Current plants": OLD.replace("Depot", "Plant")}, "South West"),
        ({"Depots": NEW, "Depots, new prices": NEW.replace("120", "1")}, "South West"),
        ({"Depots EU": NEW, "Depots US": OLD}, "South West"),
    ],
)
def test_existing_and_possible_sites_are_one_list(tmp_path, tables, names):
    problem = read(write_xlsx(tmp_path, tables | {"customers": PLACED["customers"]}))[0].problem
    assert [name.replace(" ", "_") for name in problem.site_index] == names.split()


def test_each_block_has_its_own_columns(tmp_path):
    tables = {
        "A": "Depot|x|y|Closing cost|Area|Capacity\nNorth|0|9|70|3|50",
        "B": NEW,
        "customers": PLACED["customers"],
    }
    book, sheets = write_xlsx(tmp_path, tables), {"sites": "A+B"}
    assert "--column sites1.fixed_cost=" in refusal(book, sheets=sheets)
    columns = read(book, sheets=sheets, columns=(("sites1.fixed_cost", ""),))[0].problem.columns
    assert (columns.fixed_cost.tolist(), columns.closing_cost.tolist()) == ([0, 120, 90], [70, 0, 0])


LANES = "\nNorth|Ash|10\nNorth|Birch|12\nNorth|Cedar|14\nSouth|Ash|20\nSouth|Birch|15\nSouth|Cedar|9"


@pytest.mark.parametrize(
    ("costs", "per_unit"),
    [
        ("site|customer|unit_cost" + LANES, True),
        ("site|customer|Freight (€/pallet)" + LANES, True),
        ("site|customer|costPerUnit" + LANES, True),
        ("Lager|Kunde|Kosten je Stück" + LANES, True),
        ("仓库|客户|单位运输成本" + LANES, True),
        ("Shipping cost per ton\n" + COSTS, True),
        (COSTS.replace("site", "$/unit"), True),
        ("site|customer|Cost per trip" + LANES, False),
        ("site|customer|Cost per truck" + LANES, False),
        ("Cost per year\n" + COSTS, False),
    ],
)
def test_costs_headed_per_unit_are_that_unless_the_planner_says_otherwise(tmp_path, costs, per_unit):
    project, _ = read(write_csv(tmp_path, CLEAN | {"costs": costs}))
    assert (project.problem, project.settings.per_unit) == (unplaced(), per_unit)
    project = load(tmp_path, per_unit=False, notify=len)
    assert not project.settings.per_unit and not project.guesses
    assert not read(write_csv(tmp_path, {"settings": "Setting|Value\nPer unit|no"}))[0].settings.per_unit


def test_two_columns_can_be_added(tmp_path):
    cells = "Setup cost|Operating cost|R+D|capacity", "100|5|1|9", "-|€120|2|9"
    for heading, costs in (("Setup cost+Operating cost", [105, 120]), ("D + E", [105, 120]), ("R+D", [1, 2])):
        project, _ = with_sites(tmp_path, *cells, columns=(("fixed_cost", heading),))
        assert project.problem.columns.fixed_cost.tolist() == costs
    assert "A+B" in read(tmp_path)[1]
    write_csv(tmp_path, {"sites": "name|x|y|a|b|capacity\nNorth|0|9|1|ask|9"})
    assert "row 2, column E" in refusal(tmp_path, columns=(("fixed_cost", "a+b"),))
    assert "No table has a column “a+z”" in refusal(tmp_path, columns=(("fixed_cost", "a+z"),))


def test_two_costs_of_a_pair_can_be_added(tmp_path):
    write_csv(
        tmp_path,
        CLEAN | {"costs": "site|customer|Freight|Toll" + "".join(f"\n{line}|1" for line in LANES.split())},
    )
    costs = read(tmp_path, columns=(("cost", "Freight+Toll"),))[0].problem.costs
    assert costs.values.tolist() == [[11, 13, 15], [21, 16, 10]]


@pytest.mark.parametrize(
    ("heading", "cells", "chosen", "statuses"),
    [
        ("Must open", "yes no", False, "must may"),
        ("is_mandatory", "0 1", False, "may must"),
        ("Status", "1 0", False, "must may"),
        ("Closed", "TRUE FALSE", False, "closed may"),
        ("Pflicht", "x -", False, "must may"),
        ("fixed", "1 0", False, "may may"),
        ("fixed", "1 0", True, "must may"),
        ("Existing", "ja nein", True, "must may"),
        ("Available", "Y N", True, "may closed"),
    ],
)
def test_a_yes_or_no_as_the_status(tmp_path, heading, cells, chosen, statuses):
    north, south = (f"9|{cell}" for cell in cells.split())
    project, said = with_sites(
        tmp_path, f"capacity|{heading}", north, south, columns=(("status", heading),) * chosen
    )
    assert [(site.status, site.fixed_cost) for site in project.problem.sites] == [
        (s, 0) for s in statuses.split()
    ]
    assert f"“{heading}”" in said


@pytest.mark.parametrize("dash", ["-", "–", "$ -", "- €"])
def test_a_dash_is_a_fixed_cost_of_nothing_but_no_capacity(tmp_path, dash):
    project, said = with_sites(tmp_path, "fixed_cost|capacity", f"{dash}|9", "7|unbegrenzt")
    assert [(s.fixed_cost, s.capacity) for s in project.problem.sites] == [
        (0, 9),
        (7, math.inf),
    ] and "“North”" in said
    assert "is not a number" in refusal(
        write_csv(tmp_path, {"sites": f"name|x|y|capacity\nNorth|0|9|{dash}"})
    )


def test_demand_in_per_cent(tmp_path):
    tables = {"customers": "name|x|y|low|demand\nAsh|1|1|20%|30%\nBirch|2|2|0|70 %\nTotal||||100%"}
    project, _ = read(write_csv(tmp_path, tables | {"sites": "name|x|y|capacity\nNorth|0|0|110%"}))
    columns = project.problem.columns
    assert (*columns.low, *columns.likely, *columns.capacity) == (0.2, 0, 0.3, 0.7, 1.1)
    assert "“30%” is not a number" in refusal(
        write_csv(tmp_path, {"customers": "name|x|y|demand\nA|1|1|30%\nB|1|1|5\nC|1|1|6"})
    )


def test_near_misses(tmp_path):
    tables = {
        "sites": "name|Altitude|Lattitude|Longtitude|Fixd cost|Capcity\nNorth|310|48.5|2.5|100|50",
        "customers": "name|latitiude|longitute|Demnad\nAsh|49|3|20",
    }
    project, said = read(write_csv(tmp_path, tables))
    (site,), (customer,) = project.problem.sites, project.problem.customers
    assert (site.y, site.x, site.fixed_cost, site.capacity, customer.y, customer.demand) == (
        48.5,
        2.5,
        100,
        50,
        49,
        20,
    )
    assert project.problem.geographic and "“Capcity” was taken for the capacity" in said


@pytest.mark.parametrize(
    ("places", "flag"),
    [
        ("-87.63|41.88 -104.99|39.74 -96.81|32.78", "--geographic"),
        ("41.88|-87.63 39.74|-104.99 32.78|-96.81", "--column lat=x"),
        ("-35.25|30.75 -41.15|25.35 -30.55|-20.45", None),  # the Atlantic
        ("10|10 12|8 9|11", None),
    ],
)
def test_degrees_under_x_and_y_are_pointed_out_on_land(tmp_path, places, flag):
    a, b, c = places.split()
    tables = {"sites": f"name|x|y\nA|{a}", "customers": f"name|x|y\nB|{b}\nC|{c}"}
    project, said = read(write_csv(tmp_path, tables))
    assert not project.problem.geographic and ("degrees" in said) == bool(flag) and (flag or "") in said
    if flag == "--geographic":
        problem = load(tmp_path, geographic=True, notify=len).problem
        assert problem.geographic and (problem.sites[0].x, problem.sites[0].y) == (-87.63, 41.88)


@pytest.mark.parametrize("names", [("sites", "customers"), ("one", "two")])
def test_columns_with_no_heading_are_chosen_by_letter(tmp_path, names):
    write_csv(
        tmp_path, dict(zip(names, ("North|0|9|100|50\nSouth|0|0|120|40", "1|3|4|20\n2|6|8|25"), strict=True))
    )
    letters = {"x": "B", "y": "c", "sites.fixed_cost": "D", "sites.capacity": "E", "customers.demand": "D"}
    problem = load(tmp_path, columns=letters, notify=len).problem
    assert problem.names == (["North", "South"], ["1", "2"])
    assert (*problem.columns.capacity, *problem.columns.likely) == (50, 40, 20, 25)


@pytest.mark.parametrize(
    ("heading", "field"),
    [
        *((heading, "handling_cost") for heading in (
            "Variable cost per "
            "unit", "throughput_cost", "Production cost (€/t)", "Unit handling cost", "Handling",
            "Operating cost per pallet", "varCost", "Variable Kosten je Stück", "Coût de manutention",
            "Costo variable "
            "unitario", "Koszt zmienny", "Birim değişken maliyet", "Переменные затраты на единицу",
            "单位处理成本", "変動費", "Overslagkosten", "Costo di movimentazione",
        )),
        *((heading, "closing_cost") for heading in (
            "Closure cost", "Exit costs (€)", "Cost to close", "Cost of closing", "Schließungskosten",
            "Coût de fermeture", "Стоимость закрытия", "关闭成本", "閉鎖費用",
        )),
    ],
)  # fmt: skip
def test_the_usual_headings_of_optional_costs(tmp_path, heading, field):
    problem = with_sites(tmp_path, f"{heading}|Rent|capacity", "2|100|9", "n/a|120|9")[0].problem
    assert [(getattr(site, field), site.fixed_cost) for site in problem.sites] == [(2, 100), (None, 120)]


@pytest.mark.parametrize(
    ("heading", "cells"),
    [("Handling", "forklift manual"), ("handling_cost", "2 ask"), ("Closing cost", "-5 7"),
     ("Variable cost", "9000 8000"), ("Handling cost", "5% 6%"), ("Group", "a a"), ("Region", "a a")],
)  # fmt: skip
def test_an_optional_column_that_does_not_fit_is_left_out(tmp_path, heading, cells):
    north, south = (f"100|9|{cell}" for cell in cells.split())
    project, said = with_sites(tmp_path, f"fixed_cost|capacity|{heading}", north, south)
    assert project.problem == with_sites(tmp_path, "fixed_cost|capacity", "100|9", "100|9")[0].problem
    assert f"“{heading}”" in said


@pytest.mark.parametrize(
    ("heading", "cells", "sites", "notice"),
    [
        ("Served by today", "north South South", ["North", "South", "South"], "current site from"),
        ("Today", "North South South", ["North", "South", "South"], "was taken for the current site"),
        ("Current", "1 2 2", [None] * 3, "“Current”"),
        ("Existing", "yes no no", [None] * 3, "“Existing”"),
        ("currentDepotId", "2 1 -", ["South", "North", None], "current site from"),
        ("Entrepôt actuel", "North North n/a", ["North", "North", None], "current site from"),
        ("Текущий склад", "North North South", ["North", "North", "South"], "current site from"),
        ("Current site", "North Nroth South", ["North", None, "South"], "Did you mean “North” for “Nroth”?"),
        ("current_site", "a.com b.com c.com", [None] * 3, "names none of the sites"),
    ],
)
def test_the_site_that_serves_a_customer_today(tmp_path, heading, cells, sites, notice):
    lines = zip(PLACED["customers"].split(), [heading, *cells.split()], strict=True)
    project, said = read(write_csv(tmp_path, PLACED | {"customers": "\n".join(map("|".join, lines))}))
    assert [customer.current_site for customer in project.problem.customers] == sites and notice in said
