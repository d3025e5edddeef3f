"""Curves: one solve for each level and stance, or for each number of sites."""

from collections.abc import Sequence

from model import solving
from model.analysis.findings import CountPoint, Point, at_level, with_site_count
from model.analysis.solves import Solve, best_start, solve_step
from model.data.problem import Problem
from model.data.settings import Settings
from model.data.validation import require_valid
from model.monitor import UNWATCHED, Monitor
from model.plans.plan import Plan


def sweep(
    problem: Problem,
    settings: Settings,
    alphas: Sequence[float],
    stances: Sequence[str],
    *,
    solve: Solve = solving.solve,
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
        start = best_start((point.result.plan for point in found.values()), problem, level)
        found[stance, alpha] = Point(alpha, stance, solve_step(solve, problem, level, start, monitor))
        monitor.report(found[stance, alpha])
    return [found[stance, alpha] for stance in stances for alpha in alphas if (stance, alpha) in found]


def sweep_site_counts(
    problem: Problem,
    settings: Settings,
    counts: Sequence[int],
    *,
    start: Plan | None = None,
    solve: Solve = solving.solve,
    monitor: Monitor = UNWATCHED,
) -> list[CountPoint]:
    """Like `sweep`, for each exact number of sites. It takes the place of the rules on that number.

    The work goes outwards from `start`, a plan for this problem, or else down from the greatest number.
    """
    require_valid(problem, with_site_count(settings, None))
    middle = max(counts, default=0) if start is None else start.site_count
    found: dict[int, CountPoint] = {}
    plans = [start] if start else []
    for count in sorted(set(counts), key=lambda count: (abs(count - middle), -count)):
        if monitor.should_stop():
            break
        exact = with_site_count(settings, count)
        nearest = sorted(plans, key=lambda plan: abs(plan.site_count - count))[:1]
        result = solve_step(solve, problem, exact, best_start(nearest, problem, exact), monitor)
        if result.status == "unknown" and monitor.should_stop():
            break
        plans += [result.plan] if result.plan else []
        found[count] = CountPoint(count, result)
        monitor.report(found[count])
    return [found[count] for count in counts if count in found]
