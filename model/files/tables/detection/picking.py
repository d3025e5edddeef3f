"""Picks the table of sites and the table of customers from all that the files hold."""

from collections.abc import Sequence

from model.data.rows import ROW_FIELDS
from model.files.tables.detection.columns import Recognised, borrowable, lacks_headings, recognise
from model.files.tables.findings import Choices, Findings, quoted
from model.files.tables.grid import Table
from model.files.tables.names import Names
from model.files.tables.vocabulary import (
    LOOSE,
    SUPERSEDED,
    field_scores,
    fold,
    kinds_in,
    name_heading,
    topic_of,
    words,
)
from model.text.figures import listed

REQUIRED = {
    table: tuple(name for name, field in fields.items() if field.required and field.is_number)
    for table, fields in ROW_FIELDS.items()
}
OTHER_KIND = {"sites": "customers", "customers": "sites"}


def candidates(tables: Sequence[Table], kind: str, choices: Choices, findings: Findings) -> list[Table]:
    """The tables that the planner named for this purpose, or else all but exported results."""
    if (wanted := choices.sheets.get(kind)) is None:
        return [table for table in tables if topic_of(table.grid.name) != "results"]
    named = named_tables(tables, wanted)
    if wanted and not named:
        known = quoted(list(dict.fromkeys(table.grid.name for table in tables)), 20)
        findings.error(f"No sheet or file called “{wanted}” holds a table. There are: {known}.")
    return named


def named_tables(tables: Sequence[Table], wanted: str) -> list[Table]:
    return [table for table in tables if table.place == wanted] or [
        table for table in tables if fold(wanted) in map(fold, filter(None, _names_of(table)))
    ]


def pick_records(
    tables: Sequence[Table], kind: str, known: Names, choices: Choices, findings: Findings
) -> Recognised | None:
    """`known` are the names that the project already has."""
    ranked = []
    for table in candidates(tables, kind, choices, findings):
        headless = not table.across and lacks_headings(table)
        use = recognise(table.without_head() if headless else table, kind, choices)
        if (merit := _merit(use, kind, known)) is not None or kind in choices.sheets:
            ranked.append((-100 - table.across if merit is None else merit, use))
    if not ranked:
        return None
    _, best = max(ranked, key=lambda entry: entry[0])
    rivals = [
        use.table.place
        for _, use in ranked
        if use is not best
        and len(use.table.rows)
        and all(use.scores.get(field, 0) > LOOSE for field in REQUIRED[kind])
        and not is_of_pairs(use.table)
    ]
    if rivals:
        findings.doubt(
            f"The {kind} were read from {best.table.place}, not from {listed(rivals)}, which would fit too.",
            f"--sheet {kind}=NAME",
        )
    return best


def with_borrowed(use: Recognised, kind: str, others: Sequence[Table], choices: Choices) -> Recognised:
    """Fills the fields that the table lacks from others that list the same names."""
    if "name" not in use.fields or not len(use.table.rows):
        return use
    fitting = [
        table
        for table in others
        if OTHER_KIND[kind] not in (kind_in_title(table), _kind_in_heading(table))
        and topic_of(table.grid.name) not in ("results", "other")
        and not is_of_pairs(table)
    ]
    return recognise(use.table, kind, choices, borrowable(use, fitting))


def kind_in_title(table: Table) -> str | None:
    for title in table.titles:
        if len(kinds := kinds_in(title)) == 1 and len(title.split()) < 5:
            return kinds[0]
    return None


def is_of_pairs(table: Table) -> bool:
    """Whether its headings are those of a list of site-customer pairs."""
    headings = table.headings[:30]
    kinds = {heading.kind for heading in map(name_heading, headings) if heading}
    priced = any(field_scores(heading).keys() & {"cost", "distance"} for heading in headings)
    return kinds >= OTHER_KIND.keys() and (priced or len(headings) <= 3)


def _kind_in_heading(table: Table) -> str | None:
    heading = name_heading(table.headings[0])
    return heading and heading.kind


def _names_of(table: Table) -> tuple[str, ...]:
    grid = table.grid
    return grid.file, *table.titles, f"{grid.file}!{grid.sheet}", f"{grid.name}!{table.corner}"


def _merit(use: Recognised, kind: str, known: Names) -> float | None:
    """How sure it is that the table lists this kind of row; None if it does not."""
    table, other = use.table, OTHER_KIND[kind]
    required = [use.scores.get(field, 0) for field in REQUIRED[kind]]
    heading = name_heading(use.column("name").heading) if "name" in use.fields else None
    titled, headed = kind_in_title(table), heading and heading.kind
    sample = use.column("name").sample if "name" in use.fields else []
    familiar = 2 * len(known.match(sample)) > len(sample)
    if max(required) > LOOSE:
        fits = titled != other or min(required) > LOOSE
    else:
        foreign = any(
            field_scores(column.heading).get(field, 0) > LOOSE
            for column in use.columns.values()
            for field in REQUIRED[other]
        )
        has_fields = len(use.fields) > 1 and (not table.across or max(use.scores.values()) > LOOSE)
        has_fields |= max(required) > 0
        hinted = kind in (titled, headed) or familiar or {"demand_low", "demand_high"} <= use.fields.keys()
        just_titled = titled == kind and not table.across and topic_of(table.grid.name) is None
        fits = (just_titled or (hinted and has_fields)) and not (
            foreign or titled == other or is_of_pairs(table)
        )
    if not fits:
        return None
    return (
        2 * sum(required)
        + len(use.fields)
        + 6 * (titled == kind)
        + 3 * ((headed == kind) - (headed == other) + familiar)
        - 6 * (is_of_pairs(table) + table.grid.hidden + (topic_of(table.grid.name) == "other"))
        - 2 * bool(SUPERSEDED.search(words(table.grid.name)))
        - 20 * (not len(table.rows))
        + 4 * (table.grid.file.lower() == f"{kind}.csv")
        - table.across / 2
    )
