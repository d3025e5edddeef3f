"""Everything that a project file holds."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from model.analysis.findings import Curve, Rules, StressTest
from model.data.problem import Problem
from model.data.settings import Settings
from model.plans.plan import Plan
from model.plans.result import Result


@dataclass(frozen=True, kw_only=True)
class Labels:
    """Words shown beside the figures. They change no plan."""

    title: str = ""
    notes: str = ""
    currency: str = ""
    quantity: str = ""


@dataclass(frozen=True)
class Scenario:
    """A named result. It always has a plan, which carries its own data and settings."""

    name: str
    result: Result


@dataclass(frozen=True)
class Project:
    problem: Problem = field(default_factory=Problem)
    settings: Settings = field(default_factory=Settings)
    labels: Labels = field(default_factory=Labels)
    result: Result | None = None  # of the last solve; edits may since have made it out of date
    what_if: Plan | None = None  # the planner's own changes to that plan; it may break limits
    scenarios: tuple[Scenario, ...] = ()
    what_if_rules: Rules = field(default_factory=Rules)  # what the planner asked for in `what_if`
    previous: Plan | None = None  # the last plan for other data or settings, to say what changed
    curve: Curve | None = None
    stress: StressTest | None = None

    def after_solve(self, result: Result) -> dict[str, Any]:
        """The fields that change when `result` takes the place of the last one."""
        old, new = None if self.result is None else self.result.plan, result.plan
        superseded = old is not None and (new is None or not old.is_for(new.problem, new.settings))
        return {"result": result, "what_if": None, "previous": old if superseded else self.previous}
