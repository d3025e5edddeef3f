"""Raises the Lagrangian bound by subgradient steps with momentum (docs/solver.md has the formula)."""

from typing import NamedTuple

import numpy as np

from model.arrays import Bools, Floats, Ints
from model.solver.kernels.bounds.propagation import Branch
from model.solver.kernels.bounds.relaxation import Relaxation, base_at, choose_packed_sites
from model.solver.kernels.compiling import inner, step
from model.solver.kernels.data import NOBODY, Data, Records, record

# These were fitted on nodes of generated and public problems. They affect speed, never validity.
FIRST_STEP = 7.0
LAST_STEP = 0.07  # times the first, and divided by the root of the number of rounds
NEWEST_WEIGHT = 0.26  # in the momentum
DIRECT_WEIGHT = 0.1  # of the newest subgradient, beside the momentum
LEAST_CLIMB = 0.002  # of the gap, in a round
MOST_ROUNDS = 3  # times those that were asked for
MOST_TILT = 3.0
GROUP_STEP = 0.5
TOLERANCE = 0.3  # of an open site's part of the gap, for its knapsack
WIDEST_GAP = 0.02  # as a share of the usual cost: a poor plan must not make the steps wild

TREND = record(lean=float, tilt=float, excess=float, best_multiplier=float)  # by rule


class Ascent(NamedTuple):
    """The best multipliers found, and how often the rounds made each choice: a fractional plan."""

    bound: float
    multipliers: Floats
    site_share: Floats
    favourite: Ints  # by customer: the site that took it most often, or NOBODY
    favourite_share: Floats
    tolerance: float  # that the knapsacks were packed to


@step
def ascend(
    data: Data,
    branch: Branch,
    relaxation: Relaxation,
    start: Floats,
    enough: float,
    rounds: int,
    boldness: float,
    halt: Bools,
) -> Ascent:
    """Raise the multipliers of customers that nobody serves and lower those that many do, until `enough`.

    The best multipliers of the count rules are left in `branch.rules`.
    """
    unsettled, customers, rules = relaxation.unsettled, data.customers, branch.rules
    multipliers, unserved, drift = start.copy(), np.zeros(len(start)), np.zeros(len(start))
    site_share, by_home = np.zeros(len(branch.state)), np.zeros(len(branch.state))
    trends, home = np.zeros(len(rules), TREND), np.zeros(len(start), np.uint32)
    all_scales = surplus = 0.0
    for j in unsettled:
        multipliers[j] = max(multipliers[j], relaxation.cheapest[j])
        home[j] = branch.pairs.site[branch.pairs.start[j]]
        all_scales += customers[j].step_scale
        surplus += multipliers[j] - relaxation.cheapest[j]
    best_multipliers, count = multipliers.copy(), max(len(unsettled), 1)
    per_need, per_scale = count / max(relaxation.wanted, 1e-200), count / max(all_scales, 1e-200)
    shrink = (LAST_STEP / np.sqrt(rounds)) ** (1 / rounds)
    best, first_step, weights, usual_noise = -np.inf, 0.0, 0.0, 0.0
    tolerance = TOLERANCE * 1e-3 * data.usual_cost / len(site_share)
    stage = climb = 0
    for turn in range(MOST_ROUNDS * rounds):
        bound = base_at(data, branch, relaxation, multipliers)
        bound += choose_packed_sites(data, branch, relaxation, multipliers, tolerance)
        # While the bound climbs, the multipliers have far to go: the steps hold, and then grow again.
        climb = climb + 1 if turn and bound - best > LEAST_CLIMB * (enough - best) else 0
        stage += 1 - min(climb, 2)
        if bound > best:
            best = bound
            for j in unsettled:
                best_multipliers[j] = multipliers[j]
            for r in range(len(rules)):
                trends[r].best_multiplier = rules[r].multiplier
        weight = (turn + 1.0) ** 2  # later rounds say more about the plan
        weights += weight
        opened = max(_tally(relaxation, weight, unserved, site_share), 1)
        if best >= enough or stage >= rounds or halt[0]:
            break
        gap = min(enough - best, WIDEST_GAP * data.usual_cost)
        tolerance = TOLERANCE * gap / opened
        # The first step is midway, in ratio, between a customer's parts of the gap and of the surplus.
        if turn == 0:
            first_step = boldness * FIRST_STEP * np.sqrt(surplus + gap) * np.sqrt(gap) / count

        # Where sites are alike, many grab the same customers at once, and steps must be shorter.
        noise = 0.0
        for i in range(len(by_home)):
            by_home[i] = 0.0
        for j in unsettled:
            by_home[home[j]] += customers[j].need * unserved[j]
            noise += unserved[j] ** 2 / count
        usual_noise += NEWEST_WEIGHT * (noise - usual_noise)
        length = first_step * shrink ** (stage - 1.0) / max(1.0, noise, usual_noise)
        _tilt(rules, trends, by_home)
        for j in unsettled:
            drift[j] += NEWEST_WEIGHT * (unserved[j] - drift[j])
            move = customers[j].step_scale * per_scale * (drift[j] + DIRECT_WEIGHT * unserved[j])
            move += customers[j].need * per_need * by_home[home[j]]
            multipliers[j] = max(multipliers[j] + length * move, relaxation.cheapest[j])
        _price_groups(rules, trends, relaxation.options, GROUP_STEP * length * count / opened)
    for r in range(len(rules)):
        rules[r].multiplier = trends[r].best_multiplier
    favourite, favourite_share = np.full(len(start), NOBODY), np.zeros(len(start))
    for i in range(len(site_share)):
        site_share[i] /= weights
        for row in range(relaxation.knapsacks[i].first, relaxation.knapsacks[i].last):
            j, share = relaxation.candidates.customer[row], relaxation.candidates.use[row].share / weights
            if share > favourite_share[j]:
                favourite[j], favourite_share[j] = i, share
    return Ascent(best, best_multipliers, site_share, favourite, favourite_share, tolerance)


@inner
def _tally(relaxation: Relaxation, weight: float, unserved: Floats, site_share: Floats) -> int:
    """Add a round's choices to the shares, and set `unserved` to the subgradient. Counts the open sites."""
    candidates, opened = relaxation.candidates, 0
    for j in relaxation.unsettled:
        unserved[j] = 1.0
    for i in range(len(site_share)):
        if relaxation.options[i].opened:
            opened += 1
            site_share[i] += weight
            for row in range(relaxation.knapsacks[i].first, relaxation.knapsacks[i].last):
                use = candidates.use[row]
                unserved[candidates.customer[row]] -= use.taken
                use.share += weight * use.taken
    relaxation.scratch.effort[0] += len(relaxation.unsettled) // 3
    return opened


@inner
def _tilt(rules: Records, trends: Records, by_home: Floats) -> None:
    """From the unserved need near each site, the step for a unit of need there. Both are in `by_home`.

    Moving a region's multipliers in step with need changes its price of room. The bound is nearly flat
    that way, so each rule's region gets a step of its own, which grows while its sign holds.
    """
    for r in range(len(rules)):
        trend, lean = trends[r], 0.0
        for i in range(rules[r].first, rules[r].last):
            lean += by_home[i]
        most = 0.0 if rules[r].priced else MOST_TILT
        trend.tilt = min(trend.tilt * 1.3, most) if lean * trend.lean > 0 else max(trend.tilt / 2, most / 50)
        trend.lean += NEWEST_WEIGHT * (lean - trend.lean)
    for i in range(len(by_home)):
        by_home[i] = 0.0
    for r in range(len(rules)):
        for i in range(rules[r].first, rules[r].last):
            by_home[i] += trends[r].tilt * np.sign(trends[r].lean)


@inner
def _price_groups(rules: Records, trends: Records, options: Records, length: float) -> None:
    for r in range(len(rules)):
        rule, trend = rules[r], trends[r]
        if rule.priced:
            excess = -rule.most
            for i in range(rule.first, rule.last):
                excess += options[i].opened
            trend.excess += (excess - trend.excess) / 2
            rule.multiplier = max(rule.multiplier + length * trend.excess, 0.0)
