"""Times the real window: an edit, a map redraw, the first plan after Solve, and Stop.

    python -m tests.benchmarks.window [SITESxCUSTOMERS ...]

Every problem has a full cost table and shows a plan. An edit counts until the window is repainted;
moving a site is an edit that also redraws the map.
"""

import itertools
import os
import statistics
import sys
import tempfile
import time
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QEventLoop
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from model import PairTable, Project, Result, Settings, generate
from model.data.generator import PAPER_RATE
from model.plans import pairs
from model.plans.evaluation import appraise

SIZES = ("30x200", "100x1000", "300x2000", "1000x10000")
REPEATS = 9


def milliseconds(act):
    began = time.perf_counter()
    act()
    for _ in range(3):  # what a view put off with a timer, and the repaint that follows
        QApplication.processEvents()
    return 1000 * (time.perf_counter() - began)


def wait_until(condition):
    while not condition():
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)


def project_of(size):
    problem, settings = generate(1, *map(int, size.split("x"))), Settings(rate=PAPER_RATE, time_limit=30)
    costs = pairs.service_costs(problem, settings, *pairs.every_pair(problem))
    return Project(replace(problem, costs=PairTable(costs.round(2))), settings)


def with_plan(project):
    """Each customer takes the cheapest site with room, so that edits are timed apart from the solver."""
    problem, assignment = project.problem, []
    room = problem.columns.capacity.copy()
    for costs, demand in zip(problem.costs.values.T, problem.columns.likely, strict=True):
        assignment.append(np.where(room >= demand, costs, np.inf).argmin())
        room[assignment[-1]] -= demand
    return replace(project, result=Result("feasible", appraise(problem, project.settings, assignment)))


def edit_time(window, page, column, start=400):
    window.tables.show_page(page)
    page.view.go_to(3, column)
    QApplication.processEvents()
    cell = page.grid.index(3, column)
    return statistics.median(
        milliseconds(lambda k=k: page.grid.setData(cell, str(start + k))) for k in range(REPEATS)
    )


def redraw_time(window):
    zooms = (window.map.zoom_in, window.map.zoom_out)
    return statistics.median(milliseconds(zooms[k % 2]) for k in range(REPEATS))


def measure(window, size):
    document, tables, project = window.document, window.tables, project_of(size)
    planned = with_plan(project)
    yield "open", milliseconds(lambda: document.open(planned))
    yield "edit site", edit_time(window, tables.sites, 1)
    yield "edit customer", edit_time(window, tables.customers, 3)
    yield "move site", edit_time(window, tables.sites, 4, start=100)
    yield "edit cost", edit_time(window, tables.costs, 1)
    window.files.recovery.save_now()
    yield "… autosaving", edit_time(window, tables.sites, 2)
    yield "undo", statistics.median(milliseconds(document.undo_stack.undo) for _ in range(REPEATS))
    yield "map redraw", redraw_time(window)
    warm_up(window)
    milliseconds(lambda: document.open(project))
    waited = milliseconds(
        lambda: (window.solve(), wait_until(lambda: document.shown_plan or not window.jobs.running))
    )
    yield "first plan" if document.shown_plan else "no plan after", waited
    yield "stop", milliseconds(lambda: (window.jobs.stop(), wait_until(lambda: not window.jobs.running)))


def wait_for_good_plans(window):
    """The longest waits, over 12 of the paper's problems at 3 levels, for a plan and for one within 1 %."""
    warm_up(window)
    document, shown, first, good = window.document, [], [], []
    document.shown_changed.connect(lambda: shown.append((time.perf_counter(), document.shown_plan)))
    for seed, alpha in itertools.product(range(1, 13), (0.75, 0.85, 0.95)):
        document.open(Project(generate(seed), Settings(rate=PAPER_RATE).with_alpha(alpha)))
        QApplication.processEvents()
        shown.clear()
        began = time.perf_counter()
        window.solve()
        wait_until(lambda: not window.jobs.running)
        costs = [(1000 * (when - began), plan.objective) for when, plan in shown if plan]
        first.append(costs[0][0])
        good.append(next(when for when, cost in costs if cost <= 1.01 * document.project.result.bound))
    return max(first), max(good)


def first_solve(window):
    """Solve is pressed two seconds after the start. An empty FUZZYSITE_CACHE makes it a fresh install."""
    document = window.document
    window.jobs.worker.start()
    document.open(Project(generate(1), Settings(rate=PAPER_RATE)))
    QTest.qWait(2000)
    first = milliseconds(lambda: (window.solve(), wait_until(lambda: document.shown_plan)))
    return first, first + milliseconds(lambda: wait_until(lambda: not window.jobs.running))


def warm_up(window):
    """The solver's process has started and loaded its code by the time a planner presses Solve."""
    window.document.open(project_of("10x50"))
    window.solve()
    wait_until(lambda: not window.jobs.running)


def main():
    from gui.shell.main_window import MainWindow
    from gui.widgets.application import create_application

    create_application()
    window = MainWindow()
    window.showNormal()
    window.resize(1366, 700)
    print("first solve of 30x200: a plan in {:.0f} ms, the proof in {:.0f} ms".format(*first_solve(window)))
    for size in sys.argv[1:] or SIZES:
        for name, value in measure(window, size):
            print(f"{size:>10}  {name:<14}{value:7.0f} ms", flush=True)
    first, good = wait_for_good_plans(window)
    print(f"36 runs of 30x200: a plan within {first:.0f} ms, and one within 1 % within {good:.0f} ms")
    window.document.undo_stack.setClean()
    window.close()


if __name__ == "__main__":
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory() as os.environ["FUZZYSITE_DATA"]:
        main()
