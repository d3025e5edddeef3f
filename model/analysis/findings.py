"""What the analyses find. Each finding carries its data, so that an edit shows it to be out of date."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from model.data.problem import Problem
from model.data.settings import Settings
from model.plans.plan import Plan
from model.plans.result import SMALLEST_GAP, Result, today_json
from model.plans.stress import StressTest


@dataclass(frozen=True, kw_only=True)
class Infeasible(Result):
    """A result whose reasons and cures hold only for this problem and these settings."""

    status: str = "infeasible"
    problem: Problem
    settings: Settings

    def is_for(self, problem: Problem, settings: Settings) -> bool:
        return self.settings.same_model(settings) and self.problem == problem

    def to_json(self) -> dict[str, Any]:
        return super().to_json() | today_json(self.problem, self.settings)


@dataclass(frozen=True)
class Rules:
    """Rules to lay on a problem, by name."""

    pins: Mapping[str, str] = field(default_factory=dict)  # customer → site
    statuses: Mapping[str, str] = field(default_factory=dict)  # site → must or closed


@dataclass(frozen=True)
class Point:
    """The result with both levels at `alpha`."""

    alpha: float
    stance: str
    result: Result

    def to_json(self) -> dict[str, Any]:
        return {"alpha": self.alpha, "stance": self.stance} | self.result.to_json()


@dataclass(frozen=True)
class Curve:
    problem: Problem
    settings: Settings
    points: tuple[Point, ...] = ()

    def is_for(self, problem: Problem, settings: Settings) -> bool:
        """The curve covers every level and stance, so choosing another leaves it up to date."""
        same_model = at_level(self.settings, 1, "cautious").same_model(at_level(settings, 1, "cautious"))
        return same_model and self.problem == problem


@dataclass(frozen=True)
class CountPoint:
    """The result with exactly this number of sites."""

    site_count: int
    result: Result

    def to_json(self) -> dict[str, Any]:
        return {"site_count": self.site_count} | self.result.to_json()


@dataclass(frozen=True)
class CountCurve:
    problem: Problem
    settings: Settings
    points: tuple[CountPoint, ...] = ()  # fewest sites first
    untried: int = 0  # how many more numbers were asked for, before a stop

    def with_points(self, *added: CountPoint) -> "CountCurve":
        points = {each.site_count: each for each in (*self.points, *added)}
        return replace(self, points=tuple(points[count] for count in sorted(points)))

    @property
    def cheapest(self) -> CountPoint | None:
        planned = (point for point in self.points if point.result.plan is not None)
        return min(planned, key=lambda point: point.result.objective or 0, default=None)

    def point_of(self, plan: Plan | None) -> CountPoint | None:
        """The point that has this plan's number of sites and its cost."""
        if plan is None or not self.is_for(plan.problem, plan.settings):
            return None
        near = plan.objective * max(plan.settings.gap, SMALLEST_GAP)
        own = (p for p in self.points if p.result.plan is not None and p.site_count == plan.site_count)
        return next((p for p in own if abs((p.result.objective or 0) - plan.objective) <= near), None)

    def is_for(self, problem: Problem, settings: Settings) -> bool:
        """The curve covers every number, so a rule on that leaves it up to date."""
        same_model = with_site_count(self.settings, None).same_model(with_site_count(settings, None))
        return same_model and self.problem == problem


@dataclass(frozen=True)
class Flip:
    """The best plan found with one site's state reversed."""

    site: int
    status: str  # as a result's
    cost: float | None = None
    bound: float | None = None
    others: tuple[int, ...] = ()  # the sites whose state it also reverses

    @property
    def is_settled(self) -> bool:
        return self.status in ("optimal", "infeasible")


@dataclass(frozen=True)
class BreakEven:
    """A fixed cost at which a site's state flips. Below 0, the site would have to be paid for opening."""

    value: float  # between the plans found
    least: float  # that the bounds allow
    most: float


@dataclass(frozen=True)
class Worth:
    cheapest: Result  # it has a plan
    flips: tuple[Flip, ...] = ()  # in the order found; a stop leaves some sites out

    @property
    def plan(self) -> Plan:
        assert self.cheapest.plan is not None
        return self.cheapest.plan

    @property
    def is_complete(self) -> bool:
        return sum(flip.is_settled for flip in self.flips) == len(self.plan.is_open)

    def is_for(self, problem: Problem, settings: Settings) -> bool:
        return self.plan.is_for(problem, settings)

    def break_even(self, flip: Flip) -> BreakEven | None:
        if flip.cost is None:
            return None
        cost, bound = self.plan.objective, self.cheapest.bound or 0
        margins = [flip.cost - cost, max(flip.bound or 0, bound) - cost, flip.cost - bound]
        fixed, way = (
            self.plan.problem.columns.fixed_cost[flip.site],
            1 if self.plan.is_open[flip.site] else -1,
        )
        noise = 2 * SMALLEST_GAP * max(cost, flip.cost)
        value, *ends = (float(at) if abs(at := fixed + way * margin) > noise else 0.0 for margin in margins)
        return BreakEven(value, *([value] * 2 if abs(ends[0] - ends[1]) <= noise else sorted(ends)))

    def to_json(self) -> list[dict[str, Any]]:
        flips, rows = {flip.site: flip for flip in self.flips}, []
        for i, site in enumerate(self.plan.problem.sites):
            even = self.break_even(flip := flips.get(i, Flip(i, "unknown")))
            unproven = flip.status == "optimal" and self.cheapest.status != "optimal"
            rows.append(
                {
                    "name": site.name,
                    "open": bool(self.plan.is_open[i]),
                    "break_even": even and even.value,
                    "flipped": flip.cost,
                    "status": "feasible" if unproven else flip.status,
                    "break_even_range": even and [even.least, even.most],
                }
            )
        return rows


@dataclass(frozen=True)
class Safer:
    """The search for the cheapest plan whose risk is at most `max_risk`. It proves nothing."""

    max_risk: float
    cheapest: StressTest  # of the plan that it began with
    found: StressTest  # of the cheapest plan found under that risk or, failing that, of the safest
    finished: bool = False  # neither the planner nor the clock stopped it
    seconds: float = 0.0

    @property
    def is_reached(self) -> bool:
        return self.found.any_over_tolerance <= self.max_risk

    @property
    def is_another_plan(self) -> bool:
        return self.found.any_over_tolerance < self.cheapest.any_over_tolerance

    def is_for(self, problem: Problem, settings: Settings) -> bool:
        return self.found.correlation == settings.correlation and self.found.plan.is_for(problem, settings)


def with_site_count(settings: Settings, count: int | None) -> Settings:
    return replace(settings, min_sites=count, max_sites=count)


def at_level(settings: Settings, alpha: float, stance: str) -> Settings:
    return replace(settings.with_alpha(alpha), stance=stance)
