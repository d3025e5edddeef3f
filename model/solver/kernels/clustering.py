"""Ward's hierarchical clustering, by the nearest-neighbour chain."""

import numpy as np

from model.arrays import Floats, Ints
from model.solver.kernels.compiling import entry
from model.solver.kernels.data import NOBODY


@entry
def merge_nearest(points: Floats) -> tuple[Ints, Floats]:
    """For each merge in turn, the point that stands for each side, and the distance between their centres.

    The first of the two stands for the merged cluster afterwards. `points` is overwritten.
    """
    count, dimensions = points.shape
    merges, distances = np.zeros((count - 1, 2), np.int64), np.zeros(count - 1)
    weight, chain, length = np.ones(count), np.zeros(count, np.int64), 1
    in_chain = np.zeros(count, np.bool_)
    in_chain[0] = True
    for merge in range(count - 1):
        while True:
            a, before = chain[length - 1], chain[length - 2] if length > 1 else NOBODY
            nearest, least, squared_distance = NOBODY, np.inf, 0.0
            for b in range(count):
                if weight[b] > 0 and b != a:
                    squares = 0.0
                    for axis in range(dimensions):
                        squares += (points[a, axis] - points[b, axis]) ** 2
                    loss = squares * (weight[a] * weight[b]) / (weight[a] + weight[b])
                    if loss < least or (loss == least and b == before):
                        nearest, least, squared_distance = b, loss, squares
            if in_chain[nearest]:  # it is `before`, unless rounding has upset a tie
                break
            chain[length], length, in_chain[nearest] = nearest, length + 1, True
        merges[merge, 0], merges[merge, 1], distances[merge] = before, a, np.sqrt(squared_distance)
        share = weight[a] / (weight[a] + weight[before])
        for axis in range(dimensions):
            points[before, axis] += share * (points[a, axis] - points[before, axis])
        weight[before], weight[a] = weight[before] + weight[a], 0.0
        in_chain[before], length = length == 2, max(length - 2, 1)
    return merges, distances
