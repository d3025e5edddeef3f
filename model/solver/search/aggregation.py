"""Merges customers whose costs are alike into fewer, larger ones. It serves the search for plans only."""

import heapq
from typing import NamedTuple

import numpy as np

from model.arrays import Floats, Ints
from model.solver.kernels.data import CUSTOMER, Data

GIANT_SHARE, GIANT_TIMES = 0.2, 4  # of a usual site's room, and of the mean need
LANDMARKS = 16  # sites whose costs place a customer
OUT_OF_REACH = 10  # times its dearest cost: what a member adds where it may not be served


class Demand(NamedTuple):
    data: Data
    cost: Floats  # site × customer
    by_size: Ints  # the customers, largest first
    giants: int  # so many of them fill much of a site, and far more than others do


def demand_of(data: Data, cost: Floats) -> Demand:
    need = data.customers["need"]
    least = max(GIANT_SHARE * np.median(data.sites["room"]), GIANT_TIMES * need.mean())
    return Demand(data, cost, np.argsort(-need, kind="stable"), int((need > least).sum()))


def merge_customers(demand: Demand, count: int) -> Demand:
    """Giants stay as they are, and come first."""
    data, cost, by_size, giants = demand
    dearest = np.max(cost, axis=0, where=np.isfinite(cost), initial=0)
    barred = OUT_OF_REACH * (dearest + data.usual_cost / len(dearest))
    landmarks = np.minimum(cost[:: -(-len(cost) // LANDMARKS)], 1.5 * dearest)
    spread = landmarks.std(axis=0) + 1e-9 * data.usual_cost / len(dearest)
    places = (landmarks - landmarks.mean(axis=0)) / spread
    cell, others = np.zeros(len(dearest), np.int64), by_size[giants:]
    cell[by_size[:giants]] = np.arange(giants)
    cell[others] = giants + _cells(places.T[others], spread[others], count)
    customers = np.zeros(cell.max() + 1, CUSTOMER)
    for field in ("likely", "need"):
        customers[field] = np.bincount(cell, data.customers[field])
    merged = np.array([np.bincount(cell, np.minimum(row, barred)) for row in cost], float)
    merged[:, :giants] = cost[:, by_size[:giants]]
    return Demand(data._replace(customers=customers), merged, np.arange(len(customers)), giants)


def _cells(places: Floats, weights: Floats, count: int) -> Ints:
    """Each point's cell, from cutting the most scattered cell at its centre until there are `count`."""
    cell = np.zeros(len(places), np.int64)
    scattered: list[tuple[float, int, Ints, Ints]] = []  # with the points on each side of the cut

    def weigh(number: int, members: Ints) -> None:
        points, weight = places[members], weights[members, None]
        offsets = points - (weight * points).sum(axis=0) / weight.sum()
        scatter = (weight * offsets**2).sum(axis=0)
        beyond = offsets[:, scatter.argmax()] > 0
        if beyond.any() and not beyond.all():
            heapq.heappush(scattered, (-scatter.sum(), number, members[~beyond], members[beyond]))

    weigh(0, np.arange(len(places)))
    for new in range(1, count):
        if not scattered:
            break
        _, old, near, far = heapq.heappop(scattered)
        cell[far] = new
        weigh(old, near)
        weigh(new, far)
    return cell
