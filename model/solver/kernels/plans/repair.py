"""Turns a node's fractional plan into a real one."""

import numpy as np

from model.arrays import Bools, Floats, Ints
from model.solver.kernels.bounds.propagation import Branch, kept_pairs
from model.solver.kernels.bounds.relaxation import Relaxation
from model.solver.kernels.bounds.site_choice import choose_sites
from model.solver.kernels.bounds.subgradient import Ascent
from model.solver.kernels.compiling import step
from model.solver.kernels.data import CLOSED, FREE, NOBODY, Data, Pairs, Records
from model.solver.kernels.plans.local_search import search_locally
from model.solver.kernels.pricing import price_plan

# Shares of all need to have as spare room, for one try after another.
SPARE_ROOM = (0.0, 0.01, 0.04, 0.15, 1.0)
LEAST_EFFORT = 300_000  # that a swing is allowed; on a large node, as much as the bound took


@step
def repair(
    data: Data, branch: Branch, relaxation: Relaxation, ascent: Ascent, swings: int, insist: bool, halt: Bools
) -> tuple[float, Ints]:
    """A plan on the likeliest sites with enough room, and its cost. `insist` tries roomier sets too."""
    options, scratch = relaxation.options, relaxation.scratch
    state, start = _one_of_each_group(data.rules, branch.state, ascent.site_share), ascent.favourite.copy()
    for j in range(len(start)):
        if ascent.favourite_share[j] <= 0.5:
            start[j] = NOBODY
    most_effort = swings * LEAST_EFFORT + scratch.effort[0]
    for spare in SPARE_ROOM:
        for i in range(len(state)):
            options[i].net_cost, options[i].opened = 0.5 - ascent.site_share[i], state[i] != CLOSED
        choose_sites(options, state, branch.rules[:1], relaxation.wanted * (1 + spare), False, scratch)
        site_of, effort = search_locally(
            data, _pairs_on(branch.pairs, options), start, swings, most_effort, halt
        )
        scratch.effort[0] += effort
        cost = price_plan(data, branch.pairs, site_of)[0]
        if cost < np.inf or not insist:
            break
    return cost, site_of


@step
def _one_of_each_group(rules: Records, state: Ints, share: Floats) -> Ints:
    """The states with only the likeliest site of each group left free."""
    state = state.copy()
    for r in range(1, len(rules)):
        likeliest = NOBODY
        for i in range(rules[r].first, rules[r].last):
            if state[i] == FREE:
                state[i] = CLOSED
                if likeliest == NOBODY or share[i] > share[likeliest]:
                    likeliest = i
        if likeliest != NOBODY:
            state[likeliest] = FREE
    return state


@step
def _pairs_on(pairs: Pairs, options: Records) -> Pairs:
    """The pairs of the opened sites. A customer with none has its best site opened."""
    for j in range(len(pairs.start) - 1):
        pair = pairs.start[j]
        while pair < pairs.start[j + 1] and not options[pairs.site[pair]].opened:
            pair += 1
        if pair == pairs.start[j + 1]:
            options[pairs.site[pairs.start[j]]].opened = True
    keep = np.empty(len(pairs.site), np.bool_)
    for pair in range(len(keep)):
        keep[pair] = options[pairs.site[pair]].opened
    return kept_pairs(pairs, keep)
