"""Lays out results and progress for a terminal. The words are those of `model.text`."""

from collections.abc import Sequence

import numpy as np

from cli.terminal import tell
from model.analysis.findings import Point
from model.data.labels import Labels
from model.plans.result import Result
from model.project import Project
from model.text import plan as about_plan
from model.text.figures import duration, figure, gap_text, listed, membership, percent
from model.text.guesses import MAY_BE_THE_CAUSE
from model.text.risk import fragility, risk_of
from model.text.status import point_summary, progress, result_status
from model.text.units import money, quantity

PROGRESS_SECONDS = 2.0


class Progress:
    """Tells of a long solve now and then, and of each notice once."""

    def __init__(self, labels: Labels) -> None:
        self._labels, self._told_at, self._notice = labels, 0.0, ""

    def hear(self, result: Result) -> None:
        if result.notice and result.notice != self._notice:
            tell(result.notice)
            self._notice = result.notice
        if result.plan and result.seconds >= self._told_at + PROGRESS_SECONDS:
            tell(f"{figure(result.seconds, 's', 0)}: {progress(result, self._labels)}.")
            self._told_at = result.seconds

    def finish(self, result: Result, told_reasons: int = 0) -> None:
        self._told_at = result.seconds
        self.hear(result)
        for reason in result.reasons[told_reasons:]:
            tell(reason.text)


def tell_point(point: Point, labels: Labels) -> None:
    tell(point_summary(point, labels))
    Progress(labels).finish(point.result, told_reasons=1)


def tell_warnings(project: Project, result: Result) -> None:
    if result.status == "infeasible" and project.guesses:
        tell("\n".join([MAY_BE_THE_CAUSE, *project.guesses]))
    if (plan := result.plan) is None:
        return
    if warning := about_plan.cheap_stretching(plan, project.labels):
        tell(f"{warning} Set --shortfall-price and --overload-price, or serve all with --alpha-demand 1.")
    if warning := fragility(risk_of(project, plan)):
        tell(warning)


def summary(result: Result, labels: Labels) -> str:
    status = f"{result_status(result, labels).text} ({duration(result.seconds)})"
    if (plan := result.plan) is None:
        return status
    lines = [
        status,
        about_plan.total_cost(plan, labels),
        about_plan.decision(plan, most_names=6),
        about_plan.demand_served(plan, labels),
        "",
    ]
    rows = [["Site", "Load", "Capacity", "Membership", "Customers"]]
    for i in np.flatnonzero(plan.is_open):
        customers = [plan.problem.customers[j].name for j in np.flatnonzero(plan.assignment == i)]
        amounts = (quantity(amount[i], labels) for amount in (plan.load, plan.problem.columns.capacity))
        met = membership(plan.capacity_membership[i], padded=True)
        rows.append([plan.problem.sites[i].name, *amounts, met, listed(customers)])
    return "\n".join(lines + table(rows))


def curve(points: Sequence[Point], labels: Labels) -> str:
    rows = [["Stance", "Level", "Total cost", "Gap", "Sites", "Served", "Status"]]
    for point in points:
        figures = ["–"] * 4
        if plan := point.result.plan:
            gap = "–" if point.result.gap is None else gap_text(point.result.gap)
            figures = [
                money(plan.objective, labels),
                gap,
                str(plan.is_open.sum()),
                percent(plan.share_served),
            ]
        rows.append([point.stance, f"{point.alpha:g}", *figures, point.result.status])
    return "\n".join(table(rows))


def table(rows: Sequence[Sequence[str]]) -> list[str]:
    """Text in the first and last columns, figures between them."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "  ".join([first.ljust(widths[0]), *map(str.rjust, middle, widths[1:]), last])
        for first, *middle, last in rows
    ]
