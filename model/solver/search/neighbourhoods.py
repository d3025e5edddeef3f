"""Improves a plan one region at a time: a few neighbouring sites and their customers are solved anew.

A region's bound says nothing of the whole problem, so only plans leave this file.
"""

from dataclasses import dataclass

import numpy as np

from model.arrays import Bools, Floats, Ints
from model.solver.search.space import Space, make_space
from model.solver.search.tree import Goal, Tree

CHOICES = 20  # the cheapest sites that a customer of the region may go to
REGION_EFFORT = 1_000_000
REGION_GAP = 1e-5
SIZE_STEP = 0.15


@dataclass(frozen=True)
class Change:
    customers: Ints
    sites: Ints


class Regions:
    """Regions grow while they are solved in full to no gain, and shrink when they take too long."""

    def __init__(self, space: Space, whole_costs: bool, halt: Bools, seed: int) -> None:
        self._space, self._goal, self._halt = space, Goal(REGION_GAP, whole_costs), halt
        self._random = np.random.default_rng(seed)
        self._size = 5.0
        self._centres: list[int] = []

    def improve(self, site_of: Ints, offers: Floats, effort: float) -> list[Change]:
        """Changes that each made the plan cheaper, in order."""
        site_of, changes = site_of.copy(), []
        while effort > 0 and not self._halt[0]:
            customers = np.flatnonzero(np.isin(site_of, self._next_region(site_of)))
            part = self._part(site_of, customers, offers)
            tree = self._solve(part, np.searchsorted(part.sites, site_of[customers]))
            effort -= tree.effort + 20_000 + len(customers) * len(self._space.sites) // 2
            if tree.site_of is not None:
                site_of[customers] = part.sites[tree.site_of]
                changes.append(Change(customers, site_of[customers]))
            else:
                self._size += SIZE_STEP if tree.done else -SIZE_STEP
                self._size = min(max(self._size, 2.0), len(self._space.sites))
        return changes

    def _next_region(self, site_of: Ints) -> Ints:
        """The sites in use that are nearest to the customers of one of them, each taking its turn."""
        used = np.unique(site_of)
        in_use = set(used.tolist())
        self._centres = [i for i in self._centres if i in in_use] or self._random.permutation(used).tolist()
        centre = self._centres.pop()
        costs = self._space.cost[np.ix_(np.flatnonzero(site_of == centre), used)]
        allowed = np.isfinite(costs)
        distance = np.where(allowed, costs, 2 * costs[allowed].max()).mean(axis=0)
        distance = (distance + 1e-100) * self._random.lognormal(0, 0.3, len(used))
        distance[used == centre] = -1
        return used[np.argsort(distance, kind="stable")[: int(self._size + self._random.random())]]

    def _solve(self, part: Space, now: Ints) -> Tree:
        cost = min(part.price(now), part.ceiling())
        # Starting just under today's cost, the tree cannot bring back today's plan by rounding.
        tree = Tree(part.data, self._goal, self._halt, cost if self._goal.whole else cost * (1 - 1e-9))
        tree.add(0.0, part.root())
        if not tree.done:
            tree.refine_root(rounds=80, swings=3)
        tree.explore(REGION_EFFORT)
        return tree

    def _part(self, site_of: Ints, customers: Ints, offers: Floats) -> Space:
        """The problem of these customers, with all others staying where they are."""
        data, count = self._space.data, len(self._space.sites)
        stays = np.ones(len(site_of), bool)
        stays[customers] = False
        likely, need = (np.bincount(site_of[stays], size[stays], count) for size in (data.likely, data.need))
        knees = data.knees - np.column_stack([likely, likely, need, need])
        knees[:, 3] = np.maximum(knees[:, 3], 0.0)
        paid = data.must_open | (np.bincount(site_of[stays], minlength=count) > 0)

        cost = np.where(data.need[customers, None] <= knees[:, 3], self._space.cost[customers], np.inf)
        rank = min(CHOICES, count - 1)
        cost[cost > np.partition(cost, rank, axis=1)[:, [rank]]] = np.inf
        cost[np.arange(len(customers)), site_of[customers]] = self._space.cost[customers, site_of[customers]]
        sites = np.flatnonzero(np.isfinite(cost).any(axis=0))
        open_elsewhere = int(paid.sum() - paid[sites].sum())
        part = data._replace(
            fixed_cost=np.where(paid, 0.0, data.fixed_cost)[sites],
            must_open=paid[sites],
            knees=knees[sites],
            likely=data.likely[customers],
            need=data.need[customers],
            min_sites=min(max(data.min_sites - open_elsewhere, 0), len(sites)),
            max_sites=data.max_sites - open_elsewhere,
        )
        return make_space(sites, part, np.ascontiguousarray(cost[:, sites]), offers[customers])
