"""Looks for the smallest changes that give a plan. None is offered until the solver has found that plan."""

import time
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from model.analysis.diagnosis.barriers import Barriers
from model.analysis.diagnosis.checks import find_causes
from model.analysis.diagnosis.elastic import nearest_plan
from model.analysis.diagnosis.phrases import round_up
from model.analysis.diagnosis.repair import cure_label, repair, setting_steps
from model.analysis.diagnosis.stretch import Stretch
from model.data.problem import Problem
from model.data.settings import Settings
from model.monitor import Monitor
from model.plans.plan import Plan
from model.plans.result import Cure
from model.solver.engine import optimise

LEVEL_STEPS = 1000
MOST_UNDECIDED = 3  # trials that run out of time, after which the best value so far will do
# A perfect packing can exist and still be too hard to find again, so spare room is added until it is found.
HEADROOMS = (0.0, 0.002, 0.01, 0.05, 0.25)


class CureSearch:
    def __init__(self, barriers: Barriers, should_stop: Callable[[], bool]) -> None:
        self._barriers, self._problem, self._settings = barriers, barriers.problem, barriers.settings
        self._should_stop = should_stop
        # Many trials share the time limit, and one that is left undecided only makes a cure less tight.
        self._trial_seconds = max(self._settings.time_limit / 30, barriers.blank.size / 2e5, 1.0)
        self._undecided = 0
        self.nearest: Plan | None = None  # the latest plan that comes close

    def cures(self) -> Iterator[Cure]:
        """Changes of one kind, settings first; failing those, one of several kinds."""
        found = False
        for search in (
            self._levels,
            self._stance,
            self._distance,
            self._greatest_number,
            self._least_number,
            lambda: self._stretched(Stretch.ROW_RULES) if self._has_row_rules() else None,
            lambda: self._stretched(Stretch.CAPACITY),
        ):
            if not self._should_stop() and (cure := search()):
                found = True
                yield cure
        if not (found or self._should_stop()) and (cure := self._stretched(Stretch.ALL)):
            yield cure

    def _levels(self) -> Cure | None:
        old, columns = self._settings, self._problem.columns
        cautious = old.stance == "cautious"
        demand_gives = (columns.likely != (columns.high if cautious else columns.low)).any()
        capacity_gives = columns.tolerance.any()

        def loosened(step: int) -> Settings:
            if cautious:  # a higher demand level leaves less high demand to guard against
                demand = min(round(old.alpha_demand + step / LEVEL_STEPS, 3), 1.0)
                capacity = max(round(old.alpha_capacity - step / LEVEL_STEPS, 3), 0.0)
                demand = demand if demand_gives else old.alpha_demand
                capacity = capacity if capacity_gives else old.alpha_capacity
            else:
                level = (LEVEL_STEPS - step) / LEVEL_STEPS
                demand, capacity = min(level, old.alpha_demand), min(level, old.alpha_capacity)
            return replace(old, alpha_demand=demand, alpha_capacity=capacity)

        if not (demand_gives or capacity_gives):
            return None
        highest = max(old.alpha_demand, old.alpha_capacity)
        steps = [
            k for k in range(1, LEVEL_STEPS + 1) if cautious or (LEVEL_STEPS - k) / LEVEL_STEPS < highest
        ]
        cure = self._first_with_plan(steps, loosened)
        if cure is None or self._undecided:
            return cure
        return replace(cure, label=f"{cure.label} (the {'nearest' if cautious else 'highest'} with a plan)")

    def _stance(self) -> Cure | None:
        return self._setting("stance", ["optimistic"] if self._settings.stance == "cautious" else [])

    def _distance(self) -> Cure | None:
        b = self._barriers
        if not b.too_far.any():
            return None
        beyond = b.distances_to(np.arange(len(b.need)))[b.too_far & b.permitted & ~b.too_small]
        limits = np.unique(round_up(beyond)).tolist()
        return self._setting("max_distance", [None if limit == np.inf else limit for limit in limits])

    def _greatest_number(self) -> Cure | None:
        most = self._settings.max_sites
        return (
            None
            if most is None
            else self._setting("max_sites", range(most + 1, len(self._problem.sites) + 1))
        )

    def _least_number(self) -> Cure | None:
        possible = len(self._barriers.roomiest_sites())
        return self._setting("min_sites", [possible] if (self._settings.min_sites or 0) > possible else [])

    def _has_row_rules(self) -> bool:
        b = self._barriers
        return bool(b.closed.any() or len(b.needed) or self._problem.forbidden or self._problem.groups)

    def _stretched(self, stretch: Stretch) -> Cure | None:
        deadline = time.perf_counter() + self._trial_seconds
        plan = nearest_plan(self._barriers, stretch, deadline, self._should_stop)
        if plan is None or not plan.breaches:
            return None
        self.nearest = plan
        overfull = any(breach.kind == "capacity" for breach in plan.breaches)
        cures = (repair(plan, headroom) for headroom in (HEADROOMS if overfull else [0.0]))
        return next((cure for cure in cures if self._has_plan(cure.problem, cure.settings)), None)

    def _setting(self, name: str, values: Sequence[Any]) -> Cure | None:
        return self._first_with_plan(values, lambda value: replace(self._settings, **{name: value}))

    def _first_with_plan(self, values: Sequence[Any], variant: Callable[[Any], Settings]) -> Cure | None:
        """Each value allows all that those before it do, so bisect: by the quick checks, then by solving."""
        self._undecided = 0

        def passes(value: Any) -> bool:
            return not self._should_stop() and not find_causes(self._problem, variant(value))

        def has_plan(value: Any) -> bool:
            return self._undecided < MOST_UNDECIDED and self._has_plan(self._problem, variant(value))

        if not (values and passes(values[-1])):
            return None
        first, last = bisect_left(values, True, hi=len(values) - 1, key=passes), len(values) - 1
        if not has_plan(values[first]):
            if first == last or not has_plan(values[last]):
                return None
            first = bisect_left(values, True, first + 1, last, key=has_plan)
        settings = variant(values[first])
        label = cure_label(list(setting_steps(self._problem, self._settings, settings)))
        return Cure(label, self._problem, settings)

    def _has_plan(self, problem: Problem, settings: Settings) -> bool:
        status = "unknown"
        if not self._should_stop():
            trial = replace(
                settings, gap=1, formulation="compact", method="search", time_limit=self._trial_seconds
            )
            status = optimise(problem, trial, monitor=Monitor(should_stop=self._should_stop)).status
        self._undecided += status == "unknown"
        return status in ("optimal", "feasible")
