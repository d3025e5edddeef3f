"""Recognises a table of site-customer pairs by its names: a matrix either way round, or a long list."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import permutations, product

from model.files.tables.choices import OTHER_KIND, TABLE_FIELDS, Choices
from model.files.tables.detection.cell_kinds import holds_numbers
from model.files.tables.detection.columns import chosen_label, end_columns, labelled, with_sums
from model.files.tables.findings import Use
from model.files.tables.grid import Column, Table, text_of
from model.files.tables.names import Names, name_of
from model.files.tables.vocabulary.headings import OPTIONAL, field_scores, name_heading, says_per_distance
from model.files.tables.vocabulary.titles import kinds_in, topic_of, topics_of
from model.files.tables.vocabulary.values import wraps_a_name


@dataclass(frozen=True)
class Matrix:
    table: Table
    line: int  # the line of headings that holds names
    labels: int  # the number of the column that holds names
    first: int  # and of the first that may hold figures
    down: str  # sites or customers
    fit: float  # the share of the names that it has, on its poorer axis
    either_way: bool  # the names alone cannot say which axis is which


@dataclass(frozen=True)
class Listing(Use):
    fit: float
    either_way: bool
    rivals: list[str]  # other columns that might hold its figures
    has_chosen_figures: bool


def topic(table: Table) -> str | None:
    """What its corner, sheet, caption or units say that it holds. "Distance costs" settles nothing."""
    group = [text_of(cell) for line in table.head[:-1] for cell in table.cells[line, table.columns[:3]]]
    units = [cell for cell in table.cells[table.rows[:1], table.columns[-1]] if str(cell).endswith(" km")]
    units += [heading for heading in table.headings[-1:] if wraps_a_name(heading.lower())]
    said = map(topics_of, (table.headings[0], *table.titles, *group, *units))
    return next((topics[0] for topics in said if topics and topics[:2] != ["costs", "distances"]), None)


def layout_of(
    table: Table, kind: str, names: Mapping[str, Names], choices: Choices
) -> Matrix | Listing | None:
    matrix = None if kind == "forbidden" else _as_matrix(table, names, choices)
    if matrix is not None:
        labels = table.column(matrix.labels).sample
        if matrix.fit > 0.5 and len(set(labels)) == len(labels):
            return matrix
    listing = _as_listing(table, kind, names, choices)
    return listing if listing and (matrix is None or listing.fit >= matrix.fit) else matrix


def _fit(labels: list[str], names: Names) -> tuple[float, int]:
    distinct = set(labels) - {""}
    found = len(set(names.match(distinct).values()))
    return found / max(1, min(len(distinct), len(names.names))), found


def _as_matrix(table: Table, names: Mapping[str, Names], choices: Choices) -> Matrix | None:
    best: dict[str, tuple[tuple[float, int], int, int, int]] = {}
    for line, down in product(table.head, OTHER_KIND):
        top = list(map(name_of, table.cells[line, table.columns]))
        known = names[OTHER_KIND[down]].match(top[1:])
        if not known:
            continue
        first = next((k for k, label in enumerate(top) if k and label in known), 0)
        # The names stand before the figures, or else in a column of text among or after them.
        later = (k for k in {*range(first + 1, len(top))[:30], len(top) - 1} if top[k] not in known)
        for labels in (*range(min(first, 4)), *(k for k in later if not holds_numbers(table.column(k)))):
            side = list(map(name_of, table.cells[table.rows, table.columns[labels]]))
            fits = _fit(side, names[down]), _fit(top[first * (labels < first) :], names[OTHER_KIND[down]])
            merit = (min(fit for fit, _ in fits), sum(found for _, found in fits))
            if merit[0] and (down not in best or merit > best[down][0]):
                best[down] = (merit, line, labels, labels + 1 if labels < first else 0)
    if not best:
        return None
    down = max(best, key=lambda kind: best[kind][0][::-1])
    either_way = len(best) == 2 and best["sites"][0][1] == best["customers"][0][1]
    if either_way:
        said = kinds_in(table.headings[best[down][2]])[:1]
        down = choices.matrix_rows or next(iter(said), "sites")
    (fit, _), line, labels, first = best[down]
    return Matrix(table, line, labels, first, down, fit, either_way)


def _as_listing(table: Table, kind: str, names: Mapping[str, Names], choices: Choices) -> Listing | None:
    columns = with_sums(labelled(end_columns(table)[:30]), choices.headings(kind, TABLE_FIELDS[kind][-1]))
    chosen = {field: chosen_label(columns, choices.headings(kind, field)) for field in TABLE_FIELDS[kind]}
    keys = [
        label
        for label, column in columns.items()
        if len(column.parts) == 1 and (label in chosen.values() or not _is_figures(column))
    ]
    fits = {
        (label, side): _fit(list(map(name_of, columns[label].sample)), names[side])
        for label in keys
        for side in names
    }
    merits = {}
    for site, customer in permutations(keys, 2):
        if chosen["site"] in (None, site) and chosen["customer"] in (None, customer):
            both = fits[site, "sites"], fits[customer, "customers"]
            headed = (_kind_of(site) == "sites") + (_kind_of(customer) == "customers")
            fit = min(fit for fit, _ in both)
            if fit or headed == 2 or (chosen["site"] and chosen["customer"]):
                merits[site, customer] = (fit >= 0.5, headed, sum(found for _, found in both), fit)
    if not merits:
        return None
    site, customer = max(merits, key=merits.__getitem__)
    fields, rivals = {"site": site, "customer": customer}, list[str]()
    for field in TABLE_FIELDS[kind][2:]:
        others = {label: column for label, column in columns.items() if label not in (site, customer)}
        fitting = (
            _value_columns(table, kind, field, others) if chosen[field] is None else [chosen[field] or ""]
        )
        if not any(fitting):
            return None
        fields[field], *rivals = fitting
    merit = merits[site, customer]
    if len(table.head) == 1 and names["sites"].match([site]) and names["customers"].match([customer]):
        table = table.without_head()
        plain = labelled(end_columns(table)[:30])
        relabelled = dict(zip(columns, plain, strict=False))
        columns = with_sums(plain, choices.headings(kind, TABLE_FIELDS[kind][-1]))
        fields = {field: relabelled.get(label, label) for field, label in fields.items()}
        if not columns.keys() >= set(fields.values()):
            return None
    either_way = merits.get((customer, site)) == merit
    return Listing(table, columns, fields, merit[3], either_way, rivals, bool(chosen[TABLE_FIELDS[kind][-1]]))


def _kind_of(label: str) -> str | None:
    heading = name_heading(label)
    return heading and heading.kind


def _is_figures(column: Column) -> bool:
    named = field_scores(column.heading).keys() - {"site", *OPTIONAL} and not name_heading(column.heading)
    return bool(named) and holds_numbers(column)


def _value_columns(table: Table, kind: str, field: str, columns: Mapping[str, Column]) -> list[str]:
    scores = {label: field_scores(column.heading).get(field, 0) for label, column in columns.items()}
    if any(scores.values()):
        return sorted(filter(scores.get, scores), key=scores.__getitem__, reverse=True)
    unnamed = [
        label
        for label, column in columns.items()
        if holds_numbers(column) and not _is_figures(column) and not says_per_distance(label)
    ]
    if on_topic := [label for label in unnamed if topic_of(label) == kind]:  # "Cost per unit", "Freight rate"
        return on_topic
    unnamed = [label for label in unnamed if columns[label].heading or len(unnamed) == 1]
    if len(unnamed) == 1 and (topic_of(unnamed[0]) or topic(table) or "costs") == kind:
        return unnamed
    return []
