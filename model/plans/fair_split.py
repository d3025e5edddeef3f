"""Shares a site's excess demand between its customers' shortfall and its own overload."""

import numpy as np

from model.arrays import Floats


def fair_split(excess: float, widths: Floats, most: Floats, prices: Floats) -> Floats:
    """How much of `excess` each remedy takes, up to `most`.

    Cheaper remedies go first. Those of one price lose membership (amount / width) at the same pace,
    which makes the lowest membership as high as it can be.
    """
    amounts = np.zeros(len(widths))
    usable = most > 0
    for price in np.unique(prices[usable]):
        tier = usable & (prices == price)
        room = most[tier].sum()
        if excess < room:
            level = _common_level(excess, widths[tier], most[tier])
            amounts[tier] = np.minimum(level * widths[tier], most[tier])
            break
        amounts[tier] = most[tier]
        excess -= room
    return amounts


def _common_level(excess: float, widths: Floats, most: Floats) -> float:
    """The level at which the sum of min(level × width, most) equals `excess`."""
    order = np.argsort(most / widths, kind="stable")
    widths, most = widths[order], most[order]
    # Were just the first k remedies used up, this would be the level; each guess errs low.
    used_up = np.cumsum(most) - most
    still_giving = np.cumsum(widths[::-1])[::-1]
    return float(np.max((excess - used_up) / still_giving))
