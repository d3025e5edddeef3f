"""What the window and the report say about a plan, in the planner's words."""

import math
from dataclasses import dataclass

import numpy as np

from gui.widgets import formats
from gui.widgets.formats import WHOLE, membership, shortened
from model.analysis.findings import Infeasible
from model.data.problem import Problem
from model.data.settings import Settings
from model.plans.pairs import distance_unit
from model.plans.plan import Plan
from model.plans.result import SMALLEST_GAP, Result
from model.project import Labels, Project
from model.text.figures import counted, figure, listed

EXACT_DEMANDS = "No demand has a low or high figure, so the stance changes nothing."
MEMBERSHIP_MEANING = (
    "A membership says how well a demand or a capacity is respected: 1 is in full, and 0 is at the low "
    "demand or at the end of the tolerance."
)


@dataclass(frozen=True)
class Status:
    kind: str  # info, good, warning or bad
    text: str


def status_of(project: Project, result: Result | None, plan: Plan | None, solving: bool = False) -> Status:
    """How far the shown plan can be trusted."""
    if solving and plan is not None and not plan.is_for(project.problem, project.settings):
        return Status("warning", "Still searching, without your latest edits. Solve again for those.")
    if solving:
        found = "No plan yet." if plan is None else "This is the best plan so far."
        return Status("info", f"Still searching. {found}")
    notice = f" {result.notice}" if result is not None and result.notice else ""
    if plan is None:
        status = _without_plan(project, result)
    elif not plan.is_for(project.problem, project.settings):
        what = "what-if" if plan is project.what_if else "plan"
        text = f"Out of date: the data or settings have changed since this {what} was made. Solve again."
        status = Status("warning", text)
    elif result is None or plan is project.what_if:
        broken = " It breaks a limit or rule." if plan.breaches else ""
        status = Status("bad" if broken else "info", f"What-if: changed by hand, not optimised.{broken}")
    else:
        status = _proof(result, plan, project.labels)
    return Status("warning" if notice and status.kind == "good" else status.kind, status.text + notice)


def decision(plan: Plan, most_names: int) -> str:
    sites, customers = plan.problem.shape
    names = [shortened(plan.problem.sites[i].name) for i in np.flatnonzero(plan.is_open)]
    count = counted(sites, "site") if len(names) == sites else f"{len(names)} of {counted(sites, 'site')}"
    text = f"To serve {counted(customers, 'customer')}, open {count}: {listed(names, most_names)}"
    return text if text.endswith("…") else f"{text}."


def demand_served(plan: Plan, labels: Labels) -> str:
    meaning = EXACT_DEMANDS if has_exact_demands(plan.problem) else _stance_meaning(plan.settings)
    return f"{_share_served(plan, labels)} {meaning}"


def has_exact_demands(problem: Problem) -> bool:
    return bool(problem.customers) and bool((problem.columns.low == problem.columns.high).all())


def _share_served(plan: Plan, labels: Labels) -> str:
    likely = formats.quantity(plan.problem.columns.likely.sum(), labels)
    short = int(np.count_nonzero(plan.shortfall > 0))
    if not short:
        return f"The plan serves all of the likely demand ({likely})."
    return (
        f"The plan serves {formats.percent(plan.share_served)} of the likely demand ({likely}), "
        f"with a shortfall of {formats.quantity(plan.shortfall.sum(), labels)} "
        f"at {counted(short, 'customer')}."
    )


def _stance_meaning(settings: Settings) -> str:
    if settings.stance == "optimistic":
        return "It is optimistic: it may plan for less than the likely demand, and never plans for more."
    return (
        "It is cautious: nobody is served short, and each site must have room for demands that rise "
        f"{formats.percent(1 - settings.alpha_demand)} of the way from likely to high."
    )


def weakest_membership(plan: Plan) -> str:
    demand, capacity = plan.demand_membership.min(), plan.capacity_membership.min()
    if min(demand, capacity) > WHOLE:
        return "Every demand and capacity has membership 1: it is met in full."
    levels = dict.fromkeys(map(membership, (plan.settings.alpha_demand, plan.settings.alpha_capacity)))
    asked = f"the least allowed {'is' if len(levels) == 1 else 'are'} {' and '.join(levels)}"
    overloaded = int(np.count_nonzero(plan.capacity_membership <= WHOLE))
    above = f"{counted(overloaded, 'site')} {'works' if overloaded == 1 else 'work'} above capacity. "
    return (
        f"{above if overloaded else ''}The lowest membership, where 1 means met in full, is "
        f"{membership(demand)} for a demand and {membership(capacity)} for a capacity; {asked}."
    )


def rules_in_force(problem: Problem, settings: Settings, most_names: int) -> list[str]:
    rules = []
    for status, words in (("must", "Must open"), ("closed", "Must stay closed")):
        if names := [shortened(site.name) for site in problem.sites if site.status == status]:
            rules.append(f"{words}: {listed(names, most_names)}.")
    if pins := [f"{shortened(c.name)} to {shortened(c.site)}" for c in problem.customers if c.site]:
        rules.append(f"Pinned: {listed(pins, most_names)}.")
    if pairs := [f"{shortened(c)} from {shortened(s)}" for s, c in sorted(problem.forbidden)]:
        rules.append(f"Forbidden: {listed(pairs, most_names)}.")
    for table, noun in ((problem.costs, "cost"), (problem.distances, "distance")):
        if table is not None and (blanks := int(np.isnan(table.values).sum())):
            rules.append(f"The {noun} table leaves {counted(blanks, 'pair')} blank.")
    if settings.max_distance is not None:
        reach = figure(settings.max_distance, distance_unit(problem, settings))
        rules.append(f"No customer may be further than {reach} from its site.")
    for count, words in ((settings.min_sites, "at least"), (settings.max_sites, "at most")):
        if count is not None:
            rules.append(f"Open {words} {counted(count, 'site')}.")
    return rules


def gap_text(gap: float) -> str:
    """Rounded up, to stay true."""
    step = 10.0 ** min(math.floor(math.log10(max(100 * gap, SMALLEST_GAP))) - 1, 0)
    return figure(math.ceil(round(100 * gap / step, 6)) * step, "%")


def _without_plan(project: Project, result: Result | None) -> Status:
    if result is None:
        return Status("info", "No plan yet.")
    if isinstance(result, Infeasible) and not result.is_for(project.problem, project.settings):
        return Status("warning", "Out of date: no plan was possible before the last changes. Solve again.")
    if result.status == "infeasible":
        return Status("bad", "No plan is possible with this data and these settings.")
    return Status("warning", "Stopped before any plan was found. One may still exist: allow more time.")


def _proof(result: Result, plan: Plan, labels: Labels) -> Status:
    if result.gap is None:
        return Status("warning", "Not proven best. The plan keeps every limit, but a cheaper one may exist.")
    if result.status == "optimal" and result.gap <= SMALLEST_GAP:
        return Status("good", "Proven best: no plan costs less.")
    saving = f"{gap_text(result.gap)} (about {formats.money(result.gap * plan.objective, labels)})"
    if result.status == "optimal":
        return Status("good", f"Proven best within the gap: no plan can save more than {saving}.")
    return Status(
        "warning", f"Stopped early. The plan keeps every limit, but another may save up to {saving}."
    )
