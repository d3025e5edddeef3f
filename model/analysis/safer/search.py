"""The solver proposes plans with room at the risky sites, moves refine them, and the stress test judges."""

import math
import time
from dataclasses import replace

from model.analysis.findings import Safer
from model.analysis.safer.moves import Mover
from model.analysis.safer.room import Room, usual_rise
from model.analysis.safer.sample import Sample
from model.analysis.solves import Solve, best_start, solve_step
from model.monitor import UNWATCHED, Monitor
from model.plans.evaluation import appraise
from model.plans.plan import Plan
from model.plans.stress import DRAWS, stress_test

MOST_ROUNDS = 6  # of solves, for each way of keeping room
PROPOSAL_GAP = 1e-3  # a proposal needs no close proof
PROPOSAL_SHARE = 0.1  # of the time limit
TRIALS_TO_REACH, TRIALS_TO_BETTER = 6000, 1500  # of moves that might make one proposal safe
STANDARD_ERRORS = 2  # the search aims this far below the risk asked for, to hold on fresh draws too


def safer_plan(
    cheapest: Plan, max_risk: float, correlation: float, *, solve: Solve, monitor: Monitor = UNWATCHED
) -> Safer:
    """Every plan is for the data and settings of `cheapest`. The monitor gets each better finding.

    The whole search shares one time limit.
    """
    test = stress_test(cheapest, correlation=correlation, monitor=monitor.silent())
    finding = Safer(max_risk, test, test)
    if finding.is_reached or monitor.should_stop():
        return replace(finding, finished=test.draws == DRAWS and finding.is_reached)
    monitor.report(finding)
    return _Search(finding, solve, monitor).run()


class _Search:
    def __init__(self, finding: Safer, solve: Solve, monitor: Monitor) -> None:
        self._finding, self._solve, self._monitor = finding, solve, monitor
        self._cheapest, risk = finding.cheapest.plan, finding.max_risk
        self._began = time.perf_counter()
        self._sample = Sample(self._cheapest.problem, finding.cheapest.correlation)
        error = math.sqrt(risk * (1 - risk) * (1 / self._sample.draws + 1 / DRAWS))
        self._aim = max(risk - STANDARD_ERRORS * error, risk / 4)
        self._seen: set[bytes] = set()

    def run(self) -> Safer:
        cheapest = self._cheapest
        self._tighten(Room.as_planned(cheapest), cheapest)
        rise = usual_rise(cheapest, self._sample, self._aim)
        self._tighten(Room.by_spread(cheapest, rise))
        for other in (1, rise / 2, 0):  # at 1 no draw can fail
            if not self._finding.is_reached:
                self._tighten(Room.by_spread(cheapest, other))
        return replace(
            self._finding, finished=not self._should_stop(), seconds=time.perf_counter() - self._began
        )

    def _should_stop(self) -> bool:
        late = time.perf_counter() - self._began > self._cheapest.settings.time_limit
        return late or self._monitor.should_stop()

    def _tighten(self, room: Room, plan: Plan | None = None) -> None:
        """Take room away until a proposal is safe. After a cut that leaves no plan, try half of it."""
        pace, proposals = 1.0, [plan] if plan else []
        for _ in range(MOST_ROUNDS):
            tighter = room if plan is None else room.tightened(plan, self._sample, self._aim, pace)
            if (proposal := self._propose(tighter, plan or self._cheapest)) is not None:
                room, plan, pace = tighter, proposal, 1.0
                if not plan.breaches:
                    proposals.append(plan)
                    if self._sample.risk(plan) <= self._aim:
                        break
                    self._judge(plan)
            elif plan is None:
                break
            else:
                pace /= 2
        for proposal in reversed(proposals):
            self._refine(proposal)

    def _propose(self, room: Room, last: Plan) -> Plan | None:
        """The solver's plan for this room, priced for the planner's own data and settings."""
        if self._should_stop():
            return None
        own, problem = self._cheapest.settings, room.limited()
        settings = replace(
            room.settings, gap=max(own.gap, PROPOSAL_GAP), time_limit=PROPOSAL_SHARE * own.time_limit
        )
        start, watcher = best_start([last], problem, settings), Monitor(should_stop=self._should_stop)
        plan = solve_step(self._solve, problem, settings, start, watcher).plan
        return plan and appraise(self._cheapest.problem, own, plan.assignment, plan.is_open)

    def _refine(self, plan: Plan) -> None:
        if (key := plan.assignment.tobytes() + plan.is_open.tobytes()) in self._seen:
            return
        self._seen.add(key)
        self._judge(plan)
        if self._should_stop():
            return
        mover = Mover(plan, self._sample, self._should_stop)
        mover.make_safer(self._aim, TRIALS_TO_BETTER if self._finding.is_reached else TRIALS_TO_REACH)
        mover.make_cheaper(max(self._aim, mover.risk))
        self._judge(mover.plan)

    def _judge(self, plan: Plan) -> None:
        """Only the stress test's figure counts. The search's own draws say what is worth testing."""
        finding, best = self._finding, self._finding.found
        is_safe = (risk := self._sample.risk(plan)) <= finding.max_risk
        if finding.is_reached and not (is_safe and plan.objective < best.plan.objective):
            return
        if not is_safe and risk >= self._sample.risk(best.plan):
            return
        test = stress_test(plan, correlation=best.correlation, monitor=self._monitor.silent())
        if test.draws < DRAWS:
            return
        passes = test.any_over_tolerance <= finding.max_risk
        if passes or (not finding.is_reached and test.any_over_tolerance < best.any_over_tolerance):
            self._finding = replace(finding, found=test)
            self._monitor.report(self._finding)
