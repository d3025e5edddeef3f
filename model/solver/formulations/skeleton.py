"""What every formulation shares: the decisions Y and X, the rules, and equations (2), (3) and (5)."""

from dataclasses import dataclass

import numpy as np
import pulp

from model.arrays import Bools, Floats, Ints
from model.solver.instance import Instance


@dataclass(frozen=True)
class Units:
    """The money and the quantity that count as 1 in a model. A solver's tolerances are absolute."""

    money: float = 1.0
    quantity: float = 1.0
    eased: bool = False  # whether limits have the evaluator's allowance for rounding; a model file has none


class Skeleton:
    """A PuLP model with a variable X only for the pairs of finite cost."""

    def __init__(self, instance: Instance) -> None:
        self.lp = pulp.LpProblem("FuzzySite", pulp.LpMinimize)
        sites, customers = instance.shape
        self.customer_count = customers
        self.pair_site, self.pair_customer = np.nonzero(np.isfinite(instance.cost))
        self.y = [
            self.lp.add_variable(
                f"Y_{i + 1}", int(instance.must_open[i]), int(instance.may_open[i]), "Integer"
            )
            for i in range(sites)
        ]
        self.x: list[dict[int, pulp.LpVariable]] = [{} for _ in range(sites)]
        choices: list[list[pulp.LpVariable]] = [[] for _ in range(customers)]
        for i, j in zip(self.pair_site.tolist(), self.pair_customer.tolist(), strict=True):
            self.x[i][j] = self.lp.add_variable(f"X_{i + 1}_{j + 1}", 0, 1, "Integer")  # (5)
            choices[j].append(self.x[i][j])
            self.lp += self.x[i][j] - self.y[i] <= 0, f"only_if_open_{i + 1}_{j + 1}"  # (3)
        for j, choice in enumerate(choices):
            self.lp += pulp.lpSum(choice) == 1, f"one_site_{j + 1}"  # (2)
        self.lp += pulp.lpSum(self.y) >= instance.min_sites, "least_sites"
        self.lp += pulp.lpSum(self.y) <= instance.max_sites, "most_sites"
        for k, group in enumerate(instance.groups):
            self.lp += pulp.lpSum(self.y[i] for i in group.tolist()) <= 1, f"one_of_{k + 1}"

    @property
    def decisions(self) -> list[pulp.LpVariable]:
        return [*self.y, *(x for row in self.x for x in row.values())]

    def served_by(self, site: int, weights: Floats) -> pulp.LpAffineExpression:
        """The sum of weights[j] × X[site, j]."""
        return pulp.lpSum(x * float(weights[j]) for j, x in self.x[site].items())

    def opened(self, weights: Floats) -> pulp.LpAffineExpression:
        """The sum of weights[i] × Y[i]."""
        return pulp.lpSum(y * weight for y, weight in zip(self.y, weights.tolist(), strict=True))

    def add_closing(self, weights: Floats) -> pulp.LpAffineExpression:
        """The sum of weights[i] × Z[i], where Z = 1 − Y is a variable: a model file holds no constant."""
        terms = []
        for i in np.flatnonzero(weights).tolist():
            z = self.lp.add_variable(f"Z_{i + 1}", 0, 1)
            self.lp += z + self.y[i] == 1, f"open_or_closed_{i + 1}"
            terms.append(z * float(weights[i]))
        return pulp.lpSum(terms)

    def read(self, values: Floats) -> tuple[Ints, Bools]:
        """The assignment and the open sites, from the values of `decisions`."""
        chosen = values[len(self.y) :] > 0.5
        assignment = np.zeros(self.customer_count, np.int64)
        assignment[self.pair_customer[chosen]] = self.pair_site[chosen]
        return assignment, values[: len(self.y)] > 0.5

    def write(self, assignment: Ints, is_open: Bools) -> Floats | None:
        """The values of `decisions` for a plan, unless it uses a pair that this model lacks."""
        chosen = assignment[self.pair_customer] == self.pair_site
        return (
            np.concatenate([is_open, chosen]).astype(np.float64) if chosen.sum() == len(assignment) else None
        )
