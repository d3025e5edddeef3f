"""The table of towns and villages, and its index of names."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cache, lru_cache
from threading import RLock
from typing import NamedTuple

import numpy as np

from model.arrays import Floats, Ints
from model.places.gazetteer import areas
from model.places.gazetteer.lines import Lines
from model.places.gazetteer.packed import read_bytes, read_numbers, read_steps
from model.places.gazetteer.spelling import plain_keys
from resources import GAZETTEER

STEPS_PER_DEGREE, STEPS_PER_LOG = 1000, 12  # as packed: about 100 m, and 4 % of a population
LARGE = 5000  # people; these towns are packed apart, for the map
SMALLEST = 200  # people, assumed where the data has fewer or no figure
CITY = 100_000  # people; such a town is known by its other names too
FAR_LARGER = 10  # times
ONE_PLACE_KM = 12  # namesakes this close are a town and its centre, or one town listed twice
STATE_IN_ADDRESS = ("AU", "CA", "US")
_LOADING = RLock()  # so that a look-up waits for `load_ahead`, and does not unpack it all again


@dataclass(frozen=True, slots=True)
class Place:
    """A point with a name. Its `label` reads like "Köln, DE" or "St. Louis, MO, US"."""

    label: str
    lat: float
    lon: float
    town: str
    region: str
    country: str  # ISO code
    population: int  # rough; 0 if not known


class Town(NamedTuple):
    number: int
    lat: float
    lon: float
    population: int
    country: str
    region: int
    district: int
    own_name: bool = True  # not found by a foreign or former one


def covered_km(population: Floats | Ints | int) -> Floats:
    """How far a town reaches from its centre: 6 km for a million people."""
    return np.asarray(0.006 * np.sqrt(population))


class Towns:
    def __init__(self, tiers: tuple[str, ...]) -> None:
        def column(name: str, stepped: bool = True) -> Ints:
            read = read_steps if stepped else read_numbers
            return np.concatenate([read(GAZETTEER, f"{tier}/{name}") for tier in tiers])

        self.name_block = b"".join(read_bytes(GAZETTEER, f"{tier}/name") for tier in tiers)
        self.names = Lines(self.name_block)
        self.lat: Floats = column("lat") / STEPS_PER_DEGREE
        self.lon: Floats = column("lon") / STEPS_PER_DEGREE
        self.population: Ints = np.rint(np.expm1(column("size", False) / STEPS_PER_LOG)).astype(np.int64)
        self.country, self.region, self.district = column("country"), column("region"), column("district")
        self._detail, self._landmark = column("detail", False), column("landmark", False)
        self._codes = list(areas.countries())
        # These give single numbers faster than the arrays do.
        self._views = [
            c.data for c in (self.lat, self.lon, self.population, self.country, self.region, self.district)
        ]

    def town(self, k: int, own_name: bool = True) -> Town:
        lat, lon, people, country, region, district = self._views
        return Town(k, lat[k], lon[k], people[k], self._codes[country[k]], region[k], district[k], own_name)

    def country_of(self, k: int) -> str:
        return self._codes[self._views[3][k]]

    def place(self, town: Town) -> Place:
        regions, name, detail = (
            areas.listed("regions"),
            self.names[town.number],
            self._detail.item(town.number),
        )
        region = regions[town.region]
        landmark = self._landmark.item(town.number)
        parts = [name, f"near {self.names[landmark - 1]}" if landmark else ""]
        parts.append(regions[town.district].name if detail == 2 else "")
        if town.country in STATE_IN_ADDRESS:
            parts.append(region.code)
        elif detail == 1:
            parts.append(region.name)
        label = ", ".join([*filter(None, parts), town.country])
        return Place(label, town.lat, town.lon, name, region.name, town.country, town.population)


class Names:
    """Every key that a town goes by."""

    def __init__(self, towns: Towns, more_keys: bytes) -> None:
        self._towns, count = towns, len(towns.lat)
        self.called = lru_cache(maxsize=4096)(self._called)  # tables repeat their towns
        self.keys = Lines(plain_keys(towns.name_block) + more_keys)
        self.town_of: Ints = np.concatenate([np.arange(count), read_steps(GAZETTEER, "keys/town")])
        self.is_own = np.concatenate([np.ones(count, bool), read_numbers(GAZETTEER, "keys/own") > 0])

    def keys_of(self, town: Town) -> list[str]:
        count = len(self._towns.lat)
        first, last = self.town_of[count:].searchsorted([town.number, town.number + 1]) + count
        return [self.keys[k] for k in (town.number, *range(first, last))]

    def _called(self, key: str, countries: frozenset[str] = frozenset()) -> list[Town]:
        """In those countries, or in any if none is given."""
        towns, town_of, is_own = self._towns, self.town_of.data, self.is_own.data
        return [
            towns.town(town_of[k], bool(is_own[k]))
            for k in self.keys.find(key)
            if not countries or towns.country_of(town_of[k]) in countries
        ]


@cache
def large_towns() -> Towns:
    return Towns(("large",))


def all_towns() -> Towns:
    with _LOADING:
        return _all_towns()


def names() -> Names:
    with _LOADING:
        return _names()


@cache
def _all_towns() -> Towns:
    return Towns(("large", "small"))


@cache
def _names() -> Names:
    with ThreadPoolExecutor(1) as pool:  # unpacking takes most of the time, and does not hold Python's lock
        more_keys = pool.submit(read_bytes, GAZETTEER, "keys/key")
        return Names(all_towns(), more_keys.result())
