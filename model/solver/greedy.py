"""A rough plan in plain numpy, for when the kernels are not compiled yet or have found none."""

import numpy as np

from model.arrays import Bools, Ints
from model.solver.instance import Instance


def greedy_plan(instance: Instance) -> tuple[Ints, Bools]:
    """Large customers choose first, and a closed site asks a share of its fixed cost. It may break limits."""
    need, room = instance.alpha_cut.need, instance.alpha_cut.limit.copy()
    fixed = instance.columns.fixed_cost - instance.columns.closing_cost
    rent = 2 * np.maximum(fixed, 0) / np.clip(room, 1e-100, max(need.sum(), 1e-100))
    site_of, is_open, allowed = (
        np.zeros(len(need), np.int64),
        instance.must_open.copy(),
        instance.may_open.copy(),
    )
    group_of = {i: group for group in instance.groups for i in group.tolist()}

    def open_site(i: int) -> None:
        allowed[group_of.get(i, i)] = False
        is_open[i] = True

    for i in np.flatnonzero(is_open).tolist():
        open_site(i)
    for j in np.argsort(-need, kind="stable"):
        usable = (room >= need[j]) & (is_open | (allowed & (is_open.sum() < instance.max_sites)))
        site_of[j] = i = int(
            np.where(usable, instance.cost[:, j] + need[j] * rent * ~is_open, np.inf).argmin()
        )
        room[i] -= need[j]
        open_site(i)
    for i in np.argsort(fixed, kind="stable").tolist():
        if allowed[i] and is_open.sum() < (instance.max_sites if fixed[i] < 0 else instance.min_sites):
            open_site(i)
    return site_of, is_open
