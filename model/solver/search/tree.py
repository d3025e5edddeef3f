"""Branch and bound over the Lagrangian nodes: best bound first, with dives."""

from __future__ import annotations

import heapq
import math
from collections.abc import Iterator
from dataclasses import dataclass

from model.arrays import Bools, Floats, Ints
from model.plans.result import SMALLEST_GAP
from model.solver.kernels.data import NOBODY, Data
from model.solver.kernels.node import Node, Split, Task, visit

NO_SPLIT = Split(NOBODY, NOBODY, True)
NEARLY_WHOLE = 1e-3  # a bound this little above a whole number is not rounded up
NODE_ROUNDS = 55
DIVE_SHARE = 0.6  # of the gap: a dive ends when its bound is this far above the best one
CROWDED_BYTES = 250_000_000


@dataclass(frozen=True)
class Goal:
    gap: float
    whole: bool  # every plan's cost is a whole number

    def cutoff(self, cost: float) -> float:
        """No plan at or above this is better than one of `cost`."""
        close = cost * (1 - SMALLEST_GAP / 2)
        return min(close, cost - 1 + NEARLY_WHOLE) if self.whole else close

    def enough(self, cost: float) -> float:
        """A bound this high proves a plan of `cost`."""
        return min(self.cutoff(cost), cost * (1 - 0.999 * self.gap))


class Tree:
    """The nodes that may still hold a plan cheaper than `cost`.

    Until there is a plan, `site_of` is None and `cost` is a ceiling given by the caller.
    """

    def __init__(self, data: Data, goal: Goal, halt: Bools, cost: float, needs_plan: bool = False) -> None:
        self.data, self.goal, self.halt, self.cost, self.needs_plan = data, goal, halt, cost, needs_plan
        self._given_data = data
        self.site_of: Ints | None = None
        self.effort = 0
        self._nodes: list[tuple[float, int, Node]] = []
        self._added = self._bytes = 0
        self._floor = 0.0

    @property
    def bound(self) -> float:
        least, cutoff = self._least, self.goal.cutoff(self.cost)
        if self.goal.whole:
            return self.cost if least >= cutoff else float(math.ceil(least - NEARLY_WHOLE))
        return min(least, cutoff)

    @property
    def done(self) -> bool:
        return self._least >= (self.goal.cutoff if self.needs_plan else self.goal.enough)(self.cost)

    @property
    def full(self) -> bool:
        return self._bytes > 1.5 * CROWDED_BYTES

    @property
    def _least(self) -> float:
        return max(self._floor, self._nodes[0][0]) if self._nodes else math.inf

    def live_nodes(self) -> Iterator[Node]:
        return (node for bound, _, node in self._nodes if bound < self.goal.cutoff(self.cost))

    def add(self, bound: float, node: Node) -> None:
        if bound < self.goal.cutoff(self.cost):
            self._added += 1
            self._bytes += _size_of(node)
            heapq.heappush(self._nodes, (bound, -self._added, node))

    def offer(self, cost: float, site_of: Ints | None) -> None:
        if cost < self.cost:
            self.cost, self.site_of, self.needs_plan = cost, site_of, False
            # Dear shortfalls or overloads can make plans cost far more than was guessed.
            self.data = self._given_data._replace(usual_cost=max(self._given_data.usual_cost, cost / 2))

    def raise_floor(self, bound: float) -> None:
        """Take note of a bound on all live nodes that was proven by other means."""
        self._floor = max(self._floor, bound)

    def refine_root(self, rounds: int, swings: int) -> Floats | None:
        """Work on the only node without splitting it. Returns its offers, if anything is left of it."""
        bound, child = self._visit(*self._pop(), rounds, swings)
        if child is None:
            return None
        self.add(bound, child._replace(split=NO_SPLIT))
        return child.offers

    def explore(self, effort: float) -> None:
        """Visit nodes until the proof is done or about this much more effort is spent."""
        limit = self.effort + effort
        while not (self.done or self.full or self.effort >= limit or self.halt[0]):
            self._dive(*self._pop(), limit)

    def fork(self) -> Tree:
        """Move every other node of the best few to a tree that can be explored at the same time."""
        other = Tree(self.data, self.goal, self.halt, self.cost, self.needs_plan)
        for k, (bound, node) in enumerate([self._pop() for _ in range(min(len(self._nodes), 128))]):
            (other if k % 2 else self).add(bound, node)
        return other

    def join(self, other: Tree) -> None:
        if other.site_of is not None:
            self.offer(other.cost, other.site_of)
        self.effort += other.effort
        for bound, _, node in other._nodes:
            self.add(bound, node)

    def _pop(self) -> tuple[float, Node]:
        """The best node. When memory is short, a poor one instead: it will leave few children."""
        bound, _, node = self._nodes.pop() if self._bytes > CROWDED_BYTES else heapq.heappop(self._nodes)
        self._bytes -= _size_of(node)
        return bound, node

    def _dive(self, bound: float, node: Node, limit: float) -> None:
        """Follow the likelier child while its bound stays near the best one."""
        while bound < self.goal.cutoff(self.cost):
            # A new set of sites is the best chance of a better plan.
            bound, child = self._visit(bound, node, NODE_ROUNDS, 3 if node.split.customer == NOBODY else 1)
            if child is None:
                return
            site, customer, yes = child.split
            self.add(bound, child._replace(split=Split(site, customer, not yes)))
            node, least = child, self.bound
            too_high = bound >= least + DIVE_SHARE * (self.goal.enough(self.cost) - least)
            if (too_high and not self.needs_plan) or self.done or self.effort >= limit or self.halt[0]:
                self.add(bound, node)
                return

    def _visit(self, bound: float, node: Node, rounds: int, swings: int) -> tuple[float, Node | None]:
        cutoff = self.goal.cutoff(self.cost)
        enough = cutoff if self.needs_plan else self.goal.enough(self.cost)
        found = visit(self.data, node, Task(cutoff, enough, rounds, swings, self.needs_plan), self.halt)
        self.effort += found.effort
        self.offer(found.cost, found.site_of)
        bound = max(bound, found.bound)
        return bound, found.child if bound < self.goal.cutoff(self.cost) else None


def _size_of(node: Node) -> int:
    """Two children share their arrays, but often only one of them is left."""
    return node.pairs.site.nbytes * 2 + node.offers.nbytes * 2 + node.state.nbytes + 1000
