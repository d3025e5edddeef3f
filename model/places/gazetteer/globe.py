"""Distances on a round Earth, which is close enough to tell places apart."""

import math

import numpy as np

from model.arrays import Floats

EARTH_KM = 6371.0
KM_PER_DEGREE = math.radians(EARTH_KM)
FAR_KM, FAR_SPREADS = 150.0, 3  # a place is far if its neighbour is beyond both
FEWEST_TO_COMPARE = 4


def kilometres(lat: float, lon: float, other_lat: float, other_lon: float) -> float:
    a, b = math.radians(lat), math.radians(other_lat)
    across = math.sin(math.radians(lon - other_lon) / 2)
    square = math.sin((a - b) / 2) ** 2 + math.cos(a) * math.cos(b) * across**2
    return 2 * EARTH_KM * math.asin(min(math.sqrt(square), 1))


def unit_vectors(lat_lon: Floats) -> Floats:
    lat, lon = np.radians(lat_lon).T
    return np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])


def kilometres_to(vectors: Floats, vector: Floats) -> Floats:
    chords = np.linalg.norm(vectors - vector, axis=1)
    return np.asarray(2 * EARTH_KM * np.arcsin(np.minimum(chords / 2, 1)))


def far_from_others(lat_lon: Floats) -> dict[int, float]:
    """The rows that lie far from all others, for how widely those are spread, with the km to the nearest.

    Rows on one spot count as one place, or a wrong town that is listed twice would hide itself.
    """
    distinct, spot_of = np.unique(lat_lon @ (1, 1j), return_inverse=True)
    if len(distinct) < FEWEST_TO_COMPARE:
        return {}
    spots = unit_vectors(np.column_stack([distinct.real, distinct.imag]))
    centre = spots[kilometres_to(spots, np.median(spots, axis=0)).argmin()]
    far = max(FAR_KM, FAR_SPREADS * float(np.median(kilometres_to(spots, centre))))
    cells = np.floor(spots * (2 * EARTH_KM / far)) @ (1, 1e3, 1e6)  # two spots in one cell are near
    _, first, counts = np.unique(cells, return_index=True, return_counts=True)
    found: dict[int, float] = {}
    for spot in first[counts == 1].tolist():
        if (gap := float(np.partition(kilometres_to(spots, spots[spot]), 1)[1])) > far:
            found |= dict.fromkeys(np.flatnonzero(spot_of == spot).tolist(), gap)
    return found
