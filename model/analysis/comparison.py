"""How two plans differ. Rows are matched by name, so the plans may come from different data."""

from collections.abc import Iterator
from dataclasses import dataclass, fields
from functools import lru_cache
from typing import Any

import numpy as np

from model.arrays import Bools, Ints
from model.data.problem import Problem
from model.data.settings import SETTING_FIELDS
from model.plans.evaluation import appraise
from model.plans.plan import Plan
from model.plans.today import Today


@dataclass(frozen=True)
class Move:
    customer: str
    before: str
    after: str


@dataclass(frozen=True)
class Comparison:
    opened: list[str]
    closed: list[str]
    moves: list[Move]

    @property
    def has_changes(self) -> bool:
        return bool(self.opened or self.closed or self.moves)


@dataclass(frozen=True)
class Edit:
    """One value that differs. `row` is the name of a site or customer, or empty for a setting."""

    row: str
    field: str
    before: Any
    after: Any


def compare(before: Plan, after: Plan) -> Comparison:
    """A customer whose site only changes its size does not move."""
    place = dict(zip(after.problem.names[0], _places(after.problem).tolist(), strict=True))
    was_open, is_open, was_at = open_sites(before), open_sites(after), sites_by_customer(before)
    return Comparison(
        opened=[name for name in is_open if name not in was_open],
        closed=[name for name in was_open if name not in is_open],
        moves=[
            Move(customer, was_at[customer], site)
            for customer, site in sites_by_customer(after).items()
            if place.get(was_at.get(customer, site)) != place[site]
        ],
    )


@lru_cache(maxsize=4)
def against_today(today: Today, plan: Plan) -> Plan:
    """Today's decisions, to compare with the plan's. A customer with no current site does not move."""
    return _staying(today.plan, plan, today.assumed)


@lru_cache(maxsize=4)
def resized(before: Plan, after: Plan) -> Plan:
    """For a map of two plans of one problem, which would show a change of size as moves."""
    return _staying(before, after, False)


def _staying(before: Plan, after: Plan, staying: Bools | bool) -> Plan:
    place = _places(after.problem)
    stays = staying | (place[before.assignment] == place[after.assignment])
    assignment = np.where(stays, after.assignment, before.assignment)
    return appraise(after.problem, after.settings, assignment, before.is_open)


def _places(problem: Problem) -> Ints:
    """By site. The sizes of one site, a group on one spot, share a number."""
    places, xy = np.arange(len(problem.sites)), problem.columns.site_xy
    for members in problem.groups.values():
        for i in members:
            places[i] = next((k for k in members if (xy[k] == xy[i]).all()), i)
    return places


def same_plan(one: Plan | None, other: Plan | None) -> bool:
    """Equal decisions for equal data. A reopened project holds a copy wherever a plan was shared."""
    if one is None or other is None or one is other:
        return one is other and one is not None
    return (
        np.array_equal(one.assignment, other.assignment)
        and np.array_equal(one.is_open, other.is_open)
        and one.is_for(other.problem, other.settings)
    )


def open_sites(plan: Plan) -> list[str]:
    return [site.name for site, is_open in zip(plan.problem.sites, plan.is_open, strict=True) if is_open]


def sites_by_customer(plan: Plan) -> dict[str, str]:
    sites, customers = plan.problem.sites, plan.problem.customers
    return {row.name: sites[i].name for row, i in zip(customers, plan.assignment.tolist(), strict=True)}


def repriced(old: Plan, new: Plan) -> Plan | None:
    """The old plan's decisions under the new one's data and settings, unless rows are missing for that."""
    problem, site_of, opened = new.problem, sites_by_customer(old), set(open_sites(old))
    assignment = [problem.site_index.get(site_of.get(row.name, ""), -1) for row in problem.customers]
    if -1 in assignment:
        return None
    return appraise(problem, new.settings, assignment, [site.name in opened for site in problem.sites])


def edits_between(before: Plan, after: Plan) -> list[Edit]:
    """Settings first, then cells. The field `row` is a row added or deleted; a table counts as one value."""
    changed = _differences("", before.settings, after.settings)
    edits = [edit for edit in changed if SETTING_FIELDS[edit.field].changes_plans]
    return edits if before.problem is after.problem else [*edits, *_data_edits(before.problem, after.problem)]


def _data_edits(before: Problem, after: Problem) -> Iterator[Edit]:
    same_rows = True
    for table in ("sites", "customers"):
        old, new = ({row.name: row for row in getattr(problem, table)} for problem in (before, after))
        same_rows &= list(old) == list(new)
        for name in old | new:
            if name not in old or name not in new:
                yield Edit(name, "row", name in old, name in new)
            elif old[name] != new[name]:
                yield from _differences(name, old[name], new[name])
    for field in ("costs", "distances", "forbidden", "geographic"):
        if same_rows and getattr(before, field) != getattr(after, field):
            yield Edit("", field, getattr(before, field), getattr(after, field))


def _differences(row: str, before: Any, after: Any) -> Iterator[Edit]:
    for field in fields(before):
        if field.compare and (old := getattr(before, field.name)) != (new := getattr(after, field.name)):
            yield Edit(row, field.name, old, new)
