"""A problem and its settings reduced to the arrays that a solver needs."""

from dataclasses import dataclass

import numpy as np

from model.arrays import Bools, Floats, Ints
from model.data.problem import Columns, Problem
from model.data.settings import Settings
from model.plans import pairs
from model.plans.alpha_cut import AlphaCut, alpha_cut


@dataclass(frozen=True)
class Instance:
    settings: Settings
    columns: Columns
    alpha_cut: AlphaCut
    cost: Floats  # site × customer; infinite where a rule or the site's size rules the pair out
    must_open: Bools
    may_open: Bools
    min_sites: int
    max_sites: int
    groups: tuple[Ints, ...]  # at most one site of each opens

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.must_open), len(self.alpha_cut.need)

    def eased(self, threshold: Floats) -> Floats:
        """A threshold for a load, raised by more than any order of adding can err, the evaluator's included.

        A solver that uses it never charges more than the evaluator does, nor refuses what that accepts.
        """
        return threshold * (1 + 4 * pairs.sum_error(self.shape[1]))

    def room(self) -> Floats:
        """By site, a finite figure that no load is above if the evaluator accepts it."""
        need = self.alpha_cut.need
        room = self.eased(np.minimum(self.alpha_cut.limit * (1 + pairs.ROUNDING), need.sum()))
        return np.floor(room) if is_whole(need) and need.sum() < 2**52 else room

    def usual_cost(self) -> float:
        """Above 0 and of the size of a good plan's cost; infinite if some customer has no site."""
        fixed, closing = self.columns.fixed_cost, self.columns.closing_cost
        either = np.where(self.may_open, np.minimum(fixed, closing), closing)
        unavoidable = np.where(self.must_open, fixed, either).sum()
        one_site = np.min(fixed, where=self.may_open, initial=np.inf)
        least = self.cost.min(axis=0).sum() + max(unavoidable, one_site)
        if least > 0:
            return float(least)
        costs = np.concatenate([self.cost[np.isfinite(self.cost)], fixed, closing])
        return float(costs[costs > 0].min()) if costs.any() else 1.0


def is_whole(figures: Floats | float) -> bool:
    return bool(np.all(figures == np.floor(figures)))


def build_instance(problem: Problem, settings: Settings) -> Instance:
    cut = alpha_cut(problem, settings)
    cost = allowed_costs(problem, settings)
    cost[cut.need[None, :] > cut.limit[:, None] * (1 + pairs.ROUNDING)] = np.inf
    may_open = ~problem.sites_with("closed")
    return Instance(
        settings,
        problem.columns,
        cut,
        cost,
        must_open=problem.sites_with("must"),
        may_open=may_open,
        min_sites=min(settings.min_sites or 0, len(may_open) + 1),
        max_sites=len(may_open) if settings.max_sites is None else min(settings.max_sites, len(may_open)),
        groups=tuple(problem.groups.values()),
    )


def allowed_costs(problem: Problem, settings: Settings) -> Floats:
    """The site × customer costs of service and handling, infinite where a rule forbids the pair."""
    every_pair = pairs.every_pair(problem)
    cost = np.array(pairs.variable_costs(problem, settings, *every_pair), order="C")
    cost[np.isnan(cost) | pairs.out_of_reach(problem, settings, *every_pair)] = np.inf
    cost[problem.sites_with("closed")] = np.inf
    for site, customer in problem.forbidden:
        cost[problem.site_index[site], problem.customer_index[customer]] = np.inf
    for j, row in enumerate(problem.customers):
        if row.site is not None:
            cost[np.arange(len(cost)) != problem.site_index[row.site], j] = np.inf
    return cost
