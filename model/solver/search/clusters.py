"""Puts the sites in an order in which neighbours, and the sites of a group, form nested ranges."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from model.arrays import Bools, Floats, Ints
from model.solver.kernels.clustering import merge_nearest

SAMPLED_CUSTOMERS, DIMENSIONS = 512, 16


@dataclass(frozen=True)
class Clusters:
    """Ranges of sites, from `first` to `last` - 1: each site alone, then unions, parts before wholes."""

    first: Ints
    middle: Ints  # where the second part of a union begins
    last: Ints
    isolation: Floats  # how far a cluster is from the one that it joins; about 1 for a usual site

    @classmethod
    def of_single_sites(cls, count: int) -> "Clusters":
        sites = np.arange(count)
        return cls(sites, sites, sites + 1, np.ones(count))

    def totals(self, by_site: Floats) -> Floats:
        running = np.concatenate([[0.0], np.cumsum(by_site)])
        return np.asarray(running[self.last] - running[self.first])

    def round_shares(self, share: Floats, random: np.random.Generator | None = None) -> Bools:
        """Sites to open, so that every cluster gets about its share of them (pivotal rounding)."""
        count = len(share)
        is_open, mass, leader = np.zeros(count, bool), share.tolist(), list(range(count))
        draws = (
            np.full(len(self.first) - count, 0.5)
            if random is None
            else random.random(len(self.first) - count)
        )
        for a, b, draw in zip(self.first[count:].tolist(), self.middle[count:].tolist(), draws, strict=True):
            total = mass[a] + mass[b]
            lean = mass[a] - draw * total if total < 1 else 1 - mass[b] - draw * (2 - total)
            winner, loser = (leader[a], leader[b]) if lean >= 0 else (leader[b], leader[a])
            is_open[winner] |= total >= 1
            leader[a], mass[a] = (loser, total - 1) if total >= 1 else (winner, total)
        is_open[leader[0]] |= mass[0] >= 0.5
        return is_open


def cluster_sites(cost: Floats, sites: Ints, groups: Sequence[Ints]) -> tuple[Ints, Clusters]:
    """`sites` in their new order, and its clusters. Sites are near if they cost each customer the same."""
    grouped = {site for group in groups for site in group.tolist()}
    members = [group.tolist() for group in groups] + [
        [site] for site in sites.tolist() if site not in grouped
    ]
    points = _points(cost, sites)
    merges, distances = merge_nearest(np.array([points[unit].mean(axis=0) for unit in members]))
    usual = float(np.median(distances[distances > 1e-9])) if (distances > 1e-9).any() else 1.0

    # Until the order is known, a cluster is its first site, the first of its second part, and its size.
    found = [(site, site, 1) for site in sites.tolist()]
    isolation, number = [0.0] * len(found), {site: k for k, site in enumerate(sites.tolist())}

    def join(a: int, b: int, distance: float) -> None:
        isolation[number[a]] = isolation[number[b]] = distance
        found.append((a, b, found[number[a]][2] + found[number[b]][2]))
        isolation.append(0.0)
        number[a] = len(found) - 1

    for unit in members:
        for site in unit[1:]:
            join(unit[0], site, 0.5)
    for (a, b), distance in zip(merges.tolist(), distances.tolist(), strict=True):
        join(members[a][0], members[b][0], distance / usual)
        members[a] += members[b]
    isolation[-1] = 1.0  # of all sites together
    order = np.array(members[0])
    position = np.zeros(len(cost), np.int64)
    position[order] = np.arange(len(order))
    head, second, size = np.array(found).T
    listed = np.concatenate([np.argsort(position[sites]), np.arange(len(sites), len(found))])
    first = position[head][listed]
    return order, Clusters(first, position[second][listed], first + size[listed], np.array(isolation)[listed])


def _points(cost: Floats, sites: Ints) -> Floats:
    """A few coordinates for each site: a random projection of its costs, each customer's on one scale."""
    sample = cost[:, :: -(-cost.shape[1] // SAMPLED_CUSTOMERS)]
    allowed = np.isfinite(sample)
    sample = np.where(allowed, sample, 1.5 * np.max(sample, axis=0, where=allowed, initial=0) + 1e-100)
    scaled = sample / (sample[sites].mean(axis=0) + 1e-100)
    directions = np.random.default_rng(0).normal(size=(sample.shape[1], DIMENSIONS))
    return np.asarray(np.einsum("ij,jk", scaled, directions))  # BLAS would round by its number of threads
