"""What solve, sweep and generate do."""

import argparse
import json
from collections.abc import Sequence
from dataclasses import replace
from threading import Event

from cli import outputs, text
from cli.flags import settings_from
from cli.input_flags import choices_from
from cli.terminal import BAD_INPUT, FAULT, INFEASIBLE, NO_PLAN, PLAN, on_interrupt, show, tell
from model.analysis.findings import Curve
from model.analysis.sweep import sweep
from model.data.generator import PAPER_RATE, generate
from model.data.settings import STANCES, Settings
from model.data.validation import require_valid
from model.errors import InputError
from model.files.export.csv_files import write_csv_files
from model.files.export.input_sheets import input_sheets
from model.files.inputs import read_input
from model.monitor import Monitor
from model.plans.result import Result
from model.project import Project, is_partial_curve_worth_keeping, is_worth_keeping
from model.text.figures import figure
from model.worker import Worker


def write_generated(flags: argparse.Namespace) -> int:
    if not (flags.sites and flags.customers):
        raise InputError("A problem needs at least one site and one customer.")
    problem = generate(flags.seed, flags.sites, flags.customers, flags.depot)
    # Only the figures: the last column of each table holds rules.
    sheets = [
        replace(sheet, headings=sheet.headings[:-1], rows=(row[:-1] for row in sheet.rows))
        for sheet in input_sheets(Project(problem))[:2]
    ]
    write_csv_files(sheets, flags.folder, for_excel=False)
    tell(
        f"Wrote sites.csv and customers.csv in {flags.folder}. The paper solves them with --rate "
        f"{figure(PAPER_RATE)}."
    )
    return PLAN


def solve(flags: argparse.Namespace, worker: Worker) -> int:
    settings_from(flags, Settings())  # a bad flag should not wait for a long read
    outputs.check(flags)
    project = read_input(flags.inputs, choices_from(flags), flags.format, tell)
    project = replace(project, settings=settings_from(flags, project.settings))
    require_valid(project.problem, project.settings)
    outputs.check_tables(project, flags)
    stop, job = Event(), _sweep if flags.command == "sweep" else _solve_once
    with on_interrupt(lambda *_: stop.set()):  # until the plan is safe, however often Ctrl+C is pressed
        project, results, answer = job(project, flags, worker, stop)
        delivered = [show(answer), outputs.save(project, flags)]
    delivered.append(outputs.export(project, flags))
    return _exit_code(results) if all(delivered) else BAD_INPUT


def _exit_code(results: Sequence[Result]) -> int:
    if any(result.plan for result in results):
        return PLAN
    if {result.status for result in results} == {"infeasible"}:
        return INFEASIBLE
    crashed = any(result.status == "unknown" and result.notice for result in results)
    return FAULT if crashed else NO_PLAN


def _solve_once(
    project: Project, flags: argparse.Namespace, worker: Worker, stop: Event
) -> tuple[Project, list[Result], str]:
    progress = text.Progress(project.labels)
    start = project.result.plan if project.result else None
    result = worker.solve(
        project.problem, project.settings, start=start, monitor=Monitor(progress.hear, stop.is_set)
    )
    progress.finish(result)
    text.tell_warnings(project, result)
    answer = json.dumps(result.to_json()) if flags.json else text.summary(result, project.labels)
    return _with_result(project, result, flags), [result], answer


def _sweep(
    project: Project, flags: argparse.Namespace, worker: Worker, stop: Event
) -> tuple[Project, list[Result], str]:
    problem, settings = project.problem, project.settings
    if any(name in flags for name in ("alpha", "alpha_demand", "alpha_capacity")):
        tell("A sweep takes both levels from --alphas, not from --alpha, --alpha-demand or --alpha-capacity.")
    stances = STANCES if getattr(flags, "stance", "") == "both" else [settings.stance]
    monitor = Monitor(lambda point: text.tell_point(point, project.labels), stop.is_set)
    points = sweep(problem, settings, flags.alphas, stances, solve=worker.solve, monitor=monitor)
    curve = Curve(problem, settings, tuple(points))
    cut_short = stop.is_set() or any(point.result.notice for point in points)
    if not cut_short or is_partial_curve_worth_keeping(curve, project):
        project = replace(project, curve=curve)
    elif project.curve:
        outputs.tell_kept("curve", flags)
    for point in points:  # the point at the project's own level is its plan
        if point.result.plan and point.result.plan.is_for(problem, settings):
            project = _with_result(project, point.result, flags)
    answer = json.dumps([p.to_json() for p in points]) if flags.json else text.curve(points, project.labels)
    return project, [point.result for point in points], answer


def _with_result(project: Project, result: Result, flags: argparse.Namespace) -> Project:
    if is_worth_keeping(result, project):
        return replace(project, **project.after_solve(result))
    outputs.tell_kept("result", flags)
    return project
