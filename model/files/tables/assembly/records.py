"""Reads the rows of a table of sites or customers."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from model.arrays import Bools, Ints
from model.data.cells import says_unlimited
from model.data.limits import MAX_CUSTOMERS, MAX_SITES
from model.data.rows import DEGREES, FILE_COLUMNS, Cell
from model.data.schema import Kind
from model.errors import InputError
from model.files.tables.assembly.numbers import NumberReader, read_degrees
from model.files.tables.detection.columns import Recognised, key_columns
from model.files.tables.detection.non_records import non_records
from model.files.tables.detection.picking import REQUIRED, is_of_pairs
from model.files.tables.findings import Findings
from model.files.tables.grid import Column, Spot, text_of
from model.files.tables.names import name_of
from model.files.tables.vocabulary import OPEN_TODAY, name_heading, status_of, words
from model.text.figures import SINGULAR, counted, figure, listed

_DASHES = ("-", "–", "—")
_POINT = "POINT"  # as a GIS writes a place, with its longitude first
_ROW_FIELDS = {key: field.name for key, field in DEGREES.items()}


class Share(float):
    """A tolerance as a share of a capacity, which may be in the project and not in this file."""


@dataclass(frozen=True)
class Records:
    use: Recognised
    kept: Ints  # which of the table's rows are records
    names: list[str]
    aliases: list[list[str]]
    cells: dict[str, list[Any]]  # by the field of `Site` or `Customer`

    def spot(self, record: int, row_field: str) -> Spot | None:
        field = next((f for f in self.use.fields if _ROW_FIELDS.get(f, f) == row_field), None)
        return None if field is None else self.use.column(field).spot(self.kept[record])


def read_records(
    use: Recognised, kind: str, shared: bool, numbers: NumberReader, findings: Findings
) -> Records:
    """`shared` says that the same table lists the other kind of row too."""
    rows = _without_repeats(use)
    most = MAX_SITES if kind == "sites" and not shared else MAX_CUSTOMERS
    if len(rows) > 1.1 * most:  # refused before the slow part; some rows may yet prove to be totals
        raise InputError(f"{figure(len(rows))} {kind} are more than FuzzySite takes: at most {figure(most)}.")
    if "site" in use.fields and len(rows) < len(use.table.rows):
        use = Recognised(
            use.table,
            use.columns,
            {f: c for f, c in use.fields.items() if f != "site"},
            use.scores,
            use.rivals,
        )
    cells = {
        field: _read_field(field, kind, use, rows, numbers, findings)
        for field in use.fields
        if field != "name"
    }
    labels = list(map(text_of, use.column("name").cells[rows]))
    keep = ~non_records(use.table, rows, labels, cells, findings)
    if shared:
        keep &= _has_any(cells, REQUIRED[kind], len(rows))
        findings.note(
            f"{use.table.place} lists both sites and customers: {counted(int(keep.sum()), SINGULAR[kind])}."
        )
    kept = rows[keep]
    findings.left_out[kind] = set(rows[~keep].tolist())
    keys = key_columns(use)
    names = _told_apart(list(map(name_of, use.column("name").cells[kept])), keys, kept, findings)
    return Records(
        use,
        kept,
        names,
        [list(map(name_of, column.cells[kept])) for column in keys],
        {
            _ROW_FIELDS.get(f, f): [c for c, k in zip(column, keep, strict=True) if k]
            for f, column in cells.items()
        },
    )


def _without_repeats(use: Recognised) -> Ints:
    """A flat list of pairs repeats each site's and each customer's figures."""
    if not is_of_pairs(use.table):
        return np.arange(len(use.table.rows))
    first: dict[tuple[object, ...], int] = {}
    for row, record in enumerate(zip(*(use.column(f).cells for f in use.fields if f != "site"), strict=True)):
        first.setdefault(record, row)
    return np.array(list(first.values()), np.int64)


def _has_any(cells: dict[str, list[Any]], fields: Sequence[str], count: int) -> Bools:
    filled = [[cell is not None for cell in cells[field]] for field in fields if field in cells]
    return np.asarray(np.array(filled, bool).reshape(len(filled), count).any(axis=0))


def _told_apart(names: list[str], keys: Sequence[Column], kept: Ints, findings: Findings) -> list[str]:
    """Two rows may share a name where a column of codes tells them apart."""
    uses = Counter(names)
    codes = next((key for key in keys if (heading := name_heading(key.heading)) and heading.rank == 2), None)
    if codes is None or (len(uses) == len(names) and "" not in uses):
        return names
    findings.doubt(
        f"{codes.table.place}: where a name is missing or repeated, “{codes.heading}” was added to it: "
        f"{listed([name or 'no name' for name, count in uses.items() if count > 1 or not name])}."
    )
    return [
        name if name and uses[name] == 1 else f"{name} ({code})" if name else code
        for name, code in zip(names, map(name_of, codes.cells[kept]), strict=True)
    ]


def _read_field(
    field: str, kind: str, use: Recognised, rows: Ints, numbers: NumberReader, findings: Findings
) -> list[Any]:
    column, declared = use.column(field), FILE_COLUMNS[kind][field]
    cells, place = column.cells[rows], f"{column.table.grid.place}, {column.position}"
    if not declared.required:
        cells = np.where([cell in _DASHES for cell in cells], "", cells)
    if declared.kind in (Kind.SITE, Kind.TEXT):
        return [name_of(cell) or None for cell in cells]
    if field == "status":
        return _read_statuses(list(map(text_of, cells)), place, findings)
    if declared.choices:
        return [text_of(cell).lower() or declared.default for cell in cells]
    if field in DEGREES:
        both = use.fields.get("lat") == use.fields.get("lon")
        if both and field == "lat" and not all(text.startswith(_POINT) for text in column.sample):
            findings.doubt(f"{place} was read as latitude, then longitude.")
        return [_read_place(cell, field, both) for cell in cells]
    read = numbers.read(cells, column.table.grid, place, column.heading)
    findings.units[field] = read.unit
    values: list[Cell] = [read.unread.get(k) if v != v else v for k, v in enumerate(read.values.tolist())]
    if declared.unlimited:
        values = [math.inf if isinstance(v, str) and says_unlimited(v) else v for v in values]
    if field == "tolerance":
        return _with_shares(values, read.percent, column.heading, place, findings)
    return [
        cell if is_percent else value
        for cell, value, is_percent in zip(cells, values, read.percent, strict=True)
    ]


def _read_place(cell: float | str, axis: str, both: bool) -> Cell:
    if not isinstance(cell, str) or not cell:
        return None if cell == "" else cell
    if both:
        inner = cell.removeprefix(_POINT).strip("()[] ")
        splits = (
            re.split(between, inner) for between in (r" ?[;/] ?|, ", ",", r"(?<=[NS]) |(?<=\d) (?=-?\d)")
        )
        if (halves := next((parts for parts in splits if len(parts) == 2), None)) is None:
            return cell
        cell = halves[axis == ("lat" if cell.startswith(_POINT) else "lon")]
    return read_degrees(cell, axis)


def _with_shares(
    values: list[Cell], percent: Bools, heading: str, place: str, findings: Findings
) -> list[Cell]:
    bare = [
        value
        for value, marked in zip(values, percent, strict=True)
        if isinstance(value, float) and not marked
    ]
    small = any(bare) and max(bare) <= 1
    in_percent = bool(
        re.search(
            r"%|\b(?:pct|percent\w*|prozent|pourcent\w*|porcent\w+)\b", heading.lower().replace("_", " ")
        )
    )
    whole = 1 if small and max(bare) < 1 else 100
    if in_percent or percent.any():
        findings.note(f"{place}: a tolerance in per cent was read as a share of the site's capacity.")
    if in_percent and whole == 1:
        findings.doubt(f"{place}: every figure is below 1, so 0.1 was read as 10 %. Write 0.1% to mean that.")
    elif not in_percent and any(bare) and (percent.any() or whole == 1):
        findings.doubt(
            f"{place}: a tolerance with no % sign was read as a quantity, not as a share of capacity."
        )
    return [
        Share(value / (100 if marked else whole))
        if isinstance(value, float) and (marked or in_percent)
        else value
        for value, marked in zip(values, percent, strict=True)
    ]


def _read_statuses(texts: Sequence[str], place: str, findings: Findings) -> list[str]:
    statuses = {"": "may"}
    for text in sorted(set(texts) - {""}):
        statuses[text] = status_of(text) or text
        if re.fullmatch(OPEN_TODAY, words(text)):
            statuses[text] = "may"
            findings.doubt(f"{place}: “{text}” was read as “may open”. Write “must” to keep a site open.")
    return [statuses[text] for text in texts]
