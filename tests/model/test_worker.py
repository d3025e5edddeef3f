import multiprocessing
import os
import time

import pytest

from model import InputError, Problem, Settings, evaluate
from model import worker as worker_module
from model.monitor import Monitor
from model.plans.result import Result
from model.worker import JobCrashedError, Worker
from tests.problems import tiny


def report_a_plan(problem, settings, monitor):
    monitor.report(Result.judged(evaluate(problem, settings, [0, 0, 1]), 100.0, 0.0))


def deaf_solve(problem, settings, start, monitor):
    report_a_plan(problem, settings, monitor)
    time.sleep(600)


def dying_solve(problem, settings, start, monitor):
    report_a_plan(problem, settings, monitor)
    os._exit(9)


def failing_job(monitor):
    raise ZeroDivisionError


def test_a_plan_comes_back_with_the_very_problem_that_was_sent(worker):
    problem = tiny()
    result = worker.solve(problem, Settings())
    assert result.objective == pytest.approx(141)
    assert result.plan.problem is problem


def test_errors_cross_over_and_the_process_lives_on(worker):
    with pytest.raises(InputError, match="no sites"):
        worker.solve(Problem(), Settings())
    pid = worker.pid
    with pytest.raises(JobCrashedError, match="ZeroDivisionError"):
        worker.run(failing_job)
    assert worker.pid == pid


@pytest.mark.parametrize(
    ("solve", "time_limit", "stop", "notice"),
    [(deaf_solve, 0.1, False, ""), (deaf_solve, 600, True, ""), (dying_solve, 600, False, "unexpectedly")],
    ids=["past its limit", "stopped", "crashed"],
)
def test_the_best_plan_outlives_the_process(solve, time_limit, stop, notice, monkeypatch):
    monkeypatch.setattr(worker_module, "solve", solve)
    heard, others = [], multiprocessing.active_children()
    with Worker() as worker:
        monitor = Monitor(heard.append, lambda: stop and bool(heard))
        result = worker.solve(tiny(), Settings(time_limit=time_limit), monitor=monitor)
        assert set(multiprocessing.active_children()) <= set(others)
    assert (result.status, result.objective) == ("feasible", 251)
    assert notice in result.notice
    assert bool(notice) == bool(result.notice)
