"""Gives neighbouring open sites different colours, and lets a site keep the colour that it had."""

import numpy as np

from gui.widgets.theme import LIGHT
from model.arrays import Floats, Ints

COLOURS = len(LIGHT.series)
NEIGHBOURS = 5


def colour_sites(points: Floats, earlier: Ints) -> Ints:
    """An index into the theme's series for each point. `earlier` is its last colour, or -1."""
    count = len(points)
    colours = np.full(count, -1)
    x, y = np.nan_to_num(points).T
    apart = (x[:, None] - x) ** 2 + (y[:, None] - y) ** 2
    near = np.full((count, count), count <= COLOURS)  # a few sites can all differ
    if count > COLOURS:
        near[np.arange(count)[:, None], np.argpartition(apart, NEIGHBOURS)[:, : NEIGHBOURS + 1]] = True
        near |= near.T
    nearest_user = np.full((COLOURS, count), np.inf)
    clashes = np.zeros((COLOURS, count), bool)

    def give(i: int, colour: int) -> None:
        colours[i] = colour
        np.minimum(nearest_user[colour], apart[i], out=nearest_user[colour])
        clashes[colour] |= near[i]

    for i, colour in enumerate(earlier.tolist()):
        if colour >= 0 and not clashes[colour, i]:
            give(i, colour)
    for i in np.flatnonzero(colours < 0).tolist():
        give(i, int(np.lexsort((-nearest_user[:, i], clashes[:, i]))[0]))
    return colours
