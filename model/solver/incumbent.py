"""Keeps the best checked plan and the best bound of one solve, and tells the monitor of them."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from model.arrays import Bools, Ints
from model.data.problem import Problem
from model.data.settings import Settings
from model.monitor import Monitor
from model.plans.evaluation import appraise
from model.plans.plan import Plan
from model.plans.result import Result

BOUND_NEWS_SECONDS = 0.25


class Incumbent:
    def __init__(self, problem: Problem, settings: Settings, monitor: Monitor) -> None:
        self.plan: Plan | None = None
        self.bound = -math.inf  # inf once it is proven that there is no plan
        self._problem, self._settings, self._monitor = problem, settings, monitor
        self._started = self._last_news = time.perf_counter()
        self.deadline = self._started + settings.time_limit

    @property
    def cost(self) -> float:
        return math.inf if self.plan is None else self.plan.objective

    def should_stop(self) -> bool:
        return time.perf_counter() >= self.deadline or self._monitor.should_stop()

    @contextmanager
    def stopping_when(self, condition: Callable[[], bool]) -> Iterator[None]:
        monitor = self._monitor
        self._monitor = Monitor(monitor.report, lambda: monitor.should_stop() or condition())
        try:
            yield
        finally:
            self._monitor = monitor

    def rival(self, should_stop: Callable[[], bool]) -> "Incumbent":
        """A silent copy with the same plan and deadline, for work whose findings may go unused."""
        rival = Incumbent(self._problem, self._settings, Monitor(should_stop=should_stop))
        rival.plan, rival.deadline = self.plan, self.deadline
        return rival

    def offer(self, assignment: Ints, is_open: Bools) -> Plan:
        """Check a solver's answer, and keep it if it holds and is the best so far."""
        plan = appraise(self._problem, self._settings, assignment, is_open)
        if not plan.breaches and plan.objective < self.cost:
            self.plan = plan
            self._report()
        return plan

    def raise_bound(self, bound: float) -> None:
        if bound > self.bound:
            self.bound = bound
            if time.perf_counter() - self._last_news > BOUND_NEWS_SECONDS:
                self._report()

    def result(self) -> Result:
        seconds = time.perf_counter() - self._started
        if self.bound == math.inf and self.plan is None:
            return Result("infeasible", seconds=seconds)
        # A checked plan that is cheaper than the bound refutes it.
        sound = -math.inf < self.bound <= self.cost * (1 + 1e-6)
        return Result.judged(self.plan, max(self.bound, 0.0) if sound else None, seconds)

    def _report(self) -> None:
        self._last_news = time.perf_counter()
        self._monitor.report(self.result())
