"""What the planner asks of a plan, and how long the solver may look for it."""

from dataclasses import dataclass, replace
from functools import partial
from numbers import Integral, Real
from typing import Any

from model.data.schema import LARGEST_NUMBER, Field, Group, Kind, Unit, declare, fields_of
from model.errors import InputError

_rule = partial(declare, group=Group.RULES, placeholder="no limit")
_search = partial(declare, group=Group.SOLVER, changes_plans=False)


@dataclass(frozen=True, kw_only=True)
class Settings:
    """Always valid: a bad value raises `InputError`."""

    alpha_demand: float = declare(
        "Demand level",
        "How close to the likely demand the plan must stay, from 0 to 1.\nAt 1 it plans for exactly the "
        "likely demand. At 0, an optimistic plan may go down to the low demand, and a cautious one must "
        "hold the high demand.",
        default=0.85,
        symbol="α",
        most=1,
    )
    alpha_capacity: float = declare(
        "Capacity level",
        "How strictly capacities hold, from 0 to 1.\nAt 1 no site passes its capacity. At 0.85 it may use "
        "15 % of its tolerance, and at 0 all of it.",
        default=0.85,
        symbol="α",
        most=1,
    )
    stance: str = declare(
        "Stance",
        "Whether the plan may count on less than the likely demand, or leaves room for more.",
        default="optimistic",
        choices={"optimistic": "Optimistic", "cautious": "Cautious"},
    )
    rate: float = declare(
        "Rate",
        "Without a cost table, a service cost is the distance × this rate.",
        default=1.0,
        applies_to=lambda problem: problem.costs is None,
    )
    per_unit: bool = declare(
        "Service costs",
        "Per unit, each service cost is multiplied by the customer’s likely demand.",
        default=False,
        choices={False: "Per trip", True: "Per unit of demand"},
        group=Group.COSTS,
    )
    distance_unit: str = declare(
        "Distance unit",
        "Between latitudes and longitudes. The rate and the maximum distance use it too.",
        default="km",
        choices={"km": "km", "mi": "miles"},
        group=Group.PLACES,
        applies_to=lambda problem: problem.geographic and problem.distances is None,
    )
    shortfall_price: float = declare(
        "Shortfall price",
        "The cost of each unit of likely demand that is not served.",
        default=1.0,
        unit=Unit.MONEY_PER_UNIT,
        group=Group.COSTS,
    )
    overload_price: float = declare(
        "Overload price",
        "The cost of each unit that a site handles above its capacity.",
        default=1.0,
        unit=Unit.MONEY_PER_UNIT,
        group=Group.COSTS,
    )
    max_distance: float | None = _rule(
        "Maximum distance", "No customer may be further than this from its site.", unit=Unit.DISTANCE
    )
    min_sites: int | None = _rule("Least number of sites", "Open at least this many.", kind=Kind.COUNT)
    max_sites: int | None = _rule("Greatest number of sites", "Open at most this many.", kind=Kind.COUNT)
    formulation: str = declare(
        "Formulation",
        "Compact is exact and fast. The others are equations (28)–(42) of the paper, for study.",
        default="compact",
        choices={
            "compact": "Compact",
            "paper": "The paper’s equations",
            "paper-as-printed": "The paper as printed",
        },
        group=Group.SOLVER,
    )
    method: str = _search(
        "Method",
        "Both find the same least cost. The plain model goes to HiGHS whole, as the paper’s always do.",
        default="search",
        choices={"search": "Tuned search (fastest)", "plain": "Plain model (reference)"},
    )
    time_limit: float = _search(
        "Time limit",
        "After this many seconds the solver stops and keeps its best plan.",
        default=60.0,
        unit=Unit.SECONDS,
        positive=True,
    )
    gap: float = _search(
        "Gap",
        "A plan counts as proven when no other can be cheaper by more than this share.",
        default=1e-4,
        unit=Unit.SHARE,
        most=1,
    )
    correlation: float = declare(
        "Correlation",
        "How far demands rise and fall together in the stress test, from 0 to 1.\nAt 0 each varies on its "
        "own. At 1 all are high, or low, at once. It changes the risk, never the cheapest plan.",
        default=0.0,
        most=1,
        changes_plans=False,
        applies_to=lambda problem: not problem.has_exact_demands,
    )
    detour: float = declare(
        "Detour factor",
        "Straight lines are multiplied by this, for a rough road distance. 1.15 to 1.3 is usual.\nIt counts "
        "for costs, rules and figures alike, but never for a table of road distances.",
        default=1.0,
        least=1,
        group=Group.PLACES,
        applies_to=lambda problem: (
            problem.distances is None and (problem.costs is None or problem.has_coordinates)
        ),
    )

    def __post_init__(self) -> None:
        values = ((field, getattr(self, name)) for name, field in SETTING_FIELDS.items())
        if faults := [
            f"The {field.noun} must be {expected}; it is {value!r}."
            for field, value in values
            if (expected := _expected_instead(field, value))
        ]:
            raise InputError(*faults)

    def with_alpha(self, alpha: float) -> "Settings":
        return replace(self, alpha_demand=alpha, alpha_capacity=alpha)

    def same_model(self, other: "Settings") -> bool:
        """Whether both describe the same plans at the same costs, however they are searched for."""
        return all(
            getattr(self, name) == getattr(other, name)
            for name, field in SETTING_FIELDS.items()
            if field.changes_plans
        )


SETTING_FIELDS = fields_of(Settings)
STANCES = tuple(SETTING_FIELDS["stance"].choices)


def _expected_instead(field: Field, value: Any) -> str | None:
    """What the value should be, unless it is that."""
    if value is None and field.default is None:
        return None
    if field.choices:
        return None if value in tuple(field.choices) else f"one of {', '.join(map(str, field.choices))}"
    kind, noun = (Integral, "a whole number") if field.kind is Kind.COUNT else (Real, "a number")
    if issubclass(type(value), kind) and field.least <= value <= field.most:
        return "above 0" if field.positive and value == 0 else None
    bounded = field.most < LARGEST_NUMBER
    return f"{noun}, " + (f"from {field.least} to {field.most}" if bounded else f"{field.least} or more")
