"""Times the project file, the diagnosis and the stress test: `python -m tests.benchmarks.deciding`."""

import tempfile
import time
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from model import PairTable, Project, Result, Settings, generate, solve
from model.analysis.diagnosis.checks import find_causes
from model.analysis.what_if import WhatIf
from model.data.edits import change_rows
from model.files.project_file import open_project, save_project
from model.plans import pairs
from model.plans.evaluation import evaluate
from model.plans.stress import stress_test
from model.project import Scenario


@contextmanager
def timed(title):
    wall, cpu = time.perf_counter(), time.process_time()
    yield
    print(
        f"{title}: {time.perf_counter() - wall:.3f} s ({time.process_time() - cpu:.3f} s of processor time)"
    )


def time_large_project(folder):
    problem = generate(1, 300, 2000)
    costs = PairTable(pairs.distances(problem, Settings(), *pairs.every_pair(problem)))
    problem = change_rows(replace(problem, costs=costs), {i: {"capacity": 400} for i in range(300)})
    plan = evaluate(problem, Settings(), [j % 300 for j in range(2000)])
    result, path = Result.judged(plan, None, 0), folder / "large.fuzzysite"
    project = Project(problem, result=result, scenarios=tuple(Scenario(name, result) for name in "ABC"))
    with timed("300 × 2,000 with a cost table: save"):
        save_project(project, path)
    with timed(f"  open ({path.stat().st_size / 1e6:.1f} MB)"):
        open_project(path)
    with timed("  close a site"):
        WhatIf(plan).close([0])
    with timed("  stress test"):
        stress_test(plan)


def time_diagnosis():
    huge = generate(1, 1000, 10_000)
    for settings in (Settings(), Settings(max_distance=5)):
        with timed(f"1,000 × 10,000: quick checks, maximum distance {settings.max_distance}"):
            find_causes(huge, settings)
    for size, rules in (
        ((30, 200), {"max_distance": 20}),
        ((30, 200), {"max_sites": 10}),
        ((30, 200), {"max_sites": 13, "max_distance": 45}),
        ((15, 200), {}),
        ((300, 2000), {"max_sites": 100}),
    ):
        with timed(f"{size}, {rules}: reasons and cures"):
            print(*(reason.text for reason in solve(generate(1, *size), Settings(**rules)).reasons))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        time_large_project(Path(scratch))
    time_diagnosis()
