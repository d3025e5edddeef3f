"""Where a region or a country lies, judged by its towns."""

from functools import lru_cache

import numpy as np

from model.arrays import Floats, Ints
from model.places.gazetteer import areas
from model.places.gazetteer.areas import Scope
from model.places.gazetteer.globe import kilometres_to, unit_vectors
from model.places.gazetteer.towns import Town, all_towns

SIZEABLE = 20_000  # people


def central_towns(scope: Scope, countries: frozenset[str]) -> list[Town]:
    regions = areas.listed("regions")
    wanted = [k for k in sorted(scope.regions) if not countries or regions[k].within in countries]
    wanted = [k for k in wanted if regions[k].code]  # not US counties, which bear every common name
    whole = [code for code in sorted(scope.countries) if not countries or code in countries]
    return [town for area in (*whole, *wanted) if (town := _middle(area)) is not None]


@lru_cache(maxsize=1024)
def _middle(area: int | str) -> Town | None:
    """The sizeable town nearest to the centre of a region's or a country's population."""
    table = all_towns()
    members = _members(area)
    if not len(members):
        return None
    people = table.population[members] + 1
    points = unit_vectors(np.column_stack([table.lat[members], table.lon[members]]))
    gaps = np.linalg.norm(points - np.average(points, axis=0, weights=people), axis=1)
    gaps[people < min(int(people.max()), SIZEABLE)] = np.inf
    return table.town(int(members[gaps.argmin()]))


def _members(area: int | str) -> Ints:
    table = all_towns()
    if isinstance(area, str):
        return np.flatnonzero(table.country == list(areas.countries()).index(area))
    return np.flatnonzero((table.region == area) | (table.district == area))


@lru_cache(maxsize=256)
def _points_of(region: int) -> Floats:
    table, members = all_towns(), _members(region)
    return unit_vectors(np.column_stack([table.lat[members], table.lon[members]]))


def borders(town: Town, scope: Scope, km: float) -> bool:
    own = [k for k in scope.regions if areas.listed("regions")[k].within == town.country]
    point = unit_vectors(np.array([[town.lat, town.lon]]))[0] if own else np.zeros(3)
    return any(kilometres_to(_points_of(k), point).min() < km for k in own)
