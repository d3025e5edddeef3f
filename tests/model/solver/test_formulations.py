import math
from dataclasses import replace

import pytest

from model import PairTable, Settings, solve
from tests.problems import assert_optimum, brute_force, random_case, rescaled, tiny, with_site_costs

pytestmark = pytest.mark.usefixtures("search_everything")

WAYS = [{"method": "search"}, {"method": "plain"}, {"formulation": "paper"}]

# Settings, objective, open sites, the customers' membership, North's membership.
WORKED_EXAMPLE = [
    (Settings(), 141, 1, 0.9, 0.9),
    (Settings().with_alpha(0.9), 141, 1, 0.9, 0.9),
    (Settings().with_alpha(0.95), 251, 2, 1, 1),
    (Settings(alpha_demand=0.95, alpha_capacity=0.8), 141, 1, 0.95, 0.825),
    (Settings(shortfall_price=10), 159, 1, 1 - 2 / 30, 0.85),
    (Settings(stance="cautious"), 251, 2, 1, 1),
    (Settings(alpha_demand=0.95, alpha_capacity=0.5, stance="cautious"), 141, 1, 1, 0.75),
]


@pytest.mark.parametrize("way", WAYS, ids=str)
@pytest.mark.parametrize(("settings", "objective", "opened", "customers", "north"), WORKED_EXAMPLE)
def test_worked_example(way, settings, objective, opened, customers, north):
    result = solve(tiny(), replace(settings, **way))
    assert (result.status, result.objective) == ("optimal", pytest.approx(objective))
    assert result.plan.is_open.sum() == opened
    assert result.plan.demand_membership == pytest.approx([customers] * 3)
    assert result.plan.capacity_membership[0] == pytest.approx(north)


def test_the_printed_equations_charge_a_shortfall_too_little():
    result = solve(tiny(), Settings(formulation="paper-as-printed"))
    assert (result.status, result.objective) == ("optimal", pytest.approx(139.5))


@pytest.mark.parametrize("seed", range(60))
def test_every_way_agrees_with_brute_force(seed):
    problem, settings = random_case(seed)
    optimum = brute_force(problem, settings)
    for way in WAYS:
        assert_optimum(solve(problem, replace(settings, **way)), optimum)


@pytest.mark.parametrize("seed", range(60))
def test_every_way_prices_handling_closing_groups_and_unlimited_sites(seed):
    problem, settings = random_case(seed, 4, 4)
    problem = with_site_costs(problem, seed)
    optimum = brute_force(problem, settings)
    for way in WAYS:
        assert_optimum(solve(problem, replace(settings, **way)), optimum)


@pytest.mark.parametrize("way", WAYS, ids=str)
@pytest.mark.parametrize("huge", [1e9, 1e30])
def test_a_prohibitive_closing_cost_is_avoided_or_paid_as_needed(way, huge):
    north, south = tiny().sites
    problem = replace(tiny(), sites=(north, replace(south, closing_cost=huge)))
    assert_optimum(solve(problem, Settings(**way)), 251)
    assert_optimum(solve(problem, Settings(**way, max_sites=1, gap=0)), huge + 141)


@pytest.mark.parametrize("seed", range(20))
def test_the_printed_equations_agree_with_brute_force(seed):
    problem, settings = random_case(seed)
    settings = replace(settings, formulation="paper-as-printed")
    assert_optimum(solve(problem, settings), brute_force(problem, settings))


@pytest.mark.parametrize("way", WAYS, ids=str)
@pytest.mark.parametrize(("money", "quantity"), [(1e6, 1), (1e-3, 1), (1, 1e6), (1, 1e-3), (1e-9, 1e12)])
def test_a_change_of_units_changes_no_optimum(way, money, quantity):
    for problem, settings in [
        (tiny(), Settings().with_alpha(0.9)),
        *(random_case(seed, 4, 8) for seed in range(6)),
    ]:
        settings = replace(settings, **way)
        optimum = solve(problem, settings).objective
        scaled = solve(*rescaled(problem, settings, money, quantity))
        assert_optimum(scaled, math.inf if optimum is None else optimum * money)


@pytest.mark.parametrize("way", WAYS, ids=str)
@pytest.mark.parametrize("huge", [1e9, 1e30])
def test_a_prohibitive_cost_is_avoided_or_paid_as_needed(way, huge):
    avoidable = replace(tiny(), costs=PairTable([[10, 12, huge], [20, 15, 9]]))
    assert_optimum(solve(avoidable, Settings(**way)), 251)
    unavoidable = replace(tiny(), costs=PairTable([[10, 12, 14], [huge, huge, huge]]))
    assert_optimum(solve(unavoidable, Settings(**way, gap=0).with_alpha(1)), huge + 242)


@pytest.mark.parametrize("way", WAYS, ids=str)
def test_a_load_a_hair_over_its_limit_is_refused(way):
    north, south = tiny().sites
    problem = replace(tiny(), sites=(replace(north, capacity=55 - 2e-7), south))
    assert_optimum(solve(problem, Settings(**way).with_alpha(1)), 251)
