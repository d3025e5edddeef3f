"""Sets rules on a problem. A new rule lifts the older ones that would clash with it."""

from collections.abc import Collection
from dataclasses import replace

from model.analysis.findings import Rules
from model.data.edits import change_rows
from model.data.problem import Problem


def with_rules(problem: Problem, rules: Rules) -> Problem:
    targets = set(rules.pins.values())
    reopened = {
        site.name: "may" for site in problem.sites if site.name in targets and site.status == "closed"
    }
    needed = targets | {name for name, status in rules.statuses.items() if status == "must"}
    rivals = {
        problem.sites[k].name
        for name in needed & problem.site_index.keys()
        for k in problem.rivals(problem.site_index[name])
    } - needed
    released = {site.name: "may" for site in problem.sites if site.name in rivals and site.status == "must"}
    statuses = reopened | released | dict(rules.statuses)
    shut = rivals | {name for name, status in statuses.items() if status == "closed"}
    freed = {row.name: None for row in problem.customers if row.site in shut}
    pins = {**freed, **rules.pins}
    changed = change_rows(
        problem,
        {i: {"status": statuses[row.name]} for i, row in enumerate(problem.sites) if row.name in statuses},
        {j: {"site": pins[row.name]} for j, row in enumerate(problem.customers) if row.name in pins},
    )
    return replace(changed, forbidden=problem.forbidden - {(s, c) for c, s in rules.pins.items()})


def forbid(problem: Problem, pairs: Collection[tuple[str, str]]) -> Problem:
    """Pairs are (site, customer)."""
    unpinned = {j: {"site": None} for j, row in enumerate(problem.customers) if (row.site, row.name) in pairs}
    return replace(change_rows(problem, customers=unpinned), forbidden=problem.forbidden.union(pairs))


def lift_rules(problem: Problem, sites: Collection[str], customers: Collection[str]) -> Problem:
    """Remove the statuses of these sites, the pins of these customers and the forbidden pairs of both."""
    changed = change_rows(
        problem,
        {i: {"status": "may"} for i, row in enumerate(problem.sites) if row.name in sites},
        {j: {"site": None} for j, row in enumerate(problem.customers) if row.name in customers},
    )
    kept = frozenset((s, c) for s, c in problem.forbidden if s not in sites and c not in customers)
    return replace(changed, forbidden=kept)
