"""A plan and all of its figures. Only `model.plans.evaluation` makes one."""

from dataclasses import dataclass

import numpy as np

from model.arrays import Bools, Floats, Ints
from model.data.problem import Problem
from model.data.settings import Settings
from model.plans.pairs import handling_costs


@dataclass(frozen=True)
class Costs:
    """Released programs unpack these four, so a plan that pays nothing else has no other fields."""

    fixed: float
    service: float
    shortfall: float
    overload: float
    handling = 0.0
    closing = 0.0

    @property
    def total(self) -> float:
        return float(sum(vars(self).values()))

    @staticmethod
    def of(*, handling: float, closing: float, **parts: float) -> "Costs":
        return (
            _FullCosts(**parts, handling=handling, closing=closing) if handling or closing else Costs(**parts)
        )


@dataclass(frozen=True)
class _FullCosts(Costs):
    handling: float = 0.0
    closing: float = 0.0


def cost_names(*problems: Problem) -> list[str]:
    """The parts of `Costs` in the order shown. Handling and closing are there only where a site has them."""
    handling = any(handling_costs(problem).any() for problem in problems)
    closing = any(problem.columns.closing_cost.any() for problem in problems)
    return ["fixed", "service", *["handling"] * handling, *["closing"] * closing, "shortfall", "overload"]


def site_costs(problem: Problem, assignment: Ints, is_open: Bools) -> dict[str, Floats]:
    """What each site costs, by the part of `Costs`."""
    columns = problem.columns
    return {
        "fixed": columns.fixed_cost * is_open,
        "handling": handling_costs(problem) * np.bincount(assignment, columns.likely, len(is_open)),
        "closing": columns.closing_cost * ~is_open,
    }


@dataclass(frozen=True)
class Breach:
    """A limit or rule that an assignment breaks, with the rows concerned."""

    kind: str  # capacity, pair, distance, pin, status, group or count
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
    def site_count(self) -> int:
        return int(self.is_open.sum())

    @property
    def site_costs(self) -> dict[str, Floats]:
        return site_costs(self.problem, self.assignment, self.is_open)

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
