"""Finds every cell that keeps a problem from being solved, and says why."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np

from model.data.limits import size_fault
from model.data.problem import SITE_STATUSES, Cell, Customer, PairTable, Problem, Site
from model.data.settings import LARGEST_NUMBER, Settings
from model.errors import InputError
from model.text.figures import figure

MOST_PAIR_FAULTS = 1000  # a wholly bad matrix has millions, and the first thousand tell the story

FIELD_WORDS = {
    "name": "name",
    "fixed_cost": "fixed cost",
    "capacity": "capacity",
    "tolerance": "tolerance",
    "status": "status",
    "demand": "likely demand",
    "demand_low": "low demand",
    "demand_high": "high demand",
    "site": "pinned site",
    "x": "x",
    "y": "y",
}
_GEOGRAPHIC = {"x": ("longitude", 180), "y": ("latitude", 90)}


@dataclass(frozen=True)
class Fault:
    """`table` is sites, customers, costs, distances or, for the problem as a whole, empty.

    `column` is a field name, or a customer's index in a pair table, whose `row` is a site's index.
    """

    table: str
    row: int | None
    column: str | int | None
    place: str
    cause: str

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}" if self.place else self.cause


def find_faults(problem: Problem, settings: Settings | None = None) -> list[Fault]:
    limited = settings is not None and settings.max_distance is not None
    needs_places = problem.distances is None and (problem.costs is None or limited)
    faults = [Fault("", None, None, "", cause) for cause in _whole_problem_causes(problem)]
    for table, rows in (("sites", problem.sites), ("customers", problem.customers)):
        faults += _row_faults(problem, table, rows, needs_places)
    for table, pairs in (("costs", problem.costs), ("distances", problem.distances)):
        if pairs is not None:
            faults += islice(_pair_faults(problem, table, pairs), MOST_PAIR_FAULTS)
    return faults


def require_valid(problem: Problem, settings: Settings | None = None) -> None:
    if faults := find_faults(problem, settings):
        raise InputError(*map(str, faults))


def number_fault(cell: Cell, *, required: bool = False, signed: bool = False) -> str | None:
    """Why a cell is no usable number, if it is not."""
    if cell is None:
        return "This needs a number." if required else None
    if isinstance(cell, str):
        return f"“{cell}” is not a number."
    if not abs(cell) <= LARGEST_NUMBER:
        return f"{cell} is not a usable number."
    return f"{figure(cell)} is negative; it must be 0 or more." if cell < 0 and not signed else None


def _whole_problem_causes(problem: Problem) -> Iterator[str]:
    if not problem.sites:
        yield "There are no sites. Add at least one."
    if not problem.customers:
        yield "There are no customers. Add at least one."
    if too_big := size_fault(*problem.shape):
        yield too_big
    for site, customer in sorted(problem.forbidden):
        if site not in problem.site_index or customer not in problem.customer_index:
            yield f"The forbidden pair “{site}” – “{customer}” names a site or customer that does not exist."


def _row_faults(
    problem: Problem, table: str, rows: Sequence[Site | Customer], needs_places: bool
) -> Iterator[Fault]:
    uses = Counter(row.name for row in rows)
    for index in _rows_to_check(problem, table, needs_places):
        row = rows[index]
        causes = _site_causes(row) if isinstance(row, Site) else _customer_causes(row, problem)
        if not row.name.strip():
            causes["name"] = "This needs a name."
        elif uses[row.name] > 1:
            causes["name"] = f"“{row.name}” is used {uses[row.name]} times; each name must be different."
        causes["x"] = _coordinate_cause(row, "x", problem.geographic, needs_places)
        causes["y"] = _coordinate_cause(row, "y", problem.geographic, needs_places)
        for field, cause in causes.items():
            if cause:
                word = (
                    _GEOGRAPHIC[field][0]
                    if problem.geographic and field in _GEOGRAPHIC
                    else FIELD_WORDS[field]
                )
                label = f"“{row.name}”" if row.name.strip() else f"in row {index + 1}"
                yield Fault(table, index, field, f"{table[:-1].capitalize()} {label}, {word}", cause)


def _rows_to_check(problem: Problem, table: str, needs_places: bool) -> list[int]:
    """All but the rows that are plainly sound. This runs after every edit, so it works on whole columns."""
    columns = problem.columns
    rows: Sequence[Site | Customer]
    if table == "sites":
        rows, places = problem.sites, columns.site_xy
        figures = np.array([columns.fixed_cost, columns.capacity, columns.tolerance])
        sound = np.array([site.status in SITE_STATUSES for site in problem.sites], bool)
    else:
        rows, places = problem.customers, columns.customer_xy
        figures = np.array([columns.low, columns.likely, columns.high])
        sound = np.array([c.site is None or c.site in problem.site_index for c in problem.customers], bool)
        sound &= (columns.low <= columns.likely) & (columns.likely <= columns.high)
    sound &= ((figures >= 0) & (figures <= LARGEST_NUMBER)).all(axis=0)
    limits = [_GEOGRAPHIC[axis][1] if problem.geographic else LARGEST_NUMBER for axis in "xy"]
    placed = (np.abs(places) <= limits).all(axis=1)
    if not needs_places:
        placed |= np.array([row.x is None and row.y is None for row in rows], bool)
    names = {row.name.strip() for row in rows}
    well_named = len(names) == len(rows) and "" not in names
    return list(map(int, np.flatnonzero(~(sound & placed & well_named))))


def _site_causes(site: Site) -> dict[str, str | None]:
    return {
        "fixed_cost": number_fault(site.fixed_cost, required=True),
        "capacity": number_fault(site.capacity, required=True),
        "tolerance": number_fault(site.tolerance),
        "status": None if site.status in SITE_STATUSES else f"“{site.status}” is not may, must or closed.",
    }


def _customer_causes(customer: Customer, problem: Problem) -> dict[str, str | None]:
    low, likely, high = customer.demand_low, customer.demand, customer.demand_high
    causes = {
        "demand": number_fault(likely, required=True),
        "demand_low": number_fault(low),
        "demand_high": number_fault(high),
    }
    if not (causes["demand"] or likely is None or isinstance(likely, str)):
        if not (causes["demand_low"] or low is None or isinstance(low, str)) and low > likely:
            causes["demand_low"] = f"{figure(low)} is above the likely demand, {figure(likely)}."
        if not (causes["demand_high"] or high is None or isinstance(high, str)) and high < likely:
            causes["demand_high"] = f"{figure(high)} is below the likely demand, {figure(likely)}."
    if customer.site is not None and customer.site not in problem.site_index:
        causes["site"] = f"There is no site called “{customer.site}”."
    return causes


def _coordinate_cause(row: Site | Customer, axis: str, geographic: bool, needed: bool) -> str | None:
    cell = getattr(row, axis)
    if cell is None:
        return "This needs a number: distances come from the coordinates." if needed else None
    cause = number_fault(cell, signed=True)
    word, limit = _GEOGRAPHIC[axis]
    if cause is None and geographic and abs(cell) > limit:
        hint = " Are latitude and longitude swapped?" if axis == "y" and abs(cell) <= 180 else ""
        return f"A {word} lies between -{limit} and {limit}; this is {figure(cell, decimals=5)}.{hint}"
    return cause


def _pair_faults(problem: Problem, table: str, pairs: PairTable) -> Iterator[Fault]:
    if pairs.values.shape != problem.shape:
        cause = f"The table of {table} needs one row for each site and one column for each customer."
        yield Fault(table, None, None, "", cause)
        return
    bad: dict[tuple[int, int], Cell] = dict(pairs.unread)
    out_of_range = np.flatnonzero((pairs.values < 0) | (pairs.values > LARGEST_NUMBER))
    for flat in out_of_range[:MOST_PAIR_FAULTS].tolist():
        bad[divmod(flat, problem.shape[1])] = float(pairs.values.flat[flat])
    for (i, j), cell in bad.items():
        place = f"{table[:-1].capitalize()} from “{problem.sites[i].name}” to “{problem.customers[j].name}”"
        yield Fault(table, i, j, place, number_fault(cell) or "")
