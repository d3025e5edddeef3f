"""Suggested sites: the customers' places, as ordinary rows of the table of sites."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain, count

import numpy as np

from model import places
from model.data import edits
from model.data.limits import MAX_PAIRS, MAX_SITES
from model.data.problem import Problem
from model.data.rows import SITE_REFERENCES, Customer, Site
from model.errors import InputError
from model.places.gazetteer.spelling import key_of
from model.places.gazetteer.towns import names

USUAL_COUNT = 1000
NAMING_KM = 30  # a customer farther than this from any town lends its own name


def obstacle(problem: Problem) -> str:
    """Why no sites can be suggested, if none can."""
    if problem.costs is not None or problem.distances is not None:
        table = "costs" if problem.costs is not None else "distances"
        return f"A suggested site would have no figures in the table of {table}. Remove that table first."
    if not np.isfinite(problem.columns.customer_xy).all(axis=1).any():
        return "Sites are suggested at the customers’ places. Give the customers towns or coordinates first."
    return ""


def with_suggestions(
    problem: Problem, most: int = USUAL_COUNT, fixed_cost: float = 0.0, capacity: float = math.inf
) -> Problem:
    """They take the place of earlier ones that nothing refers to. A spot that has a site gets none."""
    if why := obstacle(problem):
        raise InputError(why)
    problem = edits.delete_rows(problem, sites=loose_suggestions(problem))
    taken = {(site.x, site.y) for site in problem.sites if site.status != "closed"}
    points = np.array(problem.columns.customer_xy)
    points[[(row.x, row.y) in taken for row in problem.customers]] = np.nan
    room = min(MAX_SITES, MAX_PAIRS // len(problem.customers)) - len(problem.sites)
    chosen = places.thin(points, problem.columns.likely, min(most, room), problem.geographic)
    rows = [problem.customers[j] for j in chosen.tolist()]
    towns = [_town_of(row, problem.geographic) for row in rows]
    sites = [
        Site(name, fixed_cost, capacity, x=row.x, y=row.y, found_at=row.found_at, suggested="yes")
        for row, name in zip(rows, _distinct(towns, problem.site_index), strict=True)
    ]
    return edits.add_rows(problem, sites=sites)


def loose_suggestions(problem: Problem) -> list[int]:
    """Those that no rule, size, closing cost or customer depends on."""
    named = {getattr(row, column) for row in problem.customers for column in SITE_REFERENCES}
    named |= {site for site, _ in problem.forbidden}
    return [
        i
        for i in np.flatnonzero(problem.suggested).tolist()
        if (site := problem.sites[i]).status == "may"
        and not (site.name in named or site.one_of or site.closing_cost)
    ]


def _town_of(row: Customer, geographic: bool) -> tuple[str, str]:
    """Its name, in the planner's spelling where there is one, and a longer one for telling it apart."""
    label = row.found_at
    if not label and geographic and not row.town:
        near = places.nearest_town(float(row.y or 0), float(row.x or 0), NAMING_KM)
        label = near.label if near else None
    if not label:
        return row.town or row.name, row.town or row.name
    town, _, rest = label.partition(", ")
    own = (row.town or row.name).strip()
    if key_of(own) != key_of(town) and _is_called(town, own):
        town = own
    return town, f"{town}, {rest}"


def _is_called(town: str, other_name: str) -> bool:
    """As Munich is called München."""
    numbers = [{found.number for found in names().called(key_of(name))} for name in (town, other_name)]
    return len(other_name) > 3 and bool(numbers[0] & numbers[1])


def _distinct(towns: Sequence[tuple[str, str]], taken: Iterable[str]) -> list[str]:
    """Namesakes get their region or country, and further sites in one town a number."""
    namesakes, used, found = Counter(short for short, _ in set(towns)), set(taken), []
    for short, long in towns:
        stem = long if namesakes[short] > 1 else short
        found.append(next(n for n in chain([stem], (f"{stem} {k}" for k in count(2))) if n not in used))
        used.add(found[-1])
    return found
