"""The trade-off curve: one solve for each level and stance."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from model import solving
from model.analysis.findings import Point, at_level
from model.data.problem import Problem
from model.data.settings import Settings
from model.data.validation import require_valid
from model.monitor import UNWATCHED, Monitor
from model.plans.evaluation import appraise
from model.plans.plan import Plan
from model.plans.result import Result


def sweep(
    problem: Problem,
    settings: Settings,
    alphas: Sequence[float],
    stances: Sequence[str],
    *,
    solve: Callable[..., Result] = solving.solve,
    monitor: Monitor = UNWATCHED,
) -> list[Point]:
    """The points by stance and level, in the order given. The monitor gets each `Point` as it is found.

    Each point has the whole time limit; pass a `Worker`'s `solve` to enforce it. A stop leaves out the
    points that were not begun.
    """
    require_valid(problem, settings)
    levels = {(stance, alpha): at_level(settings, alpha, stance) for stance in stances for alpha in alphas}
    found: dict[tuple[str, float], Point] = {}
    # Tightest first: an optimistic plan holds at every lower level, so it is a sound start there.
    for stance, alpha in sorted(levels, key=lambda level: (stances.index(level[0]), -level[1])):
        if monitor.should_stop():
            break
        level = levels[stance, alpha]
        start = _best_start((point.result.plan for point in found.values()), level)
        found[stance, alpha] = Point(alpha, stance, _solve_level(solve, problem, level, start, monitor))
        monitor.report(found[stance, alpha])
    return [found[stance, alpha] for stance in stances for alpha in alphas if (stance, alpha) in found]


def _best_start(plans: Iterable[Plan | None], settings: Settings) -> Plan | None:
    """The cheapest of the plans that hold at these settings, else the one that breaks the fewest limits."""
    repriced = [appraise(plan.problem, settings, plan.assignment, plan.is_open) for plan in plans if plan]
    return min(repriced, key=lambda plan: (len(plan.breaches), plan.objective), default=None)


def _solve_level(
    solve: Callable[..., Result], problem: Problem, settings: Settings, start: Plan | None, monitor: Monitor
) -> Result:
    """Stops at the first reasons for infeasibility: the search for cures is slow, and the curve is one."""
    refusals: list[Result] = []

    def watch(result: Result) -> None:
        if result.reasons:
            refusals.append(result)

    watcher = Monitor(watch, lambda: bool(refusals) or monitor.should_stop())
    result = solve(problem, settings, start=start, monitor=watcher)
    if refusals:
        return refusals[0]
    if result.status == "unknown" and start is not None and not start.breaches:
        return replace(Result.judged(start, result.bound, result.seconds), notice=result.notice)
    return result
