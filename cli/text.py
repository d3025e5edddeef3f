"""Results and progress in words."""

from collections.abc import Sequence
from dataclasses import asdict

import numpy as np

from cli.terminal import tell
from model.analysis.findings import Point
from model.files.export.result_sheets import STATUS_WORDS
from model.plans.plan import Plan
from model.plans.result import Result
from model.project import Labels
from model.text.figures import counted, figure, listed

PROGRESS_SECONDS = 2.0


def tell_point(point: Point) -> None:
    tell(f"Level {point.alpha:g}, {point.stance}: {_state(point.result)}")
    Progress().finish(point.result)


class Progress:
    """Tells of a long solve now and then, and of each notice once."""

    def __init__(self) -> None:
        self._told_at, self._notice = 0.0, ""

    def hear(self, result: Result) -> None:
        if result.notice and result.notice != self._notice:
            tell(result.notice)
            self._notice = result.notice
        if result.plan and result.seconds >= self._told_at + PROGRESS_SECONDS:
            tell(f"{figure(result.seconds, 's', 0)}: {_state(result)}")
            self._told_at = result.seconds

    def finish(self, result: Result) -> None:
        self._told_at = result.seconds
        self.hear(result)
        for reason in result.reasons:
            tell(reason.text)


def summary(result: Result, labels: Labels) -> str:
    gap = "" if result.gap is None else f"gap {_gap(result)}, "
    status = f"{STATUS_WORDS[result.status]} ({gap}{figure(round(result.seconds, 2), 's')})."
    if (plan := result.plan) is None:
        return status
    parts = ", ".join(f"{part} {figure(cost)}" for part, cost in asdict(plan.costs).items())
    lines = [
        status,
        f"Total cost {figure(plan.objective, labels.currency)}: {parts}.",
        f"The {plan.settings.stance} plan opens {plan.is_open.sum()} of {counted(len(plan.load), 'site')} "
        "and "
        f"serves {_share(plan)} of the likely demand.",
        "",
    ]
    rows = [["Site", "Load", "Capacity", "Membership", "Customers"]]
    for i in np.flatnonzero(plan.is_open):
        customers = [plan.problem.customers[j].name for j in np.flatnonzero(plan.assignment == i)]
        amounts = (
            figure(amount[i], labels.quantity) for amount in (plan.load, plan.problem.columns.capacity)
        )
        rows.append(
            [plan.problem.sites[i].name, *amounts, f"{plan.capacity_membership[i]:.3f}", listed(customers)]
        )
    return "\n".join(lines + _table(rows))


def curve(points: Sequence[Point], labels: Labels) -> str:
    rows = [["Stance", "Level", "Total cost", "Gap", "Sites", "Served", "Status"]]
    for point in points:
        figures = ["–"] * 4
        if plan := point.result.plan:
            cost = figure(plan.objective, labels.currency)
            figures = [cost, _gap(point.result), str(plan.is_open.sum()), _share(plan)]
        rows.append([point.stance, f"{point.alpha:g}", *figures, point.result.status])
    return "\n".join(_table(rows))


def _state(result: Result) -> str:
    if result.objective is None:
        return f"{STATUS_WORDS[result.status].lower()}."
    return f"cost {figure(result.objective)}, gap {_gap(result)}."


def _gap(result: Result) -> str:
    return "unknown" if result.gap is None else figure(round(100 * result.gap, 6), "%")


def _share(plan: Plan) -> str:
    return figure(np.floor(round(1000 * plan.share_served, 6)) / 10, "%")  # never up to a whole


def _table(rows: Sequence[Sequence[str]]) -> list[str]:
    """Text in the first and last columns, figures between them."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "  ".join([first.ljust(widths[0]), *map(str.rjust, middle, widths[1:]), last])
        for first, *middle, last in rows
    ]
