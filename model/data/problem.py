"""The planner's data, as typed. It may be incomplete or wrong: `model.data.validation` says where."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from operator import attrgetter
from typing import TypeAlias

import numpy as np

from model.arrays import Bools, Floats

# None is a blank cell. Text that is no number is kept, so that the planner can see it and mend it.
Cell: TypeAlias = float | str | None

SITE_STATUSES = ("may", "must", "closed")


@dataclass(frozen=True, slots=True)
class Site:
    name: str
    fixed_cost: Cell = None
    capacity: Cell = None
    tolerance: Cell = None
    x: Cell = None
    y: Cell = None
    status: str = "may"


@dataclass(frozen=True, slots=True)
class Customer:
    name: str
    demand: Cell = None
    demand_low: Cell = None
    demand_high: Cell = None
    x: Cell = None
    y: Cell = None
    site: str | None = None  # pins the customer to the site of this name


@dataclass(frozen=True, eq=False)
class PairTable:
    """One value for each site (row) and customer (column). NaN is a blank, which forbids the pair."""

    values: Floats
    unread: Mapping[tuple[int, int], str] = field(default_factory=dict)  # text that is no number

    def __post_init__(self) -> None:
        values = np.asarray(self.values, dtype=np.float64).view()
        values.flags.writeable = False
        object.__setattr__(self, "values", values)

    def __eq__(self, other: object) -> bool:
        if self is other:  # most edits keep the table, and Python 3.13's dataclasses do not check for that
            return True
        if not isinstance(other, PairTable) or self.values.shape != other.values.shape:
            return False
        differ = np.flatnonzero(self.values != other.values)  # blanks too, as NaN is not itself
        both_blank = np.isnan(self.values.ravel()[differ]) & np.isnan(other.values.ravel()[differ])
        return self.unread == other.unread and bool(both_blank.all())


@dataclass(frozen=True)
class Columns:
    """The rows as arrays, with optional blanks filled in. What is still missing or unread is NaN."""

    fixed_cost: Floats
    capacity: Floats
    tolerance: Floats
    low: Floats
    likely: Floats
    high: Floats
    site_xy: Floats
    customer_xy: Floats


@dataclass(frozen=True)
class Problem:
    """Sites, customers and what links them. Immutable: an edit is `dataclasses.replace`."""

    sites: tuple[Site, ...] = ()
    customers: tuple[Customer, ...] = ()
    costs: PairTable | None = None  # replaces distance × rate
    distances: PairTable | None = None  # road distances in the planner's unit; replace straight lines
    forbidden: frozenset[tuple[str, str]] = frozenset()  # (site name, customer name)
    geographic: bool = False  # x is longitude and y is latitude

    def __post_init__(self) -> None:
        object.__setattr__(self, "sites", tuple(self.sites))
        object.__setattr__(self, "customers", tuple(self.customers))
        object.__setattr__(self, "forbidden", frozenset(self.forbidden))

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.sites), len(self.customers)

    def sites_with(self, status: str) -> Bools:
        return np.array([site.status == status for site in self.sites], bool)

    @cached_property
    def names(self) -> tuple[list[str], list[str]]:
        return [site.name for site in self.sites], [customer.name for customer in self.customers]

    @cached_property
    def site_index(self) -> dict[str, int]:
        return {site.name: i for i, site in enumerate(self.sites)}

    @cached_property
    def customer_index(self) -> dict[str, int]:
        return {customer.name: j for j, customer in enumerate(self.customers)}

    @cached_property
    def columns(self) -> Columns:
        likely = _column(self.customers, "demand")
        return Columns(
            fixed_cost=_column(self.sites, "fixed_cost"),
            capacity=_column(self.sites, "capacity"),
            tolerance=_column(self.sites, "tolerance", blank=0.0),
            low=_column(self.customers, "demand_low", blank=likely),
            likely=likely,
            high=_column(self.customers, "demand_high", blank=likely),
            site_xy=np.column_stack([_column(self.sites, axis) for axis in "xy"]),
            customer_xy=np.column_stack([_column(self.customers, axis) for axis in "xy"]),
        )

    @cached_property
    def has_coordinates(self) -> bool:
        """Whether there are rows, and every one of them has a place on the map."""
        places = np.vstack([self.columns.site_xy, self.columns.customer_xy])
        return bool(len(places) and np.isfinite(places).all())


def _column(rows: Sequence[Site | Customer], name: str, blank: float | Floats = np.nan) -> Floats:
    cells = list(map(attrgetter(name), rows))
    if set(map(type, cells)) <= {float, int}:  # the usual case, and the window meets it at every edit
        return np.array(cells, float)
    values = np.array([np.nan if cell is None or isinstance(cell, str) else cell for cell in cells], float)
    return np.where(np.array([cell is None for cell in cells], bool), blank, values)
