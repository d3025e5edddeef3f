"""Chooses a few of the customers' places as candidate sites, so that little is lost without the rest."""

import heapq

import numpy as np

from model.arrays import Bools, Floats, Ints
from model.places.gazetteer.globe import unit_vectors

ROUNDS = 4  # of each refinement
TRIED = 8  # spots for each candidate


def thin(points: Floats, demand: Floats, count: int, geographic: bool = False) -> Ints:
    """The rising indices of at most `count` rows of `points`: x and y, or longitude and latitude.

    Customers on one spot give one candidate, the largest of them. Rows without coordinates give none.
    The group whose demand travels farthest to its middle is halved until there are enough groups, so
    candidates lie close together where demand is dense, and a remote cluster still gets its own.
    """
    points, demand = np.asarray(points, float).reshape(-1, 2), np.nan_to_num(demand, posinf=0).clip(0)
    rows = np.flatnonzero(np.isfinite(points).all(axis=1))
    rows = rows[np.argsort(-demand[rows], kind="stable")]
    _, first, spot_of = np.unique(points[rows] @ (1, 1j), return_index=True, return_inverse=True)
    if len(first) <= count or count < 1:
        return np.sort(rows[first])[: max(count, 0)]
    weights = np.bincount(spot_of, demand[rows] / (demand.max() or 1)).astype(float)
    weights += 1e-3 * (weights.mean() or 1)  # a customer without demand still has to be served
    spots = points[rows[first]]
    spots = unit_vectors(spots[:, ::-1]) if geographic else spots / np.abs(spots).max()
    chosen = [group[_central(spots[group], weights[group])] for group in _groups(spots, weights, count)]
    return np.asarray(np.sort(rows[first[chosen]]))


def _groups(spots: Floats, weights: Floats, count: int) -> list[Ints]:
    def entry(group: Ints) -> tuple[float, int, Ints]:
        own, weight = spots[group], weights[group]
        travel = weight @ _lengths(own - weight @ own / weight.sum()) if len(group) > 1 else -1
        return -float(travel), int(group[0]), group

    heap = [entry(np.arange(len(spots)))]
    while len(heap) < count:
        group = heapq.heappop(heap)[2]
        side = _halved(spots[group], weights[group])
        heapq.heappush(heap, entry(group[side]))
        heapq.heappush(heap, entry(group[~side]))
    return [group for _, _, group in heap]


def _halved(spots: Floats, weights: Floats) -> Bools:
    """Cut across the widest direction, and then let each spot go to the nearer half."""
    offsets = spots - weights @ spots / weights.sum()
    axis = np.linalg.eigh((offsets.T * weights) @ offsets)[1][:, -1]
    side = offsets @ axis > 0
    if side.all() or not side.any():  # they differ only by rounding
        return np.asarray(np.arange(len(spots)) == 0)
    for _ in range(ROUNDS):
        one, other = (half @ offsets / half.sum() for half in (weights * side, weights * ~side))
        nearer = (offsets - (one + other) / 2) @ (one - other) > 0
        if (nearer == side).all() or nearer.all() or not nearer.any():
            break
        side = nearer
    return np.asarray(side)


def _lengths(vectors: Floats) -> Floats:
    return np.asarray(np.sqrt(np.einsum("...k,...k", vectors, vectors)))


def _median(spots: Floats, weights: Floats) -> Floats:
    """A few of Weiszfeld's steps towards the point to which the least is carried."""
    middle = weights @ spots / weights.sum()
    for _ in range(ROUNDS):
        pull = weights / (_lengths(spots - middle) + 1e-12)
        middle = pull @ spots / pull.sum()
    return np.asarray(middle)


def _central(spots: Floats, weights: Floats) -> int:
    """The best site for the group, of the spots near its median and its largest customer."""
    near = _lengths(spots - _median(spots, weights)).argsort(kind="stable")[:TRIED]
    tried = np.append(near, weights.argmax())
    return int(tried[(_lengths(spots[tried, None] - spots) @ weights).argmin()])
