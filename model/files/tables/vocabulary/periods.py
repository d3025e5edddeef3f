"""Months, weeks and dates: as the heading of a column of them, as a cell, and as a heading themselves."""

import re
from collections.abc import Iterable
from functools import lru_cache

from model.files.tables.vocabulary.lexicon import is_just, mentions, without, words

PERIOD_KINDS = ("month", "week", "quarter", "date", "year")  # the best for a history first
_YEAR = r"(?:19|20)\d\d"
_ISO = re.compile(rf"({_YEAR})[-/.年](\d\d?)(?:[-/.月](\d\d?)日?|月)?")
_DAY_OR_MONTH_FIRST = re.compile(rf"(\d\d?)[-/.](\d\d?)[-/.]({_YEAR}|\d\d)")
_TIME = re.compile(r"[ T]\d\d?:\d\d.*")
_COUNTED = r"(?:{month}|{week}|{quarter}|{date}|{year})"
_PERIOD = (
    rf"(?:\d+ ?)?{{months}}(?: ?\d+)?|(?:\d+ ?)?{_COUNTED} ?\d+(?: ?\d+)?|(?:\d+ {{year}} )?\d+ {_COUNTED}"
    rf"|{{weekdays}}|{_YEAR} ?[mp] ?\d\d?"
    rf"|{_YEAR}(?: ?\d\d?){{0,2}}|(?:\d\d? ){{1,2}}{_YEAR}|\d\d? \d\d? \d\d"
)


def period_kind(heading: str) -> str | None:
    """What kind of period the column under this heading holds. "Demand per month" holds none."""
    spoken = words(heading)
    if len(spoken.split()) > 3 or mentions(r"{per}|{demand}|{cost}|\d+", spoken):
        return None
    return next((kind for kind in PERIOD_KINDS if mentions(f"{{{kind}}}", spoken)), None)


@lru_cache(maxsize=4096)
def is_period(text: str) -> bool:
    """Such as "Jan 27", "2027-01", "Week 3" or "Demand Q1"."""
    spoken = words(without_time(text))
    return is_just(_PERIOD, spoken) or is_just(_PERIOD, without("{demand}|{need}|{item}", spoken))


def without_time(text: str) -> str:
    return _TIME.sub("", text)


def months_of(dates: Iterable[str]) -> dict[str, str] | None:
    """The calendar month of each date. None if one is no date, or none shows whether days come first."""
    months, unsettled = {}, {}
    for date in dates:
        if iso := _ISO.fullmatch(date):
            months[date] = f"{iso[1]}-{int(iso[2]):02}"
        elif parts := _DAY_OR_MONTH_FIRST.fullmatch(date):
            unsettled[date] = parts
        else:
            return None
    fitting = [k for k in (2, 1) if all(int(parts[k]) <= 12 for parts in unsettled.values())]
    if unsettled and not (len(fitting) == 1 or (fitting and all("." in date for date in unsettled))):
        return None
    return months | {date: f"{parts[3]}-{int(parts[fitting[0]]):02}" for date, parts in unsettled.items()}
