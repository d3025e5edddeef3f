"""The relaxation's choice of sites against every subset."""

import itertools

import numpy as np

from model.solver.kernels.bounds.knapsack import make_scratch
from model.solver.kernels.bounds.site_choice import OPTION, choose_sites
from model.solver.kernels.compiling import entry
from model.solver.kernels.data import CLOSED, COUNT_RULE, FREE, OPEN

SITES = 8
SUBSETS = np.array(list(itertools.product([False, True], repeat=SITES)))
NESTED = [(0, 2), (5, 7), (2, 5), (5, 8), (0, 5)]


@entry
def choose(options, state, rules, wanted):
    return choose_sites(options, state, rules, wanted, True, make_scratch(len(state) + 1))


def random_rule(rng, first, last):
    least, most = sorted(rng.integers(0, last - first + 1, 2))
    return first, last, least * (rng.random() < 0.6), most if rng.random() < 0.6 else last - first, False, 0


def test_its_bounds_hold_and_are_exact_when_only_counts_or_only_room_matter():
    exact = 0
    for seed in range(1500):
        rng = np.random.default_rng(seed)
        options, state = np.zeros(SITES, OPTION), rng.choice([CLOSED, OPEN, *[FREE] * 8], SITES)
        options["net_cost"], options["room"] = rng.integers(-4, 7, SITES), rng.integers(1, 9, SITES)
        ranges = [(0, SITES), *(each for each in NESTED if seed % 3 and rng.random() < 0.5)]
        rules = np.array([random_rule(rng, *each) for each in ranges], COUNT_RULE)
        wanted = 0.0 if seed % 3 == 1 else float(rng.integers(25))
        holds = (SUBSETS @ options["room"] >= wanted) & (state != np.where(SUBSETS, CLOSED, OPEN)).all(axis=1)
        for first, last, least, most, *_ in rules.tolist():
            holds &= np.isin(SUBSETS[:, first:last].sum(axis=1), range(least, most + 1))
        costs = np.where(holds, SUBSETS @ options["net_cost"], np.inf)
        bound = choose(options, state, rules, wanted)
        assert bound <= costs.min()
        if costs.min() == np.inf:
            continue
        free = state == FREE
        best = [np.where(side, costs[:, None], np.inf).min(axis=0)[free] for side in (SUBSETS, ~SUBSETS)]
        found = options["if_open"][free], options["if_closed"][free]
        assert np.less_equal(found, best).all()
        if wanted == 0:
            assert np.allclose(found, best)
        if wanted == 0 or (len(rules) == 1 and rules[0].tolist()[2:4] == (0, SITES)):
            assert np.allclose([bound, options["opened"] @ options["net_cost"]], costs.min())
            exact += 1
    assert exact > 300
