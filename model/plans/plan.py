"""A plan and all of its figures. Only `model.plans.evaluation` makes one."""

from dataclasses import dataclass

import numpy as np

from model.arrays import Bools, Floats, Ints
from model.data.problem import Problem
from model.data.settings import Settings


@dataclass(frozen=True)
class Costs:
    fixed: float
    service: float
    shortfall: float
    overload: float

    @property
    def total(self) -> float:
        return self.fixed + self.service + self.shortfall + self.overload


@dataclass(frozen=True)
class Breach:
    """A limit or rule that an assignment breaks, with the rows concerned."""

    kind: str  # capacity, pair, distance, pin, status or count
    text: str
    sites: tuple[int, ...] = ()
    customers: tuple[int, ...] = ()


@dataclass(frozen=True, eq=False)
class Plan:
    """It carries the data and settings that gave it, so it stays readable after an edit."""

    problem: Problem
    settings: Settings
    costs: Costs
    # By customer
    assignment: Ints  # the index of its site
    service_cost: Floats  # NaN on a pair that has no cost, which is a breach
    served: Floats
    demand_membership: Floats
    # By site
    is_open: Bools
    load: Floats
    capacity_membership: Floats
    breaches: tuple[Breach, ...] = ()  # only a what-if plan has any

    @property
    def objective(self) -> float:
        return self.costs.total

    @property
    def shortfall(self) -> Floats:
        return self.problem.columns.likely - self.served

    @property
    def overload(self) -> Floats:
        return np.maximum(self.load - self.problem.columns.capacity, 0.0)

    @property
    def share_served(self) -> float:
        """The part of all likely demand that the plan serves."""
        likely = self.problem.columns.likely.sum()
        return float(self.served.sum() / likely) if likely else 1.0

    def is_for(self, problem: Problem, settings: Settings) -> bool:
        """False once an edit has made the plan out of date."""
        return self.settings.same_model(settings) and self.problem == problem
