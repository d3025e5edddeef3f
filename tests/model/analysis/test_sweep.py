import math
from dataclasses import replace

import pytest

from model import InputError, Result, Settings, solve
from model.analysis.findings import Curve, at_level
from model.analysis.sweep import sweep
from model.data.settings import STANCES
from model.monitor import Monitor
from tests.problems import brute_force, random_case, tiny


def test_points_stream_and_come_back_in_the_order_asked(worker):
    heard = []
    points = sweep(
        tiny(), Settings(), [0.85, 0.95, 0.9], STANCES, solve=worker.solve, monitor=Monitor(heard.append)
    )
    assert [p.alpha for p in points] == [0.85, 0.95, 0.9] * 2
    assert [p.result.objective for p in points] == pytest.approx([141, 251, 141, 251, 251, 251])
    assert sorted(map(id, heard)) == sorted(map(id, points))
    assert points[3].to_json().items() >= {"alpha": 0.85, "stance": "cautious", "status": "optimal"}.items()


@pytest.mark.parametrize("seed", range(8))
def test_every_point_agrees_with_brute_force(seed):
    problem, settings = random_case(seed, 3, 4)
    for point in sweep(problem, settings, [0, 0.6, 1], STANCES):
        optimum = brute_force(problem, at_level(settings, point.alpha, point.stance))
        assert point.result.objective == (None if optimum == math.inf else pytest.approx(optimum))
        assert bool(point.result.reasons) == (optimum == math.inf)


def test_a_level_that_finds_nothing_in_time_keeps_the_plan_of_a_tighter_one():
    def first_only(problem, settings, start, monitor):
        return Result("unknown") if start else solve(problem, settings)

    low, high = sweep(tiny(), Settings(), [0.5, 1], ["optimistic"], solve=first_only)
    assert (low.result.status, low.result.objective) == ("feasible", high.result.objective)
    assert low.result.plan.settings.alpha_demand == 0.5


def test_a_stop_keeps_the_points_so_far():
    heard = []
    points = sweep(tiny(), Settings(), [0.5, 1], STANCES, monitor=Monitor(heard.append, lambda: bool(heard)))
    assert [(p.alpha, p.stance) for p in points] == [(1, "optimistic")]


def test_a_bad_level_is_refused_before_any_work():
    with pytest.raises(InputError, match="from 0 to 1"):
        sweep(tiny(), Settings(), [0.5, 2], STANCES, solve=None)


def test_only_other_settings_put_a_curve_out_of_date():
    curve = Curve(tiny(), Settings())
    assert curve.is_for(tiny(), Settings(alpha_demand=0.2, stance="cautious", time_limit=1))
    assert not curve.is_for(tiny(), Settings(rate=2))
    assert not curve.is_for(replace(tiny(), costs=None), Settings())
