"""Sums of many figures differ with their order. No such difference may become a proof."""

from dataclasses import replace

import numpy as np
import pytest

from model import Customer, PairTable, Problem, Settings, Site, evaluate, solve
from tests.problems import assert_optimum

pytestmark = pytest.mark.usefixtures("search_everything")

DEAR = Settings(shortfall_price=1e12, overload_price=1e12)


def two_towns(demands, fixed_cost, capacity):
    sites = [Site(f"S{k}", fixed_cost, capacity, capacity / 10, x=10 * k, y=0) for k in range(2)]
    customers = [Customer(f"C{j}", d, d / 2, d, x=10 * (j % 2), y=0) for j, d in enumerate(demands.tolist())]
    return Problem(sites, customers)


@pytest.mark.parametrize("method", ["search", "plain"])
@pytest.mark.parametrize("exact_fit", [False, True])
def test_a_high_price_is_not_charged_on_the_error_of_a_sum(method, exact_fit):
    settings = replace(DEAR, method=method)
    for seed in range(8):
        demands = np.random.default_rng(seed).uniform(29_000, 31_000, 100).round(2)
        capacity = round(demands.sum(), 2) if exact_fit else 1e9
        both_open = solve(two_towns(demands, 100, capacity), settings).plan
        assert both_open.objective == 200
        assert_optimum(solve(two_towns(demands, 700, capacity), settings, start=both_open), 1200)


@pytest.mark.parametrize("demand", [2.7, 0.1])
@pytest.mark.parametrize("exact_fit", [False, True])
def test_very_many_customers_do_not_outgrow_their_sites_by_rounding(demand, exact_fit):
    count = 60_000
    capacity = demand * count / 2 if exact_fit else 1e9
    sites = [Site(f"S{k}", 10 + k, capacity, x=1000 * (k % 2), y=0) for k in range(4)]
    customers = [Customer(f"C{j}", demand, x=1000 * (j % 2), y=0) for j in range(count)]
    problem, settings = Problem(sites, customers), Settings(max_distance=5, max_sites=2)
    assert evaluate(problem, settings, np.arange(count) % 2).objective == 21
    assert_optimum(solve(problem, settings), 21)


@pytest.mark.parametrize("method", ["search", "plain"])
@pytest.mark.parametrize(("over", "cost"), [(0.9e-9, 1), (1.1e-9, 3)])
def test_the_solver_accepts_just_the_loads_that_the_evaluator_does(method, over, cost):
    customers = [Customer(f"C{j}", 1e6 * (1 + over)) for j in range(150)]
    problem = Problem([Site("A", 1, 150e6), Site("B", 2, 100e6)], customers, PairTable(np.zeros((2, 150))))
    assert_optimum(solve(problem, Settings(method=method)), cost)


def test_a_large_closing_cost_that_is_saved_does_not_drown_the_rest():
    problem = two_towns(np.full(100, 0.1), 700.3, 1e9)
    for closing_cost in (1e5 + 0.1, 1e11 + 0.1, 1e17):
        first = replace(problem.sites[0], closing_cost=closing_cost)
        assert_optimum(solve(replace(problem, sites=[first, problem.sites[1]]), Settings(gap=0)), 1200.3)
