"""Draws the plain consequences of what a branch has decided."""

from typing import NamedTuple

import numpy as np

from model.arrays import Bools, Floats, Ints
from model.solver.kernels.compiling import inner, step
from model.solver.kernels.data import CLOSED, FREE, OPEN, Data, Pairs, Records


class Branch(NamedTuple):
    """A part of the search. A customer with one pair left is settled, and loads its site."""

    pairs: Pairs  # they may include those of closed sites
    state: Ints  # by site: CLOSED, FREE or OPEN
    rules: Records
    likely: Floats  # the settled load of each site
    need: Floats
    possible: bool


@inner
def _apply_rules(rules: Records, state: Ints) -> bool:
    """Decide the sites that the count rules leave no choice for. False if the rules cannot be met."""
    changed = True
    while changed:
        changed = False
        for r in range(len(rules)):
            rule, opened, usable = rules[r], 0, 0
            for i in range(rule.first, rule.last):
                opened += state[i] == OPEN
                usable += state[i] != CLOSED
            if max(opened, rule.least) > min(usable, rule.most):
                return False
            if opened < usable and (opened == rule.most or usable == rule.least):
                changed = True
                for i in range(rule.first, rule.last):
                    if state[i] == FREE:
                        state[i] = CLOSED if opened == rule.most else OPEN
    return True


@step
def propagate_sites(data: Data, pairs: Pairs, state: Ints, rules: Records) -> Branch:
    """Like `propagate`, but the pairs stay as they are: a copy of very many costs too much."""
    likely, need = np.zeros(len(state)), np.zeros(len(state))
    for j in range(len(data.customers)):
        if pairs.start[j + 1] - pairs.start[j] == 1:
            i = pairs.site[pairs.start[j]]
            likely[i] += data.customers[j].likely
            need[i] += data.customers[j].need
    return Branch(pairs, state, rules, likely, need, _apply_rules(rules, state))


@step
def propagate(data: Data, pairs: Pairs, keep: Bools, state: Ints, rules: Records) -> Branch:
    """Drop the pairs not in `keep`, those of closed sites, and those that no longer fit or cannot pay."""
    sites, customers = data.sites, data.customers
    likely, need = np.zeros(len(sites)), np.zeros(len(sites))
    settled = np.zeros(len(customers), np.bool_)
    changed = True
    while changed:
        changed = False
        if not _apply_rules(rules, state):
            return Branch(pairs, state, rules, likely, need, False)
        for j in range(len(customers)):
            if settled[j]:
                continue
            left, site, dominated = 0, 0, False
            for pair in range(pairs.start[j], pairs.start[j + 1]):
                i = pairs.site[pair]
                keep[pair] &= (
                    (state[i] != CLOSED) & (need[i] + customers[j].need <= sites[i].room) & (not dominated)
                )
                if keep[pair]:
                    left, site, dominated = left + 1, i, sites[i].ample and state[i] == OPEN
            if left == 0:
                return Branch(pairs, state, rules, likely, need, False)
            if left == 1:
                settled[j] = changed = True
                state[site] = OPEN
                likely[site] += customers[j].likely
                need[site] += customers[j].need
    return Branch(kept_pairs(pairs, keep), state, rules, likely, need, True)


@step
def kept_pairs(pairs: Pairs, keep: Bools) -> Pairs:
    count = 0
    for pair in range(len(keep)):
        count += keep[pair]
    if count == len(keep):
        return pairs
    kept = Pairs(np.zeros(len(pairs.start), np.int64), np.empty(count, np.int32), np.empty(count))
    count = 0
    for j in range(len(pairs.start) - 1):
        for pair in range(pairs.start[j], pairs.start[j + 1]):
            if keep[pair]:
                kept.site[count], kept.cost[count] = pairs.site[pair], pairs.cost[pair]
                count += 1
        kept.start[j + 1] = count
    return kept
