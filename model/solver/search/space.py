"""A problem in the kernels' terms, ready to be searched."""

import math
from dataclasses import dataclass

import numpy as np

from model.arrays import Floats, Ints
from model.plans.pairs import ROUNDING
from model.solver.instance import Instance
from model.solver.kernels.data import FREE, OPEN, Data, Pairs, price_plan
from model.solver.kernels.node import Node
from model.solver.search.tree import NO_SPLIT


@dataclass(frozen=True)
class Space:
    sites: Ints  # for each site here, its index in the problem that this one was made from
    data: Data
    cost: Floats  # customer × site
    pairs: Pairs
    offers: Floats  # to begin with

    def root(self) -> Node:
        return Node(self.pairs, np.where(self.data.must_open, OPEN, FREE), self.offers, NO_SPLIT)

    def price(self, site_of: Ints) -> float:
        return price_plan(self.data, self.pairs, site_of)[0]

    def costs_are_whole(self) -> bool:
        """Then a better plan is cheaper by at least 1."""
        whole = all((cost == np.floor(cost)).all() for cost in (self.data.fixed_cost, self.pairs.cost))
        return whole and not any(self.data.prices) and self.ceiling() < 1e12

    def ceiling(self) -> float:
        """A whole number above the cost of any plan."""
        dearest = self.pairs.cost[self.pairs.start[1:] - 1].sum()
        most = self.data.fixed_cost.sum() + dearest + sum(self.data.prices) * self.data.likely.sum()
        return float(math.ceil(most * 1.01) + 1)


def make_space(sites: Ints, data: Data, cost: Floats, offers: Floats) -> Space:
    order = np.argsort(cost, axis=1, kind="stable")
    in_order = np.take_along_axis(cost, order, axis=1)
    allowed = np.isfinite(in_order)
    pairs = Pairs(np.append(0, np.cumsum(allowed.sum(axis=1))), order[allowed], in_order[allowed])
    # If one site in k may open, a customer can expect about its k-th cheapest.
    one_in = max(len(sites) // max(data.max_sites, 1), 1)
    expected = pairs.cost[np.minimum(pairs.start[:-1] + one_in, pairs.start[1:] - 1)]
    if one_in > 1:
        offers = np.maximum(offers, expected)
    usual_cost = float(max(offers.sum(), np.median(expected) * len(offers)))
    if usual_cost == 0:  # everyone has free sites, so the least cost there is must set the scale
        costs = np.concatenate([pairs.cost, data.fixed_cost, np.multiply(data.prices, data.likely.mean())])
        usual_cost = float(costs[costs > 0].min()) * len(offers) if costs.any() else 1.0
    return Space(sites, data._replace(usual_cost=usual_cost), cost, pairs, offers)


def space_of(instance: Instance) -> Space:
    """Every customer must have a site."""
    sites = np.flatnonzero(instance.may_open)
    data, cost = _kernel_data(instance, sites), np.ascontiguousarray(instance.cost[sites].T)
    return make_space(sites, data, cost, _first_offers(data, cost))


def _first_offers(data: Data, cost: Floats) -> Floats:
    """A customer's cost at its best site, with most of a fair share of that site's fixed cost."""
    cheapest, excess_price = cost.min(axis=1), data.prices[0] * data.likely
    if ((cost == cheapest[:, None]) | np.isinf(cost)).all():
        # With all sites on one spot only totals matter, and a unit is worth the price of an excess.
        return np.asarray(cheapest + excess_price)
    rent = 0.7 * data.fixed_cost / np.maximum(data.knees[:, 3], 1e-9 * data.need.sum() + 1e-100)
    offers = np.array([(row + need * rent).min() for row, need in zip(cost, data.need, strict=True)])
    return offers + excess_price if data.likely.sum() > data.knees[:, 0].sum() else offers


def _kernel_data(instance: Instance, sites: Ints) -> Data:
    columns, cut = instance.columns, instance.alpha_cut
    likely, need = columns.likely, cut.need
    # Half of the evaluator's allowance: what fits here is sure to pass there.
    room = np.minimum(cut.limit[sites] * (1 + ROUNDING / 2), need.sum() * (1 + ROUNDING))
    if (need == np.floor(need)).all():
        room = np.floor(room)
    capacity, limit = (np.minimum(size[sites], likely.sum()) for size in (columns.capacity, cut.limit))
    return Data(
        fixed_cost=columns.fixed_cost[sites],
        must_open=instance.must_open[sites],
        prices=_ramp_prices(instance),
        knees=np.column_stack([capacity, limit, capacity, room]),
        likely=likely.copy(),
        need=need.copy(),
        min_sites=int(instance.min_sites),
        max_sites=int(instance.max_sites),
        usual_cost=1.0,
    )


def _ramp_prices(instance: Instance) -> tuple[float, float, float]:
    """All excess costs the cheaper price. What that remedy cannot take costs the difference on top."""
    cut, settings = instance.alpha_cut, instance.settings
    shortfall, overload = float(settings.shortfall_price), float(settings.overload_price)
    if not cut.most_shortfall.any():
        shortfall = overload = overload if cut.most_overload.any() else 0.0
    elif not cut.most_overload.any():
        overload = shortfall
    cheaper = min(shortfall, overload)
    return cheaper, shortfall - cheaper, overload - cheaper
