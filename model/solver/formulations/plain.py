"""Hands a whole PuLP model to HiGHS, and believes only the plans that the evaluator accepts."""

import math

import numpy as np
import pulp

from model.plans.plan import Plan
from model.solver.formulations.compact import compact_model
from model.solver.formulations.highs import run_highs
from model.solver.formulations.paper import paper_model
from model.solver.formulations.skeleton import Skeleton, Units
from model.solver.incumbent import Incumbent
from model.solver.instance import Instance


def build_model(instance: Instance, units: Units) -> Skeleton:
    return (compact_model if instance.settings.formulation == "compact" else paper_model)(instance, units)


def solve_whole_model(part: Instance, incumbent: Incumbent, bound_elsewhere: float, **options: float) -> None:
    """`part` may be a restricted problem. No plan outside it costs less than `bound_elsewhere`."""
    tables = (part.cost, part.columns.fixed_cost, part.columns.closing_cost)
    dearest = max(np.max(costs, where=np.isfinite(costs), initial=0) for costs in tables)
    money = max(part.usual_cost() / 1e4, dearest / 1e10)
    units = Units(_power_of_two(money), _power_of_two(float(part.columns.likely.max()) / 64), eased=True)
    model = build_model(part, units)

    def raise_bound(bound: float) -> None:
        incumbent.raise_bound(min(bound * units.money, bound_elsewhere))

    while not incumbent.should_stop():
        known = incumbent.plan
        outcome = run_highs(
            model.lp,
            model.decisions,
            deadline=incumbent.deadline,
            gap=part.settings.gap * 0.999,  # the evaluator's total may differ in its last digits
            start=None if known is None else model.write(known.assignment, known.is_open),
            should_stop=incumbent.should_stop,
            on_solution=lambda values: incumbent.offer(*model.read(values)),
            on_bound=raise_bound,
            **options,
        )
        plan = None if outcome.values is None else incumbent.offer(*model.read(outcome.values))
        raise_bound(outcome.bound)
        if plan is None or not _cut_off_overfull_sites(model, plan):
            return


def _power_of_two(size: float) -> float:
    """Dividing by a power of two changes no digit."""
    return 2.0 ** round(math.log2(size)) if 0 < size < math.inf else 1.0


def _cut_off_overfull_sites(model: Skeleton, plan: Plan) -> bool:
    """HiGHS lets a load pass its limit by a hair. Forbid each such load, and say if there was one."""
    overfull = [breach.sites[0] for breach in plan.breaches if breach.kind == "capacity"]
    for i in overfull:
        together = [model.x[i][j] for j in np.flatnonzero(plan.assignment == i).tolist()]
        model.lp += pulp.lpSum(together) <= len(together) - 1
    return bool(overfull)
