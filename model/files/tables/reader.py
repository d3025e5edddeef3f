"""From the tables that were found to a project, with everything that the planner should know about it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from model.errors import InputError
from model.files.tables.assembly import review
from model.files.tables.assembly.linking import read_links
from model.files.tables.assembly.lone_pairs import problem_named_by
from model.files.tables.assembly.merging import merge
from model.files.tables.assembly.numbers import NumberReader
from model.files.tables.assembly.pair_tables import PairReader
from model.files.tables.assembly.records import read_records
from model.files.tables.assembly.settings_table import is_settings, read_settings
from model.files.tables.detection.columns import Recognised
from model.files.tables.detection.picking import OTHER_KIND, candidates, pick_records, with_borrowed
from model.files.tables.findings import Choices, Findings
from model.files.tables.grid import Table
from model.files.tables.names import Names
from model.project import Project


@dataclass(frozen=True)
class Reading:
    project: Project  # bad cells are in it as they were written
    findings: Findings


def read_tables(tables: Sequence[Table], choices: Choices, base: Project, findings: Findings) -> Reading:
    """Add what the tables hold to `base`. Only a problem past the size limits raises `InputError`."""
    uses = _pick_records(tables, choices, base, findings)
    if not (uses or any(base.problem.shape)):
        base = replace(base, problem=problem_named_by(tables, choices, findings) or base.problem)
    offered = _without_other_problems(tables, uses, choices)
    spare = [table for table in offered if not any(table.overlaps(use.table) for use in uses.values())]
    uses = {kind: with_borrowed(use, kind, spare, choices) for kind, use in uses.items()}
    numbers = NumberReader(list(dict.fromkeys(table.grid for table in tables)), choices.decimal, findings)
    shared = len(uses) == 2 and uses["sites"].table is uses["customers"].table
    findings.uses.update(uses)
    records = {}
    try:
        for kind, use in uses.items():
            if "name" in use.fields:
                records[kind] = read_records(use, kind, shared, numbers, findings)
            review.describe_records(kind, use, records.get(kind), base.problem, findings)
        merged = merge(base.problem, records, choices, findings)
    except InputError as error:
        raise InputError(f"{' and '.join(use.table.place for use in uses.values())}: {error}") from error
    problem, pairs = read_links(merged.problem, offered, PairReader(merged.names, numbers, findings), choices)
    project = review.with_units(replace(base, problem=problem), findings)
    if settings := next(filter(is_settings, candidates(offered, "settings", choices, findings)), None):
        project = read_settings(settings, project, findings)
    review.locate_faults(project, merged, records, pairs, findings)
    review.check_whole(project, tables, choices, findings)
    return Reading(project, findings)


def _pick_records(
    tables: Sequence[Table], choices: Choices, base: Project, findings: Findings
) -> dict[str, Recognised]:
    uses = {}
    for kind in OTHER_KIND:
        known = Names([row.name for row in getattr(base.problem, kind)])
        if use := pick_records(tables, kind, known, choices, findings):
            uses[kind] = use
    if len(uses) == 2 and uses["sites"].table.place == uses["customers"].table.place:
        for kind, other in OTHER_KIND.items():  # the planner's word beats a guess about the same table
            if kind in choices.sheets and other not in choices.sheets and len(uses[other].scores) < 3:
                del uses[other]
                break
    return uses


def _without_other_problems(
    tables: Sequence[Table], uses: Mapping[str, Recognised], choices: Choices
) -> list[Table]:
    """A workbook exported earlier into the same folder must not lend its settings or its costs."""
    used = {use.table.grid.file for use in uses.values()}
    exports = {table.grid.file for table in tables if table.grid.sheet and is_settings(table)}
    if len(uses) < 2 or choices.sheets.keys() - OTHER_KIND.keys():
        return list(tables)
    return [table for table in tables if table.grid.file in used or table.grid.file not in exports]
