"""Says what was read from where, what looks wrong, and in which cell each fault lies."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from model.data.cells import MONEY
from model.data.problem import Problem
from model.data.rows import FILE_COLUMNS, SITE_REFERENCES
from model.data.validation import Fault, find_faults
from model.files.tables.assembly.linking import says_per_unit
from model.files.tables.assembly.merging import Merged
from model.files.tables.assembly.numbers import warn_of_scale
from model.files.tables.assembly.pair_tables import ReadPairs, unpriced
from model.files.tables.assembly.records import Records
from model.files.tables.detection.columns import ROW_NUMBER, Recognised, chosen_label
from model.files.tables.detection.picking import REQUIRED
from model.files.tables.findings import PAIR_TABLES, Choices, Findings, quoted
from model.files.tables.grid import UNCALCULATED, Spot, Table, place_of
from model.files.tables.names import name_of
from model.files.tables.vocabulary import EXACTLY, FULLY, fold, topic_of
from model.project import Project
from model.text.figures import SINGULAR, counted, listed

FIELD_NAMES = {key: field.noun for columns in FILE_COLUMNS.values() for key, field in columns.items()}


def describe_records(
    kind: str, use: Recognised, records: Records | None, base: Problem, findings: Findings
) -> None:
    table, parts = use.table, []
    for field, label in use.fields.items():
        source = use.columns[label].table
        origin = f" from “{label}”" * (use.scores[field] != EXACTLY and label.lower() != field)
        parts.append(FIELD_NAMES[field] + origin + f" in {source.place}" * (source is not table))
        if rivals := use.rivals.get(field):
            findings.doubt(
                f"{table.place}: the {FIELD_NAMES[field]} was read from “{label}”, not from "
                f"{quoted(rivals)}.",
                f"--column {kind}.{field}=HEADER",
            )
        elif field != "name" and use.scores[field] < FULLY:
            findings.doubt(
                f"{table.place}: “{label}” was taken for the {FIELD_NAMES[field]}.",
                f"--column {kind}.{field}=HEADER",
            )
    unused = [
        label
        for label, column in use.columns.items()
        if column.table is table and label not in use.fields.values()
    ]
    count = len(records.names) if records else 0
    findings.note(
        f"{counted(count, SINGULAR[kind])} from {table.place}: {', '.join(parts)}."
        + f" Not used for {kind}: {quoted(unused)}." * bool(unused)
    )
    warn_of_scale(table.caption, table.place, findings)
    if use.fields.get("name") == ROW_NUMBER:
        findings.doubt(
            f"{table.place} has no names, so its {kind} were numbered from 1.", f"--column {kind}.name=HEADER"
        )
    if not table.head:
        findings.doubt(
            f"{table.place} seems to have no headings, so its first line was read as a {SINGULAR[kind]}."
        )
    old = {row.name for row in getattr(base, kind)}
    adds_rows = records is None or (records.names and not (old and old & set(records.names)))
    for field in ("name", *REQUIRED[kind]):
        if field not in use.fields and adds_rows:
            findings.error(
                f"{table.place} has no column for the {FIELD_NAMES[field]}. It has "
                f"{quoted(list(use.columns), 12)}.",
                f"--column {kind}.{field}=HEADER",
                table,
            )


def with_units(project: Project, findings: Findings) -> Project:
    """Units that the files name become the project's labels, where it has none."""
    units, labels, settings = findings.units, project.labels, project.settings
    for first, second in (("capacity", "demand"), ("fixed_cost", "costs")):
        both = [
            re.split(r" ?/| per ", units.get(field, ""))[0].lower().removesuffix("s")
            for field in (first, second)
        ]
        if all(both) and both[0] != both[1]:
            findings.doubt(
                f"The {FIELD_NAMES[first]} is in “{units[first]}” but the "
                f"{FIELD_NAMES.get(second, second)} in "
                f"“{units[second]}”. Nothing was converted."
            )
    money = re.match(MONEY, units.get("fixed_cost") or units.get("costs", ""))
    labels = replace(
        labels,
        currency=labels.currency or (money[0].upper() if money else ""),
        quantity=labels.quantity or re.split(r" ?/| per ", units.get("capacity", ""))[0],
    )
    if unit := {"km": "km", "mi": "mi", "miles": "mi"}.get(units.get("distances", "").lower()):
        settings = replace(settings, distance_unit=unit)
    return replace(project, labels=labels, settings=settings)


def locate_faults(
    project: Project,
    merged: Merged,
    records: Mapping[str, Records],
    pairs: Mapping[str, ReadPairs],
    findings: Findings,
) -> None:
    """Report each fault of a cell that was read. The project's other faults are not the files' doing."""
    record_of = {kind: {row: k for k, row in enumerate(rows)} for kind, rows in merged.places.items()}
    for fault in find_faults(project.problem, project.settings):
        spot: Spot | None = None
        if fault.table in pairs and fault.row is not None and isinstance(fault.column, int):
            spot = pairs[fault.table].spot(fault.row, fault.column)
        elif fault.row in record_of.get(fault.table, {}):
            read, record = records[fault.table], record_of[fault.table][fault.row]
            spot = read.spot(record, str(fault.column))
            if spot is None and fault.column in read.cells:
                findings.error(f"{fault} The table that holds this column does not list it.")
        if spot is not None:
            cell = spot[0].cells[spot[1:]]
            spelling = (
                merged.names["sites"].suggestion(name_of(cell)) if fault.column in SITE_REFERENCES else None
            )
            findings.bad_cell(spot, _with_advice(fault, cell), fault.place, spelling)


def _with_advice(fault: Fault, cell: object) -> str:
    if cell == UNCALCULATED:
        return "This formula has no stored result. Open the workbook in your spreadsheet and save it again."
    if fault.table in PAIR_TABLES and fault.is_text:
        return f"{fault.cause} Leave the cell blank to forbid the pair."
    return fault.cause


def check_whole(project: Project, tables: Sequence[Table], choices: Choices, findings: Findings) -> None:
    used = [use.table for use in findings.uses.values()]
    used += [use.columns[label].table for use in findings.uses.values() for label in use.fields.values()]
    for table in dict.fromkeys(used):
        _check_line_lengths(table, findings)
        if table.grid.hidden:
            findings.doubt(f"{table.grid.place} is hidden in its workbook, and was read all the same.")
    others = [t for t in tables if not t.across and len(t.rows) and topic_of(t.grid.name) != "results"]
    if unused := [table.place for table in others if not any(map(table.overlaps, used))]:
        text = f"Not used: {'; '.join(unused[:20])}{' and more' * (len(unused) > 20)}."
        if project.problem.has_coordinates and project.problem.costs is project.problem.distances is None:
            findings.doubt(f"{text} Costs come from straight-line distances.", "--sheet costs=NAME")
        else:
            findings.note(text, "--sheet")
    for table in tables:
        kind = topic_of(table.grid.name) or ""
        is_missed = (
            kind in PAIR_TABLES and getattr(project.problem, kind) is None and kind not in choices.sheets
        )
        # An export empties a table to a single heading, and means "none" by it.
        if is_missed and not len(table.rows) and len(table.columns) > 1 and all(project.problem.shape):
            findings.error(
                f"{table.place} has headings but no rows.", f"--sheet {kind}= to leave it out", table
            )
    for key, heading in choices.columns:
        kind, _, field = key.rpartition(".")
        uses = [use for name, use in findings.uses.items() if kind in ("", name) and field in use.fields]
        if heading and not any(chosen_label(use.columns, [heading]) == use.fields[field] for use in uses):
            known = [label for use in findings.uses.values() for label in use.columns]
            findings.error(f"No table has a column “{heading}” for {key}. There are: {quoted(known, 20)}.")
    if not findings.marks:  # a misspelt name leaves gaps that need no second mention
        _check_pairs(project, findings)


def _check_pairs(project: Project, findings: Findings) -> None:
    problem = project.problem
    kind = "costs" if problem.costs is not None else "distances"
    if (pairs := getattr(problem, kind)) is not None:
        for axis, side in enumerate(REQUIRED):
            if blank := unpriced([row.name for row in getattr(problem, side)], pairs, axis):
                outcome = "Such a customer cannot be served." if axis else "Such a site can serve nobody."
                findings.doubt(f"The table of {kind} has no figure at all for {listed(blank)}. {outcome}")
    if use := findings.uses.get("costs"):
        titles = (*use.table.titles, use.fields.get("cost", use.table.headings[0]))
        if not project.settings.per_unit and any(map(says_per_unit, (*titles, findings.units["costs"]))):
            findings.assumed["per_unit"] = ""
            findings.doubt(
                f"{use.table.place} seems to hold costs per unit of demand. Unless costs are set to be per "
                "unit, each counts once for the customer's whole demand.",
                "--per-unit",
            )
    for kind in ("sites", "customers"):
        names = {row.name for row in getattr(problem, kind)}
        if kind in findings.uses and len(folded := {fold(name): name for name in sorted(names)}) < len(names):
            twins = quoted(sorted(names - set(folded.values())))
            findings.doubt(f"Some {kind} differ from another only in case, accents or spaces: {twins}.")


def _check_line_lengths(table: Table, findings: Findings) -> None:
    """In a text file, a separator too many or too few moves figures into the wrong columns."""
    grid = table.grid
    if grid.widths is None or table.across or not table.head:
        return
    width = grid.widths[list(table.head)].max()
    for row in table.rows[grid.filled[table.rows, width:].any(axis=1)][:50].tolist():
        if table.columns[-1] >= width:
            findings.bad_cell(
                (grid, row, int(width)),
                f"This row has more cells than the headings. Put quotation marks round a name or a number "
                f"that holds “{grid.separator}”.",
            )
    short = table.rows[
        (grid.widths[table.rows] <= min(table.columns[-1], width - 1)) & (grid.widths[table.rows] > 1)
    ]
    if len(short):
        place = place_of((grid, int(short[0]), int(grid.widths[short[0]])))
        findings.doubt(
            f"{place}: this row ends early{' like others' * (len(short) > 1)}. The rest was read as blank."
        )
