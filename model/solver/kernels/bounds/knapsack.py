"""A site's knapsack, with items that may be split: the most profit less the penalty."""

from typing import Any, NamedTuple

import numpy as np

from model.arrays import Floats, Ints
from model.solver.kernels.compiling import inner, step
from model.solver.kernels.data import NOBODY, Penalty, Records, record

MOST_STATES = 1024
TIE = 1e-12  # of an item's profit: a margin this small is none

ITEM = record(profit=float, likely=float, need=float, taken=float, best_taken=np.float32, row=np.int32)
STATE = record(profit=float, likely=float, need=float, flips=np.int64)
BIDDER = record(ratio=float, amount=float)


class Relaxed(NamedTuple):
    """The bound that holds when items may be split, and its prices for a unit of each sum."""

    bound: float
    likely_price: float
    need_price: float


class Scratch(NamedTuple):
    items: Records
    key: Floats
    order: Ints
    bidders: Records
    states: Records
    effort: Ints  # one figure: a count of work that, unlike time, is the same in every run


@step
def make_scratch(items: int) -> Scratch:
    return Scratch(
        np.empty(items, ITEM),
        np.empty(items),
        np.empty(items, np.int64),
        np.empty(items, BIDDER),
        np.empty(4 * MOST_STATES, STATE),
        np.zeros(1, np.int64),
    )


@inner
def margin_of(item: Any, relaxed: Relaxed) -> float:
    """An item's profit after it has paid the relaxation's prices."""
    return float(item.profit - relaxed.likely_price * item.likely - relaxed.need_price * item.need)


@inner
def clearing_price(bidders: Records, supply: float, low: float, high: float) -> float:
    """The least price from `low` to `high` at which those who bid more fit into `supply`.

    It spoils `bidders`.
    """
    count, above, within = 0, 0.0, 0.0
    for k in range(len(bidders)):
        ratio, amount = bidders[k].ratio, bidders[k].amount
        bidders[count].ratio, bidders[count].amount = ratio, amount
        inside = (low < ratio) & (ratio <= high)
        above += amount * (ratio > high)
        within += amount * inside
        count += inside
    if above + within <= supply:
        return low
    while count > 0 and (above <= supply or high == np.inf):
        pivot, more, equal = bidders[count // 2].ratio, 0.0, 0.0
        for k in range(count):
            more += bidders[k].amount * (bidders[k].ratio > pivot)
            equal += bidders[k].amount * (bidders[k].ratio == pivot)
        if above + more > supply:
            low = pivot
        else:
            high, above = pivot, above + more + equal
        kept = 0
        for k in range(count):
            ratio, amount = bidders[k].ratio, bidders[k].amount
            bidders[kept].ratio, bidders[kept].amount = ratio, amount
            kept += (low < ratio) & (ratio <= high) & (ratio != pivot)
        count = kept
    return high if high < np.inf else low


@inner
def _price_for(
    items: Records, of_need: bool, other_price: float, penalty: Penalty, bidders: Records
) -> float:
    """The best price for one of the two sums, given the price of the other."""
    if of_need:
        first, supply = penalty.need_price, min(penalty.need_breakpoint, penalty.room)
        last, last_supply = np.inf, penalty.room
    else:
        first, supply = penalty.price, penalty.breakpoint
        last, last_supply = first + penalty.second_price, penalty.second_breakpoint
    price = 0.0
    for low, high, available in ((0.0, first, supply), (first, last, last_supply)):
        if price == low < high:
            for k in range(len(items)):
                amount, other = (
                    (items[k].need, items[k].likely) if of_need else (items[k].likely, items[k].need)
                )
                bidders[k].ratio = (items[k].profit - other_price * other) / max(amount, 1e-200)
                bidders[k].amount = amount
            price = clearing_price(bidders[: len(items)], available, low, high)
    return price


@inner
def rent(penalty: Penalty, likely_price: float, need_price: float) -> float:
    """The most that a load can earn at these prices, less its penalty. The best load is at a breakpoint."""
    above = max(likely_price - penalty.price, 0.0)
    on_likely = (likely_price - above) * penalty.breakpoint + above * penalty.second_breakpoint
    at_room = need_price * penalty.room - penalty.need_price * max(
        penalty.room - penalty.need_breakpoint, 0.0
    )
    return on_likely + max(at_room, need_price * min(penalty.need_breakpoint, penalty.room))


@inner
def _need_to_fill(penalty: Penalty, need_price: float) -> float:
    return min(penalty.need_breakpoint, penalty.room) if need_price < penalty.need_price else penalty.room


@inner
def relax(items: Records, penalty: Penalty, scratch: Scratch) -> Relaxed:
    """Any prices give a valid bound. The best come at once unless both sums bind; then it bisects."""
    best = Relaxed(np.inf, 0.0, 0.0)
    low, high = 0.0, penalty.price + penalty.second_price
    likely_price = _price_for(items, False, 0.0, penalty, scratch.bidders)
    for turn in range(20):
        scratch.effort[0] += 4 + len(items)
        trial = Relaxed(0.0, likely_price, _price_for(items, True, likely_price, penalty, scratch.bidders))
        bound, likely, need, split_mix = rent(penalty, likely_price, trial.need_price), 0.0, 0.0, 0.0
        for k in range(len(items)):
            item = items[k]
            margin = margin_of(item, trial)
            pays = margin > TIE * item.profit
            bound += max(margin, 0.0)
            likely += pays * item.likely
            need += pays * item.need
            if abs(margin) <= TIE * item.profit and item.need > 0:
                split_mix = item.likely / item.need
        if bound < best.bound:
            best = Relaxed(bound, likely_price, trial.need_price)
        if trial.need_price == 0 and turn == 0:
            break
        if trial.need_price > 0:
            likely += split_mix * (_need_to_fill(penalty, trial.need_price) - need)
        if likely_price < high and likely > (
            penalty.breakpoint if likely_price < penalty.price else penalty.second_breakpoint
        ):
            low = likely_price
        elif likely_price > low and likely < (
            penalty.second_breakpoint if likely_price > penalty.price else penalty.breakpoint
        ):
            high = likely_price
        else:
            break
        likely_price = (
            penalty.price if low < penalty.price < high else (low if turn == 0 else (low + high) / 2)
        )
    return best


@inner
def take_fractions(items: Records, penalty: Penalty, relaxed: Relaxed) -> int:
    """Set `taken` to the relaxation's choice. Returns the most profitable item that it splits, or NOBODY."""
    of_need = relaxed.need_price > 0
    if of_need:
        left = _need_to_fill(penalty, relaxed.need_price)
    else:
        left = penalty.second_breakpoint if relaxed.likely_price > penalty.price else penalty.breakpoint
    tied, split = 0.0, NOBODY
    for k in range(len(items)):
        item = items[k]
        margin, amount = margin_of(item, relaxed), item.need if of_need else item.likely
        item.taken = margin > TIE * item.profit
        left -= item.taken * amount
        if abs(margin) <= TIE * item.profit:
            item.taken, tied = -1.0, tied + amount
            if split == NOBODY or item.profit > items[split].profit:
                split = k
    if split != NOBODY:
        for k in range(len(items)):
            if items[k].taken < 0:
                items[k].taken = min(max(left / max(tied, 1e-200), 0.0), 1.0)
    return split
