"""The knapsack kernel against every subset."""

import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from model.solver.kernels.bounds.knapsack import ITEM, make_scratch, relax
from model.solver.kernels.bounds.packing import FEW_ITEMS, pack_where_it_pays
from model.solver.kernels.compiling import entry
from model.solver.kernels.data import Penalty


@entry
def _solve(items, penalty, tolerance):
    scratch = make_scratch(len(items))
    relaxed = relax(items, penalty, scratch)
    return relaxed.bound, pack_where_it_pays(items, penalty, relaxed, scratch, tolerance)


def solve_knapsack(rows, penalty, chosen, tolerance=0.0):
    """The relaxed bound and the packed one. The choice is left in `chosen`."""
    items = np.zeros(len(rows), ITEM)
    items["profit"], items["likely"], items["need"] = rows.T
    items["taken"], items["row"] = chosen, np.arange(len(rows))
    bounds = _solve(items, penalty, tolerance)
    chosen[items["row"]] = items["taken"]
    return bounds


def worth(items, penalty, chosen):
    """Of each row of `chosen`."""
    profit, likely, need = (chosen @ items).T
    charge = (
        penalty.price * np.maximum(likely - penalty.breakpoint, 0)
        + penalty.second_price * np.maximum(likely - penalty.second_breakpoint, 0)
        + penalty.need_price * np.maximum(need - penalty.need_breakpoint, 0)
    )
    return np.where(need <= penalty.room, profit - charge, -np.inf)


def subsets(count):
    return np.array(list(itertools.product([0.0, 1.0], repeat=count))).reshape(2**count, count)


size = st.integers(0, 40).map(lambda quarters: quarters / 4)
price = st.sampled_from([0.0, 0.5, 1.0, 7.0])


@settings(max_examples=400)
@given(
    rows=st.lists(st.tuples(size.map(lambda profit: profit + 0.25), size, size, st.booleans()), max_size=9),
    prices=st.tuples(price, price, price),
    points=st.tuples(size, size, size, size),
)
def test_it_finds_the_best_subset_from_any_start(rows, prices, points):
    items = np.array([row[:3] for row in rows]).reshape(-1, 3)
    chosen = np.array([row[3] for row in rows], bool)
    first = 2 * points[0] - 3
    penalty = Penalty(
        prices[0], first, prices[1], first + points[1], prices[2], 2 * points[2] - 3, 3 * points[3]
    )
    best = worth(items, penalty, subsets(len(items))).max()
    relaxed, bound = solve_knapsack(items, penalty, chosen)
    assert relaxed >= best - 1e-9
    assert bound == pytest.approx(best) == worth(items, penalty, chosen.astype(float))


def test_when_cut_short_it_errs_upwards():
    """Profit in step with size is the worst case: no flip loses anything, and no state dominates."""
    cut_short, every_subset = 0, subsets(17)
    for seed in range(10):
        sizes = np.random.default_rng(seed).uniform(1, 2, 17)
        items, chosen = np.column_stack([sizes] * 3), np.zeros(17, bool)
        penalty = Penalty(0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.7 * sizes.sum())
        best, bound = worth(items, penalty, every_subset).max(), solve_knapsack(items, penalty, chosen)[1]
        found = worth(items, penalty, chosen.astype(float))
        assert -np.inf < found <= best <= bound + 1e-12
        cut_short += found < best
    assert cut_short


@pytest.mark.parametrize("tolerance", [0.0, 3.0, 50.0])
def test_with_many_items_and_a_few_large_ones_the_bound_lies_between_the_best_and_the_relaxed(tolerance):
    gains = 0
    for seed in range(40):
        rng = np.random.default_rng(seed)
        sizes = np.append(rng.integers(1, 5, FEW_ITEMS), rng.integers(40, 120, 6))
        profits, room = sizes * rng.uniform(1, 3, len(sizes)), int(rng.integers(120, 400))
        best = np.zeros(room + 1)
        for size, profit in zip(sizes, profits, strict=True):
            best[size:] = np.maximum(best[size:], best[:-size] + profit)
        items, chosen = np.column_stack([profits, sizes, sizes]), np.zeros(len(sizes))
        relaxed, bound = solve_knapsack(items, Penalty(*[0.0] * 6, float(room)), chosen, tolerance)
        assert best[-1] - 1e-9 <= bound <= relaxed + 1e-9
        assert chosen @ sizes <= room + 1e-4
        gains += bound < relaxed - 1
    assert gains
