"""The elastic model: limits and rules may be broken at a price, and the least price is sought."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pulp

from model.analysis.diagnosis.barriers import Barriers
from model.analysis.diagnosis.stretch import SITE_PRICE, Prices, Stretch, best_fit, price_stretches
from model.data.edits import change_rows
from model.plans.evaluation import appraise
from model.plans.plan import Plan
from model.solver.formulations.highs import run_highs
from model.solver.formulations.skeleton import Skeleton
from model.solver.instance import build_instance

MOST_PAIRS = 30_000  # past this, building the model takes longer than a planner will wait


def nearest_plan(
    b: Barriers, stretch: Stretch, deadline: float, should_stop: Callable[[], bool]
) -> Plan | None:
    """A plan with the smallest breaches that could be found in time."""
    prices = price_stretches(b, stretch)
    possible = np.isfinite(prices.pair)
    if not possible.any(axis=0).all():
        return None
    decisions = best_fit(b, prices)
    if possible.sum() <= MOST_PAIRS and not should_stop():
        model = _elastic_model(b, prices)
        start = decisions and model.write(*decisions)
        outcome = run_highs(
            model.lp, model.decisions, deadline=deadline, gap=1e-3, start=start, should_stop=should_stop
        )
        if outcome.infeasible:
            return None
        if outcome.values is not None:
            decisions = model.read(outcome.values)
    return decisions and appraise(b.problem, b.settings, *decisions)


def _elastic_model(b: Barriers, prices: Prices) -> Skeleton:
    sites = len(b.limit)
    ungrouped = change_rows(b.problem, {i: {"one_of": None} for i in range(sites)})
    unruled = replace(
        build_instance(ungrouped, b.settings),
        cost=prices.pair,
        must_open=np.zeros(sites, bool),
        may_open=np.ones(sites, bool),
        min_sites=0,
        max_sites=sites,
    )
    model = Skeleton(unruled)
    penalties = [model.served_by(i, prices.pair[i]) for i in range(sites)]

    def slack(price: float, most: float, kind: str = "Continuous") -> pulp.LpVariable:
        gives = price < np.inf
        variable = model.lp.add_variable(f"slack_{len(penalties)}", 0, most if gives else 0, kind)
        penalties.append(variable * (price if gives else 0))
        return variable

    need = b.need / prices.usual_need
    total = float(need.sum())
    for i, y in enumerate(model.y):
        extra = slack(prices.room * prices.usual_need, total)
        model.lp += model.served_by(i, need) <= min(float(b.limit[i]) / prices.usual_need, total) * y + extra
        model.lp += extra <= total * slack(SITE_PRICE, 1, "Integer")
        if b.closed[i] or b.must[i]:
            model.lp += (y if b.closed[i] else 1 - y) <= slack(prices.status, 1)
    for members in b.problem.groups.values():
        model.lp += pulp.lpSum(model.y[i] for i in members) <= 1 + slack(prices.status, len(members))
    if b.settings.min_sites:
        least = min(b.settings.min_sites, sites + 1)
        model.lp += pulp.lpSum(model.y) + slack(prices.count, least) >= least
    if b.settings.max_sites is not None:
        model.lp += pulp.lpSum(model.y) - slack(prices.count, sites) <= min(b.settings.max_sites, sites)
    model.lp.setObjective(pulp.lpSum(penalties))
    return model
