"""The released flags and JSON. Later releases may add to them, but never drop, rename or reorder."""

import json

import pytest

from tests.model.files.sheets import PLACED, write_csv

RESULT = ["status", "objective", "bound", "gap", "seconds", "costs", "sites", "customers"]
SHARED_FLAGS = [
    "--sheet sites=sites --column demand=demand --column sites.name=name --column tolerance=",
    "--decimal point --matrix-rows sites --demand-spread 10 --tolerance-percent 5% --encoding cp1250",
    "--decimal comma --matrix-rows customers --distance-unit mi --per-unit --stance cautious",
    "--decimal . --distance-unit km --no-per-unit --stance optimistic --formulation compact --method search",
    "--decimal , --alpha 0.9 --alpha-demand 0.8 --alpha-capacity 0.7 --rate 2 --time-limit 30 --gap 0",
    "--shortfall-price 2 --overload-price 3 --max-distance 1e6 --min-sites 1 --max-sites 2 --method plain",
    "--max-distance none --min-sites none --max-sites none --formulation paper",
    "--formulation paper-as-printed --json --paper A4",
    "--report a.pdf --paper Letter --export a.xlsx --export-csv out --export-model a.lp --save a.fuzzysite",
    "--export-model a.mps",
]
BENCHMARKS = {
    "holmberg": "2 3\n50 100\n40 120\n9 9 9\n10 12 14\n20 15 9",
    "orlib": "2 3\n50 100\n40 120\n9\n10 20\n9\n12 15\n9\n14 9",
    "delmaire": "3 2\n10 20\n12 15\n14 9\n9 9 9\n100 120\n50 40",
    "avella": "2 3\n1 1 1\n50 40\n100 120\n10 12 14\n20 15 9",
}


def has_keys(value, keys):
    return [key for key in value if key in keys] == keys


@pytest.mark.parametrize("command", ["solve", "sweep --alphas 0.75,0.85 --stance both"])
@pytest.mark.parametrize("flags", SHARED_FLAGS)
def test_every_flag_is_still_taken(run, tmp_path, monkeypatch, command, flags):
    monkeypatch.chdir(tmp_path)
    assert run("generate", "in", "--seed", 1, "--sites", 2, "--customers", 3, "--depot")[0] == 0
    write_csv(tmp_path / "in", {"sites": "name|fixed_cost|capacity|tolerance|x|y\nA|1|99|1|0|0"})
    write_csv(tmp_path / "in", {"customers": "name|demand|x|y\nB|9|3|4"})
    code, _, err = run(*command.split(), "in", *flags.split())
    assert code == 0, err


@pytest.mark.parametrize("layout", BENCHMARKS)
def test_every_benchmark_format_is_still_taken(run, tmp_path, layout):
    (path := tmp_path / "p1").write_text(BENCHMARKS[layout])
    assert json.loads(run("solve", path, "--format", layout, "--json")[1])["objective"] == 136


def test_the_json_of_a_plan(run, folder):
    result = json.loads(run("solve", folder, "--json")[1])
    assert has_keys(result, RESULT)
    assert has_keys(result["costs"], ["fixed", "service", "shortfall", "overload"])
    assert has_keys(result["sites"][0], ["name", "open", "load", "membership"])
    assert has_keys(result["customers"][0], ["name", "site", "served", "membership"])


def test_the_json_of_no_plan(run, folder):
    result = json.loads(run("solve", folder, "--json", "--max-sites", 0)[1])
    assert has_keys(result, [*RESULT, "reasons"]) and isinstance(result["reasons"][0], str)
    assert [result[key] for key in ("objective", "costs", "sites", "customers")] == [None, None, [], []]


def test_the_json_of_a_sweep(run, folder):
    points = json.loads(run("sweep", folder, "--json")[1])
    assert [point["alpha"] for point in points] == [0.75, 0.85, 0.95]
    assert all(has_keys(point, ["alpha", "stance", *RESULT]) for point in points)


@pytest.fixture
def network(tmp_path):
    sites = "name|x|y|fixed_cost|capacity|handling_cost|closing_cost|one_of\nA|0|9|9|70|1|2|\nB|0|0|9|40|1||"
    customers = "name|x|y|demand|demand_high|current_site\nAsh|3|4|20|30|A\nBirch|6|8|25|30|B"
    return write_csv(tmp_path, {"sites": sites, "customers": customers})


@pytest.mark.parametrize("command", ["solve", "sweep --site-counts 1-2", "sweep --site-counts 1,2", "worth"])
@pytest.mark.parametrize(
    "flags",
    [
        "--column fixed_cost=x+y --column capacity= --capacity unlimited --fixed-cost 5 --repeated sum",
        "--geographic --country DE --detour 1.2 --correlation 0.5 --repeated apart",
        "--no-geographic --suggest-sites --candidates 2 --fixed-cost 5 --capacity 90",
    ],
)
def test_every_flag_of_1_1_0_is_still_taken(run, tmp_path, command, flags):
    code, _, err = run(*command.split(), write_csv(tmp_path, PLACED), *flags.split())
    assert code == 0, err


def test_the_json_of_a_network_and_its_safer_plan(run, network):
    result = json.loads(run("solve", network, "--json", "--max-risk", 0.05)[1])
    assert result.keys() >= {"distance", "today", "risk", "risk_draws", "max_risk", "cheapest", "extra_cost"}
    assert result["costs"].keys() >= {"handling", "closing"}
    assert result["distance"].keys() >= {"average", "longest", "within"}
    assert result["today"].keys() >= {"objective", "costs", "breaches", "open", "assumed", "distance"}
    assert result["cheapest"].keys() >= {"objective", "risk"}


@pytest.mark.parametrize(
    ("command", "keys"),
    [
        ("sweep --site-counts 1-2", ["site_count", *RESULT]),
        ("worth", ["name", "open", "break_even", "flipped", "status", "break_even_range"]),
        ("locate --geographic", ["table", "name", "status", "lat", "lon", "place"]),
    ],
)
def test_the_json_of_each_list(run, network, command, keys):
    entries = json.loads(run(*command.split(), network, "--json")[1])
    assert entries and all(has_keys(entry, keys) for entry in entries)
