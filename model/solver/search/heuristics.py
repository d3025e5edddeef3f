"""Hands out the work of the two searches for plans, and passes what they find to the tree."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from model.arrays import Bools, Ints
from model.solver.kernels.data import CLOSED
from model.solver.kernels.node import Visit
from model.solver.search.neighbourhoods import NeighbourhoodSearch
from model.solver.search.schedule import Activity
from model.solver.search.site_search import Guide, SiteSearch
from model.solver.search.space import Space
from model.solver.search.tree import Tree

LEADS_PER_TURN = 8


@dataclass(frozen=True)
class Findings:
    """Ever cheaper plans, each a change of the one before."""

    activity: Activity
    plans: list[Ints]
    effort: int
    basis: Ints | None = None  # the plan before the first


class Heuristics:
    def __init__(self, space: Space, tree: Tree, halt: Bools) -> None:
        self.root: Visit | None = None  # the last visit to it, which guides both searches
        self.sites = SiteSearch(space, halt)
        self._neighbourhoods = [NeighbourhoodSearch(space, tree.goal.whole, halt, seed) for seed in range(2)]
        self._space, self._tree = space, tree

    def possible(self) -> list[Activity]:
        has_basis = self.root is not None and self._tree.site_of is not None
        return [Activity.SITES] * self.sites.suits + [Activity.NEIGHBOURHOODS] * has_basis

    def work(self, activities: list[Activity], effort: float) -> list[Callable[[], Findings]]:
        """One piece for each of the activities that is not the tree's. None of them touches the tree."""
        tree, root, pieces = self._tree, self.root, []
        guide = None if root is None else Guide(root.ascent.site_share, self._promising_sites(root))
        if Activity.SITES in activities:
            pieces.append(partial(self._search_sites, tree.cost, guide, self._take_leads(), effort))
        if root is not None and guide is not None and tree.site_of is not None:
            for search in self._neighbourhoods[: activities.count(Activity.NEIGHBOURHOODS)]:
                pieces.append(partial(self._search_around, search, tree.site_of, root, guide, effort))
        return list(pieces)

    def adopt(self, findings: Findings) -> None:
        """The best plan may have changed meanwhile, so each change is tried on that one too."""
        before, best = findings.basis, self._tree.site_of
        if before is not None and best is not None and best is not before:
            for plan in findings.plans:
                self.offer(np.where(plan != before, plan, np.asarray(self._tree.site_of)))
                before = plan
        if findings.plans:
            self.offer(findings.plans[-1])

    def offer(self, site_of: Ints | None) -> None:
        if site_of is not None:
            self._tree.offer(self._space.price(site_of), site_of)

    def _search_sites(self, cost: float, guide: Guide | None, starts: list[Bools], effort: float) -> Findings:
        before, plan = self.sites.effort, self.sites.improve(cost, guide, starts, effort)
        return Findings(Activity.SITES, [] if plan is None else [plan], self.sites.effort - before)

    @staticmethod
    def _search_around(
        search: NeighbourhoodSearch, basis: Ints, root: Visit, guide: Guide, effort: float
    ) -> Findings:
        before, plans = search.effort, search.improve(basis, root.left.multipliers, guide.promising, effort)
        return Findings(Activity.NEIGHBOURHOODS, plans, search.effort - before, basis)

    def _promising_sites(self, root: Visit) -> Ints:
        order = np.lexsort((root.bound_if_open, -root.ascent.site_share.round(2)))
        promising = (root.left.state != CLOSED) & (root.bound_if_open < self._tree.cost)
        return np.asarray(order[promising[order]])

    def _take_leads(self) -> list[Bools]:
        """Sets of sites from the tree's nodes. The best are those whose shares are nearly whole."""
        tree = self._tree
        shares, tree.leads = [share for bound, share in tree.leads if bound < tree.cost], []
        shares.sort(key=lambda share: float(np.minimum(share, 1 - share).sum()))
        return [self._space.clusters.round_shares(share) for share in shares[:LEADS_PER_TURN]]
