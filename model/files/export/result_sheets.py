"""A project's plan, scenarios, curve and stress test as tables. The reader passes over "Result" sheets."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from model.analysis.findings import Infeasible
from model.files.export.sheet import Sheet
from model.plans import pairs
from model.plans.plan import Plan, cost_names
from model.plans.result import Result
from model.project import Project
from model.text.figures import UNLIMITED, with_unit
from model.text.guesses import GUESSES
from model.text.plan import cost_parts
from model.text.status import OUT_OF_DATE, WHAT_IF, out_of_date, proof

RESULT_SHEETS = ("summary", "sites", "customers", "scenarios", "curve", "stress test")


def result_sheets(project: Project) -> Iterator[Sheet]:
    problem, settings = project.problem, project.settings
    plan = project.what_if or (project.result.plan if project.result else None)
    made_for = plan or (project.result if isinstance(project.result, Infeasible) else None)
    fresh = made_for is None or made_for.is_for(problem, settings)
    if plan or project.result:
        yield Sheet("Result summary", ("Item", "Value"), _summary(project, plan, fresh), is_result=True)
    if plan:
        yield _sheet("sites", _site_columns(plan, project), fresh)
        yield _sheet("customers", _customer_columns(plan, project), fresh)
    if scenarios := project.scenarios:
        plans = [scenario.result.plan for scenario in scenarios if scenario.result.plan]
        columns: dict[str, list[Any]] = {
            "Scenario": [scenario.name for scenario in scenarios],
            "Stance": [plan.settings.stance for plan in plans],
            "Demand level": [plan.settings.alpha_demand for plan in plans],
            "Capacity level": [plan.settings.alpha_capacity for plan in plans],
        }
        yield _sheet("scenarios", columns | _result_columns([s.result for s in scenarios], project), True)
    if (curve := project.curve) and curve.points:
        columns = {"Stance": [p.stance for p in curve.points], "Level": [p.alpha for p in curve.points]}
        results = _result_columns([point.result for point in curve.points], project)
        yield _sheet("curve", columns | results, curve.is_for(problem, settings))
    if stress := project.stress:
        opened = np.flatnonzero(stress.plan.is_open)
        columns = {
            "Site": [stress.plan.problem.sites[i].name for i in opened],
            "Over capacity (% of draws)": (100 * stress.over_capacity[opened]).tolist(),
            "Over tolerance (% of draws)": (100 * stress.over_tolerance[opened]).tolist(),
            "Independent draws": [stress.draws] * len(opened),
        }
        is_this_plan = plan is not None and np.array_equal(plan.assignment, stress.plan.assignment)
        yield _sheet("stress test", columns, is_this_plan and stress.plan.is_for(problem, settings))


def _sheet(name: str, columns: Mapping[str, Sequence[Any]], fresh: bool) -> Sheet:
    if not fresh:
        count = len(next(iter(columns.values())))
        columns = {**columns, "Warning": [OUT_OF_DATE] * count}
    return Sheet(f"Result {name}", list(columns), zip(*columns.values(), strict=True), is_result=True)


def _summary(project: Project, plan: Plan | None, fresh: bool) -> Iterator[tuple[str, Any]]:
    result, money = None if project.what_if else project.result, project.labels.currency
    if not fresh:
        yield "Warning", out_of_date("this result was found")
    yield "Status", proof(result) if result else WHAT_IF
    if result:
        yield from (("Reason", reason.text) for reason in result.reasons)
        yield from (("Notice", notice) for notice in [result.notice] if notice)
    yield from ((GUESSES, guess) for guess in project.guesses)
    if plan is None:
        return
    yield from (("Broken limit", breach.text) for breach in plan.breaches)
    yield with_unit("Total cost", money), plan.objective
    yield from ((with_unit(f"{part} cost", money), cost) for part, (cost,) in cost_parts(plan).items())
    if result and result.gap is not None:
        yield with_unit("No plan costs less than", money), result.bound
        yield "Gap (%)", 100 * result.gap
    yield "Open sites", int(plan.is_open.sum())
    yield "Likely demand served (%)", 100 * plan.share_served
    yield "Stance", plan.settings.stance
    yield "Demand level (alpha)", plan.settings.alpha_demand
    yield "Capacity level (alpha)", plan.settings.alpha_capacity


def _site_columns(plan: Plan, project: Project) -> dict[str, list[Any]]:
    columns, unit = plan.problem.columns, project.labels.quantity
    return {
        "Site": [site.name for site in plan.problem.sites],
        "Open": ["yes" if is_open else "no" for is_open in plan.is_open],
        "Customers": np.bincount(plan.assignment, minlength=len(plan.load)).tolist(),
        with_unit("Load", unit): plan.load.tolist(),
        with_unit("Capacity", unit): [UNLIMITED if c == np.inf else c for c in columns.capacity.tolist()],
        with_unit("Tolerance", unit): columns.tolerance.tolist(),
        with_unit("Overload", unit): plan.overload.tolist(),
        "Membership": plan.capacity_membership.tolist(),
        **{
            with_unit(f"{part.capitalize()} cost paid", project.labels.currency): paid.tolist()
            for part, paid in plan.site_costs.items()
            if part in cost_names(plan.problem)
        },
    }


def _customer_columns(plan: Plan, project: Project) -> dict[str, list[Any]]:
    problem, unit = plan.problem, project.labels.quantity
    columns = {
        "Customer": [customer.name for customer in problem.customers],
        "Site": [problem.sites[i].name for i in plan.assignment.tolist()],
        with_unit("Likely demand", unit): problem.columns.likely.tolist(),
        with_unit("Served", unit): plan.served.tolist(),
        with_unit("Shortfall", unit): plan.shortfall.tolist(),
        "Membership": plan.demand_membership.tolist(),
        with_unit("Service cost", project.labels.currency): plan.service_cost.tolist(),
    }
    if problem.has_coordinates or problem.distances is not None:
        distances = pairs.distances(problem, plan.settings, plan.assignment, np.arange(len(plan.assignment)))
        columns[with_unit("Distance", pairs.distance_unit(problem, plan.settings))] = distances.tolist()
    return columns


def _result_columns(results: Sequence[Result], project: Project) -> dict[str, list[Any]]:
    plans = [result.plan for result in results]
    return {
        "Status": [proof(result) for result in results],
        with_unit("Total cost", project.labels.currency): [result.objective for result in results],
        "Gap (%)": [None if result.gap is None else 100 * result.gap for result in results],
        "Likely demand served (%)": [plan and 100 * plan.share_served for plan in plans],
        "Open sites": [plan and int(plan.is_open.sum()) for plan in plans],
        "Which sites": [
            plan and ", ".join(plan.problem.sites[i].name for i in np.flatnonzero(plan.is_open))
            for plan in plans
        ],
    }
