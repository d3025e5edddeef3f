"""The relaxation's last step: the cheapest sites that meet the count rules and have enough room in all.

Each of the two conditions is easy alone, and gives a bound. Mostly one of the two choices meets both.
"""

import math

import numpy as np

from model.arrays import Ints
from model.solver.kernels.bounds.knapsack import Scratch, clearing_price, margin_of, relax
from model.solver.kernels.bounds.packing import pack
from model.solver.kernels.compiling import inner
from model.solver.kernels.data import CLOSED, EPSILON, FREE, OPEN, Penalty, Records, record

OPTION = record(
    net_cost=float,  # of opening the site
    room=float,  # the most unsettled need that it could take
    if_open=float,  # for a free site, a bound on the choices that open it
    if_closed=float,
    verdict=np.int8,  # CLOSED, FREE or OPEN, as the count rules so far have it
    opened=bool,  # the answer
    by_count=bool,  # the answer of the count rules alone
    by_room=bool,  # the last answer of the knapsack, which is a good start for the next
)


@inner
def _rank(options: Records, count: int, cheapest: int, others: int, scratch: Scratch) -> None:
    """Among the sites with no verdict, give one to the `count` cheapest and another to the rest."""
    free = 0
    for i in range(len(options)):
        scratch.bidders[free].ratio, scratch.bidders[free].amount = -options[i].net_cost, 1.0
        free += options[i].verdict == FREE
    threshold = -clearing_price(scratch.bidders[:free], float(count), -np.inf, np.inf)
    for i in range(len(options)):
        count -= (options[i].verdict == FREE) & (options[i].net_cost < threshold)
    for i in range(len(options)):
        option = options[i]
        if option.verdict == FREE:
            tied = option.net_cost == threshold and count > 0
            option.verdict = cheapest if tied or option.net_cost < threshold else others
            count -= tied
    scratch.effort[0] += 1 + len(options) // 3


@inner
def _choose_by_count(options: Records, state: Ints, rules: Records, least: int, scratch: Scratch) -> float:
    """The rules nest, so from the inside out each forces its cheapest sites and bars its dearest."""
    for i in range(len(state)):
        options[i].verdict = state[i]
    for r in range(1, len(rules) + 1):
        rule = rules[r % len(rules)]
        members, opened, free, paying = options[rule.first : rule.last], 0, 0, 0
        for i in range(len(members)):
            opened += members[i].verdict == OPEN
            free += members[i].verdict == FREE
            paying += (members[i].verdict == FREE) & (members[i].net_cost < 0)
        fewest, most = (least if r == len(rules) else rule.least) - opened, rule.most - opened
        if max(fewest, 0) > min(free, most):
            return np.inf
        if most < (paying if r == len(rules) else free):
            _rank(members, most, FREE, CLOSED, scratch)
        if fewest > (paying if r == len(rules) else 0):
            _rank(members, fewest, OPEN, FREE, scratch)
    total = 0.0
    for i in range(len(state)):
        option = options[i]
        option.by_count = option.verdict == OPEN or (option.verdict == FREE and option.net_cost < 0)
        total += option.net_cost if option.by_count else 0.0
    return total


@inner
def _price_exchanges(options: Records, state: Ints, rules: Records, least: int, total: float) -> None:
    """Set `if_open` and `if_closed`: a site changes state alone, or in exchange with one other."""
    for i in range(len(state)):
        option = options[i]
        option.verdict = state[i]  # FREE while the rules so far let it change alone
        option.if_open, option.if_closed = (total, np.inf) if option.by_count else (np.inf, total)
    for r in range(1, len(rules) + 2):
        rule, beyond = rules[r if r < len(rules) else 0], r > len(rules)
        members, opened = options[rule.first : rule.last], 0
        dearest_in, cheapest_out = (0.0, 0.0) if beyond else (-np.inf, np.inf)
        for i in range(len(members)):
            option = members[i]
            opened += option.by_count
            if option.verdict == FREE and option.by_count:
                dearest_in = max(dearest_in, option.net_cost)
            elif option.verdict == FREE:
                cheapest_out = min(cheapest_out, option.net_cost)
        for i in range(len(members)):
            option = members[i]
            if option.verdict == FREE and option.by_count:
                option.if_closed = min(option.if_closed, total + cheapest_out - option.net_cost)
                option.verdict = OPEN if opened == (least if r >= len(rules) else rule.least) else FREE
            elif option.verdict == FREE:
                option.if_open = min(option.if_open, total + option.net_cost - dearest_in)
                option.verdict = CLOSED if opened == rule.most else FREE


@inner
def _choose_by_room(
    options: Records, state: Ints, fewest_closed: int, most_closed: int, spare: float, scratch: Scratch
) -> float:
    """Open all, then pack a knapsack of closures into the `spare` room. Of the rules it knows the first."""
    free, total, dearest = 0, 0.0, 0.0
    for i in range(len(state)):
        total += options[i].net_cost if state[i] != CLOSED else 0.0
        if state[i] == FREE:
            free, dearest = free + 1, max(dearest, abs(options[i].net_cost))
    # A fine for each site too many or too few is a relaxation at any size, and this one is seldom paid.
    many_fine, few_fine = 8 * dearest * (fewest_closed > 0), 8 * dearest * (most_closed < free)
    total += many_fine * fewest_closed - 2 * (free + 64) * EPSILON * free * (many_fine + few_fine)
    count = 0
    for i in range(len(state)):
        if state[i] == FREE and options[i].net_cost + many_fine > 0:
            item = scratch.items[count]
            item.profit, item.likely, item.need = options[i].net_cost + many_fine, 1.0, options[i].room
            item.taken, item.row = not options[i].by_room, i
            count += 1
        options[i].by_room = state[i] != CLOSED
    items = scratch.items[:count]
    penalty = Penalty(many_fine, float(fewest_closed), few_fine, float(most_closed), 0.0, spare, spare)
    relaxed = relax(items, penalty, scratch)
    bound = total - pack(items, penalty, relaxed, scratch, -np.inf, 0.0)
    for k in range(count):
        option, margin = options[items[k].row], margin_of(items[k], relaxed)
        option.by_room = items[k].taken == 0
        option.if_open = max(option.if_open, total - relaxed.bound + margin)
        option.if_closed = max(option.if_closed, total - relaxed.bound - margin)
    return bound


@inner
def _room_choice_holds(options: Records, rules: Records) -> bool:
    for r in range(1, len(rules)):
        rule, opened = rules[r], 0
        for i in range(rule.first, rule.last):
            opened += options[i].by_room
        if not (rule.priced or rule.least <= opened <= rule.most):
            return False
    return True


@inner
def choose_sites(
    options: Records, state: Ints, rules: Records, wanted: float, exchanges: bool, scratch: Scratch
) -> float:
    """A bound on the net cost of sites that meet the `rules` and have room for `wanted`.

    It is infinite, and `opened` is left as it was, if there are none. `if_open` and `if_closed` are
    set only if `exchanges` is.
    """
    scratch.effort[0] += 2 + len(state) // 3
    opened = free = 0
    sure_room = free_room = largest = scale = 0.0
    for i in range(len(state)):
        option = options[i]
        scale += abs(option.net_cost) if state[i] != CLOSED else 0.0
        if state[i] == OPEN:
            opened, sure_room = opened + 1, sure_room + option.room
        elif state[i] == FREE:
            free, free_room, largest = free + 1, free_room + option.room, max(largest, option.room)
    error, most = 2 * (len(state) + 64) * EPSILON, min(rules[0].most - opened, free)
    lacking = wanted - sure_room - error * (wanted + sure_room + free_room)
    if most < 0 or lacking > min(free_room, most * largest):
        return np.inf
    least = max(rules[0].least, opened + (min(math.ceil(lacking / largest), most) if lacking > 0 else 0))
    bound = _choose_by_count(options, state, rules, least, scratch)
    if bound == np.inf:
        return bound
    if exchanges:
        _price_exchanges(options, state, rules, least, bound)
    room = 0.0
    for i in range(len(state)):
        room += options[i].room if state[i] == FREE and options[i].by_count else 0.0
    by_room = room < lacking
    if by_room:
        most_closed = free - max(rules[0].least - opened, 0)
        bound = max(
            bound, _choose_by_room(options, state, free - most, most_closed, free_room - lacking, scratch)
        )
        by_room = _room_choice_holds(options, rules)
    for i in range(len(state)):
        option = options[i]
        option.opened = option.by_room if by_room else option.by_count
        option.if_open = max(option.if_open, bound) - error * scale
        option.if_closed = max(option.if_closed, bound) - error * scale
    return bound - error * scale
