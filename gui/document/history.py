"""Holds a problem for Undo without holding a copy of its cost table for every edit."""

import weakref
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from model.arrays import Floats, Ints
from model.data.problem import PairTable, Problem
from model.data.rows import Customer, Site


class PackedProblem:
    """A problem whose pair tables are kept as their differences from those of a `neighbour`."""

    def __init__(self, problem: Problem, neighbour: Problem) -> None:
        self._original = weakref.ref(problem)  # a plan may still hold it, and is then up to date again
        self._rows = replace(problem, costs=None, distances=None)
        self._costs = _PackedTable(problem, neighbour, "costs")
        self._distances = _PackedTable(problem, neighbour, "distances")

    def unpack(self, neighbour: Problem) -> Problem:
        return self._original() or replace(
            self._rows,
            costs=self._costs.unpack(neighbour.costs),
            distances=self._distances.unpack(neighbour.distances),
        )


class _PackedTable:
    def __init__(self, problem: Problem, neighbour: Problem, name: str) -> None:
        table: PairTable | None = getattr(problem, name)
        other: PairTable | None = getattr(neighbour, name)
        self._shared = table is other
        self._whole = None if self._shared else table
        self._places: tuple[Ints, Ints] | None = None
        self._differences: tuple[Ints, Floats, Mapping[tuple[int, int], str]] | None = None
        if self._shared or table is None or other is None or not other.values.size:
            return
        if table.values.shape != other.values.shape:
            self._places = (
                _places(problem.sites, neighbour.site_index),
                _places(problem.customers, neighbour.customer_index),
            )
        # Compared bit by bit, so that a blank equals a blank.
        differing = np.flatnonzero(self._aligned(other).view(np.int64) != table.values.view(np.int64))
        if 2 * len(differing) < table.values.size:
            self._whole, self._differences = None, (differing, table.values.flat[differing], table.unread)

    def unpack(self, other: PairTable | None) -> PairTable | None:
        if self._shared:
            return other
        if other is None or self._differences is None:
            return self._whole
        cells, cell_values, unread = self._differences
        values = np.array(self._aligned(other))
        values.flat[cells] = cell_values
        return PairTable(values, unread)

    def _aligned(self, other: PairTable) -> Floats:
        return other.values if self._places is None else other.values[np.ix_(*self._places)]


def _places(rows: Sequence[Site | Customer], index: dict[str, int]) -> Ints:
    """Where each row probably is in the other table. A wrong guess only costs memory."""
    return np.array([index.get(row.name, 0) for row in rows], np.int64)
