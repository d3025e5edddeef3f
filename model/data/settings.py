"""What the planner asks of a plan, and how long the solver may look for it."""

import math
from dataclasses import dataclass, replace
from numbers import Integral, Real

from model.errors import InputError

FORMULATIONS = ("compact", "paper", "paper-as-printed")
STANCES = ("optimistic", "cautious")
METHODS = ("search", "plain")
DISTANCE_UNITS = ("km", "mi")
LARGEST_NUMBER = 1e100  # far past any real figure, and safe to multiply and add up


@dataclass(frozen=True, kw_only=True)
class Settings:
    """Always valid: a bad value raises `InputError`."""

    alpha_demand: float = 0.85
    alpha_capacity: float = 0.85
    stance: str = "optimistic"
    rate: float = 1.0
    per_unit: bool = False
    distance_unit: str = "km"  # of geodesic distances, and so of `rate` and `max_distance`
    shortfall_price: float = 1.0
    overload_price: float = 1.0
    max_distance: float | None = None
    min_sites: int | None = None
    max_sites: int | None = None
    formulation: str = "compact"
    method: str = "search"  # "plain" hands the whole PuLP model to HiGHS; the paper's forms always do
    time_limit: float = 60.0
    gap: float = 1e-4

    def __post_init__(self) -> None:
        if faults := [fault for fault in self._checks() if fault]:
            raise InputError(*faults)

    def with_alpha(self, alpha: float) -> "Settings":
        return replace(self, alpha_demand=alpha, alpha_capacity=alpha)

    def same_model(self, other: "Settings") -> bool:
        """Whether both describe the same plans at the same costs, however they are searched for."""
        return self == replace(other, method=self.method, time_limit=self.time_limit, gap=self.gap)

    def _checks(self) -> list[str | None]:
        return [
            _check_number("The demand level (alpha)", self.alpha_demand, most=1),
            _check_number("The capacity level (alpha)", self.alpha_capacity, most=1),
            _check_number("The rate", self.rate),
            _check_number("The shortfall price", self.shortfall_price),
            _check_number("The overload price", self.overload_price),
            _check_number("The gap", self.gap, most=1),
            _check_number("The time limit", self.time_limit),
            "The time limit must be above 0." if self.time_limit == 0 else None,
            None if self.max_distance is None else _check_number("The maximum distance", self.max_distance),
            _check_count("The least number of sites", self.min_sites),
            _check_count("The greatest number of sites", self.max_sites),
            _check_choice("The stance", self.stance, STANCES),
            _check_choice("The formulation", self.formulation, FORMULATIONS),
            _check_choice("The method", self.method, METHODS),
            _check_choice("The distance unit", self.distance_unit, DISTANCE_UNITS),
            _check_choice("Cost per unit", self.per_unit, (False, True)),
        ]


def _check_number(label: str, value: object, most: float = LARGEST_NUMBER) -> str | None:
    if isinstance(value, Real) and math.isfinite(value) and 0 <= float(value) <= most:
        return None
    expected = "0 or more" if most == LARGEST_NUMBER else f"from 0 to {most}"
    return f"{label} must be a number, {expected}; it is {value!r}."


def _check_count(label: str, value: object) -> str | None:
    if value is None or (isinstance(value, Integral) and int(value) >= 0):
        return None
    return f"{label} must be a whole number, 0 or more; it is {value!r}."


def _check_choice(label: str, value: object, choices: tuple[object, ...]) -> str | None:
    if value in choices:
        return None
    return f"{label} must be one of {', '.join(map(str, choices))}; it is {value!r}."
