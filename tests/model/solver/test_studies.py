"""Small problems of the shapes that planners bring: uneven demands, many alike sites, sizes."""

from dataclasses import replace

import numpy as np
import pytest

from model import Customer, Problem, Settings, Site, generate
from model.monitor import Monitor
from model.solver.engine import optimise
from model.solver.instance import build_instance
from model.solver.search import driver, tree
from model.solver.search.site_search import SiteSearch
from model.solver.search.space import space_of
from tests.problems import assert_optimum, with_site_costs


def towns(seed, sites, customers, opened, fixed_costs=True, capacities=True, sizes=(1,)):
    """Invented towns in clumps, with demands that differ a hundredfold."""
    rng = np.random.default_rng(seed)
    xy = rng.uniform(0, 100, (12, 2))[rng.integers(12, size=customers)] + rng.normal(0, 6, (customers, 2))
    demand = np.ceil(rng.lognormal(2, 1.1, customers))
    room = max(1.15 * demand.sum() / opened, demand.max()) if capacities else 1e9
    rent = 20 * demand.sum() / opened * fixed_costs * rng.uniform(0.8, 1.2, sites)
    rows = [
        Site(f"S{i} {size}", rent[i] * size**0.7, room * size, room / 10, *xy[i], one_of=f"S{i}")
        for i in range(sites)
        for size in sizes
    ]
    people = [Customer(f"C{j}", d, 0.8 * d, 1.2 * d, *xy[j]) for j, d in enumerate(demand)]
    return Problem(rows, people), Settings(per_unit=True, max_sites=None if fixed_costs else opened, gap=0)


@pytest.mark.parametrize("seed", range(12))
def test_branching_on_clusters_agrees_with_the_plain_model(seed, monkeypatch):
    monkeypatch.setattr(tree, "MANY_PAIRS", 0)
    monkeypatch.setattr(driver, "MANY_PAIRS", 0)
    monkeypatch.setattr(driver, "STRONG_BRANCHING_AFTER", 0)
    sizes = (0.6, 1, 1.6) if seed % 3 == 0 else (1,)
    problem, settings = towns(seed, 15 // len(sizes), 24, 4, fixed_costs=seed % 3 < 2, sizes=sizes)
    problem = with_site_costs(problem, seed) if seed % 4 == 1 else problem
    settings = replace(settings, stance=["optimistic", "cautious"][seed % 2])
    plain = optimise(problem, replace(settings, method="plain"))
    assert_optimum(optimise(problem, settings), plain.objective or np.inf)


@pytest.mark.parametrize("capacities", [False, True])
def test_a_large_problem_has_a_plan_before_any_bound(capacities):
    steps = []
    problem, settings = towns(1, 60, 3000, 8, capacities=capacities)
    optimise(problem, settings, monitor=Monitor(steps.append, lambda: bool(steps)))
    assert steps[0].plan is not None
    assert not steps[0].bound


@pytest.mark.parametrize(
    "shape",
    [{"capacities": False, "fixed_costs": False}, {"fixed_costs": False}, {}, {"sizes": (0.6, 1, 1.6)}],
    ids=str,
)
def test_the_interchange_alone_comes_near_the_optimum_from_the_worst_corner(shape):
    problem, settings = towns(2, 40, 400, 5, **shape)
    space = space_of(build_instance(problem, settings))
    search = SiteSearch(space, np.zeros(1, bool))
    first = space.price(search.first_plan(np.arange(len(space.sites)) < 5))
    best = space.price(search.improve(first, None, [], 1e8))
    bound = optimise(problem, replace(settings, gap=0.005)).bound
    assert bound <= best < 1.06 * bound < first


@pytest.mark.parametrize("seed", range(12))
def test_alike_sites_on_one_spot_are_proven_without_highs(seed, monkeypatch):
    monkeypatch.setattr(driver, "solve_whole_model", None)
    problem, rng = generate(seed, 7, 28, depot=True), np.random.default_rng(seed)
    capacity = round(problem.columns.likely.sum() / rng.integers(3, 7) * rng.uniform(0.97, 1.1))
    sites = [Site(f"S{i}", 500, capacity, capacity / 5, 0, 0) for i in range(7)]
    result = optimise(replace(problem, sites=sites), Settings(rate=0, shortfall_price=1 + 4 * (seed % 2)))
    assert result.status == "optimal"
