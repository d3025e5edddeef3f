import math
from dataclasses import replace

import numpy as np
import pytest

from model import Customer, PairTable, Problem, Result, Settings, Site, evaluate, solve
from model.data.edits import add_rows, change_rows
from model.plans.reach import reach_of
from model.plans.today import todays_network
from tests.problems import random_case, tiny, with_current_sites, with_site_costs


def test_the_json_prices_today_beside_the_plan():
    result = solve(with_current_sites(tiny(), "North", "North", "South")).to_json()
    assert (result["objective"], result["today"]["objective"], result["today"]["breaches"]) == (141, 251, [])
    assert result["today"]["costs"] == {"fixed": 220, "service": 31, "shortfall": 0, "overload": 0}
    assert "today" not in solve(tiny()).to_json()


def test_today_is_priced_even_if_it_breaks_a_limit_and_there_is_no_plan():
    result = solve(with_current_sites(tiny(), "South", "South", "South"), Settings(max_sites=0)).to_json()
    assert result["objective"] is None and result["today"]["objective"] == 120 + 44 + 15
    assert result["today"]["breaches"][0].startswith("South needs room for 50.5")


@pytest.mark.parametrize("seed", range(40))
def test_todays_costs_agree_with_a_sum_by_hand(seed):
    problem, settings = random_case(seed, 4, 5)
    sites = np.random.default_rng(seed).integers(4, size=5)
    problem = with_current_sites(with_site_costs(problem, seed), *(f"S{i}" for i in sites))
    plan = todays_network(problem, settings).plan
    assert plan.assignment.tolist() == sites.tolist() and plan.is_open[sites].all()
    by_hand = 0
    for i, site in enumerate(problem.sites):
        has_rival = plan.is_open[problem.rivals(i)].any()
        assert plan.is_open[i] == (i in sites or (bool(site.closing_cost) and not has_rival))
        by_hand += site.fixed_cost if plan.is_open[i] else site.closing_cost or 0
    for j, (i, customer) in enumerate(zip(sites, problem.customers, strict=True)):
        site = problem.sites[i]
        apart = math.dist((site.x, site.y), (customer.x, customer.y))
        trip = np.nan_to_num(problem.costs.values[i, j]) if problem.costs else apart
        by_hand += trip * (customer.demand if settings.per_unit else 1)
        by_hand += (site.handling_cost or 0) * customer.demand
    assert plan.objective - plan.costs.shortfall - plan.costs.overload == pytest.approx(by_hand)


def test_a_customer_without_a_current_site_goes_to_one_of_todays_that_has_room():
    problem = add_rows(replace(tiny(), costs=None), [Site("New", 0, 99, x=0, y=9)])
    today = todays_network(with_current_sites(problem, None, "North", "South"), Settings())
    assert today.plan.assignment.tolist() == [0, 0, 1] and today.assumed.tolist() == [True, False, False]
    assert today.is_mostly_known and not today.plan.is_open[2]
    small = change_rows(today.plan.problem, {0: {"capacity": 25}})
    assert todays_network(small, Settings()).plan.assignment.tolist() == [1, 0, 1]
    assert not todays_network(with_current_sites(problem, None, None, "South"), Settings()).is_mostly_known


def test_a_closing_cost_shows_that_a_site_exists_today_and_a_status_does_not():
    problem = with_current_sites(tiny(), "North", "North", "North")
    idle = todays_network(change_rows(problem, {1: {"closing_cost": 30}}), Settings())
    assert (idle.plan.objective, idle.plan.costs.closing, idle.idle.tolist()) == (261, 0, [False, True])
    promised = todays_network(change_rows(problem, {1: {"status": "must"}}), Settings())
    assert promised.plan.objective == 141 and promised.plan.breaches[0].text == "South must be open."


def on_a_line(*customers):
    rows = [Customer(f"C{j}", demand, x=x, y=0) for j, (x, demand) in enumerate(customers)]
    return evaluate(Problem([Site("S", 1, math.inf, x=0, y=0)], rows), Settings(), [0] * len(rows))


def test_distances_are_weighted_by_demand_and_a_remote_customer_sets_no_round_distance():
    plan = on_a_line((10, 49), (20, 20), (70, 30), (4000, 1))
    within = [{"distance": d, "share": pytest.approx(s)} for d, s in ((10, 0.49), (20, 0.69), (50, 0.69))]
    assert Result.judged(plan, None, 0).to_json()["distance"] == {
        "average": pytest.approx(69.9),
        "longest": 4000,
        "within": within,
    }


def test_distances_without_demand_without_length_and_without_places():
    assert reach_of(on_a_line((1, 0), (3, 0))).average == 2
    assert reach_of(on_a_line((0, 5))).round_distances == []
    assert reach_of(on_a_line((0.3, 5))).round_distances == [0.5]
    blank = replace(tiny(), distances=PairTable([[1, np.nan, 3], [4, 5, 6]]))
    for problem in (blank, change_rows(tiny(), {0: {"x": None, "y": None}})):
        assert reach_of(evaluate(problem, Settings(), [0, 0, 0])) is None
