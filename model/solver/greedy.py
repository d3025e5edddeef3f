"""A rough plan in plain numpy, to show while the kernels are still being compiled."""

import numpy as np

from model.arrays import Bools, Ints
from model.solver.instance import Instance


def greedy_plan(instance: Instance) -> tuple[Ints, Bools]:
    """Large customers choose first, and a closed site asks a share of its fixed cost. It may break limits."""
    fixed, need, room = instance.columns.fixed_cost, instance.alpha_cut.need, instance.alpha_cut.limit.copy()
    rent = 2 * fixed / np.clip(room, 1e-100, max(need.sum(), 1e-100))
    site_of, is_open = np.zeros(len(need), np.int64), instance.must_open.copy()
    for j in np.argsort(-need, kind="stable"):
        usable = (room >= need[j]) & (is_open | (is_open.sum() < instance.max_sites))
        i = np.where(usable, instance.cost[:, j] + need[j] * rent * ~is_open, np.inf).argmin()
        site_of[j], is_open[i] = i, True
        room[i] -= need[j]
    spare = np.flatnonzero(instance.may_open & ~is_open)
    is_open[spare[np.argsort(fixed[spare])][: max(instance.min_sites - is_open.sum(), 0)]] = True
    return site_of, is_open
