"""Decides what the two workers do next: the root, the tree, a search for plans, or HiGHS."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from model.arrays import Bools, Ints
from model.solver.formulations.plain import solve_whole_model
from model.solver.incumbent import Incumbent
from model.solver.instance import Instance
from model.solver.kernels.data import CLOSED, NOBODY
from model.solver.kernels.node import Visit
from model.solver.kernels.pricing import price_plan
from model.solver.search.neighbourhoods import Change, NeighbourhoodSearch
from model.solver.search.schedule import Activity, Schedule
from model.solver.search.site_search import Guide, SiteSearch
from model.solver.search.space import space_of
from model.solver.search.tree import MANY_PAIRS, Goal, Pending, Tree
from model.solver.search.workers import Workers

# A worker does about 40 million units of effort in a second.
SHORTEST_TURN, LONGEST_TURN = 200_000, 10_000_000
HEAD_START = 2_000_000  # of the tree over the searches for plans: most small problems are proven by then
HIGHS_IF_NO_PLAN, HIGHS_IF_NO_PROOF = 10_000_000, 600_000_000
HIGHS_MOST_PAIRS_FOR_PLAN, HIGHS_MOST_PAIRS_FOR_PROOF = 30_000, 4_000
POLISHED_GAP = 1e-3
LEAST_ROOT_GAIN = 0.03  # of the gap: after a pass that gains less, branching begins
LEADS_PER_TURN = 8


def search(
    instance: Instance, incumbent: Incumbent, bound_elsewhere: float, hint: Bools | None = None
) -> None:
    """`hint` marks the sites that an earlier plan opened. They need not make a plan now."""
    with Workers(incumbent.should_stop) as workers:
        _Search(instance, incumbent, bound_elsewhere, workers).run(hint)


class _Search:
    def __init__(
        self, instance: Instance, incumbent: Incumbent, bound_elsewhere: float, workers: Workers
    ) -> None:
        self._instance, self._incumbent, self._workers = instance, incumbent, workers
        self._bound_elsewhere = bound_elsewhere
        self._space = space = space_of(instance)
        goal = Goal(instance.settings.gap, space.costs_are_whole())
        self._tree = Tree(space, goal, workers.halt, space.ceiling(), needs_plan=True)
        self._tree.add(Pending(0.0, space.root()))
        self._root: Visit | None = None
        self._site_search = SiteSearch(space, workers.halt, 0)
        self._neighbourhoods = [NeighbourhoodSearch(space, goal.whole, workers.halt, k) for k in range(2)]
        self._schedule = Schedule()
        self._spent = 0.0
        self._highs_calls = 0

    def run(self, hint: Bools | None) -> None:
        if self._incumbent.plan is not None:
            self._offer(self._here(self._incumbent.plan.assignment))
        large = len(self._space.pairs.site) > MANY_PAIRS
        if large or hint is not None:
            wanted = np.zeros(len(self._space.sites), bool) if hint is None else hint[self._space.sites]
            self._offer(*self._workers.run(partial(self._site_search.first_plan, wanted)))
            self._publish()
        self._work_on_root(large)
        while not self._finished():
            if self._is_stalled():
                self._ask_highs()
            self._take_turn()
        self._polish()

    def _finished(self) -> bool:
        return self._tree.done or self._workers.halted()

    def _work_on_root(self, large: bool) -> None:
        """Ever longer passes. On a large problem the other worker looks for plans meanwhile."""
        tree, pairs = self._tree, len(self._space.pairs.site)
        for rounds in (40, 120, 360, 1080):
            if self._finished() or rounds > 120 * max(1.0, len(self._space.multipliers) / 100) ** 0.5:
                break
            before = tree.bound
            work: list[Callable[[], Any]] = [partial(tree.refine_root, rounds, 1 if rounds == 40 else 8)]
            if large:
                work.append(self._site_work(max(2 * tree.effort, 3 * pairs, SHORTEST_TURN)))
            root, *plans = self._workers.run(*work)
            self._offer(*plans)
            if root is not None:
                self._root = root
                tree.leads.append((root.bound, root.ascent.site_share))
            self._spent = tree.effort
            self._publish()
            if tree.bound - before < LEAST_ROOT_GAIN * (tree.cost - tree.bound) and not tree.needs_plan:
                break
        self._publish()

    def _promising_sites(self) -> Ints:
        if self._root is None:
            return np.arange(len(self._space.sites))
        root = self._root
        order = np.lexsort((root.bound_if_open, -root.ascent.site_share.round(2)))
        promising = (root.left.state != CLOSED) & (root.bound_if_open < self._tree.cost)
        return np.asarray(order[promising[order]])

    def _site_work(self, effort: float) -> Callable[[], Any]:
        tree = self._tree
        guide = self._root and Guide(self._root.ascent.site_share, self._promising_sites())
        # The best leads are those whose shares are nearly whole.
        leads = sorted(tree.leads, key=lambda lead: float(np.minimum(lead[1], 1 - lead[1]).sum()))
        starts = [
            self._space.clusters.round_shares(share)
            for bound, share in leads[:LEADS_PER_TURN]
            if bound < tree.cost
        ]
        tree.leads = []
        return partial(self._site_search.improve, tree.cost, guide, starts, effort)

    def _is_stalled(self) -> bool:
        patience = HIGHS_IF_NO_PLAN if self._tree.needs_plan else HIGHS_IF_NO_PROOF
        return self._spent > patience * 3**self._highs_calls or (self._tree.full and self._tree.needs_plan)

    def _take_turn(self) -> None:
        tree, basis, root = self._tree, self._tree.site_of, self._root
        effort = max(SHORTEST_TURN, min(self._spent / 30, LONGEST_TURN), 1000 * len(self._space.multipliers))
        possible = [] if tree.full else [Activity.TREE]
        if root is not None and (self._spent > HEAD_START or tree.full):
            possible += [Activity.SITES] if basis is None else [Activity.NEIGHBOURHOODS, Activity.SITES]
        chosen = self._schedule.next_two(possible)
        trees = (
            [tree, tree.fork()] if chosen.count(Activity.TREE) == 2 else [tree] * (Activity.TREE in chosen)
        )
        searches: list[NeighbourhoodSearch | SiteSearch] = []
        work: list[Callable[[], Any]] = []
        if root is not None and basis is not None:
            for worker in self._neighbourhoods[: chosen.count(Activity.NEIGHBOURHOODS)]:
                searches.append(worker)
                work.append(
                    partial(worker.improve, basis, root.left.multipliers, self._promising_sites(), effort)
                )
        if Activity.SITES in chosen:
            searches.append(self._site_search)
            work.append(self._site_work(effort))
        efforts, gap = [each.effort for each in searches], self._gap()
        results = self._workers.run(*work, *(partial(part.explore, effort) for part in trees))

        for other in trees[1:]:
            tree.join(other)
        for _ in trees:
            self._schedule.record(Activity.TREE, max(1 - self._gap() / gap, 0.0) / len(trees))
        for each, before, found in zip(searches, efforts, results, strict=False):
            gap = self._gap()
            if isinstance(each, SiteSearch):
                self._offer(found)
            else:
                self._apply(found, np.array(basis))
            activity = Activity.SITES if each is self._site_search else Activity.NEIGHBOURHOODS
            self._schedule.record(activity, max(1 - self._gap() / gap, 0.0), (each.effort - before) / effort)
        self._spent += 2 * effort
        self._publish()

    def _gap(self) -> float:
        return max(self._tree.cost - self._tree.bound, 1e-200)

    def _apply(self, changes: list[Change], site_of: Ints) -> None:
        """Try a worker's changes on the best plan by now, and on the one that the worker began with."""
        for change in changes:
            merged = np.array(self._tree.site_of)
            merged[change.customers] = site_of[change.customers] = change.sites
            self._offer(merged)
        self._offer(site_of)

    def _ask_highs(self) -> None:
        """Cutting planes settle some packings that the tree cannot, above all those with no plan.

        The model holds every pair of every live node, so its bound is one on all that is left to search.
        """
        tree, instance, workers = self._tree, self._instance, self._workers
        self._highs_calls += 1
        live = self._live_pairs()
        most = HIGHS_MOST_PAIRS_FOR_PLAN if tree.needs_plan else HIGHS_MOST_PAIRS_FOR_PROOF
        if live.sum() > most and not (tree.full and tree.needs_plan):
            return
        rival = self._incumbent.rival(lambda: workers.halted() or (exploring.done() and tree.done))
        exploring = workers.start(partial(tree.explore, self._spent / 3))
        # HiGHS stays on this thread: on a short-lived one it has deadlocked on Windows.
        part = replace(instance, cost=np.where(live, instance.cost, np.inf))
        solve_whole_model(part, rival, math.inf, mip_max_nodes=min(200 * 3**self._highs_calls, 10**9))
        workers.finish([exploring])
        if not tree.done:  # or else HiGHS was cut off, and what it had found by then depends on timing
            found = rival.result()
            if found.plan is not None:
                self._offer(self._here(found.plan.assignment))
            tree.raise_floor(math.inf if found.status == "infeasible" else (found.bound or 0) * (1 - 1e-10))
        self._publish()

    def _live_pairs(self) -> Bools:
        live, customers = np.zeros(self._instance.shape, bool), np.arange(len(self._space.multipliers))
        for pairs in {id(node.pairs.site): node.pairs for node in self._tree.live_nodes()}.values():
            live[self._space.sites[pairs.site], np.repeat(customers, np.diff(pairs.start))] = True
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

    def _offer(self, site_of: Ints | None = None) -> None:
        if site_of is not None:
            self._tree.offer(self._space.price(site_of), site_of)

    def _publish(self) -> None:
        tree, space, incumbent = self._tree, self._space, self._incumbent
        bound = math.inf if tree.needs_plan and tree.done else tree.bound
        incumbent.raise_bound(min(bound, self._bound_elsewhere))
        if tree.site_of is not None and tree.cost < incumbent.cost * (1 - 1e-12):
            is_open = np.zeros(len(self._instance.may_open), bool)
            is_open[space.sites] = price_plan(space.data, space.pairs, tree.site_of)[1]
            incumbent.offer(space.sites[tree.site_of], is_open)
