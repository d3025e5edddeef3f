import numpy as np
import pytest
from pyproj import Geod

from model.plans.geodesics import geodesics

AREAS = {
    "the world": ((-180, -90), (180, 90)),
    "a city": ((8.5, 50.0), (8.7, 50.2)),
    "the equator": ((-180, 0), (180, 0)),
    "a meridian": ((20, -90), (20, 90)),
    "the pole": ((-180, 89), (180, 90)),
}


@pytest.mark.parametrize("area", AREAS)
def test_it_is_within_a_millimetre_of_pyproj(area):
    rng = np.random.default_rng(0)
    start, end = rng.uniform(*AREAS[area], (60, 1, 2)), rng.uniform(*AREAS[area], (1, 200, 2))
    ends = np.broadcast_arrays(start[..., 0], start[..., 1], end[..., 0], end[..., 1])
    expected = Geod(ellps="WGS84").inv(*(axis.flatten() for axis in ends))[2]
    assert np.abs(geodesics(start, end).ravel() - expected).max() < 1e-3


def test_one_place_is_at_no_distance_and_an_unknown_one_at_none():
    places = np.array([[8.5, 50.1], [np.nan, 1], [0, 95]])
    assert np.array_equal(geodesics(places, places), [0, np.nan, np.nan], equal_nan=True)
