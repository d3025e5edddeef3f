"""A table of costs or distances that comes first, to an empty project, brings its names with it."""

from collections.abc import Sequence

from model.data import edits
from model.data.problem import Problem
from model.data.rows import Customer, Site
from model.files.tables.detection.finder import holds_numbers
from model.files.tables.detection.pair_layouts import topic
from model.files.tables.detection.picking import OTHER_KIND, is_of_pairs, named_tables
from model.files.tables.findings import PAIR_TABLES, Choices, Findings
from model.files.tables.grid import Cells, Table
from model.files.tables.names import is_margin, name_of
from model.files.tables.vocabulary import kinds_in, name_heading
from model.text.figures import counted


def problem_named_by(tables: Sequence[Table], choices: Choices, findings: Findings) -> Problem | None:
    """Sites and customers with nothing but their names, if there is a table of pairs to take them from."""
    chosen = [table for kind in PAIR_TABLES for table in named_tables(tables, choices.sheets.get(kind, ""))]
    for table in chosen or filter(_seems_of_pairs, tables):
        if table.across or not len(table.rows) or len(table.columns) < 2:
            continue
        cells = _in_columns(table) if is_of_pairs(table) else _along_edges(table, choices, findings)
        sites, customers = _names(cells["sites"]), _names(cells["customers"])
        findings.doubt(
            f"{counted(len(sites), 'site')} and {counted(len(customers), 'customer')} were made from the "
            f"names in {table.place}. Type or import their other figures next."
        )
        return edits.add_rows(
            Problem(), sites=list(map(Site, sites)), customers=list(map(Customer, customers))
        )
    return None


def _seems_of_pairs(table: Table) -> bool:
    corner = table.headings[0]
    is_matrix = topic(table) in PAIR_TABLES or not corner or bool(kinds_in(corner))
    return len(table.columns) > 2 and (is_of_pairs(table) or is_matrix) and holds_numbers(table.column(-1))


def _in_columns(table: Table) -> dict[str, Cells]:
    headings = reversed(list(enumerate(map(name_heading, table.headings[:30]))))
    return {heading.kind: table.column(k).cells for k, heading in headings if heading and heading.kind}


def _along_edges(table: Table, choices: Choices, findings: Findings) -> dict[str, Cells]:
    guess = "sites" if len(table.rows) < len(table.columns) else "customers"  # there are fewer sites
    down = choices.matrix_rows or next(iter(kinds_in(table.headings[0])), guess)
    findings.assumed["matrix_rows"] = down
    return {down: table.column(0).cells, OTHER_KIND[down]: table.cells[table.head[-1], table.columns[1:]]}


def _names(cells: Cells) -> list[str]:
    names = dict.fromkeys(map(name_of, dict.fromkeys(cells.tolist())))
    return [name for name in names if name and not is_margin(name)]
