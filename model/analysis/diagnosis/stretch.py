"""The price of breaking each limit and rule, and a quick assignment that breaks little."""

from dataclasses import dataclass
from enum import Flag, auto

import numpy as np

from model.analysis.diagnosis.barriers import Barriers
from model.arrays import Bools, Floats, Ints
from model.plans.pairs import ROUNDING

# Changing one rule costs 1, and so does room for one customer of average size.
SITE_PRICE = 0.1  # for each site that gets more room: few changes are better than many crumbs


class Stretch(Flag):
    """What may give."""

    CAPACITY = auto()
    ROW_RULES = auto()  # pins, forbidden pairs, statuses and groups
    SETTINGS = auto()  # the maximum distance and the numbers of sites
    ALL = CAPACITY | ROW_RULES | SETTINGS


@dataclass(frozen=True)
class Prices:
    """Infinite for whatever may not give."""

    pair: Floats  # site × customer
    status: float
    count: float
    room: float  # for each unit
    usual_need: float


def price_stretches(b: Barriers, stretch: Stretch) -> Prices:
    rule, setting, room = (
        1.0 if kind in stretch else np.inf for kind in (Stretch.ROW_RULES, Stretch.SETTINGS, Stretch.CAPACITY)
    )
    pair = np.where(b.forbidden, rule, 0.0) + np.where(b.pinned_elsewhere, rule, 0.0)
    if Stretch.SETTINGS in stretch and b.too_far.any():
        distance = b.distances_to(np.arange(len(b.need)))
        longest = distance[np.isfinite(distance)].max(initial=0.0) or 1.0
        pair += b.too_far * (0.5 + np.minimum(distance / longest, 2.0))
    else:
        pair[b.too_far] = np.inf
    pair[b.blank | (b.too_small & (room == np.inf)) | (b.closed[:, None] & (rule == np.inf))] = np.inf
    usual_need = float(b.need.mean()) or 1.0
    # To open or close a site is a larger change than to free one customer.
    return Prices(pair, 1.25 * rule, setting, room / usual_need, usual_need)


def best_fit(b: Barriers, prices: Prices) -> tuple[Ints, Bools] | None:
    """Place the hardest customers first, each where it breaks least. None where that comes to a dead end."""
    opening = np.where(b.closed, prices.status, prices.count)
    opening[b.roomiest_sites()] = 0
    room, assignment = b.limit * (1 + ROUNDING / 2), np.zeros(len(b.need), np.int64)
    is_open = np.zeros(len(room), bool)
    for j in np.lexsort((-b.need, (prices.pair == 0).sum(axis=0))):
        price, short = prices.pair[:, j] + opening, room < b.need[j]
        lacking = b.need[j] - np.maximum(room[short], 0)
        price[short] += prices.room * lacking.clip(min=1e-300) + SITE_PRICE * (room[short] >= 0)
        if price.min() == np.inf:
            return None
        i = assignment[j] = np.argmin(np.where(price == price.min(), room, np.inf))
        room[i] -= b.need[j]
        if not is_open[i]:
            is_open[i] = True
            opening[b.problem.rivals(int(i))] += prices.status
            opening[is_open] = 0
    is_open |= b.must
    spare = b.openable[~np.isin(b.problem.group_of[b.openable], b.problem.group_of[is_open])]
    is_open[spare[: max((b.settings.min_sites or 0) - int(is_open.sum()), 0)]] = True
    return assignment, is_open
