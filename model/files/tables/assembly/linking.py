"""Picks and reads the tables that link sites with customers: costs, road distances and forbidden pairs."""

import re
from collections.abc import Sequence
from dataclasses import replace

from model.data.problem import Problem
from model.files.tables.assembly.pair_tables import PairReader, ReadPairs
from model.files.tables.detection.finder import holds_numbers
from model.files.tables.detection.pair_layouts import Listing, Matrix, layout_of, topic
from model.files.tables.detection.picking import OTHER_KIND, candidates, is_of_pairs
from model.files.tables.findings import PAIR_TABLES, TABLE_FIELDS, Choices, quoted
from model.files.tables.grid import Table
from model.files.tables.names import name_of
from model.files.tables.vocabulary import FULLY, field_scores, heading_fields, topic_of
from model.text.figures import SINGULAR, listed


def read_links(
    problem: Problem, tables: Sequence[Table], reader: PairReader, choices: Choices
) -> tuple[Problem, dict[str, ReadPairs]]:
    findings = reader.findings
    of_records = [
        column.table
        for use in findings.uses.values()
        for column in map(use.columns.get, use.fields.values())
        if column
    ]
    read: dict[str, ReadPairs] = {}
    # What the planner has named comes first, so that it is not taken for something else.
    for kind in sorted((*PAIR_TABLES, "forbidden"), key=lambda kind: kind not in choices.sheets):
        offered = [
            table
            for table in candidates(tables, kind, choices, findings)
            if not table.across and len(table.rows)
        ]
        layout = _pick(offered, kind, of_records, reader, choices)
        if isinstance(layout, Listing) and kind == "forbidden":
            sites, customers, _ = reader.listed_pairs(layout, kind)
            pairs = {
                (problem.sites[i].name, problem.customers[j].name)
                for i, j in zip(sites, customers, strict=True)
            }
            problem = replace(problem, forbidden=problem.forbidden | pairs)
        elif isinstance(layout, Listing):
            read[kind] = reader.read_listing(layout, kind, getattr(problem, kind))
        elif layout is not None:
            shared = any(map(layout.table.overlaps, of_records))
            read[kind] = reader.read_matrix(layout, kind, getattr(problem, kind), shared)
    costs, distances = (read[kind].table if kind in read else getattr(problem, kind) for kind in PAIR_TABLES)
    return replace(problem, costs=costs, distances=distances), read


def says_per_unit(text: str) -> bool:
    return bool(
        re.search(
            r"\bunit[ _]?(?:\w+ )?costs?|stückkosten|unitai?r|(?:/ ?|(?:\b|_)(?:per|pro|je|par|por)[ _])"
            r"(?:unit|t\b|ton|kg|pal|case|item|piece|stück|einheit|unid)",
            text.lower(),
        )
    )


def _pick(
    tables: Sequence[Table], kind: str, of_records: Sequence[Table], reader: PairReader, choices: Choices
) -> Matrix | Listing | None:
    findings, named = reader.findings, kind in choices.sheets
    ranked = []
    for table in tables:
        shared = any(map(table.overlaps, of_records))
        says = topic(table)
        if shared and says == "other":  # a sheet called "Assignment 3" that holds the whole problem
            says = None
        if not named and ((says == "forbidden") != (kind == "forbidden") or says == "other"):
            continue
        layout = layout_of(table, kind, reader.names, choices)
        if layout is None or not (named or _suits(layout, kind, says, shared, reader)):
            continue
        ranked.append(((not table.grid.hidden, says == kind, layout.fit, not shared), layout))
    if not ranked:
        _explain_absence(
            [t for t in tables if named or not any(map(t.overlaps, of_records))], kind, named, reader
        )
        return None
    (_, titled, *_), best = max(ranked, key=lambda entry: entry[0])
    if rivals := [layout.table.place for _, layout in ranked if layout is not best]:
        findings.doubt(
            f"The {kind} were read from {best.table.place}, not from {listed(rivals)}, which would fit too.",
            f"--sheet {kind}=NAME",
        )
    elif not (titled or named or (isinstance(best, Listing) and topic_of(list(best.fields.values())[-1]))):
        findings.doubt(
            f"Nothing says what {best.table.place} holds. It was read as service costs, not as distances.",
            "--sheet distances=NAME",
        )
    return best


def _suits(layout: Matrix | Listing, kind: str, says: str | None, shared: bool, reader: PairReader) -> bool:
    if layout.fit < 0.5 and says != kind:
        return False
    if isinstance(layout, Listing):  # its column of figures has the right heading
        taken = (use for use in reader.findings.uses.values() if isinstance(use, Listing))
        value = list(layout.fields.values())[2:]
        if any(use.table.overlaps(layout.table) and list(use.fields.values())[2:] == value for use in taken):
            return False
        # A list of customers may say which site serves each one today, and at what cost.
        customers = layout.columns[layout.fields["customer"]].cells
        return not shared or (is_of_pairs(layout.table) and len(set(customers.tolist())) < len(customers))
    taken_whole = any(
        use.table is layout.table for name, use in reader.findings.uses.items() if name in PAIR_TABLES
    )
    return (says or "costs") == kind and not taken_whole and (not shared or _has_most(layout, reader))


def _has_most(matrix: Matrix, reader: PairReader) -> bool:
    """Whether a table of sites or customers has a column for most of the others, beside its own fields."""
    labels = map(name_of, matrix.table.cells[matrix.line, matrix.table.columns])
    names = reader.names[OTHER_KIND[matrix.down]]
    found = [label for label in names.match(labels) if len(label) == 1 or not heading_fields(label)]
    return 2 * len(found) > len(names.names)


def _explain_absence(tables: Sequence[Table], kind: str, named: bool, reader: PairReader) -> None:
    """Going on without a table that is plainly meant for this would price the plan in another way."""
    used = [use.table for use in reader.findings.uses.values()]
    for table in tables:
        if named or (_is_meant_for(table, kind, reader) and not any(map(table.overlaps, used))):
            empty = [side for side, names in reader.names.items() if not names.names]
            reader.findings.error(
                f"{table.place} cannot be read as {kind}: "
                + (
                    f"there are no {' and no '.join(empty)} to match its names with."
                    if empty
                    else "it needs the sites' names along one edge and the customers' along the other, "
                    f"or columns for {listed(TABLE_FIELDS[kind])}. Its headings are "
                    f"{quoted(table.headings)}."
                ),
                f"--column, or --sheet {kind}= to leave it out",
                table,
            )
            return


def _is_meant_for(table: Table, kind: str, reader: PairReader) -> bool:
    title = next(filter(topic_of, table.titles), "")
    if topic_of(title) != kind:
        return False
    says_only_that = field_scores(title).get(SINGULAR[kind], 0) >= FULLY
    if is_of_pairs(table) or (says_only_that and not table.grid.sheet):
        return True
    # A matrix has a row for each name, less one if its first line was taken for headings.
    as_long = any(len(names.names) - len(table.rows) in (0, 1) for names in reader.names.values())
    return len(table.columns) > 2 and holds_numbers(table.column(-1)) and (says_only_that or as_long)
