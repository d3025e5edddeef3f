"""Reads any input: a project file, workbooks, a folder of tables, table files or a benchmark file."""

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from model.data.validation import require_valid
from model.errors import InputError
from model.files.benchmark_layouts import possible_layouts
from model.files.benchmarks import read_benchmark
from model.files.project_file import open_project
from model.files.tables.assembly.missing import with_given_figures
from model.files.tables.choices import REPEATED, Choices, kind_of
from model.files.tables.detection.finder import find_tables
from model.files.tables.findings import Findings, quoted
from model.files.tables.reader import read_tables
from model.files.tables.sources.loading import read_grids
from model.project import Project
from model.text.figures import listed

PROJECT_SUFFIX = ".fuzzysite"


def load(
    *paths: str | os.PathLike[str],
    sheets: Mapping[str, str] | None = None,
    columns: Mapping[str, str] | None = None,
    notify: Callable[[str], None] = print,
    repeated: str | None = None,
    geographic: bool | None = None,
    per_unit: bool | None = None,
    fixed_cost: float | None = None,
    capacity: float | None = None,
) -> Project:
    """Read a project, or tables, as `fuzzysite solve` does. `notify` is told what was assumed.

    `sheets` and `columns` are its `--sheet` and `--column`, and the others are its flags of the same names.
    Bad input raises `InputError`, and so does a question that only the planner can answer.
    """
    if repeated not in (None, *REPEATED):
        raise InputError(f"repeated is {listed(list(REPEATED), last='or')}, not “{repeated}”.")
    choices = Choices(
        sheets=sheets or {},
        columns=tuple((columns or {}).items()),
        repeated=repeated,
        geographic=geographic,
        per_unit=per_unit,
        fixed_cost=fixed_cost,
        capacity=capacity,
    )
    return read_input([Path(path) for path in paths], choices, None, notify)


def read_input(
    paths: Sequence[Path], choices: Choices, layout: str | None, notify: Callable[[str], None]
) -> Project:
    """`layout` is that of a benchmark file. Tables given after a project update it by name."""
    if not paths:
        raise InputError("Name a project, a workbook, a folder of tables or the table files.")
    if len(paths) == 1 and not _is_project(paths[0]):
        layout = layout or _benchmark_layout(paths[0], notify)
    if layout is not None:
        if len(paths) > 1:
            raise InputError(f"A {layout} problem is one file, but {len(paths)} were given.")
        if (fitting := possible_layouts(paths[0])) and layout not in fitting:
            notify(f"{paths[0]}: read as {layout}, as asked, though its lines look like {listed(fitting)}.")
        return _as_chosen(Project(read_benchmark(paths[0], layout, notify)), choices, notify)
    projects = [path for path in paths if _is_project(path)]
    if len(projects) > 1:
        raise InputError(f"Give one project at a time, not {listed([str(path) for path in projects])}.")
    project = open_project(projects[0]) if projects else Project()
    if project.result and project.result.notice:
        notify(project.result.notice)
    tables = [path for path in paths if path not in projects]
    return _read_tables(tables, choices, project, notify) if tables else _as_chosen(project, choices, notify)


def _as_chosen(project: Project, choices: Choices, notify: Callable[[str], None]) -> Project:
    """The choices that need no table."""
    findings, problem, settings = Findings(), project.problem, project.settings
    if choices.fixed_cost is not None or choices.capacity is not None:
        problem = with_given_figures(problem, choices, findings)
    if choices.geographic:
        problem = replace(problem, geographic=True)
    if choices.per_unit is not None:
        settings = replace(settings, per_unit=choices.per_unit)
    for remark in findings.remarks:
        notify(str(remark))
    return replace(project, problem=problem, settings=settings)


def _is_project(path: Path) -> bool:
    return path.suffix.lower() == PROJECT_SUFFIX


def _read_tables(
    paths: Sequence[Path], choices: Choices, base: Project, notify: Callable[[str], None]
) -> Project:
    findings = Findings()
    tables = find_tables(read_grids(paths, choices.encoding, findings))
    project = read_tables(tables, choices, base, findings).project
    problem = project.problem
    # Where a table could not be read at all, the want of coordinates is only a consequence.
    needs_places = problem.costs is problem.distances is None and not base.problem.has_coordinates
    needs_places &= all(error.spot for error in findings.of_level("error"))
    for kind, needs in (("sites", "name, fixed_cost and capacity"), ("customers", "name and demand")):
        uses = [use for block, use in findings.uses.items() if kind_of(block) == kind]
        if not uses and not getattr(problem, kind):
            findings.error(
                f"No table of {kind} was found in {listed([str(path) for path in paths])}. "
                f"It needs headings such as {needs}.",
                f"--sheet {kind}=NAME and --column FIELD=HEADER",
            )
        for use in uses if needs_places else ():
            if len(use.fields.keys() & {"x", "y", "lat", "lon"}) < 2:
                findings.error(
                    f"{use.table.place} needs columns for x and y, or for lat and lon: "
                    f"no table of costs or distances was found. It has {quoted(list(use.columns), 12)}.",
                    "--column, or --sheet costs=NAME",
                )
    for remark in findings.of_level("note", "doubt"):
        notify(str(remark))
    if refusals := findings.of_level("question", "error"):
        raise InputError(*map(str, refusals))
    require_valid(problem, project.settings)
    return project


def _benchmark_layout(path: Path, notify: Callable[[str], None]) -> str | None:
    layouts = possible_layouts(path)
    if len(layouts) > 1:
        raise InputError(
            f"{path} looks like a benchmark file, but its lines do not show which layout it has. "
            f"Say so with --format: {', '.join(layouts)}."
        )
    for layout in layouts:
        notify(
            f"{path}: read as {layout}, the only layout that fits its lines. To change this, use --format."
        )
    return next(iter(layouts), None)
