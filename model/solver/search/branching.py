"""Chooses how a node is split: on the number of sites that open in a cluster, else on a customer.

Where many sites are alike, closing one only moves its share next door, and the bound stays where it was.
A limit on a whole cluster leaves no such way out.
"""

import math
from collections.abc import Iterator
from copy import deepcopy
from typing import NamedTuple

import numpy as np

from model.arrays import Floats, Ints
from model.solver.kernels.bounds.subgradient import Ascent
from model.solver.kernels.data import COUNT_RULE, FREE, NOBODY, OPEN
from model.solver.kernels.node import NO_SPLIT, Node, Split
from model.solver.search.space import Space

LEAST_DOUBT = 0.005  # of a cluster's count that is worth a split
PRIOR_WEIGHT = 0.5  # the first guess at a pseudocost counts as much as moves of this distance
LEAST_ISOLATION = 0.3


class Move(NamedTuple):
    """What a split did to a cluster's count, or a customer's share of a site: it went `up` or down."""

    of_sites: bool
    which: int
    up: bool
    distance: float


class Child(NamedTuple):
    node: Node
    move: Move


class Candidate(NamedTuple):
    gain: float  # in the bound, as far as it can be foreseen
    children: tuple[Child, Child]  # the likelier first


class _Pseudocosts:
    """By how much the bound has risen for each unit that a figure was pushed down or up."""

    def __init__(self, prior: Floats) -> None:
        """`prior` is a guess up to a factor."""
        self._prior = prior
        self._gains, self._distances = np.zeros((2, 2, len(prior)))
        self._all_gains = self._all_priors = 1e-100

    def learn(self, move: Move, gain: float) -> None:
        self._gains[int(move.up), move.which] += gain
        self._distances[int(move.up), move.which] += move.distance
        self._all_gains += gain
        self._all_priors += self._prior[move.which] * move.distance

    def of(self, indices: Ints) -> Floats:
        """The geometric mean of down and up."""
        guess = self._prior[indices] * (PRIOR_WEIGHT * self._all_gains / self._all_priors)
        down, up = np.sqrt((guess + self._gains[:, indices]) / (PRIOR_WEIGHT + self._distances[:, indices]))
        return np.asarray(down * up)


class Branching:
    def __init__(self, space: Space) -> None:
        self._clusters = clusters = space.clusters
        room, size = space.data.sites["room"], clusters.last - clusters.first
        weight = np.sqrt(clusters.totals(room) / size / max(room.mean(), 1e-200) + 1e-9)
        prior = weight * (LEAST_ISOLATION + clusters.isolation)
        self._sites = _Pseudocosts(prior)
        demand = space.data.customers["likely"] + space.data.customers["need"]
        self._customers = _Pseudocosts(demand / max(demand.mean(), 1e-200) + 1e-9)

    def copy(self) -> "Branching":
        return deepcopy(self, {id(self._clusters): self._clusters})

    def learn(self, move: Move, gain: float) -> None:
        (self._sites if move.of_sites else self._customers).learn(move, gain)

    def split_sites(self, node: Node, site_share: Floats) -> tuple[Child, Child] | None:
        """The likelier child first. None if no count is in doubt."""
        free = node.state == FREE
        if not free.any():
            return None
        clusters = self._clusters
        totals = clusters.totals(np.where(free, site_share, node.state == OPEN))
        part = totals - np.floor(totals)
        doubt = np.minimum(part, 1 - part)
        in_doubt = np.flatnonzero(doubt > LEAST_DOUBT)
        score = self._sites.of(in_doubt) * doubt[in_doubt]
        for cluster in in_doubt[np.argsort(-score, kind="stable")].tolist():
            first, last = int(clusters.first[cluster]), int(clusters.last[cluster])
            if nodes := _split_range(node, first, last, math.floor(totals[cluster])):
                fewer = Child(nodes[0], Move(True, cluster, False, part[cluster]))
                more = Child(nodes[1], Move(True, cluster, True, 1 - part[cluster]))
                return (more, fewer) if part[cluster] > 0.5 else (fewer, more)
        return None

    def customer_splits(self, node: Node, ascent: Ascent) -> Iterator[Candidate]:
        """A customer's favourite site serves it, or does not. Best first."""
        unsettled = np.flatnonzero(ascent.favourite != NOBODY)
        score = self._customers.of(unsettled) * (1.001 - ascent.favourite_share[unsettled])
        for k in np.argsort(-score, kind="stable").tolist():
            j = int(unsettled[k])
            site, share = int(ascent.favourite[j]), ascent.favourite_share[j]
            yes = Child(node._replace(split=Split(site, j, True)), Move(False, j, True, 1 - share))
            no = Child(node._replace(split=Split(site, j, False)), Move(False, j, False, share))
            yield Candidate(score[k], (yes, no))


def _split_range(node: Node, first: int, last: int, count: int) -> tuple[Node, Node] | None:
    """At most `count` of these sites open, or more. None if a rule has already settled that."""
    free = np.flatnonzero(node.state[first:last] == FREE)
    if len(free) == 1:
        site = first + int(free[0])
        return node._replace(split=Split(site, NOBODY, False)), node._replace(split=Split(site, NOBODY, True))
    rules = node.rules
    size = rules["last"] - rules["first"]
    same = np.flatnonzero((rules["first"] == first) & (size == last - first) & ~rules["priced"])
    if len(same):
        place = same[0]
    else:
        place = 1 + np.searchsorted(size[1:], last - first, side="right")
        rules = np.insert(rules, place, np.array((first, last, 0, last - first, False, 0.0), COUNT_RULE))
    if not rules["least"][place] <= count < rules["most"][place]:
        return None
    fewer, more = rules.copy(), rules.copy()
    fewer["most"][place], more["least"][place] = count, count + 1
    return node._replace(rules=fewer, split=NO_SPLIT), node._replace(rules=more, split=NO_SPLIT)
