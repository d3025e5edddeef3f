"""Puts the rows that were read into a problem: by name, and touching only the columns that were read."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from model.data import edits
from model.data.problem import Problem
from model.data.rows import ROW_TYPES, SITE_REFERENCES
from model.files.tables.assembly.records import Records, Share
from model.files.tables.findings import Choices, Findings
from model.files.tables.names import Names, report_loose_matches
from model.text.figures import SINGULAR, counted


@dataclass(frozen=True)
class Merged:
    problem: Problem
    places: dict[str, list[int]]  # for each kind, the problem's row of each record
    names: dict[str, Names]


def merge(base: Problem, records: Mapping[str, Records], choices: Choices, findings: Findings) -> Merged:
    places = {kind: _places(base, kind, read, findings) for kind, read in records.items()}
    new: dict[str, list[Any]] = {
        kind: [
            ROW_TYPES[kind](name)
            for name, row in zip(read.names, places[kind], strict=True)
            if row >= len(getattr(base, kind))
        ]
        for kind, read in records.items()
    }
    problem = edits.add_rows(base, **new)
    names = {
        kind: _names(problem, kind, records.get(kind), places.get(kind, []), choices)
        for kind in ("sites", "customers")
    }
    changes = {
        kind: {row: {f: cells[k] for f, cells in read.cells.items()} for k, row in enumerate(places[kind])}
        for kind, read in records.items()
    }
    for i, fields in changes.get("sites", {}).items():
        if isinstance(share := fields.get("tolerance"), Share):
            capacity = fields.get("capacity", problem.sites[i].capacity)
            fields["tolerance"] = (
                None
                if isinstance(capacity, str | None) or capacity == math.inf
                else float(f"{capacity * share:.12g}")
            )
    for column in SITE_REFERENCES:
        naming = [fields for fields in changes.get("customers", {}).values() if fields.get(column)]
        found = names["sites"].match(fields[column] for fields in naming)
        for fields in naming:
            if fields[column] in found:
                fields[column] = problem.sites[found[fields[column]]].name
    problem = edits.change_rows(problem, **changes)
    if (
        choices.demand_spread is not None
        and "customers" in records
        and lacks_range(records["customers"].use.fields)
    ):
        problem = edits.with_demand_range(problem, places["customers"], choices.demand_spread / 100)
    if (
        choices.tolerance_percent is not None
        and "sites" in records
        and "tolerance" not in records["sites"].cells
    ):
        problem = edits.with_tolerance(problem, places["sites"], choices.tolerance_percent / 100)
    return Merged(replace(problem, geographic=_is_geographic(base, records, findings)), places, names)


def lacks_range(fields: Mapping[str, str]) -> bool:
    return not fields.keys() & {"demand_low", "demand_high"}


def _places(base: Problem, kind: str, read: Records, findings: Findings) -> list[int]:
    old = [row.name for row in getattr(base, kind)]
    found = Names(old).match(read.names)
    taken: dict[int, int] = {}  # the record that updates each old row; an exact name has the first claim
    for exact in (True, False):
        for k, name in enumerate(read.names):
            if name in found and (old[found[name]] == name) == exact:
                taken.setdefault(found[name], k)
    row_of, fresh = {k: row for row, k in taken.items()}, iter(range(len(old), len(old) + len(read.names)))
    if old:
        added = len(read.names) - len(taken)
        report_loose_matches(
            {read.names[k]: row for k, row in row_of.items()}, old, read.use.table.place, findings
        )
        findings.note(
            f"{counted(len(taken), SINGULAR[kind])} updated by name, {added} added, {len(old) - len(taken)} "
            "left as before."
        )
    return [row_of[k] if k in row_of else next(fresh) for k in range(len(read.names))]


def _names(problem: Problem, kind: str, read: Records | None, places: list[int], choices: Choices) -> Names:
    names = [row.name for row in getattr(problem, kind)]
    by_row = [dict(zip(places, alias, strict=True)) for alias in (read.aliases if read else [])]
    return Names(
        names, [[alias.get(row, "") for row in range(len(names))] for alias in by_row], choices.spellings
    )


def _is_geographic(base: Problem, records: Mapping[str, Records], findings: Findings) -> bool:
    """Sites and customers must be placed in the same way, those already in the project too."""
    ways = {}
    for kind in ("sites", "customers"):
        if kind in records and (fields := records[kind].use.fields.keys()) & {"x", "y", "lat", "lon"}:
            ways[kind] = bool(fields & {"lat", "lon"})
        elif any(row.x is not None for row in getattr(base, kind)):
            ways[kind] = base.geographic
    if len(set(ways.values())) > 1:
        on_globe, on_plane = sorted(ways, key=lambda kind: not ways[kind])
        findings.error(
            f"The {on_globe} have latitudes and longitudes, but the {on_plane} have x and y. Use one kind "
            "for both.",
            "--column lon=HEADER --column lat=HEADER",
        )
    return any(ways.values()) if ways else base.geographic
