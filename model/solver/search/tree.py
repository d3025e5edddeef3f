"""Branch and bound over the Lagrangian nodes: best bound first, with dives."""

from __future__ import annotations

import heapq
import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from model.arrays import Bools, Floats, Ints
from model.plans.result import SMALLEST_GAP
from model.solver.kernels.data import NOBODY
from model.solver.kernels.node import Node, Task, Visit, visit
from model.solver.search.branching import Branching, Candidate, Move
from model.solver.search.space import Space

NEARLY_WHOLE = 1e-3  # a bound this little above a whole number is not rounded up
NODE_ROUNDS = 36
NODE_BOLDNESS = 0.23  # a child starts from its parent's multipliers, so its steps are shorter than the root's
DIVE_SHARE = 0.6  # of the gap: a dive ends when its bound is this far above the best one
STRONG_LEVELS = 6  # where the gap is this many times a split's foreseen gain, splits are tried out first
MOST_TRIALS, TRIAL_ROUNDS = 10, 24
MOST_LEADS = 100
CROWDED_BYTES = 250_000_000
MANY_PAIRS = 10_000  # a node with more shares its parent's, for as long as sites are in doubt


@dataclass(frozen=True)
class Goal:
    gap: float
    whole: bool  # every plan's cost is a whole number

    def cutoff(self, cost: float) -> float:
        """No plan at or above this is better than one of `cost`."""
        close = cost - cost * SMALLEST_GAP / 2
        return min(close, cost - 1 + NEARLY_WHOLE) if self.whole else close

    def enough(self, cost: float) -> float:
        """A bound this high proves a plan of `cost`."""
        return min(self.cutoff(cost), cost - cost * 0.999 * self.gap)


class Pending(NamedTuple):
    bound: float
    node: Node
    move: Move | None = None  # the split that made it, if any
    sites_in_doubt: bool = False


class Tree:
    """The nodes that may still hold a plan cheaper than `cost`.

    Until there is a plan, `site_of` is None and `cost` is a ceiling given by the caller.
    """

    def __init__(self, space: Space, goal: Goal, halt: Bools, cost: float, needs_plan: bool = False) -> None:
        self.goal, self.cost, self.needs_plan = goal, cost, needs_plan
        self.site_of: Ints | None = None
        self.effort = 0
        self.branches_strongly = False
        self.leads: list[tuple[float, Floats]] = []  # bounds and site shares of nodes that sought no plan
        self._space, self._data, self._halt = space, space.data, halt
        self._branching = Branching(space)
        self._nodes: list[tuple[float, int, Pending]] = []
        self._users: Counter[int] = Counter()  # of each array of pairs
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
        return self._least >= self._enough

    @property
    def full(self) -> bool:
        return self._bytes > 1.5 * CROWDED_BYTES

    @property
    def _least(self) -> float:
        return max(self._floor, self._nodes[0][0]) if self._nodes else math.inf

    @property
    def _enough(self) -> float:
        return (self.goal.cutoff if self.needs_plan else self.goal.enough)(self.cost)

    def live_nodes(self) -> Iterator[Node]:
        return (pending.node for bound, _, pending in self._nodes if bound < self.goal.cutoff(self.cost))

    def add(self, pending: Pending) -> None:
        if pending.bound < self.goal.cutoff(self.cost):
            self._added += 1
            self._count_bytes(pending.node, 1)
            heapq.heappush(self._nodes, (pending.bound, -self._added, pending))

    def offer(self, cost: float, site_of: Ints | None) -> None:
        if cost < self.cost:
            self.cost, self.site_of, self.needs_plan = cost, site_of, False
            # Dear shortfalls or overloads can make plans cost far more than was guessed.
            self._data = self._data._replace(usual_cost=max(self._space.data.usual_cost, cost / 2))

    def raise_floor(self, bound: float) -> None:
        """Take note of a bound on all live nodes that was proven by other means."""
        self._floor = max(self._floor, bound)

    def refine_root(self, rounds: int, swings: int, insist: bool = False) -> Visit | None:
        """Work on the only node without splitting it. None if nothing is left of it."""
        found = self._visit(self._pop(), rounds, 1.0, False, swings, insist)
        if found is not None:
            self.add(Pending(found.bound, found.left, None, True))
        return found

    def explore(self, effort: float) -> None:
        """Visit nodes until the proof is done or about this much more effort is spent."""
        limit = self.effort + effort
        while not (self.done or self.full or self.effort >= limit or self._halt[0]):
            self._dive(self._pop(), limit)

    def plan_from_best_node(self) -> Ints | None:
        """However dear it is. The tree stays as it was."""
        if not self._nodes:
            return None
        task = Task(self._space.ceiling(), self._enough, 3 * NODE_ROUNDS, NODE_BOLDNESS, False, 8, True)
        found = visit(self._data, self._nodes[0][2].node, task, self._halt)
        return found.site_of if found.cost < math.inf else None

    def fork(self) -> Tree:
        """Move every other node of the best few to a tree that can be explored at the same time."""
        other = Tree(self._space, self.goal, self._halt, self.cost, self.needs_plan)
        other.branches_strongly = self.branches_strongly
        other._data, other._branching = self._data, self._branching.copy()
        for k, pending in enumerate([self._pop() for _ in range(min(len(self._nodes), 128))]):
            (other if k % 2 else self).add(pending)
        return other

    def join(self, other: Tree) -> None:
        if other.site_of is not None:
            self.offer(other.cost, other.site_of)
        self.effort += other.effort
        self.leads += other.leads
        for _, _, pending in other._nodes:
            self.add(pending)

    def _pop(self) -> Pending:
        """The best node. When memory is short, a poor one instead: it will leave few children."""
        _, _, pending = self._nodes.pop() if self._bytes > CROWDED_BYTES else heapq.heappop(self._nodes)
        self._count_bytes(pending.node, -1)
        return pending

    def _count_bytes(self, node: Node, change: int) -> None:
        key = id(node.pairs.site)
        self._bytes += change * (node.multipliers.nbytes + node.state.nbytes + node.rules.nbytes + 1500)
        if self._users[key] == (change < 0):
            self._bytes += change * sum(array.nbytes for array in node.pairs)
        self._users[key] += change
        if not self._users[key]:
            del self._users[key]

    def _dive(self, pending: Pending, limit: float) -> None:
        """Follow the likelier child while its bound stays near the best one."""
        while pending.bound < self.goal.cutoff(self.cost):
            node = pending.node
            sites_only = pending.sites_in_doubt and len(node.pairs.site) > MANY_PAIRS and not self.needs_plan
            # A new set of sites is the best chance of a better plan.
            swings = 3 if node.split.customer == NOBODY else 1
            found = self._visit(pending, NODE_ROUNDS, NODE_BOLDNESS, sites_only, swings)
            if found is None:
                return
            if sites_only or len(found.left.pairs.site) > MANY_PAIRS:
                self.leads = [*self.leads[-MOST_LEADS:], (found.bound, found.ascent.site_share)]
            children = self._split(found, sites_only)
            if not children:
                return
            pending = children[0]
            for other in children[1:]:
                self.add(other)
            least = self.bound
            too_high = found.bound >= least + DIVE_SHARE * (self.goal.enough(self.cost) - least)
            if (too_high and not self.needs_plan) or self.done or self.effort >= limit or self._halt[0]:
                self.add(pending)
                return

    def _split(self, found: Visit, sites_only: bool) -> list[Pending]:
        """The children, the likelier first."""
        if on_sites := self._branching.split_sites(found.left, found.ascent.site_share):
            return [Pending(found.bound, *child, sites_in_doubt=True) for child in on_sites]
        if sites_only:
            return [Pending(found.bound, found.left)]
        splits = self._branching.customer_splits(found.left, found.ascent)
        first = next(splits)
        levels = (self._enough - found.bound) / (first.gain + 1e-200)
        if levels < STRONG_LEVELS or not self.branches_strongly or len(found.left.pairs.site) > MANY_PAIRS:
            return [Pending(found.bound, *child) for child in first.children]
        others = islice(splits, int(min(levels * 2 / 3, MOST_TRIALS)))
        return self._best_on_trial(found.bound, [first, *others])

    def _best_on_trial(self, bound: float, splits: list[Candidate]) -> list[Pending]:
        """Strong branching: the children of the split that raises both bounds most."""
        best, most = [], -1.0
        for split in splits:
            children = []
            for child in split.children:
                if tried := self._visit(Pending(bound, *child), TRIAL_ROUNDS, NODE_BOLDNESS, False, 0):
                    children.append(Pending(tried.bound, tried.left))
            if len(children) < 2:
                return children
            gain = math.prod(math.sqrt(child.bound - bound + 1e-3 * splits[0].gain) for child in children)
            if gain > most:
                best, most = children, gain
        return sorted(best, key=lambda child: child.bound)

    def _with_best_start(self, node: Node) -> Node:
        if not self._space.exact_guesses or node.split.customer != NOBODY:
            return node
        starts = [node, *(node._replace(multipliers=guess) for guess in self._space.exact_guesses)]
        glance = Task(-math.inf, -math.inf, 1, 1.0, True, 0, False)
        found = [visit(self._data, start, glance, self._halt) for start in starts]
        self.effort += sum(each.effort for each in found)
        return starts[max(range(len(starts)), key=lambda k: found[k].bound)]

    def _visit(
        self,
        pending: Pending,
        rounds: int,
        boldness: float,
        sites_only: bool,
        swings: int,
        insist: bool = False,
    ) -> Visit | None:
        cutoff = self.goal.cutoff(self.cost)
        task = Task(cutoff, self._enough, rounds, boldness, sites_only, swings, insist or self.needs_plan)
        found = visit(self._data, self._with_best_start(pending.node), task, self._halt)
        self.effort += found.effort
        self.offer(found.cost, found.site_of)
        bound = max(pending.bound, found.bound)
        if pending.move is not None and not self.needs_plan:
            self._branching.learn(pending.move, max(min(bound, cutoff) - pending.bound, 0.0))
        if bound >= self.goal.cutoff(self.cost):
            return None
        if len(found.left.pairs.site) == len(pending.node.pairs.site):  # the same pairs, in new wrappers
            return found._replace(bound=bound, left=found.left._replace(pairs=pending.node.pairs))
        return found._replace(bound=bound)
