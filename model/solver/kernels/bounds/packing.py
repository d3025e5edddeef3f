"""A site's knapsack with whole items. What it returns is an upper bound, also when it is cut short."""

from typing import Any

import numpy as np

from model.arrays import Floats, Ints
from model.solver.kernels.bounds.knapsack import (
    MOST_STATES,
    Relaxed,
    Scratch,
    margin_of,
    relax,
    rent,
    take_fractions,
)
from model.solver.kernels.compiling import inner
from model.solver.kernels.data import NOBODY, Penalty, Records, after_load, charge

MOST_FLIPS = 62  # a state keeps its flips in the bits of one integer
AS_GIVEN, NOTHING = -1, -2  # choices that are no set of flips
FEW_ITEMS = 48  # up to this many are always packed whole
LARGE_ITEM = 3.0  # times the mean need
MOST_LARGE_ITEMS = 4
PACKING_TOLERANCE = 0.03  # of the tolerance for leaving an item split


@inner
def _pays(item: Any, relaxed: Relaxed) -> bool:
    return bool(margin_of(item, relaxed) > 1e-14 * item.profit)


@inner
def _worth(penalty: Penalty, profit: float, likely: float, need: float) -> float:
    return profit - charge(penalty, likely, need) if need <= penalty.room else -np.inf


@inner
def _next_loss(loss: Floats, order: Ints, first: int, count: int) -> float:
    """Bring the item that loses least to position `first`: a sort that goes only as far as needed."""
    if first == count:
        return np.inf
    least, smallest = first, loss[first]
    for k in range(first + 1, count):
        if loss[k] < smallest:
            least, smallest = k, loss[k]
    loss[first], loss[least] = smallest, loss[first]
    order[first], order[least] = order[least], order[first]
    return float(smallest)


@inner
def pack(
    items: Records, penalty: Penalty, relaxed: Relaxed, scratch: Scratch, floor: float, tolerance: float
) -> float:
    """Improve on the choice in `taken`, and bound the best profit.

    It starts from the relaxation's choice and flips items in or out, first those that lose least
    against the relaxed bound, until no further flip can beat the best choice by `tolerance`.
    With a finite `floor`, it only finds out whether the best profit is above that.
    """
    key, order, count = scratch.key, scratch.order, len(items)
    old, new = scratch.states[: 2 * MOST_STATES], scratch.states[2 * MOST_STATES :]
    profit = likely = need = given_profit = given_likely = given_need = largest = 0.0
    for k in range(count):
        item = items[k]
        key[k], order[k], largest = abs(margin_of(item, relaxed)), k, max(largest, item.need)
        pays, item.taken = _pays(item, relaxed), item.taken == 1
        profit, given_profit = profit + pays * item.profit, given_profit + item.taken * item.profit
        likely, given_likely = likely + pays * item.likely, given_likely + item.taken * item.likely
        need, given_need = need + pays * item.need, given_need + item.taken * item.need
    best, best_flips = max(floor, -charge(penalty, 0.0, 0.0)), NOTHING
    if _worth(penalty, given_profit, given_likely, given_need) > best:
        best, best_flips = _worth(penalty, given_profit, given_likely, given_need), AS_GIVEN
    if _worth(penalty, profit, likely, need) > best:
        best, best_flips = _worth(penalty, profit, likely, need), 0

    # States are kept in order of need, so that a dominated one comes after its better.
    old[0].profit, old[0].likely, old[0].need, old[0].flips = profit, likely, need, 0
    _, likely_price, need_price = relaxed
    rent_due, steepest = rent(penalty, likely_price, need_price), penalty.price + penalty.second_price
    flips_per_need, idle_price = 1 / max(largest, 1e-200), max(need_price - penalty.need_price, 0.0)
    size, turn, loss = 1, 0, _next_loss(key, order, 0, count)
    while 0 < size <= MOST_STATES and turn < MOST_FLIPS and relaxed.bound - loss > best + tolerance:
        if best > floor > -np.inf:
            break
        item = items[order[turn]]
        sign = -1.0 if _pays(item, relaxed) else 1.0
        more_profit, more_likely, more_need = sign * item.profit, sign * item.likely, sign * item.need
        loss = _next_loss(key, order, turn + 1, count)
        over_price = loss * flips_per_need
        under_price = min(over_price, idle_price)
        kept = flipped = filled = 0
        last_profit, last_likely = -np.inf, 0.0
        for _ in range(2 * size):
            flip = kept == size or (flipped < size and old[flipped].need + more_need < old[kept].need)
            source = old[flipped if flip else kept]
            flipped, kept = flipped + flip, kept + 1 - flip
            profit = source.profit + flip * more_profit
            likely = source.likely + flip * more_likely
            need = source.need + flip * more_need
            mask = source.flips | (flip << turn)
            if _worth(penalty, profit, likely, need) > best:
                best, best_flips = _worth(penalty, profit, likely, need), mask
            # To become anything new, a state needs one more flip, or as many as it takes to fill its room.
            still_to_lose = max(loss, (need - penalty.room) * over_price, (penalty.room - need) * under_price)
            promise = rent_due + profit - likely_price * likely - need_price * need - still_to_lose
            useful = (promise > best) & (profit > last_profit - steepest * max(last_likely - likely, 0.0))
            state = new[filled]
            state.profit, state.likely, state.need, state.flips = profit, likely, need, mask
            last_profit, last_likely = (profit, likely) if useful else (last_profit, last_likely)
            filled += useful
        scratch.effort[0] += size + 1 + count // 16
        size, turn, old, new = filled, turn + 1, new, old

    if best_flips != AS_GIVEN:
        for place in range(count):
            item, was_flipped = items[order[place]], place < turn and (best_flips >> place) & 1 == 1
            item.taken = best_flips != NOTHING and _pays(item, relaxed) != was_flipped
    return max(best, relaxed.bound - loss) if size > 0 else best


@inner
def _stake(items: Records, split: int) -> float:
    """The most that the bound could gain if the split item had to be whole."""
    return (
        0.0
        if split == NOBODY
        else float(min(items[split].taken, 1 - items[split].taken) * items[split].profit)
    )


@inner
def _exchange(a: Any, b: Any) -> None:
    a.profit, a.likely, a.need, b.profit, b.likely, b.need = (
        b.profit,
        b.likely,
        b.need,
        a.profit,
        a.likely,
        a.need,
    )
    a.taken, a.best_taken, a.row, b.taken, b.best_taken, b.row = (
        b.taken,
        b.best_taken,
        b.row,
        a.taken,
        a.best_taken,
        a.row,
    )


@inner
def _pack_large_items(
    items: Records, penalty: Penalty, relaxed: Relaxed, scratch: Scratch, large: float, tolerance: float
) -> float:
    """Branch on the large items that the relaxation splits. They move to the end; the rest may stay split."""
    count, best, depth, second_try = len(items), -np.inf, 0, 0
    while True:
        rest, left, profit = items[: count - depth], penalty, 0.0
        for k in range(count - depth, count):
            left = after_load(left, items[k].taken * items[k].likely, items[k].taken * items[k].need)
            profit += items[k].taken * items[k].profit
        if depth > 0 and left.room >= 0:
            relaxed = relax(rest, left, scratch)
        if left.room >= 0 and profit + relaxed.bound > best:
            split = take_fractions(rest, left, relaxed)
            if depth < MOST_LARGE_ITEMS and _stake(rest, split) > tolerance and rest[split].need > large:
                rest[split].taken = rest[split].taken > 0.5
                _exchange(rest[split], rest[len(rest) - 1])
                depth += 1
                second_try &= ~(1 << depth)
                continue
            best = profit + relaxed.bound
            for k in range(count):
                items[k].best_taken = items[k].taken
        while depth > 0 and second_try >> depth & 1:
            depth -= 1
        if depth == 0:
            break
        second_try |= 1 << depth
        items[count - depth].taken = 1 - items[count - depth].taken
    for k in range(count):
        items[k].taken = items[k].best_taken
    return best


@inner
def pack_where_it_pays(
    items: Records, penalty: Penalty, relaxed: Relaxed, scratch: Scratch, tolerance: float
) -> float:
    """Like `pack`, but one of many items may stay split if no more than `tolerance` is at stake."""
    if len(items) <= FEW_ITEMS:
        return pack(items, penalty, relaxed, scratch, -np.inf, PACKING_TOLERANCE * tolerance)
    split = take_fractions(items, penalty, relaxed)
    if _stake(items, split) <= tolerance:
        return relaxed.bound
    large = 0.0
    for k in range(len(items)):
        large += LARGE_ITEM * items[k].need / len(items)
    if items[split].need > large:
        return _pack_large_items(items, penalty, relaxed, scratch, large, tolerance)
    return pack(items, penalty, relaxed, scratch, -np.inf, PACKING_TOLERANCE * tolerance)
