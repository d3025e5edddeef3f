"""Postcodes as people write them, and where they are."""

import re
import unicodedata
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from model.places.gazetteer import areas
from model.places.gazetteer.lines import Lines
from model.places.gazetteer.packed import read_bytes, read_numbers, read_steps
from model.places.gazetteer.towns import Town, all_towns
from resources import GAZETTEER

STEPS_PER_DEGREE, KM_PER_STEP = 200, 5  # as packed
# Where only the start of a code is kept: the code as it is written in full, with that start as its group
_SHORTENED = {
    country: re.compile(pattern)
    for countries, pattern in {
        "BR": r"(\d{5})\d{3}",
        "US PR GU VI AS MP": r"(\d{5})\d{4}",
        "GB GG IM JE": r"([A-Z]{1,2}\d[A-Z\d]?)\d[A-Z]{2}",
        "CA": r"([A-Z]\d[A-Z])\d[A-Z]\d",
        "IE": r"([A-Z]\d[\dW])[A-Z\d]{4}",
        "NL": r"(\d{4})[A-Z]{2}",
        "PT": r"(\d{4})\d{3}",
        "JP": r"(\d{5})\d{2}",
        "SG": r"(\d{3})\d{3}",
        "AR": r"[A-Z](\d{4})(?:[A-Z]{3})?",
        "MT": r"([A-Z]{3})\d{4}",
    }.items()
    for country in countries.split()
}
_NEVER_SHORT = ("JP", "SG")  # their starts alone would pass for other countries' codes
_PATTERNS = list(dict.fromkeys(_SHORTENED.values()))
_PREFIX = re.compile(r"([A-Z]{1,3}) ?- ?(?=\d{3})|([A-Z]{2}) ?(?=\d{4})")  # D-50667, LV 1010
_NOISE = re.compile(r"CEDEX.*|[.,]0$|[^A-Z\d]")
# Separators that only one country writes
_SHAPES = {
    "PL": re.compile(r"\d\d-\d{3}"),
    "PT": re.compile(r"\d{4}-\d{3}"),
    "JP": re.compile(r"\d{3}-\d{4}"),
}


class Postcode(NamedTuple):
    town: Town  # its main town, but at the postcode's own point
    reach: float  # km from there to most of its places


def reach_of_town(population: int) -> float:
    """How many km from a town's centre its postcodes may lie."""
    return 30 if population < 250_000 else 45


def stored_form(text: str, country: str) -> str:
    """For a code as its country's post office lists it."""
    code = _NOISE.sub("", re.sub(rf"^({country}|L)[- ]?(?=\d{{3}})", "", text))
    if country == "FR":
        code = code[:5]
    match = _SHORTENED[country].fullmatch(code) if country in _SHORTENED else None
    return match[1] if match else code


@lru_cache(maxsize=4096)
def postcodes_like(text: str, countries: frozenset[str]) -> list[Postcode]:
    """In those countries, or in any if none is given."""
    named, written = _split(text)
    shaped = frozenset(country for country, shape in _SHAPES.items() if shape.fullmatch(written))
    countries, code = named or countries or shaped, _NOISE.sub("", written)
    forms = [code]
    if code.isdigit() and len(code) >= 3 and written.removesuffix(".0").isdigit():
        forms += ["0" + code, "00" + code]  # a spreadsheet drops leading zeros
    elif re.fullmatch(r"\d{3,4}-\d{4}", written):
        forms.append(code.zfill(9))
    found: dict[str, Postcode] = {}
    for form in forms:
        patterns = _PATTERNS if len(form) > 5 or not form.isdigit() else []
        starts = [(match[1], pattern) for pattern in patterns if (match := pattern.fullmatch(form))]
        for start, pattern in [(form, None), *starts]:
            for country, postcode in _table().find(start, countries):
                if _SHORTENED.get(country) is pattern if pattern else country not in _NEVER_SHORT:
                    found.setdefault(country, postcode)
    return list(found.values())


def is_covered(country: str) -> bool:
    """Whether the data has so many of the country's postcodes that a missing one is worth a word."""
    return country in _table().covered


def _split(text: str) -> tuple[frozenset[str], str]:
    """The countries that a prefix names, and the rest."""
    text = re.sub("[‐-―−]", "-", unicodedata.normalize("NFKC", text)).upper().strip()
    match = _PREFIX.match(text)
    named = areas.countries_called(match[1] or match[2]) if match else frozenset()
    return (named, text[match.end() :]) if match and named else (named, text)


class _Table:
    def __init__(self) -> None:
        self._towns = towns = all_towns()
        self._codes = Lines(read_bytes(GAZETTEER, "postcodes/code"))
        self._town = read_steps(GAZETTEER, "postcodes/town")
        self._lat = (
            towns.lat[self._town] + read_numbers(GAZETTEER, "postcodes/north") / STEPS_PER_DEGREE
        ).round(3)
        self._lon = (
            towns.lon[self._town] + read_numbers(GAZETTEER, "postcodes/east") / STEPS_PER_DEGREE
        ).round(3)
        self._reach = read_numbers(GAZETTEER, "postcodes/reach") * KM_PER_STEP
        self._country, self._countries = towns.country[self._town], list(areas.countries())
        counted = np.flatnonzero(np.bincount(self._country) > 100)
        self.covered = {self._countries[k] for k in counted} - {"BR", "CN"}  # one code for each town

    def find(self, code: str, countries: frozenset[str]) -> list[tuple[str, Postcode]]:
        found = []
        for k in self._codes.find(code):
            country = self._countries[self._country.item(k)]
            if not countries or country in countries:
                number, _, _, *rest = self._towns.town(self._town.item(k))
                town = Town._make([number, self._lat.item(k), self._lon.item(k), *rest])
                found.append((country, Postcode(town, self._reach.item(k))))
        return found


@cache
def _table() -> _Table:
    return _Table()
