"""Times the map, the results panel and the report: python -m tests.benchmarks.map_speed"""

import os
import statistics
import tempfile
import time
from dataclasses import replace
from functools import partial
from pathlib import Path

from gui.document.document import Document
from gui.map import MapView
from gui.report import write_report
from gui.results import ResultsPanel
from gui.widgets.application import create_application
from model import Problem, generate
from model.data import edits
from tests.plans import roomy

SIZES = ((30, 200), (300, 2000), (1000, 10_000))


def planned(sites, customers, geographic):
    """Real places are spread over Europe."""
    problem = generate(1, sites, customers)

    def placed(row):
        return replace(row, x=row.x / 6 - 10, y=row.y / 10 + 36) if geographic else row

    return roomy(Problem(map(placed, problem.sites), map(placed, problem.customers), geographic=geographic))


def milliseconds(act, widget=None, repeats=7):
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        act()
        if widget is not None:
            widget.grab()
        times.append(1000 * (time.perf_counter() - start))
    return round(statistics.median(times))


def measure(project, folder):
    document = Document()
    document.open(project)

    def edit():
        problem = document.project.problem
        changes = {0: {"fixed_cost": problem.sites[0].fixed_cost + 1}}
        document.edit("Edit", problem=edits.change_rows(problem, sites=changes))

    def new_plan():
        document.show_live(replace(project.result, plan=replace(project.result.plan)))

    view = MapView(document)
    view.resize(800, 700)
    view.show()
    times = {"pan": milliseconds(partial(view.canvas.zoom, 1.01), view), "edit": milliseconds(edit, view)}
    times["new plan"] = milliseconds(new_plan, view)
    document = Document()
    document.open(project)
    panel = ResultsPanel(document)
    panel.resize(420, 600)
    panel.tabs.setCurrentWidget(panel.memberships)
    panel.show()
    times["memberships tab"] = milliseconds(new_plan, panel)
    times["report"] = milliseconds(partial(write_report, project, folder / "report.pdf"), repeats=1)
    return times


def zooms(project):
    """The whole window of a 1366 x 768 screen, from the world down to a city."""
    document = Document()
    document.open(project)
    view = MapView(document)
    view.resize(1350, 680)
    view.show()
    view.canvas.zoom(1e-9)
    for _ in range(9):
        taken = milliseconds(partial(view.canvas.zoom, 1.001), view)
        yield f"{view.canvas.drawing.scale_bar.text}: {taken} ms"
        view.canvas.zoom(2)


def main():
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    create_application()
    with tempfile.TemporaryDirectory() as folder:
        for sites, customers in SIZES:
            for geographic in (False, True):
                times = measure(planned(sites, customers, geographic), Path(folder))
                figures = ", ".join(f"{name} {taken} ms" for name, taken in times.items())
                print(f"{sites} x {customers}{' on the base map' * geographic}: {figures}")
    print("300 x 2000 by the scale bar:", "; ".join(zooms(planned(300, 2000, geographic=True))))


if __name__ == "__main__":
    main()
