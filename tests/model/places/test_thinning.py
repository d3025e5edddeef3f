import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from model.places import thin

COORDINATES = st.integers(-3, 3).map(float) | st.floats(-80, 80) | st.just(float("nan"))
DEMANDS = st.floats(0, 1e9) | st.just(float("nan"))


@settings(deadline=None, derandomize=True)
@given(st.lists(st.tuples(COORDINATES, COORDINATES, DEMANDS), max_size=30), st.integers(0, 12), st.booleans())
def test_as_many_distinct_spots_as_asked_for_or_as_there_are(rows, count, geographic):
    table = np.array(rows).reshape(-1, 3)
    chosen = thin(table[:, :2], table[:, 2], count, geographic).tolist()
    spots = {row[:2] for row in rows if np.isfinite(row[:2]).all()}
    assert {rows[k][:2] for k in chosen} <= spots
    assert len({rows[k][:2] for k in chosen}) == len(chosen) == min(count, len(spots))
    assert chosen == sorted(chosen) == thin(table[:, :2], table[:, 2], count, geographic).tolist()


def test_a_shared_spot_is_given_as_its_largest_customer():
    assert thin(np.array([[0, 0], [0, 0], [5, 5]]), np.array([1.0, 9, 1]), 10).tolist() == [1, 2]


def test_candidates_follow_demand_but_a_remote_cluster_keeps_one():
    rng = np.random.default_rng(1)
    points = np.vstack([rng.normal(centre, 1, (300, 2)) for centre in ((0, 0), (20, 0), (500, 0))])
    counts = np.bincount(thin(points, np.repeat([100.0, 4, 0.1], 300), 40) // 300)
    assert counts[0] > 3 * counts[1] > 0
    assert counts[2] >= 1


def test_a_very_large_customer_is_a_candidate():
    points, demand = np.random.default_rng(2).random((500, 2)), np.ones(500)
    demand[123] = 200
    assert 123 in thin(points, demand, 10)


def test_the_date_line_does_not_part_neighbours():
    points = np.array([[179.9, 0], [-179.9, 0], [170, 0], [170.2, 0]])
    assert (thin(points, np.ones(4), 2, geographic=True) // 2).tolist() == [0, 1]
