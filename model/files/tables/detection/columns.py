"""The columns of a table: how the planner names one, and what kind of cells it holds."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from model.files.tables.choices import OTHER_KIND
from model.files.tables.detection.cell_kinds import GLANCE, holds_numbers, is_number
from model.files.tables.grid import Column, Combined, Table
from model.files.tables.vocabulary.headings import field_scores, heading_fields, name_heading
from model.files.tables.vocabulary.lexicon import fold

_FIRST, _LAST = 100, 20  # between these columns of a very wide table lies a matrix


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


def with_sums(columns: Mapping[str, Column], wanted: Iterable[str]) -> dict[str, Column]:
    """With a further column for each "A+B" that is no heading itself."""
    sums = {}
    for heading in wanted:
        if "+" in heading and chosen_label(columns, [heading]) is None:
            labels = [chosen_label(columns, [part]) for part in re.split(r"\s*\+\s*", heading)]
            if all(labels):
                sums[heading] = Combined.of([columns[label] for label in labels if label], heading)
    return {**columns, **sums}


def is_of_pairs(table: Table) -> bool:
    """Whether its headings are those of a list of site-customer pairs."""
    headings = table.headings[:GLANCE]
    kinds = {heading.kind for heading in map(name_heading, headings) if heading}
    priced = any(field_scores(heading).keys() & {"cost", "distance"} for heading in headings)
    return kinds >= OTHER_KIND.keys() and (priced or len(headings) <= 3)


def lacks_headings(table: Table) -> bool:
    """Whether the first line looks just like the records under it."""
    if len(table.head) != 1 or any(
        len(text) > 1 and heading_fields(text) for text in table.headings[:_FIRST]
    ):
        return False
    columns = [column for column in end_columns(table) if column.first]
    are_alike = (column.heading and is_number(column.heading) == holds_numbers(column) for column in columns)
    return all(are_alike) and any(map(holds_numbers, columns))
