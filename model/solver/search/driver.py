"""Decides what the search does next: the root, the tree, regions, or a restricted PuLP model."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from model.arrays import Bools, Ints
from model.solver.formulations.plain import solve_whole_model
from model.solver.incumbent import Incumbent
from model.solver.instance import Instance
from model.solver.kernels.data import CLOSED, FREE, NOBODY, OPEN, price_plan
from model.solver.search.neighbourhoods import Change, Regions
from model.solver.search.space import space_of
from model.solver.search.tree import Goal, Tree
from model.solver.search.workers import Lanes

# A lane does about 40 million units of effort in a second.
SHORTEST_TURN, LONGEST_TURN = 200_000, 10_000_000
HEAD_START = 2_000_000  # of the tree over the regions: most small problems are proven by then
HIGHS_IF_NO_PLAN, HIGHS_IF_NO_PROOF = 10_000_000, 600_000_000
HIGHS_MOST_PAIRS_FOR_PLAN, HIGHS_MOST_PAIRS_FOR_PROOF = 30_000, 4_000
POLISHED_GAP = 1e-3


def search(
    instance: Instance, incumbent: Incumbent, bound_elsewhere: float, hint: Ints | None = None
) -> None:
    """`hint` is an earlier plan's assignment, with NOBODY where it has none. It need not hold."""
    with Lanes(incumbent.should_stop) as lanes:
        _Search(instance, incumbent, bound_elsewhere, lanes).run(hint)


class _Search:
    def __init__(
        self, instance: Instance, incumbent: Incumbent, bound_elsewhere: float, lanes: Lanes
    ) -> None:
        self._instance, self._incumbent, self._lanes = instance, incumbent, lanes
        self._bound_elsewhere = bound_elsewhere
        self._space = space = space_of(instance)
        self._offers = space.offers
        goal = Goal(instance.settings.gap, space.costs_are_whole())
        self._tree = Tree(space.data, goal, lanes.halt, space.ceiling(), needs_plan=True)
        self._tree.add(0.0, space.root())
        self._regions = [Regions(space, goal.whole, lanes.halt, seed) for seed in range(2)]
        self._luck = 1.0  # how often regions have helped of late
        self._credit = 0.0  # lanes that they have earned
        self._spent = 0.0
        self._highs_calls = 0

    def run(self, hint: Ints | None) -> None:
        if self._incumbent.plan is not None:
            self._offer(self._here(self._incumbent.plan.assignment))
        self._work_on_root(hint)
        while not self._finished():
            if self._is_stalled():
                self._ask_highs()
            self._take_turn()
        self._polish()

    def _finished(self) -> bool:
        return self._tree.done or self._lanes.halted()

    def _work_on_root(self, hint: Ints | None) -> None:
        """Ever longer passes, the first for a quick plan. The other lane has a plan to look for or better."""
        tree, rounds = self._tree, 40
        while rounds <= 120 * max(1.0, len(self._offers) / 100) ** 0.5 and not self._finished():
            basis, effort = tree.site_of, 2 * tree.effort
            refine = partial(tree.refine_root, rounds, swings=1 if rounds == 40 else 8)
            if basis is not None and effort > HEAD_START:
                offers, changes = self._lanes.run(
                    refine, partial(self._regions[0].improve, basis, self._offers, effort)
                )
                self._apply(changes, basis.copy())
            else:
                offers, site_of = self._lanes.run(refine, partial(self._plan_near, hint))
                if site_of is not None:
                    self._offer(site_of)
            self._offers = self._offers if offers is None else offers
            self._spent, hint, rounds = tree.effort, None, rounds * 3
            self._publish()
        self._publish()

    def _plan_near(self, hint: Ints | None) -> Ints | None:
        """A plan on the sites that an earlier one used. Its tree is restricted, so its bound is dropped."""
        if hint is None:
            return None
        space, root = self._space, self._space.root()
        state = np.where(root.state == OPEN, OPEN, np.where(np.isin(space.sites, hint), FREE, CLOSED))
        tree = Tree(space.data, self._tree.goal, self._lanes.halt, space.ceiling())
        tree.add(0.0, root._replace(state=state))
        tree.refine_root(rounds=50, swings=2)
        return tree.site_of

    def _is_stalled(self) -> bool:
        patience = HIGHS_IF_NO_PLAN if self._tree.needs_plan else HIGHS_IF_NO_PROOF
        return self._spent > patience * 3**self._highs_calls or (self._tree.full and self._tree.needs_plan)

    def _take_turn(self) -> None:
        """Regions get lanes in proportion to their recent luck; the tree gets the rest."""
        tree, basis = self._tree, self._tree.site_of
        effort = max(SHORTEST_TURN, min(self._spent / 30, LONGEST_TURN), 1000 * len(self._offers))
        work = []
        if basis is not None and self._spent > HEAD_START:
            self._credit += 2 if tree.full else min(max(2 * self._luck, 0.1), 1.9)
            earned = self._regions[: int(self._credit)]
            self._credit = min(self._credit - len(earned), 1.0)
            work = [partial(regions.improve, basis, self._offers, effort) for regions in earned]
        trees = [tree][: 2 - len(work)] if work else [tree, tree.fork()]
        results = self._lanes.run(*work, *(partial(part.explore, effort) for part in trees))
        for other in trees[1:]:
            tree.join(other)
        for changes in results[: len(work)]:
            before = tree.cost
            self._apply(changes, np.array(basis))
            self._luck += 0.15 * ((tree.cost < before) - self._luck)
        self._spent += 2 * effort
        self._publish()

    def _apply(self, changes: list[Change], site_of: Ints) -> None:
        """Try a lane's changes on the best plan by now, and on the one that the lane began with."""
        for change in changes:
            merged = np.array(self._tree.site_of)
            merged[change.customers] = site_of[change.customers] = change.sites
            self._offer(merged)
        self._offer(site_of)

    def _ask_highs(self) -> None:
        """Cutting planes settle some packings that the tree cannot, above all those with no plan.

        The model holds every pair of every live node, so its bound is one on all that is left to search.
        """
        tree, instance, lanes = self._tree, self._instance, self._lanes
        self._highs_calls += 1
        live = self._live_pairs()
        most = HIGHS_MOST_PAIRS_FOR_PLAN if tree.needs_plan else HIGHS_MOST_PAIRS_FOR_PROOF
        if live.sum() > most and not (tree.full and tree.needs_plan):
            return
        rival = self._incumbent.rival(lambda: lanes.halted() or (exploring.done() and tree.done))
        exploring = lanes.start(partial(tree.explore, self._spent / 3))
        # HiGHS stays on this thread: on a short-lived one it has deadlocked on Windows.
        part = replace(instance, cost=np.where(live, instance.cost, np.inf))
        solve_whole_model(part, rival, math.inf, mip_max_nodes=min(200 * 3**self._highs_calls, 10**9))
        lanes.finish([exploring])
        if not tree.done:  # or else HiGHS was cut off, and what it had found by then depends on timing
            found = rival.result()
            if found.plan is not None:
                self._offer(self._here(found.plan.assignment))
            tree.raise_floor(math.inf if found.status == "infeasible" else (found.bound or 0) * (1 - 1e-10))
        self._publish()

    def _live_pairs(self) -> Bools:
        live, customers = np.zeros(self._instance.shape, bool), np.arange(len(self._offers))
        for node in self._tree.live_nodes():
            live[self._space.sites[node.pairs.site], np.repeat(customers, np.diff(node.pairs.start))] = True
        if self._tree.site_of is not None:
            live[self._space.sites[self._tree.site_of], customers] = True
        return live

    def _polish(self) -> None:
        """A little more effort often turns "within the gap" into the very optimum."""
        tree = self._tree
        if tree.goal.gap <= POLISHED_GAP:
            # With whole costs the gap need only fall below 1, so there it is worth more.
            share, least, most = (1, 6e7, 3e8) if tree.goal.whole else (0.25, 2e6, 4e7)
            limit = self._spent + min(max(share * self._spent, least), most)
            tree.goal = replace(tree.goal, gap=0.0)
            while not self._finished() and self._spent < limit:
                self._take_turn()

    def _here(self, assignment: Ints) -> Ints:
        position = np.full(len(self._instance.may_open), NOBODY)
        position[self._space.sites] = np.arange(len(self._space.sites))
        return position[assignment]

    def _offer(self, site_of: Ints) -> None:
        self._tree.offer(self._space.price(site_of), site_of)

    def _publish(self) -> None:
        tree, space, incumbent = self._tree, self._space, self._incumbent
        bound = math.inf if tree.needs_plan and tree.done else tree.bound
        incumbent.raise_bound(min(bound, self._bound_elsewhere))
        if tree.site_of is not None and tree.cost < incumbent.cost * (1 - 1e-12):
            is_open = np.zeros(len(self._instance.may_open), bool)
            is_open[space.sites] = price_plan(space.data, space.pairs, tree.site_of)[1]
            incumbent.offer(space.sites[tree.site_of], is_open)
