"""A table or a column is taken for something only on evidence, and what was guessed is kept."""

import pytest

from model import Project, load, save_project
from model.files.project_file import open_project
from tests.model.files.sheets import CLEAN, COSTS, PLACED, read, refusal, write_csv, write_xlsx
from tests.problems import tiny

BY_ID = "1|1|10\n1|2|12\n1|3|14\n2|1|20\n2|2|15\n2|3|9"
BY_NAME = "North|Ash|10\nNorth|Birch|12\nNorth|Cedar|14\nSouth|Ash|20\nSouth|Birch|15\nSouth|Cedar|9"
SIDE_TABLES = {
    "a surcharge by country": {"Cost uplift": "id|from|to|factor|flat\n1|DE|FR|1.2|3\n2|FR|FR|1.1|2"},
    "a product mix": {"Sheet3": "product|customer|share\n" + BY_ID},
    "a mix with no telling word": {"Sheet3": "Customer|1|2\n1|0.4|0.6\n2|0.5|0.5\n3|0.9|0.1"},
    "ratings by family": {"extra": "family|customer|rating\n" + BY_ID},
    "lead times": {"lanes": "site|customer|transit days\n" + BY_NAME},
    "ratings": {"lanes": "site|customer|goodwill\n" + BY_NAME},
    "last year's plan": {"Shipping": "|Ash|Birch|Cedar\nNorth|18|0|11\nSouth|0|31|0"},
    "a plan with blanks": {"2026": "|Ash|Birch|Cedar\nNorth|18||11\nSouth||31|"},
    "a plan that splits demand": {"Sheet3": "|Ash|Birch|Cedar\nNorth|12|5|10\nSouth|8|20|5"},
    "who served whom, at what cost": {
        "invoices": "Depot|Shop|Cost\nNorth|Ash|7\nSouth|Birch|8\nNorth|Cedar|9"
    },
    "one special rate": {"Special rates": "site|customer|cost\nNorth|Ash|7"},
    "inbound lanes": {"inbound_costs": "from|to|cost\nMill|North|7\nMill|South|8"},
    "costs by region": {"regional_costs": "region|wages|rent\nhills|1.1|40\ncoast|0.9|55"},
    "parameters": {"costs": "item|value\nfuel|1.5\ndriver|30"},
    "a dense plan, by its title": {"Shipping plan": "|Ash|Birch|Cedar\nNorth|11|3|8\nSouth|7|19|4"},
    "rates by distance band": {"rates": "from|to|rate\n0|50|1.2\n50|100|1.1"},
    "rates by weight and zone": {"freight": "weight band|zone 1|zone 2\n1|5|6\n2|7|8\n3|9|9"},
    "another kind of status": {"audit": "name|status\nNorth|passed\nSouth|failed"},
    "storage costs by product": {"storage_costs": "warehouse|product|cost\n" + BY_ID},
    "a price list": {"prices": "product|customer|price\n" + BY_ID},
    "costs by shift": {"labour costs": "shift|1|2|3\n1|10|12|14\n2|20|15|9"},
    "numbered suppliers": {"inbound_costs": "supplier|warehouse|cost\n1|1|7\n1|2|8"},
    "as many suppliers as customers": {"inbound_costs": "warehouse|supplier|cost\n" + BY_ID},
    "who may serve whom": {"Matrix": "|Ash|Birch|Cedar\nNorth|1|1|0\nSouth|1|1|1"},
    "risk": {"Risk": COSTS},
    "what each lane can carry": {"Lane capacity": COSTS},
    "demand by depot, in German": {"Bedarf je Lager": COSTS},
    "delivery times, in French": {"Délais": COSTS},
    "revenue": {"revenue": COSTS},
    "an empty file": {"labour_costs": ""},
    "headings alone": {"labour_costs": "region|wage"},
    "trucks": {"trucks": "id|capacity|fixed cost|tolerance\n1|9|5|1\n2|7|5|1"},
}


@pytest.mark.parametrize("kind", SIDE_TABLES)
def test_a_side_table_changes_nothing_and_is_named(tmp_path, kind):
    plain = read(write_csv(tmp_path, PLACED))[0].problem
    project, said = read(write_csv(tmp_path, SIDE_TABLES[kind]))
    assert project.problem == plain
    assert kind == "headings alone" or next(iter(SIDE_TABLES[kind])) in said


@pytest.mark.parametrize(
    "tables",
    [
        {"Sheet3": "i|j|c\n" + BY_ID},
        {"lanes": "warehouse_id|customer_id|value\n" + BY_ID},
        {"lanes": "origin|destination|EUR\n" + BY_NAME},
        {"lanes": "varasto|asiakas|hinta\n" + BY_NAME},
        {"Sheet3": "|1|2|3\n1|10|12|14\n2|20|15|9"},
        {"lanes": "site|customer|€/pallet\n" + BY_NAME},
        {"lanes": "site|customer|Unit rate\n" + BY_NAME},
        {"lanes": "site|customer|руб/т\n" + BY_NAME},
        {"Costs": "item|1|2|3\n1|10|12|14\n2|20|15|9"},
        {"Shipping": COSTS},
        {"Truck": COSTS},
        {"Cost per unit of demand": COSTS},
        {"lanes": "hospital|to|cost\n" + BY_ID},
        {"lanes": "site|customer|total\n" + BY_NAME},
        {"Product A freight rates": COSTS},
        {"Costs (old)": COSTS.replace("1", "7"), "Costs": COSTS},
        {"A plan": "|Ash|Birch|Cedar\nNorth|20|0|15\nSouth|0|25|0", "Sheet4": COSTS},
    ],
)
def test_a_real_cost_table_beats_the_coordinates(tmp_path, tables):
    assert read(write_xlsx(tmp_path, PLACED | tables))[0].problem.costs == tiny().costs


def test_the_planner_can_overrule_the_evidence(tmp_path):
    write_csv(tmp_path, PLACED | SIDE_TABLES["ratings"])
    assert read(tmp_path, sheets={"costs": "lanes"})[0].problem.costs == tiny().costs
    assert read(tmp_path, columns=(("cost", "goodwill"),))[0].problem.costs == tiny().costs


def test_a_table_that_is_plainly_the_costs_must_be_readable(tmp_path):
    assert "costs.csv" in refusal(write_csv(tmp_path, PLACED | {"costs": "site|A|B|C\nX|1|2|3\nY|4|5|6"}))


@pytest.mark.parametrize(
    ("capacities", "demands", "columns", "expected"),
    [
        ("maxVolume|maxWeight", "weight|volume", (), (2, 3)),
        ("maxWeight|maxVolume", "volume|weight", (), (2, 3)),
        ("maxWeight|maxVolume", "weight|volume", (("demand", "volume"),), (2, 4)),
        ("Capacity (m3)|Area", "Demand (kg)|Demand (m3)", (), (1, 4)),
        ("Capacity (t)|Capacity (pallets)", "Orders|Pallets", (), (2, 4)),
        ("truckCapacityWeight|maxWeight", "weight|stops", (), (2, 3)),
        ("Capacity (pallets)|Area", "Demand|Pallets", (), (1, 3)),
    ],
)
def test_demand_and_capacity_share_a_measure(tmp_path, capacities, demands, columns, expected):
    tables = {
        "sites": f"name|x|y|fixed_cost|{capacities}\nA|0|0|9|1|2",
        "customers": f"name|x|y|{demands}\nB|1|1|3|4",
    }
    problem = read(write_csv(tmp_path, tables), columns=columns)[0].problem
    assert (problem.sites[0].capacity, problem.customers[0].demand) == expected


def test_measures_that_cannot_agree_are_pointed_out(tmp_path):
    tables = {"sites": "name|x|y|fixed_cost|Max volume\nA|0|0|9|1", "customers": "name|x|y|Weight\nB|1|1|3"}
    assert any("measure different things" in guess for guess in read(write_csv(tmp_path, tables))[0].guesses)


def test_a_guess_stands_until_its_subject_is_read_again(tmp_path):
    def imported(name, text):
        write_csv(tmp_path, {name: text})
        project = load(saved, tmp_path / f"{name}.csv", notify=len)
        save_project(project, saved)
        return " ".join(open_project(saved).guesses)

    (first := tmp_path / "first").mkdir()
    write_csv(first, CLEAN | {"sites": "name|Rent\nNorth|1\nSouth|2"})
    save_project(load(first, notify=len), saved := tmp_path / "plan.fuzzysite")
    said = imported("shops", "name|demand\nAsh|21")
    assert "no capacity" in said and "“Rent” was taken" in said and "--" not in said
    assert "no capacity" in imported("one", "Depot|Capacity\nNorth|5")
    said = imported("both", "Depot|Capacity\nNorth|5\nSouth|6")
    assert "no capacity" not in said and said.count("“Rent” was taken") == 1


def test_a_guess_names_no_folder(tmp_path):
    for folder, tables in (("a", PLACED), ("b", {"sites": PLACED["sites"]})):
        (tmp_path / folder).mkdir()
        write_csv(tmp_path / folder, tables)
    guesses = " ".join(load(tmp_path / "a", tmp_path / "b", notify=len).guesses)
    assert "would fit too" in guesses and str(tmp_path) not in guesses


def test_clean_tables_leave_no_guess(tmp_path):
    project = read(write_csv(tmp_path, PLACED))[0]
    assert project == Project(project.problem)
