"""Recognises which column of a table of sites or customers holds which field."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from model.data.rows import DEGREES, FILE_COLUMNS
from model.files.tables.detection.finder import holds_numbers, is_number
from model.files.tables.findings import TABLE_FIELDS, Choices, Use
from model.files.tables.grid import Column, RowNumbers, Table
from model.files.tables.names import Names, name_of
from model.files.tables.vocabulary import (
    EXACTLY,
    LOOSE,
    PARTLY,
    field_scores,
    fold,
    heading_fields,
    name_heading,
    status_of,
)

CHOSEN = EXACTLY + 1
ROW_NUMBER = "1, 2, 3, …"
_PLACE_ON_EARTH = re.compile(r"(?:POINT ?)?[(\[]?-?\d{1,3}\.\d{2,}(?:, ?| )-?\d{1,3}\.\d{2,}[)\]]?")
_FIRST, _LAST = 100, 20  # between these columns of a very wide table lies a matrix


@dataclass(frozen=True)
class Recognised(Use):
    scores: Mapping[str, int]
    rivals: Mapping[str, list[str]]  # other columns that fit a field just as well

    def column(self, field: str) -> Column:
        return self.columns[self.fields[field]]


def labelled(columns: Iterable[Column]) -> dict[str, Column]:
    """Each column under its heading, with its place added where the heading does not tell it apart."""
    columns = list(columns)
    uses = Counter(column.heading for column in columns)
    labels = {}
    for column in columns:
        place = column.position if column.table is columns[0].table else column.table.place
        label = column.heading if uses[column.heading] == 1 else f"{column.heading} ({place})"
        labels[label if column.heading else place] = column
    return labels


def end_columns(table: Table) -> list[Column]:
    count = len(table.columns)
    return [table.column(k) for k in sorted({*range(count)[:_FIRST], *range(count)[-_LAST:]})]


def chosen_label(columns: Mapping[str, Column], wanted: Sequence[str]) -> str | None:
    """The column that the planner named by its heading or letter; "" if they asked for none."""
    for heading in reversed(wanted):
        if not heading or heading in columns:
            return heading
        for spelling in (lambda c: c.heading, lambda c: c.position, lambda c: c.position.split()[1]):
            for label, column in columns.items():
                if fold(spelling(column)) == fold(heading):  # type: ignore[no-untyped-call]
                    return label
    return None


def recognise(table: Table, kind: str, choices: Choices, borrowed: Sequence[Column] = ()) -> Recognised:
    columns = labelled([*end_columns(table), *borrowed])
    chosen = {field: chosen_label(columns, choices.headings(kind, field)) for field in TABLE_FIELDS[kind]}
    fields = {field: label for field, label in chosen.items() if label}
    scores = dict.fromkeys(fields, CHOSEN)
    rivals: dict[str, list[str]] = {}
    ranks = {}
    for label, column in columns.items():
        own = column.table is table
        for field, score in _scores(column).items():
            for target in ("lat", "lon") if field == "coordinates" else (field,):
                if target in chosen and chosen[target] is None and (own or score > LOOSE):
                    is_figure = FILE_COLUMNS[kind][target].is_number and target not in DEGREES
                    fits = not is_figure or _is_numeric(column)
                    if fits or score >= EXACTLY - 1:
                        ranks[target, label] = (own, score, fits)
    for (field, label), rank in sorted(ranks.items(), key=lambda item: item[1], reverse=True):
        if field in fields:
            if ranks[field, fields[field]] == rank:
                rivals.setdefault(field, []).append(label)
        elif label not in fields.values() or "coordinates" in _scores(columns[label]):
            fields[field], scores[field] = label, rank[1]
    if chosen["name"] is None and (name := _name_column(table, kind, columns, fields)):
        fields = {"name": name} | {field: label for field, label in fields.items() if label != name}
    elif chosen["name"] is None and fields:
        columns[ROW_NUMBER] = RowNumbers(table, int(table.columns[0]), ROW_NUMBER, table.rows)
        fields["name"] = ROW_NUMBER
    plane_chosen = CHOSEN in (scores.get("x"), scores.get("y"))
    on_globe = {"lat", "lon"} <= fields.keys() or (fields.keys() & {"lat", "lon"} and "x" not in fields)
    for field in ("x", "y") if on_globe and not plane_chosen else ("lat", "lon"):
        fields.pop(field, None)
    fields = {field: fields[field] for field in TABLE_FIELDS[kind] if field in fields}
    return Recognised(table, columns, fields, {field: scores.get(field, 0) for field in fields}, rivals)


def key_columns(use: Recognised) -> list[Column]:
    """Other columns by which a second table might name these rows: codes, or names beside codes."""
    return [
        column
        for label, column in list(use.columns.items())[:12]
        if column.table is use.table
        and label not in use.fields.values()
        and (name_heading(column.heading) or not holds_numbers(column))
        and len(set(column.sample)) == len(column.sample) > 0
    ]


def borrowable(use: Recognised, others: Iterable[Table]) -> list[Column]:
    """The columns of other tables that list the same names, put in the order of this one."""
    keys = [list(map(name_of, column.cells)) for column in (use.column("name"), *key_columns(use))]
    names = Names(keys[0], keys[1:])
    columns = []
    for table in others:
        # "Low" and "High" on a sheet called "Capacity" are no demands.
        about = field_scores(table.grid.name).keys() & {"capacity", "fixed_cost"}
        offered = [
            column
            for column in end_columns(table)[1:]
            if _scores(column).keys() - ({"demand_low", "demand_high"} if about else set())
        ]
        for k in range(min(2, len(table.columns)) if offered else 0):
            key = table.column(k)
            if len(set(key.sample)) < len(key.sample) or (k and not name_heading(key.heading)):
                continue
            labels = list(map(name_of, key.cells))
            if 2 * len(set((found := names.match(labels)).values())) >= len(use.table.rows):
                rows = np.full(len(use.table.rows), -1)
                for label, row in zip(labels, table.rows.tolist(), strict=True):
                    if label in found:
                        rows[found[label]] = row
                columns += [replace(column, rows=rows) for column in offered]
                break
    return columns


def lacks_headings(table: Table) -> bool:
    """Whether the first line looks just like the records under it."""
    columns = [column for column in end_columns(table) if column.sample]
    return (
        len(table.head) == 1
        and not any(len(heading) > 1 and heading_fields(heading) for heading in table.headings[:_FIRST])
        and all(column.heading and is_number(column.heading) == holds_numbers(column) for column in columns)
        and any(map(holds_numbers, columns))
    )


def _is_numeric(column: Column) -> bool:
    return not column.sample or any(map(is_number, column.sample[:30]))


def _scores(column: Column) -> dict[str, int]:
    """The one column of figures on a sheet called "Capacity" holds the capacities."""
    scores, table = field_scores(column.heading), column.table
    if scores.get("status") == LOOSE and not any(map(status_of, column.sample)):  # "Estado" is a region too
        return {}
    if not scores and column.sample and _PLACE_ON_EARTH.fullmatch(column.sample[0]):
        return {"coordinates": PARTLY}
    is_lone = len(table.columns) == 2 and column.index == table.columns[1]
    if is_lone and all(score == LOOSE or field == "cost" for field, score in scores.items()):
        return scores | next(filter(None, map(field_scores, table.titles)), {})
    return scores


def _name_column(
    table: Table, kind: str, columns: Mapping[str, Column], fields: Mapping[str, str]
) -> str | None:
    """A name before a code, a code before a town, and any text before the numbers 1, 2, 3."""
    ranks = {}
    for k, (label, column) in enumerate(columns.items()):
        if column.table is not table or (label in fields.values() and label != fields.get("site")):
            continue
        heading = name_heading(column.heading)
        if len(table.rows) and not column.sample:
            continue
        if heading and heading.kind in (kind, None):
            counts = heading.rank == 2 and column.sample[:2] == ["1", "2"]
            ranks[label] = 0.2 if counts else heading.rank
        elif heading or not holds_numbers(column):
            ranks[label] = 1.5 if k == 0 else 0.1 if heading else 0.3
        elif k == 0:
            ranks[label] = 0.15
    fullest = max((len(columns[label].sample) for label in ranks), default=0)
    return max(
        ranks, key=lambda label: (2 * len(columns[label].sample) >= fullest, ranks[label]), default=None
    )
