"""What the analyses find. Each finding carries its data, so that an edit shows it to be out of date."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from model.data.problem import Problem
from model.data.settings import Settings
from model.plans.result import Result, today_json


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


def at_level(settings: Settings, alpha: float, stance: str) -> Settings:
    return replace(settings.with_alpha(alpha), stance=stance)
